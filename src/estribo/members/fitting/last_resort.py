"""For the few pairs that are left: more nudges, and then another place for a column's leg or a slab's bar."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import product

import numpy as np
import shapely

from estribo.members.common.shapes import path_of
from estribo.members.fitting.freedom import CLEAR_M, SLIDE_M
from estribo.members.fitting.scene import meetings
from estribo.members.fitting.untangle import FEW_LEFT, Untangler
from estribo.model.bars import BarSet
from estribo.model.geometry import Point3, axes
from estribo.model.structure import Column

TURNS_DEG = [0, *(side * degrees for degrees in range(5, 91, 5) for side in (1, -1))]
SINKS_M = (0.0, 0.004)  # more would change the sides in the schedule
SLIDES_M = [side * mm / 1000 for mm in range(5, 161, 5) for side in (1, -1)]
MOST_PLACES = 6  # of one bar, in which nudges are tried


class LastResort(Untangler):
    def run(self, pairs: Iterable[tuple[int, int]]) -> list[int]:
        left = super().run(pairs)
        if len(left) > FEW_LEFT:
            return left
        self.is_thorough = True
        for bar, other in sorted(self._met(left)):
            if not self.is_main[self.steel.set_of[[bar, other]]].any():  # a beam that is too tight is widened
                self._part(bar, other)
        for bar in left:
            if self.movable[self.steel.set_of[bar]] and self._met([bar]):
                self._relay(bar)
        return left

    def _met(self, group: Iterable[int]) -> set[tuple[int, int]]:
        scene = self.scene
        return {(bar, one.other) for bar in group for one in meetings(scene.pieces(bar), scene.near(bar, 0.01))}

    def _relay(self, bar: int) -> None:
        """It takes a new place only if some pair is parted there, and no new one meets."""
        number = int(self.steel.set_of[bar])
        bars, member = self.scene.set_of(bar), self.owners[number].member
        if isinstance(member, Column) and bars.role in ("main", "starter"):
            first = bar - int(self.steel.number[bar])
            group = list(range(first, first + bars.count))
            places = list(other_legs(bars, member, self.covers_m["column"]))
        elif member.kind == "slab" and bars.role in ("top", "bottom"):
            group, places = [bar], list(self._slides(bar))
        else:
            return
        before, mark = self._met(group), len(self.undo)

        def take(place: BarSet) -> set[tuple[int, int]]:
            self._back_to(mark)
            for one in group:
                self.undo.append((one, self.scene.set_of(one), self.scene.pieces(one)))
                self._put(one, place, self.scene.pieces_as(one, place))
            return self._met(group)

        # A pair that no nudge has parted counts for more than a new one.
        costs = [len(met) + 2 * len(met & before) for met in map(take, places)]
        for at in np.argsort(costs, kind="stable")[:MOST_PLACES].tolist():
            for pair in sorted(take(places[at])):
                self._part(*pair)
            if self._met(group) < before:
                return
        self._back_to(mark)

    def _part(self, bar: int, other: int) -> None:
        for one in (other, bar):
            if self.movable[self.steel.set_of[one]] and (bar, other) in self._met([bar]):
                self.misses.clear()
                self._free(one, True)

    def _slides(self, bar: int) -> Iterator[BarSet]:
        """Along its run, and rid of its nudges."""
        bars, index = self.scene.set_of(bar), int(self.steel.number[bar])
        way = self.pitches.ways[:, self.steel.set_of[bar]]
        shifts: list[Point3] = [*(bars.shifts or ()), *[(0.0, 0.0, 0.0)] * bars.count][: bars.count]
        now, nudges = np.array(shifts[index]), tuple(one for one in bars.nudges if one.bar != index)
        reach_m = min(SLIDE_M, bars.pitch_m - bars.diameter_m - CLEAR_M)
        for by_m in SLIDES_M if way.any() else ():
            if abs(way @ now + by_m) <= reach_m and self.pitches.is_amid(bar, by_m):
                x, y, z = ((now + by_m * way).round(5) + 0.0).tolist()
                shifts[index] = x, y, z
                if self.pitches.keeps(bar, found := bars.moved(shifts=tuple(shifts), nudges=nudges)):
                    yield found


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
