"""A slab's load areas by NBR 6118 14.7.6.1, for any outline.

Each point goes to the support whose distance, weighted by its fixity, is least. That draws the standard's lines: 45
degrees between like edges, 60 from a fixed edge that meets a simple one, and 90 from an edge that meets a free one.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np
import shapely
from shapely import Geometry

from estribo.loads import zones
from estribo.loads.supports import Edge
from estribo.loads.zones import HalfPlane
from estribo.model.geometry import Array, Point, polygons
from estribo.model.loads import Support
from estribo.nbr.slabs import FIXED_EDGE_PACE

CORNER = 0.35  # the sine of the least turn that makes a corner; a gentler one is part of a curve
TIE_M = 1e-9
SPECK_M2 = 1e-5


@lru_cache(maxsize=512)  # floors that differ in their loads or beams mostly have the same slabs
def support_zones(shape: Geometry, rings: tuple[tuple[Edge, ...], ...]) -> list[tuple[Support, Geometry]]:
    """The zones cover the slab once. There are none if it has no support."""
    hull = shape.convex_hull
    corners = [(x, y) for x, y in shapely.get_coordinates(hull)[1:].tolist()]
    reaches = [
        (edge, list(_reach(ring[index - 1], edge, ring[(index + 1) % len(ring)])))
        for ring in rings
        for index, edge in enumerate(ring)
        if isinstance(edge, Support)
    ]
    paces, cells = [_pace(support) for support, _ in reaches], []
    for own, (_, reach) in enumerate(reaches):
        # Of two edges in one line, the first takes what both reach.
        rivals = [
            (its, _nearer(paces[rival], paces[own], TIE_M if rival < own else -TIE_M))
            for rival, (_, its) in enumerate(reaches)
            if rival != own
        ]
        cells.append(_kept(zones.clipped(corners, reach), rivals))
    if hull.area - shape.area > zones.FINE_M:
        cells = [zones.within(cell, shape) for cell in cells]
    if cells and shape.area - sum(cell.area for cell in cells) > SPECK_M2:
        # Beyond the reach of all, as past the end of a short beam.
        for part in polygons(zones.without(shape, zones.joined(cells))):
            nearest = int(np.argmin([support.line.distance(part.point_on_surface()) for support, _ in reaches]))
            cells[nearest] = zones.joined([cells[nearest], part])
    return [(support, cell) for (support, _), cell in zip(reaches, cells, strict=True)]


def _kept(cell: list[Point], rivals: Sequence[tuple[list[HalfPlane], HalfPlane]]) -> Geometry:
    """What is left of a convex cell. A rival takes where it reaches and is the nearer, mostly by one cut."""
    partial = []
    for reach, (a, b, limit) in rivals:
        if lost := zones.clipped(cell, [(a, b, limit)]):
            if all(u * x + v * y <= most + TIE_M for u, v, most in reach for x, y in lost):
                cell = zones.clipped(cell, [(-a, -b, -limit)])
            else:
                partial.append([(a, b, limit), *reach])
    partial = [planes for planes in partial if zones.area(zones.clipped(cell, planes)) > zones.FINE_M]
    if not partial:
        return zones.polygon(cell)
    # Cut from a larger box, so that no bite has to end exactly on the cell's edge.
    box = zones.box_around(whole := zones.polygon(cell))
    return zones.without(whole, zones.joined([zones.polygon(zones.clipped(box, planes)) for planes in partial]))


def _reach(before: Edge, edge: Support, after: Edge) -> Iterator[HalfPlane]:
    """The convex region in which an edge competes: in front of it, and bounded at each end."""
    yield _in_front(edge)
    for other, corner, sense in ((before, edge.start, -1), (after, edge.end, 1)):
        turn = sense * float(edge.left @ other.along)  # positive at an outer corner
        supported = isinstance(other, Support)
        if turn > (CORNER if supported else 0):
            yield _in_front(other)
        else:
            halved = supported and edge.along @ other.along > -0.99
            onward = sense * (edge.along + other.along if halved else edge.along)
            yield _half_plane(onward, onward @ corner)


def _in_front(edge: Edge) -> HalfPlane:
    return _half_plane(-edge.left, -edge.left @ edge.start)


def _pace(edge: Support) -> tuple[float, float, float]:
    """a, b and c of its weighted distance, a x + b y - c."""
    a, b = (edge.left / (FIXED_EDGE_PACE if edge.fixed else 1.0)).tolist()
    return a, b, a * edge.start[0] + b * edge.start[1]


def _nearer(rival: HalfPlane, own: HalfPlane, margin_m: float) -> HalfPlane:
    return rival[0] - own[0], rival[1] - own[1], rival[2] - own[2] + margin_m


def _half_plane(normal: Array, limit: float | Array) -> HalfPlane:
    return float(normal[0]), float(normal[1]), float(limit)
