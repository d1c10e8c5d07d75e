"""What the bars file and the meshes file share: their cells, and their rows as editors and spreadsheets save them."""

import csv
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from pathlib import Path

from estribo.model.errors import InputError
from estribo.model.geometry import Point3
from estribo.model.structure import Structure
from estribo_adapters.files import read_text
from estribo_adapters.project.values import Fault, shown, tidied

FORMAT = 1
_FORMULA = re.compile(r"'*\s*[=+@#-]")  # a spreadsheet would compute such a cell, and a reader skip its line
_NUMBER = r"\s*(-?\d{1,5}(?:[.,]\d+)?(?:e-\d+)?)"
_POINT = re.compile(rf"\s*\[{_NUMBER}\s{_NUMBER}\s{_NUMBER}\s*\]", re.IGNORECASE)


@lru_cache(maxsize=256)
def text_cell(value: str) -> str:
    return "'" * bool(_FORMULA.match(value)) + value


@lru_cache(maxsize=8192)  # equal floors repeat their numbers
def number_cell(value: float) -> str:
    return repr(float(value) + 0.0).removesuffix(".0")


def point_cell(point: Point3) -> str:
    x, y, z = point
    return f"[{number_cell(x)} {number_cell(y)} {number_cell(z)}]"


def host_finder(structure: Structure) -> Callable[[str], str]:
    """From a cell to the id of its member, in whatever case it was typed."""
    by_case = {name.casefold(): name for name in structure.members} | {name: name for name in structure.members}
    return lambda cell: by_case.get(text(cell)) or by_case.get(text(cell).casefold(), text(cell))


def fault_text(path: Path, line: int, cells: Mapping[str, str], fault: Fault, unnamed: str) -> str:
    named = " ".join(filter(None, (cells["member"], cells["mark"]))) or unnamed
    return f"{path}, line {line}: {named}{''.join(f': {x}' for x in fault.place)} {fault}."


def text(cell: str) -> str:
    return cell.removeprefix("'") if _FORMULA.match(cell) else cell


def points(cells: Mapping[str, str], name: str) -> tuple[Point3, ...]:
    cell = cells[name].replace("\u2212", "-")
    if _POINT.sub("", cell):
        raise Fault((name,), f"is {shown(cell)}; give each point as [x y z], in m, with spaces between the numbers")
    return tuple((float(x), float(y), float(z)) for x, y, z in _POINT.findall(cell.replace(",", ".")))


def rows(path: Path, name: str, columns: Sequence[str], last_needed: str) -> Iterator[tuple[int, dict[str, str]]]:
    """Under the header, whichever separator it has and whatever stands above it."""
    header: list[str] = []
    separator = ""
    for number, line in enumerate(tidied(read_text(path)).split("\n"), 1):
        if version := re.match(rf"\W*Estribo {name} format (\d{{1,9}})", line, re.IGNORECASE):
            if int(version[1]) != FORMAT:
                raise InputError(f"{path}, line {number}: format is {version[1]}, not {FORMAT}; upgrade Estribo.")
        elif line.lstrip('" \t').startswith("#") or not line.strip('",;|\t '):
            continue
        elif header:
            cells = _cells(line, separator)
            if len(cells) < header.index(last_needed) + 1 or any(cells[len(header) :]):
                raise InputError(
                    f"{path}, line {number}: it has {len(cells)} cells, and the header {len(header)}. Separate them "
                    "as the header does, and give decimals a point."
                )
            yield number, dict.fromkeys([*columns, *header], "") | dict(zip(header, cells, strict=False))
        elif separator := next((s for s in ",;\t|" if {"member", last_needed} <= set(_names(line, s))), ""):
            header = _names(line, separator)
            for column in (column for column in columns if header.count(column) != 1):
                raise InputError(f"{path}, line {number}: the header must name the column {column} once. Restore it.")
    if not header:
        raise InputError(
            f"{path}: this is no {name} file, since no line names the columns {', '.join(columns)}. Restore it, saved "
            "as CSV, or run `estribo design` for a new one."
        )


def _names(line: str, separator: str) -> list[str]:
    return [cell.lower().replace(" ", "_") for cell in _cells(line, separator)]


def _cells(line: str, separator: str) -> list[str]:
    """A spreadsheet that expects another separator holds the whole line in one cell, and may save it in quotes."""
    cells = next(
        csv.reader(
            [line[: csv.field_size_limit()].rstrip(";" * (separator != ";"))],
            delimiter=separator,
            skipinitialspace=True,
        ),
        [],
    )
    return _cells(cells[0], separator) if len(cells) == 1 and separator in cells[0] else [c.strip() for c in cells]
