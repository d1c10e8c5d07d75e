"""Lettering, embedded so that a sheet prints alike everywhere.

Bitstream Vera comes with reportlab. A text with letters that it lacks is set in DejaVu Sans, which comes with
matplotlib and has the same shapes and many more alphabets, but is slow to load.
"""

import unicodedata
from functools import cache, lru_cache
from importlib.util import find_spec
from itertools import repeat
from pathlib import Path

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

CAPITAL = 0.729  # a capital's height over the font's size
NARROW = 0.84  # letters are condensed, as technical lettering is
FILES = {
    False: ("reportlab", "fonts", ("Vera", "VeraBd")),
    True: ("matplotlib", "mpl-data/fonts/ttf", ("DejaVuSans", "DejaVuSans-Bold")),
}


@cache
def font(bold: bool, wide: bool = False) -> TTFont:
    package, folder, names = FILES[wide]
    spec = find_spec(package)
    assert spec and spec.origin
    loaded = TTFont(f"Estribo{names[bold]}", str(Path(spec.origin).parent / folder / f"{names[bold]}.ttf"))
    pdfmetrics.registerFont(loaded)
    return loaded


def one_line(text: str) -> str:
    if text.isprintable() and unicodedata.is_normalized("NFC", text):
        return text
    return "".join(c if c.isprintable() else " " for c in unicodedata.normalize("NFC", text))


def printable(text: str, bold: bool = False, wide: bool = False) -> str:
    """On one line. A character that the font cannot set is printed as its code, such as `[U+6771]`."""
    if text.isascii():
        return one_line(text)
    known = font(bold, wide).face.charToGlyph
    return "".join(c if ord(c) in known and _reads_rightward(c) else f"[U+{ord(c):04X}]" for c in one_line(text))


def _reads_rightward(character: str) -> bool:
    return ord(character) < 0x10000 and unicodedata.bidirectional(character) not in ("R", "AL")


@cache
def _plain_widths(bold: bool) -> dict[str, float]:
    """Of the characters that Vera prints as they are, in thousandths of its size."""
    widths = font(bold).face.charWidths
    return {c: widths[ord(c)] for c in map(chr, widths) if one_line(c) == c and not unicodedata.combining(c)}


@lru_cache(maxsize=16384)
def lettered(text: str, bold: bool) -> tuple[TTFont, str, float]:
    """Its font, what that prints, and its width over the font's size."""
    try:
        return font(bold), text, sum(map(_plain_widths(bold).__getitem__, text)) / 1000
    except KeyError:
        chosen, printed = font(bold), one_line(text)
    if not printed.isascii() and not all(map(chosen.face.charToGlyph.__contains__, map(ord, printed))):
        chosen, printed = font(bold, True), printable(text, bold, True)
    widths = map(chosen.face.charWidths.get, map(ord, printed), repeat(chosen.face.defaultWidth))
    return chosen, printed, sum(widths) / 1000


@lru_cache(maxsize=16384)
def width_mm(text: str, height_mm: float, bold: bool = False) -> float:
    return lettered(text, bold)[2] * height_mm * (NARROW / CAPITAL)


@lru_cache(maxsize=2048)
def wrapped(text: str, room_mm: float, height_mm: float, bold: bool = False) -> list[str]:
    """Broken at spaces, and inside any word that is longer than a line."""
    lines, used, space = list[str](), 0.0, width_mm(" ", height_mm, bold)
    for word in text.split():
        width = width_mm(word, height_mm, bold)
        if lines and used + space + width <= room_mm:
            lines[-1], used = f"{lines[-1]} {word}", used + space + width
        elif width <= room_mm:
            lines.append(word)
            used = width
        else:
            lines.append("")
            for character in word:
                if width_mm(lines[-1] + character, height_mm, bold) > room_mm:
                    lines.append("")
                lines[-1] += character
            used = width_mm(lines[-1], height_mm, bold)
    return lines


def shortened(text: str, room_mm: float, height_mm: float, bold: bool = False) -> str:
    if width_mm(text, height_mm, bold) <= room_mm:
        return text
    text = text[: int(2 * room_mm)]
    while text and width_mm(f"{text}…", height_mm, bold) > room_mm:
        text = text[:-1]
    return f"{text}…"
