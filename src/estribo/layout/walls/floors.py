"""One level's beams among walls: under walls that have none below, on edges that have none, and across large rooms."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import shapely
from shapely import Polygon

from estribo.layout.beams import NARROW_PANEL_M, BeamPlan, Chord
from estribo.layout.given import Given, run_of
from estribo.layout.grid import Grid, Run
from estribo.layout.network import DOUBLE_M, STRETCH_M, cells, joined, tidy
from estribo.layout.outline import LevelPlan
from estribo.layout.walls.axes import ahead, is_met, met_stations, segment_of
from estribo.model.geometry import Segment, merged, point, polygons
from estribo.model.plan import grown
from estribo.model.structure import Beam
from estribo.model.walls import covered, gaps

LONGEST_STUB_M = 1.0  # of wall that may end under a slab with no beam to go on from it
LONGEST_ONWARD_M = 7.0
TIP_M = 0.06
ON_THE_SPAN = 1.2  # a room may be this much larger than the span aimed at before a beam crosses its ceiling


@dataclass(frozen=True, eq=False)
class AmongWalls(Given):
    """To the choice of beams and columns, a wall is a beam that needs no support."""

    walls: Sequence[Run] = ()
    added: Sequence[Run] = ()  # beams whose place is fixed, but which may need columns

    @cached_property
    def supports(self) -> list[Run]:
        """The walls, and a short line across each free end, by which a beam in line with a wall meets it."""
        ends = [(wall, end) for wall in self.walls for end in (wall.from_m, wall.to_m)]
        tips = (
            Segment(start=point(wall.axis.at(end, -TIP_M)), end=point(wall.axis.at(end, TIP_M)))
            for wall, end in ends
            if not is_met(wall, end, self.walls)
        )
        return [*self.walls, *map(run_of, tips)]

    @cached_property
    def runs(self) -> list[Run]:
        return [*self.supports, *(run_of(line) for line in (*self.beams, *self.blades)), *self.added]

    @cached_property
    def settled(self) -> list[Run]:
        return [*self.supports, *(run_of(line) for line in (*self.held, *self.blades))]


class WallFloor(BeamPlan):
    """Its runs include the walls under it."""

    def lay_out(self) -> None:
        self.runs = list(self.plan.given.runs)
        closed = cells(self.runs + self.plan.given.links)
        self.frame = merged(closed)
        self._panels = [cell for cell in closed if (cell & self.plan.floor).area > cell.area / 2]
        self.reach([column.shape for column in self.plan.columns])

    def _wanted(self, panel: Polygon, chords: list[Chord]) -> list[Chord]:
        needed = [chord for chord in chords if chord.columns or chord.drawn * chord.run.length_m > 1]
        if not self._too_large(panel, ON_THE_SPAN) or panel.buffer(-2 * NARROW_PANEL_M).is_empty:
            return needed
        return needed + [chord for chord in chords if chord.room_m >= 2 * NARROW_PANEL_M] or chords


def off_walls(beam: Beam, walls: Sequence[Run]) -> list[Beam]:
    """A wall takes the place of the stretch of a drawn beam that lies along it."""
    taken = [span for wall in walls if (span := covered(beam, segment_of(wall), DOUBLE_M))]
    left = gaps(beam.length_m, taken, STRETCH_M)
    return [replace(beam, start=point(beam.at(a)), end=point(beam.at(b))) for a, b in left] if taken else [beam]


def added_beams(plan: LevelPlan, given: AmongWalls, grid: Grid, transfers: Sequence[Run]) -> list[Run]:
    """Those under the `transfers`, round the floor and its voids, and on from each loose end to the next support."""
    fixed, carrying = given.runs, tidy(transfers, given.runs)[len(given.runs) :]
    outlines = [grid.snap(part, plan.walls, plan.frame_centres, inward=True) for part in polygons(plan.framed, 1.0)]
    outlines += [grid.snap(void, plan.walls, plan.frame_centres, inward=False) for void in plan.voids]
    beside = grown(plan.floor, 0.3)
    edges = [run for _, runs in outlines for run in runs]
    edges = tidy(edges, [*fixed, *carrying])[len(fixed) + len(carrying) :]
    beams = joined([*carrying, *(run for run in edges if shapely.LineString(run.ends).intersects(beside))])
    beams = tidy(beams, fixed)[len(fixed) :]
    for run in sorted([*given.walls, *beams], key=lambda run: -round(run.length_m, 2)):
        for way in (-1, 1):
            others = [one for one in (*fixed, *beams) if one in given.walls or one not in given.supports]
            if onward := _onward(run, way, others, plan, is_wall=run in given.walls):
                beams = joined([*beams, onward])
    return beams


def _onward(run: Run, way: int, runs: Sequence[Run], plan: LevelPlan, is_wall: bool) -> Run | None:
    end = run.to_m if way > 0 else run.from_m
    goes_on = any(o.axis == run.axis and o.from_m < end + 0.05 * way < o.to_m for o in runs)
    loose_m = min((abs(station - end) for station in met_stations(run, runs)), default=run.length_m)
    station = ahead(run, way, runs)
    if goes_on or station is None or loose_m <= (LONGEST_STUB_M if is_wall else 0.02):
        return None
    onward = Run(run.axis, *sorted((end, station)))
    line = shapely.LineString(onward.ends)
    under_floor = (line & grown(plan.floor, 0.2)).length > 0.8 * line.length
    return onward if under_floor and 0.1 < onward.length_m <= LONGEST_ONWARD_M else None
