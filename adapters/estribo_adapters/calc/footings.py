"""A rigid pad under one column, with characteristic loads at its base."""

from typing import Annotated

import numpy as np
from pydantic import Field

from estribo.nbr import footings
from estribo.nbr.soil_pressure import base_pressure
from estribo_adapters.calc.inputs import CM2, Metres, OfConcrete, Positive, Result, Signed, Yield


class Footing(OfConcrete):
    example = {
        "fck_mpa": 30,
        "a_m": 2.1,
        "b_m": 1.8,
        "h_m": 0.55,
        "d_m": 0.5,
        "ap_m": 0.5,
        "bp_m": 0.19,
        "nk_kn": 620,
        "mxk_knm": 12,
        "myk_knm": 45,
        "hk_kn": 20,
        "weight_factor": 1.1,
        "friction_coef": 0.4,
        "sigma_adm_kn_m2": 250,
    }

    fyk_mpa: Yield = 500
    a_m: Metres
    b_m: Metres
    h_m: Metres
    d_m: Metres
    ap_m: Metres
    bp_m: Metres
    nk_kn: Positive
    mxk_knm: Signed = 0
    myk_knm: Signed = 0
    hk_kn: Signed = 0
    weight_factor: Annotated[float, Field(ge=1, le=10)] = 1.1
    friction_coef: Annotated[float, Field(gt=0, le=1)] = 0.4
    sigma_adm_kn_m2: Annotated[float, Field(ge=10, le=20_000)]
    gamma_f: Annotated[float, Field(ge=1, le=2)] = 1.4

    def run(self) -> Result:
        self.require_less("d_m", "h_m")
        self.require(self.ap_m <= self.a_m, "ap_m", "the column is longer than the footing's a_m")
        self.require(self.bp_m <= self.b_m, "bp_m", "the column is wider than the footing's b_m")
        n, nd, d = self.weight_factor * self.nk_kn, self.gamma_f * self.nk_kn, self.d_m
        mx, my = abs(self.mxk_knm), abs(self.myk_knm)  # so the more loaded sides are +x and +y
        pressure = base_pressure(
            a_m=self.a_m, b_m=self.b_m, n_kn=np.array([n]), mx_knm=np.array([mx]), my_knm=np.array([my])
        )
        solved = 1.0 if pressure.solved[0] else np.nan
        peak, contact = pressure.peak_kpa[0] * solved, pressure.contact[0]
        overhang = max(self.a_m - self.ap_m, self.b_m - self.bp_m) / 2
        result: Result = {
            "area_required_m2": n / self.sigma_adm_kn_m2,
            "sigma_max_kn_m2": peak,
            "sigma_min_kn_m2": pressure.least_kpa[0] * solved,
            "contact_fraction": contact,
            "soil_ok": peak <= self.sigma_adm_kn_m2 and contact >= footings.CONTACT_CHARACTERISTIC,
            "rigid": self.h_m >= footings.rigid_height_m(overhang_m=overhang) - 1e-9,
        }
        for axis, (name, side, column) in enumerate((("x", self.a_m, self.ap_m), ("y", self.b_m, self.bp_m))):
            share = footings.SECTION_SHARE * column / side
            turn = pressure.beyond(axis=axis, shares=np.array([share]))[1][0, 0] * self.a_m * self.b_m
            md = self.gamma_f * side * (turn - (n - self.nk_kn) * (0.5 - share) ** 2 / 2) * solved
            result[f"md_{name}_knm"] = md
            result[f"as_{name}_cm2"] = footings.steel_m2(md_knm=md, d_m=d, fyk_mpa=self.fyk_mpa) / CM2
            if not mx and not my:
                tie = footings.tie_steel_m2(nd_kn=nd, a_m=side, ap_m=column, d_m=d, fyk_mpa=self.fyk_mpa)
                result[f"as_{name}_strut_cm2"] = tie / CM2
        if mx or my:
            safety = n / 2 / max(my / self.a_m, mx / self.b_m)
            result |= {"fs_overturning": safety, "overturning_ok": safety >= footings.OVERTURNING_FACTOR}
        if self.hk_kn:
            safety = self.friction_coef * n / abs(self.hk_kn)
            result |= {"fs_sliding": safety, "sliding_ok": safety >= footings.SLIDING_FACTOR}
        acting = footings.strut_stress_mpa(nd_kn=nd, u0_m=2 * (self.ap_m + self.bp_m), d_m=d)
        resisted = footings.tau_rd2_mpa(concrete=self.concrete)
        return result | {"tau_sd_mpa": acting, "tau_rd2_mpa": resisted, "strut_ok": acting <= resisted}
