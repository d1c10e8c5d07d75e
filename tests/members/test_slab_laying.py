"""The bars of slabs, stairs and walls pass each other as they are laid, and come in few lengths."""

import random
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from buildings import box, frame
from estribo.members.beam.slab_levels import bends_of, levels_in
from estribo.members.fitting.clashes import find_clashes
from estribo.members.slab.bottom import bottom_bars, over_mesh_m
from estribo.members.slab.choice import Need, Steel, choose
from estribo.members.slab.edges import is_hairpin
from estribo.members.slab.layers import top_layer
from estribo.members.slab.lengths import with_fewer_lengths
from estribo.members.slab.passing import free_level
from estribo.members.stair import stair_designs, with_stairs_sized
from estribo.members.wall import detail
from estribo.model.bars import BarSet
from estribo.model.framing import Framing
from estribo.model.geometry import Region
from estribo.model.meshes import MeshNeed
from estribo.model.structure import Beam
from members.ribbed_samples import checked, detailed, panels_of, ribbed, with_slabs
from stair_samples import with_stair
from wall_buildings import one_room


def way_of(bars):
    return np.array(bars.legs[bars.longest]) / bars.sides_m[bars.longest]


def met(sets):
    return [(sets[one.sets[0]], sets[one.sets[1]], one) for one in find_clashes({"all": sets})]


def crossing(bars, roles):
    """The pairs whose bodies meet at an angle. No move along a run can part those."""
    sets = [one for own in bars.values() for one in own if one.role in roles and len(one.path) < 7]
    return [(a.group, b.group) for a, b, at in met(sets) if not at.nature and abs(way_of(a) @ way_of(b)) < 0.5]


def test_the_mesh_and_the_top_bars_pass_over_a_joists_truss():
    panels, bars = detailed(ribbed(frame([0, 3, 6], [0, 4], settings={"structure.slab": "lattice"})))
    assert checked(panels, bars).status == "pass"
    assert not crossing(bars, ("lattice", "topping", "top"))
    assert not met([one for own in bars.values() for one in own if one.role == "lattice" and len(one.path) == 2])


def test_the_bars_round_an_opening_lie_inside_their_u_bars_and_pass_the_mesh():
    holed = Region.of(box(0, 0, 5, 4).shape - box(0.5, 0.5, 1.7, 1.5).shape)
    panels, bars = detailed(with_slabs(frame([0, 5], [0, 4], slab=0.14), lambda slab: replace(slab, region=holed)))
    assert checked(panels, bars).status == "pass"
    assert not [pair for pair in crossing(bars, ("edge", "top", "bottom")) if "edge" in "".join(pair)]
    for number in range(1, 5):
        hairpin, along = (next(one for one in bars["L1"] if one.group == f"{x}-{number}") for x in ("u", "edge"))
        assert is_hairpin(hairpin) and not met([hairpin, along])
        assert hairpin.path[2][2] < along.path[0][2] < along.path[0][2] + along.step[2] < hairpin.path[1][2]


@pytest.mark.parametrize(("notch_m", "pitch_m"), [(0.0, 0.2), (0.7, 0.195)])
def test_a_mesh_that_laps_in_different_places_leaves_a_diameter_of_its_pitch(notch_m, pitch_m):
    plan = Region.of(box(0, 0, 13, 3).shape - box(13 - notch_m, 2, 14, 4).shape)
    panel = panels_of(
        with_slabs(frame([0, 13], [0, 3], beam=(0.3, 2.0), slab=0.1), lambda slab: replace(slab, region=plan))
    )["L1"]
    assert {(one.diameter_mm, one.pitch_m) for one in bottom_bars(panel) if one.group == "x"} == {(5, pitch_m)}


@pytest.mark.parametrize(("angle_deg", "bar_mm", "over_m"), [(0, 10, 0.0), (0, 16, 0.018), (90, 16, 0.01)])
def test_more_bottom_bars_lie_in_the_mesh_only_if_they_pass_under_its_upper_layer(angle_deg, bar_mm, over_m):
    panel = panels_of(frame([0, 5], [0, 4], slab=0.2))["L1"]
    lower, upper = panel.cover_m - 0.195, panel.cover_m - 0.186
    mesh = [
        BarSet(host="", role="bottom", grade="CA-50", diameter_mm=bar, path=path, count=20, step=step)
        for bar, path, step in (
            (10, ((0, 0, lower), (5, 0, lower)), (0, 0.2, 0)),
            (8, ((0, 0, upper), (0, 4, upper)), (0.2, 0, 0)),
        )
    ]
    found = over_mesh_m(panel, mesh, np.array([(2.0, 2.0)]), angle_deg, bar_mm)
    assert found == pytest.approx(panel.cover_m + over_m)


def test_a_free_level_is_the_nearest_that_is_clear():
    chance = random.Random(8)
    for _ in range(200):
        taken = [(low, low + chance.choice((0.005, 0.01))) for low in (chance.uniform(0, 0.05) for _ in range(4))]
        level = free_level(taken, 0.0, 0.008, 1)
        assert all(low > level + 0.0024 or high < level - 0.0039 for low, high in taken)
        assert round(level - 0.004, 9) in {0.0, *(round(high, 9) for _, high in taken)}
        assert free_level([(-b, -a) for a, b in taken], 0.0, 0.008, -1) == pytest.approx(-level)


@pytest.mark.parametrize(("area_cm2_m", "bar_mm"), [(11.0, 10.0), (20.0, 16.0)])
def test_bars_that_are_hooked_into_a_beam_are_thin_unless_they_would_lie_too_close(area_cm2_m, bar_mm):
    """Bars of 10 mm, 35 mm apart, give 17.5 cm2/m."""
    panel, need = panels_of(frame([0, 5], [0, 4], slab=0.25))["L1"], Need(least_m2_m=area_cm2_m / 1e4)
    free, hooked = (choose(panel, need, 0.225, is_hooked=one) for one in (False, True))
    assert (free.bar_mm, hooked.bar_mm) == (16.0, bar_mm) and hooked.area_m2_m >= need.least_m2_m


@pytest.mark.parametrize(("bar_mm", "inward_m"), [(10.0, 0.0), (16.0, 0.009)])
def test_an_edge_beams_corner_bar_passes_inside_the_hooks_of_its_slab(bar_mm, inward_m):
    """That bar, of 16 mm, has its axis 30 + 5 + 8 mm from the face, which is at x = -0.095."""
    panel = panels_of(frame([0, 5], [0, 4], slab=0.2))["L1"]
    strip = box(-0.2, 1, 1.5, 3).shape
    (legs,) = top_layer(panel, strip, Steel(bar_mm, 0.2), 0.0, panel.cover_m, "band").over(strip, strip)
    line = SimpleNamespace(beam=Beam(mark="V1", start=(0, 0), end=(0, 4), width_m=0.19, depth_m=0.5))
    line.cover_m, line.extent = 0.03, (0.0, 4.0)
    free_m = max(one.high_m for one in levels_in(line, np.array(list(bends_of(legs, 0.0))), True).straight)

    def meets(under_m):
        path = tuple((inward_m - 0.052, y, -under_m - 0.008) for y in (0.0, 4.0))
        return bool(met([legs, BarSet(host="", role="top", grade="CA-50", diameter_mm=16.0, path=path)]))

    assert meets(panel.cover_m + bar_mm / 1000) and not meets(free_m)


def test_near_lengths_are_cut_alike_where_that_is_cheap_and_there_is_room():
    framing = Framing.of(frame([0, 5], [0, 4]).structure.storeys[1])

    def top(first_m, last_m, count):
        path = ((first_m, 0.5, -0.03), (last_m, 0.5, -0.03))
        return BarSet(host="", role="top", grade="CA-50", diameter_mm=8.0, path=path, count=count, step=(0, 0.1, 0))

    few, many, spanning = top(0.0, 1.8, 5), top(0.0, 1.7, 30), top(0.0, 5.0, 2)
    given = [top(0.0, 2.0, 5), few, many, top(3.1, 5.0, 5), top(-0.05, 5.05, 2), spanning]
    found = with_fewer_lengths(framing, {"L1": given})["L1"]
    assert [one.length_m for one in found] == [2.0, 2.0, 1.7, 2.0, 5.1, 5.0]
    assert found[1].path[0] == few.path[0] and found[3].path[1] == given[3].path[1]  # the ends in the beams stay


def test_holders_are_no_stubs():
    _, bars = detailed(frame([0, 1, 4.3], [0, 3.8]))
    holders = [one.length_m for own in bars.values() for one in own if one.role == "distribution"]
    assert set(holders) == {3.0, 3.5}


def test_a_landing_beams_bars_pass_inside_those_of_its_posts():
    project = with_stairs_sized(with_stair("U"))
    bars = stair_designs(project.structure, project.settings)["ESC1@N1"].bars
    group = next(one.group for one in bars if one.role == "main")
    assert not met([one for one in bars if one.group == group and one.role in ("main", "bottom", "top")])


def test_a_walls_level_ties_pass_inside_its_upright_ones_and_its_slab_ties_in_two_layers():
    project = one_room(thickness=0.16)
    walls = detail.sites(project.structure, project.settings)
    steel = detail.lay(walls, dict.fromkeys(walls, MeshNeed(two_layers=True)))
    sets = [one for design in steel.values() for one in design.bars]
    assert not [1 for a, b, _ in met(sets) if (a.role == "wall-tie") != (b.role == "wall-tie")]
    levels = [{one.path[1][2] for one in sets if one.role == "slab-tie" and one.step[axis]} for axis in (0, 1)]
    assert all(abs(a - b) >= 0.0063 for a in levels[0] for b in levels[1]) and all(levels)


def test_heavy_top_steel_over_joists_is_of_thin_bars_close_together():
    project = ribbed(frame([0, 3.6], [0, 5], settings={"structure.slab": "lattice"}))
    panel = panels_of(project)["L1"]
    assert choose(panel, Need(least_m2_m=9e-4), 0.11) == Steel(8.0, 0.05)  # 10.1 cm2/m
    assert choose(panel, Need(least_m2_m=9e-4), 0.11, is_top=False).bar_mm > 8
