"""One footing, checked with the bars as placed, under every combination."""

from collections.abc import Iterator, Sequence

import numpy as np

from estribo.members.column.panels import is_wall
from estribo.members.foundation.bending import Span
from estribo.members.foundation.cores import line_loads_kn_m
from estribo.members.foundation.layers import Layer, read_layer
from estribo.members.foundation.mesh import PITCH_MAX_M, Face, anchorage_m, lap_m, least_steel_m2
from estribo.members.foundation.seat import Seat
from estribo.members.foundation.soil import soil_checks
from estribo.members.foundation.solids import rim_m
from estribo.model.bars import BarSet
from estribo.model.checks import Check, Clause, Design, governing
from estribo.model.forces import BaseForces
from estribo.model.settings import Settings
from estribo.model.structure import Column, Footing
from estribo.nbr import anchorage, footings, shear
from estribo.nbr.concrete import Concrete

HOOKS, ANCHORAGE = "Hooks", "Anchorage"
_TALLER = "raise the footing's height"
_GAMMA_G = 1.4  # on the weight that a lifted overhang carries


def check_footing(
    footing: Footing,
    columns: Sequence[Column],
    bases: Sequence[BaseForces],
    bars: Sequence[BarSet],
    level_m: float,
    settings: Settings,
) -> Design:
    """`bases` answer one to one to `columns`; `level_m` is the lowest floor, up to which the backfill weighs."""
    seat = Seat(tuple(columns), tuple(bases), footing.centre, footing.angle_deg, settings)
    return verdict(Span.both(footing, seat, level_m), bars, level_m)


def verdict(spans: tuple[Span, Span], bars: Sequence[BarSet], level_m: float) -> Design:
    footing, seat = spans[0].footing, spans[0].seat
    size = np.array([footing.a_m, footing.b_m, footing.h_m, rim_m(footing)])
    soil = list(soil_checks(seat, size, level_m - footing.base_m))
    limit_states, rules = concrete_checks(spans, bars)
    return Design(
        bars=tuple(bars),
        limit_states=(*soil, *limit_states),
        rules=(*rules, *_size_rules(spans)),
        forces=seat.headline_forces | {"pressure_kPa": soil[0].demand, "allowable_kPa": soil[0].capacity},
    )


def concrete_checks(spans: tuple[Span, Span], bars: Sequence[BarSet]) -> tuple[list[Check], list[Check]]:
    """Limit states and rules of the reinforced concrete."""
    concrete = Concrete.of(spans[0].seat.settings)
    limit_states: list[Check] = []
    rules: list[Check] = []
    depths = []
    for span in spans:
        bottom, top = read_layer(span, "bottom", bars), read_layer(span, "top", bars)
        faces: list[tuple[Face, Layer | None]] = [("bottom", bottom), ("top", top)]
        for face, layer in faces if span.combined else faces[:1]:
            bending = _bending(span, face, layer, concrete)
            limit_states.append(bending)
            rules += _layer_rules(span, face, layer, concrete, bending.capacity)
        if not span.combined:
            limit_states.append(_lifted_overhang(span, concrete))
        elif bottom and top:
            limit_states += governing(_one_way_shear(span, bottom, top, concrete))
        depths += [bottom.d_m] if bottom else []
    if depths:
        limit_states += governing(_struts(spans[0].seat, float(np.mean(depths)), concrete))
    return limit_states, rules


def plain_checks(spans: tuple[Span, Span], d_m: float) -> Iterator[Check]:
    """Those of `concrete_checks` that no bars help, under one column."""
    concrete = Concrete.of(spans[0].seat.settings)
    yield from (_lifted_overhang(span, concrete) for span in spans if span.envelopes_knm[1].any())
    yield from _struts(spans[0].seat, d_m, concrete)


def _rule(name: str, clause: Clause, demand_m: float, capacity_m: float, remedy: str) -> Check:
    demand, capacity = (round(100 * float(value), 3) for value in (demand_m, capacity_m))
    return Check(name=name, clause=clause, demand=demand, capacity=max(capacity, 0.0), unit="cm", remedy=remedy)


def _size_rules(spans: tuple[Span, Span]) -> Iterator[Check]:
    footing, seat, wider = spans[0].footing, spans[0].seat, "enlarge the footing"
    yield _rule("Least side", footings.LEAST_SIDE, footings.LEAST_SIDE_M, min(footing.a_m, footing.b_m), wider)
    for span in spans:
        rigid = footings.rigid_height_m(overhang_m=seat.overhang_m(span.length_m, span.axis))
        yield _rule(f"Rigidity along {span.name}", footings.RIGID, rigid, span.height_m, _TALLER)
        yield _rule(
            f"Columns within it along {span.name}", footings.RIGID, 2 * seat.reach_m[span.axis], span.length_m, wider
        )
    # The columns check their real bars; this asks only that some diameter can be anchored.
    yield _rule(
        "Depth for the starters", footings.STARTERS, seat.least_starter_height_m(footing.h_m), footing.h_m, _TALLER
    )


def _bending(span: Span, face: Face, layer: Layer | None, concrete: Concrete) -> Check:
    moments = span.moments_knm if face == "bottom" else -span.moments_knm
    row, station = np.unravel_index(moments.argmax(), moments.shape)
    as_m2, d_m = (layer.as_m2, layer.d_m) if layer else (0.0, span.height_m)
    n, mx, my = span.seat.design.at_base(span.seat.centres, span.footing.h_m)
    cantilever = {"l_m": span.length_m, "arm_m": span.length_m / 2 - abs(float(span.stations_m[station]))}
    cantilever |= {"Nd_kN": float(n[row]), "Mxd_kNm": float(mx[row]), "Myd_kNm": float(my[row])}
    return Check(
        name=f"Bending along {span.name}, {face} bars",
        clause=footings.BENDING,
        demand=max(float(moments[row, station]), 0.0),
        capacity=float(span.resistance_knm(concrete, np.array([as_m2]), d_m)[0]),
        unit="kN.m",
        inputs={
            "As_cm2": as_m2 * 1e4,
            "d_m": d_m,
            "station_m": float(span.stations_m[station]),
            "band_factor": span.crowding,
            **({} if span.combined else cantilever),
        },
        combination=span.seat.design.names[row],
        remedy="add steel or raise the footing's height",
    )


def _layer_rules(span: Span, face: Face, layer: Layer | None, concrete: Concrete, mrd_knm: float) -> Iterator[Check]:
    where = f"along {span.name}, {face} bars"
    yield Check(
        name=f"Minimum steel {where}",
        clause=footings.MINIMUM_STEEL,
        demand=least_steel_m2(span, face, concrete) * 1e4,
        capacity=layer.as_m2 * 1e4 if layer else 0.0,
        unit="cm2",
        remedy="add bars",
    )
    yield _rule(f"Pitch {where}", footings.DETAILING, layer.gap_m if layer else span.width_m, PITCH_MAX_M, "add bars")
    if layer:
        if layer.lap_m is not None:
            needed_m = lap_m(span, face, concrete, layer.bar_mm)
            yield _rule(f"Lap {where}", footings.LAPS, needed_m, layer.lap_m, "lengthen the bars where they overlap")
        leg = anchorage.hook_leg_m(bar_mm=layer.bar_mm)
        yield _rule(f"{HOOKS} {where}", footings.DETAILING, leg, layer.hook_m, "raise the footing's rim")
        needed = anchorage_m(span, face, concrete, layer.bar_mm, np.array([mrd_knm]))[0]
        available = layer.reach_m - np.abs(span.stations_m)
        worst = int((needed / np.maximum(available, 1e-9)).argmax())
        remedy = "use more and thinner bars, or lengthen the overhang"
        yield _rule(f"{ANCHORAGE} {where}", anchorage.ANCHORAGE, needed[worst], available[worst], remedy)


def _lifted_overhang(span: Span, concrete: Concrete) -> Check:
    hogging = -span.moments_knm.min(axis=1)
    return Check(
        name=f"Lifted overhang along {span.name}",
        clause=footings.PLAIN_BENDING,
        demand=_GAMMA_G * max(float(hogging.max()), 0.0),
        capacity=span.plain_resistance_knm(concrete),
        unit="kN.m",
        inputs={"fck_mpa": concrete.fck_mpa, "weight_kN": span.weight_kn},
        combination=span.seat.design.names[int(hogging.argmax())],
        remedy=_TALLER,
    )


def _one_way_shear(span: Span, bottom: Layer, top: Layer, concrete: Concrete) -> Iterator[Check]:
    """At d from the columns' faces, with no stirrups. Nearer than that, the load goes straight down a strut."""
    d = min(bottom.d_m, top.d_m)
    low, high = (face[:, span.axis] for face in span.seat.bearing_faces)
    stations = np.concatenate([low - d, high + d])
    clear = ((stations[:, None] < low - d + 1e-6) | (stations[:, None] > high + d - 1e-6)).all(axis=1)
    stations = stations[clear & (np.abs(stations) < span.length_m / 2)]
    cases = []
    if len(stations):
        shears, moments = span.forces_at(stations)
        cases.append((np.abs(shears), np.where(moments >= 0, bottom.as_m2, top.as_m2)))
    if span.seat.under_core:  # a strip that no blade crosses
        shears = span.peak_kn_m[:, None] * max(span.overhang_m - d, 0.0)
        cases.append((shears, np.full(shears.shape, min(bottom.as_m2, top.as_m2))))
    for shears, steel in cases:
        resisted = shear.v_rd1_kn(concrete=concrete, d_m=d, as_m2=steel, bw_m=span.width_m)
        worst = np.unravel_index((shears / resisted).argmax(), shears.shape)
        yield Check(
            name=f"Shear along {span.name}",
            clause=shear.SLAB_SHEAR,
            demand=float(shears[worst]),
            capacity=float(resisted[worst]),
            unit="kN",
            inputs={"bw_m": span.width_m, "d_m": d, "As_cm2": float(steel[worst]) * 1e4, "band_factor": span.crowding},
            combination=span.seat.design.names[worst[0]],
            remedy=_TALLER,
        )


def _struts(seat: Seat, d_m: float, concrete: Concrete) -> Iterator[Check]:
    """Under a core, round the most stressed metre of a blade, which has two faces."""
    for column, nd, m in zip(seat.columns, seat.design.n_kn, seat.design.m_knm, strict=True):
        u0 = round(float(column.shape.convex_hull.length), 4)
        if is_wall(column.blades):
            nd, u0 = line_loads_kn_m(column, seat.angle_deg, np.vstack([nd, m.T])).max(axis=0), 2.0
        yield Check(
            name="Strut",
            clause=footings.STRUT,
            demand=footings.strut_stress_mpa(nd_kn=float(nd.max()), u0_m=u0, d_m=max(d_m, 1e-3)),
            capacity=footings.tau_rd2_mpa(concrete=concrete),
            unit="MPa",
            inputs={"Nd_kN": float(nd.max()), "u0_m": u0, "d_m": d_m},
            combination=seat.design.names[int(nd.argmax())],
            remedy=_TALLER,
        )
