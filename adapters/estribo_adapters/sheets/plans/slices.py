"""What an upright plane cuts of the members' solids, and what is seen beyond it. Shapes are in (station, level)."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from estribo.model.geometry import Point, Ring, Solid


class Plane(NamedTuple):
    """It runs along x (`way` 0) and is seen toward +y, or along y and is seen toward -x: stations rise to the right."""

    way: int
    at_m: float

    def depth(self, point: Point) -> float:
        """How far beyond it."""
        return self.at_m - point[0] if self.way else point[1] - self.at_m

    def chords(self, rings: Iterable[Ring]) -> list[tuple[float, float]]:
        """The stretches that lie inside an outline and outside its holes."""
        way, across, at, found = self.way, 1 - self.way, self.at_m, []
        for ring in rings:
            a = ring[-1]
            for b in ring:
                if (a[across] < at) != (b[across] < at):
                    found.append(a[way] + (b[way] - a[way]) * (at - a[across]) / (b[across] - a[across]))
                a = b
        found.sort()
        return list(zip(found[::2], found[1::2], strict=True)) if found else []


def cut(solids: Iterable[Solid], plane: Plane) -> Iterator[Geometry]:
    for solid in solids:
        for first, last in plane.chords((solid.region.outline, *solid.region.holes)):
            if solid.side is not None:
                yield from _profile(solid, solid.side, plane, first, last)
            elif solid.top is not None:
                yield _frustum(solid, solid.top, plane)
            else:
                yield shapely.box(first, solid.bottom_m, last, solid.top_m)


def _profile(solid: Solid, side: Ring, plane: Plane, first: float, last: float) -> Iterator[Geometry]:
    start, end = np.array(solid.region.outline[:2])
    ends = np.array([(first, plane.at_m), (last, plane.at_m)])[:, [plane.way, 1 - plane.way]]
    a, b = ((ends - start) @ (end - start) / np.linalg.norm(end - start)).tolist()
    if abs(b - a) < 1e-3:
        yield from (shapely.box(first, low, last, high) for low, high in Plane(1, a).chords([side]))
    else:
        part = shapely.Polygon(side) & shapely.box(min(a, b), solid.bottom_m - 1, max(a, b), solid.top_m + 1)
        stretch = (last - first) / (b - a)
        yield shapely.transform(part, lambda points: (points - (a, 0)) * (stretch, 1) + (first, 0))


def _frustum(solid: Solid, top: Ring, plane: Plane) -> Geometry:
    """It is convex, so its cut is the hull of the points where its edges pass the plane."""
    points = [(at, solid.bottom_m) for chord in plane.chords([solid.region.outline]) for at in chord]
    points += [(at, solid.top_m) for chord in plane.chords([top]) for at in chord]
    for low, high in zip(solid.region.outline, top, strict=True):
        if plane.depth(low) * plane.depth(high) < 0:
            share = plane.depth(low) / (plane.depth(low) - plane.depth(high))
            station = low[plane.way] + share * (high[plane.way] - low[plane.way])
            points.append((station, solid.bottom_m + share * (solid.top_m - solid.bottom_m)))
    return shapely.multipoints(points).convex_hull


def beyond(solids: Iterable[Solid], plane: Plane, depth_m: float) -> Iterator[Geometry]:
    """The outlines of those whose tops start behind the plane, within that depth."""
    for solid in solids:
        outline = solid.region.outline
        if solid.side is None and 0 < min(map(plane.depth, solid.top or outline)) < depth_m:
            low = [corner[plane.way] for corner in outline]
            high = [corner[plane.way] for corner in solid.top] if solid.top else low
            foot, head = solid.bottom_m, solid.top_m
            yield shapely.polygons([(min(low), foot), (max(low), foot), (max(high), head), (min(high), head)])
