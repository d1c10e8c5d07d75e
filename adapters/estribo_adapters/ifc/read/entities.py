"""What an IFC element says of itself: its relations, names and materials."""

from collections import defaultdict
from typing import Any

import ifcopenshell
import ifcopenshell.util.element
import ifcopenshell.util.unit

from estribo_adapters.ifc.read import words

Entity = Any  # an ifcopenshell.entity_instance, whose attributes depend on the schema


def parent_of(element: Entity) -> Entity | None:
    return next((relation.RelatingObject for relation in element.Decomposes), None)


def parts_of(element: Entity) -> list[Entity]:
    relations = [relation for relation in element.IsDecomposedBy if relation.is_a("IfcRelAggregates")]
    return [part for relation in relations for part in relation.RelatedObjects if part.is_a("IfcProduct")]


def host_of(element: Entity) -> Entity | None:
    if element.is_a("IfcOpeningElement"):
        return next((relation.RelatingBuildingElement for relation in element.VoidsElements), None)
    # Asked for an attribute that an entity lacks, the library first loads all the rules of the schema.
    fills = element.FillsVoids if element.is_a("IfcElement") else ()
    return next((relation.RelatingOpeningElement for relation in fills), None)


def is_bearing(wall: Entity) -> bool:
    try:
        return ifcopenshell.util.element.get_pset(wall, "Pset_WallCommon", "LoadBearing") is True
    except (AttributeError, TypeError, RuntimeError):  # a flaw in properties is no reason to refuse a model
        return False


def name_of(element: Entity) -> str:
    long_name = element.LongName if element.is_a("IfcSpace") else None
    return " ".join(((long_name or "").strip() or element.Name or "").split())


def label_of(element: Entity) -> str:
    element_type = ifcopenshell.util.element.get_type(element)
    names = (element.Name, element.ObjectType, element_type.Name if element_type else None)
    return words.plain(" ".join(filter(None, names)))


def layers_of(element: Entity) -> tuple[tuple[str, float], ...]:
    material = ifcopenshell.util.element.get_material(element, should_skip_usage=True)
    if material is None or not material.is_a("IfcMaterialLayerSet"):
        return ()
    scale = ifcopenshell.util.unit.calculate_unit_scale(element.file)
    layers = material.MaterialLayers
    return tuple((words.plain(x.Material.Name if x.Material else None), x.LayerThickness * scale) for x in layers)


def categories_of(member: Entity) -> tuple[str, ...]:
    """From IFC4 on, a material named only by its grade or species may still be classed as steel or wood."""
    found = (getattr(each, "Category", None) for each in ifcopenshell.util.element.get_materials(member) or ())
    return tuple(name for name in map(words.plain, found) if words.TIMBER_OR_METAL.search(name))


def materials_of(element: Entity) -> tuple[str, ...]:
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
