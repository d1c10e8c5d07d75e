"""A beam's crack widths and long-term deflections, with the bars as placed."""

from bisect import bisect_left
from collections.abc import Container, Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np
import shapely
from shapely import Geometry, Point

from estribo.members.beam.actions import Actions
from estribo.members.beam.compression import OTHER
from estribo.members.beam.line import BeamLine, Face, Span
from estribo.members.beam.placed import Placed, Steel
from estribo.members.beam.remedies import DEEPEN
from estribo.members.common.deflection import Sag
from estribo.members.common.known import known_of
from estribo.members.common.worst import check_at
from estribo.model.checks import Check
from estribo.model.forces import BeamForces
from estribo.model.geometry import Array, Segment, polygons
from estribo.model.structure import Beam
from estribo.nbr import flexure, serviceability
from estribo.nbr.concrete import ES_MPA, Concrete
from estribo.nbr.durability import crack_limit_mm

HOGGING_SHARE = 0.15  # of a span, at each restrained end (NBR 6118 17.3.2.1.1)
ON_BOTTOM = np.array([[1.0], [0.0]])
SHARES = np.linspace(0, 1, 21)  # of a span, at which its deflection is read


def crack_checks(floor: Actions, placed: Placed) -> list[Check]:
    """Of each face, wherever the moment passes half the cracking moment, and at its peak in any case."""
    return _crack_checks(floor, placed.faces["bottom"], placed.faces["top"])


@lru_cache(maxsize=8)  # choosing the bars has just asked the same, for each of the equal floors
def _crack_checks(floor: Actions, bottom: Steel, top: Steel) -> list[Check]:
    """Arrays are (face, station)."""
    line, beam, frequent = floor.line, floor.line.beam, floor.frequent_knm
    cracking = serviceability.cracking_moment_knm(concrete=line.concrete, bw_m=beam.width_m, h_m=beam.depth_m)
    moments = np.array([frequent.max(axis=0, initial=0.0), 0.0 - frequent.min(axis=0, initial=0.0)])
    moments *= moments >= np.minimum(cracking / 2, moments.max(axis=1, keepdims=True))
    area, d, bar = np.array([[bottom.area_m2, top.area_m2], [bottom.d_m, top.d_m], [bottom.largest_mm, top.largest_mm]])
    area, bar, flange = np.maximum(area, 1e-7), np.maximum(bar, 5), line.flange("bottom")
    crack = serviceability.crack_width(
        concrete=line.concrete,
        m_knm=moments,
        bw_m=beam.width_m,
        d_m=d,
        as_m2=area,
        bar_mm=bar,
        acr_m2=beam.width_m * np.minimum(beam.depth_m - d + 0.0075 * bar, beam.depth_m),
        bf_m=flange["bf_m"] * ON_BOTTOM,
        hf_m=flange["hf_m"],
    )
    inputs = {"station_m": line.stations, "m_knm": moments, "as_cm2": 1e4 * area, "bar_mm": bar, **crack.inputs}
    limit, found = crack_limit_mm(exposure=line.settings.concrete.exposure), []
    for face, station in enumerate((crack.wk_mm / limit).argmax(axis=1).tolist()):
        there = frequent[:, station]
        name = floor.forces.frequent_combinations[(-there if face else there).argmax() if moments[face, station] else 0]
        given = serviceability.CRACK_WIDTH, crack.wk_mm, limit, "mm", name, inputs, DEEPEN
        found.append(check_at(face, station, "crack width", *given))
    return found


def deflection_checks(
    floor: Actions, placed: Placed, masonry: Geometry, holds: Container[str]
) -> Iterator[tuple[int, Check]]:
    """Each with the number of its span."""
    line, beam, forces = floor.line, floor.line.beam, floor.forces
    moments, under_walls = floor.sustained_knm, _walled(line, masonry)
    softer = Concrete.of(line.settings).ecs_mpa / line.concrete.ecs_mpa  # the analysis knows no measured fck
    for number, span in ((n, span) for n, span in enumerate(line.spans, 1) if span.length_m > beam.depth_m):
        inertia, creep, terms = _long_term(placed, span, moments)
        free = span.is_cantilever and not _only_follows(line, span, holds)
        sustained, live, own = softer * _sags(forces, span, free)
        peak = sustained.argmax()
        sag = Sag(
            length_m=span.length_m * (2 if free else 1),
            sustained_m=sustained.item(peak),
            live_m=float(live.max()),
            cracking=_analysed_inertia(forces, span) / inertia,
            creep=creep,
            inputs={"station_m": (span.from_m + span.to_m) / 2, "ieq_cm4": 1e8 * inertia, **terms},
        )
        checks = list(sag.checks(DEEPEN, sag.camber_m() if line.settings.beams.camber else 0.0))
        if not checks[0].passed and next(sag.checks(DEEPEN, sag.camber_m())).passed:
            checks[0] = replace(checks[0], remedy=f"{DEEPEN}, or set beams.camber")
        walled = under_walls[number - 1]
        if walled or (line.planted and _carries_walls(line, span, masonry)):
            checks.append(sag.under_masonry(sag.sustained_m, own.item(peak), DEEPEN))
        if walled and line.settings.edition != "2026":
            later = sustained * sag.cracking * (1 + creep) - own
            slope = float(abs(later[1:] - later[:-1]).max()) * (len(later) - 1) / span.length_m
            checks += sag.rotation(checks[-1], line.settings.edition, slope)
        yield from ((number, check) for check in checks)


def _walled(line: BeamLine, masonry: Geometry) -> list[bool]:
    """Whether they stand along each span."""
    if masonry.is_empty:
        return [False] * len(line.spans)
    known, axis = known_of(masonry), (line.beam.start, line.beam.end)  # no change of size moves an axis
    under = known[axis] if axis in known else known.setdefault(axis, _under_walls(line.beam, masonry))
    return [
        sum(share * max(min(last, span.to_m) - max(first, span.from_m), 0.0) for first, last, share in under)
        > min(0.8, span.length_m / 2)
        for span in line.spans
    ]


def _under_walls(axis: Segment, masonry: Geometry) -> list[tuple[float, float, float]]:
    """The stretches of a beam's axis, each with the share of a narrow strip along it that they cover."""
    parts = polygons(axis.strip(0.002, -1.0, axis.length_m + 1.0) & masonry, 1e-9)
    reaches = ((axis.reach(shapely.get_coordinates(part).tolist()), part.area) for part in parts)
    return [(first, last, area / 0.002 / (last - first)) for (first, last), area in reaches]


def _carries_walls(line: BeamLine, span: Span, masonry: Geometry) -> bool:
    """Through a column that starts on it."""
    body = line.beam.strip(line.beam.width_m, span.from_m, span.to_m)
    return any(c.shape.intersects(body) and masonry.intersects(Point(c.centre)) for c, _ in line.planted)


def _analysed_inertia(forces: BeamForces, span: Span) -> float:
    nodes, inertias, step = forces.stations_m.tolist(), forces.inertias_m4.tolist(), (span.to_m - span.from_m) / 11
    pieces = (bisect_left(nodes, span.from_m + k * step, 1, len(inertias)) - 1 for k in range(1, 11))
    return sum(inertias[piece] for piece in pieces) / 10


def _only_follows(line: BeamLine, span: Span, holds: Container[str]) -> bool:
    """Its tip is pulled down by a beam that spans right past it, and whose own check covers that deflection."""
    if any(span.from_m - 1e-3 <= line.forces.stations_m[node] <= span.to_m + 1e-3 for node, _ in line.column_loads):
        return False
    tip = span.to_m if span.left else span.from_m
    at_tip = [bearing.mark for bearing in line.bearings if bearing.from_m - 0.05 <= tip <= bearing.to_m + 0.05]
    joints = (
        j.other for j in line.framing.in_beams[line.beam.mark] if j.other.mark in at_tip and j.other.mark not in holds
    )
    stations = [
        (float(other.stations(line.beam.at(tip))), other.length_m) for other in joints if isinstance(other, Beam)
    ]
    return any(0.3 < station < length - 0.3 for station, length in stations)


def _sags(forces: BeamForces, span: Span, free: bool) -> Array:
    """Sustained, live and of its own weight, below the line between its supports.

    A cantilever's are below its root, whose rotation therefore counts.
    """
    stations, states = span.ends_m[0] + span.length_m * SHARES, (forces.sustained, forces.live, forces.self_weight)
    found = np.array([np.interp(stations, forces.stations_m, state.deflection_m) for state in states])
    first = found[:, :1] if span.left or not free else found[:, -1:]
    last = found[:, -1:] if span.right or not free else found[:, :1]
    return found - (first + (last - first) * SHARES)


def _long_term(placed: Placed, span: Span, moments: Array) -> tuple[float, float, dict[str, float]]:
    """Branson's inertia, weighted between the span and its hogging ends, the creep factor, and what made them."""
    line, first, last = placed.line, span.stations.start, span.stations.stop - 1
    face: Face = "top" if span.is_cantilever else "bottom"
    peak = (first if span.left else last) if span.is_cantilever else first + int(moments[span.stations].argmax())
    ends = (
        []
        if span.is_cantilever
        else [_branson(placed, span, "top", at, -moments.item(at))[0] for at in (first, last) if moments[at] < 0]
    )
    middle, terms = _branson(placed, span, face, peak, abs(moments.item(peak)))
    compressed = placed.area_m2(OTHER[face]).item(peak) / (line.beam.width_m * placed.d_m(face).item(peak))
    creep = serviceability.creep_factor(t0_months=line.settings.concrete.loading_age_months, rho_comp=compressed)
    terms |= {f"ieq_end_{number}_cm4": 1e8 * end for number, end in enumerate(ends, 1)} | {"rho_comp": compressed}
    return HOGGING_SHARE * sum(ends) + (1 - HOGGING_SHARE * len(ends)) * middle, creep, terms


def _branson(placed: Placed, span: Span, face: Face, at: int, moment_knm: float) -> tuple[float, dict[str, float]]:
    key = "stages", face, at
    mr, gross, cracked = placed.known.get(key) or placed.known.setdefault(key, _stages(placed, span, face, at))
    inertia = serviceability.branson_m4(mr_knm=mr, ma_knm=moment_knm, gross_m4=gross, cracked_m4=cracked)
    return inertia, {"mr_knm": mr, "ma_knm": moment_knm, "ic_cm4": 1e8 * gross, "i_ii_cm4": 1e8 * cracked}


def _stages(placed: Placed, span: Span, face: Face, at: int) -> tuple[float, float, float]:
    """The cracking moment at that station, and the inertias before and after it."""
    concrete, beam, own, other = placed.line.concrete, placed.line.beam, placed.faces[face], placed.faces[OTHER[face]]
    bf, hf = (span.flange_m, span.flange_depth_m) if face == "bottom" else (0.0, 0.0)
    cracked = serviceability.cracked_section(
        modular_ratio=ES_MPA / concrete.ecs_mpa,
        bw_m=beam.width_m,
        d_m=own.d_m.item(at),
        as_m2=max(own.area_m2.item(at), 1e-7),
        as_comp_m2=other.area_m2.item(at),
        d2_m=beam.depth_m - other.d_m.item(at),
        bf_m=bf,
        hf_m=hf,
    )
    mr = serviceability.cracking_moment_knm(concrete=concrete, bw_m=beam.width_m, h_m=beam.depth_m, bf_m=bf, hf_m=hf)
    gross = flexure.gross_section(bw_m=beam.width_m, h_m=beam.depth_m, bf_m=bf, hf_m=hf)[2]
    return mr, gross, float(cracked.inertia_m4)
