"""Cap details: a plan, a cut each way, and under each cut the bars that run along it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from estribo.model.bars import BarSet
from estribo.model.foundations.piles import EMBEDMENT_M, PileCap
from estribo.model.geometry import axes
from estribo.model.results import Results
from estribo_adapters.sheets.common.bars import bent, callout, grouped, shifts
from estribo_adapters.sheets.common.detail import Detail, equal_marks, headed, rows_of, scale_for, stacked, verdict
from estribo_adapters.sheets.common.plan import around, size_of, trace
from estribo_adapters.sheets.common.sketches import draw_bar, in_a_row, loop_shape, pile
from estribo_adapters.sheets.common.words import Words, cm, level, whole_cm
from estribo_adapters.sheets.details.caps_piles import pile_details
from estribo_adapters.sheets.details.caps_view import CapView
from estribo_adapters.sheets.details.caps_words import CAP_WORDS
from estribo_adapters.sheets.details.measures import chain_along, draw_dots, lap_m
from estribo_adapters.sheets.drawing.canvas import Canvas
from estribo_adapters.sheets.drawing.drawing import Drawing
from estribo_adapters.sheets.drawing.font import width_mm
from estribo_adapters.sheets.drawing.primitives import MEDIUM, SMALL

STUB_MM = 6.0
_ORDER = ("top", "bottom", "distribution", "skin")


def cap_details(results: Results, say: Words) -> Iterator[Detail]:
    """The piles' table and cages come first, as they do on site."""
    say, stacks = replace(say, own=CAP_WORDS), results.project.structure.stacks
    views = [
        CapView(result.member, [stacks[mark][0].column for mark in result.member.columns], result)
        for result in results.members
        if isinstance(result.member, PileCap)
    ]
    if views:
        yield from pile_details(results, say)
    for same in grouped(views, CapView.appearance):
        view, cap = same[0], same[0].footing
        a, b = 2 * view.half
        scale = scale_for(
            2 * a + b, max(b, 6 * cap.h_m), (say.paper.field.width * 0.79, say.paper.field.height * 0.72), 25
        )
        title, name = equal_marks(marks := tuple(one.footing.mark for one in same))
        levels = say("cap-levels", level(cap.top_m), level(cap.base_m), len(cap.piles), cm(cap.piles[0].diameter_m))
        bars, k = view.result.design.bars, 1000 / scale
        notes = [
            say("lies-under", ", ".join(mark for one in same for mark in one.footing.columns)),
            f"{say('scale', scale)}. {levels}",
            "" if bars else say("no-bars"),
        ]
        body = in_a_row(
            [stacked([_plan(view, k), *_hoops(view, k, say)], 6), *(_side(view, i, k, say) for i in (0, 1))], 6
        )
        drawing = headed(body, title, notes, verdict([view.result], say))
        yield Detail(
            subject="caps",
            name=name,
            drawing=drawing,
            scales=(scale,),
            marks=marks,
            rows=rows_of(name, bars, len(same)),
        )


def _plan(view: CapView, k: float) -> Canvas:
    canvas, (x, y) = Canvas(), view.half * k
    canvas.rectangle(-x, -y, x, y, "outline")
    for head, one in zip(view.heads, view.footing.piles, strict=True):
        canvas.circle(head * k, one.diameter_m * k / 2, "hidden")
    for stub in view.stubs:
        shape = shapely.transform(stub, lambda points: points * k)
        if not shapely.get_num_interior_rings(shape):
            trace(canvas, shape, "shade", filled=True)
        trace(canvas, shape, "cut")
    ties = [one for one in view.result.design.bars if one.role == "bottom" and one.layer == 1]
    for bars in ties:
        main, moves = view.run_of(bars)[0], shifts(bars)
        for move in moves if bars.pitch_m * k > 2.5 else moves[[0, -1]]:
            canvas.line(view.local(bars.points[main : main + 2] + move)[:, :2] * k, "light-bar")
    middles = view.local(np.array([column.centre for column in view.columns]))
    for axis, way in ((0, 1), (1, -1)):
        half, edge = view.half[axis], way * view.half[1 - axis] * k
        off_centre = bool(np.abs(middles[:, axis]).max() > 0.005)
        chains = [view.heads[:, axis], *[middles[:, axis]] * off_centre, np.empty(0)]
        for index, inner in enumerate(chains):
            chain_along(canvas, axis, [-half, *inner, half], edge + way * (3 + 6 * index), k)
    for text, at in (("A", (x + 4, 0)), ("B", (0, -y - 4))):
        canvas.line([np.array(at) - 2.5 * np.sign(at), np.array(at) + 2.5 * np.sign(at)], "cut")
        canvas.label(text, [np.array(at) + 2.5 * np.abs(np.sign(at))[::-1]], height=MEDIUM, bold=True)
    _name_ties(canvas, view, ties, k)
    for column, stub in zip(view.columns, view.stubs, strict=True):
        text, target = column.mark if view.columns[1:] else size_of(column), stub.point_on_surface().coords[0]
        bounds = np.tile(target, 2) if column.blades else shapely.bounds(stub)
        spots = around(bounds * k + (-0.5, -0.5, 0.5, 0.5), width_mm(text, SMALL), SMALL)
        canvas.label(text, spots, target=np.multiply(target, k))
    return canvas


def _name_ties(canvas: Canvas, view: CapView, ties: Sequence[BarSet], k: float) -> None:
    """One band of each direction, beyond the right or the lower side."""
    for same in grouped(ties, lambda bars: view.run_of(bars)[1]):
        main, angle = view.run_of(same[0])
        band = [one for one in same if abs(_offset(view, one, angle) - _offset(view, same[0], angle)) <= 0.05]
        text = " + ".join(f"{one.count} {one.mark}" for one in band)
        middle = view.local(same[0].points[main : main + 2].mean(axis=0) + shifts(same[0]).mean(axis=0))[:2] * k
        x, y = view.half * k + (2 + width_mm(text, SMALL) / 2, 2.5)
        at = {0: (x, middle[1]), 90: (middle[0], -y)}.get(angle, middle)
        canvas.label(text, np.add(at, [(0, 0), (0, -4), (0, 4), (6, 0), (-6, 0)]), target=middle)


def _offset(view: CapView, bars: BarSet, angle_deg: float) -> float:
    return float(view.local(bars.points[bars.longest])[:2] @ axes(angle_deg)[1])


def _side(view: CapView, axis: int, k: float, say: Words) -> Drawing:
    """Skew ties go under the second."""
    canvas = _cut(view, axis, k, say)
    own = [one for one in view.result.design.bars if one.role in _ORDER and bool(view.run_of(one)[1]) == axis]
    own.sort(key=lambda one: _ORDER.index(one.role))
    alike = grouped(own, lambda b: (b.mark, b.role, b.layer, view.run_of(b)[1], round(b.pitch_m, 3)))
    for row in grouped(alike, lambda sets: (sets[0].role, sets[0].layer, view.run_of(sets[0])[1])):
        pile(canvas, (_sketch(view, sets, row, k, say) for sets in row), 1, canvas.bounds().bottom - 2, -1)
    return canvas


def _cut(view: CapView, axis: int, k: float, say: Words) -> Canvas:
    """It shows all the piles and columns, as if it passed through each."""
    canvas, half, top = Canvas(), view.half[axis] * k, view.footing.h_m * k
    canvas.rectangle(-half, 0, half, top, "cut")
    radius, head = view.footing.piles[0].diameter_m * k / 2, EMBEDMENT_M * k
    for x in np.unique(view.heads[:, axis].round(2)) * k:
        canvas.line([(x - radius, -STUB_MM), (x - radius, head), (x + radius, head), (x + radius, -STUB_MM)], "outline")
    for low, high in (shapely.bounds(stub)[axis::2] * k for stub in view.stubs):
        canvas.rectangle(low, top, high, top + STUB_MM, "tint", filled=True)
    for bars in view.result.design.bars:
        main, angle = view.run_of(bars)
        if bars.role in ("stirrup", "skin"):
            x = view.local(bars.points[2:-2] if bars.role == "stirrup" else bars.points[main : main + 2])[:, axis]
            if bars.role == "stirrup" or np.ptp(x) < 0.01:
                edges = (x.min(), -x.min()) if bars.role == "stirrup" else x[:1]
                heights = view.local(bars.points[main] + shifts(bars))[:, 2]
                draw_dots(canvas, bars, np.array([(edge, z) for edge in edges for z in heights]), k, 0.22)
        elif angle == 90 - 90 * axis:
            draw_dots(canvas, bars, view.local(bars.points[main] + shifts(bars))[:, [axis, 2]], k, 0.22)
        else:
            canvas.line(view.local(bent(bars))[:, [axis, 2]] * k, "light-bar")
    canvas.chain([(-half - 4, 0), (-half - 4, top)], [cm(view.footing.h_m)])
    canvas.text(say("section", "AB"[axis]), 0, top + STUB_MM + 3, MEDIUM, bold=True)
    return canvas


def _sketch(view: CapView, sets: Sequence[BarSet], row: Sequence[Sequence[BarSet]], k: float, say: Words) -> Drawing:
    """`row` holds those of its kind and layer, which may lap it."""
    bars, canvas = sets[0], Canvas()
    main, angle = view.run_of(bars)
    points = view.local(bars.points)
    along, across = axes(angle) @ points[:, :2].T
    rise = np.abs(across - across[main]) if bars.role == "skin" else points[:, 2] - points[main, 2]
    # Long legs are cut short: their lengths are written beside them.
    shape = np.column_stack([along * k, np.clip(rise * k, -8, 8)])
    words = [say(f"role-{bars.role}")]
    words += [say("bands", len(sets), bars.count)] * (bars.role == "bottom" and len(sets) > 1)
    words += [say("skew", angle)] * bool(angle % 90)
    if bars.role != "skin":
        words.append(
            say("axis-at", 100 * (view.footing.h_m - points[main, 2] if bars.role == "top" else points[main, 2]))
        )
    if lap := lap_m(view.reach(bars)[0], (view.reach(one[0]) for one in row)):
        words.append(say("overlap", whole_cm(lap)))
    text = f"{callout(sets, pitch=True)} ({', '.join(words)})"
    draw_bar(canvas, bars, shape, main, text, say)
    return canvas


def _hoops(view: CapView, k: float, say: Words) -> Iterator[Drawing]:
    hoops = (one for one in view.result.design.bars if one.role == "stirrup")
    for sets in grouped(hoops, lambda one: one.mark):
        drawing = loop_shape(sets[0], view.frame[:2], k / 2)
        box = drawing.bounds()
        drawing.text(f"{callout(sets, pitch=True)} ({say('role-stirrup')})", box.left, box.bottom - 2.5, align=1)
        yield drawing
