"""Which way each bar may be moved to clear another, how far, and in which turn.

No move changes the depth of a bar that resists bending, nor the number of bars in a run.
"""

import math
from collections.abc import Iterator, Sequence
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from estribo.members.fitting.concrete import in_concrete
from estribo.members.fitting.joints import in_cage
from estribo.members.fitting.seats import rooms_in_corners
from estribo.model.bars import LINKS, BarSet
from estribo.model.geometry import Point3, Solid
from estribo.model.results import MemberResult
from estribo.model.structure import Beam

UP = (0.0, 0.0, 1.0)
SLIDE_M, TIE_SLIDE_M, STIRRUP_SLIDE_M, NUDGE_M = 0.08, 0.07, 0.03, 0.02
SINK_M = 0.035
CLEAR_M = 0.02  # stays between two bars of one run
WIDEST_RUN_M = 0.35  # bars further apart may lie in ribs, with no concrete between them
AT_ANY_DEPTH = ("distribution", "edge", "skin", "wall-tie", "slab-tie", "dowel", "opening", "jamb", "end")
PROBED = (0.15, 0.4, 1.0)  # shares of a move at which the cover is tried


class Turn(IntEnum):
    """The bars that are hardest to place go first."""

    CAGE = 1  # the bars along a beam, each moved whole
    JOINTS = 2  # the same, sprung where they lap or pass through another member
    SIDES = 3
    LINKS = 4
    STUDS = 5
    MAIN = 6
    LIGHT = 7
    DEPTH = 8


class Way(NamedTuple):
    set: int
    turn: Turn
    along: Point3  # a unit vector, and never the opposite of another's
    back_m: Sequence[float]  # for each bar, as a negative length; in the turn of the joints, for each of its springs
    on_m: Sequence[float]


def ways_of(
    sets: Sequence[tuple[int, BarSet, MemberResult]], solids: Sequence[Solid], covers_m: dict[str, float]
) -> list[Way]:
    """Of those sets, each with its number and its member. `covers_m` is by kind of member."""
    found, tried, probes = list[Way](), [], []
    for number, bars, member in sets:
        if isinstance(member.member, Beam) and in_cage(bars):
            found += _in_corners(_across(number, bars, member.member, member.design.bars), bars, member)
        for turn, along, reach_m in _moves(bars, member.member.kind):
            tried.append((number, bars, turn, along, reach_m))
            outward_m = SLIDE_M if turn == Turn.MAIN and member.member.kind == "pile_cap" else reach_m
            probes.append((outward_m, covers_m[member.member.kind] + bars.diameter_m / 2 - 0.002, *along))
    for (number, bars, turn, along, reach_m), (back, on) in zip(tried, _room(tried, probes, solids), strict=True):
        backs, ons, ahead = [-back] * bars.count, [on] * bars.count, _dot(bars.step, along)
        if bars.count > 1 and 0.9 * bars.pitch_m < abs(ahead) < WIDEST_RUN_M:  # only the outermost near a face
            backs, ons = [-reach_m] * bars.count, [reach_m] * bars.count
            backs[0 if ahead > 0 else -1], ons[-1 if ahead > 0 else 0] = -back, on
        found.append(Way(number, turn, along, backs, ons))
    return found


def _moves(bars: BarSet, kind: str) -> Iterator[tuple[Turn, Point3, float]]:
    role, pitch = bars.role, bars.pitch_m if bars.count > 1 else math.inf
    if role in ("main", "starter", "lattice") or (kind == "beam" and in_cage(bars) and role != "skin"):
        return
    if kind == "beam" and role != "stirrup":
        yield Turn.SIDES, UP, 0.05
        return
    longest = unit(bars.legs[bars.longest])
    level = unit(_cross(longest, UP)) if abs(longest[2]) < 0.99 else None
    run = unit(bars.step) if bars.pitch_m else UP if role in ("tie", "cross-tie") else level
    if role in LINKS:
        if run:
            yield (
                Turn.LINKS,
                run,
                min(STIRRUP_SLIDE_M if role == "stirrup" else TIE_SLIDE_M, max(pitch / 2 - bars.diameter_m, 0.0)),
            )
        return
    reach = min(SLIDE_M, max(pitch - bars.diameter_m - CLEAR_M, 0.0))
    if role == "shear" and len(bars.path) == 2 and level:  # it only holds a rib's stirrups
        yield from ((Turn.LIGHT, level, NUDGE_M), (Turn.DEPTH, UP, SINK_M))
    elif role == "shear":
        ways = [run, _cross(run, UP)] if run and abs(run[2]) < 0.01 else []
        yield from ((Turn.STUDS, unit(way), NUDGE_M) for way in ways)
    elif role not in AT_ANY_DEPTH:
        if way := run if run and abs(run[2]) < 0.01 else level:
            yield Turn.STUDS if role == "collapse" else Turn.MAIN, way, reach
        if role == "collapse":  # it works as a hanger, not in bending
            yield Turn.DEPTH, UP, SINK_M
    elif run:
        yield Turn.LIGHT, run, reach
        if role != "skin" and math.hypot(*(normal := _cross(run, longest))) > 0.5:
            yield Turn.DEPTH, UP if role == "slab-tie" else unit(normal), NUDGE_M


def _across(number: int, bars: BarSet, beam: Beam, others: Sequence[BarSet]) -> Way:
    """Anywhere within the stirrups, but out of the bends at their corners."""
    along = unit((float(beam.left[0]), float(beam.left[1]), 0.0))
    link = max((one for one in others if one.role == "stirrup"), key=lambda one: one.diameter_mm, default=bars)

    def offset(at: Point3) -> float:
        return (at[0] - beam.start[0]) * along[0] + (at[1] - beam.start[1]) * along[1]

    loose = max(link.bend_radius_m - (link.diameter_m + bars.diameter_m) / 2, 0.0)
    seat = max(loose - math.sqrt(0.002 * loose + 1e-6), 0.0)
    half = abs(offset(link.path[min(3, len(link.path) - 1)])) - (link.diameter_m + bars.diameter_m) / 2 - seat
    own, step = [offset(at) for at in bars.path], _dot(bars.step, along)
    backs = [-half - min(own) - index * step for index in range(bars.count)]
    ons = [half - max(own) - index * step for index in range(bars.count)]
    return Way(number, Turn.CAGE, along, backs, ons)


def _in_corners(way: Way, bars: BarSet, member: MemberResult) -> Iterator[Way]:
    """Whole, and then sprung. A bar in a stirrup's corner stays in it, but at a joint."""
    rooms = list(zip(way.back_m, way.on_m, strict=True))
    whole, sprung = rooms_in_corners(bars, member, way.along, rooms)
    yield way._replace(back_m=[back for back, _ in whole], on_m=[on for _, on in whole])
    if bars.springs:
        yield way._replace(turn=Turn.JOINTS, back_m=[back for back, _ in sprung], on_m=[on for _, on in sprung])


def _room(
    tried: Sequence[tuple[int, BarSet, Turn, Point3, float]], probes: Sequence[Sequence[float]], solids: Sequence[Solid]
) -> list[list[float]]:
    """How far each set's outermost bars can go back and on, and keep their cover."""
    if not tried:
        return []
    table = np.array(probes)
    reach, cover, along = table[:, 0], table[:, 1], table[:, 2:]
    owner, corners, far = (np.array(one) for one in zip(*_probed(tried), strict=True))
    spans = np.array([one[1].step for one in tried]) * np.array([[one[1].count - 1] for one in tried])
    ahead, lengths, room = (spans * along).sum(axis=1), reach[:, None] * PROBED, np.zeros((len(tried), 2))
    points = []
    for sign in (-1, 1):
        starts = corners + spans[owner] * np.where(far < 0, sign * ahead[owner] > 0, far)[:, None]
        points.append(starts[:, None] + sign * (lengths + cover[:, None])[owner, :, None] * along[owner, None])
    inside = in_concrete(solids, np.array(points).reshape(-1, 3)).reshape(2, -1, len(PROBED))
    for side in (0, 1):
        kept = np.logical_and.reduceat(inside[side], np.flatnonzero(np.diff(owner, prepend=-1)))
        room[:, side] = (lengths * np.logical_and.accumulate(kept, axis=1)).max(axis=1)
    return list(room.tolist())


def _probed(tried: Sequence[tuple[int, BarSet, Turn, Point3, float]]) -> Iterator[tuple[int, Point3, int]]:
    """Points on each set's first bar, and whether they stand for it (0), the last (1) or the one that leads (-1)."""
    for index, (_, bars, _, along, _) in enumerate(tried):
        (x, y, z), (dx, dy, dz) = bars.path[bars.longest], bars.legs[bars.longest]
        between = [] if bars.role in LINKS else [(x + s * dx, y + s * dy, z + s * dz) for s in (0.3, 0.5, 0.7)]
        in_run = bars.count == 1 or abs(_dot(bars.step, along)) > 0.9 * bars.pitch_m
        yield from ((index, at, far) for far in ((-1,) if in_run else (0, 1)) for at in (*bars.path, *between))


def _dot(a: Point3, b: Point3) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def _cross(a: Point3, b: Point3) -> Point3:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@lru_cache(maxsize=4096)
def unit(vector: Point3) -> Point3:
    """Of the two along it, the one that leans toward a fixed skew direction."""
    size = math.copysign(math.hypot(*vector) or 1.0, _dot(vector, (0.8, 0.53, 1.37)))
    return round(vector[0] / size, 6) + 0.0, round(vector[1] / size, 6) + 0.0, round(vector[2] / size, 6) + 0.0
