"""For clauses that take floats and arrays alike. numpy's own are five times slower on a plain float."""

import math
from typing import Any

import numpy as np

_PLAIN = (float, int)


def greater(value: Any, least: Any) -> Any:
    is_plain = isinstance(value, _PLAIN) and isinstance(least, _PLAIN)
    return (least if least > value else value) if is_plain else np.maximum(value, least)


def lesser(value: Any, most: Any) -> Any:
    is_plain = isinstance(value, _PLAIN) and isinstance(most, _PLAIN)
    return (most if most < value else value) if is_plain else np.minimum(value, most)


def root(value: Any) -> Any:
    return math.sqrt(value) if isinstance(value, _PLAIN) and value >= 0 else np.sqrt(value)


def some(values: Any) -> bool:
    """Whether any is true, or other than zero."""
    return bool(np.count_nonzero(values) if isinstance(values, np.ndarray) else values)
