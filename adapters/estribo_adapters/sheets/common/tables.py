"""Ruled tables: the bar table and the steel summary."""

from collections.abc import Collection, Sequence
from itertools import accumulate

from estribo.model.meshes import MESH_GRADE, MeshPiece
from estribo_adapters.sheets.common.bars import grouped, legs_text
from estribo_adapters.sheets.common.detail import Detail, Row
from estribo_adapters.sheets.common.words import Words, whole_cm
from estribo_adapters.sheets.drawing.drawing import Drawing
from estribo_adapters.sheets.drawing.font import shortened
from estribo_adapters.sheets.drawing.primitives import MEDIUM, SMALL, Box

ROW_MM = 3.6
HEAD_MM = 13.0  # the title and the heads of the columns
BAR_COLUMNS_MM = (10.0, 10.0, 8.0, 11.0, 9.0, 12.0, 28.0)

Cells = Sequence[str] | str  # one string is a heading across the table


def table(
    title: str, heads: str, widths: Sequence[float], body: Sequence[Cells], flush_left: Collection[int] = ()
) -> Drawing:
    """Its top left corner is the origin. `heads` are parted by bars, each with its unit after a space.

    A row with an empty first cell goes on from the one above it.
    """
    drawing, edges = Drawing(), [0.0, *accumulate(widths)]
    right, foot = edges[-1], -HEAD_MM - len(body) * ROW_MM
    drawing.text(title, right / 2, -2.8, MEDIUM, bold=True)
    for head, left, end in zip(heads.split("|"), edges, edges[1:], strict=False):
        for index, word in enumerate(head.split(" ")):
            drawing.text(word, (left + end) / 2, -7.7 - 3.1 * index)
    columns = [
        (edges[index] + 0.8, 1, width - 1.2) if index in flush_left else (edges[index + 1] - 0.8, -1, width - 1.2)
        for index, width in enumerate(widths)
    ]
    rules, ruled_from = [(0.0, -5.6, right, -5.6)], -5.6
    for number, cells in enumerate([*body, ""]):
        top = -HEAD_MM - number * ROW_MM
        if number < len(body) and (not number or isinstance(cells, str) or cells[0]):
            rules.append((0.0, top, right, top))
        if isinstance(cells, str):
            drawing.text(shortened(cells, right - 2, SMALL, True), 1, top - ROW_MM / 2, align=1, bold=True)
            rules += [(edge, ruled_from, edge, top) for edge in edges[1:-1] if ruled_from > top + 0.1]
            ruled_from = top - ROW_MM
        else:
            drawing.cells(cells, columns, top - ROW_MM / 2)
    drawing.segments(rules, "table")
    drawing.rectangle(0, foot, right, 0, "outline")
    drawing.measured(Box(0.0, foot, right, 0.0).joined(drawing.texts[0].box))
    return drawing


def lines_in(height_mm: float) -> int:
    return int((height_mm - HEAD_MM) / ROW_MM)


def in_columns(rows: Sequence[Row], lines: Sequence[int]) -> list[list[Row]]:
    """As many as go into tables of so many lines. A member's name stands in each table that it runs into."""
    columns: list[list[Row]] = []
    at = 0
    for left in lines:
        first = at
        while at < len(rows):
            left -= 1 + (len(rows[at].heading) if at == first or rows[at].member != rows[at - 1].member else 0)
            if left < 0:
                break
            at += 1
        columns.append(list(rows[first:at]))
    return columns


def bar_table(rows: Sequence[Row], say: Words) -> Drawing:
    body: list[Cells] = []
    for before, row in zip([None, *rows], rows, strict=False):
        if before is None or before.member != row.member:
            body += row.heading
        bars = row.bars
        lengths = whole_cm(bars.length_m), whole_cm(row.length_m)
        body.append(
            (
                bars.grade,
                bars.mark,
                f"{bars.diameter_mm:g}",
                str(row.count),
                *lengths,
                legs_text(bars, BAR_COLUMNS_MM[-1] - 1.2),
            )
        )
    return table(say("bar-table"), say("bar-heads"), BAR_COLUMNS_MM, body)


def steel_summary(rows: Sequence[Row], say: Words, meshes: Sequence[MeshPiece] = ()) -> Drawing:
    body: list[Cells] = []
    ordered = sorted(rows, key=lambda row: (row.bars.grade, row.bars.diameter_mm))
    for grade in grouped(ordered, lambda row: row.bars.grade):
        for size in grouped(grade, lambda row: row.bars.diameter_mm):
            length = f"{sum(row.length_m for row in size):.1f}"
            body.append((size[0].bars.grade, f"{size[0].bars.diameter_mm:g}", length, _mass(size)))
        body.append((f"{say('total')} {grade[0].bars.grade}", "", "", _mass(grade)))
    body += [say("mesh-summary")] * bool(meshes)
    for same in grouped(sorted(meshes, key=lambda piece: piece.mesh.kg_m2), lambda piece: piece.mesh):
        area = sum(piece.width_m * piece.length_m for piece in same)
        body.append((MESH_GRADE, same[0].mesh.name, f"{area:.1f} m²", _mass(same)))
    body.append(f"{say('total')}: {_mass([*rows, *meshes])} kg")
    return table(say("summary"), say("summary-heads"), (22.0,) * 4, body)


def summary_height_mm(details: Sequence[Detail]) -> float:
    """With a gap above it."""
    lines = len(frozenset().union(*[one.summary_lines for one in details]))
    return HEAD_MM + (lines + 1) * ROW_MM + 3 if lines else 0.0


def _mass(rows: Sequence[Row | MeshPiece]) -> str:
    return f"{sum(row.mass_kg for row in rows):.1f}"
