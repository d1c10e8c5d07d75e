"""A bar's centre line as IFC draws it: straight parts and arcs, in axes of its own."""

import math
from itertools import pairwise

from estribo.model.geometry import Array, Point3

SHORTEST_M = 1e-4  # a straight part or an arc shorter than this is not drawn
FLATTEST_M = 1e-5  # an arc that rises less is a straight line, to the file's precision


def own_axes(path: list[Point3]) -> tuple[Point3, Point3, Point3]:
    """They follow its first two legs, so that equal bars have equal points in them. `path` starts at the origin."""
    x = _unit(path[1])
    across = (_cross(x, p) for p in (*path[2:], (0.0, 0.0, 1.0), (0.0, 1.0, 0.0)))
    z = _unit(next(p for p in across if math.hypot(*p) > 1e-3))
    return x, _cross(z, x), z


def _moved(start: Point3, way: Point3, times: float) -> Point3:
    return start[0] + times * way[0], start[1] + times * way[1], start[2] + times * way[2]


def _unit(way: Point3) -> Point3:
    length = math.hypot(*way)
    return way[0] / length, way[1] / length, way[2] / length


def _cross(a: Point3, b: Point3) -> Point3:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def bent(corners: Array, radius_m: float) -> list[list[Point3]]:
    """The centre line after its first point: the end of each straight part, and the middle and end of each arc."""
    points = corners.tolist()
    if len(points) == 2:
        return [[points[1]]]
    sides = [math.dist(a, b) for a, b in pairwise(points)]
    along = [_unit(_moved(b, a, -1.0)) for a, b in pairwise(points)]
    turns = [2 * math.asin(min(1.0, math.dist(a, b) / 2)) for a, b in pairwise(along)]
    curved = (turn if radius_m * (1 - math.cos(turn / 2)) > FLATTEST_M else 0.0 for turn in turns)
    setbacks = [0.0, *(radius_m * math.tan(turn / 2) for turn in curved), 0.0]
    # Where a leg is too short for the bends at its ends, they are drawn tighter rather than folded back.
    room = [min(1.0, side / max(a + b, 1e-12)) for side, (a, b) in zip(sides, pairwise(setbacks), strict=True)]
    setbacks[1:-1] = [setback * min(both) for setback, both in zip(setbacks[1:], pairwise(room), strict=False)]
    pieces = []
    for index, side in enumerate(sides):
        corner, setback = points[index + 1], setbacks[index + 1]
        if side - setbacks[index] - setback > SHORTEST_M:
            pieces.append([_moved(corner, along[index], -setback)])
        if setback > SHORTEST_M:
            inward = _unit(_moved(along[index + 1], along[index], -1.0))
            middle = _moved(corner, inward, setback * math.tan(turns[index] / 4))
            pieces.append([middle, _moved(corner, along[index + 1], setback)])
    return pieces
