"""Where a bar that is laid last can pass those that are there already."""

import math
from collections.abc import Iterable
from itertools import pairwise

import shapely

from estribo.model.bars import BarSet
from estribo.model.geometry import Array, Segment

Levels = tuple[float, float]  # of a bar's underside and its top

PARALLEL = 0.2  # the sine of an angle: such bars are moved aside, and need no level of their own
MESHED_M = 0.0015  # the ribs of two bars let them lie so much closer
AT_EDGE_M = 0.07


def levels_across(sets: Iterable[BarSet], corners: Array, way: Array) -> list[Levels]:
    """Of the level sides of bars that cross the hull of those `corners`, and do not run that `way`."""
    (u, v), hulls, found = way.tolist(), [], []
    for bars in sets:
        x, y, rise = ((bars.count - 1) * step for step in bars.step)
        for (ax, ay, az), (bx, by, bz) in pairwise(bars.path):
            if az == bz and abs((bx - ax) * v - (by - ay) * u) > PARALLEL * math.hypot(bx - ax, by - ay):
                hulls.append([(ax, ay), (bx, by), (ax + x, ay + y), (bx + x, by + y)])
                found.append([(z - bars.diameter_m / 2, z + bars.diameter_m / 2) for z in {az, az + rise}])
    if not hulls:
        return []
    met = shapely.dwithin(
        shapely.convex_hull(shapely.linestrings(hulls)), shapely.LineString(corners).convex_hull, 0.01
    )
    return [levels for own, is_met in zip(found, met.tolist(), strict=True) if is_met for levels in own]


def free_level(taken: Iterable[Levels], face_m: float, bar_m: float, sense: int) -> float:
    """Of the axis of a bar that goes up (1) or down (-1) from that face until it is clear of those levels."""
    reached = sense * face_m
    for near, far in sorted(sorted((sense * low, sense * high)) for low, high in taken):
        if near < reached + bar_m - MESHED_M and far > reached:
            reached = far
    return sense * (reached + bar_m / 2)


def past_bends_m(sets: Iterable[BarSet], edge: Segment, from_m: float, to_m: float) -> float:
    """How far in from that stretch of an edge the bars that turn down along it are straight again."""
    found = 0.0
    for bars in sets:
        for index, (a, b) in enumerate(pairwise(bars.path)):
            if a[:2] == b[:2] and 0 < (inside := edge.offset(a)) < AT_EDGE_M:
                last = a[0] + (bars.count - 1) * bars.step[0], a[1] + (bars.count - 1) * bars.step[1]
                (first_m, last_m), straight = edge.reach([a, last]), bars.path[index - 1 if index else 2]
                if first_m < to_m and last_m > from_m and edge.offset(straight) > inside + AT_EDGE_M:
                    found = max(found, inside + bars.bend_radius_m)
    return found
