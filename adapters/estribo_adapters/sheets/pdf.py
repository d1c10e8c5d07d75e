"""Sheets as a PDF. The same sheets give the same bytes."""

import math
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
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from estribo.model.geometry import Array
from estribo_adapters.sheets.drawing.font import CAPITAL, NARROW, font, lettered, one_line
from estribo_adapters.sheets.drawing.primitives import PENS, TEXT_BOX, Drawing, Sheet, Text, strokes_of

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
        lettering = _Lettering(pdf)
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


class _Lettering:
    """A document's texts as operators, since reportlab's text objects take five times as long."""

    def __init__(self, pdf: Canvas) -> None:
        self._document = pdf._doc
        self._codes: dict[TTFont, dict[int, str]] = defaultdict(dict)  # of the letters in each font's first subset
        self._known: dict[tuple[str, float, float, bool], tuple[str, float, float]] = {}

    def shown(self, texts: Sequence[Text]) -> str:
        orders, places, pen, known = [], list[float](), "", self._known
        for text, x, y, height, angle_deg, bold, its_pen, _, _ in texts:
            if pen != its_pen:
                orders.append("{} {} {} rg\n".format(*PENS[pen := its_pen].colour))
            order, dx, dy = known.get(key := (text, height, angle_deg, bold)) or self._learnt(*key)
            orders.append(order)
            places += x - dx, y - dy
        whole, hundredths = np.divmod(np.rint(np.maximum(places, 0) * 100).astype(int), 100)
        return f"BT\n{''.join(orders) % tuple(np.column_stack([whole, hundredths]).ravel().tolist())}ET"

    def _learnt(self, text: str, height: float, angle_deg: float, bold: bool) -> tuple[str, float, float]:
        """Its operators but for its place, and the step from its start to its middle."""
        face, printed, width = lettered(text, bold)
        matrix, along_x, along_y, up_x, up_y = _matrix(height, angle_deg)
        codes = self._codes[face]
        if len(digits := printed.translate(codes)) == 2 * len(printed) and printed:
            runs = [(0, digits)]
        else:
            runs = [(subset, run.hex()) for subset, run in face.splitString(printed, self._document)]
            if [subset for subset, _ in runs] == [0]:
                codes |= {ord(letter): runs[0][1][2 * at : 2 * at + 2] for at, letter in enumerate(printed)}
        shows = " ".join([f"{face.getSubsetInternalName(at, self._document)} 1 Tf <{run}> Tj" for at, run in runs])
        found = f"{matrix} %d.%02d %d.%02d Tm {shows}\n", along_x * width / 2 + up_x, along_y * width / 2 + up_y
        return self._known.setdefault((text, height, angle_deg, bold), found)


@cache
def _matrix(height: float, angle_deg: float) -> tuple[str, float, float, float, float]:
    """A text's matrix, its unit of width, and the step from its baseline to its middle."""
    cos, sin, size = math.cos(math.radians(angle_deg)), math.sin(math.radians(angle_deg)), height / CAPITAL
    x, y = NARROW * size * cos, NARROW * size * sin
    matrix = " ".join(f"{round(term, 4) + 0.0:g}" for term in (x, y, -size * sin, size * cos))
    return matrix, x, y, -sin * height / 2, cos * height / 2


class _Deflate:
    """A filter for reportlab. At its own level, compressing takes as long as all the rest."""

    pdfname = "FlateDecode"

    def encode(self, text: str) -> bytes:
        return zlib.compress(text.encode(), 1)
