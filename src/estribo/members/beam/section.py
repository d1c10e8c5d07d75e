"""The room inside a beam's stirrups, as one face sees it: the level of each layer, and how many bars it holds."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from estribo.members.beam.lanes import Band, Bend, Gate, Met, past
from estribo.nbr import anchorage, flexure

FURTHEST_M = 0.1  # that a layer gives way to a slab's bars
PUSHED_M = 0.004  # by which a slab's thin bottom bars can give way instead
FOR_PLIANT_M = (0.025, 0.04)  # the depth that it is worth losing to spare them that: of the first layer, and of others
UNDER_BARS_M = 0.07  # that it goes further in, to turn under another beam's bars
FOR_GAPS_M = 0.012  # and to leave those their gaps as well
UNDER_BEND_M = (0.024, 0.06)  # to find lanes within another beam's bend: of the first layer, and of others
UNDER_BEND_STEP_M = 0.003
KNEE_MANDREL, THINNEST_KNEE_MM = 15.0, 10.0  # of a top bar that turns down into a column (NBR 6118 18.2.2)


class Turn(NamedTuple):
    """Where its bars turn, among the bars of another beam."""

    met: Met
    inset_m: float  # from its end to the outermost leg
    is_framed: bool

    def is_clear(self, bar_mm: float, levels_m: Sequence[float], gap_m: float) -> bool:
        """With the axes of its layers at those levels."""
        bar, is_knee = bar_mm / 1000, self.is_framed and bar_mm >= THINNEST_KNEE_MM
        radius = ((KNEE_MANDREL if is_knee else anchorage.hook_mandrel(bar_mm=bar_mm)) + 1) * bar / 2
        leg = self.met.end_m + self.inset_m + bar / 2
        bends = tuple(Bend(leg + k * bar, 1, z, 1.0, radius, bar) for k, z in enumerate(levels_m))
        return self.met.lets_turn(bends, gap_m)


_is_clear = lru_cache(maxsize=4096)(Turn.is_clear)


class Section(NamedTuple):
    inner_width_m: float
    depth_m: float
    inset_m: float  # from a face to the inside of the stirrups
    aggregate_mm: float
    legs: int = 2
    crossed: tuple[Band, ...] = ()  # how far from this face other beams' bars cross it
    under_slabs: tuple[Band, ...] = ()  # likewise for slabs' bars, and the legs of columns'
    pliant: tuple[Band, ...] = ()  # and for slabs' bars that can give way
    bent: tuple[Gate, ...] = ()  # the joints in which other beams' bars turn near this face
    turns: tuple[Turn, ...] = ()
    pushes: bool = False  # it cannot spare the depth to clear the `pliant` bars wholly

    def gap_m(self, bar_mm: float) -> float:
        return flexure.gap_across_m(bar_mm=bar_mm, aggregate_mm=self.aggregate_mm)

    def per_layer(self, bar_mm: float) -> int:
        gap = self.gap_m(bar_mm)
        return math.floor((self.inner_width_m + gap) / (bar_mm / 1000 + gap) + 1e-9)

    def from_face_m(self, bar_mm: float, layer: int) -> float:
        """To the bars' axes. Each layer lies as near the face as the bars that cross it allow."""
        return _level_m(self, bar_mm, layer)


@lru_cache(maxsize=8192)
def _level_m(section: Section, bar_mm: float, layer: int) -> float:
    bar, gap = bar_mm / 1000, flexure.gap_upward_m(bar_mm=bar_mm, aggregate_mm=section.aggregate_mm)
    least = section.inset_m if layer == 1 else _level_m(section, bar_mm, layer - 1) + bar / 2 + gap
    pushed = ((low + PUSHED_M, high - PUSHED_M) for low, high in section.pliant)
    bands, every = (sorted((*section.crossed, *section.under_slabs, *more)) for more in (pushed, section.pliant))
    clear, needed = past(least, bar, bands), past(least, bar, section.crossed)
    if clear > needed + FURTHEST_M:
        return needed + bar / 2
    level = _with_lanes(section, bar_mm, layer, clear, bands)
    if not section.pushes and level < (lower := past(level, bar, every)) <= level + FOR_PLIANT_M[layer > 1]:
        level = _with_lanes(section, bar_mm, layer, lower, every)
    return level + bar / 2


def _with_lanes(section: Section, bar_mm: float, layer: int, least_m: float, bands: Sequence[Band]) -> float:
    """The first free level from that one on at which its bends leave lanes to the bars of other beams, and two of its
    bars pass their bends, if one is near."""
    if not section.turns and not section.bent:
        return least_m
    half, bar = section.inner_width_m / 2, bar_mm / 1000
    outer = [_level_m(section, bar_mm, one) for one in range(1, layer)] if section.turns else []

    def levels(first_m: float, reach_m: float, gap_m: float) -> Iterator[float]:
        at = first_m
        while at <= first_m + reach_m:
            if all(_is_clear(turn, bar_mm, (*outer, at + bar / 2), gap_m) for turn in section.turns):
                yield at
            at = past(at + UNDER_BEND_STEP_M, bar, bands)

    left_m = section.gap_m(0.0)  # between the other beam's bars
    if (first := next(levels(least_m, FOR_GAPS_M, left_m), None)) is None:
        first, left_m = next(levels(least_m, UNDER_BARS_M, 0.0), least_m), 0.0
    least_m = first
    gap, best = section.gap_m(bar_mm), ((-math.inf, 0), least_m)
    for at in levels(least_m, UNDER_BEND_M[layer > 1], left_m) if section.bent else ():
        if not (tight := [gate for gate in section.bent if gate.passing(half, bar, at + bar / 2, gap) < 2]):
            return at
        passed = -sum(gate.passing(half, bar, at + bar / 2, 0.0) < 2 for gate in tight), -len(tight)
        best = (passed, at) if passed > best[0] else best
    return best[1]
