"""How large and how deeply nested an IFC model may be. Each limit is far above real use."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any

import ifcopenshell

from estribo.model.errors import InputError

FILE_MB = 1000  # packed or not
PACKING = 200  # unpacked size over packed, beyond the first megabytes; real models reach about 10
ENTITIES = 15_000_000
ELEMENTS = 200_000  # of those that are meshed
STOREYS = 500
NESTING = 64  # of placements, of parts and of mapped items
CUTS = 2000  # boolean operations, one upon another
COPIES = 100_000  # the shapes or parts to which one nested item unfolds
EXTENT_M = 1000.0  # from the middle of the building

EXPORT_LESS = "Export one building, without furniture, services and reinforcement."
EXPORT_AGAIN = "Export it again as IFC4 or IFC2X3."


def require(count: float, most: float, what: str) -> None:
    if count > most:
        raise InputError(f"it is too large: it has more than the limit of {most:,.0f} {what}. {EXPORT_LESS}")


def check_nesting(file: ifcopenshell.file) -> None:
    """A cycle or a tree that doubles at each step would hang or crash the mesher."""
    parts: dict[Any, list[Any]] = defaultdict(list)
    for relation in file.by_type("IfcRelAggregates"):
        for whole in _entities(relation.RelatingObject):
            parts[whole] += _entities(relation.RelatedObjects)
    _check(list(parts), lambda whole: parts.get(whole, []), NESTING, "parts")
    _check(file.by_type("IfcLocalPlacement"), _parent_placement, NESTING, "placements")
    _check(file.by_type("IfcMappedItem"), _mapped_items, NESTING, "mapped items")
    _check(file.by_type("IfcBooleanResult"), _operands, CUTS, "boolean operations")


def _entities(value: object) -> list[Any]:
    values = value if isinstance(value, tuple) else (value,)
    return [each for each in values if isinstance(each, ifcopenshell.entity_instance)]


def _parent_placement(placement: Any) -> list[Any]:
    return _entities(getattr(placement, "PlacementRelTo", None))


def _mapped_items(item: Any) -> list[Any]:
    source = getattr(getattr(item, "MappingSource", None), "MappedRepresentation", None)
    return [each for each in _entities(getattr(source, "Items", None)) if each.is_a("IfcMappedItem")]


def _operands(result: Any) -> list[Any]:
    operands = _entities((getattr(result, "FirstOperand", None), getattr(result, "SecondOperand", None)))
    return [each for each in operands if each.is_a("IfcBooleanResult")]


def _check(roots: Iterable[Any], inside: Callable[[Any], list[Any]], deepest: int, what: str) -> None:
    """Depth first, and each entity once."""
    known: dict[int, tuple[int, int]] = {}  # its depth, and the copies that it unfolds to
    entered: set[int] = set()
    waiting: list[tuple[Any, list[Any] | None]] = [(root, None) for root in roots]
    while waiting:
        entity, inner = waiting.pop()
        number = entity.id()
        if inner is None and number not in known:
            if number in entered:
                raise InputError(f"the IFC data is damaged: its {what} form a loop at #{number}. {EXPORT_AGAIN}")
            entered.add(number)
            inner = inside(entity)
            waiting += [(entity, inner), *((each, None) for each in inner)]
        elif inner is not None:
            sizes = [known[each.id()] for each in inner]
            depth, copies = 1 + max((size[0] for size in sizes), default=0), sum(size[1] for size in sizes) or 1
            if depth > deepest or copies > COPIES:
                limit = f"{deepest} deep" if depth > deepest else f"{COPIES:,} copies"
                raise InputError(f"its {what} are nested beyond the limit of {limit}, at #{number}. {EXPORT_AGAIN}")
            known[number] = depth, copies
