"""Each sheet as a DXF, in millimetres of paper, with a layer for each pen. The same sheet gives the same bytes.

The entities are written as text: through ezdxf's objects, one sheet would take longer than a whole set does here.
"""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, lru_cache, partial
from itertools import count, islice
from pathlib import Path

import numpy as np

from estribo.model.geometry import Array
from estribo_adapters.sheets import dxf_tables as file
from estribo_adapters.sheets.drawing.canvas import FIGURE
from estribo_adapters.sheets.drawing.drawing import Drawing, Sheet
from estribo_adapters.sheets.drawing.font import NARROW, one_line, width_mm
from estribo_adapters.sheets.drawing.primitives import PENS, Dimension, Picture, Text, size_px
from estribo_adapters.sheets.dxf_tables import MODEL, STYLES, tags

LAYERS = {pen: pen.upper() for pen in PENS}
HEAD = "5=%X|330=%s|100=AcDbEntity|8=%s"
LINE = tags(f"0=LINE|{HEAD}|100=AcDbLine|10=%.2f|20=%.2f|11=%.2f|21=%.2f")
CIRCLE = tags(f"0=CIRCLE|{HEAD}|100=AcDbCircle|10=%.2f|20=%.2f|40=%.3f")
DOT = tags(f"0=LWPOLYLINE|{HEAD}|100=AcDbPolyline|90=2|70=1|43=%.3f" + "|10=%.3f|20=%.3f|42=1" * 2)
TEXT_LAYER = tags("100=AcDbEntity|8=%s|100=AcDbText|10=")[:-1]
TEXT_STYLE = tags(f"40=%g|1=%s|50=%g|41={NARROW}|7=%s|72=%d|11=")[:-1]
TEXT_END = tags("100=AcDbText|73=2")
DIMENSION = tags(
    f"0=DIMENSION|{HEAD}|100=AcDbDimension|280=0|2=%s|10=%.6f|20=%.6f|11=%.2f|21=%.2f|70=160|71=5|42=%s|1=%s|3=%s|"
    "100=AcDbAlignedDimension|13=%.6f|23=%.6f|14=%.6f|24=%.6f|50=%.6f|100=AcDbRotatedDimension"
)
WIPEOUT = tags(
    f"0=WIPEOUT|5=%X|330={MODEL}|100=AcDbEntity|8={file.MASK_LAYER}|100=AcDbWipeout|90=0|10=%.2f|20=%.2f|11=%.2f|21=%.2f|"
    "12=%.2f|22=%.2f|13=1|23=1|340=0|70=7|280=1|281=50|282=50|283=0|360=0|71=2|91=5|"
    "14=-0.5|24=0.5|14=0.5|24=0.5|14=0.5|24=-0.5|14=-0.5|24=-0.5|14=-0.5|24=0.5"
)
CODES = re.compile(r"%(?=[%<])|\\(?=[UuMm]\+)")


def dxf_files(sheets: Sequence[Sheet]) -> Iterator[tuple[str, Callable[[Path], object]]]:
    """Names such as `07-armacao-de-vigas.dxf`, from the number and first subject, and the logo that they refer to."""
    for number, sheet in enumerate(sheets, 1):
        subject = unicodedata.normalize("NFKD", re.split("[:;,]", sheet.title)[0]).encode("ascii", "ignore").decode()
        words = "-".join(re.findall("[a-z0-9]+", subject.lower()))
        yield f"{number:0{max(len(str(len(sheets))), 2)}}-{words}.dxf", partial(write_dxf, sheet)
    if logo := next((picture for sheet in sheets for picture in sheet.drawing.pictures), None):
        yield file.LOGO_FILE, lambda path: path.write_bytes(logo.data)


def write_dxf(sheet: Sheet, path: Path) -> None:
    drawing, handles = sheet.drawing, count(file.FIRST_HANDLE)
    entities, figures = list(_lines(drawing, handles)), {dimension.figure for dimension in drawing.dimensions}
    styles: dict[tuple[float, int], str] = {}
    records, blocks = list[str](), list[str]()
    for masks in (False, True):  # programs paint in the order of the handles, and no figure may lie under its mask
        entities += (_wipeout(text, next(handles)) for text in drawing.texts if masks and text.masks)
        for dimension in (one for one in drawing.dimensions if drawing.texts[one.figure].masks == masks):
            name, record, figure = f"*D{len(records) + 1}", next(handles), drawing.texts[dimension.figure]
            records.append(file.BLOCK_RECORD % (record, name, "0"))
            blocks.append(file.BLOCK % (next(handles), record, name, 1, name))
            owner = f"{record:X}"
            blocks += [LINE % (next(handles), owner, LAYERS[pen], *a, *b) for pen, (a, b) in dimension.strokes()]
            blocks += *_texts([figure], handles, owner), file.BLOCK_END % (next(handles), record)
            entities.append(_dimension(dimension, figure, name, styles, next(handles)))
    entities += _texts([text for index, text in enumerate(drawing.texts) if index not in figures], handles, MODEL)
    entities += map(_logo, drawing.pictures[:1])
    logo_px = size_px(drawing.pictures[0].data) if drawing.pictures else None
    parts = file.file_parts(sheet.size_mm, styles, records, blocks, entities, logo_px, handles)
    path.write_bytes(b"".join(map(str.encode, parts)))


@lru_cache(maxsize=8192)
def plain(text: str) -> str:
    """For a TEXT. A character of no width parts what CAD programs would take for a code, such as `%%c`."""
    text = one_line(text)
    return (CODES.sub("\\g<0>\u200c", text) if "%" in text or "\\" in text else text).replace("^", "^ ")


def _lines(drawing: Drawing, handles: Iterator[int]) -> Iterator[str]:
    """Fills go first, so that they lie under the lines."""
    order = list(PENS)
    fills = sorted([line for line in drawing.lines if line.filled], key=lambda line: order.index(line.pen))
    lines = fills + [line for line in drawing.lines if not line.filled]
    figures = _figures(np.concatenate([np.zeros((0, 2)), *[line[0] for line in lines]]).ravel())
    paths = "".join([_path(len(points), pen, closed, filled) for points, pen, closed, filled in lines])
    yield paths % tuple(figures) % tuple(islice(handles, len(lines)))
    for x, y, radius, pen, filled in drawing.circles:
        if filled:  # a ring as wide as its radius
            yield DOT % (next(handles), MODEL, LAYERS[pen], radius, x - radius / 2, y, x + radius / 2, y)
        else:
            yield CIRCLE % (next(handles), MODEL, LAYERS[pen], x, y, radius)


def _figures(values: Array) -> list[str]:
    """Most recur, and each is printed once."""
    distinct, which = np.unique(values, return_inverse=True)
    printed = ("%.2f " * len(distinct) % tuple(distinct.tolist())).split()
    return [printed[at] for at in which.tolist()]


@cache
def _path(corners: int, pen: str, closed: bool, filled: bool) -> str:
    """It takes its points, and then its handle."""
    entity = _hatch(corners) if filled else _polyline(corners, closed)
    return entity.replace("%s", MODEL, 1).replace("%s", LAYERS[pen]).replace("%X", "%%X").replace("%.2f", "%s")


def _polyline(corners: int, closed: bool) -> str:
    if corners == 2:
        return LINE
    return tags(f"0=LWPOLYLINE|{HEAD}|100=AcDbPolyline|90={corners}|70={closed:d}" + "|10=%.2f|20=%.2f" * corners)


def _hatch(corners: int) -> str:
    return tags(
        f"0=HATCH|{HEAD}|100=AcDbHatch|10=0|20=0|30=0|210=0|220=0|230=1|2=SOLID|70=1|71=0|91=1|92=3|72=0|73=1|"
        f"93={corners}{'|10=%.2f|20=%.2f' * corners}|97=0|75=0|76=1|98=0"
    )


def _texts(texts: Iterable[Text], handles: Iterator[int], owner: str) -> list[str]:
    """Each is held by the side that it is aligned on, since another font has other widths.

    Programs work out the first point from the second, so both are given alike.
    """
    entities = []
    for text, x, y, height, angle_deg, bold, pen, _, align in texts:
        head, middle, tail, cos, sin = _style(height, angle_deg, bold, pen, align)
        half = align and align * width_mm(text, height, bold) / 2
        u, v, at = f"{x - half * cos:.2f}", f"{y - half * sin:.2f}", next(handles)
        entities.append(
            f"  0\nTEXT\n  5\n{at:X}\n330\n{owner}\n{head}{u}\n 20\n{v}\n"
            f"{middle}{plain(text)}{tail}{u}\n 21\n{v}\n{TEXT_END}"
        )
    return entities


@lru_cache(maxsize=1024)
def _style(height: float, angle_deg: float, bold: bool, pen: str, align: int) -> tuple[str, str, str, float, float]:
    """The tags before a text's first point, its words and its second point, and its direction."""
    middle, tail = (TEXT_STYLE % (height, "\0", angle_deg, STYLES[bold], 1 - align)).split("\0")
    return TEXT_LAYER % LAYERS[pen], middle, tail, math.cos(math.radians(angle_deg)), math.sin(math.radians(angle_deg))


def _wipeout(text: Text, handle: int) -> str:
    (x, y), (x1, y1), _, (x2, y2) = text.corners
    return WIPEOUT % (handle, x, y, x1 - x, y1 - y, x2 - x, y2 - y)


def _dimension(one: Dimension, figure: Text, block: str, styles: dict[tuple[float, int], str], handle: int) -> str:
    """Its second point is set by the rounded figure, at most half a centimetre off, so that the two agree exactly."""
    found = FIGURE.fullmatch(figure.text)
    assert found
    key = one.per_mm, max(len(found[1].partition(".")[2]), 1)
    if key not in styles:
        name = f"1-{10 * one.per_mm:g}".replace(".", "_")
        styles[key] = f"{name}-{len(styles)}" if name in styles.values() else name
    (cos, sin), length, (first, last) = one.along, float(found[1]) / one.per_mm, one.reach
    x, y = one.x1 + length * cos, one.y1 + length * sin
    points = one.x1 - first * sin, one.y1 + first * cos, x - last * sin, y + last * cos
    words = f"{figure.text[: found.start(1)]}<>{figure.text[found.end(1) :]}"
    head = handle, MODEL, LAYERS["dimension"], block, x, y, figure.x, figure.y
    return DIMENSION % (*head, found[1], words, styles[key], *points, math.degrees(math.atan2(sin, cos)))


def _logo(picture: Picture) -> str:
    (width, height), box = size_px(picture.data), picture.box
    return tags(
        f"0=IMAGE|5={file.IMAGE}|330={MODEL}|100=AcDbEntity|8=FRAME|100=AcDbRasterImage|90=0|10={box.left:.2f}|"
        f"20={box.bottom:.2f}|30=0|11={box.width / width:.6f}|21=0|31=0|12=0|22={box.height / height:.6f}|32=0|"
        f"13={width}|23={height}|340={file.IMAGE_FILE}|70=3|280=0|281=50|282=50|283=0|360={file.IMAGE_LINK}|71=1|91=2|"
        f"14=-0.5|24=-0.5|14={width - 0.5}|24={height - 0.5}|290=0"
    )
