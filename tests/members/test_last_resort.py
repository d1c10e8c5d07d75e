"""Other places for the leg at the head of a column's bar."""

import math
from dataclasses import replace

import pytest

from estribo.members.fitting.turned_legs import other_legs
from estribo.model.bars import BarSet
from estribo.model.structure import Column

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
