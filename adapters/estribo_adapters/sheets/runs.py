"""A slab's bar sets, joined into the runs that a plan calls out."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from estribo.model.bars import BarSet
from estribo.model.geometry import Array, axes
from estribo_adapters.sheets.bars import grouped
from estribo_adapters.sheets.canvas import readable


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

    @property
    def sets(self) -> list[BarSet]:
        return [strip.bars for strip in self.strips]

    @property
    def typical(self) -> Strip:
        return max(self.strips, key=lambda strip: strip.bars.count)

    @property
    def frame(self) -> Array:
        return axes(self.angle_deg)


def flat_side(bars: BarSet) -> int:
    """The side that lies in the slab's plane."""
    return int(np.hypot(*np.diff(bars.points[:, :2], axis=0).T).argmax())


def runs_of(sets: Iterable[BarSet]) -> Iterator[Run]:
    """A group falls into several runs where its bars are lapped, or where an opening parts them."""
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
        yield from (Run(angle, run) for run in runs)


def _strip(bars: BarSet, frame: Array) -> Strip:
    stations, offsets = (bars.points[:, :2] @ frame.T).T
    ends = (float(offsets[0]), float(offsets[0] + (bars.count - 1) * (bars.step[:2] @ frame[1])))
    return Strip(round(min(ends), 4), round(max(ends), 4), float(stations.min()), float(stations.max()), bars)


def _shared_m(one: Strip, other: Strip) -> float:
    return min(one.to_m, other.to_m) - max(one.from_m, other.from_m)
