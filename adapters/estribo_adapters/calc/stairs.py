"""A metre's width of one flight and the landing after it, simply supported."""

from typing import Annotated

import numpy as np
from pydantic import Field

from estribo.nbr import flexure, shear, slabs, stairs
from estribo.nbr.concrete import UNIT_WEIGHT_KN_M3
from estribo.nbr.dead_loads import stair_kn_m2
from estribo_adapters.calc.inputs import CM, CM2, Centimetres, Magnitude, Metres, OfConcrete, Result, Yield


class Stair(OfConcrete):
    example = {
        "fck_mpa": 30,
        "flight_m": 2.24,
        "landing_m": 1.2,
        "h_cm": 12,
        "d_cm": 9,
        "riser_cm": 17.5,
        "tread_cm": 28,
        "finish_kn_m2": 1,
        "live_kn_m2": 3,
    }

    fyk_mpa: Yield = 500
    flight_m: Metres
    landing_m: Annotated[float, Field(ge=0, le=50)] = 0
    h_cm: Centimetres
    d_cm: Centimetres
    riser_cm: Centimetres
    tread_cm: Centimetres
    finish_kn_m2: Magnitude = 1
    live_kn_m2: Magnitude = 3
    gamma_f: Annotated[float, Field(ge=1, le=2)] = 1.4

    def run(self) -> Result:
        self.require_less("d_cm", "h_cm")
        concrete, h, d, length = self.concrete, self.h_cm * CM, self.d_cm * CM, self.flight_m + self.landing_m
        riser, tread = self.riser_cm * CM, self.tread_cm * CM
        flight, landing = stair_kn_m2(waist_m=h, riser_m=riser, tread_m=tread), UNIT_WEIGHT_KN_M3 * h
        patches = [
            stairs.Patch(0.0, self.flight_m, flight + self.finish_kn_m2, self.live_kn_m2),
            stairs.Patch(self.flight_m, length, landing + self.finish_kn_m2, self.live_kn_m2),
        ]
        span = stairs.Span((0.0, length), patches)
        moment = self.gamma_f * float(span.forces(np.linspace(0, length, 1001))[1].sum(axis=1).max())
        reaction = self.gamma_f * float(span.reactions_kn().sum(axis=1).max())
        steel = flexure.required_steel(concrete=concrete, md_knm=moment, bw_m=1.0, d_m=d, fyk_mpa=self.fyk_mpa)
        main = max(float(steel.as_m2), slabs.minimum_steel_m2_m(concrete=concrete, h_m=h, role="one-way"))
        across = slabs.distribution_steel_m2_m(concrete=concrete, h_m=h, main_m2_m=main)
        vrd1, is_ductile = shear.v_rd1_kn(concrete=concrete, d_m=d, as_m2=main), not steel.as_comp_m2
        return {
            "self_weight_flight_kn_m2": flight,
            "self_weight_landing_kn_m2": landing,
            "md_knm_m": moment,
            "vd_kn_m": reaction,
            # A slab takes no compression steel, so past the ductility limit no area will do.
            "as_main_cm2_m": main / CM2 if is_ductile else None,
            "as_distribution_cm2_m": across / CM2 if is_ductile else None,
            "flexure_ok": is_ductile,
            "vrd1_kn_m": vrd1,
            "shear_ok": reaction <= vrd1,
            "blondel_cm": stairs.blondel_m(riser_m=riser, tread_m=tread) / CM,
        }
