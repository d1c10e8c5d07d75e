"""The gaps between neighbours in a run of links or of main bars, as they are fixed, and the most that each may be."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import permutations

import numpy as np

from estribo.members.column.cage import FLOOR_GAP_M
from estribo.members.fitting.freedom import WIDEST_RUN_M, unit
from estribo.members.fitting.pitch_limits import OF_LINKS, READ_M, Limits, greatest_pitch_m
from estribo.members.fitting.segments import dot
from estribo.members.fitting.steel import Steel
from estribo.model.bar_moves import stations_m
from estribo.model.bars import LINKS, BarSet
from estribo.model.checks import Check, Clause
from estribo.model.geometry import Array, Indices, Mask, Point3
from estribo.model.lazy import cached_property
from estribo.model.results import MemberResult
from estribo.nbr import shear, slabs

END_M = 0.35  # of a bottom or distribution bar, where it is only anchored
FIXED = -1  # in place of a bar: the tie of the next lift, or of the last


class Pitches:
    """Of the distinct members of a `Steel`. Each gap runs from a `first` bar to a `second`, along their set's way."""

    def __init__(self, steel: Steel, owners: Sequence[MemberResult], limits: Mapping[str, Limits]) -> None:
        """`owners` is by set."""
        self.steel, self.is_tie = steel, np.zeros(len(steel.sets), dtype=bool)
        self.is_merged, staggered = self.is_tie.copy(), dict[tuple[str, object], None]()
        rows, table = defaultdict[object, list[int]](list), np.zeros((len(steel.sets), 7))
        for number, (bars, owner) in enumerate(zip(steel.sets, owners, strict=True)):
            if row := _row(bars, owner.member.kind):
                way, most = unit(bars.step), greatest_pitch_m(bars, owner, limits[owner.id])
                table[number] = *way, _along(bars.path[len(bars.path) // 2], way), _along(bars.step, way), most, 0
                if bars.role not in LINKS and bars.pitch_m > most + READ_M:
                    row = next((key[1] for key in staggered if _interleave(steel, rows[key][0], number)), number)
                    staggered[owner.id, row] = None
                rows[owner.id, row].append(number)
                self.is_merged[number] = bars.role in LINKS or (owner.id, row) in staggered
                self.is_tie[number] = owner.member.kind == "column"
        self.row_of = np.full(len(steel.sets), -1)
        for index, numbers in enumerate(rows.values()):
            self.row_of[numbers] = index
        self.ways, (first_m, step_m, self.most_of) = table[:, :3].T, table[:, 3:6].T
        self.at_m = first_m[steel.set_of] + steel.number * step_m[steel.set_of]
        self._step_m, self._rows = abs(step_m), list(rows.values())
        self._nudged = [number for number, bars in enumerate(steel.sets) if bars.nudges]
        self.read()
        parts = [self._in_rows(), *self._between_sets(), *self._at_floors(owners, limits)]
        first, second, self.apart_m, self.most_m = map(np.concatenate, zip(*parts, strict=True))
        self.first, self.second = first.astype(int), second.astype(int)

    def read(self) -> None:
        """How far back and on any counted part of each bar lies. The last entry is of `FIXED`."""
        steel = self.steel
        shifts = np.append(dot(steel.moves[:, : len(steel.set_of)], self.ways.take(steel.set_of, axis=1)), 0.0)
        self.back_m, self.on_m = shifts, shifts.copy()
        for number in self._nudged:
            bars = steel.sets[number]
            for index in {nudge.bar for nudge in bars.nudges if nudge.bar < bars.count}:
                self.update(steel.first_child[1][number] + index, bars)

    def update(self, bar: int, bars: BarSet) -> None:
        self.back_m[bar], self.on_m[bar] = self._extent_m(bar, bars)

    def keeps(self, bar: int, bars: BarSet) -> bool:
        """Whether its gaps would be narrow enough, were it a bar of that set."""
        (back, on), (_, least, most) = self._extent_m(bar, bars), self.room_m(bar)
        return bool(back - self.back_m[bar] >= least and on - self.on_m[bar] <= most)

    def allows(self, bar: int, bars: BarSet, knots_m: Sequence[float], moves: Array) -> Mask:
        """The same for each move of one more nudge."""
        way, least, most = self.room_m(bar)
        ahead = moves @ way * _counts(bars, knots_m)
        return np.asarray((ahead >= least) & (ahead <= most))

    def is_amid(self, bar: int, by_m: float) -> bool:
        """Moved that far, it lies within the stretch over which its row is laid."""
        first_bar, row = self.steel.first_child[1], self._rows[self.row_of[self.steel.set_of[bar]]]
        ends = [self.at_m[one] for number in row for one in (first_bar[number], first_bar[number + 1] - 1)]
        return bool(min(ends) <= self.at_m[bar] + self.on_m[bar] + by_m <= max(ends))

    def _extent_m(self, bar: int, bars: BarSet) -> tuple[float, float]:
        index, way = self.steel.number[bar], self.ways[:, self.steel.set_of[bar]]
        shift = float(way @ bars.shifts[index]) if bars.shifts and index < len(bars.shifts) else 0.0
        moves = [float(way @ one.move) for one in bars.nudges if one.bar == index and _counts(bars, one.knots_m)]
        return shift + sum(min(move, 0.0) for move in moves), shift + sum(max(move, 0.0) for move in moves)

    @property
    def slack_m(self) -> Array:
        return self.most_m - self.apart_m - self.on_m[self.second] + self.back_m[self.first]

    def room_m(self, bar: int) -> tuple[Array, float, float]:
        """Its way, and how much further back and on it may go."""

        def least(order: Indices, ends: Indices) -> float:
            gaps = order[ends.searchsorted(bar) : ends.searchsorted(bar + 1)].tolist()
            slack = (
                self.most_m[i] - self.apart_m[i] - self.on_m[self.second[i]] + self.back_m[self.first[i]] for i in gaps
            )
            return max(float(min(slack, default=1.0)) + 0.8 * READ_M, 0.0)

        return self.ways[:, self.steel.set_of[bar]], -least(*self._sorted[0]), least(*self._sorted[1])

    @cached_property
    def _sorted(self) -> list[tuple[Indices, Indices]]:
        """The gaps by their first bar, and by their second."""
        return [(bars.argsort(kind="stable"), np.sort(bars)) for bars in (self.first, self.second)]

    def _in_rows(self) -> tuple[Array, ...]:
        """The links of a row are taken together, whatever their set, and so are staggered bars."""
        steel = self.steel
        bars = np.flatnonzero(self.row_of[steel.set_of] >= 0)
        sets = steel.set_of[bars]
        rows = np.where(self.is_merged[sets], self.row_of[sets], -1 - sets)
        order = np.lexsort((self.at_m[bars] + self.on_m[bars] * self.is_tie[sets], rows))
        bars, sets, rows = bars[order], sets[order], rows[order]
        wider = np.where(self._step_m[sets[1:]] > self._step_m[sets[:-1]], sets[1:], sets[:-1])
        apart = np.diff(self.at_m[bars])
        kept = (rows[1:] == rows[:-1]) & (self.is_tie[wider] | (apart <= self._step_m[wider] + READ_M))
        most = np.maximum(self.most_of[wider], apart * ~self.is_tie[wider])  # one that is laid too wide gets no wider
        return bars[:-1][kept], bars[1:][kept], apart[kept], most[kept]

    def _between_sets(self) -> Iterator[tuple[Array, ...]]:
        """Where a run of bars goes on in a set of another length."""
        steel, found, first_bar = self.steel, [], self.steel.first_child[1].tolist()
        for numbers in (one for one in self._rows if len(one) > 1 and not self.is_merged[one[0]]):
            ends = {n: sorted((first_bar[n], first_bar[n + 1] - 1), key=self.at_m.__getitem__) for n in numbers}
            for a, b in permutations(numbers, 2):
                apart = self.at_m[ends[b][0]] - self.at_m[ends[a][1]]
                if 0.5 < apart / self._step_m[a] < 1.001 and _are_abreast(steel.sets[a], steel.sets[b]):
                    found.append((ends[a][1], ends[b][0], apart, max(self.most_of[a], apart)))
        yield tuple(np.reshape(found, (-1, 4)).T)

    def _at_floors(self, owners: Sequence[MemberResult], limits: Mapping[str, Limits]) -> Iterator[tuple[Array, ...]]:
        """The lowest tie of a lift may not rise, so that the top one of the lift below has all the slack."""
        found, first_bar = [], self.steel.first_child[1].tolist()
        for number, *others in (numbers for numbers in self._rows if self.is_tie[numbers[0]]):
            own, laid = limits[owners[number].id], first_bar[number + 1] - 1
            top = max([laid, *(first_bar[n + 1] - 1 for n in others)], key=lambda bar: self.at_m[bar] + self.on_m[bar])
            found += [(FIXED, first_bar[number], 0.0, 0.0)] * own.has_below
            if own.floor_m:
                apart = own.floor_m[1] + self.at_m[laid] - self.at_m[top]
                found.append((top, FIXED, apart, max(self.most_of[number], own.floor_m[0], FLOOR_GAP_M)))
        yield tuple(np.reshape(found, (-1, 4)).T)

    def checks(self) -> dict[int, Check]:
        """By distinct member, its fullest gap among those that a move has widened."""
        steel, wide = self.steel, self.most_m - self.slack_m
        gaps = np.flatnonzero((wide > self.apart_m + READ_M) & (self.first != FIXED))
        gaps = gaps[(wide[gaps] / self.most_m[gaps]).argsort(kind="stable")]
        fullest = dict(zip(steel.member_of[self.first[gaps]].tolist(), gaps.tolist(), strict=True))
        found = {}
        for member, gap in fullest.items():
            bars, demand, most = steel.sets[steel.set_of[self.first[gap]]], float(wide[gap]), float(self.most_m[gap])
            found[member] = Check(
                name="pitch as fixed",
                clause=_clause(bars),
                demand=round(100 * (demand - READ_M * (demand > most)), 2),
                capacity=round(100 * most, 2),
                unit="cm",
                remedy=f"Move the bars of {bars.mark} closer, add one between them, or run `estribo design`",
            )
        return found


def _clause(bars: BarSet) -> Clause:
    return shear.STIRRUP_PITCH if bars.role == "stirrup" else OF_LINKS[1] if bars.role in LINKS else slabs.PITCH


def _row(bars: BarSet, kind: str) -> object:
    """Equal for the sets of a member that make one run. None for those whose pitch has no rule here."""
    if not 0 < bars.pitch_m < WIDEST_RUN_M:
        return None
    (x, y, _), (dx, dy, _) = bars.path[len(bars.path) // 2], unit(bars.step)
    if bars.role == "stirrup":
        return bars.group, bars.layer, dx, dy, round(50 * (x * dy - y * dx)) * (bars.layer > 1 or kind != "beam")
    if bars.role in LINKS:
        return bars.legs, x, y
    is_spread = kind not in ("beam", "wall") and bars.role in ("bottom", "top", "distribution")
    return (bars.role, bars.group, bars.step) if is_spread and (kind == "slab" or bars.pitch_m > 0.05) else None


def _along(point: Point3, way: Point3) -> float:
    return point[0] * way[0] + point[1] * way[1] + point[2] * way[2]


def _interleave(steel: Steel, first: int, second: int) -> bool:
    """Of two sets: the bars of one lie between those of the other."""
    a, b = steel.sets[first], steel.sets[second]
    if steel.set_owner[first] != steel.set_owner[second] or (a.role, a.step) != (b.role, b.step):
        return False
    apart = abs(_along(a.path[a.longest], unit(a.step)) - _along(b.path[b.longest], unit(a.step)))
    return apart < a.pitch_m * max(a.count, b.count) and _are_abreast(a, b)


def _are_abreast(first: BarSet, second: BarSet) -> bool:
    way = unit(first.legs[first.longest])
    own, other = ([_along(point, way) for point in one.path] for one in (first, second))
    return min(max(own), max(other)) - max(min(own), min(other)) > END_M


def _counts(bars: BarSet, knots_m: Sequence[float]) -> bool:
    """Not so one that moves only a leg, or the anchored end of a bar that is no top bar."""
    if bars.role in LINKS:
        return True
    first, last = stations_m(bars.points)[bars.longest : bars.longest + 2]
    free_m = 0.005 if bars.role == "top" else END_M
    return bool(knots_m[3] > first + free_m and knots_m[0] < last - free_m)
