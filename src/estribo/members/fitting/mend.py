"""The bars of a whole building, moved aside where they would pass through each other."""

from collections import defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence
from functools import cache

import numpy as np

from estribo.members.fitting.added_ties import added_ties, tie_like
from estribo.members.fitting.boxes import Pairs
from estribo.members.fitting.easing import Easing
from estribo.members.fitting.freedom import ways_of
from estribo.members.fitting.gaps import Beside, side_by_side
from estribo.members.fitting.joints import uprights_of, with_springs
from estribo.members.fitting.laps import with_laps_aside
from estribo.members.fitting.pitch import Pitches
from estribo.members.fitting.pitch_limits import Limits
from estribo.members.fitting.posts import Posts
from estribo.members.fitting.steel import Steel
from estribo.model.bars import LINKS, BarSet
from estribo.model.geometry import Mask, Point3
from estribo.model.results import MemberResult
from estribo.model.settings import Settings
from estribo.model.structure import Beam
from estribo.nbr.durability import cover_m

STILL = (0.0, 0.0, 0.0)
REACH_M = 0.05  # no bar leaves its member's box by more


def fitted_bars(
    members: Sequence[MemberResult], settings: Settings, limits: Mapping[str, Limits], singly: Container[str] = ()
) -> dict[str, list[BarSet]]:
    """By member. Only the sets with nominal places are moved, and those of equal members alike, unless `singly`."""
    by_id, aggregate_mm = {member.id: member for member in members}, settings.concrete.aggregate_mm
    bars = _lapped(members, aggregate_mm)
    if not any(bars.values()):
        return bars
    steel = Steel(bars, REACH_M, {key: key if key in singly else limits[key] for key in bars})
    owners = [by_id[steel.ids[index]] for index in steel.set_owner.tolist()]
    movable = [
        (n, one, owner) for n, (one, owner) in enumerate(zip(steel.sets, owners, strict=True)) if one.shifts is None
    ]
    ways = ways_of(movable, [solid for member in members for solid in member.solids], covers_m(settings))
    along = {way.set: way.along for way in reversed(ways)}

    @cache
    def gaps(number: int) -> list[Beside]:
        first, last = steel.first_child[0][number : number + 2].tolist()
        beam, way = owners[first].member, next(along[n] for n in range(first, last) if n in along)
        assert isinstance(beam, Beam)
        sign = 1 if beam.left @ way[:2] > 0 else -1
        pairs = side_by_side(beam, steel.sets[first:last], aggregate_mm)
        return [pair._replace(apart_m=sign * pair.apart_m) for pair in pairs]

    is_link = np.array([one.role in LINKS for one in steel.sets])
    in_beam = np.array([owner.member.kind == "beam" for owner in owners])
    is_rod = np.array([one.role in ("main", "starter") and len(one.path) == 2 for one in steel.sets])
    is_tie = is_link & np.array([one.role != "stirrup" for one in steel.sets])
    is_loose = np.array([one.layer > 1 if one.role in LINKS else one.role == "hairpin" for one in steel.sets])
    is_fixed = ~np.isin(np.arange(len(steel.sets)), list(along))

    def skipped(sets: Pairs) -> Mask:
        """Links cannot slide clear of the bars that they hold, which stay within them. Nor can two of one run meet."""
        a, b = sets.first, sets.second
        held = (
            (steel.set_owner[a] == steel.set_owner[b])
            & in_beam[a]
            & (is_link[a] != is_link[b])
            & ~is_loose[a]
            & ~is_loose[b]
        )
        held |= (a == b) & is_link[a] & (steel.rise[sets.meeting] == 0)
        return held | (is_rod[a] & is_tie[b]) | (is_tie[a] & is_rod[b]) | (is_fixed[a] & is_fixed[b])

    Easing(steel, ways, gaps, skipped, pitches := Pitches(steel, owners, limits), Posts(steel, owners)).run()
    moves, added = list(_moves(steel)), added_ties(pitches)
    for member_id, first in zip(steel.ids, steel.first_child[0][steel.kind_of].tolist(), strict=True):
        own = list(enumerate(bars[member_id], first))
        bars[member_id] = [one.moved(**moves[number]) if one.shifts is None else one for number, one in own]
        bars[member_id] += [tie_like(one, rise) for number, one in own if one.shifts is None for rise in added[number]]
    return bars


def _moves(steel: Steel) -> Iterator[dict[str, object]]:
    """Of each set. A spring that has not moved is dropped."""
    moved = np.flatnonzero(steel.moves.any(axis=0))
    by_part = dict(zip(moved.tolist(), map(tuple, (steel.moves.T[moved].round(5) + 0.0).tolist()), strict=True))
    has_moved, first_spring = set(steel.set_of[steel.whole[moved]].tolist()), steel.first_spring.tolist()

    def of(parts: range) -> tuple[Point3, ...]:
        found = [by_part.get(part, STILL) for part in parts]
        while found and found[-1] == STILL:
            found.pop()
        return tuple(found)

    for number, (first, bars) in enumerate(zip(steel.first_child[1].tolist(), steel.sets, strict=False)):
        if number not in has_moved:
            yield {"shifts": (), "springs": ()}
            continue
        parts = range(first_spring[first], first_spring[first + bars.count])
        springs = (one._replace(moves=of(parts[index :: len(bars.springs)])) for index, one in enumerate(bars.springs))
        yield {"shifts": of(range(first, first + bars.count)), "springs": tuple(one for one in springs if one.moves)}


def _lapped(members: Sequence[MemberResult], aggregate_mm: float) -> dict[str, list[BarSet]]:
    bars, stacks = {member.id: list(member.design.bars) for member in members}, defaultdict(list)
    uprights = uprights_of(members)
    for member in members:
        if isinstance(member.member, Beam):
            bars[member.id] = with_springs(member, uprights)
        elif member.member.kind in ("column", "wall"):
            stacks[member.member.kind, member.member.mark].append(member.id)
    for ids in stacks.values():
        stack = [one for member_id in ids for one in bars[member_id]]
        found = iter(with_laps_aside(stack, [one.shifts is None for one in stack], aggregate_mm))
        bars |= {member_id: [next(found) for _ in bars[member_id]] for member_id in ids}
    return bars


def covers_m(settings: Settings) -> dict[str, float]:
    slab, beam, soil = (cover_m(exposure=settings.concrete.exposure, member=one) for one in ("slab", "beam", "soil"))
    return defaultdict(lambda: soil, slab=slab, stair=slab, beam=beam, column=beam, wall=beam)
