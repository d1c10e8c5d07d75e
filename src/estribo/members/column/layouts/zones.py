"""Ever fuller layouts of blades: bars are added first to the cells that linear stresses show to need them most."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from estribo.members.column.layouts.base import TIES_MM, Chain, Stock, within_limits
from estribo.members.column.layouts.blades import FINEST, Blades
from estribo.members.column.layouts.grid import spans_of
from estribo.members.column.outline import Outline
from estribo.model.bars import bar_area_m2
from estribo.model.geometry import Array
from estribo.nbr import column_detailing as limits
from estribo.nbr.concrete import FYK_MPA, KN_M2_PER_MPA, Concrete, fyd_mpa

_GROWTH = 1.12  # of the bars, from one layout of a chain to the next
_EASY_PITCH_M = 0.10  # a wall takes a thicker tie before its horizontal steel sets them closer than this
_ALIKE = 5e-5  # steel ratios this near are those of mirrored cells
_MIRRORS = [np.diag([x, y])[::swap] for x in (1, -1) for y in (1, -1) for swap in (1, -1)]


def steel_ratios(outline: Outline, loads: Array, concrete: Concrete, cover_m: float) -> tuple[float, ...]:
    """Roughly what each cell needs; negative where the concrete is more than enough. It only sets an order.

    Mirrored cells get the same, so that a symmetric section has a cage that cannot be placed the wrong way round.
    """
    spans = spans_of(outline, cover_m)
    middles = np.array([middle for span in spans for middle in span.middles(cover_m)])
    stresses = np.vstack([outline.stresses_kn_m2(middles @ mirror, loads) for mirror in _symmetries(outline)])
    excess = np.maximum(stresses / KN_M2_PER_MPA - concrete.sigma_cd_mpa, -stresses / KN_M2_PER_MPA).max(axis=0)
    return tuple((excess / fyd_mpa(fyk_mpa=FYK_MPA)).round(5).tolist())


def blade_chains(stock: Stock, ratios: tuple[float, ...]) -> list[Chain]:
    """`ratios` are those of `steel_ratios`."""
    if stock.outline.b_m - 2 * stock.inset_m < stock.bar_mm / 1000 + stock.gap_m:
        return []
    return [within_limits(_tied(_ever_fuller(stock, np.array(ratios)), stock))]


def _tied(layouts: Iterator[Blades], stock: Stock) -> Iterator[Blades]:
    """A tie that was too thin for one layout is too thin for the fuller ones."""
    for layout in layouts:
        yield (tied := with_wall_ties(replace(layout, stock=stock)))
        stock = tied.stock


def with_wall_ties(layout: Blades) -> Blades:
    stock = layout.stock
    pitch = limits.tie_pitch_max_m(concrete=stock.concrete, b_m=stock.outline.b_m, bar_mm=stock.bar_mm)
    for tie in (tie for tie in TIES_MM if tie > stock.tie_mm):
        if layout.pitch_max_m >= min(pitch, _EASY_PITCH_M):
            break
        layout = replace(layout, stock=replace(stock, tie_mm=tie))
    return layout


def _ever_fuller(stock: Stock, needed: Array) -> Iterator[Blades]:
    fewest = Blades(stock)
    roomy = stock.inset_m + 0.005  # a thicker tie may yet set the bars further in
    cells = [
        (min(map(s.cell_m, (stock.inset_m, roomy))), s.wall.thickness_m) for s in fewest.spans for _ in range(s.cells)
    ]
    lengths, thicknesses = np.array(cells).T
    area, pairs = bar_area_m2(stock.bar_mm), np.ones(len(cells), int)
    one_pair = 2 * area / (np.maximum(lengths, 1e-3) * thicknesses)
    least = limits.as_min_m2(nd_kn=0.0, ac_m2=stock.outline.ac_m2) / area
    while True:
        count = fewest.count + 2 * int((pairs - 1).sum())
        room = (pairs < FINEST) & (lengths / (2 * pairs) >= stock.least_spacing_m)
        room &= 2 * pairs * one_pair <= limits.RHO_MAX / 2
        if count >= least or not room.any():
            yield replace(fewest, pairs=tuple(pairs.tolist()))
            least = _GROWTH * count
        if not room.any():
            return
        short = np.where(room, needed - pairs * one_pair, -np.inf)
        pairs[short >= short.max() - _ALIKE] *= 2


def _symmetries(outline: Outline) -> Iterator[Array]:
    for mirror in _MIRRORS:
        image = shapely.transform(outline.shape, lambda points, mirror=mirror: points @ mirror)
        if shapely.hausdorff_distance(image, outline.shape) < 3e-3:
            yield mirror
