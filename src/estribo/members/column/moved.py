"""How far a lift's bars stand from their nominal places once they are fixed. Moves are complex, in the lift's axes."""

import cmath
import math
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from estribo.members.column.cage import Cage, Rod, rods_of
from estribo.model.bars import BarSet
from estribo.model.geometry import Array
from estribo.model.structure import Lift


def moved_sets(bars: Iterable[BarSet], low_m: float, high_m: float) -> Iterator[BarSet]:
    """The upright ones that may be moved between those levels, with no spring that lies wholly outside them."""
    for one in bars:
        if (one.springs or one.shifts or one.nudges) and one.role in ("main", "starter"):
            levels, foot, rises = [z for _, _, z in one.path], one.path[one.longest][2], one.legs[one.longest][2] > 0
            if min(levels) < high_m and max(levels) > low_m:
                springs = tuple(
                    x
                    for x in one.springs
                    if not rises or (foot + x.from_m - x.ramp_m < high_m and foot + x.to_m + x.ramp_m > low_m)
                )
                if springs or one.shifts or one.nudges:
                    yield one.moved(springs=springs, shifts=one.shifts or (), mark="")


def first_moments_m3(lift: Lift, moved: Iterable[BarSet]) -> tuple[float, float]:
    """The sum of each bar's area times the size of all its moves, along x and along y."""
    turn, along_x, along_y = _turn(lift), 0.0, 0.0
    for one in moved:
        sprung = (move for spring in one.springs for move in spring.moves)
        for x, y, _ in (*(one.shifts or ()), *sprung, *(nudge.move for nudge in one.nudges)):
            move = complex(x, y) * turn * one.bar_area_m2
            along_x, along_y = along_x + abs(move.real), along_y + abs(move.imag)
    return along_x, along_y


class Moves:
    """Of the rods of a cage. Over a lap, the force passes evenly from the lower bar's place to the upper one's."""

    def __init__(self, lift: Lift, cage: Cage, moved: Sequence[BarSet]) -> None:
        self.bottom_m, self.tracks, turn = lift.bottom_m, dict[Rod, tuple[Array, Array]](), _turn(lift)
        for one in moved:
            drawn, step = _upright(one.points), complex(*one.step[:2])
            for index, (rod, line) in enumerate(zip(rods_of(one, lift), one.lines, strict=False)):
                levels, places = _upright(line)
                self.tracks[rod] = levels, ((places - np.interp(levels, *drawn) - index * step) * turn).round(5)
        lapped = (
            None if rod.low_m < lift.bottom_m - 0.01 else x for rod, x in zip(cage.rods, cage.partners(), strict=True)
        )
        self.pairs = list(zip(cage.rods, lapped, strict=True))

    @property
    def knots_m(self) -> set[float]:
        """The levels between which all change evenly."""
        tops = {lower.high_m for _, lower in self.pairs if lower}
        return tops | {z for levels, _ in self.tracks.values() for z in levels.tolist()}

    def at(self, levels_m: Array) -> Array:
        """(rod, level)"""
        found = np.zeros((len(self.pairs), len(levels_m)), complex)
        for row, (rod, lower) in enumerate(self.pairs):
            share = ((levels_m - self.bottom_m) / (lower.high_m - self.bottom_m)).clip(0, 1) if lower else 1.0
            for one, own in ((rod, share), (lower, 1 - share)):
                if one in self.tracks:
                    found[row] += own * np.interp(levels_m, *self.tracks[one])
        return found.round(4)


def _turn(lift: Lift) -> complex:
    return cmath.rect(1, -math.radians(lift.column.angle_deg))


def _upright(line: Array) -> tuple[Array, Array]:
    """The levels and the places in plan of its corners, upward, without its foot and its leg."""
    points = (line if line[0, 2] <= line[-1, 2] else line[::-1]).tolist()
    steep = [
        i
        for i in range(len(points) - 1)
        if points[i + 1][2] - points[i][2] > math.dist(points[i][:2], points[i + 1][:2])
    ]
    kept = points[steep[0] : steep[-1] + 2] if steep else points[:1]
    return np.array([z for _, _, z in kept]), np.array([complex(x, y) for x, y, _ in kept])
