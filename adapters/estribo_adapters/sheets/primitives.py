"""What a sheet is made of, whatever file it goes to. Millimetres of paper, with y up."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from estribo.model.geometry import Array
from estribo_adapters.sheets.font import width_mm

SMALL, MEDIUM, LARGE, HUGE = 2.0, 2.5, 3.5, 5.0  # heights of capitals
TEXT_BOX = 1.45  # a line's height, with accents and descenders, over its capitals'


class Pen(NamedTuple):
    width_mm: float
    colour: tuple[float, float, float] = (0.0, 0.0, 0.0)
    dash_mm: tuple[float, ...] = ()
    clutter: int = 0  # how much it harms a text that it crosses


# Each is a layer. They are painted in this order, and all text after them.
PENS = {
    "wall": Pen(0.1, (0.9, 0.9, 0.9)),
    "tint": Pen(0.1, (0.9, 0.9, 0.9)),
    "shade": Pen(0.1, (0.78, 0.78, 0.78), clutter=3),
    "axis": Pen(0.1, (0.55, 0.55, 0.55), (6.0, 1.0, 0.5, 1.0), 1),
    "void": Pen(0.13, (0.4, 0.4, 0.4), clutter=1),
    "context": Pen(0.18, (0.45, 0.45, 0.45), clutter=2),
    "hatch": Pen(0.13, clutter=4),
    "dimension": Pen(0.13, (0.2, 0.2, 0.2), clutter=2),
    "hidden": Pen(0.18, dash_mm=(1.2, 0.8), clutter=2),
    "table": Pen(0.13),
    "outline": Pen(0.25, clutter=4),
    "cut": Pen(0.45, clutter=6),
    "holder": Pen(0.18, (0.0, 0.15, 0.55), (2.0, 1.0), 2),
    "light-bar": Pen(0.22, (0.0, 0.15, 0.55), clutter=8),
    "bar": Pen(0.5, (0.0, 0.15, 0.55), clutter=45),
    "frame": Pen(0.6),
    "text": Pen(0.2),
    "alert": Pen(0.6, (0.8, 0.0, 0.0), clutter=6),
}


class Line(NamedTuple):
    points: Array
    pen: str
    closed: bool = False
    filled: bool = False


class Circle(NamedTuple):
    x: float
    y: float
    radius: float
    pen: str
    filled: bool = False


class Text(NamedTuple):
    """One line, placed by the middle of its capitals."""

    text: str
    x: float
    y: float
    height: float = SMALL
    angle_deg: float = 0.0
    bold: bool = False
    pen: str = "text"
    masks: bool = False  # it blanks out the lines under it

    @property
    def width(self) -> float:
        return width_mm(self.text, self.height, self.bold)

    @property
    def corners(self) -> list[tuple[float, float]]:
        cos, sin = math.cos(math.radians(self.angle_deg)), math.sin(math.radians(self.angle_deg))
        a, b = self.width / 2, self.height * TEXT_BOX / 2
        return [
            (self.x + u * cos - v * sin, self.y + u * sin + v * cos) for u, v in ((-a, -b), (a, -b), (a, b), (-a, b))
        ]


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom


@dataclass
class Drawing:
    lines: list[Line] = field(default_factory=list)
    circles: list[Circle] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)

    def line(self, points: ArrayLike, pen: str, closed: bool = False, filled: bool = False) -> None:
        self.lines.append(Line(np.asarray(points, float), pen, closed or filled, filled))

    def rectangle(self, left: float, bottom: float, right: float, top: float, pen: str, filled: bool = False) -> None:
        self.line([(left, bottom), (right, bottom), (right, top), (left, top)], pen, True, filled)

    def circle(self, at: Iterable[float], radius: float, pen: str, filled: bool = False) -> None:
        x, y = at
        self.circles.append(Circle(x, y, radius, pen, filled))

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
            self.texts.append(Text(text, x + align * width_mm(text, height, bold) / 2, y, height, 0.0, bold, pen))

    def add(self, other: "Drawing", dx: float = 0.0, dy: float = 0.0) -> None:
        shift = np.array([dx, dy])
        self.lines += [Line(line.points + shift, *line[1:]) for line in other.lines]
        self.circles += [Circle(c.x + dx, c.y + dy, *c[2:]) for c in other.circles]
        self.texts += [Text(t.text, t.x + dx, t.y + dy, *t[3:]) for t in other.texts]

    def put(self, other: "Drawing", left: float, top: float) -> Box:
        """Add it by its top left corner."""
        box = other.bounds()
        self.add(other, left - box.left, top - box.top)
        return Box(left, top - box.height, left + box.width, top)

    def bounds(self) -> Box:
        corners = []
        for text in self.texts:
            if text.angle_deg:
                corners += text.corners
            else:
                a, b = text.width / 2, text.height * TEXT_BOX / 2
                corners += [(text.x - a, text.y - b), (text.x + a, text.y + b)]
        corners += [(c.x + way * c.radius, c.y + way * c.radius) for c in self.circles for way in (-1, 1)]
        points = np.concatenate([np.reshape(corners, (-1, 2)), *(line.points for line in self.lines)])
        return Box(*points.min(axis=0).tolist(), *points.max(axis=0).tolist()) if len(points) else Box(0, 0, 0, 0)


@dataclass(frozen=True)
class Sheet:
    title: str
    size_mm: tuple[float, float]
    drawing: Drawing
    bookmarks: tuple[tuple[str, Box], ...]
