"""Writes a small architectural IFC from prisms. Every length is given in metres."""

import math
import uuid
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import ifcopenshell
import ifcopenshell.guid
from shapely import Polygon, box

Entity = Any
Point = tuple[float, float]
Layers = tuple[tuple[str, float], ...]  # material and thickness
UNITS = {"m": (1.0, None), "cm": (100.0, "CENTI"), "mm": (1000.0, "MILLI")}


class Builder:
    """The same calls give the same file, byte for byte. The site's placement turns and moves the building."""

    def __init__(
        self,
        name: str,
        *,
        schema: str = "IFC4",
        unit: str = "m",
        rotation_deg: float = 0.0,
        offset_m: tuple[float, float, float] = (0.0, 0.0, 0.0),
    ) -> None:
        self.file = ifcopenshell.file(schema=schema)
        self.name = name
        self.scale, prefix = UNITS[unit]
        self._guids = 0
        self._related: dict[tuple[str, Entity], list[Entity]] = defaultdict(list)
        self._shared: dict[object, Entity] = {}
        new = self.file.create_entity
        self._up = new("IfcDirection", (0.0, 0.0, 1.0))
        self._history = self._owner_history() if schema == "IFC2X3" else None
        model = new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self._axes())
        self._context = new(
            "IfcGeometricRepresentationSubContext", "Body", "Model", ParentContext=model, TargetView="MODEL_VIEW"
        )
        units = [
            new("IfcSIUnit", UnitType="LENGTHUNIT", Prefix=prefix, Name="METRE"),
            new("IfcSIUnit", UnitType="AREAUNIT", Name="SQUARE_METRE"),
            new("IfcSIUnit", UnitType="VOLUMEUNIT", Name="CUBIC_METRE"),
            new("IfcSIUnit", UnitType="PLANEANGLEUNIT", Name="RADIAN"),
        ]
        assignment = new("IfcUnitAssignment", units)
        project = self.root("IfcProject", Name=name, RepresentationContexts=[model], UnitsInContext=assignment)
        site = self._place("IfcSite", "Terreno", project, self._placement(None, offset_m, rotation_deg))
        self.building = self._place("IfcBuilding", name, site, self._placement(site))

    def root(self, ifc_class: str, **attributes: Any) -> Entity:
        self._guids += 1
        guid = ifcopenshell.guid.compress(uuid.uuid5(uuid.NAMESPACE_OID, f"{self.name}/{self._guids}").hex)
        return self.file.create_entity(ifc_class, GlobalId=guid, OwnerHistory=self._history, **attributes)

    def storey(self, name: str, elevation_m: float) -> Entity:
        placement = self._placement(self.building, (0, 0, elevation_m))
        return self._place("IfcBuildingStorey", name, self.building, placement, Elevation=self._size(elevation_m))

    def prism(self, plan: Polygon, bottom_m: float, top_m: float) -> Entity:
        return self._extrusion(plan, self._axes((0, 0, bottom_m)), top_m - bottom_m)

    def profile(self, elevation: Polygon, from_y_m: float, to_y_m: float) -> Entity:
        """A shape drawn in x and z, extruded along y."""
        new = self.file.create_entity
        axis, across = new("IfcDirection", (0.0, -1.0, 0.0)), new("IfcDirection", (1.0, 0.0, 0.0))
        position = new("IfcAxis2Placement3D", self._point((0, to_y_m, 0)), axis, across)
        return self._extrusion(elevation, position, to_y_m - from_y_m)

    def element(
        self,
        ifc_class: str,
        name: str,
        parent: Entity,
        items: Sequence[Entity] = (),
        *,
        at: Point = (0.0, 0.0),
        angle_deg: float = 0.0,
        material: str | Layers = "",
        **attributes: Any,
    ) -> Entity:
        """An element in a storey, or a part of another element, placed in its parent's axes."""
        element = self.root(ifc_class, Name=name, **attributes)
        element.ObjectPlacement = self._placement(parent, (*at, 0), angle_deg)
        if items:
            element.Representation = self.file.create_entity(
                "IfcProductDefinitionShape", None, None, [self._body(items)]
            )
        if material:
            self._related["material", self._material(material)].append(element)
        if ifc_class != "IfcOpeningElement":
            contained = parent.is_a("IfcBuildingStorey") and ifc_class != "IfcSpace"
            self._related["contains" if contained else "aggregates", parent].append(element)
        return element

    def space(self, name: str, number: str, storey: Entity, plan: Polygon, height_m: float) -> Entity:
        required: dict[str, Any] = {"InteriorOrExteriorSpace": "INTERNAL"} if self.file.schema == "IFC2X3" else {}
        body = [self.prism(plan, 0, height_m)]
        return self.element("IfcSpace", number, storey, body, LongName=name, CompositionType="ELEMENT", **required)

    def void(self, host: Entity, item: Entity) -> Entity:
        """`item` is in the host's axes."""
        opening = self.element("IfcOpeningElement", "Vão", host, [item])
        self.root("IfcRelVoidsElement", RelatingBuildingElement=host, RelatedOpeningElement=opening)
        return opening

    def filling(
        self,
        ifc_class: str,
        name: str,
        storey: Entity,
        void: Entity,
        at: Point,
        angle_deg: float,
        size: Sequence[float],
    ) -> Entity:
        """A door or window centred on `at`. `size` is its width, sill, head and the thickness of its wall."""
        width_m, sill_m, head_m, _ = size
        key = (ifc_class, *size)
        if key not in self._shared:
            new = self.file.create_entity
            source = new("IfcRepresentationMap", self._axes(), self._body(self._joinery(ifc_class, *size)))
            self._shared[key] = source, new("IfcCartesianTransformationOperator3D", LocalOrigin=self._point((0, 0, 0)))
        item = self.file.create_entity("IfcMappedItem", *self._shared[key])
        overall: dict[str, Any] = {"OverallWidth": self._size(width_m), "OverallHeight": self._size(head_m - sill_m)}
        element = self.element(ifc_class, name, storey, [item], at=at, angle_deg=angle_deg, **overall)
        self.root("IfcRelFillsElement", RelatingOpeningElement=void, RelatedBuildingElement=element)
        return element

    def write(self, path: Path) -> Path:
        for (relation, one), many in self._related.items():
            if relation == "contains":
                self.root("IfcRelContainedInSpatialStructure", RelatingStructure=one, RelatedElements=many)
            elif relation == "aggregates":
                self.root("IfcRelAggregates", RelatingObject=one, RelatedObjects=many)
            else:
                self.root("IfcRelAssociatesMaterial", RelatingMaterial=one, RelatedObjects=many)
        self._related.clear()
        header = self.file.header.file_name
        header.name, header.time_stamp = path.name, "2026-01-01T00:00:00"
        header.preprocessor_version, header.originating_system = "IfcOpenShell", "Estribo sample models"
        path.write_text(self.file.to_string(), encoding="ascii", newline="\n")
        return path

    def _joinery(self, ifc_class: str, width_m: float, sill_m: float, head_m: float, wall_m: float) -> list[Entity]:
        outer = box(-width_m / 2, sill_m, width_m / 2, head_m)
        foot_m = sill_m if ifc_class == "IfcDoor" else sill_m + 0.04
        leaf = box(-width_m / 2 + 0.04, foot_m, width_m / 2 - 0.04, head_m - 0.04)
        return [self.profile(outer.difference(leaf), -wall_m / 2, wall_m / 2), self.profile(leaf, -0.015, 0.015)]

    def _place(self, ifc_class: str, name: str, parent: Entity, placement: Entity, **attributes: Any) -> Entity:
        place = self.root(ifc_class, Name=name, ObjectPlacement=placement, CompositionType="ELEMENT", **attributes)
        self._related["aggregates", parent].append(place)
        return place

    def _material(self, material: str | Layers) -> Entity:
        new = self.file.create_entity
        if material not in self._shared and isinstance(material, str):
            self._shared[material] = new("IfcMaterial", material)
        elif material not in self._shared and not isinstance(material, str):
            layers = [new("IfcMaterialLayer", self._material(name), self._size(size)) for name, size in material]
            self._shared[material] = new("IfcMaterialLayerSet", layers)
        return self._shared[material]

    def _owner_history(self) -> Entity:
        new = self.file.create_entity
        organisation = new("IfcOrganization", Name="Estribo")
        user = new("IfcPersonAndOrganization", new("IfcPerson", FamilyName="Estribo"), organisation)
        application = new("IfcApplication", organisation, "1", "Estribo sample models", "estribo")
        return new("IfcOwnerHistory", user, application, ChangeAction="NOCHANGE", CreationDate=0)

    def _body(self, items: Sequence[Entity]) -> Entity:
        kind = "MappedRepresentation" if items[0].is_a("IfcMappedItem") else "SweptSolid"
        return self.file.create_entity("IfcShapeRepresentation", self._context, "Body", kind, items)

    def _extrusion(self, shape: Polygon, position: Entity, depth_m: float) -> Entity:
        new = self.file.create_entity
        shape = shape.simplify(1e-6).normalize().reverse()  # anticlockwise, from a fixed corner
        rings = [[self._point(xy) for xy in ring.coords[:-1]] for ring in (shape.exterior, *shape.interiors)]
        outer, *inner = (new("IfcPolyline", [*ring, ring[0]]) for ring in rings)
        if inner:
            profile = new("IfcArbitraryProfileDefWithVoids", "AREA", None, outer, inner)
        else:
            profile = new("IfcArbitraryClosedProfileDef", "AREA", None, outer)
        return new("IfcExtrudedAreaSolid", profile, position, self._up, self._size(depth_m))

    def _placement(self, parent: Entity, at: Sequence[float] = (0, 0, 0), angle_deg: float = 0.0) -> Entity:
        relative_to = parent.ObjectPlacement if parent else None
        return self.file.create_entity("IfcLocalPlacement", relative_to, self._axes(at, angle_deg))

    def _axes(self, at: Sequence[float] = (0, 0, 0), angle_deg: float = 0.0) -> Entity:
        key = ("axes", *at, angle_deg)
        if key not in self._shared:
            new, angle = self.file.create_entity, math.radians(angle_deg)
            along = new("IfcDirection", (round(math.cos(angle), 14) + 0.0, round(math.sin(angle), 14) + 0.0, 0.0))
            self._shared[key] = new("IfcAxis2Placement3D", self._point(at), self._up, along)
        return self._shared[key]

    def _point(self, coordinates: Sequence[float]) -> Entity:
        key = tuple(map(self._size, coordinates))
        if key not in self._shared:
            self._shared[key] = self.file.create_entity("IfcCartesianPoint", key)
        return self._shared[key]

    def _size(self, length_m: float) -> float:
        return round(float(length_m) * self.scale, 6) + 0.0
