"""Which level of a revision is which of the project. Names, elevations and plans may each have changed."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from estribo.model.architecture import Level
from estribo.model.geometry import Region, merged

SAME_HEIGHT_M = 0.3
LEAST_SCORE = 0.6
TYPICAL = 0.8  # the likeness above which a new level is one more of its neighbour


def matched_levels(old: Sequence[Level], new: Sequence[Level]) -> list[tuple[Level | None, Level | None]]:
    """Upward, with None for the counterpart of a level that was added or removed."""

    def score(i: int, j: int) -> float:
        a, b = old[i], new[j]
        level, ends = abs(a.elevation_m - b.elevation_m) < SAME_HEIGHT_M, (i, j) == (len(old) - 1, len(new) - 1)
        return 1.2 * (a.name == b.name) + 0.7 * level + 0.3 * ends + 2 * likeness(a, b) - LEAST_SCORE

    best = np.zeros((len(old) + 1, len(new) + 1))  # of the levels from each pair upward
    for i in reversed(range(len(old))):
        for j in reversed(range(len(new))):
            best[i, j] = max(best[i + 1, j], best[i, j + 1], best[i + 1, j + 1] + score(i, j))
    pairs: list[tuple[Level | None, Level | None]] = []
    i = j = 0
    while i < len(old) or j < len(new):
        both = i < len(old) and j < len(new) and best[i, j] <= best[i + 1, j + 1] + score(i, j) + 1e-9
        has_old = both or j == len(new) or (i < len(old) and best[i + 1, j] >= best[i, j + 1])
        has_new = both or not has_old
        pairs.append((old[i] if has_old else None, new[j] if has_new else None))
        i, j = i + has_old, j + has_new
    return pairs


def likeness(one: Level, other: Level) -> float:
    """From 0 to 1, by their walls and their floors."""
    (walls, floor), (other_walls, other_floor) = _plan(one), _plan(other)
    shared = len(walls & other_walls) / len(walls | other_walls) if walls or other_walls else 1.0
    return 0.75 * shared + 0.25 * _overlap(floor, other_floor)


def _plan(level: Level) -> tuple[frozenset[object], tuple[Region, ...]]:
    ends = np.reshape([(*wall.start, *wall.end, wall.height_m > 1.8) for wall in level.walls], (-1, 5))
    rows = np.column_stack([ends[:, :2] + ends[:, 2:4], ends[:, 4]])
    return frozenset(map(tuple, np.rint(rows * 10 + 0.13).tolist())), level.floor


@lru_cache(maxsize=256)
def _overlap(one: tuple[Region, ...], other: tuple[Region, ...]) -> float:
    a, b = (merged(region.shape for region in floor) for floor in (one, other))
    return (a & b).area / (a | b).area if a.area or b.area else 1.0
