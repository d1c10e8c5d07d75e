"""Triangles over plan regions, with edges along every given line."""

import math
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise
from typing import Any, TypeVar

import numpy as np
import shapely
from scipy.spatial import Delaunay, KDTree
from shapely import Geometry

from estribo.fem.plates import areas, centroids
from estribo.model.errors import InputError
from estribo.model.geometry import Array, Indices, Point, Segment, in_bounds, polygons

MOST_KEPT = 3  # of each thing found on a mesh, since floors that differ in loads or thickness share it
T = TypeVar("T")
Chains = dict[tuple[int, int], list[int]]  # the nodes along each stretch between two key points


@dataclass(frozen=True, eq=False)
class Mesh:
    points: Array
    triangles: Indices  # anticlockwise
    region_of: Indices  # for each triangle
    lines: list[Indices]  # the nodes along each given line, in order
    _known: dict[str, list[tuple[Hashable, Any]]] = field(default_factory=dict, init=False, repr=False)

    def kept(self, name: str, given: Hashable, find: Callable[[], T]) -> T:
        """What was lately found under that name from the same `given` values, or else what is found now."""
        known = self._known.setdefault(name, [])
        latest = next((entry for entry in known if entry[0] == given), None) or (given, find())
        known[:] = [latest, *(entry for entry in known if entry is not latest)][:MOST_KEPT]
        return latest[1]


def mesh_plan(
    regions: Sequence[Geometry], lines: Sequence[Segment], marks: Array, *, size_m: float, touch_m: float
) -> Mesh:
    """`marks` are points that must be nodes, crossings among them. Points within `touch_m` become one."""
    ends = tuple((line.start, line.end) for line in lines)
    return _meshed(tuple(regions), ends, tuple(marks.ravel().tolist()), size_m, touch_m)


@lru_cache(maxsize=8)  # a deeper beam or a thicker slab leaves its floor's mesh as it was
def _meshed(
    regions: tuple[Geometry, ...],
    lines: tuple[tuple[Point, Point], ...],
    marks: tuple[float, ...],
    size_m: float,
    touch_m: float,
) -> Mesh:
    rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings([p for r in regions for p in polygons(r)])]
    ends = [np.array(line) for line in lines]
    keys = _distinct(np.concatenate([np.reshape(marks, (-1, 2)), *ends, *rings]), touch_m)
    tree = KDTree(keys)
    sides = np.reshape([*ends, *(side for ring in rings for side in pairwise(ring))], (-1, 2, 2))
    along = _keys_along(keys, tree.query(sides)[1], touch_m)
    on_lines, points = along[: len(lines)], keys.tolist()
    chains: Chains = {}
    for i, j in sorted({(min(pair), max(pair)) for run in along for pair in pairwise(run)}):
        between = _between(points[i], points[j], size_m)
        chains[i, j] = [i, *range(len(points), len(points) + len(between)), j]
        points += between
    triangles = region_of = np.zeros(0, dtype=np.intp)
    if regions:
        edges = shapely.multilinestrings(keys[list(chains)])
        shapely.prepare(edges)
        for region in regions:
            inner = _lattice(region, edges, size_m)
            points += inner[tree.query(inner)[0] > 0.3 * size_m].tolist()  # one on a mark would take its place
        triangles = _triangulate(points, chains)
        triangles, region_of = _inside(np.array(points), triangles, regions)
    runs = [np.array(run[:1] + [n for i, j in pairwise(run) for n in _chain(chains, i, j)[1:]]) for run in on_lines]
    return Mesh(np.array(points).reshape(-1, 2), triangles.reshape(-1, 3), region_of, runs)


def _distinct(points: Array, touch_m: float) -> Array:
    keep = np.ones(len(points), dtype=bool)
    for first, later in sorted(KDTree(points).query_pairs(touch_m)):
        keep[later] &= ~keep[first]
    return points[keep]


def _keys_along(keys: Array, ends: Indices, touch_m: float) -> list[list[int]]:
    """In order from the first to the last of each pair of them."""
    starts, vectors = keys[ends[:, 0]], keys[ends[:, 1]] - keys[ends[:, 0]]
    lengths = np.hypot(*vectors.T)[:, None]
    along = vectors / np.maximum(lengths, 1e-12)
    stations, offsets = (
        way @ keys.T - (way * starts).sum(axis=1)[:, None] for way in (along, along[:, ::-1] * (-1, 1))
    )
    line, key = np.nonzero((abs(offsets) < touch_m * 0.7) & (stations > 1e-6) & (stations < lengths - 1e-6))
    between = key[np.lexsort((stations[line, key], line))].tolist()
    pairs = zip(ends.tolist(), pairwise(line.searchsorted(np.arange(len(ends) + 1)).tolist()), strict=True)
    return [[first] if first == last else [first, *between[a:b], last] for (first, last), (a, b) in pairs]


def _between(start: list[float], end: list[float], size_m: float) -> list[list[float]]:
    """Evenly spaced, to the last bit as by `np.linspace`: rounding picks the diagonal of a rectangle of nodes."""
    (x, y), count = start, math.ceil(math.dist(start, end) / size_m - 1e-6)
    dx, dy = end[0] - x, end[1] - y
    if dx and dy:
        return [[i * (dx / count) + x, i * (dy / count) + y] for i in range(1, count)]
    return [[i / count * dx + x, i / count * dy + y] for i in range(1, count)]


def _chain(chains: Chains, i: int, j: int) -> list[int]:
    return chains[i, j] if i < j else chains[j, i][::-1]


def _lattice(region: Geometry, edges: Geometry, size_m: float) -> Array:
    """Inner nodes, centred on the region so that its middle has one, and closer where it is narrow."""
    x0, y0, x1, y1 = region.bounds
    step = max(min(size_m, min(x1 - x0, y1 - y0) / 4), size_m * 0.6)
    rise = step * math.sqrt(3) / 2
    columns, rows = math.ceil((x1 - x0) / 2 / step), math.ceil((y1 - y0) / 2 / rise)
    i, j = (grid.ravel() for grid in np.mgrid[-columns : columns + 1, -rows : rows + 1])
    points = np.stack([(x0 + x1) / 2 + (i + j % 2 / 2) * step, (y0 + y1) / 2 + j * rise], axis=1)
    points = points[shapely.contains_xy(region, points[:, 0], points[:, 1])]
    return points[~shapely.dwithin(edges, shapely.points(points), 0.55 * step)]


def _triangulate(points: list[list[float]], chains: Chains) -> Indices:
    """Delaunay triangles. A piece of line that is not an edge is halved, in `points` and `chains`, until it is."""
    for _ in range(15):
        cloud = np.array(points)
        low, high = cloud.min(axis=0) - 10, cloud.max(axis=0) + 10
        frame = [low, (high[0], low[1]), high, (low[0], high[1])]
        triangles = Delaunay(np.concatenate([cloud, frame])).simplices.astype(np.intp)
        others, size = triangles[:, [1, 2, 0]], len(cloud) + len(frame)
        present = set((np.minimum(triangles, others) * size + np.maximum(triangles, others)).ravel().tolist())
        for chain in chains.values():
            for at in range(len(chain) - 1, 0, -1):
                a, b = sorted(chain[at - 1 : at + 1])
                if a * size + b not in present:
                    chain.insert(at, len(points))
                    points.append(((cloud[a] + cloud[b]) / 2).tolist())
        if len(points) == len(cloud):
            return triangles[(triangles < len(cloud)).all(axis=1)]
    x, y = points[-1]
    raise InputError(f"slab edges or beams cross or nearly coincide at ({x:.2f}, {y:.2f}); make them meet at a vertex")


def _inside(points: Array, triangles: Indices, regions: Sequence[Geometry]) -> tuple[Indices, Indices]:
    triangles = triangles[areas(points[triangles]) > 1e-7]
    centres = centroids(points[triangles])
    region_of = np.full(len(triangles), -1, dtype=np.intp)
    for index, region in enumerate(regions):
        near = in_bounds(centres, region)
        region_of[near[shapely.intersects_xy(region, centres[near])]] = index
    return triangles[region_of >= 0], region_of[region_of >= 0]
