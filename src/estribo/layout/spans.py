"""What a beam costs for a given set of columns under it. A column lift costs 1."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from operator import sub

from shapely import Geometry, LineString, intersects_xy

from estribo.layout.grid import Run
from estribo.layout.network import crossings
from estribo.layout.outline import LevelPlan
from estribo.layout.sites import EXPOSED, IN_STAIR
from estribo.layout.spots import HOLDS_WITHIN_M

AT_END_M = 0.25
LONGEST_OVERHANG_M = 2.2
UNSUPPORTED = 1000.0
UNBALANCED = 80.0  # for a cantilever with no span behind it
SHARED = 0.45  # of a carried beam's force: the rest is slab that the span would carry anyway
LONG_SPAN = 1.25  # times the span aimed at; each further metre costs steeply
TIE_SPAN = 1.6
WIDEST_ROOM_M = 8.5  # a beam spans a room up to this wide rather than have a column stand in it
KINK_SINE = 0.5
CANTILEVER = 2.5  # on its moment, since it deflects more than a span


@dataclass(frozen=True)
class SpanCost:
    """A beam's cost grows as the square of its moment, taken for unit load against that of the span aimed at."""

    length_m: float
    weight: float
    aim_m: float
    carried_ends: tuple[float, ...]  # the stations of the ends that another beam can hold
    point_loads: tuple[tuple[float, float], ...]  # station and force of the beams that it holds
    indirect: float  # the cost of an end that is on a beam, and so in no frame
    room_m: float = 0.0  # the widest room that it should span
    settled: bool = False  # it is drawn with its supports, so it costs nothing whatever the columns


SETTLED = SpanCost(0.0, 0.0, 0.0, (), (), 0.0, settled=True)


@lru_cache(maxsize=1 << 16)
def span_cost(beam: SpanCost, columns: tuple[float, ...]) -> float:
    """`columns` are stations, in order."""
    if beam.settled:
        return 0.0
    ends = [end for end in beam.carried_ends if all(abs(end - column) > AT_END_M for column in columns)]
    supports = sorted([*columns, *ends])
    if not supports:
        return UNSUPPORTED * (1 + beam.length_m)
    spans, before, after = list(map(sub, supports[1:], supports)), supports[0], beam.length_m - supports[-1]
    moments = [beam.weight * span**2 / 8 for span in spans]
    tips = [beam.weight * before**2 / 2, beam.weight * after**2 / 2]
    for station, force in beam.point_loads:
        span = bisect_left(supports, station)
        if span == 0:
            tips[0] += force * (supports[0] - station)
        elif span == len(supports):
            tips[1] += force * (station - supports[-1])
        else:
            a, b = supports[span - 1], supports[span]
            moments[span - 1] += SHARED * force * (station - a) * (b - station) / (b - a)
    unit = (LONG_SPAN * beam.aim_m) ** 2 / 8
    cost = (math.hypot(*moments, CANTILEVER * tips[0], CANTILEVER * tips[1]) / unit) ** 2
    long_m = max(LONG_SPAN * beam.aim_m, beam.room_m)
    cost += sum([2 * (span - long_m) ** 2 for span in spans if span > long_m])
    overhangs = (before > AT_END_M) + (after > AT_END_M)
    unbalanced = overhangs and supports[-1] - supports[0] < max(before, after)
    return cost + 0.5 * overhangs + UNBALANCED * unbalanced + beam.indirect * len(ends)


def span_costs(
    runs: Sequence[Run], footholds: Sequence[Sequence[tuple[float, float]]], plan: LevelPlan
) -> list[SpanCost]:
    """`footholds` gives, for each run, the station and the faults of every spot on it."""
    span_m, settled = plan.settings.structure.span_m, set(plan.given.settled)
    if settled.issuperset(runs):
        return [SETTLED] * len(runs)
    weights = {run: _weight(run, plan.floor, plan.wells, plan.over) for run in runs}
    ties = {
        run for run in runs if plan.below is not None and run not in settled and _is_tie(run, plan.walls, plan.floor)
    }
    faults = dict(zip(runs, footholds, strict=True))
    meetings = {run: [(o, float(run.axis.stations(at)) - run.from_m) for o, at in crossings(run, runs)] for run in runs}

    def station_on(run: Run, other: Run) -> float:
        return next(station for met, station in meetings[run] if met is other)

    def carrying(run: Run, station: float) -> float:
        """What it would cost to hold another beam's end at this station: nothing in a span, more on a cantilever."""
        if run in settled:
            return -1.0
        if AT_END_M < station < run.length_m - AT_END_M:
            if not intersects_xy(plan.parking, *run.axis.at(run.from_m + station)):
                return 0.0
            # No column is wanted under this crossing, so the beam that has one nearer carries the other.
            return min((abs(s - station) for s, fault in faults[run] if fault < IN_STAIR), default=run.length_m) / 100
        spots = [(abs(s - station), fault) for s, fault in faults[run]]
        corner = min((fault for reach, fault in spots if reach <= HOLDS_WITHIN_M), default=math.inf)
        if corner < EXPOSED / 2:  # a column can stand here, so only one at the next crossing could replace it
            inner = [abs(s - station) for _, s in meetings[run] if AT_END_M < s < run.length_m - AT_END_M]
            spots, corner = [(reach, 0.0) for reach in inner], math.inf
        better = [reach + fault for reach, fault in spots if reach < LONGEST_OVERHANG_M and fault < corner - 1]
        return min(better, default=math.inf)

    carried: dict[Run, list[float]] = {run: [] for run in runs}
    loads: dict[Run, list[tuple[float, float]]] = {run: [] for run in runs}
    for run in runs:
        for other, station in meetings[run]:
            if _is_kink(run, station, other, station_on(other, run)):
                continue
            if carrying(other, station_on(other, run)) < carrying(run, station):
                carried[run].append(round(station, 3))
                loads[other].append(
                    (round(station_on(other, run), 3), weights[run] * min(run.length_m, 1.4 * span_m) / 2)
                )
    return [
        SETTLED
        if run in settled
        else SpanCost(
            length_m=round(run.length_m, 3),
            weight=weights[run],
            aim_m=span_m * (TIE_SPAN if run in ties else 1),
            carried_ends=tuple(sorted(set(carried[run]))),
            point_loads=tuple(loads[run]),
            indirect=0.0 if plan.below is None else 3.0 if run in ties else 0.15,
            room_m=0.0 if plan.below is None else _room_m(faults[run]),
        )
        for run in runs
    ]


def _is_kink(run: Run, station: float, other: Run, other_station: float) -> bool:
    """Beams that go on from each other at a slight angle cannot lap their bars, so neither holds the other."""
    at_ends = all(min(s, r.length_m - s) <= AT_END_M for r, s in ((run, station), (other, other_station)))
    return at_ends and bool(abs(run.axis.left @ other.axis.along) < KINK_SINE)


def _room_m(footholds: Sequence[tuple[float, float]]) -> float:
    """The longest gap between the places that hide a column, of those that a beam may span."""
    hidden = sorted(station for station, fault in footholds if fault < EXPOSED / 2)
    return round(max((b - a for a, b in pairwise(hidden) if b - a <= WIDEST_ROOM_M), default=0.0), 3)


@lru_cache(maxsize=512)
def _is_tie(run: Run, walls: Geometry, floor: Geometry) -> bool:
    """A beam across an open room, with no slab. It carries little, and is there to make a frame with two columns."""
    line = LineString(run.ends)
    return (line.buffer(0.3) & floor).area / 0.3 < run.length_m / 2 and (line & walls).length < run.length_m / 2


@lru_cache(maxsize=512)
def _weight(run: Run, floor: Geometry, voids: Geometry, masonry: Geometry) -> float:
    """About 1 for a beam with slabs on both sides and masonry on it; more beside a stair or a lift."""
    line, sides = LineString(run.ends), [LineString(run.ends + side * run.axis.left) for side in (-0.5, 0.5)]
    slabs, wells = (sum((side & shape).length for side in sides) for shape in (floor, voids))
    return round(0.5 + (0.15 * slabs + 0.3 * wells + 0.3 * (line & masonry).length) / run.length_m, 2)
