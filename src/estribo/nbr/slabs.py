"""Solid slabs: design moments, least thickness, least steel and bar spacing (13.2.4, 19.3.3, 20.1)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from estribo.model.checks import Clause
from estribo.nbr.concrete import Concrete, Values
from estribo.nbr.flexure import rho_min

THICKNESS = Clause("NBR 6118", "13.2.4.1", "h >= 7 cm on a roof, 8 cm on a floor, 10 cm in a cantilever")
FLAT_THICKNESS = Clause("NBR 6118", "13.2.4.1", "h >= 16 cm in a flat slab, or 14 cm outside its capitals")
FREE_EDGE = Clause("NBR 6118", "20.2", "free edges and openings have U-bars with legs >= 2 h, and two bars along them")
MINIMUM_STEEL = Clause("NBR 6118", "19.3.3.2", "rho >= rho_min, or 0.67 rho_min in two-way sagging and on free ends")
DISTRIBUTION = Clause("NBR 6118", "19.3.3.2", "As >= max(20 % of the main steel, 0.9 cm2/m, 0.5 rho_min h)")
BAR_SIZE = Clause("NBR 6118", "20.1", "bar <= h / 8")
PITCH = Clause("NBR 6118", "20.1", "main bars at <= min(2 h, 20 cm); secondary bars at <= 33 cm")
CANTILEVER_BOTTOM = Clause("NBR 6118", "20.6", "bottom steel holds the permanent actions alone", confirmed=False)

LEAST_THICKNESS_M = {"roof": 0.07, "floor": 0.08, "cantilever": 0.10, "light-vehicles": 0.10, "heavy-vehicles": 0.12}
LEAST_THICKNESS_M |= {"flat": 0.16, "outside-capitals": 0.14}
LONG_TOP_REACH, SHORT_TOP_REACH = 0.35, 0.25  # of the span, in a flat slab (20.3.1)
SECONDARY_PITCH_MAX_M = 0.33
FIXED_EDGE_PACE = math.sqrt(3)  # tan 60 degrees: how much further a fixed edge's load area reaches than a simple one's
_SHARE_OF_RHO_MIN = {"hogging": 1.0, "one-way": 1.0, "two-way": 0.67, "edge": 0.67}


@dataclass(frozen=True)
class DesignMoments:
    """Magnitudes that each layer of bars must resist."""

    bottom_x: Values
    bottom_y: Values
    top_x: Values
    top_y: Values


def wood_armer(*, mx_knm_m: Values, my_knm_m: Values, mxy_knm_m: Values) -> DesignMoments:
    """For concurrent moments, sagging positive: apply it to each combination, then take the envelope."""
    twist = np.abs(mxy_knm_m)
    return DesignMoments(*one_face(mx_knm_m, my_knm_m, twist), *one_face(-mx_knm_m, -my_knm_m, twist))


def gamma_n(*, h_m: float) -> float:
    """On all the design forces of a cantilever."""
    return max(1.0, 1.95 - 5 * h_m)


def minimum_steel_m2_m(*, concrete: Concrete, h_m: float, role: str) -> float:
    """`role` is hogging, one-way or two-way (both sagging), or edge (top steel where there is no continuity)."""
    return _SHARE_OF_RHO_MIN[role] * rho_min(concrete=concrete) * h_m


def distribution_steel_m2_m(*, concrete: Concrete, h_m: float, main_m2_m: float) -> float:
    return max(0.2 * main_m2_m, 0.9e-4, 0.5 * rho_min(concrete=concrete) * h_m)


def bar_max_mm(*, h_m: float) -> float:
    return 1000 * h_m / 8


def edge_leg_m(*, h_m: float) -> float:
    """Of a U-bar at a free edge."""
    return 2 * h_m


def pitch_max_m(*, h_m: float, bar_mm: float = 0.0) -> float:
    """Of the main bars."""
    return 0.015 * bar_mm if bar_mm >= 20 else min(2 * h_m, 0.20)


def edge_reactions_kn_m(*, lx_m: float, ly_m: float, p_kn_m2: float, fixed: Sequence[bool]) -> list[float]:
    """14.7.6.1, for a rectangle on four supports. `fixed` and the result run: x = 0, x = lx, y = 0, y = ly."""
    # Each edge's share spreads inward, a fixed edge's sqrt(3) times as fast, until two opposite ones meet.
    x0, x1, y0, y1 = (FIXED_EDGE_PACE if edge else 1.0 for edge in fixed)
    until = min(lx_m / (x0 + x1), ly_m / (y0 + y1))
    on_x, on_y = (
        p_kn_m2 * until * (1 - until * pace / (2 * side)) for pace, side in ((y0 + y1, ly_m), (x0 + x1, lx_m))
    )
    return [x0 * on_x, x1 * on_x, y0 * on_y, y1 * on_y]


def one_face(mx: Values, my: Values, twist: Values) -> tuple[Values, Values]:
    """Wood and Armer's moments for the face that positive ones stretch. `twist` is the size of mxy."""

    square, least = twist * twist, np.minimum(-twist, -1e-300)

    # Where one direction needs no steel, its compression takes part of the twist from the other.
    def needed(own: Values, other: Values) -> Values:
        return np.maximum(own - square / np.minimum(other, least), 0.0)

    return needed(mx, my), needed(my, mx)
