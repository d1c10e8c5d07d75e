"""Blocks that flow over A4 pages, with bookmarks and, after a cover, contents. The same blocks give the same bytes."""

import zlib
from collections.abc import Iterable, Iterator, Sequence
from io import BytesIO
from pathlib import Path
from typing import Any, NamedTuple

from reportlab import rl_config
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase.pdfdoc import PDFDictionary, PDFName, PDFStream
from reportlab.pdfgen.canvas import Canvas

from estribo_adapters.report.blocks import END, SUB, Block, Heading
from estribo_adapters.report.strips import SMALL, TEXT, WIDTH, Strip, rule, strips
from estribo_adapters.report.typeface import Pen, font, wrapped

POINTS_PER_MM = 72 / 25.4
PAGE, LEFT, TOP, BOTTOM = (210, 297), 19.0, 284.0, 16.0
LOGO = (50.0, 18.0)


class Cover(NamedTuple):
    above: Sequence[Block]  # the contents
    below: Sequence[Block]
    logo: bytes = b""


Page = list[tuple[float, Strip]]  # each strip with the height of its top


def write_document(
    blocks: Iterable[Block], path: Path, title: str, footer: str, lang: str = "en", cover: Cover | None = None
) -> None:
    """`lang` gives the decimal sign of the charts."""
    before, rl_config.useA85 = rl_config.useA85, 0  # ASCII85 is slow, and larger
    try:
        size = [side * POINTS_PER_MM for side in PAGE]
        pdf = Canvas(str(path), size, invariant=1, pageCompression=1, initialFontName=font(False).fontName)
        pdf.setTitle(title)
        pdf.setCreator("Estribo")
        pdf.setAuthor("")
        pdf.setSubject("")
        pen = Pen(pdf)
        pages = _pages([strip for block in blocks for strip in strips(block, pen, lang)])
        front = _front(cover, pages, pen, lang) if cover else []
        if cover and cover.logo:
            box = (POINTS_PER_MM * side for side in (LEFT + WIDTH - LOGO[0], TOP - LOGO[1], *LOGO))
            pdf.drawImage(ImageReader(BytesIO(cover.logo)), *box, mask="auto", preserveAspectRatio=True, anchor="ne")
        _write(pdf, pen, front, pages, footer)
    finally:
        rl_config.useA85 = before


def _pages(all_strips: Sequence[Strip]) -> list[Page]:
    needs = [0.0] * (len(all_strips) + 1)  # the room that each needs, with those that it keeps
    for index in reversed(range(len(all_strips))):
        needs[index] = all_strips[index].height + needs[index + 1] * all_strips[index].keep
    pages: list[Page] = [[]]
    y = TOP
    for strip, need in zip(all_strips, needs, strict=False):
        if strip.drawn and pages[-1] and y - (need if need < (TOP - BOTTOM) / 2 else strip.height) < BOTTOM:
            pages.append([(TOP, strip.head)] if strip.head else [])
            y = TOP - (strip.head.height if strip.head else 0)
        pages[-1].append((y, strip))
        y -= strip.height
    return pages


def _headings(pages: Sequence[Page], first: int) -> Iterator[tuple[int, float, Heading]]:
    for number, page in enumerate(pages, first):
        yield from ((number, y, one.heading) for y, one in page if one.heading and one.heading.level in (1, 2))


def _front(cover: Cover, pages: Sequence[Page], pen: Pen, lang: str) -> list[Page]:
    """A line of the contents carries its chapter's heading, to become a link."""

    def laid(first: int) -> list[Page]:
        contents = [
            Strip(
                4.6,
                pen.text(0, -3.4, one.text, TEXT)
                + pen.text(WIDTH, -3.4, str(page), TEXT, align=1)
                + rule(-4.6, grey=0.8),
                heading=Heading(one.text, -1),
            )
            for page, _, one in _headings(pages, first)
            if one.level == 1
        ]
        above, below = ([x for block in part for x in strips(block, pen, lang)] for part in (cover.above, cover.below))
        return _pages([Strip(LOGO[1] + 2 if cover.logo else 8.0, ""), *above, *contents, *below])

    return laid(len(laid(1)) + 1)


def _write(pdf: Any, pen: Pen, front: Sequence[Page], pages: Sequence[Page], footer: str) -> None:
    total, foot = len(front) + len(pages), wrapped(footer, (WIDTH - 20) / SMALL)[0]
    headings = list(_headings(pages, len(front) + 1))
    chapters = iter([index for index, (_, _, one) in enumerate(headings) if one.level == 1])
    by_page: dict[int, list[int]] = {}
    for index, (number, _, _) in enumerate(headings):
        by_page.setdefault(number, []).append(index)
    in_chapter, current = False, ""
    for number, page in enumerate([*front, *pages], 1):
        goes_on = "" if page and page[0][1].heading else wrapped(current, WIDTH / SMALL)[0]
        for index in by_page.get(number, ()):
            _, y, one = headings[index]
            current = one.text
            in_chapter |= one.level == 1
            pdf.bookmarkPage(str(index), fit="XYZ", left=0, top=y * POINTS_PER_MM)
            name = "".join(c if c.isprintable() else " " for c in one.text.replace(SUB, "").replace(END, ""))
            pdf.addOutlineEntry(name, str(index), level=int(one.level == 2 and in_chapter), closed=True)
        for y, strip in page if number <= len(front) else ():
            if strip.heading and strip.heading.level < 0:
                box = [POINTS_PER_MM * side for side in (LEFT, y - strip.height, LEFT + WIDTH, y)]
                pdf.linkRect("", str(next(chapters)), box, relative=0, thickness=0)
        parts = [f"q 1 0 0 1 0 {y:.2f} cm\n{strip.drawn}Q\n" for y, strip in page if strip.drawn]
        parts += [pen.text(WIDTH, TOP + 2, goes_on, SMALL, colour="grey", align=1)]
        parts += [rule(13), pen.text(0, 9.8, foot, SMALL, colour="grey")]
        parts.append(pen.text(WIDTH, 9.8, f"{number} / {total}", SMALL, align=1))
        pdf.addLiteral(
            f"{POINTS_PER_MM:.5f} 0 0 {POINTS_PER_MM:.5f} {LEFT * POINTS_PER_MM:.2f} 0 cm 1 j\n" + "".join(parts)
        )
        pdf.showPage()
        _deflate(pdf._doc.Pages.pages[-1])
    if front:
        pdf.showOutline()
    pdf.save()


def _deflate(page: Any) -> None:
    """reportlab's own level takes thrice the time, for a file that is a sixth smaller."""
    page.Contents = PDFStream(
        PDFDictionary({"Filter": PDFName("FlateDecode")}), zlib.compress(page.stream.encode("latin-1"), 2)
    )
