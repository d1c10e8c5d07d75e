"""Strap details: a plan between the two footings, the elevation, a section, and the bars drawn out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import shapely
from shapely import Polygon

from estribo.members.foundation.site import Site
from estribo.members.raft.outline import plot_of
from estribo.model.bars import BarSet
from estribo.model.foundations.rafts import StrappedFooting
from estribo.model.geometry import Array, Segment, straight_pieces
from estribo.model.lazy import cached_property
from estribo.model.results import MemberResult, Results
from estribo.model.structure import Column, Footing
from estribo_adapters.sheets.common.bars import bent, callout, grouped, shifts
from estribo_adapters.sheets.common.detail import Detail, headed, rows_of, scale_for, stacked, verdict
from estribo_adapters.sheets.common.plan import scaled, trace
from estribo_adapters.sheets.common.sketches import draw_bar, in_a_row, loop_sketch, pile
from estribo_adapters.sheets.common.words import Words, cm, level
from estribo_adapters.sheets.drawing.canvas import Canvas
from estribo_adapters.sheets.drawing.primitives import Drawing

WORDS = {
    "strap": (
        "De {} a {}. Topo no nível {}. Concretar com as sapatas. A viga não se apoia no solo: deixar {} cm de folga "
        "ou de EPS sob ela.",
        "From {} to {}. Top at level {}. Cast it with the footings. It must not bear on the soil: leave {} cm of gap "
        "or of polystyrene under it.",
    ),
    "line": ("DIVISA", "PROPERTY LINE"),
    "each-face": ("(por face: {})", "({} on each face)"),
}
_STUB_MM = 8.0
_SECTION_SCALE = 25


@dataclass(frozen=True, eq=False)
class _View:
    """Along the strap from the boundary column's centre, to its left, and up from the footing's base."""

    footing: StrappedFooting
    pad: Footing
    columns: tuple[Column, Column]
    result: MemberResult
    plot: Polygon | None

    @cached_property
    def frame(self) -> Array:
        axis, frame = Segment(start=self.columns[0].centre, end=self.columns[1].centre), np.eye(3)
        frame[:2, :2] = axis.along, axis.left
        return frame

    def local(self, points: Array) -> Array:
        size = points.shape[-1]
        return (points - (*self.columns[0].centre, self.footing.base_m)[:size]) @ self.frame[:size, :size].T

    def shape(self, shape: Polygon) -> Polygon:
        return shapely.transform(shape, self.local)

    def on_axis(self, shape: Polygon) -> tuple[float, float]:
        low, _, high, _ = (self.shape(shape) & shapely.LineString([(-50, 0), (50, 0)])).bounds
        return (low, high) if low < high else self.shape(shape).bounds[::2]

    @cached_property
    def ends(self) -> tuple[float, float]:
        far = [self.shape(solid.region.shape).bounds[2] for solid in self.result.solids]
        return self.on_axis(self.footing.shape)[0], max(self.shape(self.columns[1].shape).bounds[2] + 0.1, *far, 0.0)


def strap_details(results: Results, say: Words) -> Iterator[Detail]:
    say, structure = replace(say, own=WORDS), results.project.structure
    ground, by_id = structure.storeys[0], {member.id: member for member in results.members}
    plot = plot_of(Site(structure, {}, results.project.settings))
    for footing in (one for one in structure.footings if isinstance(one, StrappedFooting)):
        strap, result = footing.strap, by_id[ground.id_of(footing.strap)]
        outer, inner = (structure.stacks[mark][0].column for mark in (footing.columns[0], strap.to))
        view = _View(footing, structure.footing_under[strap.to], (outer, inner), result, plot)
        scale = scale_for(view.ends[1] - view.ends[0] + 3, 6, (say.paper.field.width / 2, say.paper.field.height / 2))
        bars, gap = result.design.bars, cm(footing.h_m - strap.depth_m)
        notes = [
            say("scale-sections", scale, _SECTION_SCALE),
            say("strap", outer.mark, inner.mark, level(footing.top_m), gap) if bars else say("no-bars"),
        ]
        body = in_a_row([_views(view, 1000 / scale, say), _section(view, 1000 / _SECTION_SCALE, say)], 6.0)
        title = f"{strap.mark} {cm(strap.width_m)}x{cm(strap.depth_m)}"
        yield Detail(
            subject="straps",
            name=strap.mark,
            marks=(strap.mark,),
            drawing=headed(body, title, notes, verdict([result], say)),
            scales=(scale, _SECTION_SCALE),
            rows=rows_of(strap.mark, bars, 1),
        )


def _views(view: _View, k: float, say: Words) -> Drawing:
    drawing, elevation = _plan(view, k, say), _elevation(view, k)
    drawing.add(elevation, 0, drawing.bounds().bottom - elevation.bounds().top - 4)
    pile(drawing, _sketches(view, k, say), 1, drawing.bounds().bottom - 2, -1)
    return drawing


def _plan(view: _View, k: float, say: Words) -> Drawing:
    canvas, half = Canvas(), view.footing.strap.width_m / 2
    block, stubs = view.shape(view.footing.shape), [view.shape(column.shape) for column in view.columns]
    pad = view.shape(view.pad.shape) & stubs[1].centroid.buffer(2.0, cap_style="square")
    trace(canvas, scaled(block, k), "outline")
    trace(canvas, scaled(pad, k), "context")
    trace(
        canvas,
        scaled(shapely.box(view.ends[0], -half, view.ends[1], half) & (block | shapely.box(0, -9, 50, 9)), k),
        "cut",
    )
    for stub in stubs:
        trace(canvas, scaled(stub, k), "shade", filled=True)
    stops, top = [0.0, block.centroid.x, stubs[1].centroid.x], max(block.bounds[3], pad.bounds[3]) * k + 3
    canvas.chain([(stop * k, top) for stop in stops], [cm(b - a) for a, b in pairwise(stops)])
    for stop in stops:
        canvas.line([(stop * k, top), (stop * k, 0)], "axis")
    for column, stub, footing, shape in zip(view.columns, stubs, (view.footing, view.pad), (block, pad), strict=True):
        x = stub.centroid.x * k
        canvas.label(column.mark, [(x + dx, way * (half * k + 3)) for dx in (5, -5) for way in (1, -1)], bold=True)
        canvas.label(footing.mark, [(shape.centroid.x * k, shape.bounds[1] * k - 2.5)])
    if view.plot:
        _line_within(canvas, view.shape(view.plot), block.buffer(0.5, join_style="mitre"), k, say)
    return canvas


def draw_property_line(canvas: Canvas, results: Results, bounds: Array, k: float, say: Words) -> None:
    """On a plan in the building's axes, where it passes near those bounds."""
    if plot := plot_of(Site(results.project.structure, {}, results.project.settings)):
        _line_within(
            canvas, plot, shapely.box(*bounds.ravel()).buffer(0.6, join_style="mitre"), k, replace(say, own=WORDS)
        )


def _line_within(canvas: Canvas, plot: Polygon, window: Polygon, k: float, say: Words) -> None:
    for side in straight_pieces(plot.boundary & window):
        canvas.line(np.array([side.start, side.end]) * k, "holder")
        outward = -1 if plot.contains(shapely.Point(side.at(side.length_m / 2, 0.01))) else 1
        spots = [
            side.at(share * side.length_m) * k + outward * 2.3 * side.left for share in (0.5, 0.3, 0.7, 0.15, 0.85)
        ]
        canvas.label(say("line"), spots, side.angle_deg, bold=True, optional=side.length_m * k < 15)


def _elevation(view: _View, k: float) -> Drawing:
    canvas, footing, bars = Canvas(), view.footing, view.result.design.bars
    top, soffit = footing.h_m * k, (footing.h_m - footing.strap.depth_m) * k
    (first, last), (near, far) = np.array(view.on_axis(footing.shape)) * k, np.array(view.on_axis(view.pad.shape)) * k
    base, seat, end = (view.pad.base_m - footing.base_m) * k, (view.pad.top_m - footing.base_m) * k, view.ends[1] * k
    far = min(far, end + 1.5 * k)
    outline = shapely.union_all(
        shapely.box([first, first, near], [0, soffit, base], [last, end, far], [top, top, seat])
    )
    trace(canvas, outline, "cut")
    for column, foot in zip(view.columns, (top, max(top, seat)), strict=True):
        for x in view.on_axis(column.shape):
            canvas.line([(x * k, foot), (x * k, foot + _STUB_MM)], "outline")
    for one in bars:
        points = view.local(bent(one))[:, [0, 2]] * k
        for shift in np.unique(((shifts(one) @ view.frame.T)[:, [0, 2]] * k).round(2), axis=0):
            if one.role != "stirrup":
                canvas.line(points + shift, "light-bar")
            elif one.layer == 1:
                x = points[:, 0].mean() + shift[0]
                canvas.line([(x, points[:, 1].min()), (x, points[:, 1].max())], "context")
    canvas.chain([(first - 4, 0), (first - 4, soffit), (first - 4, top)], ["", cm(footing.strap.depth_m)])
    loops = [one for one in bars if one.role == "stirrup"]
    for sets in grouped(loops, lambda one: (one.count, round(one.pitch_m, 3))):
        start = view.local(sets[0].points)[:, 0].mean()
        stops = [(x * k, min(base, 0) - 3) for x in (start, start + max(sets[0].count - 1, 0.2) * sets[0].pitch_m)]
        text = f"{' + '.join(f'{one.count} {one.mark}' for one in sets)} c/{cm(sets[0].pitch_m)}"
        canvas.chain(stops, [text], -1)
    return canvas


def _sketches(view: _View, k: float, say: Words) -> Iterator[Drawing]:
    own = [bars for role in ("top", "skin", "bottom") for bars in view.result.design.bars if bars.role == role]
    for sets in grouped(own, lambda bars: (bars.mark, bars.role, bars.layer)):
        bars, canvas, text = sets[0], Canvas(), callout(sets)
        if bars.role == "skin":
            text += f" {say('each-face', bars.count)}"
        if bars.layer > 1:
            text += f" {say('layer', bars.layer)}"
        draw_bar(canvas, bars, view.local(bars.points)[:, [0, 2]] * k, int(bars.sides_m.argmax()), text, say)
        yield canvas


def _section(view: _View, k: float, say: Words) -> Drawing:
    canvas, footing, strap = Canvas(), view.footing, view.footing.strap
    half, soffit, top = strap.width_m / 2 * k, (footing.h_m - strap.depth_m) * k, footing.h_m * k
    canvas.rectangle(-half, soffit, half, top, "cut")
    loops: Sequence[list[BarSet]] = grouped(
        (b for b in view.result.design.bars if b.role == "stirrup"), lambda b: b.mark
    )
    for sets in loops:
        canvas.line(view.local(bent(sets[0]))[:, 1:] * k, "light-bar")
    for bars in (one for one in view.result.design.bars if one.role != "stirrup"):
        for at in view.local(bars.points[int(bars.sides_m.argmax())] + shifts(bars)):
            canvas.circle(at[1:] * k, max(bars.diameter_m * k / 2, 0.3), "bar", filled=True)
    canvas.chain([(-half, top + 3), (half, top + 3)], [cm(strap.width_m)])
    canvas.chain([(-half - 3, soffit), (-half - 3, top)], [cm(strap.depth_m)])
    return stacked([canvas, *(loop_sketch(sets, view.frame[1:], k) for sets in loops)], 4.0)
