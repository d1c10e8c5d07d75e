"""The cut along a run of a stair, and the elevation of a landing beam, each with its bars drawn out."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely
from shapely import Geometry

from estribo.members.stair.solids import run_side, trestle_side
from estribo.model.bars import BarSet
from estribo.model.geometry import Array, Segment, axes, merged, polygons
from estribo.model.stairs.runs import Run, Scheme, Trestle
from estribo_adapters.sheets.common.bars import LOOPS, bent, callout, grouped, legs_cm, shifts
from estribo_adapters.sheets.common.detail import headed, paragraphs, stacked
from estribo_adapters.sheets.common.sketches import in_a_row, loop_sketch
from estribo_adapters.sheets.common.words import Words, cm, level
from estribo_adapters.sheets.details.measures import chain_along, distinct, draw_dots, steps
from estribo_adapters.sheets.drawing.canvas import BESIDE_MM, Canvas, readable
from estribo_adapters.sheets.drawing.drawing import Drawing
from estribo_adapters.sheets.drawing.font import width_mm
from estribo_adapters.sheets.drawing.primitives import MEDIUM, SMALL

APART_MM = 11.0  # between bars drawn out


def run_cut(scheme: Scheme, number: int, bars: Sequence[BarSet], names: Sequence[str], k: float, say: Words) -> Drawing:
    """`names` are those of what its two ends rest on."""
    run, canvas = scheme.runs[number], Canvas()
    own = [one for one in bars if one.group == run.group]
    shared = [one for turn in scheme.turns if 0 <= number - turn.run <= 1 for one in bars if one.group == turn.group]
    seats = [shapely.box(seat.from_m, seat.low_m, seat.to_m, seat.high_m) for seat in run.seats]
    _outline(canvas, side := merged([run_side(run), *seats]), k)
    main = [one for one in own if one.role != "distribution"]
    for one in main:
        canvas.line(run.in_side(bent(one)) * k, "light-bar")
    across = [
        one for one in own + shared if one.role == "distribution" and np.ptp(run.stations(one.points[:, :2])) < 0.05
    ]
    for one in across:
        draw_dots(canvas, one, run.in_side(one.points[0] + shifts(one)), k)
    _levels(canvas, run, side, names, k, say)
    _name_dots(canvas, run, across, k)
    soffit = run.under(run.waist_m) * k
    for role, way, face in (("bottom", -1, soffit), ("top", 1, run.crown * k + (0, 0.2 * k))):
        placed: list[tuple[float, float, int]] = []
        for one in (one for one in main if one.role == role):
            points = run.in_side(one.points) * k
            first, last = points[:, 0].min() - 14, points[:, 0].max() + 14
            row = min(set(range(len(placed) + 1)) - {at for a, b, at in placed if a < last and first < b})
            placed.append((first, last, row))
            clear = max((way * (np.interp(points[:, 0], *face.T) - points[:, 1])).max(), 0.0)
            for wall in (seat for seat in run.seats if seat.kind == "wall" and first < seat.axis_m * k < last):
                near = points[abs(points[:, 0] - wall.axis_m * k) < 0.3 * k, 1]
                clear = max([clear, *(wall.high_m * k - 6 - near if way > 0 else ())])
            _draw_out(
                canvas, [one], points + (0, way * (clear + (0.3 * k + 8) * (way < 0) + APART_MM * (1 + 1.6 * row)))
            )
    _chain(canvas, run, k)
    lines = []
    groups = {run.group, *(turn.group for turn in scheme.turns if turn.run == number)}  # a landing is listed once
    listed = (one for one in bars if one.role == "distribution" and one.group in groups)
    for same in grouped(listed, lambda one: (one.mark, one.group, one.layer)):
        wheres = ("holders", "across") if same[0].group == run.group else ("gap", "landing")
        lines.append(f"{callout(same, pitch=True)} {say(wheres[same[0].layer > 1])}")
    treads = dict.fromkeys(cm(b[0] - a[0]) for a, b in pairwise(run.steps[1:]) if 0 < b[0] - a[0] <= 0.5 + 1e-3)
    sizes = say("steps", len(run.steps) // 2, 100 * scheme.height_m / scheme.stair.risers, ", ".join(treads))
    title = say("run-size", number + 1, cm(run.waist_m), cm(run.width_m))
    hangers = [
        _loop([one], np.array([(*run.along, 0), (0, 0, 1)]), k, say("hung", names[1]))
        for one in own
        if one.role == "stirrup"
    ]
    return headed(stacked([canvas, in_a_row([paragraphs(lines, 150), *hangers], 8)], 3), title, [sizes], height=MEDIUM)


def trestle_cut(trestle: Trestle, number: int, bars: Sequence[BarSet], base: str, k: float, say: Words) -> Drawing:
    """`base` names the beam under its posts."""
    canvas, own = Canvas(), [one for one in bars if one.group == trestle.group]
    _outline(canvas, trestle_side(trestle), k)
    for z in (0.0, -trestle.base_depth_m):
        canvas.line(np.array([(-0.1, z), (trestle.length_m + 0.1, z)]) * k, "context")
    for one in own:
        if one.role not in LOOPS:
            canvas.line(_side(trestle, bent(one)) * k, "light-bar")
            continue
        corners = _side(trestle, one.points[2:5])
        ends, across = np.array([corners.min(axis=0), corners.max(axis=0)]), int(one.role == "tie")
        ends[:, across] = ends[:, across].mean()
        for shift in shifts(one):
            canvas.line((ends + (trestle.along @ shift[:2], shift[2])) * k, "context")
    stops = [0.0, trestle.post_m, trestle.length_m - trestle.post_m, trestle.length_m]
    chain_along(canvas, 0, stops, -trestle.base_depth_m * k - 6, k)
    feet = [one.points[:, 2].min() - one.diameter_m / 2 for one in own if one.role == "main"]
    heights = [min(feet, default=0.0), 0.0, trestle.top_m - trestle.depth_m, trestle.top_m]
    chain_along(canvas, 1, heights, -0.1 * k - 4, k)
    canvas.text(base, trestle.length_m / 2 * k, -trestle.base_depth_m / 2 * k, bold=True)
    for same in grouped(
        (one for one in own if one.role in ("bottom", "top", "main")), lambda one: (one.mark, one.role)
    ):
        points = _side(trestle, same[0].points) * k
        aside = {"main": (trestle.length_m * k + 14, 0), "bottom": (0, trestle.depth_m * k + 8)}
        each = f" {say('each-post', sum(one.count for one in same) // 2)}" * (same[0].role == "main")
        _draw_out(canvas, same, points + aside.get(same[0].role, (0, 0.3 * k + 20)), each)
    loops = []
    for same in grouped((one for one in own if one.role in LOOPS), lambda one: (one.mark, one.role)):
        second = (0, 0, 1) if same[0].role == "stirrup" else (*trestle.along, 0)
        loops.append(_loop(same, np.array([(*trestle.left, 0), second]), k, say(f"{same[0].role}s-in")))
    sizes = (cm(side) for side in (trestle.width_m, trestle.depth_m, trestle.width_m, trestle.post_m))
    return headed(in_a_row([canvas, stacked(loops, 5)], 6), say("trestle", number, *sizes), [], height=MEDIUM)


def _loop(same: Sequence[BarSet], frame: Array, k: float, where: str) -> Drawing:
    loop = loop_sketch(same, frame, k, pitch=True)
    box = loop.bounds()
    loop.text(where, (box.left + box.right) / 2, box.bottom - 2)
    return loop


def _side(way: Segment, points: Array) -> Array:
    return np.column_stack([way.stations(points[:, :2]), points[:, 2]])


def _outline(canvas: Canvas, shape: Geometry, k: float) -> None:
    for part in polygons(shape):
        canvas.line(shapely.get_coordinates(part.exterior) * k, "cut")


def _levels(canvas: Canvas, run: Run, side: Geometry, names: Sequence[str], k: float, say: Words) -> None:
    for seat, name, end, way in zip(run.seats, names, side.bounds[::2], (-1, 1), strict=True):
        top = run.folds[0 if way < 0 else -1][1]
        if seat.on >= 0:
            name = say("carrier" if seat.kind == "landing" else "trestle-short", seat.on + 1)
        for row, text in enumerate((level(top), name)):
            canvas.text(text, end * k + 2 * way, top * k - 3.5 * row, align=way, bold=bool(row))


def _name_dots(canvas: Canvas, run: Run, across: Sequence[BarSet], k: float) -> None:
    """One bar of each kind, on a leader to under the soffit."""
    for same in grouped(across, lambda one: (one.mark, one.group, one.layer)):
        most = max(same, key=lambda one: one.count)
        x, y = run.in_side(most.points[0] + shifts(most))[most.count // 2].tolist()
        under = float(np.interp(x, *run.under(run.waist_m).T)) * k - 3
        canvas.line([(x * k, y * k), (x * k + 2, under)], "dimension")
        canvas.label(most.mark, [(x * k + 3, under - 1.8), (x * k + 5, under - 1)], target=(x * k + 2, under))


def _chain(canvas: Canvas, run: Run, k: float) -> None:
    """Under all that is drawn, with a line up to the soffit at each stop."""
    risers = [run.steps[0][0], run.steps[-1][0]] + [s for a, b in _landings(run) for s in (a, b)]
    stops, low = distinct([*run.ends_m, *run.faces_m, *risers], 0.012), canvas.bounds().bottom - 3
    texts = [text.box for text in canvas.texts]
    for x, top in zip(
        [stop * k for stop in stops], (np.interp(stops, *run.under(run.waist_m).T) * k).tolist(), strict=True
    ):
        for box in sorted((box for box in texts if box.left < x < box.right and box.top < top), key=lambda b: -b.top):
            canvas.line([(x, top), (x, min(box.top, top))], "axis")
            top = min(box.bottom, top)
        canvas.line([(x, top), (x, low)], "axis")
    canvas.close_chain([(s * k, low) for s in stops], steps(stops), np.array([0.0, -1.0]))


def _landings(run: Run) -> Iterator[tuple[float, float]]:
    """Those between two of its flights."""
    return ((a[0], b[0]) for a, b in pairwise(run.steps) if b[0] - a[0] > 0.5 + 1e-3)


def _draw_out(canvas: Canvas, same: Sequence[BarSet], points: Array, remark: str = "") -> None:
    """The call-out goes over its longest side, each side's length beside it, and the angle in each skew bend."""
    bars = same[0]
    canvas.line(points, "bar")
    legs, longest = legs_cm(bars), bars.longest
    for side, (start, end) in enumerate(pairwise(points)):
        angle = readable(math.degrees(math.atan2(end[1] - start[1], end[0] - start[0])))
        (along, up), middle = axes(angle), (start + end) / 2
        if side == longest:
            text = callout(same, pitch=bars.group.startswith("flight")) + remark
            spare = max(width_mm(text, SMALL) - math.dist(start, end), 0.0) / 2 + 2
            spots = [middle + s * along + (BESIDE_MM + h) * up for h in (0.3, 4.0) for s in (0, spare, -spare)]
            canvas.label(text, spots, angle, target=middle)
        if len(legs) > 1:
            spots = [middle + way * up * gap for gap in (BESIDE_MM + 0.3, BESIDE_MM + 1.5) for way in (-1, 1)]
            canvas.label(legs[side], spots, angle, target=middle)
    for before, corner, after, turn in zip(points, points[1:], points[2:], bars.turns.tolist(), strict=False):
        if (inner := round(180 - math.degrees(turn))) not in (90, 180):
            inward = np.sum([(end - corner) / max(math.dist(end, corner), 1e-9) for end in (before, after)], axis=0)
            inward /= max(math.hypot(*inward), 1e-9)
            spots = [corner + inward * away for away in (4.5, 6, -4.5, -6, 8)]
            canvas.label(f"{inner}°", spots, target=corner)
