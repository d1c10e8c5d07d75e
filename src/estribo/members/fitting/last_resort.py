"""For the pairs that are left: a bar may move half way, or into others, which then have to give way in their turn.

A pair weighs more each time that it is taken up, so the moves do not go round in a circle. They are all undone unless
fewer pairs meet in the end.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence, Set
from functools import cache
from heapq import merge
from itertools import islice
from typing import NamedTuple

import numpy as np

from estribo.members.fitting.chords import HOOK
from estribo.members.fitting.freedom import SLIDE_M
from estribo.members.fitting.nudging import cost_of, stations_of
from estribo.members.fitting.options import Options, Site, Weights
from estribo.members.fitting.scene import Meeting, Near, depths
from estribo.members.fitting.slides import slides
from estribo.members.fitting.turned_legs import other_legs
from estribo.members.fitting.untangle import Pair, likeness, pair_of, site_of
from estribo.members.fitting.wraps import hooked_anew
from estribo.model.bars import BarSet
from estribo.model.geometry import Array, Indices, Mask
from estribo.model.structure import Column

MOST_STEPS = 40  # for one pair
MOST_WASTED = 400  # steps that are undone, in the whole building
MOST_WEIGHED, MOST_REFUSED = 2, 12  # of a bar's nudges in one step: those that are allowed, and those that are not
HEAVIER, FIXED_WEIGHT = 2.0, 50.0
MOST_PULLED = 3
NUDGE_COST, MOST_LOSS = 0.05, 15.0  # where a slight overlap costs 1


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
        scene, member = self.scene, self.options.owners[number].member
        site = site_of(self.options, bar, SLIDE_M * (member.kind == "slab"))
        if not (meeting := next((one for one in site.met if one.other == other), None)):
            return
        has_legs = isinstance(member, Column) and site.bars.role in ("main", "starter")

        @cache
        def as_it_lies(one: int) -> tuple[Near, float]:
            near = scene.near(one, 2 * site.bars.sides_m[-1] if has_legs and len(site.bars.path) == 3 else 2 * SLIDE_M)
            return near, self._cost(one, scene.pieces(one), near)

        tried = list(self._tried(site, meeting))
        if has_legs and isinstance(member, Column):  # those of a set are turned alike
            whole = range(*self.steel.first_child[1][number : number + 2].tolist())
            tried += [(one, whole) for one in other_legs(site.bars, member, self.options.covers_m["column"])]
        for bars, moved in (one for one in tried if _state(one[0]) not in self.seen):
            pieces = {one: scene.pieces_as(one, bars) for one in moved}
            gain = sum(as_it_lies(one)[1] - self._cost(one, pieces[one], as_it_lies(one)[0]) for one in moved)
            if (gain := gain + NUDGE_COST * (len(site.bars.nudges) - len(bars.nudges) - len(moved))) > -MOST_LOSS:
                yield Move(gain, bars, pieces)

    def _tried(self, site: Site, meeting: Meeting) -> Iterator[tuple[BarSet, Sequence[int]]]:
        """The likeliest that are allowed, each with the bars that it moves. It may drop its nudges in that place."""
        options, (bar, bars, near, _), weights = self.options, site, self._weights(site.bar)
        index, at_m = int(self.steel.number[bar]), stations_of(meeting.points, self.scene.plain_line(bar, bars))
        there = [x for x in bars.nudges if x.bar == index and x.knots_m[0] <= at_m.max() and at_m.min() <= x.knots_m[3]]
        plain = [bars.moved(nudges=tuple(one for one in bars.nudges if one not in there))] * bool(there)

        def allowed(tried: Iterable[BarSet]) -> Iterator[tuple[BarSet, Sequence[int]]]:
            fresh = (one for one in tried if one.moves != bars.moves and _state(one) not in self.seen)
            return ((one, [bar]) for one in fresh if options.allows(bar, one))

        yield from allowed(plain)
        for own in (site._replace(bars=one) for one in (bars, *plain)):
            if self.steel.is_loop[self.steel.set_of[bar]] and meeting.nature == HOOK:
                yield from allowed(hooked_anew(own.bars, index, near))
            yield from slides(options, own, meeting.other, weights, MOST_PULLED)
            nudges = merge(*options.nudges(own, meeting, weights), key=lambda one: one[0])
            yield from islice(allowed(one for _, one in islice(nudges, MOST_REFUSED)), MOST_WEIGHED)


def _state(bars: BarSet) -> object:
    return bars.path, bars.moves
