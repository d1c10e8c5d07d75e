"""The pages that list guesses, warnings and changes."""

from collections.abc import Iterator, Mapping, Sequence

from estribo_adapters.preview.page import Page
from estribo_adapters.sheets.common.words import Words
from estribo_adapters.sheets.drawing.drawing import Drawing, Sheet
from estribo_adapters.sheets.drawing.font import wrapped
from estribo_adapters.sheets.drawing.primitives import LARGE, MEDIUM

LINE_MM, FIRST_MM = 4.6, 100.0


def list_pages(building: str, lists: Mapping[str, Sequence[tuple[str, str]]], say: Words) -> Iterator[Sheet]:
    """Each list has a heading, and rows of two cells."""
    page, lines = Page(), list[tuple[str, str] | str]()
    field = page.field
    for heading, rows in lists.items():
        lines += ["", heading] * bool(rows)
        for first, second in rows:
            left, right = wrapped(first, FIRST_MM - 4, MEDIUM, True), wrapped(second, field.width - FIRST_MM, MEDIUM)
            lines += [("".join(left[n : n + 1]), "".join(right[n : n + 1])) for n in range(max(len(left), len(right)))]
    count = int(field.height / LINE_MM)
    for start in range(0, len(lines), count):
        drawing = Drawing()
        for index, line in enumerate(lines[start : start + count]):
            y = field.top - index * LINE_MM
            if isinstance(line, str):
                drawing.text(line, field.left, y + 1, LARGE, 1, bold=True)
            else:
                drawing.text(line[0], field.left, y, MEDIUM, 1, bold=True)
                drawing.text(line[1], field.left + FIRST_MM, y, MEDIUM, 1)
        yield page.sheet(drawing, say("notes"), building, say)
