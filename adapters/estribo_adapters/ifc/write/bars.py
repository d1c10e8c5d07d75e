"""Bar sets in IFC4: one type and solid for each bent shape, and one mapped repeat of it for each bar."""

from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from estribo.model.bars import BarSet
from estribo.model.geometry import Array, Point3
from estribo.model.results import MemberResult
from estribo_adapters.describe import global_id
from estribo_adapters.ifc.write.bends import bent, own_axes
from estribo_adapters.ifc.write.members import material
from estribo_adapters.ifc.write.step import Raw, real, string, typed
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


@dataclass
class _Shape:
    bar_type: Raw
    solid: Raw  # its representation map
    sizes: str  # the attributes of an element, from SteelGrade on
    sprung: dict[bytes, Raw] = field(default_factory=dict)  # those of its sprung or turned bars, by their points
    items: dict[tuple[Raw, float, float, float], Raw] = field(default_factory=dict)  # by solid and place
    bodies: dict[object, Raw] = field(default_factory=dict)
    laid: dict[object, list[Raw]] = field(default_factory=dict)  # the bodies of sets, by how their bars lie
    quantities: dict[int, Raw] = field(default_factory=dict)  # by the number of bars


class _Frame(NamedTuple):
    """A bar's own axes, and its corners in them."""

    rows: Array
    corners: Array
    key: bytes
    x: Point3
    z: Point3


@dataclass
class Bars:
    ifc: Writer
    context: Raw
    singly: bool = False  # an element is one bar, not a set
    _shapes: dict[object, _Shape] = field(default_factory=dict)
    _frames: dict[object, _Frame] = field(default_factory=dict)
    _commons: dict[tuple[str, float], Raw | None] = field(default_factory=dict)

    def add(self, host: MemberResult, storey: Raw, placement: Raw, datum_m: float) -> None:
        """All the bars of a member. `placement` is the building's axes at the elevation `datum_m`."""
        ifc, link = self.ifc, None
        for number, bars in enumerate(host.design.bars, 1):
            frame = self._frame(bars)
            shape, count = self._shape(bars, frame), 1 if self.singly else bars.count
            named = f"{string(f'{host.member.mark} {bars.mark}')},{string(bars.role)},$"
            steel = material(ifc, bars.grade, "steel")
            for index, body in enumerate(self._bodies(shape, frame, bars)):
                x, y, z = (bars.points[0] + bars.offsets[index]).tolist() if self.singly else bars.path[0]
                placed = ifc.placement(placement, ifc.axes((x, y, z - datum_m), frame.x, frame.z))
                name = f"{host.id}\nbars {number}" + f".{index + 1}" * self.singly
                element = ifc.put_root(
                    "IFCREINFORCINGBAR", name, f"{named},{placed},{body},{string(bars.mark)},{shape.sizes}"
                )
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
            x, _, z = axes = own_axes(path)
            rows = np.array(axes)
            corners = (path @ rows.T).round(5) + 0.0
            self._frames[bars.legs] = _Frame(rows, corners, corners.tobytes(), x, z)
        return self._frames[bars.legs]

    def _shape(self, bars: BarSet, frame: _Frame) -> _Shape:
        ifc, predefined = self.ifc, "PUNCHING" if bars.group.startswith("punching") else TYPES.get(bars.role, "MAIN")
        key = (predefined, bars.grade, bars.diameter_mm, bars.mandrel, bars.length_m, frame.key)
        if key not in self._shapes:
            solid = self._solid(bars, frame.corners)
            sizes = ",".join(
                map(real, (ifc.length(bars.diameter_m), round(bars.bar_area_m2, 9), ifc.length(bars.length_m)))
            )
            name = string(f"{bars.grade} ø{bars.diameter_mm:g} C={100 * bars.length_m:.0f}")
            rest = f"{name},$,$,$,({solid}),$,$,.{predefined}.,{sizes},$,$,$"
            bar_type = ifc.put_root("IFCREINFORCINGBARTYPE", f"\nbar type {len(self._shapes)}", rest)
            self._shapes[key] = _Shape(bar_type, solid, f"{string(bars.grade)},{sizes},$,$")
        return self._shapes[key]

    def _solid(self, bars: BarSet, corners: Array) -> Raw:
        ifc = self.ifc
        disk = ifc.put(f"IFCSWEPTDISKSOLID({self._curve(bars, corners)},{real(bars.diameter_m / 2)},$,$,$)")
        body = ifc.representation(self.context, "AdvancedSweptSolid", [disk])
        return ifc.put(f"IFCREPRESENTATIONMAP({ifc.axes()},{body})")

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
            at = len(points)
            segments.append(f"IFCARCINDEX(({at},{at + 1},{at + 2}))" if piece[1:] else f"IFCLINEINDEX(({at},{at + 1}))")
            points += piece
        listed = ",".join([f"({_fine(x)},{_fine(y)},{_fine(z)})" for x, y, z in points])
        return self.ifc.put(
            f"IFCINDEXEDPOLYCURVE({self.ifc.put(f'IFCCARTESIANPOINTLIST3D(({listed}))')},({','.join(segments)}),.F.)"
        )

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
            items = [
                shape.items.get((solid, x, y, z)) or self._item(shape, solid, (x, y, z))
                for solid, (x, y, z) in zip(solids, places, strict=True)
            ]
            shape.bodies[key] = self.ifc.shape(self.context, "MappedRepresentation", items)
        return shape.bodies[key]

    def _item(self, shape: _Shape, solid: Raw, place: Point3) -> Raw:
        target = self.ifc.put_once(f"IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,{self.ifc.point(place)},$,$)")
        made = shape.items[solid, *place] = self.ifc.put(f"IFCMAPPEDITEM({solid},{target})")
        return made


@lru_cache(maxsize=16384)
def _fine(metres: float) -> str:
    return real(round(metres, 8))
