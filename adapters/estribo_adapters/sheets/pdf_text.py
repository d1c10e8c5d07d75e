"""A PDF's texts as operators, since reportlab's text objects take five times as long."""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import cache

import numpy as np
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from estribo_adapters.sheets.drawing.font import CAPITAL, NARROW, lettered
from estribo_adapters.sheets.drawing.primitives import PENS, Text


class Lettering:
    """Of one document, whose subsets of the fonts it fills."""

    def __init__(self, pdf: Canvas) -> None:
        self._document = pdf._doc
        self._name = cache(lambda face, subset: face.getSubsetInternalName(subset, pdf._doc))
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
        shows = " ".join([f"{self._name(face, subset)} 1 Tf <{run}> Tj" for subset, run in runs])
        found = f"{matrix} %d.%02d %d.%02d Tm {shows}\n", along_x * width / 2 + up_x, along_y * width / 2 + up_y
        return self._known.setdefault((text, height, angle_deg, bold), found)


@cache
def _matrix(height: float, angle_deg: float) -> tuple[str, float, float, float, float]:
    """A text's matrix, its unit of width, and the step from its baseline to its middle."""
    cos, sin, size = math.cos(math.radians(angle_deg)), math.sin(math.radians(angle_deg)), height / CAPITAL
    x, y = NARROW * size * cos, NARROW * size * sin
    matrix = " ".join(f"{round(term, 4) + 0.0:g}" for term in (x, y, -size * sin, size * cos))
    return matrix, x, y, -sin * height / 2, cos * height / 2
