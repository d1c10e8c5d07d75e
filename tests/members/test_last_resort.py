"""The moves for bars that no plain nudge parts."""

import math
from dataclasses import replace

import numpy as np
import pytest

from estribo.members.common.shapes import closed_stirrup
from estribo.members.fitting.pitch_limits import limits_of
from estribo.members.fitting.search import Search
from estribo.members.fitting.turned_legs import other_legs
from estribo.model.bar_moves import Nudge, is_bendable
from estribo.model.bars import BarSet
from estribo.model.structure import Column
from fixed_bars import hut, overlaps

COLUMN = Column(mark="P1", centre=(0.0, 0.0), bx_m=0.2, by_m=0.4)
PATH = ((0.05, -0.15, 0.0), (0.05, -0.15, 2.562), (0.05, 0.03, 2.562))
BARS = BarSet(host="P1", role="main", grade="CA-50", diameter_mm=16.0, path=PATH, count=2, step=(0.0, 0.08, 0.0))


def test_a_leg_turns_or_sinks_within_the_cover_and_keeps_its_length():
    found = list(other_legs(BARS, COLUMN, 0.03))
    # The tip may go 12 mm outward and 112 mm inward: asin(12 / 180) is under 5 degrees, and asin(112 / 180) is 38.
    assert {round(math.degrees(math.atan2(*one.legs[1][:2]))) for one in found} == set(range(-35, 1, 5))
    assert {one.path[1][2] for one in found} == {2.562, 2.558}
    for one in found:
        assert one.path[0] == PATH[0] and one.path[1][:2] == PATH[1][:2] and one.legs[1][2] == 0
        assert one.sides_m.sum() == pytest.approx(2.742, abs=2e-5)


def test_a_bar_with_a_foot_or_no_leg_stays():
    for path in (PATH[:2], ((0.25, -0.15, 0.0), *PATH), ((0.25, -0.15, 0.0), *PATH[:2])):
        assert not list(other_legs(replace(BARS, path=path), COLUMN, 0.03))


def untangled(host, sets, fixed=()):
    """As the hut's only bars. Those numbers among them stay where they are."""
    members = [replace(one, design=replace(one.design, bars=tuple(sets) * (one.id == host))) for one in hut().members]
    search = Search({one.id: one for one in members}, limits_of(members), hut().project.settings)
    search.untangle({host: fixed})
    assert all(check.passed for check in search.checks()[host])
    return search.bars_of(search.members[host])


def in_slab(y_m, count=1, role="bottom"):
    path = ((0.2, y_m, 2.53), (2.4, y_m, 2.53))
    return BarSet(host="L1@N1", role=role, grade="CA-50", diameter_mm=10, path=path, count=count, step=(0, 0.2, 0))


def test_a_bar_at_the_greatest_pitch_pulls_its_neighbours_after_it():
    mesh, rod = untangled("L1@N1", [in_slab(0.3, 9), in_slab(0.7, role="skin")], fixed={1})
    places = np.array(mesh.lines)[:, 0, 1]
    assert not rod.shifts and abs(places[2] - 0.7) >= 0.008 and np.diff(places).max() < 0.2001


def test_a_bar_moves_into_another_that_then_gives_way():
    """It cannot go back, for the rods that stay. All the places ahead are taken by bars that can move."""
    mesh = replace(in_slab(0.3, 9), step=(0, 0.11, 0))
    behind = replace(in_slab(0.65, 9, "skin"), diameter_mm=10, step=(0, 0.01125, 0))
    ahead = replace(in_slab(0.752, 7, "edge"), step=(0, 0.014, 0), path=((1.2, 0.752, 2.53), (1.4, 0.752, 2.53)))
    found = untangled("L1@N1", [mesh, behind, ahead], fixed={1})
    assert (
        found[1] is behind
        and found[2].moves != ahead.moves
        and max(overlaps({"L": found}).values(), default=0) <= 0.002
    )


@pytest.mark.parametrize(
    ("knots_m", "down_m", "is_allowed"),
    [((0.1, 0.16, 0.17, 0.23), 0.005, True), ((0.1, 0.16, 0.17, 0.23), 0.008, False), ((0, 0, 0, 0.074), 0.004, False)],
)
def test_a_stirrup_is_dented_by_a_diameter_at_most_and_not_in_its_hook(knots_m, down_m, is_allowed):
    _, y, z = np.eye(3)
    line = np.array(closed_stirrup(centre=np.zeros(3), u=y, v=z, size_u_m=0.3, size_v_m=0.4, diameter_mm=5))
    move = (0.0, 0.0, -down_m) if knots_m[0] else (0.0, 0.7 * down_m, -0.7 * down_m)
    assert is_bendable(line, [Nudge(0, knots_m, move)], 0.005, is_link=True) == is_allowed
