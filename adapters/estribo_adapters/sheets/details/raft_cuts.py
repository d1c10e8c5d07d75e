"""The cuts through a raft, and its edges at a larger scale."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely import Polygon

from estribo.model.bars import BarSet
from estribo_adapters.sheets.common.bars import bent, callout, grouped, legs_cm, shifts
from estribo_adapters.sheets.common.detail import stacked
from estribo_adapters.sheets.common.sketches import in_a_row
from estribo_adapters.sheets.common.words import Words, cm, level
from estribo_adapters.sheets.details.measures import draw_dots, draw_lean
from estribo_adapters.sheets.details.raft_view import RaftView
from estribo_adapters.sheets.drawing.canvas import Canvas
from estribo_adapters.sheets.drawing.drawing import Drawing
from estribo_adapters.sheets.drawing.primitives import MEDIUM

STUB_MM = 6.0
MOST_SKETCHES = 3  # a skew edge has many lengths of U, which the table gives

Shown = list[tuple[BarSet, float, float]]  # each set that a cut shows, with a point of it on paper


def cuts(view: RaftView, k: float, say: Words) -> Drawing:
    parts = []
    for axis in (0, 1):
        canvas, _ = _cut(view, axis, np.inf, k)
        canvas.text(say("section", "AB"[axis]), canvas.bounds().left, canvas.bounds().top + 3, MEDIUM, 1, bold=True)
        parts.append(canvas)
    return stacked(parts, 5.0)


def edge_details(view: RaftView, k: float, say: Words) -> Drawing:
    """With the mark of each layer, and the U-bars of that direction drawn out."""
    parts = []
    for axis in (0, 1):
        own = [bars for bars in view.bars if view.axis_of(bars) == axis and bars.role == "edge"]
        start = min(low for low, _ in _along(view.shape, axis, view.cut_at(axis)))
        last = start + max((bars.sides_m.max() for bars in own), default=0.8) + 0.4
        canvas, shown = _cut(view, axis, last, k)
        _name_layers(canvas, shown, last * k, view.raft.h_m * k)
        canvas.text(say("edge", "XY"[axis]), start * k, canvas.bounds().top + 3, MEDIUM, 1, bold=True)
        marks = sorted(grouped(own, lambda bars: bars.mark), key=lambda sets: -sum(bars.count for bars in sets))
        parts.append(stacked([canvas, *(_u_bar(sets, k) for sets in marks[:MOST_SKETCHES])], 4.0))
    return in_a_row(parts, 10.0)


def _name_layers(canvas: Canvas, shown: Shown, right: float, top: float) -> None:
    """On the right, in their order from the top down."""
    rows = grouped(sorted(shown, key=lambda one: -one[2]), lambda one: round(one[2] / 0.3))
    heights = np.linspace(max(top, 3.4 * len(rows) - 2), 1.0, len(rows)).tolist()
    for same, height in zip(rows, heights, strict=True):
        canvas.line([same[0][1:], (right + 5, height)], "dimension")
        canvas.text(" + ".join(dict.fromkeys(bars.mark for bars, _, _ in same)), right + 5.6, height, align=1)


def _u_bar(sets: Sequence[BarSet], k: float) -> Drawing:
    drawing, bars = Drawing(), sets[0]
    if len(bars.path) == 4:
        order = slice(None, None, 1 if bars.path[0][2] < bars.path[-1][2] else -1)
        (lower, rise, upper), legs = bars.sides_m[order] * k, legs_cm(bars)[order]
        drawing.line([(lower, 0), (0, 0), (0, rise), (upper, rise)], "bar")
        drawing.text(legs[0], lower / 2, -2.3)
        drawing.text(legs[1], -1.2, rise / 2, align=-1)
        drawing.text(legs[2], upper / 2, rise + 2.3)
    drawing.text(callout(sets), 0, -6.0, align=1)
    return drawing


def _along(shape: Polygon, axis: int, at: float) -> list[tuple[float, float]]:
    """The stretches of a line along that axis that lie within the shape."""
    line = shapely.LineString(np.array([(-1e3, at), (1e3, at)])[:, [axis, 1 - axis]])
    return sorted(part.bounds[axis::2] for part in shapely.get_parts(line & shape) if part.length > 0)


def _cut(view: RaftView, axis: int, last: float, k: float) -> tuple[Canvas, Shown]:
    """As far as the station `last`."""
    canvas, raft, top, at = Canvas(), view.raft, view.raft.h_m * k, view.cut_at(axis)
    stretches = [(low, min(high, last)) for low, high in _along(view.shape, axis, at) if low < last]
    for low, high in stretches:
        draw_lean(canvas, low * k, high * k, k)
        canvas.line([(high * k, top), (low * k, top), (low * k, 0), (high * k, 0)], "cut", closed=high < last)
    for column, stub in zip(view.columns, view.stubs, strict=True):
        for low, high in (stretch for stretch in _along(stub, axis, at) if stretch[1] < last):
            for x in (low * k, high * k):
                canvas.line([(x, top), (x, top + STUB_MM)], "outline")
            canvas.label(column.mark, [((low + high) / 2 * k, top + STUB_MM + 2)])
    shown = [(bars, *point) for bars in view.bars if (point := _draw_cut_bars(canvas, view, bars, axis, last, k))]
    left = stretches[0][0] * k
    canvas.chain([(left - 3, 0), (left - 3, top)], [cm(raft.h_m)])
    for y, elevation_m in ((min(0, top / 2 - 1.8), raft.base_m), (max(top, top / 2 + 1.8), raft.top_m)):
        canvas.text(level(elevation_m), left - 9, y, align=-1)
    return canvas, shown


def _draw_cut_bars(
    canvas: Canvas, view: RaftView, bars: BarSet, axis: int, last: float, k: float
) -> tuple[float, float] | None:
    """The one beside the cut, or all that it crosses. Returns a point at which to name a mesh's or a band's."""
    line, at = bent(bars), view.cut_at(axis)
    rows, heights = view.local(line + shifts(bars)[:, None]), line[:, 2] - view.raft.base_m
    along, across, level_m = rows[..., axis], rows[..., 1 - axis], bars.path[bars.longest][2] - view.raft.base_m
    if view.axis_of(bars) == axis:
        nearest = np.abs(across[:, 0] - at).argmin()
        if abs(across[nearest, 0] - at) > bars.pitch_m / 2 + 0.03 or along[nearest].min() > last:
            return None
        stations = np.minimum(along[nearest], last)
        canvas.line(np.column_stack([stations, heights]) * k, "light-bar")
    else:
        stations = along[(across.min(axis=1) <= at) & (at <= across.max(axis=1)) & (along[:, 0] <= last), 0]
        if bars.role == "edge" or not len(stations):
            return None
        draw_dots(canvas, bars, np.column_stack([stations, np.full(len(stations), level_m)]), k, 0.2)
    return None if bars.role == "edge" else (float(stations.max()) * k, level_m * k)
