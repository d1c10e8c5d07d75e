"""One pile, or all of a group at once, checked with its cage."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np

from estribo.members.common.worst import rule, worst
from estribo.members.piles.cage import Bars, Cage, bending_use, pile_section
from estribo.members.piles.group import Group, Reactions
from estribo.model.bars import bar_area_m2
from estribo.model.checks import Check
from estribo.model.foundations.piles import EMBEDMENT_M
from estribo.model.geometry import Array
from estribo.nbr import anchorage, column_detailing, pile_caps, pile_lateral, piles, shear
from estribo.nbr.concrete import KN_M2_PER_MPA, Concrete
from estribo.nbr.durability import cover_m

MORE_PILES = "use more, wider or longer piles"
WIDER_PILES = "use more or wider piles"
ANCHORED = "Anchorage in the cap"
TOP_STEEL_M = 0.07  # under the cover, for the cap's top bars


def soil_checks(group: Group, service: Reactions) -> Iterator[Check]:
    shaft, names, load = group.shaft, service.names, service.most_kn.T
    methods = (("Aoki-Velloso", piles.AOKI_VELLOSO), ("Décourt-Quaresma", piles.DECOURT_QUARESMA))
    for (method, clause), (found, boring) in zip(methods, shaft.bearings(int(group.length_m)), strict=True):
        inputs = {"Rp_kN": found.tip_kn, "Rl_kN": found.shaft_kn, "D_m": group.diameter_m, "L_m": int(group.length_m)}
        inputs |= dict(found.tip_terms + found.shaft_terms)
        name = f"Bearing by {method}, boring {boring.name}"
        yield worst(name, clause, load, found.allowable_kn, "kN", names, inputs, MORE_PILES)
    inputs = {"D_m": group.diameter_m, "stress_MPa": shaft.type.stress_mpa}
    yield worst("Shaft stress", piles.SHAFT_STRESS, load, shaft.structural_kn, "kN", names, inputs, WIDER_PILES)
    h, m = service.h_kn.T, service.m_knm.T
    sway, limit = 1000 * group.sideways.sway_m(h, m), shaft.settings.piles.sway_mm
    yield worst("Head sway", pile_lateral.SWAY, sway, limit, "mm", names, {"H_kN": h, "M_kNm": m}, WIDER_PILES)
    h, m = h.max(axis=1), m.max(axis=1)
    turning, held = group.sideways.overturning(h, m)
    inputs_by_depth = {"H_kN": h[:, None], "M_kNm": m[:, None], **group.sideways.pivot_terms}
    yield worst("Soil sideways", pile_lateral.SOIL, turning, held, "kN.m", names, inputs_by_depth, MORE_PILES)


def uplift_checks(group: Group, service: Reactions, design: Reactions, cage_m: float) -> Iterator[Check]:
    """Concrete takes no tension, so only the reinforced length holds on to the soil."""
    metres = min(math.floor(cage_m + 0.1), int(group.length_m))
    for name, loads, safety in (("Uplift", service, piles.SAFETY), ("Design uplift", design, piles.DESIGN_SAFETY)):
        if loads.least_kn.min() < 0:
            held, remedy = group.shaft.pull_kn[metres] / safety, f"lengthen the cage, or {MORE_PILES}"
            yield worst(name, piles.UPLIFT, -loads.least_kn.T, held, "kN", loads.names, {"cage_m": metres}, remedy)


def bending_check(group: Group, design: Reactions, cage: Cage) -> Check:
    return _bending_check(group, design, cage.bars, cage.as_m2)


@lru_cache(maxsize=8)  # the choice of a cage and its check ask the same
def _bending_check(group: Group, design: Reactions, bars: Bars, as_m2: float) -> Check:
    (n, m), concrete = _section_loads(group, design), group.shaft.concrete
    use = bending_use(group.diameter_m, bars, concrete, n, m) if bars else np.ones_like(n)
    inputs = {"Nd_kN": n, "Md_kNm": m, "As_cm2": as_m2 * 1e4, "fck_mpa": concrete.fck_mpa}
    inputs["gamma_c"] = concrete.gamma_c
    name, remedy = "Bending with axial force", f"add bars, or {WIDER_PILES}"
    found = worst(name, piles.SHAFT_BENDING, use, float(bool(bars)), "", design.names, inputs, remedy)
    return replace(found, section=pile_section(group.diameter_m, bars, concrete)) if bars else found


@lru_cache(maxsize=2)
def _section_loads(group: Group, design: Reactions) -> tuple[Array, Array]:
    peak_knm = group.sideways.peak_knm(design.h_kn, design.m_knm)
    return np.concatenate([design.most_kn, design.least_kn]).T, np.concatenate([peak_knm, peak_knm]).T


def shear_checks(group: Group, design: Reactions, cage: Cage) -> Iterator[Check]:
    """As a web as wide as the pile, down to the centroid of half the ring. A pile that pulls has only its ties."""
    concrete, bw = group.shaft.concrete, group.diameter_m
    d = bw / 2 + 2 / math.pi * min((math.hypot(x, y) for x, y, _ in cage.bars), default=0.0)
    v = _shear_kn(group, design).T
    asw = 2 * bar_area_m2(cage.tie_mm) / cage.pitch_m
    held = shear.v_c_kn(concrete=concrete, bw_m=bw, d_m=d) * (design.least_kn.T >= 0)
    inputs = {"bw_m": bw, "d_m": d, "Asw_cm2_m": asw * 1e4, "Vc_kN": held}
    inputs |= {"fck_mpa": concrete.fck_mpa, "gamma_c": concrete.gamma_c}
    crushing = shear.v_rd2_kn(concrete=concrete, bw_m=bw, d_m=d)
    yield worst("Shear strut", shear.STRUT, v, crushing, "kN", design.names, inputs, WIDER_PILES)
    held = held + shear.v_sw_kn(asw_m2_m=asw, d_m=d)
    yield worst("Shear", shear.STIRRUPS, v, held, "kN", design.names, inputs, "use thicker or closer ties")


@lru_cache(maxsize=2)
def _shear_kn(group: Group, design: Reactions) -> Array:
    """At the head, or lower down where the soil takes the moment back."""
    slopes = np.diff(group.sideways.elastic.moments_knm) / group.sideways.slice_m
    loads = np.array([design.h_kn.ravel(), design.m_knm.ravel()])
    return np.maximum(design.h_kn, np.abs(slopes.T @ loads).max(axis=0).reshape(design.h_kn.shape))


def needed_cage_m(group: Group, design: Reactions, bar_mm: float) -> float:
    """Down to where plain concrete would not crack, and an anchorage length more."""
    shaft, sideways = group.shaft, group.sideways
    plain = shaft.concrete.fctd_mpa * KN_M2_PER_MPA * math.pi * group.diameter_m**3 / 32
    cracked = np.flatnonzero(sideways.moments_knm(design.h_kn, design.m_knm).max(axis=(0, 1)) > plain)
    bent = (cracked[-1] + 1) * sideways.slice_m if len(cracked) else 0.0
    anchored = float(bent) + anchorage.lb_m(concrete=shaft.concrete, bar_mm=bar_mm)
    return min(max(shaft.type.cage_m, anchored), group.length_m - shaft.cover_m)


def highest_anchor_m(group: Group) -> float:
    cover = cover_m(exposure=group.seat.settings.concrete.exposure, member="soil")
    return round(group.cap.h_m - cover - TOP_STEEL_M, 3)


def needed_anchor_m(group: Group, design: Reactions, bar_mm: float, use: float) -> float:
    """Above the cap's underside, in the cap's concrete."""
    lb = anchorage.lb_m(concrete=Concrete.of(group.seat.settings), bar_mm=bar_mm)
    needed = EMBEDMENT_M + anchorage.lb_nec_m(lb_m=lb, bar_mm=bar_mm, as_ratio=min(use, 1.0))
    return max(needed, highest_anchor_m(group) * bool(design.least_kn.min() < 0))


def cage_rules(group: Group, design: Reactions, cage: Cage, use: float) -> Iterator[Check]:
    """`use` is that of the section."""
    shaft, bar = group.shaft, cage.bar_mm
    least = piles.LEAST_STEEL * shaft.area_m2
    yield rule("Minimum steel", piles.CAGE, 1e4 * least, 1e4 * cage.as_m2, "cm2", "add bars")
    fewest = column_detailing.LEAST_BARS_IN_CIRCLE
    yield rule("Number of bars", column_detailing.BAR_SPACING, fewest, len(cage.bars), "bars", "add bars")
    needed = round(needed_cage_m(group, design, bar), 3)
    yield rule("Cage length", piles.CAGE, needed, cage.length_m, "m", "lengthen the bars, or their laps")
    needed = round(needed_anchor_m(group, design, bar, use), 3)
    yield rule(ANCHORED, pile_caps.PILE_BARS, needed, cage.anchor_m, "m", "lengthen the bars, or deepen the cap")
    thinnest = column_detailing.tie_min_mm(bar_mm=bar)
    yield rule("Tie size", column_detailing.TIE_SIZE, thinnest, cage.tie_mm, "mm", "use thicker ties")
    widest = column_detailing.tie_pitch_max_m(concrete=shaft.concrete, b_m=group.diameter_m, bar_mm=bar)
    yield rule("Tie pitch", column_detailing.TIE_PITCH, cage.pitch_m, widest, "m", "add ties all along the cage")


def cage_checks(group: Group, service: Reactions, design: Reactions, cage: Cage) -> tuple[list[Check], list[Check]]:
    """Limit states and rules."""
    bending = bending_check(group, design, cage)
    states = [*uplift_checks(group, service, design, cage.length_m), bending, *shear_checks(group, design, cage)]
    return states, list(cage_rules(group, design, cage, bending.utilisation))
