"""Levels: their symbol, their texts, and the scheme of a building's floors."""

from collections.abc import Container, Sequence
from itertools import groupby

import numpy as np

from estribo.model.geometry import Array, Segment
from estribo.model.structure import Storey, Structure
from estribo_adapters.sheets.common.detail import times
from estribo_adapters.sheets.common.words import Words, cm, level
from estribo_adapters.sheets.drawing.canvas import OVERPRINT, Canvas
from estribo_adapters.sheets.drawing.drawing import Drawing
from estribo_adapters.sheets.drawing.font import shortened, width_mm
from estribo_adapters.sheets.drawing.primitives import MEDIUM, SMALL

MOST_LISTED = 4
NAME_MM, WIDTH_MM, STEP_MM = 38.0, 24.0, (3.8, 7.0)


def listed(elevations_m: Sequence[float]) -> str:
    """Of many, the first and the last; the scheme has them all."""
    texts = [level(at) for at in elevations_m]
    return ", ".join(texts) if len(texts) <= MOST_LISTED else f"{texts[0]} … {texts[-1]}"


def levels(storeys: Sequence[Storey], say: Words) -> str:
    return f"{say('level')} {', '.join(level(storey.elevation_m) for storey in storeys)}"


def named(same: Sequence[Storey], storeys: Sequence[Storey]) -> str:
    """With their count. Of many that follow each other among all the `storeys`, only the first and the last."""
    own = {storey.name for storey in same}
    runs = (list(run) for held, run in groupby((storey.name for storey in storeys), own.__contains__) if held)
    return ", ".join(", ".join(run) if len(run) < MOST_LISTED else f"{run[0]} … {run[-1]}" for run in runs) + times(
        len(own)
    )


def level_symbol(drawing: Drawing, x: float, y: float) -> None:
    drawing.circle((x, y), 1.5, "outline")
    for first in (0, 2):
        angles = (first + np.linspace(0, 1, 5)) * np.pi / 2
        drawing.line(
            [(x, y), *(1.5 * np.column_stack([np.cos(angles), np.sin(angles)]) + (x, y))], "outline", filled=True
        )


def plan_level(canvas: Canvas, spots: Array, text: str) -> None:
    """The symbol and its text, where they cover least."""
    width = width_mm(text, SMALL) + 4
    costs = canvas.costs(spots, width + 2, 6.0, 0.0)
    if costs.min() < OVERPRINT:  # the heading has it too
        x, y = spots[costs.argmin()].tolist()
        level_symbol(canvas, x - width / 2 + 1.5, y)
        canvas.label(text, [(x + 2, y)])


def level_mark(drawing: Drawing, x: float, y: float, text: str) -> None:
    """A triangle that stands on the level at x."""
    drawing.line([(x, y), (x + 1.3, y + 2.2), (x - 1.3, y + 2.2)], "outline", filled=True)
    drawing.line([(x - 2, y), (x + 3 + width_mm(text, SMALL), y)], "dimension")
    drawing.text(text, x + 2.3, y + 2, align=1)


def level_scheme(structure: Structure, marked: Container[str], title: str, height_mm: float) -> Drawing:
    """Not to scale: each floor with its name, its level and its height over the one below. `marked` ones are heavy."""
    drawing, storeys = Drawing(), structure.storeys
    most = max(int((height_mm - 14) / STEP_MM[0]), 3)
    if len(storeys) > most:  # on small paper, those about the first that is marked
        first = next(index for index, storey in enumerate(storeys) if storey.name in marked)
        storeys = storeys[max(min(first - 1, len(storeys) - most), 0) :][:most]
    step = min(max(60 / len(storeys), STEP_MM[0]), STEP_MM[1])
    spans = np.array([_span_m(storey) for storey in storeys])
    spans = (spans - np.nanmin(spans)) * WIDTH_MM / max(np.nanmax(spans) - np.nanmin(spans), 0.1)
    for index, (storey, (left, right)) in enumerate(zip(storeys, spans.tolist(), strict=True)):
        y, own = index * step, storey.name in marked
        drawing.text(shortened(storey.name, NAME_MM, SMALL, own), -2, y, align=-1, bold=own)
        drawing.line([(0, y), (WIDTH_MM + 2, y)], "axis")
        drawing.text(level(storey.elevation_m), WIDTH_MM + 14, y, align=-1, bold=own)
        if right > left:
            drawing.rectangle(left, y - (1.2 if own else 0.6), right, y, "cut" if own else "outline", filled=own)
            for x in (left, right):
                drawing.line([(x, y), (x, y - (step if index else 2.5))], "outline")
        if index:
            drawing.text(cm(storey.elevation_m - storeys[index - 1].elevation_m), WIDTH_MM + 21, y - step / 2, align=-1)
    box = drawing.bounds()
    drawing.text(title, (box.left + box.right) / 2, box.top + 4, MEDIUM, bold=True)
    drawing.rectangle(*drawing.bounds().grown(2), "outline")
    return drawing


def _span_m(storey: Storey) -> tuple[float, float]:
    """Along x. Both are NaN if it has no members."""
    lines: list[Segment] = [*storey.beams, *storey.walls]
    xs = [x for line in lines for x, _ in (line.start, line.end)]
    xs += [column.centre[0] for column in storey.columns] + [x for s in storey.slabs for x, _ in s.region.outline]
    return min(xs, default=np.nan), max(xs, default=np.nan)
