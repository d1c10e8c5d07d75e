"""What saves time must give what the long way gives."""

from collections import defaultdict
from dataclasses import replace

import numpy as np
import pytest
import shapely
from scipy import ndimage

from buildings import frame
from estribo.analysis.run import analyse
from estribo.loads.cases import building_loads
from estribo.loads.gravity import gravity_loads
from estribo.members.building.design import design_members, member_ids
from estribo.members.building.floors import equal_floors
from estribo.members.building.vibration import is_plainly_stiff
from estribo.members.common.solids import floor_bodies
from estribo.members.common.usual import percentile
from estribo.members.common.windows import running_max
from estribo.members.slab.cuts import SHORTEST_M, cuts
from estribo.model.framing import Framing
from estribo.model.geometry import axes
from estribo.nbr import flexure, values
from estribo.nbr.concrete import Concrete


def solved(project):
    loads = building_loads(project, gravity_loads(project))
    return project.structure, loads, analyse(project.structure, loads, project.settings).forces, project.settings


def test_equal_floors_checked_together_get_what_each_gets_alone():
    structure, *rest = solved(frame((0, 4, 9), (0, 5), 3))
    assert max(map(len, equal_floors(structure))) > 1
    together = design_members(structure, *rest, member_ids(structure)).by_id
    stated = defaultdict(list, {host: design.bars for host, design in together.items()})
    alone = design_members(structure, *rest, member_ids(structure), stated).by_id
    for host in (host for host in together if structure.members[host].kind != "column"):
        used, expected = (
            {c.name: c.utilisation for c in x[host].limit_states + x[host].rules} for x in (together, alone)
        )
        assert used == pytest.approx(expected, abs=1e-6)
    assert together["L1@N1"].forces != together["L1@N2"].forces


def test_beams_laid_round_earlier_bars_are_those_of_the_whole_design():
    structure, loads, forces, settings = solved(frame((0, 4, 9), (0, 5), beam=(0.14, 0.4)))
    whole = design_members(structure, loads, forces, settings, member_ids(structure)).by_id
    beams, earlier = {host for host in whole if host.startswith("V")}, {host: one.bars for host, one in whole.items()}
    # A copy of the forces has nothing kept with it; the forces themselves have the whole design.
    again, bare = (
        design_members(structure, loads, *x).by_id
        for x in ((replace(forces), settings, beams, None, earlier), (forces, settings, beams))
    )
    assert all(again[host].bars == whole[host].bars for host in beams)
    assert any(bare[host].bars != whole[host].bars for host in beams)


def test_floors_of_one_plan_keep_their_own_depths_and_levels():
    low = frame((0, 4), (0, 5)).structure.storeys[1]
    deep = replace(low, beams=tuple(replace(beam, depth_m=0.8) for beam in low.beams))
    assert Framing.of(deep).plan is Framing.of(low).plan
    for storey, top_m, bottom_m in ((low, 3.0, 2.5), (deep, 3.0, 2.2), (low, 6.0, 5.5)):
        (solid,) = floor_bodies(Framing.of(storey), top_m, on_ground=False)[low.beams[0].mark].solids
        assert (solid.bottom_m, solid.top_m) == (bottom_m, top_m)


@pytest.mark.parametrize("seed", range(12))
def test_lines_cut_in_runs_are_cut_as_one_by_one(seed):
    random = np.random.default_rng(seed)
    holes = [shapely.box(*at, *(at + random.uniform(0.3, 2, 2))) for at in random.uniform(0, 4, (seed % 3, 2)).round(1)]
    bed, angle = shapely.box(0, 0, 5, 4) - shapely.union_all(holes or shapely.Polygon()), (0, 90, 0, 25)[seed % 4]
    area, frame_ = bed & shapely.box(1, 0.5, 4.5, 3.5), axes(angle)
    offsets, stretches = cuts(area, bed, angle, 0.2, None)
    expected = []
    for line, offset in enumerate(offsets):
        parts = shapely.get_parts(shapely.LineString(np.array([(-9, offset), (9, offset)]) @ frame_) & bed)
        kept = (part for part in parts if part.length >= SHORTEST_M and part.intersects(area))
        expected += [(line, *sorted((shapely.get_coordinates(part) @ frame_[0])[[0, -1]])) for part in kept]
    found = sorted((line, first, last) for first, last, lines in stretches for line in lines)
    assert np.array(found) == pytest.approx(np.array(sorted(expected)), abs=1e-9)


def test_percentiles_are_those_of_numpy():
    for count in range(1, 12):
        values = np.random.default_rng(count).normal(size=count)
        assert [percentile(values, one) for one in (25, 50, 70)] == pytest.approx(np.percentile(values, (25, 50, 70)))


@pytest.mark.parametrize("flange", [{}, {"bf_m": 0.8, "hf_m": 0.06}])
def test_ductile_resistance_is_the_resistance_up_to_the_limit_and_no_more(flange):
    section, areas = {"concrete": Concrete(30), "bw_m": 0.2, "d_m": 0.45, **flange}, np.linspace(0, 50e-4, 400)
    whole, ductile = flexure.resistance(as_m2=areas, **section), flexure.ductile_resistance_knm(as_m2=areas, **section)
    within = whole.x_over_d <= 0.45
    assert ductile[within] == pytest.approx(whole.mrd_knm[within])
    assert ductile[~within] == pytest.approx(whole.mrd_knm[within][-1], rel=0.02)


@pytest.mark.parametrize("beam", [(0.14, 0.25), (0.14, 0.35), (0.19, 0.5)])
def test_a_sizing_pass_finds_the_failures_of_the_whole_design(beam):
    structure, loads, forces, settings = solved(frame((0, 3, 9), (0, 5), beam=beam))
    sketch, whole = (
        design_members(structure, loads, replace(forces), settings, member_ids(structure), sizing=sizing).by_id
        for sizing in (True, False)
    )
    assert all({c.name for c in sketch[x].failures} == {c.name for c in whole[x].failures} for x in whole)
    beams = [host for host in whole if host.startswith("V")]
    assert any(not sketch[host].rules for host in beams)
    assert beam[1] > 0.4 or any(whole[host].failures for host in beams)


def test_the_running_maximum_is_scipys():
    rng = np.random.default_rng(5)
    for count, reach in ((1, 3), (7, 0), (7, 9), (60, 4)):
        rows = rng.normal(size=(2, count))
        assert (running_max(rows, reach) == ndimage.maximum_filter1d(rows, 2 * reach + 1, mode="nearest")).all()


def test_plain_floats_get_what_numpy_gives():
    for value in (-1.0, 0.0, 2.5, np.inf, np.nan):
        found = values.greater(value, 1.0), values.lesser(value, 1.0), values.root(abs(value))
        np.testing.assert_equal(found, (np.maximum(value, 1.0), np.minimum(value, 1.0), np.sqrt(abs(value))))


@pytest.mark.parametrize("xs", [(0, 4), (0, 4, 8, 12, 16), (0, 2, 8, 10)])
def test_a_floor_that_sizing_takes_as_stiff_has_no_mode_near_its_limit(xs):
    structure, loads, forces, settings = solved(frame(xs, (0, 6), 1))
    storey = structure.storeys[1]
    found_hz = forces.vibrations[storey.name].modes[0].frequency_hz
    for share, is_stiff in ((0.3, True), (0.9, False)):
        asked = settings.updated({"beams.critical_hz": round(share * found_hz / 1.2, 1)})
        assert is_plainly_stiff(storey, loads.floors[1], forces, asked) == is_stiff
