"""The gaps of NBR 6118 18.3.2.2 at laps and in joints. With 19 mm stone, the least is 22.8 mm."""

import random
from dataclasses import replace
from itertools import combinations

import pytest
import shapely

from estribo.members.beam import check_beam, detail_beam
from estribo.members.beam.abreast import Run, passing
from estribo.members.beam.cage import Cage
from estribo.members.beam.cage_rules import AT_LAP, IN_JOINT, through_columns
from estribo.members.beam.lanes import Gate
from estribo.members.beam.options import options
from estribo.members.beam.room import ALONE, Floor, Passage, Room
from estribo.members.beam.rows import Row
from estribo.members.beam.section import Section
from estribo.members.fitting.chains import Chain
from estribo.members.fitting.places import BODIES, FIXED
from estribo.members.fitting.threading import Near, threaded
from estribo.model.bars import BarSet
from estribo.model.structure import Beam, Storey, Structure
from estribo.resize.lanes import with_room
from members.test_beam_laps import BAY, swaying

GAP_M = 0.0228


def run(from_m, to_m, bar_mm, *offsets_mm):
    return Run(from_m, to_m, 0.0, bar_mm / 1000, GAP_M, tuple(at / 1000 for at in offsets_mm))


@pytest.mark.parametrize(
    ("runs", "passed"),
    [
        ([run(0, 5, 10, -30, 30), run(4, 9, 10, -30, 30)], 4),  # 4 x 10 + 22.8 = 62.8
        ([run(0, 5, 16, -27, 27), run(4, 9, 16, -27, 27)], 3),  # 4 x 16 + 22.8 = 86.8
        ([run(0, 5, 16, -27), run(4, 9, 16, -27), run(0, 9, 16, 27)], 3),  # 70.8, within the millimetre that is read
        ([run(0, 5, 8, -31, 31), run(0, 5, 8, 0), run(4.7, 9, 6.3, -32, 32)], 3),  # 24 + 12.6 + 45.6 = 82.2
        ([run(0, 5, 8, -31, 31), run(0, 4.7, 8, 0), run(4.7, 9, 6.3, -25, 25)], 5),  # the middle one stops first
    ],
)
def test_only_the_two_bars_of_a_lap_touch_within_seven_centimetres(runs, passed):
    assert passing(runs, 0.035) == passed


def widest_m(line, bars, face):
    """Of any layer at any station, with one gap for each bar that does not lap another."""
    found = 0.0
    for step in range(round(20 * line.beam.length_m)):
        layers = {}
        for one in (one for one in bars if one.role == face):
            first, last = line.beam.reach(one.path)
            if first + 0.03 < step / 20 < last - 0.03:
                places = (one.path[0][1] + index * one.step[1] for index in range(one.count))
                layers.setdefault(one.layer, []).extend((at, one.diameter_m) for at in places)
        for layer in layers.values():
            laps = sum(abs(a[0] - b[0]) < 0.01 for a, b in combinations(layer, 2))
            found = max(found, sum(bar for _, bar in layer) + (len(layer) - laps - 1) * GAP_M)
    return found


def test_the_laps_of_narrow_beams_have_room():
    chance, singly = random.Random(3), 0
    for _ in range(12):
        width, depth = chance.choice([0.14, 0.14, 0.19]), chance.choice([0.5, 0.6, 0.7])
        line, forces = swaying(chance.choice([2, 3, 4]), width, depth, chance.uniform(0, 1200) * width * depth**2)
        bars = detail_beam(line, [forces])
        failing = {check.name for check in check_beam(line, bars, 0.0, forces, shapely.Polygon()).failures}
        assert not {name for name in failing if "lap" in name or name in ("hogging", "sagging", "stock length")}
        inside = width - 0.06 - 2 * max(one.diameter_m for one in bars if one.role == "stirrup")
        assert max(widest_m(line, bars, face) for face in ("top", "bottom")) <= inside + 0.001
        singly += any(one.count == 1 and one.length_m > 6 for one in bars)
    assert singly


def test_two_laps_abreast_that_are_too_wide_have_the_beam_widened():
    line, _ = swaying(4, 0.14, 0.5, 0.0)
    pair = Row(face="bottom", bar_mm=16.0, count=2, slots=2, levels_m=(0.043,))
    bars = [pair.bars(Cage(line, 5.0), *ends) for ends in ((1.0, 8.0), (7.0, 14.0))]
    (failure,) = through_columns(line, [*bars, replace(bars[0], role="stirrup", diameter_mm=5.0)], ALONE)
    assert (failure.name, failure.demand, failure.capacity) == (AT_LAP, 4, 3)


def test_a_tight_lap_of_the_bottom_bars_does_not_hide_a_jammed_joint_of_the_top_ones():
    """A column's bars leave 40 of the 70 mm, and two bars of 16 mm take 54.8."""
    line, _ = swaying(4, 0.14, 0.5, 0.0)
    cage, pair = Cage(line, 5.0), Row(face="bottom", bar_mm=16.0, count=2, slots=2, levels_m=(0.043,))
    bars = [pair.bars(cage, *ends) for ends in ((1.0, 8.0), (7.0, 14.0))]
    bars += [replace(pair, face="top").bars(cage, 14.0, 16.0), replace(bars[0], role="stirrup", diameter_mm=5.0)]
    room = Room(passages=(Passage(14.65, 15.35, Gate((((0.005, 0.035),),))),))
    (failure,) = through_columns(line, bars, room)
    assert (failure.name, failure.demand, failure.capacity) == (IN_JOINT, 2, 1)


@pytest.mark.parametrize("side", [-1, 1])
def test_the_lap_of_one_bar_of_a_pair_is_checked(side):
    """No lap in tension is shorter than 15 diameters, and these are 20 cm and 2 m long."""
    line, forces = swaying(4, 0.14, 0.5, 0.0)
    cage, pair = Cage(line, 5.0), Row(face="bottom", bar_mm=16.0, count=2, slots=2, levels_m=(0.043,))
    others = [one for one in detail_beam(line, [forces]) if one.role != "bottom"]
    for lap_m in (0.2, 2.0):
        lapped, whole = (replace(pair, count=1, side=one) for one in (side, -side))
        bars = [lapped.bars(cage, 0.0, 7.5 + lap_m / 2), lapped.bars(cage, 7.5 - lap_m / 2, 15.0)]
        design = check_beam(line, [*others, *bars, whole.bars(cage, 4.0, 11.0)], 0.0, forces, shapely.Polygon())
        (check,) = [one for one in design.rules if one.name == "lap length"]
        assert check.passed == (lap_m > 1)


def test_an_inner_layer_has_a_lone_bar_only_where_one_lane_is_left():
    """Of 70 mm, 40 are free: two bars of 12.5 mm take 47.8."""
    section, gate = Section(0.07, 0.5, 0.035, 19.0), Gate((((0.005, 0.035),),))
    for inner, counts in (((), {(2, 0), (2, 2)}), ((gate,), {(2, 0), (2, 1)})):
        found = options(section, "bottom", (), inner)
        assert set(map(tuple, found.counts[found.passes & (found.bars_mm == 12.5)].tolist())) == counts


def test_the_middle_bar_of_a_column_gives_way_unless_a_cross_tie_holds_it():
    """Three bars of 20 mm in 130 leave the middle one 12.2 mm to go aside, and the column's is 20 mm thick."""
    line, _ = swaying(2, 0.2, 0.7, 0.0)
    paths = (((BAY - 0.3, y, 0.0), (BAY - 0.3, y, 4.0)) for y in (-0.3, 0.0, 0.3))
    rods = [BarSet(host="", role="main", grade="CA-50", diameter_mm=20.0, path=path) for path in paths]
    hooked = tuple((BAY + x, y, 2.0) for x, y in ((-0.27, -0.04), (-0.33, 0.012), (0.33, 0.012), (0.27, -0.04)))
    tie = BarSet(host="", role="cross-tie", grade="CA-60", diameter_mm=5.0, path=hooked, count=6, step=(0, 0, 0.2))
    for sets, lanes in ((rods, 3), ([*rods, tie], 2)):
        gate = Floor((("P1", one, 3.0) for one in sets), ()).room(line, {}, {}).passages[1].gate
        assert (gate.passing(0.065, 0.02, 0.05, GAP_M), gate.most(0.065, 0.02, 0.05, GAP_M)) == (2, lanes)


@pytest.mark.parametrize(("weight", "moved"), [(FIXED + 64, 0), (BODIES + FIXED + 64, 26)])
def test_a_gap_gives_way_to_the_body_of_a_bar_but_not_to_a_leg(weight, moved):
    """Two bars of 16 mm lie 54 apart, at their stirrup's legs. The right one would have to go 27 in, or 26 to graze."""
    rooms, obstacles = {0: (0, 50), 1: (-50, 0)}, {0: [(-1, -5, 26, weight)], 1: []}
    assert threaded([0, 1], rooms, obstacles, {}, [Near(0, 1, 54.0, 16.0, 22.8, False)], True) == {0: moved, 1: 0}


def test_a_bar_that_has_no_clear_place_follows_its_neighbour():
    """The first has gone 20 mm back to a free place. The third meets a fixed bar where it is, and further back."""
    obstacles = {0: [(-1, 1, 60, 64)], 2: [(-1, -70, 30, FIXED + 25)]}
    chain = Chain([(0, 1, -20), (1, 2, 0)], dict.fromkeys(range(3), (-60, 50)), obstacles)
    assert chain.close(chain.links[0], False) and [chain.moves[bar] for bar in range(3)] == [0, -20, -20]


def test_a_beam_that_is_deepened_is_not_also_widened_for_its_bars():
    def storey(*depths):
        beams = (Beam(mark=f"V{n}", start=(0, n), end=(5, n), width_m=0.14, depth_m=h) for n, h in enumerate(depths))
        return Structure(storeys=(Storey(name="N1", elevation_m=3.0, beams=tuple(beams)),))

    after = with_room(storey(0.4, 0.4), storey(0.45, 0.4), {"V0@N1", "V1@N1"})
    assert [(one.width_m, one.depth_m) for one in after.storeys[0].beams] == [(0.14, 0.45), (0.19, 0.4)]
