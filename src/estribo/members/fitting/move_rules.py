"""The rules on nudged bars and wrapped hooks. No other check reads those moves, so these fail any that would tell."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from estribo.members.beam.lanes import SLACK_M
from estribo.members.fitting.concrete import Concrete
from estribo.members.fitting.nudge_limits import needs_of
from estribo.members.fitting.segments import distances
from estribo.members.fitting.steel import Steel
from estribo.members.fitting.wraps import READ_M, stays_within
from estribo.model.bar_moves import tail_m
from estribo.model.bars import BarSet
from estribo.model.checks import Check, Clause
from estribo.model.geometry import Array
from estribo.model.results import MemberResult
from estribo.nbr.anchorage import stirrup_tail_m
from estribo.nbr.durability import COVER
from estribo.nbr.flexure import gap_across_m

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


def crowds(sets: Sequence[BarSet], aggregate_mm: float) -> bool:
    """Whether a nudge brings a beam's bar nearer to another than the least gap."""
    main = [bars for bars in sets if bars.role in ("bottom", "top")]
    for bars, index in [(one, i) for one in main for i in one.eased if i < one.count]:
        others = [(one, line) for one in main for i, line in enumerate(one.lines) if one is not bars or i != index]
        # The bar as it is, and as it would be with the same knots and no move.
        still = bars.moved(nudges=tuple(nudge._replace(move=(0.0, 0.0, 0.0)) for nudge in bars.nudges))
        lines = [one.lines[index] for one in (bars, still)]
        for other, line in (pair for pair in others if pair[0].role == bars.role):
            now, before = (_apart_m(own, line) - (bars.diameter_m + other.diameter_m) / 2 for own in lines)
            least = gap_across_m(bar_mm=max(bars.diameter_mm, other.diameter_mm), aggregate_mm=aggregate_mm)
            if (now < np.minimum(before, least) - 2 * SLACK_M).any():
                return True
    return False


def _apart_m(line: Array, other: Array) -> Array:
    """From each corner of a line to the level sides of another."""
    level = abs(np.diff(other[:, 2])) < 0.3 * np.linalg.norm(np.diff(other, axis=0), axis=1)
    starts, runs = other[:-1][level].T[:, None], np.diff(other, axis=0)[level].T[:, None]
    between = line.T[:, :, None] - starts
    return np.asarray(distances(between, np.zeros_like(between), runs).min(axis=1, initial=np.inf))


def _sound(
    bars: BarSet, owner: MemberResult, rises: Array, concrete: Concrete, covers_m: Mapping[str, float]
) -> tuple[list[bool], list[bool]]:
    """On each of those floors: whether the set keeps its cover, and its depth."""
    is_within = all(stays_within(bars, wrap) for wrap in {wrap._replace(bar=0) for wrap in bars.wraps})
    own, alike = defaultdict(list), defaultdict(list)
    for nudge in (nudge for nudge in bars.nudges if nudge.bar < bars.count):
        own[nudge.bar].append(nudge[1:])
    for index, nudges in own.items():
        alike[index if bars.springs or bars.hooks or owner.member.kind == "beam" else -1, *nudges].append(index)
    found = np.repeat([[is_within], [True]], len(rises), axis=1)
    for first, *others in alike.values():
        lines, offsets = bars.plain_lines, bars.offsets
        needs = needs_of(bars, first, lines[first], owner, covers_m)
        found &= np.all(needs.are_met(concrete, offsets[[first, *others]] - offsets[first], rises), axis=1)
    return found[0].tolist(), found[1].tolist()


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
