"""Details onto sheets. Each sheet holds a run of them with none left out, so that a member is found by its mark."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import accumulate, takewhile

from estribo_adapters.sheets.common.detail import CARPENTERS, Detail
from estribo_adapters.sheets.common.tables import bar_table, in_columns, lines_in
from estribo_adapters.sheets.pages.arranging import Page, arranged, first_place, room_of, spread_out
from estribo_adapters.sheets.pages.panel import Panel
from estribo_adapters.sheets.pages.parting import in_parts

# Shares of the frame, with the tables, the notes and the title block.
SPARSE = 0.55
LEAST = (0.52, 0.47, 0.42, 0.35)  # a sheet is topped up to the first of these that those before it can spare
FULL_ENOUGH = 0.68  # short of this, a sheet's details may leave the order of reading to let more in
FULLEST = 0.92  # the gaps take the rest
REACH = 5  # sheets before a sparse one that may change for it


def pack(stages: Iterable[Iterable[Detail]], panel: Panel) -> list[Page]:
    """A stage of the work begins a sheet, unless the last one is sparse or has room for all of it."""
    pages: list[Page] = []
    for stage in stages:
        waiting = [part for detail in stage for part in _fitting(detail, panel)]
        if pages and waiting:
            last = _details(pages[-1])
            if panel.share(last) < SPARSE:
                pages[-1] = _longest(pages[-1], waiting, panel)
            elif panel.share([*last, *waiting]) < FULLEST:
                pages[-1] = arranged([*last, *waiting], panel) or pages[-1]
            waiting = waiting[len(pages[-1]) - len(last) :]
        while waiting:
            pages.append(_longest([(waiting[0], first_place(waiting[0], panel))], waiting[1:], panel))
            waiting = waiting[len(pages[-1]) :]
    for at in range(len(pages) - 1, 0, -1):
        share = panel.share(_details(pages[at]))
        tried = (_topped_up(pages[max(at - REACH, 0) : at + 1], least, panel) for least in LEAST if least > share)
        if evened := next(filter(None, tried), None):
            pages[at + 1 - len(evened) : at + 1] = evened
    return [spread_out(page, panel) for page in pages]


def _details(page: Page) -> list[Detail]:
    return [detail for detail, _ in page]


def _longest(page: Page, waiting: Sequence[Detail], panel: Panel) -> Page:
    """With as many of these as fit after its own."""
    own, best = _details(page), page
    areas = accumulate(one.box.width * one.box.height for one in waiting)
    low, high = 0, len(list(takewhile(lambda area: area < FULLEST * panel.frame.width * panel.frame.height, areas)))
    while low < high:
        count = (low + high + 1) // 2
        details = [*own, *waiting[:count]]
        if panel.share(details) < FULLEST and (found := arranged(details, panel, any_order=False)):
            low, best = count, found
        else:
            high = count - 1
    while low < len(waiting) and (panel.share(_details(best)) < FULL_ENOUGH or _are_one(best[-1][0], waiting[low])):
        if not (found := arranged([*own, *waiting[: low + 1]], panel)):
            break
        low, best = low + 1, found
    rest = list(takewhile(partial(_are_one, best[-1][0]), waiting[low:]))
    begun = list(takewhile(partial(_are_one, best[-1][0]), _details(best)[::-1]))[::-1]
    # What belongs together is not parted if it fits the next sheet whole.
    left = _details(best)[: -len(begun)]
    can_wait = rest and len(begun) <= low and (rest[0].subject in CARPENTERS or panel.share(left) > LEAST[-1])
    if can_wait and panel.share(begun + rest) < FULLEST and arranged(begun + rest, panel):
        return arranged(left, panel) or best[: len(left)]
    return best


def _are_one(detail: Detail, other: Detail) -> bool:
    """A floor's formwork plan with its sections and tables, or two of a series."""
    if detail.subject in CARPENTERS:
        return (detail.subject, detail.storeys) == (other.subject, other.storeys)
    return bool(detail.series) and detail.series == other.series


def _may_part(detail: Detail, following: Detail, overleaf: Detail) -> bool:
    return not _are_one(detail, following) or _are_one(detail, overleaf)  # which is parted already


def _topped_up(pages: Sequence[Page], least: float, panel: Panel) -> list[Page] | None:
    """The last of them, each filled to that share from the end of the one before. None if they cannot be."""
    *earlier, page = pages
    details, done = _details(page), list[Page]()
    while panel.share(details) < least:
        if not earlier:
            return None
        before = _details(page := earlier.pop())
        cuts = (at for at in range(len(before) - 1, 0, -1) if _may_part(before[at - 1], before[at], details[0]))
        cut = next((at for at in cuts if panel.share(before[at:] + details) >= least), 0)
        if not cut or not (found := arranged(before[cut:] + details, panel)):
            return None
        details, done = before[:cut], [found, *done]
    return [arranged(details, panel) or page[: len(details)], *done]


def _fitting(detail: Detail, panel: Panel) -> Iterator[Detail]:
    """As details that each fit a sheet. Rows that find no room beside one follow it, as tables of their own."""
    say, place = panel.say, first_place(detail, panel)
    beside = panel.columns([detail], [place]) if room_of(panel).grown(0.01).covers(place) else None
    for part in in_parts(detail, say) if beside is None else [detail]:
        columns = beside or panel.columns([part], [first_place(part, panel)]) or []
        held = sum(map(len, in_columns(part.rows, [lines_in(column.height) for column in columns[::-1]])))
        yield part if held == len(part.rows) else replace(part, rows=part.rows[:held])
        rest, name = part.rows[held:], f"{say('bar-table')}: {part.name}"
        lines = min(lines_in(say.paper.field.height), 60)
        for rows in filter(None, in_columns(rest, [lines] * len(rest))):
            table = bar_table(rows, say)
            yield replace(part, name=name, drawing=table, scales=(), rows=tuple(rows), meshes=(), is_table=True)
