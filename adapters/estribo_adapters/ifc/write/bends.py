"""A bar's centre line as IFC draws it: straight parts and arcs, in axes of its own."""

import math

from estribo.model.geometry import Array, Point3

SHORTEST_M = 1e-4  # a straight part or an arc shorter than this is not drawn
SLIGHTEST_M = 0.003  # a bend that starts nearer its corner is drawn sharp: meshers lose bars with such short arcs


def own_axes(path: list[Point3]) -> tuple[Point3, Point3, Point3]:
    """They follow its first two legs, so that equal bars have equal points in them. `path` starts at the origin."""
    x = _unit(path[1])
    across = (_cross(x, p) for p in (*path[2:], (0.0, 0.0, 1.0), (0.0, 1.0, 0.0)))
    z = _unit(next(p for p in across if math.hypot(*p) > 1e-3))
    return x, _cross(z, x), z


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
    sides = list(map(math.dist, points, points[1:]))
    along = [
        ((b[0] - a[0]) / side, (b[1] - a[1]) / side, (b[2] - a[2]) / side)
        for a, b, side in zip(points, points[1:], sides, strict=False)
    ]
    chords = list(map(math.dist, along, along[1:]))  # twice the sine of half of each turn
    cosines = [math.sqrt(max(1 - chord * chord / 4, 1e-24)) for chord in chords]
    full = (radius_m * chord / 2 / cos for chord, cos in zip(chords, cosines, strict=True))
    setbacks = [0.0, *(setback * (setback > SLIGHTEST_M) for setback in full), 0.0]
    # Where a leg is too short for the bends at its ends, they are drawn tighter rather than folded back.
    room = [1.0 if a + b <= side else side / (a + b) for side, a, b in zip(sides, setbacks, setbacks[1:], strict=False)]
    setbacks[1:-1] = [setback * min(a, b) for setback, a, b in zip(setbacks[1:], room, room[1:], strict=False)]
    pieces = []
    for index, side in enumerate(sides):
        (x, y, z), (a, b, c), setback = points[index + 1], along[index], setbacks[index + 1]
        if side - setbacks[index] - setback > SHORTEST_M:
            pieces.append([(x - setback * a, y - setback * b, z - setback * c)])
        if setback > SHORTEST_M:
            (d, e, f), inward = along[index + 1], setback / (2 + 2 * cosines[index])
            middle = x + inward * (d - a), y + inward * (e - b), z + inward * (f - c)
            pieces.append([middle, (x + setback * d, y + setback * e, z + setback * f)])
    return pieces
