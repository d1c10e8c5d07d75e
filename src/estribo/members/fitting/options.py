"""The nudges that may take one bar past another, and whether a move of it is allowed."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from estribo.members.fitting.chords import BODY
from estribo.members.fitting.concrete import Concrete
from estribo.members.fitting.move_rules import crowds
from estribo.members.fitting.nudge_limits import frame_of, needs_of, to_cover, weakening
from estribo.members.fitting.nudging import LONG_RAMP_M, Knots, moves_for, ranked, stations_of, stretches
from estribo.members.fitting.pitch import Pitches
from estribo.members.fitting.scene import Meeting, Near, Scene
from estribo.members.fitting.seats import corner_rule
from estribo.members.fitting.sideways import sideways_rule
from estribo.model.bar_moves import Nudge, is_bendable
from estribo.model.bars import LINKS, BarSet
from estribo.model.geometry import Array, Indices, Mask
from estribo.model.results import MemberResult
from estribo.nbr.flexure import gap_across_m

MOST_NUDGES = 6  # of one bar
MOST_TRIES = 3  # of the moves of one stretch

Weights = Callable[[Indices], Array]  # of meeting each of those bars
Ranked = Iterator[tuple[float, BarSet]]  # each with what it is likely to add to the cost, the best first


class Site(NamedTuple):
    """A bar as one of some set, and what it has round it."""

    bar: int
    bars: BarSet
    near: Near
    met: Sequence[Meeting]


class Options:
    def __init__(
        self,
        scene: Scene,
        owners: Sequence[MemberResult],
        pitches: Pitches,
        concrete: Concrete,
        covers_m: Mapping[str, float],
        aggregate_mm: float,
    ) -> None:
        """`owners` is by set."""
        self.scene, self.steel, self.owners, self.pitches = scene, scene.steel, owners, pitches
        self.concrete, self.covers_m, self.aggregate_mm = concrete, covers_m, aggregate_mm
        pairs = zip(scene.sets, owners, strict=True)
        self.is_main = np.array([x.member.kind == "beam" and bars.role in ("bottom", "top") for bars, x in pairs])

    def take(self, bar: int, bars: BarSet, pieces: Array) -> None:
        self.scene.put([bar], bars, pieces[None])
        self.pitches.update(bar, bars)

    def nudges(self, site: Site, meeting: Meeting, weights: Weights | None = None) -> Iterator[Ranked]:
        """For each stretch that might serve. They have yet to be allowed.

        With no `weights`, they clear the other bar and leave fewer meetings. With them, they need only overlap it less.
        """
        bar, bars, _, met = site
        if sum(nudge.bar == self.steel.number[bar] for nudge in bars.nudges) >= MOST_NUDGES:
            return
        line, member_of = self.scene.plain_line(bar, bars), self.steel.member_of
        stations, clear_m = stations_of(meeting.points, line), self.scene.set_of(meeting.other).diameter_m / 2
        first, last = float(stations.min()), float(stations.max())
        tried = list(stretches(bars, line, first, last, clear_m))
        if len(row := [one.points for one in met if member_of[one.other] == member_of[meeting.other]]) > 2:
            # A row of bars is passed in one stretch, and one by one only as a last resort.
            every = stations_of(np.vstack(row), line)
            long = stretches(bars, line, low := float(every.min()), high := float(every.max()), clear_m)
            singly = tried if weights or high - low < LONG_RAMP_M else []
            tried = [knots for knots in long if knots[1] <= low and high <= knots[2]][-2:] + singly
        gaps_m = self._gaps_m(site)
        for knots in tried:
            yield self._along(site, knots, (first + last) / 2, meeting.other, gaps_m, weights)

    def _along(
        self, site: Site, knots: Knots, at_m: float, other: int, gaps_m: Array | None, weights: Weights | None
    ) -> Ranked:
        (bar, bars, near, _), index = site, int(self.steel.number[site.bar])
        line, owner = self.scene.plain_line(bar, bars), self.owners[self.steel.set_of[bar]]
        moves = moves_for(bars, line, knots, at_m, frame := frame_of(bars, owner))
        weak, lifted, worked = weakening(bars, line, knots, moves, owner)
        weak = weak | (lifted & (lifted.any() and not self.concrete.holds(worked, supports_only=True).all()))
        if not len(moves := moves[self.pitches.allows(bar, bars, knots, moves) & ~weak]):
            return
        whose, points = to_cover(bars, line, still := Nudge(index, knots, (0.0, 0.0, 0.0)), moves, owner, self.covers_m)
        if not len(moves := np.delete(moves, whose[~self.concrete.holds(points)], axis=0)):
            return
        pieces = self.scene.pieces_as(bar, with_nudge(bars, still))
        moves, costs = ranked(pieces, line, knots, moves, near, other, gaps_m, weights)
        for _ in range(MOST_TRIES):
            if not len(moves):
                return
            yield float(costs[0]), with_nudge(bars, Nudge(index, knots, tuple(moves[0].tolist())))
            parts, last = moves @ frame.T, frame @ moves[0]  # more of the same will do no better
            is_other = ~(parts * np.sign(last) >= abs(last) - 1e-4)[:, abs(last) > 5e-4].all(axis=1)
            moves, costs = moves[is_other], costs[is_other]

    def _gaps_m(self, site: Site) -> Array | None:
        """To each piece near a beam's main bar, the clear gap that it may not close: that to the beam's others."""
        steel, near = self.steel, site.near
        if not self.is_main[steel.set_of[site.bar]]:
            return None
        is_own = (steel.member_of[near.bar] == steel.member_of[site.bar]) & self.is_main[steel.set_of[near.bar]]
        thickest_mm = max(site.bars.diameter_mm, 2000 * near.touching_m[is_own].max(initial=0) - site.bars.diameter_mm)
        gap_m = gap_across_m(bar_mm=thickest_mm, aggregate_mm=self.aggregate_mm)
        return np.asarray(gap_m * (is_own & (near.pieces[6] == BODY)))

    def allows(self, bar: int, bars: BarSet) -> bool:
        """Whether it can be bent so, and keeps its pitch, its cover and its depth."""
        own = [nudge for nudge in bars.nudges if nudge.bar == self.steel.number[bar]]
        if not self.pitches.keeps(bar, bars):
            return False
        return not own or (
            self.is_covered(bar, bars)
            and is_bendable(self.scene.plain_line(bar, bars), own, bars.diameter_m, bars.role in LINKS)
        )

    def spares_beam(self, bar: int, bars: BarSet) -> bool:
        """If it is of a beam: that keeps the gaps between its bars, its stirrups' corners and its sideways lever."""
        number, member = int(self.steel.set_of[bar]), int(self.steel.member_of[bar])
        first, last = self.steel.first_child[0][member : member + 2].tolist()

        # A new nudge closes no gap, but another bar may have been nudged toward where this one lay.
        has_dropped = self.is_main[number] and not set(self.scene.sets[number].nudges) <= set(bars.nudges)

        def faults(own: BarSet) -> int:
            sets, owner = (
                (*self.scene.sets[first:number], own, *self.scene.sets[number + 1 : last]),
                self.owners[number],
            )
            beam = replace(owner, design=replace(owner.design, bars=sets))
            checks = *corner_rule(beam), *sideways_rule(beam, self.covers_m["beam"])
            return sum(not check.passed for check in checks) + bool(has_dropped and crowds(sets, self.aggregate_mm))

        is_beam = self.owners[number].member.kind == "beam"
        return not is_beam or not (after := faults(bars)) or after <= faults(self.scene.sets[number])

    def is_covered(self, bar: int, bars: BarSet) -> bool:
        return bool(self.are_covered(bar, bars, np.zeros((1, 3)))[0])

    def are_covered(self, bar: int, bars: BarSet, offsets: Array) -> Mask:
        """Bars like it, each that far from it, on every floor that it stands for."""
        steel, index, line = self.steel, int(self.steel.number[bar]), self.scene.plain_line(bar, bars)
        needs = needs_of(bars, index, line, self.owners[steel.set_of[bar]], self.covers_m)
        rises = steel.rises[steel.kind_of == steel.member_of[bar]]
        return np.asarray(np.logical_and(*needs.are_met(self.concrete, offsets, rises)).all(axis=1))


def with_nudge(bars: BarSet, nudge: Nudge) -> BarSet:
    return bars.moved(nudges=tuple(sorted([*bars.nudges, nudge])))
