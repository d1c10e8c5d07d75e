"""A sheet as it was understood, for the preview."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from estribo.model.geometry import Array
from estribo.model.settings import Settings
from estribo_adapters.dxf.building import read_dxf
from estribo_adapters.dxf.sheet import Sheet
from estribo_adapters.dxf.words import Role

Box = tuple[float, ...]


@dataclass(frozen=True)
class SheetView:
    """In the drawing's own coordinates and unit, which the settings take."""

    name: str
    lines: Array  # shaped (piece, end, xy)
    walls: Array  # those of the wall layers
    regions: tuple[tuple[str, Box, bool], ...]  # a label, a window, and whether it is a floor
    layers: tuple[tuple[str, str], ...]  # each with what it is taken for


def sheet_views(path: Path, settings: Settings) -> list[SheetView]:
    """One for each file."""
    reading = read_dxf(path, settings)
    taken = [(f"{n}: {floor.plan.about()}", floor.plan, True) for n, floor in enumerate(reading.floors, 1)]
    plans = taken + [(one.why, one.plan, False) for one in reading.left_out]

    def view(sheet: Sheet) -> SheetView:
        drawing = sheet.drawing
        shown = ~np.array([pen.layer in drawing.hidden for pen in drawing.pens])[drawing.lines.pen]
        roles: tuple[Role, ...] = ("wall", "column", "door", "window", "opening", "stair")
        return SheetView(
            drawing.name,
            drawing.lines.ends[shown],
            drawing.lines.ends[sheet.role == "wall"],
            tuple((say, tuple(p.window / sheet.unit_m), is_floor) for say, p, is_floor in plans if p.sheet is sheet),
            tuple((layer, role) for role in roles for layer in sheet.layers(role)),
        )

    return [view(sheet) for sheet in dict.fromkeys(plan.sheet for _, plan, _ in plans)]
