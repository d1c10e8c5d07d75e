"""Short names for what the architect drew, which do not depend on its GlobalIds."""

import hashlib
from dataclasses import fields, is_dataclass
from typing import Any

_PLACE = ("start", "end", "centre", "region", "outline")


def place_print(element: Any) -> str:
    return _digest(type(element).__name__, [_plain(getattr(element, n)) for n in _PLACE if hasattr(element, n)])


def whole_print(element: Any) -> str:
    return _digest(type(element).__name__, _plain(element))


def _plain(value: Any) -> Any:
    """Fields at their defaults are left out, so that a new field changes no saved print."""
    if is_dataclass(value):
        pairs = ((spec, getattr(value, spec.name)) for spec in fields(value) if spec.name != "source_guids")
        return sorted((spec.name, _plain(item)) for spec, item in pairs if item != spec.default)
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    return round(value * 1000) if isinstance(value, int | float) else str(value)


def _digest(*parts: object) -> str:
    return hashlib.sha256(ascii(parts).encode()).hexdigest()[:7]
