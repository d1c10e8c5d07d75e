"""The cells of an Excel workbook, as texts."""

import io
import warnings
import zipfile
from pathlib import Path

from estribo.model.errors import InputError
from estribo_adapters.files import LARGEST_MB

SAVE_AS = "Save it as .xlsx or as CSV."
ALONE = "Save the table in a file of its own."
MOST_CELLS = 2_000_000


def sheets(path: Path, data: bytes) -> list[tuple[str, list[list[str]]]]:
    """The visible ones. A formula gives the value that was saved with it, or else its own text."""
    from openpyxl import load_workbook  # slow to load

    def cells(*, values: bool) -> dict[str, list[tuple[object, ...]]]:
        sheets, count = dict[str, list[tuple[object, ...]]](), 0
        for sheet in load_workbook(io.BytesIO(data), read_only=True, data_only=values).worksheets:
            if sheet.sheet_state == "visible":
                sheet.reset_dimensions()  # some programs state them wrongly
                sheets[sheet.title] = []
                for row in sheet.iter_rows():
                    if (count := count + len(row) + 1) > MOST_CELLS:
                        raise InputError(f"{path}: the workbook is over the limit of {MOST_CELLS} cells. {ALONE}")
                    # A formula whose value is empty text has the type "str", and one with no value has none.
                    texts = ("" if cell.value is None and cell.data_type == "str" else cell.value for cell in row)
                    sheets[sheet.title].append(tuple(texts))
        return sheets

    try:
        if sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist()) > LARGEST_MB * 2**20:
            raise InputError(f"{path}: unpacked, the workbook is over the limit of {LARGEST_MB} MB. {ALONE}")
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not read
            saved, typed = cells(values=True), cells(values=False)
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise
        raise InputError(f"{path}: this is not an Excel workbook, or it is damaged. {SAVE_AS}") from error
    return [
        (name, [list(map(_text, *pair)) for pair in zip(rows, typed[name], strict=True)])
        for name, rows in saved.items()
    ]


def _text(saved: object, typed: object) -> str:
    value = getattr(typed, "text", typed) if saved is None else saved
    return "" if value is None else str(value)
