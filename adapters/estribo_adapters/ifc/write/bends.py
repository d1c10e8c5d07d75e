"""A bar's centre line as IFC draws it: straight parts and arcs, in axes of its own."""

import math

from estribo.model.geometry import Point3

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


def bent(corners: list[Point3], radius_m: float) -> tuple[list[float], list[int]]:
    """The coordinates of the centre line, and how many points each piece adds: an arc, its middle and its end."""
    if len(corners) == 2:
        return [*corners[0], *corners[1]], [1]
    sides, along, cosines, setbacks = list(map(math.dist, corners, corners[1:])), list[Point3](), [], [0.0]
    for (x, y, z), (to_x, to_y, to_z), side in zip(corners, corners[1:], sides, strict=False):
        along.append(((to_x - x) / side, (to_y - y) / side, (to_z - z) / side))
    for chord in map(math.dist, along, along[1:]):  # twice the sine of half of each turn
        cosines.append(cos := math.sqrt(1 - chord * chord / 4) if chord < 2 else 1e-12)
        setbacks.append(full if (full := radius_m * chord / 2 / cos) > SLIGHTEST_M else 0.0)
    setbacks.append(0.0)
    # Where a leg is too short for the bends at its ends, they are drawn tighter rather than folded back.
    room = [1.0 if a + b <= side else side / (a + b) for side, a, b in zip(sides, setbacks, setbacks[1:], strict=False)]
    if min(room) < 1:
        setbacks[1:-1] = [setback * min(a, b) for setback, a, b in zip(setbacks[1:], room, room[1:], strict=False)]
    figures, counts = list(corners[0]), []
    for index, side in enumerate(sides):
        (x, y, z), (a, b, c), setback = corners[index + 1], along[index], setbacks[index + 1]
        if side - setbacks[index] - setback > SHORTEST_M:
            figures += x - setback * a, y - setback * b, z - setback * c
            counts.append(1)
        if setback > SHORTEST_M:
            (d, e, f), inward = along[index + 1], setback / (2 + 2 * cosines[index])
            figures += x + inward * (d - a), y + inward * (e - b), z + inward * (f - c)
            figures += x + setback * d, y + setback * e, z + setback * f
            counts.append(2)
    return figures, counts
