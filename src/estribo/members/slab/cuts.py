"""Evenly spaced parallel lines, cut to an outline."""

import math
from functools import lru_cache
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from estribo.model.geometry import Array, axes

SHORTEST_M = 0.25
TIE_M = 1e-7


class Stretch(NamedTuple):
    first_m: float
    last_m: float
    lines: range  # those that have it


@lru_cache(maxsize=2048)  # most recur on other floors, and in the next pass of resizing
def cuts(
    area: Geometry, bed: Geometry, angle_deg: float, pitch_m: float, turn: int | None
) -> tuple[list[float], list[Stretch]]:
    """The offsets of lines spread across `area`, and their stretches within `bed` that touch it.

    With a `turn`, 0 or 1, only every other line is taken.
    """
    frame = axes(angle_deg)
    of_area, of_bed = ((shapely.get_coordinates(shape) @ frame.T).tolist() for shape in (area, bed))
    if not of_area or not of_bed:
        return [], []
    first, last, right, left = min(of_bed)[0], max(of_bed)[0], min(y for _, y in of_area), max(y for _, y in of_area)
    count = max(1, math.ceil((left - right) / pitch_m - 1e-6))
    offsets = (right + left) / 2 + (np.arange(count) - (count - 1) / 2) * pitch_m
    offsets = offsets if turn is None else offsets[turn::2]
    if _is_box_round(bed.area, of_bed, of_area) and shapely.get_num_geometries(area) == 1 and area.area:
        return offsets.tolist(), [Stretch(first, last, range(len(offsets)))] * (last - first >= SHORTEST_M)
    runs = _alike(offsets, of_area, of_bed)
    ends = np.array([[(at, offsets[run[0]]) for at in (first - 1, last + 1)] for run in runs]).reshape(-1, 2, 2)
    parts, number = shapely.get_parts(shapely.intersection(shapely.linestrings(ends @ frame), bed), return_index=True)
    keep = (shapely.length(parts) >= SHORTEST_M) & shapely.intersects(area, parts)
    stations = [(shapely.get_coordinates(part) @ frame[0]).tolist() for part in parts[keep]]
    found = zip(stations, number[keep].tolist(), strict=True)
    return offsets.tolist(), [Stretch(min(own), max(own), runs[index]) for own, index in found]


def _is_box_round(area_m2: float, corners: list[list[float]], points: list[list[float]]) -> bool:
    """Whether a shape with that area and those corners is a rectangle along the axes that holds those points."""
    (x0, x1), (y0, y1) = ((min(own), max(own)) for own in zip(*corners, strict=True))
    if (x1 - x0) * (y1 - y0) - area_m2 > 1e-9:
        return False
    return all(x0 - TIE_M <= x <= x1 + TIE_M and y0 - TIE_M <= y <= y1 + TIE_M for x, y in points)


def _is_skew(start: list[float], end: list[float]) -> bool:
    return abs(end[0] - start[0]) > 1e-12 and abs(end[1] - start[1]) > 1e-12


def _alike(offsets: Array, *shapes: list[list[float]]) -> list[range]:
    """Runs of lines that are cut alike: no corner and no skew side of these shapes lies between them."""
    own, corners = np.zeros(len(offsets), dtype=bool), sorted(across for points in shapes for _, across in points)
    # The step from one ring to the next counts as a side too, which costs time but does no harm.
    for (_, y0), (_, y1) in (side for points in shapes for side in pairwise(points) if _is_skew(*side)):
        own |= (offsets > min(y0, y1)) & (offsets < max(y0, y1))
    before, after = np.searchsorted(corners, (offsets - TIE_M, offsets + TIE_M))
    keys = np.where(own | (before != after), -1 - np.arange(len(offsets)), before).tolist()
    runs = (list(run) for _, run in groupby(range(len(keys)), key=keys.__getitem__))
    return [range(run[0], run[-1] + 1) for run in runs]
