"""One level's beams: round its outline and voids, then across each panel, along walls, until none is too large."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import combinations, pairwise

import numpy as np
import shapely
from shapely import Geometry, LineString, Polygon

from estribo.layout.grid import Grid, Run
from estribo.layout.network import lines_of, tidy
from estribo.layout.outline import LevelPlan
from estribo.model.geometry import Array, Segment, merged, point, polygons
from estribo.model.plan import grown, opened

CLOSEST_BEAMS_M = 0.4
NARROW_PANEL_M = 0.9
SKEW_DEG = 3.0
LINK_SKEW_DEG = 10.0
WORTH_A_PANEL_M = 2.8  # smaller rooms share a panel
LONGEST_UNTIED = 1.5  # spans
LONGEST_TIE_M = 10.0
TO_KEEP_A_CEILING = 1.1  # on the span: a slab may be this much larger rather than have a beam across a room
UNDER_TANK = 0.7  # on the span
ON_A_ROW = 2.0  # the merit of joining columns of a drawn frame, which need no others
GROUND_WALL_M = 1.0  # a shorter wall stands on the ground slab


@dataclass(frozen=True, kw_only=True)
class Chord:
    """A beam that could cross a panel. Shares are of its length."""

    run: Run
    hidden: float  # in walls below
    loaded: float  # under masonry
    drawn: float  # in the architect's beams
    columns: int  # that stand on it and have no beam yet
    joins: bool  # two columns of a drawn frame
    corners: int  # re-entrant ones that it removes
    room_m: float  # to the nearest beam beside it


@dataclass(eq=False)
class BeamPlan:
    plan: LevelPlan
    grid: Grid
    neighbours: Sequence[Run]  # the beams of the next level toward the typical floor
    column_cost: Callable[[Array], Array]  # of a column at each point, up to this level
    runs: list[Run] = field(default_factory=list)
    frame: Geometry = field(default_factory=Polygon)  # inside the outer beams' axes
    _panels: list[Polygon] = field(default_factory=list)
    _carried: list[Polygon] = field(default_factory=list)  # panels of the drawn frame
    _covers: dict[tuple[str, Segment], Array] = field(default_factory=dict)

    @property
    def unsettled(self) -> list[Run]:
        """The runs whose columns are still to be chosen."""
        settled = set(self.plan.given.settled)
        return [run for run in self.runs if run not in settled]

    def lay_out(self) -> None:
        plan = self.plan
        snap = partial(self.grid.snap, walls=plan.walls, columns=plan.frame_centres)
        outlines = [snap(part, inward=True) for part in polygons(plan.framed, 1.0)]
        rims = [snap(void, inward=False) for void in plan.voids]
        islands = [snap(Polygon(ring), inward=True) for void in plan.voids for ring in void.interiors]
        self.runs = [run for _, runs in outlines + rims + islands for run in runs]
        self.frame, voids = merged(shape for shape, _ in outlines), merged(shape for shape, _ in rims)
        self._panels = polygons(opened(self.frame - (voids - merged(shape for shape, _ in islands)), 0.3))
        if given := plan.given.cells + plan.carried:
            taken = merged([*plan.carried, *(grown(cell.boundary, 0.002) for cell in given)])
            self._panels = [part for panel in self._panels for part in polygons(opened(panel - taken, 0.3))]
            self.frame, self._carried = merged([self.frame, *plan.given.cells]), list(plan.carried)
        for void, _ in (rim for rim in rims if not rim[0].is_empty):
            lengthwise = max(_edges(shapely.oriented_envelope(void)), key=lambda edge: round(edge.length_m, 2)).along
            self._divide(
                polygons(void - merged(shape for shape, _ in islands)), partial(self._wanted_in_void, lengthwise), []
            )
        self.reach([column.shape for column in plan.columns])

    def reach(self, columns: Sequence[Geometry]) -> None:
        """Divide the panels as far as they need, and so that a beam passes through each of these columns."""
        self._panels = self._divide(self._panels, self._wanted, columns)
        lines = shapely.STRtree(lines_of(self.runs + self.plan.given.runs))
        bare = [c for c in columns if not len(lines.query(c, "intersects")) and c.intersects(self.plan.floor)]
        if bare and self._carried and not self.plan.given.flat:
            self._carried = self._divide(self._carried, lambda _, chords: [c for c in chords if c.columns], bare)
        self.runs = tidy(self.runs, self.plan.given.runs)

    def _divide(
        self, panels: list[Polygon], wanted: Callable[[Polygon, list[Chord]], list[Chord]], columns: Sequence[Geometry]
    ) -> list[Polygon]:
        done, waiting, tree = [], list(panels), shapely.STRtree(columns)
        while waiting:
            panel = shapely.orient_polygons(shapely.simplify(waiting.pop(0), 0.01))
            inside = [columns[i] for i in sorted(tree.query(panel, "contains"))]
            chords = wanted(panel, list(self._chords(panel, inside)))
            if not chords:
                done.append(panel)
                continue
            run = max(chords, key=self._merit).run
            if run.axis not in self.grid.lines:
                self.grid.lines.append(run.axis)
            self.runs.append(run)
            waiting += polygons(panel - run.axis.strip(0.004, run.from_m - 0.1, run.to_m + 0.1), 0.05)
        return done

    def _wanted(self, panel: Polygon, chords: list[Chord]) -> list[Chord]:
        if self.plan.below is None:
            return [chord for chord in chords if chord.loaded * chord.run.length_m >= GROUND_WALL_M]
        needed = [c for c in chords if c.columns or c.drawn * c.run.length_m > 1]
        needed += [chord for chord in chords if chord.joins and chord.room_m >= WORTH_A_PANEL_M]
        roomy = [chord for chord in chords if chord.room_m >= NARROW_PANEL_M]
        dividing = [chord for chord in roomy if chord.room_m >= 2 * NARROW_PANEL_M or chord.corners]
        if self._too_large(panel, TO_KEEP_A_CEILING):
            return needed + dividing or chords
        if self._too_large(panel, 1.0):
            needed += [chord for chord in dividing if max(chord.hidden, chord.loaded) > 0.5]
        walled = [c for c in roomy if c.room_m >= WORTH_A_PANEL_M and c.run.length_m >= WORTH_A_PANEL_M]
        if panel.intersects(self.plan.parking):  # a whole grid of beams leaves the columns more places
            needed += [chord for chord in walled if max(chord.hidden, chord.loaded) > 0.8]
        return needed + [c for c in roomy if c.corners] + [c for c in walled if min(c.hidden, c.loaded) > 0.8]

    def _wanted_in_void(self, lengthwise: Array, void: Polygon, chords: list[Chord]) -> list[Chord]:
        """A beam between two walls that stack. Under a roof, ties on the walls, and across long rooms, make frames."""
        stacked = [chord for chord in chords if min(chord.hidden, chord.loaded) > 0.8]
        if (void & self.plan.under_floors).area > void.area / 2 or (void & self.plan.wells).area > void.area / 2:
            return stacked
        roomy = [chord for chord in chords if chord.room_m >= WORTH_A_PANEL_M]
        long = np.ptp(shapely.get_coordinates(void) @ lengthwise) > LONGEST_UNTIED * self.plan.settings.structure.span_m
        ties = [c for c in roomy if abs(c.run.axis.along @ lengthwise) < 0.5 and c.run.length_m < LONGEST_TIE_M]
        return stacked + [chord for chord in roomy if chord.hidden > 0.8] + ties * bool(long)

    def _too_large(self, panel: Polygon, leeway: float) -> bool:
        span = self.plan.slab_span_m * (UNDER_TANK if (panel & self.plan.tanks).area > 1 else leeway)
        width = 2 * shapely.maximum_inscribed_circle(panel, 0.02).length
        longest = max(edge.length_m for edge in _edges(shapely.oriented_envelope(panel)))
        return width > 1.05 * span or panel.area > 1.25 * span**2 or longest > 2 * span

    def _merit(self, chord: Chord) -> float:
        run, span = chord.run, self.plan.settings.structure.span_m
        over = (other for other in run.near(self.neighbours, 0.01) if other.axis == run.axis)
        stacked = sum(max(run.overlap(other), 0) for other in over) / run.length_m
        continued = sum(other.axis == run.axis and run.overlap(other) > -0.1 for other in run.near(self.runs, 0.11))
        ends = float(np.exp(-self.column_cost(run.ends) / 2).mean())
        bare = (1 - max(chord.hidden, chord.loaded)) * run.length_m
        walls = chord.hidden + 0.6 * chord.loaded + 2 * chord.drawn - 0.03 * bare
        frames = 0.5 * stacked + 0.15 * min(continued, 2) + 0.5 * ends + 0.5 * min(chord.columns, 3)
        frames += ON_A_ROW * chord.joins
        shape = 0.25 * chord.corners + 0.9 * min(chord.room_m / (0.7 * span), 1) - (chord.room_m < NARROW_PANEL_M)
        return round(walls + frames + shape, 3)

    def _chords(self, panel: Polygon, columns: Sequence[Geometry]) -> Iterator[Chord]:
        edges = _edges(panel)
        corners = np.array([a.end for a, b in _edge_pairs(panel) if a.left @ b.along < -0.3]).reshape(-1, 2)
        gaps = self.grid.gaps(shapely.get_coordinates(panel))
        lines = [self.grid.lines[i] for i in np.flatnonzero((gaps.min(axis=1) < 0) & (gaps.max(axis=1) > 0))]
        lines += self._free_lines(panel, edges, columns)
        ways = _main_ways(edges)
        links = list(self._links(panel, ways))
        lines += links
        sides = np.array([(edge.start, edge.end) for edge in edges])
        cuts = shapely.intersection([line.line for line in lines], grown(panel, -0.02))
        for line, cut in zip(lines, cuts, strict=True):
            is_square = line in links or _is_square(line, ways, SKEW_DEG)
            for piece in shapely.get_parts(cut) if cut.length > CLOSEST_BEAMS_M else []:
                inner = Run.between(line, shapely.get_coordinates(piece))
                run = Run(line, inner.from_m - 0.02, inner.to_m + 0.02)
                # The axis of a skew or curved wall runs on through rooms with which it has nothing to do.
                if not is_square and max(self._share(run, what) for what in ("under", "over", "drawn")) < 0.4:
                    continue
                room = _room_beside(run, sides)
                if room >= CLOSEST_BEAMS_M and run.length_m >= CLOSEST_BEAMS_M:
                    yield Chord(
                        run=run,
                        hidden=self._share(run, "under"),
                        loaded=self._share(run, "over"),
                        drawn=self._share(run, "drawn"),
                        columns=sum(grown(column, -0.04).intersects(piece) for column in columns),
                        joins=bool(shapely.dwithin(piece, shapely.points(self.plan.frame_centres), 0.25).sum() > 1),
                        corners=int((np.linalg.norm(corners[:, None] - run.ends, axis=2) < 0.1).sum()),
                        room_m=room,
                    )

    def _free_lines(self, panel: Polygon, edges: list[Segment], columns: Sequence[Geometry]) -> Iterator[Segment]:
        """Lines on no axis: through columns, and dividing a large panel evenly."""
        main = max(edges, key=lambda edge: round(edge.length_m, 1))
        points, span = shapely.get_coordinates(panel), self.plan.slab_span_m
        for direction, angle in ((main.along, main.angle_deg + 90), (main.left, main.angle_deg)):
            low, high = (points @ direction).min(), (points @ direction).max()
            even = np.linspace(low, high, math.ceil((high - low) / (1.05 * span)) + 1)[1:-1].round(2)
            spots = [(np.array(column.centroid.coords[0]), 0.04) for column in columns]
            for spot, within in spots + [(points[0] + (s - points[0] @ direction) * direction, 0.4) for s in even]:
                line = self.grid.through(spot, angle)
                if not self.grid.parallel_near(spot, line, within):
                    yield line

    def _links(self, panel: Polygon, ways: Array) -> Iterator[Segment]:
        """Lines on no axis across a large panel, between an architect's columns that nearly face each other."""
        given, centres = self.plan.given, self.plan.frame_centres
        if given.beams or given.flat or not len(centres) or not self._too_large(panel, 1.0):
            return
        for a, b in combinations(centres[shapely.dwithin(panel.boundary, shapely.points(centres), 0.25)], 2):
            link = Segment(start=point(a), end=point(b))
            if link.length_m <= self.plan.slab_span_m and grown(panel, -1.0).contains(link.line.centroid):
                line = self.grid.through(a, link.angle_deg)
                if _is_square(line, ways, LINK_SKEW_DEG) and not _is_square(line, ways, SKEW_DEG):
                    yield line

    def _share(self, run: Run, what: str) -> float:
        """How much of a run lies along walls or drawn beams. Those that only cross it do not count."""
        if (what, run.axis) not in self._covers:
            shape = getattr(self.plan, what)
            pieces = [
                p for p in shapely.get_parts(run.axis.line & shape) if isinstance(p, LineString) and p.length > 0.6
            ]
            stations = [np.sort(run.axis.stations(shapely.get_coordinates(piece)))[[0, -1]] for piece in pieces]
            self._covers[what, run.axis] = np.array(stations).reshape(-1, 2)
        covered = np.diff(np.clip(self._covers[what, run.axis], run.from_m, run.to_m)).sum()
        return float(covered / run.length_m)


def _is_square(line: Segment, ways: Array, within_deg: float) -> bool:
    return bool((abs((line.angle_deg - ways + 45) % 90 - 45) < within_deg).any())


def _main_ways(edges: Sequence[Segment]) -> Array:
    """The directions of a panel's longer edges."""
    longest_m = max(edge.length_m for edge in edges)
    return np.array([edge.angle_deg for edge in edges if edge.length_m > 0.45 * longest_m])


def _edge_pairs(panel: Polygon) -> Iterator[tuple[Segment, Segment]]:
    for ring in shapely.get_rings(panel):
        edges = [edge for edge in _edges(ring) if edge.length_m > 0.02]
        yield from pairwise(edges + edges[:1])


def _edges(shape: Geometry) -> list[Segment]:
    rings = shapely.get_rings(shape) if isinstance(shape, Polygon) else [shape]
    return [Segment(start=a, end=b) for ring in rings for a, b in pairwise(ring.coords)]


def _room_beside(run: Run, sides: Array) -> float:
    """The least width that a chord leaves on either side, to the edges that run along with it."""
    stations, offsets = run.axis.stations(sides), run.axis.offsets(sides)
    facing = np.diff(np.clip(np.sort(stations, axis=1), run.from_m, run.to_m))[:, 0] > 0.15
    parallel = np.ptp(offsets, axis=1) < 0.4 * np.ptp(stations, axis=1)
    return float(min(offsets.max(), -offsets.min(), *abs(offsets[facing & parallel].mean(axis=1))))
