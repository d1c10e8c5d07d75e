"""How a checker redoes a figure from a check's inputs. `working` prints a recipe only where it gives that figure.

A recipe is a pattern, sought in "clause | name | formula", and its steps. A step is "key = expression" over the keys of
the inputs and of `MATERIALS`; a line that starts with "?" must hold. The last step gives the input of its own key, or
what follows a colon: S the demand, R the capacity. A factor such as 1e3 converts units, and is left out of the symbols.
Of the recipes for one figure, the first that gives it is taken.
"""

from itertools import product

# For each key, the first whose inputs are at hand. They follow NBR 6118, sections 8 and 12.
MATERIALS = (
    "fcd_mpa = fck_mpa/gamma_c",
    "? fck_mpa <= 50\nfctm_mpa = 0.3*fck_mpa**(2/3)",
    "? edition == 2014\nfctm_mpa = 2.12*ln(1 + 0.11*fck_mpa)",
    "fctm_mpa = 2.12*ln(1 + 0.1*(fck_mpa + 8))",
    "fctd_mpa = 0.7*fctm_mpa/gamma_c",
    "? fck_mpa <= 50\nalpha_c = 0.85",
    "alpha_c = 0.85*(1 - (fck_mpa - 50)/200)",
    "? fck_mpa <= 50\nlam = 0.8",
    "lam = 0.8 - (fck_mpa - 50)/400",
    "? fck_mpa <= 40 or edition == 2014\neta_c = 1",
    "eta_c = (40/fck_mpa)**(1/3)",
    "sigma_cd_mpa = alpha_c*eta_c*fcd_mpa",
    "? fck_mpa <= 50\neps_cu = 0.0035",
    "eps_cu = 0.0026 + 0.035*((90 - fck_mpa)/100)**4",
    "? fck_mpa <= 50\nbeta_lim = 0.45",
    "beta_lim = 0.35",
    "fyd_mpa = 500/1.15",
    "fyd60_mpa = 600/1.15",
    "fywd_mpa = 500/1.15",
    "Es_mpa = 210000",
)

_ARM = "(d_m - lam*xn_m/2)"
_WING = "Rf_kN = sigma_cd_mpa*(bf_m - bw_m)*min(hf_m, lam*xn_m)*1e3"
_AT_LIMIT = "xn_m = beta_lim*d_m\nRc_kN = sigma_cd_mpa*bw_m*lam*xn_m*1e3"
_COMPRESSED = "sigma_comp_mpa = min(fyd_mpa, Es_mpa*eps_cu*(1 - d2_m/xn_m))"
_WITH_WING = f"Rc_kN*{_ARM} + Rf_kN*(d_m - min(hf_m, lam*xn_m)/2)"


def _rectangle(width: str, fyd: str, guard: str = "") -> str:
    x = f"xn_m = As_cm2*{fyd}*1e-4/(lam*sigma_cd_mpa*{width})"
    return f"{x}\n{guard}\nbeta_x = xn_m/d_m\n? beta_x <= beta_lim\nMRd:R = As_cm2*{fyd}*{_ARM}*1e-1"


def _layers(axis: str) -> list[str]:
    """With its bars yielding, with none, and with more than the neutral axis's limit lets count."""
    force, d = f"as_{axis}_cm2_m*fyd_{axis}_mpa", f"d_{axis}_m"
    resisted = (
        f"{force}*({d} - {force}*1e-4/(2*sigma_cd_mpa))*1e-1",
        "0.85*fctd_mpa/1.2*h_m**2/6*1e3",
        f"sigma_cd_mpa*lam*beta_lim*(1 - lam*beta_lim/2)*{d}**2*1e3",
    )
    return [f"mRd_{axis}_knm_m = {one}" for one in resisted]


BENDING = (
    (r"sideways", "MRd:R = As_cm2*fyd_mpa*0.82*d_m*1e-1"),
    (r"sideways", "u:S = Md_side_kNm/(MRd_side_kNm*d_m/d_laid_m)"),
    (
        r"sideways",
        "added_kN = Md_side_kNm/0.82*(1/d_m - 1/d_reserved_m)\nu:S = (Md_up_kNm + added_kN*0.9*h_m)/MRd_up_kNm",
    ),
    (r"0\.85 d", "MRd:R = As_cm2*fyd_mpa*0.85*d_m*1e-1"),
    (r"0\.85 d", "Rsd:R = As_cm2*fyd_mpa*1e-1"),
    (r"Bending across", "md:S = pd_kPa*arm_m**2/2"),
    (r"under an opening", "Md:S = load_kN_m*span_m**2/10"),
    (r"under an opening", "MRd:R = As_cm2*fyd_mpa*span_m/2*1e-1"),
    (r"17\.2\.2", _rectangle("bf_m", "fyd_mpa", "? bf_m > bw_m and lam*xn_m <= hf_m")),
    *(
        (r"17\.2\.2|13\.2\.4|14\.7\.7|rib anchorage", _rectangle(width, fyd))
        for width, fyd in product(("bw_m", "b_m", "s_m"), ("fyd_mpa", "fyd60_mpa"))
    ),
    (
        r"17\.2\.2",
        "? bf_m > bw_m\nRf_kN = sigma_cd_mpa*(bf_m - bw_m)*hf_m*1e3\nRc_kN = As_cm2*fyd_mpa*1e-1 - Rf_kN\n"
        f"xn_m = Rc_kN*1e-3/(lam*sigma_cd_mpa*bw_m)\nMRd:R = Rc_kN*{_ARM} + Rf_kN*(d_m - hf_m/2)",
    ),
    (r"17\.2\.2", f"{_AT_LIMIT}\nMRd:R = Rc_kN*{_ARM}"),
    (r"17\.2\.2", f"? bf_m > bw_m\n{_AT_LIMIT}\n{_WING}\nMRd:R = {_WITH_WING}"),
    (
        r"17\.2\.2",
        f"{_AT_LIMIT}\n{_COMPRESSED}\nRs_kN = min(As_cm2*fyd_mpa*1e-1 - Rc_kN, as_comp_cm2*sigma_comp_mpa*1e-1)\n"
        f"MRd:R = Rc_kN*{_ARM} + Rs_kN*(d_m - d2_m)",
    ),
    (
        r"17\.2\.2",
        f"? bf_m > bw_m\n{_AT_LIMIT}\n{_WING}\n{_COMPRESSED}\n"
        "Rs_kN = min(As_cm2*fyd_mpa*1e-1 - Rc_kN - Rf_kN, as_comp_cm2*sigma_comp_mpa*1e-1)\n"
        f"MRd:R = {_WITH_WING} + Rs_kN*(d_m - d2_m)",
    ),
    *(
        (r"19\.2 ", f"? theta_deg == {angle}\n{layer.replace('_knm_m', ':R')}")
        for axis, angle in (("x", 0), ("y", 90))
        for layer in _layers(axis)
    ),
    *(
        (r"19\.2 ", f"{x}\n{y}\nmRd:R = mRd_x_knm_m*cos(theta_deg)**2 + mRd_y_knm_m*sin(theta_deg)**2")
        for x, y in product(_layers("x"), _layers("y"))
    ),
    (r"rib anchorage", _rectangle("bf_m", "fyd_mpa", "? lam*xn_m <= hf_m")),
    (r"24\.5\.2", "mRd:R = 0.85*fctd_mpa/1.2*h_m**2/6*1e3"),
)


def _anchored(count: int) -> str:
    """Each length of bars in an end support holds the share of their yield force that it develops."""
    areas = " + ".join(f"As_{n}_cm2*min(l_{n}_m/(alpha_{n}*lb_{n}_m), 1)" for n in range(1, count + 1))
    return f"As_anc_cm2 = {areas}\nFRd:R = As_anc_cm2*fyd_mpa*1e-1"


_CRUSHING = "0.27*(1 - fck_mpa/250)*fcd_mpa"
_RHO_1 = "rho_1 = min(As_cm2*1e-4/(bw_m*d_m), 0.02)"
_TWIST = "tsd_knm/(2*ae_m2)"
_WEB = (
    ("", "Asw_cm2_m*fywd_mpa*1e-1"),
    ("? torque_and_hanging_kn_m > 0\n", "(Asw_cm2_m*fywd_mpa*1e-1 - torque_and_hanging_kn_m)"),
)
SHEAR = (
    *((r"17\.4\.2\.2.*VRd2", f"VRd2:R = {_CRUSHING}*{width}*d_m*1e3") for width in ("bw_m", "t_m")),
    (r"17\.4\.2\.3.*VRd2", f"VRd2:R = {_CRUSHING}*bw_m*d_m*sin(2*theta_deg)*1e3"),
    *((r"VRd3|19\.4\.2", f"Vc_kN = 0.6*fctd_mpa*{width}*d_m*1e3") for width in ("bw_m", "t_m")),
    *(
        (r"VRd3", f"{guard}VRd3:R = Vc_kN + {steel}*0.9*d_m{slope}")
        for (guard, steel), slope in product(_WEB[::-1], ("/tan(theta_deg)", ""))
    ),
    (r"shear in the", "VRd:R = 0.3*0.7*fctm_mpa/1.68*t_m*h_m*1e3"),
    (r"shear in the", "k = max(1.6 - d_m, 1)\nVRd1:R = 0.25*fctd_mpa*k*1.2*t_m*d_m*1e3"),
    (r"hanger stirrups", "Rsd:R = As_cm2*fywd_mpa*1e-1"),
    (r"VRd3", "? torque_and_hanging_kn_m > 0\nVRd3:R = Vc_kN"),
    (r"VRd3|19\.4\.2", "Vc_kN = 0.6*fctd_mpa*bw_m*d_m*1e3\nVRd3:R = Vc_kN + Asw_cm2_m*fywd_mpa*1e-1*0.9*d_m"),
    *(
        (r"19\.4\.1", f"k = {k}\n{_RHO_1}\nVRd1:R = 0.25*fctd_mpa*k*(1.2 + 40*rho_1)*bw_m*d_m*1e3")
        for k in ("max(1.6 - d_m, 1)", "1")
    ),
    (r"hanger and torsion", f"qSd:S = legs*{_TWIST}*tan(theta_deg) + hung_kn_m"),
    (r"hanger and torsion", f"qSd:S = legs*{_TWIST} + hung_kn_m"),
    (r"hanger and torsion", "qSd:S = hung_kn_m"),
    (r"hanger and torsion", "qRd:R = Asw_cm2_m*fywd_mpa*1e-1"),
    (r"17\.7\.2\.2", f"vrd2_kn = {_CRUSHING}*bw_m*d_m*1e3"),
    (r"17\.7\.2\.2", "trd2_knm = 0.5*(1 - fck_mpa/250)*fcd_mpa*ae_m2*he_m*sin(2*theta_deg)*1e3"),
    (r"17\.7\.2\.2", "trd2_knm = 0.5*(1 - fck_mpa/250)*fcd_mpa*ae_m2*he_m*1e3"),
    (r"17\.7\.2\.2", "u:S = vsd_kn/vrd2_kn + tsd_knm/trd2_knm"),
    *((r"18\.3\.2\.4", _anchored(count)) for count in range(1, 6)),
    (r"18\.3\.2\.4", "? msd_knm <= 0 and nd_kn >= 0\nFSd:S = al_over_d*vsd_kn"),
    (r"18\.3\.2\.4", "? nd_kn >= 0\nFSd:S = al_over_d*vsd_kn + msd_knm/(0.9*d_m)"),
    (r"18\.3\.2\.4", "FSd:S = al_over_d*vsd_kn + max(-nd_kn, 0) + max(msd_knm, 0)/(0.9*d_m)"),
    (r"18\.3\.2\.4", "FSd:S = max(al_over_d*vsd_kn + max(-nd_kn, 0), msd_knm/(0.9*d_m))"),
)

_BRANSON = "min((mr_knm/ma_knm)**3*ic_cm4 + (1 - (mr_knm/ma_knm)**3)*i_ii_cm4, ic_cm4)"
_SPAN = (f"? ma_knm > mr_knm\nIeq_span_cm4 = {_BRANSON}", "? ma_knm <= mr_knm\nIeq_span_cm4 = ic_cm4")
_ENDS = ("0.7*Ieq_span_cm4 + 0.15*(ieq_end_1_cm4 + ieq_end_2_cm4)", "0.85*Ieq_span_cm4 + 0.15*ieq_end_1_cm4")
_CRACKED = r"17\.3\.2\.1|deflection under masonry"
SERVICE = (
    (r"17\.3\.3\.2", "sigma_s_mpa = 15*m_knm*(d_m - x_ii_m)/i_ii_cm4*1e5"),
    (r"17\.3\.3\.2", "wk:S = bar_mm/(12.5*eta_1)*sigma_s_mpa/Es_mpa*min(3*sigma_s_mpa/fctm_mpa, 4/rho_r + 45)"),
    *((_CRACKED, f"{span}\nieq_cm4 = {ends}") for span, ends in product(_SPAN, _ENDS)),
    (_CRACKED, f"? ma_knm > mr_knm\nieq_cm4 = {_BRANSON}"),
    (r"17\.3\.2\.1", "a:S = elastic_mm*i_over_ieq*(1 + alpha_f) - camber_mm"),
    (r"17\.3\.2\.1", "a:S = elastic_mm*i_over_ieq*(1 + alpha_f)"),
    (r"17\.3\.2\.1", "a_lim:R = l_m*1e3/250"),
    (r"live-load", "a:S = live_mm*i_over_ieq"),
    (r"live-load", "a_lim:R = l_m*1e3/350"),
    (r"deflection under masonry", "a:S = at_wall_mm*i_over_ieq*(1 + alpha_f) - own_weight_mm"),
    (r"deflection under masonry", "a_lim:R = min(l_m*1e3/500, 10)"),
    (r"vibration", "f_min:S = 1.2*fcrit_hz"),
    (r"vibration", "f_min:S = max(1.2*fcrit_hz, 3)"),
    (r"top drift", "a_lim:R = height_m*1e3/1700"),
    (r"storey drift", "a_lim:R = height_m*1e3/850"),
    (r"15\.5\.2", "alpha:S = height_m*sqrt(Nk_kN/EI_kNm2)"),
    (r"gamma-z", "gamma_z:S = 1/(1 - delta_m_knm/(gamma_f3*m1_knm))"),
)

_MEAN = "abs(fsd_kn)/(u_m*d_m)"
_TERMS = ("k1*msd1_knm/(wp1_m2*d_m)", "k2*msd2_knm/(wp2_m2*d_m)")
_SIZE = "ke = min(1 + sqrt(0.2/d_m), 2)"
_RHO = "rho = min(sqrt(rho_x*rho_y), 0.02)"
_CONCRETE = "ke*(100*rho*fck_mpa)**(1/3)"
PUNCHING = (
    (r"19\.5\.3\.1", f"tau_Sd:S = {_MEAN}*1e-3"),
    (r"19\.5\.3\.1", "tau_Sd:S = Nd_kN/(u0_m*d_m)*1e-3"),
    (r"19\.5\.3\.1", f"tau_Rd2:R = {_CRUSHING}"),
    (r"19\.5\.3\.[23]", f"tau_Sd:S = ({_MEAN} + {' + '.join(_TERMS)})*1e-3"),
    (r"19\.5\.3\.[23]", f"tau_Sd:S = ({_MEAN} + max({', '.join(_TERMS)}))*1e-3"),
    (r"19\.5\.3\.[23]", f"tau_Sd:S = ({_MEAN} + sqrt(({_TERMS[0]})**2 + ({_TERMS[1]})**2))*1e-3"),
    (r"19\.5\.3\.[23]", f"tau_Sd:S = beta*{_MEAN}*1e-3"),
    (r"19\.5\.3\.[23]", f"tau_Sd:S = {_MEAN}*1e-3"),
    (r"19\.5\.3\.[23]", f"{_SIZE}\n{_RHO}\ntau_Rd1:R = 0.13*{_CONCRETE}"),
    (r"19\.5\.3\.2", f"{_SIZE}\ntau_Rd1:R = 0.13*{_CONCRETE}"),
    (r"19\.5\.3\.3", f"{_SIZE}\n{_RHO}\ntau_Rd3:R = 0.1*{_CONCRETE} + 1.5*asw_cm2*fywd_mpa*1e-4/(sr_m*u_m)"),
    (r"19\.5\.3\.5", "F:S = 0.5*abs(fsd_kn)"),
    (r"19\.5\.4", "As_nec:S = 1.5*(1.2/1.4)*fsd_kn*1e1/fyd_mpa"),
)
