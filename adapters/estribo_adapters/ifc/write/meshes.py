"""Welded mesh in IFC4: one type, with its wires, for each mesh and size, and one mapped copy of it for each piece."""

from dataclasses import dataclass, field

import numpy as np

from estribo.model.bars import bar_area_m2
from estribo.model.meshes import MESH_GRADE, MeshPiece, overhang_m, wires
from estribo.model.results import MemberResult
from estribo_adapters.describe import global_id, mesh_label
from estribo_adapters.ifc.write.members import material
from estribo_adapters.ifc.write.step import Ref
from estribo_adapters.ifc.write.writer import Writer


@dataclass
class Meshes:
    ifc: Writer
    context: Ref
    _types: dict[object, tuple[Ref, Ref]] = field(default_factory=dict)  # with the item that maps its wires
    _quantities: dict[object, Ref] = field(default_factory=dict)

    def add(self, host: MemberResult, storey: Ref, placement: Ref, datum_m: float) -> None:
        """All the pieces of a member. `placement` is the building's axes at the elevation `datum_m`."""
        ifc, link = self.ifc, None
        for number, piece in enumerate(host.design.meshes, 1):
            (mesh_type, item), (x, y, z) = self._type(piece), piece.corner
            along, normal = np.array(piece.long_side), np.cross(piece.long_side, piece.cross_side)
            axes = ifc.axes((x, y, z - datum_m), *((v / np.linalg.norm(v)).tolist() for v in (along, normal)))
            element = ifc.root(
                "IfcReinforcingMesh",
                f"{host.id}\nmesh {number}",
                Name=f"{host.member.mark} {piece.mark}",
                Description=mesh_label(piece),
                Tag=piece.mark,
                ObjectPlacement=ifc.placement(placement, axes),
                Representation=ifc.shape(self.context, "MappedRepresentation", [item]),
                SteelGrade=MESH_GRADE,
                **self._sizes(piece),
            )
            ifc.contain(storey, element)
            ifc.classify(mesh_type, element)
            ifc.make_of(material(ifc, MESH_GRADE, "steel"), element)
            if amounts := self._quantities.get(piece.shape_key):
                ifc.define(amounts, element)
            else:
                values = (
                    ("Count", "Count", 1),
                    ("Length", "Length", piece.length_m),
                    ("Weight", "Weight", piece.mass_kg),
                )
                name = "Qto_ReinforcingElementBaseQuantities"
                self._quantities[piece.shape_key] = ifc.quantity_set(element, name, values)
            if link:
                ifc.define(link, element)
            else:
                hosted = {"HostGuid": global_id(ifc.key, host.id), "Host": host.id}
                link = ifc.property_set(element, "Estribo_Bar", hosted)

    def _sizes(self, piece: MeshPiece) -> dict[str, float]:
        mesh, length = piece.mesh, self.ifc.length
        sizes = {"MeshLength": length(piece.length_m), "MeshWidth": length(piece.width_m)}
        ways = ("Longitudinal", mesh.long_mm, mesh.long_pitch_m), ("Transverse", mesh.cross_mm, mesh.cross_pitch_m)
        for way, wire_mm, pitch_m in ways:
            sizes[f"{way}BarNominalDiameter"] = length(wire_mm / 1000)
            sizes[f"{way}BarCrossSectionArea"] = round(bar_area_m2(wire_mm), 9)
            sizes[f"{way}BarSpacing"] = length(pitch_m)
        return sizes

    def _type(self, piece: MeshPiece) -> tuple[Ref, Ref]:
        """Its x axis runs along the long wires, and its y axis along the cross ones."""
        if piece.shape_key not in self._types:
            ifc, mesh = self.ifc, piece.mesh
            long = self._wires(0, mesh.long_mm, mesh.long_pitch_m, piece.length_m, piece.width_m)
            cross = self._wires(1, mesh.cross_mm, mesh.cross_pitch_m, piece.width_m, piece.length_m)
            body = ifc.representation(self.context, "SweptSolid", long + cross)
            source = ifc.add("IfcRepresentationMap", MappingOrigin=ifc.axes(), MappedRepresentation=body)
            mesh_type = ifc.root(
                "IfcReinforcingMeshType",
                f"\nmesh type {len(self._types)}",
                Name=mesh_label(piece),
                RepresentationMaps=[source],
                PredefinedType="NOTDEFINED",
                **self._sizes(piece),
            )
            unmoved = ifc.shared("IfcCartesianTransformationOperator3D", LocalOrigin=ifc.point((0, 0, 0)))
            item = ifc.add("IfcMappedItem", MappingSource=source, MappingTarget=unmoved)
            self._types[piece.shape_key] = mesh_type, item
        return self._types[piece.shape_key]

    def _wires(self, axis: int, wire_mm: float, pitch_m: float, length_m: float, across_m: float) -> list[Ref]:
        ifc, radius = self.ifc, wire_mm / 2000
        profile = ifc.shared("IfcCircleProfileDef", ProfileType="AREA", Radius=ifc.length(radius))
        places = (overhang_m(across_m, pitch_m) + index * pitch_m for index in range(wires(across_m, pitch_m)))
        return [
            ifc.shared(
                "IfcExtrudedAreaSolid",
                SweptArea=profile,
                Position=ifc.axes((at, 0, -radius) if axis else (0, at, radius), (0, 0, 1), (1 - axis, axis, 0)),
                ExtrudedDirection=ifc.direction((0, 0, 1)),
                Depth=ifc.length(length_m),
            )
            for at in places
        ]
