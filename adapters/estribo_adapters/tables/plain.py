"""Values as JSON and CSV have them."""

import math
from functools import lru_cache
from numbers import Integral
from typing import Any


def named(value: object, *names: str) -> dict[str, Any]:
    """The keys are named one by one, so that a new field in the engine does not change the format."""
    return {name: getattr(value, name) for name in names}


def as_text(cell: str) -> str:
    """A spreadsheet would take a storey named "+3.00" or "-1 Subsolo" for a formula."""
    return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell


@lru_cache(maxsize=32768)  # most values recur from member to member
def figure(value: float | None) -> float | None:
    if value is None or not math.isfinite(value):
        return None
    return float(f"{round(float(value), 9) if abs(value) < 0.01 else value:z.7g}")


def plain(value: Any) -> Any:
    """Numbers to seven figures, with null for what JSON has no word for."""
    if isinstance(value, float):
        return figure(value)
    if value is None or isinstance(value, (str, bool)):
        return value
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, (list, tuple)):
        return [plain(item) for item in value]
    return int(value) if isinstance(value, Integral) else plain(float(value))
