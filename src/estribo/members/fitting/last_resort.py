"""For the pairs that are left: a bar may move half way, or into others, which then have to give way in their turn.

A pair weighs more each time that it is taken up, so the moves do not go round in a circle. They are all undone unless
fewer pairs meet in the end.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence, Set

import numpy as np

from estribo.members.fitting.options import Options
from estribo.members.fitting.scene import depths
from estribo.members.fitting.untangle import Pair, likeness, pair_of
from estribo.members.fitting.weighing import PARTS, Move, Weigher, state_of
from estribo.model.bar_moves import Nudge
from estribo.model.bars import BarSet
from estribo.model.geometry import Array, Mask

MOST_STEPS = 60  # for one pair
MOST_TAKEN, MOST_WASTED = 2500, 360  # steps in the whole building, and those of them that are undone


class LastResort:
    def __init__(self, options: Options, movable: Mask) -> None:
        """`movable` is by set."""
        self.options, self.scene, self.steel, self.movable = options, options.scene, options.steel, movable
        self.left, self.taken, self.wasted = set[Pair](), 0, 0
        self.undo, self.served = list[tuple[int, BarSet, Array]](), dict[object, dict[int, list[Nudge]]]()
        self.is_frame = options.is_main | np.array([bars.role in ("main", "starter") for bars in self.scene.sets])

    def run(self, pairs: Collection[Pair]) -> set[Pair]:
        """Of the pairs that meet, those that still do. Where one stays, others like it are not tried."""
        self.left, stuck = set(pairs), set[object]()
        waiting = sorted(pairs, key=lambda one: (self._is_stiff(one), one), reverse=True)  # the hardest come last
        while waiting and self.taken < MOST_TAKEN and self.wasted < MOST_WASTED:
            pair, before = waiting.pop(), set(self.left)
            kind = (alike := likeness(self.options, *pair)) or tuple(self.steel.set_of[list(pair)].tolist())
            if pair in self.left and kind not in stuck:
                if self._part(pair, before, alike):
                    waiting += sorted(self.left - before | self.left & {pair})
                else:
                    stuck.add(kind)
        return self.left

    def _is_better(self, before: Set[Pair]) -> bool:
        """Fewer pairs meet, and no new one is of two main bars of the frame, which would fail their members."""
        return len(self.left) < len(before) and not any(map(self._is_stiff, self.left - before))

    def _is_stiff(self, pair: Pair) -> bool:
        return bool(self.is_frame[self.steel.set_of[list(pair)]].all())

    def _part(self, first: Pair, before: set[Pair], alike: object) -> bool:
        """Whether things are now better than they were. Equal foundations are first tried with the same nudges."""
        for repeated in self._repeated(first[0], self.served.get(alike, {})):
            self._take(repeated)
        if self._is_kept(before):
            return True
        weigher, taken = Weigher(self.options, self.movable), self.taken
        while self.taken - taken < MOST_STEPS and not self._is_better(before):
            pair = min(self.left - before | self.left & {first}, key=lambda one: (weigher.heavier[one], one))
            weigher.heavier[pair] += 1
            self.taken += 1
            if move := weigher.best(pair, self.undo[-1][0] if self.undo else None):
                weigher.seen.add(state_of(move.bars))
                self._take(move)
            elif not self.undo and weigher.heavier[pair] >= PARTS:
                break
        if not self._is_better(before):
            self.wasted += self.taken - taken
        elif alike:
            self.served[alike] = {bar - first[0]: self._nudges_of(bar) for bar, _, _ in self.undo}
        return self._is_kept(before)

    def _is_kept(self, before: set[Pair]) -> bool:
        """The moves since then are, or else they are undone."""
        if not (is_better := self._is_better(before)):
            for one in reversed(self.undo):
                self.options.take(*one)
            self.left = set(before)
        self.undo.clear()
        return is_better

    def _take(self, move: Move) -> None:
        for bar, pieces in move.pieces.items():
            self.undo.append((bar, self.scene.set_of(bar), self.scene.pieces(bar)))
            self.options.take(bar, move.bars, pieces)
        self.left = {one for one in self.left if move.pieces.keys().isdisjoint(one)}
        for bar, pieces in move.pieces.items():
            self.left.update(pair_of(bar, one) for one in depths(pieces, self.scene.near(bar, 0.01))[0].tolist())

    def _nudges_of(self, bar: int) -> list[Nudge]:
        return [one for one in self.scene.set_of(bar).nudges if one.bar == self.steel.number[bar]]

    def _repeated(self, first: int, served: Mapping[int, Sequence[Nudge]]) -> Iterator[Move]:
        """`served` has the nudges of the bars that are numbered so far on from the `first`."""
        member_of = self.steel.member_of
        for bar, nudges in ((first + by, own) for by, own in served.items() if 0 <= first + by < len(member_of)):
            bars, index = self.scene.set_of(bar), int(self.steel.number[bar])
            others = (one for one in bars.nudges if one.bar != index)
            bars = bars.moved(nudges=tuple(sorted([*others, *(one._replace(bar=index) for one in nudges)])))
            is_free = member_of[bar] == member_of[first] and self.movable[self.steel.set_of[bar]]
            if is_free and self.options.allows(bar, bars):
                yield Move(0.0, False, bars, {bar: self.scene.pieces_as(bar, bars)})
