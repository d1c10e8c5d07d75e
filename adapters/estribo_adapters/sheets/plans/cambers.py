"""Cambers on a plan: only those that the deflection checks counted on, each at the point that was checked."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from estribo.model.geometry import Point, point
from estribo.model.results import MemberResult
from estribo.model.structure import Beam
from estribo_adapters.sheets.common.grid import Grid
from estribo_adapters.sheets.common.plan import around
from estribo_adapters.sheets.common.words import Words, whole_cm
from estribo_adapters.sheets.drawing.canvas import Canvas
from estribo_adapters.sheets.drawing.drawing import Drawing
from estribo_adapters.sheets.drawing.font import width_mm
from estribo_adapters.sheets.drawing.primitives import SMALL
from estribo_adapters.sheets.plans.plan_words import PLAN_WORDS

RADIUS_MM = 1.2


def cambers_of(result: MemberResult) -> Iterator[tuple[Point, float]]:
    """In cm: one for each span of a beam or bay of a slab that has any."""
    forces, member = result.design.forces, result.member
    for key, camber_cm in forces.items():
        if key.startswith(("camber_span_", "camber_bay_")) and key.endswith("_cm") and camber_cm:
            stem = key.removesuffix("_cm")
            if isinstance(member, Beam):
                yield point(member.at(forces[f"{stem}_at_m"])), round(camber_cm, 1)
            else:
                yield (forces[f"{stem}_x_m"], forces[f"{stem}_y_m"]), round(camber_cm, 1)


def camber_symbol(drawing: Drawing, x: float, y: float) -> None:
    drawing.line(RADIUS_MM * np.array([(1, 0), (0, 1), (-1, 0), (0, -1)]) + (x, y), "outline", filled=True)


def draw_cambers(canvas: Canvas, result: MemberResult, grid: Grid, k: float, say: Words) -> None:
    for (x, y), camber_cm in cambers_of(result):
        text = replace(say, own=PLAN_WORDS)("camber", camber_cm)
        if not isinstance(result.member, Beam):
            text += f" ({'; '.join(grid.families[0].refer(way, np.array([x, y]), whole_cm) for way in (0, 1))})"
        x, y = x * k, y * k
        camber_symbol(canvas, x, y)
        bounds = (x - RADIUS_MM, y - RADIUS_MM, x + RADIUS_MM, y + RADIUS_MM)
        canvas.label(text, around(bounds, width_mm(text, SMALL), SMALL), target=(x, y))
