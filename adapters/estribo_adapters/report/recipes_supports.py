"""The recipes of columns, walls and foundations. `recipes` explains their form."""

from collections.abc import Iterator
from itertools import product


def _totals(axis: str, first: str, total: str, lambda_1: str) -> Iterator[str]:
    """From the first-order moment to the total: with no second order, by kappa and by curvature."""
    h, le, slender = f"h_{axis}_m", f"le_{axis}_m", f"? lambda_{axis} > {lambda_1}"
    yield f"? lambda_{axis} <= {lambda_1}\n{total} = {first}"
    yield (
        f"{slender}\nB_{axis} = Nd_kN*({h}**2 - {le}**2/320) - 5*{h}*{first}\n"
        f"{total} = (sqrt(B_{axis}**2 + 20*{h}**3*Nd_kN*{first}) - B_{axis})/(10*{h})"
    )
    yield (
        f"{slender}\nnu = Nd_kN/(Ac_m2*fcd_mpa*1e3)\n{total} = {first} + Nd_kN*{le}**2/10*0.005/({h}*max(nu + 0.5, 1))"
    )


def _second_order(axis: str) -> Iterator[tuple[str, str]]:
    """Where several lifts make one length, its largest axial force bends all of them."""
    for force in ("Nd_length_kN", "Nd_kN"):
        yield from ((pattern, steps.replace("Nd_kN", force)) for pattern, steps in _between_ends(axis))
    yield r"15\.8", f"Md_tot_{axis}:M{axis[0]}d_kNm = abs(MA_{axis}_kNm)"


def _between_ends(axis: str) -> Iterator[tuple[str, str]]:
    ma, alpha, first = f"MA_{axis}_kNm", f"alpha_b_{axis}", f"M1d_{axis}_kNm"
    yield r"15\.8", f"? {alpha} < 1\n{alpha} = max(0.6 + 0.4*MB_{axis}_kNm/{ma}, 0.4)"
    yield r"15\.8\.3", f"lambda_1_{axis} = min(max((25 + 12.5*abs({ma})/(Nd_kN*h_{axis}_m))/{alpha}, 35), 90)"
    for total in _totals(axis, first, f"Md_tot_{axis}:M{axis[0]}d_kNm", f"lambda_1_{axis}"):
        yield r"15\.8", f"{first} = max({alpha}*abs({ma}), Nd_kN*ea_{axis}_m)\n{total}"


def _minimum(axis: str) -> Iterator[str]:
    least = f"M1d_min_{axis}_kNm"
    for total in _totals(axis, least, f"Md_tot_{axis}_kNm", "35"):
        yield f"{least} = Nd_kN*(0.015 + 0.03*h_{axis}_m)\n{total}"


_LEAST = "M1d_min_kNm = Ni_kN*(0.015 + 0.03*h_m)"
_OWN = "abs(MA_kNm)*(0.6 + 0.4*MB_kNm/MA_kNm), 0.4*abs(MA_kNm)"
_STRIP_FIRST = (
    f"{_LEAST}\n? abs(MA_kNm) < M1d_min_kNm\nM1_kNm = max({_OWN}, 0.6*M1d_min_kNm)",
    f"M1_kNm = max({_OWN})",
    "M1_kNm = M1d_kNm",
)
_STRIP_TOTAL = {
    "stiffness": "B = Ni_kN*(h_m**2 - le_m**2/320) - 5*h_m*M1_kNm\n"
    "Md_tot_kNm = max((sqrt(B**2 + 20*h_m**3*Ni_kN*M1_kNm) - B)/(10*h_m), M1d_kNm)",
    "curvature": "nu = Ni_kN/(a_m*h_m*fcd_mpa*1e3)\n"
    "Md_tot_kNm = max(M1_kNm + Ni_kN*le_m**2/10*0.005/(h_m*max(nu + 0.5, 1)), M1d_kNm)",
}
COLUMNS = (
    *_second_order("xx"),
    *_second_order("yy"),
    *(
        (r"11\.3\.3\.4\.3", f"{x}\n{y}\nellipse:one = (Mxd_kNm/Md_tot_xx_kNm)**2 + (Myd_kNm/Md_tot_yy_kNm)**2")
        for x, y in product(_minimum("xx"), _minimum("yy"))
    ),
    (r"Localised effects", "lambda_ = le_m*sqrt(12)/h_m"),
    (r"Localised effects", "? Ni_kN <= 0\nMd_tot_kNm = M1d_kNm"),
    *(
        (f"Localised effects.*{method}", f"{first}\n{total}")
        for first, (method, total) in product(_STRIP_FIRST, _STRIP_TOTAL.items())
    ),
)

_SLENDER = "lambda_ = le_m*sqrt(12)/t_m"
_ACROSS = (
    "M1d_kNm_m = max(M_wind_kNm_m + M_slab_kNm_m, nd_kN_m*(0.015 + 0.03*t_m))\nnu = nd_kN_m/(t_m*fck_mpa/1.68*1e3)\n"
    "Md_tot_kNm_m = M1d_kNm_m + nd_kN_m*le_m**2/10*0.005/(t_m*max(nu + 0.5, 1))"
)
_PULL = "(6*abs(Md_kNm)/{0}**2*(1 - tension_length_m/{0}) - Nd_kN/{0})*tension_length_m"
_WIDTH = "k1_ = max(lambda_/35, 1)\nk2_ = max((lambda_ - 86)/35, 0)"
_SQUASH = "(0.85*fcd_mpa + rho*0.002*Es_mpa/1.15)*t_m/(k1_*(1 + 3*k2_*(2 - k2_)))"
WALLS = (
    (r"16055.*compression in pier", _SLENDER),
    (r"16055.*compression in pier", "? nd_min_kN_m >= 0\nnSd:S = (3*nd_max_kN_m + nd_min_kN_m)/4"),
    (r"16055.*compression in pier", "? nd_min_kN_m < 0\nnSd:S = 3*nd_max_kN_m/4"),
    (r"16055.*\| compression in pier", f"{_WIDTH}\nnRd:R = min({_SQUASH}, 0.4*fcd_mpa*t_m)*1e3"),
    (r"local buckling", f"{_SLENDER}\n{_WIDTH}\nnRd:R = 4/3*min({_SQUASH}, 0.4*fcd_mpa*t_m)*1e3"),
    (r"16055.*buckling (after|before)", f"{_SLENDER}\n{_WIDTH}\nnRd:R = min({_SQUASH}, 0.4*fcd_mpa*t_m)*1e3"),
    (r"local compression", "nRd:R = 0.85*fcd_mpa*t_m*1e3"),
    (r"16055.*(contact|compression in the)", "sigma_Rd:R = 0.85*fcd_mpa"),
    (r"16055.*contact", "sigma_Sd:S = Nd_kN/(width_m*t_m)*1e-3"),
    (r"shear in pier", "Vc_kN = 0.3*fctd_mpa*min(max(1 + 3*nd_kN_m*1e-3/(t_m*fck_mpa), 1), 2)*t_m*b_m*1e3"),
    (r"shear at the joint", "Vc_kN = 0.3*fctd_mpa*t_m*l_m*1e3"),
    (r"shear in pier", "VRd:R = max(Vc_kN, b_m*(As_cm2*fywd_mpa*1e-1 + min(nd_kN_m, 0)/2))"),
    (r"shear at the joint", "VRd:R = min(max(Vc_kN, l_m*As_cm2*fywd_mpa*1e-1), VRd2_kN)"),
    (r"16055.*load (after|before)", "R_lim:R = 0.15*(1 - fck_mpa/250)*fcd_mpa*t_m*ah_m*1e3"),
    (r"16055.*buckling (after|before)", "nSd:S = 2*Rd_kN/ah_m"),
    (r"16055.*(level|local) tension", "nRd:R = As_cm2*fyd60_mpa*1e-1"),
    (r"parapet", "M_wind_kNm_m = 2*q_kN_m2*h_m**2/2"),
    (r"parapet", "Md_tot_kNm_m = 1.4*(max(M_wind_kNm_m, M_guard_kNm_m) + 0.6*min(M_wind_kNm_m, M_guard_kNm_m))"),
    (r"(wind|bending) across|flange", _ACROSS),
    (r"bending across", "Md_tot_kNm_m = M_slab_kNm_m + M_twist_kNm_m"),
    (r"16055.*steel in the", f"T_kN = {_PULL.format('h_m')}"),
    (r"16055.*tension at", f"TSd:S = {_PULL.format('b_m')}"),
    (r"16055.*steel in the", "added_kN = Rd_kN/2*min(dv_m/(0.75*ah_m), 1)"),
    (r"16055.*steel in the", "? Nd_kN > 0\nadded_kN = Nd_kN"),
    (r"16055.*steel in the", "TSd:S = T_kN + added_kN"),
    (r"16055.*(tension at|steel in the)", "TRd:R = (mesh_cm2_m*tension_length_m*fyd60_mpa + bars_cm2*fyd_mpa)*1e-1"),
)

_BASE = "N_kN/(a_m*b_m) + 6*abs(Mx_kNm)/(a_m*b_m**2) + 6*abs(My_kNm)/(a_m**2*b_m)"
_BY_BLOWS = "(20*min(N_spt_mean, 20) + 100*(sqrt(min(N_spt_mean, 16)) - 1))/2"
_AREA = "Ap_m2 = pi*D_m**2/4"
_AOKI, _DECOURT = "K_kPa*N_tip*Ap_m2/F1", "alpha*C_kPa*N_tip*Ap_m2"
FOUNDATIONS = (
    (r"Soil pressure", f"sigma_max:S = {_BASE}"),
    (r"Soil pressure", "sigma_max:S = 2*N_kN/(3*b_m*(a_m/2 - abs(My_kNm)/N_kN))"),
    (r"Soil pressure", "sigma_max:S = 2*N_kN/(3*a_m*(b_m/2 - abs(Mx_kNm)/N_kN))"),
    *(
        (r"Soil pressure", f"sigma_max:S = (R_kN + weight_kN)/(a_m*b_m) + 6*abs(M_across_kNm)/({w})")
        for w in ("a_m*b_m**2", "a_m**2*b_m")
    ),
    (r"Soil pressure", "sigma_max:S = n_kN_m/b_m + 6*abs(m_kNm_m)/b_m**2 + weight_kPa"),
    *(
        (f"Bending along {axis}", f"Md:S = Nd_kN*arm_m**2/(2*l_m) + abs({moment})*arm_m**2*(3*l_m - 2*arm_m)/l_m**3")
        for axis, moment in (("x", "Myd_kNm"), ("y", "Mxd_kNm"))
    ),
    (r"Overturning along x", "M_S:S = 1.68*abs(My_kNm)"),
    (r"Overturning along y", "M_S:S = 1.68*abs(Mx_kNm)"),
    (r"Overturning along x", "M_R:R = N_kN*a_m/2"),
    (r"Overturning along y", "M_R:R = N_kN*b_m/2"),
    (r"Soil pressure", f"sigma_adm:R = {_BY_BLOWS}"),
    *(
        (r"Soil pressure", f"sigma_adm:R = min({_BY_BLOWS}, 50 + 10*(1 + 0.4*min({sides}, 3))*min(N_spt_mean, 25))")
        for sides in ("a_m, b_m", "b_m")
    ),
    (r"Sliding", "H_S:S = 2.35*H_kN"),
    (r"Sliding", "H_R:R = friction*N_kN"),
    (r"Sliding", "H_R:R = friction*(R_kN + weight_kN)"),
    (r"Aoki", "Rl_kN = pi*D_m*sum_alpha_K_N_kN_m/F2"),
    (r"Quaresma", "Rl_kN = 10*(N_shaft/3 + 1)*pi*D_m*sum_beta_L_m"),
    *(
        (method, f"{_AREA}\nRp_kN = {form.format(tip)}")
        for (method, tip), form in product((("Aoki", _AOKI), ("Quaresma", _DECOURT)), ("{}", "min({}, Rl_kN)"))
    ),
    (r"Aoki", "R_adm:R = (Rp_kN + Rl_kN)/2"),
    (r"Quaresma", "R_adm:R = min((Rp_kN + Rl_kN)/2, Rp_kN/4 + Rl_kN/1.3)"),
    (r"Shaft stress", "R_adm:R = stress_MPa*pi*D_m**2/4*1e3"),
    (r"Soil sideways", "M_S:S = 2*(H_kN*r_m + M_kNm)"),
    (r"Soil sideways", "M_R:R = P_1_kN*(r_m - z_1_m) + P_2_kN*(z_2_m - r_m)"),
    (r"Splitting", "Td:S = 0.25*Nd_kN*(a_m - ap_m)/a_m"),
    (r"Tie along", "Td:S = Md_kNm/(z_m*bands)"),
    (r"Blévot: Nd", "sigma_Sd:S = Nd_kN/(A_m2*sin(theta_deg)**2)*1e-3"),
    *(
        (r"Blévot: T", f"Td:S = {share}*r_m/{depth}")
        for share in ("1.15*Nd_kN/2", "Nd_kN/(3*sqrt(3))", "Nd_kN/(4*sqrt(2))", "Nd_kN/(5*sqrt(2))")
        for depth in ("d_m", "min(d_m, 1.428*r_m)")  # the tangent of 55 degrees
    ),
    (r"Tie along|Splitting", "Rsd:R = As_cm2*fyd_mpa*1e-1"),
    *((r"Blévot: Nd", f"sigma_lim:R = {factor}*0.9*fcd_mpa") for factor in (1.4, 1.75, 2.1)),
)
