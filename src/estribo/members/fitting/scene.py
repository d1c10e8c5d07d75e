"""The bars of a building as they now lie, for moving one at a time."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from estribo.members.fitting.boxes import expanded
from estribo.members.fitting.chords import pieces_along
from estribo.members.fitting.clashes import SEATED_M, TOUCHING_M
from estribo.members.fitting.segments import distances, dot, nearest_shares
from estribo.members.fitting.steel import Steel
from estribo.model.bars import BarSet
from estribo.model.geometry import Array, Indices, Mask

SURE_M = 5e-5  # under what is allowed, so that no rounding makes a clash
THICKEST_M = 0.02  # of radii
_OUTWARD = np.array([-1.0, -1, -1, 1, 1, 1])


class Near(NamedTuple):
    """The pieces of other bars round one bar, in the order of those bars."""

    pieces: Array  # by column: the start, the run, and what it is part of
    bar: Indices
    touching_m: Array  # between the two axes
    least_m: Array  # nearer than this is a clash
    box: Array  # the least and the greatest corner of each, grown by `touching_m`

    def beside(self, pieces: Array, margin_m: Array | float = 0.0) -> tuple[Indices, Indices]:
        """The pairs of one of these pieces and one of its own, in the order of the latter."""
        (low, high), box = box_of(pieces, margin_m), self.box
        around = (box[:3] < high.max(axis=1, keepdims=True)) & (box[3:] > low.min(axis=1, keepdims=True))
        box = box.take(near := np.logical_and.reduce(around).nonzero()[0], axis=1)[:, None]
        other, own = np.logical_and.reduce((box[:3] < high[:, :, None]) & (box[3:] > low[:, :, None])).T.nonzero()
        return own, near[other]


class Meeting(NamedTuple):
    other: int
    nature: int  # of the bar's own piece
    points: Array  # on it, where they overlap


class Scene:
    def __init__(self, steel: Steel) -> None:
        self.steel, self.sets, self.moved = steel, list(steel.sets), dict[int, Array]()
        self._sets, self._bars = (one.inner[:, :6] * -_OUTWARD + TOUCHING_M * _OUTWARD for one in steel.tight[1:3])
        self._is_moved = np.zeros(len(steel.set_of), dtype=bool)
        self._around: dict[int, tuple[Indices, Array]] = {}
        self._plain: dict[int, tuple[object, Array]] = {}

    def set_of(self, bar: int) -> BarSet:
        return self.sets[self.steel.set_of[bar]]

    def plain_line(self, bar: int, bars: BarSet) -> Array:
        """As a bar of that set, before its nudges and wraps."""
        number, key = int(self.steel.set_of[bar]), (bars.path, *bars.moves[:3])
        if self._plain.get(number, (None,))[0] != key:
            self._plain[number] = key, bars.plain_lines
        return np.asarray(self._plain[number][1][self.steel.number[bar]])

    def pieces_as(self, bar: int, bars: BarSet) -> Array:
        line = bars.eased_line(int(self.steel.number[bar]), self.plain_line(bar, bars))
        return pieces_along(line, bars.bend_radius_m, self.steel.is_link[bar])

    def pieces(self, bar: int) -> Array:
        return (
            self.moved[bar] if bar in self.moved else self._taken(np.arange(*self.steel.first_child[2][bar : bar + 2]))
        )

    def put(self, moved: Sequence[int], bars: BarSet, pieces: Array) -> None:
        """`bars` is now the set of those bars, and `pieces` has the pieces of each."""
        number, (low, high) = self.steel.set_of[moved[0]], box_of(pieces.transpose(1, 0, 2), bars.diameter_m / 2)
        self.sets[number] = bars
        self.moved.update(zip(moved, pieces, strict=True))
        self._is_moved[moved] = True
        self._bars[moved] = boxes = np.vstack([low.min(axis=2), high.max(axis=2)]).T
        box = self._sets[number]
        box[:3], box[3:] = np.minimum(box[:3], boxes[:, :3].min(axis=0)), np.maximum(box[3:], boxes[:, 3:].max(axis=0))

    def near(self, bar: int, margin_m: float) -> Near:
        return self.within(bar, self._bars[bar], margin_m)

    def within(self, bar: int, box: Array, margin_m: float) -> Near:
        """What that bar would have round it in a box, on any of the floors that it stands for."""
        steel, box = self.steel, box + margin_m * _OUTWARD
        sets, rises = self._sets_around(int(steel.member_of[bar]))
        kept = _within(self._sets[sets], rises, box)
        row, bars = expanded(steel.first_child[1], sets[kept])
        rises = rises[kept][row]
        kept = _within(self._bars[bars], rises, box) & ((bars != bar) | (rises != 0))
        bars, rises = bars[kept], rises[kept]
        is_moved = self._is_moved[bars]
        row, own = expanded(steel.first_child[2], bars[~is_moved])
        moved = [self.moved[one] for one in bars[is_moved].tolist()]
        rows = np.append(np.flatnonzero(~is_moved)[row], np.flatnonzero(is_moved).repeat([x.shape[1] for x in moved]))
        pieces, bars = np.hstack([self._taken(own), *moved]), bars[rows]
        pieces[2] += rises[rows]
        low, high = box_of(pieces, THICKEST_M)
        met = np.flatnonzero(((low < box[3:, None]) & (high > box[:3, None])).all(axis=0))
        pieces, bars = pieces.take(met, axis=1), bars[met]
        touching = steel.radius[steel.first_child[2][bars]] + steel.radius[steel.first_child[2][bar]]
        least = touching - np.where(steel.is_link[bars] != steel.is_link[bar], SEATED_M, TOUCHING_M) + SURE_M
        return Near(pieces, bars, touching, least, np.vstack(box_of(pieces, touching)))

    def _taken(self, own: Indices) -> Array:
        steel = self.steel
        return np.concatenate([steel.start.take(own, axis=1), steel.run.take(own, axis=1), steel.nature[None, own]])

    def _sets_around(self, member: int) -> tuple[Indices, Array]:
        if member not in self._around:
            first, second, _ = self.steel.meetings
            rise = self.steel.rise
            ahead, behind = first == member, (second == member) & ((first != member) | (rise != 0))
            row, sets = expanded(self.steel.first_child[0], np.append(second[ahead], first[behind]))
            self._around[member] = sets, np.append(rise[ahead], -rise[behind])[row]
        return self._around[member]


def meetings(pieces: Array, near: Near) -> list[Meeting]:
    """With each bar that those pieces clash with. One that meets both halves of their bar counts twice."""
    own, other = near.beside(pieces)
    first, second = pieces.take(own, axis=1), near.pieces.take(other, axis=1)
    between = first[:3] - second[:3]
    along, along_other = nearest_shares(between, first[3:6], second[3:6])
    gap = between + along * first[3:6] - along_other * second[3:6]
    if not len(met := np.flatnonzero(dot(gap, gap) < near.least_m[other] ** 2)):
        return []
    first, second, along, own = first[:, met], second[:, met], along[met], own[met]
    lengths = np.sqrt(dot(pieces[3:6], pieces[3:6]))
    keys = 2 * near.bar[other[met]] + (lengths.cumsum()[own] - (1 - along) * lengths[own] > lengths.sum() / 2)
    # Bars that run side by side overlap for as far as they do so.
    squared, ahead = lengths[own] ** 2 + 1e-12, dot(first[3:6], second[3:6])
    start = dot(second[:3] - first[:3], first[3:6]) / squared
    is_parallel = ahead**2 > 0.99 * squared * dot(second[3:6], second[3:6])
    ends = np.where(is_parallel, np.array([start, start + ahead / squared]).clip(0, 1), along)
    points, found = (first[:3] + ends[:, None] * first[3:6]).transpose(2, 0, 1), []
    for key in dict.fromkeys(keys.tolist()):
        found.append(Meeting(key // 2, int(first[6, keys == key].min()), points[keys == key].reshape(-1, 3)))
    return found


def depths(pieces: Array, near: Near) -> tuple[Indices, Array]:
    """The bars that those pieces clash with, and how far beyond touching."""
    own, other = near.beside(pieces)
    first, second = pieces.take(own, axis=1), near.pieces.take(other, axis=1)
    into = near.least_m[other] - distances(first[:3] - second[:3], first[3:6], second[3:6])
    order = np.flatnonzero(into > 0)[(-into[into > 0]).argsort(kind="stable")]
    bars, deepest = np.unique(near.bar[other[order]], return_index=True)
    return bars, into[order[deepest]]


def box_of(pieces: Array, margin_m: Array | float) -> tuple[Array, Array]:
    start, run = pieces[:3], pieces[3:6]
    return start + np.minimum(run, 0) - margin_m, start + np.maximum(run, 0) + margin_m


def _within(boxes: Array, rises: Array, box: Array) -> Mask:
    inside = (boxes[:, 0] < box[3]) & (boxes[:, 3] > box[0]) & (boxes[:, 1] < box[4]) & (boxes[:, 4] > box[1])
    return np.asarray(inside & (boxes[:, 2] + rises < box[5]) & (boxes[:, 5] + rises > box[2]))
