"""A strap, checked with the bars as placed, under every combination."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np

from estribo.members.common.stirrups import stirrup_size_rules
from estribo.members.strap.block import rule, worst
from estribo.members.strap.cage import MAIN_MM, Cage
from estribo.members.strap.lever import Lever
from estribo.model.bars import STOCK_LENGTH_M, BarSet, bar_area_m2
from estribo.model.checks import Check, Clause, Design, governing
from estribo.model.geometry import Array
from estribo.nbr import anchorage, flexure, serviceability, shear
from estribo.nbr.anchorage import STOCK
from estribo.nbr.concrete import ES_MPA, KN_M2_PER_MPA, fyd_mpa
from estribo.nbr.durability import crack_limit_mm

TURN = Clause("NBR 6118", "11.3.3.4", "the footing turns by no more than 1/300, the least lean of a column", False)
CLEAR = Clause("NBR 6122:2019", "5.7", "the strap does not bear on the soil, and clears its footing's bars", False)
GAP_M = 0.10  # from the footing's base up to the strap's soffit
_SPARES = (1.0, 1.25, 1.6)
_LARGER = "add steel, or enlarge the strap"


@dataclass(frozen=True)
class _Face:
    """The bars of one face that run from column to column; no others count."""

    sets: tuple[BarSet, ...]
    as_m2: float
    d_m: float
    bar_mm: float


def strap_bars(lever: Lever, host: str) -> list[BarSet]:
    """The lightest cage that passes; else the one that fails least."""
    tried: list[tuple[float, float, int, list[BarSet]]] = []
    for spare in _SPARES:
        for bar in MAIN_MM:
            bars = Cage(lever, host, bar, spare).bars()
            failed = [check.utilisation for check in strap_verdict(lever, bars).failures]
            # Many bars, and a second layer, are more work to place and to cast round.
            top = [one for one in bars if one.role == "top"]
            mass = sum(one.mass_kg for one in bars) * (1 + 0.1 * len(top) + 0.03 * sum(one.count for one in top))
            tried.append((max(failed, default=0.0), mass, len(tried), bars))
        if min(tried)[0] == 0:
            break
    return min(tried)[-1]


def strap_shortfall(lever: Lever) -> float:
    """Zero as soon as some cage passes; else the least utilisation that any has."""
    least = math.inf
    for spare, bar in product(_SPARES, MAIN_MM[::-1]):
        failures = strap_verdict(lever, Cage(lever, "", bar, spare).bars()).failures
        if not (least := min(least, max((check.utilisation for check in failures), default=0.0))):
            break
    return least


def strap_verdict(lever: Lever, bars: Sequence[BarSet]) -> Design:
    strap, concrete, state = lever.footing.strap, lever.concrete, lever.design
    shears, moments = lever.design_forces
    top, bottom = _face(lever, bars, "top"), _face(lever, bars, "bottom")
    limit_states, rules, stations = [], [], lever.stations_m
    diagrams = {"stations_m": stations, "V_max_kN": shears.max(axis=0), "V_min_kN": shears.min(axis=0)}
    for name, sense, face, acting in (("top", "hogging", top, moments), ("bottom", "sagging", bottom, -moments)):
        size: dict[str, Any] = {"concrete": concrete, "bw_m": strap.width_m, "d_m": face.d_m}
        resisted = flexure.resistance(as_m2=face.as_m2, **size)
        section: dict[str, Array | float] = {"station_m": stations, "As_cm2": 1e4 * face.as_m2, "d_m": face.d_m}
        limit_states.append(
            worst(f"Bending, {name} bars", flexure.BENDING, "kN.m", acting, resisted.mrd_knm, state, _LARGER, **section)
        )
        diagrams[f"M_{sense}_kNm"] = np.maximum(acting.max(axis=0), 0.0)
        diagrams[f"MRd_{sense}_kNm"] = np.full(len(stations), resisted.mrd_knm)
        holders = 2 * bar_area_m2(10.0)
        least = flexure.minimum_steel_m2(h_m=strap.depth_m, **size) if acting.max() > 0 else holders
        rules += [
            _area(f"Minimum steel, {name} bars", flexure.MINIMUM_STEEL, least, face.as_m2),
            rule(
                f"Neutral axis, {name} bars",
                flexure.DUCTILITY,
                resisted.x_m,
                concrete.x_over_d_limit * face.d_m,
                "enlarge the strap",
            ),
        ]
    limit_states += _shear(lever, bars, shears, top.d_m, diagrams)
    rules += _stirrup_rules(lever, bars, shears, top.d_m)
    if top.sets:
        limit_states += (*_anchorage(lever, top, shears, moments), *_service(lever, top))
    skin = flexure.skin_steel_m2(bw_m=strap.width_m, h_m=strap.depth_m)
    for way in (-1, 1):
        own = (one for one in bars if one.role == "skin" and way * lever.axis.offsets(one.points[0, :2]) > 0)
        rules.append(_area("Skin steel", flexure.SKIN_STEEL, skin, sum(one.count * one.bar_area_m2 for one in own)))
    longest = max((one.length_m for one in bars), default=0.0)
    rules += [
        rule("Clear of the soil", CLEAR, GAP_M, lever.soffit_m - lever.footing.base_m, "raise the footing's height"),
        rule("Bar length", STOCK, longest, STOCK_LENGTH_M, "strap it to a nearer column"),
    ]
    forces = {
        "Md_kNm": float(np.abs(moments).max()),
        "Vd_kN": float(np.abs(shears).max()),
        "relief_kN": float(lever.characteristic.relief_kn.max()),
    }
    return Design(
        bars=tuple(bars), limit_states=tuple(limit_states), rules=governing(rules), forces=forces, diagrams=diagrams
    )


def _area(name: str, clause: Clause, demand_m2: float, capacity_m2: float) -> Check:
    demand, capacity = round(1e4 * float(demand_m2), 3), round(1e4 * float(capacity_m2), 3)
    return Check(name=name, clause=clause, demand=demand, capacity=capacity, unit="cm2", remedy="add bars")


def _face(lever: Lever, bars: Sequence[BarSet], role: str) -> _Face:
    def through(one: BarSet) -> bool:
        stations = lever.axis.stations(one.points[:, :2])
        return bool(
            stations.min() < lever.faces_m[0] + (0.0 if role == "top" else 0.15) and stations.max() > lever.faces_m[1]
        )

    sets = tuple(one for one in bars if one.role == role and through(one))
    if not sets:
        return _Face((), 0.0, 0.9 * lever.footing.strap.depth_m, 10.0)
    areas = [one.count * one.bar_area_m2 for one in sets]
    level = float(np.average([one.points[int(one.sides_m.argmax()), 2] for one in sets], weights=areas))
    d = level - lever.soffit_m if role == "top" else lever.footing.top_m - level
    return _Face(sets, sum(areas), max(d, 0.01), max(one.diameter_mm for one in sets))


def _loops(lever: Lever, bars: Sequence[BarSet]) -> Iterator[tuple[BarSet, Array]]:
    """Each set of stirrups, with their stations."""
    for one in (one for one in bars if one.role == "stirrup"):
        first = lever.axis.stations(one.points[:, :2]).mean()
        yield one, first + np.arange(one.count) * (one.step[:2] @ lever.axis.along)


def _stirrups_m2_m(lever: Lever, bars: Sequence[BarSet], d_m: float) -> Array:
    """At each station: the legs that a crack from there toward the span would cross, per metre."""
    first, last, _ = lever.faces_m
    run = min(0.9 * d_m, last - first)
    starts, found = np.minimum(lever.stations_m, max(last - run - 0.3, first)), np.zeros(len(lever.stations_m))
    sets = list(_loops(lever, bars))
    for one, stations in sets:
        # Each serves up to the next of its kind, as long as that is no further than any pitch may be.
        alike = np.sort(np.concatenate([places for other, places in sets if other.layer == one.layer]))
        spans = np.minimum(np.append(alike, np.inf)[np.searchsorted(alike, stations + 1e-6)] - stations, 0.3)
        crossed = np.minimum(stations + spans, starts[:, None] + run) - np.maximum(stations, starts[:, None])
        found += 2 * one.bar_area_m2 * (np.maximum(crossed, 0.0) / spans).sum(axis=1) / run
    return found


def _shear(
    lever: Lever, bars: Sequence[BarSet], shears: Array, d_m: float, diagrams: dict[str, Array]
) -> Iterator[Check]:
    size: dict[str, Any] = {"concrete": lever.concrete, "bw_m": lever.footing.strap.width_m, "d_m": d_m}
    crushing, steel = shear.v_rd2_kn(**size), _stirrups_m2_m(lever, bars, d_m)
    yield worst("Strut", shear.STRUT, "kN", np.abs(shears), crushing, lever.design, "enlarge the strap", d_m=d_m)
    resisted = shear.v_c_kn(**size) + shear.v_sw_kn(asw_m2_m=steel, d_m=d_m)
    section: dict[str, Array | float] = {"station_m": lever.stations_m, "d_m": d_m, "Asw_cm2_m": 1e4 * steel}
    diagrams["VRd_kN"] = np.minimum(crushing, resisted)
    yield worst("Stirrups", shear.STIRRUPS, "kN", np.abs(shears), resisted, lever.design, _LARGER, **section)


def _stirrup_rules(lever: Lever, bars: Sequence[BarSet], shears: Array, d_m: float) -> Iterator[Check]:
    concrete, width, acting = lever.concrete, lever.footing.strap.width_m, np.abs(shears).max(axis=0)
    least = shear.asw_min_m2_m(concrete=concrete, bw_m=width)
    yield replace(
        _area("Minimum stirrups", shear.MINIMUM_STIRRUPS, least, _stirrups_m2_m(lever, bars, d_m).min()), unit="cm2/m"
    )
    vrd2, (first, last, _) = shear.v_rd2_kn(concrete=concrete, bw_m=width, d_m=d_m), lever.faces_m
    sets = list(_loops(lever, bars))
    places = np.sort(
        np.clip([first, last, *(s for one, stations in sets if one.layer == 1 for s in stations)], first, last)
    )
    most = shear.pitch_max_m(vsd_kn=np.interp(places[:-1], lever.stations_m, acting), vrd2_kn=vrd2, d_m=d_m)
    at = int((np.diff(places) / most).argmax())
    yield rule("Stirrup pitch", shear.STIRRUP_PITCH, np.diff(places)[at], most[at], "add stirrups")
    legs = [side for one, _ in sets for side in np.sort(lever.axis.offsets(one.points[2:5, :2]))[[0, -1]]]
    apart = np.diff(np.sort(legs)).max() if legs else width
    allowed = shear.leg_spacing_max_m(vsd_kn=acting.max(), vrd2_kn=vrd2, d_m=d_m)
    yield rule("Stirrup legs", shear.LEG_SPACING, apart, allowed, "add inner stirrups")
    yield from stirrup_size_rules((one for one, _ in sets), width)


def _anchorage(lever: Lever, top: _Face, shears: Array, moments: Array) -> Iterator[Check]:
    """From each column's face, along the bar, for the force that the moment and the strut's thrust leave there."""
    for name, column, face, way in (("outer", 0, lever.faces_m[0], -1), ("inner", -1, lever.faces_m[1], 1)):
        pull = np.maximum(moments[:, column], 0.0) / (0.9 * top.d_m) + np.abs(shears[:, column])
        pull = np.minimum(pull, np.maximum(moments.max(axis=1), 0.0) / (0.85 * top.d_m))
        held = 0.0
        for one in top.sets:
            past = way * (lever.axis.stations(one.points[:, :2]) - face)
            tip = 0 if past[0] > past[-1] else -1
            leg = float(one.points[:, 2].max() - one.points[tip, 2])
            poor, good = (
                anchorage.lb_m(concrete=lever.concrete, bar_mm=one.diameter_mm, good=g) for g in (False, True)
            )
            share = (past.max() - one.bend_radius_m * (leg > 0) * (2 - math.pi / 2)) / poor + leg / good
            enough = past.max() + one.diameter_m / 2 >= anchorage.end_anchorage_m(lb_nec_m=0.0, bar_mm=one.diameter_mm)
            held += (
                enough * min(share, 1.0) * one.count * one.bar_area_m2 * fyd_mpa(fyk_mpa=one.fyk_mpa) * KN_M2_PER_MPA
            )
        remedy = "use more and thinner top bars, or a deeper strap"
        yield worst(f"Anchorage at the {name} column", anchorage.END_SUPPORT, "kN", pull, held, lever.design, remedy)


def _service(lever: Lever, top: _Face) -> Iterator[Check]:
    """Under the characteristic combinations, which exceed the frequent ones."""
    strap, concrete, state = lever.footing.strap, lever.concrete, lever.characteristic
    moments, size = lever.service_moments_knm, {"bw_m": strap.width_m, "d_m": top.d_m, "as_m2": top.as_m2}
    around = strap.width_m * min(strap.depth_m - top.d_m + 7.5 * top.bar_mm / 1000, strap.depth_m / 2)
    peak = np.maximum(moments.max(axis=1), 0.0)
    cracks = serviceability.crack_width(concrete=concrete, m_knm=peak, bar_mm=top.bar_mm, acr_m2=around, **size).wk_mm
    limit = crack_limit_mm(exposure=lever.site.settings.concrete.exposure)
    yield worst("Crack width", serviceability.CRACK_WIDTH, "mm", cracks, limit, state, _LARGER)
    inertia = serviceability.branson_m4(
        mr_knm=serviceability.cracking_moment_knm(concrete=concrete, bw_m=strap.width_m, h_m=strap.depth_m),
        ma_knm=peak,
        gross_m4=strap.width_m * strap.depth_m**3 / 12,
        cracked_m4=serviceability.cracked_section(modular_ratio=ES_MPA / concrete.ecs_mpa, **size).inertia_m4,
    )
    unit = np.minimum((lever.axis.length_m - lever.stations_m) / (lever.axis.length_m - lever.e_m), 1.0)
    turn = np.trapezoid(moments * unit, lever.stations_m, axis=1) / (concrete.ecs_mpa * KN_M2_PER_MPA * inertia)
    yield worst("Turn of the footing", TURN, "mm/m", 1000 * np.abs(turn), 1000 / 300, state, "deepen the strap")
