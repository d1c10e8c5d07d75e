"""The part of a drawing that lies in a window."""

from collections.abc import Iterator

import numpy as np
import shapely

from estribo_adapters.sheets.common.bars import MARK
from estribo_adapters.sheets.drawing.drawing import Drawing
from estribo_adapters.sheets.drawing.primitives import Box, Line


def clipped(drawing: Drawing, own: Box, window: Box) -> Drawing:
    """Lines end at the window. A text is never cut: it goes whole with the part that owns its middle.

    Others are repeated if they lie within the window, except those that name bars, which would be counted twice.
    """
    part, kept = Drawing(), {}
    for index, text in enumerate(drawing.texts):
        if own.holds(text.x, text.y) or (window.covers(text.box) and not MARK.search(text.text)):
            kept[index] = len(part.texts)
            part.texts.append(text)
    lines = list(drawing.lines)
    for dimension in drawing.dimensions:
        if dimension.figure in kept and all(window.holds(*end) for end in (*dimension.ends, *dimension.origins)):
            part.dimensions.append(dimension._replace(figure=kept[dimension.figure]))
        else:
            lines += [Line(np.array(stroke), pen) for pen, stroke in dimension.strokes()]
    part.lines = list(_clipped_lines(lines, window))
    part.circles = [circle for circle in drawing.circles if window.holds(circle.x, circle.y)]
    return part


def _clipped_lines(lines: list[Line], window: Box) -> Iterator[Line]:
    if not lines:
        return
    points, starts = np.concatenate([line.points for line in lines]), np.cumsum([0, *(len(x.points) for x in lines)])
    lows, highs = np.minimum.reduceat(points, starts[:-1]), np.maximum.reduceat(points, starts[:-1])
    within = np.asarray(((lows >= window[:2]) & (highs <= window[2:])).all(axis=1))
    frame = shapely.box(*window)
    for index in np.flatnonzero(((highs >= window[:2]) & (lows <= window[2:])).all(axis=1)).tolist():
        line = lines[index]
        if within[index]:
            yield line
        elif line.filled:
            for piece in shapely.get_parts(shapely.make_valid(shapely.Polygon(line.points)) & frame):
                if piece.area and isinstance(piece, shapely.Polygon):
                    yield line._replace(points=shapely.get_coordinates(piece.exterior))
        else:
            path = shapely.linestrings(np.concatenate([line.points, line.points[: line.closed]]))
            for piece in shapely.get_parts(shapely.clip_by_rect(path, *window)):
                yield Line(shapely.get_coordinates(piece), line.pen)
