"""The room inside a beam's stirrups, as one face sees it: the level of each layer, and how many bars it holds."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from estribo.members.beam.lanes import Band, Gate, past
from estribo.nbr import flexure

FURTHEST_M = 0.1  # that a layer gives way to a slab's bars
PUSHED_M = 0.006  # by which a slab's thin bottom bars can give way instead
FOR_PLIANT_M = (0.025, 0.04)  # the depth that it is worth losing to spare them that: of the first layer, and of others
UNDER_BEND_M, UNDER_BEND_STEP_M = 0.024, 0.003  # that it goes further in, to find lanes within another beam's bend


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
    level = _with_lanes(section, bar_mm, clear, bands)
    if not section.pushes and level < (lower := past(level, bar, every)) <= level + FOR_PLIANT_M[layer > 1]:
        level = _with_lanes(section, bar_mm, lower, every)
    return level + bar / 2


def _with_lanes(section: Section, bar_mm: float, least_m: float, bands: Sequence[Band]) -> float:
    """The first free level from that one on at which two bars pass the bends of other beams, if one is near."""
    half, bar = section.inner_width_m / 2, bar_mm / 1000
    for gap in (section.gap_m(bar_mm), 0.0) if section.bent else ():
        at = least_m
        while at <= least_m + UNDER_BEND_M:
            if all(gate.passing(half, bar, at + bar / 2, gap) >= 2 for gate in section.bent):
                return at
            at = past(at + UNDER_BEND_STEP_M, bar, bands)
    return least_m
