"""Where the edges of a wall's cells fall."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from estribo.model.geometry import Array
from estribo.model.walls import BearingWall

NARROWEST_M = 0.041  # of a cell; off the round sizes, where rounding would decide
FINEST = 0.399  # of the mesh's size: a short stretch is divided no further
ACROSS_A_PIER, UP_A_LINTEL = 3, 2  # the fewest cells


def spaced(wanted: Iterable[float], length_m: float) -> Array:
    """Both ends, and each of these that is clear of those before it, in order."""
    kept = [0.0, length_m]
    for at in wanted:
        if 0 < at < length_m and all(abs(at - other) > NARROWEST_M for other in kept):
            kept.append(at)
    return np.sort(kept)


def jambs(wall: BearingWall) -> list[float]:
    return [at for opening in wall.openings for at in (opening.from_m, opening.to_m)]


def divided(edges: Array, size_m: float, fewest: int) -> list[float]:
    """The further edges between these, evenly."""
    found = []
    for first, last in pairwise(edges):
        cells = (last - first) / size_m
        found += np.linspace(first, last, max(math.ceil(cells - 0.01), min(fewest, int(cells / FINEST))) + 1).tolist()[
            1:-1
        ]
    return found


def levels(walls: Sequence[BearingWall], height_m: float, size_m: float) -> Array:
    """The walls of a storey share their rows, so that they meet node to node."""
    openings = [opening for wall in walls for opening in wall.openings]
    edges = spaced([*(one.head_m for one in openings), *(one.sill_m for one in openings)], height_m)
    return np.sort([*edges, *divided(edges, size_m, UP_A_LINTEL)])
