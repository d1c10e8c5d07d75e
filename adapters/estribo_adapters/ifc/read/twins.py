"""Elements of one shape that differ only in where they stand, as those of equal storeys do."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from contextlib import suppress

import ifcopenshell

from estribo.model.geometry import Array
from estribo_adapters.ifc.read.entities import Entity
from estribo_adapters.ifc.read.placements import Placements

SIMPLE = ("IfcExtrudedAreaSolid", "IfcMappedItem")  # comparing other items would cost more than it saves
SHARED = ("IfcRepresentationMap", "IfcGeometricRepresentationContext", "IfcGeometricRepresentationSubContext")

Twins = list[tuple[Entity, Array]]  # each with its origin, in metres


def twins_among(elements: Sequence[Entity], placements: Placements, metres: float, pierced: bool) -> list[Twins]:
    """The groups of three or more that are turned alike. Their openings are compared if they are `pierced`."""
    known = _Known()
    by_shape: dict[Hashable, list[Entity]] = defaultdict(list)
    groups: dict[Hashable, Twins] = defaultdict(list)
    for element in elements:
        with suppress(Exception):  # what is damaged has no twin, and is left for the mesher to judge
            by_shape[known.content(element.Representation)].append(element)
    for shape, alike in by_shape.items():
        for element in alike if len(alike) > 2 else ():
            with suppress(Exception):
                matrix = placements.matrix(element.ObjectPlacement)
                openings = [one.RelatedOpeningElement for one in element.HasOpenings] if pierced else []
                holes = frozenset(
                    (known.content(one.Representation), _seen_from(matrix, placements.matrix(one.ObjectPlacement)))
                    for one in openings
                )
                groups[shape, matrix[:3, :3].tobytes(), holes].append((element, matrix[:3, 3]))
    return [[(element, metres * origin) for element, origin in group] for group in groups.values() if len(group) > 2]


def _seen_from(host: Array, opening: Array) -> bytes:
    return opening[:3, :3].tobytes() + ((opening[:3, 3] - host[:3, 3]).round(9) + 0.0).tobytes()


class _Known:
    def __init__(self) -> None:
        self._numbers: dict[Hashable, int] = {}
        self._contents: dict[int, int] = {}

    def content(self, value: Entity) -> Hashable:
        """Equal for values that say the same."""
        if isinstance(value, tuple):
            return tuple(map(self.content, value))
        if not isinstance(value, ifcopenshell.entity_instance):
            return repr(value)
        if not (number := value.id()):  # a value with its type
            return str(value)
        if number not in self._contents:
            name = value.is_a()
            is_complex = name == "IfcShapeRepresentation" and any(item.is_a() not in SIMPLE for item in value.Items)
            said = number if is_complex or name in SHARED else (name, *map(self.content, value))
            self._contents[number] = self._numbers.setdefault(said, len(self._numbers))
        return self._contents[number]
