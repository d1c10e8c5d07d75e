"""Cracked stiffness, creep, deflection limits and crack width (17.3, 13.3). Moments are magnitudes."""

from dataclasses import dataclass

import numpy as np

from estribo.model.checks import Clause
from estribo.nbr.anchorage import RIBBED
from estribo.nbr.concrete import ES_MPA, KN_M2_PER_MPA, Concrete, Values
from estribo.nbr.flexure import gross_section
from estribo.nbr.values import greater, lesser, root, some

DEFLECTION = Clause("NBR 6118", "17.3.2.1", "(1 + alpha_f) x immediate deflection with Branson's Ieq <= l / 250")
LIVE_DEFLECTION = Clause("NBR 6118", "13.3", "deflection under the live load <= l / 350")
MASONRY_DEFLECTION = Clause("NBR 6118", "13.3", "deflection after the walls are built <= min(l / 500, 10 mm)")
ROTATION = Clause("NBR 6118", "13.3", "rotation after the walls are built <= 0.0017 rad, before the 2026 edition")
CRACK_WIDTH = Clause("NBR 6118", "17.3.3.2", "wk = bar sigma_s / (12.5 eta1 Es) min(3 sigma_s / fctm, 4 / rho_r + 45)")

TOTAL_RATIO, LIVE_RATIO, MASONRY_RATIO = 250, 350, 500
CAMBER_RATIO = 350
MASONRY_LIMIT_M = 0.010
MASONRY_ROTATION = 0.0017  # before the 2026 edition
CRACK_MODULAR_RATIO = 15.0


@dataclass(frozen=True)
class Cracked:
    x_m: Values
    inertia_m4: Values


@dataclass(frozen=True)
class Crack:
    x_m: Values
    sigma_s_mpa: Values
    w1_mm: Values
    w2_mm: Values
    wk_mm: Values
    given: tuple[Values, ...]  # d, the cracked inertia, As, Acr and eta_1

    @property
    def inputs(self) -> dict[str, Values]:
        """What a check needs, beside the moment and the bar, for its width to be redone."""
        d_m, inertia_m4, as_m2, acr_m2, eta_1 = self.given
        section = {"d_m": d_m, "x_ii_m": self.x_m, "i_ii_cm4": 1e8 * inertia_m4}
        return section | {"rho_r": as_m2 / acr_m2, "eta_1": eta_1, "sigma_s_mpa": self.sigma_s_mpa}


def cracked_section(
    *,
    modular_ratio: float,
    bw_m: Values,
    d_m: Values,
    as_m2: Values,
    as_comp_m2: Values = 0.0,
    d2_m: Values = 0.0,
    bf_m: Values = 0.0,
    hf_m: Values = 0.0,
) -> Cracked:
    """Stage II. For deflections the ratio is Es / Ecs; the flange is the compressed one."""
    tension, compression = modular_ratio * as_m2, (modular_ratio - 1) * as_comp_m2
    wings = greater(bf_m - bw_m, 0.0)

    def neutral_axis(width: Values, flange_m2: Values) -> Values:
        area = tension + compression + flange_m2
        first_moment = tension * d_m + compression * d2_m + flange_m2 * hf_m / 2
        return (root(area**2 + 2 * width * first_moment) - area) / width

    x = neutral_axis(bw_m + wings, 0.0)
    if some(wings) and some(in_web := x > hf_m):
        x = np.asarray(np.where(in_web, neutral_axis(bw_m, wings * hf_m), x))[()]
        concrete = ((bw_m + wings) * x**3 - wings * greater(x - hf_m, 0.0) ** 3) / 3
    else:
        concrete = (bw_m + wings) / 3 * x * x * x
    return Cracked(x, concrete + tension * (d_m - x) ** 2 + compression * (x - d2_m) ** 2)


def cracking_moment_knm(
    *,
    concrete: Concrete,
    bw_m: float,
    h_m: float,
    bf_m: float = 0.0,
    hf_m: float = 0.0,
    flange_in_tension: bool = False,
) -> float:
    """With fctm, as deflections take it."""
    _, centroid, inertia = gross_section(bw_m=bw_m, h_m=h_m, bf_m=bf_m, hf_m=hf_m)
    shape = 1.5 if bf_m <= bw_m or hf_m == 0 else 1.3 if flange_in_tension else 1.2
    return shape * concrete.fctm_mpa * KN_M2_PER_MPA * inertia / (centroid if flange_in_tension else h_m - centroid)


def branson_m4(*, mr_knm: Values, ma_knm: Values, gross_m4: Values, cracked_m4: Values) -> Values:
    uncracked = (mr_knm / greater(ma_knm, mr_knm)) ** 3
    return lesser(uncracked * gross_m4 + (1 - uncracked) * cracked_m4, gross_m4)


def creep_factor(*, t0_months: float, rho_comp: Values = 0.0) -> Values:
    """alpha_f, from loading at t0 to the end. `rho_comp` is A's / (b d)."""
    xi = 2.0 if t0_months > 70 else min(2.0, 0.68 * 0.996**t0_months * t0_months**0.32)
    return (2 - xi) / (1 + 50 * rho_comp)


def crack_width(
    *,
    concrete: Concrete,
    m_knm: Values,
    bw_m: Values,
    d_m: Values,
    as_m2: Values,
    bar_mm: Values,
    acr_m2: Values,
    eta_1: Values = RIBBED,
    bf_m: Values = 0.0,
    hf_m: Values = 0.0,
) -> Crack:
    """Under the frequent moment, for steel above zero. `acr_m2` is the concrete within 7.5 diameters of the bars."""
    section = cracked_section(modular_ratio=CRACK_MODULAR_RATIO, bw_m=bw_m, d_m=d_m, as_m2=as_m2, bf_m=bf_m, hf_m=hf_m)
    sigma = CRACK_MODULAR_RATIO * m_knm * (d_m - section.x_m) / section.inertia_m4 / KN_M2_PER_MPA
    slip = bar_mm * sigma / (12.5 * eta_1 * ES_MPA)
    w1, w2 = slip * 3 * sigma / concrete.fctm_mpa, slip * (4 * acr_m2 / as_m2 + 45)
    return Crack(section.x_m, sigma, w1, w2, np.minimum(w1, w2), (d_m, section.inertia_m4, as_m2, acr_m2, eta_1))
