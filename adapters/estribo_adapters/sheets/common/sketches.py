"""Bars drawn on their own, outside the concrete, with their legs' lengths."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from estribo.model.bars import BarSet
from estribo.model.geometry import Array
from estribo_adapters.sheets.common.bars import WIDE_MANDREL, bent, callout, legs_cm
from estribo_adapters.sheets.common.words import Words
from estribo_adapters.sheets.drawing.canvas import BESIDE_MM, Canvas, readable
from estribo_adapters.sheets.drawing.drawing import Drawing
from estribo_adapters.sheets.drawing.font import width_mm
from estribo_adapters.sheets.drawing.primitives import SMALL, Box

SHORTEST_LEG_MM = 1.6  # a shorter one would not be seen


def with_legs(bars: BarSet, main: int, k: float, start: Array, end: Array, bends_to: Array) -> Array:
    legs = np.maximum(bars.sides_m * k, SHORTEST_LEG_MM)
    before = [start + bends_to * legs[main - 1]] if main else []
    after = [end + bends_to * legs[main + 1]] if main + 1 < len(legs) else []
    return np.array([*before, start, end, *after])


def draw_bar(canvas: Canvas, bars: BarSet, points: Array, main: int, text: str, say: Words) -> None:
    """`points` answer to its path. The call-out goes over side `main`, and that side's length under it."""
    canvas.line(points, "bar")
    corners, legs, beside = points.tolist(), legs_cm(bars), BESIDE_MM
    first, last = corners[main : main + 2]
    angle = readable(math.degrees(math.atan2(last[1] - first[1], last[0] - first[0])))
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    x, y, length = (first[0] + last[0]) / 2, (first[1] + last[1]) / 2, math.dist(first, last)
    local = [((a - x) * cos + (b - y) * sin, (b - y) * cos - (a - x) * sin) for a, b in corners]

    def write(words: str, along: float, up: float) -> None:
        canvas.write(words, (x + along * cos - up * sin, y + along * sin + up * cos), angle)

    # A call-out longer than its bar has to clear the legs.
    rising = [along for along, up in local if up > 0.1]
    past = max(width_mm(text, SMALL) + 3 - length, 0.0) / 2
    if past and len(rising) > 1:
        beside += max(up for _, up in local) + 0.2
    write(text, -math.copysign(past, rising[0]) if len(rising) == 1 else 0.0, beside)
    if len(legs) == 1:
        return
    if bars.mandrel > WIDE_MANDREL:
        legs[main] += f" ({say('mandrel', bars.mandrel)})"
    hanging, past = [along for along, up in local if up < -0.1], max(width_mm(legs[main], SMALL) + 2 - length, 0.0) / 2
    under = min(up for _, up in local) - 0.6 if past and len(hanging) > 1 else 0.0
    write(legs[main], -math.copysign(past, hanging[0]) if len(hanging) == 1 else 0.0, under - BESIDE_MM)
    for side, (leg, (start, end)) in enumerate(zip(legs, pairwise(local), strict=True)):
        if side != main:
            along = (start[0] + end[0]) / 2
            write(leg, along + math.copysign(1.2 + width_mm(leg, SMALL) / 2, along), (start[1] + end[1]) / 2)


def loop_shape(bars: BarSet, frame: Array, k: float) -> Drawing:
    """A stirrup or cross-tie in its own plane, whose axes are the rows of `frame`, with its legs' lengths."""
    drawing = Drawing()
    legs, points = legs_cm(bars), bent(bars) @ frame.T * k
    drawing.line(points, "light-bar")
    (left, bottom), (right, top) = points.min(axis=0), points.max(axis=0)
    sides = np.diff(bars.points @ frame.T, axis=0)
    for side in (1,) if len(legs) < 4 else (2, 3):
        if abs(sides[side, 0]) > abs(sides[side, 1]):
            drawing.text(legs[side], (left + right) / 2, bottom - BESIDE_MM)
        else:
            drawing.text(legs[side], left - 1, (bottom + top) / 2, align=-1)
    is_low = len(legs) > 3 and top - bottom > 6 and points[0, 1] < (bottom + top) / 2  # the hooks' corner
    drawing.text(legs[0], right + 1, bottom + 0.5 if is_low else top - 0.5, align=1)
    return drawing


def loop_sketch(sets: Sequence[BarSet], frame: Array, k: float, pitch: bool = False) -> Drawing:
    """With its call-out under it."""
    drawing = loop_shape(sets[0], frame, k)
    left, bottom, right = drawing.bounds()[:3]
    head, _, tail = callout(sets, pitch=pitch).partition(" C=")
    drawing.text(head, (left + right) / 2, bottom - 2)
    drawing.text(f"C={tail}", (left + right) / 2, bottom - 5.3)
    return drawing


def pile(drawing: Drawing, sketches: Iterable[Drawing], axis: int, edge: float, way: int) -> None:
    """Slide each sketch along x (`axis` 0) or y (1) to the first free place beyond `edge`."""
    piled: list[tuple[Box, float, float]] = []
    for sketch in sketches:
        box, across = sketch.bounds(), 1 - axis
        near, size = way * edge + 1.0, box[axis + 2] - box[axis] + 1.8
        for other, low, high in sorted(piled, key=lambda one: one[1]):
            abreast = other[across] < box[across + 2] + 2 and box[across] < other[across + 2] + 2
            if abreast and low < near + size - 0.5:
                near = max(near, high)
        shift = way * near - box[axis if way > 0 else axis + 2]
        drawing.add(sketch, *((shift, 0.0) if axis == 0 else (0.0, shift)))
        piled.append((box, near, near + size))


def in_a_row(parts: Iterable[Drawing], gap_mm: float) -> Drawing:
    """From left to right, their tops level."""
    drawing, left = Drawing(), 0.0
    for part in parts:
        left = drawing.put(part, left, 0).right + gap_mm
    return drawing


def in_rows(parts: Iterable[Drawing], room_mm: float, gap_mm: float) -> Drawing:
    """Like words on a page of that width."""
    drawing, left, top = Drawing(), 0.0, 0.0
    for part in parts:
        if left and left + part.bounds().width > room_mm:
            left, top = 0.0, drawing.bounds().bottom - gap_mm
        left = drawing.put(part, left, top).right + gap_mm
    return drawing
