"""The large section of a core or wall-column: every bar, the spacings along each blade, and each tie beside it."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely
from shapely import Geometry, LineString

from estribo.members.column.outline import outline_of
from estribo.model.bars import BarSet
from estribo.model.blades import Blade
from estribo.model.geometry import Array, axes
from estribo_adapters.sheets.common.bars import grouped
from estribo_adapters.sheets.common.plan import scaled
from estribo_adapters.sheets.common.words import Words, cm
from estribo_adapters.sheets.details.column_section import draw_faces, draw_outline, draw_ties, faces_m, ties_by_section
from estribo_adapters.sheets.details.column_view import ColumnView
from estribo_adapters.sheets.details.symbols import draw_rods
from estribo_adapters.sheets.details.ties import tie_sketch
from estribo_adapters.sheets.drawing.canvas import Canvas, readable
from estribo_adapters.sheets.drawing.drawing import Drawing
from estribo_adapters.sheets.drawing.font import width_mm
from estribo_adapters.sheets.drawing.primitives import SMALL, Line

AXIS_MM = 7.0
CHAIN_MM = 2.5  # from a face to the chain of its bars
SAME_M = 0.003


def core_section(view: ColumnView, index: int, k: float, say: Words) -> tuple[Drawing, Drawing]:
    """The section, and the list of its upright bars."""
    canvas, shape, middle_m = Canvas(), view.shape(index), view.middle_m(index)
    places, rods = ties_by_section(view, index)[0], view.rods_in(index)
    draw_outline(canvas, view, index, k, "cut")
    draw_ties(canvas, view, places, k)
    listed = draw_rods(canvas, rods, middle_m, k)
    walls = list(_walls(view, index))
    sides = [_clearer_side(wall, shape, k) for wall in walls]
    for wall, side in zip(walls, sides, strict=True):
        if rods:
            _draw_spacings(canvas, wall, side, shape, np.array([rod.at(middle_m) for rod in rods]), k)
    if view.lifts[index].column.blades:
        _draw_centroid(canvas, view, index, k)
    _name_ties(canvas, view, [runs[0] for runs in places], walls, sides, k)
    faces = [np.unique(faces_m(view, index, axis).round(3)) for axis in (0, 1)]
    draw_faces(canvas, [[row, row[[0, -1]]] if len(row) > 2 else [row] for row in faces], k, 2.5)
    _draw_out(canvas, view, [runs for runs in places if runs[0].role == "tie"], scaled(shape, k), k, say)
    return canvas, listed


def _walls(view: ColumnView, index: int) -> Iterator[Blade]:
    """The blades from face to face. Those in one line are one."""
    column, shape = view.lifts[index].column, view.shape(index)
    half = np.array([column.bx_m, 0] if column.bx_m >= column.by_m else [0, column.by_m]) / 2
    whole = Blade(start=tuple(-half), end=tuple(half), thickness_m=min(column.bx_m, column.by_m))
    found: list[LineString] = []
    for own in sorted(outline_of(column).blades or [whole], key=lambda blade: -blade.thickness_m):
        start, end = view.local(np.array([own.start, own.end]) @ axes(column.angle_deg) + column.centre)
        blade = Blade(start=tuple(start), end=tuple(end), thickness_m=own.thickness_m)
        middle = blade.line.centroid
        if not any(line.dwithin(middle, SAME_M) and line.dwithin(shapely.Point(end), SAME_M) for line in found):
            parts = shapely.get_parts(shape & LineString([blade.at(-shape.length), blade.at(shape.length)]))
            found.append(min(parts, key=middle.distance))
            start, *_, end = found[-1].coords
            yield Blade(start=start, end=end, thickness_m=blade.thickness_m)


def _beside(wall: Blade, side: int, shape: Geometry, k: float) -> Geometry:
    """The stretches of the line along one face that other blades leave free."""
    away = side * (wall.thickness_m / 2 + 0.5 / k)
    return LineString([wall.at(0, away), wall.at(wall.length_m, away)]) - shape


def _clearer_side(wall: Blade, shape: Geometry, k: float) -> int:
    """1 for its left. Of two that are as clear, the one away from the centroid."""
    inward = float(wall.offsets(shape.centroid.coords[0]))
    return max((1, -1), key=lambda side: (round(_beside(wall, side, shape, k).length, 2), -side * round(inward, 2)))


def _draw_spacings(canvas: Canvas, wall: Blade, side: int, shape: Geometry, bars: Array, k: float) -> None:
    """From the concrete's face through the axes of the bars. Equal steps are counted: `8x12.5`."""
    stations = wall.stations(bars[abs(wall.offsets(bars)) < wall.thickness_m / 2])
    for stretch in (part for part in shapely.get_parts(_beside(wall, side, shape, k)) if part.length > 0.02):
        first, *_, last = np.sort(wall.stations(shapely.get_coordinates(stretch)))
        stops = np.sort([first, *stations[(stations > first) & (stations < last)], last])
        runs: list[list[float]] = []
        for a, b in pairwise(stops[np.diff(stops, prepend=-np.inf) > SAME_M].tolist()):
            if runs and abs(b - a - (runs[-1][1] - runs[-1][0])) < 1e-3:
                runs[-1].append(b)
            else:
                runs.append([a, b])
        ends = [runs[0][0], *(run[-1] for run in runs)]
        steps = [(len(run) - 1, round(100 * (run[-1] - run[0]) / (len(run) - 1), 1)) for run in runs]
        texts = [f"{f'{count}x' * (count > 1)}{step_cm:g}" for count, step_cm in steps]
        away = side * (wall.thickness_m / 2 + CHAIN_MM / k)
        canvas.close_chain([wall.at(end, away) * k for end in ends], texts, side * wall.left)


def _draw_centroid(canvas: Canvas, view: ColumnView, index: int, k: float) -> None:
    """The location plan sets a core out by it. It is dimensioned above and on the right."""
    centre, box = view.local(np.array(view.lifts[index].column.centre)), canvas.bounds()
    for axis, way in ((0, 1), (1, -1)):
        faces = faces_m(view, index, axis)
        stops = [faces.min(), centre[axis], faces.max()]
        points = [(stop * k, box[3 - axis] + 2.5)[::way] for stop in stops]
        canvas.chain(points, [f"{cm(stops[1] - stops[0])} (CG)", cm(stops[2] - stops[1])], side=way)
        arm = np.array((AXIS_MM / 2, 0)[::way])
        canvas.line([centre * k - arm, centre * k + arm], "outline")
    canvas.label("CG", centre * k + np.array([(-3.5, -2.5), (3.5, -2.5), (-3.5, 2.5), (3.5, 2.5)]), target=centre * k)


def _name_ties(
    canvas: Canvas, view: ColumnView, ties: Sequence[BarSet], walls: Sequence[Blade], sides: Sequence[int], k: float
) -> None:
    """Each closed tie, and one cross-tie of each mark in each blade, from the face that has no chain."""
    placed = []
    for number, bars in enumerate(ties, 1):
        corners = view.local(bars.points[[2, 4] if bars.role == "tie" else [1, 2], :2])
        middle = shapely.Point(corners.mean(axis=0))
        # Where blades meet, it belongs to the one that holds both its ends.
        ranks = [
            (wall.strip(wall.thickness_m).distance(shapely.points(corners)).max().round(2), wall.line.distance(middle))
            for wall in walls
        ]
        placed.append((ranks.index(min(ranks)), bars.mark, number * (bars.role == "tie"), corners))
    # Cross-ties first: a closed tie can be named anywhere along it.
    for same in grouped(sorted(placed, key=lambda one: one[2]), lambda one: one[:3]):
        at, mark, _, corners = sorted(same, key=lambda one: tuple(one[3][0]))[len(same) // 2]
        wall, side = walls[at], -sides[at]
        stations, offsets = wall.stations(corners), wall.offsets(corners)
        text, edge = f"{len(same)}x {mark}" if len(same) > 1 else mark, side * max(side * offsets)
        along = np.interp([0.5, 0.7, 0.3, 0.85, 0.15], [0, 1], stations)
        options = [(s, side * (wall.thickness_m / 2 + gap / k)) for gap in (4, 8) for s in along]
        spots = np.array([wall.at(*option) for option in options]) * k
        best = int(
            (
                canvas.costs(spots, width_mm(text, SMALL) + 4, 3, readable(wall.angle_deg)) + np.arange(len(spots))
            ).argmin()
        )
        station, away = options[best]
        canvas.line([wall.at(station, edge) * k, wall.at(station, away - side * 1.6 / k) * k], "dimension")
        canvas.label(text, [spots[best]], wall.angle_deg, target=wall.at(station, edge) * k)


def _draw_out(
    canvas: Canvas, view: ColumnView, places: Sequence[Sequence[BarSet]], shape: Geometry, k: float, say: Words
) -> None:
    """Each closed tie is moved square to its length, to the nearest free paper."""
    chains = [LineString(line.points) for line in canvas.lines if line.pen == "dimension"]
    chains += [LineString(dimension.ends) for dimension in canvas.dimensions]
    taken = [shape, *chains, *(shapely.Polygon(text.corners) for text in canvas.texts)]
    box = canvas.bounds()
    for runs in sorted(places, key=lambda runs: -runs[0].length_m):
        corners = view.local(runs[0].points[2:5, :2])
        dx, dy = max(np.diff(corners, axis=0), key=lambda side: round(math.hypot(*side), 3))
        angle = readable(math.degrees(math.atan2(dy, dx)))
        frame = axes(angle) @ view.frame[:2, :2]
        sketch = tie_sketch(runs, np.column_stack([frame, (0, 0)]), k, say)
        room = shapely.get_coordinates(shapely.box(*sketch.bounds()).buffer(2, join_style="mitre"))
        # The sketch lies where the tie does in the building's axes.
        origin = view.local(np.zeros(2)) * k
        reach = np.arange(0, box.width + box.height + 30 * len(places), 1.5)
        shifts = origin + np.column_stack([reach, -reach]).reshape(-1, 1) * axes(angle)[1]
        rooms = shapely.polygons(room @ axes(angle) + shifts[:, None])
        blocked = shapely.STRtree(taken).query(rooms, "intersects")[0]
        best = int(np.setdiff1d(np.arange(len(rooms)), blocked)[0])
        taken.append(rooms[best])
        canvas.add(_turned(sketch, angle), *shifts[best])


def _turned(drawing: Drawing, angle_deg: float) -> Drawing:
    turned, turn = Drawing(), axes(angle_deg)
    turned.lines = [Line(line.points @ turn, *line[1:]) for line in drawing.lines]
    for text in drawing.texts:
        x, y = (np.array([text.x, text.y]) @ turn).tolist()
        turned.texts.append(text._replace(x=x, y=y, angle_deg=angle_deg))
    return turned
