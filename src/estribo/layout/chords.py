"""The beams that could cross one panel of a level, with what each would stand on, carry and join."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import combinations, pairwise

import numpy as np
import shapely
from shapely import Geometry, LineString, Polygon

from estribo.layout.grid import Grid, Run
from estribo.layout.outline import LevelPlan
from estribo.model.geometry import Point, Segment, point
from estribo.model.plan import grown

CLOSEST_BEAMS_M = 0.4
SKEW_DEG = 3.0
LINK_SKEW_DEG = 10.0
UNDER_TANK = 0.7  # on the span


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


@dataclass(frozen=True, eq=False)
class Chords:
    plan: LevelPlan
    grid: Grid
    _covers: dict[Segment, list[list[Point]]] = field(default_factory=dict)

    def across(self, panel: Polygon, columns: Sequence[Geometry]) -> list[Chord]:
        """`columns` are those within the panel. Equal levels ask of the same panels."""
        plan, links = self.plan, tuple(self._links(panel))
        around = plan.under, plan.over, plan.drawn, plan.frame_centres.tobytes(), plan.slab_span_m
        key = panel, tuple(columns), links, len(self.grid.lines), around
        if (found := self.grid.chords.get(key)) is None:
            found = self.grid.chords[key] = list(self._find(panel, columns, links))
        return found

    def too_large(self, panel: Polygon, leeway: float) -> bool:
        under_tank = not self.plan.tanks.is_empty and (panel & self.plan.tanks).area > 1
        span, (width, longest) = self.plan.slab_span_m * (UNDER_TANK if under_tank else leeway), _sizes_m(panel)
        return width > 1.05 * span or panel.area > 1.25 * span**2 or longest > 2 * span

    def _find(self, panel: Polygon, columns: Sequence[Geometry], links: Sequence[Segment]) -> Iterator[Chord]:
        plan, edges = self.plan, edges_of(panel)
        corners = [a.end for a, b in _edge_pairs(panel) if a.left @ b.along < -0.3]
        gaps = self.grid.gaps(shapely.get_coordinates(panel))
        lines = [self.grid.lines[i] for i in np.flatnonzero((gaps.min(axis=1) < 0) & (gaps.max(axis=1) > 0))]
        lines += [*self._free_lines(panel, edges, columns), *links]
        ways, centres = _main_ways(edges), shapely.points(plan.frame_centres)
        cuts = shapely.intersection([line.line for line in lines], grown(panel, -0.02))
        for line, cut, length in zip(lines, cuts, shapely.length(cuts), strict=True):
            if length <= CLOSEST_BEAMS_M:
                continue
            is_square = line in links or _is_square(line, ways, SKEW_DEG)
            for piece in [cut] if isinstance(cut, LineString) else shapely.get_parts(cut):
                inner = Run.between(line, shapely.get_coordinates(piece))
                run = Run(line, inner.from_m - 0.02, inner.to_m + 0.02)
                if run.length_m < CLOSEST_BEAMS_M or (room := _room_beside(run, edges)) < CLOSEST_BEAMS_M:
                    continue
                hidden, loaded, drawn = self._shares(run)
                # The axis of a skew or curved wall runs on through rooms with which it has nothing to do.
                if is_square or max(hidden, loaded, drawn) >= 0.4:
                    yield Chord(
                        run=run,
                        hidden=hidden,
                        loaded=loaded,
                        drawn=drawn,
                        columns=sum(grown(column, -0.04).intersects(piece) for column in columns),
                        joins=len(centres) > 1 and bool(shapely.dwithin(piece, centres, 0.25).sum() > 1),
                        corners=sum(math.dist(at, end) < 0.1 for at in corners for end in run.ends.tolist()),
                        room_m=room,
                    )

    def _free_lines(self, panel: Polygon, edges: list[Segment], columns: Sequence[Geometry]) -> Iterator[Segment]:
        """Lines on no axis: through columns, and dividing a large panel evenly."""
        main = max(edges, key=lambda edge: round(edge.length_m, 1))
        points, span = shapely.get_coordinates(panel), self.plan.slab_span_m
        spots = [(np.array(column.centroid.coords[0]), 0.04) for column in columns]
        for direction, angle in ((main.along, main.angle_deg + 90), (main.left, main.angle_deg)):
            low, high = min(stations := (points @ direction).tolist()), max(stations)
            count = math.ceil((high - low) / (1.05 * span))
            even = np.linspace(low, high, count + 1)[1:-1].round(2) if count > 1 else ()
            for spot, within in spots + [(points[0] + (s - points[0] @ direction) * direction, 0.4) for s in even]:
                line = self.grid.through(spot, angle)
                if not self.grid.parallel_near(spot, line, within):
                    yield line

    def _links(self, panel: Polygon) -> Iterator[Segment]:
        """Lines on no axis across a large panel, between an architect's columns that nearly face each other."""
        given, centres = self.plan.given, self.plan.frame_centres
        if given.beams or given.flat or not len(centres) or not self.too_large(panel, 1.0):
            return
        ways = _main_ways(edges_of(panel))
        for a, b in combinations(centres[shapely.dwithin(panel.boundary, shapely.points(centres), 0.25)], 2):
            link = Segment(start=point(a), end=point(b))
            if link.length_m <= self.plan.slab_span_m and grown(panel, -1.0).contains(link.line.centroid):
                line = self.grid.through(a, link.angle_deg)
                if _is_square(line, ways, LINK_SKEW_DEG) and not _is_square(line, ways, SKEW_DEG):
                    yield line

    def _shares(self, run: Run) -> list[float]:
        """How much of a run lies along walls below, masonry above and drawn beams."""
        if (covers := self._covers.get(run.axis)) is None:
            shapes = self.plan.under, self.plan.over, self.plan.drawn
            covers = self._covers[run.axis] = [_covered(run.axis, shape) for shape in shapes]
        low, high = run.from_m, run.to_m
        return [sum(max(min(b, high) - max(a, low), 0.0) for a, b in stretches) / run.length_m for stretches in covers]


@lru_cache(maxsize=1024)
def _covered(axis: Segment, shape: Geometry) -> list[Point]:
    """The stretches of an axis that lie along a shape. Those that only cross it do not count."""
    pieces = shapely.get_parts(axis.line & shape) if not shape.is_empty else np.empty(0, object)
    return [axis.reach(shapely.get_coordinates(piece).tolist()) for piece in pieces[shapely.length(pieces) > 0.6]]


@lru_cache(maxsize=1024)
def _sizes_m(panel: Polygon) -> tuple[float, float]:
    """Its width, and its length."""
    width = 2 * shapely.maximum_inscribed_circle(panel, 0.02).length
    return width, max(edge.length_m for edge in edges_of(shapely.oriented_envelope(panel)))


def _is_square(line: Segment, ways: Sequence[float], within_deg: float) -> bool:
    return any(abs((line.angle_deg - way + 45) % 90 - 45) < within_deg for way in ways)


def _main_ways(edges: Sequence[Segment]) -> list[float]:
    """The directions of a panel's longer edges."""
    longest_m = max(edge.length_m for edge in edges)
    return [edge.angle_deg for edge in edges if edge.length_m > 0.45 * longest_m]


def _edge_pairs(panel: Polygon) -> Iterator[tuple[Segment, Segment]]:
    for ring in shapely.get_rings(panel):
        edges = [edge for edge in edges_of(ring) if edge.length_m > 0.02]
        yield from pairwise(edges + edges[:1])


def edges_of(shape: Geometry) -> list[Segment]:
    has_holes = isinstance(shape, Polygon) and shapely.get_num_interior_rings(shape)
    rings = shapely.get_rings(shape) if has_holes else [shape]
    corners = (map(tuple, shapely.get_coordinates(ring).tolist()) for ring in rings)
    return [Segment(start=a, end=b) for ring in corners for a, b in pairwise(ring)]


def _room_beside(run: Run, edges: Sequence[Segment]) -> float:
    """The least width that a chord leaves on either side, to the edges that run along with it."""
    offsets, beside = [run.axis.offset(edge.start) for edge in edges], []
    for edge, start in zip(edges, offsets, strict=True):
        if abs((end := run.axis.offset(edge.end)) - start) > 0.4 * edge.length_m:
            continue
        first, last = run.axis.reach((edge.start, edge.end))
        if min(last, run.to_m) - max(first, run.from_m) > 0.15 and abs(end - start) < 0.4 * (last - first):
            beside.append(abs(start + end) / 2)
    return min(max(offsets), -min(offsets), *beside)
