"""Tell which of two versions' elements and members are the same, by their places alone."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import shapely
from shapely import Geometry, STRtree

from estribo.model.geometry import Region, Segment
from estribo.model.stairs import Staircase

SAME_M = 0.006  # rounding, after a change of axes
MOVED_M = 2.5  # further than this, it is another one


def figure(thing: Any) -> Geometry:
    """Its axis if it is straight, or else its plan."""
    if isinstance(thing, Segment):
        return thing.line
    return thing.shape if isinstance(thing, Region | Staircase) else getattr(thing, "region", thing).shape


def in_same_place(one: Any, other: Any) -> bool:
    return shapely.hausdorff_distance(figure(one), figure(other)) <= SAME_M


def apart_m(one: Any, other: Any) -> float:
    """How far one has moved to become the other, or infinity if it hardly can have."""
    a, b = figure(one), figure(other)
    distance = float(shapely.hausdorff_distance(a, b))
    if isinstance(one, Segment):
        ends = np.array([other.start, other.end])
        low, high = sorted(one.stations(ends))
        shared = min(high, one.length_m) - max(low, 0.0) > 0.5 * min(one.length_m, other.length_m)
        aside = float(abs(one.offsets(ends)).max())
        if abs(one.left @ other.along) > 0.2 or aside > MOVED_M or not (shared or distance < MOVED_M):
            return math.inf
        return aside + distance / 4
    return distance if distance < MOVED_M or (a & b).area > 0.5 * min(a.area, b.area) else math.inf


def paired(
    old: Sequence[Any], new: Sequence[Any], cost: Callable[[Any, Any], float] = apart_m
) -> list[tuple[Any | None, Any | None]]:
    """Each old one with its new version or None, in order; then the new ones that had none. The nearest go first."""
    found: dict[int, int] = {}
    if old and new:
        tree, figures = STRtree([figure(thing) for thing in new]), [figure(thing) for thing in old]
        for reach in (0.0, MOVED_M):  # most are where they were, which spares comparing them with their neighbours
            taken = set(found.values())
            near = [(i, j) for i, j in tree.query(figures, "dwithin", reach + SAME_M).T.tolist() if i not in found]
            near = [(i, j) for i, j in near if j not in taken and (reach or in_same_place(old[i], new[j]))]
            for price, i, j in sorted((cost(old[i], new[j]), i, j) for i, j in near):
                if price < math.inf and i not in found and j not in taken:
                    found[i] = j
                    taken.add(j)
    added = sorted(set(range(len(new))) - set(found.values()))
    return [(thing, new[found[i]] if i in found else None) for i, thing in enumerate(old)] + [
        (None, new[j]) for j in added
    ]


def ground_between(one: Any | None, other: Any | None) -> Geometry:
    """Where two versions differ in plan. If they do not, all of it."""
    if one is None or other is None or in_same_place(one, other):
        return figure(one or other)
    a, b = figure(one), figure(other)
    return shapely.union(a - b.buffer(SAME_M), b - a.buffer(SAME_M))


def where(thing: Any) -> str:
    if isinstance(thing, Segment):
        return f"from {_at(thing.start)} to {_at(thing.end)}"
    return f"at {_at(getattr(thing, 'centre', None) or figure(thing).envelope.centroid.coords[0])}"


def _at(xy: Sequence[float]) -> str:
    return "[{:g}, {:g}]".format(*(round(value, 2) + 0.0 for value in xy))
