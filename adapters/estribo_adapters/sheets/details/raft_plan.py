"""The plan of one face of a raft. One bar stands for each run, and is drawn where the paper is clearest."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from estribo.model.bars import BarSet
from estribo.model.geometry import Array
from estribo_adapters.sheets.common.bars import callout, counted, grouped, legs_cm
from estribo_adapters.sheets.common.plan import scaled, trace
from estribo_adapters.sheets.common.words import Words, cm
from estribo_adapters.sheets.details.measures import chain_along, distinct, steps
from estribo_adapters.sheets.details.raft_view import RaftView
from estribo_adapters.sheets.drawing.canvas import BESIDE_MM, Canvas
from estribo_adapters.sheets.drawing.font import width_mm
from estribo_adapters.sheets.drawing.primitives import SMALL

FEW = 2  # sets this small, along a skew edge, are drawn as one run
STEP_M = 1.0  # as long as their ends move less than this from one to the next
MOST_RUNS = 4  # of the mesh, on a plan with both directions
SHARES = (0.3, 0.7, 0.2, 0.8, 0.4, 0.6, 0.5, 0.25, 0.75, 0.35, 0.65)  # of a run, or of a bar, in the order of trial
LANE_MM = 8.0  # for a bar and its call-out


class Label(NamedTuple):
    text: str
    ends: Array  # on paper, of the stretch along which it stands

    @property
    def axis(self) -> int:
        return int(np.ptp(self.ends, axis=0).argmax())


def plan_bars(view: RaftView, face: str) -> list[list[BarSet]]:
    """Those of each plan of a face: one, or one for each direction if it is busy. The U-bars go with the bottom."""
    own = [bars for bars in view.bars if (bars.role == "top") == (face == "top")]
    runs = sum(bars.role != "edge" and not bars.group.startswith("band") for bars in own)
    return sorted(grouped(own, view.axis_of), key=lambda sets: view.axis_of(sets[0])) if runs > MOST_RUNS else [own]


def raft_plan(view: RaftView, sets: Sequence[BarSet], k: float, say: Words) -> Canvas:
    canvas, labels = Canvas(masks=True), list[Label]()
    trace(canvas, scaled(view.shape, k), "cut")
    _dimensions(canvas, view, k)
    _columns(canvas, view, k)
    bands = {name: band for name, band in view.bands.items() if band[0] in sets}
    for band in bands.values():
        trace(canvas, shapely.box(*(view.box(band) * k).ravel()), "hidden")
    for name, band in bands.items():
        ends = _draw_bar(canvas, view, band, _clearest_share(canvas, view, [band], k), k)
        text = f"{name}: {_called(band)}"  # the table of bands has it too
        labels.append(Label(text if width_mm(text, SMALL) < np.ptp(ends, axis=0).max() else name, ends))
    drawn: list[tuple[list[BarSet], Array]] = []
    mesh = (bars for bars in sets if not bars.group.startswith("band"))
    for same in grouped(mesh, lambda bars: (bars.role, bars.group, view.axis_of(bars))):
        for runs in _abreast(view, _runs(view, same)):
            share = _clearest_share(canvas, view, runs, k)
            rows = [_draw_bar(canvas, view, run, share, k, 0.8 * (number % 2)) for number, run in enumerate(runs)]
            labels += map(Label, map(_called, runs), rows)
            labels += _laps(rows, k, say) if same[0].role != "edge" else ()
            drawn += zip(runs, rows, strict=True)
    for label in sorted(labels, key=lambda label: np.ptp(label.ends, axis=0).max()):
        _write(canvas, label)
    for run, ends in drawn:
        _draw_range(canvas, view, run, ends, k)
    return canvas


def _columns(canvas: Canvas, view: RaftView, k: float) -> None:
    for stub in view.stubs:
        trace(canvas, scaled(stub, k), "shade", filled=not stub.interiors)
        trace(canvas, scaled(stub, k), "outline")
    for column, stub in zip(view.columns, view.stubs, strict=True):
        left, bottom, right, top = (side * k for side in stub.bounds)
        spots = [(x, y) for y in (top + 2, bottom - 2) for x in ((left + right) / 2, right + 4, left - 4)]
        canvas.label(column.mark, spots, bold=True)
        if not column.blades:
            canvas.solid(left, bottom, right, top)


def _abreast(view: RaftView, runs: Sequence[list[BarSet]]) -> list[list[list[BarSet]]]:
    """Runs that cover the same rows, as those that lap each other do."""
    return grouped(runs, lambda run: tuple(view.box(run)[:, 1 - view.axis_of(run[0])].round(1)))


def _called(run: Sequence[BarSet]) -> str:
    if run[0].role == "edge":  # the detail of the edges has the rest
        return counted(run)
    is_bent = len(run[0].path) > 2 and len({bars.mark for bars in run}) == 1
    return callout(run, pitch=True) + f" ({'+'.join(legs_cm(run[0]))})" * is_bent


def _write(canvas: Canvas, label: Label) -> None:
    (start, end), across = label.ends, np.eye(2)[1 - label.axis] * (1 - 2 * label.axis)
    spare = max(1 - width_mm(label.text, SMALL) / max(np.ptp(label.ends, axis=0).max(), 1e-6), 0.5)
    shares = (0.5 + (share - 0.5) * spare for share in (0.5, *SHARES[:6], 0.0, 1.0))
    spots = [start + (end - start) * share + across * way * BESIDE_MM for share in shares for way in (1.1, -1.1, 1.8)]
    canvas.label(label.text, spots, 90.0 * label.axis, target=(start + end) / 2)


def _dimensions(canvas: Canvas, view: RaftView, k: float) -> None:
    """Its corners below and on the left, and the columns' centres on the other two sides."""
    corners, centres = shapely.get_coordinates(view.shape), view.local(np.array([one.centre for one in view.columns]))
    sizes = corners.max(axis=0)
    for axis in (0, 1):
        order, stops = slice(None, None, -1 if axis else 1), distinct(corners[:, axis])
        for chain, away in [(stops, 6.0), ((stops[0], stops[-1]), 12.0)][: 1 + (len(stops) > 2)]:
            chain_along(canvas, axis, chain, -away, k)
        stops = distinct([stops[0], *centres[:, axis], stops[-1]])
        points = [(stop * k, sizes[1 - axis] * k + 4)[order] for stop in stops]
        canvas.close_chain(points, steps(stops), np.eye(2)[1 - axis])
        canvas.label("XY"[axis], np.array([sizes[axis] * k + 4, -6.0])[order], bold=True)
    for axis in (0, 1):
        order, at = slice(None, None, -1 if axis else 1), view.cut_at(axis) * k
        for end, way in ((-16.0, -1), (sizes[axis] * k + 12, 1)):
            canvas.line([(end, at)[order], (end + 4 * way, at)[order]], "cut")
            canvas.label("AB"[axis], np.array([end + 6.5 * way, at])[order], bold=True)
    canvas.circle((0, 0), 1.0, "outline")
    canvas.label("O", [(-3, -3)], bold=True)


def _runs(view: RaftView, sets: Sequence[BarSet]) -> list[list[BarSet]]:
    runs: list[list[BarSet]] = []
    axis, boxes = view.axis_of(sets[0]), {bars: view.box([bars]) for bars in sets}

    def follows(last: BarSet, bars: BarSet) -> bool:
        beside = 0 < boxes[bars][0, 1 - axis] - boxes[last][1, 1 - axis] < 1.5 * bars.pitch_m
        return max(last.count, bars.count) <= FEW and beside and abs(boxes[bars] - boxes[last])[:, axis].max() < STEP_M

    for bars in sorted(sets, key=lambda one: tuple(boxes[one][0, [1 - axis, axis]].round(1))):
        run = next((run for run in runs if follows(run[-1], bars)), None)
        runs.append([bars]) if run is None else run.append(bars)
    return runs


def _bar_at(run: Sequence[BarSet], share: float) -> tuple[BarSet, int]:
    rows = [(bars, number) for bars in run for number in range(bars.count)]
    return rows[int(share * len(rows))]


def _clearest_share(canvas: Canvas, view: RaftView, runs: Sequence[Sequence[BarSet]], k: float) -> float:
    """The same for all, so that bars which lap each other are drawn in one row."""
    costs = np.zeros(len(SHARES))
    for run in runs:
        rows = k * np.array([view.row(*_bar_at(run, share)) for share in SHARES])
        costs += canvas.costs(rows.mean(axis=1), np.ptp(rows[0], axis=0).max(), LANE_MM, 90 * view.axis_of(run[0]))
    return SHARES[costs.argmin()]


def _draw_bar(
    canvas: Canvas, view: RaftView, run: Sequence[BarSet], share: float, k: float, aside_mm: float = 0.0
) -> Array:
    """With its legs laid flat. Returns its two ends."""
    bars, number = _bar_at(run, share)
    across = np.eye(2)[1 - view.axis_of(bars)]
    ends = view.row(bars, number) * k + across * aside_mm
    if bars.role == "edge":
        bend, free = ends[:: 1 if bars.longest else -1]
        canvas.line([free, bend, bend + 1.2 * across, free + 1.2 * across], "bar")
    else:
        before, after = bool(bars.longest), bars.longest + 2 < len(bars.path)
        canvas.line([*[ends[0] + 2.5 * across] * before, *ends, *[ends[1] + 2.5 * across] * after], "bar")
    return ends


def _draw_range(canvas: Canvas, view: RaftView, run: Sequence[BarSet], ends: Array, k: float) -> None:
    """The line along which that bar repeats, which follows a skew edge."""
    axis = view.axis_of(run[0])
    first, last = view.row(run[0], 0)[0] * k, view.row(run[-1], run[-1].count - 1)[0] * k
    if abs(reach := (last - first)[1 - axis]) < 0.5:
        return
    crossings = ends[0] + np.outer(SHARES, ends[1] - ends[0])
    way = (last - first) if run[0].role == "edge" else np.eye(2)[1 - axis] * reach
    starts = crossings + way * (first - ends[0])[1 - axis] / reach
    angle = float(np.degrees(np.arctan2(way[1], way[0])))
    best = canvas.clearest(starts + way / 2, float(np.hypot(*way)), 3.0, angle)[0]
    canvas.chain([starts[best], starts[best] + way], [])
    canvas.circle(crossings[best], 0.9, "outline")


def _laps(rows: Sequence[Array], k: float, say: Words) -> Iterator[Label]:
    axis = int(np.ptp(rows[0], axis=0).argmax())
    for first, second in pairwise(sorted((row[row[:, axis].argsort()] for row in rows), key=lambda row: row[0, axis])):
        if (lap_mm := first[1, axis] - second[0, axis]) > 0:
            yield Label(say("lap", cm(lap_mm / k)), np.array([first[1] - lap_mm * np.eye(2)[axis], first[1]]))
