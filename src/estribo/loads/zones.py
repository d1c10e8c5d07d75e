"""Zones of a floor: cutting them out with straight lines, and adding up the load that falls in each."""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np
import shapely
from shapely import Geometry, Polygon, STRtree

from estribo.model.geometry import Array, Indices, Point, Segment

SAMPLE_M = 0.05
FINE_M = 1e-7  # overlays on this grid stay exact to the figures shown, and cannot fail on coincident edges
_NOTHING = Polygon()

HalfPlane = tuple[float, float, float]  # a, b and c of the points with a x + b y <= c


def box_around(shape: Geometry) -> list[Point]:
    x0, y0, x1, y1 = shape.bounds
    return [(x0 - 1, y0 - 1), (x1 + 1, y0 - 1), (x1 + 1, y1 + 1), (x0 - 1, y1 + 1)]


def clipped(corners: list[Point], planes: Iterable[HalfPlane]) -> list[Point]:
    """What is left of a convex polygon."""
    for a, b, limit in planes:
        beyond, kept = [a * x + b * y - limit for x, y in corners], []
        if not corners or max(beyond) <= 0:
            continue
        for index, ((x, y), here) in enumerate(zip(corners, beyond, strict=True)):
            (x0, y0), before = corners[index - 1], beyond[index - 1]
            if here * before < 0:
                kept.append((x + (x0 - x) * here / (here - before), y + (y0 - y) * here / (here - before)))
            if here <= 0:
                kept.append((x, y))
        corners = kept
    return corners


def polygon(corners: list[Point]) -> Geometry:
    """On the fine grid, so that neighbours share their borders exactly."""
    return (
        shapely.convex_hull(shapely.linestrings(np.rint(np.array(corners) * 1e7) / 1e7))
        if area(corners) > FINE_M
        else _NOTHING
    )


def area(corners: list[Point]) -> float:
    x0, y0 = corners[0] if corners else (0.0, 0.0)
    return abs(sum([(x - x0) * (v - y0) - (u - x0) * (y - y0) for (x, y), (u, v) in pairwise(corners[1:])])) / 2


def areal(shape: Geometry) -> Geometry:
    """Without the lines and points that an overlay may leave."""
    if isinstance(shape, Polygon):
        return shape
    parts = shapely.get_parts(shapely.get_parts(shape))
    return shapely.MultiPolygon(list(parts[shapely.area(parts) > 0]))


def within(shape: Geometry, other: Geometry) -> Geometry:
    return areal(shapely.intersection(shape, other, grid_size=FINE_M))


def without(shape: Geometry, other: Geometry) -> Geometry:
    return areal(shapely.difference(shape, other, grid_size=FINE_M))


def joined(shapes: Sequence[Geometry]) -> Geometry:
    return shapes[0] if len(shapes) == 1 else areal(shapely.union_all(shapes, grid_size=FINE_M))


def samples(line: Segment) -> Array:
    """The middles of equal short lengths."""
    count, (x, y), (to_x, to_y) = math.ceil(line.length_m / SAMPLE_M), line.start, line.end
    return np.arange(0.5, count)[:, None] / count * (to_x - x, to_y - y) + (x, y)


class Zones:
    """Each `of` gives the share of a load that each zone takes. What lies in none goes to the nearest."""

    def __init__(self, shapes: Sequence[Geometry]) -> None:
        self.shapes = np.array(shapes, object)
        self.tree = STRtree(self.shapes)
        shapely.prepare(self.shapes)
        self.of_area = lru_cache(maxsize=1024)(self._of_area)  # floors with one plan mostly have the same rooms

    def of_points(self, points: Array) -> Array:
        return self.of_each([points])[0]

    def of_each(self, groups: Sequence[Array]) -> Array:
        """(group of points, zone). A point on a border is halved."""
        sizes, shares = np.array([len(points) for points in groups], int), np.zeros((len(groups), len(self.shapes)))
        point, zone = self._nearest(np.concatenate([np.zeros((0, 2)), *groups]))
        group = np.repeat(np.arange(len(groups)), sizes)[point]
        np.add.at(shares, (group, zone), 1 / np.bincount(point)[point])
        return shares / sizes[:, None]

    def _nearest(self, points: Array) -> tuple[Indices, Indices]:
        """Pairs of a point and a zone."""
        order, bounds = points[:, 0].argsort(), shapely.bounds(self.shapes)
        xs, ys = points[order].T.copy()
        runs = zip(xs.searchsorted(bounds[:, 0]).tolist(), xs.searchsorted(bounds[:, 2], "right").tolist(), strict=True)
        boxed = [
            order[first:last][(low <= ys[first:last]) & (ys[first:last] <= high)]
            for (first, last), (low, high) in zip(runs, bounds[:, 1::2].tolist(), strict=True)
        ]
        point, zone = np.concatenate(boxed), np.repeat(np.arange(len(boxed)), list(map(len, boxed)))
        inside = shapely.intersects_xy(self.shapes[zone], points[point])
        point, zone = point[inside], zone[inside]
        outside = np.flatnonzero(np.bincount(point, minlength=len(points)) == 0)
        stray, nearest = self.tree.query_nearest(shapely.points(points[outside]))
        return np.concatenate([point, outside[stray]]), np.concatenate([zone, nearest])

    def _of_area(self, shape: Geometry) -> Array:
        areas = self.areas_in(shape)
        return areas / areas.sum() if areas.any() else self.of_points(np.array(shape.point_on_surface().coords))

    def areas_in(self, shape: Geometry) -> Array:
        areas, near = np.zeros(len(self.shapes)), self.tree.query(shape)
        if boxes := _boxes(shape):  # most rooms, and ten times as quick
            areas[near] = sum(shapely.area(shapely.clip_by_rect(self.shapes[near], *box)) for box in boxes)
        else:
            areas[near] = shapely.area(shapely.intersection(self.shapes[near], shape))
        return areas


def _boxes(shape: Geometry) -> list[tuple[float, float, float, float]]:
    """The rectangles that make up a polygon whose sides all lie along x or y. Any other shape has none."""
    if not isinstance(shape, Polygon) or shapely.get_num_interior_rings(shape):
        return []
    sides = list(pairwise(shapely.get_coordinates(shape).tolist()))
    if any(x != to_x and y != to_y for (x, y), (to_x, to_y) in sides):
        return []
    boxes = []
    for left, right in pairwise(sorted({x for (x, _), _ in sides})):
        ys = sorted(y for (x, y), (to_x, _) in sides if (x <= left) != (to_x <= left))
        boxes += [(left, low, right, high) for low, high in zip(ys[::2], ys[1::2], strict=True) if low < high]
    return boxes
