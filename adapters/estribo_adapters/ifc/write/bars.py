"""Bar sets in IFC4: one type and solid for each bent shape, and one mapped repeat of it for each bar."""

from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import accumulate

import numpy as np

from estribo.model.bars import BarSet
from estribo.model.geometry import Array
from estribo.model.results import MemberResult
from estribo_adapters.describe import Fixed, as_fixed, global_id
from estribo_adapters.ifc.write.bends import bent, own_axes
from estribo_adapters.ifc.write.members import material
from estribo_adapters.ifc.write.step import Ref, real, string, typed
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
    bar_type: Ref
    steel: Ref
    solid: Ref  # its representation map
    sizes: str  # the attributes of an element, from SteelGrade on
    sprung: dict[bytes, Ref] = field(default_factory=dict)  # those of its sprung or turned bars, by their points
    bodies: dict[tuple[Ref, ...], Ref] = field(default_factory=dict)  # by their items
    laid: dict[object, list[Ref]] = field(default_factory=dict)  # the bodies of sets, by how their bars lie
    quantities: dict[int, Ref] = field(default_factory=dict)  # by the number of bars


@dataclass(eq=False)
class _Frame:
    """A bar's own axes, and its corners in them."""

    columns: Array
    corners: Array
    turned: str  # the last two attributes of a placement

    def local(self, points: Array, steps: float) -> Array:
        return _in_steps(points.dot(self.columns), steps)


@dataclass
class Bars:
    ifc: Writer
    context: Ref
    singly: bool = False  # an element is one bar, not a set
    _shapes: dict[object, _Shape] = field(default_factory=dict)
    _frames: dict[object, _Frame] = field(default_factory=dict)
    _targets: dict[tuple[float, ...], Ref] = field(default_factory=dict)  # by place
    _commons: dict[tuple[str, float], Ref | None] = field(default_factory=dict)

    @cached_property
    def _origin(self) -> Ref:
        return self.ifc.axes()

    def add(self, host: MemberResult, storey: Ref, placement: Ref, datum_m: float) -> None:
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

    def _describe(self, element: Ref, shape: _Shape, bars: BarSet, count: int) -> None:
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
            path = _in_steps(bars.points - bars.points[0], 1e6)
            x, _, z = axes = own_axes(path.tolist())
            columns = np.array(axes).T
            turned = f"{self.ifc.direction(z)},{self.ifc.direction(x)}"
            frame = self._frames[bars.legs] = _Frame(columns, _in_steps(path.dot(columns), 1e5), turned)
        return frame

    def _shape(self, bars: BarSet, frame: _Frame) -> _Shape:
        ifc, predefined = self.ifc, "PUNCHING" if bars.group.startswith("punching") else TYPES.get(bars.role, "MAIN")
        key = (predefined, bars.grade, bars.diameter_mm, bars.mandrel, bars.length_m, frame.corners.tobytes())
        if (shape := self._shapes.get(key)) is None:
            solid = self._solid(bars, frame.corners)
            sizes = ",".join(
                map(real, (ifc.length(bars.diameter_m), round(bars.bar_area_m2, 9), ifc.length(bars.length_m)))
            )
            name = string(f"{bars.grade} ø{bars.diameter_mm:g} C={100 * bars.length_m:.0f}")
            rest = f"{name},$,$,$,({solid}),$,$,.{predefined}.,{sizes},$,$,$"
            bar_type = ifc.put_root("IFCREINFORCINGBARTYPE", f"\nbar type {len(self._shapes)}", rest)
            steel = material(ifc, bars.grade, "steel")
            shape = self._shapes[key] = _Shape(bar_type, steel, solid, f"{string(bars.grade)},{sizes},$,$")
        return shape

    def _solid(self, bars: BarSet, corners: Array) -> Ref:
        ifc = self.ifc
        figures, counts = bent(corners.tolist(), bars.bend_radius_m)
        listed = ",".join(["(%.8f,%.8f,%.8f)"] * (len(figures) // 3)) % tuple(figures)
        listed = listed.replace("-0.00000000", "0.").replace("0.00000000", "0.")
        points = ifc.put(f"IFCCARTESIANPOINTLIST3D(({listed}))")
        curve = ifc.put(f"IFCINDEXEDPOLYCURVE({points},({_segments(tuple(counts))}),.F.)")
        disk = ifc.put(f"IFCSWEPTDISKSOLID({curve},{real(bars.diameter_m / 2)},$,$,$)")
        body = ifc.representation(self.context, "AdvancedSweptSolid", [disk])
        return ifc.put(f"IFCREPRESENTATIONMAP({self._origin},{body})")

    def _sprung(self, bars: BarSet, fixed: Fixed, frame: _Frame, shape: _Shape) -> list[Ref]:
        """The solid of each bar as it is fixed. Its type keeps the shape in which it is bent."""
        moved = {index for spring in bars.springs for index, move in enumerate(spring.moves) if any(move)}
        moved |= {index for index, corner in enumerate(bars.hooks) if corner}
        points, solids = frame.local(fixed.points, 1e5), [shape.solid] * bars.count
        for index in sorted(index for index in moved | bars.eased if index < bars.count):
            corners = points[fixed.own[index]]
            if (key := corners.tobytes()) not in shape.sprung:
                shape.sprung[key] = self._solid(bars, corners)
            solids[index] = shape.sprung[key]
        return solids

    def _bodies(self, shape: _Shape, frame: _Frame, bars: BarSet) -> list[Ref]:
        """One for each element that the set makes: the whole set, or each bar in its own place."""
        key = (frame, bars.count, bars.step, bars.moves)
        if (found := shape.laid.get(key)) is None:
            if bars.is_reshaped:
                fixed = as_fixed(bars)
                solids, offsets = self._sprung(bars, fixed, frame, shape), fixed.offsets
            else:
                solids, offsets = [shape.solid] * bars.count, bars.offsets
            places = zip(*frame.local(0 * offsets if self.singly else offsets, 1e7).T.tolist(), strict=True)
            targets = [self._targets.get(place) or self._target(place) for place in places]
            put_once = self.ifc.put_once
            items = [put_once(f"IFCMAPPEDITEM({one},{at})") for one, at in zip(solids, targets, strict=True)]
            parts = [(item,) for item in items] if self.singly else [tuple(items)]
            found = shape.laid[key] = [shape.bodies.get(part) or self._body(shape, part) for part in parts]
        return found

    def _target(self, place: tuple[float, ...]) -> Ref:
        origin = self.ifc.put_once(f"IFCCARTESIANPOINT(({','.join(map(real, place))}))")
        made = self._targets[place] = self.ifc.put(f"IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,{origin},$,$)")
        return made

    def _body(self, shape: _Shape, items: tuple[Ref, ...]) -> Ref:
        made = shape.bodies[items] = self.ifc.shape(self.context, "MappedRepresentation", items)
        return made


def _in_steps(values: Array, steps: float) -> Array:
    """Rounded to so many in a metre."""
    return np.rint(values * steps) / steps + 0.0


@lru_cache(maxsize=256)
def _segments(counts: tuple[int, ...]) -> str:
    """From the number of points that each adds: one for a straight part, and two for an arc."""
    starts = accumulate(counts, initial=1)
    return ",".join(
        f"IFCARCINDEX(({at},{at + 1},{at + 2}))" if count == 2 else f"IFCLINEINDEX(({at},{at + 1}))"
        for at, count in zip(starts, counts, strict=False)
    )
