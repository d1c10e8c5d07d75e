"""Rectangles and T sections in bending, by the rectangular stress block. Moments are magnitudes.

`bf_m` and `hf_m` describe a compressed flange, and `d2_m` is the depth of the compression steel.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from estribo.model.checks import Clause
from estribo.nbr.concrete import EPS_SU, ES_MPA, FYK_MPA, GAMMA_S, KN_M2_PER_MPA, Concrete, Values
from estribo.nbr.values import greater, lesser, root, some

BENDING = Clause("NBR 6118", "17.2.2", "MSd <= MRd = Rc (d - lambda x / 2) + A's sigma's (d - d')")
DUCTILITY = Clause("NBR 6118", "14.6.4.3", "x / d <= 0.45 up to C50, else 0.35")
MINIMUM_STEEL = Clause("NBR 6118", "17.3.5.2.1", "As resists Md,min = 0.8 W0 fctk,sup, and As >= 0.15 % Ac")
MAXIMUM_STEEL = Clause("NBR 6118", "17.3.5.2.4", "As + A's <= 4 % Ac")
SKIN_STEEL = Clause("NBR 6118", "17.3.5.2.3", "h > 60 cm: 0.10 % bw h on each face, 5 cm2/m at most")
BAR_GAP = Clause("NBR 6118", "18.3.2.2", "gap >= max(2 cm, bar, 1.2 dmax) across and max(2 cm, bar, 0.5 dmax) upward")
FLANGE_STEEL = Clause("NBR 6118", "18.3.7", "bars across the joint of flange and web >= 1.5 cm2/m")
LATERAL_STABILITY = Clause("NBR 6118", "15.10", "b >= l0 / 50 and b >= 0.4 h")

RHO_MAX = 0.04
FLANGE_STEEL_M2_M = 1.5e-4
HELD_WITHIN_TIES, HELD_BY_A_CORNER = 20, 3  # a stirrup's corner holds three bars within 20 of its diameters (18.2.4)
_RHO_MIN_PERCENT = (0.150, 0.164, 0.179, 0.194, 0.208, 0.211, 0.219, 0.226, 0.233, 0.239, 0.245, 0.251, 0.256)


@dataclass(frozen=True)
class Steel:
    x_m: Values
    as_m2: Values
    as_comp_m2: Values  # above zero only where x has reached its limit; infinite if steel at d2_m would not help


@dataclass(frozen=True)
class Resistance:
    mrd_knm: Values
    x_m: Values
    x_over_d: Values


def required_steel(
    *,
    concrete: Concrete,
    md_knm: Values,
    bw_m: Values,
    d_m: Values,
    d2_m: Values = 0.0,
    bf_m: Values = 0.0,
    hf_m: Values = 0.0,
    fyk_mpa: float = FYK_MPA,
) -> Steel:
    """Before minima. Past the ductility limit the neutral axis stays there and compression steel takes the rest."""
    stress, fyd = concrete.block_stress_mpa * KN_M2_PER_MPA, fyk_mpa / GAMMA_S * KN_M2_PER_MPA
    wings = greater(bf_m - bw_m, 0.0)

    def block_depth(moment: Values, width: Values) -> Values:
        return d_m - root(greater(d_m**2 - 2 * moment / (stress * width), 0.0))

    y = block_depth(md_knm, bw_m + wings)
    if some(wings) and some(in_web := y > hf_m):
        y = np.where(in_web, block_depth(md_knm - stress * wings * hf_m * (d_m - hf_m / 2), bw_m), y)
    y_limit = concrete.block_lambda * concrete.x_over_d_limit * d_m
    if not some(past := y > y_limit):
        force = stress * (bw_m * y + wings * lesser(y, hf_m))
        return Steel(y / concrete.block_lambda, force / fyd, 0.0 * y)
    y = np.minimum(y, y_limit)
    force, moment = _block(stress, y, bw_m, wings, hf_m, d_m)
    x = y / concrete.block_lambda
    couple = np.where(past, md_knm - moment, 0.0) / (d_m - d2_m)
    sigma = np.minimum(fyd, ES_MPA * KN_M2_PER_MPA * concrete.eps_cu * (1 - d2_m / np.maximum(x, 1e-9)))
    as_comp = np.where(past, np.where(sigma > 0, couple / np.maximum(sigma, 1e-9), np.inf), 0.0)
    return Steel(x[()], ((force + couple) / fyd)[()], as_comp[()])


def resistance(
    *,
    concrete: Concrete,
    as_m2: Values,
    bw_m: Values,
    d_m: Values,
    as_comp_m2: Values = 0.0,
    d2_m: Values = 0.0,
    bf_m: Values = 0.0,
    hf_m: Values = 0.0,
    fyk_mpa: float = FYK_MPA,
) -> Resistance:
    """Of the steel given, yielding or not. Steel at `d2_m` counts only while it is compressed."""
    stress, fyd = concrete.block_stress_mpa * KN_M2_PER_MPA, fyk_mpa / GAMMA_S * KN_M2_PER_MPA
    wings, lam = np.maximum(bf_m - bw_m, 0.0), concrete.block_lambda
    es = ES_MPA * KN_M2_PER_MPA
    es_cu = es * concrete.eps_cu

    def compression_kn(x: Values) -> Values:
        curvature = np.minimum(concrete.eps_cu / x, EPS_SU / np.maximum(d_m - x, 1e-9))
        return as_comp_m2 * np.clip(es * curvature * (x - d2_m), 0.0, fyd)

    def excess_kn(x: Values) -> Values:
        block = stress * (bw_m * lam * x + wings * np.minimum(lam * x, hf_m))
        return block + compression_kn(x) - as_m2 * np.minimum(fyd, es_cu * (d_m / x - 1))

    # The closed form holds with yielding steel and none in compression.
    area = as_m2 * fyd / stress
    x = np.maximum(np.maximum(area / (bw_m + wings), (area - wings * hf_m) / bw_m) / lam, 1e-12)
    error = excess_kn(x)
    if np.any(np.abs(error) > 1e-6):
        low, half = np.zeros(np.shape(error)), np.minimum(x, d_m)
        for _ in range(36):
            half = half / 2
            low = low + half * (excess_kn(low + half) < 0)
        x = low + half
    mrd = _block(stress, lam * x, bw_m, wings, hf_m, d_m)[1] + compression_kn(x) * (d_m - d2_m)
    return Resistance(mrd * (as_m2 > 0), x, x / d_m)


def ductile_resistance_knm(
    *,
    concrete: Concrete,
    as_m2: Values,
    bw_m: Values,
    d_m: Values,
    as_comp_m2: Values = 0.0,
    d2_m: Values = 0.0,
    bf_m: Values = 0.0,
    hf_m: Values = 0.0,
) -> Values:
    """MRd with CA-50. Steel beyond that which takes x to its limit counts only as far as `as_comp_m2` balances it."""
    stress, fyd = concrete.block_stress_mpa * KN_M2_PER_MPA, FYK_MPA / GAMMA_S * KN_M2_PER_MPA
    wings, x_limit = greater(bf_m - bw_m, 0.0), concrete.x_over_d_limit * d_m
    y_limit, pull = concrete.block_lambda * x_limit, greater(as_m2, 0.0) * fyd
    if some(wings):
        area = pull / stress
        y = lesser(greater(area / (bw_m + wings), (area - wings * hf_m) / bw_m), y_limit)
        force, moment = _block(stress, y, bw_m, wings, hf_m, d_m)
    else:
        force = lesser(pull, stress * bw_m * y_limit)
        moment = force * (d_m - force / (2 * stress * bw_m))
    if not some(as_comp_m2):
        return moment
    sigma = np.clip(ES_MPA * KN_M2_PER_MPA * concrete.eps_cu * (1 - d2_m / x_limit), 0, fyd)
    return moment + np.clip(pull - force, 0, as_comp_m2 * sigma) * (d_m - d2_m)


def minimum_steel_m2(
    *,
    concrete: Concrete,
    bw_m: float,
    h_m: float,
    d_m: Values,
    bf_m: float = 0.0,
    hf_m: float = 0.0,
    flange_in_tension: bool = False,
    fyk_mpa: float = FYK_MPA,
) -> Values:
    area, centroid, inertia = gross_section(bw_m=bw_m, h_m=h_m, bf_m=bf_m, hf_m=hf_m)
    w0 = inertia / (centroid if flange_in_tension else h_m - centroid)
    md_min = 0.8 * w0 * concrete.fctk_sup_mpa * KN_M2_PER_MPA
    compressed = 0.0 if flange_in_tension else bf_m
    steel = required_steel(
        concrete=concrete, md_knm=md_min, bw_m=bw_m, d_m=d_m, bf_m=compressed, hf_m=hf_m, fyk_mpa=fyk_mpa
    )
    return greater(steel.as_m2, 0.0015 * area)


@lru_cache(maxsize=16)
def rho_min(*, concrete: Concrete) -> float:
    """Table 17.3: rectangles of CA-50 with d/h = 0.8."""
    return float(np.interp(concrete.fck_mpa, np.arange(30, 95, 5), _RHO_MIN_PERCENT)) / 100


def gross_section(*, bw_m: float, h_m: float, bf_m: float = 0.0, hf_m: float = 0.0) -> tuple[float, float, float]:
    """Area, depth of the centroid from the flanged face, and second moment about it."""
    wings = max(bf_m - bw_m, 0.0)
    area = bw_m * h_m + wings * hf_m
    centroid = (bw_m * h_m**2 + wings * hf_m**2) / (2 * area)
    return area, centroid, (bw_m * h_m**3 + wings * hf_m**3) / 3 - area * centroid**2


def flange_wing_m(*, span_m: Values) -> Values:
    """For stiffness, on each side of the web: the least of 14.6.2.2, and at most half a metre."""
    return np.minimum(effective_wing_m(span_m=span_m, restrained_ends=2), 0.5)


def effective_wing_m(*, span_m: Values, restrained_ends: int) -> Values:
    """0.1 a of 14.6.2.2, where a lies between the points of zero moment."""
    return 0.1 * (1.0, 0.75, 0.6)[restrained_ends] * span_m


def tie_pitch_max_m(*, bar_mm: Values) -> Values:
    """Round compressed bars of CA-50 (18.3.3.2, 18.4.3)."""
    return 0.012 * bar_mm


def is_deep_beam(*, span_m: float, h_m: float, continuous: bool) -> bool:
    """22.4.1."""
    return span_m < (3 if continuous else 2) * h_m


def skin_steel_m2(*, bw_m: float, h_m: float) -> float:
    """On each face."""
    return min(0.001 * bw_m, 5e-4) * h_m if h_m > 0.6 + 1e-9 else 0.0


def gap_across_m(*, bar_mm: float, aggregate_mm: float) -> float:
    return max(20.0, bar_mm, 1.2 * aggregate_mm) / 1000


def gap_upward_m(*, bar_mm: float, aggregate_mm: float) -> float:
    return max(20.0, bar_mm, 0.5 * aggregate_mm) / 1000


def _block(stress: float, y: Values, bw: Values, wings: Values, hf: Values, d: Values) -> tuple[Values, Values]:
    """Force of a block of depth y, and its moment about the tension steel."""
    t = np.minimum(y, hf)
    return stress * (bw * y + wings * t), stress * (bw * y * (d - y / 2) + wings * t * (d - t / 2))
