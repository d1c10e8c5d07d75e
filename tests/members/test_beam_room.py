"""A beam's bars among those of columns, slabs and other beams."""

import math
import random
from dataclasses import replace

import pytest

from estribo.members.beam import detail_beam
from estribo.members.beam.cage_rules import through_columns
from estribo.members.beam.crossings import Level
from estribo.members.beam.lanes import Bend, Gate, Met
from estribo.members.beam.room import Passage, Room
from estribo.members.beam.section import Section, Turn
from estribo.members.fitting.clashes import find_clashes
from estribo.model.bars import BarSet
from members.test_beam import checked, simple_beam
from members.test_beam_laps import BAY, swaying


def top_of(bars):
    return -bars.path[bars.longest][2] - bars.diameter_m / 2


def over(line, bars, station_m, role="top"):
    own = ((one, line.beam.reach(one.path)) for one in bars if one.role == role)
    return [one for one, (first, last) in own if first < station_m < last]


def test_top_bars_give_way_only_over_the_support_where_they_are_crossed():
    line, forces = swaying(3, 0.2, 0.5, 0.0)
    bars = detail_beam(line, [forces], Room(crossed=(Level(0.035, 0.06, BAY - 0.1, BAY + 0.1),)))
    assert min(map(top_of, over(line, bars, BAY))) == pytest.approx(0.06)
    assert min(map(top_of, over(line, bars, 2 * BAY))) == pytest.approx(0.035)
    assert checked(line, forces, bars).status == "pass"


@pytest.mark.parametrize("seed", range(20))
def test_a_layer_never_lies_deeper_in_a_slabs_bottom_bars_than_they_can_be_pushed(seed):
    """A 10 cm slab, and a crossing beam's two layers."""
    chance = random.Random(seed)
    outer, inner, other = (chance.choice(sizes) / 1000 for sizes in ((5, 8, 10), (5, 8, 10), (10, 12.5, 16)))
    slab = ((0.075 - outer - inner, 0.075 - outer), (0.075 - outer, 0.075))[chance.randrange(2)]
    crossed = ((0.035, 0.035 + other), (0.075, 0.075 + other))
    section = Section(0.07, 0.5, 0.035, 19.0, 2, crossed, ((0.035, 0.045),), (slab,), pushes=seed % 2 == 0)
    for bar_mm in (8.0, 12.5, 16.0):
        level = section.from_face_m(bar_mm, 1)
        overlaps = [(high - low + bar_mm / 1000) / 2 - abs(level - (low + high) / 2) for low, high in (slab, *crossed)]
        assert overlaps[0] <= 0.0046 and max(overlaps[1:]) <= 0.0006


@pytest.mark.parametrize("seed", range(20))
def test_a_bar_beside_the_band_of_a_bend_touches_it(seed):
    chance = random.Random(seed)
    bend = Bend(0.01, chance.choice((-1, 1)), 0.04, 0.4, chance.uniform(0.04, 0.15), 0.0125)
    level, radius = chance.uniform(0.06, 0.3), 0.008
    low, high = bend.band(level, 2 * radius)
    centre = bend.leg_m + bend.way * bend.radius_m, bend.level_m + bend.radius_m
    for offset in (low - radius, high + radius):
        to_axis = abs(math.hypot(offset - centre[0], max(centre[1] - level, 0)) - bend.radius_m)
        assert to_axis == pytest.approx(radius + bend.bar_m / 2)


def test_a_knee_moves_until_the_layer_that_it_crosses_has_lanes():
    """Two 16 mm bars lie 103 mm down in a 14 cm beam, whose far lane a column's bar takes."""
    met = Met(0.035, -0.07, ((-0.035, -0.023),), ((0.103, 0.016, 2),))
    alone = Section(0.07, 0.5, 0.035, 19.0, under_slabs=((0.035, 0.051),), crossed=((0.095, 0.111),))

    def lanes_m(section):
        """The width over which their axes can lie, against the arc of a 12.5 mm bar bent on 15 diameters."""
        centre = -0.07 + 0.0475 + 0.00625 + 0.1, section.from_face_m(12.5, 1) + 0.1
        places = (-0.015 + 0.0005 * n for n in range(85))
        free = [x for x in places if abs(math.dist((x, 0.103), centre) - 0.1) > 0.01425 - 6e-4]
        return max(free) - min(free)

    assert lanes_m(alone) < 0.016 <= lanes_m(alone._replace(turns=(Turn(met, 0.0475, True),)))


def test_a_layer_is_left_unfilled_so_that_its_bars_keep_their_gaps_in_a_column():
    """The stirrups enclose 13 cm, and the columns' bars leave 9.8 cm of it."""
    line, forces = swaying(2, 0.2, 0.5, 0.0)
    gate = Gate((((-0.065, -0.049), (0.049, 0.065)),))
    room = Room(passages=tuple(Passage(BAY * n - 0.35, BAY * n + 0.35, gate) for n in range(3)))
    bars = detail_beam(line, [forces], room)
    for layer in (1, 2):
        own = [one for one in over(line, bars, BAY) if one.layer == layer]
        assert sum(one.count * (one.diameter_m + 0.0228) for one in own) - 0.0228 <= 0.098
    assert checked(line, forces, bars).status == "pass" and not through_columns(line, bars, room)
    jammed = replace(over(line, bars, BAY)[0], count=3, diameter_mm=25.0)  # they take 12.5 cm
    (failure,) = through_columns(line, [jammed, *(one for one in bars if one.role == "stirrup")], room)
    assert (failure.demand, failure.capacity) == (3, 2)


def crossing(line, station_m, depth_m):
    path = tuple((*line.beam.xy(station_m, left), -depth_m) for left in (-1.0, 1.0))
    return BarSet(host="V2", role="bottom", grade="CA-50", diameter_mm=16.0, path=path)


def test_a_leg_stops_over_the_bottom_bars_of_a_beam_that_is_a_little_shallower():
    line, forces, _ = simple_beam()
    (legged, *_) = (one for one in detail_beam(line, [forces]) if one.role == "top")
    station, depth = line.beam.reach(legged.path)[0], -legged.path[0][2] - 0.03
    other = {"V2": [crossing(line, station, depth)]}
    assert find_clashes({"V1": [legged], **other})
    room = Room(expected=(Level(depth - 0.008, depth + 0.008, station - 0.07, station + 0.07),))
    assert not find_clashes({"V1": detail_beam(line, [forces], room)[:1], **other})


def test_hairpins_pass_inside_the_hooks_of_a_beam_that_ends_in_the_same_column():
    line, forces, _ = simple_beam(load=70.0, width=0.25, support=0.25)
    room = Room(passages=(Passage(*line.extent, Gate(), hooks=((0.074, 0.095),)),))
    for own, reach in ((Room(), 0.09), (room, 0.074)):
        hairpins = [one for one in detail_beam(line, [forces], own) if one.role == "hairpin"]
        assert max(y + one.diameter_m / 2 for one in hairpins for _, y, _ in one.path) == pytest.approx(reach, abs=2e-3)


def test_skin_bars_stop_within_a_long_column():
    line, forces = swaying(2, 0.2, 0.8, 0.0)
    columns = tuple(replace(one, bx_m=1.5) for one in line.framing.columns)
    line = replace(line, framing=replace(line.framing, columns=columns))
    bars = detail_beam(line, [forces])
    assert not over(line, bars, BAY, "skin") and not over(line, bars, 0.0, "skin")
    assert len(over(line, bars, BAY - 0.5, "skin")) == 2
    assert "skin steel" not in {check.name for check in checked(line, forces, bars).failures}


def test_hangers_lie_in_the_corners_of_inner_stirrups():
    line, forces = swaying(2, 0.9, 0.5, 0.0)
    bars = detail_beam(line, [forces])
    hangers, links = over(line, bars, BAY / 2), [one for one in bars if one.role == "stirrup"]
    legs = sorted({round(y, 4) for one in links for _, y, _ in one.path[3:5]})
    places = sorted(one.path[0][1] + n * one.step[1] for one in hangers for n in range(one.count))
    assert len(places) == len(legs) > 2
    assert all(0.005 < abs(place - leg) < 0.009 for place, leg in zip(places, legs, strict=True))


def test_wide_cracks_over_a_support_add_no_bottom_steel():
    line, forces = swaying(2, 0.2, 0.6, 0.0)
    cracked = replace(
        forces, frequent=replace(forces.frequent, moment_knm=forces.frequent.moment_knm.clip(max=0) * 2.0)
    )
    plain, more = (detail_beam(replace(line, forces=one), [one]) for one in (forces, cracked))
    for role, is_same in (("bottom", True), ("top", False)):
        masses = [sum(one.mass_kg for one in bars if one.role == role) for bars in (plain, more)]
        assert (masses[0] == pytest.approx(masses[1], rel=0.01)) == is_same


def test_a_corner_bar_needs_a_lane_that_it_can_be_sprung_to():
    """Starters shut the right half of a 30 cm beam, but for a lane of 19 mm at its side."""
    gate = Gate((((-0.093, -0.073), (-0.062, -0.007)),))
    assert gate.passing(0.112, 0.025, 0.0, 0.025) == 2
    assert (gate.most(0.112, 0.025, 0.0, 0.025), gate.most(0.112, 0.016, 0.0, 0.023)) == (
        1,
        4,
    )  # the lane, and 3 in 119 mm
