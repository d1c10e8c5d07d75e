"""Other places for the level legs at the heads of a column's bars."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np
import shapely

from estribo.members.common.shapes import path_of
from estribo.model.bars import BarSet
from estribo.model.geometry import axes
from estribo.model.structure import Column

TURNS_DEG = [0, *(side * degrees for degrees in range(5, 91, 5) for side in (1, -1))]
SINKS_M = (0.0, 0.004)  # more would change the sides in the schedule


def other_legs(bars: BarSet, column: Column, cover_m: float) -> Iterator[BarSet]:
    """The same bars with the level legs at their heads turned, or bent a little lower, and still within the cover.

    A leg gains what its upright loses, and the bar keeps its scheduled shape. One with a foot or a crank has no other.
    """
    if len(bars.path) != 3 or abs(bars.legs[1][2]) > 1e-6:
        return
    room, leg_m = column.shape.buffer(1e-4 - cover_m - bars.diameter_m / 2), float(bars.sides_m[1])
    is_sprung = any(one.to_m + one.ramp_m > bars.sides_m[0] - max(SINKS_M) for one in bars.springs)  # up to its bend
    for degrees, sink_m in product(TURNS_DEG, (0.0,) if is_sprung else SINKS_M):
        bend = bars.points[1] - (0.0, 0.0, sink_m)
        tip = bend + np.append(np.array(bars.legs[1][:2]) @ axes(degrees), 0.0) * (1 + sink_m / leg_m)
        other = replace(bars, path=(bars.path[0], *path_of(np.array([bend, tip]))), nudges=())
        legs = shapely.linestrings(other.plain_lines[:, -2:, :2])
        if (degrees or sink_m) and other.shape_key == bars.shape_key and shapely.covers(room, legs).all():
            yield other
