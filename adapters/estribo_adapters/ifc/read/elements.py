"""The elements of an IFC file that matter, as bodies, and the names of those that are left out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import ifcopenshell
import numpy as np

from estribo.model.geometry import Array
from estribo_adapters.ifc import limits
from estribo_adapters.ifc.read.bodies import Body, Kind
from estribo_adapters.ifc.read.entities import (
    Entity,
    categories_of,
    host_of,
    is_bearing,
    label_of,
    layers_of,
    materials_of,
    name_of,
    parent_of,
    parts_of,
)
from estribo_adapters.ifc.read.kinds import is_framing, is_unknown, kind_of
from estribo_adapters.ifc.read.meshing import make_directions_unit, meshes_of


@dataclass(frozen=True)
class Elements:
    bodies: list[Body]
    unread: list[str]  # names of the elements that gave no geometry
    framing: list[str]  # names of the rafters, braces and the like, which are never meshed
    ramps: list[str]  # likewise
    foundations: list[str]
    objects: list[str]  # of no class that is read, yet possibly heavy


def read_elements(file: ifcopenshell.file) -> Elements:
    chosen = [(element, kind) for element in file.by_type("IfcProduct") if (kind := kind_of(element))]
    limits.require(len(chosen), limits.ELEMENTS, "walls, slabs, openings and other building elements")
    pieces = {element.id(): list(_pieces(element, kind)) for element, kind in chosen}
    make_directions_unit(file)
    # Cutting openings is most of the cost of meshing, and only floors need it.
    cut = [piece for element, kind in chosen if kind in ("slab", "roof") for piece in pieces[element.id()]]
    whole = [piece for element, kind in chosen if kind not in ("slab", "roof") for piece in pieces[element.id()]]
    meshes = meshes_of(file, cut, cut_openings=True) | meshes_of(file, whole, cut_openings=False)
    bodies, unread = [], []
    for element, kind in chosen:
        found = [meshes[piece.id()] for piece in pieces[element.id()] if piece.id() in meshes]
        if found:
            bodies.append(_body(element, kind, pieces[element.id()], np.concatenate(found)))
        if not found and _needs_body(element, kind):
            unread.append(f"{element.is_a()} {element.Name or ''} ({element.GlobalId})")
        elif found and kind == "wall" and len(found) < len(pieces[element.id()]):
            unread.append(f"a part of {element.is_a()} {element.Name or ''} ({element.GlobalId})")
    framing = [name_of(member) for member in file.by_type("IfcMember") if is_framing(member)]
    ramps = [
        name_of(ramp) for name in ("IfcRamp", "IfcRampFlight") for ramp in file.by_type(name) if not parent_of(ramp)
    ]
    foundations = [
        name_of(each) for name in ("IfcFooting", "IfcPile") for each in file.by_type(name) if not kind_of(each)
    ]
    objects = [name_of(each) for each in file.by_type("IfcElement") if is_unknown(each)]
    return Elements(bodies, unread, framing, ramps, foundations, objects)


def _needs_body(element: Entity, kind: Kind) -> bool:
    """An assembly is drawn by its parts, and a doorway without a leaf by its opening."""
    is_doorway = kind == "filling" and host_of(element) is not None
    return kind not in ("void", "bay") and not is_doorway and not any(kind_of(part) for part in parts_of(element))


def _pieces(element: Entity, kind: Kind) -> Iterator[Entity]:
    """What must be meshed to get the element's body: itself, and its layers, panels or members."""
    if element.Representation:
        yield element
    for part in parts_of(element):
        if not kind_of(part) and not part.is_a("IfcRailing") and not (kind == "roof" and part.is_a("IfcMember")):
            yield from _pieces(part, kind)


def _body(element: Entity, kind: Kind, pieces: Sequence[Entity], triangles: Array) -> Body:
    host = host_of(element)
    materials: tuple[str, ...] = ()
    if kind not in ("filling", "void", "space"):
        owners = [element, *pieces, parent_of(element)]
        materials = next((found for owner in owners if owner and (found := materials_of(owner))), ())
    if kind in ("column", "beam"):
        materials += categories_of(element)
    return Body(
        kind=kind,
        guid=element.GlobalId or "",
        name=name_of(element),
        label=label_of(element),
        materials=materials,
        triangles=triangles,
        host=host.GlobalId if host else "",
        layers=layers_of(element) if kind in ("slab", "roof") else (),
        whole=name_of(parent) if kind == "stair" and (parent := parent_of(element)) and parent.is_a("IfcStair") else "",
        is_pierced=kind == "column" and bool(element.HasOpenings),
        is_bearing=kind == "wall" and is_bearing(element),
    )
