"""The steel of one lift, read back from bar sets into the lift's own axes."""

import cmath
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial.distance import cdist

from estribo.members.column.cut import Cut, Hoop
from estribo.members.column.outline import GRID_DIGITS, Outline, outline_of
from estribo.model.bars import RING_SIDES, BarSet
from estribo.model.geometry import Array, Mask, Point, Point3
from estribo.model.structure import Column, Lift

END_ZONE_M = 0.15  # a bar that stops this near the top, under the cover, still runs through the lift
_LEVEL_M = 1e-3
FLOOR_GAP_M = 0.10  # ties may be this far apart across a floor's surface, whatever their pitch
_STIRRUP_POINTS, _CROSS_TIE_POINTS = 7, 4


@dataclass(frozen=True)
class Crank:
    bar_mm: float
    slope: Point  # how far it moves along x and y for each metre that it rises
    low_m: float = 0.0


class Rod(NamedTuple):
    """The upright part of one bar, where it stands at the lift's bottom."""

    x_m: float
    y_m: float
    diameter_mm: float
    low_m: float = 0.0
    high_m: float = 0.0
    bend_m: float = 0.0  # what a bend at its top adds to its length
    cranks: tuple[Crank, ...] = ()  # within the lift
    loose: bool = False  # a straight starter, which laps with the bars below as well


@dataclass(frozen=True, kw_only=True)
class Cage:
    cut: Cut
    rods: tuple[Rod, ...]  # those that run from bottom to top: the bars of the cut
    splices: tuple[Rod, ...] = ()  # the others that cross the bottom
    pitch_m: float  # the widest gap between ties
    tie_levels_m: tuple[list[float], ...] = ()  # of each hoop and cross-tie of the cut

    def partners(self) -> list[Rod | None]:
        """For each rod, the bar from below that laps with it."""
        if not self.splices:
            return [None] * len(self.rods)
        beside = _beside(tuple(rod[:3] for rod in self.rods), tuple(rod[:3] for rod in self.splices))
        tops = [rod.high_m for rod in self.splices]
        return [self.splices[max(near, key=tops.__getitem__)] if near else None for near in beside]


@lru_cache(maxsize=1024)
def _beside(bars: tuple[Point3, ...], lower: tuple[Point3, ...]) -> list[list[int]]:
    """For each x, y and diameter, the lower ones that could stand in for it."""
    above, below = np.reshape(bars, (-1, 3)), np.array(lower)
    near = same_place(cdist(above[:, :2], below[:, :2]) - 2e-4, below[:, 2], above[:, 2:])
    return [np.flatnonzero(row).tolist() for row in near]


def same_place(distance_m: Array, lower_mm: Array | float, upper_mm: Array | float) -> Mask:
    """Whether a bar from below stands in for one above. A thicker bar or tie sets it a little further in."""
    return (lower_mm >= upper_mm) & (distance_m <= 0.011 + 0.75 * (lower_mm - upper_mm) / 1000)


def read_cage(lift: Lift, bars: Iterable[BarSet]) -> Cage:
    """From whatever passes through the lift, whichever member hosts it."""
    column, outline = lift.column, outline_of(lift.column)
    rods: list[Rod] = []
    splices: list[Rod] = []
    hoops: dict[Hoop, list[float]] = {}
    crossing: list[tuple[BarSet, list[float]]] = []
    tie_mm = math.inf
    for one in bars:
        if one.role == "starter" and len(one.path) == 2:
            # A loose starter serves only the joint that it straddles, however short the lifts beside it.
            middle = (one.path[0][2] + one.path[1][2]) / 2
            splices += rods_of(one, lift) if abs(middle - lift.bottom_m) < abs(middle - lift.top_m) else []
        elif one.role in ("main", "starter"):
            rods += rods_of(one, lift)
        elif one.role in ("tie", "cross-tie") and (levels := _levels(one, lift)):
            tie_mm = min(tie_mm, one.diameter_mm)
            if one.role == "tie" and (one.is_ring or len(one.path) == _STIRRUP_POINTS):
                hoops.setdefault(_hoop(one, column), []).extend(levels)
            elif len(one.path) == _CROSS_TIE_POINTS:
                crossing.append((one, levels))

    through, others = _through(_within(rods, outline), lift)
    positions, diameters = tuple((rod.x_m, rod.y_m) for rod in through), tuple(rod.diameter_mm for rod in through)
    pitch = max((_widest_gap_m(levels, lift) for levels in hoops.values()), default=lift.top_m - lift.bottom_m)
    hooked: dict[tuple[Point, Point], list[float]] = {}
    for one, levels in crossing:
        first, last = (_local(column, x, y) for x, y, _ in one.path[1:3])
        if ends := _hooked(first, last, one.diameter_mm, one.bend_radius_m, positions, diameters):
            hooked.setdefault(ends, []).extend(levels)
    hooked = {ends: levels for ends, levels in hooked.items() if _widest_gap_m(levels, lift) <= pitch + _LEVEL_M}
    cut = Cut(
        outline=outline,
        positions=positions,
        diameters_mm=diameters,
        tie_mm=tie_mm if hoops else 0.0,
        hoops=tuple(hoops),
        cross_ties=tuple(hooked),
    )
    return Cage(
        cut=cut,
        rods=tuple(through),
        splices=(*_within(splices, outline), *others),
        pitch_m=pitch,
        tie_levels_m=(*hoops.values(), *hooked.values()),
    )


def _local(column: Column, x: float, y: float) -> complex:
    turn = math.radians(column.angle_deg)
    return complex(x - column.centre[0], y - column.centre[1]) * complex(math.cos(turn), -math.sin(turn))


def _on_grid(at: complex) -> Point:
    return round(at.real, GRID_DIGITS) + 0.0, round(at.imag, GRID_DIGITS) + 0.0


def rods_of(bars: BarSet, lift: Lift) -> Iterator[Rod]:
    """Those of the set that are there at the lift's bottom."""
    path: tuple[Point3, ...] = bars.path if bars.path[0][2] <= bars.path[-1][2] else bars.path[::-1]
    steep = [i for i, (a, b) in enumerate(pairwise(path)) if b[2] - a[2] > math.dist(a[:2], b[:2])]
    if not steep or not path[steep[0]][2] <= lift.bottom_m + _LEVEL_M < path[steep[-1] + 1][2]:
        return
    upright = path[steep[0] : steep[-1] + 2]
    bend = sum(math.dist(*pair) - bars.bend_radius_m * (2 - math.pi / 2) for pair in pairwise(path[steep[-1] + 1 :]))
    cranks, loose = [], bars.role == "starter" and len(path) == 2
    for low, high in pairwise(upright):
        if low[:2] != high[:2] and lift.bottom_m < high[2] and low[2] < lift.top_m:
            slope = (_local(lift.column, *high[:2]) - _local(lift.column, *low[:2])) / max(high[2] - low[2], _LEVEL_M)
            cranks.append(Crank(bars.diameter_mm, (slope.real, slope.imag), low[2]))
    x, y, _ = [point for point in upright if point[2] <= lift.bottom_m + _LEVEL_M][-1]
    for at in _places(lift.column.centre, lift.column.angle_deg, (x, y), bars.step[:2], bars.count):
        yield Rod(*at, bars.diameter_mm, upright[0][2], upright[-1][2], bend, tuple(cranks), loose)


@lru_cache(maxsize=4096)
def _places(centre: Point, angle_deg: float, first: Point, step: Point, count: int) -> list[Point]:
    """Of a row of bars, in the axes of a column. Most lifts have the rows of the one below."""
    turn, start = cmath.rect(1, -math.radians(angle_deg)), complex(*first) - complex(*centre)
    return [_on_grid((start + i * complex(*step)) * turn) for i in range(count)]


def _within(rods: Sequence[Rod], outline: Outline) -> list[Rod]:
    return [rod for rod in rods if _is_within(outline, rod.x_m, rod.y_m)]


@lru_cache(maxsize=16384)
def _is_within(outline: Outline, x_m: float, y_m: float) -> bool:
    return bool(shapely.contains_xy(outline.shape, x_m, y_m))


def _through(rods: Sequence[Rod], lift: Lift) -> tuple[list[Rod], list[Rod]]:
    """Those that reach the top, and the rest. Of two on one axis, only the taller counts."""
    rods = sorted(rods, key=lambda rod: -rod.high_m)
    tall = [rod for rod in rods if rod.high_m >= lift.top_m - END_ZONE_M]
    doubled = _doubled(tuple(rod[:3] for rod in tall))
    through = sorted((rod for rod, twin in zip(tall, doubled, strict=True) if not twin), key=lambda r: (r.x_m, r.y_m))
    return through, [rod for rod, twin in zip(tall, doubled, strict=True) if twin] + rods[len(tall) :]


@lru_cache(maxsize=1024)
def _doubled(bars: tuple[Point3, ...]) -> list[bool]:
    """Whether each x, y and diameter stands on the axis of an earlier one."""
    places = np.reshape(bars, (-1, 3))
    return np.tril(cdist(places[:, :2], places[:, :2]) < places[:, 2:] / 1000, -1).any(axis=1).tolist()


def _hoop(tie: BarSet, column: Column) -> Hoop:
    points = [_local(column, x, y) for x, y, _ in tie.path]
    if tie.is_ring:
        centre = sum(points[1 : RING_SIDES + 1]) / RING_SIDES
        size = round(2 * abs(points[1] - centre) + tie.diameter_m, GRID_DIGITS)
        return Hoop(_on_grid(centre), (size, size), round=True)
    first, corner, last = points[2:5]
    along, across = last - corner, first - corner
    longer = along if abs(along) >= abs(across) else across * -1j
    sizes = _on_grid(complex(abs(along) + tie.diameter_m, abs(across) + tie.diameter_m))
    return Hoop(_on_grid((first + last) / 2), sizes, round(math.degrees(math.atan2(longer.imag, longer.real)), 3) + 0.0)


def _hooked(
    first: complex, last: complex, tie_mm: float, radius_m: float, positions: Sequence[Point], bars_mm: Sequence[float]
) -> tuple[Point, Point] | None:
    """The two bars that a cross-tie between these corners holds, if there is one in each of its hooks."""
    ends, bend_m = [], math.sqrt(2) * radius_m
    for end, other in ((first, last), (last, first)):
        turn = abs(other - end) / (other - end) if other != end else 0j
        for at, bar_mm in zip(positions, bars_mm, strict=True):
            seen, reach = (complex(*at) - end) * turn, (bar_mm + tie_mm) / 2000 + 0.003
            if 0 < seen.real <= reach + bend_m and abs(seen.imag) <= reach:
                ends.append(at)
                break
    return (ends[0], ends[1]) if len(ends) == 2 else None


def _levels(bars: BarSet, lift: Lift) -> list[float]:
    first, step = bars.path[len(bars.path) // 2][2], bars.step[2]
    last = first + (bars.count - 1) * step
    if max(first, last) < lift.bottom_m or min(first, last) > lift.top_m:
        return []
    return [z for i in range(bars.count) if lift.bottom_m <= (z := first + i * step) <= lift.top_m]


def _widest_gap_m(levels: list[float], lift: Lift) -> float:
    """The gaps at the two ends count as one, as they do between a lift and its like above."""
    levels = sorted(levels)
    ends = levels[0] - lift.bottom_m + lift.top_m - levels[-1]
    return round(
        max([ends * (ends > FLOOR_GAP_M or len(levels) == 1), *(b - a for a, b in pairwise(levels))]), GRID_DIGITS
    )
