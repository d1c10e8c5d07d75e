"""What stands beside a sheet's details, from the title block up: stamps, notes, legend, summary and bar tables.

It takes only the room that it needs, and details may have the rest.
"""

from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

from estribo.model.meshes import MeshPiece
from estribo.model.results import Results
from estribo_adapters.sheets.common.detail import Detail, Row, paragraphs, stacked, titled
from estribo_adapters.sheets.common.paper import TABLE_WIDTH_MM, TITLE_WIDTH_MM
from estribo_adapters.sheets.common.tables import (
    HEAD_MM,
    ROW_MM,
    bar_table,
    in_columns,
    lines_in,
    steel_summary,
    summary_height_mm,
)
from estribo_adapters.sheets.common.words import Words
from estribo_adapters.sheets.drawing.drawing import Drawing
from estribo_adapters.sheets.drawing.primitives import LARGE, MEDIUM, Box
from estribo_adapters.sheets.pages.notes import Notes, numbered
from estribo_adapters.sheets.pages.title_block import revision_table
from estribo_adapters.sheets.plans.plan_legend import legend

GAP_MM = 3.0
PITCH_MM = TABLE_WIDTH_MM + 2  # from one column of tables to the next
MOST_COLUMNS = 4
FEWEST_LINES = 6  # a shorter column is not worth its heading
RUN_ON_LINES = 4  # a table that runs on into another column repeats its member's name, and may leave lines blank


class Foot(NamedTuple):
    drawing: Drawing
    boxes: tuple[Box, ...]  # with the title block's


class Panel:
    def __init__(self, results: Results, say: Words) -> None:
        self.results, self.say, self.notes, self.frame = results, say, Notes(results, say), say.paper.frame
        self._keys = ["not-passed"] * (not results.passed) + ["preliminary"] * results.project.preliminary
        self._feet: dict[tuple[tuple[str, ...], bool], Foot] = {}

    def foot(self, details: Sequence[Detail]) -> Foot:
        key = tuple(dict.fromkeys(one.subject for one in details)), any(one.rows for one in details)
        if key not in self._feet:
            self._feet[key] = self._foot(*key)
        return self._feet[key]

    def share(self, details: Sequence[Detail]) -> float:
        """Of the frame, that they take with their tables, the notes and the title block."""
        boxes = (*self.foot(details).boxes, *[one.box for one in details])
        area = sum([(right - left) * (top - bottom) for left, bottom, right, top in boxes])
        area += PITCH_MM * (summary_height_mm(details) + ROW_MM * sum([one.table_lines for one in details]))
        return area / (self.frame.width * self.frame.height)

    def table_rooms(self, details: Sequence[Detail]) -> Iterator[list[Box]]:
        """Each way to keep room for their tables: in one tall column, or in more and shorter ones."""
        foot, summary = self.foot(details).boxes, summary_height_mm(details)
        lines, columns = sum(one.table_lines for one in details), [self._column(0, foot, ())]
        if not lines:
            yield [columns[0]._replace(top=columns[0].bottom + summary)] * bool(summary)
            return
        for used in range(1, min(MOST_COLUMNS, lines // (2 * FEWEST_LINES) + 1) + 1):
            starts = [one.bottom + HEAD_MM + (0 if index else summary) for index, one in enumerate(columns)]
            level = (sum(starts) + (lines + (RUN_ON_LINES + 1) * used - RUN_ON_LINES) * ROW_MM) / used
            tops = [max(level, start + (FEWEST_LINES + 0.1) * ROW_MM) for start in starts]
            if max(tops) <= columns[0].top:
                yield [column._replace(top=top) for column, top in zip(columns, tops, strict=True)]
            columns.append(self._column(used, foot, ()))

    def columns(self, details: Sequence[Detail], taken: Sequence[Box]) -> list[Box] | None:
        """The room for bar tables, from the right. None if the details lie on the foot or on the summary."""
        foot = self.foot(details).boxes
        if any(one.overlaps(other) for one in foot for other in taken):
            return None
        columns = []
        for index in range(MOST_COLUMNS if any(one.rows or one.meshes for one in details) else 0):
            column = self._column(index, foot, taken)
            if not index:
                column = column._replace(bottom=column.bottom + summary_height_mm(details))
                if column.height < -GAP_MM:
                    return None
            columns.append(column)
        return [column for column in columns if lines_in(column.height) >= FEWEST_LINES]

    def holds(self, details: Sequence[Detail], taken: Sequence[Box]) -> bool:
        columns, lines = self.columns(details, taken), sum(one.table_lines for one in details)
        return columns is not None and (not lines or lines + RUN_ON_LINES * len(columns[1:]) <= _lines(columns))

    def draw(self, drawing: Drawing, details: Sequence[Detail], taken: Sequence[Box]) -> list[Box]:
        """Returns the paper that it takes."""
        foot, (rows, meshes) = self.foot(details), _steel(details)
        drawing.add(foot.drawing)
        tables = []
        if rows or meshes:
            tables.append((self._column(0, foot.boxes, taken), steel_summary(rows, self.say, meshes)))
        if listed := [row for one in details if not one.is_table for row in one.rows]:
            shared = _shared(listed, self.columns(details, taken) or [])
            tables += [(column, bar_table(own, self.say)) for column, own in shared]
        boxes = [column._replace(top=column.bottom + table.bounds().height) for column, table in tables]
        for box, (_, table) in zip(boxes, tables, strict=True):
            drawing.add(table, box.left, box.top)
        return [*foot.boxes, *boxes]

    def _column(self, index: int, foot: Sequence[Box], taken: Sequence[Box]) -> Box:
        right = self.frame.right - 1.5 - index * PITCH_MM
        strip = self.frame._replace(left=right - TABLE_WIDTH_MM, right=right)
        bottom = max((one.top for one in foot if one.overlaps(strip)), default=self.frame.bottom) + GAP_MM
        above = (one.bottom - 2 for one in taken if one.top > bottom and one.grown(2).overlaps(strip))
        return strip._replace(bottom=bottom, top=min(above, default=self.frame.top) - 2)

    def _foot(self, subjects: tuple[str, ...], has_bars: bool) -> Foot:
        say, (left, bottom, right, _), paper = self.say, self.frame, self.say.paper
        title = Box(right - TITLE_WIDTH_MM, bottom, right, bottom + paper.title_mm)
        width = TABLE_WIDTH_MM if paper.is_small else TITLE_WIDTH_MM - 3.5
        drawing, boxes, blocks = Drawing(), [title], [_stamp(key, width, say) for key in self._keys]
        if subjects == ("index",) or not paper.is_small:
            blocks.insert(0, revision_table(self.results.project.settings.sheets, width, say))
        texts = [
            *self.notes.general,
            *self.notes.on_work(subjects, has_bars),
            *self.notes.on_reading(subjects).values(),
        ]
        if subjects != ("index",) and paper.is_small:
            band = Box(left, bottom, title.left, title.top)
            notes = self._fitted(texts, band.grown(-2))
            drawing.put(notes, left + 2, band.top - 1)
            boxes.append(band)
        elif subjects != ("index",):
            blocks.append(titled(say("notes"), numbered(texts), width))
            if "formwork" in subjects:
                blocks.append(titled(say("execution"), numbered(self.notes.execution), width))
        if "location" in subjects or "formwork" in subjects:
            blocks.append(legend(say, subjects, bool(self.results.project.structure.stacks), width))
        top = title.top
        for block in blocks:
            top += GAP_MM + block.bounds().height
            drawing.put(block, right - 1.5 - width, top)
        return Foot(drawing, (*boxes, Box(right - width - 3, title.top, right, top)))

    def _fitted(self, texts: Sequence[str], room: Box) -> Drawing:
        """The last ones are left to the index if they do not fit."""
        for kept in range(len(texts), 0, -1):
            shown = [*texts[:kept], *[self.say("more-notes")] * (kept < len(texts))]
            if (notes := paragraphs(numbered(shown), room.width)).bounds().height <= room.height + 2:
                break
        return notes


def _lines(columns: Sequence[Box]) -> int:
    return sum(lines_in(column.height) for column in columns)


def _steel(details: Sequence[Detail]) -> tuple[list[Row], list[MeshPiece]]:
    return [row for one in details for row in one.rows], [piece for one in details for piece in one.meshes]


def _shared(rows: Sequence[Row], columns: Sequence[Box]) -> list[tuple[Box, list[Row]]]:
    """Over the fewest columns, from the left, and as level at the top as they can be."""
    for used in range(1, len(columns) + 1):
        chosen = columns[:used][::-1]
        if sum(map(len, in_columns(rows, [lines_in(one.height) for one in chosen]))) == len(rows):
            break
    else:
        raise ValueError("the bar tables do not fit their sheet")
    for top in count(min(one.bottom for one in chosen) + ROW_MM * len(rows) / used, ROW_MM):
        parts = in_columns(rows, [lines_in(min(one.top, top) - one.bottom) for one in chosen])
        if sum(map(len, parts)) == len(rows):
            break
    return [(column, part) for column, part in zip(chosen, parts, strict=True) if part]


def _stamp(key: str, width_mm: float, say: Words) -> Drawing:
    stamp = Drawing()
    if width_mm > 1.5 * TABLE_WIDTH_MM:
        stamp.text(say(key), 4, 0, 6.0, 1, True, "alert")
        stamp.text(say(f"{key}-why"), width_mm - 3, 0, MEDIUM, -1, pen="alert")
    else:
        word, why = say(key), say(f"{key}-why")
        parts = paragraphs([word], width_mm, LARGE, True, "alert"), paragraphs([why], width_mm - 4, pen="alert")
        stamp.add(stacked(parts, 0), 2, 0)
    stamp.rectangle(0, stamp.bounds().bottom - 1.2, width_mm, stamp.bounds().top + 1.2, "alert")
    return stamp
