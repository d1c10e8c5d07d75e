"""The pictures of the typical details, to no scale. Each is 110 mm wide and at most 54 high, under its top middle.

Their numbered balloons answer to the keys in `words`.
"""

import math
from collections.abc import Iterable
from itertools import product

from estribo.model.geometry import Point
from estribo_adapters.sheets.drawing.drawing import Drawing

BALLOON_MM = 2.3
BEND_MM = 2.0  # the radius of a stirrup's bends
TAIL_MM = 6.0


def layers() -> Drawing:
    """A beam cut across, between two solid slabs."""
    drawing = Drawing()
    drawing.line([(-55, -7), (55, -7)], "cut")
    drawing.line([(-55, -28), (-16, -28), (-16, -54), (16, -54), (16, -28), (55, -28)], "cut")
    drawing.line([(-50, -20), (-50, -11), (50, -11), (50, -20)], "bar")
    _stirrup(drawing, -11, -49, 11, -12.2)
    _dots(drawing, product((-9, 9), (-14.2, -47)), 1.5)
    for side in (-1, 1):
        drawing.line([(side * 55, -24), (side * 3, -24)], "bar")
        _dots(drawing, product((side * 21, side * 33, side * 45), (-12.1, -22.9)), 0.7)
        _spacer(drawing, side * 39 - 1.5, -28, side * 39 + 1.5, -24.3)
        _spacer(drawing, side * 11.2, -41, side * 16, -38)
    _spacer(drawing, -1.5, -54, 1.5, -49.2)
    drawing.line([(22, -23.6), (25, -23.6), (28, -12.9), (38, -12.9), (41, -23.6), (44, -23.6)], "outline")
    bars = ((-30, -2.5), (-27, -11)), ((4, -2.5), (9, -14.2)), ((-48, -35), (-51, -24))
    _balloons(drawing, [*bars, ((26, -42), (14, -39.5)), ((47, -35), (39.6, -18.5))])
    return drawing


def hooks() -> Drawing:
    """A plain stirrup, one whose hook is wrapped, and one that is turned over."""
    drawing = Drawing()
    for x, drop, is_turned in ((-38, 0.0, False), (0, 5.0, False), (38, 0.0, True)):
        drawing.rectangle(x - 15, -53, x + 15, -8, "context")
        if is_turned:
            _stirrup(drawing, x + 11, -12, x - 11, -49)
            drawing.line([(x - 17, -17.5), (x + 17, -17.5)], "bar")
        else:
            _stirrup(drawing, x - 11, -49, x + 11, -12, drop)
        _dots(drawing, product((x - 9, x + 9), (-14 - drop, -47)), 1.5)
    _balloons(drawing, [((-38, -3), (-42.8, -16)), ((0, -3), (-5, -21)), ((38, -33), (42.8, -45))])
    return drawing


def joint() -> Drawing:
    """From above: a beam's bars pass between those of a column of its own width."""
    drawing = Drawing()
    drawing.rectangle(-17, -42, 17, -14, "cut")
    drawing.rectangle(-13.5, -38.5, 13.5, -17.5, "light-bar")
    _dots(drawing, product((-11.5, 11.5), (-36.5, -19.5)), 1.6)
    for side, up in product((-1, 1), repeat=2):
        drawing.line([(side * 17, -28 + 14 * up), (side * 55, -28 + 14 * up)], "outline")
        drawing.line([(side * x, -28 + up * y) for x, y in ((55, 9.7), (44, 9.7), (15, 5.8), (0, 5.8))], "bar")
    drawing.segments([((x, -38.5), (x, -17.5)) for x in (-52, -41, -30, -20, 20, 30, 41, 52)], "light-bar")
    _balloons(drawing, [((-36, -6), (-34, -19.6)), ((0, -6), (0, -17.5)), ((36, -6), (41, -24))])
    return drawing


def crossing() -> Drawing:
    """A beam cut across, and one of the same depth that it carries."""
    drawing = Drawing()
    drawing.rectangle(-46, -51, -12, -8, "cut")
    drawing.segments([((-12, y), (55, y)) for y in (-8, -51)], "outline")
    _stirrup(drawing, -42, -47, -16, -12)
    _dots(drawing, product((-40, -18), (-14, -45)), 1.5)
    drawing.line([(-35, -31), (-35, -43), (55, -43)], "bar")
    drawing.line([(-32, -34), (-32, -16), (55, -16)], "bar")
    drawing.segments([((x, -43.6), (x, -15.4)) for x in range(-7, 55, 12)], "light-bar")
    _balloons(drawing, [((11, -34), (9, -43)), ((23, -3), (23, -16)), ((-52, -30), (-42, -30))])
    return drawing


def props() -> Drawing:
    """A floor that is being cast, over two that are propped again."""
    drawing = Drawing()
    drawing.rectangle(-46, -9, 46, -6, "shade", filled=True)
    for top in (-6, -22, -38):
        drawing.rectangle(-46, top - 3, 46, top, "outline")
        for side in (-1, 1):
            drawing.rectangle(side * 42, top - 16, side * 46, top - 3, "outline")
        head = top - 3 - (top == -6)
        for x in range(-33, 34, 11 if top == -6 else 22):
            drawing.segments([((x, head), (x, top - 16)), ((x - 1.5, head - 0.4), (x + 1.5, head - 0.4))], "outline")
    drawing.rectangle(-42, -10, 42, -9, "outline")
    drawing.line([(-50, -54), (50, -54)], "context")
    _balloons(drawing, [((-52, -3), (-38, -7.5)), ((0, -32), (11, -30)), ((22, -48), (33, -46))])
    return drawing


def footing() -> Drawing:
    """Cut through its column's starters."""
    drawing = Drawing()
    drawing.rectangle(-47, -53, 47, -49, "shade", filled=True)
    half = [(11, -2), (11, -22), (14, -22), (44, -34), (44, -49)]
    drawing.line([*half, *((-x, y) for x, y in half[::-1])], "cut")
    drawing.line([(-40, -37), (-40, -45), (40, -45), (40, -37)], "bar")
    _dots(drawing, ((x, -43.9) for x in range(-36, 37, 9)), 0.7)
    for side in (-1, 1):
        drawing.line([(side * 6, 0), (side * 6, -42.7), (side * 20, -42.7)], "bar")
        _spacer(drawing, side * 28 - 1.5, -49, side * 28 + 1.5, -45.3)
    drawing.segments([((-6.7, y), (6.7, y)) for y in range(-5, -40, -8)], "light-bar")
    _balloons(drawing, [((-52, -43), (-45.5, -51)), ((51, -42), (28, -47.5)), ((-24, -12), (-6, -17))])
    return drawing


def _stirrup(drawing: Drawing, left: float, bottom: float, right: float, top: float, drop: float = 0.0) -> None:
    """Its hooks are at `left` and `top`, whichever sides these are. One goes round a bar that lies `drop` lower."""
    r, wide, high = BEND_MM, abs(right - left) - BEND_MM, abs(top - bottom) - BEND_MM

    def bend(x: float, y: float, first: int, last: int) -> list[complex]:
        turns = (math.radians(angle) for angle in range(first, last - 1, -15))
        return [complex(x + r * math.cos(turn), y + r * math.sin(turn)) for turn in turns]

    start = bend(r, -r - drop, 270 if drop else 225, 180)
    corners = (r, -r, 180, 90), (wide, -r, 90, 0), (wide, -high, 0, -90), (r, -high, 270, 180), (r, -r, 180, 45)
    path = [*start, *(point for corner in corners for point in bend(*corner))]
    slant = TAIL_MM * (1 - 1j) / math.sqrt(2)
    path = [path[0] + (TAIL_MM if drop else slant), *path, path[-1] + slant]
    across, up = math.copysign(1, right - left), math.copysign(1, top - bottom)
    drawing.line([(left + across * point.real, top + up * point.imag) for point in path], "light-bar")


def _dots(drawing: Drawing, centres: Iterable[Iterable[float]], radius: float) -> None:
    for centre in centres:
        drawing.circle(centre, radius, "bar", filled=True)


def _spacer(drawing: Drawing, left: float, bottom: float, right: float, top: float) -> None:
    drawing.rectangle(left, bottom, right, top, "shade", filled=True)
    drawing.rectangle(left, bottom, right, top, "hatch")


def _balloons(drawing: Drawing, places: Iterable[tuple[Point, Point]]) -> None:
    """Each stands at its first point, and points at the second."""
    for number, ((x, y), (to_x, to_y)) in enumerate(places, 1):
        share = BALLOON_MM / math.hypot(to_x - x, to_y - y)
        drawing.line([(x + share * (to_x - x), y + share * (to_y - y)), (to_x, to_y)], "dimension")
        drawing.circle((x, y), BALLOON_MM, "outline")
        drawing.text(str(number), x, y, bold=True)
