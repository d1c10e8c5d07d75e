"""For the pairs that are left: a bar may move half way, or into others, which then have to give way in their turn.

A pair weighs more each time that it is taken up, so the moves do not go round in a circle. They are all undone unless
fewer pairs meet in the end.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Set
from heapq import merge
from itertools import islice
from typing import NamedTuple

import numpy as np

from estribo.members.fitting.chords import HOOK
from estribo.members.fitting.freedom import SLIDE_M
from estribo.members.fitting.nudging import cost_of, stations_of
from estribo.members.fitting.options import Options, Ranked, Site, Weights
from estribo.members.fitting.scene import Meeting, Near, depths
from estribo.members.fitting.turned_legs import other_legs
from estribo.members.fitting.untangle import Pair, likeness, pair_of, site_of
from estribo.members.fitting.wraps import hooked_anew
from estribo.model.bars import BarSet
from estribo.model.geometry import Array, Indices, Mask
from estribo.model.structure import Column

MOST_STEPS = 16  # for one pair
MOST_WASTED = 400  # steps that are undone, in the whole building
MOST_WEIGHED, MOST_REFUSED = 2, 12  # of a bar's nudges in one step: those that are allowed, and those that are not
HEAVIER, FIXED_WEIGHT = 2.0, 50.0
NUDGE_COST = 0.05


class Move(NamedTuple):
    gain: float
    bars: BarSet
    pieces: dict[int, Array]  # of each bar that it moves


class LastResort:
    def __init__(self, options: Options, movable: Mask) -> None:
        """`movable` is by set."""
        self.options, self.scene, self.steel, self.movable = options, options.scene, options.steel, movable
        self.left, self.heavier, self.seen, self.wasted = set[Pair](), Counter[Pair](), set[object](), 0
        self.is_frame = options.is_main | np.array([bars.role in ("main", "starter") for bars in self.scene.sets])

    def run(self, pairs: Collection[Pair]) -> set[Pair]:
        """Of the pairs that meet, those that still do. Where one stays, others like it are not tried."""
        self.left, stuck, waiting = set(pairs), set[object](), sorted(pairs, reverse=True)
        while waiting and self.wasted < MOST_WASTED:
            pair, before = waiting.pop(), set(self.left)
            alike = likeness(self.options, *pair) or tuple(self.steel.set_of[list(pair)].tolist())
            if pair in self.left and alike not in stuck:
                if self._part(pair, before):
                    waiting += sorted(self.left - before | self.left & {pair})
                else:
                    stuck.add(alike)
        return self.left

    def _is_better(self, before: Set[Pair]) -> bool:
        """Fewer pairs meet, and no new one is of two main bars of the frame, which would fail their members."""
        is_frame, set_of = self.is_frame, self.steel.set_of
        return len(self.left) < len(before) and not any(is_frame[set_of[list(x)]].all() for x in self.left - before)

    def _part(self, first: Pair, before: set[Pair]) -> bool:
        """Whether things are now better than they were."""
        undo, steps = list[tuple[int, BarSet, Array]](), 0
        self.heavier.clear()
        self.seen.clear()
        while not self._is_better(before) and steps < MOST_STEPS:
            if not (waiting := self.left - before | self.left & {first}):
                break
            pair, steps = min(waiting, key=lambda one: (self.heavier[one], one)), steps + 1
            self.heavier[pair] += 1
            moves = sorted([*self._moves(*pair), *self._moves(*pair[::-1])], key=lambda one: -round(one.gain, 6))
            if not (move := next((x for x in moves if self.options.spares_beam(min(x.pieces), x.bars)), None)):
                self.heavier[pair] += 2  # neither can move, so what brought them together will be taken back
                if pair == first:
                    break
                continue
            for bar, pieces in move.pieces.items():
                undo.append((bar, self.scene.set_of(bar), self.scene.pieces(bar)))
                self.options.take(bar, move.bars, pieces)
            self.seen.add(_state(move.bars))
            self.left = {one for one in self.left if move.pieces.keys().isdisjoint(one)}
            for bar, pieces in move.pieces.items():
                self.left.update(pair_of(bar, one) for one in depths(pieces, self.scene.near(bar, 0.01))[0].tolist())
        if self._is_better(before):
            return True
        for one in reversed(undo):
            self.options.take(*one)
        self.left, self.wasted = before, self.wasted + steps
        return False

    def _weights(self, bar: int) -> Weights:
        def weights(others: Indices) -> Array:
            heavier = np.array([self.heavier[pair_of(bar, other)] for other in others.tolist()])
            return np.where(self.movable[self.steel.set_of[others]], 1.0, FIXED_WEIGHT) + HEAVIER * heavier

        return weights

    def _cost(self, bar: int, pieces: Array, near: Near) -> float:
        others, into_m = depths(pieces, near)
        return float(cost_of(into_m) @ self._weights(bar)(others))

    def _moves(self, bar: int, other: int) -> Iterator[Move]:
        if not self.movable[number := self.steel.set_of[bar]]:
            return
        site = site_of(self.options, bar, SLIDE_M * (self.options.owners[number].member.kind == "slab"))
        if not (meeting := next((one for one in site.met if one.other == other), None)):
            return
        now = self._cost(bar, self.scene.pieces(bar), site.near) + NUDGE_COST * len(site.bars.nudges)
        for bars in self._tried(site, meeting):
            pieces = self.scene.pieces_as(bar, bars)
            yield Move(now - self._cost(bar, pieces, site.near) - NUDGE_COST * len(bars.nudges), bars, {bar: pieces})
        yield from self._turned(bar)

    def _tried(self, site: Site, meeting: Meeting) -> Iterator[BarSet]:
        """Its set, with the likeliest moves of it that are allowed: as it lies, and rid of its nudges in that place."""
        options, (bar, bars, near, _), weights = self.options, site, self._weights(site.bar)
        index, at_m = int(self.steel.number[bar]), stations_of(meeting.points, self.scene.plain_line(bar, bars))
        there = [x for x in bars.nudges if x.bar == index and x.knots_m[0] <= at_m.max() and at_m.min() <= x.knots_m[3]]
        sites = [site]
        if there:
            sites.append(
                site._replace(bars=(plain := bars.moved(nudges=tuple(x for x in bars.nudges if x not in there))))
            )
            yield from self._allowed(bar, [plain])
        for own in sites:
            if self.steel.is_loop[self.steel.set_of[bar]] and meeting.nature == HOOK:
                yield from self._allowed(bar, hooked_anew(own.bars, index, near))
            yield from self._allowed(bar, options.slides(own, meeting.other, weights))
            nudges: Ranked = merge(*options.nudges(own, meeting, weights), key=lambda one: one[0])
            yield from islice(self._allowed(bar, (one for _, one in islice(nudges, MOST_REFUSED))), MOST_WEIGHED)

    def _allowed(self, bar: int, tried: Iterable[BarSet]) -> Iterator[BarSet]:
        now = self.scene.set_of(bar).moves
        return (x for x in tried if x.moves != now and _state(x) not in self.seen and self.options.allows(bar, x))

    def _turned(self, bar: int) -> Iterator[Move]:
        """The legs of a column's set of bars, all alike."""
        scene, bars, column = self.scene, self.scene.set_of(bar), self.options.owners[self.steel.set_of[bar]].member
        if not isinstance(column, Column) or bars.role not in ("main", "starter"):
            return
        places = [
            one for one in other_legs(bars, column, self.options.covers_m["column"]) if _state(one) not in self.seen
        ]
        first = bar - int(self.steel.number[bar])
        nears = {one: scene.near(one, 2 * bars.sides_m[-1]) for one in range(first, first + bars.count) if places}
        now = sum(self._cost(one, scene.pieces(one), near) for one, near in nears.items())
        for place in places:
            pieces = {one: scene.pieces_as(one, place) for one in nears}
            yield Move(now - sum(self._cost(one, pieces[one], near) for one, near in nears.items()), place, pieces)


def _state(bars: BarSet) -> object:
    return bars.path, bars.moves
