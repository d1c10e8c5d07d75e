"""The members that a search resizes together, with what one design tells of each group."""

import math
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from estribo.layout.members import thinnest_member_m
from estribo.model.forces import Forces
from estribo.model.framing import Framing
from estribo.model.loads import Loads
from estribo.model.results import MemberResult, Results
from estribo.model.structure import Beam, Column, Slab, Storey, Structure
from estribo.nbr.slabs import LEAST_THICKNESS_M
from estribo.resize.apply import levels_below
from estribo.resize.columns import narrows_freely
from estribo.resize.floors import WIDEST_FOR_HEADROOM_M, room_for_depth_m
from estribo.study.bill import summed
from estribo.study.demands import Rows, beam_ends, demands, worst_ends
from estribo.study.placing import is_centred, least_sides_m, side_for_knees_m
from estribo.study.prices import Bill
from estribo.study.sway import faces_met, sway_shares

SHALLOWEST_BEAM_M = 0.25
BELOW_THE_SLAB_M = 0.10  # so that a beam stays a support
HARD_PULL_KN = 400.0  # in a beam's top bars, which then turn down in several layers
BAND_FLOORS, MOST_BANDS, LEAST_REST = 5, 4, 3

# A column's bx and by; a beam's width and depth; a slab's depth and, if it has ribs, its topping, spacing and width.
Size = tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class Working:
    """A group in one analysis."""

    size: Size
    demands: Rows
    ends: Rows  # of `beam_ends`
    sway: Rows  # the sum of its members' `sway_shares`


@dataclass(frozen=True, kw_only=True)
class Group:
    """One panel on every floor that has it alike; one beam likewise, or one column, within a band of floors."""

    kind: str
    ids: tuple[str, ...]
    working: Working
    least: Size  # that its place allows
    deepest_m: float = 0.0  # of a beam, for headroom
    carriers: tuple[str, ...] = ()  # the beams on which a beam rests
    holds_slabs: bool = False  # of a beam
    below: str = ""  # the first id of the group on which a column stands
    span_ends: tuple[int, int] = (0, 0)  # how many meet a column along its bx, and along its by
    for_knees: Size = (0.0, 0.0)  # a column's least sides that keep heavy bars' bends out of the beams that cross
    extent: float  # its length or area in all
    bill: Bill
    passes: bool
    deflection: float  # utilisations
    vibration: float

    @property
    def size(self) -> Size:
        return self.working.size


def size_of(member: Any) -> Size:
    if isinstance(member, Slab) and member.ribs:
        return member.thickness_m, member.ribs.topping_m, member.ribs.spacing_m, member.ribs.width_m
    return tuple(float(getattr(member, f"{name}_m")) for name in member.size_names)


def workings_of(
    groups: Iterable[Sequence[str]], structure: Structure, loads: Loads, forces: Forces
) -> Iterator[Working]:
    """Each group is given by its ids."""
    shares, ends = sway_shares(structure, loads, forces), beam_ends(structure, forces)
    for ids in groups:
        first, sway = structure.members[ids[0]], np.sum([shares[member_id] for member_id in ids], axis=0)
        yield Working(
            size=size_of(first),
            demands=demands(first.kind, ids, forces),
            ends=worst_ends(row for member_id in ids for row in ends[member_id]),
            sway=tuple(map(tuple, sway.round(7).tolist())),
        )


def groups_of(results: Results, bills: Mapping[str, Bill]) -> Iterator[Group]:
    """Those that are free to change: none locked or typed, no core, no column that meets a wall, and no beam that
    runs into another end to end. Each part of a column comes after the one that it stands on.
    """
    assert results.forces
    structure, alike = results.project.structure, _alike(results)
    workings = workings_of([[one.id for one in members] for members in alike], structure, results.loads, results.forces)
    storeys = {storey.name: storey for storey in structure.storeys}
    ends = Counter(
        (x.id_of(column), side) for x in structure.storeys for beam in x.beams for column, side, _ in faces_met(x, beam)
    )
    last_part: dict[str, str] = {}
    for members, working in zip(alike, workings, strict=True):
        first, ids = members[0].member, tuple(one.id for one in members)
        carriers = (f"{b.mark}@{one.storey}" for one in members for b in one.bearings if b.kind == "beam")
        below = last_part.get(first.mark, "") if isinstance(first, Column) else ""
        last_part |= {first.mark: ids[0]} if isinstance(first, Column) else {}
        along_bx, along_by = (sum(ends[member_id, side] for member_id in ids) for side in (0, 1))
        yield Group(
            kind=first.kind,
            ids=ids,
            working=working,
            least=_least(first, [storeys[one.storey] for one in members], results, bool(below)),
            deepest_m=_headroom_m(members, results) if isinstance(first, Beam) else 0.0,
            carriers=tuple(dict.fromkeys(carriers)),
            holds_slabs=isinstance(first, Beam) and bool(_slabs_at(first, storeys[members[0].storey])),
            below=below,
            span_ends=(along_bx, along_by),
            for_knees=_for_knees(first, storeys[members[-1].storey], working),
            extent=sum(map(_extent, members)),
            bill=summed(bills[member_id] for member_id in ids),
            passes=all(one.design.status == "pass" for one in members),
            deflection=_use(members, "deflection"),
            vibration=_use(members, "vibration"),
        )


def bands_of(floors: int) -> list[int]:
    """For the ground and each floor above it. Forms are used for five floors at least, and a short rest joins in."""
    each = BAND_FLOORS * max(math.ceil((floors - LEAST_REST + 1) / BAND_FLOORS / MOST_BANDS), 1)
    return [max(min(index - 1, floors - LEAST_REST), 0) // each for index in range(floors + 1)]


def _alike(results: Results) -> list[list[MemberResult]]:
    structure, found = results.project.structure, dict[Hashable, list[MemberResult]]()
    bands = bands_of(len(structure.storeys) - 1)
    floors = {x.name: (bands[index], index == 0, structure.planted(index)) for index, x in enumerate(structure.storeys)}
    free = {mark for mark in structure.stacks if _is_free(structure, mark)}
    spliced = {f"{mark}@{storey.name}" for storey in structure.storeys for mark in _spliced(storey)}
    for one in (one for one in results.members if one.id not in spliced):
        band, *floor = floors[one.storey]
        if isinstance(one.member, Column) and one.member.mark in free:
            found.setdefault((one.member.mark, band, size_of(one.member), one.member.centre), []).append(one)
        elif isinstance(one.member, Beam | Slab) and not one.member.keeps_size:
            key = replace(one.member.sourceless(), mark=""), band * isinstance(one.member, Beam), *floor
            found.setdefault(key, []).append(one)
    return list(found.values())


def _spliced(storey: Storey) -> list[str]:
    """The beams that meet another end to end, or would if both were wider. No resizing mends their laps."""
    wide = (replace(beam, width_m=max(beam.width_m, WIDEST_FOR_HEADROOM_M)) for beam in storey.beams)
    return [mark for mark, own in Framing.of(replace(storey, beams=tuple(wide))).splices.items() if own]


def _is_free(structure: Structure, mark: str) -> bool:
    """Where it steps, it narrows upward; and about its centre, if that is not the search's to move."""
    stack = structure.stacks[mark]
    columns = [lift.column for lift in stack]
    if not narrows_freely(columns):
        return False
    walled = any(Framing.of(structure.storeys[lift.storey]).walls_at(lift.column) for lift in stack)
    return not walled and (len({x.centre for x in columns}) == 1 or not is_centred(structure, mark))


def _least(member: Any, storeys: Sequence[Storey], results: Results, upper: bool) -> Size:
    framings, thinnest_m = [Framing.of(storey) for storey in storeys], thinnest_member_m(results.project.settings)
    if isinstance(member, Column):
        bare = any(column.mark == member.mark for framing in framings for column in framing.bare_columns)
        sides = least_sides_m(results.project.structure, member.mark, upper)
        return tuple(max(side, 0.19 if bare else thinnest_m) for side in sides)
    if isinstance(member, Beam):
        soffit_m = max((slab.soffit_m for slab in _slabs_at(member, storeys[0])), default=0.0)
        return thinnest_m, max(SHALLOWEST_BEAM_M, soffit_m + BELOW_THE_SLAB_M)
    flat, hung = member.mark in framings[0].flat_slabs, member.mark in framings[0].cantilevers
    return (LEAST_THICKNESS_M["flat" if flat else "cantilever" if hung else "floor"],)


def _for_knees(member: Any, storey: Storey, working: Working) -> Size:
    hard = {row[0] for row in working.ends if isinstance(member, Column) and row[-1] > HARD_PULL_KN}
    return tuple(side_for_knees_m(member, Framing.of(storey), side) if side in hard else 0.0 for side in (0, 1))


def _slabs_at(beam: Beam, storey: Storey) -> Sequence[Slab]:
    return Framing.of(storey).slabs_at(beam.strip(0.02))


def _headroom_m(members: Sequence[MemberResult], results: Results) -> float:
    project, beam = results.project, members[0].member
    assert isinstance(beam, Beam)
    own = {one.storey for one in members}
    pairs = zip(project.structure.storeys, levels_below(project), strict=True)
    return min(room_for_depth_m(beam, storey, below) for storey, below in pairs if storey.name in own)


def _extent(one: MemberResult) -> float:
    """Clear of the joints."""
    if isinstance(one.member, Slab):
        return one.member.region.shape.area
    return one.concrete_m3 / float(np.prod(size_of(one.member)))


def _use(members: Sequence[MemberResult], word: str) -> float:
    used = (check.utilisation for one in members for check in one.design.checks if word in check.name)
    return min(max(used, default=0.0), 10.0)
