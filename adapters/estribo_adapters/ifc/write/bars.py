"""Bar sets in IFC4: one type and solid for each bent shape, and one mapped repeat of it for each bar."""

import math
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from estribo.model.bars import BarSet
from estribo.model.geometry import Array, Point3
from estribo.model.results import MemberResult
from estribo_adapters.describe import global_id
from estribo_adapters.ifc.write.members import material
from estribo_adapters.ifc.write.step import Raw, encoded, typed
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
    sizes: dict[str, Raw]  # as the attributes of an element
    sprung: dict[bytes, Raw] = field(default_factory=dict)  # those of its sprung or turned bars, by their points
    items: dict[tuple[Raw, tuple[float, ...]], Raw] = field(default_factory=dict)  # by solid and place
    bodies: dict[object, Raw] = field(default_factory=dict)
    laid: dict[object, list[Raw]] = field(default_factory=dict)  # the bodies of sets, by how their bars lie
    quantities: dict[int, Raw] = field(default_factory=dict)  # by the number of bars


class _Frame(NamedTuple):
    """Axes that follow a bar's first two legs, so that equal bars have equal points in them."""

    rows: Array
    corners: Array
    key: bytes
    turned: dict[str, Raw]  # as the attributes of a placement


@dataclass
class Bars:
    ifc: Writer
    context: Raw
    singly: bool = False  # an element is one bar, not a set
    _shapes: dict[object, _Shape] = field(default_factory=dict)
    _frames: dict[object, _Frame] = field(default_factory=dict)
    _targets: dict[tuple[float, ...], Raw] = field(default_factory=dict)  # by place
    _commons: dict[tuple[str, float], Raw | None] = field(default_factory=dict)

    def add(self, host: MemberResult, storey: Raw, placement: Raw, datum_m: float) -> None:
        """All the bars of a member. `placement` is the building's axes at the elevation `datum_m`."""
        ifc, link = self.ifc, None
        for number, bars in enumerate(host.design.bars, 1):
            frame = self._frame(bars)
            shape, count = self._shape(bars, frame), 1 if self.singly else bars.count
            stated = {"Name": f"{host.member.mark} {bars.mark}", "Description": bars.role, "Tag": bars.mark}
            steel = material(ifc, bars.grade, "steel")
            for index, body in enumerate(self._bodies(shape, frame, bars)):
                x, y, z = (bars.points[0] + bars.offsets[index]).tolist() if self.singly else bars.path[0]
                axes = ifc.shared("IfcAxis2Placement3D", Location=ifc.point((x, y, z - datum_m)), **frame.turned)
                name = f"{host.id}\nbars {number}" + f".{index + 1}" * self.singly
                placed = {"ObjectPlacement": ifc.placement(placement, axes), "Representation": body}
                element = ifc.root("IfcReinforcingBar", name, **placed, **stated, **shape.sizes)
                ifc.contain(storey, element)
                ifc.classify(shape.bar_type, element)
                ifc.make_of(steel, element)
                self._describe(element, shape, bars, count)
                if link:
                    ifc.define(link, element)
                else:
                    values = {"HostGuid": global_id(ifc.key, host.id), "Host": host.id}
                    link = ifc.property_set(element, "Estribo_Bar", values)

    def _describe(self, element: Raw, shape: _Shape, bars: BarSet, count: int) -> None:
        """Elements that are alike share their sets."""
        ifc, pitch_m = self.ifc, round(bars.pitch_m, 4) * (bars.count > 1)
        if count in shape.quantities:
            ifc.define(shape.quantities[count], element)
        else:
            amounts = (
                ("Count", "Count", count),
                ("Length", "Length", count * bars.length_m),
                ("Weight", "Weight", count * bars.mass_kg / bars.count),
            )
            shape.quantities[count] = ifc.quantity_set(element, "Qto_ReinforcingElementBaseQuantities", amounts)
        if common := self._commons.get((bars.mark, pitch_m)):
            ifc.define(common, element)
        else:
            values = {"Reference": typed("IfcIdentifier", bars.mark), "BarSpacing": ifc.positive_length(pitch_m)}
            self._commons[bars.mark, pitch_m] = ifc.property_set(element, "Pset_ReinforcingBarCommon", values)

    def _frame(self, bars: BarSet) -> _Frame:
        if bars.legs not in self._frames:
            x0, y0, z0 = bars.path[0]
            path = [(round(x - x0, 6), round(y - y0, 6), round(z - z0, 6)) for x, y, z in bars.path]
            x = _unit(path[1])
            across = (_cross(x, p) for p in (*path[2:], (0.0, 0.0, 1.0), (0.0, 1.0, 0.0)))
            z = _unit(next(p for p in across if math.hypot(*p) > 1e-3))
            rows = np.array([x, _cross(z, x), z])
            corners = (path @ rows.T).round(5) + 0.0
            turned = {"RefDirection": self.ifc.direction(x), "Axis": self.ifc.direction(z)}
            self._frames[bars.legs] = _Frame(rows, corners, corners.tobytes(), turned)
        return self._frames[bars.legs]

    def _shape(self, bars: BarSet, frame: _Frame) -> _Shape:
        ifc, predefined = self.ifc, "PUNCHING" if bars.group.startswith("punching") else TYPES.get(bars.role, "MAIN")
        key = (predefined, bars.grade, bars.diameter_mm, bars.mandrel, bars.length_m, frame.key)
        if key not in self._shapes:
            solid = self._solid(bars, frame.corners)
            sizes = {
                "NominalDiameter": Raw(encoded(ifc.length(bars.diameter_m))),
                "CrossSectionArea": Raw(encoded(round(bars.bar_area_m2, 9))),
                "BarLength": Raw(encoded(ifc.length(bars.length_m))),
            }
            bar_type = ifc.root(
                "IfcReinforcingBarType",
                f"\nbar type {len(self._shapes)}",
                Name=f"{bars.grade} ø{bars.diameter_mm:g} C={100 * bars.length_m:.0f}",
                RepresentationMaps=[solid],
                PredefinedType=predefined,
                **sizes,
            )
            self._shapes[key] = _Shape(bar_type, solid, sizes | {"SteelGrade": Raw(encoded(bars.grade))})
        return self._shapes[key]

    def _solid(self, bars: BarSet, corners: Array) -> Raw:
        disk = self.ifc.add("IfcSweptDiskSolid", Directrix=self._curve(bars, corners), Radius=bars.diameter_m / 2)
        body = self.ifc.representation(self.context, "AdvancedSweptSolid", [disk])
        return self.ifc.add("IfcRepresentationMap", MappingOrigin=self.ifc.axes(), MappedRepresentation=body)

    def _sprung(self, bars: BarSet, frame: _Frame, shape: _Shape) -> list[Raw]:
        """The solid of each bar as it is fixed. Its type keeps the shape in which it is bent."""
        moved = {index for spring in bars.springs for index, move in enumerate(spring.moves) if any(move)}
        moved |= {index for index, corner in enumerate(bars.hooks) if corner}
        lines, firsts, solids = bars.lines, bars.offsets + bars.points[0], [shape.solid] * bars.count
        for index in sorted(index for index in moved | bars.eased if index < bars.count):
            corners = ((lines[index] - firsts[index]) @ frame.rows.T).round(5) + 0.0
            if (key := corners.tobytes()) not in shape.sprung:
                shape.sprung[key] = self._solid(bars, corners)
            solids[index] = shape.sprung[key]
        return solids

    def _curve(self, bars: BarSet, corners: Array) -> Raw:
        points, segments = [corners[0].tolist()], []
        for piece in bent(corners, bars.bend_radius_m):
            indices = list(range(len(points), len(points) + len(piece) + 1))
            segments.append(typed("IfcArcIndex" if len(piece) == 2 else "IfcLineIndex", indices))
            points += piece
        listed = self.ifc.add("IfcCartesianPointList3D", CoordList=np.round(points, 8).tolist())
        return self.ifc.add("IfcIndexedPolyCurve", Points=listed, Segments=segments, SelfIntersect=False)

    def _bodies(self, shape: _Shape, frame: _Frame, bars: BarSet) -> list[Raw]:
        """One for each element that the set makes."""
        key = (bars.legs, bars.count, bars.step, bars.moves)
        if key not in shape.laid:
            solids = self._sprung(bars, frame, shape) if bars.is_reshaped else [shape.solid] * bars.count
            parts = [[solid] for solid in solids] if self.singly else [solids]
            shape.laid[key] = [self._body(shape, frame, bars, part) for part in parts]
        return shape.laid[key]

    def _body(self, shape: _Shape, frame: _Frame, bars: BarSet, solids: list[Raw]) -> Raw:
        """Of the whole set, or of one bar of it in that bar's own place."""
        whole = not self.singly and (bars.count > 1 or bars.shifts)
        key = (frame.rows.tobytes(), bars.step, bars.shifts, *solids) if whole else solids[0]
        if key not in shape.bodies:
            places = ((bars.offsets @ frame.rows.T).round(7) + 0.0).tolist() if whole else [(0.0, 0.0, 0.0)]
            items = []
            for solid, (x, y, z) in zip(solids, places, strict=True):
                place = x, y, z
                if (solid, place) not in shape.items:
                    target = self._targets.get(place) or self._target(place)
                    shape.items[solid, place] = self.ifc.add("IfcMappedItem", MappingSource=solid, MappingTarget=target)
                items.append(shape.items[solid, place])
            shape.bodies[key] = self.ifc.shape(self.context, "MappedRepresentation", items)
        return shape.bodies[key]

    def _target(self, place: tuple[float, ...]) -> Raw:
        self._targets[place] = self.ifc.add("IfcCartesianTransformationOperator3D", LocalOrigin=self.ifc.point(place))
        return self._targets[place]


def _moved(start: Point3, way: Point3, times: float) -> Point3:
    return start[0] + times * way[0], start[1] + times * way[1], start[2] + times * way[2]


def _unit(way: Point3) -> Point3:
    length = math.hypot(*way)
    return way[0] / length, way[1] / length, way[2] / length


def _cross(a: Point3, b: Point3) -> Point3:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def bent(corners: Array, radius_m: float) -> list[list[Point3]]:
    """The centre line after its first point: the end of each straight part, and the middle and end of each arc."""
    points = corners.tolist()
    sides = [math.dist(a, b) for a, b in pairwise(points)]
    along = [_unit(_moved(b, a, -1.0)) for a, b in pairwise(points)]
    turns = [2 * math.asin(min(1.0, math.dist(a, b) / 2)) for a, b in pairwise(along)]
    curved = (turn if radius_m * (1 - math.cos(turn / 2)) > FLATTEST_M else 0.0 for turn in turns)
    setbacks = [0.0, *(radius_m * math.tan(turn / 2) for turn in curved), 0.0]
    # Where a leg is too short for the bends at its ends, they are drawn tighter rather than folded back.
    room = [min(1.0, side / max(a + b, 1e-12)) for side, (a, b) in zip(sides, pairwise(setbacks), strict=True)]
    setbacks[1:-1] = [setback * min(both) for setback, both in zip(setbacks[1:], pairwise(room), strict=False)]
    pieces = []
    for index, side in enumerate(sides):
        corner, setback = points[index + 1], setbacks[index + 1]
        if side - setbacks[index] - setback > SHORTEST_M:
            pieces.append([_moved(corner, along[index], -setback)])
        if setback > SHORTEST_M:
            inward = _unit(_moved(along[index + 1], along[index], -1.0))
            middle = _moved(corner, inward, setback * math.tan(turns[index] / 4))
            pieces.append([middle, _moved(corner, along[index + 1], setback)])
    return pieces
