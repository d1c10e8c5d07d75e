"""A slab's bar sets, joined into the runs that a plan calls out."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count, groupby
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Polygon

from estribo.model.bars import BarSet
from estribo.model.geometry import Array, Point, axes
from estribo.model.lazy import cached_property
from estribo_adapters.sheets.common.bars import counted, grouped, mark_order
from estribo_adapters.sheets.drawing.canvas import readable

LONGEST_MARKS = 24  # characters of a call-out
CROWD_MM, CROWD = 45.0, 12  # so many runs this near to one are too many for a plan of both directions
KNOT_M = 0.15  # round the bars of an enlargement


class Strip(NamedTuple):
    """Where a set lies: stations along its bars, and the offsets of its first and last bar across them."""

    low_m: float
    high_m: float
    from_m: float
    to_m: float
    bars: BarSet


@dataclass(frozen=True, eq=False)
class Run:
    """Parallel bars side by side at one pitch."""

    angle_deg: float
    strips: list[Strip]
    key: str = ""  # names it in the table of varying bars, if its call-out cannot give the order of its marks
    shown: Strip | None = None  # in place of the typical one

    @cached_property
    def sets(self) -> list[BarSet]:
        """From the left of the plan, or from its foot."""
        return [strip.bars for strip in self.strips][:: -1 if self.is_reversed else 1]

    @property
    def way(self) -> int:
        """0 if its bars lie nearer to x, 1 if to y."""
        return int(abs(self.angle_deg) > 45)

    @property
    def is_reversed(self) -> bool:
        """Its offsets rise toward the left of the plan."""
        return self.angle_deg > 45

    @cached_property
    def corners(self) -> list[Point]:
        first, last = min(strip.from_m for strip in self.strips), max(strip.to_m for strip in self.strips)
        low, high = self.strips[0].low_m - 0.01, self.strips[-1].high_m + 0.01
        cos, sin = axes(self.angle_deg)[0].tolist()
        return [
            (u * cos - v * sin, u * sin + v * cos) for u, v in ((first, low), (last, low), (last, high), (first, high))
        ]

    @cached_property
    def box(self) -> Polygon:
        return shapely.polygons(self.corners)

    @property
    def size_m(self) -> float:
        return max(self.strips[-1].high_m - self.strips[0].low_m, self.typical.to_m - self.typical.from_m)

    @cached_property
    def typical(self) -> Strip:
        """The set that holds most of its bars, or else the one in the middle."""
        if self.shown:
            return self.shown
        largest = max(self.strips, key=lambda strip: strip.bars.count)
        if 3 * largest.bars.count > sum(bars.count for bars in self.sets) and largest.bars.count > 1:
            return largest
        middle = self.strips[0].low_m + self.strips[-1].high_m
        return min(self.strips, key=lambda strip: abs(strip.low_m + strip.high_m - middle))

    @property
    def marks(self) -> str:
        """With their count."""
        text = counted(self.sets)
        if len(text) > LONGEST_MARKS:
            marks = sorted((bars.mark for bars in self.sets), key=mark_order)
            text = f"{sum(bars.count for bars in self.sets)} {marks[0]}…{marks[-1]}"
        return f"{text} <{self.key}>" if self.key else text


def flat_side(bars: BarSet) -> int:
    """The side that lies in the slab's plane."""
    lengths = [math.dist(a[:2], b[:2]) for a, b in zip(bars.path, bars.path[1:], strict=False)]
    return lengths.index(max(lengths))


def runs_of(sets: Iterable[BarSet]) -> Iterator[Run]:
    """A group falls into several runs where its bars are lapped, or where an opening parts them."""
    keys = count(1)
    for group in grouped(sets, _kind):
        angle = _angle_deg(group[0])
        runs: list[list[Strip]] = []
        for strip in sorted((_strip(bars, axes(angle)) for bars in group), key=lambda strip: strip[:4]):
            beside = [run for run in runs if 0.5 < (strip.low_m - run[-1].high_m) / (strip.bars.pitch_m or 1) < 1.5]
            best = max(beside, key=lambda run: _shared_m(run[-1], strip), default=None)
            if best and _shared_m(best[-1], strip) > 0:
                best.append(strip)
            else:
                runs.append([strip])
        for run in runs:
            listed = len(list(groupby(strip.bars.mark for strip in run))) > 2
            yield Run(angle, run, str(next(keys)) if listed else "")


def by_direction(runs: Sequence[Run], k: float, always: bool = False) -> dict[str, list[Run]]:
    """All under one empty key, unless they crowd at that scale."""
    ways = {key: [run for run in runs if run.way == way] for way, key in enumerate(("along-x", "along-y"))}
    if all(ways.values()):
        middles = shapely.points(np.mean([run.corners for run in runs], axis=1))
        near = shapely.STRtree(middles).query(middles, "dwithin", CROWD_MM / k)[0]
        if always or np.bincount(near).max() > CROWD:
            return ways
    return {"": list(runs)}


def knots(runs: Sequence[Run]) -> list[tuple[Polygon, list[Run]]]:
    """Runs that lie together, each lot with a frame round it, in reading order. No two frames meet."""
    frames = [shapely.box(*run.box.buffer(KNOT_M).bounds) for run in runs]
    while len(joined := shapely.get_parts(shapely.union_all(frames))) < len(frames):
        frames = list(shapely.envelope(joined))
    frames.sort(key=lambda frame: (-round(frame.bounds[3] / 2), frame.bounds[0]))
    return [(frame, [run for run in runs if frame.covers(run.box)]) for frame in frames]


def _kind(bars: BarSet) -> tuple[object, ...]:
    """A group may hold both ways, as that of the bars through a column does."""
    way = round(_angle_deg(bars) / 5)
    return bars.host, bars.role, bars.group or id(bars), bars.diameter_mm, round(bars.pitch_m, 3), way


def _angle_deg(bars: BarSet) -> float:
    side = flat_side(bars)
    (x, y, _), (to_x, to_y, _) = bars.path[side : side + 2]
    return readable(math.degrees(math.atan2(to_y - y, to_x - x)))


def _strip(bars: BarSet, frame: Array) -> Strip:
    (cos, sin), (x, y, _), (dx, dy, _) = frame[0].tolist(), bars.path[0], bars.step
    stations, first = [u * cos + v * sin for u, v, _ in bars.path], y * cos - x * sin
    ends = first, first + (bars.count - 1) * (dy * cos - dx * sin)
    return Strip(round(min(ends), 4), round(max(ends), 4), min(stations), max(stations), bars)


def _shared_m(one: Strip, other: Strip) -> float:
    return min(one.to_m, other.to_m) - max(one.from_m, other.from_m)
