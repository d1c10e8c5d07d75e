"""A column or a line of beams moved by the engineer, with all that must go along."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from estribo.layout.following import Following, shifted
from estribo.layout.joints import is_parallel
from estribo.loads.lines import WALL_REACH_M
from estribo.model.architecture import Architecture
from estribo.model.errors import InputError
from estribo.model.foundations.piles import PileCap
from estribo.model.foundations.rafts import Raft
from estribo.model.framing import Framing
from estribo.model.geometry import Point, point
from estribo.model.joints import TOUCH_M
from estribo.model.notices import Notice
from estribo.model.plan import grown
from estribo.model.structure import Beam, Column, Footing, Storey, Structure

MOST_LISTED = 12


@dataclass(frozen=True)
class Move:
    storey: int
    member: Column | Beam
    by: Point


def with_moves(structure: Structure, architecture: Architecture, moves: Sequence[Move]) -> tuple[Structure, Notice]:
    """All at once, and with the report of what changed. A move that the rest cannot follow raises `InputError`."""
    storeys = structure.storeys
    columns, beams = _shifts(storeys, moves)
    floors = [Following(s, structure.planted(n), columns, beams[n]) for n, s in enumerate(storeys)]
    footings = tuple(_footing(footing, columns) for footing in structure.footings)
    result = Structure(storeys=tuple(floor.result for floor in floors), footings=footings)
    changed = {name: old for name, old in structure.members.items() if result.members[name] != old}
    stated = {move.member.mark for move in moves}
    faults = [f"{name} is locked; unlock it" for name, old in changed.items() if old.locked and old.mark not in stated]
    faults += [fault for floor in floors for fault in floor.faults()]
    faults += [fault for floor in floors[1:] for fault in _dropped_walls(floor, architecture)]
    if faults:
        raise InputError(faults[0])
    asked = dict.fromkeys("{} by [{:g}, {:g}] m".format(move.member.mark, *move.by) for move in moves)
    followers = list(dict.fromkeys(old.mark for old in changed.values() if old.mark not in stated))
    listed = ", ".join(followers[:MOST_LISTED]) + " and others" * (len(followers) > MOST_LISTED)
    notes = dict.fromkeys(note for floor in floors for note in floor.notes())
    sentences = [f"Moved: {', '.join(asked)}", *[f"These followed: {listed}"] * bool(listed), *notes]
    return result, Notice(code="moved", message=". ".join(sentences) + ".", members=tuple(changed))


def _shifts(storeys: Sequence[Storey], moves: Sequence[Move]) -> tuple[dict[str, Point], list[dict[str, Point]]]:
    """Of each column, and of each storey's beams that keep their direction."""
    found = defaultdict[tuple[int | None, str], set[Point]](set)
    for move in moves:
        if isinstance(move.member, Column):
            found[None, move.member.mark].add(move.by)
            continue
        by = point(move.member.left * (move.member.left @ move.by))
        if math.hypot(*by) < 0.001 < math.hypot(*move.by):
            raise InputError(f"{move.member.mark} moves only sideways; to lengthen it, change start_m or end_m")
        for key in _line_of(storeys, move.storey, move.member):
            found[key].add(by)
    columns, beams = dict[str, Point](), [dict[str, Point]() for _ in storeys]
    for (index, mark), shifts in found.items():
        first, *others = shifts
        if len(others) > 1 or any(abs(np.dot(first, x)) > 0.5 * math.hypot(*first) * math.hypot(*x) for x in others):
            raise InputError(f"{mark} would be moved by two different amounts; keep one move_m")
        (columns if index is None else beams[index])[mark] = point(np.sum(list(shifts), axis=0))
    return columns, beams


def _line_of(storeys: Sequence[Storey], index: int, beam: Beam) -> list[tuple[int | None, str]]:
    """The beam, its columns, and on every storey the beams that run the same way through those, with their columns."""
    line, marks = [(index, beam)], dict[str, None]()
    for at, one in line:  # the list grows as it is read
        own = [joint.other for joint in Framing.of(storeys[at]).in_columns[one.mark]]
        over = (c for s in storeys[at + 1 : at + 2] for c in s.columns if not storeys[at].column(c.mark))
        for column in (*own, *(c for c in over if one.line.dwithin(c.shape, TOUCH_M))):
            if isinstance(column, Column) and not column.blades and column.mark not in marks:
                marks[column.mark] = None
                met = ((n, b) for n, s in enumerate(storeys) for b in Framing.of(s).beams_at(column))
                line += [(n, b) for n, b in met if is_parallel(b, beam) and (n, b) not in line]
    return [*((at, one.mark) for at, one in line), *((None, mark) for mark in marks)]


def _footing(footing: Footing, columns: Mapping[str, Point]) -> Footing:
    """One that is shared with a column that stays is left to the design."""
    shifts = {columns.get(mark) for mark in footing.columns}
    if footing.locked or isinstance(footing, Raft) or len(shifts) != 1 or not (by := shifts.pop()):
        return footing
    if isinstance(footing, PileCap):
        footing = replace(footing, piles=tuple(replace(x, centre=shifted(x.centre, by)) for x in footing.piles))
    return replace(footing, centre=shifted(footing.centre, by))


def _dropped_walls(floor: Following, architecture: Architecture) -> Iterator[str]:
    """A wall with nothing under it would cease to load its floor."""
    level = architecture.level(floor.storey.name)
    if level and floor.result != floor.storey:
        before, after = (grown(Framing.of(s).outline_shape, WALL_REACH_M) for s in (floor.storey, floor.result))
        for wall in (wall for wall in level.walls if ((wall.line & before) - after).length > 0.5):
            place = "from [{:g}, {:g}] to [{:g}, {:g}]".format(*wall.start, *wall.end)
            yield f"nothing would carry the wall {place} at '{level.name}'; move that wall too, or add a slab under it"
