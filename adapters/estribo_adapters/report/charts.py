"""A chart as PDF operators. Lengths are in mm, down from the top of its strip."""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from estribo.model.geometry import Array, Point
from estribo_adapters.report.blocks import Chart, Map, Series
from estribo_adapters.report.typeface import COLOURS, Pen, ems, wrapped

TITLE, TICK = 2.3, 2.05  # font sizes
_PALE = {"blue": ".82 .88 .96", "red": ".97 .85 .83", "green": ".84 .93 .86", "grey": ".9 .9 .9", "black": ".8 .8 .8"}
_SHADES = "c9473bdc7868eaa597f5cfc6fbebe7ffffffe8eff9c8daf0a1bfe378a1d35383c1"  # red through white to blue
_FINE = "q .01 0 0 .01 0 0 cm"
_BANDS = len(_SHADES) // 12  # each side of white


class Frame(NamedTuple):
    """From a chart's values to the page."""

    scale: Point
    shift: Point

    def __call__(self, points: Array) -> Array:
        return points * self.scale + self.shift


def drawn(chart: Chart, pen: Pen, left: float, right: float, height: float, lang: str) -> str:
    title = wrapped(chart.title, (right - left) / TITLE, True)[:2]
    parts = [pen.text(left, -3.2 - 2.7 * row, line, TITLE, True) for row, line in enumerate(title)]
    top = -2.0 - 2.7 * len(title)
    keys, top = _key(chart, pen, left, right, top)
    each = [_finite(one.points) for one in chart.series]
    rings = list(map(_finite, chart.map.outline)) if chart.map else each
    points = np.concatenate([ring for ring in rings if len(ring)] or [np.zeros((1, 2))]).T.copy()
    low, high = points.min(axis=1).tolist(), points.max(axis=1).tolist()
    if chart.to_scale:
        frame = _to_scale(low, high, (left + 1, -height + (6.5 if chart.map else 3.5), right - 1, top - 1))
        parts.append(pen.text((left + right) / 2, 0.5 - height, chart.x_label, TICK, align=0.5))
        parts += _map(chart.map, frame, pen, (left + right) / 2, 3.5 - height, lang) if chart.map else ()
    else:
        frame, axes = _axes(chart, pen, low, high, (left, -height, right, top), lang)
        parts += axes
    parts += [_series(one, frame(own)) for one, own in zip(chart.series, each, strict=True) if len(own)]
    taken: list[tuple[float, float, float]] = []
    (sx, sy), (dx, dy) = frame
    for x, y, text in ((dx + sx * float(x), dy + sy * float(y), text) for x, y, text in chart.labels):
        half = TICK * ems(text) / 2 + 0.2
        x, y = min(max(x, left + half + (0 if chart.to_scale else 7)), right - half), y + 1.3
        y = y if y < top - 2.0 else min(y, top + 1.3) - 2.4 - TICK  # under its point, where there is no room over it
        if all(abs(x - a) > half + c or abs(y - b) > TICK for a, b, c in taken):
            taken.append((x, y, half))
            parts.append(f"1 g {x - half:.2f} {y - 0.3:.2f} {2 * half:.2f} {TICK} re f\n")
            parts.append(pen.text(x, y, text, TICK, align=0.5))
    return "".join(parts) + keys


def _finite(given: object) -> Array:
    points = np.asarray(given, float).reshape(-1, 2)
    return points if math.isfinite(np.vdot(points, points)) else points[np.isfinite(points).all(axis=1)]


def _to_scale(low: Point, high: Point, box: tuple[float, float, float, float]) -> Frame:
    (x0, y0), (x1, y1), (left, bottom, right, top) = low, high, box
    k = min((right - left) / max(x1 - x0, 1e-6), (top - bottom) / max(y1 - y0, 1e-6))
    return Frame((k, k), ((left + right) / 2 - k * (x0 + x1) / 2, (bottom + top) / 2 - k * (y0 + y1) / 2))


def _key(chart: Chart, pen: Pen, left: float, right: float, top: float) -> tuple[str, float]:
    """With the level under it."""
    x, text = left, ""
    for one in (one for one in chart.series if one.label):
        width = 5 + TICK * ems(one.label)
        if x > left and x + width > right:
            x, top = left, top - 2.5
        text += _sample(x, top - 1, "line" if one.style == "area" else one.style, one.colour, one.size_mm)
        text += pen.text(x + 3.6, top - 1.7, one.label, TICK)
        x += width + 0.5
    return text, top - 3.0 * bool(text)


@lru_cache(maxsize=64)
def _sample(x: float, y: float, style: Any, colour: Any, size_mm: float) -> str:
    points = [(x + 1.5, y)] if style in ("dots", "rings") else [(x, y), (x + 3, y)]
    return _series(Series(points, style, colour, size_mm=size_mm), np.array(points))


def _ticks(low: float, high: float, most: float, lang: str) -> list[tuple[float, str]]:
    power = 10.0 ** math.floor(math.log10((high - low) / most))
    step = next(power * each for each in (1, 2, 5, 10) if (high - low) / (power * each) <= most)
    return _round_values(step, math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9), lang)


@lru_cache(maxsize=1024)
def _round_values(step: float, first: int, last: int, lang: str) -> list[tuple[float, str]]:
    digits = max(0, -math.floor(math.log10(step) + 1e-9))
    values = (step * number for number in range(first, last + 1))
    return [(value, f"{value + 0.0:.{digits}f}".replace(".", "," if lang == "pt" else ".")) for value in values]


def _widened(low: float, high: float, share: float) -> tuple[float, float]:
    spare = share * (high - low) if high - low > 1e-9 else max(abs(high) / 20, 0.01)
    return low - spare, high + spare


def _axes(
    chart: Chart, pen: Pen, low: Point, high: Point, box: tuple[float, float, float, float], lang: str
) -> tuple[Frame, list[str]]:
    left, bottom, right, top = box
    (x0, y0), (x1, y1) = low, high
    x0, x1 = _widened(x0, x1, 0.02)
    y0, y1 = _widened(min(y0, 0.0), max(y1, 0.0), 0.07) if chart.from_zero else _widened(y0, y1, 0.07)
    bottom += 3.2 + 2.6 * bool(chart.x_label)
    names = bottom - (4.9 if chart.x_ticks else 2.4)
    up = _ticks(y0, y1, max((top - bottom) / 3.6, 2), lang)
    left += 1 + TICK * max(ems(text) for _, text in up) if up else 1
    across = _ticks(x0, x1, max((right - left) / 7, 2), lang) if chart.x_ticks else []
    y0, y1 = (y1, y0) if chart.downward else (y0, y1)
    sx, sy = (right - left) / (x1 - x0), (top - bottom) / (y1 - y0)
    dx, dy, parts = left - sx * x0, bottom - sy * y0, []
    free = left - 9
    for first, last, name in chart.bands:
        a, b = max(dx + sx * first, left), min(dx + sx * last, right)
        parts.append(f".9 g {a:.2f} {bottom:.2f} {max(b - a, 0.2):.2f} {top - bottom:.2f} re f\n")
        half = TICK * ems(name) / 2
        if (middle := min((a + b) / 2, right - half)) - half > free:
            parts.append(pen.text(middle, names, name, TICK, colour="grey", align=0.5))
            free = middle + half + 0.5
    x_from, y_from, x_to, y_to = (f"{side:.2f}" for side in (left, bottom, right, top))
    for value, text in up:
        at = f"{(y := dy + sy * value):.2f}"
        parts.append(f"{'.86' if value else '.3'} G .1 w {x_from} {at} m {x_to} {at} l S\n")
        parts.append(pen.text(left - 0.6, y - 0.7, text, TICK, align=1))
    for value, text in across:
        at = f"{(x := dx + sx * value):.2f}"
        parts.append(f"{'.86' if value else '.3'} G .1 w {at} {y_from} m {at} {y_to} l S\n")
        parts.append(pen.text(x, bottom - 2.4, text, TICK, align=0.5))
    parts.append(f".5 G .12 w {x_from} {y_from} {right - left:.2f} {top - bottom:.2f} re S\n")
    if not chart.bands:
        parts.append(pen.text((left + right) / 2, bottom - 5.0, chart.x_label, TICK, align=0.5))
    return Frame((sx, sy), (dx, dy)), parts


def _path(points: Array) -> str:
    """In hundredths of a millimetre, as `_FINE` takes them, since whole numbers are the quickest to print."""
    if len(points) > 60:  # along a smooth stretch every third point is enough
        bends = abs(points[2:] + points[:-2] - 2 * points[1:-1])
        kept = np.ones(len(points), bool)
        kept[1:-1] = bends[:, 0] + bends[:, 1] > 0.04
        kept[1::3] = True
        points = points[kept]
    return ("%d %d m" + " %d %d l" * (len(points) - 1)) % tuple(np.rint(100 * points).astype(int).ravel().tolist())


def _series(one: Series, points: Array) -> str:
    """`points` are its own, on the page."""
    colour = COLOURS[one.colour]
    if one.style in ("dots", "rings"):
        # Those that would cover one another are drawn once.
        step = 20 if len(points) > 20 else 5
        places = dict.fromkeys(zip(*(np.rint(100 / step * points).astype(int) * step).T.tolist(), strict=True))
        dots = "".join([f"{x} {y} m {x + 1} {y} l " for x, y in places])
        hole = f"1 G 90 w {dots}S " if one.style == "rings" else ""
        return f"{_FINE} 1 J {colour} RG {150 if hole else round(100 * one.size_mm)} w {dots}S {hole}Q\n"
    if one.style == "area":
        return f"{_FINE} {_PALE[one.colour]} rg {colour} RG 20 w {_path(points)} b Q\n"
    return f"{_FINE} {colour} RG 25 w {'[100 60] 0 d ' * (one.style == 'dashed')}{_path(points)} S Q\n"


def _map(field: Map, frame: Frame, pen: Pen, middle: float, bottom: float, lang: str) -> Iterator[str]:
    """Each sign is shaded up to its own extreme. The scale stands under the map."""
    least, most = field.extremes or (min(float(field.values.min()), 0.0), max(float(field.values.max()), 0.0))
    floor = max(-least, most, 1e-9) / 5  # or a trifle of one sign would look as strong as the other's peak
    below, above = max(-least, floor), max(most, floor)
    shares = field.values / np.where(field.values < 0, below, above)
    shades = (np.rint(shares * _BANDS).clip(-_BANDS, _BANDS) + _BANDS).astype(np.uint8)
    rings = [frame(_finite(ring)) for ring in field.outline]
    xs, ys = rings[0].T.tolist()
    x, y, width, height = min(xs), min(ys), max(xs) - min(xs), max(ys) - min(ys)
    outline = " ".join(f"{_path(ring)} h" for ring in rings)
    yield f"{_FINE} {outline} W* n {_image(shades, 100 * x, 100 * y, 100 * width, 100 * height)}Q\n"
    yield f"{_FINE} 0 G 20 w {outline} S Q\n"
    scale = (_BANDS + np.arange(round(_BANDS * least / below), round(_BANDS * most / above) + 1)).astype(np.uint8)
    yield _image(scale[None], middle - 8, bottom - 0.2, 16, 1.8)
    for value, x, align in ((least, middle - 8.6, 1), (most, middle + 8.6, 0)):
        yield pen.text(x, bottom, f"{value + 0.0:.1f}".replace(".", "," if lang == "pt" else "."), TICK, align=align)


def _image(shades: np.ndarray, x: float, y: float, width: float, height: float) -> str:
    rows, columns = shades.shape
    head = f"BI /W {columns} /H {rows} /BPC 8 /CS [/I /RGB {2 * _BANDS} <{_SHADES}>] /F /AHx"
    return f"q {width:.2f} 0 0 {height:.2f} {x:.2f} {y:.2f} cm {head} ID {shades.tobytes().hex()}> EI Q\n"
