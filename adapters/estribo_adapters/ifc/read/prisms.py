"""Triangles from the parameters of a convex extrusion, which most walls, members, rooms and openings are.

That takes a tenth of the mesher's time. All that is less plain is left to it, and so is all that is damaged.
"""

from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache

import numpy as np

from estribo.model.geometry import Array, Indices, Ring, cross
from estribo_adapters.ifc.read.entities import Entity
from estribo_adapters.ifc.read.placements import Placements, unit

LEAST_M = 0.005  # the mesher may merge corners that are nearer
LEAST_TURN = 0.01  # radians; and it may drop one on a straight side


def prisms_among(elements: Sequence[Entity], placements: Placements, metres: float) -> dict[int, Array]:
    """World triangles by entity id, with no openings cut. `metres` are those of the file's unit."""
    found = {}
    for element in elements:
        with suppress(Exception):
            outline, way, matrix = extrusion(element, placements)
            corners, faces = _prism(outline, way, LEAST_M / metres)
            found[element.id()] = (metres * (corners @ matrix[:3, :3].T + matrix[:3, 3]))[faces]
    return found


def extrusion(element: Entity, placements: Placements) -> tuple[Ring, tuple[float, ...], Array]:
    """Its outline, the vector that sweeps it, and the matrix that places both. It raises unless it is plainly one."""
    solid, matrix = _only_solid(element), placements.matrix(element.ObjectPlacement)
    if position := solid.Position:
        matrix = matrix @ placements.matrix(position)
    way = tuple(solid.Depth * part for part in unit(solid.ExtrudedDirection.DirectionRatios))
    return _outline(solid.SweptArea, placements), way, matrix


def _only_solid(element: Entity) -> Entity:
    (body,) = (one for one in element.Representation.Representations if one.RepresentationIdentifier != "Axis")
    (solid,) = body.Items
    is_body = body.RepresentationIdentifier == "Body" and body.ContextOfItems.ContextType == "Model"
    if not is_body or solid.is_a() != "IfcExtrudedAreaSolid" or not solid.Depth > 0:
        raise ValueError("it is no plain extrusion")
    return solid


def _outline(profile: Entity, placements: Placements) -> Ring:
    if profile.is_a() == "IfcRectangleProfileDef" and min(sides := (profile.XDim, profile.YDim)) > 0:
        corners = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) / 2 * sides
        matrix = placements.matrix(position) if (position := profile.Position) else np.eye(4)
        return tuple(map(tuple, (corners @ matrix[:2, :2].T + matrix[:2, 3]).tolist()))
    if profile.is_a() == "IfcArbitraryClosedProfileDef" and (curve := profile.OuterCurve).is_a() == "IfcPolyline":
        *ring, last = (point.Coordinates for point in curve.Points)
        if last == ring[0]:
            return tuple(ring)
    raise ValueError("it is no closed polygon")


@lru_cache(maxsize=1024)  # equal storeys ask for the same
def _prism(outline: Ring, way: tuple[float, ...], least: float) -> tuple[Array, Indices]:
    """Its corners, and its triangles, which face outward."""
    ring = np.array(outline)
    sides = np.roll(ring, -1, axis=0) - ring
    following = np.roll(sides, -1, axis=0)
    turns = np.arctan2(cross(sides, following), (sides * following).sum(axis=1))
    is_convex = abs(abs(turns).sum() - 2 * np.pi) < 1e-9 and (turns * np.sign(turns[0]) > LEAST_TURN).all()
    if not (is_convex and np.hypot(*sides.T).min() > least and abs(way[2]) > least and np.isfinite(way).all()):
        raise ValueError("it is not plainly convex")
    base, count = np.column_stack([ring, np.zeros(len(ring))]), len(ring)
    caps = [face for i in range(1, count - 1) for face in ((0, i + 1, i), (count, count + i, count + i + 1))]
    pairs = ((i, (i + 1) % count) for i in range(count))
    faces = np.array(caps + [face for i, j in pairs for face in ((i, j, count + j), (i, count + j, count + i))])
    return np.concatenate([base, base + way]), faces if turns[0] * way[2] > 0 else faces[:, ::-1]
