"""schedule.csv: a row for each bar mark and mesh mark of each member."""

import csv
import io
import math
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from estribo.model.bars import BarSet
from estribo.model.meshes import MESH_GRADE
from estribo.model.results import MemberResult, Results
from estribo_adapters.tables.plain import as_text


class Row(NamedTuple):
    member: str
    mark: str
    grade: str
    diameter_mm: float  # of a mesh, that of its long wires
    number: int
    length_cm: int
    mass_kg: float
    storey: str
    role: str
    legs_cm: str = ""
    bends_deg: str = ""
    mesh: str = ""
    width_cm: int | str = ""


COLUMNS = tuple("count" if name == "number" else name for name in Row._fields)


def schedule_columns(results: Results) -> tuple[str, ...]:
    """The last two only in a building that has mesh."""
    return COLUMNS if any(member.design.meshes for member in results.members) else COLUMNS[:-2]


def schedule_rows(results: Results) -> Iterator[Row]:
    for member in results.members:
        yield from _mesh_rows(member) if member.design.meshes else ()
        yield from _rows(member)


def schedule_text(results: Results) -> str:
    text, columns = io.StringIO(), schedule_columns(results)
    writer = csv.writer(text)
    writer.writerow(columns)
    for row in schedule_rows(results):
        names = as_text(row.member), as_text(row.mark), row.grade
        sizes = f"{row.diameter_mm:g}", row.number, row.length_cm, f"{row.mass_kg:.3f}"
        writer.writerow((*names, *sizes, as_text(row.storey), *row[8 : len(columns)]))
    return text.getvalue()


def _rows(member: MemberResult) -> Iterator[Row]:
    marks: dict[str, list[BarSet]] = {}
    for bars in member.design.bars:
        marks.setdefault(bars.mark, []).append(bars)
    for _, mark, sets in sorted([(len(mark), mark, sets) for mark, sets in marks.items()]):
        first, number, mass_kg = sets[0], 0, 0.0
        roles: dict[str, None] = {}
        for bars in sets:
            number, mass_kg, roles[bars.role] = number + bars.count, mass_kg + bars.mass_kg, None
        sizes = first.grade, first.diameter_mm, number, round(100 * first.length_m), mass_kg
        yield Row(member.id, mark, *sizes, member.storey, " ".join(roles), *_shape(first))


def _mesh_rows(member: MemberResult) -> Iterator[Row]:
    counts, pieces = Counter(one.mark for one in member.design.meshes), {one.mark: one for one in member.design.meshes}
    for mark in sorted(counts, key=lambda mark: (len(mark), mark)):
        piece, count = pieces[mark], counts[mark]
        yield Row(
            member.id,
            mark,
            MESH_GRADE,
            piece.mesh.long_mm,
            count,
            round(100 * piece.length_m),
            count * piece.mass_kg,
            member.storey,
            "mesh",
            mesh=piece.mesh.name,
            width_cm=round(100 * piece.width_m),
        )


def _shape(bars: BarSet) -> tuple[str, str]:
    """Its legs and its bends. A ring is held as a polygon, whose sides mean nothing to a bender."""
    if bars.is_ring:
        from estribo_adapters.sheets.common.bars import ring_cm  # the sheets are slow to load

        return "{0} ø{1} {2} {0}".format(*ring_cm(bars)), "ring"
    if bars.role == "lattice" and len(bars.path) > 2:  # its zigzag comes welded from the maker
        return "", ""
    return _figures(tuple(bars.sides_m.tolist()), tuple(bars.turns.tolist()))


@lru_cache(maxsize=4096)
def _figures(sides_m: tuple[float, ...], turns: tuple[float, ...]) -> tuple[str, str]:
    return " ".join(f"{100 * side + 1e-4:.0f}" for side in sides_m), " ".join(f"{math.degrees(x):.0f}" for x in turns)
