"""Larger sections for a column that fails or is crowded with steel."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from estribo.members.column.cage import read_cage
from estribo.members.column.check import BAR_LENGTH, IN_BEAM, LAP, OVER_BEAM, STARTERS
from estribo.members.column.choose import crowded_rho
from estribo.members.column.run import Run
from estribo.model.bars import BarSet
from estribo.model.checks import Design
from estribo.model.forces import ColumnForces
from estribo.model.settings import Settings
from estribo.model.structure import Lift
from estribo.nbr.columns import LEAST_AREA_M2, WALL_RATIO

_TARGET = 0.9  # of the steel that crowds it: leaves room for the moments that a stiffer column draws
_SIDES_M = (0.14, 0.19, *(step / 20 for step in range(5, 41)))
_THICKNESSES = 4  # workable ones to offer, for each direction of the long side
_FORMWORK_M = 0.1  # a square metre of formwork costs about as much as this depth of concrete

Size = tuple[float, float]


def sections_to_try(
    lifts: Sequence[Lift], forces: Sequence[ColumnForces], designs: Sequence[Design], settings: Settings
) -> list[Size]:
    """Sizes (bx, by) for the whole column, cheapest first, none smaller either way than any lift is now.

    Empty for a core, if the column is fine, if its size is not what fails, or if no side up to 2 m would do.
    """
    sizes = {(lift.column.bx_m, lift.column.by_m) for lift in lifts}
    if any(lift.column.blades for lift in lifts) or not wants_more(lifts, designs):
        return []
    least = max(x for x, _ in sizes), max(y for _, y in sizes)
    order = sorted(range(len(lifts)), key=lambda i: designs[i].status == "pass")

    @cache
    def works(size: Size) -> bool:
        for i in order:
            lift = replace(lifts[i], column=replace(lifts[i].column, bx_m=size[0], by_m=size[1]))
            if not _works(Run((lift,), (forces[i],), settings), last=i == len(lifts) - 1):
                return False
        return True

    if any(lift.column.round for lift in lifts):
        rounds = [(side, side) for side in _sides_from(max(least)) if {(side, side)} != sizes]
        return rounds[bisect_left(rounds, True, key=works) :][:1]
    found: set[Size] = set()
    for thin in (0, 1):
        offered = 0
        for short in _sides_from(least[thin]):
            longest = max(WALL_RATIO * short, least[1 - thin])  # a wall-column may thicken, but none is made
            longs = [side for side in _sides_from(least[1 - thin]) if short <= side <= longest + 1e-9]
            row = [(side, short) if thin else (short, side) for side in longs if side * short >= LEAST_AREA_M2]
            row = [size for size in row if {size} != sizes]
            if row and (works(row[0]) or works(row[-1])):
                index = 0 if works(row[0]) else bisect_left(row, True, key=works)
                found.add(row[index])
                offered += 1
                if index == 0 or offered == _THICKNESSES:  # a thicker one could be no shorter
                    break
    return sorted(found, key=lambda size: (size[0] * size[1] + 2 * _FORMWORK_M * sum(size), size))


def _sides_from(least_m: float) -> list[float]:
    """A side that is there already may stay, round or not."""
    return [least_m] * (least_m >= _SIDES_M[0]) + [side for side in _SIDES_M if side > least_m + 1e-9]


def wants_more(lifts: Sequence[Lift], designs: Sequence[Design]) -> bool:
    """Whether a lift fails or is unchecked for want of size, or is crowded with steel."""
    if not any(design.rules or design.unchecked for design in designs):  # a sketch, which it gets if large enough
        return False
    uniform = len({(lift.column.bx_m, lift.column.by_m) for lift in lifts}) == 1
    beside_the_point = {STARTERS, IN_BEAM, OVER_BEAM, BAR_LENGTH, *([LAP] if uniform else [])}
    bars = [one for design in designs for one in design.bars if one.role in ("main", "starter")]
    if not bars:
        return False
    for design in designs:
        if design.unchecked or any(check.name not in beside_the_point for check in design.failures):
            return True
    spans = [(one, min(one.path[0][2], one.path[-1][2]), max(one.path[0][2], one.path[-1][2])) for one in bars]
    near = ([one for one, low, high in spans if low - 1 < lift.bottom_m < high + 1] for lift in lifts)
    return any(map(_crowded, lifts, near))


def _crowded(lift: Lift, bars: Sequence[BarSet]) -> bool:
    if lift.column.origin == "architect":
        return False
    cut = read_cage(lift, bars).cut
    return cut.as_m2 > crowded_rho(cut.outline) * cut.outline.ac_m2


def _works(run: Run, last: bool) -> bool:
    if run.unchecked:
        return False
    chains, most = run.catalogue.chains, _TARGET * crowded_rho(run.outline)
    fullest = [chain[n - 1] for chain in chains if (n := bisect_right(chain, most, key=lambda one: one.rho))]
    if not fullest or not run.takes_shear(fullest[0]):
        return False
    # The few with the most steel stand for the rest; thin bars are tried too where the bars must end.
    trials = sorted(dict.fromkeys(fullest), key=lambda layout: -layout.as_m2)
    return any(run.resists(one) and (not last or run.can_end(one)) for one in (trials if last else trials[:3]))
