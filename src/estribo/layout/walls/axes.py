"""The architect's walls as runs on axes that all storeys share, so that they stack and meet exactly."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import product

import numpy as np
import shapely

from estribo.layout.grid import Grid, Run, meeting
from estribo.layout.network import DOUBLE_M, STRETCH_M, joined, tidy
from estribo.layout.outline import rising_walls
from estribo.model.architecture import Architecture, Level, Wall
from estribo.model.geometry import Array, Segment, point
from estribo.model.walls import ASIDE_M, Stretch, covered, gaps

IN_LINE_M = 0.06  # walls this near one line are on it, however far apart
BESIDE_M = 0.45  # one this near another's end, or over it, takes its axis from further off
SHORTEST_M = 0.25
SHORTEST_ALONE_M = 1.0
MEET_M = 0.01
# The widest gap that gets a lintel: up to a cross wall, between walls in line, and under a wall or in a drawn opening.
TO_CROSS_WALL_M, PASSAGE_M, UNDER_WALL_M = 1.3, 2.0, 3.0


@lru_cache(maxsize=1 << 12)
def segment_of(run: Run) -> Segment:
    return Segment(start=point(run.ends[0]), end=point(run.ends[1]))


def ends_of(line: Segment) -> Array:
    return np.array([line.start, line.end])


def bare_parts(run: Run, others: Sequence[Run], aside_m: float = 0.025) -> list[Run]:
    """What none of the others runs along."""
    line = segment_of(run)
    taken = filter(None, (covered(line, segment_of(other), aside_m) for other in others))
    return parts(run, gaps(line.length_m, taken, 0.02))


def parts(run: Run, stretches: Sequence[Stretch]) -> list[Run]:
    """Their stations are from its start. One that reaches its end keeps that end exactly."""
    return [
        Run(run.axis, run.from_m + a, run.from_m + b if b < run.length_m - 0.002 else run.to_m) for a, b in stretches
    ]


def met_stations(run: Run, runs: Sequence[Run]) -> list[float]:
    """Where the others cross or touch it."""
    pairs = ((other, _crossing(run.axis, other.axis)) for other in runs)
    return sorted(
        at[0]
        for other, at in pairs
        if at and run.from_m - MEET_M <= at[0] <= run.to_m + MEET_M
        if other.from_m - MEET_M <= at[1] <= other.to_m + MEET_M
    )


@lru_cache(maxsize=1 << 15)
def _crossing(axis: Segment, other: Segment) -> tuple[float, float] | None:
    at = meeting(axis, other)
    return None if at is None else (float(axis.stations(at)), float(other.stations(at)))


def is_met(run: Run, station_m: float, runs: Sequence[Run]) -> bool:
    return any(abs(station - station_m) <= 2 * MEET_M for station in met_stations(run, runs))


def ahead(run: Run, way: int, runs: Sequence[Run]) -> float | None:
    """The station of what an end would first meet if it went on. `way` is -1 at its start and 1 at its end."""
    end = run.to_m if way > 0 else run.from_m
    onward = Run(run.axis, *sorted((end, end + way * run.axis.length_m)))
    stations = met_stations(onward, runs)
    stations += [other.from_m if way > 0 else other.to_m for other in runs if other.axis == run.axis and other != run]
    return min((s for s in stations if way * (s - end) > MEET_M), key=lambda s: way * s, default=None)


def standing(runs: Sequence[Run], alone_m: float = SHORTEST_ALONE_M) -> list[Run]:
    """Without the scraps, and the short walls that meet no other."""
    runs = [run for run in runs if run.length_m >= SHORTEST_M]
    return [run for run in runs if run.length_m >= alone_m or met_stations(run, runs)]


@dataclass(frozen=True)
class Axes:
    grid: Grid
    walls: list[list[Wall]]  # by the level that they reach: all that could be cast
    runs: list[list[Run]]  # likewise

    @classmethod
    def of(cls, architecture: Architecture, beams: Sequence[Sequence[Segment]]) -> "Axes":
        """`beams` are those drawn at each level."""
        levels, others = architecture.levels, Grid.of(architecture)
        every = [rising_walls(architecture, index) for index in range(len(levels))]
        walls, grid = (
            [[wall for wall in own if not wall.is_light] for own in every],
            Grid(others.centre, others.reach_m),
        )
        drawn = {wall: Run.between(axis, ends_of(wall)) for wall, axis in _axes(grid, every, beams).items()}
        runs: list[list[Run]] = []
        for index in reversed(range(len(levels))):
            pieces = [drawn[wall] for wall in walls[index]]
            pieces = [_into_columns(run, pieces, levels[index - 1]) for run in pieces]
            own = standing(_met([(run, wall.thickness_m) for run, wall in zip(pieces, walls[index], strict=True)]))
            near = [drawn[wall] for storey in every[max(index - 1, 0) : index + 2] for wall in storey]
            own = _closed([_squared(run, own, near) for run in own], runs[0] if runs else [], levels[index - 1])
            runs.insert(0, standing(_apart(own)))
        grid.lines += [line for line in others.lines if all(_offset_m(own, line) > 0.15 for own in grid.lines)]
        return cls(grid, walls, runs)


def _offset_m(axis: Segment, line: Segment) -> float:
    return float(abs(axis.offsets(ends_of(line))).max()) if abs(axis.left @ line.along) < 0.045 else np.inf


def _axes(grid: Grid, walls: Sequence[Sequence[Wall]], beams: Sequence[Sequence[Segment]]) -> dict[Wall, Segment]:
    """The drawn beams under walls come first, and then the line with most wall on it."""

    def own(line: Segment) -> Segment:
        return grid.through(line.at(line.length_m / 2), line.angle_deg)

    def key(wall: Wall) -> tuple[float, ...]:
        return tuple(ends_of(own(wall)).round(2).flat)

    every, weights = [wall for storey in walls for wall in storey], Counter[tuple[float, ...]]()
    for wall in every:
        weights[key(wall)] += 0 if wall.is_light else round(100 * wall.length_m)
    taken: dict[Segment, list[Run]] = {}
    for level, above in zip(beams, walls[1:], strict=False):
        for beam in (b for b in level if any(covered(w, b, w.thickness_m / 2 + ASIDE_M) for w in above)):
            taken.setdefault(own(beam), []).append(Run.between(own(beam), ends_of(beam)))
    found = {}
    for wall in sorted(every, key=lambda wall: (wall.is_light, -weights[key(wall)], key(wall), wall.start)):
        found[wall] = next(_fitting(wall, taken), None) or own(wall)
        taken.setdefault(found[wall], []).append(Run.between(found[wall], ends_of(wall)))
    for axis in list(taken)[::-1]:  # a wall that was first alone on its line may since have found a neighbour
        runs, riders = taken.pop(axis), [wall for wall in found if found[wall] == axis]
        beside = (other for wall in riders for other in _fitting(wall, taken))
        if better := next((one for one in beside if all(_is_within(wall, one) for wall in riders)), None):
            found.update(dict.fromkeys(riders, better))
            taken[better] += [Run.between(better, run.ends) for run in runs]
        else:
            taken[axis] = runs
    grid.lines += dict.fromkeys(found.values())
    return found


def _is_within(wall: Wall, axis: Segment) -> bool:
    return _offset_m(axis, wall) < wall.thickness_m / 2 + ASIDE_M - 0.002


def _fitting(wall: Wall, taken: dict[Segment, list[Run]]) -> Iterator[Segment]:
    """The first axis that passes through it, or close by it beside another wall."""
    for axis, runs in taken.items():
        if _is_within(wall, axis):
            run = Run.between(axis, ends_of(wall))
            if _offset_m(axis, wall) <= IN_LINE_M or any(run.overlap(other) > -BESIDE_M for other in runs):
                yield axis


def _into_columns(run: Run, runs: Sequence[Run], level: Level) -> Run:
    """A wall drawn to a column's face goes on to the axis of a wall that it meets there, or to the centre."""
    ends = [run.from_m, run.to_m]
    for (side, end), column in product(enumerate(ends), level.columns):
        if not column.blades and column.shape.dwithin(shapely.Point(run.axis.at(end)), 0.05):
            met = (_crossing(run.axis, one.axis) for one in runs if column.shape.dwithin(segment_of(one).line, 0.05))
            inside = (at[0] for at in met if at and column.shape.contains(shapely.Point(run.axis.at(at[0]))))
            ends[side] = next(inside, float(run.axis.stations(column.centre)))
    return Run(run.axis, *ends) if ends[1] > ends[0] else run


def _met(pieces: Sequence[tuple[Run, float]]) -> list[Run]:
    """Each comes with its thickness. A drawn wall stops at a face of the one that it meets, however thick that is."""
    runs = []
    for run in joined([run for run, _ in pieces]):
        ends = [run.from_m, run.to_m]
        for other, thickness_m in pieces:
            at, reach_m = _crossing(run.axis, other.axis), thickness_m / 2 + 0.1
            if at and reach_m > STRETCH_M and other.from_m - 0.5 < at[1] < other.to_m + 0.5:
                ends = [at[0] if abs(at[0] - end) < reach_m else end for end in ends]
        runs.append(Run(run.axis, *ends))
    return tidy([run for run in runs if run.length_m > 0])


def _squared(run: Run, runs: Sequence[Run], near: Sequence[Run]) -> Run:
    """A free end goes to the axis of a light wall, or of one on the next floor, since a beam may lie there."""
    longer = [Run(one.axis, one.from_m - STRETCH_M, one.to_m + STRETCH_M) for one in (run, *near)]
    stations = met_stations(longer[0], longer[1:])
    first, last = (
        min((s for s in stations if abs(s - end) <= STRETCH_M), key=lambda s: abs(s - end), default=end)
        if not is_met(run, end, runs)
        else end
        for end in (run.from_m, run.to_m)
    )
    return Run(run.axis, round(first, 6), round(last, 6)) if last - first >= SHORTEST_M else run


def _apart(runs: Sequence[Run]) -> list[Run]:
    """Where two run side by side, the shorter gives way."""
    kept: list[Run] = []
    for run in sorted(runs, key=lambda run: -round(run.length_m, 3)):
        kept += bare_parts(run, kept, DOUBLE_M)
    return kept


def _closed(runs: Sequence[Run], above: Sequence[Run], level: Level) -> list[Run]:
    """With the gaps that are doorways taken in. A corridor between two cross walls is none."""
    links = []
    for run in runs:
        for way, end in ((-1, run.from_m), (1, run.to_m)):
            if (station := ahead(run, way, runs)) is None:
                continue
            gap = Run(run.axis, *sorted((end, station)))
            in_line = any(o.axis == run.axis and abs(station - s) < MEET_M for o in runs for s in (o.from_m, o.to_m))
            line = segment_of(gap)
            drawn = any(covered(line, one, 0.2) and one.length_m > gap.length_m / 2 for one in level.openings)
            needed = drawn or (bool(above) and not bare_parts(gap, above))
            widest = 0.0 if is_met(run, end, runs) else PASSAGE_M if in_line else TO_CROSS_WALL_M
            if gap.length_m <= (UNDER_WALL_M if needed else widest):
                links.append(gap)
    return joined([*runs, *links])
