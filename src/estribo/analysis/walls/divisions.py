"""Where the edges of a wall's cells fall."""

import math
from bisect import bisect
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from estribo.model.geometry import Array
from estribo.model.walls import BearingWall

NARROWEST_M = 0.041  # of a cell; off the round sizes, where rounding would decide
FINEST = 0.399  # of the mesh's size: a short stretch is divided no further
ACROSS_A_PIER, UP_A_LINTEL = 3, 2  # the fewest cells
AT_A_CORNER = 0.25  # of the mesh's size: the cells at an opening's corner, where even ones would be too stiff


def spaced(wanted: Iterable[float], length_m: float) -> Array:
    """Both ends, and each of these that is clear of those before it, in order."""
    kept = [0.0, length_m]
    for at in (float(at) for at in wanted if 0 < at < length_m):
        place = bisect(kept, at)
        if min(at - kept[place - 1], kept[place] - at) > NARROWEST_M:
            kept.insert(place, at)
    return np.array(kept)


def jambs(wall: BearingWall) -> list[float]:
    return [at for opening in wall.openings for at in (opening.from_m, opening.to_m)]


def divided(edges: Array, size_m: float, fewest: int) -> list[float]:
    """The further edges between these, evenly."""
    found = []
    for first, last in pairwise(edges.tolist()):
        cells = (last - first) / size_m
        count = max(math.ceil(cells - 0.01), min(fewest, int(cells / FINEST)))
        found += [first + (last - first) * step / count for step in range(1, count)]
    return found


def graded(edges: Array, corners: Iterable[float], size_m: float) -> Array:
    """With a narrow cell cut off each wide one that lies beside a corner."""
    narrow, further = AT_A_CORNER * size_m, []
    for index in {int(abs(edges - at).argmin()) for at in corners} - {0, len(edges) - 1}:
        gaps = edges[[index - 1, index + 1]] - edges[index]
        further += [edges[index] + math.copysign(narrow, gap) for gap in gaps if abs(gap) > 2.01 * narrow]
    return spaced([*edges, *sorted(further)], edges[-1])


def levels(walls: Sequence[BearingWall], height_m: float, size_m: float) -> list[Array]:
    """Of each wall's rows. All share those that suit the commonest opening, and are joined there."""
    sills, heads = ([getattr(x, name) for wall in walls for x in wall.openings] for name in ("sill_m", "head_m"))
    usual = (at for found in (heads, filter(None, sills)) for at, _ in Counter(sorted(found)).most_common(1))
    edges = spaced(usual, height_m)
    shared = [*edges, *divided(edges, size_m, UP_A_LINTEL)]
    corners = ([at for x in wall.openings for at in (x.head_m, x.sill_m)] for wall in walls)
    return [graded(spaced([*shared, *own], height_m), own, size_m) for own in corners]
