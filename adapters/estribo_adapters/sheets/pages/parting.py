"""A detail of several views that is too large for its paper, parted along the blank strips between them."""

from dataclasses import replace

import numpy as np

from estribo_adapters.sheets.common.detail import GAP_MM, Detail, headed, stacked
from estribo_adapters.sheets.common.sketches import in_a_row
from estribo_adapters.sheets.common.split import plan_parts, shared_rows
from estribo_adapters.sheets.common.words import Words
from estribo_adapters.sheets.drawing.clipping import clipped
from estribo_adapters.sheets.drawing.drawing import Drawing
from estribo_adapters.sheets.drawing.primitives import Box

NARROWEST_MM = 2.5  # a narrower strip lies within a view
HEADING_MM = 14.0


def in_parts(detail: Detail, say: Words) -> list[Detail]:
    """Its views are laid out the other way if they then fit. If one is too large, the detail is split as a plan is."""
    field = say.paper.field
    views = _views(detail.drawing, (field.width, field.height - HEADING_MM))
    if not views:
        return plan_parts(detail, [], say)
    for together in (in_a_row(views, GAP_MM), stacked(views, GAP_MM)):
        if together.bounds().width <= field.width and together.bounds().height <= field.height:
            return [replace(detail, drawing=together)]
    parts = []
    for index, (view, rows) in enumerate(zip(views, list(shared_rows(detail.rows, views)), strict=True)):
        scales = [say("scale", ", 1:".join(map(str, dict.fromkeys(detail.scales))))] * bool(detail.scales)
        drawing = headed(view, f"{detail.name} {say('continued')}", scales) if index else view
        part = replace(detail, drawing=drawing, rows=tuple(rows), meshes=() if index else detail.meshes)
        part = replace(part, series=detail.series or detail.name)
        parts += [part] if part.box.height <= field.height else plan_parts(part, [], say)
    return parts


def _views(drawing: Drawing, room: tuple[float, float]) -> list[Drawing]:
    """From the top left. Empty if it cannot be done."""
    box = drawing.bounds()
    if box.width <= room[0] and box.height <= room[1]:
        return [drawing]
    for way in (1, 0) if box.height > room[1] else (0, 1):
        if (at := _blank(drawing, box, way, room[way])) is not None:
            whole = box.grown(1)
            sides = (whole._replace(bottom=at), whole._replace(top=at))
            sides = sides if way else (whole._replace(right=at), whole._replace(left=at))
            first, second = (_views(clipped(drawing, side, side), room) for side in sides)
            return first + second if first and second else []
    return []


def _blank(drawing: Drawing, box: Box, way: int, room_mm: float) -> float | None:
    """The middle of the widest strip across it, of those that leave a first part that fits, if there are such."""
    spans = [(text.box[way], text.box[way + 2]) for text in drawing.texts]
    spans += [(line.points[:, way].min(), line.points[:, way].max()) for line in drawing.lines]
    spans += [((x, y)[way] - radius, (x, y)[way] + radius) for x, y, radius, _, _ in drawing.circles]
    points = ([point[way] for point in (*one.ends, *one.origins)] for one in drawing.dimensions)
    lows, highs = np.array(sorted([*spans, *((min(found), max(found)) for found in points)])).T
    lows, highs = np.maximum.accumulate(highs)[:-1], lows[1:]
    firsts = box.top - highs if way else lows - box.left
    # The heading stays with the first view.
    usable = (highs - lows >= NARROWEST_MM) & (firsts > 2 * HEADING_MM)
    if not usable.any():
        return None
    best = np.where(usable, highs - lows + 1e3 * (firsts <= room_mm) + 1e-3 * firsts, 0).argmax()
    return float(lows[best] + highs[best]) / 2
