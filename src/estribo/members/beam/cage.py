"""A beam's cage before it has main bars: its stirrups' size, and what the steel of other members leaves free in it."""

import math
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from estribo.members.beam.abreast import Run, is_roomy, layers_in, tight_laps
from estribo.members.beam.lanes import GRAZE_M, Band, Bend, Gate, past
from estribo.members.beam.line import BeamLine, Face
from estribo.members.beam.room import ALONE, Layouts, Room, bands_in
from estribo.members.beam.section import Section, Turn
from estribo.model.bars import BarSet
from estribo.model.geometry import Array
from estribo.model.lazy import cached_property
from estribo.model.results import Bearing
from estribo.nbr import flexure

NEAR_FACE_M = 0.25  # no layer lies further in

Joints = dict[Face, list[tuple[float, float, Gate]]]


@dataclass(frozen=True, eq=False)
class Cage:
    line: BeamLine
    stirrup_mm: float
    legs: int = 2  # two of the outer stirrup, and two of each inner one
    room: Room = ALONE
    hooks_m: tuple[float, float] = (0.0, 0.0)  # how far the bottom bars' hooks reach in from each end
    bends: tuple[tuple[Bend, ...], ...] = ((), ())  # theirs, measured from each end and from the soffit
    shared: dict[Hashable, Any] = field(default_factory=dict)  # with the cages `within` it

    @cached_property
    def inset_m(self) -> float:
        """From a face to the inside of the stirrups."""
        return self.line.cover_m + self.stirrup_mm / 1000

    @cached_property
    def inner_width_m(self) -> float:
        return self.line.beam.width_m - 2 * self.inset_m

    def section(self, face: Face, from_m: float = -math.inf, to_m: float = math.inf) -> Section:
        """For bars that stay between those stations."""
        depth, aggregate = self.line.beam.depth_m, self.line.settings.concrete.aggregate_mm

        def near(bands: Sequence[Band]) -> tuple[Band, ...]:
            if not bands:
                return ()
            seen = bands if face == "top" else [(round(depth - b, 4), round(depth - a, 4)) for a, b in reversed(bands)]
            return tuple(band for band in seen if band[1] > self.inset_m + GRAZE_M and band[0] < self._furthest_m)

        levels = self.room.crossed, self.room.under_slabs, self.room.pliant
        crossed, slabs, pliant = (near(bands_in(one, from_m, to_m)) for one in levels)
        bent = tuple(gate for gate in self.gates(face, from_m, to_m) if gate.bends)
        reached = {0: from_m < self.line.extent[0] + depth, -1: to_m > self.line.extent[1] - depth}
        turns = tuple(
            Turn(met, round(max(self.hooks_m[end], self.line.cover_m), 4), face == "top" and self.line.is_framed(end))
            for end in (0, -1)
            for met in self.room.met[end] * reached[end]
            if met.face == face
        )
        sizes = self.inner_width_m, depth, self.inset_m, aggregate, self.legs
        return Section(*sizes, crossed, slabs, pliant, bent, turns)

    @cached_property
    def _furthest_m(self) -> float:
        return min(self.line.beam.depth_m / 2, NEAR_FACE_M)

    def gates(self, face: Face, from_m: float, to_m: float) -> tuple[Gate, ...]:
        """The different joints between those stations that narrow the way for that face's bars."""
        joints = self.joints[face]
        met = tuple([at for at, (first, last, _) in enumerate(joints) if first < to_m and from_m < last])
        if (key := (face, met)) not in self.shared:
            self.shared[key] = tuple(sorted({joints[at][2] for at in met}))
        found: tuple[Gate, ...] = self.shared[key]
        return found

    @property
    def joints(self) -> Joints:
        """Those that narrow the way for the bars of each face, with their stations."""
        found: Joints = self.shared.get("joints") or self.shared.setdefault("joints", self._joints())
        return found

    def _joints(self) -> Joints:
        half, depth = self.inner_width_m / 2, self.line.beam.depth_m
        found: Joints = {"bottom": [], "top": []}

        def within(layouts: Layouts) -> Layouts:
            return tuple(sorted({tuple(x for x in one if x[0] < half and x[1] > -half) for one in layouts} - {()}))

        for first, last, gate, _ in self.room.passages:
            layouts, firm = within(gate.layouts), within(gate.firm)
            for face, own in found.items():
                bends = self._near(bend if face == "top" else bend.upturned(depth) for bend in gate.bends)
                own += [(first, last, Gate(layouts, bends, firm))] if layouts or bends else []
        return found

    def _near(self, bends: Iterable[Bend]) -> tuple[Bend, ...]:
        """Those that start near the face, or reach where two or three layers may lie."""
        reach = self.inset_m + self._furthest_m / 2
        return tuple(one for one in bends if one.level_m < self._furthest_m or one.tip_m < reach)

    @cached_property
    def _known(self) -> tuple[dict[Hashable, BarSet], dict[Hashable, Array]]:
        """What has been worked out for such a cage. No force changes it, so other floors and passes share it."""
        key = self.inset_m, self.hooks_m, self.bends, self.room.ties, self.stops_m
        return self.line.known.setdefault(key, ({}, {}))

    @property
    def laid(self) -> dict[Hashable, BarSet]:
        return self._known[0]

    @property
    def developed(self) -> dict[Hashable, Array]:
        return self._known[1]

    @cached_property
    def stops_m(self) -> tuple[tuple[float, ...], ...]:
        """At each end, the depths at which its top bars' legs would meet the bottom bars of other beams."""
        levels, middle = (*self.room.crossed, *self.room.expected), self.line.beam.depth_m / 2
        return tuple(
            tuple(sorted({low for low, _, first, last in levels if low > middle and first < at < last}))
            for at in self.legs_m(10.0)
        )

    def laps_in(self, support: Bearing, count: int, bar_mm: float) -> bool:
        """Whether that many bars can each pass another there: pair by pair with their gaps, and evenly with half."""
        half, bar, gap = self.inner_width_m / 2, bar_mm / 1000, self.gap_m(bar_mm)
        gates = [Gate(one.gate.layouts) for one in self.room.passages_in(support.from_m, support.to_m)] or [Gate()]
        return all(
            one.passing(half, 2 * bar, 0.0, gap, alike=True) >= count
            and one.passing(half, bar, 0.0, gap / 2, alike=True) >= 2 * count
            for one in gates
        )

    def tight_layers(self, face: Face, runs: Sequence[Run]) -> Iterator[tuple[list[Run], Sequence[Band]]]:
        """Those of several sets that cannot keep their gaps at a lap, or in a column; each with the bars in its way."""
        half = self.inner_width_m / 2
        yield from ((layer, ()) for layer in tight_laps(runs, half))
        for first, last, gate in (one for one in self.joints[face] if one[2].layouts):
            for layer in (one for one in layers_in(runs, first, last) if len(one) > 1):
                yield from ((layer, bands) for bands in gate.firm if not is_roomy(layer, half, bands))

    def gap_m(self, bar_mm: float) -> float:
        return flexure.gap_across_m(bar_mm=bar_mm, aggregate_mm=self.line.settings.concrete.aggregate_mm)

    @cached_property
    def _legs(self) -> dict[tuple[float, int], tuple[float, float]]:
        return {}

    def legs_m(self, bar_mm: float, layer: int = 1) -> tuple[float, float]:
        """The stations at which such bars turn: as near the ends as the cover, hooks and columns' ties allow."""
        if found := self._legs.get((bar_mm, layer)):
            return found
        (first, last), bar = self.line.extent, bar_mm / 1000
        insets = []
        for hooks, ties in zip(self.hooks_m, self.room.ties, strict=True):
            inset = max(self.line.cover_m, hooks) - bar
            for _ in range(layer):
                inset = past(inset + bar, bar, ties)
            insets.append(inset + bar / 2)
        return self._legs.setdefault((bar_mm, layer), (first + insets[0], last - insets[1]))

    def within(self, sets: Sequence[BarSet], top_m: float = 0.0, behind: bool = False) -> "Cage":
        """For the bars that must turn, or stop, inside the legs of these, and `behind` the bars of other beams."""
        hooks, beam = list(self.room.behind_m if behind else (0.0, 0.0)), self.line.beam
        bends: tuple[set[Bend], set[Bend]] = set(), set()
        for bars in sets:
            for tip, corner in ((bars.path[0], bars.path[1]), (bars.path[-1], bars.path[-2])):
                if tip[:2] == corner[:2]:
                    station = beam.reach([tip])[0]
                    end = int(2 * station > sum(self.line.extent))
                    inset = round(abs(station - self.line.extent[end]), 5)
                    hooks[end] = max(hooks[end], inset + bars.diameter_m / 2)
                    level, last = (round(z - top_m + beam.depth_m, 5) for _, _, z in (corner, tip))
                    if last > level:
                        bends[end].add(Bend(inset, 1, level, last, bars.bend_radius_m, bars.diameter_m))
        hooks_m, turned = (round(hooks[0], 5), round(hooks[1], 5)), tuple(tuple(sorted(own)) for own in bends)
        return Cage(self.line, self.stirrup_mm, self.legs, self.room, hooks_m, turned, self.shared)

    def lowest_tip_m(self, bar_mm: float, layer: int, end: int) -> float:
        """Above the soffit: how far a top bar's leg can come down inside the bottom bars' bends."""
        if not self.bends[end]:
            return self.inset_m
        inset = abs(self.legs_m(bar_mm, layer)[end] - self.line.extent[end])
        return max([self.inset_m, *(bend.within_m(inset, bar_mm / 1000) for bend in self.bends[end])])
