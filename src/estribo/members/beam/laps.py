"""Laps of bars longer than stock, read back from the bars: their length, their stagger and their stirrups."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import permutations

import numpy as np

from estribo.members.beam.demand import Demand
from estribo.members.beam.line import FACES, BeamLine, Face
from estribo.members.beam.placed import FYD_KN_M2, Placed, bond_length_m
from estribo.members.beam.splices import LEVER_ARM, plain_knm
from estribo.members.common.usual import percentile
from estribo.members.common.worst import rule
from estribo.model.bars import STOCK_LENGTH_M, BarSet
from estribo.model.checks import Check
from estribo.model.geometry import Array, Mask
from estribo.nbr import anchorage

NEAR_STOCK_M = STOCK_LENGTH_M - 1.0  # two bars that make up this much could not well have been one
SLACK_KNM = 0.2


@dataclass(frozen=True, eq=False)
class Overlap:
    bars: BarSet
    from_m: float
    to_m: float
    layers: int  # of all the bars there

    @property
    def length_m(self) -> float:
        return self.to_m - self.from_m

    def shares_section(self, other: "Overlap") -> bool:
        gap = max(self.from_m, other.from_m) - min(self.to_m, other.to_m)
        return gap < 0.2 * max(self.length_m, other.length_m)


@dataclass(frozen=True, eq=False)
class Lap(Overlap):
    """One that passes tension."""

    stations: Mask
    as_ratio: float  # the steel needed over the steel placed
    lapped_percent: float

    @property
    def stitching_m2_m(self) -> float:
        """Of the one leg that crosses it, in each outer third."""
        share = anchorage.stitching_share(bar_mm=self.bars.diameter_mm, lapped_percent=self.lapped_percent)
        return share * self.as_ratio * self.bars.bar_area_m2 / 2 / (self.length_m / 3)


def _overlaps(line: BeamLine, sets: Sequence[BarSet]) -> list[Overlap]:
    """Of one face. Bottom bars that pass each other in a support are anchored there, not lapped."""
    rows, found = [(bars, *line.beam.reach(bars.path), line.beam.offset(bars.path[0])) for bars in sets], []
    for (a, a_from, a_to, a_left), (b, b_from, b_to, b_left) in permutations(rows, 2):
        if not a_from < b_from < a_to < b_to or a.length_m + b.length_m - (a_to - b_from) < NEAR_STOCK_M:
            continue
        alike = (a.diameter_mm, a.layer) == (b.diameter_mm, b.layer) and abs(a_left - b_left) < 2 * a.diameter_m
        if alike and (a.role == "top" or not any(b_from < s.to_m and s.from_m < a_to for s in line.supports)):
            layers = max(x.layer for x, first, last, _ in rows if first < (b_from + a_to) / 2 < last)
            found.append(Overlap(min(a, b, key=lambda bars: bars.count), b_from, a_to, layers))
    return found


def tension_laps(demand: Demand, placed: Placed) -> Iterator[Lap]:
    """Where the moment falls to nothing within an overlap, each bar is anchored on its own."""
    line = placed.line
    for face in FACES if line.extent[1] - line.extent[0] + 2 * line.beam.depth_m >= NEAR_STOCK_M else ():
        if (found := placed.known.get(("laps", face))) is None:
            found = placed.known["laps", face] = list(_laps(placed, face))
        for lap, steel_m2 in found:
            moments = demand.tension_knm(face)[at := lap.stations]
            if moments.min() > SLACK_KNM and moments.max() > plain_knm(line):
                needed = moments / (LEVER_ARM * placed.d_m(face)[at] * FYD_KN_M2) + demand.reserved_m2[at]
                ratio = min(float((needed / steel_m2).max()), 1.0)
                yield Lap(lap.bars, lap.from_m, lap.to_m, lap.layers, at, ratio, lap.lapped_percent)


def _laps(placed: Placed, face: Face) -> Iterator[tuple[Lap, Array]]:
    """Each as if its bars were fully used, with the face's steel along it, in which lapped bars count once."""
    found, stations = _overlaps(placed.line, placed.of(face)), placed.line.stations
    inside = [(stations > one.from_m) & (stations < one.to_m) for one in found]
    twice = sum((one.bars.count * one.bars.bar_area_m2 * at for one, at in zip(found, inside, strict=True)), 0.0)
    for one, at in (pair for pair in zip(found, inside, strict=True) if pair[1].any()):
        steel = np.maximum(placed.faces[face].present_m2 - twice, one.bars.count * one.bars.bar_area_m2)[at]
        lapped = sum(x.bars.count * x.bars.bar_area_m2 for x in found if x.shares_section(one))
        percent = min(100 * lapped / percentile(steel, 50), 100.0)
        yield Lap(one.bars, one.from_m, one.to_m, one.layers, at, 1.0, percent), steel


def lap_rules(demand: Demand, placed: Placed) -> Iterator[Check]:
    line, links = placed.line, placed.stirrups
    for lap in tension_laps(demand, placed):
        bar, face = lap.bars.diameter_mm, FACES[lap.bars.role == "top"]
        if bar > anchorage.LARGEST_LAPPED_MM:
            yield rule("lapped bar", anchorage.LAPPED_SHARE, bar, anchorage.LARGEST_LAPPED_MM, "mm", "Use thinner bars")
            continue
        least = anchorage.lap_tension_m(
            lb_m=bond_length_m(line, face, bar), bar_mm=bar, as_ratio=lap.as_ratio, lapped_percent=lap.lapped_percent
        )
        yield rule("lap length", anchorage.TENSION_LAP, least, lap.length_m + 1e-3, "m", "Lengthen the lap")
        if lap.layers > 1:
            remedy = "Stagger the laps, or put the bars in one layer"
            yield rule("bars lapped at one section", anchorage.LAPPED_SHARE, lap.lapped_percent, 50.01, "%", remedy)
        thirds = lap.stations & (abs(line.stations - (lap.from_m + lap.to_m) / 2) >= lap.length_m / 6)
        if thirds.any():
            clause, remedy = anchorage.LAP_STITCHING, "Close up the stirrups along the lap, or use thicker ones"
            leg = (links.steel_m2_m / links.legs)[thirds]
            yield rule("stirrups at a lap", clause, 1e4 * lap.stitching_m2_m, 1e4 * leg, "cm2/m", remedy)
            pitch = links.pitch_m[thirds].round(4)
            yield rule("stirrup pitch at a lap", clause, pitch, anchorage.STITCHING_PITCH_M, "m", remedy)
