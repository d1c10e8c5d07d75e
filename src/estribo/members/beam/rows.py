"""Rows of longitudinal bars, and their centre lines."""

import math
from dataclasses import dataclass

from estribo.members.beam.abreast import Run
from estribo.members.beam.cage import Cage
from estribo.members.beam.crossings import SEAT_M
from estribo.members.beam.line import Face
from estribo.members.beam.placed import Anchorage, bond_length_m, end_credit_m
from estribo.members.beam.section import KNEE_MANDREL, THINNEST_KNEE_MM
from estribo.members.common.shapes import path_of
from estribo.model.bars import BarSet, bar_area_m2
from estribo.nbr import anchorage

KNEE_LEG, INNER_KNEE_LEG = (
    12,
    8,
)  # diameters: the least legs that have room for a knee, of the first layer and of others
MOST_SHORTENED = 0.28  # of a leg, so that it stops short of another beam's bars; else it passes between them


@dataclass(frozen=True, kw_only=True)
class Row:
    """Equal bars side by side. `slots` is how many the layer holds in all; `inner` ones lie between the corners."""

    face: Face
    bar_mm: float
    count: int
    slots: int
    levels_m: tuple[float, ...]  # from the face to the axes of each layer, as far in as its own
    inner: bool = False
    within: tuple[float, float] | None = None  # the offsets of an inner stirrup's legs, if they lie in its corners
    side: int = 0  # of one bar of a pair: 1 for the left one, -1 for the right

    @property
    def layer(self) -> int:
        return len(self.levels_m)

    @property
    def area_m2(self) -> float:
        return self.count * bar_area_m2(self.bar_mm)

    def limits(self, cage: Cage) -> tuple[float, float]:
        """The furthest stations that its centre line can reach.

        Each layer's leg passes inside that of the one before, and a top bar's inside the bottom bars' hooks.
        """
        return cage.legs_m(self.bar_mm, self.layer)

    def _whole_m(self, leg_m: float) -> float:
        """Down to whole centimetres, to the outside of the bar."""
        half = self.bar_mm / 2000
        return max(math.floor((leg_m + half) * 100 + 1e-6) / 100 - half, 0.0)

    def _longest_leg_m(self, cage: Cage, layer: int, end: int) -> float:
        lowest = cage.lowest_tip_m(self.bar_mm, layer, end)
        return self._whole_m(cage.line.beam.depth_m - self.levels_m[layer - 1] - lowest)

    def _leg_m(self, cage: Cage, end: int) -> float:
        """A standard hook for a bottom bar, and all the depth there is for a top bar."""
        leg = self._longest_leg_m(cage, self.layer, end)
        if self.face == "bottom":
            hook = math.ceil(100 * anchorage.hook_leg_m(bar_mm=self.bar_mm) + self.bar_mm / 20) / 100
            return min(leg, hook - self.bar_mm / 2000)
        least = max(leg * (1 - MOST_SHORTENED), KNEE_LEG * self.bar_mm / 1000)
        shorter = (self._whole_m(stop - self.levels_m[-1] - self.bar_mm / 2000) for stop in cage.stops_m[end])
        return min([leg, *(one for one in shorter if one >= least)])

    def _ends(self, cage: Cage, from_m: float, to_m: float) -> tuple[float, float, float]:
        """The leg at each end, and the mandrel. An end is bent if it lies at its limit; an endless bar is not."""
        (low, high), legs = self.limits(cage), dict[int, float]()
        if -math.inf < from_m < low + 1e-6:
            legs[0] = self._leg_m(cage, 0)
        if math.inf > to_m > high - 1e-6:
            legs[-1] = self._leg_m(cage, -1)
        knee = self.face == "top" and self.bar_mm >= THINNEST_KNEE_MM and any(map(cage.line.is_framed, legs))
        # A wide bend needs depth. An inner layer must follow the outer one, or it would cut through its bend.
        for end, leg in legs.items() if knee else ():
            outer = leg if self.layer == 1 else self._longest_leg_m(cage, 1, end)
            knee &= outer >= KNEE_LEG * self.bar_mm / 1000 and leg >= INNER_KNEE_LEG * self.bar_mm / 1000
        return legs.get(0, 0.0), legs.get(-1, 0.0), KNEE_MANDREL if knee else anchorage.hook_mandrel(bar_mm=self.bar_mm)

    def anchorage(self, cage: Cage, from_m: float, to_m: float) -> Anchorage:
        """What will be read from its `bars`, less a hair for the rounding of their points."""
        line, lb = cage.line, bond_length_m(cage.line, self.face, self.bar_mm)
        if self.face == "bottom":  # in an end support it counts in full, whatever its leg
            credits = [end_credit_m(line, "bottom", end, at, 0.0, 0.0, lb) for end, at in ((0, from_m), (-1, to_m))]
            if (credits[0] or from_m == -math.inf) and (credits[1] or to_m == math.inf):
                return Anchorage(from_m, to_m, max(credits[0] - 3e-5, 0.0), max(credits[1] - 3e-5, 0.0), lb)
        before, after, mandrel = self._ends(cage, from_m, to_m)
        radius = (mandrel + 1) * self.bar_mm / 2000
        start = end_credit_m(line, self.face, 0, from_m, before, radius, lb)
        stop = end_credit_m(line, self.face, -1, to_m, after, radius, lb)
        return Anchorage(from_m, to_m, max(start - 3e-5, 0.0), max(stop - 3e-5, 0.0), lb)

    def bars(self, cage: Cage, from_m: float, to_m: float) -> BarSet:
        """With the beam's top at elevation zero."""
        key = self, from_m, to_m
        return cage.laid.get(key) or cage.laid.setdefault(key, self._bars(cage, from_m, to_m))

    def run(self, cage: Cage, from_m: float, to_m: float) -> Run:
        first, step = self._across_m(cage)
        offsets = tuple([first + index * step for index in range(self.count)])
        return Run(from_m, to_m, self.levels_m[-1], self.bar_mm / 1000, cage.gap_m(self.bar_mm), offsets)

    def _across_m(self, cage: Cage) -> tuple[float, float]:
        """The offset of its first bar, and the step to the next."""
        if self.within:
            aside = (cage.stirrup_mm + self.bar_mm) / 2000 + SEAT_M
            return self.within[0] + aside, self.within[1] - self.within[0] - 2 * aside
        span = cage.inner_width_m - self.bar_mm / 1000
        step = span / max(self.slots - 1, 1) if self.inner or self.count != 2 else span
        offset = -span / 2 + step * self.inner
        return (-self.side * offset, 0.0) if self.side else (offset, step)

    def _bars(self, cage: Cage, from_m: float, to_m: float) -> BarSet:
        beam, (before, after, mandrel) = cage.line.beam, self._ends(cage, from_m, to_m)
        z, inward = (self.levels_m[-1] - beam.depth_m, 1) if self.face == "bottom" else (-self.levels_m[-1], -1)
        offset, step = self._across_m(cage)
        first, last, (x, y) = beam.xy(from_m, offset), beam.xy(to_m, offset), beam.left.tolist()
        corners = [(*first, z + inward * before), (*first, z), (*last, z), (*last, z + inward * after)]
        return BarSet(
            host="",
            role=self.face,
            grade="CA-50",
            diameter_mm=self.bar_mm,
            path=path_of(corners[0 if before else 1 : 4 if after else 3]),
            count=self.count,
            step=(round(step * x, 5), round(step * y, 5), 0.0),
            mandrel=mandrel,
            layer=self.layer,
        )
