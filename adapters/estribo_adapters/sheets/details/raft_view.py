"""A raft and its bars in its own axes, from the least corner of its box."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Polygon

from estribo.model.bars import BarSet
from estribo.model.foundations.rafts import Raft
from estribo.model.geometry import Array, axes
from estribo.model.lazy import cached_property
from estribo.model.structure import Column
from estribo_adapters.sheets.common.bars import grouped


@dataclass(frozen=True, eq=False)
class RaftView:
    raft: Raft
    columns: Sequence[Column]
    bars: Sequence[BarSet]

    @cached_property
    def frame(self) -> Array:
        return axes(self.raft.angle_deg)

    def local(self, points: Array) -> Array:
        raft = self.raft
        return (points[..., :2] - raft.centre) @ self.frame.T + (raft.a_m / 2, raft.b_m / 2)

    @cached_property
    def shape(self) -> Polygon:
        return shapely.transform(self.raft.shape, self.local)

    @cached_property
    def stubs(self) -> list[Polygon]:
        return [shapely.transform(column.shape, self.local) for column in self.columns]

    @property
    def cover_m(self) -> float:
        return min(bars.points[:, 2].min() - bars.diameter_m / 2 for bars in self.bars) - self.raft.base_m

    def axis_of(self, bars: BarSet) -> int:
        return int(np.abs(self.frame @ bars.legs[bars.longest][:2]).argmax())

    def row(self, bars: BarSet, number: int) -> Array:
        """The two ends of one bar's longest side."""
        return self.local(bars.points[bars.longest : bars.longest + 2] + number * np.array(bars.step))

    def box(self, sets: Sequence[BarSet]) -> Array:
        """Their least and greatest corner."""
        points = np.vstack([self.row(bars, number) for bars in sets for number in (0, bars.count - 1)])
        return np.array([points.min(axis=0), points.max(axis=0)])

    @cached_property
    def bands(self) -> dict[str, list[BarSet]]:
        """By their names on the sheets."""
        own = grouped((bars for bars in self.bars if bars.group.startswith("band")), lambda b: (b.role, b.group))
        return {f"F{number}": sets for number, sets in enumerate(own, 1)}

    def cut_at(self, axis: int) -> float:
        """The cut along that axis goes through the most columns."""
        bounds = np.array([stub.bounds[1 - axis :: 2] for stub in self.stubs])
        middles = bounds.mean(axis=1)
        return float(middles[((bounds[:, :1] < middles) & (middles < bounds[:, 1:])).sum(axis=0).argmax()])
