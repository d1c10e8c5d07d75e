"""Bond, anchorage, laps and bends (section 9), and what an end support must anchor (18.3.2.4)."""

import numpy as np

from estribo.model.checks import Clause
from estribo.model.errors import OutOfRange
from estribo.nbr.concrete import FYK_MPA, GAMMA_S, Concrete, Values

ANCHORAGE = Clause("NBR 6118", "9.4.2.5", "lb,nec = alpha lb As,calc / As,ef >= max(0.3 lb, 10 bars, 10 cm)")
TENSION_LAP = Clause("NBR 6118", "9.5.2.2", "l0t = alpha_0t lb,nec >= max(0.3 alpha_0t lb, 15 bars, 20 cm)")
COMPRESSION_LAP = Clause("NBR 6118", "9.5.2.3", "l0c = lb,nec >= max(0.6 lb, 15 bars, 20 cm)")
LAP_STITCHING = Clause("NBR 6118", "9.5.2.4", "ties in the outer thirds of a lap resist one bar's force, at <= 15 cm")
LAPPED_SHARE = Clause("NBR 6118", "9.5.2.1", "no lap above 32 mm; half the bars at one section, if in several layers")
END_SUPPORT = Clause("NBR 6118", "18.3.2.4", "As fyd >= Fsd = (al/d) VSd + NSd, plus MSd/z from the 2026 edition")
SUPPORT_SHARE = Clause("NBR 6118", "18.3.2.4", "1/3 of the span steel reaches the support, or 1/4 under large hogging")
CURTAILMENT = Clause("NBR 6118", "18.3.2.3", "bars cover the moments shifted by al, plus lb,nec and 10 bars")
STOCK = Clause("NBR 7480", "4.5", "bars come in lengths of 12 m", confirmed=False)

RIBBED = 2.25
HOOK_FACTOR = 0.7  # needs a cover of three diameters across the hook's plane
LARGEST_LAPPED_MM = 32.0
STITCHING_PITCH_M = 0.15


def eta1(*, fyk_mpa: float = FYK_MPA, edition: str) -> float:
    """CA-50 is ribbed and CA-25 plain. CA-60 is taken as indented, which counted for more until 2014."""
    if fyk_mpa > FYK_MPA:
        return 1.4 if edition == "2014" else 1.0
    return RIBBED if fyk_mpa == FYK_MPA else 1.0


def good_bond(*, h_m: float, above_soffit_m: float) -> bool:
    """For a horizontal bar in a member of depth `h_m` (9.3.1)."""
    return above_soffit_m <= 0.30 if h_m < 0.60 else h_m - above_soffit_m >= 0.30


def fbd_mpa(*, concrete: Concrete, bar_mm: float, good: bool = True, eta_1: float = RIBBED) -> float:
    eta_3 = 1.0 if bar_mm < 32 else (132 - bar_mm) / 100
    return eta_1 * (1.0 if good else 0.7) * eta_3 * concrete.fctd_mpa


def lb_m(
    *, concrete: Concrete, bar_mm: float, good: bool = True, fyk_mpa: float = FYK_MPA, eta_1: float | None = None
) -> float:
    """The basic length. `eta_1` defaults to that of the grade."""
    eta_1 = eta_1 or eta1(fyk_mpa=fyk_mpa, edition=concrete.edition)
    bond = fbd_mpa(concrete=concrete, bar_mm=bar_mm, good=good, eta_1=eta_1)
    return bar_mm / 1000 * max(fyk_mpa / GAMMA_S / (4 * bond), 25.0)


def lb_min_m(*, lb_m: float, bar_mm: float) -> float:
    return max(0.3 * lb_m, bar_mm / 100, 0.10)


def lb_nec_m(*, lb_m: float, bar_mm: float, as_ratio: float = 1.0, hook: bool = False) -> float:
    """`as_ratio` is the steel needed over the steel placed."""
    return max((HOOK_FACTOR if hook else 1.0) * lb_m * as_ratio, lb_min_m(lb_m=lb_m, bar_mm=bar_mm))


def lap_tension_m(*, lb_m: float, bar_mm: float, as_ratio: float = 1.0, lapped_percent: float = 100.0) -> float:
    _refuse_thick(bar_mm)
    alpha = 1.2 + 0.2 * sum(lapped_percent > limit for limit in (20, 25, 33, 50))
    return max(alpha * lb_nec_m(lb_m=lb_m, bar_mm=bar_mm, as_ratio=as_ratio), 0.015 * bar_mm, 0.20)


def lap_compression_m(*, lb_m: float, bar_mm: float, as_ratio: float = 1.0) -> float:
    _refuse_thick(bar_mm)
    return max(lb_m * as_ratio, 0.6 * lb_m, 0.015 * bar_mm, 0.20)


def stitching_share(*, bar_mm: float, lapped_percent: float) -> float:
    """Of one lapped bar's force, that the stirrups of its lap must resist (9.5.2.4.1)."""
    return 1.0 if bar_mm >= 16 or lapped_percent >= 25 else 0.25


def hook_mandrel(*, bar_mm: float, fyk_mpa: float = FYK_MPA) -> float:
    """Of a main bar's hook, in diameters (9.4.2.3)."""
    if fyk_mpa > FYK_MPA:
        return 6.0
    return 5.0 if bar_mm < 20 else 8.0


def stirrup_mandrel(*, bar_mm: float) -> float:
    """In diameters (9.4.6.1)."""
    return 3.0 if bar_mm <= 10 else hook_mandrel(bar_mm=bar_mm)


def hook_tail_m(*, bar_mm: float, angle_deg: int = 90) -> float:
    """The straight end of a main bar's hook of 90, 135 or 180 degrees."""
    return {90: 8, 135: 4, 180: 2}[angle_deg] * bar_mm / 1000


def hook_leg_m(*, bar_mm: float, fyk_mpa: float = FYK_MPA) -> float:
    """A 90 degree hook on the centre line, from the sharp corner to the tip."""
    return (hook_mandrel(bar_mm=bar_mm, fyk_mpa=fyk_mpa) + 1) * bar_mm / 2000 + hook_tail_m(bar_mm=bar_mm)


def stirrup_tail_m(*, bar_mm: float, angle_deg: int = 135) -> float:
    return max(bar_mm / 100, 0.07) if angle_deg == 90 else max(bar_mm / 200, 0.05)


def end_support_force_kn(
    *, edition: str, vsd_kn: Values, al_m: Values, d_m: float, msd_knm: Values = 0.0, tension_kn: Values = 0.0
) -> Values:
    """For the bottom bars, under concurrent forces. `msd_knm` is positive when it sags."""
    from_shear = al_m / d_m * abs(vsd_kn) + tension_kn
    from_moment = np.maximum(msd_knm, 0.0) / (0.9 * d_m)
    return from_shear + from_moment if edition == "2026" else np.maximum(from_shear, from_moment)


def support_share(*, m_support_knm: float, m_span_knm: float) -> float:
    """Of the span steel, that must reach a support. Moments are positive when they sag."""
    return 1 / 4 if -m_support_knm > m_span_knm / 2 else 1 / 3


def end_anchorage_m(*, lb_nec_m: float, bar_mm: float, fyk_mpa: float = FYK_MPA) -> float:
    """From the face of an end support."""
    return max(lb_nec_m, (hook_mandrel(bar_mm=bar_mm, fyk_mpa=fyk_mpa) / 2 + 5.5) * bar_mm / 1000, 0.06)


def _refuse_thick(bar_mm: float) -> None:
    if bar_mm > LARGEST_LAPPED_MM:
        raise OutOfRange(f"a bar of {bar_mm:g} mm may not be lapped (NBR 6118 9.5.2); use couplers or thinner bars")
