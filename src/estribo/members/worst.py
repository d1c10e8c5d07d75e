"""The governing check among many combinations and places."""

from collections.abc import Mapping, Sequence

import numpy as np

from estribo.model.checks import Check, Clause
from estribo.nbr.concrete import Values


def worst(
    name: str,
    clause: Clause,
    demand: Values,
    capacity: Values,
    unit: str,
    combinations: Sequence[str],
    inputs: Mapping[str, Values],
    remedy: str,
) -> Check:
    """Demand, capacity and inputs broadcast to (combination, place)."""
    demand, capacity = np.broadcast_arrays(np.atleast_2d(demand), capacity)
    at = np.unravel_index((demand / np.maximum(capacity, 1e-12)).argmax(), demand.shape)
    return Check(
        name=name,
        clause=clause,
        demand=float(demand[at]),
        capacity=float(capacity[at]),
        unit=unit,
        inputs={key: float(np.broadcast_to(value, demand.shape)[at]) for key, value in inputs.items()},
        combination=combinations[at[0]],
        remedy=remedy,
    )


def rule(name: str, clause: Clause, demand: Values, capacity: Values, unit: str, remedy: str) -> Check:
    """A detailing rule, at its worst place."""
    return worst(name, clause, demand, capacity, unit, [""], {}, remedy)
