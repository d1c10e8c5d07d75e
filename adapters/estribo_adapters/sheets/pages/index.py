"""The index: the list of sheets, the general notes, the building's quantities and loads, and its warnings."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import NamedTuple

from estribo.model.results import Results
from estribo_adapters.language import translated
from estribo_adapters.language.warnings import grade_of, remedy_of, worst_first
from estribo_adapters.sheets.common.bars import grouped
from estribo_adapters.sheets.common.detail import LEADING, Detail
from estribo_adapters.sheets.common.tables import HEAD_MM, ROW_MM, Cells, table
from estribo_adapters.sheets.common.words import Words
from estribo_adapters.sheets.drawing.drawing import Drawing
from estribo_adapters.sheets.drawing.font import wrapped
from estribo_adapters.sheets.drawing.primitives import MEDIUM, SMALL
from estribo_adapters.sheets.pages.arranging import Page
from estribo_adapters.sheets.pages.contents import scales_of, title_of
from estribo_adapters.sheets.pages.flow import Block, flow_of
from estribo_adapters.sheets.pages.index_tables import WIDTH_MM, Listing, listings
from estribo_adapters.sheets.pages.index_words import INDEX_WORDS
from estribo_adapters.sheets.pages.notes import numbered
from estribo_adapters.sheets.pages.panel import Panel

MOST_ALIKE = 8  # warnings of one code, unless they concern the site
MOST_NAMED = 60  # members that do not pass


class Paragraph(NamedTuple):
    text: str
    bold: bool = False
    pen: str = "text"
    follows: bool = False  # it stays in the column of the one before


def index_pages(results: Results, pages: Sequence[Page], panel: Panel) -> list[Page]:
    """The sheets that go before these."""
    say, details = replace(panel.say, own=INDEX_WORDS), [detail for page in pages for detail, _ in page]
    rest = [
        _text(say("general-notes"), _notes(details, panel), say),
        _text(say("execution"), map(Paragraph, numbered(panel.notes.execution)), say),
        _text(say("warnings"), _warnings(results, say), say),
        *map(_table, listings(results, panel.notes.bends, say)),
    ]
    entries = [(title_of(page, results, say), scales_of(page)) for page in pages]
    foot = panel.foot([Detail(subject="index", name="", drawing=Drawing())]).boxes
    flow = flow_of([_table(_list(1, entries, say)), *rest], WIDTH_MM, foot, panel)
    return flow.pages([_table(_list(flow.sheets, entries, say)), *rest], "index")  # other numbers take the same room


def _list(count: int, entries: Sequence[tuple[str, str]], say: Words) -> Listing:
    widths = (12.0, WIDTH_MM - 12 - 44, 44.0)
    body: list[Cells] = [("1" if count == 1 else f"1-{count}", say("index"), "")]
    for number, entry in enumerate(entries, count + 1):
        title, scales = (wrapped(text, width - 2, SMALL) for text, width in zip(entry, widths[1:], strict=True))
        body += zip_longest([str(number)], title, scales, fillvalue="")
    return Listing(say("list"), say("list-heads"), widths, body, flush_left=(1, 2))


def _table(listing: Listing) -> Block:
    title, heads, widths, body, flush_left = listing
    starts = [not isinstance(cells, str) and bool(cells[0]) for cells in body]
    return Block(title, HEAD_MM, ROW_MM, starts, lambda a, b: table(title, heads, widths, body[a:b], flush_left))


def _text(title: str, paragraphs: Iterable[Paragraph], say: Words) -> Block:
    """No column ends with a heading, or within a paragraph."""
    lines, starts, follows = list[Paragraph](), list[bool](), False
    for one in paragraphs:
        own = wrapped(one.text, WIDTH_MM, SMALL, one.bold)
        lines += [one._replace(text=line) for line in own]
        starts += [not (at or follows or one.follows) for at in range(len(own))]
        follows = one.bold

    def draw(first: int, last: int) -> Drawing:
        drawing = Drawing()
        drawing.text(f"{title} {say('continued')}" if first else title, 0, 5.5, MEDIUM, 1, True)
        drawing.line([(0, 3), (WIDTH_MM, 3)], "outline")
        for index, (line, bold, pen, _) in enumerate(lines[first:last]):
            drawing.text(line, 0, -index * LEADING * SMALL, SMALL, 1, bold, pen)
        return drawing

    return Block(title, 5.5, LEADING * SMALL, starts, draw)


def _notes(details: Sequence[Detail], panel: Panel) -> list[Paragraph]:
    """A small sheet may lack the room to tell how its details are read."""
    say, subjects = panel.say, list(dict.fromkeys(one.subject for one in details))
    texts = [*panel.notes.general, *panel.notes.on_work(subjects, any(one.rows for one in details))]
    if say.paper.is_small:
        texts += [f"{say(subject)}. {text}" for subject, text in panel.notes.on_reading(subjects).items()]
    return [Paragraph(text) for text in numbered(texts)]


def _warnings(results: Results, say: Words) -> Iterator[Paragraph]:
    if not results.passed:
        yield Paragraph(f"{say('severe')}. {say('not-passed-why')}", True, "alert")
    for check in (check for check in results.checks if not check.passed):
        clause = translated(check.clause.cite(results.project.settings.edition), say.lang)
        yield Paragraph(f"• {say('building-fails', clause=clause, demand=check.demand, capacity=check.capacity)}")
    if failing := [member.id for member in results.members if member.design.status != "pass"]:
        more = say("more-warnings", len(failing) - MOST_NAMED) * (len(failing) > MOST_NAMED)
        yield Paragraph(f"• {say('not-passing', ', '.join(failing[:MOST_NAMED]))} {more}")
    for same in grouped(worst_first(results.warnings), lambda warning: warning.code):
        code, shown = same[0].code, [one for index, one in enumerate(same) if index < MOST_ALIKE or one.message_pt]
        yield Paragraph(f"{say(grade_of(code))} ({code})", True, "alert" if grade_of(code) == "severe" else "text")
        texts = [(say.lang == "pt" and one.message_pt) or translated(one.message, say.lang) for one in shown]
        texts += [say("more-warnings", len(same) - len(shown))] * (len(same) > len(shown))
        yield from (Paragraph(f"• {text}") for text in dict.fromkeys(texts))
        if (remedy := remedy_of(code, say.lang)) not in texts[0]:
            yield Paragraph(say("remedy", remedy), follows=True)
