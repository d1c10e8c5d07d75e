"""The best move for two bars that meet, where it may take one only half way, or into other bars."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from heapq import merge
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from estribo.members.fitting.chords import HOOK
from estribo.members.fitting.freedom import SLIDE_M
from estribo.members.fitting.nudging import cost_of, stations_of
from estribo.members.fitting.options import Options, Site, Weights
from estribo.members.fitting.scene import Meeting, Near, depths
from estribo.members.fitting.slides import slides
from estribo.members.fitting.turned_legs import other_legs
from estribo.members.fitting.untangle import Pair, pair_of, site_of
from estribo.members.fitting.wraps import hooked_anew
from estribo.model.bars import BarSet
from estribo.model.geometry import Array, Indices, Mask
from estribo.model.structure import Column

MOST_WEIGHED, MOST_REFUSED = 2, 12  # of a bar's nudges in one step: those that are allowed, and those that are not
PARTS = 3  # of a bar's stretches, which are tried by turns
MOST_PULLED = 3
HEAVIER, FIXED_WEIGHT = 2.0, 50.0
NUDGE_COST, MOST_LOSS = 0.05, 15.0  # where a slight overlap costs 1


class Move(NamedTuple):
    gain: float
    clears: bool  # its bars then meet none
    bars: BarSet
    pieces: dict[int, Array]  # of each bar that it moves


class Weigher:
    def __init__(self, options: Options, movable: Mask) -> None:
        """`movable` is by set."""
        self.options, self.scene, self.steel, self.movable = options, options.scene, options.steel, movable
        self.heavier = Counter[Pair]()  # how often each pair has been taken up
        self.seen = set[object]()  # the states of sets, to which no move goes back

    def best(self, pair: Pair, latest: int | None) -> Move | None:
        """The first that leaves its bars clear, or else that which gains most. The `latest` to move is tried last."""
        bar, other = pair[:: -1 if latest == pair[0] else 1]
        others = []
        for move in chain(self._moves(bar, other), self._moves(other, bar)):
            if not move.clears:
                others.append(move)
            elif self.options.spares_beam(min(move.pieces), move.bars):
                return move
        others.sort(key=lambda one: -round(one.gain, 6))
        return next((one for one in others if self.options.spares_beam(min(one.pieces), one.bars)), None)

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
            turned_m = 2 * site.bars.sides_m[-1] if has_legs and len(site.bars.path) == 3 else 0.0
            near = site.near if one == bar and not turned_m else scene.near(one, turned_m or 2 * SLIDE_M)
            return near, self._cost(one, scene.pieces(one), near)

        tried = self._tried(site, meeting)
        if has_legs and isinstance(member, Column):  # those of a set are turned alike
            whole = range(*self.steel.first_child[1][number : number + 2].tolist())
            tried = chain(tried, ((x, whole) for x in other_legs(site.bars, member, self.options.covers_m["column"])))
        for bars, moved in (one for one in tried if state_of(one[0]) not in self.seen):
            pieces = {one: scene.pieces_as(one, bars) for one in moved}
            cost = sum(self._cost(one, pieces[one], as_it_lies(one)[0]) for one in moved)
            gain = sum(as_it_lies(one)[1] for one in moved) - cost
            if (gain := gain + NUDGE_COST * (len(site.bars.nudges) - len(bars.nudges) - len(moved))) > -MOST_LOSS:
                yield Move(gain, not cost, bars, pieces)

    def _tried(self, site: Site, meeting: Meeting) -> Iterator[tuple[BarSet, Sequence[int]]]:
        """The likeliest that are allowed, each with the bars that it moves. It may drop its nudges in that place."""
        options, (bar, bars, near, _), weights = self.options, site, self._weights(site.bar)
        index, at_m = int(self.steel.number[bar]), stations_of(meeting.points, self.scene.plain_line(bar, bars))
        there = [x for x in bars.nudges if x.bar == index and x.knots_m[0] <= at_m.max() and at_m.min() <= x.knots_m[3]]
        plain = [bars.moved(nudges=tuple(one for one in bars.nudges if one not in there))] * bool(there)

        def allowed(tried: Iterable[BarSet]) -> Iterator[tuple[BarSet, Sequence[int]]]:
            fresh = (one for one in tried if one.moves != bars.moves and state_of(one) not in self.seen)
            return ((one, [bar]) for one in fresh if options.allows(bar, one))

        yield from allowed(plain)
        for own in (site._replace(bars=one) for one in (bars, *plain)):
            if self.steel.is_loop[self.steel.set_of[bar]] and meeting.nature == HOOK:
                yield from allowed(hooked_anew(own.bars, index, near))
            yield from slides(options, own, meeting.other, weights, MOST_PULLED)
            turn = self.heavier[pair_of(bar, meeting.other)]
            nudges = merge(
                *islice(options.nudges(own, meeting, weights), (turn - 1) % PARTS, None, PARTS), key=lambda one: one[0]
            )
            yield from islice(allowed(one for _, one in islice(nudges, MOST_REFUSED)), MOST_WEIGHED)


def state_of(bars: BarSet) -> object:
    return bars.path, bars.moves
