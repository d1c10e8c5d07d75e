"""A drawing that knows where it has ink, so that labels find free paper."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import accumulate
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from estribo.model.geometry import Array, Point
from estribo_adapters.sheets.drawing.drawing import Drawing
from estribo_adapters.sheets.drawing.font import width_mm
from estribo_adapters.sheets.drawing.ink import OVERPRINT, STRUCK, Ink
from estribo_adapters.sheets.drawing.primitives import PENS, SCALES, SMALL, TEXT_BOX, TICK_MM, Dimension, Text, new

__all__ = ["BESIDE_MM", "OVERPRINT", "Canvas", "readable", "spread"]

CROWDED = 260  # a label that would cost more looks further away, on a leader
LEAST_TOLL = 1.5  # for each place further down a label's list
BESIDE_MM = 2.3  # from a line to the middle of a small text along it
APART_MM = 1.6  # added to a label's width, so that two figures in a row are not read as one
FIGURE = re.compile(r"(?:\D*[ =ø(])?(\d+(?:\.\d+)?)(?:[ )]\D*)?")  # `320`, `lap 45`; not `12 N3 c/15`
PER_MM = [scale / 10 for scale in (5, 10, 40, *SCALES)]  # centimetres in a millimetre of paper
AROUND = [(math.cos(step * math.pi / 8), math.sin(step * math.pi / 8)) for step in range(16)]

Style = tuple[float, float, bool, str]  # a text's height, angle, boldness and pen


@dataclass
class Canvas(Drawing):
    masks: bool = False  # labels blank out even the lines that are drawn after them
    _ink: Ink = field(default_factory=Ink, repr=False, compare=False)
    _inked: tuple[int, int, int, int] = (0, 0, 0, 0)

    def forked(self) -> "Canvas":
        """To draw on apart. What it has so far is inked once for both."""
        same = Canvas(self.lines[:], self.circles[:], self.texts[:], self.dimensions[:], self.pictures[:], self.masks)
        same._ink, same._inked = self.ink().copy(), self._inked
        same.measured(self._extent())
        return same

    def costs(self, centres: ArrayLike, length: float, height: float, angle_deg: float) -> Array:
        """How much ink a rectangle would cover at each of these places. `clearest` is quicker."""
        cost = self.ink().cost
        return np.array([cost(x, y, length / 2, height / 2, angle_deg) for x, y in _points(centres)])

    def clearest(
        self, centres: ArrayLike, length: float, height: float, angle_deg: float, toll: float = 0.0
    ) -> tuple[int, float]:
        """Which place is best for a text of this size, and its cost. Each pays `toll` more than the one before."""
        return self._best(_points(centres), length, height, angle_deg, toll)[:2]

    def write(self, text: str, at: Iterable[float], angle_deg: float) -> None:
        """Where the paper is known to be free."""
        x, y = at
        self.texts.append(new(Text, (text, float(x), float(y), SMALL, angle_deg, False, "text", False, 0)))

    def label(
        self,
        text: str,
        spots: Array | Sequence[Point | Array],
        angle_deg: float = 0.0,
        height: float = SMALL,
        *,
        bold: bool = False,
        pen: str = "text",
        target: ArrayLike | None = None,
        optional: bool = False,
    ) -> Text | None:
        """At the clearest spot, the earlier the better, and never on other text or on a bar.

        Where all are crowded an optional label is left out, and any other goes further off with a leader to `target`.
        """
        places = _points(spots) if isinstance(spots, np.ndarray) else spots
        style = height, readable(angle_deg), bold, pen
        return self._place(text, style, places, len(places), places[0] if target is None else target, optional)

    def chain(self, points: ArrayLike, texts: Sequence[str], side: int = 1, origins: ArrayLike | None = None) -> None:
        """Dimensions between points in a row. Texts go above them as they read, or below if `side` is -1.

        Extension lines run from the `origins`, one for each point.
        """
        stops = _points(points)
        angle = readable(math.degrees(math.atan2(stops[-1][1] - stops[0][1], stops[-1][0] - stops[0][0])))
        self._measure(stops, texts, origins)
        for text, first, last in zip(texts, stops, stops[1:], strict=False):
            if text:
                middle = (first[0] + last[0]) / 2, (first[1] + last[1]) / 2
                spots = _beside(middle, angle, math.dist(first, last), width_mm(text, SMALL), side)
                self._place(text, (SMALL, angle, False, "text"), spots, 9, middle)

    def measure(self, first: Point, last: Point, text: str, side: int = 1) -> None:
        """One dimension, where the paper beside its middle is known to be free."""
        angle = readable(math.degrees(math.atan2(last[1] - first[1], last[0] - first[0])))
        self._measure((first, last), [text])
        x, y = next(_beside(((first[0] + last[0]) / 2, (first[1] + last[1]) / 2), angle, 0.0, 0.0, side))
        self.write(text, (x, y), angle)

    def solid(self, left: float, bottom: float, right: float, top: float) -> None:
        """Keep labels out of a box whose bars are yet to be drawn."""
        self._ink.add_box(left, bottom, right, top, PENS["bar"].clutter)

    def close_chain(self, points: ArrayLike, texts: Sequence[str], outward: Array) -> None:
        """A chain whose steps may be shorter than their texts. These keep their order, on the side of `outward`."""
        stops, (out_x, out_y) = _points(points), outward.tolist()
        self._measure(stops, texts)
        (x, y), stations = stops[0], [math.dist(stops[0], stop) for stop in stops]
        cos, sin = (stops[-1][0] - x) / stations[-1], (stops[-1][1] - y) / stations[-1]
        middles = [(low + high) / 2 for low, high in zip(stations, stations[1:], strict=False)]
        places = spread(middles, [width_mm(text, SMALL) + 1.6 for text in texts])
        for text, middle, place, low in zip(texts, middles, places, stations[:-1], strict=True):
            target = x + middle * cos, y + middle * sin
            near, *spots = ((x + place * cos + d * out_x, y + place * sin + d * out_y) for d in (1.3, 3.0, 6.3))
            if abs(place - middle) > middle - low:
                self.line([target, near], "dimension")
            if text:
                self.label(text, spots, math.degrees(math.atan2(sin, cos)), target=target)

    def ink(self) -> Ink:
        """With all that has been drawn so far."""
        ink, (lines, circles, texts, dimensions) = self._ink, self._inked
        self._inked = len(self.lines), len(self.circles), len(self.texts), len(self.dimensions)
        for points, pen, closed, _ in self.lines[lines:]:
            if clutter := PENS[pen].clutter:
                path = points.tolist()
                ink.add_path(path + path[:1] if closed else path, clutter)
        for circle in self.circles[circles:]:
            if clutter := PENS[circle.pen].clutter:
                ink.add_circle(circle, clutter)
        for text in self.texts[texts:]:
            ink.add_text(text)
        ticked = None
        for dimension in self.dimensions[dimensions:]:
            if any(dimension.reach):
                for pen, stroke in dimension.strokes():
                    ink.add_path(stroke, PENS[pen].clutter)
                continue
            ink.add_path(ends := dimension.ends, PENS["dimension"].clutter)
            for x, y in ends[ends[0] == ticked :]:  # the steps of a chain share their ticks
                ink.add_box(x - TICK_MM, y - TICK_MM, x + TICK_MM, y + TICK_MM, PENS["outline"].clutter)
            ticked = ends[1]
        return ink

    def _best(
        self, places: Iterable[Any], length: float, height: float, angle: float, toll: float
    ) -> tuple[int, float, Point]:
        cost_at, best, least = self.ink().cost, (0, math.inf, (0.0, 0.0)), math.inf
        for index, place in enumerate(places):
            x, y = float(place[0]), float(place[1])
            cost = cost_at(x, y, length / 2, height / 2, angle, STRUCK, least - index * toll + 1e-9)
            if cost + index * toll < least:
                best, least = (index, cost, (x, y)), cost + index * toll
            if least <= (index + 1) * toll:
                break
        return best

    def _place(
        self, text: str, style: Style, places: Iterable[Any], count: int, target: ArrayLike, optional: bool = False
    ) -> Text | None:
        height, angle, bold, pen = style
        length, toll = width_mm(text, height, bold) + APART_MM, 12 / (count - 1 or 1) if count < 9 else LEAST_TOLL
        _, cost, at = self._best(places, length, height * TEXT_BOX, angle, toll)
        if optional and cost > CROWDED / 4:
            return None
        if cost > CROWDED and (far := self._further(_points(target)[0], (length, height * TEXT_BOX), angle, cost)):
            at, cost = far
        self.texts.append(made := new(Text, (text, at[0], at[1], height, angle, bold, pen, self.masks or cost > 0, 0)))
        return made

    def _further(self, origin: Point, size: Point, angle: float, to_beat: float) -> tuple[Point, float] | None:
        """A better place in rings round `origin`, if there is one, with its leader drawn."""
        (x, y), a, b, best = origin, size[0] / 2, size[1] / 2, None
        cos, sin, cost_at = math.cos(math.radians(angle)), math.sin(math.radians(angle)), self._ink.cost
        for ring in range(1, 100):
            toll = CROWDED * (0.4 + 0.15 * ring)
            for along, up in AROUND:
                if toll >= to_beat:
                    break
                u, v = along * (a + 2.5 * ring), up * (2 + 2.5 * ring)
                cost = cost_at(x + u * cos - v * sin, y + u * sin + v * cos, a, b, angle, STRUCK, to_beat) + toll
                if cost < to_beat:
                    best, to_beat = (u, v), cost
            if toll >= to_beat:
                break
        if best is None:
            return None
        u, v = best
        edge_u, edge_v = u - min(max(u, -a), a), v - min(max(v, -b), b)
        self.line([origin, (x + edge_u * cos - edge_v * sin, y + edge_u * sin + edge_v * cos)], "dimension")
        self.circle(origin, 0.3, "dimension", filled=True)
        return (x + u * cos - v * sin, y + u * sin + v * cos), to_beat

    def _measure(self, stops: Sequence[Point], texts: Sequence[str], origins: ArrayLike | None = None) -> None:
        """The lines of a chain, whose texts must be the next to be written. A step with no figure is plain lines."""
        figure, reach = len(self.texts), [0.0] * len(stops)
        if origins is not None:
            turn = math.atan2(stops[-1][1] - stops[0][1], stops[-1][0] - stops[0][0])
            reach = (np.subtract(origins, stops) @ (-math.sin(turn), math.cos(turn))).tolist()
        for index, (first, last) in enumerate(zip(stops, stops[1:], strict=False)):
            text, length = texts[index] if index < len(texts) else "", math.dist(first, last)
            per_mm = _per_mm(text, round(length, 6))
            one = new(Dimension, (*first, *last, figure, per_mm, (reach[index], reach[index + 1])))
            if per_mm:
                self.dimensions.append(one)
            elif length > 1e-6:
                for pen, stroke in one.strokes():
                    self.line(stroke, pen)
            figure += bool(text)


def _points(points: ArrayLike) -> list[Point]:
    if isinstance(points, list) and points and isinstance(points[0], tuple):
        return [(float(x), float(y)) for x, y in points]
    return np.asarray(points, float).reshape(-1, 2).tolist()


def _beside(middle: Point, angle: float, length: float, width: float, side: int) -> Iterator[Point]:
    """Places for a dimension's figure, the best first."""
    (x, y), cos, sin = middle, math.cos(math.radians(angle)), math.sin(math.radians(angle))
    spare = (length - width) / 2
    past = spare + width + 1.2
    slides = (0.35 * spare, -0.35 * spare, 0.7 * spare, -0.7 * spare) if spare > 1 else (past, -past)
    for up in (side * BESIDE_MM, -side * BESIDE_MM):
        yield x - up * sin, y + up * cos
        if up * side > 0:  # clear of the ticks
            yield x - 1.26 * up * sin, y + 1.26 * up * cos
        for slide in slides:
            yield x + slide * cos - up * sin, y + slide * sin + up * cos


@lru_cache(maxsize=4096)
def _per_mm(text: str, length_mm: float) -> float:
    """By the scale that a rounded figure in cm tells; in a shortened view, by the figure. Zero if there is none."""
    found = FIGURE.fullmatch(text)
    if not found or not length_mm or not (told := float(found[1]) / length_mm):
        return 0.0
    _, nearest = min([(abs(one - told), one) for one in PER_MM])
    return nearest if abs(nearest - told) * length_mm < 0.501 else told


def spread(places: Iterable[float], widths: Sequence[float]) -> list[float]:
    """The nearest places, in the same order, at which things of these widths do not overlap."""
    steps = [end - width / 2 for end, width in zip(accumulate(widths), widths, strict=True)]
    blocks: list[tuple[float, int]] = []  # of things that touch: the mean of their starts, and their count
    for place, step in zip(places, steps, strict=True):
        start, count = float(place - step), 1
        while blocks and blocks[-1][0] > start:
            before, more = blocks.pop()
            start, count = (start * count + before * more) / (count + more), count + more
        blocks.append((start, count))
    starts = [start for start, count in blocks for _ in range(count)]
    return [start + step for start, step in zip(starts, steps, strict=True)]


def readable(angle_deg: float) -> float:
    """The same direction, to be read from the bottom or the right of the sheet."""
    return round(float(angle_deg + 89) % 180 - 89, 2) if angle_deg else 0.0
