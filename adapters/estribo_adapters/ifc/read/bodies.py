"""An element as triangles, which is all that the rest of the reader sees of it."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

import numpy as np
import shapely
from shapely import Geometry

from estribo.model.geometry import GRID_M, Array, Placement, Point, Region, merged, point, polygons
from estribo.model.lazy import cached_property

Kind = Literal[
    "wall", "curtain", "slab", "roof", "column", "beam", "filling", "void", "space", "stair", "tank", "raft", "bay"
]
_NEXT, _LAST = np.array([[1, 2, 0], [2, 0, 1]])  # the other axes of each, for cross products


@dataclass(frozen=True, kw_only=True, eq=False)
class Body:
    kind: Kind
    guid: str
    name: str  # as the architect wrote it
    label: str  # its own and its type's names, as plain text
    materials: tuple[str, ...]  # plain text, the thickest layer first
    triangles: Array  # (n, 3, 3), in metres
    host: str = ""  # the GlobalId of the wall that a void cuts, or of the void that a door or window fills
    layers: tuple[tuple[str, float], ...] = ()  # of a slab or roof, in order: material as plain text, and thickness
    whole: str = ""  # the name of the stair of which it is a part
    is_pierced: bool = False  # a column with openings, which its triangles do not show
    is_bearing: bool = False  # a wall that the file marks so; most files mark none, whatever they bear

    @cached_property
    def points(self) -> Array:
        return self.triangles.reshape(-1, 3)

    @cached_property
    def bottom_m(self) -> float:
        return float(self.points[:, 2].min())

    @cached_property
    def top_m(self) -> float:
        return float(self.points[:, 2].max())

    @property
    def height_m(self) -> float:
        return self.top_m - self.bottom_m

    @cached_property
    def normals(self) -> Array:
        """Each is as long as its triangle's area, and points out of a closed body."""
        a, b, c = (self.triangles - self.triangles[0, 0]).swapaxes(0, 1)
        u, v = b - a, c - a
        normals = (u[:, _NEXT] * v[:, _LAST] - u[:, _LAST] * v[:, _NEXT]) / 2
        return -normals if (a * normals).sum() < -1e-9 else normals

    @cached_property
    def volume_m3(self) -> float:
        return abs(float(((self.triangles[:, 0] - self.triangles[0, 0]) * self.normals).sum())) / 3

    @cached_property
    def hull(self) -> Geometry:
        return _hull(self.triangles[..., :2].tobytes())

    @cached_property
    def footprint(self) -> Geometry:
        return _footprint(self.triangles[..., :2].tobytes())

    def cut(self, elevation_m: float) -> Geometry:
        """Its section at that height; empty where the mesh is not closed."""
        z = self.triangles[..., 2] - (round(elevation_m, 4) + 5e-5)  # between the steps to which corners are snapped
        following = np.roll(self.triangles, -1, axis=1)
        crossed = z * np.roll(z, -1, axis=1) < 0
        a, b = self.triangles[crossed], following[crossed]
        points = a + (b - a) * (-z[crossed] / (b - a)[:, 2])[:, None]
        lines = shapely.linestrings(points[:, :2].reshape(-1, 2, 2))
        return shapely.simplify(shapely.build_area(shapely.union_all(lines, grid_size=GRID_M)), 2 * GRID_M)

    def placed(self, placement: Placement) -> "Body":
        """In the building's axes, snapped to 0.1 mm so that the noise of unit and position is gone."""
        triangles = np.concatenate([placement.to_local(self.triangles[..., :2]), self.triangles[..., 2:]], axis=-1)
        return replace(self, triangles=triangles.round(6).round(4) + 0.0)


@lru_cache(maxsize=1024)
def _hull(plan: bytes) -> Geometry:
    """Bodies that stand one over another share it."""
    return shapely.linestrings(np.frombuffer(plan).reshape(-1, 2)).convex_hull


@lru_cache(maxsize=1024)
def _footprint(plan: bytes) -> Geometry:
    return shadow(np.frombuffer(plan).reshape(-1, 3, 2))


def shadow(triangles: Array) -> Geometry:
    """The union of the triangles, seen along their third coordinate."""
    u, v = triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]
    areas = (u[:, 0] * v[:, 1] - u[:, 1] * v[:, 0]) / 2
    is_closed = abs(areas.sum()) < 1e-6  # then the faces of one side cast the whole shadow
    return merged(shapely.polygons(triangles[(areas if is_closed else np.abs(areas)) > 1e-7, :, :2]))


def closed(shape: Geometry, gap_m: float) -> Geometry:
    """With the gaps narrower than `gap_m` filled."""
    grown = shape.buffer(gap_m / 2, join_style="mitre")
    return merged([grown.buffer(-gap_m / 2, join_style="mitre"), shape])


def opened(shape: Geometry, width_m: float) -> Geometry:
    """Without the parts narrower than `width_m`."""
    core = shape.buffer(-width_m / 2, join_style="mitre")
    return merged(polygons(core.buffer(width_m / 2, join_style="mitre").intersection(shape)))


def regions(shape: Geometry, min_area_m2: float) -> tuple[Region, ...]:
    # Snapping first keeps a coordinate of exactly half a millimetre from rounding either way.
    parts = polygons(shapely.transform(shape, lambda xy: xy.round(6)), min_area_m2)
    return tuple(sorted(map(Region.of, parts), key=lambda region: region.outline))


def mm(length_m: float) -> float:
    return round(round(float(length_m), 6), 3) + 0.0


def corner(xy: Iterable[float]) -> Point:
    return point(round(float(value), 6) for value in xy)
