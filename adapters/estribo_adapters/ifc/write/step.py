"""Entities as lines of STEP text, by the attribute names of IfcOpenShell's schemas.

A building's bars take hundreds of thousands of entities, and text is several times quicker to make than objects.
"""

import math
import re
from collections.abc import Hashable
from functools import cache, lru_cache
from typing import Any

import ifcopenshell

_ESCAPED = re.compile(r"[^ -~]")


class Raw(str):
    """A value that is STEP text already: a reference, or a value with its type."""


def reference(entity: Any) -> Raw:
    """To an entity of an opened file."""
    return Raw(f"#{entity.id()}")


@lru_cache(maxsize=4096, typed=True)
def typed(measure: str, value: Hashable) -> Raw:
    return Raw(f"{measure.upper()}({encoded(value)})")


def encoded(value: Any) -> str:
    if type(value) is Raw:
        return value
    if isinstance(value, (list, tuple)):
        parts = [one if type(one) is Raw else real(one) if type(one) is float else encoded(one) for one in value]
        return f"({','.join(parts)})"
    if isinstance(value, float):
        return real(value)
    if isinstance(value, str):
        return string(value)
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
        self._last_id = last_id
        self._shared: dict[object, Raw] = {}

    def add(self, entity: str, **attributes: object) -> Raw:
        blanks, places = _layout(self.schema, entity)
        values = list(blanks)
        for name, value in attributes.items():
            if value is not None:
                index, is_enumeration = places[name]
                values[index] = value if type(value) is Raw else f".{value}." if is_enumeration else encoded(value)
        return self.put(f"{entity.upper()}({','.join(values)})")

    def put(self, text: str) -> Raw:
        """An entity that is spelled out, which is several times quicker: for the kinds that come by the thousand."""
        self._last_id += 1
        made = f"#{self._last_id}"
        self.lines.append(f"{made}={text};\n")
        return Raw(made)

    def put_once(self, text: str) -> Raw:
        made = self._shared.get(text)
        if made is None:
            made = self._shared[text] = self.put(text)
        return made

    def shared(self, entity: str, **attributes: object) -> Raw:
        """One entity for all the calls that are alike. Several values are given as a tuple."""
        key = (entity, *attributes.items())
        made = self._shared.get(key)
        if made is None:
            made = self._shared[key] = self.add(entity, **attributes)
        return made


@cache
def _layout(schema: str, entity: str) -> tuple[tuple[str, ...], dict[str, tuple[int, bool]]]:
    """What stands for each attribute left out; and by name, its position and whether it is an enumeration."""
    declaration = ifcopenshell.schema_by_name(schema).declaration_by_name(entity)
    places = {}
    for index, attribute in enumerate(declaration.all_attributes()):
        named = attribute.type_of_attribute().as_named_type()
        places[attribute.name()] = (index, bool(named and named.declared_type().as_enumeration_type()))
    return tuple("*" if derived else "$" for derived in declaration.derived()), places
