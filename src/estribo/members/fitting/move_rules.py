"""The rules on nudged bars and wrapped hooks. No other check reads those moves, so these fail any that would tell."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from estribo.members.fitting.concrete import Concrete
from estribo.members.fitting.nudge_limits import needs_of
from estribo.members.fitting.steel import Steel
from estribo.members.fitting.wraps import READ_M, stays_within
from estribo.model.bar_moves import tail_m
from estribo.model.bars import BarSet
from estribo.model.checks import Check, Clause
from estribo.model.results import MemberResult
from estribo.nbr.anchorage import stirrup_tail_m
from estribo.nbr.durability import COVER

DEPTH = Clause("NBR 6118", "17.2.2", "a bar lies as deep as its checks read it (project rule)", confirmed=False)
TAIL = Clause("NBR 6118", "9.4.6.1", "a hook of 135 to 180 degrees ends in max(5 bars, 5 cm), straight")
UNCOVERED, WEAKENED = "eased bars out of their cover", "eased bars that lose depth"


def move_rules(
    steel: Steel, owners: Sequence[MemberResult], concrete: Concrete, covers_m: Mapping[str, float]
) -> Iterator[tuple[str, Check]]:
    """Each with its member. `owners` is by set."""
    eased = defaultdict(list)
    for number, bars in enumerate(steel.sets):
        if bars.nudges or bars.wraps:
            eased[int(steel.member_of[steel.first_child[1][number]])].append((bars, owners[number]))
    for kind, sets in eased.items():
        equal, tails = np.flatnonzero(steel.kind_of == kind), list(_tail_rule([bars for bars, _ in sets]))
        faults = {name: [list[str]() for _ in equal] for name in (UNCOVERED, WEAKENED)}
        for bars, owner in sets:
            for name, is_sound in zip(faults, _sound(bars, owner, steel.rises[equal], concrete, covers_m), strict=True):
                for marks, sound in zip(faults[name], is_sound, strict=True):
                    marks += [bars.mark or bars.role] * (not sound)
        for place, member in enumerate(equal.tolist()):
            own = [
                _verdict(name, clause, faults[name][place]) for name, clause in zip(faults, (COVER, DEPTH), strict=True)
            ]
            yield from ((steel.ids[member], check) for check in (*own, *tails))


def _sound(
    bars: BarSet, owner: MemberResult, rises: np.ndarray, concrete: Concrete, covers_m: Mapping[str, float]
) -> tuple[list[bool], list[bool]]:
    """On each of those floors: whether the set keeps its cover, and its depth."""
    is_within = all(stays_within(bars, wrap) for wrap in {wrap._replace(bar=0) for wrap in bars.wraps})
    if not (nudged := {nudge.bar for nudge in bars.nudges if nudge.bar < bars.count}):
        return [is_within] * len(rises), [True] * len(rises)
    lines = bars.plain_lines
    covered, supported, weakens = zip(*(needs_of(bars, i, lines[i], owner, covers_m) for i in nudged), strict=True)
    held = (
        concrete.holds((np.vstack(points) + rises[:, None, None] * (0, 0, 1)).reshape(-1, 3), only)
        for points, only in ((covered, False), (supported, True))
    )
    has_cover, is_supported = (one.reshape(len(rises), -1).all(axis=1) for one in held)
    return (has_cover & is_within).tolist(), (is_supported & (not any(weakens))).tolist()


def _verdict(name: str, clause: Clause, marks: Sequence[str]) -> Check:
    remedy = (
        f"Undo what was edited in the nudges or wraps of {', '.join(dict.fromkeys(marks))}, or run `estribo design`"
    )
    return Check(name=name, clause=clause, demand=len(marks), capacity=0, unit="sets", remedy=remedy * bool(marks))


def _tail_rule(sets: Sequence[BarSet]) -> Iterator[Check]:
    tails = [
        (tail_m(bars.points, wrap, bars.bend_radius_m) + 2 * READ_M, stirrup_tail_m(bar_mm=bars.diameter_mm), bars.mark)
        for bars in sets
        for wrap in {wrap._replace(bar=0) for wrap in bars.wraps}
    ]
    if tails:
        tail, least, mark = min(tails, key=lambda one: (one[0] - one[1], one[2]))
        remedy = f"Cut {mark} longer, or run `estribo design`"
        yield Check(
            name="tail of a hook",
            clause=TAIL,
            demand=100 * least,
            capacity=round(100 * max(tail, 0), 2),
            unit="cm",
            remedy=remedy,
        )
