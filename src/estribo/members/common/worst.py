"""The governing check among many combinations and places."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from estribo.model.checks import Check, Clause
from estribo.nbr.concrete import Values

_PLAIN = (float, int)


def worst(
    name: str,
    clause: Clause,
    demand: Values,
    capacity: Values,
    unit: str,
    combinations: Sequence[str] | Callable[[int], str],
    inputs: Mapping[str, Values],
    remedy: str,
) -> Check:
    """Demand, capacity and inputs broadcast to (combination, place).

    If the demand is an envelope, `combinations` is a function that names the one that governs a place.
    """
    row, place = _worst_at(demand, capacity)
    combination = combinations(place) if callable(combinations) else combinations[row]
    return check_at(row, place, name, clause, demand, capacity, unit, combination, inputs, remedy)


def check_at(
    row: int,
    place: int,
    name: str,
    clause: Clause,
    demand: Values,
    capacity: Values,
    unit: str,
    combination: str,
    inputs: Mapping[str, Values],
    remedy: str,
) -> Check:
    return Check(
        name=name,
        clause=clause,
        demand=_value(demand, row, place),
        capacity=_value(capacity, row, place),
        unit=unit,
        inputs={key: _value(values, row, place) for key, values in inputs.items()},
        combination=combination,
        remedy=remedy,
    )


def rule(name: str, clause: Clause, demand: Values, capacity: Values, unit: str, remedy: str) -> Check:
    """A detailing rule, at its worst place."""
    if not (isinstance(demand, _PLAIN) and isinstance(capacity, _PLAIN)):
        row, place = _worst_at(demand, capacity)
        demand, capacity = _value(demand, row, place), _value(capacity, row, place)
    return Check(name=name, clause=clause, demand=float(demand), capacity=float(capacity), unit=unit, remedy=remedy)


def _worst_at(demand: Values, capacity: Values) -> tuple[int, int]:
    if isinstance(demand, _PLAIN) and isinstance(capacity, _PLAIN):
        return 0, 0
    used = demand / np.maximum(capacity, 1e-12)
    return divmod(int(used.argmax()), used.shape[-1]) if used.ndim else (0, 0)


def _value(values: Values, row: int, place: int) -> float:
    """What broadcasting would put there."""
    if isinstance(values, _PLAIN):
        return float(values)
    values = np.asarray(values)
    if values.ndim == 2:
        rows, places = values.shape
        return float(values.item(row % rows, place % places))
    return float(values.item(place % values.size))
