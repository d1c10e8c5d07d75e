"""The skeleton as an IfcStructuralAnalysisModel: nodes, members, sections and supports, with no loads."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import pairwise

from estribo.model.geometry import Point3, axes
from estribo.model.structure import Beam, Column, Project
from estribo_adapters.ifc.write.skeleton import Sheet, Stick, skeleton_of
from estribo_adapters.ifc.write.step import Ref, typed
from estribo_adapters.ifc.write.writer import Writer

UP = (0.0, 0.0, 1.0)


@dataclass
class AnalysisModel:
    ifc: Writer
    context: Ref
    placement: Ref  # the building's own axes
    concrete: Ref
    _nodes: dict[Point3, Ref] = field(default_factory=dict)
    _items: list[Ref] = field(default_factory=list)

    def add(self, project: Project, building: Ref, elements: Mapping[str, Ref]) -> None:
        """`elements` are the physical members, by id."""
        ifc, skeleton, parts = self.ifc, skeleton_of(project.structure), defaultdict(list)
        turning = project.settings.soil.support != "pinned"
        for foot in skeleton.feet:
            self._node(foot, self._condition("Node", "", (True, True, True, turning, turning, True)))
        for stick in skeleton.sticks:
            parts[stick.host].append(self._stick(stick))
        for ends in skeleton.links:
            self._bar("Rigid link", ends, UP, PredefinedType="USERDEFINED", ObjectType="Rigid link")
        surfaces = {sheet: self._sheet(sheet) for sheet in skeleton.sheets}
        for sheet, surface in surfaces.items():
            parts[sheet.host].append(surface)
        for sheet, start, end in skeleton.founded:
            held = self._condition("Edge", "ByLength", (True, True, True, turning, turning, True))
            shape, up = self._edge(start, end), ifc.direction(UP)
            self._connect(
                surfaces[sheet], self._item("CurveConnection", "Foundation", shape, AppliedCondition=held, Axis=up)
            )
        for host, related in parts.items():
            name = f"{host}\nanalysis"
            ifc.root("IfcRelAssignsToProduct", name, RelatedObjects=related, RelatingProduct=elements[host])
        model = ifc.root(
            "IfcStructuralAnalysisModel",
            "\nanalysis",
            Name=project.architecture.name or None,
            Description="Gross sections on rigid supports, with no loads",
            PredefinedType="LOADING_3D",
            SharedPlacement=self.placement,
        )
        ifc.root("IfcRelAssignsToGroup", "\nanalysis items", RelatedObjects=self._items, RelatingGroup=model)
        ifc.root("IfcRelServicesBuildings", "\nanalysis serves", RelatingSystem=model, RelatedBuildings=[building])

    def _stick(self, stick: Stick) -> Ref:
        member = stick.member
        x, y = axes(member.angle_deg)[1].tolist()
        depth_way = UP if isinstance(member, Beam) else (x, y, 0.0)
        bar = self._bar(stick.host, stick.ends, depth_way, stick.hinges, PredefinedType="RIGID_JOINED_MEMBER")
        self.ifc.make_of(self._section(member), bar)
        return bar

    def _bar(
        self,
        name: str,
        ends: tuple[Point3, Point3],
        axis: Point3,
        hinges: tuple[bool, bool] = (False, False),
        **kind: str,
    ) -> Ref:
        bar = self._item("CurveMember", name, self._edge(*ends), Axis=self.ifc.direction(axis), **kind)
        for end, hinged in zip(ends, hinges, strict=True):
            release = self._condition("Node", "", (True, True, True, True, False, True)) if hinged else None
            self._connect(bar, self._node(end), release)
        return bar

    def _section(self, member: Column | Beam) -> Ref:
        ifc = self.ifc
        x, y = (member.width_m, member.depth_m) if isinstance(member, Beam) else (member.bx_m, member.by_m)
        if isinstance(member, Column) and member.round:
            name, entity, sizes = f"ø{100 * x:g}", "IfcCircleProfileDef", {"Radius": x / 2}
        else:
            name, entity, sizes = f"{100 * x:g}x{100 * y:g}", "IfcRectangleProfileDef", {"XDim": x, "YDim": y}
        lengths = {key: ifc.length(size) for key, size in sizes.items()}
        shape = ifc.shared(entity, ProfileType="AREA", ProfileName=name, **lengths)
        profile = ifc.shared("IfcMaterialProfile", Material=self.concrete, Profile=shape)
        profiles = ifc.shared("IfcMaterialProfileSet", Name=name, MaterialProfiles=(profile,))
        return ifc.known_as(ifc.shared("IfcMaterialProfileSetUsage", ForProfileSet=profiles), f"\nsection {name}")

    def _sheet(self, sheet: Sheet) -> Ref:
        ifc, (x, _, z) = self.ifc, sheet.frame.tolist()
        bounds = []
        for index, loop in enumerate(sheet.loops):
            corners = [self._vertex(corner) for corner in loop]
            sides = (ifc.shared("IfcEdge", EdgeStart=a, EdgeEnd=b) for a, b in pairwise((*corners, corners[0])))
            edges = [ifc.add("IfcOrientedEdge", EdgeElement=side, Orientation=True) for side in sides]
            ring = ifc.add("IfcEdgeLoop", EdgeList=edges)
            bounds.append(ifc.add("IfcFaceBound" if index else "IfcFaceOuterBound", Bound=ring, Orientation=True))
        plane = ifc.add("IfcPlane", Position=ifc.axes(sheet.loops[0][0], x, z))
        surface = self._item(
            "SurfaceMember",
            sheet.host,
            self._topology("Face", ifc.add("IfcFaceSurface", Bounds=bounds, FaceSurface=plane, SameSense=True)),
            Description=None if sheet.thickness_m else "Ribbed",
            PredefinedType="SHELL",
            Thickness=sheet.thickness_m and ifc.length(sheet.thickness_m),
        )
        ifc.make_of(self.concrete, surface)
        for node in dict.fromkeys((*(corner for loop in sheet.loops for corner in loop), *sheet.nodes)):
            self._connect(surface, self._node(node))
        return surface

    def _node(self, at: Point3, support: Ref | None = None) -> Ref:
        if at not in self._nodes:
            shape, name = self._topology("Vertex", self._vertex(at)), str(len(self._nodes) + 1)
            self._nodes[at] = self._item("PointConnection", name, shape, AppliedCondition=support)
        return self._nodes[at]

    def _vertex(self, at: Point3) -> Ref:
        return self.ifc.shared("IfcVertexPoint", VertexGeometry=self.ifc.point(at))

    def _edge(self, start: Point3, end: Point3) -> Ref:
        return self._topology(
            "Edge", self.ifc.shared("IfcEdge", EdgeStart=self._vertex(start), EdgeEnd=self._vertex(end))
        )

    def _topology(self, kind: str, item: Ref) -> Ref:
        shown = self.ifc.add(
            "IfcTopologyRepresentation",
            ContextOfItems=self.context,
            RepresentationIdentifier="Reference",
            RepresentationType=kind,
            Items=[item],
        )
        return self.ifc.add("IfcProductDefinitionShape", Representations=[shown])

    def _item(self, kind: str, name: str, shape: Ref, **attributes: object) -> Ref:
        key, placed = (
            f"\nanalysis item {len(self._items)}",
            {"ObjectPlacement": self.placement, "Representation": shape},
        )
        self._items.append(self.ifc.root(f"IfcStructural{kind}", key, Name=name, **placed, **attributes))
        return self._items[-1]

    def _connect(self, member: Ref, connection: Ref, condition: Ref | None = None) -> None:
        self.ifc.root(
            "IfcRelConnectsStructuralMember",
            f"{self.ifc.name_of(member)}{self.ifc.name_of(connection)}",
            RelatingStructuralMember=member,
            RelatedStructuralConnection=connection,
            AppliedCondition=condition,
        )

    def _condition(self, kind: str, per: str, held: tuple[bool, ...]) -> Ref:
        """`held` is along x, y and z, then about them."""
        names = (f"{way}Stiffness{per}{axis}" for way in ("Translational", "Rotational") for axis in "XYZ")
        values = {name: typed("IfcBoolean", value) for name, value in zip(names, held, strict=True)}
        return self.ifc.shared(f"IfcBoundary{kind}Condition", **values)
