"""The columns, checked again with their bars as fixed."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice, zip_longest

from estribo.members.column.as_fixed import Strength
from estribo.model.bars import BarSet
from estribo.model.checks import Check, Clause
from estribo.model.results import MemberResult

HELD = Clause("NBR 6118", "18.2.4", "a bar lies within 3 bars of its place in the ties (project rule)", confirmed=False)
IN_TIES = "bars moved from their ties"
MOST_MOVED = 3.0  # in diameters: round the bar that it laps, which may itself be sprung


def with_columns_as_fixed(members: Iterable[MemberResult]) -> Iterator[MemberResult]:
    """Each column's lifts come upward."""
    uprights = defaultdict[str, list[BarSet]](list)
    for member in members:
        design, strength = member.design, member.design.strength
        if member.member.kind == "column":
            own = uprights[member.member.mark]
            own += (bars for bars in design.bars if bars.role in ("main", "starter"))
            if isinstance(strength, Strength):
                own[:] = (one for one in own if max(one.path[0][2], one.path[-1][2]) > strength.demand.lift.bottom_m)
                found = strength.as_fixed(own)
                kept = (one for one in design.limit_states if one.name not in {check.name for check in found})
                rules = (*design.rules, *_in_ties(design.bars, max(bars.diameter_mm for bars in own)))
                member = replace(
                    member, design=replace(design, limit_states=(*kept, *found), rules=rules, strength=None)
                )
        yield member


def _in_ties(sets: Iterable[BarSet], thickest_mm: float) -> Iterator[Check]:
    """The rules on ties read the nominal places."""
    moves = [
        math.hypot(whole[0] + more[0], whole[1] + more[1])
        for bars in sets
        if bars.role in ("main", "starter")
        for sprung in ((), *(spring.moves for spring in bars.springs))
        for whole, more in islice(zip_longest(bars.shifts or (), sprung, fillvalue=(0.0, 0.0, 0.0)), bars.count)
    ]
    if moves:
        demand, remedy = round(1000 * max(moves), 1), "Move the bar back to its ties, or run `estribo design`"
        yield Check(
            name=IN_TIES, clause=HELD, demand=demand, capacity=MOST_MOVED * thickest_mm, unit="mm", remedy=remedy
        )
