"""Which global second-order method applies, whether it holds, and the states that it gives."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from estribo.analysis.drift import stiffening
from estribo.analysis.lifts import WallLift
from estribo.analysis.response import Buckling, Response, State
from estribo.analysis.sway import Way
from estribo.model.checks import Check
from estribo.model.loads import Combination, Loads
from estribo.model.stability import SecondOrder
from estribo.model.structure import Structure
from estribo.nbr import stability

TALL_STOREY = 1.25
# Gamma-z averages over the building. It misses a mode, such as twist or a soft storey, that is this many times nearer
# to buckling than it says, and that matters once it magnifies its displacements by a fifth.
UNSEEN_MODE, MILD_MODE = 1.5, 1 / 6


def sway_ratio(response: Response, loads: Loads) -> float:
    """The heaviest vertical design load over that which buckles the frame in sway, twist included."""
    axial = response.by_case.axial_kn @ response.frame.factors([c for c in loads.ultimate if c.direction_deg is None])
    return response.buckling(axial[:, axial.sum(axis=0).argmax()], bowing=False).ratio


def buckling_bound(response: Response, combinations: Sequence[Combination]) -> float:
    """No combination comes nearer to buckling, in sway or otherwise, than all the largest compressions at once."""
    axial = response.by_case.axial_kn @ response.frame.factors(combinations)
    return response.buckling(axial.max(axis=1, initial=0.0)).ratio


def choose_method(ways: Sequence[Way], response: Response, loads: Loads, bound: float, setting: str) -> SecondOrder:
    """Below four storeys alpha decides. `bound` is from `buckling_bound`."""
    gamma_z, favt = max(way.gamma_z for way in ways), max(way.favt for way in ways)
    structure, seen = response.frame.structure, max(UNSEEN_MODE * (1 - 1 / gamma_z), MILD_MODE)
    if setting == "p-delta" or (setting == "auto" and bound > seen and sway_ratio(response, loads) > seen):
        return "p-delta"
    if any(way.sway.gamma_z is None for way in ways):
        rigid = all(way.sway.alpha <= way.sway.alpha_limit for way in ways) and math.isfinite(gamma_z)
        return "none" if rigid else "p-delta"
    if favt <= stability.NON_SWAY_LIMIT:
        return "none"
    heights = np.diff([storey.elevation_m for storey in structure.storeys])
    regular = heights.max() <= TALL_STOREY * np.median(heights) and not any(map(structure.planted, range(len(heights))))
    return "gamma-z" if (favt <= stability.AMPLIFIER_LIMIT and regular) or setting == "gamma-z" else "p-delta"


def method_checks(ways: Sequence[Way], method: SecondOrder, gamma_f3: float, structure: Structure) -> Iterator[Check]:
    """That the building is within the range of the method applied. P-Delta has no limit but buckling."""
    for way in ways if method != "p-delta" else []:
        sway, ignored, name = way.sway, method == "none", f"toward {way.sway.direction_deg} degrees"
        if sway.gamma_z is None:
            yield Check(
                name=f"alpha {name}",
                clause=stability.ALPHA,
                demand=sway.alpha,
                capacity=sway.alpha_limit,
                unit="",
                inputs=dict(zip(("height_m", "Nk_kN", "EI_kNm2"), sway.alpha_terms, strict=False)),
            )
            continue
        worst = max(way.combinations, key=lambda one: round(one.gamma_z, 9))
        yield Check(
            name=f"gamma-z {name}",
            clause=stability.NON_SWAY if ignored else stability.AMPLIFIER,
            demand=worst.gamma_z,
            capacity=stability.NON_SWAY_LIMIT if ignored else stability.AMPLIFIER_LIMIT,
            unit="",
            inputs={"m1_knm": worst.m1_knm, "delta_m_knm": worst.delta_m_knm, "gamma_f3": gamma_f3},
            combination=worst.combination,
            remedy=f"{stiffening(structure)}, or set analysis.second_order to p-delta",
        )


def amplifiers(ways: Sequence[Way], combinations: Sequence[Combination]) -> list[float]:
    """On each one's horizontal actions: from its own FAVt, and never less than from its direction's gamma-z."""
    by_direction = {way.sway.direction_deg: way for way in ways}

    def amplifier(combination: Combination) -> float:
        if combination.direction_deg is None:
            return 1.0
        way = by_direction[combination.direction_deg]
        own = next((one.favt for one in way.combinations if one.combination == combination.name), way.favt)
        return stability.amplifier(gamma_z=min(max(own, way.gamma_z), stability.AMPLIFIER_LIMIT))

    return [amplifier(combination) for combination in combinations]


def solve(
    response: Response, combinations: Sequence[Combination], method: SecondOrder, ways: Sequence[Way]
) -> State | None:
    factors = response.frame.factors(combinations)
    if method == "p-delta":
        return response.p_delta(factors)
    if method == "gamma-z":
        factors[response.frame.lateral_cases] *= amplifiers(ways, combinations)
    return response.first_order(factors)


def worst_buckling(response: Response, combinations: Sequence[Combination]) -> tuple[Buckling, str]:
    """Under the heaviest combination, and under the one that presses hardest on the column that then buckles.

    Every combination is tried if the frame would not stand with all its columns at their largest forces at once.
    """
    axial, lifts = response.by_case.axial_kn @ response.frame.factors(combinations), response.frame.strands
    heaviest = int(axial.sum(axis=0).round(3).argmax())
    found = {heaviest: response.buckling(axial[:, heaviest])}
    envelope = response.buckling(axial.max(axis=1))
    pressed = int(axial[lifts.owner == lifts.members.index(envelope.lift)].sum(axis=0).round(3).argmax())
    for index in range(len(combinations)) if envelope.ratio >= 1 > found[heaviest].ratio else {pressed} - {heaviest}:
        found[index] = response.buckling(axial[:, index])
    worst = max(found, key=lambda index: round(found[index].ratio, 4))
    return found[worst], combinations[worst].name


def buckling_check(buckling: Buckling, combination: str, settled: bool) -> Check:
    fault = "The frame buckles" if buckling.ratio >= 1 else "P-Delta does not settle, as the frame all but buckles"
    in_wall = isinstance(buckling.lift, WallLift)
    remedy = "Thicken or add walls in that direction" if in_wall else "Enlarge the columns there and deepen their beams"
    return Check(
        name="sway buckling",
        clause=stability.P_DELTA,
        demand=buckling.ratio if settled or buckling.ratio > 1 else np.inf,
        capacity=1.0,
        unit="",
        inputs={"buckling_factor": 1 / buckling.ratio},
        combination=combination,
        remedy=f"{fault} at {buckling.lift.id}, {buckling.way}. {remedy}",
    )
