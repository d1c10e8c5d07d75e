"""One rib of a ribbed slab, prismatic and with empty voids."""

from estribo.model.slabs.ribs import Ribs
from estribo.nbr import flexure, ribs, serviceability, shear
from estribo_adapters.calc.inputs import CM, CM2, CM4, Centimetres, Magnitude, OfConcrete, Result, Yield


class RibbedSlab(OfConcrete):
    example = {
        "fck_mpa": 30,
        "spacing_cm": 80,
        "bw_cm": 14,
        "h_cm": 25,
        "hf_cm": 5,
        "d_cm": 21.5,
        "two_way": True,
        "md_rib_knm": 20,
        "as_provided_cm2": 2.45,
    }

    fyk_mpa: Yield = 500
    spacing_cm: Centimetres
    bw_cm: Centimetres
    h_cm: Centimetres
    hf_cm: Centimetres
    d_cm: Centimetres
    two_way: bool = True
    md_rib_knm: Magnitude
    as_provided_cm2: Magnitude = 0

    def run(self) -> Result:
        self.require_less("d_cm", "h_cm")
        self.require_less("hf_cm", "d_cm")
        self.require_less("bw_cm", "spacing_cm")
        concrete, h, d, area = self.concrete, self.h_cm * CM, self.d_cm * CM, self.as_provided_cm2 * CM2
        s, bw, hf = self.spacing_cm * CM, self.bw_cm * CM, self.hf_cm * CM
        rib = Ribs(spacing_m=s, width_m=bw, topping_m=hf, two_way=self.two_way)
        steel = flexure.required_steel(
            concrete=concrete, md_knm=self.md_rib_knm, bw_m=bw, d_m=d, bf_m=s, hf_m=hf, fyk_mpa=self.fyk_mpa
        )
        return {
            "self_weight_kn_m2": ribs.self_weight_kn_m2(rib, h_m=h),
            "i_rib_cm4": ribs.rib_inertia_m4(rib, h_m=h) / CM4,
            "h_eq_cm": ribs.equivalent_depth_m(rib, h_m=h) / CM,
            "h_eq_mean_cm": ribs.mean_depth_m(rib, h_m=h) / CM,
            "mr_rib_knm": serviceability.cracking_moment_knm(concrete=concrete, bw_m=bw, h_m=h, bf_m=s, hf_m=hf),
            # A rib takes no compression steel, so past the ductility limit no area will do.
            "as_calc_cm2": None if steel.as_comp_m2 else steel.as_m2 / CM2,
            "flexure_ok": bool(not steel.as_comp_m2 and steel.as_m2 <= area),
            "vrd1_rib_kn": shear.v_rd1_kn(concrete=concrete, d_m=d, as_m2=area, bw_m=bw),
            "geometry_ok": all(least <= there + 1e-9 for _, _, least, there in ribs.geometry_limits(rib)),
            "flange_check_required": ribs.topping_needs_check(rib),
            "shear_as_slab": ribs.shear_as_slab(rib),
        }
