"""Each block as strips of a page. Lengths are in mm, from a strip's top left corner."""

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import accumulate, repeat
from typing import NamedTuple

from estribo_adapters.report.blocks import Block, Charts, Heading, Paragraph, Signature, Table
from estribo_adapters.report.charts import drawn
from estribo_adapters.report.typeface import GAP, Pen, ems, packed, wrapped

WIDTH = 178.0
TEXT, SMALL, DETAIL = 2.95, 2.5, 2.4  # font sizes
LEADING = 1.3
PAD, INDENT = 0.8, 3.0
MOST_CELL_LINES = 60  # a row cannot run over a page
_HEADINGS = ((5.2, 0.0), (3.9, 6.0), (3.05, 3.4), (2.7, 1.8))  # size, and the space above


class Strip(NamedTuple):
    height: float
    drawn: str
    keep: bool = False  # with the next
    head: "Strip | None" = None  # to stand above it, if it opens a page
    heading: Heading | None = None


def strips(block: Block, pen: Pen, lang: str) -> Iterator[Strip]:
    if isinstance(block, Heading):
        yield _heading(block, pen)
    elif isinstance(block, Paragraph):
        yield from _paragraph(block, pen)
    elif isinstance(block, Table):
        yield from _table(block, pen)
    elif isinstance(block, Charts):
        edges = _edges(block.shares or [1] * len(block.charts))
        boxes = zip(block.charts, edges, edges[1:], strict=False)
        height = block.height_mm
        yield Strip(height + 1, "".join(drawn(chart, pen, a, b - 2, height, lang) for chart, a, b in boxes))
    else:
        yield from _signature(block, pen)


@lru_cache(maxsize=256)
def rule(y: float, thickness: float = 0.1, grey: float = 0.6, left: float = 0.0, right: float = WIDTH) -> str:
    return f"{grey} G {thickness} w {left:.1f} {y:.2f} m {right:.1f} {y:.2f} l S\n"


def _edges(shares: Sequence[float]) -> list[float]:
    return [WIDTH * share / sum(shares) for share in accumulate(shares, initial=0)]


def _heading(block: Heading, pen: Pen) -> Strip:
    (size, y), text = _HEADINGS[block.level], ""
    for line in wrapped(block.text, WIDTH / size, True)[:6]:
        y += LEADING * size
        text += pen.text(0, 0.3 * size - y, line, size, True, "red" if block.alarm else "black")
    return Strip(y + 1.0, text + (rule(-y - 0.2, 0.3, 0) if block.level == 1 else ""), True, heading=block)


def _paragraph(block: Paragraph, pen: Pen) -> Iterator[Strip]:
    size, colour = SMALL if block.small else TEXT, "red" if block.alarm else "black"
    if isinstance(block.text, str):
        lines = wrapped(block.text, WIDTH / size, block.bold)
    else:
        lines = packed(block.text, GAP, WIDTH / size, block.bold)
    for number, line in enumerate(lines, 1):
        after = (0.3 if block.small else 1.0) * (number == len(lines))
        keep = block.keep or (number in (1, len(lines) - 1) and number < len(lines))
        yield Strip(LEADING * size + after, pen.text(0, -size, line, size, block.bold, colour), keep)


@cache
def _longest_word(head: str) -> float:
    return max((ems(word, True) for word in head.split()), default=0.0)


def _widths(block: Table) -> list[float]:
    """Near its shares, but so that no cell is broken while another column has room. Figures are never broken."""
    needs = []
    for head, *cells in zip(*block.rows, strict=True):
        widest = max(_longest_word(head), *map(ems, set(cells), repeat(False)), 0.0)
        needs.append(SMALL * widest * (1.15 if block.bold else 1.0) + 2 * PAD + 0.1)
    widths = [WIDTH * share / sum(block.shares) for share in block.shares]
    if sum(needs) <= WIDTH:
        spare = [max(width - need, 0.0) for width, need in zip(widths, needs, strict=True)]
        return [need + each * (WIDTH - sum(needs)) / (sum(spare) or 1) for need, each in zip(needs, spare, strict=True)]
    room, words = WIDTH - sum(needs[block.left :]), sorted(needs[: block.left])
    most = max((room - sum(words[:at])) / (len(words) - at) for at in range(len(words)))
    return [min(need, most) for need in needs[: block.left]] + needs[block.left :] if most > 15 else widths


def _table(block: Table, pen: Pen) -> Iterator[Strip]:
    edges, step, head = _edges(_widths(block)), LEADING * SMALL, None
    rooms = [(b - a - 2 * PAD) / SMALL for a, b in zip(edges, edges[1:], strict=False)]
    places = [(edges[at] + PAD, 0) if at < block.left else (edges[at + 1] - PAD, 1) for at in range(len(rooms))]
    for index, row in enumerate(block.rows):
        bold, colour = not index or index in block.bold, "red" if index in block.alarms else "black"
        parts, count = [], 1
        for cell, room, (x, align) in zip(row, rooms, places, strict=True):
            if (width := ems(cell, bold)) <= room:
                parts.append(pen.text(x - align * SMALL * width, -SMALL - 0.15, cell, SMALL, bold, colour))
                continue
            for number, line in enumerate(wrapped(cell, room, bold)[:MOST_CELL_LINES]):
                parts.append(pen.text(x, -SMALL - 0.15 - number * step, line, SMALL, bold, colour, align))
                count = max(count, number + 1)
        height, text = count * step + 0.35, "".join(parts)
        if not index and not any(row):
            continue
        if not index:
            head = Strip(height + 0.6, f"1 0 0 1 0 -.6 cm .9 g 0 0 {WIDTH} {-height:.2f} re f\n{text}", True)
            yield head
            continue
        lines = [line for run in block.details.get(index, ()) for line in packed(run, GAP, (WIDTH - INDENT) / DETAIL)]
        for number, line in enumerate(lines):
            text += pen.text(
                INDENT, 0.2 - height - DETAIL, line, DETAIL, colour=colour if index in block.alarms else "blue"
            )
            height += LEADING * DETAIL + 0.4 * (number == len(lines) - 1)
        yield Strip(height, text + rule(-height), head=head)
    yield Strip(1.0, "")


def _signature(block: Signature, pen: Pen) -> Iterator[Strip]:
    """A line to write on for each field, the first and last twice as long."""
    yield Strip(5.0, "", True)
    yield from _paragraph(Paragraph(block.text, bold=True, keep=True), pen)
    edges, text = _edges([2, *[1] * (len(block.fields) - 2), 2]), ""
    for at, name in enumerate(block.fields):
        left, right = edges[at], edges[at + 1] - 3
        text += rule(-12, 0.2, 0, left, right) + pen.text(left, -15, name, SMALL)
        value = block.values[at] if at < len(block.values) else ""
        for number, line in enumerate(wrapped(value, (right - left) / SMALL)[:3][::-1]):
            text += pen.text(left, number * LEADING * SMALL - 11, line, SMALL)
    yield Strip(17.0, text)
