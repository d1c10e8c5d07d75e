"""The legend of the location and formwork plans."""

from collections.abc import Container
from dataclasses import replace

import numpy as np
from shapely import box

from estribo_adapters.sheets.common.levels import level_symbol
from estribo_adapters.sheets.common.plan import FATES, cross_out, draw_column, fixed_symbol, trace
from estribo_adapters.sheets.common.words import Words
from estribo_adapters.sheets.drawing.drawing import Drawing
from estribo_adapters.sheets.drawing.primitives import MEDIUM
from estribo_adapters.sheets.plans.cambers import camber_symbol
from estribo_adapters.sheets.plans.floor_systems import hatch_drop
from estribo_adapters.sheets.plans.plan_words import PLAN_WORDS

ITEM_MM = (43.0, 6.5)


def legend(say: Words, subjects: Container[str], has_columns: bool, width_mm: float) -> Drawing:
    say, drawing, across = replace(say, own=PLAN_WORDS), Drawing(), max(int(width_mm / ITEM_MM[0]), 1)
    keys = ["axis", *["fixed"] * (has_columns and "location" in subjects)]
    if "formwork" in subjects:
        keys += [*(FATES if has_columns else ()), "void", "wall", "drop", "camber", "level", "cut"]
    drawing.text(say("legend"), 0, 8, MEDIUM, 1, True)
    for index, key in enumerate(keys):
        x, y = ITEM_MM[0] * (index % across), -ITEM_MM[1] * (index // across)
        drawing.add(_symbol(key), x, y)
        drawing.text(say(f"legend-{key}"), x + 10, y + 2.25, align=1)
    return drawing


def _symbol(key: str) -> Drawing:
    drawing, shape = Drawing(), box(0, 0, 8, 4.5)
    if key in FATES:
        draw_column(drawing, shape, key, box(0, 0, 5, 4.5))
    elif key == "wall":
        trace(drawing, shape, "wall", filled=True)
    elif key in ("void", "drop"):
        trace(drawing, shape, "outline")
        (cross_out if key == "void" else hatch_drop)(drawing, shape)
    elif key == "axis":
        drawing.line([(0, 2.25), (4, 2.25)], "axis")
        drawing.circle((6, 2.25), 2, "outline")
    elif key == "cut":
        drawing.line([(0, 0.5), (8, 0.5)], "cut")
        drawing.line(np.array([(0, 0.5), (1.2, 4), (2.4, 0.5)]), "cut", filled=True)
    else:
        {"fixed": fixed_symbol, "camber": camber_symbol, "level": level_symbol}[key](drawing, 4, 2.25)
    return drawing
