"""The first layer of a beam with inner stirrups: a bar in each of their corners, and the others between those."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from estribo.members.beam.cage import Cage
from estribo.members.beam.crossings import SEAT_M
from estribo.members.common.shapes import path_of
from estribo.model.bars import BarSet

SEATS_M = (SEAT_M, 0.012, 0.022)  # from a leg to its bar: more leaves room for the bars on the leg's other side


def inner_legs_m(cage: Cage) -> list[tuple[float, float]]:
    """The offsets of the two legs of each inner stirrup."""
    gap = (cage.inner_width_m + cage.stirrup_mm / 1000) / (cage.legs - 1)
    return [
        (left - gap / 2, left + gap / 2) for left in ((2 * k - cage.legs / 2) * gap for k in range(1, cage.legs // 2))
    ]


def seated(cage: Cage, sets: Sequence[BarSet]) -> list[BarSet]:
    """A layer too full for that stays even: its gaps are then so small that a bar lies near each corner."""
    if cage.legs == 2:
        return list(sets)
    found: list[BarSet] = []
    for bars in sets:
        tried = (_places_m(cage, bars, by) for by in SEATS_M if bars.layer == 1 and bars.count >= cage.legs)
        places = next(filter(None, tried), None)
        found += _as_sets(cage, bars, places) if places else [bars]
    return found


def _places_m(cage: Cage, bars: BarSet, seat_m: float) -> list[float] | None:
    half, aside = (cage.inner_width_m - bars.diameter_m) / 2, (cage.stirrup_mm + bars.diameter_mm) / 2000 + seat_m
    corners = [-half, *(at for right, left in inner_legs_m(cage) for at in (right + aside, left - aside)), half]
    widths, least = [b - a for a, b in pairwise(corners)], bars.diameter_m + cage.gap_m(bars.diameter_mm)
    gaps, middle = [1] * len(widths), len(widths) // 2
    for left_over in range(bars.count - cage.legs, 0, -1):
        pitches = [round(width / (count + 1), 6) for width, count in zip(widths, gaps, strict=True)]
        is_odd_one = left_over == 1 and gaps == gaps[::-1] and pitches[middle] >= least
        gaps[middle if is_odd_one else pitches.index(max(pitches))] += 1
    if min(width / count for width, count in zip(widths, gaps, strict=True)) < least:
        return None
    return [*(at + width * i / n for at, width, n in zip(corners, widths, gaps, strict=False) for i in range(n)), half]


def _as_sets(cage: Cage, bars: BarSet, places: Sequence[float]) -> Iterator[BarSet]:
    """In pairs from the outside in, as a layer's corner bars are a set apart from the rest."""
    beam = cage.line.beam
    (x, y), first = beam.left.tolist(), beam.offset(bars.path[0])
    for index in range(math.ceil(len(places) / 2)):
        by, step = places[index] - first, places[-1 - index] - places[index]
        path = path_of((a + by * x, b + by * y, z) for a, b, z in bars.path)
        yield replace(bars, path=path, count=2 if step else 1, step=(round(step * x, 5), round(step * y, 5), 0.0))
