"""A whole column in its own axes: its upright bars one by one, and its ties by place and by run."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from estribo.members.fitting.added_ties import ADDED
from estribo.model.bars import BarSet
from estribo.model.foundations.piles import PileCap
from estribo.model.foundations.rafts import Raft, StrappedFooting
from estribo.model.geometry import Array, Point3, axes
from estribo.model.lazy import cached_property
from estribo.model.results import MemberResult
from estribo.model.structure import Beam, Column, Footing, Lift
from estribo_adapters.sheets.common.bars import LOOPS, crank_m, grouped, in_mm
from estribo_adapters.sheets.details.column_rod import Rod

NEAR_M = 0.01
TOP_ZONE_M = 0.15  # a bar that stops this near under a level has run through its lift


class Run(NamedTuple):
    """Equal lifts, one on another. The first is drawn for them all."""

    first: int
    lifts: int = 1
    drop_m: float = 0.0  # the height of the lifts under it that are left out


@dataclass(frozen=True, eq=False)
class ColumnView:
    lifts: Sequence[Lift]
    results: Sequence[MemberResult]  # one for each lift
    base: Footing | Beam | None  # what it starts on
    base_varies: bool = False  # the columns that it stands for have footings of different heights
    _rods_in: dict[int, list[Rod]] = field(default_factory=dict)

    @property
    def base_m(self) -> float:
        """The underside of that."""
        if isinstance(self.base, Footing):
            return self.base.base_m
        return self.lifts[0].bottom_m - (self.base.depth_m if self.base else 0.0)

    @property
    def base_kind(self) -> str:
        """A key of the words."""
        kinds = {Footing: "footing", StrappedFooting: "footing", PileCap: "cap", Raft: "raft"}
        return next((word for kind, word in kinds.items() if type(self.base) is kind), "foundation")

    @cached_property
    def frame(self) -> Array:
        """The long side lies along x. A core, and lifts that are out of line, lie as they do in plan."""
        lowest = self.lifts[0].column
        plain = all(lift.column.centre == lowest.centre and not lift.column.blades for lift in self.lifts)
        frame = np.eye(3)
        frame[:2, :2] = axes(lowest.angle_deg + 90 * (plain and lowest.by_m > lowest.bx_m))
        return frame

    def local(self, points: Array) -> Array:
        size = points.shape[-1]
        return (points - (*self.lifts[0].column.centre, 0.0)[:size]) @ self.frame[:size, :size].T

    def placed(self, points: Iterable[Point3]) -> list[Point3]:
        """As `local`, in plain floats."""
        (x0, y0), (cos, sin) = self.lifts[0].column.centre, self.frame[0, :2].tolist()
        return [((x - x0) * cos + (y - y0) * sin, (y - y0) * cos - (x - x0) * sin, z) for x, y, z in points]

    @cached_property
    def _shapes(self) -> list[tuple[Geometry, frozenset[tuple[int, ...]]]]:
        found: dict[Column, tuple[Geometry, frozenset[tuple[int, ...]]]] = {}
        for column in dict.fromkeys(lift.column for lift in self.lifts):
            shape = shapely.transform(column.shape, self.local)
            found[column] = shape, frozenset(map(in_mm, shapely.get_coordinates(shape).tolist()))
        return [found[lift.column] for lift in self.lifts]

    def shape(self, index: int) -> Geometry:
        return self._shapes[index][0]

    def corners(self, index: int) -> frozenset[tuple[int, ...]]:
        return self._shapes[index][1]

    def middle_m(self, index: int) -> float:
        return (self.lifts[index].bottom_m + self.lifts[index].top_m) / 2

    @cached_property
    def bars(self) -> list[BarSet]:
        return [bars for result in self.results for bars in result.design.bars]

    @cached_property
    def rods_of(self) -> list[list[Rod]]:
        """Those that are listed with each lift."""
        found: list[list[Rod]] = [[] for _ in self.results]
        for own, result in zip(found, self.results, strict=True):
            for bars in (bars for bars in result.design.bars if bars.role not in LOOPS):
                path, (dx, dy, _) = bars.path if bars.path[0][2] <= bars.path[-1][2] else bars.path[::-1], bars.step
                for i in range(bars.count):
                    one = self.placed([(x + i * dx, y + i * dy, z) for x, y, z in path])
                    own.append(Rod(bars, one, path[0][2], path[-1][2]))
        return found

    @cached_property
    def rods(self) -> list[Rod]:
        return [rod for own in self.rods_of for rod in own]

    def rods_in(self, index: int) -> list[Rod]:
        """Those that run the lift's whole height: not the laps from below, nor the starters of the next."""
        if index not in self._rods_in:
            lift, middle = self.lifts[index], self.middle_m(index)
            foot, reach = lift.bottom_m + NEAR_M, max(middle, lift.top_m - TOP_ZONE_M)
            crossing = [rod for rod in self.rods if rod.high_m > middle and rod.low_m <= foot]
            through = [rod for rod in crossing if rod.high_m >= reach] or crossing
            places = grouped(through, lambda rod: tuple([round(100 * value + 0.013) for value in rod.at(middle)]))
            self._rods_in[index] = [max(same, key=lambda rod: rod.high_m) for same in places]
        return self._rods_in[index]

    def starters_over(self, index: int) -> list[Rod]:
        """The loose bars that are set in the top of a lift, for the next."""
        lift = self.lifts[index]
        near = (rod for own in self.rods_of[index : index + 2] for rod in own)
        loose = (rod for rod in near if rod.bars.role == "starter" and len(rod.path) == 2)
        return [rod for rod in loose if abs(rod.low_m + rod.high_m - 2 * lift.top_m) < lift.top_m - lift.bottom_m]

    def changes_over(self, index: int) -> bool:
        """Whether the joint at the lift's top needs a section of its own."""
        if any(rod.head for rod in self.rods_in(index) if rod.high_m < self.lifts[index].top_m):
            return True
        if index + 1 == len(self.lifts) or not self.bars:
            return False
        cranked = any(crank_m(bars) for bars in self.results[index].design.bars if bars.role not in LOOPS)
        return cranked or bool(self.starters_over(index)) or self.corners(index) != self.corners(index + 1)

    def ties(self, index: int) -> list[list[BarSet]]:
        """Ties and cross-ties, but for loose ones: for each place in plan, its runs."""
        loops = (bars for bars in self.results[index].design.bars if bars.role in LOOPS and bars.group != ADDED)
        return grouped(loops, lambda bars: (bars.mark, *((round(x, 3), round(y, 3)) for x, y, _ in bars.path[:3])))

    def is_extra(self, index: int, bars: BarSet) -> bool:
        """Of a run of ties that serves only one end of a lift, as at a crank."""
        low, high = levels_m(bars)
        is_aside = not low - bars.pitch_m <= self.middle_m(index) <= high + bars.pitch_m
        return is_aside and bars.count < self._most[index] and bars.group != ADDED

    def is_high(self, index: int, bars: BarSet) -> bool:
        return levels_m(bars)[0] > self.middle_m(index)

    @cached_property
    def _most(self) -> list[int]:
        return [max((b.count for b in one.design.bars if b.role in LOOPS), default=0) for one in self.results]

    @cached_property
    def _steel(self) -> list[object]:
        """Each lift's own bars, from its top. Neither the corner of a tie's hooks counts, nor a loose tie's level."""
        found: list[object] = []
        for index, (lift, result, own) in enumerate(zip(self.lifts, self.results, self.rods_of, strict=True)):
            sets, top = result.design.bars, lift.top_m
            rods = sorted((rod.bars.mark, in_mm(*[(x, y, z - top) for x, y, z in rod.path])) for rod in own)
            ties = []
            for bars in (bars for bars in sets if bars.role in LOOPS):
                xs, ys, _ = zip(*self.placed(bars.path[1:-1]), strict=True)
                height = self.is_high(index, bars) if bars.group == ADDED else levels_m(bars)[0] - top
                place = min(xs), min(ys), max(xs), max(ys), bars.pitch_m, height
                ties.append((bars.mark, bars.count, in_mm(place)))
            shapes = frozenset((bars.mark, bars.role, bars.mandrel, bars.shape_key) for bars in sets)
            found.append((tuple(rods), tuple(sorted(ties)), shapes, result.design.status))
        return found

    @cached_property
    def looks(self) -> list[object]:
        """Equal for lifts that one drawing can stand for."""
        found: list[object] = []
        for index, lift in enumerate(self.lifts):
            rods = (*self.rods_in(index), *self.starters_over(index))
            passing = frozenset(
                (rod.bars.mark, rod.bars.diameter_mm, in_mm(*[(x, y, z - lift.top_m) for x, y, z in rod.path]))
                for rod in rods
            )
            above = self.changes_over(index) and index + 1 < len(self.lifts) and self.corners(index + 1)
            height = round(lift.top_m - lift.bottom_m, 3)
            found.append((self.corners(index), self._steel[index], passing, above, height, not index))
        return found

    @cached_property
    def runs(self) -> list[Run]:
        found, drop = list[Run](), 0.0
        for index, lift in enumerate(self.lifts):
            if index and self.looks[index] == self.looks[index - 1]:
                found[-1] = found[-1]._replace(lifts=found[-1].lifts + 1)
                drop += lift.top_m - lift.bottom_m
            else:
                found.append(Run(index, 1, drop))
        return found

    def appearance(self) -> object:
        """Equal for columns that one detail can stand for. The top of a footing counts if ties are placed from it."""
        lifts = tuple((lift.top_m, self.corners(index)) for index, lift in enumerate(self.lifts))
        is_free = isinstance(self.base, Footing) and not any(self.is_extra(0, b) for runs in self.ties(0) for b in runs)
        base = self.base.mark if isinstance(self.base, Beam) else self.base_kind
        return lifts, *self._steel, self.base_m, base, None if is_free else self.lifts[0].bottom_m


def levels_m(ties: BarSet) -> tuple[float, float]:
    """Of the lowest and the highest."""
    first = ties.path[len(ties.path) // 2][2]
    last = first + (ties.count - 1) * ties.step[2]
    return min(first, last), max(first, last)
