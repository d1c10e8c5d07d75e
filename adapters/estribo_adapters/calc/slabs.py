"""A point of a solid slab."""

from estribo.nbr import flexure, shear, slabs
from estribo_adapters.calc.inputs import CM, CM2, Centimetres, Magnitude, OfConcrete, Result, Signed, Yield


class SlabSection(OfConcrete):
    example = {
        "fck_mpa": 30,
        "h_cm": 12,
        "d_cm": 8.7,
        "cantilever": False,
        "mx_knm_m": 9.5,
        "my_knm_m": 4.2,
        "mxy_knm_m": 1.8,
        "vsd_kn_m": 24,
        "as_support_cm2_m": 3.1,
    }

    fyk_mpa: Yield = 500
    h_cm: Centimetres
    d_cm: Centimetres
    cantilever: bool = False
    mx_knm_m: Signed
    my_knm_m: Signed = 0
    mxy_knm_m: Signed = 0
    vsd_kn_m: Magnitude = 0
    as_support_cm2_m: Magnitude = 0

    def run(self) -> Result:
        self.require_less("d_cm", "h_cm")
        concrete, h, d = self.concrete, self.h_cm * CM, self.d_cm * CM
        gamma_n = slabs.gamma_n(h_m=h) if self.cantilever else 1.0
        mx, my, mxy = (gamma_n * moment for moment in (self.mx_knm_m, self.my_knm_m, self.mxy_knm_m))
        moments = vars(slabs.wood_armer(mx_knm_m=mx, my_knm_m=my, mxy_knm_m=mxy))
        steel = {
            layer: flexure.required_steel(concrete=concrete, md_knm=moment, bw_m=1.0, d_m=d, fyk_mpa=self.fyk_mpa)
            for layer, moment in moments.items()
        }
        vrd1 = shear.v_rd1_kn(concrete=concrete, d_m=d, as_m2=self.as_support_cm2_m * CM2)
        return {
            "gamma_n": gamma_n,
            **{f"m_{layer}_knm_m": moment for layer, moment in moments.items()},
            # A slab takes no compression steel, so past the ductility limit no area will do.
            **{f"as_{layer}_cm2_m": None if one.as_comp_m2 else one.as_m2 / CM2 for layer, one in steel.items()},
            "as_min_cm2_m": slabs.minimum_steel_m2_m(concrete=concrete, h_m=h, role="one-way") / CM2,
            "flexure_ok": not any(one.as_comp_m2 for one in steel.values()),
            "vrd1_kn_m": vrd1,
            "shear_ok": gamma_n * self.vsd_kn_m <= vrd1,
        }
