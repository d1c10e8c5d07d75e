"""Rigid footings (NBR 6118 22.6, NBR 6122). Soil takes characteristic loads; concrete and steel take design loads."""

import numpy as np

from estribo.model.checks import Clause
from estribo.nbr.concrete import FYK_MPA, KN_M2_PER_MPA, Concrete, Values, fyd_mpa
from estribo.nbr.flexure import rho_min
from estribo.nbr.punching import tau_rd2_mpa as tau_rd2_mpa  # the limit of STRUT

_NBR_6122 = "NBR 6122:2019"
PRESSURE = Clause(_NBR_6122, "7.6.2", "peak of a plane pressure with no tension <= the allowable pressure")
CONTACT = Clause(_NBR_6122, "7.6.2", "contact >= 2/3 of the base under characteristic loads, 1/2 under design loads")
OVERTURNING = Clause(
    _NBR_6122, "6.2.1.1.2", "1.68 M <= N side / 2, with the weight of footing and backfill (project rule)"
)
SLIDING = Clause(
    _NBR_6122, "6.2.1.1.2", "2.35 H <= friction x N, with no passive pressure (project rule)", confirmed=False
)
LEAST_SIDE = Clause(_NBR_6122, "7.7.1", "sides >= 60 cm")
LEVELS = Clause(_NBR_6122, "7.7.4", "step x tan(60, 45 or 30 degrees) <= the distance between the bases")
RIGID = Clause("NBR 6118", "22.6.1", "h >= (A - ap) / 3, and a third of the clear span between columns")
STRUT = Clause("NBR 6118", "19.5.3.1", "Nd / (u0 d) <= 0.27 (1 - fck/250) fcd")
BENDING = Clause("NBR 6118", "22.6.3", "Md at 0.15 ap inside the face <= As fyd z, z <= 0.85 d (CEB-70)")
MINIMUM_STEEL = Clause(
    "NBR 6118", "19.3.3.2", "As >= 0.67 rho_min of the real cross-section (project rule)", confirmed=False
)
DETAILING = Clause("NBR 6118", "22.6.4.1.1", "bars spread evenly from face to face, hooked at both ends")
LAPS = Clause("NBR 6118", "9.5.2.2", "l0t = 2 lb, for bars all lapped in one section")
STARTERS = Clause("NBR 6118", "22.6.4.1.2", "the height anchors the column's bars")
PLAIN_BENDING = Clause("NBR 6118", "24.5.2", "Md <= 0.85 (fctk,inf / 1.68) W, with no top steel")

LEAST_SIDE_M = 0.60
CONTACT_CHARACTERISTIC, CONTACT_DESIGN = 2 / 3, 1 / 2
OVERTURNING_FACTOR, SLIDING_FACTOR = 1.68, 2.35
LEAST_WEIGHT_SHARE = 0.05  # of the load, allowed for the footing's own weight (NBR 6122 5.6)
SECTION_SHARE = 0.35  # of the column's side, from its centre to the section for bending
LEVER_SHARE = 0.85
_STEP_ANGLES_DEG = {"weak": 60.0, "firm": 45.0, "rock": 30.0}  # from the vertical


def rigid_height_m(*, overhang_m: Values) -> Values:
    return 2 * overhang_m / 3


def step_slope(*, firmness: str) -> float:
    """The distance in plan that each metre of step between two bases needs."""
    return float(np.tan(np.radians(_STEP_ANGLES_DEG[firmness])))


def strut_stress_mpa(*, nd_kn: Values, u0_m: float, d_m: float) -> Values:
    return nd_kn / (u0_m * d_m) / KN_M2_PER_MPA


def steel_m2(*, md_knm: Values, d_m: float, fyk_mpa: float = FYK_MPA) -> Values:
    return np.maximum(md_knm, 0.0) / (LEVER_SHARE * d_m * fyd_mpa(fyk_mpa=fyk_mpa) * KN_M2_PER_MPA)


def tie_steel_m2(*, nd_kn: float, a_m: float, ap_m: float, d_m: float, fyk_mpa: float = FYK_MPA) -> float:
    """By strut and tie, for a centred load."""
    return nd_kn * (a_m - ap_m) / (8 * d_m * fyd_mpa(fyk_mpa=fyk_mpa) * KN_M2_PER_MPA)


def minimum_steel_m2(*, concrete: Concrete, section_m2: float) -> float:
    return 0.67 * rho_min(concrete=concrete) * section_m2


def plain_tension_mpa(*, concrete: Concrete) -> float:
    return 0.85 * concrete.fctk_inf_mpa / (1.2 * concrete.gamma_c)
