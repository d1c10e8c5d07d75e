"""Tables and notes that run down the columns of one sheet or more, in the largest letters that the paper allows."""

from collections.abc import Callable, Iterator, Sequence
from itertools import cycle
from typing import NamedTuple

from estribo_adapters.sheets.common.detail import GAP_MM, Detail
from estribo_adapters.sheets.drawing.drawing import Drawing
from estribo_adapters.sheets.drawing.primitives import Box
from estribo_adapters.sheets.pages.arranging import Page, room_of
from estribo_adapters.sheets.pages.panel import Panel

LEADINGS = (1.45, 1.3, 1.15, 1.0)
FEWEST_LINES = 6  # on each side of a break


class Block(NamedTuple):
    title: str
    head_mm: float
    line_mm: float
    starts: Sequence[bool]  # for each line, whether a column may begin with it
    draw: Callable[[int, int], Drawing]  # some of its lines, under its heading


class Piece(NamedTuple):
    sheet: int
    left: float
    top: float
    block: int
    lines: tuple[int, int]


class Flow(NamedTuple):
    by: float
    leading: float
    pieces: Sequence[Piece]

    @property
    def sheets(self) -> int:
        return self.pieces[-1].sheet + 1

    def pages(self, blocks: Sequence[Block], subject: str) -> list[Page]:
        pages: list[Page] = [[] for _ in range(self.sheets)]
        for sheet, left, top, at, lines in self.pieces:
            drawing = blocks[at].draw(*lines).enlarged(self.by, self.leading)
            one = Detail(subject=subject, name=blocks[at].title, drawing=drawing)
            pages[sheet].append((one, one.box.moved(left - one.box.left, top - one.box.top)))
        return pages


def flow_of(blocks: Sequence[Block], width_mm: float, foot: Sequence[Box], panel: Panel) -> Flow:
    """On the fewest sheets, in two columns or more that take the whole width."""
    room, flows = room_of(panel), []
    for count in range(2, int((room.width + GAP_MM) / (width_mm + GAP_MM)) + 1):
        pitch, columns = (room.width + GAP_MM) / count, []
        for left in (room.left + at * pitch for at in range(count)):
            strip = room._replace(left=left, right=left + pitch - GAP_MM)
            columns.append(strip._replace(bottom=max([room.bottom, *(x.top + 3 for x in foot if x.overlaps(strip))])))
        by = (pitch - GAP_MM) / width_mm
        flows += [Flow(by, leading, list(_pieces(blocks, columns, by * leading))) for leading in LEADINGS]
    return min(flows, key=lambda flow: flow.sheets)


def _pieces(blocks: Sequence[Block], columns: Sequence[Box], up: float) -> Iterator[Piece]:
    onward = enumerate(cycle(columns))
    number, column = next(onward)
    top = column.top
    for at, block in enumerate(blocks):
        first, count = 0, len(block.starts)
        while first < count:
            most = first + int(((top - column.bottom) / up - block.head_mm) / block.line_mm)
            breaks = range(min(most, count - FEWEST_LINES), first + FEWEST_LINES - 1, -1)
            last = count if most >= count else next((line for line in breaks if block.starts[line]), first)
            if last == first and top == column.top:  # not even a whole column holds its first paragraph
                last = max(most, first)
            if last > first:
                yield Piece(number // len(columns), column.left, top, at, (first, last))
                top -= up * (block.head_mm + (last - first) * block.line_mm) + GAP_MM
            if (first := last) < count:
                number, column = next(onward)
                top = column.top
