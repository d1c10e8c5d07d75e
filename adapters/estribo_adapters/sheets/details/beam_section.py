"""A beam cut across, with its bars where they are fixed, and its stirrups drawn out."""

import math
from collections.abc import Iterator, Sequence

from estribo.model.structure import Beam
from estribo_adapters.sheets.common.bars import bent, grouped, mark_order
from estribo_adapters.sheets.common.detail import scale_for
from estribo_adapters.sheets.common.sketches import loop_sketch
from estribo_adapters.sheets.common.words import Words, cm
from estribo_adapters.sheets.details.beam_cuts import Cuts, Dot, dots_at
from estribo_adapters.sheets.details.beam_view import BeamView
from estribo_adapters.sheets.drawing.canvas import Canvas
from estribo_adapters.sheets.drawing.drawing import Drawing

SAME_M = 0.004
ROW_M = 0.008  # bars whose axes differ less in level are one row


def section_scale(beam: Beam) -> int:
    return scale_for(beam.width_m, beam.depth_m, (60, 50), largest=20)


def sections(views: Sequence[BeamView], cuts: Cuts, scale: int, say: Words) -> Drawing:
    """The cuts of equal beams, then each kind of stirrup."""
    view, row, left, k = views[0], Drawing(), 0.0, 1000 / scale
    for (name, station), dots in zip(cuts.items(), _shared_dots(views, list(cuts.values())), strict=True):
        left = row.put(_section(view, name, station, dots, k, say), left, 0).right + 3
    for same in grouped((one.bars for zone in view.zones for one in zone.loops), lambda bars: bars.mark):
        left = row.put(loop_sketch(same, view.frame[1:], k), left, -4.5).right + 3
    return row


def _shared_dots(views: Sequence[BeamView], stations_m: Sequence[float]) -> Iterator[list[Dot]]:
    """In each cut: where the bars are fixed, unless that differs among the beams; then at their even places."""
    first, *others = (dots_at(view, stations_m, True) for view in views)
    for index, dots in enumerate(first):
        pairs = (pair for other in others for pair in zip(dots, other[index], strict=False))
        differ = any(math.dist(one[:2], its[:2]) > SAME_M for one, its in pairs)
        yield dots_at(views[0], [stations_m[index]], False)[0] if differ else dots


def _section(view: BeamView, name: str, station_m: float, dots: Sequence[Dot], k: float, say: Words) -> Drawing:
    canvas, half, depth = Canvas(), view.beam.width_m * k / 2, view.beam.depth_m * k
    canvas.text(say("section", name), 0, 3.4, bold=True)
    canvas.rectangle(-half, -depth, half, 0, "cut")
    canvas.measure((-half, -depth - 2), (half, -depth - 2), cm(view.beam.width_m), side=-1)
    canvas.measure((-half - 2, -depth), (-half - 2, 0), cm(view.beam.depth_m))
    for zone in [zone for zone in view.zones if zone.from_m <= station_m <= zone.to_m][:1]:
        for one in zone.loops:
            canvas.line((bent(one.bars) - (*view.beam.start, view.top_m)) @ view.frame[1:].T * k, "light-bar")
    for left, up, one in dots:
        canvas.circle((left * k, up * k), max(one.bars.diameter_m * k / 2, 0.35), "bar", filled=True)
    last = 3.2
    for row in _rows(dots):
        marks = [dot.laid.bars.mark for dot in row]
        text = " + ".join(f"{marks.count(mark)} {mark}" for mark in sorted(set(marks), key=mark_order))
        if raised := view.raised_m(max(row, key=lambda dot: dot.laid.bars.diameter_mm).laid):
            text += f", {say('axis-at', 100 * raised)}"
        last = min(row[0].up_m * k, last - 3.2)
        canvas.line([(half + 0.4, row[0].up_m * k), (half + 2.2, last)], "dimension")
        canvas.text(text, half + 2.6, last, align=1)
    return canvas


def _rows(dots: Sequence[Dot]) -> list[list[Dot]]:
    """From the top down. The skin bars are named once."""
    rows: list[list[Dot]] = []
    for same in grouped(sorted(dots, key=lambda dot: -dot.up_m), lambda dot: dot.laid.bars.role):
        rows.append([same[0]])
        for dot in same[1:]:
            if dot.laid.bars.role != "skin" and rows[-1][0].up_m - dot.up_m > ROW_M:
                rows.append([])
            rows[-1].append(dot)
    return sorted(rows, key=lambda row: -row[0].up_m)
