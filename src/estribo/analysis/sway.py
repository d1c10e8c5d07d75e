"""Global stability: alpha, gamma-z and drift, and the second-order method that they call for."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from estribo.analysis.response import Response, State
from estribo.model.checks import Check, Clause
from estribo.model.geometry import Array, axes
from estribo.model.loads import GRAVITY_CASES, Combination, LateralCase, Loads
from estribo.model.results import SecondOrder, Sway
from estribo.model.structure import Structure
from estribo.nbr import stability
from estribo.nbr.combinations import PSI

SWAYING = 0.6  # of the largest slope
TALL_STOREY = 1.25
STIFFEN = "Deepen the beams or lengthen the columns in that direction"


@dataclass(frozen=True, kw_only=True)
class Way:
    """Stability toward one direction."""

    sway: Sway
    gamma_z: float  # also below four storeys, where it only guides resizing
    gamma_z_inputs: dict[str, float]
    gamma_z_combination: str
    drift_checks: tuple[Check, Check]
    swaying: frozenset[
        str
    ]  # the marks of the columns that lean most: all of them, on a stiff floor that does not twist

    @property
    def excess(self) -> float:
        """Above 1 when the frame should be stiffer this way."""
        flexibility = (1 - 1 / self.gamma_z) / (1 - 1 / stability.AMPLIFIER_LIMIT)
        return max(flexibility, *(check.utilisation for check in self.drift_checks))


def stability_toward(direction_deg: int, loads: Loads, gross: Response, cracked: Response) -> Way:
    frame = gross.frame
    levels = np.array([storey.elevation_m for storey in frame.structure.storeys]) - frame.structure.base_m
    along = frame.turns @ axes(direction_deg)[0]

    def drifts(state: State) -> Array:
        return (along[:, :, None] * state.drifts_m).sum(axis=1)

    combinations = [c for c in loads.ultimate if c.direction_deg == direction_deg]
    factors = cracked.factors(combinations)
    vertical = (np.arange(len(factors)) < len(GRAVITY_CASES))[:, None]
    axial = cracked.first_order(factors * vertical).axial_kn
    delta_m = (axial * drifts(cracked.first_order(factors * ~vertical))).sum(axis=0)
    m1 = np.array([levels @ case.forces_kn for case in loads.lateral]) @ factors[len(GRAVITY_CASES) :]
    worst = int((delta_m / m1).argmax())
    gamma_z = stability.gamma_z(m1_knm=float(m1[worst]), delta_m_knm=float(delta_m[worst]))

    winds = [case for case in loads.lateral if case.kind == "wind" and case.direction_deg == direction_deg]
    alone = [Combination(name=case.name, factors={case.name: 1.0}) for case in winds]
    storey_drifts = drifts(gross.first_order(gross.factors(alone)))
    marks = [lift.column.mark for lift in frame.lifts]
    tops = [mark for mark, lift in zip(marks, frame.lifts, strict=True) if lift.storey == len(levels) - 1]
    top_drifts = np.array([storey_drifts[[m == mark for m in marks]].sum(axis=0) for mark in tops])
    weight = gross.first_order(vertical.astype(float)).end_forces[frame.lowest, 0].sum()
    storeys = len(levels) - 1
    alpha = stability.alpha(
        levels_m=levels,
        horizontal_kn=np.array(winds[0].forces_kn),
        top_displacement_m=float(abs(top_drifts).mean()),
        vertical_kn=weight,
    )
    slopes = abs(storey_drifts).max(axis=1) / frame.lengths
    slopes[frame.lowest] = 0
    checks = _drift_checks(gross, winds, storey_drifts, int(slopes.argmax()), top_drifts, levels[-1])
    sway = Sway(
        direction_deg=direction_deg,
        gamma_z=gamma_z if storeys >= stability.GAMMA_Z_STOREYS and math.isfinite(gamma_z) else None,
        alpha=alpha,
        alpha_limit=stability.alpha_limit(storeys=storeys),
        top_drift_m=checks[0].demand / 1000,
    )
    return Way(
        sway=sway,
        gamma_z=gamma_z,
        gamma_z_inputs={"m1_knm": float(m1[worst]), "delta_m_knm": float(delta_m[worst])},
        gamma_z_combination=combinations[worst].name,
        drift_checks=checks,
        swaying=frozenset(mark for mark, slope in zip(marks, slopes, strict=True) if slope >= SWAYING * slopes.max()),
    )


def _drift_checks(
    gross: Response, winds: list[LateralCase], storey_drifts: Array, lift: int, top_drifts: Array, height_m: float
) -> tuple[Check, Check]:
    """At the worst column, so that twist counts. The stubs under the lowest floor hold no walls and are left out."""
    frame, psi_1 = gross.frame, PSI["wind"][1]

    def check(name: str, clause: Clause, drifts: Array, length_m: float, ratio: int) -> Check:
        return Check(
            name=f"{name} toward {winds[0].direction_deg} degrees",
            clause=clause,
            demand=1000 * psi_1 * float(abs(drifts).max()),
            capacity=1000 * length_m / ratio,
            unit="mm",
            inputs={"height_m": length_m},
            combination=f"{psi_1:g} {winds[int(abs(drifts).argmax())].name}",
            remedy=STIFFEN,
        )

    corner = int(abs(top_drifts).max(axis=1).argmax())
    return (
        check("top drift", stability.TOP_DRIFT, top_drifts[corner], float(height_m), stability.TOP_DRIFT_RATIO),
        check(
            "storey drift",
            stability.STOREY_DRIFT,
            storey_drifts[lift],
            float(frame.lengths[lift]),
            stability.STOREY_DRIFT_RATIO,
        ),
    )


def second_order_method(ways: list[Way], structure: Structure, setting: str) -> SecondOrder:
    """Below four storeys gamma-z is not defined, so alpha decides between nothing and P-Delta.

    One amplifier for the whole building would understate a storey that is much taller than the rest.
    """
    if setting == "p-delta":
        return "p-delta"
    if any(way.sway.gamma_z is None for way in ways):
        rigid = all(way.sway.alpha <= way.sway.alpha_limit and math.isfinite(way.gamma_z) for way in ways)
        return "none" if rigid else "p-delta"
    worst = max(way.gamma_z for way in ways)
    if worst <= stability.NON_SWAY_LIMIT:
        return "none"
    heights = np.diff([storey.elevation_m for storey in structure.storeys])
    regular = heights.max() <= TALL_STOREY * np.median(heights)
    return "gamma-z" if (worst <= stability.AMPLIFIER_LIMIT and regular) or setting == "gamma-z" else "p-delta"


def method_checks(ways: list[Way], method: SecondOrder) -> Iterator[Check]:
    """That the building is within the range of the method applied. P-Delta has its own check."""
    for way in ways if method != "p-delta" else []:
        sway, ignored = way.sway, method == "none"
        name, by_alpha = f"toward {sway.direction_deg} degrees", sway.gamma_z is None
        if by_alpha:
            yield Check(
                name=f"alpha {name}", clause=stability.ALPHA, demand=sway.alpha, capacity=sway.alpha_limit, unit=""
            )
            continue
        yield Check(
            name=f"gamma-z {name}",
            clause=stability.NON_SWAY if ignored else stability.AMPLIFIER,
            demand=way.gamma_z,
            capacity=stability.NON_SWAY_LIMIT if ignored else stability.AMPLIFIER_LIMIT,
            unit="",
            inputs=way.gamma_z_inputs,
            combination=way.gamma_z_combination,
            remedy=f"{STIFFEN}, or set analysis.second_order to p-delta",
        )
