"""What a sheet is made of, whatever file it goes to. Millimetres of paper, with y up."""

import math
import struct
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from estribo.model.geometry import Array, Point
from estribo_adapters.sheets.drawing.font import width_mm

SMALL, MEDIUM, LARGE, HUGE = 2.0, 2.5, 3.5, 5.0  # heights of capitals
SCALES = (20, 25, 50, 75, 100, 125, 150, 200, 250, 500, 1000, 2000)
TICK_MM = 0.55  # half of a dimension's tick, along its line
TEXT_BOX = 1.45  # a line's height, with accents and descenders, over its capitals'

new = tuple.__new__  # twice as quick as a named tuple's own constructor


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
    "section": Pen(0.18, (0.55, 0.3, 0.0), (10.0, 1.2, 1.2, 1.2, 1.2, 1.2), 2),
    "void": Pen(0.13, (0.4, 0.4, 0.4), clutter=1),
    "context": Pen(0.18, (0.45, 0.45, 0.45), clutter=2),
    "hatch": Pen(0.13, clutter=4),
    "dimension": Pen(0.13, (0.2, 0.2, 0.2), clutter=2),
    "hidden": Pen(0.18, dash_mm=(1.2, 0.8), clutter=2),
    "table": Pen(0.13),
    "outline": Pen(0.25, clutter=4),
    "cut": Pen(0.45, clutter=6),
    "match": Pen(0.35, (0.0, 0.45, 0.2), (8.0, 1.5, 1.0, 1.5)),
    "holder": Pen(0.18, (0.0, 0.15, 0.55), (2.0, 1.0), 8),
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
    align: int = 0  # 1 if it was set by its start, -1 by its end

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

    @property
    def box(self) -> "Box":
        text, x, y, height, angle_deg, bold, _, _, _ = self
        a, b = width_mm(text, height, bold) / 2, height * TEXT_BOX / 2
        if angle_deg:
            cos, sin = abs(math.cos(math.radians(angle_deg))), abs(math.sin(math.radians(angle_deg)))
            a, b = a * cos + b * sin, a * sin + b * cos
        return new(Box, (x - a, y - b, x + a, y + b))


class Dimension(NamedTuple):
    """One measure: a line with a tick at each end, and extension lines from the points that are measured."""

    x1: float
    y1: float
    x2: float
    y2: float
    figure: int  # its place among the drawing's texts
    per_mm: float  # what a millimetre of paper measures, in the figure's unit
    reach: tuple[float, float] = (0.0, 0.0)  # from each end to its point, to the left of the line

    @property
    def ends(self) -> tuple[Point, Point]:
        return (self.x1, self.y1), (self.x2, self.y2)

    @property
    def along(self) -> Point:
        length = math.hypot(self.x2 - self.x1, self.y2 - self.y1)
        return (self.x2 - self.x1) / length, (self.y2 - self.y1) / length

    @property
    def origins(self) -> tuple[Point, Point]:
        (cos, sin), (first, last) = self.along, self.reach
        return (self.x1 - first * sin, self.y1 + first * cos), (self.x2 - last * sin, self.y2 + last * cos)

    def strokes(self) -> Iterator[tuple[str, tuple[Point, Point]]]:
        """Each with its pen."""
        (cos, sin), (x1, y1, x2, y2, _, _, (first, last)) = self.along, self
        dx, dy = TICK_MM * (cos - sin), TICK_MM * (sin + cos)
        yield "dimension", ((x1, y1), (x2, y2))
        for x, y, reach in ((x1, y1, first), (x2, y2, last)):
            yield "outline", ((x - dx, y - dy), (x + dx, y + dy))
            if abs(reach) > 1:  # it stops short of its point, and runs a little past the line
                near, far = reach - math.copysign(0.8, reach), -math.copysign(1.0, reach)
                yield "dimension", ((x - near * sin, y + near * cos), (x - far * sin, y + far * cos))


def strokes_of(dimensions: Sequence[Dimension]) -> dict[str, Array]:
    """What `Dimension.strokes` gives for each, by pen: (stroke, end, coordinate)."""
    rows = np.reshape([(*one[:4], *one[6]) for one in dimensions], (-1, 6))
    ends, reach = rows[:, :4:2] + 1j * rows[:, 1:4:2], rows[:, 4:]
    along = np.exp(1j * np.angle(np.diff(ends)))
    ticks = ends[..., None] + (TICK_MM * (1 + 1j) * along)[..., None] * (-1, 1)
    asides = np.stack([reach - np.copysign(0.8, reach), -np.copysign(1.0, reach)], axis=-1)
    extensions = (ends[..., None] + 1j * along[..., None] * asides)[abs(reach) > 1]
    found = {"dimension": np.concatenate([ends, extensions]), "outline": ticks.reshape(-1, 2)}
    return {pen: np.stack([strokes.real, strokes.imag], axis=-1) for pen, strokes in found.items()}


class Picture(NamedTuple):
    data: bytes  # of a PNG or JPEG file
    box: "Box"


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

    def moved(self, dx: float, dy: float) -> "Box":
        return new(Box, (self[0] + dx, self[1] + dy, self[2] + dx, self[3] + dy))

    def grown(self, by: float) -> "Box":
        return new(Box, (self[0] - by, self[1] - by, self[2] + by, self[3] + by))

    def joined(self, other: "Box") -> "Box":
        (a, b, c, d), (e, f, g, h) = self, other
        return new(Box, (e if e < a else a, f if f < b else b, g if g > c else c, h if h > d else d))

    def holds(self, x: float, y: float) -> bool:
        """Of boxes that meet, only one holds a point of their common side."""
        return self.left <= x < self.right and self.bottom <= y < self.top

    def covers(self, other: "Box") -> bool:
        return self[0] <= other[0] and self[1] <= other[1] and other[2] <= self[2] and other[3] <= self[3]

    def overlaps(self, other: "Box") -> bool:
        return self[0] < other[2] and other[0] < self[2] and self[1] < other[3] and other[1] < self[3]


def size_px(png: bytes) -> tuple[int, int]:
    return struct.unpack(">II", png[16:24])
