"""The loads of a building of concrete walls, against Seolin (2017) as recomputed by hand."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from estribo.loads.cases import building_loads
from estribo.loads.gravity import gravity_loads
from estribo.loads.hand_check import hand_check
from estribo.loads.totals import vertical_totals
from estribo_adapters import read_project
from wall_buildings import mixed, one_room, seolin


def loads_of(project):
    return building_loads(project, gravity_loads(project))


def test_the_sample_of_seolins_building_weighs_what_the_shell_reference_does():
    project = read_project(Path(__file__).parents[2] / "sample_models" / "seolin.toml")
    totals = vertical_totals(project.structure, loads_of(project).floors).sum(axis=0)
    assert (totals[:2].sum(), totals[2:].sum()) == pytest.approx((1615.5, 250.0), rel=1e-3)


def test_yield_line_areas_and_groups_of_seolins_building():
    project = seolin()
    lowest = hand_check(project.structure, loads_of(project))[1]
    assert [wall.area_m2 for wall in lowest.walls] == pytest.approx([5.682, 5.682, 4.958, 17.174, 4.958], abs=0.01)
    assert (lowest.walls[2].dead_kn / 4.88, lowest.walls[2].live_kn / 4.88) == pytest.approx((53.9, 6.60), abs=0.05)
    groups = sorted((group.walls, round(group.length_m, 2)) for group in lowest.groups)
    assert groups == [
        (("PAR1", "PAR2", "PAR3"), 8.73),
        (("PAR1", "PAR2", "PAR5"), 8.73),
        (("PAR1", "PAR4"), 2.6),
        (("PAR2", "PAR4"), 3.89),
    ]
    assert sum(group.dead_kn for group in lowest.groups) == pytest.approx(1615.5, rel=1e-3)


def test_no_load_is_lost_over_a_transfer_beam():
    project = mixed({"loads.wall_finish_kn_m2": 0.3})
    loads = loads_of(project)
    first = hand_check(project.structure, loads)[1]
    carried = sum(one.dead_kn + one.live_kn for one in (*first.walls, *first.columns))
    assert carried == pytest.approx(vertical_totals(project.structure, loads.floors)[1:].sum())


def test_a_wall_weighs_as_concrete_or_as_masonry_but_never_as_both():
    project = one_room(2, parapet=1.0, openings=False, settings={"loads.wall_finish_kn_m2": 0.5})

    def walls_kn(project):
        return [sum(x.dead_kn_m * x.length_m for x in floor.lines) for floor in gravity_loads(project).floors]

    assert walls_kn(project) == pytest.approx([0, 0.5 * 14 * 2.8, 0.5 * 14 * 3.8])
    ground, first, top = project.structure.storeys
    storeys = (ground, first, replace(top, walls=top.walls[1:]))
    without = replace(project, structure=replace(project.structure, storeys=storeys))
    assert walls_kn(without)[1:] == pytest.approx([0.5 * 14 * 2.8 + 2.5 * 4 * 2.7, 0.5 * 10 * 3.8 + 2.5 * 4 * 1.0])


def test_the_worse_of_wind_and_out_of_plumb_acts_and_never_both():
    loads = loads_of(seolin())
    lean = loads.wind[0].out_of_plumb
    assert (lean.rule, lean.theta_a) == ("wind-only", pytest.approx(1 / (170 * np.sqrt(11.6))))
    assert loads.wind[0].height_m == pytest.approx(12.7)
    assert 0.95 < loads.wind_pressures_kn_m2[-1] < 0.972  # hers is at the parapet's top
    assert any(one.factors == {"G1": 1.0, "G2": 1.0, "W90a": 1.4} for one in loads.ultimate)
    heavy = loads_of(one_room(1, size=(60.0, 4.0), thickness=0.4, settings={"wind.v0_m_s": 25}))
    assert [record.out_of_plumb.rule for record in heavy.wind[:2]] == ["out-of-plumb-only", "wind-only"]
    along = [one.factors for one in heavy.ultimate if one.direction_deg == 0]
    assert along
    assert all("D0" in factors and not {"W0a", "W0b"} & set(factors) for factors in along)
