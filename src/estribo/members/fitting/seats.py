"""The corners of a beam's stirrups, inner ones too, with the bars as they are fixed: each is anchored round a bar."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from estribo.members.beam.cage_rules import BARE_M, CORNER_BARS
from estribo.members.beam.corners import IN_CORNER_M
from estribo.model.bars import BarSet
from estribo.model.checks import Check
from estribo.model.geometry import Array, Mask, Point3
from estribo.model.results import MemberResult
from estribo.model.structure import Beam

SEATED = "length with empty stirrup corners as fixed"
THINNER_M = 0.006  # bars are laid for the thickest stirrups, and so stand further from the others
AT_JOINT_M = 0.12  # beyond a bearing: a spring held no further, with its ramp, leaves few stirrups without their bar

Room = tuple[float, float]  # back and on


def rooms_in_corners(
    bars: BarSet, member: MemberResult, way: Point3, rooms: Sequence[Room]
) -> tuple[list[Room], list[Room]]:
    """Those rooms, narrowed so that no corner loses its bar: of each bar, then of each spring of each."""
    beam, sets, whole = member.member, member.design.bars, list(rooms)
    assert isinstance(beam, Beam)
    if bars.layer > 1 or bars.role not in ("bottom", "top"):
        return whole, [room for room in rooms for _ in bars.springs]
    (wx, wy, _), (x, y), reach = way, beam.start, IN_CORNER_M + THINNER_M - 0.001
    first, step = ((at[0] - x) * wx + (at[1] - y) * wy for at in (bars.path[0], (x + bars.step[0], y + bars.step[1])))
    for link in (one for one in sets if one.role == "stirrup"):
        right, left = sorted((at[0] - x) * wx + (at[1] - y) * wy for at in link.path[3:5])
        for index, (back, on) in enumerate(whole):
            touching, at = (link.diameter_m + bars.diameter_m) / 2, first + index * step
            if -0.002 < (clear := at - right - touching) < IN_CORNER_M:
                whole[index] = max(back, min(-clear, 0.0)), min(on, reach - clear)
            elif -0.002 < (clear := left - at - touching) < IN_CORNER_M:
                whole[index] = max(back, clear - reach), min(on, max(clear, 0.0))
    if whole == rooms or not bars.springs:
        return whole, [room for room in rooms for _ in bars.springs]
    more = list(_more_room_m(bars, member, beam))
    pairs = zip(rooms, whole, strict=True)
    return whole, [(max(free[0], own[0] - by), min(free[1], own[1] + by)) for free, own in pairs for by in more]


def _more_room_m(bars: BarSet, member: MemberResult, beam: Beam) -> Iterator[float]:
    """For each spring: any at a joint, and at a lap enough to lie beside the bar that stays in the corner."""
    (start, end), level = beam.reach(bars.path[bars.longest : bars.longest + 2]), bars.path[bars.longest][2]
    layer = (x for x in member.design.bars if x.role == bars.role and abs(x.path[x.longest][2] - level) < 0.02)
    reaches = ((*beam.reach(one.path), one.diameter_m) for one in layer)
    lapped = [x for x in reaches if (x[0] < start - 0.05 and x[1] < end) or (x[1] > end + 0.05 and start < x[0])]
    joints = [(one.from_m, one.to_m) for one in member.bearings]

    def outside_m(low: float, high: float) -> float:
        """The length between those stations that is in no joint."""
        if high <= low:
            return 0.0
        return high - low - sum([min(b, high) - max(a, low) for a, b in joints if a < high and low < b])

    for spring in bars.springs:
        first, last = start + spring.from_m, min(start + spring.to_m, end)
        held = (x for x in lapped if outside_m(first, min(x[0], last)) + outside_m(max(x[1], first), last) < AT_JOINT_M)
        yield math.inf if outside_m(first, last) < AT_JOINT_M else max((bar for _, _, bar in held), default=0.0)


def corner_rule(member: MemberResult) -> Iterator[Check]:
    """From the first to the last of a row of stirrups with the same corner empty. In a joint, other bars fill it."""
    beam, sets = member.member, member.design.bars
    assert isinstance(beam, Beam)
    if not (links := [one for one in sets if one.role == "stirrup"]):
        return
    table = np.hstack([_stirrups(beam, one) for one in links])
    table = table[:, np.lexsort((table[0], table[1]))]
    for one in member.bearings:
        table = table[:, (table[0] < one.from_m) | (table[0] > one.to_m)]
        table[1] += 1000 * (table[0] > one.to_m)  # a row ends there
    stations, row = table[:2]
    longest, at_m = 0.0, 0.0
    for empty in ~_held(beam, [one for one in sets if one.role in ("bottom", "top")], table):
        first = 0.0
        for index in np.flatnonzero(empty).tolist():
            follows = index > 0 and empty[index - 1] and row[index - 1] == row[index]
            if not follows or stations[index] - stations[index - 1] > BARE_M + 0.1:
                first = float(stations[index])
            longest, at_m = max((longest, at_m), (float(stations[index] - first), first))
    yield Check(
        name=SEATED,
        clause=CORNER_BARS,
        demand=round(longest, 3),
        capacity=BARE_M,
        unit="m",
        inputs={"station_m": round(at_m, 3)} if longest else {},
        remedy="Lay a bar in each corner of every stirrup, or run `estribo design`",
    )


def _stirrups(beam: Beam, bars: BarSet) -> Array:
    """For each: its station, its row across the beam, and the inside of its right, left, lower and upper side."""
    lefts, levels = [beam.offset(at) for at in bars.path[2:5]], [z for _, _, z in bars.path[2:5]]
    half, moves = bars.diameter_m / 2, bars.offsets
    along, across, up = moves[:, :2] @ beam.along, moves[:, :2] @ beam.left, moves[:, 2]
    row = np.full(bars.count, 100 * bars.layer + round(10 * (min(lefts) + max(lefts))))
    sides = (
        across + (min(lefts) + half),
        across + (max(lefts) - half),
        up + (min(levels) + half),
        up + (max(levels) - half),
    )
    return np.array([beam.reach([bars.path[3]])[0] + along, row, *sides])


def _held(beam: Beam, main: Sequence[BarSet], stirrups: Array) -> Mask:
    """Whether a bar lies in it: (corner, stirrup)."""
    stations, _, right, left, low, high = stirrups
    offsets, sizes = [np.full(len(stations), np.nan)], [(0.0, 0.0)]
    for bars in main:
        for line in bars.lines:
            along, across = beam.stations(line[:, :2]), beam.offsets(line[:, :2])
            order = along.argsort(kind="stable")
            offsets.append(np.interp(stations, along[order], across[order], left=np.nan, right=np.nan))
            sizes.append((bars.path[bars.longest][2], bars.diameter_m / 2))
    at, (level, radius) = np.array(offsets), np.array(sizes).T[..., None]
    inward = np.array([at - right, left - at, level - low, high - level])
    near = (inward > 0) & (inward - radius <= IN_CORNER_M + THINNER_M)
    return np.asarray((near[:2, None] & near[None, 2:]).any(axis=2).reshape(4, -1))
