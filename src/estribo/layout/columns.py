"""Which spots get a column, and how high: the cheapest set that a local search finds.

It starts with a column wherever beams meet, takes the best single change until none pays, and then tries taking out
each column, and each close pair, and refilling the gap. Last, it makes a symmetric plan's columns symmetric if that
costs little.
"""

import math
from collections.abc import Iterable, Sequence

import numpy as np
from scipy.spatial import KDTree

from estribo.layout.spans import SpanCost, span_cost
from estribo.layout.spots import Spot

NONE = -1
TOUCHING_M = 0.7
CROWDED = 2.5  # the cost of two columns too close for their footings, at its least
CLOSE, SHORT_SPAN = 0.57, 0.42  # columns closer than this share of the span cost this much more for each storey
SYMMETRY = 1.06  # a symmetric layout may cost this many times as much
GAIN = 1e-4

Change = tuple[tuple[float, ...], float, bool]  # a beam's stations, one more, and whether that is among them


def choose_columns(
    spots: Sequence[Spot], beams: Sequence[Sequence[SpanCost]], span_m: float, apart_m: float
) -> dict[Spot, int]:
    """Each column with the level that it reaches. `apart_m` is the room that two footings need."""
    search = _Search(spots, beams, span_m, apart_m)
    for index, spot in enumerate(spots):
        search.place(index, spot.drawn.top if spot.drawn else spot.junction)
    search.descend(range(len(spots)), spread=True)
    for _ in range(4):
        if not search.shake():
            break
    for axis in (0, 1):
        search.mirror(axis)
    search.carry_on()
    return {spot: top for spot, top in zip(spots, search.tops, strict=True) if top != NONE}


class _Search:
    def __init__(self, spots: Sequence[Spot], beams: Sequence[Sequence[SpanCost]], span_m: float, apart_m: float):
        self.spots, self.beams = spots, beams
        self.tops = [NONE] * len(spots)
        self.stations: list[list[tuple[float, ...]]] = [[() for _ in level] for level in beams]
        self.tried: set[tuple[int, int]] = set()  # the pairs that were refilled in vain since the last gain
        self.own = [spot.costs.tolist() for spot in spots]
        # What a change at one station does to a beam's cost. Equal beams, as those of equal levels, share the table.
        tables: dict[SpanCost, dict[Change, float]] = {}
        self.changes = [[tables.setdefault(beam, {}) for beam in level] for level in beams]
        points = np.array([spot.at for spot in spots])
        tree, places = KDTree(points), points.tolist()
        self.crowding: list[list[tuple[int, float]]] = [[] for _ in spots]
        for i, j in sorted(tree.query_pairs(max(apart_m, CLOSE * span_m))):
            distance = round(math.dist(places[i], places[j]), 3)
            footings = CROWDED * (2 - distance / apart_m) * (distance < apart_m)
            cost = 100.0 if distance < TOUCHING_M else footings + SHORT_SPAN * (len(beams) - 1)
            self.crowding[i].append((j, cost))
            self.crowding[j].append((i, cost))
        runs = [{(level, run) for level, held in enumerate(spot.holds) for run, _ in held} for spot in spots]
        self.near = [
            [j for j in sorted(within) if runs[i] & runs[j] or math.dist(places[i], places[j]) < apart_m]
            for i, within in enumerate(tree.query_ball_point(points, 0.8 * span_m))
        ]

    def place(self, index: int, top: int) -> None:
        old, self.tops[index] = self.tops[index], top
        for level in range(min(old, top) + 1, max(old, top) + 1):
            for run, station in self.spots[index].holds[level]:
                self.stations[level][run] = self._toggled(level, run, station, present=top < old)

    def _toggled(self, level: int, run: int, station: float, present: bool) -> tuple[float, ...]:
        stations = list(self.stations[level][run])
        if present:
            stations.remove(station)
        return tuple(stations if present else sorted([*stations, station]))

    def costs(self, index: int) -> list[float]:
        """The whole structure's cost with this column up to each level, less that with no column; last, that zero."""
        tops, own, total, costs = self.tops, self.own[index], 0.0, []
        crowding = sum([cost for other, cost in self.crowding[index] if tops[other] != NONE])
        for level, held in enumerate(self.spots[index].holds):
            present, stations, changes = level <= tops[index], self.stations[level], self.changes[level]
            for run, station in held:
                if (change := changes[run].get(key := (stations[run], station, present))) is None:
                    beam, toggled = self.beams[level][run], self._toggled(level, run, station, present)
                    change = changes[run][key] = span_cost(beam, toggled) - span_cost(beam, stations[run])
                total += -change if present else change
            costs.append(total + crowding + own[level])
        return [*costs, 0.0]

    def best(self, index: int) -> tuple[float, int]:
        """The gain from the best height for this column, and that height."""
        costs = self.costs(index)
        allowed = range(drawn.top if (drawn := self.spots[index].drawn) else NONE, len(costs) - 1)
        least = min(costs[drawn.top : -1] if drawn else costs) + 2e-5
        near = [level for level in allowed if costs[level] < least]
        top = near[0] if len(near) == 1 else min(near, key=lambda level: round(costs[level], 5))
        return round(costs[self.tops[index]] - costs[top], 5), top

    def descend(self, among: Iterable[int], spread: bool = False) -> float:
        """Take the best change while one pays. Gains are kept between steps and checked again before use."""
        gains, total = {index: self.best(index)[0] for index in among}, 0.0
        while gains and gains[index := max(gains, key=gains.__getitem__)] > GAIN:
            gain, top = self.best(index)
            if gain < gains[index]:
                gains[index] = gain
                continue
            self.place(index, top)
            total += gain
            gains.update({other: self.best(other)[0] for other in (self.near[index] if spread else gains)})
        return total

    def total(self) -> float:
        placed = [(index, top) for index, top in enumerate(self.tops) if top != NONE]
        crowding = sum(cost for index, _ in placed for other, cost in self.crowding[index] if self.tops[other] != NONE)
        beams = (pair for level in zip(self.beams, self.stations, strict=True) for pair in zip(*level, strict=True))
        return sum(self.spots[i].costs[top] for i, top in placed) + crowding / 2 + sum(span_cost(*b) for b in beams)

    def mirror(self, axis: int) -> None:
        """Copy either half onto the other, wherever a column's spot has a twin that is as good."""
        points = np.array([spot.at for spot in self.spots])
        middle, images = (points[:, axis].min() + points[:, axis].max()) / 2, points.copy()
        images[:, axis] = 2 * middle - points[:, axis]
        gaps, twins = KDTree(points).query(images)
        paired = [
            (index, int(twin))
            for index, twin in enumerate(twins)
            if gaps[index] < 0.06 and _alike(self.spots[index], self.spots[twin])
        ]
        start = list(self.tops)
        if sum(start[index] != NONE for index, _ in paired) < 0.6 * sum(top != NONE for top in start):
            return
        options = [(SYMMETRY * self.total(), start)]
        for side in (-1, 1):
            for index, twin in paired:
                self.place(index, start[twin if side * (points[index, axis] - middle) > 0 else index])
            self.descend(sorted(set(range(len(start))) - {index for index, _ in paired}))
            options.append((round(self.total(), 4), list(self.tops)))
            self._restore(dict(enumerate(start)))
        self._restore(dict(enumerate(min(options)[1])))

    def _restore(self, tops: dict[int, int]) -> None:
        for index, top in tops.items():
            self.place(index, top)

    def carry_on(self) -> None:
        """A column that is there anyway goes on up under the beams above, unless it would be in the way."""
        for index, spot in enumerate(self.spots):
            top = self.tops[index]
            while 0 < top < len(spot.holds) - 1 and self._is_of_use(spot, top + 1):
                top += 1
            self.place(index, top)

    def _is_of_use(self, spot: Spot, level: int) -> bool:
        holds = any(not self.beams[level][run].settled for run, _ in spot.holds[level])
        return holds and spot.faults[level] - spot.faults[level - 1] < 1

    def shake(self) -> bool:
        improved = False
        for index in range(len(self.spots)):
            for other in self.near[index]:
                if other >= index and all(self.tops[i] != NONE and not self.spots[i].drawn for i in (index, other)):
                    if (index, other) not in self.tried and self._refill({index, other}):
                        improved, self.tried = True, set()
                    else:
                        self.tried.add((index, other))
        return improved

    def _refill(self, removed: set[int]) -> bool:
        around = sorted({other for index in removed for other in self.near[index]})
        before, gain = {index: self.tops[index] for index in around}, 0.0
        for index in sorted(removed):
            gain += self.costs(index)[self.tops[index]]
            self.place(index, NONE)
        if gain + self.descend(index for index in around if index not in removed) > GAIN:
            return True
        self._restore(before)
        return False


def _alike(spot: Spot, twin: Spot) -> bool:
    held = [len(runs) for runs in spot.holds[1:]] == [len(runs) for runs in twin.holds[1:]]
    return held and not spot.drawn and not twin.drawn and bool(abs(spot.faults - twin.faults).max() < 1)
