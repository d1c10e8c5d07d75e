"""Boxes, pairs of them, and the index arithmetic of a tree that is held in flat arrays."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from estribo.model.geometry import Array, Indices, Mask

Rows = NDArray[np.float32]

_ALL_EIGHT = np.ones(8, dtype=bool).view(np.uint64)[0]


class Boxes(NamedTuple):
    """Two overlap if all of one's row of `inner` is less than the other's of `outer`. Rows of eight compare at once."""

    inner: Rows  # the least corner, and the greatest negated
    outer: Rows  # the greatest corner, and the least negated

    @staticmethod
    def of(low: Array, high: Array) -> "Boxes":
        inner, outer = np.zeros((low.shape[1], 8), np.float32), np.ones((low.shape[1], 8), np.float32)
        for block in (slice(at, at + 8192) for at in range(0, len(inner), 8192)):  # each stays in the cache
            for axis in range(3):
                inner[block, axis], inner[block, axis + 3] = low[axis, block], -high[axis, block]
                outer[block, axis], outer[block, axis + 3] = high[axis, block], -low[axis, block]
        return Boxes(inner, outer)

    def raised(self, which: Indices, rise: Rows) -> Rows:
        """Those rows of `outer`."""
        found = self.outer.take(which, axis=0)
        found[:, 2] += rise
        found[:, 5] -= rise
        return found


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
    row = np.arange(len(parents)).repeat(counts)
    children = (first - counts.cumsum() + counts).take(row)
    children += np.arange(len(row))
    return row, children


def overlap(inner: Rows, outer: Rows) -> Indices:
    return np.flatnonzero((inner < outer).view(np.uint64) == _ALL_EIGHT)


def sifted(first_child: Indices, parents: Indices, children: Boxes, outer: Rows) -> tuple[Indices, Indices]:
    """As `expanded`, but only the children that overlap their parent's row of `outer`."""
    row, own = expanded(first_child, parents)
    kept = overlap(
        children.inner.take(own, axis=0), outer.repeat(first_child[parents + 1] - first_child[parents], axis=0)
    )
    return row.take(kept), own.take(kept)
