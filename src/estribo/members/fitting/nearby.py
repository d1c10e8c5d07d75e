"""The pairs of pieces that could meet as bars are eased. What is found of a pair is kept until one of the two moves."""

from collections.abc import Callable, Iterator

import numpy as np

from estribo.members.fitting.boxes import Pairs, expanded, starts
from estribo.members.fitting.chords import BODY, HOOK
from estribo.members.fitting.segments import barred, distances, flattened
from estribo.members.fitting.steel import Steel
from estribo.model.geometry import Array, Indices, Mask

GRAZE_M = 6e-4  # a place is free if the bars overlap by less
WORTH_MOVING_M = 1.7e-3
AT_ONCE = 6000  # pairs, so that their arrays stay in the processor's cache


def _inner_hooks(steel: Steel) -> tuple[Mask, Mask] | None:
    """By piece: the hooks of inner stirrups, and the bars that stay in their corners. A hook is turned or wrapped."""
    is_inner = np.array([one.role == "stirrup" and one.layer > 1 for one in steel.sets])
    if not is_inner.any():
        return None
    is_first = np.array([one.role in ("bottom", "top") and one.layer == 1 for one in steel.sets])
    sets = steel.set_of[steel.bar_of]
    return is_inner[sets] & (steel.nature == HOOK), is_first[sets]


class Nearby:
    """A *sided* pair is listed from its first side and then, numbered on by `count`, from its second."""

    def __init__(self, steel: Steel, under_m: Array, over_m: Array, skipped: Callable[[Pairs], Mask]) -> None:
        """Each bar may move that far down and up each axis."""
        on_ramp, hooks = (steel.holders[0] < 0) != (steel.holders[1] < 0), _inner_hooks(steel)

        def heeded(pairs: Pairs) -> Pairs:
            """The ramps in one beam keep the order of the bars at their ends."""
            in_two = (steel.meetings.first != steel.meetings.second)[pairs.meeting]
            left_out = on_ramp[pairs.first] | on_ramp[pairs.second]
            if hooks:
                is_hook, is_held = hooks
                left_out |= (is_hook[pairs.first] & is_held[pairs.second]) | (
                    is_held[pairs.first] & is_hook[pairs.second]
                )
            return pairs.where(np.flatnonzero(in_two | ~left_out))

        found = steel.near(steel.grown(under_m - WORTH_MOVING_M / 2, over_m - WORTH_MOVING_M / 2), skipped)
        self.steel, self.pairs = steel, Pairs.joined(map(heeded, found))
        self.count, self.pieces = len(self.pairs.first), np.concatenate(self.pairs[:2])
        self.own = steel.part_of[self.pieces]
        self.other = np.roll(self.own, self.count)
        self.are_bodies = np.tile((steel.nature[self.pieces] == BODY).reshape(2, -1).all(axis=0), 2)
        self.meets_ramp = np.roll(on_ramp[self.pieces], self.count)
        self._by_part = self.own.argsort(kind="stable")
        self._first = starts(np.bincount(self.own, minlength=len(steel.whole)))
        self.clashes = np.zeros(self.count, dtype=bool)
        self._low = np.zeros(2 * self.count, dtype=np.int16)  # where one side's stretch starts, the other's ends
        self._ways, self._way = dict[bytes, int](), np.full(self.count, -1, dtype=np.int32)  # that `_low` is along
        self._search(np.arange(self.count))

    def of(self, parts: Indices) -> Indices:
        """Their sided pairs."""
        return self._by_part[expanded(self._first, parts)[1]]

    def update(self, moved: Indices) -> None:
        changed = np.flatnonzero(self._among(self.of(moved)))
        self._way[changed] = -1
        self._search(changed)

    def barred(self, sided: Indices, along: Array) -> tuple[Indices, Indices, Indices]:
        """Those whose own piece meets the other if moved that way, and the first and last millimetre at which."""
        way = self._ways.setdefault(along.tobytes(), len(self._ways))
        for block, spans, touching in self._blocks(np.flatnonzero(self._among(sided) & (self._way != way))):
            reach, low_mm, high_mm = touching - GRAZE_M, np.ones(len(block)), np.zeros(len(block))
            met = np.flatnonzero(distances(*(flattened(one, along) for one in spans)) < reach - GRAZE_M)
            between, first, second = (one.take(met, axis=1) for one in spans)
            low, high = barred(between, first, second, along, reach[met])
            low_mm[met], high_mm[met] = np.ceil(1000 * low.clip(-1, 1)), np.floor(1000 * high.clip(-1, 1))
            self._low[block], self._low[block + self.count], self._way[block] = low_mm, -high_mm, way
        lows, highs = self._low[sided], -self._low.take(sided + self.count, mode="wrap")
        kept = np.flatnonzero(lows <= highs)
        return sided[kept], lows[kept].astype(int), highs[kept].astype(int)

    def _among(self, sided: Indices) -> Mask:
        """By pair: whether either of its sides is."""
        found = np.zeros(2 * self.count, dtype=bool)
        found[sided] = True
        return found[: self.count] | found[self.count :]

    def _search(self, chosen: Indices) -> None:
        for block, spans, touching in self._blocks(chosen):
            self.clashes[block] = distances(*spans) < touching - WORTH_MOVING_M

    def _blocks(self, chosen: Indices) -> Iterator[tuple[Indices, tuple[Array, Array, Array], Array]]:
        """Some of those pairs at a time, with their spans, and how far apart their axes are when they touch."""
        for at in range(0, len(chosen), AT_ONCE):
            pairs = self.pairs.where(block := chosen[at : at + AT_ONCE])
            yield block, self.steel.spans(pairs), self.steel.radius[pairs.first] + self.steel.radius[pairs.second]
