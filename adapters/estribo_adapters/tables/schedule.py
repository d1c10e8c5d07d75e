"""schedule.csv: a row for each bar mark and mesh mark of each member."""

import csv
import io
import math
from collections import Counter
from collections.abc import Iterator

from estribo.model.bars import BarSet
from estribo.model.meshes import MESH_GRADE
from estribo.model.results import MemberResult, Results

COLUMNS = ("member", "mark", "grade", "diameter_mm", "count", "length_cm", "mass_kg", "storey", "role")
SHAPE_COLUMNS = ("legs_cm", "bends_deg")
MESH_COLUMNS = ("mesh", "width_cm")  # only in a building that has mesh


def schedule_text(results: Results) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    has_mesh = any(member.design.meshes for member in results.members)
    writer.writerow(COLUMNS + SHAPE_COLUMNS + MESH_COLUMNS * has_mesh)
    for member in results.members:
        writer.writerows(_mesh_rows(member))
        writer.writerows(row + ("",) * len(MESH_COLUMNS) * has_mesh for row in _rows(member))
    return text.getvalue()


def _rows(member: MemberResult) -> Iterator[tuple[object, ...]]:
    marks: dict[str, list[BarSet]] = {}
    for bars in member.design.bars:
        marks.setdefault(bars.mark, []).append(bars)
    for mark in sorted(marks, key=lambda mark: (len(mark), mark)):
        sets, first = marks[mark], marks[mark][0]
        yield (
            _as_text(member.id),
            mark,
            first.grade,
            f"{first.diameter_mm:g}",
            sum(bars.count for bars in sets),
            round(100 * first.length_m),
            f"{sum(bars.mass_kg for bars in sets):.3f}",
            _as_text(member.storey),
            " ".join(dict.fromkeys(bars.role for bars in sets)),
            *_shape(first),
        )


def _mesh_rows(member: MemberResult) -> Iterator[tuple[object, ...]]:
    """The diameter is that of its long wires."""
    counts, pieces = Counter(one.mark for one in member.design.meshes), {one.mark: one for one in member.design.meshes}
    for mark in sorted(counts, key=lambda mark: (len(mark), mark)):
        piece, count = pieces[mark], counts[mark]
        yield (
            _as_text(member.id),
            _as_text(mark),
            MESH_GRADE,
            f"{piece.mesh.long_mm:g}",
            count,
            round(100 * piece.length_m),
            f"{count * piece.mass_kg:.3f}",
            _as_text(member.storey),
            "mesh",
            *[""] * len(SHAPE_COLUMNS),
            piece.mesh.name,
            round(100 * piece.width_m),
        )


def _shape(bars: BarSet) -> tuple[str, str]:
    """Its legs and its bends. A ring is held as a polygon, whose sides mean nothing to a bender."""
    if bars.is_ring:
        from estribo_adapters.sheets.bars import ring_cm  # the sheets are slow to load

        return "{0} ø{1} {2} {0}".format(*ring_cm(bars)), "ring"
    if bars.role == "lattice" and len(bars.path) > 2:  # its zigzag comes welded from the maker
        return "", ""
    legs = " ".join(f"{100 * side + 1e-4:.0f}" for side in bars.sides_m)
    return legs, " ".join(f"{math.degrees(turn):.0f}" for turn in bars.turns)


def _as_text(cell: str) -> str:
    """A spreadsheet would take a storey named "+3.00" or "-1 Subsolo" for a formula."""
    return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell
