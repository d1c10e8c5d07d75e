"""Raft details: a plan of each face's bars, in the raft's own axes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from estribo.model.bars import BarSet
from estribo.model.foundations.rafts import Raft
from estribo.model.geometry import Array
from estribo.model.results import Results
from estribo_adapters.sheets.common.bars import callout, grouped
from estribo_adapters.sheets.common.detail import Detail, headed, rows_of, scale_for, verdict
from estribo_adapters.sheets.common.plan import scaled, trace
from estribo_adapters.sheets.common.words import Words, cm, level
from estribo_adapters.sheets.details.raft_cuts import RaftView, band_table, cuts, edge_details
from estribo_adapters.sheets.drawing.canvas import BESIDE_MM, Canvas

WORDS = {
    "bottom": ("{}: armadura inferior", "{}: bottom bars"),
    "top": ("{}: armadura superior", "{}: top bars"),
    "cuts": ("{}: cortes", "{}: sections"),
    "edges": ("{}: bordas", "{}: edges"),
    "edge": ("Borda das barras em {}", "Edge of the bars along {}"),
    "raft": (
        "h = {} cm. Base no nível {}, sobre 5 cm de concreto magro.",
        "h = {} cm. Base at level {}, on 5 cm of lean concrete.",
    ),
    "runs": (
        "Cada barra se repete ao longo da linha que a cruza no círculo. As barras em X ficam por fora. Os reforços "
        "(tracejados) ficam entre as barras da malha, na mesma camada. Cada U transpassa uma linha da malha. Apoios da "
        "armadura superior (caranguejos) a cargo da obra, fora da tabela.",
        "Each bar repeats along the line that crosses it at the circle. The bars along X lie outermost. Bands (dashed) "
        "lie between the mesh's bars, in its layer. Each U laps with one row of the mesh. Chairs for the top bars are "
        "left to the site, and are not scheduled.",
    ),
    "lap": ("transp. {}", "lap {}"),
    "bands": ("{}: reforços, em cm a partir do canto O", "{}: bands, in cm from the corner O"),
    "band-heads": ("REF.|FACE|EM|BARRAS|X DE|X ATÉ|Y DE|Y ATÉ", "BAND|FACE|ALONG|BARS|X FROM|X TO|Y FROM|Y TO"),
    "face-bottom": ("inferior", "bottom"),
    "face-top": ("superior", "top"),
}
_FEW = 2  # sets this small, along a skew edge, are drawn as one run


def raft_details(results: Results, say: Words) -> Iterator[Detail]:
    say, stacks = replace(say, own=WORDS), results.project.structure.stacks
    for result in results.members:
        if not isinstance(raft := result.member, Raft):
            continue
        view = RaftView(raft, [stacks[mark][0].column for mark in raft.columns], result.design.bars)
        scale = scale_for(raft.a_m, raft.b_m, (say.paper.plan_room_mm[0] - 20, say.paper.plan_room_mm[1] - 20))
        size = f"{say('scale', scale)}. {say('raft', cm(raft.h_m), level(raft.base_m))}"
        for face in ("bottom", "top"):
            notes = [size, say("runs") if view.bars else say("no-bars")]
            drawing = headed(_plan(view, face, 1000 / scale, say), say(face, raft.mark), notes, verdict([result], say))
            rows = rows_of(raft.mark, view.bars, 1) if face == "bottom" else ()
            yield Detail(
                subject="rafts",
                marks=(raft.mark,),
                name=say(face, raft.mark),
                drawing=drawing,
                scales=(scale,),
                rows=rows,
            )
        drawing = headed(cuts(view, 1000 / scale, say), say("cuts", raft.mark), [say("scale", scale)])
        yield Detail(subject="rafts", marks=(raft.mark,), name=say("cuts", raft.mark), drawing=drawing, scales=(scale,))
        if view.bars:
            drawing = headed(edge_details(view, 1000 / 25, say), say("edges", raft.mark), [say("scale", 25)])
            yield Detail(
                subject="rafts", marks=(raft.mark,), name=say("edges", raft.mark), drawing=drawing, scales=(25,)
            )
        yield from (
            Detail(subject="rafts", marks=(raft.mark,), name=raft.mark, drawing=one) for one in band_table(view, say)
        )


def _plan(view: RaftView, face: str, k: float, say: Words) -> Canvas:
    canvas = Canvas()
    trace(canvas, scaled(view.shape, k), "cut")
    for stub in view.stubs:
        trace(canvas, scaled(stub, k), "shade", filled=not stub.interiors)
        trace(canvas, scaled(stub, k), "outline")
    _dimensions(canvas, view, k)
    labels = []
    own = [bars for bars in view.bars if bars.role == face or (bars.role, face) == ("edge", "bottom")]
    for sets in grouped(own, lambda bars: (bars.role, bars.group, view.axis_of(bars))):
        if name := view.band_names.get((face, sets[0].group)):
            trace(canvas, shapely.box(*(view.box(sets) * k).ravel()), "hidden")
        for number, run in enumerate(_runs(view, sets)):
            labels.append(
                (f"{name}: " * bool(name) + callout(run, pitch=True), *_draw_run(canvas, view, run, number, k))
            )
        labels += _laps(view, sets, k, say)
    for text, spots, angle in labels:
        canvas.label(text, spots, angle)
    for column, stub in zip(view.columns, view.stubs, strict=True):
        (left, bottom, right, top), gap = np.array(stub.bounds) * k, 4.0
        canvas.label(
            column.mark, [(x, y) for y in (top + 2.5, bottom - 2.5) for x in (right + gap, left - gap)], bold=True
        )
    return canvas


def _dimensions(canvas: Canvas, view: RaftView, k: float) -> None:
    corners = shapely.get_coordinates(view.shape)
    for axis in (0, 1):
        order, stops = slice(None, None, -1 if axis else 1), np.unique(corners[:, axis].round(3))
        stops = stops[np.diff(stops, prepend=-1.0) > 0.004]
        for chain, away in [(stops, 6.0), (stops[[0, -1]], 12.0)][: 1 + (len(stops) > 2)]:
            canvas.chain([(stop * k, -away)[order] for stop in chain], [cm(b - a) for a, b in pairwise(chain)])
        canvas.label("XY"[axis], [(stops[-1] * k + 4, -6.0)[order]], bold=True)
        at, far = view.cut_at(axis) * k, stops[-1] * k
        for end, way in ((-14.0, -1), (far + 2, 1)):
            canvas.line([(end, at)[order], (end + 5 * way, at)[order]], "cut")
            canvas.label("AB"[axis], [(end + 7.5 * way, at)[order]], bold=True)
    canvas.circle((0, 0), 1.0, "outline")
    canvas.label("O", [(-3, -3)], bold=True)


def _runs(view: RaftView, sets: Sequence[BarSet]) -> list[list[BarSet]]:
    runs: list[list[BarSet]] = []
    axis = view.axis_of(sets[0])

    def follows(run: Sequence[BarSet], bars: BarSet) -> bool:
        (before, after), own = view.box(run[-1:]), view.box([bars])
        abreast = min(after[axis], own[1, axis]) - max(before[axis], own[0, axis])
        beside = 0 < own[0, 1 - axis] - after[1 - axis] < 1.5 * bars.pitch_m
        return max(run[-1].count, bars.count) <= _FEW and beside and abreast > min(np.ptp(own[:, axis]), 3.0) / 2

    for bars in sorted(sets, key=lambda one: view.box([one])[0, 1 - axis]):
        run = next((run for run in runs if follows(run, bars)), None)
        runs.append([bars]) if run is None else run.append(bars)
    return runs


def _drawn_row(view: RaftView, run: Sequence[BarSet]) -> Array:
    """The level part of the bar that stands for the run. Each kind has its own place, so that they keep apart."""
    first = run[0]
    share = 0.12 if first.role == "edge" else 0.6 if first.group.startswith("band") else 0.28
    rows = [(bars, number) for bars in run for number in range(bars.count)]
    bars, number = rows[int(share * len(rows))]
    points = view.local(bars.points[:, :2] + number * np.array(bars.step[:2]))
    side = int(np.hypot(*np.diff(points, axis=0).T).argmax())
    return points[side : side + 2]


def _draw_run(canvas: Canvas, view: RaftView, run: Sequence[BarSet], number: int, k: float) -> tuple[Array, float]:
    """Returns the spots for its call-out, and their angle."""
    bars, axis = run[0], view.axis_of(run[0])
    along, across = np.eye(2)[[axis, 1 - axis]]
    start, end = _drawn_row(view, run) * k + across * (number % 2) * 0.8
    canvas.line([start, end], "bar")
    for tip, other in ((0, 1), (-1, -2)):  # legs are laid flat
        if bars.role != "edge" and abs(bars.points[tip, 2] - bars.points[other, 2]) > 1e-3:
            canvas.line([(start, end)[tip], (start, end)[tip] + 2.5 * across], "bar")
    if bars.role == "edge":
        bend, free = sorted((start, end), key=lambda at: shapely.Point(at / k).distance(view.shape.boundary))
        canvas.line([bend, bend + 1.5 * across, free + 1.5 * across], "bar")
    crossing = start + (end - start) * (0.7 if bars.role == "edge" else 0.35)
    ends = [
        view.local(run[0].points[0, :2]),
        view.local(run[-1].points[0, :2] + (run[-1].count - 1) * np.array(run[-1].step[:2])),
    ]
    skew = (view.local(np.array(bars.step[:2])) - view.local(np.zeros(2))) if bars.count > 1 else across
    line = [crossing + skew / (skew @ across) * ((at * k - crossing) @ across) for at in ends]
    if not np.allclose(*line):
        canvas.chain(line, [])
        canvas.circle(crossing, 0.9, "outline")
    shares = (0.62, 0.8, 0.5, 0.2, 0.95, 1.3, -0.3)
    spots = [start + (end - start) * share + across * way * BESIDE_MM for share in shares for way in (1.3, -1.1)]
    return np.array(spots), 90.0 * axis


def _laps(view: RaftView, sets: Sequence[BarSet], k: float, say: Words) -> Iterator[tuple[str, Array, float]]:
    axis = view.axis_of(sets[0])
    rows = [_drawn_row(view, [bars]) for bars in sets if bars.role != "edge" and bars.count > _FEW]
    for first in rows:
        for second in rows:
            low, high = second[:, axis].min(), first[:, axis].max()
            if abs(first[0, 1 - axis] - second[0, 1 - axis]) < 0.05 and first[:, axis].min() < low < high:
                middle = np.array([(low + high) / 2, first[0, 1 - axis]])[[axis, 1 - axis]] * k
                yield (
                    say("lap", cm(high - low)),
                    middle + np.outer((-1.2, 1.4), np.eye(2)[1 - axis]) * BESIDE_MM,
                    90.0 * axis,
                )
