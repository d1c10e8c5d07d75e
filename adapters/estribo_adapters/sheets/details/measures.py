"""What most details draw alike: chains of dimensions, the bars that a section cuts, and lean concrete."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from estribo.model.bars import BarSet
from estribo.model.geometry import Array
from estribo_adapters.sheets.common.words import cm
from estribo_adapters.sheets.drawing.canvas import Canvas
from estribo_adapters.sheets.drawing.drawing import Drawing

LEAN_M = 0.05


def distinct(stops_m: Iterable[float], apart_m: float = 0.004) -> list[float]:
    """In order, without those that follow another too closely to be dimensioned."""
    found = sorted(map(float, stops_m))
    return found[:1] + [b for a, b in pairwise(found) if b - a > apart_m]


def steps(stops_m: Sequence[float]) -> list[str]:
    return [cm(b - a) for a, b in pairwise(stops_m)]


def chain_along(canvas: Canvas, axis: int, stops_m: Iterable[float], at_mm: float, k: float, side: int = 1) -> None:
    """Dimensions along x (`axis` 0) or y (1), on the line whose other coordinate on paper is `at_mm`."""
    if len(stops := distinct(stops_m)) > 1:
        canvas.chain([(at_mm, stop * k) if axis else (stop * k, at_mm) for stop in stops], steps(stops), side)


def lap_m(start_m: float, row: Iterable[Sequence[float]]) -> float:
    """How far the bars before it in its row, each given by its two ends, run on beside one that starts there."""
    return max((last - start_m for first, last in row if first < start_m - 0.5 and last > start_m), default=0.0)


def draw_dots(drawing: Drawing, bars: BarSet, places_m: Array, k: float, least_mm: float = 0.3) -> None:
    radius = max(bars.diameter_m * k / 2, least_mm)
    for at in (places_m * k).tolist():
        drawing.circle(at, radius, "bar", filled=True)


def draw_lean(drawing: Drawing, left_mm: float, right_mm: float, k: float) -> None:
    """Under a base that lies at y = 0."""
    drawing.rectangle(left_mm, -LEAN_M * k, right_mm, 0, "shade", filled=True)
