"""A beam seen from the side, in as many rows as its paper needs."""

import math
from itertools import pairwise
from typing import NamedTuple

from estribo.model.bars import BarSet
from estribo_adapters.sheets.common.bars import counted
from estribo_adapters.sheets.common.words import Words, cm, whole_cm
from estribo_adapters.sheets.details.beam_bars import draw_out
from estribo_adapters.sheets.details.beam_cuts import Cuts
from estribo_adapters.sheets.details.beam_view import BeamView, Zone
from estribo_adapters.sheets.details.measures import chain_along
from estribo_adapters.sheets.drawing.canvas import Canvas
from estribo_adapters.sheets.drawing.drawing import Drawing
from estribo_adapters.sheets.drawing.font import width_mm
from estribo_adapters.sheets.drawing.primitives import MEDIUM, SMALL

SCALE = 50
K = 1000 / SCALE
ROW_MARGIN_MM = 43.0  # for the legs and labels at the ends of a row
SHORTEST_ROW_M = 5.0
STUB_MM = 3.5  # of a column, above and below the beam
NAMES_MM = STUB_MM + 7.6  # over the beam


class Part(NamedTuple):
    drawing: Drawing
    bars: list[BarSet]  # those that it draws out


def elevation_rows(view: BeamView, cuts: Cuts, say: Words) -> list[Part]:
    breaks = _breaks(view, (say.paper.field.width - ROW_MARGIN_MM) / K)
    return [_row(view, cuts, first, last, say) for first, last in pairwise(breaks)]


def _breaks(view: BeamView, longest_m: float) -> list[float]:
    """The fewest rows that fit, parted in the middle of supports where there is one near."""
    first, last = view.extent
    supports = [(one.from_m + one.to_m) / 2 for one in view.supports]
    for count in range(1, math.ceil((last - first) / SHORTEST_ROW_M) + 1):
        breaks, reach = [first], (last - first) / count / 4
        for even in (first + (last - first) * index / count for index in range(1, count)):
            near = [(abs(at - even), at) for at in supports if abs(at - even) < reach]
            breaks.append(min(near, default=(0, even))[1])
        breaks.append(last)
        if all(high - low <= longest_m for low, high in (_window(view, *row) for row in pairwise(breaks))):
            break
    return breaks


def _window(view: BeamView, first: float, last: float) -> tuple[float, float]:
    """A row runs on to the ends of its own bars."""
    ends = [first - 0.5, last + 0.5]
    runs = [one[:2] for one in view.lengthwise] + [zone[:2] for zone in view.zones]
    ends += [end for a, b in runs if first <= (a + b) / 2 < last for end in (a, b)]
    return max(min(ends), view.extent[0]), min(max(ends), view.extent[1])


def _row(view: BeamView, cuts: Cuts, first: float, last: float, say: Words) -> Part:
    """Each bar and each run of stirrups is called out once: in the row that holds its middle."""
    canvas, (low, high) = Canvas(), _window(view, first, last)
    _concrete(canvas, view, cuts, low, high)
    _names(canvas, view, cuts, low, high, say)
    _zones(canvas, view, [zone for zone in view.zones if first <= (zone.from_m + zone.to_m) / 2 < last])
    for station, camber_cm in (camber for camber in view.cambers if first <= camber[0] < last):
        spots = [(station * K + slide, NAMES_MM) for slide in (0, 8, -8, 16, -16)]
        canvas.label(say("beam-camber", camber_cm), spots, bold=True)
    own = [one for one in view.lengthwise if first <= (one.first + one.last) / 2 < last]
    draw_out(canvas, view, own, K, say)
    _steel(canvas, view, low, high)  # last, since no label looks for a place among it
    return Part(canvas, [one.bars for one in own])


def _concrete(canvas: Canvas, view: BeamView, cuts: Cuts, low: float, high: float) -> None:
    soffit = -view.beam.depth_m * K
    _outline(canvas, view, low, high)
    for one in (one for one in view.result.bearings if low <= (one.from_m + one.to_m) / 2 <= high):
        if one.kind == "column":
            bottom = 0.0 if view.footings else soffit - STUB_MM
            _stub(canvas, one.from_m, one.to_m, bottom, STUB_MM * (one.mark in view.above))
        else:
            canvas.rectangle(one.from_m * K, soffit, one.to_m * K, 0, "hidden")
    for left, right, top in (one for one in view.footings if one[1] > low and one[0] < high):
        canvas.rectangle(left * K, soffit - STUB_MM, right * K, top * K, "tint", filled=True)
    for left, right in (foot for foot in view.feet if low <= sum(foot) / 2 <= high):
        _stub(canvas, left, right, 0, STUB_MM)
    for station in (station for station in cuts.values() if low <= station <= high):
        for near, far in ((0.6, 3), (soffit - 0.6, soffit - 3)):
            canvas.line([(station * K, near), (station * K, far)], "cut")


def _outline(canvas: Canvas, view: BeamView, low: float, high: float) -> None:
    soffit = -view.beam.depth_m * K
    for y in (0, soffit):
        canvas.line([(low * K, y), (high * K, y)], "outline")
    for end in (low, high):
        if end in view.extent:
            canvas.line([(end * K, 0), (end * K, soffit)], "outline")
        else:
            zigzag = [(0, 2 - soffit / 2), (0, 1), (1.2, 0), (-1.2, 0), (0, -1), (0, soffit / 2 - 2)]
            canvas.line([(end * K + x, soffit / 2 + y) for x, y in zigzag], "dimension")


def _stub(canvas: Canvas, from_m: float, to_m: float, bottom: float, top: float) -> None:
    canvas.rectangle(from_m * K, bottom, to_m * K, top, "tint", filled=True)
    for station in (from_m, to_m):
        canvas.line([(station * K, bottom), (station * K, top)], "outline")


def _names(canvas: Canvas, view: BeamView, cuts: Cuts, low: float, high: float, say: Words) -> None:
    soffit = -view.beam.depth_m * K
    canvas.solid(low * K, soffit, high * K, 0)
    chain_along(canvas, 0, (face for face in view.stops if low <= face <= high), STUB_MM + 1.5, K)
    for one in (one for one in view.result.bearings if low <= (one.from_m + one.to_m) / 2 <= high):
        x = (one.from_m + one.to_m) * K / 2
        if one.kind == "carried":
            canvas.label(f"({one.mark})", [(x, 2.3), (x, soffit - 2.3)], target=(x, 0))
        else:
            canvas.label(one.mark, [(x + slide, NAMES_MM) for slide in (0, 2, -2, 4, -4, 6, -6)], 0, MEDIUM, bold=True)
    for column, foot in zip(view.planted, view.feet, strict=True):
        if low <= sum(foot) / 2 <= high:
            spots = [(sum(foot) * K / 2 + slide, NAMES_MM) for slide in (0, 4, -4, 8, -8)]
            canvas.label(f"{column.mark} {say('planted')}", spots, height=MEDIUM, bold=True)
    for name, station in cuts.items():
        if low <= station <= high:
            canvas.label(name, [(station * K + dx, y) for y in (2.3, soffit - 2.3) for dx in (2.2, -2.2)], bold=True)


def _zones(canvas: Canvas, view: BeamView, zones: list[Zone]) -> None:
    """One that is not a whole span has its length too."""
    under = -view.beam.depth_m * K - STUB_MM - 4.5
    texts = [f"{counted(one.bars for one in zone.loops)} c/{cm(zone.loops[0].bars.pitch_m)}" for zone in zones]
    fit = all(width_mm(text, SMALL) + 1.5 < (one.to_m - one.from_m) * K for text, one in zip(texts, zones, strict=True))
    for text, (low, high, _, _) in zip(texts, zones, strict=True):
        if fit:  # no place need be sought
            canvas.measure((low * K, under), (high * K, under), text, side=-1)
        else:
            canvas.chain([(low * K, under), (high * K, under)], [text], side=-1)
    for low, high, _, _ in zones:
        if (low, high) not in view.spans:
            canvas.label(whole_cm(high - low), [((low + high) * K / 2, under + 2)])
    if zones and zones[0] is view.zones[0] and (start := zones[0].from_m) not in view.faces:
        chain_along(canvas, 0, [max((at for at in view.faces if at < start), default=start), start], under, K)


def _steel(canvas: Canvas, view: BeamView, low: float, high: float) -> None:
    ends: list[float] = []
    for zone in view.zones:
        bottom, top = zone.loops[0].levels_m
        for station in zone.stations:
            ends += (station * K, bottom * K, station * K, top * K) if low <= station <= high else ()
    canvas.segments(ends, "context")
    shown = {
        tuple(
            (at * K, (up + rise) * K) if low <= at <= high else (min(max(at, low), high) * K, (one.level_m + rise) * K)
            for at, _, up in one.path
        ): None
        for one in view.lengthwise
        if one.last > low and one.first < high
        for rise in (index * one.step[2] for index in range(one.bars.count if one.step[2] else 1))
    }
    for path in shown:
        canvas.line(path, "light-bar")
