"""Pick the elements that matter from an IFC file, and mesh them."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.element
import ifcopenshell.util.placement
import ifcopenshell.util.unit
import numpy as np

from estribo.model.geometry import Array
from estribo_adapters.ifc import limits
from estribo_adapters.ifc.read import words
from estribo_adapters.ifc.read.bodies import Body, Kind
from estribo_adapters.ifc.read.rafts import RAFT

Entity = Any  # an ifcopenshell.entity_instance, whose attributes depend on the schema

CLASSES: dict[str, Kind] = {
    "IfcWall": "wall",
    "IfcCurtainWall": "curtain",
    "IfcSlab": "slab",
    "IfcRoof": "roof",
    "IfcColumn": "column",
    "IfcBeam": "beam",
    "IfcDoor": "filling",
    "IfcWindow": "filling",
    "IfcSpace": "space",
    "IfcStair": "stair",
    "IfcStairFlight": "stair",
}
MAY_BE_TANKS = ("IfcBuildingElementProxy", "IfcDistributionElement", "IfcFurnishingElement", "IfcElementAssembly")
PROXIES: tuple[tuple[re.Pattern[str], Kind], ...] = (
    (words.PARKING, "bay"),
    (words.PROXY_WALL, "wall"),
    (words.PROXY_SLAB, "slab"),
    (words.PROXY_COLUMN, "column"),
    (words.PROXY_BEAM, "beam"),
)
UNKNOWN = ("IfcBuildingElementProxy", "IfcBuiltElement", "IfcChimney", "IfcPlate")
# The first is several times faster on faceted bodies; the second gets what the first gave up on.
KERNELS = ("hybrid-cgal-simple-opencascade", "opencascade")


@dataclass(frozen=True)
class Storey:
    name: str
    elevation_m: float  # in the world
    stated_m: float  # above the project's own zero


@dataclass(frozen=True)
class Elements:
    bodies: list[Body]
    unread: list[str]  # names of the elements that gave no geometry
    framing: list[str]  # names of the rafters, braces and the like, which are never meshed
    ramps: list[str]  # likewise
    foundations: list[str]
    objects: list[str]  # of no class that is read, yet possibly heavy


def read_elements(file: ifcopenshell.file) -> Elements:
    chosen = [(element, kind) for element in file.by_type("IfcProduct") if (kind := _kind(element))]
    limits.require(len(chosen), limits.ELEMENTS, "walls, slabs, openings and other building elements")
    pieces = {element.id(): list(_pieces(element, kind)) for element, kind in chosen}
    # Cutting openings is most of the cost of meshing, and only floors need it.
    cut = [piece for element, kind in chosen if kind in ("slab", "roof") for piece in pieces[element.id()]]
    whole = [piece for element, kind in chosen if kind not in ("slab", "roof") for piece in pieces[element.id()]]
    meshes = _meshes(file, cut, cut_openings=True) | _meshes(file, whole, cut_openings=False)
    bodies, unread = [], []
    for element, kind in chosen:
        found = [meshes[piece.id()] for piece in pieces[element.id()] if piece.id() in meshes]
        if found:
            bodies.append(_body(element, kind, pieces[element.id()], np.concatenate(found)))
        if not found and _needs_body(element, kind):
            unread.append(f"{element.is_a()} {element.Name or ''} ({element.GlobalId})")
        elif found and kind == "wall" and len(found) < len(pieces[element.id()]):
            unread.append(f"a part of {element.is_a()} {element.Name or ''} ({element.GlobalId})")
    framing = [_name(member) for member in file.by_type("IfcMember") if _is_framing(member)]
    ramps = [_name(ramp) for name in ("IfcRamp", "IfcRampFlight") for ramp in file.by_type(name) if not _parent(ramp)]
    foundations = [_name(each) for name in ("IfcFooting", "IfcPile") for each in file.by_type(name) if not _kind(each)]
    objects = [_name(each) for each in file.by_type("IfcElement") if _is_unknown(each)]
    return Elements(bodies, unread, framing, ramps, foundations, objects)


def read_storeys(file: ifcopenshell.file) -> list[Storey]:
    scale = ifcopenshell.util.unit.calculate_unit_scale(file)
    storeys = []
    limits.require(len(file.by_type("IfcBuildingStorey")), limits.STOREYS, "storeys")
    for storey in file.by_type("IfcBuildingStorey"):
        stated = world = storey.Elevation or 0.0
        if storey.ObjectPlacement and storey.ObjectPlacement.is_a("IfcLocalPlacement"):
            world = ifcopenshell.util.placement.get_local_placement(storey.ObjectPlacement)[2, 3]
            stated = world if storey.Elevation is None else stated
        name = " ".join((storey.Name or storey.LongName or "").split())
        storeys.append(Storey(name, float(world * scale), float(stated * scale)))
    if len({storey.elevation_m for storey in storeys}) == 1 < len(storeys):  # placed all at one point
        storeys = [Storey(s.name, s.elevation_m + s.stated_m, s.stated_m) for s in storeys]
    return sorted(storeys, key=lambda storey: (round(storey.elevation_m, 3), storey.name))


def _kind(element: Entity) -> Kind | None:
    if element.is_a("IfcOpeningElement"):
        host = _host(element)
        return "void" if host and not host.is_a("IfcOpeningElement") and _kind(host) in ("wall", "curtain") else None
    kind = next((kind for name, kind in CLASSES.items() if element.is_a(name)), None)
    if kind == "slab":
        return _slab_kind(element)
    if kind in ("wall", "curtain") and words.RAILING.search(_label(element)):
        # A guard wall of masonry is a wall all the same: it has the weight of one.
        light = words.is_timber_or_metal(_materials(element), "") or kind == "curtain"
        return None if light else kind
    if (element.is_a("IfcFooting") or element.is_a("IfcBuildingElementProxy")) and RAFT.search(_label(element)):
        return "raft"
    if kind is None and any(element.is_a(name) for name in MAY_BE_TANKS):
        return _kind_by_name(element)
    return kind


def _slab_kind(slab: Entity) -> Kind | None:
    parent = _parent(slab)
    if parent and parent.is_a("IfcRamp"):
        return None
    if slab.PredefinedType == "LANDING" or (parent and parent.is_a("IfcStair")) or words.LANDING.search(_label(slab)):
        return "stair"
    return "roof" if slab.PredefinedType == "ROOF" or (parent and parent.is_a("IfcRoof")) else "slab"


def _kind_by_name(element: Entity) -> Kind | None:
    label = _label(element)
    if element.is_a() in ("IfcTank", "IfcFlowStorageDevice") or words.TANK.search(label):
        return "tank"
    if element.is_a("IfcBuildingElementProxy"):
        return next((kind for pattern, kind in PROXIES if pattern.search(label)), None)
    return None


def _is_unknown(element: Entity) -> bool:
    if element.is_a() not in UNKNOWN or not element.Representation or _kind(element):
        return False
    return not ((parent := _parent(element)) and _kind(parent))


def _needs_body(element: Entity, kind: Kind) -> bool:
    """An assembly is drawn by its parts, and a doorway without a leaf by its opening."""
    is_doorway = kind == "filling" and _host(element) is not None
    return kind not in ("void", "bay") and not is_doorway and not any(_kind(part) for part in _parts(element))


def _is_framing(member: Entity) -> bool:
    parent = _parent(member)
    return not (parent and any(parent.is_a(name) for name in ("IfcCurtainWall", "IfcStair", "IfcRailing", "IfcRamp")))


def _parent(element: Entity) -> Entity | None:
    return next((relation.RelatingObject for relation in element.Decomposes), None)


def _parts(element: Entity) -> list[Entity]:
    relations = [relation for relation in element.IsDecomposedBy if relation.is_a("IfcRelAggregates")]
    return [part for relation in relations for part in relation.RelatedObjects if part.is_a("IfcProduct")]


def _host(element: Entity) -> Entity | None:
    if element.is_a("IfcOpeningElement"):
        return next((relation.RelatingBuildingElement for relation in element.VoidsElements), None)
    return next((relation.RelatingOpeningElement for relation in getattr(element, "FillsVoids", ())), None)


def _pieces(element: Entity, kind: Kind) -> Iterator[Entity]:
    """What must be meshed to get the element's body: itself, and its layers, panels or members."""
    if element.Representation:
        yield element
    for part in _parts(element):
        if not _kind(part) and not part.is_a("IfcRailing") and not (kind == "roof" and part.is_a("IfcMember")):
            yield from _pieces(part, kind)


def _meshes(file: ifcopenshell.file, elements: Sequence[Entity], *, cut_openings: bool) -> dict[int, Array]:
    """World triangles by entity id. Shapes are meshed in their own axes, so that those of one type are meshed once."""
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


def _body(element: Entity, kind: Kind, pieces: Sequence[Entity], triangles: Array) -> Body:
    host = _host(element)
    materials: tuple[str, ...] = ()
    if kind not in ("filling", "void", "space"):
        owners = [element, *pieces, _parent(element)]
        materials = next((found for owner in owners if owner and (found := _materials(owner))), ())
    if kind in ("column", "beam"):
        materials += _categories(element)
    return Body(
        kind=kind,
        guid=element.GlobalId or "",
        name=_name(element),
        label=_label(element),
        materials=materials,
        triangles=triangles,
        host=host.GlobalId if host else "",
        layers=_layers(element) if kind in ("slab", "roof") else (),
        whole=_name(parent) if kind == "stair" and (parent := _parent(element)) and parent.is_a("IfcStair") else "",
        is_pierced=kind == "column" and bool(element.HasOpenings),
        is_bearing=kind == "wall" and _is_bearing(element),
    )


def _is_bearing(wall: Entity) -> bool:
    try:
        return ifcopenshell.util.element.get_pset(wall, "Pset_WallCommon", "LoadBearing") is True
    except (AttributeError, TypeError, RuntimeError):  # a flaw in properties is no reason to refuse a model
        return False


def _name(element: Entity) -> str:
    long_name = element.LongName if element.is_a("IfcSpace") else None
    return " ".join(((long_name or "").strip() or element.Name or "").split())


def _label(element: Entity) -> str:
    element_type = ifcopenshell.util.element.get_type(element)
    names = (element.Name, element.ObjectType, element_type.Name if element_type else None)
    return words.plain(" ".join(filter(None, names)))


def _layers(element: Entity) -> tuple[tuple[str, float], ...]:
    material = ifcopenshell.util.element.get_material(element, should_skip_usage=True)
    if material is None or not material.is_a("IfcMaterialLayerSet"):
        return ()
    scale = ifcopenshell.util.unit.calculate_unit_scale(element.file)
    layers = material.MaterialLayers
    return tuple((words.plain(x.Material.Name if x.Material else None), x.LayerThickness * scale) for x in layers)


def _categories(member: Entity) -> tuple[str, ...]:
    """From IFC4 on, a material named only by its grade or species may still be classed as steel or wood."""
    found = (getattr(each, "Category", None) for each in ifcopenshell.util.element.get_materials(member) or ())
    return tuple(name for name in map(words.plain, found) if words.TIMBER_OR_METAL.search(name))


def _materials(element: Entity) -> tuple[str, ...]:
    material = ifcopenshell.util.element.get_material(element, should_skip_usage=True)
    if material is None:
        return ()
    shares: dict[str, float] = defaultdict(float)
    if material.is_a("IfcMaterialLayerSet"):
        for layer in material.MaterialLayers:
            shares[words.plain(layer.Material.Name if layer.Material else None)] += layer.LayerThickness
    else:
        for each in ifcopenshell.util.element.get_materials(element) or ():
            shares[words.plain(each.Name if each else None)] += 1
    return tuple(sorted(filter(None, shares), key=lambda name: -shares[name]))
