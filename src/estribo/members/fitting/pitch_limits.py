"""The greatest pitch of each set of a member, read from the rules that the member was checked by."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from estribo.model.bars import LINKS, BarSet
from estribo.model.results import MemberResult
from estribo.model.structure import Beam
from estribo.nbr import anchorage, column_detailing, shear, slabs

OF_LINKS = (shear.STIRRUP_PITCH, column_detailing.TIE_PITCH, anchorage.LAP_STITCHING)
_ITEMS = {clause.item for clause in (*OF_LINKS, slabs.PITCH)}
MAIN_M, SECONDARY_M = 0.20, 0.33  # NBR 6118 20.1

READ_M = 1e-4


class Limits(NamedTuple):
    """What a member's own rules allow. Members that differ in this are not fitted alike."""

    links_m: tuple[float, ...]
    main_m: float
    along_beam: tuple[tuple[float, float], ...] = ()  # each station at which the greatest pitch changes, and that
    floor_m: tuple[float, float] | None = None  # from a lift's top tie to the next one's lowest: as laid, and as fixed
    has_below: bool = False


def limits_of(members: Sequence[MemberResult]) -> dict[str, Limits]:
    found, stacks = {member.id: _own_limits(member) for member in members}, defaultdict(list)
    for member in (member for member in members if member.member.kind == "column"):
        if ties := [bars for bars in member.design.bars if bars.role == "tie"]:
            stacks[member.member.mark].append((member.id, ties[0]))
    for (below, lower), (above, upper) in (pair for stack in stacks.values() for pair in pairwise(stack)):
        gap = round(upper.path[3][2] - lower.path[3][2] - (lower.count - 1) * lower.step[2], 4)
        risen = max(upper.shifts[0][2], 0.0) if upper.shifts else 0.0
        found[below] = found[below]._replace(floor_m=(gap, gap + risen))
        found[above] = found[above]._replace(has_below=True)
    return found


def _own_limits(member: MemberResult) -> Limits:
    links, main, along = set[float](), MAIN_M, tuple[tuple[float, float], ...]()
    for rule in member.design.rules:
        if (
            rule.clause.item in _ITEMS
            and rule.unit in ("m", "cm")
            and (rule.clause in OF_LINKS or rule.clause == slabs.PITCH)
        ):
            most = round(rule.capacity / (100 if rule.unit == "cm" else 1), 4)
            if rule.clause == slabs.PITCH:
                main = min(main, most)
            else:
                links.add(most)
    if (longest := member.design.diagrams.get("pitch_max_m")) is not None:
        changes = [0, *(np.flatnonzero(longest[1:] != longest[:-1]) + 1).tolist()]
        stations = member.design.diagrams["stations_m"][changes]
        along = tuple(zip(stations.round(3).tolist(), longest[changes].round(4).tolist(), strict=True))
    return Limits(tuple(sorted(links)), main, along)


def greatest_pitch_m(bars: BarSet, member: MemberResult, limits: Limits) -> float:
    pitch = bars.pitch_m
    if bars.role not in LINKS:
        return SECONDARY_M if bars.role == "distribution" else limits.main_m
    most = next((one for one in limits.links_m if one > pitch - READ_M), None)
    if limits.along_beam and isinstance(member.member, Beam):
        first = member.member.reach(bars.path)[0]
        last, ends = first + (bars.count - 1) * pitch, [at for at, _ in limits.along_beam[1:]] + [np.inf]
        pieces = zip(limits.along_beam, ends, strict=True)
        there = min((one for (at, one), end in pieces if at <= last and end >= first), default=pitch)
        most = min(most or there, there)
    return max(most or MAIN_M, pitch)
