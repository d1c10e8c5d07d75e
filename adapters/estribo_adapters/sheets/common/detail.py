"""A detail is one titled drawing with the bars that it shows: the unit that is packed onto sheets."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby

from estribo.model.bars import STEEL_KG_M3, BarSet
from estribo.model.lazy import cached_property
from estribo.model.meshes import MeshPiece
from estribo.model.results import MemberResult
from estribo_adapters.sheets.common.bars import grouped, mark_order
from estribo_adapters.sheets.common.paper import TABLE_WIDTH_MM
from estribo_adapters.sheets.common.words import Words
from estribo_adapters.sheets.drawing.drawing import Drawing
from estribo_adapters.sheets.drawing.font import wrapped
from estribo_adapters.sheets.drawing.primitives import LARGE, MEDIUM, SCALES, SMALL, TEXT_BOX, Box

EQUALS = re.compile(r"(?<=\d)= (?=[A-Z])")  # where a list of marks might have broken
CARPENTERS = ("location", "strip-location", "formwork")  # subjects whose sheets carry no bars
GAP_MM = 8.0  # between details
LEADING = 1.75  # from one line of text to the next, over the height of its capitals


@dataclass(frozen=True)
class Row:
    """One mark in a bar table."""

    member: str
    bars: BarSet  # any one of that mark
    count: int

    @property
    def heading(self) -> tuple[str, ...]:
        return _heading_lines(self.member)

    @property
    def length_m(self) -> float:
        return self.count * self.bars.length_m

    @property
    def mass_kg(self) -> float:
        return self.length_m * self.bars.bar_area_m2 * STEEL_KG_M3


@lru_cache(maxsize=4096)
def _heading_lines(member: str) -> tuple[str, ...]:
    first, *rest = wrapped(member, TABLE_WIDTH_MM - 2, SMALL, True) or [""]
    return (first, " ".join(rest)) if rest else (first,)


@dataclass(frozen=True, kw_only=True, eq=False)
class Detail:
    subject: str  # a key of the words
    name: str
    drawing: Drawing
    scales: tuple[int, ...] = ()
    storeys: tuple[str, ...] = ()
    marks: tuple[str, ...] = ()  # of all the members that it stands for
    rows: tuple[Row, ...] = ()
    meshes: tuple[MeshPiece, ...] = ()  # every piece that it stands for
    series: str = ""  # details of one series keep their order on the sheets
    part: str = ""  # of a plan that is split, such as "2/6"
    is_table: bool = False  # it is itself the table of its rows

    @cached_property
    def box(self) -> Box:
        return self.drawing.bounds()

    @cached_property
    def summary_lines(self) -> frozenset[object]:
        """Those that it needs in its sheet's summary: for each size, grade and mesh, and the meshes' heading."""
        sizes = {(row.bars.grade, row.bars.diameter_mm) for row in self.rows}
        meshes = {piece.mesh.name for piece in self.meshes}
        return frozenset([*sizes, *(grade for grade, _ in sizes), *meshes, *["meshes"] * bool(meshes)])

    @cached_property
    def table_lines(self) -> int:
        """What it takes of its sheet's bar table."""
        headings = (heading for (_, heading), _ in groupby(self.rows, lambda row: (row.member, row.heading)))
        return 0 if self.is_table else len(self.rows) + sum(map(len, headings))


def rows_of(member: str, sets: Iterable[BarSet], repeats: int) -> tuple[Row, ...]:
    marks = grouped(sorted(sets, key=lambda bars: mark_order(bars.mark)), lambda bars: bars.mark)
    return tuple(Row(member, same[0], repeats * sum(bars.count for bars in same)) for same in marks)


def times(count: int) -> str:
    return f" (x{count})" if count > 1 else ""


def scale_for(width_m: float, height_m: float, room_mm: tuple[float, float], largest: int = 50) -> int:
    least = max(largest, 1000 * width_m / room_mm[0], 1000 * height_m / room_mm[1])
    return next((scale for scale in SCALES if scale >= least), SCALES[-1])


def verdict(members: Iterable[MemberResult], say: Words) -> str:
    """Empty if all pass."""
    found = {member.design.status for member in members}
    return next((say(status) for status in ("fail", "unchecked") if status in found), "")


def paragraphs(
    texts: Iterable[str], room_mm: float, height: float = SMALL, bold: bool = False, pen: str = "text"
) -> Drawing:
    drawing = Drawing()
    for index, line in enumerate(line for text in texts for line in wrapped(text, room_mm, height, bold)):
        drawing.text(line, 0, -index * LEADING * height, height, 1, bold, pen)
    return drawing


def stacked(parts: Iterable[Drawing], gap_mm: float) -> Drawing:
    """From the top down, flush left."""
    drawing, top = Drawing(), 0.0
    for part in parts:
        if part.lines or part.texts or part.circles:
            top = drawing.put(part, 0, top).bottom - gap_mm
    return drawing


def titled(title: str, texts: Iterable[str], room_mm: float) -> Drawing:
    return stacked([paragraphs([title], room_mm, MEDIUM, bold=True), paragraphs(texts, room_mm)], 1.5)


def headed(body: Drawing, title: str, notes: Sequence[str], alert: str = "", height: float = LARGE) -> Drawing:
    """With a heading put over it. An alert also frames it in red."""
    box = body.bounds()
    head = heading(title, notes, alert, height, max(box.width, 70.0))
    body.put(head, box.left, box.top + 2 + head.bounds().height)
    if alert:
        box = body.bounds()
        body.rectangle(box.left - 2, box.bottom - 2, box.right + 2, box.top + 2, "alert")
    return body


def heading(title: str, notes: Sequence[str], alert: str, height: float, room_mm: float) -> Drawing:
    titles = (EQUALS.sub("=", line) for text in title.split("\n") for line in wrapped(text, room_mm, height, True))
    drawing, top = Drawing(), 0.0
    for texts, size, bold, pen in (
        (titles, height, True, "text"),
        ([alert], MEDIUM, True, "alert"),
        (notes, SMALL, False, "text"),
    ):
        if lines := [line for text in texts for line in wrapped(text, room_mm, size, bold)]:
            for index, line in enumerate(lines):
                drawing.text(line, 0, top - size * (TEXT_BOX / 2 + index * LEADING), size, 1, bold, pen)
            top -= size * (TEXT_BOX + (len(lines) - 1) * LEADING) + 0.8
    return drawing


def equal_marks(marks: Sequence[str], count: int = 0) -> tuple[str, str]:
    """`P1=P5=P9 (x3)`: in full, with spaces where a title may break, and short enough for a table."""
    runs = ("=".join(marks[at : at + 6]) for at in range(0, len(marks), 6))
    short = "=".join(marks if len(marks) <= 8 else [*marks[:7], "…"])
    return "= ".join(runs) + times(count or len(marks)), short + times(count or len(marks))
