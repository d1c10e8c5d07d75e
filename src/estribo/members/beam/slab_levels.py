"""The levels that the bars of slabs, and the legs of columns, take up in a beam."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from estribo.members.beam.crossings import Level
from estribo.members.beam.lanes import fine
from estribo.members.beam.line import BeamLine
from estribo.members.slab.levels import is_lower
from estribo.model.bars import BarSet
from estribo.model.geometry import Array

PLIANT_MM = 10.0  # a slab's bottom bar does no work within a beam, and one this thin is pushed past the top bars
WIDE_BEND_MM = 10.0  # under a thinner one's bend, a beam's corner bar need only move a little inward
LONG_ROW_M = 0.62  # of hooks: a beam's bar is nudged round a shorter one
BRIDGED_M = 1.5  # a level that is free for less is of no use to a beam's bars
STRAIGHT, LEG, PLIANT = range(3)


class SlabLevels(NamedTuple):
    straight: tuple[Level, ...]
    legs: tuple[Level, ...]  # of columns' bars
    pliant: tuple[Level, ...]


def levels_in(line: BeamLine, every: Array, has_slabs: bool) -> SlabLevels:
    """`every` has a row for each run of the floor."""
    beam, corners = line.beam, every[:, :8].reshape(-1, 4, 2)
    stations, offsets, half = beam.stations(corners), beam.offsets(corners), beam.width_m / 2 - line.cover_m
    crosses = abs(offsets[:, 1] - offsets[:, 0]) > 0.35 * abs(stations[:, 1] - stations[:, 0])
    crosses |= every[:, 10] == LEG
    crosses &= (offsets.min(axis=1) < half) & (offsets.max(axis=1) > -half)
    crosses &= (stations.min(axis=1) < line.extent[1]) & (stations.max(axis=1) > line.extent[0])
    runs = every[crosses]
    table = np.column_stack([runs[:, 8:10], np.sort(stations[crosses])[:, [0, -1]].round(1)])
    kinds = np.where((runs[:, 10] == PLIANT) & (runs[:, 8] > beam.depth_m / 2), STRAIGHT, runs[:, 10])
    straight, legs, pliant = (_bridged(table[kinds == kind].tolist()) for kind in (STRAIGHT, LEG, PLIANT))
    return SlabLevels(straight if has_slabs else (*straight, *_usual_slab_levels(line)), legs, pliant)


def run_of(bars: BarSet, top_m: float, side: int | None = None) -> Sequence[float]:
    """The corners of the area that one side of its bars, or else the longest, covers, the depths that they take up, and
    its kind."""
    kind = LEG if side is not None else PLIANT if bars.role == "bottom" and bars.diameter_mm <= PLIANT_MM else STRAIGHT
    side = bars.longest if side is None else side
    (ax, ay, az), (bx, by, bz), radius = bars.path[side], bars.path[side + 1], bars.diameter_m / 2
    x, y, depth = (bars.count - 1) * bars.step[0], (bars.count - 1) * bars.step[1], top_m - az
    band = (fine(depth - radius), fine(depth + radius)) if az == bz else (-1.0, -1.0)
    return ax, ay, bx, by, ax + x, ay + y, bx + x, by + y, *band, kind


def bends_of(bars: BarSet, top_m: float) -> Iterator[Sequence[float]]:
    """The same where a row of a slab's thick top bars is hooked. A beam's bars pass inside them, a diameter lower."""
    if bars.role != "top" or bars.diameter_mm < WIDE_BEND_MM or (bars.count - 1) * bars.pitch_m < LONG_ROW_M:
        return
    side, (x, y, _) = bars.longest, ((bars.count - 1) * step for step in bars.step)
    for leg, at, on in ((side - 1, side, side + 1), (side + 1, side + 1, side)):
        if 0 <= leg < len(bars.legs) and bars.sides_m[leg] > 3 * bars.bend_radius_m:
            (ax, ay, z), (bx, by, _), share = bars.path[at], bars.path[on], bars.bend_radius_m / bars.sides_m[side]
            bx, by = ax + share * (bx - ax), ay + share * (by - ay)
            band = top_m - z, top_m - z + 1.5 * bars.diameter_m
            yield ax, ay, bx, by, ax + x, ay + y, bx + x, by + y, *map(fine, band), STRAIGHT


def _bridged(levels: Iterable[Sequence[float]]) -> tuple[Level, ...]:
    found: list[Level] = []
    for low, high, first, last in sorted(map(tuple, levels)):
        if found and found[-1][:2] == (low, high) and first < found[-1].to_m + BRIDGED_M:
            first, last = found[-1].from_m, max(last, found.pop().to_m)
        found.append(Level(low, high, first, last))
    return tuple(found)


def _usual_slab_levels(line: BeamLine) -> tuple[Level, ...]:
    """The lower of their two top layers, if that is the one which crosses it."""
    is_under = line.framing.slabs and is_lower(line.framing, line.beam.angle_deg + 90)
    return (Level(line.cover_m + 0.005, line.cover_m + 0.013),) if is_under else ()
