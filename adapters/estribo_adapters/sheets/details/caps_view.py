"""A cap and its bars in its own axes."""

import math

import numpy as np
import shapely

from estribo.model.bars import BarSet
from estribo.model.foundations.piles import PileCap
from estribo.model.geometry import Array, axes
from estribo.model.lazy import cached_property
from estribo_adapters.sheets.common.bars import in_mm
from estribo_adapters.sheets.details.base_view import BaseView


class CapView(BaseView[PileCap]):
    @cached_property
    def half(self) -> Array:
        return np.asarray(self.local(shapely.get_coordinates(self.footing.shape)).max(axis=0))

    @cached_property
    def heads(self) -> Array:
        return self.local(np.array([one.centre for one in self.footing.piles]))

    @cached_property
    def stubs(self) -> list[shapely.Geometry]:
        return [shapely.transform(column.shape, self.local) for column in self.columns]

    def run_of(self, bars: BarSet) -> tuple[int, int]:
        """Its longest side in plan, and that side's direction in whole degrees."""
        sides = np.diff(self.local(bars.points)[:, :2], axis=0)
        main = int(np.hypot(*sides.T).round(4).argmax())
        return main, round(math.degrees(math.atan2(sides[main, 1], sides[main, 0]))) % 180

    def reach(self, bars: BarSet) -> tuple[float, float]:
        """In that direction."""
        along = self.local(bars.points)[:, :2] @ axes(self.run_of(bars)[1])[0]
        return float(along.min()), float(along.max())

    def appearance(self) -> object:
        rings = (self.half[None], self.heads, *map(shapely.get_coordinates, self.stubs))
        shapes = [frozenset(map(in_mm, ring.tolist())) for ring in rings]
        sets = self.result.design.bars
        bars = sorted((b.mark, b.role, self.run_of(b)[1], b.count, round(b.pitch_m, 3), b.shape_key) for b in sets)
        names, cap = self.footing.columns * (len(self.columns) > 1), self.footing
        return *shapes, *bars, names, cap.h_m, cap.base_m, cap.piles[0].diameter_m, self.result.design.status
