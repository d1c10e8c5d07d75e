"""A bar's centre line as straight pieces, its bends included."""

import math
from functools import lru_cache
from itertools import accumulate, pairwise

import numpy as np

from estribo.model.bar_moves import Spring
from estribo.model.bars import LINKS, BarSet
from estribo.model.geometry import Array, Point3

BODY, BENT_END, HOOK = range(3)  # the last is that of a stirrup or tie
ERROR_M, LINK_ERROR_M = 5e-4, 8.5e-4  # the pieces of a bend stray no further from it


def chords_of(bars: BarSet) -> Array:
    """A column for each piece: its start and its end from the bar's first point, the number of the spring that holds
    each of the two or else -1, and what it is part of."""
    springs = tuple([Spring(*one[:3]) for one in bars.springs]) if bars.springs else ()
    return _chords(bars.legs, bars.bend_radius_m, bars.role in LINKS, springs)


def chords_along(line: Array, radius_m: float, is_link: bool) -> Array:
    """The same, of a bar with those corners."""
    return _chords(tuple(map(tuple, (line[1:] - line[:-1]).round(7).tolist())), radius_m, is_link, ())


def pieces_along(line: Array, radius_m: float, is_link: bool) -> Array:
    """A column for each piece: where it starts, its run, and what it is part of."""
    chords = chords_along(line, radius_m, is_link)
    return np.vstack([chords[:3] + line[0, :, None], chords[3:6] - chords[:3], chords[8]])


@lru_cache(maxsize=8192)
def _chords(legs: tuple[Point3, ...], radius_m: float, is_link: bool, springs: tuple[Spring, ...]) -> Array:
    sides = [math.hypot(*leg) or 1e-9 for leg in legs]
    ways = [(x / side, y / side, z / side) for (x, y, z), side in zip(legs, sides, strict=True)]
    turns = [math.acos(max(-0.9999, min(a[0] * b[0] + a[1] * b[1] + a[2] * b[2], 1.0))) for a, b in pairwise(ways)]
    setbacks = [0.0, *(radius_m * math.tan(turn / 2) for turn in turns), 0.0]
    # Where a leg is too short for the bends at its ends, they are tighter.
    room = [min(1.0, side / max(a + b, 1e-12)) for side, (a, b) in zip(sides, pairwise(setbacks), strict=True)]
    corners = list(accumulate(legs, lambda a, b: (a[0] + b[0], a[1] + b[1], a[2] + b[2]), initial=(0.0, 0.0, 0.0)))
    longest = sides.index(max(sides))

    def holder(at_m: float) -> int:
        return next((number for number, spring in enumerate(springs) if spring.share(at_m)), -1)

    held = holder(0.0)
    points, bends = [(*corners[0], held)], []
    for index, (ax, ay, az) in enumerate(ways):
        if springs and index == longest:
            (x, y, z), knots = corners[index], (at for spring in springs for at in spring.knots_m(sides[index]))
            points += [(x + at * ax, y + at * ay, z + at * az, holder(at)) for at in knots]
            held = holder(sides[index])
        if index < len(turns):
            (x, y, z), (bx, by, bz) = corners[index + 1], ways[index + 1]
            radius = radius_m * min(room[index], room[index + 1])
            bend = _bend(round(turns[index], 6), radius, LINK_ERROR_M if is_link else ERROR_M)
            points += [(x + a * ax + b * bx, y + a * ay + b * by, z + a * az + b * bz, held) for a, b in bend]
            bends += [(index, len(points) - len(bend), len(points) - 1)] * (turns[index] > 0.5)
    points.append((*corners[-1], held))
    before = bends[:1] if is_link else [one for one in bends if one[0] < longest][-1:]
    after = bends[-1:] if is_link else [one for one in bends if one[0] >= longest][:1]
    body, end = (
        range(before[0][2] if before else 0, after[0][1] if after else len(points)),
        HOOK if is_link else BENT_END,
    )
    return np.array(
        [(*a[:3], *b[:3], a[3], b[3], BODY if i in body else end) for i, (a, b) in enumerate(pairwise(points))]
    ).T


@lru_cache(maxsize=1024)
def _bend(turn: float, radius_m: float, error_m: float) -> list[tuple[float, float]]:
    """Points from the sharp corner, as lengths along the legs before and after it. The sides between them, like
    the legs, are tangent to the arc."""
    if radius_m * (1 / math.cos(turn / 2) - 1) <= error_m:
        return [(0.0, 0.0)]
    count = max(math.ceil(turn / (2 * math.acos(radius_m / (radius_m + error_m)))), 2)
    outer, setback = radius_m / math.cos(turn / (2 * count)), radius_m * math.tan(turn / 2)
    angles = [(index + 0.5) * turn / count for index in range(count)]
    local = [(outer * math.sin(angle) - setback, radius_m - outer * math.cos(angle)) for angle in angles]
    return [(along - inward / math.tan(turn), inward / math.sin(turn)) for along, inward in local]
