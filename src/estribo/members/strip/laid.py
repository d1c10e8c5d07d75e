"""A strip footing's bars, read back from their sets."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from estribo.members.strip.beam import STEP_M, StripBeam
from estribo.model.bars import BarSet
from estribo.model.geometry import Array
from estribo.nbr import anchorage


@dataclass(frozen=True, eq=False)
class Laid:
    """A set in the strip's own axes: stations, offsets to the left, and heights above the base."""

    bars: BarSet
    points: Array
    step: Array

    @staticmethod
    def of(beam: StripBeam, bars: BarSet) -> "Laid":
        axis = beam.strip.axis
        turn = np.array([(*axis.along, 0.0), (*axis.left, 0.0), (0.0, 0.0, 1.0)]).T
        return Laid(bars, (bars.points - (*axis.start, beam.strip.base_m)) @ turn, np.array(bars.step) @ turn)

    @property
    def is_along(self) -> bool:
        return bool(np.ptp(self.points[:, 0]) > np.ptp(self.points[:, 1]))

    @property
    def legs_m(self) -> Array:
        """Of its hooks, in the order of the stations or offsets."""
        way = self.points[:, 0 if self.is_along else 1]
        return np.asarray(abs(self.points[[0, -1], 2] - self.level_m)[:: 1 if way[0] < way[-1] else -1])

    @property
    def level_m(self) -> float:
        return float(self.points[np.abs(np.diff(self.points[:, :2], axis=0)).max(axis=1).argmax(), 2])

    def each(self, axis: int) -> Array:
        return np.asarray(self.points[:, axis].mean() + self.step[axis] * np.arange(self.bars.count))

    def share(self, beam: StripBeam, anchored: bool = True) -> Array:
        """Of a bar along the strip, at each station. An end short of the stem's gains its strength over a lap."""
        lb = beam.bond_m(self.bars.diameter_mm, self.bars.role == "top")
        lap, tips = anchorage.lap_tension_m(lb_m=lb, bar_mm=self.bars.diameter_mm), np.sort(self.points[:, 0])[[0, -1]]
        shares = []
        for way, tip, end, leg in zip((1, -1), tips, beam.extent, self.legs_m, strict=True):
            past, at_end = way * (beam.stations - tip), way * (tip - end) < beam.cover_m + STEP_M
            shares.append(past / lap if not at_end else (past + leg) / lb if anchored else np.ones(len(past)))
        return np.asarray(np.clip(np.minimum(*shares), 0, 1))


def per_metre(sets: Sequence[Laid], stations: Array) -> tuple[Array, Array]:
    """Of bars across the strip: their area, and the least pitch. Each serves a pitch beyond the ends of its set."""
    area, pitch = np.zeros(len(stations)), np.full(len(stations), 1.0)
    for one in (one for one in sets if abs(one.step[0]) > 0.01):
        places, step = one.each(0), abs(one.step[0])
        served = (stations >= places.min() - step) & (stations <= places.max() + step)
        area = np.maximum(area, served * one.bars.bar_area_m2 / step)
        pitch = np.where(served, np.minimum(pitch, step), pitch)
    return area, pitch.round(4)


def widest_gap_m(beam: StripBeam, sets: Sequence[Laid], axis: int, ends_m: tuple[float, float]) -> float:
    """Between bars along the strip, at the worst station."""
    there = np.array([one.share(beam, anchored=False) > 0 for one in sets]).reshape(len(sets), len(beam.stations))
    gaps = []
    for present in np.unique(there, axis=1).T if sets else [()]:
        places = [at for one, counts in zip(sets, present, strict=True) if counts for at in one.each(axis)]
        gaps.append(float(np.diff(np.sort(np.clip([*ends_m, *places], *ends_m))).max()))
    return round(max(gaps), 4)


def area_m2(beam: StripBeam, sets: Sequence[Laid], anchored: bool) -> Array:
    shares = (one.share(beam, anchored) * one.bars.count * one.bars.bar_area_m2 for one in sets)
    return np.asarray(sum(shares, np.zeros(len(beam.stations))))


def laps_of(beam: StripBeam, laid: Sequence[Laid]) -> Iterator[tuple[float, float, BarSet]]:
    """Where the stem's top or bottom bars overlap, and one of the two sets."""
    for face in ("top", "bottom"):
        inside = (
            x for x in laid if x.bars.role == face and x.is_along and abs(x.each(1)).max() < beam.strip.stem_m / 2
        )
        sets = sorted(inside, key=lambda one: float(one.points[:, 0].min()))
        for one, other in pairwise(sets):
            first, last = float(other.points[:, 0].min()), float(one.points[:, 0].max())
            if one.points[:, 0].min() + STEP_M < first < last < other.points[:, 0].max() - STEP_M:
                yield first, last, one.bars
