"""Strap details: a plan between the two footings, and under it the strap drawn as any beam is."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely import Polygon

from estribo.members.foundation.site import Site
from estribo.members.raft.outline import plot_of
from estribo.model.foundations.rafts import StrappedFooting
from estribo.model.geometry import Array, straight_pieces
from estribo.model.lazy import cached_property
from estribo.model.results import Bearing, MemberResult, Results
from estribo.model.structure import Beam, Column, Footing
from estribo_adapters.sheets.common.bars import grouped, in_mm
from estribo_adapters.sheets.common.detail import Detail, equal_marks, headed, rows_of, times, verdict
from estribo_adapters.sheets.common.plan import scaled, size_of, trace
from estribo_adapters.sheets.common.words import Words, cm, level
from estribo_adapters.sheets.details.beam_cuts import cuts_of
from estribo_adapters.sheets.details.beam_elevation import SCALE, K, elevation_rows
from estribo_adapters.sheets.details.beam_section import section_scale, sections
from estribo_adapters.sheets.details.beam_view import BeamView
from estribo_adapters.sheets.details.beam_words import BEAM_WORDS
from estribo_adapters.sheets.details.measures import chain_along
from estribo_adapters.sheets.drawing.canvas import Canvas
from estribo_adapters.sheets.drawing.drawing import Drawing

WORDS = {
    "strap-ends": ("{}: de {} ({}) a {} ({}).", "{}: from {} ({}) to {} ({})."),
    "strap-top": ("Topo no nível {}.", "Top at level {}."),
    "strap-cast": (
        "Concretar com as sapatas. Entre elas, a viga não se apoia no solo: deixar {} cm de folga ou de EPS sob ela.",
        "Cast it with the footings. Between them it must not bear on the soil: leave {} cm of gap or of polystyrene.",
    ),
    "line": ("DIVISA", "PROPERTY LINE"),
}
AROUND_M = 1.5  # of the inner column, as far as its footing is shown


@dataclass(frozen=True, eq=False)
class _View:
    """Along the strap from the boundary column's centre, and to its left."""

    footings: tuple[StrappedFooting, Footing]
    columns: tuple[Column, Column]
    result: MemberResult

    @cached_property
    def beam(self) -> Beam:
        strap, (outer, inner) = self.footings[0].strap, self.columns
        return Beam(mark=strap.mark, start=outer.centre, end=inner.centre, width_m=strap.width_m, depth_m=strap.depth_m)

    def local(self, shape: Polygon) -> Polygon:
        return shapely.transform(shape, lambda xy: np.column_stack([self.beam.stations(xy), self.beam.offsets(xy)]))

    @cached_property
    def stubs(self) -> list[Polygon]:
        return [self.local(column.shape) for column in self.columns]

    @cached_property
    def bases(self) -> list[Polygon]:
        block, pad = (self.local(footing.shape) for footing in self.footings)
        return [block, pad & self.stubs[1].envelope.buffer(AROUND_M, join_style="mitre")]

    @cached_property
    def as_beam(self) -> BeamView:
        far = max([self.stubs[1].bounds[2], *(self.local(one.region.shape).bounds[2] for one in self.result.solids)])
        bearings = tuple(
            Bearing(mark=column.mark, from_m=low, to_m=high, kind="column")
            for column, (low, high) in zip(self.columns, map(_on_axis, self.stubs), strict=True)
        )
        return BeamView(
            result=replace(self.result, bearings=bearings),
            beam=self.beam,
            top_m=self.footings[0].top_m,
            extent=(_on_axis(self.bases[0])[0], far),
            above=frozenset(column.mark for column in self.columns),
            footings=[
                (*_on_axis(base), footing.top_m - self.footings[0].top_m)
                for base, footing in zip(self.bases, self.footings, strict=True)
            ],
        )

    def appearance(self) -> object:
        plan = (frozenset(map(in_mm, shapely.get_coordinates(one).tolist())) for one in (*self.stubs, *self.bases))
        return self.as_beam.appearance, *plan, *((one.top_m, one.h_m) for one in self.footings)


def _on_axis(shape: Polygon) -> tuple[float, float]:
    low, _, high, _ = (shape & shapely.LineString([(-50, 0), (50, 0)])).bounds
    return (low, high) if low < high else shape.bounds[::2]


def strap_details(results: Results, say: Words) -> Iterator[Detail]:
    say, structure = replace(say, own=BEAM_WORDS | WORDS), results.project.structure
    by_id = {member.id: member for member in results.members}
    views = [
        _View(
            (footing, structure.footing_under[footing.strap.to]),
            (structure.stacks[footing.columns[0]][0].column, structure.stacks[footing.strap.to][0].column),
            by_id[structure.storeys[0].id_of(footing.strap)],
        )
        for footing in structure.footings
        if isinstance(footing, StrappedFooting)
    ]
    for same in grouped(views, _View.appearance):
        yield _detail(same, _plot(results), say)


def _detail(same: Sequence[_View], plot: Polygon | None, say: Words) -> Detail:
    view, marks, bars = same[0], tuple(one.beam.mark for one in same), same[0].result.design.bars
    footing, scale, body = view.footings[0], section_scale(view.beam), _plan(view, plot, say)
    stations = cuts_of(view.as_beam)
    for row, _ in elevation_rows(view.as_beam, stations, say):
        body.add(row, 0, body.bounds().bottom - 4 - row.bounds().top)
    cuts = sections([one.as_beam for one in same], stations, scale, say)
    box, size = body.bounds(), cuts.bounds()
    if box.width + size.width + 10 < say.paper.field.width:
        body.put(cuts, box.right + 5, box.bottom + size.height + 5)
    else:
        body.put(cuts, box.left, box.bottom - 4)
    notes = [
        f"{say('strap-top', level(footing.top_m))} {say('scale-sections', SCALE, scale)}",
        " ".join(say("strap-ends", one.beam.mark, *_ends(one)) for one in same),
        say("strap-cast", cm(footing.h_m - view.beam.depth_m)) if bars else say("no-bars"),
    ]
    title, name = f"{equal_marks(marks, 1)[0]} {size_of(view.beam)}{times(len(same))}", equal_marks(marks)[1]
    return Detail(
        subject="straps",
        name=name,
        marks=marks,
        drawing=headed(body, title, notes, verdict([view.result], say)),
        scales=(SCALE, scale),
        rows=rows_of(name, bars, len(same)),
    )


def _ends(view: _View) -> list[str]:
    return [one.mark for pair in zip(view.columns, view.footings, strict=True) for one in pair]


def _plan(view: _View, plot: Polygon | None, say: Words) -> Drawing:
    canvas, half, (block, pad), (first, last) = Canvas(), view.beam.width_m / 2, view.bases, view.as_beam.extent
    trace(canvas, scaled(block | pad, K), "outline")
    trace(canvas, scaled(shapely.box(first, -half, last, half) & (block | shapely.box(0, -9, 50, 9)), K), "cut")
    for stub in view.stubs:
        trace(canvas, scaled(stub, K), "shade", filled=True)
    stops, top = [0.0, block.centroid.x, view.beam.length_m], max(block.bounds[3], pad.bounds[3]) * K + 3
    chain_along(canvas, 0, stops, top, K)
    for stop in stops:
        canvas.line([(stop * K, top), (stop * K, 0)], "axis")
    for column, stub, footing, base in zip(view.columns, view.stubs, view.footings, view.bases, strict=True):
        x = stub.centroid.x * K
        canvas.label(column.mark, [(x + dx, way * (half * K + 3)) for dx in (5, -5) for way in (1, -1)], bold=True)
        canvas.label(footing.mark, [(base.centroid.x * K, base.bounds[1] * K - 2.5)])
    if plot:
        _line_within(canvas, view.local(plot), block.buffer(0.3, join_style="mitre"), K, say)
    return canvas


def _plot(results: Results) -> Polygon | None:
    return plot_of(Site(results.project.structure, {}, results.project.settings))


def draw_property_line(canvas: Canvas, results: Results, bounds: Array, k: float, say: Words) -> None:
    """On a plan in the building's axes, where it passes near those bounds."""
    if plot := _plot(results):
        window = shapely.box(*bounds.ravel()).buffer(0.6, join_style="mitre")
        _line_within(canvas, plot, window, k, replace(say, own=WORDS))


def _line_within(canvas: Canvas, plot: Polygon, window: Polygon, k: float, say: Words) -> None:
    for side in straight_pieces(plot.boundary & window):
        canvas.line(np.array([side.start, side.end]) * k, "section")
        outward = -1 if plot.contains(shapely.Point(side.at(side.length_m / 2, 0.01))) else 1
        spots = [
            side.at(share * side.length_m) * k + outward * 2.3 * side.left for share in (0.5, 0.3, 0.7, 0.15, 0.85)
        ]
        canvas.label(say("line"), spots, side.angle_deg, bold=True, optional=side.length_m * k < 15)
