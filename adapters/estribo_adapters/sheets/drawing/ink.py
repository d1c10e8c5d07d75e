"""Where a drawing has ink, and how much of it a rectangle would cover. In plain floats, for speed."""

import math
from collections import defaultdict
from collections.abc import Sequence
from math import floor

from estribo_adapters.sheets.drawing.font import width_mm
from estribo_adapters.sheets.drawing.primitives import PENS, TEXT_BOX, Circle, Text

CELL_MM = 24.0
ROWS = 1 << 16  # of cells, more than any drawing has
MOST_LOOSE, FEW_LOOSE = 100, 8  # blots, before any are filed by cell and after
OVERPRINT = 1e6  # the cost of covering text
STRUCK = 2e4  # and to a label, of lying on a bar
BARS = PENS["light-bar"].clutter  # bars clutter at least this much, and nothing else does
TEXT = -1

# Its bounds and clutter. Unless it fills its bounds, also its centre, half sides and direction.
Blot = tuple[float, float, float, float, int, tuple[float, ...] | None]


class Ink:
    def __init__(self) -> None:
        self._loose: list[Blot] = []  # the latest, which are not yet filed by cell
        self._cells: dict[int, list[Blot]] = defaultdict(list)

    def copy(self) -> "Ink":
        self._file()
        same = Ink()
        same._cells.update({cell: blots[:] for cell, blots in self._cells.items()})
        return same

    def add_path(self, points: Sequence[Sequence[float]], clutter: int) -> None:
        pad = 0.2 if clutter >= BARS else 0.0
        x, y = points[0]
        for to_x, to_y in points[1:]:
            dx, dy = to_x - x, to_y - y
            if -0.2 < dx < 0.2 or -0.2 < dy < 0.2 or abs(dx) + abs(dy) < 1.2:
                left, right = (x, to_x) if dx > 0 else (to_x, x)
                bottom, top = (y, to_y) if dy > 0 else (to_y, y)
                self._loose.append((left - pad, bottom - pad, right + pad, top + pad, clutter, None))
            else:  # in pieces, whose bounds hold little paper
                length = math.hypot(dx, dy)
                count = int(length / CELL_MM) + 1
                for piece in range(count):
                    at = (piece + 0.5) / count
                    self._add_turned(
                        x + at * dx, y + at * dy, length / count / 2, pad, dx / length, dy / length, clutter
                    )
            x, y = to_x, to_y

    def add_box(self, left: float, bottom: float, right: float, top: float, clutter: int) -> None:
        self._loose.append((left, bottom, right, top, clutter, None))

    def add_circle(self, circle: Circle, clutter: int) -> None:
        x, y, r = circle[:3]
        if circle.filled or r < 1.5:
            self._loose.append((x - r, y - r, x + r, y + r, clutter, None))
        else:
            turns = (step * math.pi / 6 for step in range(13))
            self.add_path([(x + r * math.cos(turn), y + r * math.sin(turn)) for turn in turns], clutter)

    def add_text(self, text: Text) -> None:
        words, x, y, height, angle_deg, bold, _, _, _ = text
        a, b = width_mm(words, height, bold) / 2 + 0.1, height * TEXT_BOX / 2 - 0.1
        if angle_deg % 90:
            turn = math.radians(angle_deg)
            self._add_turned(x, y, a, b, math.cos(turn), math.sin(turn), TEXT)
        elif angle_deg % 180:
            self._loose.append((x - b, y - a, x + b, y + a, TEXT, None))
        else:
            self._loose.append((x - a, y - b, x + a, y + b, TEXT, None))

    def cost(
        self, x: float, y: float, a: float, b: float, angle_deg: float, struck: float = 0.0, limit: float = math.inf
    ) -> float:
        """Of a rectangle with half sides a and b: each line's clutter for each half millimetre that it covers.

        The sum is given up once it reaches the `limit`.
        """
        if oblique := angle_deg % 90:
            cos, sin = math.cos(math.radians(angle_deg)), math.sin(math.radians(angle_deg))
            wide, high = a * abs(cos) + b * abs(sin), a * abs(sin) + b * abs(cos)
        else:
            wide, high = a, b = (b, a) if angle_deg % 180 else (a, b)
            cos, sin = 1.0, 0.0
        left, bottom, right, top = x - wide, y - high, x + wide, y + high
        total, hard, met = 0.0, 0.0, set()
        for blots in self._near(left, bottom, right, top):
            for blot in blots:
                if blot[1] >= top or blot[3] <= bottom or blot[0] >= right or blot[2] <= left or blot in met:
                    continue
                met.add(blot)
                x0, y0, x1, y1, clutter, turned = blot
                if turned or oblique:
                    turned = turned or ((x0 + x1) / 2, (y0 + y1) / 2, (x1 - x0) / 2, (y1 - y0) / 2, 1.0, 0.0)
                    if (length := _shared_mm((x, y, a, b, cos, sin), turned)) < 0:
                        continue
                else:
                    length = (x1 if x1 < right else right) - (x0 if x0 > left else left)
                    length += (y1 if y1 < top else top) - (y0 if y0 > bottom else bottom)
                if clutter == TEXT:
                    total, hard = total + 500 * length, OVERPRINT
                else:
                    total += clutter * (2 * length + 1)
                    if clutter >= BARS and not hard:
                        hard = struck
                if total + hard >= limit:
                    return total + hard
        return total + hard

    def _near(self, left: float, bottom: float, right: float, top: float) -> list[list[Blot]]:
        """Lists that hold all the blots in that box. Most drawings are too small to be worth cells."""
        if len(self._loose) > (FEW_LOOSE if self._cells else MOST_LOOSE):
            self._file()
        found, cells = [self._loose], self._cells
        if cells:
            column, last = floor(left / CELL_MM), right / CELL_MM
            low, high = floor(bottom / CELL_MM), top / CELL_MM
            while column <= last:
                row = low
                while row <= high:
                    found.append(cells[column * ROWS + row])
                    row += 1
                column += 1
        return found

    def _add_turned(self, x: float, y: float, a: float, b: float, cos: float, sin: float, clutter: int) -> None:
        wide, high = a * abs(cos) + b * abs(sin), a * abs(sin) + b * abs(cos)
        self._loose.append((x - wide, y - high, x + wide, y + high, clutter, (x, y, a, b, cos, sin)))

    def _file(self) -> None:
        cells = self._cells
        for blot in self._loose:
            column, last = floor(blot[0] / CELL_MM), blot[2] / CELL_MM
            low, high = floor(blot[1] / CELL_MM), blot[3] / CELL_MM
            while column <= last:  # most lie in one cell, for which a range would cost more than all the rest
                row = low
                while row <= high:
                    cells[column * ROWS + row].append(blot)
                    row += 1
                column += 1
        self._loose.clear()


def _shared_mm(first: Sequence[float], second: Sequence[float]) -> float:
    """About how far two rectangles run together. Negative if a side of one parts them."""
    (x, y, a, b, cos, sin), (other_x, other_y, c, d, other_cos, other_sin) = first, second
    dx, dy = other_x - x, other_y - y
    along, across = abs(cos * other_cos + sin * other_sin), abs(cos * other_sin - sin * other_cos)
    if (
        (sideways := d + a * across + b * along - abs(dy * other_cos - dx * other_sin)) <= 0
        or (lengthwise := c + a * along + b * across - abs(dx * other_cos + dy * other_sin)) <= 0
        or a + c * along + d * across <= abs(dx * cos + dy * sin)
        or b + c * across + d * along <= abs(dy * cos - dx * sin)
    ):
        return -1.0
    half, depth, slant = (c, lengthwise, across) if c > d else (d, sideways, along)
    return min(2 * half, 2 * a, depth, 2 * b / slant if slant > 1e-9 else math.inf)
