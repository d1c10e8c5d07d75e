"""Bar sets in IFC4: one type and solid for each bent shape, and one mapped repeat of it for each bar."""

from dataclasses import dataclass, field
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from estribo.model.bars import BarSet
from estribo.model.geometry import Array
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
    steel: Raw
    solid: Raw  # its representation map
    sizes: str  # the attributes of an element, from SteelGrade on
    sprung: dict[bytes, Raw] = field(default_factory=dict)  # those of its sprung or turned bars, by their points
    items: dict[tuple[Raw, Raw], Raw] = field(default_factory=dict)  # by solid and place
    bodies: dict[tuple[Raw, ...], Raw] = field(default_factory=dict)  # by their items
    laid: dict[object, list[Raw]] = field(default_factory=dict)  # the bodies of sets, by how their bars lie
    quantities: dict[int, Raw] = field(default_factory=dict)  # by the number of bars


class _Frame(NamedTuple):
    """A bar's own axes, and its corners in them."""

    rows: Array
    corners: Array
    key: bytes
    turned: str  # the last two attributes of a placement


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
            named = f"{string(f'{host.member.mark} {bars.mark}')},{string(bars.role)},$"
            for index, body in enumerate(self._bodies(shape, frame, bars)):
                x, y, z = (bars.points[0] + bars.offsets[index]).tolist() if self.singly else bars.path[0]
                axes = ifc.put_once(f"IFCAXIS2PLACEMENT3D({ifc.point((x, y, z - datum_m))},{frame.turned})")
                placed = ifc.placement(placement, axes)
                name = f"{host.id}\nbars {number}" + f".{index + 1}" * self.singly
                element = ifc.put_root(
                    "IFCREINFORCINGBAR", name, f"{named},{placed},{body},{string(bars.mark)},{shape.sizes}"
                )
                ifc.contain(storey, element)
                ifc.classify(shape.bar_type, element)
                ifc.make_of(shape.steel, element)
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
        if (frame := self._frames.get(bars.legs)) is None:
            path = (bars.points - bars.points[0]).round(6)
            x, _, z = axes = own_axes(path.tolist())
            rows = np.array(axes)
            corners = (path @ rows.T).round(5) + 0.0
            turned = f"{self.ifc.direction(z)},{self.ifc.direction(x)}"
            frame = self._frames[bars.legs] = _Frame(rows, corners, corners.tobytes(), turned)
        return frame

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
            steel = material(ifc, bars.grade, "steel")
            self._shapes[key] = _Shape(bar_type, steel, solid, f"{string(bars.grade)},{sizes},$,$")
        return self._shapes[key]

    def _solid(self, bars: BarSet, corners: Array) -> Raw:
        ifc = self.ifc
        disk = ifc.put(f"IFCSWEPTDISKSOLID({self._curve(bars, corners)},{real(bars.diameter_m / 2)},$,$,$)")
        body = ifc.representation(self.context, "AdvancedSweptSolid", [disk])
        return ifc.put(f"IFCREPRESENTATIONMAP({ifc.axes()},{body})")

    def _sprung(self, bars: BarSet, frame: _Frame, shape: _Shape, offsets: Array) -> list[Raw]:
        """The solid of each bar as it is fixed. Its type keeps the shape in which it is bent."""
        moved = {index for spring in bars.springs for index, move in enumerate(spring.moves) if any(move)}
        moved |= {index for index, corner in enumerate(bars.hooks) if corner}
        plain, firsts, eased = bars.plain_lines, offsets + bars.points[0], bars.eased
        lines = ((plain - firsts[:, None]) @ frame.rows.T).round(5) + 0.0
        solids = [shape.solid] * bars.count
        for index in sorted(index for index in moved | eased if index < bars.count):
            corners = lines[index]
            if index in eased:
                corners = ((bars.eased_line(index, plain[index]) - firsts[index]) @ frame.rows.T).round(5) + 0.0
            if (key := corners.tobytes()) not in shape.sprung:
                shape.sprung[key] = self._solid(bars, corners)
            solids[index] = shape.sprung[key]
        return solids

    def _curve(self, bars: BarSet, corners: Array) -> Raw:
        pieces = bent(corners, bars.bend_radius_m)
        points = (corners[0].tolist(), *(point for piece in pieces for point in piece))
        listed = ",".join([f"({x:z.8f},{y:z.8f},{z:z.8f})" for x, y, z in points]).replace("0.00000000", "0.")
        made = self.ifc.put(f"IFCCARTESIANPOINTLIST3D(({listed}))")
        return self.ifc.put(f"IFCINDEXEDPOLYCURVE({made},({_segments(tuple(map(len, pieces)))}),.F.)")

    def _bodies(self, shape: _Shape, frame: _Frame, bars: BarSet) -> list[Raw]:
        """One for each element that the set makes: the whole set, or each bar in its own place."""
        key = (bars.legs, bars.count, bars.step, bars.moves)
        if (found := shape.laid.get(key)) is None:
            offsets = bars.offsets
            solids = self._sprung(bars, frame, shape, offsets) if bars.is_reshaped else [shape.solid] * bars.count
            places = 0 * offsets if self.singly else (offsets @ frame.rows.T).round(7)
            targets = [self._targets.get(place) or self._target(place) for place in map(tuple, places.tolist())]
            items = [shape.items.get(pair) or self._item(shape, *pair) for pair in zip(solids, targets, strict=True)]
            parts = [(item,) for item in items] if self.singly else [tuple(items)]
            found = shape.laid[key] = [shape.bodies.get(part) or self._body(shape, part) for part in parts]
        return found

    def _target(self, place: tuple[float, ...]) -> Raw:
        origin = self.ifc.put_once(f"IFCCARTESIANPOINT(({','.join(map(real, place))}))")
        made = self._targets[place] = self.ifc.put(f"IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,{origin},$,$)")
        return made

    def _item(self, shape: _Shape, solid: Raw, target: Raw) -> Raw:
        made = shape.items[solid, target] = self.ifc.put(f"IFCMAPPEDITEM({solid},{target})")
        return made

    def _body(self, shape: _Shape, items: tuple[Raw, ...]) -> Raw:
        made = shape.bodies[items] = self.ifc.shape(self.context, "MappedRepresentation", items)
        return made


@lru_cache(maxsize=256)
def _segments(counts: tuple[int, ...]) -> str:
    """From the number of points that each adds: one for a straight part, and two for an arc."""
    starts = accumulate(counts, initial=1)
    return ",".join(
        f"IFCARCINDEX(({at},{at + 1},{at + 2}))" if count == 2 else f"IFCLINEINDEX(({at},{at + 1}))"
        for at, count in zip(starts, counts, strict=False)
    )
