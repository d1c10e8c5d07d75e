"""Triangles from the parameters of a level slab whose openings go straight through it, as most do.

The mesher takes fifty times as long to cut them. All that is less plain is left to it.
"""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np
import shapely
from shapely import Geometry, Polygon

from estribo.model.geometry import Array, polygons
from estribo_adapters.ifc.read.entities import Entity, parent_of
from estribo_adapters.ifc.read.placements import Placements
from estribo_adapters.ifc.read.prisms import LEAST_M, extrusion

FLUSH_M = 1e-7


def pierced_among(elements: Sequence[Entity], placements: Placements, metres: float) -> dict[int, Array]:
    """World triangles by entity id, with the openings cut. `metres` are those of the file's unit."""
    found = {}
    for element in elements:
        with suppress(Exception):
            if element.HasOpenings and not parent_of(element):  # the openings of a whole cut its parts too
                found[element.id()] = _pierced(element, placements, metres)
    return found


def _pierced(element: Entity, placements: Placements, metres: float) -> Array:
    plan, bottom_m, top_m = _upright(element, placements, metres)
    for relation in element.HasOpenings:
        hole, low_m, high_m = _upright(relation.RelatedOpeningElement, placements, metres)
        if low_m > bottom_m + FLUSH_M or high_m < top_m - FLUSH_M:
            raise ValueError("it is a recess")
        plan -= hole
    if plan.is_empty or min(shapely.minimum_clearance(plan), top_m - bottom_m) < LEAST_M:
        raise ValueError("it has slivers, which the mesher may close")
    return _swept(plan, bottom_m, top_m)


def _upright(element: Entity, placements: Placements, metres: float) -> tuple[Geometry, float, float]:
    """Its plan, bottom and top."""
    outline, way, matrix = extrusion(element, placements)
    corners, rise = metres * (np.array(outline) @ matrix[:3, :2].T + matrix[:3, 3]), metres * matrix[:3, :3] @ way
    plan, (bottom_m, top_m) = Polygon(corners[:, :2]), sorted((corners[0, 2], corners[0, 2] + rise[2]))
    if not (max(np.ptp(corners[:, 2]), *abs(rise[:2])) < FLUSH_M and np.isfinite(rise[2]) and plan.is_valid):
        raise ValueError("it is no upright prism")
    return plan, bottom_m, top_m


def _swept(plan: Geometry, bottom_m: float, top_m: float) -> Array:
    """Triangles that face outward."""
    caps = shapely.orient_polygons(shapely.get_parts(shapely.constrained_delaunay_triangles(plan)))
    cap = shapely.get_coordinates(caps).reshape(-1, 4, 2)[:, :3]
    corners, ring = shapely.get_coordinates(
        shapely.get_rings(shapely.orient_polygons(polygons(plan))), return_index=True
    )
    sides = np.stack([corners[:-1], corners[1:]], axis=1)[ring[:-1] == ring[1:]]
    faces = (
        (cap[:, ::-1], (bottom_m, bottom_m, bottom_m)),
        (cap, (top_m, top_m, top_m)),
        (sides[:, [0, 1, 1]], (bottom_m, bottom_m, top_m)),
        (sides[:, [0, 1, 0]], (bottom_m, top_m, top_m)),
    )
    return np.concatenate([np.dstack([xy, np.tile(heights, (len(xy), 1))]) for xy, heights in faces])
