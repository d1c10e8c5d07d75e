"""Equal bars, evenly spaced on each face of a rectangle."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from estribo.members.column.cut import Cut, Hoop
from estribo.members.column.layouts.base import Chain, Layout, Stock, within_limits
from estribo.members.column.outline import GRID_DIGITS, Outline
from estribo.model.geometry import Point
from estribo.model.lazy import cached_property
from estribo.nbr import column_detailing as limits

NARROW_M = 0.195


@dataclass(frozen=True)
class Rectangle(Layout):
    """`bars_x` stand on each face parallel to x and `bars_y` on each of the others, corners counted in both."""

    bars_x: int = 2
    bars_y: int = 2

    @property
    def pattern(self) -> tuple[int, int]:
        return self.bars_x, self.bars_y

    @property
    def count(self) -> int:
        return 2 * (self.bars_x + self.bars_y) - 4

    @cached_property
    def spacing_m(self) -> Point:
        span_x, span_y = spans_m(self.stock)
        return span_x / (self.bars_x - 1), span_y / (self.bars_y - 1)

    def _place(self) -> Cut:
        stock = self.stock
        size_x, size_y = map(stock.tie_size_m, stock.outline.sides_m)
        xs, ys = map(_row, self.pattern, self.spacing_m)
        if size_x > size_y:
            places = [(x, y) for y in ys for x in (xs if y in (ys[0], ys[-1]) else (xs[0], xs[-1]))]
        else:
            places = [(x, y) for x in xs for y in (ys if x in (xs[0], xs[-1]) else (ys[0], ys[-1]))]
        free_x, free_y = (
            limits.unprotected(along_m=row, tie_from_m=-size / 2, tie_to_m=size / 2, tie_mm=stock.tie_mm)
            for row, size in ((xs, size_x), (ys, size_y))
        )
        ties = [((x, ys[0]), (x, ys[-1])) for x in free_x] + [((xs[0], y), (xs[-1], y)) for y in free_y]
        return self._cut(places, [Hoop((0.0, 0.0), (size_x, size_y))], ties)


def spans_m(stock: Stock) -> Point:
    """Between the corner bars."""
    span_x, span_y = (
        stock.tie_size_m(side) - (2 * stock.tie_mm + stock.bar_mm) / 1000 for side in stock.outline.sides_m
    )
    return span_x, span_y


def narrow_way(outline: Outline) -> int | None:
    """The axis along which a rectangle is narrow, if it is so one way only."""
    sides = outline.sides_m
    return sides.index(min(sides)) if not outline.blades and min(sides) < NARROW_M < max(sides) else None


def rectangle_chains(stock: Stock) -> list[Chain]:
    """Bars are added to the faces along x first, to those along y first, or wherever they stand farthest apart.

    A narrow face gets them last, since there they would shut the way to the bars of a beam.
    """
    spans, bar = spans_m(stock), stock.bar_mm / 1000
    if min(spans) < bar + stock.gap_m or max(spans) < 2 * bar + stock.gap_m:
        return []
    biases = {0: [1e-3], 1: [1e3], None: [1e3, 1e-3, 1.0]}[narrow_way(stock.outline)]
    return [within_limits(_ever_fuller(stock, bias)) for bias in biases]


def spaced(stock: Stock, widest_m: float) -> Rectangle:
    bars_x, bars_y = (math.ceil(span / widest_m - 1e-9) + 1 for span in spans_m(stock))
    return Rectangle(stock, bars_x, bars_y)


def counted(stock: Stock, count: int) -> Rectangle:
    """An even number, with the widest spacing as small as it can be."""
    both = count // 2 + 2
    options = (Rectangle(stock, x, both - x) for x in range(2, both - 1))
    return min(options, key=lambda one: max(one.spacing_m))


def _ever_fuller(stock: Stock, bias: float) -> Iterator[Rectangle]:
    most_x, most_y = (int(span / stock.least_spacing_m) + 1 for span in spans_m(stock))
    layout = spaced(stock, limits.spacing_max_m(b_m=stock.outline.b_m))
    while True:
        yield layout
        (x, y), (step_x, step_y) = layout.pattern, layout.spacing_m
        if x < most_x and (y >= most_y or bias * step_x >= step_y):
            layout = Rectangle(stock, x + 1, y)
        elif y < most_y:
            layout = Rectangle(stock, x, y + 1)
        else:
            return


def _row(count: int, spacing_m: float) -> list[float]:
    half = math.floor(spacing_m / 2 * 10**GRID_DIGITS + 1e-6) / 10**GRID_DIGITS
    return [round((2 * i - count + 1) * half, GRID_DIGITS) for i in range(count)]
