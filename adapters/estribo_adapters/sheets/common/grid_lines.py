"""The axes on a plan: their lines, their names in bubbles, and the dimensions between them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely import Geometry

from estribo.model.geometry import Array, Point
from estribo_adapters.sheets.common.detail import Detail
from estribo_adapters.sheets.common.grid import SERVES_M, Family, Grid
from estribo_adapters.sheets.common.paper import Paper
from estribo_adapters.sheets.common.split import BUBBLE_MM, Axis, plan_scale
from estribo_adapters.sheets.common.words import cm
from estribo_adapters.sheets.drawing.canvas import Canvas, spread
from estribo_adapters.sheets.drawing.drawing import Drawing
from estribo_adapters.sheets.drawing.primitives import MEDIUM, SMALL, Text

CHAIN_MM = 16.0  # from the plan to its dimensions; members' names and the marks of cuts stand in between
PAST_CHAIN_MM = 7.0
BARE_MM = 7.0  # from the plan to the bubbles, where there are no dimensions
MORE_MM = 18.0  # they need this much more width than the paper allows any plan
STEP_M = 0.005


def scale_with_axes(shape: Geometry, paper: Paper) -> int:
    """For a plan of that shape, with the dimensions and bubbles round it."""
    left, bottom, right, top = shape.bounds
    for scale in (50, 75, 100):
        more_m = MORE_MM * scale / 1000
        if plan_scale(right - left + more_m, top - bottom + more_m / 4, paper) <= scale:
            break
    return scale


def gaps_cm(stations_m: Sequence[float] | Array) -> list[str]:
    """The stations are rounded and not the gaps, so that a chain adds up to its whole."""
    steps = [round((at - stations_m[0]) / STEP_M + 1e-3) for at in stations_m]
    return [cm(abs(last - first) * STEP_M) for first, last in zip(steps, steps[1:], strict=False)]


def within(family: Family, way: int, low_m: float, high_m: float) -> dict[str, float]:
    """The axes of that stretch, or else the nearest."""
    found = {name: at for name, at in family.stations_m[way].items() if low_m - SERVES_M <= at <= high_m + SERVES_M}
    return found or dict([family.nearest(way, (low_m + high_m) / 2)])


def bubble(drawing: Drawing, name: str, at: Point) -> None:
    x, y = at
    drawing.circle((x, y), BUBBLE_MM, "outline")
    drawing.texts.append(Text(name, x, y, MEDIUM if len(name) < 3 else SMALL, bold=True))


def draw_grid(
    canvas: Canvas, grid: Grid, shape: Geometry, k: float, chains: bool = True, across: bool = True
) -> list[Axis]:
    """Round a plan that shows `shape`. Numbers stand above it and letters to its left; a wing's, where it is open.

    Unless they go `across`, the lines stop at the plan.
    """
    drawn = []
    for family in grid.families:
        if family is grid.families[0]:
            box = np.reshape(shape.bounds, (2, 2))
        else:
            wing = shapely.polygons(_corners(family.reach_m + np.array([[-1.0], [1.0]])) @ family.frame) & shape
            if wing.is_empty:
                continue
            local = shapely.get_coordinates(wing) @ family.frame.T
            box = np.array([local.min(axis=0), local.max(axis=0)])
        for way in (0, 1):
            side = 1 - way if family is grid.families[0] else _open_side(family, way, box, shape, k)
            reach = box.copy()
            if not across:
                reach[:, 1 - way] = box[side, 1 - way]
            drawn += _draw_axes(canvas, family, way, reach, side, k, chains, ends=family is grid.families[0])
    return drawn


def _corners(box: Array) -> Array:
    (left, bottom), (right, top) = box
    return np.array([(left, bottom), (right, bottom), (right, top), (left, top)])


def _open_side(family: Family, way: int, box: Array, shape: Geometry, k: float) -> int:
    covered = []
    for side in (0, 1):
        band = box.copy()
        band[1 - side, 1 - way] = box[side, 1 - way] + (2 * side - 1) * 30 / k
        covered.append(round((shapely.polygons(_corners(band) @ family.frame) & shape).area, 1))
    return 1 - way if covered[0] == covered[1] else int(np.argmin(covered))


def _draw_axes(
    canvas: Canvas, family: Family, way: int, box: Array, side: int, k: float, chains: bool, ends: bool
) -> list[Axis]:
    frame, outward = family.frame[[way, 1 - way]], 2 * side - 1
    shown = within(family, way, *box[:, way])
    edge, far = float(box[side, 1 - way]) * k, float(box[1 - side, 1 - way]) * k - outward * 3
    knee = edge + outward * (CHAIN_MM + PAST_CHAIN_MM - 2 if chains else BARE_MM - 2)
    places, drawn, ((a, b), (c, d)) = [at * k for at in shown.values()], [], frame.tolist()
    for name, at, moved in zip(shown, places, spread(places, [2 * BUBBLE_MM + 0.6] * len(places)), strict=True):
        path = (at, far), (at, knee), (moved, knee + 2 * outward), (moved, knee + (2 + BUBBLE_MM) * outward)
        start, bend, rim, centre = [(u * a + v * c, u * b + v * d) for u, v in path]
        canvas.line([start, bend], "axis")
        canvas.line([bend, rim], "dimension")
        bubble(canvas, name, centre)
        drawn.append(Axis(name, start, bend))
    stops = list(shown.values())
    if ends:  # the outermost faces tie the concrete to the axes
        stops = sorted([*stops, *(end for end in box[:, way].tolist() if min(abs(end - at) for at in stops) > 0.004)])
    if chains and len(stops) > 1:
        points = np.array([(at * k, edge + outward * CHAIN_MM) for at in stops]) @ frame
        reach = np.array([0.0 if at in shown.values() else CHAIN_MM - 6 for at in stops])
        canvas.chain(points, gaps_cm(stops), origins=points - outward * np.outer(reach, frame[1]))
    return drawn


def chained(parts: Sequence[Detail], grid: Grid, shape: Geometry, k: float) -> list[Detail]:
    """The parts of a split plan, with the chains between axes again on those that the plan's own do not reach."""
    if len(parts) == 1:
        return list(parts)
    (left, _, _, top), done = (side * k for side in shape.bounds), []
    for part in parts:
        canvas, lines = Canvas(), [line.points for line in part.drawing.lines if line.pen == "axis"]
        canvas.add(part.drawing)
        for way in (0, 1):
            shown = {}
            for at in grid.families[0].stations_m[way].values():
                if own := [points[:, 1 - way] for points in lines if abs(points[:, way] - at * k).max() < 0.01]:
                    shown[at] = max(own, key=np.ptp)
            if len(shown) > 1:
                ends = next(iter(shown.values()))
                row = ends.min() + 5 if way else ends.max() - 5
                if row > left if way else row < top:
                    canvas.chain([(row, at * k) if way else (at * k, row) for at in shown], gaps_cm(list(shown)))
        done.append(replace(part, drawing=canvas))
    return done


def draw_overall(canvas: Canvas, shape: Geometry, k: float) -> None:
    """Under the plan and to its right."""
    left, bottom, right, top = (side * k for side in shape.bounds)
    x, y = right + CHAIN_MM, bottom - CHAIN_MM
    canvas.chain([(left, y), (right, y)], [cm((right - left) / k)], origins=[(left, y + 10), (right, y + 10)])
    canvas.chain([(x, bottom), (x, top)], [cm((top - bottom) / k)], origins=[(x - 10, bottom), (x - 10, top)])
