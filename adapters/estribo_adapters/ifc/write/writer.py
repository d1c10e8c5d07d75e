"""What both IFC files are made of: owned objects, placements, and sets of properties and quantities."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cache, cached_property

import numpy as np

from estribo.model.geometry import Array, Placement, axes
from estribo_adapters.describe import global_ids
from estribo_adapters.ifc.write.step import Ref, Step, Typed, encoded, real, string, typed
from estribo_adapters.ifc.write.units import Units
from estribo_adapters.version import version

APPLICATION, IDENTIFIER = "Estribo", "estribo-design"
Value = str | float | bool | None  # None is left out
_BLANK = "\0"  # where a GlobalId will go. It is escaped in any text


class Writer(Step):
    def __init__(self, schema: str, key: str, units: Units, last_id: int = 0) -> None:
        super().__init__(schema, last_id)
        self.key, self.units = key, units
        self.is_2x3 = schema == "IFC2X3"
        self._relations: dict[tuple[str, Ref], list[Ref]] = defaultdict(list)
        self._names: dict[Ref, str] = {}
        self._roots: list[str] = []  # the names that give the GlobalIds, in the order of the lines
        self._points: dict[tuple[float, ...], Ref] = {}
        self._directions: dict[tuple[float, ...], Ref] = {}
        self._coordinate = cache(lambda metres: real(self.length(metres)))
        self._quantities: dict[tuple[str, str, float], Ref] = {}
        self._properties: dict[tuple[str, type, Value], Ref] = {}
        developer = self.add("IfcOrganization", Name=APPLICATION)
        user = self.add("IfcPerson", FamilyName=APPLICATION, **{"Id" if self.is_2x3 else "Identification": APPLICATION})
        self._owner = self.add(
            "IfcOwnerHistory",
            OwningUser=self.add("IfcPersonAndOrganization", ThePerson=user, TheOrganization=developer),
            OwningApplication=self.add(
                "IfcApplication",
                ApplicationDeveloper=developer,
                Version=version(),
                ApplicationFullName=APPLICATION,
                ApplicationIdentifier=IDENTIFIER,
            ),
            ChangeAction="NOCHANGE",
            CreationDate=0,  # no date, so that the same input gives the same bytes
        )

    def root(self, entity: str, name: str, **attributes: object) -> Ref:
        """An entity with a GlobalId, which follows from a `name` that nothing else in the file has."""
        return self.put_root(entity.upper(), name, ",".join(self.spelled(entity, attributes)[2:]))

    def put_root(self, entity: str, name: str, rest: str) -> Ref:
        """As `root`, with the attributes from its Name on spelled out."""
        made = self.put(f"{entity}('{_BLANK}',{self._owner},{rest})")
        self._roots.append(name)
        self._names[made] = name
        return made

    def known_as(self, entity: Ref, name: str) -> Ref:
        """Names what is no root of ours, for the GlobalIds of its relations."""
        self._names[entity] = name
        return entity

    def name_of(self, entity: Ref) -> str:
        return self._names[entity]

    def contain(self, storey: Ref, element: Ref) -> None:
        self._relations["IfcRelContainedInSpatialStructure", storey].append(element)

    def aggregate(self, whole: Ref, part: Ref) -> None:
        self._relations["IfcRelAggregates", whole].append(part)

    def make_of(self, material: Ref, element: Ref) -> None:
        self._relations["IfcRelAssociatesMaterial", material].append(element)

    def classify(self, element_type: Ref, element: Ref) -> None:
        self._relations["IfcRelDefinesByType", element_type].append(element)

    def define(self, definition: Ref, element: Ref) -> None:
        self._relations["IfcRelDefinesByProperties", definition].append(element)

    def finish(self) -> str:
        """The lines of the data section. Each relation is made once, with all that it relates."""
        for (entity, relating), related in self._relations.items():
            many = f"({','.join(related)})"
            rest = f"$,$,{relating},{many}" if entity == "IfcRelAggregates" else f"$,$,{many},{relating}"
            self.put_root(entity.upper(), f"{self._names[relating]}\n{entity}", rest)
        pieces = [""] * (2 * len(self._roots) + 1)
        pieces[::2], pieces[1::2] = "".join(self.lines).split(_BLANK), global_ids(self.key, self._roots)
        return "".join(pieces)

    def properties(self, values: Mapping[str, Value]) -> list[Ref]:
        found, known = [], self._properties
        for name, value in values.items():
            if (made := known.get(key := (name, type(value), value))) is None:
                nominal = _nominal(value)
                made = known[key] = nominal and self.put_once(f"IFCPROPERTYSINGLEVALUE({string(name)},$,{nominal},$)")
            if made:
                found.append(made)
        return found

    def property_set(self, element: Ref, name: str, values: Mapping[str, Value], *more: Ref) -> Ref | None:
        if not (properties := [*self.properties(values), *more]):
            return None
        return self._attached("IFCPROPERTYSET", element, name, f"({','.join(properties)})")

    def quantity_set(self, element: Ref, name: str, values: Iterable[tuple[str, str, float]]) -> Ref:
        """Each value is its name, its kind (Length, Area, Volume, Weight or Count) and its amount in SI units."""
        quantities = [self._quantities.get(value) or self._quantity(*value) for value in values]
        return self._attached("IFCELEMENTQUANTITY", element, name, f"$,({','.join(quantities)})")

    def _quantity(self, label: str, kind: str, amount: float) -> Ref:
        unit = "mass" if kind == "Weight" else kind.lower()
        stated = amount if kind == "Count" else _figures(amount / getattr(self.units, unit))
        text = f"IFCQUANTITY{kind.upper()}({string(label)},$,$,{encoded(stated)}{'' if self.is_2x3 else ',$'})"
        made = self._quantities[label, kind, amount] = self.put_once(text)
        return made

    def _attached(self, entity: str, element: Ref, name: str, content: str) -> Ref:
        made = self.put_root(entity, f"{self._names[element]}\n{name}", f"{string(name)},$,{content}")
        self._relations["IfcRelDefinesByProperties", made] = [element]
        return made

    @cached_property
    def density_unit(self) -> Ref:
        kilogram = self.shared("IfcSIUnit", UnitType="MASSUNIT", Prefix="KILO", Name="GRAM")
        metre = self.shared("IfcSIUnit", UnitType="LENGTHUNIT", Name="METRE")
        parts = [self.add("IfcDerivedUnitElement", Unit=u, Exponent=power) for u, power in ((kilogram, 1), (metre, -3))]
        return self.add("IfcDerivedUnit", Elements=parts, UnitType="MASSDENSITYUNIT")

    def length(self, metres: float) -> float:
        return round(float(metres) / self.units.length, 7)

    def positive_length(self, metres: float | None) -> Typed | None:
        return typed("IfcPositiveLengthMeasure", self.length(metres)) if metres else None

    def point(self, metres: Iterable[float]) -> Ref:
        if (made := self._points.get(at := tuple(metres))) is None:  # most recur
            made = self._points[at] = self.put_once(f"IFCCARTESIANPOINT(({','.join(map(self._coordinate, at))}))")
        return made

    def direction(self, ratios: Iterable[float]) -> Ref:
        if (way := tuple(ratios)) not in self._directions:
            self._directions[way] = self.put_once(f"IFCDIRECTION({encoded([round(float(x), 15) for x in way])})")
        return self._directions[way]

    def axes(
        self, origin: Iterable[float] = (0, 0, 0), x: Sequence[float] | None = None, z: Sequence[float] | None = None
    ) -> Ref:
        along, up = (self.direction(x), self.direction(z or (0, 0, 1))) if x else ("$", "$")
        return self.put_once(f"IFCAXIS2PLACEMENT3D({self.point(origin)},{up},{along})")

    def placement(self, parent: Ref | None, relative: Ref) -> Ref:
        return self.put(f"IFCLOCALPLACEMENT({parent or '$'},{relative})")

    def axes_of(self, matrix: Array) -> Ref:
        return self.axes(matrix[:3, 3], matrix[:3, 0].tolist(), matrix[:3, 2].tolist())

    def representation(self, context: Ref, kind: str, items: Sequence[Ref]) -> Ref:
        return self.put(f"IFCSHAPEREPRESENTATION({context},'Body','{kind}',({','.join(items)}))")

    def shape(self, context: Ref, kind: str, items: Sequence[Ref]) -> Ref:
        return self.put(f"IFCPRODUCTDEFINITIONSHAPE($,$,({self.representation(context, kind, items)}))")

    def model_context(self, world: Ref | None = None, north: Ref | None = None) -> Ref:
        return self.add(
            "IfcGeometricRepresentationContext",
            ContextType="Model",
            CoordinateSpaceDimension=3,
            Precision=1e-5 / self.units.length,
            WorldCoordinateSystem=world or self.axes_of(np.eye(4)),
            TrueNorth=north,
        )

    def body_context(self, parent: Ref) -> Ref:
        return self.add(
            "IfcGeometricRepresentationSubContext",
            ContextIdentifier="Body",
            ContextType="Model",
            ParentContext=parent,
            TargetView="MODEL_VIEW",
        )


def to_world(placement: Placement, elevation_m: float = 0.0) -> Array:
    """From the building's axes, raised to that elevation, to the architect's coordinates: a 4 x 4 matrix in m."""
    matrix = np.eye(4)
    matrix[:2, :2], matrix[:3, 3] = axes(placement.angle_deg).T, (*placement.origin, elevation_m)
    return matrix


def _nominal(value: Value) -> str:
    """Empty for what is left out."""
    if value is None or isinstance(value, Typed):
        return value or ""
    if isinstance(value, str):
        return value and f"{'IFCLABEL' if len(value) <= 255 else 'IFCTEXT'}({string(value)})"
    if isinstance(value, bool):
        return typed("IfcBoolean", value)
    return f"IFCREAL({real(_figures(value))})" if math.isfinite(value) else ""


def _figures(value: float) -> float:
    return float(f"{round(float(value), 9) if abs(value) < 0.01 else value:.7g}")
