"""A slab's bar sets, joined into the runs that a plan calls out."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from typing import NamedTuple

import numpy as np

from estribo.model.bars import BarSet
from estribo.model.geometry import Array, axes
from estribo_adapters.sheets.bars import counted, grouped
from estribo_adapters.sheets.canvas import readable

MOST_MARKS = 4  # in one call-out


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
    key: str = ""  # names its own list in the bar table, if it has too many marks to call out

    @cached_property
    def sets(self) -> list[BarSet]:
        return [strip.bars for strip in self.strips]

    @cached_property
    def typical(self) -> Strip:
        """The set that holds most of its bars, or else the one in the middle."""
        largest = max(self.strips, key=lambda strip: strip.bars.count)
        if 3 * largest.bars.count > sum(bars.count for bars in self.sets) and largest.bars.count > 1:
            return largest
        middle = self.strips[0].low_m + self.strips[-1].high_m
        return min(self.strips, key=lambda strip: abs(strip.low_m + strip.high_m - middle))

    @cached_property
    def frame(self) -> Array:
        return axes(self.angle_deg)

    @property
    def marks(self) -> str:
        """With their count."""
        if self.key:
            return f"{sum(bars.count for bars in self.sets)} {self.sets[0].mark}…{self.sets[-1].mark} <{self.key}>"
        return counted(self.sets)


def flat_side(bars: BarSet) -> int:
    """The side that lies in the slab's plane."""
    return int(np.hypot(*np.diff(bars.points[:, :2], axis=0).T).argmax())


def runs_of(sets: Iterable[BarSet]) -> Iterator[Run]:
    """A group falls into several runs where its bars are lapped, or where an opening parts them."""
    keys = count(1)
    for group in grouped(sets, lambda b: (b.host, b.role, b.group or id(b), b.diameter_mm, round(b.pitch_m, 3))):
        side = flat_side(group[0])
        dx, dy, _ = group[0].points[side + 1] - group[0].points[side]
        angle = readable(math.degrees(math.atan2(dy, dx)))
        runs: list[list[Strip]] = []
        for strip in sorted((_strip(bars, axes(angle)) for bars in group), key=lambda strip: strip[:4]):
            beside = [run for run in runs if 0.5 < (strip.low_m - run[-1].high_m) / (strip.bars.pitch_m or 1) < 1.5]
            best = max(beside, key=lambda run: _shared_m(run[-1], strip), default=None)
            if best and _shared_m(best[-1], strip) > 0:
                best.append(strip)
            else:
                runs.append([strip])
        for run in runs:
            listed = len({strip.bars.mark for strip in run}) > MOST_MARKS
            yield Run(angle, run, str(next(keys)) if listed else "")


def _strip(bars: BarSet, frame: Array) -> Strip:
    stations, offsets = (bars.points[:, :2] @ frame.T).T
    ends = (float(offsets[0]), float(offsets[0] + (bars.count - 1) * (bars.step[:2] @ frame[1])))
    return Strip(round(min(ends), 4), round(max(ends), 4), float(stations.min()), float(stations.max()), bars)


def _shared_m(one: Strip, other: Strip) -> float:
    return min(one.to_m, other.to_m) - max(one.from_m, other.from_m)
