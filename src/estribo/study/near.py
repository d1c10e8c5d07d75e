"""The usual sizes near a group's own."""

import math
from collections.abc import Iterator
from itertools import product
from operator import ge
from typing import Any

from estribo.layout.ribs import least_topping_m, moulds_for
from estribo.model.settings import Settings
from estribo.model.structure import Column, Slab
from estribo.nbr.columns import LEAST_AREA_M2
from estribo.resize.columns import LONGEST_SIDE_M, MOST_ELONGATION
from estribo.resize.floors import DEEPEST_BEAM_M, MOST_SLENDER, WIDEST_FOR_HEADROOM_M, WIDTHS_M
from estribo.study.groups import Group, Size

SIDES_M = (0.14, 0.19, *(step / 20 for step in range(5, 61)))
SQUATTEST = 1.5  # depth over width; under it a stirrup's two legs stand too far apart
DEPTHS_M = tuple(step / 20 for step in range(5, 31))


def sizes_near(size: Size, group: Group, member: Any, settings: Settings) -> list[Size]:
    """That size first, the one that it was designed in, and others that its place allows."""
    if group.kind == "slab":
        found = _moulds(member, settings) if member.ribs else ((round(size[0] + x / 100, 3),) for x in range(-4, 3))
    else:
        found = _column_sizes(size, member) if group.kind == "column" else _beam_sizes(size, group)
    least = [min(pair) - 1e-6 for pair in zip(group.least, group.size, strict=False)]
    return list(dict.fromkeys([size, group.size, *(one for one in found if all(map(ge, one, least)))]))


def _beam_sizes(size: Size, group: Group) -> Iterator[Size]:
    width, depth = group.size
    widest, deepest = max(width, WIDEST_FOR_HEADROOM_M), max(depth, min(group.deepest_m, DEEPEST_BEAM_M))
    widths = (width, *(b for b in WIDTHS_M if 0.4 * size[0] <= b <= widest and abs(b - width) > 0.015))
    depths = (depth, *(h for h in DEPTHS_M if abs(h - size[1]) < 0.21 and h <= deepest + 1e-3))
    squattest, slenderest = min(SQUATTEST, depth / width) - 1e-6, max(MOST_SLENDER, depth / width) + 1e-6
    return ((b, h) for b, h in product(widths, depths) if squattest <= h / b <= slenderest)


def _column_sizes(now: Size, column: Column) -> Iterator[Size]:
    """Each of them turned too."""
    bx, by = column.bx_m, column.by_m
    near = ([side, *(x for x in SIDES_M if 0.55 * side <= x <= 1.35 * side and abs(x - side) > 0.015)] for side in now)
    longest, most = max(bx, by, LONGEST_SIDE_M), max(bx / by, by / bx, MOST_ELONGATION)
    for size in product(*near):
        usual = max(size) <= min(longest, most * min(size)) + 1e-6 and math.prod(size) >= LEAST_AREA_M2
        if usual and (size[0] == size[1] or not column.round):
            yield from (size, size[::-1])


def _moulds(slab: Slab, settings: Settings) -> Iterator[Size]:
    assert slab.ribs
    least_m = least_topping_m(settings, slab.ribs.lattice)
    for mould in moulds_for(settings, slab.ribs.lattice):
        for topping_m in (max(mould.topping_m, least_m), max(mould.topping_m, slab.ribs.topping_m)):
            if abs((depth_m := round(mould.height_m + topping_m, 4)) - slab.thickness_m) < 0.08:
                yield depth_m, topping_m, mould.spacing_m, mould.width_m
