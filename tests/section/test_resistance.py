"""The section solver against fibres, closed forms and its own invariants."""

import numpy as np
import pytest
import shapely

from estribo.model.geometry import axes
from estribo.nbr.concrete import Concrete
from estribo.section.curvature import moment_curvature
from estribo.section.polygon import Section, rectangular
from estribo.section.resistance import SCREEN_ERROR, axial_limits_kn, moment_resistance_knm, screen, utilisation, worst
from estribo.section.slender import STATIONS, deflected_shape

FYD_KPA = 500e3 / 1.15
SHAPES = [
    (((0, 0), (0.2, 0), (0.2, 0.7), (0, 0.7)), ()),
    (((0, 0), (0.7, 0), (0.7, 0.2), (0.2, 0.2), (0.2, 0.5), (0, 0.5)), ()),
    (((0, 0), (0, 0.6), (0.8, 0.6), (0.8, 0)), (((0.2, 0.2), (0.6, 0.2), (0.6, 0.4), (0.2, 0.4)),)),
    (((0, 0), (1.2, 0), (1.2, 0.6), (1.0, 0.6), (1.0, 0.2), (0.2, 0.2), (0.2, 0.6), (0, 0.6)), ()),
]


def random_section(rng):
    outline, holes = SHAPES[rng.integers(len(SHAPES))]
    line = shapely.Polygon(outline).buffer(-0.04, join_style="mitre").exterior
    count = rng.integers(5, 14)
    points = shapely.get_coordinates(line.interpolate((np.arange(count) + rng.random(count)) / count, normalized=True))
    bars = tuple((x, y, rng.choice([0.8e-4, 2e-4, 4.9e-4])) for x, y in points)
    return Section(outline, bars, Concrete(rng.choice([20, 35, 50, 70, 90]), rng.choice(["2014", "2026"])), holes)


def fibres(section, cell=0.004):
    shape = shapely.Polygon(section.outline, section.holes)
    x, y = (part.ravel() for part in np.mgrid[0 : shape.bounds[2] : cell, 0 : shape.bounds[3] : cell] + cell / 2)
    centre = np.array(shape.centroid.coords[0])
    return np.column_stack([x, y])[shapely.contains_xy(shape, x, y)] - centre, cell**2, centre


def fibre_load(section, mesh, strain_at, peak_mpa):
    points, area, centre = mesh
    concrete, bars = section.concrete, np.array(section.bars)
    stress = 1e3 * peak_mpa * (1 - (1 - np.clip(strain_at(points) / concrete.eps_c2, 0, 1)) ** concrete.exponent)
    places = np.vstack([points, bars[:, :2] - centre])
    steel = np.clip(210e6 * strain_at(bars[:, :2] - centre), -FYD_KPA, FYD_KPA) * bars[:, 2]
    forces = np.concatenate([stress * area, steel])
    return np.array([forces.sum(), forces @ places[:, 1], forces @ places[:, 0]])


def ultimate_by_fibres(section, mesh, rng):
    """Any plane, scaled until it meets the first of the three strain limits."""
    toward, concrete = axes(rng.uniform(0, 360))[0], section.concrete
    corners, bars = ((np.array(points)[:, :2] - mesh[2]) @ toward for points in (section.outline, section.bars))
    axis = corners.max() - np.ptp(corners) * rng.choice(
        [rng.uniform(-0.3, 0.3), rng.uniform(0.2, 1), rng.uniform(1, 3)]
    )
    pivot = corners.max() - np.ptp(corners) * (1 - concrete.eps_c2 / concrete.eps_cu)
    used = max((corners.max() - axis) / concrete.eps_cu, (pivot - axis) / concrete.eps_c2, (axis - bars.min()) / 0.01)
    return fibre_load(section, mesh, lambda points: (points @ toward - axis) / used, concrete.sigma_cd_mpa)


@pytest.mark.parametrize("seed", range(16))
def test_ultimate_planes_by_fibres_lie_on_the_surface(seed):
    rng = np.random.default_rng(seed)
    section = random_section(rng)
    mesh = fibres(section)
    loads = np.array([ultimate_by_fibres(section, mesh, rng) for _ in range(10)])
    assert utilisation(section, 0.7 * loads) == pytest.approx(0.7, rel=0.003)


@pytest.mark.parametrize("seed", range(8))
def test_rotation_and_translation_change_nothing(seed):
    rng = np.random.default_rng(seed)
    section, turn, shift = random_section(rng), axes(rng.uniform(0, 360)), rng.uniform(-500, 500, 2)

    def moved(points):
        return tuple((*(np.array(point[:2]) @ turn + shift), *point[2:]) for point in points)

    other = Section(
        moved(section.outline)[::-1], moved(section.bars), section.concrete, tuple(map(moved, section.holes))
    )
    loads = rng.normal(size=(20, 3)) * (2000, 150, 150)
    turned = np.column_stack([loads[:, 0], (loads[:, :0:-1] @ turn)[:, ::-1]])
    assert utilisation(other, turned) == pytest.approx(utilisation(section, loads), rel=1e-4)


def column_30x70(fck_mpa=30, area_m2=np.pi * 1e-4):
    bars = tuple((x, y, area_m2) for x in (-0.105, 0.105) for y in np.linspace(-0.305, 0.305, 6))
    return rectangular(0.3, 0.7, bars, Concrete(fck_mpa))


def test_axial_limits_in_closed_form():
    steel = 12 * np.pi * 1e-4
    expected = (-steel * FYD_KPA, 0.85 * 30e3 / 1.4 * 0.21 + steel * 420e3)
    assert axial_limits_kn(column_30x70()) == pytest.approx(expected)
    assert utilisation(column_30x70(), np.array([[expected[1], 0, 0], [0, 0, 0]])) == pytest.approx([1, 0])


def test_moments_match_structuralcodes():
    found = moment_resistance_knm(column_30x70(), n_kn=2000, directions=np.array([[1, 0], [0, 1], [485.04, 87.27]]))
    assert found == pytest.approx([577.45, 291.60, np.hypot(485.04, 87.27)], rel=1e-4)


@pytest.mark.parametrize("fck_mpa", [20, 50, 90])
@pytest.mark.parametrize("rho", [0.0012, 0.004, 0.04])
def test_screen_keeps_its_bound_and_never_hides_the_worst(fck_mpa, rho):
    section = column_30x70(fck_mpa, rho * 0.21 / 12)
    loads = np.random.default_rng(1).normal(size=(200, 3)) * (2000, 200, 90) + (1000, 0, 0)
    exact = utilisation(section, loads)
    assert screen(section, loads) == pytest.approx(exact, rel=SCREEN_ERROR)
    close = loads / exact[:, None] * np.linspace(0.995, 1, 200)[:, None]
    assert worst(section, [close]) == [(199, pytest.approx(1, rel=1e-5))]


@pytest.mark.parametrize("seed", range(4))
def test_moment_curvature_by_fibres(seed):
    section = random_section(np.random.default_rng(seed))
    mesh, peak = fibres(section), 1.1 * section.concrete.fcd_mpa
    for strain, curvature in ((0.0006, 0.001), (0.0003, -0.002), (0.0001, 0.003)):
        n, mx, _ = fibre_load(section, mesh, lambda p, e=strain, k=curvature: e + k * p[:, 1], peak)
        curves = moment_curvature(section, axis="xx", n_kn=np.array([n]))
        assert curves.curvature_at(np.array([[mx]]))[0, 0] == pytest.approx(curvature, rel=0.01)


def test_slender_bar_follows_the_secant_formula_and_buckles_past_euler():
    curves = moment_curvature(column_30x70(), axis="yy", n_kn=np.full(2, 1000.0))
    rigidity = 2 / curves.curvature_at(np.full((2, 1), 2.0))[0, 0]  # uncracked, so nearly constant
    loads = np.pi**2 * rigidity / 100 * np.array([0.5, 1.05])
    shape = deflected_shape(curves, n_kn=loads, first_order_knm=np.ones((2, len(STATIONS))), length_m=10)
    assert shape[0].max() == pytest.approx((1 / np.cos(np.pi / 2 * 0.5**0.5) - 1) / loads[0], rel=0.003)
    assert np.isnan(shape[1]).all()
