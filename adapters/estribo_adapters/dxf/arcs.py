"""Find the arcs among straight pieces, however they were drawn: as arcs, bulges, splines or short lines."""

from dataclasses import dataclass

import numpy as np

from estribo.model.geometry import Array, Indices, cross
from estribo_adapters.dxf.lines import directions, lengths

DOOR_M = (0.55, 1.25)


@dataclass(frozen=True)
class Arcs:
    radius: Array  # for each piece; infinite if it is straight
    quarters: Array  # the centre and both ends of each arc that could be a door's swing
    pieces: Indices  # the first of each of those

    def swings(self, unit_m: float) -> Array:
        """Those of a door's size, in metres."""
        radius = lengths(self.quarters[:, :2]) * unit_m
        return self.quarters[(radius > DOOR_M[0]) & (radius < DOOR_M[1])] * unit_m

    def without(self, pieces: np.ndarray) -> "Arcs":
        kept = ~pieces[self.pieces]
        return Arcs(self.radius, self.quarters[kept], self.pieces[kept])


def leaves_of(swings: Array) -> Array:
    """Each door's leaf at one end of its swing, and then each at the other."""
    return np.concatenate([swings[:, [0, 1]], swings[:, [0, 2]]])


def find_arcs(ends: Array) -> Arcs:
    size, along = lengths(ends), directions(ends)
    radius = np.full(len(ends), np.inf)
    turn = np.degrees(np.arctan2(cross(along[:-1], along[1:]), (along[:-1] * along[1:]).sum(axis=1)))
    meets = np.hypot(*(ends[1:, 0] - ends[:-1, 1]).T) < 0.02 * size[1:]
    gentle = meets & (np.abs(turn) > 0.5) & (np.abs(turn) < 24)
    even = gentle & (size[1:] < 1.6 * size[:-1]) & (size[:-1] < 1.6 * size[1:])
    steps = np.diff(even.astype(int), prepend=0, append=0)
    first, last = np.flatnonzero(steps > 0), np.flatnonzero(steps < 0)
    first, last = first[last - first >= 2], last[last - first >= 2]
    if not len(first):
        return Arcs(radius, np.empty((0, 3, 2)), first)
    # The pieces at an arc's ends may be shorter than the rest.
    linked, padded = np.concatenate([[False], gentle, [False]]), np.pad(size, 1)
    first = first - (linked[first] & (padded[first] < size[first]))
    last = last + (linked[last + 1] & (padded[last + 2] < size[last]))
    a, b, c = ends[first, 0], ends[(2 * first + last + 1) // 3, 1], ends[(first + 2 * last + 1) // 3, 1]
    u, v = b - a, c - a
    with np.errstate(all="ignore"):
        away = (u * (v**2).sum(axis=1)[:, None] - v * (u**2).sum(axis=1)[:, None]) / (2 * cross(u, v)[:, None])
        centre = a + away[:, ::-1] * (-1, 1)
        fitted = np.nan_to_num(np.hypot(*away.T), nan=np.inf, posinf=np.inf)
        run = np.concatenate([[0], np.cumsum(size)])
        sweep = np.degrees((run[last + 1] - run[first]) / fitted)
    counts = last - first + 1
    radius[np.repeat(first - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())] = np.repeat(fitted, counts)
    is_quarter = (sweep > 70) & (sweep < 110)
    return Arcs(radius, np.stack([centre, a, ends[last, 1]], axis=1)[is_quarter], first[is_quarter])
