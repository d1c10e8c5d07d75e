"""Beams: bending, shear, torsion and end supports."""

from typing import Annotated

from pydantic import Field

from estribo.nbr import anchorage, flexure, shear, torsion
from estribo.nbr.concrete import KN_M2_PER_MPA, fyd_mpa
from estribo_adapters.calc.inputs import (
    CM,
    CM2,
    Centimetres,
    Diameter,
    Magnitude,
    OfConcrete,
    Positive,
    Result,
    Signed,
    StrutAngle,
    Yield,
)


class BeamFlexure(OfConcrete):
    example = {"fck_mpa": 30, "bw_cm": 14, "h_cm": 50, "d_cm": 45, "d2_cm": 4, "bf_cm": 60, "hf_cm": 10, "md_knm": 110}

    fyk_mpa: Yield = 500
    bw_cm: Centimetres
    h_cm: Centimetres
    d_cm: Centimetres
    d2_cm: Magnitude | None = None  # h - d
    bf_cm: Centimetres | None = None
    hf_cm: Magnitude = 0
    md_knm: Magnitude

    def run(self) -> Result:
        bf_cm, d2_cm = self.bf_cm or self.bw_cm, self.h_cm - self.d_cm if self.d2_cm is None else self.d2_cm
        self.require_less("d_cm", "h_cm")
        self.require(d2_cm < self.d_cm, "d2_cm", "the compression steel must lie above the tension steel, at d_cm")
        self.require(bf_cm >= self.bw_cm, "bf_cm", "a flange is at least as wide as bw_cm")
        self.require_less("hf_cm", "h_cm")
        self.require(self.hf_cm > 0 or bf_cm == self.bw_cm, "hf_cm", "a flange wider than bw_cm needs a thickness")
        bw, h, d, bf, hf = (value * CM for value in (self.bw_cm, self.h_cm, self.d_cm, bf_cm, self.hf_cm))
        concrete, fyk = self.concrete, self.fyk_mpa
        steel = flexure.required_steel(
            concrete=concrete, md_knm=self.md_knm, bw_m=bw, d_m=d, d2_m=d2_cm * CM, bf_m=bf, hf_m=hf, fyk_mpa=fyk
        )
        least = flexure.minimum_steel_m2(concrete=concrete, bw_m=bw, h_m=h, d_m=d, bf_m=bf, hf_m=hf, fyk_mpa=fyk)
        most = flexure.RHO_MAX * flexure.gross_section(bw_m=bw, h_m=h, bf_m=bf, hf_m=hf)[0]
        placed = max(steel.as_m2, least)
        return {
            "x_cm": steel.x_m / CM,
            "x_over_d": steel.x_m / d,
            "as_calc_cm2": steel.as_m2 / CM2,
            "as_comp_cm2": steel.as_comp_m2 / CM2,
            "as_min_cm2": least / CM2,
            "as_cm2": placed / CM2,
            "as_max_cm2": most / CM2,
            "ok": placed + steel.as_comp_m2 <= most,
        }


class BeamShear(OfConcrete):
    example = {"fck_mpa": 30, "fywk_mpa": 600, "bw_cm": 19, "d_cm": 55, "vsd_kn": 180, "model": 2, "theta_deg": 35}

    fywk_mpa: Yield = 500
    bw_cm: Centimetres
    d_cm: Centimetres
    vsd_kn: Magnitude
    model: Annotated[int, Field(ge=1, le=2)] = 1
    theta_deg: StrutAngle = 45

    def run(self) -> Result:
        self.require(self.model == 2 or self.theta_deg == 45, "theta_deg", "model 1 has its struts at 45; use model 2")
        concrete, bw, d, v, theta = self.concrete, self.bw_cm * CM, self.d_cm * CM, self.vsd_kn, self.theta_deg
        vrd2 = shear.v_rd2_kn(concrete=concrete, bw_m=bw, d_m=d, theta_deg=theta)
        vc = shear.v_c_kn(concrete=concrete, bw_m=bw, d_m=d, vsd_kn=v, model=self.model, theta_deg=theta)
        needed = shear.asw_m2_m(vsd_kn=v, vc_kn=vc, d_m=d, fywk_mpa=self.fywk_mpa, theta_deg=theta)
        least = shear.asw_min_m2_m(concrete=concrete, bw_m=bw, fywk_mpa=self.fywk_mpa)
        shift = shear.shift_m(vsd_kn=v, vc_kn=vc, d_m=d, model=self.model, theta_deg=theta, edition=self.edition)
        return {
            "vrd2_kn": vrd2,
            "strut_ok": v <= vrd2,
            "vc_kn": vc,
            "asw_calc_cm2_m": needed / CM2,
            "asw_min_cm2_m": least / CM2,
            "asw_cm2_m": max(needed, least) / CM2,
            "s_max_cm": shear.pitch_max_m(vsd_kn=v, vrd2_kn=vrd2, d_m=d) / CM,
            "al_cm": shift / CM,
        }


class BeamTorsion(OfConcrete):
    example = {"fck_mpa": 30, "bw_cm": 25, "h_cm": 60, "d_cm": 55, "c1_cm": 4.3, "tsd_knm": 22, "vsd_kn": 90}

    fywk_mpa: Yield = 500
    bw_cm: Centimetres
    h_cm: Centimetres
    d_cm: Centimetres
    c1_cm: Centimetres
    tsd_knm: Magnitude
    vsd_kn: Magnitude
    theta_deg: StrutAngle = 45

    def run(self) -> Result:
        self.require_less("d_cm", "h_cm")
        self.require(2 * self.c1_cm < min(self.bw_cm, self.h_cm), "c1_cm", "it must be under half the least side")
        concrete, theta, fywk = self.concrete, self.theta_deg, self.fywk_mpa
        tube = torsion.tube(bw_m=self.bw_cm * CM, h_m=self.h_cm * CM, c1_m=self.c1_cm * CM)
        trd2 = torsion.t_rd2_knm(concrete=concrete, tube=tube, theta_deg=theta)
        vrd2 = shear.v_rd2_kn(concrete=concrete, bw_m=self.bw_cm * CM, d_m=self.d_cm * CM, theta_deg=theta)
        ratio = self.vsd_kn / vrd2 + self.tsd_knm / trd2
        return {
            "he_cm": tube.he_m / CM,
            "ae_cm2": tube.ae_m2 / CM2,
            "ue_cm": tube.ue_m / CM,
            "trd2_knm": trd2,
            "vrd2_kn": vrd2,
            "strut_ratio": ratio,
            "strut_ok": ratio <= 1,
            "a90_leg_cm2_m": torsion.a90_m2_m(tsd_knm=self.tsd_knm, tube=tube, fywk_mpa=fywk, theta_deg=theta) / CM2,
            "asl_calc_cm2": torsion.asl_m2(tsd_knm=self.tsd_knm, tube=tube, fywk_mpa=fywk, theta_deg=theta) / CM2,
            "asl_min_cm2": torsion.asl_min_m2(concrete=concrete, tube=tube, fywk_mpa=fywk) / CM2,
        }


class EndSupport(OfConcrete):
    example = {
        "fck_mpa": 30,
        "d_cm": 45,
        "al_cm": 36,
        "vsd_kn": 55,
        "msd_knm": -20,
        "m_span_knm": 62,
        "as_span_cm2": 3.68,
        "as_provided_cm2": 2.45,
        "bar_mm": 12.5,
        "hook": True,
        "available_cm": 16,
    }

    fyk_mpa: Yield = 500
    d_cm: Centimetres
    al_cm: Centimetres
    vsd_kn: Magnitude
    msd_knm: Signed = 0
    tension_kn: Magnitude = 0
    m_span_knm: Magnitude
    as_span_cm2: Positive
    as_provided_cm2: Positive
    bar_mm: Diameter
    hook: bool
    available_cm: Magnitude

    def run(self) -> Result:
        force = anchorage.end_support_force_kn(
            edition=self.edition,
            vsd_kn=self.vsd_kn,
            al_m=self.al_cm * CM,
            d_m=self.d_cm * CM,
            msd_knm=self.msd_knm,
            tension_kn=self.tension_kn,
        )
        share = anchorage.support_share(m_support_knm=self.msd_knm, m_span_knm=self.m_span_knm)
        required = max(force / (fyd_mpa(fyk_mpa=self.fyk_mpa) * KN_M2_PER_MPA) / CM2, share * self.as_span_cm2)
        lb = anchorage.lb_m(concrete=self.concrete, bar_mm=self.bar_mm, fyk_mpa=self.fyk_mpa)
        lb_nec = anchorage.lb_nec_m(
            lb_m=lb, bar_mm=self.bar_mm, as_ratio=required / self.as_provided_cm2, hook=self.hook
        )
        length = anchorage.end_anchorage_m(lb_nec_m=lb_nec, bar_mm=self.bar_mm, fyk_mpa=self.fyk_mpa)
        return {
            "fsd_kn": force,
            "as_required_cm2": required,
            "steel_ok": required <= self.as_provided_cm2,
            "lb_nec_cm": lb_nec / CM,
            "anchorage_cm": length / CM,
            "anchorage_ok": length / CM <= self.available_cm + 1e-9,
        }
