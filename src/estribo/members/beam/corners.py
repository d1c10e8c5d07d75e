"""The corners of a beam's stirrups. Where main bars give way to others, the stirrups follow, or get thin holders."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from estribo.members.beam.cage import Cage
from estribo.members.beam.lanes import Band, past
from estribo.members.beam.line import FACES, STEP_M, BeamLine, Face
from estribo.members.beam.placed import Placed
from estribo.members.beam.room import Room
from estribo.members.beam.rows import Row
from estribo.members.beam.section import Section
from estribo.members.common.shapes import path_of
from estribo.model.bars import BarSet
from estribo.model.geometry import Mask

MOST_CLOSED_M: dict[Face, float] = {"bottom": 0.015, "top": 0.06}  # a stirrup's cover exceeds the nominal by no more
LEAST_CLOSED_M = 0.002
IN_CORNER_M = 0.025  # a bar this near a stirrup's level side is tied to it: a holder would have no gap from it
HOLDER_MM, LONGEST_HOLDER_M, HOLDER_GAP_M = 6.3, 11.0, 0.012
UNDER_BEND_M = 0.016  # of the room that a slab's hooks take, a thin holder can do without so much
SHORT_OF_FACE_M, SHORT_OF_TIP_M = 0.01, 0.1  # at a free end, the other bars turn


def closing_m(cage: Cage, main: Placed, most_m: Mapping[Face, float] = MOST_CLOSED_M) -> dict[Face, float]:
    """How far each level side of the stirrups moves in after the bars. One that cannot reach them stays for holders."""
    found = {}
    for face in FACES:
        gap = round(min((_inset_m(main, bars) for bars in main.of(face)), default=0.0) - cage.inset_m, 4)
        by = min(gap, most_m[face], cage.line.beam.depth_m / 6)
        found[face] = by * (by >= LEAST_CLOSED_M and (face == "top" or gap <= 2 * MOST_CLOSED_M[face]))
    return found


def closed_up(links: Placed, by_m: Mapping[Face, float]) -> Iterator[BarSet]:
    """Each with that much more than the nominal cover. One that was made for another section stays as it is."""
    middle = links.top_m - links.line.beam.depth_m / 2
    for bars in links.bars:
        now = {face: links.spare_cover_m(bars, face) for face in FACES}
        up, down = (round(by_m[face] - now[face], 4) * (0 <= now[face] <= MOST_CLOSED_M[face]) for face in FACES)
        path = path_of((x, y, z - down if z > middle else z + up) for x, y, z in bars.path) if up or down else bars.path
        yield bars if path == bars.path else replace(bars, path=path)


def empty_corners(placed: Placed, face: Face) -> Mask:
    """At each station: no two bars of that face lie in the stirrups' corners. A carried beam's bars fill its joint."""
    line, near = placed.line, _in_corners(placed, face)
    if len(near) == len(placed.of(face)):
        return np.zeros(len(line.stations), dtype=bool)
    stations, count = line.stations_within(SHORT_OF_TIP_M + STEP_M), np.zeros(len(line.stations))
    for bars in near:
        first, last = placed.reach(bars)
        count += bars.count * ((stations > first - STEP_M) & (stations < last + STEP_M))
    for bearing in (one for one in line.bearings if one.kind == "carried"):
        count[(stations > bearing.from_m) & (stations < bearing.to_m)] = 2
    return count < 2


def holders(placed: Placed, room: Room) -> Iterator[BarSet]:
    """For the corners that are empty. They pass under a slab's bars, and stop at supports and crossing beams."""
    line, links = placed.line, placed.of("stirrup")
    for face in FACES:
        if not (empty := empty_corners(placed, face)).any():
            continue
        cage = Cage(line, max(one.diameter_mm for one in links), room=room)
        inset, bar_mm = cage.inset_m + placed.closed_m[face], max(HOLDER_MM, cage.stirrup_mm)
        taken, bar = [placed.reach(one) for one in _in_corners(placed, face)], bar_mm / 1000
        if past(inset, bar, cage.section(face).crossed) > inset:
            taken += [(one.from_m, one.to_m) for one in line.bearings]
        for first, last in _free(line, taken):
            if not empty[(line.stations > first) & (line.stations < last)].any():
                continue
            level = _holder_m(placed, face, cage.section(face, first, last), inset, bar, (first, last)) + bar / 2
            row = Row(face=face, bar_mm=bar_mm, count=2, slots=2, levels_m=(level,))
            pieces = math.ceil((last - first) / LONGEST_HOLDER_M)
            length = math.floor(10 * (last - first) / pieces + 1e-6) / 10  # for few marks
            first += (last - first - pieces * length) / 2
            for piece in range(pieces * (length > 0)):
                one = row.bars(cage, first + piece * length, first + (piece + 1) * length)
                straight = replace(one, path=one.path[one.longest : one.longest + 2])
                yield straight.raised(placed.top_m, links[0].host)


def _holder_m(placed: Placed, face: Face, section: Section, inset_m: float, bar_m: float, along: Band) -> float:
    """From the face: clear of the bars that cross, if that is still in the corner and over the main bars."""
    clear = past(inset_m, bar_m, sorted((*section.crossed, *section.under_slabs, *section.pliant)))
    main = (one for one in placed.of(face) if placed.reach(one)[0] < along[1] and along[0] < placed.reach(one)[1])
    most = min([inset_m + IN_CORNER_M, *(_inset_m(placed, one) - bar_m - HOLDER_GAP_M for one in main)])
    return max(min(clear, most), inset_m) if clear <= most + UNDER_BEND_M else inset_m


def _inset_m(placed: Placed, bars: BarSet) -> float:
    """From their own face to their surface."""
    return placed.line.beam.depth_m - placed.depth_m(bars) - bars.diameter_m / 2


def _in_corners(placed: Placed, face: Face) -> list[BarSet]:
    """The bars of that face which lie inside the stirrups' level side, and near it."""
    if not (links := placed.of("stirrup")):
        return placed.of(face)
    side = placed.line.cover_m + placed.closed_m[face]
    furthest = side + max(one.diameter_m for one in links) + IN_CORNER_M + 1e-4
    return [bars for bars in placed.of(face) if side <= _inset_m(placed, bars) <= furthest]


def _free(line: BeamLine, taken: Sequence[tuple[float, float]]) -> Iterator[tuple[float, float]]:
    """What those stretches leave of each span, where that is long enough for a stirrup."""
    tip = line.cover_m + SHORT_OF_TIP_M
    for span in line.spans:
        at, end = max(span.from_m, line.extent[0] + tip), min(span.to_m, line.extent[1] - tip)
        for first, last in [*sorted(taken), (end, end)]:
            if min(first, end) - at > 2 * STEP_M:
                yield at + SHORT_OF_FACE_M, min(first, end) - SHORT_OF_FACE_M
            at = max(at, last)
