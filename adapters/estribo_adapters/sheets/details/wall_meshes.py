"""The building's mesh: the table of its pieces, the panels to buy, and how each panel is cut."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import shapely

from estribo.members.wall.detail.cutting import CuttingPlan, Pattern, Size, cutting_plans, size_of
from estribo.model.geometry import merged, polygons
from estribo.model.meshes import PANEL_M, MeshPiece
from estribo_adapters.sheets.common.bars import grouped, mark_order
from estribo_adapters.sheets.common.detail import Detail, headed, stacked
from estribo_adapters.sheets.common.plan import trace
from estribo_adapters.sheets.common.tables import Cells, lines_in, table
from estribo_adapters.sheets.common.words import Words, cm, whole_cm
from estribo_adapters.sheets.drawing.canvas import Canvas
from estribo_adapters.sheets.drawing.drawing import Drawing
from estribo_adapters.sheets.drawing.font import width_mm
from estribo_adapters.sheets.drawing.primitives import SMALL

SCALE = 75
IN_A_ROW, ROWS = 3, 4  # panels in one detail, which fits the smallest paper
PLACE_MM = (90.0, 43.0)


def mesh_details(pieces: Sequence[MeshPiece], say: Words) -> Iterator[Detail]:
    plans = cutting_plans(pieces)
    body: list[Cells] = []
    for same in grouped(sorted(pieces, key=lambda piece: mark_order(piece.mark)), lambda piece: piece.mark):
        one, masses = same[0], (f"{same[0].mass_kg:.2f}", f"{len(same) * same[0].mass_kg:.1f}")
        body.append((one.mark, one.mesh.name, whole_cm(one.width_m), whole_cm(one.length_m), str(len(same)), *masses))
    body.append(f"{say('total')}: {sum(piece.mass_kg for piece in pieces):.1f} kg")
    lines = min(lines_in(say.paper.field.height - 5) - len(plans) - 5, 70)
    for at in range(0, len(body), lines):
        tables = [table(say("mesh-table"), say("mesh-heads"), (16.0,) * 6 + (22.0,), body[at : at + lines])]
        drawing = stacked([_to_buy(plans, say), *tables] if at == 0 else tables, 5)
        yield Detail(subject="meshes", name=say("mesh-table"), drawing=drawing, series="meshes")
    for plan in plans:
        marks = {size_of(piece): piece.mark for piece in pieces if piece.mesh == plan.mesh}
        for at in range(0, len(plan.patterns), IN_A_ROW * ROWS):
            drawing, name = Drawing(), say("cutting", plan.mesh.name)
            for index, pattern in enumerate(plan.patterns[at : at + IN_A_ROW * ROWS]):
                row, column = divmod(index, IN_A_ROW)
                drawing.add(_panel(pattern, plan.mesh.name, marks, say), column * PLACE_MM[0], -row * PLACE_MM[1])
            drawing = headed(drawing, name, [f"{say('scale', SCALE)}. {say('offcuts')}"])
            yield Detail(subject="meshes", name=name, drawing=drawing, scales=(SCALE,))


def _to_buy(plans: Sequence[CuttingPlan], say: Words) -> Drawing:
    body: list[Cells] = [
        (
            plan.mesh.name,
            f"{plan.mesh.long_mm:g}x{plan.mesh.cross_mm:g}",
            f"{cm(plan.mesh.long_pitch_m)}x{cm(plan.mesh.cross_pitch_m)}",
            *_amounts([plan]),
        )
        for plan in plans
    ]
    body += [(say("total"), "", "", *_amounts(plans))] * (len(plans) > 1)
    return table(say("to-buy"), say("buy-heads"), (14.0, 16.0, 14.0, 16.0, 22.0, 22.0, 14.0), body)


def _amounts(plans: Sequence[CuttingPlan]) -> tuple[str, ...]:
    bought, placed = sum(plan.bought_kg for plan in plans), sum(plan.placed_kg for plan in plans)
    waste = 100 * max(1 - placed / bought, 0.0)
    return str(sum(plan.panels for plan in plans)), f"{bought:.1f}", f"{placed:.1f}", f"{waste:.1f}"


def _panel(pattern: Pattern, name: str, marks: Mapping[Size, str], say: Words) -> Canvas:
    """Lying on its long side."""
    canvas, k = Canvas(), 10 / SCALE
    width, length = (100 * side * k for side in PANEL_M)
    boxes = [np.array([c.y_cm, c.x_cm, c.y_cm + c.along_cm, c.x_cm + c.across_cm]) * k for c in pattern.cuts]
    left = shapely.box(0, 0, length, width) - merged(shapely.box(*box) for box in boxes)
    for part in polygons(left):
        solid = shapely.get_parts(shapely.constrained_delaunay_triangles(part)) if part.interiors else [part]
        trace(canvas, shapely.MultiPolygon(list(solid)), "tint", filled=True)  # a filled ring would hide its holes
    canvas.rectangle(0, 0, length, width, "outline")
    canvas.text(say("panels", pattern.panels, name), 0, width + 2.5, align=1, bold=True)
    for box in boxes:
        trace(canvas, shapely.box(*box), "table")
    for cut, box in zip(pattern.cuts, boxes, strict=True):
        size, text = box[2:] - box[:2], f"{marks[cut.size]} {cut.size[0]}x{cut.size[1]}"
        if width_mm(text, SMALL) + 1.5 > size.max():
            text = marks[cut.size]
        canvas.label(text, [(box[:2] + box[2:]) / 2], 90 * (width_mm(text, SMALL) + 1.5 > size[0] < size[1]))
    return canvas
