"""Clauses of beams, slabs and footings against closed forms and independent code."""

import numpy as np
import pytest

from estribo.model.errors import OutOfRange
from estribo.nbr import anchorage, columns, flexure, serviceability, shear, slabs
from estribo.nbr.concrete import Concrete
from estribo.nbr.soil_pressure import base_pressure

C30 = Concrete(30)


@pytest.mark.parametrize(("fck_mpa", "diameters"), [(20, 44), (25, 38), (30, 33), (35, 30), (40, 28)])
def test_basic_anchorage_matches_the_usual_table(fck_mpa, diameters):
    assert round(anchorage.lb_m(concrete=Concrete(fck_mpa), bar_mm=10) / 0.01) == diameters


@pytest.mark.parametrize("fck_mpa", [20, 45, 80])
@pytest.mark.parametrize("flange", [{}, {"bf_m": 0.6, "hf_m": 0.06}])
def test_the_steel_required_resists_the_moment(fck_mpa, flange):
    section = {"concrete": Concrete(fck_mpa), "bw_m": 0.19, "d_m": 0.5, "d2_m": 0.04, **flange}
    moments = np.linspace(0, 900, 40)
    steel = flexure.required_steel(md_knm=moments, **section)
    found = flexure.resistance(as_m2=steel.as_m2, as_comp_m2=steel.as_comp_m2, **section)
    assert found.mrd_knm == pytest.approx(moments, abs=1e-4)
    assert found.x_over_d.max() <= Concrete(fck_mpa).x_over_d_limit + 1e-6


def test_steel_that_does_not_yield():
    # 0.68 fcd b x**2 = As Es eps_cu (d - x)
    block, steel = 0.68 * 30e3 / 1.4 * 0.15, 50e-4 * 210e6 * 0.0035
    x = max(np.roots([block, steel, -steel * 0.54]))
    found = flexure.resistance(concrete=C30, as_m2=50e-4, bw_m=0.15, d_m=0.54)
    assert (found.x_m, found.mrd_knm) == pytest.approx((x, block * x * (0.54 - 0.4 * x)))


def test_cracked_tee_by_strips():
    found = serviceability.cracked_section(modular_ratio=8, bw_m=0.15, d_m=0.5, as_m2=30e-4, bf_m=0.5, hf_m=0.06)
    depth = (np.arange(20000) + 0.5) / 20000 * found.x_m
    areas, arms = np.where(depth < 0.06, 0.5, 0.15) * found.x_m / 20000, found.x_m - depth
    assert areas @ arms == pytest.approx(8 * 30e-4 * (0.5 - found.x_m), rel=1e-3)
    assert found.inertia_m4 == pytest.approx(areas @ arms**2 + 8 * 30e-4 * (0.5 - found.x_m) ** 2, rel=1e-3)


def test_wood_armer_covers_every_direction_with_nothing_to_spare():
    mx, my, mxy = np.random.default_rng(0).normal(size=(3, 300, 1))
    found = slabs.wood_armer(mx_knm_m=mx, my_knm_m=my, mxy_knm_m=mxy)
    cos, sin = np.cos(angles := np.linspace(0, np.pi, 2000)), np.sin(angles)
    acting = mx * cos**2 + my * sin**2 + 2 * mxy * sin * cos
    for sign, along_x, along_y in ((1, found.bottom_x, found.bottom_y), (-1, found.top_x, found.top_y)):
        spare = (along_x * cos**2 + along_y * sin**2 - sign * acting).min(axis=1)
        assert spare.min() > -1e-12
        assert spare[(along_x + along_y)[:, 0] > 0].max() < 1e-4


def test_slab_reactions_add_up_to_the_load():
    x0, x1, y0, y1 = slabs.edge_reactions_kn_m(lx_m=5, ly_m=3, p_kn_m2=7, fixed=(True, False, True, True))
    assert 3 * (x0 + x1) + 5 * (y0 + y1) == pytest.approx(7 * 15)


def test_kappa_satisfies_the_equation_that_defines_it():
    total = columns.by_kappa_knm(m1_knm=20.0, nd_kn=800.0, le_m=3.0, h_m=0.19)
    kappa_over_nu = 32 * (1 + 5 * total / (0.19 * 800))
    assert total == pytest.approx(20 / (1 - 12 * (3 / 0.19) ** 2 / (120 * kappa_over_nu)))


def test_soil_pressure_balances_the_load():
    rng = np.random.default_rng(0)
    ex, ey = rng.uniform(-0.4, 0.4, (2, 30)) * [[2.0], [1.5]]
    found = base_pressure(a_m=2.0, b_m=1.5, n_kn=np.full(30, 500.0), mx_knm=500 * ey, my_knm=500 * ex)
    x, y = (part.ravel() for part in (np.mgrid[:300, :300] + 0.5) / 300 - 0.5)
    stress = np.maximum(found.plane @ [np.ones_like(x), x, y], 0) * 3.0 / len(x)
    assert stress.sum(axis=1) == pytest.approx(500, rel=1e-3)
    assert stress @ (2.0 * x) == pytest.approx(500 * ex, abs=0.5)
    assert stress @ (1.5 * y) == pytest.approx(500 * ey, abs=0.5)
    assert found.contact == pytest.approx((stress > 0).mean(axis=1), abs=2e-3)
    push, turn = found.beyond(axis=0, shares=np.array([0.1]))
    assert 3.0 * push[:, 0] == pytest.approx(stress @ (x > 0.1), abs=0.5)
    assert 3.0 * turn[:, 0] == pytest.approx(stress @ np.maximum(x - 0.1, 0), abs=0.2)


def test_lifting_about_one_axis_in_closed_form():
    moments = np.array([300.0, 510.0])
    found = base_pressure(a_m=2.0, b_m=1.5, n_kn=np.full(2, 500.0), mx_knm=np.zeros(2), my_knm=moments)
    assert found.peak_kpa[0] == pytest.approx(2 * 500 / (3 * 1.5 * (1 - 0.6)))
    assert found.contact == pytest.approx([3 * (1 - 0.6) / 2, 0])
    assert found.solved.tolist() == [True, False]


@pytest.mark.parametrize(
    "call",
    [
        lambda: Concrete(15),
        lambda: Concrete(30, "2003"),
        lambda: shear.v_rd2_kn(concrete=C30, bw_m=0.2, d_m=0.4, theta_deg=25),
        lambda: anchorage.lap_tension_m(lb_m=1.5, bar_mm=40),
        lambda: columns.gamma_n(b_m=0.12),
        lambda: columns.valid_method(method="curvature", slenderness=91),
        lambda: columns.valid_method(method="auto", slenderness=201),
    ],
)
def test_out_of_range(call):
    with pytest.raises(OutOfRange):
        call()
