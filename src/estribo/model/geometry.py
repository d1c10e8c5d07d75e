"""Plan geometry as plain, hashable values, with shapely shapes on demand."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely import Geometry, LineString, Polygon

from estribo.model.lazy import cached_property

Array = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]
Point = tuple[float, float]
Point3 = tuple[float, float, float]
Ring = tuple[Point, ...]  # not closed: the first point is not repeated

GRID_M = 1e-4  # overlays are rounded to this, so that touching shapes leave no hairline gaps
FEWEST_ROUNDED = 6  # shapes in a union; for fewer, the test costs what it saves
CIRCLE_SIDES = 32
_NOTHING = shapely.MultiPolygon()


def point(xy: Iterable[float]) -> Point:
    """Rounded to the millimetre, so that a model's unit and position leave no trace."""
    x, y = xy
    return (round(float(x), 3) + 0.0, round(float(y), 3) + 0.0)


@lru_cache(maxsize=4096)
def axes(angle_deg: float) -> Array:
    """Rows are the unit vectors of local x and y, turned anticlockwise from the building's."""
    cos, sin = math.cos(math.radians(angle_deg)), math.sin(math.radians(angle_deg))
    rows = np.array([[cos, sin], [-sin, cos]]).round(15)
    rows.flags.writeable = False
    return rows


def cross(a: Array, b: Array) -> Array:
    """Of vectors in plan, along the last axis."""
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def rectangle(centre: Point, size_x: float, size_y: float, angle_deg: float = 0.0) -> Polygon:
    return _rectangle(float(centre[0]), float(centre[1]), size_x / 2, size_y / 2, angle_deg)


@lru_cache(maxsize=8192)  # equal storeys, and passes of resizing, ask for the same
def _rectangle(at_x: float, at_y: float, x: float, y: float, angle_deg: float) -> Polygon:
    return shapely.polygons(np.array([[-x, -y], [x, -y], [x, y], [-x, y]]) @ axes(angle_deg) + (at_x, at_y))


def circle(centre: Point, diameter_m: float) -> Polygon:
    """A regular polygon of the circle's area. Its corners stand 0.3 % of the radius outside it."""
    step = 2 * np.pi / CIRCLE_SIDES
    angles, radius = (np.arange(CIRCLE_SIDES) + 0.5) * step, diameter_m / 2 * math.sqrt(step / math.sin(step))
    return Polygon(radius * np.column_stack([np.cos(angles), np.sin(angles)]) + centre)


def polygons(shape: Geometry, min_area_m2: float = 1e-6) -> list[Polygon]:
    """The polygons of any overlay's result, without stray lines and specks."""
    if isinstance(shape, Polygon):
        return [shape] if shape.area >= min_area_m2 else []
    parts = shapely.get_parts(shape)
    if isinstance(shape, shapely.MultiPolygon):
        return list(parts[shapely.area(parts) >= min_area_m2])
    return [part for part in shapely.get_parts(parts) if isinstance(part, Polygon) and part.area >= min_area_m2]


def in_bounds(points: Array, shape: Geometry) -> Indices:
    """Which points lie in the box round a shape."""
    (x, y), (x0, y0, x1, y1) = points.T, shape.bounds
    return np.flatnonzero((x >= x0) & (x <= x1) & (y >= y0) & (y <= y1))


def merged(shapes: Iterable[Geometry]) -> Geometry:
    return _merged(tuple(shapes))


@lru_cache(maxsize=512)  # equal storeys, and passes of resizing, ask for the same
def _merged(shapes: tuple[Geometry, ...]) -> Geometry:
    found = polygons(_snapped_union(np.fromiter(shapes, object))) if shapes else []
    return shapely.multipolygons(np.array(found, dtype=object)) if found else _NOTHING


def _snapped_union(shapes: Array) -> Geometry:
    """Square shapes meet only at points of the grid once their corners are on it, and a plain overlay is quicker."""
    if len(shapes) >= FEWEST_ROUNDED:
        rounded = shapely.transform(shapes, lambda xy: np.floor(xy * (1 / GRID_M) + 0.5) / (1 / GRID_M))
        if is_square(rounded) and shapely.is_valid(rounded).all():
            return shapely.union_all(rounded)
    return shapely.union_all(shapes, grid_size=GRID_M)


def is_square(shapes: Geometry | Array) -> bool:
    """Whether they are polygons whose every side runs exactly along x or y."""
    corners, ring = shapely.get_coordinates(shapely.get_rings(shapely.get_parts(shapes)), return_index=True)
    skew = (corners[1:] != corners[:-1]).all(axis=1) & (ring[1:] == ring[:-1])
    return not skew.any() and bool(len(corners) == np.sum(shapely.get_num_coordinates(shapes)))


@dataclass(frozen=True)
class Region:
    outline: Ring
    holes: tuple[Ring, ...] = ()

    @staticmethod
    @lru_cache(maxsize=4096)
    def of(polygon: Polygon) -> "Region":
        """The same region whatever the polygon's first vertex and sense."""
        tidy = shapely.orient_polygons(shapely.simplify(shapely.normalize(polygon), 5e-4))
        outline, *holes = (tuple(map(point, ring.coords[:-1])) for ring in (tidy.exterior, *tidy.interiors))
        return Region(outline, tuple(holes))

    @cached_property
    def shape(self) -> Geometry:
        return shapely.make_valid(Polygon(self.outline, self.holes), method="structure", keep_collapsed=False)


@dataclass(frozen=True, kw_only=True)
class Segment:
    """A straight run in plan. A station is a distance along it from `start`."""

    start: Point
    end: Point

    @cached_property
    def length_m(self) -> float:
        return math.dist(self.start, self.end)

    @cached_property
    def angle_deg(self) -> float:
        return math.degrees(math.atan2(self.end[1] - self.start[1], self.end[0] - self.start[0]))

    @cached_property
    def along(self) -> Array:
        return axes(self.angle_deg)[0]

    @cached_property
    def left(self) -> Array:
        return axes(self.angle_deg)[1]

    @cached_property
    def line(self) -> LineString:
        return LineString([self.start, self.end])

    @cached_property
    def _frame(self) -> tuple[float, float, float, float]:
        cos, sin = self.along.tolist()
        return float(self.start[0]), float(self.start[1]), cos, sin

    def xy(self, station_m: float, left_m: float = 0.0) -> Point:
        x, y, cos, sin = self._frame
        return x + station_m * cos - left_m * sin, y + station_m * sin + left_m * cos

    def at(self, station_m: float, left_m: float = 0.0) -> Array:
        return np.array(self.xy(station_m, left_m))

    def reach(self, path: Iterable[Sequence[float]]) -> tuple[float, float]:
        """The least and the greatest station of a few points, in plan or in space."""
        x, y, cos, sin = self._frame
        stations = [(at[0] - x) * cos + (at[1] - y) * sin for at in path]
        return min(stations), max(stations)

    def offset(self, at: Sequence[float]) -> float:
        """Of one point, to the left of the line."""
        x, y, cos, sin = self._frame
        return (at[1] - y) * cos - (at[0] - x) * sin

    def stations(self, points: Array | Point) -> Array:
        return (np.asarray(points) - self.start) @ self.along

    def offsets(self, points: Array | Point) -> Array:
        """Distances to the left of the line."""
        return (np.asarray(points) - self.start) @ self.left

    def strip(self, width_m: float, from_m: float = 0.0, to_m: float | None = None) -> Polygon:
        to_m = self.length_m if to_m is None else to_m
        return rectangle(self.xy((from_m + to_m) / 2), to_m - from_m, width_m, self.angle_deg)


def straight_pieces(lines: Geometry) -> Iterator[Segment]:
    for line in shapely.get_parts(shapely.get_parts(lines)):
        for start, end in pairwise(map(point, shapely.get_coordinates(line))):
            if start != end:
                yield Segment(start=start, end=end)


@dataclass(frozen=True)
class Placement:
    """Where the building's own axes lie in the architect's coordinates, in metres. Heights are not shifted."""

    origin: Point = (0.0, 0.0)
    angle_deg: float = 0.0

    def to_world(self, points: Array) -> Array:
        return points @ axes(self.angle_deg) + self.origin

    def to_local(self, points: Array) -> Array:
        return (points - self.origin) @ axes(self.angle_deg).T


@dataclass(frozen=True)
class Solid:
    """A vertical prism or, with `top`, a frustum whose top corners answer one to one to the outline's.

    With `side` it is that upright profile, drawn across a rectangle: from the outline's first edge to its left.
    """

    region: Region
    bottom_m: float
    top_m: float
    top: Ring | None = None
    side: Ring | None = None  # stations along that edge, and elevations

    @property
    def volume_m3(self) -> float:
        if self.side is not None:
            return Polygon(self.side).area * math.dist(*self.region.outline[1:3])
        area = self.region.shape.area
        if self.top is not None:
            middle = Polygon((np.array(self.region.outline) + np.array(self.top)) / 2).area
            area = (area + 4 * middle + Polygon(self.top).area) / 6
        return area * (self.top_m - self.bottom_m)
