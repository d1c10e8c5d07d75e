"""The bars of a beam that run side by side, and the clear gap that each two must keep (NBR 6118 18.3.2.2)."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, product
from typing import NamedTuple

from estribo.members.beam.abreast import run_of
from estribo.model.bars import BarSet
from estribo.model.structure import Beam


class Beside(NamedTuple):
    """Bars are counted through the beam's sets, in order."""

    first: int
    second: int
    apart_m: float  # from the first's even place to the second's, toward the beam's left
    touching_m: float  # between their axes
    gap_m: float
    in_lap: bool  # one takes over from the other's row there
    shared: tuple[float, float]  # where both run, along the beam


def side_by_side(beam: Beam, sets: Sequence[BarSet], aggregate_mm: float) -> Iterator[Beside]:
    """All but the two bars of a lap, which may touch."""
    rows, number = [], 0
    for bars in sets:
        if bars.role in ("bottom", "top"):
            run = run_of(beam, bars, aggregate_mm)
            rows.append((run, list(enumerate(run.offsets_m, number))))
        number += bars.count
    for index, (a, a_places) in enumerate(rows):
        for b, b_places in (row for row in rows[index:] if a.is_beside(row[0])):
            touching, gap, in_lap = (a.bar_m + b.bar_m) / 2, max(a.gap_m, b.gap_m), a.laps(b)
            shared, lapped_m = (max(a.from_m, b.from_m), min(a.to_m, b.to_m)), a.lapped_within_m(b)
            pairs = combinations(a_places, 2) if a is b else product(a_places, b_places)
            for (first, a_left), (second, b_left) in pairs:
                if abs(b_left - a_left) > lapped_m:
                    yield Beside(first, second, b_left - a_left, touching, gap, in_lap, shared)


class Gap(NamedTuple):
    needed_m: float
    span_m: float  # where neither bar is sprung
    least_m: float  # anywhere along them
    in_lap: bool


def true_gaps(beam: Beam, sets: Sequence[BarSet], aggregate_mm: float) -> Iterator[Gap]:
    """With the bars' shifts and springs."""
    (ax, ay), shifted, sprung, number = beam.along.tolist(), dict[int, float](), defaultdict(list), 0
    for bars in sets:
        if bars.role in ("bottom", "top"):
            shifted |= {number + i: y * ax - x * ay for i, (x, y, _) in enumerate((bars.shifts or ())[: bars.count])}
            start = beam.reach([bars.path[bars.longest]])[0]
            for one in bars.springs:
                for i, (x, y, _) in enumerate(one.moves[: bars.count]):
                    sprung[number + i].append((start + one.from_m, start + one.to_m, y * ax - x * ay))
        number += bars.count

    def aside_m(bar: int, at: float) -> float:
        return next((by for first, last, by in sprung[bar] if first <= at <= last), 0.0)

    for first, second, apart, touching, gap, in_lap, (low, high) in side_by_side(beam, sets, aggregate_mm):
        apart += shifted.get(second, 0.0) - shifted.get(first, 0.0)
        held = [(max(a, low) + min(b, high)) / 2 for a, b, _ in sprung[first] + sprung[second] if a < high and b > low]
        least = min((abs(apart + aside_m(second, at) - aside_m(first, at)) for at in held), default=abs(apart))
        yield Gap(gap, abs(apart) - touching, least - touching, in_lap)
