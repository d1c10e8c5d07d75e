"""The triangles of IFC elements."""

import math
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.unit
import numpy as np

from estribo.model.geometry import Array
from estribo_adapters.ifc.read.entities import Entity
from estribo_adapters.ifc.read.pierced import pierced_among
from estribo_adapters.ifc.read.placements import Placements, unit
from estribo_adapters.ifc.read.prisms import prisms_among
from estribo_adapters.ifc.read.twins import twins_among

# The first is several times faster on faceted bodies; the second gets what the first gave up on.
KERNELS = ("hybrid-cgal-simple-opencascade", "opencascade")


def make_directions_unit(file: ifcopenshell.file) -> None:
    """IFC lets a direction have any length, but the first kernel multiplies an extrusion's depth by it."""
    for solid in file.by_type("IfcExtrudedAreaSolid"):
        with suppress(AttributeError, TypeError, ZeroDivisionError):  # what is damaged is for the mesher to judge
            direction = solid.ExtrudedDirection
            if abs(math.hypot(*(ratios := direction.DirectionRatios)) - 1) > 1e-9:
                direction.DirectionRatios = unit(ratios)


def meshes_of(file: ifcopenshell.file, elements: Sequence[Entity], *, cut_openings: bool) -> dict[int, Array]:
    """World triangles by entity id. Of twins, the first and last are meshed; if they agree, the rest are copied."""
    placements, metres = Placements(), ifcopenshell.util.unit.calculate_unit_scale(file)
    meshes = _proven(file, (pierced_among if cut_openings else prisms_among)(elements, placements, metres))
    others = [element for element in elements if element.id() not in meshes]
    groups = twins_among(others, placements, metres, cut_openings)
    copies = {element.id() for group in groups for element, _ in group[1:-1]}
    meshes |= _meshed(file, [element for element in others if element.id() not in copies], cut_openings)
    doubtful = []
    for (first, origin), *others, (last, end) in groups:
        model, proof = (meshes.get(one.id(), np.zeros((0, 3, 3))) for one in (first, last))
        if len(model) == len(proof) > 0 and abs(end - origin).max() > 1e-3 and _agree(model + (end - origin), proof):
            meshes |= {element.id(): model + (at - origin) for element, at in others}
        else:
            doubtful += [element for element, _ in others]
    return meshes | _meshed(file, doubtful, cut_openings)


def _proven(file: ifcopenshell.file, prisms: dict[int, Array]) -> dict[int, Array]:
    """None of them, unless the mesher agrees on the first and the last: a file may move or scale all that it holds."""
    samples = [*prisms][:1] + [*prisms][1:][-1:]
    proofs = _meshed(file, [file.by_id(number) for number in samples], cut_openings=False)
    return prisms if all(number in proofs and _agree(prisms[number], proofs[number]) for number in samples) else {}


def _agree(one: Array, other: Array) -> bool:
    """On their bounds, since the mesher may order the same triangles otherwise."""
    return all(abs(bound(one, (0, 1)) - bound(other, (0, 1))).max() < 1e-7 for bound in (np.min, np.max))


def _meshed(file: ifcopenshell.file, elements: Sequence[Entity], cut_openings: bool) -> dict[int, Array]:
    """Shapes are meshed in their own axes, so that those of one type are meshed once."""
    settings = ifcopenshell.geom.settings()
    settings.set("disable-opening-subtractions", not cut_openings)
    settings.set("mesher-linear-deflection", 0.005)
    settings.set("no-normals", True)
    drawn: dict[int, list[tuple[str, Array]]] = defaultdict(list)
    for kernel in KERNELS:
        missing = [element for element in elements if element.id() not in drawn]
        if not missing:
            break
        for shape in ifcopenshell.geom.iterate(settings, file, 1, include=missing, geometry_library=kernel):
            vertices = np.frombuffer(shape.geometry.verts_buffer, dtype=np.float64).reshape(-1, 3)
            faces = np.frombuffer(shape.geometry.faces_buffer, dtype=np.int32).reshape(-1, 3)
            matrix = np.reshape(shape.transformation.matrix, (4, 4))
            if len(faces) and np.isfinite(vertices).all() and np.isfinite(matrix).all():
                drawn[shape.id].append((shape.context, (vertices @ matrix[:3, :3] + matrix[3, :3])[faces]))
    return {key: _solid(file.by_id(key), shapes) for key, shapes in drawn.items()}


def _solid(element: Entity, shapes: Sequence[tuple[str, Array]]) -> Array:
    """The body, out of several representations. A door or window also takes the plan of its clearance."""
    every = np.concatenate([triangles for _, triangles in shapes])
    body = np.concatenate([triangles for context, triangles in shapes if context == "Body"] or [every])
    if not (element.is_a("IfcDoor") or element.is_a("IfcWindow")):
        return body
    every[..., 2] = every[..., 2].clip(body[..., 2].min(), body[..., 2].max())
    return every
