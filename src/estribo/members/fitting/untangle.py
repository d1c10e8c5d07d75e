"""The last step: each bar that still meets another is hooked anew, slid or nudged, one at a time."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from estribo.members.fitting.chords import BODY, HOOK
from estribo.members.fitting.concrete import Concrete
from estribo.members.fitting.freedom import STIRRUP_SLIDE_M, TIE_SLIDE_M
from estribo.members.fitting.nudge_limits import frame_of, needs_of, weakening
from estribo.members.fitting.nudging import LONG_RAMP_M, moves_for, ranked, stations_of, stretches
from estribo.members.fitting.pitch import Pitches
from estribo.members.fitting.scene import Meeting, Near, Scene, meetings
from estribo.members.fitting.segments import distances
from estribo.members.fitting.siblings import freed_alike
from estribo.members.fitting.wraps import hooked_anew, with_hooks
from estribo.model.bar_moves import MOST_NUDGED_M, Nudge, is_bendable
from estribo.model.bars import LINKS, BarSet
from estribo.model.geometry import Array, Mask
from estribo.model.results import MemberResult

MOST_NUDGES = 6  # of one bar
FEWEST_ALIKE = 2  # that are worth trying at once
FEW_LEFT = 30  # pairs, that are tried once more among the bars that have moved since
MOST_PUSHING = 500  # bars that may push others aside, which is slow; a building with more keeps their meetings
MOST_TRIES = 6  # of the moves of one stretch
MOST_MISSES = 3  # in a row between two sets, after which their other bars are left as they are
KEPT_GAP_M = 0.025  # the main bars of a beam are brought closer than this only as a last resort


class Untangler:
    def __init__(
        self,
        scene: Scene,
        owners: Sequence[MemberResult],
        movable: Mask,
        pitches: Pitches,
        concrete: Concrete,
        covers_m: Mapping[str, float],
    ) -> None:
        """`owners` and `movable` are by set."""
        self.scene, self.steel, self.owners, self.pitches = scene, scene.steel, owners, pitches
        self.concrete, self.covers_m = concrete, covers_m
        self.movable = movable & np.array([bars.role != "lattice" for bars in scene.sets])
        pairs = zip(scene.sets, owners, strict=True)
        self.is_main = np.array([x.member.kind == "beam" and bars.role in ("bottom", "top") for bars, x in pairs])
        self.is_cross_tie = np.array([bars.role == "cross-tie" for bars in scene.sets])
        self.served: dict[object, list[Nudge]] = {}  # by shape, the latest nudges that have cleared such bars
        self.hooked: dict[object, tuple[int, list[tuple[int, float, int]]]] = {}  # and their latest hooks
        self.is_thorough = False  # until then, only the best move of each stretch is tried
        self.stuck = set[object]()  # the likenesses of pairs that no move has parted
        self.misses, self.undo = Counter[tuple[int, int, bool]](), list[tuple[int, BarSet, Array]]()

    def run(self, pairs: Iterable[tuple[int, int]]) -> list[int]:
        """From the pairs of bars that meet, those that still do. Links give way first, then thin bars."""
        steel, left = self.steel, {frozenset(pair) for pair in pairs}

        def ease(bar: int) -> tuple[bool, bool, float, int]:
            number = steel.set_of[bar]
            return not steel.is_loop[number], self.is_main[number], self.scene.sets[number].diameter_mm, bar

        for again, may_push in enumerate((False, True, True)):
            if again == 2 and len(left) > FEW_LEFT:
                break
            self.misses.clear()
            self.stuck.clear()
            of_bar: dict[int, list[frozenset[int]]] = {}
            for pair in left:
                for bar in pair:
                    of_bar.setdefault(bar, []).append(pair)
            for bar in sorted(of_bar, key=ease)[: MOST_PUSHING if may_push else None]:
                if self.movable[steel.set_of[bar]] and not left.isdisjoint(of_bar[bar]):
                    before = self.scene.set_of(bar)
                    others = {meeting.other for meeting in self._free(bar, may_push)}
                    left -= {pair for pair in of_bar[bar] if others.isdisjoint(pair - {bar} or pair)}
                    if not others and not may_push and self._can_lead(bar, before):
                        last = steel.first_child[1][steel.set_of[bar] + 1]
                        waiting = [one for one in range(bar + 1, last) if not left.isdisjoint(of_bar.get(one, ()))]
                        alike = [one for one in waiting if len(of_bar[one]) >= len(of_bar[bar]) or before.is_loop]
                        for one in self._follow(bar, alike):
                            left.difference_update(of_bar[one])
        return sorted({bar for pair in left for bar in pair})

    def _can_lead(self, bar: int, before: BarSet) -> bool:
        """It has just been bent, in a way that does not depend on its place in its run."""
        bars, index = self.scene.set_of(bar), self.steel.number[bar]
        if bars is before or bars.springs or bars.shifts != before.shifts or self.is_main[self.steel.set_of[bar]]:
            return False
        way = self.pitches.ways[:, self.steel.set_of[bar]]
        return all(abs(way @ nudge.move) < 1e-5 for nudge in bars.nudges if nudge.bar == index)

    def _follow(self, model: int, others: Sequence[int]) -> list[int]:
        """Those that are freed by being bent as it is."""
        bars, first = self.scene.set_of(model), model - int(self.steel.number[model])
        nudged = {first + nudge.bar for nudge in bars.nudges}

        def is_allowed(offsets: Array) -> Mask:
            return self._are_covered(model, bars, offsets) if model in nudged else np.ones(len(offsets), dtype=bool)

        plain = np.array([bar for bar in others if bar not in nudged])
        return freed_alike(self.scene, model, plain, is_allowed).tolist() if len(plain) >= FEWEST_ALIKE else []

    def _free(self, bar: int, may_push: bool) -> list[Meeting]:
        """What it meets afterward. If it `may_push`, it may move into bars that can then get out of its way."""
        scene, number, failed = self.scene, int(self.steel.set_of[bar]), set[int]()
        margin_m = 2 * MOST_NUDGED_M + (TIE_SLIDE_M if scene.set_of(bar).role in ("tie", "cross-tie") else 0.0)
        met = meetings(scene.pieces(bar), near := scene.near(bar, margin_m))
        while meeting := next((one for one in met if one.other not in failed), None):
            key = number, int(self.steel.set_of[meeting.other]), may_push
            alike = self._likeness(bar, meeting.other, may_push)
            is_worth_it = self.misses[key] < MOST_MISSES and alike not in self.stuck
            if is_worth_it and (after := self._past(bar, meeting, met, near, may_push)) is not None:
                self.misses[key], met = 0, after
                near = scene.near(bar, margin_m) if met else near
            else:
                self.misses[key] += 1
                self.stuck.update([alike] if alike and is_worth_it else ())
                failed.add(meeting.other)
        return met

    def _likeness(self, bar: int, other: int, may_push: bool) -> tuple[object, ...]:
        """Equal for two bars of one foundation that meet as two of another do."""
        kinds = {self.owners[self.steel.set_of[one]].member.kind for one in (bar, other)}
        if kinds not in ({"pile_cap"}, {"footing"}):
            return ()
        first, second = self.scene.pieces(bar), self.scene.pieces(other)
        shapes = first[3:], second[3:], first[:3, 0] - second[:3, 0]
        return may_push, *(np.floor(1000 * one + 1 / 3).tobytes() for one in shapes)  # no size is a third of a mm

    def _past(self, bar: int, meeting: Meeting, met: list[Meeting], near: Near, may_push: bool) -> list[Meeting] | None:
        """What it meets once it has moved past that bar, or None if it cannot."""
        scene, known, pushes = self.scene, {one.other for one in met}, 0
        for bars in self._options(bar, meeting, met, near, may_push):
            after = meetings(pieces := scene.pieces_as(bar, bars), near)
            new = {one.other for one in after} - known
            if sum(one.other in known for one in after) >= len(met) or (new and not may_push):
                continue
            if sum(scene.set_of(other).role != "cross-tie" for other in new) > 3 or not all(
                self.movable[self.steel.set_of[other]] for other in new
            ):
                continue
            mark = len(self.undo)
            self.undo.append((bar, scene.set_of(bar), scene.pieces(bar)))
            self._put(bar, bars, pieces)
            if all(bar not in (one.other for one in self._free(other, False)) for other in sorted(new)):
                self._remember(bar, bars)
                return [one for one in after if one.other not in new]
            self._back_to(mark)
            if (pushes := pushes + 1) >= MOST_TRIES:
                break
        return None

    def _back_to(self, mark: int) -> None:
        while len(self.undo) > mark:
            self._put(*self.undo.pop())

    def _put(self, bar: int, bars: BarSet, pieces: Array) -> None:
        self.scene.put([bar], bars, pieces[None])
        self.pitches.update(bar, bars)

    def _remember(self, bar: int, bars: BarSet) -> None:
        """Equal bars mostly meet the same thing in the same way."""
        shape, index = (bars.legs, bars.diameter_mm), int(self.steel.number[bar])
        own = [nudge._replace(bar=0) for nudge in bars.nudges if nudge.bar == index]
        self.served[shape] = list(dict.fromkeys([*own, *self.served.get(shape, ())]))[:4]
        if wraps := [wrap[1:] for wrap in bars.wraps if wrap.bar == index]:
            self.hooked[shape] = [*bars.hooks, *[0] * bars.count][index], wraps

    def _options(self, bar: int, meeting: Meeting, met: list[Meeting], near: Near, may_push: bool) -> Iterator[BarSet]:
        """Its set, with each move of it that is allowed and may serve."""
        bars, number, index = self.scene.set_of(bar), int(self.steel.set_of[bar]), int(self.steel.number[bar])
        if self.steel.is_loop[number] and meeting.nature == HOOK:
            is_plain = all(nudge.bar != index for nudge in bars.nudges)
            if is_plain and (latest := self.hooked.get((bars.legs, bars.diameter_mm))):
                yield with_hooks(bars, index, *latest)
            turned = hooked_anew(bars, index, near)
            yield from (one for one in turned if is_plain or self._allows(bar, one))
        if bars.role in LINKS and bars.pitch_m:
            yield from self._slid(bar, near, meeting.other)
        if sum(nudge.bar == index for nudge in bars.nudges) < MOST_NUDGES:
            yield from self._nudged(bar, meeting, met, near, may_push)

    def _slid(self, bar: int, near: Near, other: int) -> Iterator[BarSet]:
        """A link, along its member."""
        bars, index, pieces = self.scene.set_of(bar), int(self.steel.number[bar]), self.scene.pieces(bar)
        (way, back, on), shifts = self.pitches.room_m(bar), [*(bars.shifts or ()), *[(0.0, 0.0, 0.0)] * bars.count]
        most, now = STIRRUP_SLIDE_M if bars.role == "stirrup" else TIE_SLIDE_M, way @ shifts[index]
        steps = np.array([sign * mm / 1000 for mm in range(3, 100, 3) for sign in (1, -1)])
        steps = steps[(steps >= back) & (steps <= on) & (abs(now + steps) <= most)]
        if not way.any() or not len(steps):
            return
        own, near_by = near.beside(pieces, abs(way)[:, None] * abs(steps).max())
        first, second = pieces[:, None, own], near.pieces[:, None, near_by]
        apart = distances(first[:3] - second[:3] + way[:, None, None] * steps[:, None], first[3:6], second[3:6])
        hits = apart < near.least_m[near_by]
        is_light = self.is_cross_tie[self.steel.set_of[near.bar[near_by]]]
        costs = (hits * np.where(is_light, 0.01, 1.0)).sum(axis=1) + 1000 * hits[:, near.bar[near_by] == other].any(
            axis=1
        )
        for step in steps[[at for at in costs.argsort(kind="stable")[:2] if costs[at] < 1000]]:
            shifts[index] = tuple(((shifts[index] + (step - way @ shifts[index] + now) * way).round(5) + 0.0).tolist())
            last = max((at for at, shift in enumerate(shifts) if any(shift)), default=-1)
            whole = Nudge(index, (0.0, 0.0, 9.0, 9.0), tuple((step * way).tolist()))
            if self.pitches.is_amid(bar, step) or self._is_covered(bar, bars.moved(nudges=(*bars.nudges, whole))):
                yield bars.moved(shifts=tuple(shifts[: last + 1]))

    def _nudged(self, bar: int, meeting: Meeting, met: list[Meeting], near: Near, may_push: bool) -> Iterator[BarSet]:
        scene, steel = self.scene, self.steel
        bars, number, index = scene.set_of(bar), int(steel.set_of[bar]), int(steel.number[bar])
        line, frame = scene.plain_line(bar, bars), frame_of(bars, self.owners[number])
        stations = stations_of(meeting.points, line)
        first, last, apart_m = float(stations.min()), float(stations.max()), None

        def with_one(nudge: Nudge) -> BarSet:
            return bars.moved(nudges=tuple(sorted([*bars.nudges, nudge._replace(bar=index)])))

        if self.is_main[number] and not may_push:
            is_own = (steel.member_of[near.bar] == steel.member_of[bar]) & self.is_main[steel.set_of[near.bar]]
            apart_m = KEPT_GAP_M * (is_own & (near.pieces[6] == BODY))
        else:
            latest = self.served.get((bars.legs, bars.diameter_mm), ())
            served = (one for one in latest if one.knots_m[0] <= first <= one.knots_m[3])
            yield from (one for one in map(with_one, served) if self._allows(bar, one))
        clear_m, owner = scene.set_of(meeting.other).diameter_m / 2, steel.member_of[meeting.other]
        tried = list(stretches(bars, line, first, last, clear_m))
        if len(row := [one.points for one in met if steel.member_of[one.other] == owner]) > 2:
            # A row of bars is passed in one stretch, and one by one only as a last resort.
            every = stations_of(np.vstack(row), line)
            long = stretches(bars, line, low := float(every.min()), high := float(every.max()), clear_m)
            tried = [knots for knots in long if knots[1] <= low and high <= knots[2]][-2:] + tried * (
                may_push or high - low < LONG_RAMP_M
            )
        for knots in tried:
            moves = moves_for(bars, line, knots, (first + last) / 2, frame)
            weak, lifted, worked = weakening(bars, line, knots, moves, self.owners[number])
            weak = weak | (lifted & (lifted.any() and not self.concrete.holds(worked, supports_only=True).all()))
            if not len(moves := moves[self.pitches.allows(bar, bars, knots, moves) & ~weak]):
                continue
            pieces = scene.pieces_as(bar, with_one(Nudge(index, knots, (0.0, 0.0, 0.0))))
            moves, more = ranked(pieces, line, knots, moves, near, meeting.other, apart_m)
            moves = moves[more < 3 * may_push]
            for _ in range(MOST_TRIES):
                if not len(moves):
                    break
                if is_allowed := self._allows(bar, found := with_one(Nudge(index, knots, tuple(moves[0].tolist())))):
                    yield found
                if self.is_thorough:
                    parts, last_parts = moves @ frame.T, frame @ moves[0]  # more of the same will do no better
                    further = parts * np.sign(last_parts) >= abs(last_parts) - 1e-4
                    moves = moves[~further[:, abs(last_parts) > 5e-4].all(axis=1)]
                elif not is_allowed:
                    break

    def _allows(self, bar: int, bars: BarSet) -> bool:
        index, line = int(self.steel.number[bar]), self.scene.plain_line(bar, bars)
        own = [nudge for nudge in bars.nudges if nudge.bar == index]
        is_sound = self.pitches.keeps(bar, bars) and self._is_covered(bar, bars)
        return is_sound and is_bendable(line, own, bars.diameter_m, bars.role in LINKS)

    def _is_covered(self, bar: int, bars: BarSet) -> bool:
        return bool(self._are_covered(bar, bars, np.zeros((1, 3)))[0])

    def _are_covered(self, bar: int, bars: BarSet, offsets: Array) -> Mask:
        """Bars like it, each that far from it, on every floor that it stands for."""
        steel, index, line = self.steel, int(self.steel.number[bar]), self.scene.plain_line(bar, bars)
        needs = needs_of(bars, index, line, self.owners[steel.set_of[bar]], self.covers_m)
        rises = steel.rises[steel.kind_of == steel.member_of[bar]]
        return np.asarray(np.logical_and(*needs.are_met(self.concrete, offsets, rises)).all(axis=1))
