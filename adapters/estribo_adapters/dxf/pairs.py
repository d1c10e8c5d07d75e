"""Parallel lines that face each other, as the two sides of a wall do, or the edges of a tread."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from estribo.model.geometry import Array, Indices, Mask, cross
from estribo_adapters.dxf.lines import between, directions, groups, lefts, lengths, parallels, seen_from

THINNEST_M = 0.065


@dataclass(frozen=True)
class Pairs:
    axis: Array  # midway between the two, where they face each other
    gap: Array
    lines: Indices  # shaped (pair, 2)
    sides: Mask  # whether the pair lies to the left of each of its lines

    def __getitem__(self, chosen: Mask) -> "Pairs":
        return Pairs(self.axis[chosen], self.gap[chosen], self.lines[chosen], self.sides[chosen])


def find_pairs(ends: Array, least: float, most: float) -> Pairs:
    size = lengths(ends)
    i, j = parallels(ends, ends, most)
    longer = (size[i] > size[j]) | ((size[i] == size[j]) & (i < j))
    i, j = i[longer], j[longer]
    stations, offsets = seen_from(ends[i], ends[j])
    shared = np.sort(np.clip(stations, 0, size[i, None]), axis=1)
    apart = offsets[:, :1] + (shared - stations[:, :1]) * np.diff(offsets) / np.diff(stations)
    gap, overlap = np.abs(apart.mean(axis=1)), np.diff(shared)[:, 0]
    kept = (gap >= least) & (gap <= most) & (overlap >= np.maximum(0.09, 0.7 * gap))
    kept &= np.abs(np.diff(apart)[:, 0]) < np.maximum(0.03, 0.6 * gap)
    i, j, apart, along = i[kept], j[kept], apart[kept], directions(ends[i[kept]])
    axis = between(ends[i], shared[kept]) + apart[..., None] / 2 * lefts(ends[i])[:, None]
    left = apart.mean(axis=1) > 0
    agree = (along * directions(ends[j])).sum(axis=1) > 0
    return Pairs(axis, gap[kept], np.column_stack([i, j]), np.column_stack([left, left != agree]))


def ladders(pairs: Pairs) -> tuple[Indices, Indices]:
    """Pairs of one gap that lie side by side, as treads, decking and tables do: each one's group, and its size."""
    count = len(pairs.gap)
    if not count:
        return np.empty(0, np.intp), np.empty(0, np.intp)
    sign = np.where(pairs.sides, 5.0, -5.0).ravel()
    keys = np.column_stack([10.0 * pairs.lines.ravel(), sign, np.repeat(np.log(pairs.gap), 2) / 0.08])
    distance, found = KDTree(keys).query(keys * (1, -1, 1), k=[1, 2, 3], distance_upper_bound=1.0)
    i, j = np.nonzero(np.isfinite(distance))[0] // 2, found[np.isfinite(distance)] // 2
    size = lengths(pairs.axis)
    shared = np.ptp(np.clip(seen_from(pairs.axis[i], pairs.axis[j])[0], 0, size[i, None]), axis=1)
    beside = shared > 0.5 * np.maximum(size[i], size[j])
    label = groups(count, i[beside], j[beside])
    return label, np.bincount(label)[label]


def wall_pairs(ends: Array, most: float) -> Pairs:
    pairs = find_pairs(ends, THINNEST_M, most)
    return pairs[ladders(pairs)[1] < 3]


def are_square(one: Array, other: Array) -> Mask:
    """Far enough from parallel to make a corner."""
    return np.abs(cross(directions(one), directions(other))) > 0.34
