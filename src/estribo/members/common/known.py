"""A place for what is worked out from a large shape, which is slow to hash."""

import weakref
from collections.abc import Hashable
from typing import Any

from shapely import Geometry

_known: dict[int, dict[Hashable, Any]] = {}


def known_of(shape: Geometry) -> dict[Hashable, Any]:
    """By its identity, for as long as it lives."""
    if id(shape) not in _known:
        _known[id(shape)] = {}
        weakref.finalize(shape, _known.pop, id(shape), None)
    return _known[id(shape)]
