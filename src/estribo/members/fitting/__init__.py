"""The bars of the whole building among each other: moved aside where they would meet, then checked for clashes."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from estribo.members.beam.lanes import PARTED_M
from estribo.members.fitting.added_ties import ADDED
from estribo.members.fitting.chords import HOOK
from estribo.members.fitting.clashes import TOUCHING_M, Clash
from estribo.members.fitting.columns import with_columns_as_fixed
from estribo.members.fitting.cover import within_cover
from estribo.members.fitting.mend import fitted_bars
from estribo.members.fitting.move_rules import crowds
from estribo.members.fitting.pitch_limits import Limits, limits_of
from estribo.members.fitting.rules import bending_rules, clash_rule, gap_rule, is_stiff
from estribo.members.fitting.search import Search
from estribo.members.fitting.seats import corner_rule
from estribo.members.fitting.sideways import sideways_rule
from estribo.members.fitting.steel import likeness
from estribo.model.bars import BarSet, are_nominal
from estribo.model.checks import Check
from estribo.model.notices import Notice, listed
from estribo.model.results import MemberResult
from estribo.model.structure import Beam, Project

__all__ = ["Fitted", "fitted"]

NUDGED_M = PARTED_M + TOUCHING_M  # main bars that overlap no more are left to a nudge


class Fitted(NamedTuple):
    members: tuple[MemberResult, ...]
    notices: tuple[Notice, ...]


def fitted(members: Sequence[MemberResult], project: Project, stated: Sequence[BarSet] = ()) -> Fitted:
    """`stated` bars stay where they are. If none of those was ever fitted, their clashes only get a warning."""
    aggregate_mm = project.settings.concrete.aggregate_mm
    is_nominal = are_nominal(stated)
    laid = list(_as_stated(members, stated) if stated and not is_nominal else members)
    free = {one.id for one in laid if not is_nominal and any(bars.shifts is None for bars in one.design.bars)}
    if not any(member.design.bars for member in laid):
        return Fitted(tuple(laid), ())
    search = _placed(laid, project, free)
    by_id = {member.id: _with(member, search.bars_of(member)) for member in search.members.values()}
    stiff, light, own = list[Clash](), list[Clash](), defaultdict(list)
    for clash in search.clashes():
        (stiff if is_stiff(clash, by_id) else light).append(clash)
    for clash in stiff:
        for host in set(clash.hosts):
            own[host].append(clash)
    found, crowded, gaps = [], [], dict[object, tuple[Check | None, bool]]()
    as_fixed = search.checks()
    corners = dict[object, list[Check]]()
    for member in with_columns_as_fixed(by_id.values()):
        rules = list(bending_rules(member))
        if member.design.bars and not is_nominal:
            rules += [clash_rule(member, own[member.id], by_id), *as_fixed[member.id]]
            if isinstance(member.member, Beam):
                if (alike := (member.member.angle_deg, search.kind_of[member.id])) not in gaps:
                    gap, is_crowded = gap_rule(member.member, member.design.bars, aggregate_mm)
                    gaps[alike] = gap, is_crowded or crowds(member.design.bars, aggregate_mm)
                    corners[alike] = list(corner_rule(member))
                gap, is_crowded = gaps[alike]
                rules += [*([gap] if gap else []), *corners[alike], *sideways_rule(member, search.covers_m["beam"])]
                crowded += [member.id] * is_crowded
        found.append(_with(member, member.design.bars, rules))
    notices = _not_fitted(stiff, by_id) if is_nominal else _left_to_the_fixer(light, crowded, by_id)
    return Fitted(tuple(found), tuple(notices))


def _placed(laid: Sequence[MemberResult], project: Project, free: Collection[str]) -> Search:
    """With the nominal sets of the `free` members moved clear, as far as they can be."""
    by_id, limits, settings = {member.id: member for member in laid}, limits_of(laid), project.settings
    stated = {one.id: {n for n, bars in enumerate(one.design.bars) if bars.shifts is not None} for one in laid}
    if not free:
        return Search(by_id, limits, settings)
    moved = fitted_bars(laid, settings, limits)
    by_id |= {key: _with(by_id[key], bars) for key, bars in within_cover(project, {k: moved[k] for k in free}).items()}

    def singly(hosts: Collection[str]) -> dict[str, MemberResult]:
        """Equal beams were moved alike, for the columns of all their floors. These are tried each for its own."""
        again = {one.id: one for one in laid if one.id in hosts and one.id in free and one.member.kind == "beam"}
        levels = {member.storey for member in again.values()}
        levels |= {above for below, above in pairwise(dict.fromkeys(one.storey for one in laid)) if below in levels}
        near = [again.get(one.id, one) for one in by_id.values() if one.storey in levels]
        moved = fitted_bars(near, settings, limits, singly=again)
        return {key: _with(member, moved[key]) for key, member in again.items()}

    by_id |= singly(_crowded_alike(by_id.values(), limits, settings.concrete.aggregate_mm))
    search = Search(by_id, limits, settings)
    deep = [clash for clash in search.clashes() if clash.overlap_m > NUDGED_M and is_stiff(clash, by_id)]
    if again := singly(set(_hosts(deep, by_id))):
        search = Search(by_id | again, limits, settings)
    search.untangle({key: stated[key] for key in free})
    return search


def _crowded_alike(members: Iterable[MemberResult], limits: Mapping[str, Limits], aggregate_mm: float) -> set[str]:
    """The equal beams that found no lanes with their gaps."""
    equal, found = defaultdict(list), set[str]()
    for member in (one for one in members if one.member.kind == "beam" and one.design.bars):
        equal[limits[member.id], likeness(member.design.bars)].append(member)
    for first, *others in equal.values():
        if others and isinstance(first.member, Beam) and gap_rule(first.member, first.design.bars, aggregate_mm)[1]:
            found.update(one.id for one in (first, *others))
    return found


def _with(member: MemberResult, bars: Sequence[BarSet], rules: Sequence[Check] = ()) -> MemberResult:
    return replace(member, design=replace(member.design, bars=tuple(bars), rules=(*member.design.rules, *rules)))


def _as_stated(members: Sequence[MemberResult], stated: Sequence[BarSet]) -> Iterator[MemberResult]:
    """Typed bars are laid anew. Those that come out as the project states them get back what fitting gave them."""

    def key(bars: BarSet) -> object:
        path = bars.path[1:-1] if bars.is_loop else bars.path
        return bars.host, bars.role, bars.diameter_mm, path, bars.step, bars.count

    def restored(bars: BarSet) -> BarSet:
        if bars.shifts is not None or not (own := known.get(key(bars))) or own.length_m < bars.length_m:
            return bars
        return own.moved(shifts=own.shifts or (), mark=bars.mark if own.path == bars.path else own.mark)

    known, added = {key(bars): bars for bars in stated}, defaultdict(list)
    for bars in (bars for bars in stated if bars.group == ADDED):
        added[bars.host].append(bars)
    for member in members:
        if any(one.shifts is None for one in member.design.bars):
            sets = list(map(restored, member.design.bars))
            if all(one.shifts is not None for one in sets):
                sets += [one for one in added[member.id] if one not in sets]
            member = _with(member, sets)
        yield member


def _hosts(clashes: Sequence[Clash], members: Mapping[str, MemberResult]) -> tuple[str, ...]:
    hosts = {host for clash in clashes for host in clash.hosts}
    return tuple(member_id for member_id in members if member_id in hosts)


def _not_fitted(stiff: Sequence[Clash], members: Mapping[str, MemberResult]) -> Iterator[Notice]:
    if stiff:
        pairs, hosts = sum(clash.pairs for clash in stiff), _hosts(stiff, members)
        message = (
            f"The project gives its bars only nominal places, in which {pairs} pairs of main bars meet, in "
            f"{listed(hosts)}. The checks do not allow for moving them apart."
        )
        yield Notice(code="bars-not-fitted", message=message, members=hosts)


def _left_to_the_fixer(
    light: Sequence[Clash], crowded: Sequence[str], members: Mapping[str, MemberResult]
) -> Iterator[Notice]:
    if plain := [clash for clash in light if clash.nature != HOOK]:
        pairs, deepest = sum(clash.pairs for clash in plain), 1000 * max(clash.overlap_m for clash in plain)
        hosts = _hosts(plain, members)
        message = (
            f"In {pairs} places a bar must be eased up to {deepest:.0f} mm aside to pass another, in {listed(hosts)}."
        )
        yield Notice(code="bars-to-ease", message=message, members=hosts)
    if hooks := [clash for clash in light if clash.nature == HOOK]:
        pairs, hosts = sum(clash.pairs for clash in hooks), _hosts(hooks, members)
        message = f"In {pairs} places a bar lies in the way of the hook of a stirrup or tie, in {listed(hosts)}."
        yield Notice(code="hooks-to-ease", message=message, members=hosts)
    if crowded:
        message = f"At a lap or in a joint, bars lie closer than the least clear gap, in {listed(crowded)}."
        yield Notice(code="bars-crowded", message=message, members=tuple(crowded))
