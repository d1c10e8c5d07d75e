"""Texts as plain words with a place, from model space and from the sheets that look onto it."""

import math
import re
from collections.abc import Iterator
from typing import Any

from ezdxf.tools.text import plain_mtext, plain_text

from estribo_adapters.dxf.drawing import Text

KINDS = ("TEXT", "MTEXT", "ATTRIB")
SYMBOLS = {"c": "Ø", "d": "°", "p": "±"}
LONGEST = 200  # letters; more is a note, not a name
LETTER = 0.8  # a letter's width, in heights


def read_text(entity: Any) -> Text | None:
    dxf = entity.dxf
    if entity.dxftype() == "MTEXT":
        rows = _cleaned(str(plain_mtext(_symbols(entity.text[: 20 * LONGEST]))))
        height, angle, at = dxf.char_height, math.radians(entity.get_rotation()), dxf.insert
        row, column = divmod(dxf.attachment_point - 1, 3)
        width = LETTER * height * max(map(len, rows), default=0)
        width = min(width, dxf.get("width", 0) or width)
        ahead, up = (1 - column) * width / 2, (row - 1) * 0.7 * height * len(rows)
        x, y = _shifted(at.x, at.y, ahead, up, angle)
    else:
        rows = _cleaned(plain_text(_symbols(dxf.text[: 20 * LONGEST])))
        height, angle = dxf.height, math.radians(dxf.rotation)
        aligned = (dxf.halign or dxf.valign) and dxf.hasattr("align_point")
        at = dxf.align_point if aligned else dxf.insert
        ahead = {0: 1, 2: -1}.get(dxf.halign, 0) * LETTER * height * len("".join(rows)) / 2
        if aligned and dxf.halign in (3, 5):  # stretched between two points
            at = at.lerp(dxf.insert)
        x, y, _ = entity.ocs().to_wcs((*_shifted(at.x, at.y, ahead, height / 2 * (not dxf.valign), angle), 0))
    words = " ".join(rows)
    is_sound = 0 < len(words) <= LONGEST and all(abs(value) < 1e12 for value in (x, y, height))
    return Text(words, (x, y), abs(height)) if is_sound else None


def sheet_texts(layout: Any) -> Iterator[Text]:
    """Each text of a sheet is put in the middle of the view that it stands in, or nearest to."""
    views = [view.dxf for view in layout.query("VIEWPORT") if view.dxf.id != 1 and view.dxf.height > 0][:100]
    for text in filter(None, map(read_text, layout.query("TEXT MTEXT") if views else ())):
        x, y = text.at
        gaps = [
            math.hypot(max(abs(x - v.center.x) - v.width / 2, 0), max(abs(y - v.center.y) - v.height / 2, 0))
            + 0.01 * v.height
            for v in views
        ]
        view = views[gaps.index(min(gaps))]
        if min(gaps) < 0.25 * view.height:
            target, centre = view.view_target_point, view.view_center_point
            at = _shifted(target.x, target.y, centre.x, centre.y, -math.radians(view.view_twist_angle))
            yield text._replace(at=at, height=text.height * view.view_height / view.height)


def _shifted(x: float, y: float, ahead: float, up: float, angle: float) -> tuple[float, float]:
    cos, sin = math.cos(angle), math.sin(angle)
    return x + ahead * cos - up * sin, y + ahead * sin + up * cos


def _symbols(text: str) -> str:
    text = re.sub(r"\\S([^;^]*)\^ ?([^;]*);", r"\1\2", text)  # raised or lowered, as in m2
    text = re.sub(r"%%(\d{3})", lambda code: bytes([int(code[1]) % 256]).decode("cp1252", "ignore"), text)
    return re.sub(r"%%([cdpuok])", lambda code: SYMBOLS.get(code[1].lower(), ""), text, flags=re.I)


def _cleaned(text: str) -> list[str]:
    return [row for line in text.splitlines() if (row := printable(line))]


def printable(text: str) -> str:
    return " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())
