"""Where the details of one sheet go: each as high and as far left as it can, round the tables and the title block."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from itertools import groupby, product

from estribo_adapters.sheets.common.detail import CARPENTERS, GAP_MM, Detail
from estribo_adapters.sheets.drawing.primitives import Box
from estribo_adapters.sheets.pages.panel import Panel

TABULATED = (*CARPENTERS, "wall-loads")  # a detail of these that has no scale is a table
LETTERINGS = (2.0, 1.75, 1.5, 1.25)
WIDER_GAPS_MM = ((20.0, 28.0), (GAP_MM, 28.0), (GAP_MM, 16.0))
WAYS = ("as they fall", "bands", "columns")  # in which floors may share a sheet
ROOMY = 0.7  # a sheet that is less full is spread out

Page = list[tuple[Detail, Box]]
Size = tuple[float, float]
Space = tuple[float, float, float, float]  # less its top, left, bottom and right: so they sort as one reads


def room_of(panel: Panel) -> Box:
    left, bottom, right, top = panel.frame
    return Box(left + 4, bottom + 3, right - 4, top - 3)


def first_place(detail: Detail, panel: Panel) -> Box:
    room = room_of(panel)
    return detail.box.moved(room.left - detail.box.left, room.top - detail.box.top)


def arranged(details: Sequence[Detail], panel: Panel, any_order: bool = True) -> Page | None:
    """As they read if they fit so; else the widest first, or the tallest. None if they do not fit."""
    if len(details) == 1:
        return [(details[0], first_place(details[0], panel))]
    if any(one.rows for one in details) and any(one.subject in CARPENTERS for one in details):
        return None
    sizes, given = [(one.box.width, one.box.height) for one in details], tuple(range(len(details)))
    lots = list(map(_lot, details))
    ranks = list(map(lots.index, lots))
    others = (tuple(sorted(given, key=lambda at: (ranks[at], -(sizes[at][way] // 20)))) for way in (0, 1) if any_order)
    boxes = _boxes(details, sizes, list(dict.fromkeys((given, *others))), (GAP_MM, GAP_MM), panel)
    return list(zip(details, boxes, strict=True)) if boxes else None


def spread_out(page: Page, panel: Panel) -> Page:
    """Paper that would stay blank goes to larger letters in the plans' tables, and then to wider gaps."""
    details = [detail for detail, _ in page]
    if any(map(_is_table, details)):
        page = next(filter(None, (_with_larger_tables(details, by, panel) for by in LETTERINGS)), page)
        details = [detail for detail, _ in page]
    for gaps in WIDER_GAPS_MM if page[1:] and panel.share(details) < ROOMY else ():
        if boxes := _boxes(details, [(box.width, box.height) for _, box in page], [range(len(page))], gaps, panel):
            return list(zip(details, boxes, strict=True))
    return page


def lowest_places(taken: Sequence[Box], size: Size, most: int, panel: Panel) -> list[Box]:
    """Blank places of that size, from the foot of the sheet up, and from the right."""
    (left, bottom, right, top), (width, height), found = room_of(panel), size, list[Box]()
    free = [(-top, left, bottom, right)]
    for box in taken:
        free = [x for x in _less(free, *box.grown(GAP_MM / 2)) if x[3] - x[1] >= width and -x[0] - x[2] >= height]
    while len(found) < most:
        if not (corners := [(y, -x) for sunk, start, y, x in free if x - start >= width and -sunk - y >= height]):
            break
        low, less_right = min(corners)
        found.append(Box(-less_right - width, low, -less_right, low + height))
        free = _less(free, *found[-1].grown(GAP_MM / 2))
    return found


def _with_larger_tables(details: Sequence[Detail], by: float, panel: Panel) -> Page | None:
    """In the order of reading, or None if they do not fit so."""
    factors = [by if _is_table(one) else 1.0 for one in details]
    sizes = [(one.box.width * k, one.box.height * k) for one, k in zip(details, factors, strict=True)]
    if not (boxes := _boxes(details, sizes, [range(len(details))], (GAP_MM, GAP_MM), panel)):
        return None
    larger = (replace(one, drawing=one.drawing.enlarged(by)) if _is_table(one) else one for one in details)
    return list(zip(larger, boxes, strict=True))


def _lot(detail: Detail) -> tuple[str, ...]:
    """Details change places only within it."""
    if detail.subject in CARPENTERS:
        return detail.subject, *detail.storeys
    return ("bottom" if detail.subject == "top" else detail.subject,)


def _is_table(detail: Detail) -> bool:
    return detail.subject in TABULATED and not detail.scales


def _boxes(
    details: Sequence[Detail], sizes: Sequence[Size], orders: Sequence[Sequence[int]], gaps: Size, panel: Panel
) -> list[Box] | None:
    """By the first order of placing, and the first shape of the bar tables, that leave room for all."""
    left, bottom, right, top = room_of(panel)
    blank = [(-top, left, bottom, right)]
    for box in panel.foot(details).boxes:
        blank = _less(blank, *box.grown(2.9))
    starts = []
    for columns in panel.table_rooms(details):
        starts.append(blank)
        for box in columns:
            starts[-1] = _less(starts[-1], box.left - 3, box.bottom, box.right + 3, box.top + 4.1)
    lots = [_lot(one) if one.subject in CARPENTERS else () for one in details]
    for order, free, way in product(orders, starts, WAYS if len(set(lots)) > 1 else WAYS[:1]):
        boxes: dict[int, Box] = {}
        held: list[Box] = []
        for lot, indices in groupby(order, lots.__getitem__):
            own, usable = list(indices), free
            if lot and way == "columns" and (first := _filled(free, [sizes[own[0]]], gaps)[0]):
                usable = _less(free, first[0].left + max(sizes[at][0] for at in own) + 0.1, bottom, right, top)
            found, rest = _filled(usable, [sizes[at] for at in own], gaps)
            if len(found) < len(own):
                break
            if lot:  # nothing stands among one floor's views and tables, or it would be read with them
                box = reduce(Box.joined, found)
                if any(map(box.overlaps, held)):
                    break
                held.append(box)
                rest = _less(free, *(box._replace(left=left, right=right) if way == "bands" else box).grown(GAP_MM))
            boxes, free = boxes | dict(zip(own, found, strict=True)), rest
        else:
            if panel.holds(details, placed := [boxes[at] for at in range(len(details))]):
                return placed
    return None


def _filled(free: list[Space], sizes: Sequence[Size], gaps: Size) -> tuple[list[Box], list[Space]]:
    """The places of those that come before the first with no room, and the room that is left."""
    found, (across, down) = [], gaps
    for width, height in sizes:
        for sunk, left, bottom, right in free:
            if width <= right - left and height <= -sunk - bottom:
                break
        else:
            break
        found.append(Box(left, -sunk - height, left + width, -sunk))
        free = _less(free, left - across, -sunk - height - down, left + width + across, down - sunk)
    return found, free


def _less(free: Sequence[Space], left: float, bottom: float, right: float, top: float) -> list[Space]:
    """The largest free rectangles that are left when this one is taken."""
    kept, cut = list[Space](), list[Space]()
    for space in free:
        sunk, x0, y0, x1 = space
        if x0 < right and left < x1 and y0 < top and bottom < -sunk:
            cut += (sunk, x0, y0, left), (sunk, right, y0, x1), (-bottom, x0, y0, x1), (sunk, x0, top, x1)
        else:
            kept.append(space)
    # One that covers another is wider, or as wide and taller, so it is met first.
    usable = [(x0 - x1, sunk + y0, sunk, x0, y0, x1) for sunk, x0, y0, x1 in cut if x1 - x0 > 20 and sunk + y0 < -15]
    for _, _, sunk, x0, y0, x1 in sorted(usable):
        for a, b, c, d in kept:
            if a <= sunk and b <= x0 and c <= y0 and d >= x1:
                break
        else:
            kept.append((sunk, x0, y0, x1))
    return sorted(kept)
