"""Every way to fill one face of a beam's section with bars of one size, and what each costs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import accumulate, compress, takewhile
from typing import NamedTuple

import numpy as np

from estribo.members.beam.lanes import SLACK_M, Gate
from estribo.members.beam.line import Face
from estribo.members.beam.rows import Row
from estribo.members.beam.section import Section
from estribo.model.bars import bar_area_m2
from estribo.model.geometry import Array, Indices, Mask

DIAMETERS_MM = (8.0, 10.0, 12.5, 16.0, 20.0, 25.0)
DEEP_M = 0.6  # a beam this deep may have three layers, a shallower one two
LUMPED = 0.1  # of the depth
EACH_BAR, EACH_LAYER = 0.07, 0.06  # what fixing one more costs, as a share of the steel
LAST_RESORT = 100.0  # on the cost
CROWDED = 20.0  # on the cost of a layer that cannot keep its gaps in a joint
CROWDING = (1.0, 1.5, 2.5, 5.0, CROWDED, LAST_RESORT)  # for each of `_fits`

Counts = tuple[int, ...]  # of bars, by layer


class _Fillings(NamedTuple):
    """With a row for each."""

    sizes: Indices  # among the diameters that fit
    bars_mm: Array
    counts: Array  # (option, layer)
    areas_m2: Array
    costs: Array
    kind_areas_m2: Array  # (option, kind)
    shares: Array  # the same, of its area


@dataclass(frozen=True, eq=False)
class Options:
    section: Section
    face: Face
    bars_mm: Array
    counts: Array  # (option, layer)
    areas_m2: Array
    depths_m: tuple[float, ...]
    costs: Array
    levels_m: tuple[tuple[float, tuple[float, ...]], ...]  # of the layers, with each diameter
    kind_areas_m2: Array  # (option, kind)

    @property
    def kinds(self) -> list[Row]:
        """One bar of each diameter and layer."""
        every = ((bar, at[: layer + 1]) for bar, at in self.levels_m for layer in range(len(at)))
        return [Row(face=self.face, bar_mm=bar, count=1, slots=1, levels_m=at) for bar, at in every]

    @property
    def passes(self) -> Mask:
        """Through the joints, with room for the concrete."""
        return self.costs < CROWDED * self.areas_m2

    @property
    def can_stagger(self) -> Mask:
        """Lapped row by row, no more than half of several layers is lapped at once."""
        rows = self.counts.copy()
        rows[:, 0] = rows[:, 0] if self.section.legs > 2 else np.maximum(rows[:, 0] - 2, 2)
        return np.asarray((self.counts[:, 1] == 0) | (2 * rows.max(axis=1) <= self.counts.sum(axis=1)))

    @property
    def can_lap(self) -> Mask:
        """Each row has room beside it for the bars that it laps. Of a pair, one bar may be lapped at a time."""
        bars, section = self.bars_mm[:, None] / 1000, self.section
        gaps = np.array([[section.gap_m(bar)] for bar in self.bars_mm.tolist()])
        lapped = np.where(self.counts == 2, 1, self.counts)
        lapped[:, 0] = self.counts[:, 0] if section.legs > 2 else np.maximum(self.counts[:, 0] - 2, 1)
        widths = (self.counts + lapped) * bars + (self.counts - 1) * gaps
        return np.asarray(widths.max(axis=1) <= section.inner_width_m + SLACK_M)

    def rows(self, option: int) -> list[Row]:
        counts = [int(count) for count in self.counts[option].tolist() if count]
        return _rows(self.section, self.face, float(self.bars_mm[option]), counts)


@lru_cache(maxsize=1024)
def options(section: Section, face: Face, gates: tuple[Gate, ...] = (), inner: tuple[Gate, ...] = ()) -> Options:
    """A layer may be left unfilled, so that the first passes through the `gates`, and the others the `inner` ones."""
    width, layers = section.inner_width_m + 2 * section.inset_m, 2 + (section.depth_m >= DEEP_M)
    bars = [bar for bar in DIAMETERS_MM if bar / 1000 <= width / 8 and section.per_layer(bar) >= 2] or [DIAMETERS_MM[0]]
    levels = [tuple([section.from_face_m(bar, layer + 1) for layer in range(layers)]) for bar in bars]
    own, by_layer = list(zip(bars, levels, strict=True)), (gates, *[inner] * (layers - 1))
    fits = tuple([(bar, _fits(section, by_layer, bar, at)) for bar, at in own])
    filled = _fillings(fits, section.legs, layers)
    inward = filled.shares @ [one for at in levels for one in at]
    kept = inward - np.array([at[0] for at in levels])[filled.sizes] <= LUMPED * section.depth_m
    kept = slice(None) if kept.all() else kept
    return Options(
        section=section,
        face=face,
        bars_mm=filled.bars_mm[kept],
        counts=filled.counts[kept],
        areas_m2=filled.areas_m2[kept],
        depths_m=tuple((section.depth_m - inward[kept]).tolist()),
        costs=filled.costs[kept],
        levels_m=tuple(own),
        kind_areas_m2=filled.kind_areas_m2[kept],
    )


def _fits(
    section: Section, gates: Sequence[Sequence[Gate]], bar_mm: float, levels_m: Sequence[float]
) -> tuple[Counts, ...]:
    """How many bars each layer holds in the span, and then in the joints, ever more crowded."""
    half, bar, gap, each = section.inner_width_m / 2, bar_mm / 1000, section.gap_m(bar_mm), section.per_layer(bar_mm)
    ample, by_layer = (each,) * (len(CROWDING) - 1), []
    for own, level in zip(gates, levels_m, strict=True):
        tight = [one for gate in own if (one := _lanes(gate, half, bar, level if gate.bends else 0.0, gap, each))]
        by_layer.append(tuple(map(min, ample, *tight)) if tight else ample)
    crowded = takewhile(lambda passing: min(passing) < each, zip(*by_layer, strict=True))
    return (each if each >= 2 else section.legs,) * len(levels_m), *crowded


@lru_cache(maxsize=8192)
def _lanes(gate: Gate, half_m: float, bar_m: float, level_m: float, gap_m: float, each: int) -> Counts:
    """Nothing if `each` pass as they are. Else how many do: so, and alike on all the floors; once legs and a column's
    bars are eased; touching the expected bends too; with their gaps between a column's bars only; and at all."""
    if (plain := gate.passing(half_m, bar_m, level_m, gap_m, alike=True)) >= each:
        return ()
    most, touching = gate.most(half_m, bar_m, level_m, gap_m), gate.passing(half_m, bar_m, level_m, 0.0)
    eased, jammed = (
        gate.eased.passing(half_m, bar_m, level_m, gap_m, True),
        gate.most(half_m, bar_m, level_m, gap_m / 4),
    )
    return plain, eased, min(touching, most), most, jammed


@lru_cache(maxsize=1024)
def _fillings(fits: tuple[tuple[float, tuple[Counts, ...]], ...], legs: int, layers: int) -> _Fillings:
    every = [(size, *one) for size, (bar, own) in enumerate(fits) for one in _of_size(bar, own, legs)]
    counts, by_kind = np.zeros((len(every), layers)), np.zeros((len(every), len(fits) * layers))
    for row, (size, own, _) in enumerate(every):
        counts[row] = by_kind[row, size * layers : (size + 1) * layers] = own
    sizes, totals = np.array([size for size, _, _ in every]), counts.sum(axis=1)
    bars, each = np.array([(bar, bar_area_m2(bar)) for bar, _ in fits])[sizes].T
    costs = np.array([cost for _, _, cost in every])
    return _Fillings(sizes, bars, counts, totals * each, costs, by_kind * each[:, None], by_kind / totals[:, None])


@lru_cache(maxsize=2048)
def _of_size(bar_mm: float, fits: tuple[Counts, ...], legs: int) -> list[tuple[Counts, float]]:
    """Each with its cost. Inner stirrups need a bar for each leg. A layer has a lone bar only if no more pass."""
    found, least = dict[Counts, float](), min(legs, fits[0][0])
    for fit in dict.fromkeys(fits):
        most = list(accumulate((max(fit[0], least), *(max(count, 1) for count in fit[1:])), min))
        for total in range(least, sum(most) + 1):
            counts = tuple(max(min(each, total - sum(most[:layer])), 0) for layer, each in enumerate(most))
            if all(n != 1 or m == 1 for n, m in zip(counts, most, strict=True)) and counts not in found:
                tight = [any(n > passing for n, passing in zip(counts, one, strict=True)) for one in fits[1:]]
                fixing = 1 + EACH_BAR * total + EACH_LAYER * sum(map(bool, counts))
                found[counts] = total * bar_area_m2(bar_mm) * fixing * max(compress(CROWDING, (True, *tight)))
    return list(found.items())


def most_bars(section: Section, bar_mm: float) -> int:
    """That fit on one face, in layers near enough together to count as one (NBR 6118 17.2.4.1)."""
    if (count := section.per_layer(bar_mm)) < 2:
        return max(count, 0)
    furthest = section.from_face_m(bar_mm, 1) + LUMPED * section.depth_m
    while centroid_m(rows_of(section, "bottom", bar_mm, count + 1)) <= furthest:
        count += 1
    return count


def centroid_m(rows: Sequence[Row]) -> float:
    """From their face."""
    return sum(row.count * row.levels_m[-1] for row in rows) / sum(row.count for row in rows)


def rows_of(section: Section, face: Face, bar_mm: float, count: int) -> list[Row]:
    """With each layer filled before the next."""
    fit = max(section.per_layer(bar_mm), 2)
    return _rows(section, face, bar_mm, [min(fit, count - done) for done in range(0, count, fit)])


def _rows(section: Section, face: Face, bar_mm: float, counts: Sequence[int]) -> list[Row]:
    """The corner bars, the rest of the first layer, then each further layer.

    Inner stirrups need bars in their corners too, so with them the first layer is one row, and is never curtailed.
    """
    levels = tuple(section.from_face_m(bar_mm, layer) for layer in range(1, len(counts) + 1))
    rows = [Row(face=face, bar_mm=bar_mm, count=n, slots=n, levels_m=levels[:k]) for k, n in enumerate(counts, 1)]
    if section.legs == 2 and counts[0] > 2:
        rows[:1] = replace(rows[0], count=2), replace(rows[0], count=counts[0] - 2, inner=True)
    return rows
