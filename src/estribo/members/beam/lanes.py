"""Where a beam's bars can pass in a joint: between a column's bars, and the bent ends of other beams'."""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import product
from typing import NamedTuple

Band = tuple[float, float]  # what steel takes up, across a beam or down from one of its faces

GRAZE_M = 5e-4  # bars that overlap no more only touch
SLACK_M = 0.001  # to which gaps are read
EASED_M = 0.004  # what a fixer gains by pushing a bend or leg aside
PARTED_M = 0.01  # that a column's bar between the corners is pushed along its face, within a joint
AT_SIDE_M = 0.025  # a bar this near the column's outermost lies at a side, and stays there
SPRUNG_M = 0.08  # the furthest that a bar is sprung and nudged aside
SHUT_M = 0.004  # no bar passes between two bands this near


class Bend(NamedTuple):
    """The end of a crossing beam's bars, in this one's section. It has the axes' offset and depths."""

    leg_m: float
    way: int  # 1 if the bars run on from their legs to the left, else -1
    level_m: float
    tip_m: float
    radius_m: float
    bar_m: float
    is_laid: bool = True  # else it is only expected, and will give way if it must

    def band(self, level_m: float, bar_m: float) -> Band | None:
        """What a bar at that level must keep out of. A level that meets their straight part is no matter of lanes."""
        leg, way, level, tip, radius, own, _ = self
        touching, along = (own + bar_m) / 2, level_m - level if tip >= level else level - level_m
        if not 0 < along < abs(tip - level) + touching - GRAZE_M:
            return None
        short = (radius - along) ** 2 if along < radius else 0.0
        first = radius - math.sqrt((radius + touching) ** 2 - short) + bar_m / 2
        last = radius - math.sqrt(max((radius - touching) ** 2 - short, 0.0)) - bar_m / 2
        return (leg + first, leg + last) if way > 0 else (leg - last, leg - first)

    def within_m(self, offset_m: float, bar_m: float) -> float:
        """The level nearest the straight part at which a bar at that offset, inside the bend, only touches it."""
        inside = self.radius_m - (self.bar_m + bar_m) / 2 + 2 * GRAZE_M
        short = max(self.radius_m - self.way * (offset_m - self.leg_m), 0.0)
        along = self.radius_m - math.sqrt(max(inside**2 - short**2, 0.0))
        return self.level_m + math.copysign(along, self.tip_m - self.level_m)

    def upturned(self, depth_m: float) -> "Bend":
        """Measured from the soffit."""
        return self._replace(level_m=round(depth_m - self.level_m, 4), tip_m=round(depth_m - self.tip_m, 4))


class Gate(NamedTuple):
    """One joint of a beam, on all of its equal floors."""

    layouts: tuple[tuple[Band, ...], ...] = ()  # the offsets at which a column's bars stand, for each way that they do
    bends: tuple[Bend, ...] = ()
    parted: tuple[tuple[Band, ...], ...] | None = None  # the layouts, if some of their bars can be pushed aside

    @property
    def firm(self) -> tuple[tuple[Band, ...], ...]:
        """What is left of the layouts once those are."""
        return self.layouts if self.parted is None else self.parted

    @property
    def eased(self) -> "Gate":
        """With all that the fixer can push aside out of the way, and no bend that is only expected."""
        return Gate(self.firm, _eased(self.bends))

    @property
    def uprights(self) -> tuple[Band, ...]:
        """Of all the floors at once."""
        return _together(self.layouts)

    def taken(self, level_m: float, bar_m: float) -> list[Band]:
        """What such a bar must keep out of, on all the floors at once."""
        return sorted((*self.uprights, *_bent(self.bends, level_m, bar_m)))

    def passing(self, half_m: float, bar_m: float, level_m: float, gap_m: float, alike: bool = False) -> int:
        """How many bars of a layer pass on every floor. They may lie another way on each, unless they are `alike`."""
        bent = _bent(self.bends, level_m, bar_m) if self.bends else ()
        return _passing((self.uprights,) if alike else self.layouts, bent, half_m, bar_m, gap_m)

    def most(self, half_m: float, bar_m: float, level_m: float, gap_m: float) -> int:
        """With their gaps between a column's bars. Among bends they need only pass, since a leg can be swung aside."""
        for layout, side in product(self.firm if 2 * half_m > SPRUNG_M else (), (1, -1)):
            if min(lanes(half_m, bar_m, 0.0, layout, side), default=half_m) > SPRUNG_M - half_m + bar_m / 2:
                return 1  # a corner bar cannot reach its nearest lane
        most = _passing(self.firm, (), half_m, bar_m, gap_m - SLACK_M)
        return min(most, self.eased.passing(half_m, bar_m, level_m, 0.0)) if self.bends else most


class Met(NamedTuple):
    """A beam in which this one ends, and whose bars are laid. Offsets are from its axis, toward this one's span."""

    half_m: float  # inside its stirrups
    end_m: float  # the offset of this one's end
    posts: tuple[Band, ...]  # a column's bars
    layers: tuple[tuple[float, float, int], ...]  # of its bars on one face: the level, the diameter and how many
    face: str = "top"  # of this one, from which the levels are measured

    def lets_turn(self, bends: tuple[Bend, ...], gap_m: float) -> bool:
        """Its bars still find lanes round these, that far apart."""
        gate = Gate((self.posts,), bends)
        return all(
            gate.passing(self.half_m, bar, level, gap_m) >= min(count, len(lanes(self.half_m, bar, gap_m, self.posts)))
            for level, bar, count in self.layers
        )


@lru_cache(maxsize=1024)
def _eased(bends: tuple[Bend, ...]) -> tuple[Bend, ...]:
    return tuple(one._replace(bar_m=one.bar_m - EASED_M) for one in bends if one.is_laid)


@lru_cache(maxsize=4096)
def _bent(bends: tuple[Bend, ...], level_m: float, bar_m: float) -> tuple[Band, ...]:
    return tuple([band for bend in bends if (band := bend.band(level_m, bar_m))])


@lru_cache(maxsize=8192)  # past their curves, bends take up the same bands at every level
def _passing(
    layouts: tuple[tuple[Band, ...], ...], bent: tuple[Band, ...], half_m: float, bar_m: float, gap_m: float
) -> int:
    return min([len(lanes(half_m, bar_m, gap_m, tuple(sorted(one + bent)))) for one in layouts or [()]])


def past(at: float, size_m: float, bands: Sequence[Band]) -> float:
    """The first place from `at` on where a bar of that size clears them. They are in order."""
    for low, high in bands:
        if low + GRAZE_M < at + size_m and at < high - GRAZE_M:
            at = high
    return at


@lru_cache(maxsize=8192)
def lanes(half_m: float, bar_m: float, gap_m: float, bands: Sequence[Band], side: int = 1) -> tuple[float, ...]:
    """The axes of as many bars as fit, from one side."""
    bands, found, at = bands if side > 0 else sorted((-b, -a) for a, b in bands), [], -half_m
    while (at := past(at, bar_m, bands)) + bar_m <= half_m + 1e-9:
        found.append(at + bar_m / 2)
        at += bar_m + gap_m
    return tuple(found)


def fine(length_m: float) -> float:
    """To half a millimetre, so that beams which meet alike have one section."""
    return round(2000 * length_m) / 2000


def merged(bands: Iterable[Sequence[float]]) -> tuple[Band, ...]:
    found: list[Band] = []
    for low, high in sorted((fine(low), fine(high)) for low, high in bands):
        if found and low <= found[-1][1] + SHUT_M:
            found[-1] = found[-1][0], max(found[-1][1], high)
        else:
            found.append((low, high))
    return tuple(found)


@lru_cache(maxsize=1024)
def _together(layouts: tuple[tuple[Band, ...], ...]) -> tuple[Band, ...]:
    return merged(band for one in layouts for band in one)
