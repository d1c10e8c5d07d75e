"""Bitstream Vera, which comes with reportlab and is embedded, so that a sheet prints alike everywhere."""

import unicodedata
from functools import cache, lru_cache
from importlib.resources import files

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

CAPITAL = 0.729  # a capital's height over the font's size
NARROW = 0.84  # letters are condensed, as technical lettering is


@cache
def font(bold: bool) -> TTFont:
    name = "VeraBd" if bold else "Vera"
    loaded = TTFont(f"Estribo{name}", str(files("reportlab") / "fonts" / f"{name}.ttf"))
    pdfmetrics.registerFont(loaded)
    return loaded


def printable(text: str) -> str:
    """On one line. A character that the font lacks loses its accent, or else becomes a question mark."""
    if text.isascii() and text.isprintable():
        return text
    return "".join(map(_glyph, unicodedata.normalize("NFC", text)))


@cache
def _glyph(character: str) -> str:
    if not character.isprintable():
        return " "
    known = font(False).face.charToGlyph
    return next((c for c in (character, unicodedata.normalize("NFKD", character)[0]) if ord(c) in known), "?")


@lru_cache(maxsize=8192)
def width_mm(text: str, height_mm: float, bold: bool = False) -> float:
    return float(font(bold).stringWidth(printable(text), height_mm / CAPITAL)) * NARROW


def wrapped(text: str, room_mm: float, height_mm: float, bold: bool = False) -> list[str]:
    """Broken at spaces, and inside any word that is longer than a line."""
    lines: list[str] = []
    for word in text.split():
        if lines and width_mm(f"{lines[-1]} {word}", height_mm, bold) <= room_mm:
            lines[-1] += f" {word}"
        elif width_mm(word, height_mm, bold) <= room_mm:
            lines.append(word)
        else:
            lines.append("")
            for character in word:
                if width_mm(lines[-1] + character, height_mm, bold) > room_mm:
                    lines.append("")
                lines[-1] += character
    return lines


def shortened(text: str, room_mm: float, height_mm: float, bold: bool = False) -> str:
    if width_mm(text, height_mm, bold) <= room_mm:
        return text
    text = text[: int(2 * room_mm)]
    while text and width_mm(f"{text}…", height_mm, bold) > room_mm:
        text = text[:-1]
    return f"{text}…"
