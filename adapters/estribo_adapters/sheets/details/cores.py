"""Details of cores and wall-columns: one for each set of equal lifts, and one for each joint where bars change."""

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from estribo.members.column.outline import outline_of
from estribo.model.results import MemberResult
from estribo_adapters.sheets.common.bars import LOOPS, grouped
from estribo_adapters.sheets.common.detail import (
    Detail,
    equal_marks,
    headed,
    paragraphs,
    rows_of,
    scale_for,
    stacked,
    times,
    verdict,
)
from estribo_adapters.sheets.common.plan import size_of
from estribo_adapters.sheets.common.sketches import in_a_row
from estribo_adapters.sheets.common.tables import lines_in, table
from estribo_adapters.sheets.common.words import Words, level
from estribo_adapters.sheets.details.column_elevation import draw_levels, draw_tie_runs, draw_uprights
from estribo_adapters.sheets.details.column_section import (
    draw_feet,
    draw_outline,
    joint_section,
    tie_sketches,
    ties_by_section,
)
from estribo_adapters.sheets.details.column_view import ColumnView, Run, levels_m
from estribo_adapters.sheets.details.core_section import core_section
from estribo_adapters.sheets.details.symbols import draw_rods
from estribo_adapters.sheets.details.ties import extra_ties, tie_runs
from estribo_adapters.sheets.drawing.canvas import Canvas
from estribo_adapters.sheets.drawing.drawing import Drawing

FORCES = ("Nd_kN", "Nd_min_kN", "Mxd_kNm", "Myd_kNm")
TABLE_MM = (34.0, 15.0, 15.0, 15.0, 15.0)
SMALL_M, MEDIUM_M = 0.9, 2.0  # sections up to these sizes are drawn at 1:10 and 1:20
STRIP_MM = 6.0  # the width of the elevation, which only shows heights


def has_blades(view: ColumnView) -> bool:
    return any(outline_of(lift.column).blades for lift in view.lifts)


def core_details(view: ColumnView, marks: Sequence[str], notes: Sequence[str], say: Words) -> Iterator[Detail]:
    """`marks` are those of the equal columns that `view` stands for, and `notes` concern its base."""
    title, short = equal_marks(marks)
    for same in grouped(range(len(view.lifts)), lambda index: _appearance(view, index)):
        index, members = same[0], [view.results[at] for at in same]
        lift, lifts = view.lifts[index], _named(same, say)
        heights = scale_for(0, lift.top_m - lift.bottom_m, (1, say.paper.field.height / 3))
        spans = (say("range", level(view.lifts[r[0]].bottom_m), level(view.lifts[r[-1]].top_m)) for r in _runs(same))
        texts = [say("between-levels", "; ".join(spans)), *(notes if index == 0 else [])]
        texts += [say("bars-not-designed")] * (not view.bars)
        name, heading = f"{short} {lifts}", f"{title} {size_of(lift.column)}\n{lifts}"
        for scale in _scales(view, index, say):  # the first that fits
            told = say("scale-elevation", scale, heights) if view.bars else say("scale", scale)
            body = _body(view, same, 1000 / scale, 1000 / heights, say)
            drawing = _framed(body, heading, [told, *texts], verdict(members, say))
            if say.paper.holds(drawing.bounds()):
                break
        else:  # unframed, so that it can be parted between its views
            drawing = headed(
                _body(view, same, 1000 / scale, 1000 / heights, say), heading, [told, *texts], verdict(members, say)
            )
        yield Detail(
            subject="cores",
            name=name,
            series=short,
            drawing=drawing,
            marks=tuple(marks),
            scales=(scale, heights) if view.bars else (scale,),
            rows=rows_of(name, (bars for member in members for bars in member.design.bars), len(marks)),
        )
        for what, drawing, levels in _joints(view, same, 1000 / scale, say):
            texts = [f"{say('scale', scale)}. {say('level')} {', '.join(map(level, levels))}"]
            drawing = _framed(drawing, f"{title}\n{what}", texts)
            yield Detail(
                subject="cores",
                name=f"{short} {what}",
                series=short,
                drawing=drawing,
                scales=(scale,),
                marks=tuple(marks),
            )


def _joints(view: ColumnView, same: Sequence[int], k: float, say: Words) -> Iterator[tuple[str, Drawing, list[float]]]:
    """The plans of the bars' feet and of the lift's top, each with its name and levels."""
    index = same[0]
    if not index and (rods := [rod for rod in view.rods_of[0] if rod.foot]):
        canvas = Canvas()
        draw_outline(canvas, view, 0, k, "cut")
        draw_feet(canvas, view, k)
        listed = draw_rods(canvas, rods, view.lifts[0].bottom_m, k)
        yield say("feet"), stacked([canvas, listed], 1), [view.lifts[0].bottom_m]
    if view.changes_over(index):
        name = say("joints" if same[1:] else "joint", ", ".join(str(at + 1) for at in same))
        yield name, joint_section(view, index, k, say), [view.lifts[at].top_m for at in same]


def _framed(body: Drawing, title: str, notes: Sequence[str], alert: str = "") -> Drawing:
    """Its parts lie far apart, so a frame says which belong together. An alert brings its own."""
    drawing = headed(body, title, notes, alert)
    if not alert:
        left, bottom, right, top = drawing.bounds()
        drawing.rectangle(left - 2, bottom - 2, right + 2, top + 2, "context")
    return drawing


def _appearance(view: ColumnView, index: int) -> object:
    return view.looks[index] if view.bars else (view.corners(index), view.results[index].design.status)


def _scales(view: ColumnView, index: int, say: Words) -> list[int]:
    """The largest first. At less than 1:50, bars and cross-ties could not be told apart."""
    width, height = np.ptp(np.reshape(view.shape(index).bounds, (2, 2)), axis=0)
    largest = 10 if max(width, height) <= SMALL_M else 20 if max(width, height) <= MEDIUM_M else 25
    first = scale_for(width, height, (say.paper.field.width - 130, say.paper.field.height - 55), largest)
    first = 10 if largest == 10 else min(first, 50)
    return [first, *(scale for scale in (20, 25, 50) if scale > first)]


def _runs(indices: Sequence[int]) -> list[list[int]]:
    return [[at for _, at in run] for _, run in groupby(enumerate(indices), key=lambda item: item[1] - item[0])]


def _named(same: Sequence[int], say: Words) -> str:
    if len(same) == 1:
        return say("lift", same[0] + 1)
    runs = (say("range", run[0] + 1, run[-1] + 1) if run[1:] else str(run[0] + 1) for run in _runs(same))
    return say("lifts", ", ".join(runs)) + times(len(same))


def _body(view: ColumnView, same: Sequence[int], k: float, k_heights: float, say: Words) -> Drawing:
    index = same[0]
    section, listed = core_section(view, index, k, say)
    if not view.bars:
        return in_a_row([section, *_tables([view.results[at] for at in same], say)], 6)
    cross_ties = [runs for runs in ties_by_section(view, index)[0] if runs[0].role != "tie"]
    sketches = tie_sketches(view, cross_ties, k, say)
    rows = [in_a_row(sketches[at : at + 3], 5) for at in range(0, len(sketches), 3)]
    notes = paragraphs(extra_ties(view, index, say), 80)
    return in_a_row([section, stacked([_elevation(view, index, k_heights, say), listed, *rows, notes], 4)], 6)


def _elevation(view: ColumnView, index: int, k: float, say: Words) -> Drawing:
    canvas, lift, sets = Canvas(), view.lifts[index], view.results[index].design.bars
    canvas.rectangle(0, lift.bottom_m * k, STRIP_MM, lift.top_m * k, "outline")
    draw_levels(canvas, view, [Run(index)], 0, STRIP_MM, k, say)
    for bars, *_ in tie_runs(bars for bars in sets if bars.role in LOOPS):
        for y in np.linspace(*levels_m(bars), bars.count) * k:
            canvas.line([(0.6, y), (STRIP_MM - 0.6, y)], "context")
    draw_tie_runs(canvas, sets, STRIP_MM, k)
    draw_uprights(canvas, view, [Run(index)], k, say)
    return canvas


def _tables(members: Sequence[MemberResult], say: Words) -> Iterator[Drawing]:
    """The forces for which to design a core that has no bars, from the top down."""
    rows = [
        (one.storey, *(f"{one.design.forces[key]:.0f}" if key in one.design.forces else "-" for key in FORCES))
        for one in reversed(members)
    ]
    lines = lines_in(say.paper.field.height / 2)
    for at in range(0, len(rows), lines):
        forces = table(say("core-forces"), say("core-heads"), TABLE_MM, rows[at : at + lines])
        yield stacked([forces, paragraphs([say("core-forces-note")], sum(TABLE_MM))], 2)
