"""Where the bars along a beam may be sprung aside: in its joints, and at their laps."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import combinations, pairwise

import numpy as np

from estribo.members.beam.hairpins import is_upright
from estribo.model.bar_moves import Spring
from estribo.model.bars import BarSet
from estribo.model.geometry import Array
from estribo.model.results import MemberResult
from estribo.model.structure import Beam

RAMP_M, SHORTEST_RAMP_M, MARGIN_M = 0.3, 0.16, 0.02
LEAST_GAP_M = 0.019  # a little under the least between two bars of a layer

Zone = tuple[float, float]  # stations
Ramped = tuple[float, float, float]  # with the length of its ramps


def in_cage(bars: BarSet) -> bool:
    """It lies in one upright plane along its beam."""
    return bars.role in ("bottom", "top", "skin") or (bars.role == "hairpin" and is_upright(bars))


def uprights_of(members: Sequence[MemberResult]) -> Array:
    """Of the outermost bars of each set in a column or post: x, y, and the levels of their ends."""
    rods = (bars for member in members for bars in member.design.bars if bars.role in ("main", "starter"))
    rows = [
        (x + i * bars.step[0], y + i * bars.step[1], bars.path[0][2], bars.path[-1][2])
        for bars in rods
        for x, y, _ in [bars.path[bars.longest]]
        for i in (0, bars.count - 1)
    ]
    return np.array(rows).reshape(-1, 4).T


def with_springs(member: MemberResult, uprights: Array) -> list[BarSet]:
    """Each unfitted set gets a spring, with no move yet, in each zone that it reaches."""
    beam, sets = member.member, member.design.bars
    assert isinstance(beam, Beam)
    rows = {id(bars): (bars, *beam.reach(bars.path)) for bars in sets if in_cage(bars)}
    if not rows:
        return list(sets)
    levels = [bars.path[bars.longest][2] for bars, _, _ in rows.values()]
    x, y = uprights[:2, (uprights[2] < max(levels)) & (uprights[3] > min(levels))] - np.array(beam.start)[:, None]
    cos, sin = beam.along.tolist()
    found = [(at, at) for at in (x * cos + y * sin)[abs(y * cos - x * sin) < beam.width_m / 2].tolist()]
    found += [(one.from_m, one.to_m) for one in member.bearings]
    # In a narrow beam no bar goes far aside, so it can come back between two zones that lie near each other.
    least_m = min(max(2 * beam.width_m - 0.13, SHORTEST_RAMP_M), RAMP_M)
    zones = _ramped(_merged([*found, *_laps(beam, list(rows.values()))], least_m))
    return [_sprung(beam, bars, zones) if id(bars) in rows and bars.shifts is None else bars for bars in sets]


def _laps(beam: Beam, rows: Sequence[tuple[BarSet, float, float]]) -> Iterator[Zone]:
    yield from ((first, last) for bars, first, last in rows if bars.role == "hairpin")
    for (a, a_from, a_to), (b, b_from, b_to) in combinations(sorted(rows, key=lambda row: row[1]), 2):
        if a_from < b_from < a_to + MARGIN_M < b_to and a.role == b.role:
            first, second = a.path[a.longest], b.path[b.longest]
            if abs(first[2] - second[2]) < 0.02 and _in_one_lane(beam, a, b):
                yield min(b_from, a_to), a_to


def _in_one_lane(beam: Beam, a: BarSet, b: BarSet) -> bool:
    """Else they only run side by side, as two rows of a layer do whose laps are staggered."""
    own, other = (beam.offsets(one.points[one.longest, :2] + one.offsets[:, :2]) for one in (a, b))
    clear_m = 0.02 if a.role == "skin" else (a.diameter_m + b.diameter_m) / 2 + LEAST_GAP_M
    return bool(abs(own[:, None] - other).min() < clear_m)


def _merged(zones: Sequence[Zone], ramp_m: float) -> list[Zone]:
    found: list[Zone] = []
    for first, last in sorted(zones):
        if found and first - MARGIN_M < found[-1][1] + 2 * ramp_m + 0.02:
            found[-1] = found[-1][0], max(found[-1][1], last + MARGIN_M)
        else:
            found.append((first - MARGIN_M, last + MARGIN_M))
    return found


def _ramped(zones: Sequence[Zone]) -> tuple[Ramped, ...]:
    room = [RAMP_M, *(min(math.floor(50 * (b[0] - a[1]) - 1) / 100, RAMP_M) for a, b in pairwise(zones)), RAMP_M]
    return tuple((*zone, min(pair)) for zone, pair in zip(zones, pairwise(room), strict=False))


def _sprung(beam: Beam, bars: BarSet, zones: tuple[Ramped, ...]) -> BarSet:
    """A ramp stays clear of the bends. One that the bar is too short for is left out, and its whole end moves."""
    side, length = bars.longest, float(bars.sides_m[bars.longest])
    if bars.role == "hairpin":
        return bars.moved(springs=(Spring(0.0, round(length + 0.01, 2), RAMP_M),))
    start, end = (beam.reach([bars.path[side + i]])[0] for i in (0, 1))
    low, high = (0.01 + bars.bend_radius_m * bent for bent in (side > 0, side < len(bars.legs) - 1))
    return bars.moved(springs=_springs(zones, start, end, length, low, high)) if start < end else bars


@lru_cache(maxsize=4096)  # equal floors have the same
def _springs(
    zones: tuple[Ramped, ...], start: float, end: float, length: float, low: float, high: float
) -> tuple[Spring, ...]:
    """Of a side between those stations, whose bends take `low` and `high` of its ends."""
    springs: list[Spring] = []
    for a, b, ramp in (zone for zone in zones if zone[0] < end and zone[1] > start):
        first, last = round(a - start, 2), round(b - start, 2)
        first, last = min(first, round(length - high, 2) - 0.01), max(last, round(low, 2) + 0.01)
        first, last = first * (first - ramp > low), last if last + ramp < length - high else length + 0.01
        if springs and first - springs[-1].to_m < ramp + springs[-1].ramp_m + 0.005:
            first, ramp = springs[-1].from_m, min(ramp, springs.pop().ramp_m)
        springs.append(Spring(round(first, 2) + 0.0, round(last, 2), ramp))
    return tuple(springs)
