"""Every bar of a building as straight pieces, and the pairs of pieces that lie near each other.

Members whose bars are the same but for their level are held once, and so is each way in which two of them meet.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence

import numpy as np
import shapely

from estribo.members.fitting.boxes import Boxes, Pairs, Rows, expanded, overlap, sifted, starts
from estribo.members.fitting.chords import chords_along, chords_of
from estribo.members.fitting.segments import dot
from estribo.model.bars import FLIPS, LINKS, BarSet, loop_axes
from estribo.model.geometry import Array, Indices, Mask
from estribo.model.lazy import cached_property

MESHED_M = 0.001  # the ribs of two bars mesh by about twice so much
_AT_ONCE = 2000, 2000, 6000  # pairs of members, sets and bars, so that their children stay in the processor's cache
_ROUNDING_M = 1e-4  # of the boxes


class Steel:
    """A tree of four levels: distinct members, their sets, the bars of these, and their pieces."""

    def __init__(
        self, members: Mapping[str, Sequence[BarSet]], margin_m: float, traits: Mapping[str, object] = {}
    ) -> None:
        """Members further apart than `margin_m` never meet. Those that differ in their `traits` are not equal."""
        self.ids = [member_id for member_id, sets in members.items() if sets]
        levels = [members[member_id][0].path[0][2] for member_id in self.ids]
        known: dict[object, int] = {}
        keys = ((traits.get(one), likeness(members[one])) for one in self.ids)
        kinds = [known.setdefault(key, len(known)) for key in keys]
        self.kind_of = np.array(kinds, dtype=int)
        models = np.unique(self.kind_of, return_index=True)[1]
        self.sets = [bars for index in models for bars in members[self.ids[index]]]
        self.set_owner = np.repeat(models, [len(members[self.ids[index]]) for index in models])
        self._grow(starts([len(members[self.ids[index]]) for index in models]))
        self._meet(np.array(levels) - np.array(levels)[models][self.kind_of], margin_m)

    def _grow(self, first_set: Indices) -> None:
        sets, chords = self.sets, [chords_of(bars) for bars in self.sets]
        counts = [bars.count for bars in sets]
        self.set_of, first_bar = np.repeat(np.arange(len(sets)), counts), starts(counts)
        shape_of, eased = self.set_of.copy(), dict(_eased(sets, first_bar))
        shape_of[list(eased)], chords = len(sets) + np.arange(len(eased)), [*chords, *eased.values()]
        sizes = np.array([one.shape[1] for one in chords])
        self.first_child = first_set, first_bar, starts(sizes[shape_of])
        self.member_of = np.repeat(np.arange(len(first_set) - 1), np.diff(first_set))[self.set_of]
        self.number = np.arange(len(self.set_of)) - self.first_child[1][self.set_of]  # of each bar in its set
        self.bar_of, rows = expanded(starts(sizes), shape_of)
        table = np.ascontiguousarray(np.concatenate(chords, axis=1))
        laid = np.array([bars.path[0] + bars.step for bars in sets]).T.repeat(counts, axis=1)
        self.start = (laid[:3] + self.number * laid[3:]).take(self.bar_of, axis=1)
        self.start += table[:3].take(rows, axis=1)
        self.run = (table[3:6] - table[:3]).take(rows, axis=1)
        self.nature = table[8].astype(np.int8)[rows]
        self.is_link = np.array([bars.role in LINKS for bars in sets])[self.set_of]  # by bar
        self.radius = np.array([bars.diameter_m / 2 for bars in sets])[self.set_of][self.bar_of]
        # What moves is a part: a whole bar, or, numbered on after these, one spring of one bar.
        bars, springs = len(self.set_of), np.array([len(one.springs) for one in sets])[self.set_of]
        self.first_spring = bars + starts(springs)
        self.whole = np.concatenate([np.arange(bars), np.repeat(np.arange(bars), springs)])
        held = table[6:8].astype(np.int32).take(rows, axis=1)
        firsts = self.first_spring.astype(np.int32)[self.bar_of]
        self.holders = np.where(held < 0, held, held + firsts)  # of each piece's two ends, or -1
        self.moves = np.zeros((3, len(self.whole)))
        self.hooks = np.zeros(bars, dtype=int)
        if turned := [
            (first, one.hooks[: one.count]) for first, one in zip(self.first_child[1], sets, strict=False) if one.hooks
        ]:
            hooks = self.hooks.copy()
            for first, own in turned:
                hooks[first : first + len(own)] = own
            self.hooks[list(eased)] = hooks[list(eased)]  # their pieces are turned already
            self.turn(hooks)
        if given := list(self._stated()):
            self.move(np.array(given)[:, 0].astype(int), np.array(given)[:, 1:].T)

    def _stated(self) -> Iterator[tuple[float, ...]]:
        for first, bars in zip(self.first_child[1].tolist(), self.sets, strict=False):
            if bars.shifts:
                yield from ((first + index, *by) for index, by in enumerate(bars.shifts[: bars.count]) if any(by))
            for number, spring in enumerate(bars.springs):
                parts = range(
                    self.first_spring[first] + number, self.first_spring[first + bars.count], len(bars.springs)
                )
                yield from ((part, *by) for part, by in zip(parts, spring.moves, strict=False) if any(by))

    def _meet(self, rises: Array, margin_m: float) -> None:
        self.rises = rises  # of each member, above the one that stands for it
        low, high = (one[:, self.kind_of] for one in self._boxes(margin_m, margin_m)[0])
        plans = shapely.box(low[0], low[1], high[0], high[1])
        a, b = shapely.STRtree(plans).query(plans)
        bottoms, tops, kind = low[2] + rises, high[2] + rises, self.kind_of
        ordered = (kind[a] < kind[b]) | ((kind[a] == kind[b]) & ((rises[a] < rises[b]) | (a == b)))
        a, b = (one[ordered & (bottoms[a] < tops[b]) & (bottoms[b] < tops[a])] for one in (a, b))
        above = np.round((rises[b] - rises[a]) * 1e6).astype(np.int64)
        heights, height = np.unique(above, return_inverse=True)
        keys = (kind[a] * len(kind) + kind[b]) * len(heights) + height
        _, distinct, which = np.unique(keys, return_index=True, return_inverse=True)
        self.meetings = Pairs(kind[a[distinct]], kind[b[distinct]], np.arange(len(distinct)))
        self.rise = above[distinct] / 1e6
        self.instances = Pairs(a, b, which)  # the members themselves, by their place in `ids`

    def move(self, parts: Indices, by: Array) -> None:
        self.moves[:, parts] += by
        row, pieces = expanded(self.first_child[2], self.whole[parts])
        first, last = (self.holders.take(pieces, axis=1) == parts[row]) | (parts[row] < len(self.set_of))
        for axis in np.flatnonzero(by.any(axis=1)):
            np.add.at(self.start[axis], pieces, by[axis][row] * first)
            np.add.at(self.run[axis], pieces, by[axis][row] * (1.0 * last - first))

    @cached_property
    def part_of(self) -> Indices:
        """Of each piece."""
        return np.where(self.holders.min(axis=0) < 0, self.bar_of, self.holders[0])

    @cached_property
    def is_loop(self) -> Mask:
        return np.array([bars.is_loop for bars in self.sets])

    def turn(self, hooks: Indices) -> None:
        """Puts the hooks of each bar at that corner."""
        if not len(bars := np.flatnonzero(hooks != self.hooks)):
            return
        numbers, which = np.unique(self.set_of[bars], return_inverse=True)
        sets = [self.sets[number] for number in numbers.tolist()]
        frames = np.array([loop_axes(one.legs) for one in sets])[which]
        first, last, step = np.array([(one.path[2], one.path[4], one.step) for one in sets])[which].transpose(1, 2, 0)
        centres = (first + last) / 2 + self.number[bars] * step + self.moves[:, bars]
        turns = np.einsum("bki,bk,bkj->bij", frames, FLIPS[hooks[bars] ^ self.hooks[bars]], frames)
        row, pieces = expanded(self.first_child[2], bars)
        turns, centres = turns.transpose(2, 1, 0).take(row, axis=2), centres.take(row, axis=1)
        start = centres + dot(turns, (self.start.take(pieces, axis=1) - centres)[:, None])
        run = dot(turns, self.run.take(pieces, axis=1)[:, None])
        for axis in range(3):
            self.start[axis][pieces], self.run[axis][pieces] = start[axis], run[axis]
        self.hooks = hooks.copy()
        self.hooks_changed(pieces)

    def spans(self, pairs: Pairs) -> tuple[Array, Array, Array]:
        """From the second piece's start to the first's, and along each."""
        between = self.start.take(pairs.first, axis=1) - self.start.take(pairs.second, axis=1)
        between[2] -= self.rise[pairs.meeting]
        return between, self.run.take(pairs.first, axis=1), self.run.take(pairs.second, axis=1)

    def grown(self, under_m: Array, over_m: Array) -> list[Boxes]:
        """The boxes of each level, grown that far down and up each axis. Both are of shape (3, bar)."""
        under, over = (margin.astype(np.float32).take(self.bar_of, axis=1) for margin in (under_m, over_m))
        return [Boxes.of(*corners) for corners in self._boxes(under, over)]

    @cached_property
    def tight(self) -> list[Boxes]:
        """The boxes in which pieces that do more than touch are found. Only hooks may change once these are read."""
        return [Boxes.of(*corners) for corners in self._boxes(-MESHED_M, -MESHED_M)]

    def hooks_changed(self, pieces: Indices) -> None:
        """They stay within the box of their link."""
        if "tight" in vars(self):
            start, run = self.start.take(pieces, axis=1), self.run.take(pieces, axis=1)
            radius = self.radius[pieces] - MESHED_M
            own = Boxes.of(start + np.minimum(run, 0) - radius, start + np.maximum(run, 0) + radius)
            self.tight[-1].inner[pieces], self.tight[-1].outer[pieces] = own

    def near(
        self, boxes: Sequence[Boxes], skipped: Callable[[Pairs], Mask] | None = None, only: Mask | None = None
    ) -> Iterator[Pairs]:
        """The pieces of different bars whose boxes overlap. `skipped` tells the pairs of sets to leave out.

        With `only`, which is by bar, each pair has a piece of one of those.
        """
        wanted = [] if only is None else [only]
        for first_child in self.first_child[1::-1] if wanted else ():
            wanted.insert(0, np.logical_or.reduceat(wanted[0], first_child[:-1]))
        found: Iterator[Pairs] = iter([self.meetings])
        for level in range(3):
            found = self._below(found, level, boxes, wanted[level] if wanted else None)
            if skipped and not level:
                found = (pairs.where(~skipped(pairs)) for pairs in found)
        return found

    def _below(self, found: Iterator[Pairs], level: int, boxes: Sequence[Boxes], only: Mask | None) -> Iterator[Pairs]:
        """The same, one level down. Within a member, each pair is listed once."""
        for pairs in found:
            if only is not None:
                pairs = pairs.where(np.flatnonzero(only[pairs.first] | only[pairs.second]))
            for at in range(0, max(len(pairs.first), 1), _AT_ONCE[level]):
                some = Pairs(*(one[at : at + _AT_ONCE[level]] for one in pairs))
                below = self._children(some, self.first_child[level], boxes[level], boxes[level + 1])
                if level < 2:
                    ordered = below.first < below.second if level else below.first <= below.second
                    below = below.where(np.flatnonzero(ordered | (self.rise != 0)[below.meeting]))
                yield below

    def _boxes(self, under_m: Rows | float, over_m: Rows | float) -> list[tuple[Array, Array]]:
        """Of each level, from the members down."""
        start, run, radius = (one.astype(np.float32) for one in (self.start, self.run, self.radius))
        low, high = np.minimum(run, 0), np.maximum(run, 0, out=run)
        low += start - radius - under_m
        high += start + radius + over_m
        boxes = [(low, high)]
        for first_child in self.first_child[::-1]:
            low, high = boxes[0]
            boxes.insert(
                0, (np.minimum.reduceat(low, first_child[:-1], 1), np.maximum.reduceat(high, first_child[:-1], 1))
            )
        return boxes

    def _children(self, pairs: Pairs, first_child: Indices, parents: Boxes, children: Boxes) -> Pairs:
        """Each side's children are sifted against the other side as a whole, before they are paired off."""
        rise = self.rise[pairs.meeting].astype(np.float32)
        row_a, a = sifted(first_child, pairs.first, children, parents.raised(pairs.second, rise))
        rows = np.flatnonzero(np.bincount(row_a, minlength=len(rise)))
        firsts = parents.raised(pairs.first[rows], -rise[rows]) + _ROUNDING_M
        row_b, b = sifted(first_child, pairs.second[rows], children, firsts)
        row_b = rows[row_b]
        left, right = expanded(starts(np.bincount(row_b, minlength=len(rise))), row_a)
        a, seconds = a.take(left), children.raised(b, rise[row_b])
        kept = overlap(children.inner.take(a, axis=0), seconds.take(right, axis=0))
        right = right.take(kept)
        return Pairs(a.take(kept), b.take(right), pairs.meeting[row_b].take(right))


def _eased(sets: Sequence[BarSet], first_bar: Indices) -> Iterator[tuple[int, Array]]:
    """The chords of each bar that has a line of its own, as they lie before its shift."""
    for number, bars in enumerate(sets):
        if bars.nudges or bars.wraps:
            lines, firsts = bars.lines, bars.points[0] + bars.offsets
            for index in (index for index in bars.eased if index < bars.count):
                chords = chords_along(lines[index], bars.bend_radius_m, bars.role in LINKS).copy()
                chords[:6] += np.tile(lines[index][0] - firsts[index], 2)[:, None]
                yield first_bar[number] + index, chords


def likeness(sets: Sequence[BarSet]) -> object:
    """Equal for members whose bars are the same but for their level."""
    level_m = sets[0].path[0][2]
    return tuple(
        (
            b.role,
            b.diameter_mm,
            b.mandrel,
            b.count,
            b.step,
            b.legs,
            b.moves,
            b.path[0][:2],
            round(1e6 * (b.path[0][2] - level_m)),
        )
        for b in sets
    )
