"""Rigid footings, isolated and combined."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
import shapely

from estribo.members.column import design_stack
from estribo.members.foundation import check_footing, footing_formwork_m2, footing_solids, size_footings
from estribo.model.geometry import axes
from estribo.model.settings import Settings
from estribo.model.structure import Footing, Lift
from members.column_samples import bent_points, forces
from members.footing_samples import base, column, designed, random_base

SETTINGS = Settings()


def sized(columns, bases, current=(), settings=SETTINGS, beam_depth_m=0.4):
    return size_footings(columns, bases, 0.0, beam_depth_m, current, settings)


def pad(a, b, h, edge, marks=("P1",), centre=(0.0, 0.0), **more):
    return Footing(mark="S1", columns=marks, centre=centre, a_m=a, b_m=b, h_m=h, edge_m=edge, base_m=-1.5, **more)


def named(design, name):
    return next(check for check in design.limit_states + design.rules if check.name.startswith(name))


def test_bastos_example_1():
    # Bastos (2023), Sapatas de Fundação, example 1: Md is 360.53 and 389.24 kN.m, and the strut stress 1.35 MPa.
    settings = SETTINGS.updated({"concrete.fck_mpa": 25, "soil.allowable_kpa": 265})
    design = designed(pad(2.65, 2.05, 0.7, 0.25), [column("P1", bx=0.8, by=0.2)], {"P1": base([1250])}, settings)
    assert named(design, "Bending along x").demand == pytest.approx(360.53, rel=1e-3)
    assert named(design, "Bending along y").demand == pytest.approx(389.24, rel=1e-3)
    assert named(design, "Strut").demand == pytest.approx(1.35, rel=0.02)
    assert design.status == "pass"


def test_pressure_with_real_weight_and_the_lever_of_the_horizontal_force():
    loads = {"P1": base([500, 20, -10, 15, 30])}
    design = designed(pad(2.0, 1.6, 0.6, 0.6), [column("P1")], loads, SETTINGS)
    n = 500 + 25 * 3.2 * 0.6 + 18 * (3.2 - 0.19 * 0.4) * 0.9
    mx, my = 15 - 10 * 0.6, 30 + 20 * 0.6
    assert named(design, "Soil pressure").demand == pytest.approx((n + 6 * my / 2.0 + 6 * mx / 1.6) / 3.2)
    assert named(design, "Sliding").utilisation == pytest.approx(2.35 * np.hypot(20, 10) / (0.4 * n))
    assert named(design, "Overturning along x").utilisation == pytest.approx(1.68 * my / n)


def test_combined_footing_by_statics():
    columns, loads = [column("P1", -1.2), column("P2", 1.2)], {"P1": base([400]), "P2": base([400])}
    design = designed(pad(3.4, 1.5, 0.8, 0.8, ("P1", "P2")), columns, loads, SETTINGS)
    line, overhang = 1.4 * 800 / 3.4, 0.5 - 0.35 * 0.19
    assert named(design, "Bending along x, top").demand == pytest.approx(560 * 1.2 - line * 1.7**2 / 2, rel=0.005)
    assert named(design, "Bending along x, bottom").demand == pytest.approx(line * overhang**2 / 2)
    shear = named(design, "Shear along x")
    assert shear.demand == pytest.approx(line * (1.2 - 0.095 - shear.inputs["d_m"]))
    assert design.status == "pass"


def test_turning_the_building_changes_nothing():
    turn, (n, hx, hy, mx, my) = axes(37), (600, 25, -8, 20, 70)
    loads = {"P1": base([n, hx, hy, mx, my])}
    turned_loads = {"P1": base([n, *((hx, hy) @ turn), *((my, mx) @ turn)[::-1]])}
    columns, turned_columns = [column("P1")], [column("P1", angle_deg=37)]
    (plain,), (turned,) = sized(columns, loads), sized(turned_columns, turned_loads)
    assert turned == replace(plain, angle_deg=37)
    designs = designed(plain, columns, loads, SETTINGS), designed(turned, turned_columns, turned_loads, SETTINGS)
    first, second = ([check.utilisation for check in design.checks] for design in designs)
    assert first == pytest.approx(second, abs=1e-4)


@pytest.mark.parametrize("seed", range(4))
def test_random_sites(seed):
    rng = np.random.default_rng(seed)
    places = [(x, y + rng.choice([0, 0.7])) for x in (0, 1.2, 5.5, 8) for y in (0, 5)]
    columns = [column(f"P{i + 1}", x, y, 0.25, 0.5, rng.choice([0, 90, 20])) for i, (x, y) in enumerate(places)]
    loads = {one.mark: random_base(rng, rng.choice([20, 200, 600, 1100]), 6) for one in columns}
    footings = sized(columns, loads)
    assert sorted(mark for one in footings for mark in one.columns) == sorted(loads)
    assert len({one.base_m for one in footings}) == 1 and max(one.top_m for one in footings) <= -0.5 + 1e-9
    assert all(a.shape.distance(b.shape) > 0.048 for a, b in combinations(footings, 2))
    assert sized(columns, loads, footings) == footings
    for footing in footings:
        design = designed(footing, columns, loads, SETTINGS)
        assert design.status == "pass", design.failures
        for bars in design.bars:
            points, margin = bent_points(bars), 0.03 + bars.diameter_m / 2 - 1e-4
            assert shapely.contains_xy(footing.shape.buffer(-margin), *points[:, :2].T).all()
            assert footing.base_m + margin <= points[:, 2].min()
            assert points[:, 2].max() <= footing.base_m + footing.edge_m - 0.03 + 1e-4


@pytest.mark.parametrize("n_kn", [150, 700, 2500])
def test_no_side_can_be_shorter(n_kn):
    columns, loads = [column("P1", bx=0.3, by=0.5)], {"P1": base([n_kn, 5, 5, 10, 10])}
    (footing,) = sized(columns, loads)
    for smaller in (replace(footing, a_m=footing.a_m - 0.05), replace(footing, b_m=footing.b_m - 0.05)):
        assert designed(smaller, columns, loads, SETTINGS).status == "fail"


def test_removing_steel_fails():
    columns, loads = [column("P1", bx=0.3, by=0.5)], {"P1": base([2000])}
    settings = SETTINGS.updated({"soil.allowable_kpa": 400})
    (footing,) = sized(columns, loads, settings=settings)
    first, second = designed(footing, columns, loads, settings).bars
    for bars in ([first], [replace(first, count=first.count - 3), second], []):
        design = check_footing(footing, columns, [loads["P1"]], bars, 0.0, settings)
        assert any(check.name.startswith("Bending") for check in design.failures)


def test_reshapes_before_it_merges():
    loads = {"P7": base([400]), "P12": base([400])}
    apart = sized([column("P12"), column("P7", 1.3)], loads)
    assert [one.mark for one in apart] == ["S7", "S12"] and all(one.a_m < one.b_m <= 2.5 * one.a_m for one in apart)
    (merged,) = sized([column("P12"), column("P7", 1.2)], dict.fromkeys(loads, base([900])))
    assert (merged.mark, merged.columns, merged.centre) == ("S7", ("P7", "P12"), (0.6, 0.0))


def test_locked_is_kept_and_the_rest_never_shrinks():
    columns, loads = [column("P1"), column("P2", 1.6), column("P3", 8)], dict.fromkeys(("P1", "P2", "P3"), base([600]))
    locked, large = pad(2.2, 1.0, 0.7, 0.7, locked=True), replace(pad(3, 3, 1, 0.4, ("P3",), (8, 0)), mark="S3")
    first, second, third = sized(columns, loads, [locked, large])
    assert (first, third) == (locked, large) and not first.shape.intersects(second.shape)
    assert [designed(one, columns, loads, SETTINGS).status for one in (first, second, third)] == [
        "fail",
        "fail",
        "pass",
    ]


def test_marks_are_unique_whatever_the_columns_are_called():
    marks = ["P1", "1", "S1", "Pilar é", "P1a"]
    footings = sized([column(mark, 5.0 * i) for i, mark in enumerate(marks)], dict.fromkeys(marks, base([100])))
    assert len({one.mark for one in footings} | set(marks)) == 10


def test_deep_beams_lower_the_base():
    (footing,) = sized([column("P1", bx=0.3, by=0.5)], {"P1": base([2000])}, beam_depth_m=0.7)
    assert footing.top_m == pytest.approx(-0.8)


def test_a_tall_footing_under_a_floor_with_no_beams_leaves_the_stub_that_a_project_needs():
    (footing,) = sized([column("P1", bx=0.5, by=0.5)], {"P1": base([6000])}, beam_depth_m=0.0)
    assert footing.h_m > SETTINGS.soil.depth_m - 0.3
    assert footing.top_m == pytest.approx(-0.3)


@pytest.mark.parametrize("loads", [[500], [-400, 0, 0, 0, 0]])
def test_hopeless_soil_is_a_failure_not_an_error(loads):
    settings = SETTINGS.updated({"soil.allowable_kpa": 30, "soil.depth_m": 3})
    columns, bases = [column("P1")], {"P1": base(loads)}
    (footing,) = sized(columns, bases, settings=settings)
    assert designed(footing, columns, bases, settings).status == "fail"


@pytest.mark.parametrize("row", [[150, 0, 0, 35, 0], [850, 0, 0, 20, 10], [30, 0, 0, 12, 6]])
def test_the_column_anchors_in_the_footing_sized_for_it(row):
    one = column("P1")
    (footing,) = sized([one], {"P1": base(row)})
    lift = Lift(id="P1@0", column=one, storey=0, bottom_m=footing.top_m, top_m=0.0)
    n, _, _, mx, my = 1.4 * np.array(row)
    (design,) = design_stack([lift], [forces(n, (mx, mx / 2), (my, my / 2), le_m=1.0)], footing, SETTINGS)
    assert design.status == "pass", design.failures


def test_solids_and_formwork():
    footing = pad(2.0, 2.0, 0.6, 0.2, angle_deg=30)
    solids = footing_solids(footing, [column("P1", bx=0.3, by=0.3, angle_deg=30), column("P2", 9)])
    frustum = 0.4 / 3 * (2.0**2 + 2.0 * 0.4 + 0.4**2)
    assert sum(solid.volume_m3 for solid in solids) == pytest.approx(4 * 0.2 + frustum, rel=2e-3)
    assert footing_formwork_m2(footing) == pytest.approx(8 * 0.2)
