"""Upright bars in a section: a symbol for each mark, and the list that explains them."""

from collections.abc import Callable, Sequence

import numpy as np

from estribo.model.geometry import Array
from estribo_adapters.sheets.common.bars import grouped, mark_order
from estribo_adapters.sheets.details.column_rod import Rod
from estribo_adapters.sheets.drawing.canvas import Canvas
from estribo_adapters.sheets.drawing.drawing import Drawing

# Corners (none for a circle), the angle of the first, and whether it is filled.
SYMBOLS = [
    (corners, turn, filled) for corners, turn in ((0, 0), (4, 45), (3, 90), (3, 270)) for filled in (True, False)
]
RADIUS_MM, ROW_MM = 0.7, 3.5


def draw_rods(
    canvas: Canvas,
    rods: Sequence[Rod],
    level_m: float,
    k: float,
    remark: Callable[[Rod], str] = lambda _: "",
    more: Sequence[Rod] = (),
) -> Drawing:
    """Returns the list. The commonest mark is a plain dot; those past the last symbol are named one by one.

    `more` come last, so that the others keep their symbols.
    """
    marks = [
        same
        for some in (rods, more)
        for same in sorted(
            grouped(some, lambda rod: (rod.bars.mark, remark(rod))),
            key=lambda same: (-len(same), mark_order(same[0].bars.mark)),
        )
    ]
    listed, named, own = Drawing(), [], np.array([rod.at(level_m) for rod in rods] if more else []) * k
    for row, same in enumerate(marks):
        bars, symbol = same[0].bars, min(row, len(SYMBOLS) - 1)
        radius = max(bars.diameter_m * k / 2, RADIUS_MM if len(marks) > 1 else 0.5)
        places = np.array([rod.at(level_m) for rod in same]) * k
        if same[0] in more and len(own):
            places = _beside(places, own, 2 * radius + 0.2)
        for at in places:
            _symbol(canvas, symbol, at, radius)
        if len(marks) > len(SYMBOLS) and symbol == len(SYMBOLS) - 1:
            named += [(bars.mark, at) for at in places]
        if len(marks) > 1:
            _symbol(listed, symbol, np.array([-2, -row * ROW_MM]), RADIUS_MM)
        text = f"{len(same)} {bars.mark} ø{bars.diameter_mm:g} {remark(same[0])}"
        listed.text(text.strip(), 0, -row * ROW_MM, align=1)
    for mark, at in named:
        canvas.label(mark, at + np.array([(0, 4), (0, -4), (5, 0), (-5, 0)]), target=at)
    return listed


def _beside(places: Array, taken: Array, gap_mm: float) -> Array:
    """A starter that laps a bar would be hidden by it, so it is drawn a symbol further in."""
    is_hidden = np.linalg.norm(places[:, None] - taken, axis=2).min(axis=1) < gap_mm / 2
    inward = (taken.mean(axis=0) - places) / np.ptp(taken, axis=0).clip(1.0) ** 2  # about square to the nearest face
    return places + inward * (gap_mm * is_hidden / np.linalg.norm(inward, axis=1).clip(1e-9))[:, None]


def _symbol(drawing: Drawing, number: int, at: Array, radius: float) -> None:
    corners, turn, filled = SYMBOLS[number]
    pen = "bar" if filled else "light-bar"
    if corners:
        angles = np.radians(turn + np.arange(corners) * 360 / corners)
        drawing.line(at + 1.35 * radius * np.column_stack([np.cos(angles), np.sin(angles)]), pen, True, filled)
    else:
        drawing.circle(at.tolist(), radius, pen, filled)
