"""Bar sets in IFC4: one type and solid for each bent shape, and one mapped repeat of it for each bar."""

import math
from dataclasses import dataclass, field

import numpy as np

from estribo.model.bars import BarSet
from estribo.model.geometry import Array, Point3
from estribo.model.results import MemberResult
from estribo_adapters.describe import global_id
from estribo_adapters.ifc.write.members import material
from estribo_adapters.ifc.write.step import Raw, typed
from estribo_adapters.ifc.write.writer import Writer

TYPES = {
    "stirrup": "SHEAR",
    "tie": "LIGATURE",
    "cross-tie": "LIGATURE",
    "hairpin": "EDGE",
    "starter": "ANCHORING",
    "edge": "EDGE",
    "shear": "SHEAR",
    "opening": "EDGE",
    "jamb": "EDGE",
    "wall-tie": "ANCHORING",
    "slab-tie": "ANCHORING",
    "dowel": "ANCHORING",
}
SHORTEST_M = 1e-4  # a straight part or an arc shorter than this is not drawn
FLATTEST_M = 1e-5  # an arc that rises less is a straight line, to the file's precision


@dataclass
class _Shape:
    bar_type: Raw
    solid: Raw  # its representation map
    repeats: dict[Point3, list[Raw]] = field(default_factory=dict)  # by the step between bars
    quantities: dict[int, Raw] = field(default_factory=dict)  # by the number of bars


@dataclass
class Bars:
    ifc: Writer
    context: Raw
    _shapes: dict[object, _Shape] = field(default_factory=dict)
    _frames: dict[bytes, tuple[Array, Array]] = field(default_factory=dict)
    _commons: dict[tuple[str, float], Raw | None] = field(default_factory=dict)

    def add(self, host: MemberResult, storey: Raw, placement: Raw, datum_m: float) -> None:
        """All the bars of a member. `placement` is the building's axes at the elevation `datum_m`."""
        ifc, link = self.ifc, None
        for number, bars in enumerate(host.design.bars, 1):
            frame, local = self._frame(bars)
            shape, (x, y, z) = self._shape(bars, local), bars.path[0]
            axes = ifc.axes((x, y, z - datum_m), frame[0].tolist(), frame[2].tolist())
            element = ifc.root(
                "IfcReinforcingBar",
                f"{host.id}\nbars {number}",
                Name=f"{host.member.mark} {bars.mark}",
                Description=bars.role,
                Tag=bars.mark,
                ObjectPlacement=ifc.placement(placement, axes),
                Representation=ifc.shape(self.context, "MappedRepresentation", self._repeats(shape, bars, frame)),
                SteelGrade=bars.grade,
                NominalDiameter=ifc.length(bars.diameter_m),
                CrossSectionArea=round(bars.bar_area_m2, 9),
                BarLength=ifc.length(bars.length_m),
            )
            ifc.contain(storey, element)
            ifc.classify(shape.bar_type, element)
            ifc.make_of(material(ifc, bars.grade, "steel"), element)
            self._describe(element, shape, bars)
            if link:
                ifc.define(link, element)
            else:
                values = {"HostGuid": global_id(ifc.key, host.id), "Host": host.id}
                link = ifc.property_set(element, "Estribo_Bar", values)

    def _describe(self, element: Raw, shape: _Shape, bars: BarSet) -> None:
        """Bar sets that are alike share their sets."""
        ifc, pitch_m = self.ifc, round(bars.pitch_m, 4) * (bars.count > 1)
        if bars.count in shape.quantities:
            ifc.define(shape.quantities[bars.count], element)
        else:
            length_m = bars.count * bars.length_m
            amounts = (
                ("Count", "Count", bars.count),
                ("Length", "Length", length_m),
                ("Weight", "Weight", bars.mass_kg),
            )
            shape.quantities[bars.count] = ifc.quantity_set(element, "Qto_ReinforcingElementBaseQuantities", amounts)
        if common := self._commons.get((bars.mark, pitch_m)):
            ifc.define(common, element)
        else:
            values = {"Reference": typed("IfcIdentifier", bars.mark), "BarSpacing": ifc.positive_length(pitch_m)}
            self._commons[bars.mark, pitch_m] = ifc.property_set(element, "Pset_ReinforcingBarCommon", values)

    def _frame(self, bars: BarSet) -> tuple[Array, Array]:
        """Axes (as rows) that follow the bar's first two legs, so that equal bars have equal points in them."""
        points = (bars.points - bars.points[0]).round(6) + 0.0
        if (key := points.tobytes()) not in self._frames:
            x = points[1] / np.linalg.norm(points[1])
            across = (p - (p @ x) * x for p in (*points[2:], np.array([0.0, 0.0, 1.0]), np.array([0.0, 1.0, 0.0])))
            y = next(p / np.linalg.norm(p) for p in across if np.linalg.norm(p) > 1e-3)
            frame = np.array([x, y, np.cross(x, y)])
            self._frames[key] = frame, (points @ frame.T).round(5) + 0.0
        return self._frames[key]

    def _shape(self, bars: BarSet, local: Array) -> _Shape:
        ifc, predefined = self.ifc, "PUNCHING" if bars.group.startswith("punching") else TYPES.get(bars.role, "MAIN")
        key = (predefined, bars.grade, bars.diameter_mm, bars.mandrel, bars.length_m, local.tobytes())
        if key not in self._shapes:
            disk = ifc.add("IfcSweptDiskSolid", Directrix=self._curve(bars, local), Radius=bars.diameter_m / 2)
            body = ifc.representation(self.context, "AdvancedSweptSolid", [disk])
            solid = ifc.add("IfcRepresentationMap", MappingOrigin=ifc.axes(), MappedRepresentation=body)
            bar_type = ifc.root(
                "IfcReinforcingBarType",
                f"\nbar type {len(self._shapes)}",
                Name=f"{bars.grade} ø{bars.diameter_mm:g} C={100 * bars.length_m:.0f}",
                RepresentationMaps=[solid],
                PredefinedType=predefined,
                NominalDiameter=ifc.length(bars.diameter_m),
                CrossSectionArea=round(bars.bar_area_m2, 9),
                BarLength=ifc.length(bars.length_m),
            )
            self._shapes[key] = _Shape(bar_type, solid)
        return self._shapes[key]

    def _curve(self, bars: BarSet, corners: Array) -> Raw:
        points, segments = [corners[0]], []
        for piece in bent(corners, bars.bend_radius_m):
            indices = list(range(len(points), len(points) + len(piece) + 1))
            segments.append(typed("IfcArcIndex" if len(piece) == 2 else "IfcLineIndex", indices))
            points += piece
        listed = self.ifc.add("IfcCartesianPointList3D", CoordList=np.round(points, 8).tolist())
        return self.ifc.add("IfcIndexedPolyCurve", Points=listed, Segments=segments, SelfIntersect=False)

    def _repeats(self, shape: _Shape, bars: BarSet, frame: Array) -> list[Raw]:
        x, y, z = (frame @ bars.step).round(7).tolist()
        items = shape.repeats.setdefault((x, y, z), [])
        for index in range(len(items), bars.count):
            origin = self.ifc.point((index * x, index * y, index * z))
            target = self.ifc.shared("IfcCartesianTransformationOperator3D", LocalOrigin=origin)
            items.append(self.ifc.shared("IfcMappedItem", MappingSource=shape.solid, MappingTarget=target))
        return items[: bars.count]


def bent(corners: Array, radius_m: float) -> list[list[Array]]:
    """The centre line after its first point: the end of each straight part, and the middle and end of each arc."""
    legs = np.diff(corners, axis=0)
    sides = np.linalg.norm(legs, axis=1)
    along = legs / sides[:, None]
    turns = np.arccos(np.clip((along[:-1] * along[1:]).sum(axis=1), -1, 1))
    setbacks = np.array([0.0, *(radius_m * np.tan(turns / 2)), 0.0])
    setbacks[1:-1] *= radius_m * (1 - np.cos(turns / 2)) > FLATTEST_M
    # Where a leg is too short for the bends at its ends, they are drawn tighter rather than folded back.
    room = np.minimum(1, sides / np.maximum(setbacks[:-1] + setbacks[1:], 1e-12))
    setbacks[1:-1] *= np.minimum(room[:-1], room[1:])
    pieces = []
    for index, side in enumerate(sides):
        corner, setback = corners[index + 1], setbacks[index + 1]
        if side - setbacks[index] - setback > SHORTEST_M:
            pieces.append([corner - setback * along[index]])
        if setback > SHORTEST_M:
            inward = along[index + 1] - along[index]
            middle = corner + inward / np.linalg.norm(inward) * setback * math.tan(turns[index] / 4)
            pieces.append([middle, corner + setback * along[index + 1]])
    return pieces
