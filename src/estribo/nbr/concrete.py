"""Concrete and reinforcing steel, NBR 6118 sections 8 and 12."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np

from estribo.model.errors import OutOfRange
from estribo.model.lazy import cached_property
from estribo.model.settings import Settings
from estribo.nbr.values import lesser

Values: TypeAlias = Any  # a float or a numpy array; the result of a clause has the broadcast shape

KN_M2_PER_MPA = 1000.0
UNIT_WEIGHT_KN_M3 = 25.0
POISSON = 0.2
EDITIONS = ("2014", "2023", "2026")
ALPHA_E = {"basalt": 1.2, "granite": 1.0, "limestone": 0.9, "sandstone": 0.7}

ES_MPA = 210_000.0
GAMMA_S = 1.15
FYK_MPA = 500.0  # CA-50
FYWD_MAX_MPA = 435.0
EPS_SU = 0.010

# Final creep coefficient: rows are 5, 30 and 60 days at loading; columns are thicknesses of 20 and 60 cm, at 75 % RH.
_CREEP_AGES_DAYS = (5, 30, 60)
_CREEP_BELOW_C50 = np.array([[2.8, 2.4], [2.2, 2.0], [1.9, 1.8]])
_CREEP_FROM_C50 = np.array([[1.9, 1.8], [1.4, 1.3], [1.2, 1.2]])


def fyd_mpa(*, fyk_mpa: Values = FYK_MPA) -> Values:
    return fyk_mpa / GAMMA_S


def fywd_mpa(*, fywk_mpa: Values = FYK_MPA) -> Values:
    """Stirrups gain nothing from a grade above CA-50."""
    return lesser(fywk_mpa / GAMMA_S, FYWD_MAX_MPA)


@dataclass(frozen=True)
class Concrete:
    """Strains are plain ratios, positive in compression."""

    fck_mpa: float
    edition: str = "2026"
    aggregate: str = "granite"
    gamma_c: float = 1.4
    below_class: bool = False  # measured under C20: the formulas are carried on down, and the member fails its class

    def __post_init__(self) -> None:
        if not (1 if self.below_class else 20) <= self.fck_mpa <= 90:
            raise OutOfRange(f"fck is {self.fck_mpa:g} MPa; reinforced concrete runs from C20 to C90 (NBR 6118 8.2.1)")
        if self.edition not in EDITIONS:
            raise OutOfRange(f"edition is '{self.edition}'; give one of: {', '.join(EDITIONS)}")
        if self.aggregate not in ALPHA_E:
            raise OutOfRange(f"aggregate is '{self.aggregate}'; give one of: {', '.join(ALPHA_E)}")
        if not self.gamma_c >= 1:
            raise OutOfRange(f"gamma_c is {self.gamma_c:g}; a partial factor is at least 1")

    @staticmethod
    def of(settings: Settings) -> "Concrete":
        """Only `Settings.with_fck` can give less than C20."""
        fck_mpa = settings.concrete.fck_mpa
        return _shared(fck_mpa, settings.edition, settings.concrete.aggregate, below_class=fck_mpa < 20)

    @property
    def high_strength(self) -> bool:
        return self.fck_mpa > 50

    @cached_property
    def fcd_mpa(self) -> float:
        return self.fck_mpa / self.gamma_c

    @cached_property
    def eta_c(self) -> float:
        """Brittleness factor, from the 2023 edition on."""
        return 1.0 if self.edition == "2014" else min(1.0, (40 / self.fck_mpa) ** (1 / 3))

    @cached_property
    def sigma_cd_mpa(self) -> float:
        """Peak of the parabola-rectangle diagram."""
        return 0.85 * self.eta_c * self.fcd_mpa

    @cached_property
    def alpha_v2(self) -> float:
        return 1 - self.fck_mpa / 250

    @cached_property
    def fctm_mpa(self) -> float:
        if not self.high_strength:
            return 0.3 * self.fck_mpa ** (2 / 3)
        return 2.12 * math.log(1 + (0.11 * self.fck_mpa if self.edition == "2014" else 0.1 * (self.fck_mpa + 8)))

    @cached_property
    def fctk_inf_mpa(self) -> float:
        return 0.7 * self.fctm_mpa

    @cached_property
    def fctk_sup_mpa(self) -> float:
        return 1.3 * self.fctm_mpa

    @cached_property
    def fctd_mpa(self) -> float:
        return self.fctk_inf_mpa / self.gamma_c

    @cached_property
    def eci_mpa(self) -> float:
        granite = 21500 * (self.fck_mpa / 10 + 1.25) ** (1 / 3) if self.high_strength else 5600 * self.fck_mpa**0.5
        return ALPHA_E[self.aggregate] * granite

    @cached_property
    def ecs_mpa(self) -> float:
        return self.eci_mpa * min(1.0, 0.8 + 0.2 * self.fck_mpa / 80)

    @cached_property
    def eps_c2(self) -> float:
        return min(self.eps_cu, 0.002 + 0.000085 * (self.fck_mpa - 50) ** 0.53) if self.high_strength else 0.002

    @cached_property
    def eps_cu(self) -> float:
        return 0.0026 + 0.035 * ((90 - self.fck_mpa) / 100) ** 4 if self.high_strength else 0.0035

    @cached_property
    def exponent(self) -> float:
        """Of the parabola."""
        return 1.4 + 23.4 * ((90 - self.fck_mpa) / 100) ** 4 if self.high_strength else 2.0

    @cached_property
    def block_lambda(self) -> float:
        """Depth of the rectangular block over that of the neutral axis."""
        return 0.8 - max(0.0, self.fck_mpa - 50) / 400

    @cached_property
    def block_alpha_c(self) -> float:
        return 0.85 * (1 - max(0.0, self.fck_mpa - 50) / 200)

    @cached_property
    def block_stress_mpa(self) -> float:
        return self.block_alpha_c * self.eta_c * self.fcd_mpa

    @cached_property
    def x_over_d_limit(self) -> float:
        """For ductility, 14.6.4.3."""
        return 0.35 if self.high_strength else 0.45

    def creep_coefficient(self, *, thickness_m: float, age_days: float) -> float:
        """The final value at 75 % relative humidity, for a notional thickness 2 Ac / u."""
        table = _CREEP_FROM_C50 if self.fck_mpa >= 50 else _CREEP_BELOW_C50
        by_age = [np.interp(thickness_m, (0.2, 0.6), row) for row in table]
        return float(np.interp(age_days, _CREEP_AGES_DAYS, by_age))


_shared = lru_cache(maxsize=16)(Concrete)
