"""What an engineer would mark in red on composed sheets. It measures with shapely, apart from the code that draws."""

from collections.abc import Iterator

import numpy as np
import shapely

from estribo_adapters.sheets.drawing.primitives import PENS

BAR_PENS = ("bar", "light-bar", "holder")


def sheet_faults(sheets) -> list[str]:
    found = []
    for number, sheet in enumerate(sheets, 1):
        width, height = sheet.size_mm
        left, bottom, right, top = sheet.drawing.bounds()
        if left < 19.99 or bottom < 9.99 or right > width - 9.99 or top > height - 9.99:
            found.append(f"sheet {number}: drawn outside the frame")
        for index, (name, box) in enumerate(sheet.bookmarks):
            found += [
                f"sheet {number}: {name} lies on {x}" for x, other in sheet.bookmarks[:index] if box.overlaps(other)
            ]
        for what, x, y in drawing_faults(sheet.drawing):
            where = next((name for name, box in sheet.bookmarks if box.holds(x, y)), "panel")
            found.append(f"sheet {number}, {where}, at ({x:.0f}, {y:.0f}) mm: {what}")
    return found


def drawing_faults(drawing) -> Iterator[tuple[str, float, float]]:
    """Each with its place. A bar strikes a text even if the text blanks it out, since the bar is then lost."""
    texts = drawing.texts
    if not texts:
        return
    yield from ((f"'{text.text}' is under 2 mm", text.x, text.y) for text in texts if text.height < 2)
    tree = shapely.STRtree(letters := _letters(texts))
    for i, j in tree.query(letters, "intersects").T:
        if i < j:
            yield f"'{texts[i].text}' overprints '{texts[j].text}'", texts[i].x, texts[i].y
    bars = [line for line in drawing.lines if line.pen in BAR_PENS]
    dots = [circle for circle in drawing.circles if circle.pen in BAR_PENS]
    shapes = [shapely.linestrings(np.concatenate([line.points, line.points[: line.closed]])) for line in bars]
    shapes += [shapely.Point(dot.x, dot.y) for dot in dots]
    reach = [PENS[line.pen].width_mm / 2 for line in bars] + [dot.radius for dot in dots]
    for i in sorted(set(tree.query(shapes, "dwithin", reach)[1].tolist())) if shapes else ():
        yield f"a bar strikes '{texts[i].text}'", texts[i].x, texts[i].y


def _letters(texts):
    """A box round each line's capitals, and a tenth of their height more above and below."""
    x, y, width, height, turn = np.array([(t.x, t.y, t.width, t.height, np.radians(t.angle_deg)) for t in texts]).T
    half = [u * width / 2 + v * 0.6j * height for u, v in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
    corners = (x + 1j * y + np.array(half) * np.exp(1j * turn)).T
    return shapely.polygons(np.stack([corners.real, corners.imag], axis=-1))


def fill(sheet) -> float:
    """The share of the frame that details, tables, notes and the title block take, as boxes, by cells of 10 mm."""
    width, height = sheet.size_mm
    taken = np.zeros((int(width // 10) + 1, int(height // 10) + 1), bool)
    for left, bottom, right, top in (*(box for _, box in sheet.bookmarks), *(text.box for text in sheet.drawing.texts)):
        taken[int(left // 10) : int(right // 10) + 1, int(bottom // 10) : int(top // 10) + 1] = True
    return float(taken[2:-1, 1:-1].mean())
