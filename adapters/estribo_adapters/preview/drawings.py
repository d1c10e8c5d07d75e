"""A page for each DXF sheet: which of its regions were taken as floors, and which layers as walls."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from estribo.model.geometry import Array
from estribo_adapters.preview.page import Page
from estribo_adapters.sheets.common.words import Words
from estribo_adapters.sheets.drawing.canvas import Canvas
from estribo_adapters.sheets.drawing.drawing import Drawing, Sheet
from estribo_adapters.sheets.drawing.font import shortened, width_mm, wrapped
from estribo_adapters.sheets.drawing.primitives import MEDIUM, SMALL

if TYPE_CHECKING:
    from estribo_adapters.dxf.view import SheetView

MOST_LINES = 30_000
AROUND = 0.25  # of the regions' extent, shown about them


def drawing_pages(views: Sequence["SheetView"], building: str, say: Words) -> Iterator[Sheet]:
    page = Page()
    field = page.field
    for view in views:
        corners = np.reshape([window for _, window, _ in view.regions], (-1, 2))
        margin = AROUND * np.ptp(corners, axis=0).max()
        low, high = corners.min(axis=0) - margin, corners.max(axis=0) + margin
        lines, walls = (each[((each >= low) & (each <= high)).all(axis=(1, 2))] for each in (view.lines, view.walls))
        seen = np.concatenate([corners, lines.reshape(-1, 2)])
        k = float((np.array([field.width - 10, field.height - 14]) / np.ptp(seen, axis=0)).min())
        shift = np.array([field.left + field.right, field.bottom + field.top]) / 2 - k * (seen.min(0) + seen.max(0)) / 2
        canvas = Canvas()
        _trace(canvas, lines * k + shift, "void")
        _trace(canvas, walls * k + shift, "light-bar")
        for label, window, taken in view.regions:
            (left, bottom), (right, top) = np.reshape(window, (2, 2)) * k + shift
            pen, text = "bar" if taken else "alert", shortened(label, 110, MEDIUM, True)
            canvas.rectangle(left, bottom, right, top, pen)
            half = width_mm(text, MEDIUM, True) / 2
            x = min(max((left + right) / 2, field.left + half), field.right - half)
            canvas.label(text, [(x, top + 3), (x, bottom - 3), (x, top - 3)], height=MEDIUM, bold=True, pen=pen)
        layers = "; ".join(f"{layer} ({say(f'role-{role}')})" for layer, role in view.layers)
        notes = [say("key-sheet"), *wrapped(say("layers-taken", layers), field.width, SMALL)[:4]]
        for index, line in enumerate(notes):
            canvas.text(line, field.left, 20 - 3.4 * index, align=1)
        yield page.sheet(canvas, view.name, building, say)


def _trace(drawing: Drawing, lines: Array, pen: str) -> None:
    """The longest, which are all that shows at this scale."""
    lengths = np.linalg.norm(lines[:, 1] - lines[:, 0], axis=1)
    for line in lines[np.argsort(-lengths, kind="stable")[:MOST_LINES]]:
        drawing.line(line, pen)
