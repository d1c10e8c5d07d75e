"""The section of an ordinary lift, and that of any joint where the section or the bars change."""

from collections.abc import Iterable, Sequence

import numpy as np
import shapely

from estribo.model.bars import BarSet
from estribo.model.geometry import Array
from estribo_adapters.sheets.common.bars import bent, crank_m, grouped
from estribo_adapters.sheets.common.detail import paragraphs, stacked, verdict
from estribo_adapters.sheets.common.plan import scaled, trace
from estribo_adapters.sheets.common.sketches import in_a_row
from estribo_adapters.sheets.common.words import Words
from estribo_adapters.sheets.details.column_rod import Rod
from estribo_adapters.sheets.details.column_view import NEAR_M, ColumnView
from estribo_adapters.sheets.details.measures import distinct, steps
from estribo_adapters.sheets.details.symbols import draw_rods
from estribo_adapters.sheets.details.ties import extra_ties, tie_sketch
from estribo_adapters.sheets.drawing.canvas import Canvas
from estribo_adapters.sheets.drawing.drawing import Drawing

TALLEST_MM = 45.0  # ties that would take more stand side by side
WIDEST_MM = 45.0  # a wider tie stands under its section

Places = list[list[BarSet]]


def lift_section(view: ColumnView, index: int, count: int, k: float, say: Words) -> Drawing:
    """The cut and its ties, for `count` equal lifts. The lowest also shows which way the bars' feet point."""
    lift, result = view.lifts[index], view.results[index]
    canvas, places = Canvas(), ties_by_section(view, index)[0]
    draw_outline(canvas, view, index, k, "cut")
    draw_ties(canvas, view, places, k)
    if not index:
        draw_feet(canvas, view, k)
    listed = draw_rods(canvas, view.rods_in(index), view.middle_m(index), k)
    faces = [faces_m(view, index, axis) for axis in (0, 1)]
    draw_faces(canvas, [[row] for row in faces[: 1 if lift.column.round else 2]], k, 2.5, "ø" * lift.column.round)
    loops = tie_sketches(view, places, k, say, count)
    alert = paragraphs([verdict([result], say)], 60, bold=True, pen="alert")
    cut = stacked([canvas, listed], 0.5)
    if loops and loops[0].bounds().width > WIDEST_MM and not say.paper.is_small:
        cut = stacked([cut, loops.pop(0)], 2.5)
    pile = stacked(loops, 2)
    body = in_a_row([cut, *([pile] if 0 < pile.bounds().height < max(cut.bounds().height, TALLEST_MM) else loops)], 4)
    notes = paragraphs(extra_ties(view, index, say, count), max(body.bounds().width, 70))
    return stacked([alert, body, notes], 1.2) if alert.texts or notes.texts else body


def draw_feet(canvas: Canvas, view: ColumnView, k: float) -> None:
    for rod in view.rods_of[0]:
        if rod.foot:
            canvas.line([(x * k, y * k) for x, y, _ in rod.foot], "holder")


def joint_section(view: ColumnView, index: int, k: float, say: Words, count: int = 1) -> Drawing:
    """The lift's top seen from above, under the dashed outline of the next."""
    canvas, top_m, lifts = Canvas(), view.lifts[index].top_m, range(index, min(index + 2, len(view.lifts)))
    rods, starters, places = view.rods_in(index), view.starters_over(index), ties_by_section(view, index)[1]
    for at, pen in zip(lifts, ("cut", "hidden"), strict=False):
        draw_outline(canvas, view, at, k, pen)
    draw_ties(canvas, view, places, k)
    for rod in rods:
        if crank_m(rod.bars):
            canvas.line(path := [(x * k, y * k) for x, y, _ in rod.upright], "outline")
            canvas.circle(path[0], 0.3, "outline", filled=True)
        if rod.high_m < top_m and rod.head:
            canvas.line([(x * k, y * k) for x, y, _ in rod.head], "holder")

    def fate(rod: Rod) -> str:
        if rod in starters:
            return say("starters")
        if rod.high_m < top_m + NEAR_M:
            return say("bars-end")
        return say("bars-cranked" if crank_m(rod.bars) else "bars-go-on")

    listed = draw_rods(canvas, rods, top_m, k, fate, starters)
    if len({view.corners(at) for at in lifts}) > 1:
        faces = ([np.concatenate([faces_m(view, at, axis) for at in lifts])] for axis in (0, 1))
        draw_faces(canvas, faces, k, 4)
    cut = stacked([canvas, listed], 1)
    return in_a_row([cut, stacked(tie_sketches(view, places, k, say, count), 2)], 4) if places else cut


def ties_by_section(view: ColumnView, index: int) -> tuple[Places, Places]:
    """Those that the lift's section shows, and those that stand only in the joint over it."""
    places = view.ties(index)
    apart = [runs for runs in places if all(view.is_extra(index, bars) for bars in runs)]
    if not apart or not view.changes_over(index):
        return places, []
    return [runs for runs in places if runs not in apart], apart


def tie_sketches(view: ColumnView, places: Places, k: float, say: Words, count: int = 1) -> list[Drawing]:
    marks = grouped((bars for runs in places for bars in runs), lambda bars: bars.mark)
    return [tie_sketch(same, view.frame[:2], k, say, count) for same in marks]


def draw_outline(canvas: Canvas, view: ColumnView, index: int, k: float, pen: str) -> None:
    trace(canvas, scaled(view.shape(index), k), pen)


def draw_ties(canvas: Canvas, view: ColumnView, places: Places, k: float) -> None:
    for bars, *_ in places:
        canvas.line(view.local(bent(bars))[:, :2] * k, "light-bar")


def faces_m(view: ColumnView, index: int, axis: int) -> Array:
    """The coordinates of the outline's corners, or of a circle's two sides."""
    column = view.lifts[index].column
    if column.round:
        return np.asarray(view.local(np.array(column.centre))[axis] + np.array([-0.5, 0.5]) * column.bx_m)
    return np.asarray(shapely.get_coordinates(view.shape(index))[:, axis])


def draw_faces(canvas: Canvas, rows: Iterable[Sequence[Array]], k: float, gap_mm: float, prefix: str = "") -> None:
    """Chains through these coordinates: those along x under all that is drawn, and those along y on its left."""
    box = canvas.bounds()
    for axis, chains in enumerate(rows):
        for number, stops in enumerate(map(distinct, chains)):
            at = box[1 - axis] - gap_mm - 6 * number
            points = [(stop * k, at)[:: -1 if axis else 1] for stop in stops]
            canvas.close_chain(points, [prefix + step for step in steps(stops)], -np.eye(2)[1 - axis])
