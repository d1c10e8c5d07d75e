"""Beams in service: deflection and cracking."""

from typing import Annotated, Literal

from pydantic import Field

from estribo.nbr import anchorage, serviceability
from estribo.nbr.concrete import ES_MPA, KN_M2_PER_MPA
from estribo_adapters.calc.inputs import (
    CM,
    CM2,
    CM4,
    Bond,
    Centimetres,
    Diameter,
    Magnitude,
    Metres,
    OfConcrete,
    Positive,
    Result,
)


class BeamDeflection(OfConcrete):
    example = {
        "fck_mpa": 30,
        "bw_cm": 19,
        "h_cm": 50,
        "d_cm": 45,
        "as_cm2": 6.0,
        "support": "simple",
        "span_m": 5.0,
        "p_kn_m": 18,
        "t0_months": 1,
    }

    alpha_e: Annotated[float, Field(ge=0.7, le=1.2)] = 1
    bw_cm: Centimetres
    h_cm: Centimetres
    d_cm: Centimetres
    d2_cm: Magnitude = 0
    as_cm2: Positive
    as_comp_cm2: Magnitude = 0
    support: Literal["simple", "cantilever"]
    span_m: Metres
    p_kn_m: Magnitude
    point_kn: Magnitude = 0
    ma_knm: Magnitude | None = None  # that of the loads given
    t0_months: Annotated[float, Field(gt=0, le=1200)] = 1

    def run(self) -> Result:
        self.require_less("d_cm", "h_cm")
        self.require(not self.as_comp_cm2 or 0 < self.d2_cm < self.d_cm, "d2_cm", "it must lie between 0 and d_cm")
        self.require(self.as_cm2 + self.as_comp_cm2 <= 0.08 * self.bw_cm * self.h_cm, "as_cm2", "the steel passes 8 %")
        bw, h, d, span = self.bw_cm * CM, self.h_cm * CM, self.d_cm * CM, self.span_m
        spread, ecs, compression = self.p_kn_m * span, self.alpha_e * self.concrete.ecs_mpa, self.as_comp_cm2 * CM2
        if self.support == "simple":
            moment, sag, length = spread / 8 + self.point_kn / 4, 5 * spread / 384 + self.point_kn / 48, span
        else:
            moment, sag, length = spread / 2 + self.point_kn, spread / 8 + self.point_kn / 3, 2 * span
        cracked = serviceability.cracked_section(
            modular_ratio=ES_MPA / ecs,
            bw_m=bw,
            d_m=d,
            as_m2=self.as_cm2 * CM2,
            as_comp_m2=compression,
            d2_m=self.d2_cm * CM,
        )
        mr = serviceability.cracking_moment_knm(concrete=self.concrete, bw_m=bw, h_m=h)
        ma = moment * span if self.ma_knm is None else self.ma_knm
        ieq = serviceability.branson_m4(mr_knm=mr, ma_knm=ma, gross_m4=bw * h**3 / 12, cracked_m4=cracked.inertia_m4)
        immediate = sag * span**3 / (ecs * KN_M2_PER_MPA * ieq)
        alpha_f = serviceability.creep_factor(t0_months=self.t0_months, rho_comp=compression / (bw * d))
        total, limit = immediate * (1 + alpha_f), length / serviceability.TOTAL_RATIO
        return {
            "ecs_mpa": ecs,
            "mr_knm": mr,
            "x2_cm": cracked.x_m / CM,
            "i2_cm4": cracked.inertia_m4 / CM4,
            "ieq_cm4": ieq / CM4,
            "immediate_mm": 1000 * immediate,
            "alpha_f": alpha_f,
            "total_mm": 1000 * total,
            "limit_mm": 1000 * limit,
            "ok": total <= limit,
        }


class CrackWidth(OfConcrete):
    example = {
        "fck_mpa": 30,
        "bw_cm": 14,
        "d_cm": 45.5,
        "as_cm2": 3.68,
        "bar_mm": 12.5,
        "acr_cm2": 194,
        "m_freq_knm": 42,
        "limit_mm": 0.3,
    }

    bw_cm: Centimetres
    d_cm: Centimetres
    as_cm2: Positive
    bar_mm: Diameter
    eta1: Bond = anchorage.RIBBED
    acr_cm2: Positive
    m_freq_knm: Magnitude
    limit_mm: Annotated[float, Field(ge=0.05, le=1)] = 0.3

    def run(self) -> Result:
        self.require(self.acr_cm2 > self.as_cm2, "acr_cm2", "the concrete round the bars must exceed as_cm2")
        crack = serviceability.crack_width(
            concrete=self.concrete,
            m_knm=self.m_freq_knm,
            bw_m=self.bw_cm * CM,
            d_m=self.d_cm * CM,
            as_m2=self.as_cm2 * CM2,
            bar_mm=self.bar_mm,
            acr_m2=self.acr_cm2 * CM2,
            eta_1=self.eta1,
        )
        return {
            "x2_cm": crack.x_m / CM,
            "sigma_s_mpa": crack.sigma_s_mpa,
            "w1_mm": crack.w1_mm,
            "w2_mm": crack.w2_mm,
            "wk_mm": crack.wk_mm,
            "ok": crack.wk_mm <= self.limit_mm,
        }
