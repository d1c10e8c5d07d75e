"""What the elevations of columns and cores share: levels, runs of ties, and upright bars drawn out."""

from collections.abc import Sequence

import numpy as np

from estribo.model.bars import BarSet
from estribo_adapters.sheets.common.bars import LOOPS, callout, crank_m, grouped, legs_cm
from estribo_adapters.sheets.common.sketches import SHORTEST_LEG_MM, draw_bar, pile, with_legs
from estribo_adapters.sheets.common.words import Words, cm, level, whole_cm
from estribo_adapters.sheets.details.column_view import ColumnView, Run, levels_m
from estribo_adapters.sheets.details.ties import each_lift, run_text, tie_runs
from estribo_adapters.sheets.drawing.canvas import BESIDE_MM, Canvas
from estribo_adapters.sheets.drawing.drawing import Drawing
from estribo_adapters.sheets.drawing.font import shortened, width_mm
from estribo_adapters.sheets.drawing.primitives import SMALL

LEVEL_MM = 28.0  # room for a level's name


def draw_levels(
    canvas: Canvas, view: ColumnView, part: Sequence[Run], left: float, right: float, k: float, say: Words
) -> None:
    """For lifts that lie between `left` and `right` on paper."""
    index, first = part[0].first, view.lifts[part[0].first]
    if index:
        under = view.results[index - 1].storey
    else:
        under = say(view.base_kind) if first.storey == 0 else view.base.mark if view.base else ""
        canvas.rectangle(left - 4, view.base_m * k, right + 4, first.bottom_m * k, "hidden")
    marks, heights = [((first.bottom_m - part[0].drop_m) * k, level(first.bottom_m), under)], []
    for index, count, drop_m in part:
        lift, last = view.lifts[index], index + count - 1
        marks.append(((lift.top_m - drop_m) * k, level(view.lifts[last].top_m), view.results[last].storey))
        heights.append(f"{count}x" * (count > 1) + cm(lift.top_m - lift.bottom_m))
    if view.base_varies and not part[0].first:
        marks[0], heights[0] = (marks[0][0], say("varies"), under), say("varies")
    for y, _, _ in marks:
        canvas.line([(left - LEVEL_MM, y), (right + 6, y)], "dimension")
    for y, elevation, name in marks:
        for text, rise in ((elevation, 2.1), (shortened(name, LEVEL_MM - 5, SMALL), -2.3)):
            canvas.label(text, [(left - LEVEL_MM / 2 - 2.5, y + rise)])
    canvas.chain([(left - 2, y) for y, _, _ in marks], heights)


def draw_tie_runs(canvas: Canvas, sets: Sequence[BarSet], right: float, k: float, drop_m: float = 0.0) -> None:
    """A run that lies within another is called out further to the right."""
    taken: list[tuple[float, float]] = []
    for run in tie_runs(bars for bars in sets if bars.role == "tie" and bars.count > 1):
        low, high = ((at - drop_m) * k for at in levels_m(run[0]))
        x = right + 5 + 6 * sum(low < other_high and other_low < high for other_low, other_high in taken)
        taken.append((low, high))
        canvas.chain([(x, low), (x, high)], [run_text(run)], side=-1)


def draw_uprights(canvas: Canvas, view: ColumnView, part: Sequence[Run], k: float, say: Words) -> None:
    """The bars of these lifts at their heights, to the right of all that is drawn."""
    levels, sketches = [view.lifts[0].bottom_m] * (not view.base_varies) + [lift.top_m for lift in view.lifts], []
    for index, count, drop_m in part:
        uprights = (bars for bars in view.results[index].design.bars if bars.role not in LOOPS)
        for sets in sorted(grouped(uprights, lambda b: (b.mark, _foot_m(b))), key=lambda sets: _foot_m(sets[0])):
            sketches.append(Drawing())
            sketches[-1].add(_sketch(sets, levels, k, each_lift(count, say), say), 0, -drop_m * k)
    pile(canvas, sketches, 0, canvas.bounds().right + 1, 1)


def _foot_m(bars: BarSet) -> float:
    return round(min(z for _, _, z in bars.path), 2)


def _sketch(sets: Sequence[BarSet], levels: Sequence[float], k: float, each: str, say: Words) -> Drawing:
    """With the distance of each straight end from the nearest level: its lap."""
    bars, canvas = sets[0], Canvas()
    heights = bars.points[:, 2]
    main = int(np.abs(np.diff(heights)).argmax())
    text = callout(sets) + f" {say('starter')}" * (bars.role == "starter") + each
    if crank_m(bars):
        _draw_cranked(canvas, bars, main, text, k, say)
    else:
        start, end = (np.array([0, at * k]) for at in heights[main : main + 2])
        draw_bar(canvas, bars, with_legs(bars, main, k, start, end, np.array([1.0, 0.0])), main, text, say)
    rises, middle = heights.tolist(), heights[main : main + 2].mean()
    passed = [at for at in levels if min(rises) - 0.005 < at < max(rises) + 0.005]
    for tip, before in (rises[:2], rises[:-3:-1]):
        nearest = min(passed or levels, key=lambda at: abs(at - tip))
        if abs(tip - before) > 1e-3 and 0.005 < abs(nearest - tip) < bars.length_m - 0.015:
            # A bent bar has the length of its side at its middle.
            is_beside = len(rises) > 2 and min(nearest, tip) - 4 / k < middle < max(nearest, tip) + 4 / k
            x = 7.0 if crank_m(bars) else 5.0 if is_beside else 1.6
            canvas.chain([(x, nearest * k), (x, tip * k)], [whole_cm(abs(tip - nearest))], side=-1)
    return canvas


def _draw_cranked(canvas: Canvas, bars: BarSet, main: int, text: str, k: float, say: Words) -> None:
    """Each piece has its length on the right. The offset is drawn wide enough to be seen."""
    steps = np.diff(bars.points, axis=0)
    aside, is_level = np.hypot(*steps[:, :2].T) * k, abs(steps[:, 2]) < 1e-3
    aside = np.where(aside > 1e-3 * k, np.maximum(aside, SHORTEST_LEG_MM), 0.0)
    xs = np.concatenate([[0.0], np.cumsum(np.where(is_level, aside, np.minimum(aside, SHORTEST_LEG_MM)))])
    points = np.column_stack([xs - xs[main], bars.points[:, 2] * k])
    canvas.line(points, "bar")
    middles = (points[:-1] + points[1:]) / 2
    canvas.label(text, [middles[main] - (BESIDE_MM + 0.4, slide) for slide in (0, 5, 10)], 90)
    for side, leg in enumerate(legs_cm(bars)):
        if is_level[side]:
            canvas.label(leg, [middles[side] + (0, way * BESIDE_MM) for way in (-1, 1)])
            continue
        canvas.label(leg, [middles[side] + (BESIDE_MM + 0.4, slide) for slide in (0, -1, 1)], 90)
        if aside[side]:
            offset = say("crank", cm(float(np.hypot(*steps[side, :2]))))
            slides = np.array([0, 0.5, 1]) * width_mm(offset, SMALL)
            canvas.label(offset, [middles[side] + (-BESIDE_MM - 0.8, slide) for slide in slides], 90)
