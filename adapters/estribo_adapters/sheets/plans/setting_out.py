"""What no chain across a plan locates: columns off their axes, the tips of beams, and all that is skew."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np
import shapely

from estribo.model.framing import Framing
from estribo.model.geometry import Array, Point, Segment, axes, point
from estribo.model.plan import grown
from estribo.model.structure import Column
from estribo_adapters.sheets.common.grid import SAME_M, Grid
from estribo_adapters.sheets.common.plan import around
from estribo_adapters.sheets.common.words import cm
from estribo_adapters.sheets.drawing.canvas import Canvas
from estribo_adapters.sheets.drawing.font import width_mm
from estribo_adapters.sheets.drawing.primitives import SMALL

SHORTEST_EDGE_M = 0.1
ASIDE_MM = (2.5, 6.0)  # from a column to a dimension beside it


@lru_cache(maxsize=4)
def free_edges(framing: Framing) -> list[Segment]:
    free, edges = framing.concrete_shape.boundary - grown(framing.supports_shape, 0.01), []
    for part in shapely.get_parts(shapely.line_merge(free)):
        corners = shapely.get_coordinates(part.simplify(0.005))
        edges += [Segment(start=point(a), end=point(b)) for a, b in pairwise(corners)]
    return [edge for edge in edges if edge.length_m > SHORTEST_EDGE_M]


def locate_column(canvas: Canvas, grid: Grid, column: Column, k: float, fixed: Array | None = None) -> None:
    """From each nearest axis to a face, unless it passes through a face or the centre; or else to its `fixed` point."""
    if column.blades or not grid.measuring(axes(column.angle_deg)[0]):
        return
    family = grid.family_of(column.angle_deg)
    corners = shapely.get_coordinates(column.shape) @ family.frame.T
    lows, highs = corners.min(axis=0).tolist(), corners.max(axis=0).tolist()
    for way in (0, 1):
        middle = (lows[way] + highs[way]) / 2
        marks = [middle] if column.round else [lows[way], middle, highs[way]]
        marks = marks if fixed is None else [float(fixed @ family.frame[way])]
        _, axis = family.nearest(way, middle if fixed is None else marks[0])
        if min(abs(axis - at) for at in marks) < SAME_M:
            continue
        face = (max if lows[way] < axis < highs[way] else min)(marks, key=lambda at: abs(at - axis))
        frame, text = family.frame[[way, 1 - way]], cm(abs(face - axis))
        sides = [(edge[1 - way] * k, side, gap) for gap in ASIDE_MM for edge, side in ((lows, -1), (highs, 1))]
        spots = np.array([((face + axis) * k / 2, edge + side * (gap + 1.8)) for edge, side, gap in sides]) @ frame
        costs = canvas.costs(spots, width_mm(text, SMALL) + 2, 4.5, family.angle_deg + 90 * way)
        edge, side, gap = sides[int((costs + 10 * np.arange(len(sides))).argmin())]
        stops = sorted((axis * k, face * k))
        points, origins = (np.array([(at, row) for at in stops]) @ frame for row in (edge + side * gap, edge))
        canvas.chain(points, [text], -side if way else side, origins)


def locate_planted(canvas: Canvas, framing: Framing, column: Column, k: float) -> None:
    """No location plan holds a column that starts on a beam, so it is measured along it from the nearest face."""
    if (beam := framing.beam_under(column)) is None:
        return
    stations = beam.stations(shapely.get_coordinates(column.shape))
    low, high = float(stations.min()), float(stations.max())
    joints = framing.in_columns[beam.mark] or framing.in_beams[beam.mark]
    runs = [(j.to_m, low, high) for j in joints if j.to_m < low]
    runs += [(low, high, j.from_m) for j in joints if j.from_m > high]
    if stops := min(runs, key=lambda run: run[2] - run[0], default=None):
        _along(canvas, framing, beam, stops, beam.width_m / 2 + 6 / k, k)


def locate_tips(canvas: Canvas, framing: Framing, k: float) -> None:
    """A beam that ends in the air, from the last face that it passes."""
    for beam in framing.beams:
        joints = framing.seats(beam) + framing.in_beams[beam.mark]
        if joints:
            for stops in ((0.0, min(j.from_m for j in joints)), (max(j.to_m for j in joints), beam.length_m)):
                if stops[1] - stops[0] > 0.02:
                    _along(canvas, framing, beam, stops, beam.width_m / 2 + 3 / k, k)


def _along(canvas: Canvas, framing: Framing, line: Segment, stops: Sequence[float], aside_m: float, k: float) -> None:
    """On the inner side, since the overall dimensions run outside the plan."""
    side = 1 if line.offsets(point(framing.concrete_shape.envelope.centroid.coords[0])) > 0 else -1
    points, origins = ([line.at(at, side * away) * k for at in stops] for away in (aside_m, 0.0))
    canvas.chain(points, [cm(gap) for gap in np.diff(stops)], origins=origins)


def skew_points(framing: Framing, grid: Grid) -> list[Array]:
    """The ends of the beams, walls, blades and free edges that follow none of the building's own axes.

    In a wing with axes of its own, chains from those locate them instead.
    """
    blades = [blade for column in framing.columns for blade in column.blades]
    found: list[Point] = []
    lines: list[Segment] = [*framing.beams, *framing.walls, *blades, *free_edges(framing)]
    for line in lines:
        if not grid.measuring(line.along):
            for x, y in (line.start, line.end):
                found += [(x, y)] * all(abs(x - u) + abs(y - v) > 0.025 for u, v in found)
    return [np.array(at) for at in sorted(found, key=lambda at: (-round(at[1]), at[0]))]


def name_points(canvas: Canvas, points: Sequence[Array], k: float) -> None:
    for number, (x, y) in enumerate((at * k for at in points), 1):
        canvas.circle((x, y), 0.6, "outline")
        spots = around((x - 1, y - 1, x + 1, y + 1), width_mm(f"#{number}", SMALL), SMALL)
        canvas.label(f"#{number}", spots, target=(x, y))
