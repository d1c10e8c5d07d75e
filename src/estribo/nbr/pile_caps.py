"""Rigid pile caps (NBR 6118 22.7): Blévot's struts and ties on 2 to 5 piles, and the rules of all caps.

`nd_kn` is the number of piles times the largest design reaction. Five piles are a square with one in the middle.
"""

import math

from estribo.model.checks import Clause
from estribo.nbr import punching
from estribo.nbr.concrete import KN_M2_PER_MPA, Concrete, Values
from estribo.nbr.piles import area_m2

RIGID = Clause("NBR 6118", "22.7.1", "h >= (A - ap) / 3: no corner or pile lies over 1.5 h from a column's face")
ANGLE = Clause("NBR 6118", "22.7.3", "Blévot: the struts rise at 45 degrees or more")
TIE = Clause("NBR 6118", "22.7.3", "Blévot: T = (Nd/n) r/d, shared among the sides, <= As fyd; d <= r tan 55")
STRUT = Clause("NBR 6118", "22.7.3", "Blévot: Nd / (A sin2 theta) <= 1.4, 1.75 or 2.1 KR fcd on 2, 3 or 4 piles")
SPLITTING = Clause("NBR 6118", "21.2.3", "hoops resist 0.25 Nd (a - ap) / a, and h >= a", confirmed=False)
BENDING = Clause("NBR 6118", "22.7.3", "Md of the piles' reactions <= 0.85 d As fyd, on whole sections (CEB-70)")
SHEAR = Clause("NBR 6118", "19.4.1", "VSd <= VRd1; a pile at av < 2 d from a column counts av / 2d", confirmed=False)
PUNCHING = Clause("NBR 6118", "19.5.3.2", "FSd / (u d) <= tauRd1 at 2 d, with the same relief", confirmed=False)
MESH = Clause("NBR 6118", "22.7.4.1.2", "a bottom mesh resists 20 % of the ties' force each way")
HANGERS = Clause("NBR 6118", "22.7.4.1.3", "upright bars between the piles resist Nd / (1.5 n)", confirmed=False)
CAGE = Clause("NBR 6118", "22.7.4.1.5", "sides: 0.10 % b h, 5 cm2/m at most; top: 20 % of the tie", confirmed=False)
EDGE = Clause("NBR 6118", "22.7.4.1.1", "15 cm from a pile's face to the cap's edge", confirmed=False)
PILE_BARS = Clause("NBR 6118", "22.7.4.1.1", "a pile's bars are anchored in the cap, at its top if the pile pulls")
TIED = Clause("NBR 6122:2019", "8.5.6", "beams tie a cap on one pile both ways, and one on a row across it", False)

KR = 0.9
LEAST_ANGLE_DEG, STEEPEST_DEG = 45.0, 55.0
BAND = 1.2  # the width of a tie, in pile diameters
MESH_SHARE = 0.2
EDGE_M = 0.15
_SIDE_SHARE = {2: 1.15, 3: 1 / math.sqrt(3), 4: 1 / math.sqrt(2), 5: 1 / math.sqrt(2)}
_STRUT_LIMIT = {2: 1.4, 3: 1.75, 4: 2.1, 5: 2.1}


def reach_m(*, n_piles: int, spacing_m: float, ap_m: float) -> float:
    """A strut's length in plan. Under a column as long as the piles are apart, a tenth of the spacing is kept."""
    reaches = {2: spacing_m / 2 - ap_m / 4, 3: spacing_m / math.sqrt(3) - 0.3 * ap_m}
    return max(reaches.get(n_piles, (spacing_m - ap_m / 2) / math.sqrt(2)), spacing_m / 10)


def strut_angle_deg(*, reach_m: float, d_m: float) -> float:
    return math.degrees(math.atan2(d_m, reach_m))


def useful_depth_m(*, reach_m: float, d_m: float) -> float:
    """Blévot's tests end at 55 degrees: a deeper cap gains nothing."""
    return min(d_m, reach_m * math.tan(math.radians(STEEPEST_DEG)))


def thrust_kn(*, n_piles: int, nd_kn: Values, reach_m: float, d_m: float) -> Values:
    return nd_kn / n_piles * reach_m / d_m


def side_force_kn(*, n_piles: int, thrust_kn: Values) -> Values:
    """In the tie over each line of piles."""
    return _SIDE_SHARE[n_piles] * thrust_kn


def strut_stresses_mpa(
    *, n_piles: int, nd_kn: Values, angle_deg: float, column_m2: float, diameter_m: float
) -> tuple[Values, Values]:
    """At the column and at a pile."""
    force = nd_kn / math.sin(math.radians(angle_deg)) ** 2 / KN_M2_PER_MPA
    return force / column_m2, force / (n_piles * area_m2(diameter_m=diameter_m))


def strut_limit_mpa(*, concrete: Concrete, n_piles: int, kr: float = KR) -> float:
    return _STRUT_LIMIT[n_piles] * kr * concrete.fcd_mpa


def splitting_kn(*, nd_kn: Values, a_m: float, ap_m: float) -> Values:
    return 0.25 * nd_kn * (a_m - ap_m) / a_m


def hanger_force_kn(*, n_piles: int, nd_kn: Values) -> Values:
    return nd_kn / (1.5 * n_piles)


def side_steel_m2_m(*, b_m: float) -> float:
    return min(0.001 * b_m, 5e-4)


def punching_limit_mpa(*, concrete: Concrete, d_m: float, rho: float) -> float:
    return punching.tau_rd1_mpa(concrete=concrete, d_m=d_m, rho=punching.rho(rho_x=rho, rho_y=rho))
