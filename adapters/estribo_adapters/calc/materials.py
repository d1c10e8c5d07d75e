"""Concrete classes and bond."""

from typing import Annotated, Literal

from pydantic import Field

from estribo.nbr import anchorage, durability
from estribo.nbr.concrete import Concrete
from estribo_adapters.calc.inputs import CM, Aggregate, Bond, Diameter, OfConcrete, Result, Yield


class ConcreteClass(OfConcrete):
    example = {"edition": "2026", "fck_mpa": 35, "aggregate": "basalt", "gamma_c": 1.4, "exposure_class": "III"}

    aggregate: Aggregate = "granite"
    gamma_c: Annotated[float, Field(ge=1, le=2)] = 1.4
    exposure_class: Literal["I", "II", "III", "IV"] = "II"

    def run(self) -> Result:
        concrete, exposure = Concrete(self.fck_mpa, self.edition, self.aggregate, self.gamma_c), self.exposure_class
        least = durability.fck_min_mpa(exposure=exposure)
        return {
            "fcd_mpa": concrete.fcd_mpa,
            "eta_c": concrete.eta_c,
            "sigma_cd_mpa": concrete.sigma_cd_mpa,
            "fctm_mpa": concrete.fctm_mpa,
            "fctk_inf_mpa": concrete.fctk_inf_mpa,
            "fctk_sup_mpa": concrete.fctk_sup_mpa,
            "eci_mpa": concrete.eci_mpa,
            "ecs_mpa": concrete.ecs_mpa,
            "eps_c2_permil": 1000 * concrete.eps_c2,
            "eps_cu_permil": 1000 * concrete.eps_cu,
            "n_exponent": concrete.exponent,
            "block_lambda": concrete.block_lambda,
            "block_alpha_c": concrete.block_alpha_c,
            "fck_min_mpa": least,
            "durability_ok": self.fck_mpa >= least,
            "cover_slab_mm": 1000 * durability.cover_m(exposure=exposure, member="slab"),
            "cover_beam_column_mm": 1000 * durability.cover_m(exposure=exposure, member="beam"),
            "cover_soil_mm": 1000 * durability.cover_m(exposure=exposure, member="soil"),
        }


class Anchorage(OfConcrete):
    example = {"fck_mpa": 30, "bar_mm": 16, "bond": "poor", "hook": False, "as_ratio": 0.8, "lapped_percent": 50}

    fyk_mpa: Yield = 500
    eta1: Bond | None = None  # that of the grade
    bar_mm: Diameter
    bond: Literal["good", "poor"]
    hook: bool = False
    as_ratio: Annotated[float, Field(gt=0, le=1)] = 1
    lapped_percent: Annotated[float, Field(ge=1, le=100)] = 100

    def run(self) -> Result:
        bar, good, ratio = self.bar_mm, self.bond == "good", self.as_ratio
        eta_1 = self.eta1 or anchorage.eta1(fyk_mpa=self.fyk_mpa, edition=self.edition)
        lb = anchorage.lb_m(concrete=self.concrete, bar_mm=bar, good=good, fyk_mpa=self.fyk_mpa, eta_1=eta_1)
        result: Result = {
            "fbd_mpa": anchorage.fbd_mpa(concrete=self.concrete, bar_mm=bar, good=good, eta_1=eta_1),
            "lb_cm": lb / CM,
            "lb_min_cm": anchorage.lb_min_m(lb_m=lb, bar_mm=bar) / CM,
            "lb_nec_cm": anchorage.lb_nec_m(lb_m=lb, bar_mm=bar, as_ratio=ratio, hook=self.hook) / CM,
        }
        if bar > anchorage.LARGEST_LAPPED_MM:
            return result | {"lap_tension_cm": None, "lap_compression_cm": None}
        tension = anchorage.lap_tension_m(lb_m=lb, bar_mm=bar, as_ratio=ratio, lapped_percent=self.lapped_percent)
        compression = anchorage.lap_compression_m(lb_m=lb, bar_mm=bar, as_ratio=ratio)
        return result | {"lap_tension_cm": tension / CM, "lap_compression_cm": compression / CM}
