"""Bars longer than stock, cut and lapped. The laps of one face are placed together, since they must be staggered."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from estribo.members.beam.abreast import Run, is_roomy
from estribo.members.beam.cage import Cage
from estribo.members.beam.choice import Chooser
from estribo.members.beam.placed import bond_length_m
from estribo.members.beam.rows import Row
from estribo.members.common.usual import percentile
from estribo.model.bars import STOCK_LENGTH_M
from estribo.model.geometry import Array
from estribo.nbr import anchorage

LONGEST_M = STOCK_LENGTH_M - 0.05
MOST_TRIES = 120  # of a place for a lap, in one search
RAMPS_M = 0.67  # in which bars come back from where a joint has pushed them, and go aside again for a lap
APART_M = 0.45  # the places that are tried for one lap


@dataclass(frozen=True)
class Stretch:
    row: Row
    from_m: float
    to_m: float

    def run(self, cage: Cage) -> Run:
        return self.row.run(cage, self.from_m, self.to_m)


class _Lap(NamedTuple):
    at_m: float
    length_m: float
    area_m2: float
    allowed_m2: float  # of all the bars that are lapped at its section


def to_stock(chooser: Chooser, stretches: Sequence[Stretch]) -> list[Stretch]:
    """Lapped where there is room and staggered, or failing that only staggered, or failing that as best may be.

    A pair that has no room for two laps abreast is lapped bar by bar.
    """
    cage = chooser.cage
    if all(_is_in_stock(cage, one) for one in stretches):
        return list(stretches)
    tight = {one for one in stretches if one.row.count == 2 and not _is_in_stock(cage, one) and cage.legs == 2}
    single = [half for one in stretches for half in (_halves(one) if one in tight else [one])]
    ways = [(stretches, False, True), *[(single, False, True)] * bool(tight), (stretches, True, True)]
    for own, crowding, staggered in (*ways, (stretches, True, False)):
        if (pieces := _Search(chooser, own, crowding, staggered).cut([], own, ())) is not None:
            return pieces
    raise AssertionError("the last search refuses no place")


def _halves(pair: Stretch) -> list[Stretch]:
    return [replace(pair, row=replace(pair.row, count=1, side=side)) for side in (-1, 1)]


def _is_in_stock(cage: Cage, one: Stretch) -> bool:
    straight = one.to_m - one.from_m
    if straight > LONGEST_M + 0.01 or straight + 2 * cage.line.beam.depth_m <= LONGEST_M:
        return straight <= LONGEST_M
    return one.row.bars(cage, one.from_m, one.to_m).length_m <= LONGEST_M


@dataclass
class _Search:
    chooser: Chooser
    stretches: Sequence[Stretch]
    crowding: bool  # a lap may lie where it has no room
    staggered: bool
    tries: int = 0

    def cut(self, done: list[Stretch], waiting: Sequence[Stretch], laps: tuple[_Lap, ...]) -> list[Stretch] | None:
        """Each lap takes its best place, and gives it up if that leaves none for a later one."""
        cage = self.chooser.cage
        index = next((index for index, one in enumerate(waiting) if not _is_in_stock(cage, one)), None)
        if index is None:
            return [*done, *waiting]
        done, stretch, later = [*done, *waiting[:index]], waiting[index], waiting[index + 1 :]
        others = [one.run(cage) for one in (*done, *later)]
        for lap in self._places(stretch, laps):
            self.tries += 1
            if self.staggered and self.tries > MOST_TRIES:
                break
            if self.staggered and not _are_staggered((*laps, lap)):
                continue
            rest = replace(stretch, from_m=lap.at_m - lap.length_m / 2)
            piece = replace(stretch, to_m=lap.at_m + lap.length_m / 2)
            if not self.crowding and not _has_room(cage, piece.run(cage), rest.run(cage), others):
                continue
            if (pieces := self.cut([*done, piece], [rest, *later], (*laps, lap))) is not None:
                return pieces
        return None

    def _places(self, stretch: Stretch, laps: Sequence[_Lap]) -> Iterator[_Lap]:
        """For its next lap, best first: clear of tight joints and of the other laps, and where the moment is least."""
        chooser, line, row = self.chooser, self.chooser.cage.line, stretch.row
        lb = bond_length_m(line, chooser.face, row.bar_mm)
        lap = math.ceil(20 * anchorage.lap_tension_m(lb_m=lb, bar_mm=row.bar_mm)) / 20
        leg = line.beam.depth_m * (stretch.from_m < row.limits(chooser.cage)[0] + 1e-6)
        ahead, reach, least = line.stations - stretch.from_m, LONGEST_M - leg - lap / 2, max(1.5, lap)
        options = line.stations[(ahead > least) & (ahead < reach) & (line.stations < stretch.to_m - least)]
        if not len(options):
            yield self._lap(row, stretch.from_m + reach / 2, lap)
            return
        crowded = np.zeros(len(options), dtype=bool)
        for other in laps if any(one.row.layer > 1 for one in self.stretches) else ():
            crowded |= abs(options - other.at_m) < _section_m(lap, other.length_m)
        to_joint = self._to_joint_m(row, options) - lap / 2
        in_joint, by_joint = to_joint < 0.02, to_joint < RAMPS_M
        moments = (chooser.moments * (abs(line.stations - options[:, None]) <= lap / 2)).max(axis=1).round(1)
        order = np.lexsort((-options, moments, options - stretch.from_m <= reach / 3, by_joint, crowded, in_joint))
        is_idle = not chooser.demand.reserved_m2.any() and not chooser.compressed_m2.any()
        order = order if self.crowding else order[~in_joint[order]]
        while len(order):
            at, is_slack = float(options[order[0]]), is_idle and not moments[order[0]]
            yield _Lap(at, math.ceil(10 * lap) / 20, row.area_m2, math.inf) if is_slack else self._lap(row, at, lap)
            order = order[abs(options[order] - at) > APART_M]

    def _to_joint_m(self, row: Row, options: Array) -> Array:
        """To the nearest that is too tight for a lap."""
        cage, found = self.chooser.cage, np.full(len(options), np.inf)
        for joint in (one for one in cage.line.bearings if not cage.laps_in(one, row.slots, row.bar_mm)):
            found = np.minimum(found, np.maximum(joint.from_m - options, options - joint.to_m))
        return found

    def _lap(self, row: Row, at_m: float, length_m: float) -> _Lap:
        """Where there are several layers, half the steel may be lapped at one section (NBR 6118 9.5.2.1)."""
        stations = self.chooser.cage.line.stations
        along = stations[abs(stations - at_m) < length_m / 2]
        if not len(along) or not any(one.row.layer > 1 and one.from_m < at_m < one.to_m for one in self.stretches):
            return _Lap(at_m, length_m, row.area_m2, math.inf)
        steel = np.sum([one.row.area_m2 * ((along > one.from_m) & (along < one.to_m)) for one in self.stretches], 0)
        return _Lap(at_m, length_m, row.area_m2, percentile(steel, 50) / 2)


def _has_room(cage: Cage, piece: Run, rest: Run, others: Sequence[Run]) -> bool:
    """For the lap of those two, among the bars that come within reach of its ramps."""
    first, last = rest.from_m - RAMPS_M, piece.to_m + RAMPS_M
    near = (one for one in others if one.from_m < last and first < one.to_m and one.is_level_with(piece))
    lapping = [one._replace(from_m=min(one.from_m, rest.from_m), to_m=max(one.to_m, piece.to_m)) for one in near]
    return is_roomy([piece, rest, *lapping], cage.inner_width_m / 2)


def _section_m(length_m: float, other_m: float) -> float:
    """Two laps whose middles are nearer than this share a section."""
    return (length_m + other_m) / 2 + 0.21 * max(length_m, other_m)


def _are_staggered(laps: Sequence[_Lap]) -> bool:
    return all(
        sum(x.area_m2 for x in laps if abs(x.at_m - one.at_m) < _section_m(x.length_m, one.length_m))
        <= one.allowed_m2 + 1e-9
        for one in laps
        if one.allowed_m2 < math.inf
    )
