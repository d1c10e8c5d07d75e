"""The title block and the table of revisions, filled from the settings. An empty field is left for the pen."""

from base64 import b64decode
from itertools import pairwise, zip_longest
from typing import NamedTuple

from estribo.model.settings.outputs import Logo, SheetSettings
from estribo.model.structure import Project
from estribo_adapters.sheets.common.paper import TITLE_WIDTH_MM
from estribo_adapters.sheets.common.words import Words
from estribo_adapters.sheets.drawing.drawing import Drawing
from estribo_adapters.sheets.drawing.font import shortened, wrapped
from estribo_adapters.sheets.drawing.primitives import LARGE, MEDIUM, SMALL, Box, Picture, size_px

LOGO_MM = 40.0
REVISION_MM, MOST_REVISION_LINES = 4.0, 10
LABEL_MM = 3.9  # at the top of a cell
LEADING = 1.5
MOST_LINES = 6  # a row grows to hold so many lines of the user's text


class Cell(NamedTuple):
    key: str
    share: float  # of the row's width
    value: str
    grows: bool = True  # it is the same on every sheet


def title_block(project: Project, say: Words, content: str = "", scales: str = "", number: str = "") -> Drawing:
    """Its top left corner is the origin, and its height is the same for every sheet."""
    given, logo = project.settings.sheets, project.settings.logo
    rows = (
        (11.0, [Cell("project", 1, given.project or project.architecture.name)]),
        (10.5, [Cell("client", 0.45, given.client), Cell("address", 0.55, given.address)]),
        (13.5, [Cell("content", 1, content, False)]),
        (10.5, [Cell("engineer", 0.5, given.engineer), Cell("crea", 0.23, given.crea), Cell("art", 0.27, given.art)]),
        (
            10.5,
            [
                Cell("scales", 0.5, scales, False),
                Cell("date", 0.19, given.date),
                Cell("revision", 0.14, given.revision),
                Cell("sheet", 0.17, number, False),
            ],
        ),
    )
    drawing, top = Drawing(), 0.0
    for index, (least, cells) in enumerate(rows):
        left = LOGO_MM if logo and index < 3 else 0.0
        widths = [cell.share * (TITLE_WIDTH_MM - left) for cell in cells]
        counts = (len(wrapped(c.value, w - 4, SMALL, True)) * c.grows for c, w in zip(cells, widths, strict=True))
        height = max(least, LABEL_MM + 0.4 + min(max(counts), MOST_LINES) * LEADING * SMALL)
        for cell, width in zip(cells, widths, strict=True):
            _fill(drawing, Box(left, top - height, left + width, top), say(cell.key, say.paper.name), cell.value)
            left += width
        top -= height
        if logo and index == 2:
            drawing.pictures.append(_logo(logo[0], Box(0, top, LOGO_MM, 0).grown(-2)))
    drawing.rectangle(0, top, TITLE_WIDTH_MM, 0, "frame")
    return drawing


def revision_table(given: SheetSettings, width_mm: float, say: Words) -> Drawing:
    """The latest revisions that fit. Blank lines are left for the engineer's pen."""
    edges = (0.0, 13.0, 35.0, width_mm)
    entries = [[cell.strip() for cell in entry.split(",", 2)] for entry in given.revisions.split(";") if entry.strip()]
    entries = [cells if len(cells) == 3 else ["", "", ", ".join(cells)] for cells in entries]
    if given.revision and given.revision not in (cells[0] for cells in entries):
        entries.append([given.revision, given.date, ""])
    rows = [
        list(
            zip_longest(*(wrapped(text, b - a - 2, SMALL) for text, (a, b) in zip(cells, pairwise(edges), strict=True)))
        )
        for cells in entries
    ]
    while rows[1:] and sum(map(len, rows)) > MOST_REVISION_LINES:
        del rows[0]
    drawing, top = Drawing(), 0.0
    blanks: list[list[tuple[str, ...]]] = [[("", "", "")]] * max(3 - len(rows), 1)
    for index, row in enumerate([[tuple(say("revisions").split("|"))], *rows, *blanks]):
        drawing.line([(0, top), (width_mm, top)], "table")
        for line in row[:MOST_REVISION_LINES]:
            top -= REVISION_MM
            for text, left in zip(line, edges, strict=False):
                drawing.text(text or "", left + 1, top + REVISION_MM / 2, align=1, bold=not index)
    for edge in edges[1:-1]:
        drawing.line([(edge, 0), (edge, top)], "table")
    drawing.rectangle(0, top, width_mm, 0, "outline")
    return drawing


def _fill(drawing: Drawing, cell: Box, label: str, value: str) -> None:
    """In the largest letters that fit."""
    drawing.rectangle(*cell, "outline")
    drawing.text(label, cell.left + 1.5, cell.top - 2.2, align=1)
    room, high = cell.width - 4, cell.height - LABEL_MM
    for size in (LARGE, MEDIUM, SMALL):
        lines, most = wrapped(value, room, size, True), int(high / (LEADING * size))
        if len(lines) <= most and (size == SMALL or " ".join(lines).split() == value.split()):
            break
    else:
        lines = [*lines[: most - 1], shortened(" ".join(lines[most - 1 :]), room, size, True)]
    for index, line in enumerate(lines):
        y = cell.bottom + high / 2 + ((len(lines) - 1) / 2 - index) * LEADING * size
        drawing.text(line, cell.left + 2, y, size, 1, True)


def _logo(logo: Logo, room: Box) -> Picture:
    """As large as fits, in the middle."""
    data = b64decode(logo.png)
    width, height = size_px(data)
    k = min(room.width / width, room.height / height) / 2
    x, y = (room.left + room.right) / 2, (room.bottom + room.top) / 2
    return Picture(data, Box(x - k * width, y - k * height, x + k * width, y + k * height))
