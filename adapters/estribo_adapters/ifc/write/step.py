"""Entities as lines of STEP text, by the attribute names of IfcOpenShell's schemas.

A building's bars take hundreds of thousands of entities, and text is several times quicker to make than objects.
"""

import math
import re
from collections.abc import Callable, Hashable, Iterable
from functools import cache, lru_cache
from itertools import count
from typing import Any

import ifcopenshell

_ESCAPED = re.compile(r"[^ -~]")

Ref = str  # to an entity, such as "#12"


class Typed(str):
    """A value with its type, as STEP text."""

    __slots__ = ()


def reference(entity: Any) -> Ref:
    """To an entity of an opened file."""
    return f"#{entity.id()}"


@lru_cache(maxsize=4096, typed=True)
def typed(measure: str, value: Hashable) -> Typed:
    return Typed(f"{measure.upper()}({encoded(value)})")


def encoded(value: Any) -> str:
    """Of what is no reference."""
    if isinstance(value, float):
        return real(value)
    if isinstance(value, str):
        return string(value)
    if isinstance(value, (list, tuple)):
        return f"({','.join(map(encoded, value))})"
    if isinstance(value, bool):
        return ".T." if value else ".F."
    return str(int(value))


@lru_cache(maxsize=16384)
def real(value: float) -> str:
    if not math.isfinite(value):
        raise ValueError(f"IFC has no number for {value}")
    digits, _, power = repr(float(value) + 0.0).partition("e")
    return f"{digits}{'.' * ('.' not in digits)}E{power}" if power else digits


@lru_cache(maxsize=4096)
def string(value: str) -> str:
    text = value.replace("\\", "\\\\").replace("'", "''")
    return f"'{text if text.isascii() and text.isprintable() else _ESCAPED.sub(_escape, text)}'"


def _escape(match: re.Match[str]) -> str:
    code = ord(match[0])
    return f"\\X4\\{code:08X}\\X0\\" if code > 0xFFFF else f"\\X2\\{code:04X}\\X0\\"


class Step:
    def __init__(self, schema: str, last_id: int = 0) -> None:
        self.schema = schema
        self.lines: list[str] = []
        self._ids = count(last_id + 1)
        self._shared: dict[object, Ref] = {}

    def add(self, entity: str, **attributes: object) -> Ref:
        return self.put(f"{entity.upper()}({','.join(self.spelled(entity, attributes))})")

    def spelled(self, entity: str, attributes: dict[str, object]) -> list[str]:
        """Every attribute of the entity, in order. The schema tells which are references, and which are text."""
        blanks, places = _layout(self.schema, entity)
        values = list(blanks)
        for name, value in attributes.items():
            if value is not None:
                index, spell = places[name]
                values[index] = spell(value)
        return values

    def put(self, text: str) -> Ref:
        """An entity that is spelled out, which is several times quicker: for the kinds that come by the thousand."""
        made = f"#{next(self._ids)}"
        self.lines.append(f"{made}={text};\n")
        return made

    def put_once(self, text: str) -> Ref:
        made = self._shared.get(text)
        if made is None:
            made = self._shared[text] = self.put(text)
        return made

    def shared(self, entity: str, **attributes: object) -> Ref:
        """One entity for all the calls that are alike. Several values are given as a tuple."""
        key = (entity, *attributes.items())
        made = self._shared.get(key)
        if made is None:
            made = self._shared[key] = self.add(entity, **attributes)
        return made


Spell = Callable[[Any], str]


@cache
def _layout(schema: str, entity: str) -> tuple[tuple[str, ...], dict[str, tuple[int, Spell]]]:
    """What stands for each attribute left out; and by name, its position and how its value is written."""
    declaration = ifcopenshell.schema_by_name(schema).declaration_by_name(entity)
    attributes = enumerate(declaration.all_attributes())
    places = {one.name(): (index, _spell_of(one.type_of_attribute())) for index, one in attributes}
    return tuple("*" if derived else "$" for derived in declaration.derived()), places


def _spell_of(kind: Any) -> Spell:
    if several := kind.as_aggregation_type():
        return _references if _spell_of(several.type_of_element()) is str else encoded
    declared = (named := kind.as_named_type()) and named.declared_type()
    if declared and declared.as_enumeration_type():
        return ".{}.".format
    return str if declared and (declared.as_entity() or declared.as_select_type()) else encoded


def _references(refs: Iterable[Ref]) -> str:
    return f"({','.join(refs)})"
