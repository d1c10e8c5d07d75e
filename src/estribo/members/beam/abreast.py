"""Whether the bars of one layer can lie abreast with their gaps (NBR 6118 18.3.2.2), at their laps and in joints."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from estribo.members.beam.lanes import SLACK_M, Band, past
from estribo.model.bars import BarSet
from estribo.model.structure import Beam
from estribo.nbr import flexure

PAST_M = 0.05  # a bar that ends no further past another runs with it, and makes no lap


class Run(NamedTuple):
    """The straight part of one set."""

    from_m: float
    to_m: float
    level_m: float
    bar_m: float
    gap_m: float  # the least beside it
    offsets_m: tuple[float, ...]

    def is_level_with(self, other: "Run") -> bool:
        return abs(self.level_m - other.level_m) <= (self.bar_m + other.bar_m) / 2 + 0.01

    def is_beside(self, other: "Run") -> bool:
        return min(self.to_m, other.to_m) - max(self.from_m, other.from_m) >= PAST_M and self.is_level_with(other)

    def laps(self, other: "Run") -> bool:
        """One takes over from the other."""
        first, last = self.from_m - other.from_m, self.to_m - other.to_m
        return min(first, last) > PAST_M or max(first, last) < -PAST_M

    def lapped_within_m(self, other: "Run") -> float:
        """Two of their bars whose even places are no further apart than this make a lap, and may touch."""
        return (self.bar_m + other.bar_m) / 2 + max(self.gap_m, other.gap_m) - SLACK_M if self.laps(other) else -1.0

    def shares_lanes(self, other: "Run") -> bool:
        """Each of its bars laps one of the other's."""
        within_m = self.lapped_within_m(other) if self.is_level_with(other) else -1.0
        return all(any(abs(own - at) <= within_m for at in other.offsets_m) for own in self.offsets_m)


def run_of(beam: Beam, bars: BarSet, aggregate_mm: float) -> Run:
    middle, (x, y) = bars.path[bars.longest], beam.left.tolist()
    first, step = beam.offset(middle), bars.step[0] * x + bars.step[1] * y
    gap = flexure.gap_across_m(bar_mm=bars.diameter_mm, aggregate_mm=aggregate_mm)
    offsets = tuple([first + index * step for index in range(bars.count)])
    return Run(*beam.reach(bars.path), middle[2], bars.diameter_m, gap, offsets)


def passing(runs: Iterable[Run], half_m: float, bands: Sequence[Band] = ()) -> int:
    """How many of their bars find a place, in their order across the beam, and clear of those bands."""
    laid: list[tuple[float, Run, float]] = []
    for offset, run in sorted((at, one) for one in runs for at in one.offsets_m):
        at = -half_m
        for other_offset, other, edge in laid:
            if other is run or run.is_beside(other):
                may_touch = offset - other_offset <= run.lapped_within_m(other)
                at = max(at, edge if may_touch else edge + max(run.gap_m, other.gap_m) - SLACK_M)
        if (edge := past(at, run.bar_m, bands) + run.bar_m) <= half_m + 1e-9:
            laid.append((offset, run, edge))
    return len(laid)


def count_of(runs: Iterable[Run]) -> int:
    return sum(len(run.offsets_m) for run in runs)


def layers_in(runs: Sequence[Run], from_m: float, to_m: float) -> list[list[Run]]:
    """Of those that reach between the two stations."""
    found: list[list[Run]] = []
    for run in sorted((run for run in runs if run.from_m < to_m and from_m < run.to_m), key=lambda run: run.level_m):
        if found and run.is_level_with(found[-1][-1]):
            found[-1].append(run)
        else:
            found.append([run])
    return found


def tight_laps(runs: Sequence[Run], half_m: float) -> Iterator[list[Run]]:
    """The layers that are too wide somewhere. Each is widest just past the start of one of its bars."""
    for run in runs:
        at = run.from_m + PAST_M
        layer = [one for one in runs if one.from_m <= at <= one.to_m and run.is_level_with(one)]
        if len(layer) > 1 and not is_roomy(layer, half_m):
            yield layer


def is_roomy(layer: Sequence[Run], half_m: float, bands: Sequence[Band] = ()) -> bool:
    if (
        not bands
        and sum([len(run.offsets_m) * (run.bar_m + run.gap_m) for run in layer]) <= 2 * half_m + layer[0].gap_m
    ):
        return True
    return passing(layer, half_m, bands) == count_of(layer)
