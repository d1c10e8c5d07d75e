"""Cap details: a plan, a cut each way, and under each cut the bars that run along it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from estribo.model.bars import BarSet
from estribo.model.foundations.piles import EMBEDMENT_M, PileCap
from estribo.model.geometry import Array, axes
from estribo.model.lazy import cached_property
from estribo.model.results import MemberResult, Results
from estribo.model.structure import Column
from estribo_adapters.sheets.common.bars import bent, callout, grouped, shifts
from estribo_adapters.sheets.common.detail import Detail, equal_marks, headed, rows_of, scale_for, stacked, verdict
from estribo_adapters.sheets.common.plan import size_of, trace
from estribo_adapters.sheets.common.sketches import draw_bar, in_a_row, loop_shape, pile
from estribo_adapters.sheets.common.words import Words, cm, level
from estribo_adapters.sheets.details.caps_piles import pile_details
from estribo_adapters.sheets.details.caps_words import CAP_WORDS
from estribo_adapters.sheets.details.measures import chain_along, draw_dots
from estribo_adapters.sheets.drawing.canvas import Canvas
from estribo_adapters.sheets.drawing.primitives import MEDIUM, Drawing

STUB_MM = 6.0
_ORDER = ("top", "bottom", "distribution", "skin")


@dataclass(frozen=True, eq=False)
class CapView:
    """With its long side along x, and heights from its underside."""

    cap: PileCap
    columns: Sequence[Column]
    result: MemberResult

    @cached_property
    def frame(self) -> Array:
        """Caps under several columns, or a core, lie as on the plan."""
        frame, turned = np.eye(3), self.cap.b_m > self.cap.a_m and len(self.columns) == 1 and not self.columns[0].blades
        frame[:2, :2] = axes(self.cap.angle_deg + 90 * turned)
        return frame

    def local(self, points: Array) -> Array:
        size = points.shape[-1]
        return (points - (*self.cap.centre, self.cap.base_m)[:size]) @ self.frame[:size, :size].T

    @cached_property
    def half(self) -> Array:
        return np.asarray(self.local(shapely.get_coordinates(self.cap.shape)).max(axis=0))

    @cached_property
    def heads(self) -> Array:
        return self.local(np.array([one.centre for one in self.cap.piles]))

    @cached_property
    def stubs(self) -> list[shapely.Geometry]:
        return [shapely.transform(column.shape, self.local) for column in self.columns]

    def run_of(self, bars: BarSet) -> tuple[int, int]:
        """Its longest side in plan, and that side's direction in whole degrees."""
        sides = np.diff(self.local(bars.points)[:, :2], axis=0)
        main = int(np.hypot(*sides.T).round(4).argmax())
        return main, round(math.degrees(math.atan2(sides[main, 1], sides[main, 0]))) % 180

    def appearance(self) -> object:
        rings = (self.half[None], self.heads, *map(shapely.get_coordinates, self.stubs))
        shapes = [tuple(sorted(set(map(tuple, (ring.round(2) + 0.0).tolist())))) for ring in rings]
        sets = self.result.design.bars
        bars = sorted((b.mark, b.role, self.run_of(b)[1], b.count, round(b.pitch_m, 3), b.shape_key) for b in sets)
        names, cap = self.cap.columns * (len(self.columns) > 1), self.cap
        return *shapes, *bars, names, cap.h_m, cap.base_m, cap.piles[0].diameter_m, self.result.design.status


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
        view, cap = same[0], same[0].cap
        a, b = 2 * view.half
        scale = scale_for(
            2 * a + b, max(b, 6 * cap.h_m), (say.paper.field.width * 0.79, say.paper.field.height * 0.72), 25
        )
        title, name = equal_marks(marks := tuple(one.cap.mark for one in same))
        levels = say("cap-levels", level(cap.top_m), level(cap.base_m), len(cap.piles), cm(cap.piles[0].diameter_m))
        bars, k = view.result.design.bars, 1000 / scale
        notes = [
            say("lies-under", ", ".join(mark for one in same for mark in one.cap.columns)),
            f"{say('scale', scale)}. {levels}",
            say("cap-note" if bars else "no-bars"),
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
    for head, one in zip(view.heads, view.cap.piles, strict=True):
        canvas.circle(head * k, one.diameter_m * k / 2, "hidden")
    for stub in view.stubs:
        shape = shapely.transform(stub, lambda points: points * k)
        if not shapely.get_num_interior_rings(shape):
            trace(canvas, shape, "shade", filled=True)
        trace(canvas, shape, "cut")
    for bars in (one for one in view.result.design.bars if one.role == "bottom" and one.layer == 1):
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
    for column, middle, stub in zip(view.columns, middles * k, view.stubs, strict=True):
        text = f"{column.mark} {size_of(column)}" if len(view.columns) > 1 else size_of(column)
        left, low, right, high = shapely.bounds(stub) * k
        spots = [
            (middle[0], high + 2.5),
            (middle[0], low - 2.5),
            (middle[0], y - 2.2),
            (right + 9, middle[1]),
            (left - 9, middle[1]),
        ]
        canvas.label(text, spots, target=middle)
    return canvas


def _side(view: CapView, axis: int, k: float, say: Words) -> Drawing:
    """Skew ties go under the second."""
    canvas = _cut(view, axis, k, say)
    own = [one for one in view.result.design.bars if one.role in _ORDER and bool(view.run_of(one)[1]) == axis]
    own.sort(key=lambda one: _ORDER.index(one.role))
    alike = grouped(own, lambda b: (b.mark, b.role, b.layer, view.run_of(b)[1], round(b.pitch_m, 3)))
    for row in grouped(alike, lambda sets: (sets[0].role, sets[0].layer, view.run_of(sets[0])[1])):
        pile(canvas, (_sketch(view, sets, k, say) for sets in row), 1, canvas.bounds().bottom - 2, -1)
    return canvas


def _cut(view: CapView, axis: int, k: float, say: Words) -> Canvas:
    """It shows all the piles and columns, as if it passed through each."""
    canvas, half, top = Canvas(), view.half[axis] * k, view.cap.h_m * k
    canvas.rectangle(-half, 0, half, top, "cut")
    radius, head = view.cap.piles[0].diameter_m * k / 2, EMBEDMENT_M * k
    for x in np.unique(view.heads[:, axis].round(2)) * k:
        canvas.line([(x - radius, -STUB_MM), (x - radius, head), (x + radius, head), (x + radius, -STUB_MM)], "outline")
    for x in (shapely.bounds(stub)[side] * k for stub in view.stubs for side in (axis, axis + 2)):
        canvas.line([(x, top), (x, top + STUB_MM)], "outline")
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
    canvas.chain([(-half - 4, 0), (-half - 4, top)], [cm(view.cap.h_m)])
    canvas.text(say("section", "AB"[axis]), 0, top + STUB_MM + 3, MEDIUM, bold=True)
    return canvas


def _sketch(view: CapView, sets: Sequence[BarSet], k: float, say: Words) -> Drawing:
    bars, canvas = sets[0], Canvas()
    main, angle = view.run_of(bars)
    points = view.local(bars.points)
    along, across = axes(angle) @ points[:, :2].T
    rise = np.abs(across - across[main]) if bars.role == "skin" else points[:, 2] - points[main, 2]
    # Long legs are cut short: their lengths are written beside them.
    shape = np.column_stack([along * k, np.clip(rise * k, -8, 8)])
    words = [say(f"role-{bars.role}")]
    words += [say("bands", len(sets))] * (bars.role == "bottom" and len(sets) > 1) + [say("skew", angle)] * bool(
        angle % 90
    )
    text = f"{callout(sets, pitch=True)} ({', '.join(words)})" + f" {say('layer', bars.layer)}" * (bars.layer > 1)
    draw_bar(canvas, bars, shape, main, text, say)
    return canvas


def _hoops(view: CapView, k: float, say: Words) -> Iterator[Drawing]:
    hoops = (one for one in view.result.design.bars if one.role == "stirrup")
    for sets in grouped(hoops, lambda one: one.mark):
        drawing = loop_shape(sets[0], view.frame[:2], k / 2)
        box = drawing.bounds()
        drawing.text(f"{callout(sets, pitch=True)} ({say('role-stirrup')})", box.left, box.bottom - 2.5, align=1)
        yield drawing
