"""Text as PDF operators, in DejaVu Sans, which has Greek. Lengths are in mm."""

import codecs
import re
import unicodedata
from functools import cache, lru_cache
from typing import Any

from estribo_adapters.report.blocks import END, SUB
from estribo_adapters.sheets.drawing import font as lettering

NARROW = 0.88
SMALLER, LOWER = 0.76, -0.16  # a subscript, in font sizes
GAP = "     "  # between items on one line
COLOURS = {
    "black": "0 0 0",
    "grey": ".42 .42 .42",
    "red": ".72 0 0",
    "blue": ".1 .3 .62",
    "green": "0 .42 .2",
}
_ESCAPED = [chr(code) if 32 <= code < 127 and chr(code) not in "()\\" else f"\\{code:03o}" for code in range(256)]
# Nearly every text is made of these alone, which the font's first subset holds. It is then measured and set a byte at
# a time by the codecs, which is several times quicker. A subscript has no other, since a change of subset would end it.
_USUAL = "".join(map(chr, range(32, 127))) + "áàâãéêíóôõúçÁÂÃÉÊÍÓÔÕÚÇºªø°²³¹⁰⁴⁵⁻⁺·×−≤≥√→′‰…–αβγδεηθκλνπρστψΔΣ"
_AS_BYTES = codecs.charmap_build(f"\0{SUB}{END}{_USUAL}".ljust(256, "\ufffe"))
_LOWERED = re.compile(f"{SUB}([^{END}]*)")
_STEPS = 200  # in a font size, to which a usual character's width is rounded


def font(bold: bool) -> Any:
    return lettering.font(bold, True)


def _glyph(character: str, bold: bool) -> str:
    return lettering.printable(character, bold, True)


class _Widths(dict[str, float]):
    def __init__(self, bold: bool) -> None:
        super().__init__({SUB: 0.0, END: 0.0})
        self.bold = bold

    def __missing__(self, character: str) -> float:
        self[character] = NARROW * font(self.bold).stringWidth(_glyph(character, self.bold), 1)
        return self[character]


_WIDTHS = (_Widths(False), _Widths(True))


@cache
def _usual_widths(bold: bool) -> bytes:
    return bytes([0, 0, 0, *(round(_STEPS * _WIDTHS[bold][character]) for character in _USUAL)]).ljust(256)


@lru_cache(maxsize=32768)
def ems(text: str, bold: bool = False) -> float:
    """Its width, in font sizes."""
    if SUB not in text:
        return _ems(text, bold)
    return _ems(text, bold) - (1 - SMALLER) * ems("".join(_LOWERED.findall(text)), bold)


def _ems(text: str, bold: bool) -> float:
    try:
        return sum(codecs.charmap_encode(text, "strict", _AS_BYTES)[0].translate(_usual_widths(bold))) / _STEPS
    except UnicodeEncodeError:
        return sum(map(_WIDTHS[bold].__getitem__, text))


@lru_cache(maxsize=8192)
def wrapped(text: str, room: float, bold: bool = False) -> list[str]:
    """`room` is in font sizes. Broken at spaces, and inside any word that is longer than a line."""
    if ems(text, bold) <= room:
        return [text]
    words = []
    for word in text.split():
        while ems(word, bold) > room and len(word) > 1:
            count = min(len(word) - 1, int(4 * room))
            while count > 1 and ems(word[:count], bold) > room:
                count = count * 9 // 10
            words.append(word[:count])
            word = word[count:]
        words.append(word)
    return packed(words, " ", room, bold)


def packed(items: Any, gap: str, room: float, bold: bool = False) -> list[str]:
    """As many on each line as fit."""
    lines: list[str] = []
    left, between = -1.0, ems(gap, bold)
    for item in items:
        if (width := ems(item, bold)) + between <= left:
            lines[-1] += gap + item
            left -= width + between
        else:
            lines += [item] if width <= room or gap == " " else wrapped(item, room, bold)
            left = room - ems(lines[-1], bold)
    return lines or [""]


class _Codes(dict[int, str]):
    """For `str.translate`: what stands for each character within a string of one document."""

    def __init__(self, document: Any, bold: bool) -> None:
        self.document, self.bold = document, bold
        ((_, usual),) = font(bold).splitString(_USUAL, document)
        self.usual = bytes([0, 0xFE, 0xFF, *usual]).ljust(256)  # the subset does not reach the two highest codes
        self.name = font(bold).getSubsetInternalName(0, document)
        self[ord(SUB)] = f")Tj {self.name} {SMALLER} Tf {LOWER} Ts("
        self[ord(END)] = f")Tj {self.name} 1 Tf 0 Ts("

    def shown(self, text: str) -> str:
        try:
            coded = codecs.charmap_encode(text, "strict", _AS_BYTES)[0].translate(self.usual).decode("latin-1")
        except UnicodeEncodeError:
            return unicodedata.normalize("NFC", text).translate(self)
        coded = coded.replace("\\", "\\\\").replace("(", "\\(").replace(")", "\\)").replace("\r", "\\r")
        return coded.replace("\xfe", self[ord(SUB)]).replace("\xff", self[ord(END)])

    def __missing__(self, code: int) -> str:
        ((subset, shown),) = font(self.bold).splitString(_glyph(chr(code), self.bold), self.document)
        self[code] = "".join(_ESCAPED[byte] for byte in shown)
        if subset:
            other = font(self.bold).getSubsetInternalName(subset, self.document)
            self[code] = f")Tj {other} 1 Tf({self[code]})Tj {self.name} 1 Tf("
        return self[code]


@lru_cache(maxsize=4096)  # most recur, from row to row
def _place(mm: float) -> str:
    return f"{mm:.2f}"


@cache
def _opening(font_name: str, size: float, colour: str) -> str:
    return f"BT {COLOURS[colour]} rg {font_name} 1 Tf {size * NARROW:.3f} 0 0 {size}"


class Pen:
    """reportlab embeds the font. Its own text objects are too slow for hundreds of pages."""

    def __init__(self, canvas: Any) -> None:
        self.codes = (_Codes(canvas._doc, False), _Codes(canvas._doc, True))
        self._styled = lru_cache(maxsize=8192)(self._style)

    def _style(self, text: str, size: float, bold: bool, colour: str) -> tuple[str, str]:
        """What comes before a text's place, and after."""
        codes = self.codes[bold]
        return _opening(codes.name, size, colour), f"Tm({codes.shown(text)})Tj ET\n"

    def text(
        self, x: float, y: float, text: str, size: float, bold: bool = False, colour: str = "black", align: float = 0
    ) -> str:
        """On that baseline. `align` is 0.5 to centre it on x, and 1 to end it there."""
        if not text:
            return ""
        x -= align and align * size * ems(text, bold)
        before, after = self._styled(text, size, bold, colour)
        return f"{before} {_place(x)} {_place(y)} {after}"
