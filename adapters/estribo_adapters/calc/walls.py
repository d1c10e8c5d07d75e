"""Concrete walls, by the 2012 edition of NBR 16055 alone."""

from typing import Annotated

from pydantic import Field

from estribo.model.walls.parts import Support
from estribo.nbr import walls
from estribo.nbr.concrete import KN_M2_PER_MPA
from estribo_adapters.calc.inputs import CM, Diameter, Magnitude, Metres, OfWall, Result, Signed, Yield

Thickness = Annotated[float, Field(ge=5, le=100)]
Fck = Annotated[float, Field(ge=20, le=90)]
PartialFactor = Annotated[float, Field(ge=1, le=3)]
Length = Annotated[float, Field(ge=0.05, le=500)]


class WallCompression(OfWall):
    example = {
        "thickness_cm": 10,
        "height_m": 2.8,
        "length_m": 3.2,
        "support": "three-edges",
        "fck_mpa": 25,
        "as_vertical_cm2_m": 1.59,
        "nd_max_kn_m": 210,
        "nd_min_kn_m": 120,
    }

    thickness_cm: Thickness
    height_m: Metres
    length_m: Length
    support: Support = "two-edges"
    fck_mpa: Fck
    as_vertical_cm2_m: Annotated[float, Field(ge=0, le=400)]
    layers: Annotated[int, Field(ge=1, le=2)] = 1
    nd_max_kn_m: Signed
    nd_min_kn_m: Signed

    def run(self) -> Result:
        self.require(self.nd_min_kn_m <= self.nd_max_kn_m, "nd_min_kn_m", "it must not be more than nd_max_kn_m")
        t, fck = self.thickness_cm * CM, self.fck_mpa
        le = walls.le_m(l_m=self.height_m, b_m=self.length_m, support=self.support)
        slenderness = walls.slenderness(le_m=le, t_m=t)
        k1, k2 = walls.k1_k2(slenderness=slenderness)
        rho = walls.rho(as_cm2_m=self.as_vertical_cm2_m, t_m=t, layers=self.layers)
        n_rd = walls.n_rd_kn_m(fck_mpa=fck, t_m=t, rho=rho, slenderness=slenderness)
        n_sd = walls.n_sd_kn_m(nd_max_kn_m=self.nd_max_kn_m, nd_min_kn_m=self.nd_min_kn_m)
        return {
            "le_m": le,
            "slenderness": slenderness,
            "k1": k1,
            "k2": k2,
            "rho": rho,
            "n_buckling_kn_m": walls.n_buckling_kn_m(fck_mpa=fck, t_m=t, rho=rho, slenderness=slenderness),
            "n_cap_kn_m": walls.n_cap_kn_m(fck_mpa=fck, t_m=t),
            "n_rd_kn_m": n_rd,
            "n_sd_kn_m": n_sd,
            "ok": n_sd <= n_rd,
        }


class WallTension(OfWall):
    example = {"length_m": 2.5, "nd_max_kn_m": 180, "nd_min_kn_m": -60, "fyk_mpa": 600}

    length_m: Length
    nd_max_kn_m: Signed
    nd_min_kn_m: Signed
    fyk_mpa: Yield = 600

    def run(self) -> Result:
        self.require(self.nd_min_kn_m <= self.nd_max_kn_m, "nd_min_kn_m", "it must not be more than nd_max_kn_m")
        length, force = walls.tension(b_m=self.length_m, first_kn_m=self.nd_max_kn_m, last_kn_m=self.nd_min_kn_m)
        fyd = walls.yield_kn_cm2(fyk_mpa=self.fyk_mpa)
        return {
            "tension_length_m": length,
            "tension_kn": force,
            "as_cm2": force / fyd,
            "as_peak_cm2_m": max(-self.nd_min_kn_m, 0.0) / fyd,
        }


class WallShear(OfWall):
    example = {"thickness_cm": 10, "web_length_m": 3.5, "fck_mpa": 25, "sigma_cmd_mpa": 1.2, "vd_kn": 160}

    thickness_cm: Thickness
    web_length_m: Length
    fck_mpa: Fck
    gamma_c: PartialFactor = walls.GAMMA_C
    sigma_cmd_mpa: Annotated[float, Field(ge=-90, le=90)]
    vd_kn: Magnitude
    fyk_mpa: Yield = 600

    def run(self) -> Result:
        t, b, fck, sigma = self.thickness_cm * CM, self.web_length_m, self.fck_mpa, self.sigma_cmd_mpa
        v_rd = walls.v_rd_kn(fck_mpa=fck, t_m=t, b_m=b, sigma_mpa=sigma, gamma_c=self.gamma_c)
        needed = bool(self.vd_kn > v_rd)
        horizontal, vertical = walls.shear_steel_cm2_m(
            v_kn_m=self.vd_kn / b, nd_kn_m=sigma * KN_M2_PER_MPA * t, fyk_mpa=self.fyk_mpa
        )
        return {
            "fctd_mpa": walls.fctd_mpa(fck_mpa=fck, gamma_c=self.gamma_c),
            "compression_factor": walls.compression_factor(fck_mpa=fck, sigma_mpa=sigma),
            "v_rd_kn": v_rd,
            "needs_steel": needed,
            "as_horizontal_cm2_m": horizontal * needed,
            "as_vertical_cm2_m": vertical * needed,
        }


class WallOpening(OfWall):
    example = {
        "thickness_cm": 10,
        "width_m": 1.2,
        "dv_m": 0.85,
        "rd_max_kn": 140,
        "fck_mpa": 25,
        "bar_mm": 8,
        "lb_m": 0.31,
    }

    thickness_cm: Thickness
    width_m: Metres
    dv_m: Annotated[float, Field(ge=0, le=500)]
    rd_max_kn: Magnitude
    fck_mpa: Fck
    gamma_c: PartialFactor = walls.GAMMA_C
    fyk_mpa: Yield = 500
    bar_mm: Diameter
    lb_m: Annotated[float, Field(ge=0.05, le=5)]

    def run(self) -> Result:
        ah, rd, fyd = self.width_m, self.rd_max_kn, walls.yield_kn_cm2(fyk_mpa=self.fyk_mpa)
        limit = walls.r_limit_kn(fck_mpa=self.fck_mpa, t_m=self.thickness_cm * CM, ah_m=ah, gamma_c=self.gamma_c)
        deviation = walls.deviation_kn(rd_kn=rd, ah_m=ah, dv_m=self.dv_m) / fyd
        return {
            "kab": walls.kab(fck_mpa=self.fck_mpa),
            "r_limit_kn": limit,
            "ok": rd <= limit,
            "as_deviation_cm2": deviation,
            "as_sill_cm2": max(deviation, walls.EDGE_CM2 * (ah >= walls.EDGE_BARS_FROM_M)),
            "as_jamb_cm2_m": max(2 * rd - limit, 0.0) / ah / fyd,
            "bar_extension_m": walls.bar_extension_m(ah_m=ah, bar_mm=self.bar_mm, lb_m=self.lb_m),
        }
