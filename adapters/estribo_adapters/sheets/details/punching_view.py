"""A joint between a slab and a column, with its studs and collapse bars, in the joint's own axes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from estribo.members.punching import collapse, column_of, rows
from estribo.members.punching.site import Site
from estribo.model.bars import BarSet
from estribo.model.geometry import Array
from estribo.model.lazy import cached_property
from estribo.model.results import MemberResult
from estribo_adapters.sheets.common.bars import grouped, shifts


@dataclass(frozen=True, eq=False)
class JointView:
    site: Site
    slab: MemberResult
    top_m: float

    @cached_property
    def studs(self) -> list[BarSet]:
        return [bars for bars in self.slab.design.bars if bars.group == rows.group_of(self.site)]

    @cached_property
    def hung(self) -> list[BarSet]:
        return [bars for bars in self.slab.design.bars if bars.group == collapse.group_of(self.site)]

    def local(self, points: Array) -> Array:
        return (points[..., :2] - self.site.origin) @ self.site.frame.T

    def places(self, bars: BarSet) -> Array:
        return self.local(rows.upright(bars)[0] + shifts(bars))

    @cached_property
    def rails(self) -> list[list[BarSet]]:
        """A rail that leaves a capital has two sets."""

        def line(bars: BarSet) -> object:
            (x, y), (dx, dy) = bars.points[1, :2], np.array(bars.step[:2]) / (bars.pitch_m or 1)
            return round(dx, 2), round(dy, 2), round((x - self.site.origin[0]) * dy - (y - self.site.origin[1]) * dx, 2)

        return grouped(self.studs, line)

    def offsets_m(self, rail: Sequence[BarSet]) -> Array:
        return shapely.distance(self.site.outline, shapely.points(np.concatenate([self.places(b) for b in rail])))

    @property
    def rail_gap_m(self) -> float:
        """The widest at their outer ends. Where an edge or a void breaks the ring, that gap is not counted."""
        ends = []
        for rail in self.rails:
            places = np.concatenate([self.places(bars) for bars in rail])
            ends.append(complex(*places[self.offsets_m(rail).argmax()]))
        ring = np.array(sorted(ends, key=lambda end: np.angle(end - np.mean(ends))))
        gaps = abs(ring - np.roll(ring, 1))
        return float(gaps[gaps <= 1.5 * np.median(gaps)].max())

    @property
    def fails(self) -> bool:
        return any(column_of(check) == self.site.column.mark for check in self.slab.design.failures)

    @cached_property
    def window(self) -> Array:
        points = [shapely.get_coordinates(self.site.capital or self.site.outline)]
        points += [self.places(bars) for bars in self.studs] + [self.local(bars.points) for bars in self.hung]
        return np.array([np.concatenate(points).min(axis=0) - 0.2, np.concatenate(points).max(axis=0) + 0.2])

    def appearance(self) -> object:
        site, sets = (
            self.site,
            sorted((bars.mark, bars.count, round(bars.pitch_m, 3)) for bars in self.studs + self.hung),
        )
        sizes = [*sorted(site.seat.sides_m), site.outline.area, site.h_m, site.hc_m, site.projection_m]
        first = round(min((self.offsets_m(rail).min() for rail in self.rails), default=0.0), 3)
        return site.kind, np.count_nonzero(site.seat.inward), tuple(np.round(sizes, 3)), tuple(sets), first, self.fails
