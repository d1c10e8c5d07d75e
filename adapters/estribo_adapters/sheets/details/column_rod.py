"""One upright bar of a column, with the level legs at its ends."""

from dataclasses import dataclass
from itertools import pairwise

from estribo.model.bars import BarSet
from estribo.model.geometry import Point, Point3


@dataclass(frozen=True, eq=False)
class Rod:
    bars: BarSet
    path: list[Point3]  # from the bottom up
    low_m: float
    high_m: float

    @property
    def foot(self) -> list[Point3]:
        """The level leg at its lower end, if it has one."""
        return self.path[:2] * (self.path[1][2] - self.low_m < 1e-3)

    @property
    def head(self) -> list[Point3]:
        return self.path[-2:] * (self.high_m - self.path[-2][2] < 1e-3)

    @property
    def upright(self) -> list[Point3]:
        """Its corners, without those legs."""
        return self.path[bool(self.foot) : len(self.path) - bool(self.head)]

    def at(self, level_m: float) -> Point:
        upright = self.upright
        for (x, y, low), (to_x, to_y, high) in pairwise(upright):
            if level_m < high:
                share = max(level_m - low, 0.0) / max(high - low, 1e-9)
                return x + share * (to_x - x), y + share * (to_y - y)
        return upright[-1][:2]
