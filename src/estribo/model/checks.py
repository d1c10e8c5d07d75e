"""A check holds all that a reviewer needs to redo it. Outputs only format checks."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from estribo.model.bars import BarSet
from estribo.model.geometry import Array
from estribo.model.lazy import cached_property
from estribo.model.meshes import MeshPiece

Status = Literal["pass", "fail", "unchecked"]


@dataclass(frozen=True)
class Clause:
    standard: str  # "NBR 6118" takes the project's edition; other standards name their own
    item: str
    formula: str
    confirmed: bool = True  # False where no source that was opened gives the rule

    def cite(self, edition: str) -> str:
        standard = f"{self.standard}:{edition}" if self.standard == "NBR 6118" else self.standard
        return f"{standard} {self.item}"


@dataclass(frozen=True, kw_only=True)
class Check:
    name: str
    clause: Clause
    demand: float
    capacity: float
    unit: str
    inputs: Mapping[str, float] = field(default_factory=dict)  # units are in the names
    combination: str = ""
    remedy: str = ""  # what to do if it fails
    # The `section.polygon.Section` on whose resistance surface the load was measured, for the report to redo it.
    section: Any = field(default=None, compare=False, repr=False)

    @property
    def utilisation(self) -> float:
        if self.demand <= 0:
            return 0.0
        ratio = self.demand / self.capacity if self.capacity > 0 else math.inf
        return math.inf if math.isnan(ratio) else float(ratio)

    @property
    def passed(self) -> bool:
        return self.utilisation <= 1 + 1e-9


def governing(checks: Iterable[Check]) -> tuple[Check, ...]:
    """The worst check of each name."""
    worst: dict[str, Check] = {}
    for check in checks:
        if check.name not in worst or check.utilisation > worst[check.name].utilisation:
            worst[check.name] = check
    return tuple(worst.values())


@dataclass(frozen=True, kw_only=True)
class Design:
    """One member's bars and the verdict on them."""

    bars: tuple[BarSet, ...] = ()
    limit_states: tuple[Check, ...] = ()
    rules: tuple[Check, ...] = ()  # least sizes, spacings and the like: met or not, so no measure of utilisation
    forces: Mapping[str, float] = field(default_factory=dict)  # headline values, such as "Nd_kN"
    unchecked: str = ""  # why no method applies, with a remedy
    meshes: tuple[MeshPiece, ...] = ()
    # What the checks compared at each of "stations_m" or "xy_m", for the report to draw. A stair's keys start with
    # their flight or beam, and a slash.
    diagrams: Mapping[str, Array] = field(default_factory=dict, compare=False, repr=False)
    # Of a lift, until its bars are fitted: the `members.column.as_fixed.Strength` that checks it with them moved.
    strength: Any = field(default=None, compare=False, repr=False)

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        return self.limit_states + tuple(rule for rule in self.rules if not rule.passed)

    @cached_property
    def failures(self) -> tuple[Check, ...]:
        return tuple(check for check in self.checks if not check.passed)

    @cached_property
    def worst(self) -> Check | None:
        return max(self.checks, key=lambda check: check.utilisation, default=None)

    @cached_property
    def status(self) -> Status:
        if self.unchecked or not self.checks:
            return "unchecked"
        return "fail" if self.failures else "pass"
