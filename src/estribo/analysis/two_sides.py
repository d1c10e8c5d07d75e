"""A beam, blade or wall within one slab takes its reaction from two sections, one on each side."""

import numpy as np
import shapely

from estribo.analysis.floor_mesh import FloorMesh
from estribo.fem.plates import centroids
from estribo.model.framing import Framing
from estribo.model.geometry import Indices, Mask
from estribo.model.joints import TOUCH_M

PAST_FACE_M = 0.1


def inner_lines(layout: FloorMesh) -> Indices:
    """For each node, the index of the line support that it lies in if one slab runs across that, or else -1."""
    framing, points = layout.framing, layout.mesh.points
    found, nearest = np.full(len(points), -1, dtype=np.intp), np.full(len(points), np.inf)
    for index in _within_slabs(framing):
        line = framing.line_supports[index]
        along = line.stations(points)
        away = np.hypot(line.offsets(points), along - along.clip(0, line.length_m))
        own = (away < line.width_m / 2 + TOUCH_M) & (away < nearest)
        found[own], nearest[own] = index, away[own]
    return found


def _within_slabs(framing: Framing) -> list[int]:
    """The line supports that have one slab on both sides, somewhere along them."""
    lines, found = framing.line_supports, set[int]()
    starts, ends = np.reshape([(line.start, line.end) for line in lines], (-1, 2, 1, 2)).swapaxes(0, 1)
    aside = np.reshape([(line.width_m / 2 + PAST_FACE_M) * line.left for line in lines], (-1, 1, 2))
    axes = starts + np.arange(1, 8)[:, None] / 8 * (ends - starts)
    x, y = np.moveaxis(np.array([axes + aside, axes - aside]), 3, 0)
    for shape in (slab.region.shape for slab in framing.slabs):
        across = np.flatnonzero(shapely.contains_xy(shape, x, y).all(axis=0).any(axis=1)).tolist()
        found.update(index for index in across if shape.intersects(lines[index].line))
    return sorted(found)


def right_corners(layout: FloorMesh, lines: Indices) -> Mask:
    """The corners (triangle, 3) that lie in such a support, of the triangles to its right."""
    triangles = layout.mesh.triangles
    middles, found = centroids(layout.mesh.points[triangles]), np.zeros(triangles.shape, dtype=bool)
    for index in np.unique(lines[lines >= 0]).tolist():
        found |= (lines[triangles] == index) & (layout.framing.line_supports[index].offsets(middles) < 0)[:, None]
    return found
