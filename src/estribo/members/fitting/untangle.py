"""Each bar that still meets another is hooked anew, slid or nudged, one at a time, and into no other bar."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from estribo.members.fitting.chords import HOOK
from estribo.members.fitting.freedom import TIE_SLIDE_M
from estribo.members.fitting.nudging import stations_of
from estribo.members.fitting.options import MOST_NUDGES, Options, Site, with_nudge
from estribo.members.fitting.scene import Meeting, meetings
from estribo.members.fitting.siblings import freed_alike
from estribo.members.fitting.slides import slides
from estribo.members.fitting.wraps import hooked_anew, with_hooks
from estribo.model.bar_moves import MOST_NUDGED_M, Nudge
from estribo.model.bars import LINKS, BarSet
from estribo.model.geometry import Array, Mask

FEWEST_ALIKE = 2  # that are worth trying at once
MOST_MISSES = 3  # in a row between two sets, after which their other bars are left as they are

Pair = tuple[int, int]  # of bars, the lesser first


class Untangler:
    def __init__(self, options: Options, movable: Mask) -> None:
        """`movable` is by set."""
        self.options, self.scene, self.steel, self.movable = options, options.scene, options.steel, movable
        self.served: dict[object, list[Nudge]] = {}  # by shape, the latest nudges that have cleared such bars
        self.hooked: dict[object, tuple[int, list[tuple[int, float, int]]]] = {}  # and their latest hooks
        self.stuck = set[object]()  # the likenesses of pairs that no move has parted
        self.misses = Counter[tuple[int, int]]()

    def run(self, pairs: Iterable[Pair]) -> set[Pair]:
        """Of the pairs that meet, those that still do. Links give way first, then thin bars."""
        steel, left, of_bar = self.steel, set(pairs), defaultdict[int, list[Pair]](list)

        def ease(bar: int) -> tuple[bool, bool, float, int]:
            number = steel.set_of[bar]
            return not steel.is_loop[number], self.options.is_main[number], self.scene.sets[number].diameter_mm, bar

        for pair in left:
            for bar in set(pair):
                of_bar[bar].append(pair)
        for bar in sorted(of_bar, key=ease):
            if self.movable[steel.set_of[bar]] and not left.isdisjoint(of_bar[bar]):
                before, still = self.scene.set_of(bar), {pair_of(bar, one.other) for one in self._free(bar)}
                left -= set(of_bar[bar]) - still
                if not still and self._can_lead(bar, before):
                    last = steel.first_child[1][steel.set_of[bar] + 1]
                    waiting = [one for one in range(bar + 1, last) if not left.isdisjoint(of_bar.get(one, ()))]
                    alike = [one for one in waiting if len(of_bar[one]) >= len(of_bar[bar]) or before.is_loop]
                    for one in self._follow(bar, alike):
                        left.difference_update(of_bar[one])
        return left

    def _can_lead(self, bar: int, before: BarSet) -> bool:
        """It has just been bent, in a way that does not depend on its place in its run."""
        bars, index, number = self.scene.set_of(bar), self.steel.number[bar], self.steel.set_of[bar]
        if bars is before or bars.springs or bars.shifts != before.shifts or self.options.is_main[number]:
            return False
        way = self.options.pitches.ways[:, number]
        return all(abs(way @ nudge.move) < 1e-5 for nudge in bars.nudges if nudge.bar == index)

    def _follow(self, model: int, others: Sequence[int]) -> list[int]:
        """Those that are freed by being bent as it is."""
        bars, first = self.scene.set_of(model), model - int(self.steel.number[model])
        nudged = {first + nudge.bar for nudge in bars.nudges}

        def is_allowed(offsets: Array) -> Mask:
            return self.options.are_covered(model, bars, offsets) if model in nudged else np.ones(len(offsets), bool)

        plain = np.array([bar for bar in others if bar not in nudged])
        return freed_alike(self.scene, model, plain, is_allowed).tolist() if len(plain) >= FEWEST_ALIKE else []

    def _free(self, bar: int) -> Sequence[Meeting]:
        """What it meets afterward."""
        site, failed = site_of(self.options, bar), set[int]()
        while meeting := next((one for one in site.met if one.other not in failed), None):
            key = int(self.steel.set_of[bar]), int(self.steel.set_of[meeting.other])
            alike = likeness(self.options, bar, meeting.other)
            is_hard = self.options.is_main[list(key)].all()  # one nudge seldom parts the bars of two beams
            is_worth_it = not is_hard and self.misses[key] < MOST_MISSES and alike not in self.stuck
            if is_worth_it and (after := self._past(site, meeting)) is not None:
                self.misses[key] = 0
                if not after:
                    return ()
                site = site_of(self.options, bar)
            else:
                self.misses[key] += 1
                self.stuck.update([alike] if alike and is_worth_it else ())
                failed.add(meeting.other)
        return site.met

    def _past(self, site: Site, meeting: Meeting) -> list[Meeting] | None:
        """What it meets once it has moved past that bar, or None if it cannot."""
        options, bar, known = self.options, site.bar, {one.other for one in site.met}
        is_main = options.is_main[self.steel.set_of[bar]]
        for bars in self._tried(site, meeting):
            after = meetings(pieces := self.scene.pieces_as(bar, bars), site.near)
            is_better = len(after) < len(site.met) and known.issuperset(one.other for one in after)
            if is_better and options.allows(bar, bars) and (not is_main or options.spares_beam(bar, bars)):
                options.take(bar, bars, pieces)
                self._remember(bar, bars)
                return after
        return None

    def _remember(self, bar: int, bars: BarSet) -> None:
        """Equal bars mostly meet the same thing in the same way."""
        shape, index = (bars.legs, bars.diameter_mm), int(self.steel.number[bar])
        own = [nudge._replace(bar=0) for nudge in bars.nudges if nudge.bar == index]
        self.served[shape] = list(dict.fromkeys([*own, *self.served.get(shape, ())]))[:4]
        if wraps := [wrap[1:] for wrap in bars.wraps if wrap.bar == index]:
            self.hooked[shape] = [*bars.hooks, *[0] * bars.count][index], wraps

    def _tried(self, site: Site, meeting: Meeting) -> Iterator[BarSet]:
        """Its set, with each move of it that may serve."""
        bars, number, index = site.bars, self.steel.set_of[site.bar], int(self.steel.number[site.bar])
        shape, nudges = (bars.legs, bars.diameter_mm), sum(nudge.bar == index for nudge in bars.nudges)
        if self.steel.is_loop[number] and meeting.nature == HOOK:
            if not nudges and shape in self.hooked:
                yield with_hooks(bars, index, *self.hooked[shape])
            yield from hooked_anew(bars, index, site.near)
        if bars.role in LINKS:
            yield from (
                one.bars for one in slides(self.options, site, meeting.other, lambda others: np.ones(len(others)))
            )
        if shape in self.served and nudges < MOST_NUDGES and not self.options.is_main[number]:
            at_m = stations_of(meeting.points, self.scene.plain_line(site.bar, bars)).min()
            served = (one for one in self.served[shape] if one.knots_m[0] <= at_m <= one.knots_m[3])
            yield from (with_nudge(bars, one._replace(bar=index)) for one in served)
        yield from (one for stretch in self.options.nudges(site, meeting) for _, one in stretch)


def pair_of(bar: int, other: int) -> Pair:
    return min(bar, other), max(bar, other)


def site_of(options: Options, bar: int, more_m: float = 0.0) -> Site:
    """As it lies, with all that a move could bring it to."""
    scene, bars = options.scene, options.scene.set_of(bar)
    near = scene.near(bar, 2 * MOST_NUDGED_M + max(TIE_SLIDE_M * (bars.role in ("tie", "cross-tie")), more_m))
    return Site(bar, bars, near, meetings(scene.pieces(bar), near))


def likeness(options: Options, bar: int, other: int) -> tuple[object, ...]:
    """Equal for two bars of one foundation that meet as two of another do."""
    kinds = {options.owners[options.steel.set_of[one]].member.kind for one in (bar, other)}
    if kinds not in ({"pile_cap"}, {"footing"}):
        return ()
    first, second = options.scene.pieces(bar), options.scene.pieces(other)
    shapes = first[3:], second[3:], first[:3, 0] - second[:3, 0]
    return tuple(np.floor(1000 * one + 1 / 3).tobytes() for one in shapes)  # no size is a third of a mm
