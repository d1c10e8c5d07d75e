"""Strip footings: an elevation with the long bars drawn under it, and a section. Equal ones are drawn once."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from estribo.model.bars import BarSet
from estribo.model.foundations.strip_footings import StripFooting, stem_extent
from estribo.model.geometry import Array
from estribo.model.lazy import cached_property
from estribo.model.results import MemberResult, Results
from estribo_adapters.sheets.common.bars import bent, callout, grouped, shifts
from estribo_adapters.sheets.common.detail import Detail, equal_marks, headed, rows_of, scale_for, verdict
from estribo_adapters.sheets.common.sketches import draw_bar, in_a_row, loop_sketch, pile
from estribo_adapters.sheets.common.words import Words, cm, level
from estribo_adapters.sheets.details.measures import chain_along, draw_dots, draw_lean, lap_m
from estribo_adapters.sheets.drawing.canvas import Canvas
from estribo_adapters.sheets.drawing.drawing import Drawing
from estribo_adapters.sheets.drawing.font import width_mm
from estribo_adapters.sheets.drawing.primitives import SMALL

WORDS = {
    "stair": ("a escada", "the stair"),
    "levels": ("Base no nível {}, topo no {}.", "Base at level {}, top at {}."),
    "top": ("(superior)", "(top)"),
    "bottom": ("(inferior)", "(bottom)"),
    "base": ("(nas abas)", "(in the wings)"),
    "skin": ("(pele, {} por face)", "(skin, {} a face)"),
    "lap": ("traspasse {}", "lap {}"),
    "stirrups": ("estribos", "stirrups"),
    "extra": ("a mais", "extra"),
    "across": ("transversais", "across"),
}


@dataclass(frozen=True, eq=False)
class _View:
    """In stations, offsets to the left, and heights from its underside."""

    strip: StripFooting
    result: MemberResult
    extent: tuple[float, float]
    height_m: float

    @cached_property
    def frame(self) -> Array:
        return np.array([(*self.strip.axis.along, 0.0), (*self.strip.axis.left, 0.0), (0.0, 0.0, 1.0)])

    def local(self, points: Array) -> Array:
        return (points - (*self.strip.axis.start, self.strip.base_m)) @ self.frame.T

    def reach(self, bars: BarSet) -> tuple[float, float]:
        stations = self.local(bars.points)[:, 0]
        return round(float(stations.min()), 2), round(float(stations.max()), 2)

    def is_along(self, bars: BarSet) -> bool:
        return bool(np.ptp(self.local(bars.points)[:, :2], axis=0).argmax() == 0)

    def place(self, bars: BarSet) -> str:
        return "base" if abs(self.local(bars.points)[:, 1]).min() > self.strip.stem_m / 2 else bars.role

    def appearance(self) -> object:
        strip, design = self.strip, self.result.design
        sizes = np.round([strip.a_m, strip.b_m, strip.h_m, strip.stem_m, strip.base_m, *self.extent], 2).tolist()
        bars = ((b.mark, b.role, b.count, round(b.pitch_m, 3), b.shape_key) for b in design.bars)
        return *sizes, *bars, design.status


def strip_details(results: Results, say: Words) -> Iterator[Detail]:
    structure, say = results.project.structure, replace(say, own=WORDS)
    top_m = structure.storeys[0].elevation_m
    views = [
        _View(result.member, result, stem_extent(result.member, structure), top_m - result.member.base_m)
        for result in results.members
        if isinstance(result.member, StripFooting)
    ]
    for same in grouped(views, _View.appearance):
        view, strip, bars = same[0], same[0].strip, same[0].result.design.bars
        scale = scale_for(strip.a_m, view.height_m, (say.paper.field.width - 150, 90))
        near = scale_for(strip.b_m, view.height_m, (70, 70), 25)
        title, name = equal_marks(marks := tuple(one.strip.mark for one in same))
        under = ", ".join(mark for one in same for mark in one.strip.walls or [say("stair")])
        notes = [
            f"{say('lies-under', under)} {say('levels', level(strip.base_m), level(top_m))}",
            say("scale-sections", scale, near),
            "" if bars else say("no-bars"),
        ]
        body = in_a_row([_elevation(view, 1000 / scale, say), *_section(view, 1000 / near, say)], 6.0)
        drawing = headed(body, title, notes, verdict([view.result], say))
        yield Detail(
            subject="strips",
            name=name,
            drawing=drawing,
            scales=(scale, near),
            marks=marks,
            rows=rows_of(name, bars, len(same)),
        )


def _elevation(view: _View, k: float, say: Words) -> Drawing:
    canvas, strip, bars = Canvas(), view.strip, view.result.design.bars
    (first, last), top, rim = np.array(view.extent) * k, view.height_m * k, strip.h_m * k
    canvas.rectangle(0, 0, strip.a_m * k, rim, "outline")
    canvas.rectangle(first, rim, last, top, "outline")
    for one in filter(view.is_along, bars):
        for shift in np.unique(((shifts(one) @ view.frame.T)[:, [0, 2]] * k).round(2), axis=0):
            canvas.line(view.local(bent(one))[:, [0, 2]] * k + shift, "holder" if one.role == "skin" else "light-bar")
    chain_along(canvas, 0, [0.0, *view.extent, strip.a_m], top + 3, k)
    rows = list(dict.fromkeys((one.role, one.group) for one in bars if not view.is_along(one)))
    for one in (one for one in bars if not view.is_along(one)):
        row, kind = rows.index((one.role, one.group)), "across" if one.role != "stirrup" else "stirrups"
        places = view.local(one.points.mean(axis=0) + shifts(one))[:, 0] * k
        low, high = np.sort(view.local(one.points)[:, 2] * k)[[0, -1]]
        for x in places:
            canvas.line([(x, low), (x, high)], "context")
        text = f"{one.count} {one.mark} c/{cm(one.pitch_m)} {say('extra' if one.group == 'lap' else kind)}"
        canvas.chain([(places.min(), -6 - 6 * row), (max(places.max(), places.min() + 1), -6 - 6 * row)], [text])
    pile(canvas, _sketches(view, k, say), 1, canvas.bounds().bottom - 2, -1)
    return canvas


def _sketches(view: _View, k: float, say: Words) -> Iterator[Drawing]:
    own = [bars for bars in view.result.design.bars if view.is_along(bars)]
    for place in ("top", "skin", "bottom", "base"):
        there = sorted((bars for bars in own if view.place(bars) == place), key=view.reach)
        for sets in grouped(there, lambda bars: (bars.mark, view.reach(bars))):
            bars, canvas, start = sets[0], Canvas(), view.reach(sets[0])[0]
            text = f"{callout(sets, pitch=place == 'skin' and bars.count > 1)} {say(place, bars.count)}"
            if lap := lap_m(start, map(view.reach, there)):
                text += f" {say('lap', cm(lap))}"
            draw_bar(canvas, bars, view.local(bars.points)[:, [0, 2]] * k, bars.longest, text, say)
            yield canvas


def _section(view: _View, k: float, say: Words) -> Iterator[Drawing]:
    canvas, strip, bars = Canvas(), view.strip, view.result.design.bars
    half, stem, rim, top = strip.b_m / 2 * k, strip.stem_m / 2 * k, strip.h_m * k, view.height_m * k
    right = [(half, 0.0), (half, rim), (stem, rim), (stem, top)]
    canvas.line([*right, *((-x, y) for x, y in right[::-1])], "cut", closed=True)
    draw_lean(canvas, -half, half, k)
    across = [one for one in bars if not view.is_along(one)]
    for one in across:
        canvas.line(view.local(bent(one))[:, 1:] * k, "light-bar")
    cut = [one for one in bars if view.is_along(one) and view.reach(one)[0] < view.extent[0] + 0.5]
    canvas.chain([(-stem, top + 3), (stem, top + 3)], [cm(strip.stem_m)])
    canvas.chain([(-half, -4.5), (half, -4.5)], [cm(strip.b_m)], -1)
    canvas.chain([(-half - 3, y) for y in (0, rim, top)], [cm(strip.h_m), cm(view.height_m - strip.h_m)])
    for sets in grouped(cut, lambda one: (one.mark, view.place(one))):
        _name_cut_bars(canvas, view, sets, k, say)
    sketches = []
    for sets in grouped((one for one in across if one.role != "stirrup"), lambda one: one.mark):
        sketches.append(sketch := Canvas())
        points = view.local(sets[0].points)[:, 1:] * k
        draw_bar(sketch, sets[0], points, sets[0].longest, callout(sets, pitch=True), say)
    pile(canvas, sketches, 1, canvas.bounds().bottom - 2, -1)
    yield canvas
    for sets in grouped((one for one in across if one.role == "stirrup"), lambda one: one.mark):
        yield loop_sketch(sets, view.frame[1:], k)


def _name_cut_bars(canvas: Canvas, view: _View, sets: Sequence[BarSet], k: float, say: Words) -> None:
    """Bars that the section cuts, with their mark on a leader. Where strips cross some lie deeper, so that is told."""
    dots = np.vstack([view.local(one.points[one.longest] + shifts(one))[:, 1:] for one in sets])
    draw_dots(canvas, sets[0], dots, k)
    outer = k * dots[dots[:, 0] > dots[:, 0].max() - 0.003]
    target, place = outer[len(outer) // 2], view.place(sets[0])
    x = (view.strip.b_m if place == "base" else view.strip.stem_m) / 2 * k + 3
    y = view.strip.h_m * k + 3 if place == "bottom" else target[1]
    canvas.line([target, (x, y)], "dimension")
    depth_m = view.height_m - dots[0, 1] if place == "top" else dots[0, 1]
    text = f"{len(dots)} {sets[0].mark}" + f", {say('axis-at', 100 * depth_m)}" * (place != "skin")
    canvas.label(text, [(x + 0.6 + width_mm(text, SMALL) / 2, y + rise) for rise in (0, 3.2, -3.2)], target=(x, y))
