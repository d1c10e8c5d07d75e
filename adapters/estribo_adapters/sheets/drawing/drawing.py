"""A drawing, which gathers primitives and knows their bounds, and a sheet, which is one with its paper."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from estribo_adapters.sheets.drawing.font import shortened, width_mm
from estribo_adapters.sheets.drawing.primitives import SMALL, TEXT_BOX, Box, Circle, Dimension, Line, Picture, Text, new

NOWHERE = Box(math.inf, math.inf, -math.inf, -math.inf)


@dataclass
class Drawing:
    """Things are only ever added to it."""

    lines: list[Line] = field(default_factory=list)
    circles: list[Circle] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)  # the figures of dimensions too
    dimensions: list[Dimension] = field(default_factory=list)
    pictures: list[Picture] = field(default_factory=list)
    _box: Box = field(default=NOWHERE, init=False, repr=False, compare=False)
    _bounded: tuple[int, ...] = field(default=(0,) * 5, init=False, repr=False, compare=False)

    def line(self, points: ArrayLike, pen: str, closed: bool = False, filled: bool = False) -> None:
        self.lines.append(new(Line, (np.asarray(points, float), pen, closed or filled, filled)))

    def segments(self, ends: ArrayLike, pen: str) -> None:
        """Straight lines, each from one point to another."""
        self.lines += [new(Line, (pair, pen, False, False)) for pair in np.asarray(ends, float).reshape(-1, 2, 2)]

    def rectangle(self, left: float, bottom: float, right: float, top: float, pen: str, filled: bool = False) -> None:
        self.line([(left, bottom), (right, bottom), (right, top), (left, top)], pen, True, filled)

    def circle(self, at: Iterable[float], radius: float, pen: str, filled: bool = False) -> None:
        x, y = at
        self.circles.append(new(Circle, (float(x), float(y), radius, pen, filled)))

    def text(
        self,
        text: str,
        x: float,
        y: float,
        height: float = SMALL,
        align: int = 0,
        bold: bool = False,
        pen: str = "text",
    ) -> None:
        """Upright. It starts at x if `align` is 1, and ends there if it is -1."""
        if text:
            middle = x + align * width_mm(text, height, bold) / 2
            self.texts.append(new(Text, (text, middle, y, height, 0.0, bold, pen, False, align)))

    def cells(self, texts: Iterable[str], columns: Iterable[tuple[float, int, float]], y: float) -> None:
        """A row of a table. Each column has its x, its alignment and its room."""
        for text, (x, align, room) in zip(texts, columns, strict=True):
            if text:
                if (width := width_mm(text, SMALL)) > room:
                    width = width_mm(text := shortened(text, room, SMALL), SMALL)
                self.texts.append(new(Text, (text, x + align * width / 2, y, SMALL, 0.0, False, "text", False, align)))

    def add(self, other: "Drawing", dx: float = 0.0, dy: float = 0.0) -> None:
        known, first = self._extent() if other._counts() == other._bounded else None, len(self.texts)
        if other.lines:  # one sum for all is quicker
            every, at = np.concatenate([line[0] for line in other.lines]) + (dx, dy), 0
            self.lines += [new(Line, (every[at : (at := at + len(a))], b, c, d)) for a, b, c, d in other.lines]
        for x, y, radius, pen, filled in other.circles:
            self.circles.append(new(Circle, (x + dx, y + dy, radius, pen, filled)))
        for text, x, y, height, angle_deg, bold, pen, masks, align in other.texts:
            self.texts.append(new(Text, (text, x + dx, y + dy, height, angle_deg, bold, pen, masks, align)))
        for x1, y1, x2, y2, figure, per_mm, reach in other.dimensions:
            self.dimensions.append(new(Dimension, (x1 + dx, y1 + dy, x2 + dx, y2 + dy, figure + first, per_mm, reach)))
        for data, box in other.pictures:
            self.pictures.append(Picture(data, box.moved(dx, dy)))
        if known:
            self.measured(known.joined(other._box.moved(dx, dy)))

    def copy(self) -> "Drawing":
        same = Drawing(self.lines[:], self.circles[:], self.texts[:], self.dimensions[:], self.pictures[:])
        same._box, same._bounded = self._box, self._bounded
        return same

    def put(self, other: "Drawing", left: float, top: float) -> Box:
        """Add it by its top left corner."""
        its_left, its_bottom, its_right, its_top = other.bounds()
        self.add(other, left - its_left, top - its_top)
        return new(Box, (left, top - (its_top - its_bottom), left + (its_right - its_left), top))

    def enlarged(self, by: float, leading: float = 1.0) -> "Drawing":
        """Of one with no dimensions or pictures. `leading` moves a table's or a note's lines further apart."""
        up, (left, bottom, right, top) = by * leading, self._extent()
        factors = np.array([by, up])
        lines = [new(Line, (points * factors, b, c, d)) for points, b, c, d in self.lines]
        circles = [Circle(x * by, y * up, radius * by, pen, filled) for x, y, radius, pen, filled in self.circles]
        texts = [new(Text, (t[0], t[1] * by, t[2] * up, t[3] * by) + t[4:]) for t in self.texts]
        larger = Drawing(lines, circles, texts)
        larger.measured(Box(left * by, bottom * up, right * by, top * up))
        return larger

    def measured(self, box: Box) -> None:
        """Its bounds are known to be these, so that what is drawn so far need not be measured."""
        self._box, self._bounded = box, self._counts()

    def bounds(self) -> Box:
        box = self._extent()
        return box if box.left <= box.right else Box(0, 0, 0, 0)

    def _counts(self) -> tuple[int, ...]:
        return len(self.lines), len(self.circles), len(self.texts), len(self.dimensions), len(self.pictures)

    def _extent(self) -> Box:
        """Only what was drawn since the last time is measured."""
        if self._bounded == (counts := self._counts()):
            return self._box
        lines, circles, texts, dimensions, pictures = self._bounded
        xs: list[float] = []
        ys: list[float] = []
        if paths := [line[0] for line in self.lines[lines:]]:
            xs, ys = np.concatenate(paths).T.tolist()
        for text in self.texts[texts:]:
            words, x, y, height, angle_deg, bold, _, _, _ = text
            a, b = width_mm(words, height, bold) / 2, height * TEXT_BOX / 2
            left, bottom, right, top = text.box if angle_deg else (x - a, y - b, x + a, y + b)
            xs += left, right
            ys += bottom, top
        for x, y, radius, _, _ in self.circles[circles:]:
            xs += x - radius, x + radius
            ys += y - radius, y + radius
        for one in self.dimensions[dimensions:]:
            x1, y1, x2, y2, _, _, reach = one
            xs += x1 - 0.8, x1 + 0.8, x2 - 0.8, x2 + 0.8
            ys += y1 - 0.8, y1 + 0.8, y2 - 0.8, y2 + 0.8
            for _, ((x1, y1), (x2, y2)) in one.strokes() if any(reach) else ():
                xs += x1, x2
                ys += y1, y2
        for _, box in self.pictures[pictures:]:
            xs += box[::2]
            ys += box[1::2]
        self._box = self._box.joined(new(Box, (float(min(xs)), float(min(ys)), float(max(xs)), float(max(ys)))))
        self._bounded = counts
        return self._box


@dataclass(frozen=True)
class Sheet:
    title: str
    size_mm: tuple[float, float]
    drawing: Drawing
    bookmarks: tuple[tuple[str, Box], ...]
