"""Sheets as a PDF. The same sheets give the same bytes."""

import zlib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from io import BytesIO
from pathlib import Path

import numpy as np
from reportlab import rl_config
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase.pdfdoc import PDFStream
from reportlab.pdfgen.canvas import Canvas

from estribo.model.geometry import Array
from estribo_adapters.sheets.drawing.drawing import Drawing, Sheet
from estribo_adapters.sheets.drawing.font import font, one_line
from estribo_adapters.sheets.drawing.primitives import PENS, TEXT_BOX, Text, strokes_of
from estribo_adapters.sheets.pdf_text import Lettering

POINTS_PER_MM = 72 / 25.4
ARC = 0.5523  # the handle of a cubic that draws a quarter circle
_HANDLES = np.append(1, np.outer([1, 1j, -1, -1j], [1 + ARC * 1j, ARC + 1j, 1j]))
RING = np.column_stack([_HANDLES.real, _HANDLES.imag])
STEPS = 100  # in a millimetre: whole numbers are quick to write


def write_pdf(sheets: Sequence[Sheet], path: Path, title: str) -> None:
    before, rl_config.useA85 = rl_config.useA85, 0  # ASCII85 costs a third of the time
    try:
        pdf = Canvas(str(path), invariant=1, pageCompression=1, initialFontName=font(False).fontName)
        pdf.setTitle(title)
        pdf.setCreator("Estribo")
        pdf.setAuthor("")
        pdf.setSubject("")
        pdf.setViewerPreference("PrintScaling", "None")
        lettering = Lettering(pdf)
        for number, sheet in enumerate(sheets, 1):
            pdf.setPageSize([side * POINTS_PER_MM for side in sheet.size_mm])
            _bookmark(pdf, sheet, number)
            pdf.scale(POINTS_PER_MM, POINTS_PER_MM)
            pdf.addLiteral("\n".join([*_paths(sheet.drawing), lettering.shown(sheet.drawing.texts)]))
            for data, box in sheet.drawing.pictures:
                pdf.drawImage(ImageReader(BytesIO(data)), box.left, box.bottom, box.width, box.height, mask="auto")
            pdf.showPage()
            page = pdf._doc.Pages.pages[-1]
            page.Contents = PDFStream(content=page.stream, filters=[_Deflate()])
        pdf.showOutline()
        pdf.save()
    finally:
        rl_config.useA85 = before


def _bookmark(pdf: Canvas, sheet: Sheet, number: int) -> None:
    pdf.bookmarkPage(str(number))
    pdf.addOutlineEntry(f"{number}. {one_line(sheet.title)}", str(number), closed=True)
    for index, (name, box) in enumerate(sheet.bookmarks):
        left, bottom, right, top = (side * POINTS_PER_MM for side in box)
        pdf.bookmarkPage(f"{number}.{index}", fit="FitR", left=left, bottom=bottom, right=right, top=top)
        pdf.addOutlineEntry(one_line(name), f"{number}.{index}", level=1)


def _paths(drawing: Drawing) -> Iterator[str]:
    """All the strokes of a pen are one path. Fills stay apart, since two that overlap could cancel."""
    orders: dict[tuple[str, bool], list[str]] = defaultdict(list)
    points: dict[tuple[str, bool], list[Array]] = defaultdict(list)
    for path, name, closed, filled in drawing.lines:
        orders[key := (name, filled)].append(_polyline(len(path), closed, filled))
        points[key].append(path)
    for name, strokes in strokes_of(drawing.dimensions).items():
        orders[name, False].append(_polyline(2, False, False) * len(strokes))
        points[name, False].append(strokes.reshape(-1, 2))
    circles: dict[tuple[str, bool], list[tuple[float, ...]]] = defaultdict(list)
    for circle in drawing.circles:
        circles[circle[3:]].append(circle[:3])
    for (name, filled), found in circles.items():
        same = np.array(found)[:, None]
        orders[name, filled].append(("%d %d m" + " %d %d %d %d %d %d c" * 4 + " f" * filled + "\n") * len(found))
        points[name, filled].append((RING * same[..., 2:] + same[..., :2]).reshape(-1, 2))
    yield f"q {1 / STEPS} 0 0 {1 / STEPS} 0 0 cm 1 J 1 j"
    for name, pen in PENS.items():
        colour, dashes = " ".join(map(str, pen.colour)), " ".join(f"{dash * STEPS:.0f}" for dash in pen.dash_mm)
        yield f"{colour} RG {colour} rg {pen.width_mm * STEPS:.0f} w [{dashes}] 0 d"
        for filled in (True, False):
            if points[name, filled]:
                yield _filled_in("".join(orders[name, filled]), np.concatenate(points[name, filled]))
                yield "" if filled else "S"
    masks = _masks([text for text in drawing.texts if text.masks])
    yield f"1 g {_filled_in(_polyline(4, False, True) * len(masks), masks)} Q"


def _masks(texts: Sequence[Text]) -> Array:
    """(text, corner, coordinate)."""
    x, y, height, angle_deg, width = np.reshape([(*text[1:5], text.width) for text in texts], (-1, 5)).T[..., None]
    corners = (width * (-1, 1, 1, -1) + 1j * TEXT_BOX * height * (-1, -1, 1, 1)) / 2
    corners = x + 1j * y + corners * np.exp(1j * np.radians(angle_deg))
    return np.stack([corners.real, corners.imag], axis=-1)


@cache
def _polyline(count: int, closed: bool, filled: bool) -> str:
    return "%d %d m" + " %d %d l" * (count - 1) + " h" * closed + " f" * filled + "\n"


def _filled_in(orders: str, points: Array) -> str:
    return orders % tuple(np.rint(points * STEPS).astype(int).ravel().tolist())


class _Deflate:
    """A filter for reportlab. At its own level, compressing takes as long as all the rest."""

    pdfname = "FlateDecode"

    def encode(self, text: str) -> bytes:
        return zlib.compress(text.encode(), 1)
