"""Tables as the sheets of an .xlsx file. The same tables give the same bytes.

XlsxWriter makes the file, with its styles, heads and totals. The plain rows are set into it afterwards as XML, since it
takes five times as long over their tens of thousands of cells.
"""

import io
import math
import re
from collections.abc import Iterable, Sequence
from datetime import datetime
from functools import lru_cache
from html import escape
from itertools import zip_longest
from string import ascii_uppercase
from typing import Any, NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

import xlsxwriter

Cells = Sequence[str | float]

HEAD_ROW = 3  # under the title and the note
_UNDATED = datetime(2000, 1, 1)
# What XML cannot hold is written as _xHHHH_, and so is the start of a text that reads like that.
_CODED = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9a-fA-F]{4}_)")


class Total(tuple[str | float, ...]):
    """A row that sums others, and stands after them."""


class Sheet(NamedTuple):
    name: str
    title: str
    note: str
    heads: Sequence[str]
    rows: Sequence[Cells]

    @property
    def plain(self) -> Sequence[Cells]:
        """Never the last row, by which XlsxWriter knows how far the sheet reaches."""
        return [cells for cells in self.rows[:-1] if not isinstance(cells, Total)]


def xlsx_bytes(sheets: Sequence[Sheet]) -> bytes:
    frame, whole = io.BytesIO(), io.BytesIO()
    with xlsxwriter.Workbook(frame, {"in_memory": True}) as book:
        book.set_properties({"created": _UNDATED})
        for sheet in sheets:
            _frame(book, sheet)
    bodies = {f"xl/worksheets/sheet{number}.xml": sheet.plain for number, sheet in enumerate(sheets, 1)}
    with ZipFile(frame) as source, ZipFile(whole, "w") as target:
        for part in source.infolist():
            data = source.read(part)
            if rows := bodies.get(part.filename):
                at = data.index(f'<row r="{HEAD_ROW + len(rows) + 2}"'.encode())
                data = data[:at] + _xml(rows).encode() + data[at:]
            target.writestr(part, data, ZIP_DEFLATED, 3)
    return whole.getvalue()


def _frame(book: Any, table: Sheet) -> None:
    sheet, bold, first = book.add_worksheet(table.name), book.add_format({"bold": True}), len(table.plain)
    head = book.add_format({"bold": True, "bottom": 1, "text_wrap": True, "valign": "top", "bg_color": "#E7E6E6"})
    _row(sheet, 0, [table.title], book.add_format({"bold": True, "font_size": 13}))
    _row(sheet, 1, [table.note], None)
    _row(sheet, HEAD_ROW, table.heads, head)
    for number, cells in enumerate(table.rows[first:], HEAD_ROW + 1 + first):
        _row(sheet, number, cells, bold if isinstance(cells, Total) else None)
    columns = zip_longest(table.heads, *table.rows, fillvalue="")
    for column, (title, *values) in zip(range(len(table.heads)), columns, strict=False):
        words = (*(value for value in set(values) if isinstance(value, str)), *str(title).split(), 8 * "0")
        sheet.set_column(column, column, min(max(map(len, words)) + 4, 45))
    sheet.set_row(HEAD_ROW, 32)
    sheet.freeze_panes(HEAD_ROW + 1, 0)
    last = HEAD_ROW + sum(not isinstance(cells, Total) for cells in table.rows)
    sheet.autofilter(HEAD_ROW, 0, last, len(table.heads) - 1)
    sheet.repeat_rows(HEAD_ROW)
    sheet.set_landscape()
    sheet.set_paper(9)  # A4
    sheet.fit_to_pages(1, 0)


def _row(sheet: Any, row: int, cells: Iterable[str | float], style: Any) -> None:
    """Text is written as text, whatever it looks like."""
    for column, cell in enumerate(cells):
        if not isinstance(cell, str):
            if math.isfinite(cell):
                sheet.write_number(row, column, cell, style)
        elif cell.startswith("<r>"):  # XlsxWriter would take it for markup of its own
            sheet.write_rich_string(row, column, cell[0], cell[1:2], cell[2:], *[style] * bool(style))
        elif cell:
            sheet.write_string(row, column, cell, style)


def _xml(rows: Sequence[Cells]) -> str:
    parts = []
    for number, cells in enumerate(rows, HEAD_ROW + 2):
        contents, row = zip(ascii_uppercase, map(_content, cells), strict=False), str(number)
        filled = "".join([f'<c r="{column}{row}"{content}' for column, content in contents if content])
        parts.append(f'<row r="{row}">{filled}</row>')
    return "".join(parts)


@lru_cache(maxsize=8192)
def _content(cell: str | float) -> str:
    """What follows a cell's address. An empty cell has nothing."""
    if not isinstance(cell, str):
        return f"><v>{cell:.16G}</v></c>" if math.isfinite(cell) else ""
    text = escape(_CODED.sub(lambda found: f"_x{ord(found[0]):04X}_", cell), quote=False)
    return text and f' t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'
