"""A beam's steel, read back from its bar sets: what is there, and anchored, at each station."""

import math
from bisect import bisect, bisect_left
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple, cast

import numpy as np

from estribo.members.beam.line import FACES, BeamLine, Face
from estribo.model.bars import BarSet
from estribo.model.geometry import Array
from estribo.model.lazy import cached_property
from estribo.model.structure import Beam
from estribo.nbr import anchorage
from estribo.nbr.concrete import KN_M2_PER_MPA, Concrete, fyd_mpa, fywd_mpa

ANCHORAGE_SLACK_M = 5e-4  # lengths are compared to the millimetre
FYD_KN_M2 = fyd_mpa() * KN_M2_PER_MPA


_lb_m = lru_cache(maxsize=256)(anchorage.lb_m)


def bond_length_m(line: BeamLine, face: Face, bar_mm: float, concrete: Concrete | None = None) -> float:
    if concrete is None and (found := line.known.get((face, bar_mm))):
        return cast(float, found)
    depth_m = line.beam.depth_m
    good = face == "bottom" or anchorage.good_bond(h_m=depth_m, above_soffit_m=depth_m - line.cover_m)
    found = _lb_m(concrete=concrete or line.concrete, bar_mm=bar_mm, good=good)
    return found if concrete else line.known.setdefault((face, bar_mm), found)


class Anchorage(NamedTuple):
    from_m: float
    to_m: float
    before_m: float  # what each end adds to the length that is anchored
    after_m: float
    lb_m: float


def developed(line: BeamLine, sets: Sequence[Anchorage]) -> Array:
    """The share of their yield force that the bars' anchorage gives: (set, station)."""
    first, last, before, after, lb = sets[0] if len(sets) == 1 else _columns(sets, 5)
    past, short = line.bar_stations - first, last - line.bar_stations
    beyond = np.minimum(past, short) < -1e-6
    past += before
    short += after
    shares = np.minimum(past, short, out=past)
    shares /= lb
    shares[beyond] = 0.0
    return shares.clip(0, 1, out=shares).reshape(len(sets), len(line.stations))


def _columns(rows: Sequence[Sequence[float]], count: int) -> Array:
    """Shaped (column, row, 1). numpy is slow to read named tuples, and quick with one flat list."""
    return np.array([value for row in rows for value in row], dtype=float).reshape(-1, count, 1).swapaxes(0, 1)


def end_credit_m(
    line: BeamLine, face: Face, end: int, station_m: float, leg_m: float, radius_m: float, lb_m: float
) -> float:
    """A top bar's leg counts along its length. A bottom bar in an end support counts in full, and `anchored_kn` checks
    it there; any other hook counts for 0.3 lb."""
    if face == "bottom" and (support := line.end_support(end)) and support.from_m <= station_m <= support.to_m:
        return lb_m
    return 0.0 if not leg_m else leg_m - 0.43 * radius_m if face == "top" else 0.3 * lb_m


def _anchorage(line: BeamLine, bars: BarSet) -> Anchorage:
    face: Face = "top" if bars.role == "top" else "bottom"
    path, lb = bars.path, bond_length_m(line, face, bars.diameter_mm)
    (first, last), credits = line.beam.reach(path), []
    for end, station, tip, corner in ((0, first, path[0], path[1]), (-1, last, path[-1], path[-2])):
        side = math.dist(tip, corner)
        leg = side * (len(path) > 2 and abs(tip[2] - corner[2]) > side / 2)
        credits.append(end_credit_m(line, face, end, station, leg, bars.bend_radius_m, lb))
    return Anchorage(first, last, credits[0], credits[1], lb)


def _depth_m(line: BeamLine, bars: BarSet, top_m: float) -> float:
    heights, whole = [z - top_m for _, _, z in bars.path], line.beam.depth_m
    return min(max(whole + max(heights) if bars.role == "top" else -min(heights), 1e-3), whole)


@dataclass(frozen=True, eq=False)
class Steel:
    """Of one face, at each station."""

    area_m2: Array  # anchored
    d_m: Array
    present_m2: Array  # anchored or not
    count: Array
    largest_mm: Array


@lru_cache(maxsize=8)  # the same bars are read while they are chosen, and then on each equal floor
def _steel(line: BeamLine, sets: tuple[BarSet, ...], top_m: float) -> Steel:
    rows = [(bars.count, bars.count * bars.bar_area_m2, bars.diameter_mm, _depth_m(line, bars, top_m)) for bars in sets]
    count, whole, bar, depth = _columns(rows, 4)
    anchored = whole * developed(line, [_anchorage(line, bars) for bars in sets])
    area, there, bare = anchored.sum(axis=0), anchored > 0, line.beam.depth_m - line.cover_m - 0.015
    d = np.where(area > 0, (anchored * depth).sum(axis=0) / np.maximum(area, 1e-12), bare)
    return Steel(area, d, (whole * there).sum(axis=0), (count * there).sum(axis=0), (bar * there).max(0, initial=0.0))


class Stirrups(NamedTuple):
    """At each station."""

    steel_m2_m: Array  # Asw/s of all the legs
    pitch_m: Array
    fyk_mpa: Array
    legs: Array
    leg_gap_m: Array  # the widest
    bar_mm: Array


def _stirrups(line: BeamLine, sets: tuple[BarSet, ...]) -> Stirrups:
    """A stirrup serves half a pitch each way."""
    found = np.array([[0.0], [np.inf], [500.0], [2.0], [line.beam.width_m], [0.0]]).repeat(len(line.stations), axis=1)
    stations, inner = line.stations_within(0.01).tolist(), [bars for bars in sets if bars.layer > 1]
    for bars in (bars for bars in sets if bars.layer == 1):
        first, step, legs = sum(line.beam.reach(bars.path)) / 2, bars.pitch_m, _legs_m(line.beam, bars, inner)
        steel, widest = len(legs) * bars.bar_area_m2 / step, max(b - a for a, b in pairwise(legs))
        ends = first - step / 2 - 1e-3, first + (bars.count - 0.5) * step + 1e-3
        served = found[:, bisect_left(stations, ends[0]) : bisect(stations, ends[1])]
        own = np.array([steel, step, bars.fyk_mpa, len(legs), widest, bars.diameter_mm])
        np.copyto(served, own[:, None], where=steel > served[0])
    return Stirrups(*found)


def _legs_m(beam: Beam, outer: BarSet, inner: Sequence[BarSet]) -> list[float]:
    """Where its legs stand across the beam. Inner stirrups count only if each outer one has its like beside it."""
    beside = [
        bars
        for bars in inner
        if (bars.diameter_mm, bars.step, bars.count) == (outer.diameter_mm, outer.step, outer.count)
        and abs(beam.reach(bars.path)[0] - beam.reach(outer.path)[0]) < 3 * outer.diameter_m
    ]
    return sorted(beam.offset(corner) for bars in (outer, *beside) for corner in bars.path[3:5])


@dataclass(frozen=True, eq=False)
class Placed:
    line: BeamLine
    bars: Sequence[BarSet]
    top_m: float  # the storey's elevation

    @cached_property
    def known(self) -> dict[Hashable, Any]:
        """What checks have read from these bars alone, for the next of the equal floors."""
        return {}

    def of(self, *roles: str) -> list[BarSet]:
        return [bars for bars in self.bars if bars.role in roles]

    def reach(self, bars: BarSet) -> tuple[float, float]:
        return self.line.beam.reach(bars.path)

    def depth_m(self, bars: BarSet) -> float:
        """From the face that is compressed when these bars are stretched. Stated bars may lie outside the beam."""
        return _depth_m(self.line, bars, self.top_m)

    @cached_property
    def faces(self) -> dict[Face, Steel]:
        return {face: _steel(self.line, tuple(self.of(face)), self.top_m) for face in FACES}

    def area_m2(self, face: Face) -> Array:
        return self.faces[face].area_m2

    def d_m(self, face: Face) -> Array:
        return self.faces[face].d_m

    @cached_property
    def web_depth_m(self) -> Array:
        return self.truss_depth_m(self.closed_m)

    def truss_depth_m(self, closed_m: Mapping[Face, float]) -> Array:
        """For shear: the least depth of either face's steel anywhere in the span.

        It leaves out the concrete of the other face that stirrups with more than their cover do not reach.
        """
        least = np.minimum(self.d_m("bottom") - closed_m["top"], self.d_m("top") - closed_m["bottom"]).clip(1e-3)
        return self.line.by_station(np.minimum.reduceat(least, [span.stations.start for span in self.line.spans]))

    def spare_cover_m(self, stirrups: BarSet, face: Face) -> float:
        """Beyond the nominal."""
        heights = [z - self.top_m for _, _, z in stirrups.path[2:5]]
        cover = -max(heights) if face == "top" else self.line.beam.depth_m + min(heights)
        return round(cover - stirrups.diameter_m / 2 - self.line.cover_m, 4)

    @cached_property
    def closed_m(self) -> dict[Face, float]:
        """The most spare cover that any stirrup has on each face."""
        links = self.of("stirrup")
        return {face: max([0.0, *(self.spare_cover_m(bars, face) for bars in links)]) for face in FACES}

    @cached_property
    def stirrups(self) -> Stirrups:
        return _stirrups(self.line, tuple(self.of("stirrup")))

    @cached_property
    def stirrup_yield_kn_m(self) -> Array:
        return self.stirrups.steel_m2_m * fywd_mpa(fywk_mpa=self.stirrups.fyk_mpa) * KN_M2_PER_MPA

    def anchored_kn(self, end: int) -> float:
        """The force that bottom bars and hairpins can anchor in an end support (NBR 6118 18.3.2.4.1)."""
        held = self.anchored(end).items()
        return FYD_KN_M2 * sum(area * min(1.0, inside / (alpha * lb)) for (inside, alpha, lb), area in held)

    def anchored(self, end: int) -> dict[tuple[float, float, float], float]:
        """The area of those that count, by their length in the support, their hook's factor and their lb."""
        return self._anchored[end]

    @cached_property
    def _anchored(self) -> list[dict[tuple[float, float, float], float]]:
        return [self._anchored_in(end) for end in (0, -1)]

    def _anchored_in(self, end: int) -> dict[tuple[float, float, float], float]:
        line, face, areas = self.line, float(self.line.stations[end]), dict[tuple[float, float, float], float]()
        for bars in self.of("bottom", "hairpin"):
            first, last = self.reach(bars)
            if not first < face < last:
                continue
            inside = (face - first if end == 0 else last - face) + bars.diameter_m / 2
            lb = bond_length_m(line, "bottom", bars.diameter_mm)
            hairpin = bars.role == "hairpin"
            hooked = hairpin or bars.path[end][2] > min(z for _, _, z in bars.path) + 0.01
            # The cover across such a hook waives the least length. What is there still counts only in proportion.
            confined = hooked and line.ends_across_wall(end)
            shortest = 0.0 if confined else anchorage.lb_min_m(lb_m=lb, bar_mm=bars.diameter_mm)
            if inside >= anchorage.end_anchorage_m(lb_nec_m=shortest, bar_mm=bars.diameter_mm) - ANCHORAGE_SLACK_M:
                key = round(inside, 9), anchorage.HOOK_FACTOR if hooked else 1.0, lb
                areas[key] = areas.get(key, 0.0) + (2 if hairpin else 1) * bars.count * bars.bar_area_m2
        return areas


placed_of = lru_cache(maxsize=4)(Placed)  # the bars just chosen are checked on each equal floor
