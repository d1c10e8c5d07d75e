"""Boxes, pairs of them, and the index arithmetic of a tree that is held in flat arrays."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from estribo.model.geometry import Array, Indices, Mask

_ALL_EIGHT = np.ones(8, dtype=bool).view(np.uint64)[0]


class Boxes(NamedTuple):
    """Two overlap if all of one's row of `inner` is less than the other's of `outer`. Rows of eight compare at once."""

    inner: NDArray[np.float32]  # the least corner, and the greatest negated
    outer: NDArray[np.float32]  # the greatest corner, and the least negated

    @staticmethod
    def of(low: Array, high: Array) -> "Boxes":
        inner, outer = np.zeros((low.shape[1], 8), np.float32), np.ones((low.shape[1], 8), np.float32)
        for axis in range(3):
            inner[:, axis], inner[:, axis + 3] = low[axis], -high[axis]
            outer[:, axis], outer[:, axis + 3] = high[axis], -low[axis]
        return Boxes(inner, outer)


class Pairs(NamedTuple):
    first: Indices
    second: Indices
    meeting: Indices  # of their members, which says how far above its place the second lies

    def where(self, kept: Mask | Indices) -> "Pairs":
        return Pairs(self.first[kept], self.second[kept], self.meeting[kept])

    @staticmethod
    def joined(parts: Iterable["Pairs"]) -> "Pairs":
        return Pairs(*map(np.concatenate, zip(*parts, strict=True)))


def starts(counts: Indices | Sequence[int]) -> Indices:
    return np.concatenate([[0], np.cumsum(counts)])


def expanded(first_child: Indices, parents: Indices) -> tuple[Indices, Indices]:
    """For every child of these parents: its parent's place among them, and its own index."""
    first = first_child[parents]
    counts = first_child[parents + 1] - first
    row = np.repeat(np.arange(len(parents)), counts)
    children = (first - np.cumsum(counts) + counts).take(row)
    children += np.arange(len(row))
    return row, children


def overlap(firsts: Boxes, a: Indices, seconds: Boxes, b: Indices, rise: Array) -> Indices:
    first, second = firsts.inner, seconds.outer
    other = second.take(b, axis=0)
    other[:, 2] += rise
    other[:, 5] -= rise
    return np.flatnonzero((first.take(a, axis=0) < other).view(np.uint64) == _ALL_EIGHT)
