"""Column details: an elevation with levels, the bars drawn beside it, and a section for each lift."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from estribo.members.column.soil import soil_collar_m
from estribo.model.framing import Framing
from estribo.model.results import Results
from estribo.model.structure import Beam, Footing, Lift, Structure
from estribo_adapters.sheets.common.bars import grouped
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
from estribo_adapters.sheets.common.words import Words, level
from estribo_adapters.sheets.details.column_elevation import draw_levels, draw_tie_runs, draw_uprights
from estribo_adapters.sheets.details.column_section import faces_m, joint_section, lift_section
from estribo_adapters.sheets.details.column_view import ColumnView, Run, levels_m
from estribo_adapters.sheets.details.cores import core_details, has_blades
from estribo_adapters.sheets.drawing.canvas import Canvas
from estribo_adapters.sheets.drawing.drawing import Drawing

LONG_SIDE_M = 1.2  # a longer section is drawn smaller, so that two tall columns stand abreast

Drawn = dict[object, tuple[Drawing, Drawing]]  # the sections of a lift and of its top, by their looks


def column_details(results: Results, say: Words) -> Iterator[Detail]:
    """Cores and wall-columns first."""
    structure, by_id = results.project.structure, {result.id: result for result in results.members}
    views = [
        ColumnView(lifts, [by_id[lift.id] for lift in lifts], _base(structure, lifts[0]))
        for lifts in structure.stacks.values()
    ]
    drawn: Drawn = {}
    views.sort(key=lambda view: not has_blades(view))
    for same in grouped(views, lambda view: (view.appearance(), has_blades(view) and (view.lifts[0].bottom_m,))):
        view, marks = same[0], [one.lifts[0].column.mark for one in same]
        notes = []
        if isinstance(view.base, Beam):
            notes.append(say("starts-on", view.base.mark, structure.storeys[view.lifts[0].storey - 1].name))
        if len(bases := grouped(same, lambda one: level(one.lifts[0].bottom_m))) > 1:
            view = replace(view, base_varies=True)
            notes.append(say("bases-at", "; ".join(map(_base_level, bases))))
        if has_blades(view):
            yield from core_details(view, marks, notes, say)
        else:
            yield from _details(view, marks, [*notes, _in_soil(view, results, say)], drawn, say)


def _base_level(same: Sequence[ColumnView]) -> str:
    return f"{level(same[0].lifts[0].bottom_m)} ({', '.join(one.lifts[0].column.mark for one in same)})"


def _in_soil(view: ColumnView, results: Results, say: Words) -> str:
    """The form of a buried lift is larger than the section that is drawn, to give it more cover."""
    lift, more_m = view.lifts[0], 2 * soil_collar_m(results.project.settings)
    if lift.storey or more_m <= 0:
        return ""
    return say("in-soil", size_of(replace(lift.column, bx_m=lift.column.bx_m + more_m, by_m=lift.column.by_m + more_m)))


def _details(
    view: ColumnView, marks: Sequence[str], notes: Sequence[str], drawn: Drawn, say: Words
) -> Iterator[Detail]:
    side = max(max(lift.column.bx_m, lift.column.by_m) for lift in view.lifts)
    room = 62 if say.paper.is_small else 100
    cuts, scale = scale_for(side, side, (room, room), 25 if side > LONG_SIDE_M else 20), _scale(view, say)
    sections = {run: _sections(view, run, 1000 / cuts, 1000 / scale, drawn, say) for run in view.runs}
    title, name = equal_marks(marks)
    notes = [say("scale-sections", scale, cuts), "" if view.bars else say("no-bars"), *notes]
    for part in _parts(view, sections, 1000 / scale, say):
        body = _part(view, part, sections, 1000 / scale, say)
        heading = f"{title} {say('continued') if part[0].first else ''}"
        members = view.results[part[0].first : part[-1].first + part[-1].lifts]
        yield Detail(
            subject="columns",
            name=name,
            series=name,
            drawing=headed(body, heading, notes[:2] if part[0].first else notes, verdict(members, say)),
            scales=(scale, cuts),
            marks=tuple(marks),
            rows=rows_of(name, (bars for member in members for bars in member.design.bars), len(marks)),
        )


def _sections(view: ColumnView, run: Run, k: float, k_heights: float, drawn: Drawn, say: Words) -> Drawing:
    """That of its top stands over the lift's own, if the lift is that tall on paper or the paper is narrow."""
    index, count, lift = run.first, run.lifts, view.lifts[run.first]
    if (key := (view.looks[index], count, k)) not in drawn:
        top = joint_section(view, index, k, say, count) if view.changes_over(index) else Drawing()
        drawn[key] = lift_section(view, index, count, k, say), top
    numbers = say("range", index + 1, index + count) if count > 1 else index + 1
    title = f"{say('lifts' if count > 1 else 'lift', numbers)}{times(count)}: {size_of(lift.column)}"
    own, top = stacked([paragraphs([title], 70, bold=True), drawn[key][0]], 1.2), drawn[key][1]
    if not top.lines:
        return own
    top = stacked([paragraphs([say("joints" if count > 1 else "joint", numbers)], 70, bold=True), top], 1.2)
    is_wide = own.bounds().width + top.bounds().width > say.paper.field.width / 2
    if is_wide or own.bounds().height + top.bounds().height < (lift.top_m - lift.bottom_m) * k_heights + 4:
        return stacked([top, own], 2)
    return in_a_row([own, top], 5)


def _base(structure: Structure, lowest: Lift) -> Footing | Beam | None:
    if lowest.storey:
        return Framing.of(structure.storeys[lowest.storey - 1]).beam_under(lowest.column)
    return structure.footing_under[lowest.column.mark]


def _scale(view: ColumnView, say: Words) -> int:
    """1:50, unless 1:75 lets a second row of columns onto the sheet, or keeps this one in one piece."""
    top_m = view.lifts[view.runs[-1].first].top_m - view.runs[-1].drop_m
    whole = scale_for(0, top_m - view.lifts[0].bottom_m, (1, _tallest_mm(say)))
    if 75 in (scale_for(0, top_m - view.base_m, (1, say.paper.field.height / 2 - 30)), whole):
        return 75
    return scale_for(0, max(lift.top_m - lift.bottom_m for lift in view.lifts), (1, _tallest_mm(say)))


def _tallest_mm(say: Words) -> float:
    """The rest is for the heading, and for bars and sections that reach beyond."""
    return say.paper.field.height - (75 if say.paper.is_small else 110)


def _parts(view: ColumnView, sections: Mapping[Run, Drawing], k: float, say: Words) -> list[list[Run]]:
    """So that none is taller than a sheet."""
    parts: list[list[Run]] = [[]]
    used = 0.0
    for run, section in sections.items():
        lift = view.lifts[run.first]
        height = max((lift.top_m - lift.bottom_m) * k, section.bounds().height + 3)
        if parts[-1] and used + height > _tallest_mm(say):
            parts.append([])
            used = 0.0
        parts[-1].append(run)
        used += height
    return parts


def _part(view: ColumnView, part: Sequence[Run], sections: Mapping[Run, Drawing], k: float, say: Words) -> Drawing:
    canvas = Canvas()
    _elevation(canvas, view, part, k, say)
    draw_uprights(canvas, view, part, k, say)
    right, floor = canvas.bounds().right + 4, -np.inf
    for run in part:
        lift, height = view.lifts[run.first], sections[run].bounds().height
        top = max((view.middle_m(run.first) - run.drop_m) * k + height / 2, floor + height)
        if run.first == 0:
            top = min(top, lift.top_m * k)
        floor = canvas.put(sections[run], right, top).top + 3
    return canvas


def _elevation(canvas: Canvas, view: ColumnView, part: Sequence[Run], k: float, say: Words) -> None:
    spreads = [(faces_m(view, run.first, 0) * k).tolist() for run in part]
    left, right = min(map(min, spreads)), max(map(max, spreads))
    for (index, _, drop_m), xs in zip(part, spreads, strict=True):
        bottom, top = (view.lifts[index].bottom_m - drop_m) * k, (view.lifts[index].top_m - drop_m) * k
        canvas.rectangle(min(xs), bottom, max(xs), top, "outline")
        canvas.solid(min(xs), bottom, max(xs), top)
    draw_levels(canvas, view, part, left, right, k, say)
    for index, _, drop_m in part:
        draw_tie_runs(canvas, view.results[index].design.bars, right, k, drop_m)
    _steel(canvas, view, part, k)


def _steel(canvas: Canvas, view: ColumnView, part: Sequence[Run], k: float) -> None:
    first, last = part[0], part[-1]
    low = view.lifts[first.first].bottom_m - first.drop_m if first.first else -np.inf
    high = view.lifts[last.first].top_m - last.drop_m + 0.3
    below = [first._replace(first=first.first - 1)] if first.first else []
    shown = {
        tuple((round(x, 2), round(min(max(z - drop_m, low), high), 3)) for x, _, z in rod.upright)
        for index, _, drop_m in (*below, *part)
        for rod in view.rods_of[index]
        if rod.high_m - drop_m > low
    }
    for path in sorted(shown):
        canvas.line(np.array(path) * k, "light-bar")
    for index, _, drop_m in part:
        for bars in (bars for bars in view.results[index].design.bars if bars.role == "tie"):
            xs, foot = [at[0] * k for at in view.placed(bars.path[2:-2])], levels_m(bars)[0] - drop_m
            left, right, pitch = min(xs), max(xs), bars.pitch_m
            ys = [(foot + at * pitch) * k for at in range(bars.count)]
            canvas.segments([(left, y, right, y) for y in ys], "context")
