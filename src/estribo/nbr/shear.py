"""Shear in beams with vertical stirrups (17.4) and in slabs without them (19.4). Forces are magnitudes.

Model I has struts at 45 degrees. `asw_m2_m` counts every leg.
"""

import math

import numpy as np

from estribo.model.checks import Clause
from estribo.model.errors import OutOfRange
from estribo.nbr.concrete import FYK_MPA, KN_M2_PER_MPA, Concrete, Values, fywd_mpa
from estribo.nbr.values import greater, lesser

STRUT = Clause("NBR 6118", "17.4.2.2", "VSd <= VRd2 = 0.27 (1 - fck/250) fcd bw d")
STIRRUPS = Clause("NBR 6118", "17.4.2.2", "VSd <= VRd3 = Vc + (Asw/s) 0.9 d fywd; Vc = 0.6 fctd bw d")
STRUT_MODEL_2 = Clause("NBR 6118", "17.4.2.3", "VSd <= VRd2 = 0.54 (1 - fck/250) fcd bw d sin(theta) cos(theta)")
STIRRUPS_MODEL_2 = Clause("NBR 6118", "17.4.2.3", "VSd <= VRd3 = Vc1 + (Asw/s) 0.9 d fywd cot(theta)")
MINIMUM_STIRRUPS = Clause("NBR 6118", "17.4.1.1.1", "Asw/s >= 0.2 (fctm / fywk) bw")
STIRRUP_PITCH = Clause("NBR 6118", "18.3.3.2", "s <= min(0.6 d, 30 cm) if VSd <= 0.67 VRd2, else min(0.3 d, 20 cm)")
LEG_SPACING = Clause("NBR 6118", "18.3.3.2", "st <= min(d, 80 cm) if VSd <= 0.2 VRd2, else min(0.6 d, 35 cm)")
STIRRUP_SIZE = Clause("NBR 6118", "18.3.3.2", "5 mm <= stirrup <= bw / 10")
HANGER = Clause("NBR 6118", "18.3.6", "As >= Rd / fyd, added to the shear steel")
SLAB_SHEAR = Clause("NBR 6118", "19.4.1", "VSd <= VRd1 = 0.25 fctd k (1.2 + 40 rho1) bw d")


def stirrup_sizes_mm(*, bw_m: float) -> tuple[float, float]:
    """The thinnest and the thickest stirrup of a web."""
    return 5.0, 100 * bw_m


def v_rd2_kn(*, concrete: Concrete, bw_m: Values, d_m: Values, theta_deg: float = 45.0) -> Values:
    """Shear that crushes the web. The two models agree at 45 degrees."""
    sin_2theta = math.sin(2 * strut_angle(theta_deg=theta_deg))
    return 0.27 * concrete.alpha_v2 * concrete.fcd_mpa * KN_M2_PER_MPA * bw_m * d_m * sin_2theta


def v_c_kn(
    *, concrete: Concrete, bw_m: Values, d_m: Values, vsd_kn: Values = 0.0, model: int = 1, theta_deg: float = 45.0
) -> Values:
    """In bending, with no gain from compression. Only model II depends on the shear."""
    if model not in (1, 2) or (model == 1 and theta_deg != 45):
        raise OutOfRange(f"model {model} with struts at {theta_deg:g} degrees: use model 1 at 45 degrees, or model 2")
    vc0 = 0.6 * concrete.fctd_mpa * KN_M2_PER_MPA * bw_m * d_m
    if model == 1:
        return vc0
    vrd2 = v_rd2_kn(concrete=concrete, bw_m=bw_m, d_m=d_m, theta_deg=theta_deg)
    return vc0 * np.clip((vrd2 - vsd_kn) / (vrd2 - vc0), 0.0, 1.0)


def v_sw_kn(*, asw_m2_m: Values, d_m: Values, fywk_mpa: Values = FYK_MPA, theta_deg: float = 45.0) -> Values:
    cot = 1 / math.tan(strut_angle(theta_deg=theta_deg))
    return asw_m2_m * 0.9 * d_m * fywd_mpa(fywk_mpa=fywk_mpa) * KN_M2_PER_MPA * cot


def asw_m2_m(
    *, vsd_kn: Values, vc_kn: Values, d_m: Values, fywk_mpa: Values = FYK_MPA, theta_deg: float = 45.0
) -> Values:
    """Before the minimum."""
    return np.maximum(vsd_kn - vc_kn, 0.0) / v_sw_kn(asw_m2_m=1.0, d_m=d_m, fywk_mpa=fywk_mpa, theta_deg=theta_deg)


def asw_min_m2_m(*, concrete: Concrete, bw_m: Values, fywk_mpa: Values = FYK_MPA) -> Values:
    return 0.2 * concrete.fctm_mpa / fywk_mpa * bw_m


def pitch_max_m(*, vsd_kn: Values, vrd2_kn: Values, d_m: Values) -> Values:
    return np.where(vsd_kn <= 0.67 * vrd2_kn, np.minimum(0.6 * d_m, 0.30), np.minimum(0.3 * d_m, 0.20))[()]


def leg_spacing_max_m(*, vsd_kn: Values, vrd2_kn: Values, d_m: Values) -> Values:
    return np.where(vsd_kn <= 0.2 * vrd2_kn, np.minimum(d_m, 0.80), np.minimum(0.6 * d_m, 0.35))[()]


def shift_m(
    *, vsd_kn: Values, vc_kn: Values, d_m: Values, model: int = 1, theta_deg: float = 45.0, edition: str = "2026"
) -> Values:
    """al, by which the moment diagram is widened."""
    truss = 0.5 / math.tan(strut_angle(theta_deg=theta_deg))
    if model == 2 and edition == "2014":
        return truss * d_m + 0.0 * vsd_kn
    ratio = truss * vsd_kn / np.maximum(vsd_kn - vc_kn, 1e-12)
    return d_m * np.where(vsd_kn > vc_kn, np.minimum(np.maximum(ratio, 0.5), 1.0), 1.0)[()]


def v_rd1_kn(*, concrete: Concrete, d_m: Values, as_m2: Values, bw_m: Values = 1.0, curtailed: bool = False) -> Values:
    """`as_m2` is the anchored tension steel in the width; `curtailed` if half the bottom steel stops short."""
    capped = concrete if concrete.fck_mpa <= 60 else Concrete(60, concrete.edition, gamma_c=concrete.gamma_c)
    k = 1.0 if curtailed else greater(1.6 - d_m, 1.0)
    rho = lesser(as_m2 / (bw_m * d_m), 0.02)
    return 0.25 * capped.fctd_mpa * KN_M2_PER_MPA * k * (1.2 + 40 * rho) * bw_m * d_m


def strut_angle(*, theta_deg: float) -> float:
    """In radians."""
    if not 30 <= theta_deg <= 45:
        raise OutOfRange(f"the struts are at {theta_deg:g} degrees; NBR 6118 17.4.2.3 allows 30 to 45")
    return math.radians(theta_deg)
