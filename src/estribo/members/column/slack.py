"""More steel for the lifts that would fail once their lapped bars are sprung aside."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from estribo.model.bars import BarSet
from estribo.model.checks import Check, Design

NEARLY_FULL = 0.88  # springs take less than the rest
TRIES = 4

Springing = Callable[[Sequence[BarSet], Sequence[bool], float], list[BarSet]]  # a column's bars, with their laps aside


def with_slack(
    designs: Sequence[Design], again: Callable[[Mapping[str, float]], list[Design]], springing: Springing
) -> list[Design]:
    """`again` designs the column with more than those areas. If no steel will do, the lift fails, and so it grows."""
    too_little_m2: dict[str, float] = {}
    for attempt in range(TRIES + 1):
        if not (weak := _weak(designs, springing)) or attempt == TRIES:
            break
        too_little_m2 |= {one.demand.lift.id: one.section.as_m2 for one in (designs[i].strength for i in weak)}
        stronger = again(too_little_m2)
        if any(new.status != "pass" and old.status == "pass" for new, old in zip(stronger, designs, strict=True)):
            break
        designs = stronger
    return [
        replace(one, limit_states=one.limit_states + weak[i]) if i in weak else one for i, one in enumerate(designs)
    ]


def _weak(designs: Sequence[Design], springing: Springing) -> dict[int, tuple[Check, ...]]:
    """The checks that would fail, by the number of the lift."""
    full = [i for i, one in enumerate(designs) if one.strength and one.strength.used > NEARLY_FULL]
    if not full:
        return {}
    bars = [one for design in designs[max(full[0] - 2, 0) : full[-1] + 1] for one in design.bars]
    bars = springing(bars, [True] * len(bars), designs[full[0]].strength.demand.settings.concrete.aggregate_mm)
    bars = [one for one in bars if one.shifts is not None]
    failed = {i: tuple(check for check in designs[i].strength.as_fixed(bars) if not check.passed) for i in full}
    return {i: checks for i, checks in failed.items() if checks}
