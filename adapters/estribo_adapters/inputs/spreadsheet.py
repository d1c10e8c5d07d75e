"""Read a table as a spreadsheet saves it: text with any separator and encoding, or a workbook."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from estribo.model.errors import InputError
from estribo.model.names import folded
from estribo_adapters.files import decoded, read_bytes
from estribo_adapters.inputs.workbook import ALONE, SAVE_AS, sheets

SEPARATORS = ";\t,|"
LARGEST_TEXT_MB = 5
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d{1,2})?", re.ASCII)
DASHES = dict.fromkeys(map(ord, "\u2010\u2011\u2012\u2013\u2014\u2212"), "-")
_COLOURS = re.compile(r"\x1b\[[\d;]*m")  # pasted from a terminal
_UNSEEN = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060\x1a\x00"))

Headers = Mapping[str, Sequence[str]]  # each column that is needed, with the other names that it may go by
Line = tuple[int, list[str]]  # a row's number as a spreadsheet shows it, and its cells


@dataclass(frozen=True)
class Row:
    place: str  # the file, any sheet, and the row
    cells: Mapping[str, str]

    def number(self, column: str, unit: str = "") -> float | None:
        """None if the cell is empty. A comma or a point marks the decimals: thousands must not be grouped."""
        cell = self.cells[column]
        if not cell:
            return None
        text = unicodedata.normalize("NFKC", cell.translate(DASHES)).lower().removesuffix(unit)
        text = re.sub(r"^'?([+-]?) ?", r"\1", text.strip())
        if _NUMBER.fullmatch(text):
            return float(text.replace(",", ".")) + 0.0
        if cell.startswith("="):
            raise InputError(
                f"{self.place}: {column} is a formula, '{cell[:40]}', saved without its value. Open the file in a "
                "spreadsheet and save it again, or type the number."
            )
        raise InputError(
            f"{self.place}: {column} is '{cell[:40]}', which is not a number. Type one such as 6, -1,5 or 2.5."
        )


@dataclass(frozen=True)
class Grid:
    """A text file, or one sheet of a workbook."""

    place: str
    lines: Sequence[Line]
    sheet: str = ""
    separator: str = ""


def read_grids(path: Path, names_in: Callable[[Sequence[str]], int]) -> list[Grid]:
    """`names_in` counts a header's names in a row. Text is split by the separator that shows the most."""

    def clean(lines: Iterable[Line]) -> list[Line]:
        return [(number, [_clean(cell) for cell in cells]) for number, cells in lines] or [(1, [])]

    data = read_bytes(path)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path}: this is an old .xls workbook, or one with a password, which is not read. {SAVE_AS}")
    if data.startswith(b"PK\x03\x04"):
        return [Grid(f"{path}, sheet '{name}'", clean(enumerate(rows, 1)), name) for name, rows in sheets(path, data)]
    if len(data) > LARGEST_TEXT_MB * 2**20:
        raise InputError(f"{path}: the table is over the limit of {LARGEST_TEXT_MB} MB. {ALONE}")
    text = decoded(data)
    grids = (Grid(str(path), clean(_lines(text, each)), separator=each) for each in SEPARATORS)
    return [max(grids, key=lambda grid: max(names_in(cells) for _, cells in grid.lines))]


def read_table(path: Path, headers: Headers) -> list[Row]:
    """The rows under the header, wherever that stands. Those of a workbook come from every sheet that has it."""
    grids = read_grids(path, lambda cells: len(_columns(cells, headers)))
    tables = [_Table.of(grid, headers) for grid in grids]
    # A sheet with most of the header is a table with a slip in it, and must not be passed over.
    found = [table for table in tables if 2 * len(table.columns) > len(headers)]
    if not found:
        raise InputError(f"{path}: no row holds the names of the columns. Start the table with: {';'.join(headers)}")
    return [row for table in found for row in table.rows(headers)]


@dataclass(frozen=True)
class _Table:
    place: str
    header: Line
    columns: Mapping[str, list[int]]  # where each name stands in the header
    body: Sequence[Line]
    separator: str

    @classmethod
    def of(cls, grid: Grid, headers: Headers) -> "_Table":
        lines = grid.lines
        found = [_columns(cells, headers) for _, cells in lines]
        at = max(range(len(lines)), key=lambda index: len(found[index]))
        body = [line for line, names in zip(lines[at + 1 :], found[at + 1 :], strict=True) if names != found[at]]
        return cls(grid.place, lines[at], found[at], body, grid.separator)

    def rows(self, headers: Headers) -> Iterator[Row]:
        top = f"{self.place}, row {self.header[0]}"
        if missing := [name for name in headers if name not in self.columns]:
            raise InputError(f"{top}: the header lacks {', '.join(missing)}. It must hold: {';'.join(headers)}")
        if twice := [name for name, places in self.columns.items() if len(places) > 1]:
            raise InputError(f"{top}: the header has {twice[0]} twice. Remove or rename one.")
        for number, cells in self.body:
            place = f"{self.place}, row {number}"
            if self._is_shifted(cells):
                raise InputError(
                    f"{place}: the row has more values than the header has names. Remove the extra ones; if a comma "
                    "marks decimals, put semicolons between the columns."
                )
            wanted = {name: cells[at] if at < len(cells) else "" for name, (at,) in self.columns.items()}
            if any(wanted.values()):
                yield Row(place, wanted)

    def _is_shifted(self, cells: Sequence[str]) -> bool:
        """A decimal comma between commas, or a stray separator, would move each value after it to the next column."""
        names = self.header[1]
        after = max(at for (at,) in self.columns.values()) + 1
        unnamed = after >= len(names) or not names[after]
        spilt = after < len(cells) and bool(_NUMBER.fullmatch(cells[after]))
        return bool(self.separator) and spilt and (unnamed or (self.separator == "," and len(cells) > len(names)))


def _columns(cells: Sequence[str], headers: Headers) -> dict[str, list[int]]:
    """Case, accents, spaces and punctuation do not count: `dx_base_cm` may be "Dx base (cm)"."""
    keys, found = [_key(cell) for cell in cells], {}
    for name, others in headers.items():
        if key := next((key for key in map(_key, (name, *others)) if key in keys), None):
            found[name] = [at for at, other in enumerate(keys) if other == key]
    return found


def _key(text: str) -> str:
    return "".join(filter(str.isalnum, folded(text)))


def _clean(cell: str) -> str:
    return " ".join(_COLOURS.sub("", unicodedata.normalize("NFC", cell)).translate(_UNSEEN).split())


def _lines(text: str, separator: str) -> Iterator[Line]:
    """Excel's `sep=;` is one more line above the header. A quote that never closes must not swallow the rows."""
    try:
        rows = list(csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        rows = [[cell.strip().strip('"') for cell in line.split(separator)] for line in text.split("\n")]
    return enumerate(rows, 1)
