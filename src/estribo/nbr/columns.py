"""Columns: least size, imperfections and local second order (11.3.3.4, 13.2.3, 15.8).

`h_m` is the side in the plane of bending. Axial force is positive in compression.
"""

import math

import numpy as np

from estribo.model.checks import Clause
from estribo.model.errors import OutOfRange
from estribo.nbr.concrete import KN_M2_PER_MPA, Concrete, Values
from estribo.nbr.values import greater, lesser, root

SECTION = Clause("NBR 6118", "17.2.2", "1/k <= 1, where k (Nd, Mxd, Myd) lies on the resistance surface")
MINIMUM_MOMENT = Clause(
    "NBR 6118", "11.3.3.4.3", "the surface holds the ellipse of M1d,min = Nd (0.015 + 0.03 h), second order included"
)
SECOND_ORDER = {
    "curvature": Clause("NBR 6118", "15.8.3.3.2", "Md,tot = alpha_b M1d,A + Nd le^2/10 x 0.005 / [h (nu + 0.5)]"),
    "kappa": Clause("NBR 6118", "15.8.3.3.3", "Md,tot = alpha_b M1d,A / [1 - lambda^2 / (120 kappa / nu)]"),
    "coupled": Clause("NBR 6118", "15.8.3.3.4", "Md,tot = alpha_b M1d,A / [1 - Nd le^2 / (10 EIsec)]"),
    "general": Clause("NBR 6118", "15.8.3.2", "Md,tot = M1d + Nd y, with y from the M-N-1/r curve along the bar"),
}
GENERAL_IN_BOTH_DIRECTIONS = Clause(
    "NBR 6118", "15.8.3.2", "Md,tot = M1d + Nd y about x and y together, with y from the biaxial section along the bar"
)
NO_SECOND_ORDER = Clause("NBR 6118", "15.8.2", "lambda <= 35, so Md,tot = alpha_b M1d,A")

SLENDERNESS_LIMITS = {"curvature": 90.0, "kappa": 90.0, "coupled": 140.0, "general": 200.0}
CREEP_SLENDERNESS = 90.0
LEAST_LAMBDA_1 = 35.0
GAMMA_F3 = 1.1
LEAST_SIDE_M = 0.14
LEAST_AREA_M2 = 0.036
WALL_RATIO = 5.0  # a longer section is a wall-column


def gamma_n(*, b_m: float) -> float:
    """On all design forces, for the least side."""
    if b_m < LEAST_SIDE_M - 1e-9:
        raise OutOfRange(f"the least side is {b_m * 100:g} cm; NBR 6118 13.2.3 allows no column under 14 cm")
    return max(1.0, round(1.95 - 5 * b_m, 9))


def slenderness(*, le_m: float, h_m: float) -> float:
    """Of a rectangle. That of any section is le over its radius of gyration."""
    return math.sqrt(12) * le_m / h_m


def gamma_n1(*, slenderness: float) -> float:
    return max(1.0, slenderness / 140)


def minimum_moment_knm(*, nd_kn: Values, h_m: Values) -> Values:
    return np.maximum(nd_kn, 0.0) * (0.015 + 0.03 * h_m)


def imperfection_m(*, le_m: Values) -> Values:
    """ea, the want of straightness."""
    return lesser(greater(1 / (100 * root(le_m)), 1 / 300), 1 / 200) * le_m / 2


def alpha_b(*, ma_knm: Values, mb_knm: Values, m1d_min_knm: Values) -> Values:
    """Held at both ends, with no transverse load. MA is the larger end moment; equal signs stretch the same face."""
    small = np.abs(ma_knm) < np.maximum(m1d_min_knm, 1e-12)
    return np.where(small, 1.0, np.maximum(0.6 + 0.4 * mb_knm / np.where(small, 1.0, ma_knm), 0.4))


def lambda_1(*, e1_m: Values, h_m: float, alpha_b: Values) -> Values:
    """The slenderness up to which local second order may be ignored."""
    return lesser(greater((25 + 12.5 * e1_m / h_m) / alpha_b, LEAST_LAMBDA_1), 90.0)


def by_curvature_knm(*, m1_knm: Values, nd_kn: Values, nu: Values, le_m: float, h_m: float) -> Values:
    return m1_knm + nd_kn * le_m**2 / 10 * 0.005 / (h_m * np.maximum(nu + 0.5, 1.0))


def by_kappa_knm(*, m1_knm: Values, nd_kn: Values, le_m: float, h_m: float) -> Values:
    """The positive root of the quadratic that the approximate stiffness leads to."""
    b = nd_kn * (h_m**2 - le_m**2 / 320) - 5 * h_m * m1_knm
    return (np.sqrt(b**2 + 20 * h_m**3 * nd_kn * m1_knm) - b) / (10 * h_m)


def by_secant_knm(*, m1_knm: Values, nd_kn: Values, le_m: float, ei_knm2: Values) -> Values:
    """Infinite where the column buckles."""
    reserve = 1 - nd_kn * le_m**2 / (10 * np.maximum(ei_knm2, 1e-12))
    return np.where(reserve > 0, m1_knm / np.maximum(reserve, 1e-12), np.inf)


def euler_load_kn(*, concrete: Concrete, inertia_m4: float, le_m: float) -> float:
    return 10 * concrete.eci_mpa * KN_M2_PER_MPA * inertia_m4 / le_m**2


def creep_eccentricity_m(*, phi: float, n_sg_kn: float, m_sg_knm: float, ne_kn: float, le_m: float) -> float:
    """ecc of 15.8.4, from the quasi-permanent forces. Infinite where they buckle the column."""
    if n_sg_kn <= 0:
        return 0.0
    if phi * n_sg_kn >= 50 * (ne_kn - n_sg_kn):
        return math.inf
    return (abs(m_sg_knm) / n_sg_kn + imperfection_m(le_m=le_m)) * math.expm1(phi * n_sg_kn / (ne_kn - n_sg_kn))


def valid_method(*, method: str, slenderness: float, symmetric: bool = True, rectangular: bool = True) -> str:
    """The method asked for, if it applies. `auto` gives the simplest that does.

    `symmetric` is said of concrete and bars together. Up to a slenderness of 35 the approximate methods add nothing,
    so they suit any section.
    """
    simplest = "kappa" if rectangular else "curvature"
    fits = {"curvature": symmetric, "kappa": symmetric and rectangular, "coupled": True, "general": True}
    for name in (simplest, "coupled", "general") if method == "auto" else (method,):
        if slenderness <= SLENDERNESS_LIMITS[name] and (fits[name] or slenderness <= LEAST_LAMBDA_1):
            return name
    if slenderness > SLENDERNESS_LIMITS["general"]:
        raise OutOfRange(
            f"slenderness {slenderness:.0f} is above 200 (NBR 6118 15.8.1); thicken the column or brace it"
        )
    if slenderness > SLENDERNESS_LIMITS[method]:
        raise OutOfRange(
            f"slenderness {slenderness:.0f} is above {SLENDERNESS_LIMITS[method]:.0f}, the limit of the method "
            f"'{method}'; use the method 'auto' or 'general', or thicken the column"
        )
    needs = "symmetric bars" if rectangular else "a rectangle" if method == "kappa" else "a symmetric section and bars"
    raise OutOfRange(f"the method '{method}' needs {needs}; use the method 'auto', 'coupled' or 'general'")
