"""A strip footing's bars: for each family, the lightest that passes its checks."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import product

import numpy as np
import shapely

from estribo.members.common.shapes import closed_stirrup, path_of
from estribo.members.strip import check
from estribo.members.strip.beam import END_LEG_M, THICKEST_BAR_M, StripBeam
from estribo.members.strip.laid import Laid, laps_of
from estribo.model.bars import STOCK_LENGTH_M, BarSet, Role, bar_area_m2, grade_of
from estribo.model.checks import Check
from estribo.model.geometry import Array, merged, polygons
from estribo.nbr import anchorage, flexure

CROSS_MM, STIRRUPS_MM, LIGHT_MM = (8.0, 10.0, 12.5, 16.0), (6.3, 8.0, 10.0), (6.3, 8.0, 10.0, 12.5)
WINGS_MM = (*LIGHT_MM, 16.0)
CHORDS_MM = (10.0, 12.5, 16.0, 20.0, 25.0)
PITCHES_M = (0.20, 0.17, 0.15, 0.12, 0.10, 0.08)
INSIDE_M = 0.03  # those legs turn inside the stirrups and outer bars of a stem that they meet

Judge = Callable[[Sequence[Laid]], Iterable[Check]]


def strip_bars(beam: StripBeam, host: str) -> list[BarSet]:
    place = _Placer(beam, host)

    def passes(sets: Sequence[BarSet], judge: Judge, beside: Sequence[BarSet]) -> bool:
        return all(one.passed for one in judge([Laid.of(beam, bars) for bars in (*sets, *beside)]))

    def first(options: Iterable[list[BarSet]], judge: Judge, beside: Sequence[BarSet] = ()) -> list[BarSet]:
        """Or else the last, which is the heaviest."""
        found: list[BarSet] = []
        for found in options:
            if passes(found, judge, beside):
                break
        return found

    def both(checks: tuple[list[Check], list[Check]]) -> list[Check]:
        return checks[0] + checks[1]

    # Its cross bars lie over those of an outer strip, unless no bars would then have the depth.
    lifts = dict.fromkeys(min(beam.inset_m, lift) for lift in (THICKEST_BAR_M, CROSS_MM[1] / 1000))
    sizes_across = _by_area(CROSS_MM, PITCHES_M)
    options = (place.cross(*one, lift) for some in (lifts, [0.0]) for one in sizes_across for lift in some)
    cross = first(options, lambda laid: both(check.cross_checks(beam, laid)))
    options = (place.stirrups(*one, cross[0]) for one in _by_area(STIRRUPS_MM, (0.30, 0.25, *PITCHES_M)))
    ties = first(options, lambda laid: both(check.stirrup_checks(beam, laid)))
    under_m, tie_m = max(cross[0].diameter_m, ties[0].diameter_m), ties[0].diameter_m
    sizes = place.chord_sizes(tie_m)
    wings = [place.wings(bar, under_m) for bar in WINGS_MM]
    wings = [one for one in wings if passes(one, lambda laid: check.along_rules(beam, laid), cross)] or wings[-1:]
    pairs = product(wings, [place.chord("bottom", *size, tie_m, under_m) for size in sizes])
    lightest = sorted((wing + chord for wing, chord in pairs), key=place.weight_kg)
    least = beam.least_m2("bottom")  # it rules out most of them cheaply
    enough = [sets for sets in lightest if sum(one.count * one.bar_area_m2 for one in sets) >= least] or lightest[-1:]
    bottom = first(enough, lambda laid: both(check.chord_checks(beam, laid, "bottom")))
    options = (place.chord("top", *size, tie_m, tie_m) for size in sizes)
    top = first(options, lambda laid: both(check.chord_checks(beam, laid, "top")))
    options = (place.skin(*one, tie_m) for one in _by_area(LIGHT_MM, PITCHES_M[:3]))
    skin = first(options, lambda laid: check.skin_rules(beam, laid))
    options = (_between(beam, ties[0], [*bottom, *top], count) for count in range(4))
    extra = first(options, lambda laid: check.stitching_rules(beam, laid), [*bottom, *top, *ties])
    return [*cross, *bottom, *top, *skin, *ties, *extra]


def _between(beam: StripBeam, ties: BarSet, chords: Sequence[BarSet], count: int) -> list[BarSet]:
    """That many more stirrups in each gap, along the laps."""
    laps = merged(shapely.box(a, 0, b, 1) for a, b, _ in laps_of(beam, [Laid.of(beam, one) for one in chords]))
    places, found = Laid.of(beam, ties).each(0), []
    for (first, _, last, _), number in product(shapely.bounds(polygons(laps)).tolist(), range(1, count + 1)):
        gaps = np.flatnonzero((places[1:] > first) & (places[:-1] < last))
        path = path_of(ties.points + (gaps[0] + number / (count + 1)) * np.array(ties.step))
        found.append(replace(ties, path=path, count=len(gaps), group="lap"))
    return found


def _by_area(bars_mm: Sequence[float], pitches_m: Sequence[float]) -> list[tuple[float, float]]:
    return sorted(product(bars_mm, pitches_m), key=lambda one: one[0] ** 2 / one[1])


class _Placer:
    """It works in the strip's own axes: stations, offsets to the left, and heights above the base."""

    def __init__(self, beam: StripBeam, host: str) -> None:
        self.beam, self.strip, self.cover, self.host = beam, beam.strip, beam.cover_m, host
        axis = beam.strip.axis
        self.turn = np.array([(*axis.along, 0.0), (*axis.left, 0.0), (0.0, 0.0, 1.0)])
        self.origin = np.array((*axis.start, beam.strip.base_m))
        self.inside_m = INSIDE_M * bool(beam.crossing)

    def _set(self, role: Role, group: str, bar_mm: float, points: object, count: int, step: Sequence[float]) -> BarSet:
        x, y, z = (np.round(np.array(step) @ self.turn, 8) + 0.0).tolist()
        return BarSet(
            host=self.host,
            role=role,
            grade=grade_of(bar_mm),
            diameter_mm=bar_mm,
            path=path_of(np.array(points) @ self.turn + self.origin),
            count=count,
            step=(x, y, z),
            mandrel=(anchorage.stirrup_mandrel if role == "stirrup" else anchorage.hook_mandrel)(bar_mm=bar_mm),
            group=group,
        )

    def _row(self, first: float, last: float, pitch_m: float) -> tuple[float, int]:
        """The first station and the number of bars, centred between those ends."""
        count = max(math.floor((last - first - 2 * self.cover - 0.03) / pitch_m + 1e-6), 0) + 1
        return (first + last - (count - 1) * pitch_m) / 2, count

    def cross(self, bar_mm: float, pitch_m: float, lift_m: float) -> list[BarSet]:
        half, z = self.strip.b_m / 2 - self.cover - bar_mm / 2000, self.cover + lift_m + bar_mm / 2000
        tip = min(z + math.ceil(100 * anchorage.hook_leg_m(bar_mm=bar_mm) - 1e-6) / 100, self.strip.h_m - self.cover)
        at, count = self._row(0.0, self.strip.a_m, pitch_m)
        points = [(at, -half, tip), (at, -half, z), (at, half, z), (at, half, tip)]
        return [self._set("bottom", "across", bar_mm, points, count, (pitch_m, 0, 0))]

    def stirrups(self, bar_mm: float, pitch_m: float, cross: BarSet) -> list[BarSet]:
        """Off its even place by a little, if fewer then meet the cross bars."""
        (at, count), others = self._row(*self.beam.extent, pitch_m), Laid.of(self.beam, cross).each(0)
        gaps, near = at + pitch_m * np.arange(count)[:, None] - others, (bar_mm + cross.diameter_mm) / 2000
        at += min((0.0, 0.012, -0.012), key=lambda shift: np.count_nonzero(abs(gaps + shift) < near))
        loop = closed_stirrup(
            centre=np.array([at, 0.0, self.beam.height_m / 2]),
            u=np.array([0.0, 1.0, 0.0]),
            v=np.array([0.0, 0.0, 1.0]),
            size_u_m=self.strip.stem_m - 2 * self.cover,
            size_v_m=self.beam.height_m - 2 * (self.cover + self.beam.inset_m),  # its chords lie in the corners
            diameter_mm=bar_mm,
        )
        return [self._set("stirrup", "stem", bar_mm, loop, count, (pitch_m, 0, 0))]

    def wings(self, bar_mm: float, under_m: float) -> list[BarSet]:
        """From inside the cross bars' bends toward the stem."""
        outer, z = (
            self.strip.b_m / 2 - self.cover - 3 * under_m - bar_mm / 2000,
            self.cover + under_m + self.beam.inset_m + bar_mm / 2000,
        )
        if (room := outer - self.strip.stem_m / 2) < 0.01:
            return []
        count = math.ceil(room / 0.25 - 1e-6)
        pitch = math.floor(200 * room / count) / 200
        return [
            self._set("bottom", "base", bar_mm, piece, count, (0, -side * pitch, 0))
            for side in (-1, 1)
            for piece in self._lengths((0.0, self.strip.a_m), bar_mm, side * outer, z, (0, -side, 0))
        ]

    def chord_sizes(self, tie_m: float) -> list[tuple[float, int]]:
        """In pairs, which leave the middle free for the wall's starters."""
        room, aggregate = self.strip.stem_m - 2 * (self.cover + tie_m), self.beam.site.settings.concrete.aggregate_mm
        sizes = [
            (bar, count)
            for bar, count in product(CHORDS_MM, (2, 4, 6, 8))
            if count == 2
            or count * bar / 1000 + (count - 1) * flexure.gap_across_m(bar_mm=bar, aggregate_mm=aggregate) + 0.01
            <= room
        ]
        return sorted(sizes, key=lambda size: size[1] * bar_area_m2(size[0]) * self._crowding(size[1]))

    def weight_kg(self, sets: Sequence[BarSet]) -> float:
        return sum(one.mass_kg * self._crowding(one.count * (one.group == "stem")) for one in sets)

    def _crowding(self, count: int) -> float:
        """The end legs of an outer strip rise between its bars, which two leave room for."""
        return 1.3 if self.beam.inset_m and count > 2 else 1.0

    def chord(self, role: Role, bar_mm: float, count: int, tie_m: float, under_m: float) -> list[BarSet]:
        half, inset = (
            self.strip.stem_m / 2 - self.cover - tie_m - bar_mm / 2000 - 0.002,
            self.cover + under_m + self.beam.inset_m + bar_mm / 2000,
        )
        way, z = (-1, self.beam.height_m - inset) if role == "top" else (1, inset)
        leg = way * min(END_LEG_M, round(self.beam.height_m / 2 - inset, 2))
        pieces = self._lengths(self._ends(self.inside_m), bar_mm, -half, z, (0, 0, way), leg)
        return [self._set(role, "stem", bar_mm, piece, count, (0, 2 * half / (count - 1), 0)) for piece in pieces]

    def skin(self, bar_mm: float, pitch_m: float, tie_m: float) -> list[BarSet]:
        low, high = self.strip.h_m, self.beam.height_m - self.cover
        if not self.beam.skin_m2_m or high - low <= check.SKIN_PITCH_M:
            return []
        count, half = (
            math.ceil((high - low) / pitch_m - 1e-6),
            self.strip.stem_m / 2 - self.cover - tie_m - bar_mm / 2000,
        )
        pitch, low = (high - low) / count, low + 0.015 * bool(self.beam.inset_m)  # past those of an outer strip
        return [
            self._set("skin", "stem", bar_mm, piece, count, (0, 0, round(pitch, 4)))
            for side in (-1, 1)
            for piece in self._lengths(
                self._ends(self.inside_m + THICKEST_BAR_M), bar_mm, side * half, low, (0, -side, 0)
            )
        ]

    def _ends(self, short_m: float) -> tuple[float, float]:
        return self.beam.extent[0] + short_m, self.beam.extent[1] - short_m

    def _lengths(
        self, ends: tuple[float, float], bar_mm: float, y: float, z: float, aside: Sequence[int], leg_m: float = 0.0
    ) -> Iterator[Array]:
        """A bar from end to end, in the fewest equal lengths that the stock gives. Every other one steps `aside`."""
        lap = anchorage.lap_tension_m(lb_m=self.beam.bond_m(bar_mm, is_top=leg_m < 0), bar_mm=bar_mm)
        lap, inset = math.ceil(20 * lap + 0.1) / 20, self.cover + bar_mm / 2000
        first, whole = ends[0] + inset, ends[1] - ends[0] - 2 * inset
        count = (
            1
            if whole + 2 * abs(leg_m) <= STOCK_LENGTH_M
            else max(math.ceil((whole - lap) / (STOCK_LENGTH_M - abs(leg_m) - lap)), 2)
        )
        length = (whole + (count - 1) * lap) / count
        for index in range(count):
            start = first + index * (length - lap)
            points = [(start, y, z + leg_m)] * bool(leg_m and index == 0) + [(start, y, z), (start + length, y, z)]
            points += [(start + length, y, z + leg_m)] * bool(leg_m and index == count - 1)
            yield np.array(points) + np.array(aside) * bar_mm / 1000 * (index % 2)
