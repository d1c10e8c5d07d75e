"""Footing details: a plan, a cut along it, and the bars drawn outside."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from estribo.model.bars import BarSet
from estribo.model.foundations.rafts import StrappedFooting
from estribo.model.geometry import CIRCLE_SIDES, Array, axes
from estribo.model.lazy import cached_property
from estribo.model.results import Results
from estribo.model.structure import Footing
from estribo_adapters.sheets.common.bars import bent, callout, grouped, in_mm, shifts
from estribo_adapters.sheets.common.detail import Detail, equal_marks, headed, rows_of, scale_for, verdict
from estribo_adapters.sheets.common.plan import size_of, trace
from estribo_adapters.sheets.common.sketches import draw_bar, pile
from estribo_adapters.sheets.common.words import Words, cm, level
from estribo_adapters.sheets.details.base_view import BaseView
from estribo_adapters.sheets.details.measures import chain_along, draw_dots, draw_lean, lap_m
from estribo_adapters.sheets.drawing.canvas import Canvas
from estribo_adapters.sheets.drawing.drawing import Drawing

STUB_MM = 6.0
WORDS = {
    "lap": ("(traspasse {})", "(lap {})"),
    "strapped": ("Concretar com as vigas de equilíbrio: {}.", "Cast it with the straps: {}."),
}


class FootingView(BaseView[Footing]):
    @cached_property
    def base(self) -> Array:
        return self.local(shapely.get_coordinates(self.footing.shape)[:4])

    @cached_property
    def stubs(self) -> list[Array]:
        return [self.local(shapely.get_coordinates(column.shape.exterior)[:-1]) for column in self.columns]

    @cached_property
    def table(self) -> Array:
        """The flat top."""
        tops = [solid.top for solid in self.result.solids if solid.top]
        return self.local(np.array(tops[0])) if tops else self.base

    def axis_of(self, bars: BarSet) -> int:
        xs, ys, _ = self.local(bars.points).T.tolist()
        return int(max(ys) - min(ys) > max(xs) - min(xs))

    def appearance(self) -> object:
        footing = self.footing
        shapes = [frozenset(map(in_mm, ring.tolist())) for ring in (self.base, self.table, *self.stubs)]
        bars = sorted(
            (b.mark, b.role, self.axis_of(b), b.count, round(b.pitch_m, 3), b.layer, b.shape_key)
            for b in self.result.design.bars
        )
        names = footing.columns if len(self.columns) > 1 else ()
        return *shapes, *bars, names, footing.h_m, footing.edge_m, footing.base_m, self.result.design.status


def footing_details(results: Results, say: Words) -> Iterator[Detail]:
    say, structure = replace(say, own=WORDS), results.project.structure
    stacks, strapped = structure.stacks, [one for one in structure.footings if isinstance(one, StrappedFooting)]
    views = [
        FootingView(result.member, [stacks[mark][0].column for mark in result.member.columns], result)
        for result in results.members
        if isinstance(result.member, Footing) and type(result.member) in (Footing, StrappedFooting)
    ]
    for same in grouped(views, FootingView.appearance):
        view, marks = same[0], [one.footing.mark for one in same]
        width, height = np.ptp(view.base, axis=0)
        scale = scale_for(
            width + view.footing.h_m,
            height + view.footing.h_m,
            (say.paper.field.width / 2, say.paper.field.height / 2),
            25,
        )
        title, name = equal_marks(marks)
        bars = view.result.design.bars
        columns = [mark for one in same for mark in one.footing.columns]
        straps = [one.strap.mark for one in strapped if {one.strap.to, *one.columns} & set(columns)]
        notes = [
            say("lies-under", ", ".join(columns)),
            say("strapped", ", ".join(straps)) if straps else "",
            f"{say('scale', scale)}. {say('base', level(view.footing.base_m))}",
            "" if bars else say("no-bars"),
        ]
        drawing = headed(_body(view, 1000 / scale, say), title, notes, verdict([view.result], say))
        yield Detail(
            subject="footings",
            name=name,
            drawing=drawing,
            scales=(scale,),
            marks=tuple(marks),
            rows=rows_of(name, bars, len(same)),
        )


def _body(view: FootingView, k: float, say: Words) -> Drawing:
    canvas = _plan(view, k)
    box = canvas.bounds()
    below = [_cut(view, 0, k), *_sketches(view, 0, k, say)]
    pile(canvas, below, 1, box.bottom - 2, -1)
    pile(canvas, _sketches(view, 1, k, say), 0, box.right + 1, 1)
    return canvas


def _plan(view: FootingView, k: float) -> Canvas:
    canvas = Canvas()
    base, table = view.base * k, view.table * k
    canvas.line(base, "outline", closed=True)
    if view.table is not view.base:
        canvas.line(table, "outline", closed=True)
        for corner in base:
            canvas.line([corner, table[np.hypot(*(table - corner).T).argmin()]], "context")
    for column, stub in zip(view.columns, view.stubs, strict=True):
        shape = shapely.transform(column.shape, lambda points: view.local(points) * k)
        if not shape.interiors:
            trace(canvas, shape, "shade", filled=True)
        trace(canvas, shape, "cut")
        if len(_stops(stub[:, 0])) == 1:
            x, y = stub.mean(axis=0) * k
            canvas.line([(x, base[:, 1].max() + 3), (x, y), (base[:, 0].min() - 3, y)], "axis")
    for axis, way in ((0, 1), (1, -1)):
        faces = [stop for ring in (view.base, *view.stubs) for stop in _stops(ring[:, axis])]
        edge = base[:, 1].max() if axis == 0 else base[:, 0].min()
        for stops, away in ((faces, 3), ((min(faces), max(faces)), 9)):
            chain_along(canvas, axis, stops, edge + way * away, k)
    for column, stub in zip(view.columns, view.stubs, strict=True):
        text = f"{column.mark} {size_of(column)}" if len(view.columns) > 1 else size_of(column)
        x, low, high = stub[:, 0].mean() * k, stub[:, 1].min() * k, stub[:, 1].max() * k
        canvas.label(text, [(x, y) for gap in (3, 4.5, 6) for y in (high + gap, low - gap)])
    return canvas


def _stops(corners: Array) -> tuple[float, ...]:
    """A column's two outer faces or, if it is skew or round, the middle between them."""
    low, second, *_, high = np.sort(corners).tolist()
    is_round = len(corners) == CIRCLE_SIDES
    return (low, high) if second - low < 0.002 and not is_round else ((low + high) / 2,)


def _cut(view: FootingView, axis: int, k: float) -> Drawing:
    canvas, footing = Canvas(), view.footing
    (left, right), (near, far) = (
        (ring[:, axis].min() * k, ring[:, axis].max() * k) for ring in (view.base, view.table)
    )
    rim, top = footing.edge_m * k, footing.h_m * k
    canvas.line([(left, 0), (right, 0), (right, rim), (far, top), (near, top), (left, rim)], "cut", closed=True)
    draw_lean(canvas, left, right, k)
    for stub in view.stubs:
        for x in (stub[:, axis].min() * k, stub[:, axis].max() * k):
            canvas.line([(x, top), (x, top + STUB_MM)], "outline")
    for bars in view.result.design.bars:
        if view.axis_of(bars) == axis:
            canvas.line(view.local(bent(bars))[:, [axis, 2]] * k, "light-bar")
        else:
            draw_dots(canvas, bars, view.local(bars.points[bars.longest] + shifts(bars))[:, [axis, 2]], k)
    if rim < top:
        canvas.chain([(left - 3, 0), (left - 3, rim)], [cm(footing.edge_m)])
    canvas.chain([(left - 9, 0), (left - 9, top)], [cm(footing.h_m)])
    if view.table is not view.base:
        canvas.chain(
            [(near, top + STUB_MM + 1.5), (far, top + STUB_MM + 1.5)], ["x".join(map(cm, np.ptp(view.table, axis=0)))]
        )
    return canvas


def _sketches(view: FootingView, axis: int, k: float, say: Words) -> Iterator[Drawing]:
    """Those along x lie as in the cut; those along y are turned to lie beside the plan."""
    own = [bars for bars in view.result.design.bars if view.axis_of(bars) == axis]
    reach = {bars: view.local(bars.points)[:, axis].round(3) for bars in own}
    own.sort(key=lambda b: (b.role != "top", reach[b].min()))
    for sets in grouped(own, lambda b: (b.mark, b.role, round(b.pitch_m, 3), reach[b].min())):
        bars, canvas = sets[0], Canvas()
        points = view.local(bars.points)[:, [axis, 2]] * k
        main = int(np.abs(np.diff(points[:, 0])).argmax())
        text = callout(sets, pitch=True)
        if bars.role == "top":
            text += f" {say('upper')}"
        if bars.layer > 1:
            text += f" {say('layer', bars.layer)}"
        if lap := lap_m(reach[bars].min(), ((reach[b].min(), reach[b].max()) for b in own if b.role == bars.role)):
            text += f" {say('lap', cm(lap))}"
        draw_bar(canvas, bars, points @ axes(90 * axis), main, text, say)
        yield canvas
