"""The plans of some slab bars: by direction where they crowd, with enlargements of what still finds no room."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from statistics import mode

import numpy as np
import shapely
from shapely import Geometry, Polygon

from estribo.model.framing import Framing
from estribo.model.geometry import polygons
from estribo.model.lazy import cached_property
from estribo.model.slabs.moulds import laid_out
from estribo.model.structure import Slab, Storey
from estribo_adapters.sheets.common import plan
from estribo_adapters.sheets.common.detail import Detail, Row, headed, rows_of
from estribo_adapters.sheets.common.grid import Grid
from estribo_adapters.sheets.common.grid_lines import draw_grid
from estribo_adapters.sheets.common.levels import levels
from estribo_adapters.sheets.common.plan import Floor, fill, scaled, trace
from estribo_adapters.sheets.common.split import Axis, plan_parts, plan_scale
from estribo_adapters.sheets.common.words import Words
from estribo_adapters.sheets.drawing.canvas import Canvas
from estribo_adapters.sheets.drawing.drawing import Drawing
from estribo_adapters.sheets.drawing.font import width_mm
from estribo_adapters.sheets.drawing.primitives import MEDIUM, Text
from estribo_adapters.sheets.plans.runs import Run, by_direction, knots
from estribo_adapters.sheets.plans.slab_bars import LAYERED, RunDrawer
from estribo_adapters.sheets.plans.slab_places import Places
from estribo_adapters.sheets.plans.varying import varying_tables

ENLARGED = 25  # or twice that, where the plan is at 1:100
LONGEST_NAME = 0.4  # of its slab's width; among the bars, a longer one would find no room in it
FEW_RUNS = 20  # with more, a flat slab's top bars are always drawn by direction
SMALL_OPENING_M = 2.0  # the bars round one no longer than this are always enlarged
WORDS = {
    "along-x": ("{}, em X", "{}, along X"),
    "along-y": ("{}, em Y", "{}, along Y"),
    "enlarged": ("Ampliação {}", "Enlargement {}"),
    "see": ("+ ampliação {}", "+ enlargement {}"),
    "added": ("Estas barras somam-se às da planta.", "These bars are in addition to those on the plan."),
    "framed": (
        "Nos quadros em traço e ponto há mais barras, nas ampliações.",
        "The dash-dot frames hold more bars, shown in the enlargements.",
    ),
    "one-layer": ("Barras principais na {}ª camada, salvo indicação.", "The main bars are in layer {}, unless noted."),
}


@dataclass(frozen=True)
class Heading:
    subject: str
    title: str
    short: str  # for the bar table
    notes: Sequence[str]
    is_enlargement: bool = False

    def turned(self, key: str, say: Words) -> "Heading":
        return replace(self, title=say(key, self.title), short=say(key, self.short)) if key else self


@dataclass(frozen=True, eq=False)
class SlabPlans:
    """Of equal floors."""

    same: Sequence[Storey]
    names: str
    floor: Floor
    grid: Grid
    say: Words
    _blanks: dict[tuple[Polygon, float], tuple[Canvas, list[Axis]]] = field(default_factory=dict)

    @cached_property
    def framing(self) -> Framing:
        return Framing.of(self.same[0])

    @cached_property
    def places(self) -> Places:
        return Places(self.framing, self.grid)

    def window(self, slabs: Sequence[Slab], runs: Sequence[Run] = ()) -> Polygon:
        """Alike for all the plans of these slabs, unless some bars run far beyond them."""
        own = shapely.total_bounds([slab.region.shape for slab in slabs]) + (-0.4, -0.4, 0.4, 0.4)
        bars = np.reshape([run.corners for run in runs], (-1, 2))
        every = np.vstack([own.reshape(2, 2), bars - 0.1, bars + 0.1])
        return shapely.box(*every.min(axis=0), *every.max(axis=0))

    def scale(self, window: Polygon, largest: int = 50, smallest: int = 50) -> int:
        left, bottom, right, top = window.bounds
        return plan_scale(right - left, top - bottom, self.say.paper, largest, smallest)

    def background(self, window: Polygon, k: float, under: Drawing | None = None) -> tuple[Canvas, list[Axis]]:
        """`under` is more to draw on it, at this scale."""
        if (window, k) not in self._blanks:
            self._blanks[window, k] = self._blank(window, k)
        blank, axes = self._blanks[window, k]
        canvas = blank.forked()
        canvas.add(under or Drawing())
        return canvas, axes

    def _blank(self, window: Polygon, k: float) -> tuple[Canvas, list[Axis]]:
        canvas, framing = Canvas(masks=True), self.framing
        trace(canvas, scaled(self._edges & window, k), "context")
        plan.cross_voids(canvas, scaled(framing.concrete_shape, k), scaled(window, k))
        shapes = np.array([*framing.beam_shapes.values(), *framing.wall_shapes.values()], object)
        trace(canvas, scaled(shapely.clip_by_rect(shapes, *window.bounds), k), "tint", filled=True)
        columns = shapely.clip_by_rect(np.array([column.shape for column in framing.columns], object), *window.bounds)
        fill(canvas, scaled(columns, k), "shade")
        for shape, _ in framing.capital_shapes:
            trace(canvas, scaled(shape.exterior & framing.concrete_shape & window, k), "hidden")
        return canvas, draw_grid(canvas, self.grid, window & framing.concrete_shape.envelope, k, chains=False)

    @cached_property
    def _edges(self) -> Geometry:
        return shapely.line_merge(self.framing.supports_shape.boundary | self.framing.concrete_shape.boundary)

    def voids(self, slabs: Sequence[Slab], k: float) -> Drawing:
        """The moulds or fillers of those that have ribs."""
        drawing = Drawing()
        for slab in (slab for slab in slabs if slab.ribs):
            trace(drawing, scaled(laid_out(self.framing)[slab.mark].void_shape, k), "tint", filled=True)
        return drawing

    def name_members(self, canvas: Canvas, slabs: Sequence[Slab], window: Polygon, k: float) -> None:
        for slab in slabs:
            text, (left, _, right, _) = f"{slab.mark} {plan.size_of(slab)}", slab.region.shape.bounds
            is_small = width_mm(text, MEDIUM, True) > LONGEST_NAME * (right - left) * k
            plan.name_member(canvas, self.floor[slab.mark], slab.mark if is_small else text, k, self.say)
        for slab in self.framing.slabs if slabs else ():
            if slab not in slabs and window.covers(slab.region.shape):  # its bars are on another plan
                canvas.label(slab.mark, plan.inside(scaled(slab.region.shape, k), 8.0), pen="context", optional=True)
        for column in self.framing.columns:
            if shapely.contains_xy(window, *column.centre):
                plan.hint_column(canvas, column, k)

    def parts(
        self,
        heading: Heading,
        canvas: Canvas,
        axes: Sequence[Axis],
        scale: int,
        called: Mapping[Run, Text],
        rows: Sequence[Row] = (),
    ) -> Iterator[Detail]:
        """Each lists the runs that it calls out. `rows` are of bars that are not in runs."""
        names = tuple(storey.name for storey in self.same)
        title, notes = f"{heading.title}: {self.names}", list(heading.notes)
        notes.insert(0, f"{self.say('scale', scale)}. {levels(self.same, self.say)}")
        whole = Detail(
            subject=heading.subject, name=title, drawing=canvas, scales=(scale,), storeys=names, rows=tuple(rows)
        )
        room = self.say.paper.field
        if heading.is_enlargement and whole.box.width < room.width and whole.box.height < room.height - 40:
            parts = [replace(whole, drawing=headed(canvas, title, notes))]
        else:
            parts = plan_parts(whole, notes, self.say, scaled(self.framing.concrete_shape, 1000 / scale), axes)
        for part in parts:
            held = set(part.drawing.texts) if parts[1:] else None
            runs = [run for run, text in called.items() if held is None or text in held]
            own = rows_of(self.listed(heading), (bars for run in runs for bars in run.sets), len(self.same))
            yield replace(part, rows=(*part.rows, *own), series=part.name)
            for drawing in varying_tables(self.listed(heading), runs, self.say):
                name = f"{self.say('varying')}: {self.listed(heading)}"
                yield Detail(subject=heading.subject, name=name, drawing=drawing, storeys=names, series=part.name)

    def listed(self, heading: Heading) -> str:
        return f"{heading.short} - {self.names}"

    def details(
        self, heading: Heading, slabs: Sequence[Slab], runs: Sequence[Run], scale: int, under: Drawing | None = None
    ) -> Iterator[Detail]:
        say, k, window = replace(self.say, own=WORDS), 1000 / scale, self.window(slabs, runs)
        trim = self._round_openings(runs)
        drawn = list(self._draw(heading, [run for run in runs if run not in trim], window, k, under, insist=False))
        left = [run for run in runs if not any(run in called for *_, called in drawn)]
        frames = knots(left)
        for own, canvas, axes, called in drawn:
            ways = {run.way for run in called} if drawn[1:] and called else {0, 1}
            framed = [(n, frame) for n, (frame, inside) in enumerate(frames, 1) if ways & {run.way for run in inside}]
            for number, frame in framed:
                shape, text = scaled(frame, k), say("see", number)
                trace(canvas, shape, "section")
                spots = plan.around(shape.bounds, width_mm(text, MEDIUM, True), MEDIUM)
                canvas.label(
                    text, [spots[at] for at in (2, 5, 0, 1, 3, 4)], height=MEDIUM, bold=True, target=shape.bounds[2:]
                )
            self.name_members(canvas, slabs, window, k)
            noted = replace(own, notes=[*own.notes, say("framed") * bool(framed)])
            yield from (parts := list(self.parts(noted, canvas, axes, scale, called)))
        for number, (frame, inside) in enumerate(frames, 1):
            name = f"{heading.short}, {say('enlarged', number).lower()}"
            close = Heading(heading.subject, name, name, [say("added")], is_enlargement=True)
            enlarged = self._enlargement(close, frame, inside, ENLARGED * (1 + scale // 100))
            yield from (replace(one, series=parts[-1].series) for one in enlarged)

    def _enlargement(self, heading: Heading, frame: Polygon, runs: Sequence[Run], scale: int) -> Iterator[Detail]:
        window = shapely.box(*frame.buffer(0.3).bounds)
        for own, canvas, axes, called in self._draw(heading, runs, window, 1000 / scale, None, insist=True):
            self.name_members(canvas, (), window, 1000 / scale)
            yield from self.parts(own, canvas, axes, scale, called)

    def _draw(
        self, heading: Heading, runs: Sequence[Run], window: Polygon, k: float, under: Drawing | None, insist: bool
    ) -> Iterator[tuple[Heading, Canvas, list[Axis], dict[Run, Text]]]:
        say = replace(self.say, own=WORDS)
        flat_top = heading.subject == "top" and bool(self.framing.flat_slabs) and not insist
        for key, some in by_direction(runs, k, flat_top and len(runs) > FEW_RUNS).items():
            (canvas, axes), own = self.background(window, k, under), heading.turned(key, say)
            layers = [int(run.sets[0].layer) for run in some if run.sets[0].role in LAYERED]
            layer = mode(layers) if key and layers else 1
            if key and layers:
                own = replace(own, notes=[say("one-layer", layer), *own.notes])
            yield own, canvas, axes, RunDrawer(canvas, self.places, k, say, layer).draw(some, insist)

    def _round_openings(self, runs: Sequence[Run]) -> set[Run]:
        edges = [run for run in runs if run.sets[0].role == "edge"]
        if not edges:
            return set()
        holes = [Polygon(ring) for part in polygons(self.framing.concrete_shape) for ring in part.interiors]
        near = shapely.union_all(
            [hole.envelope.buffer(0.9, join_style="mitre") for hole in holes if hole.length < 3 * SMALL_OPENING_M]
        )
        return {run for run in edges if near.covers(run.box)}
