"""Top bars of a floor that runs more than two ways. A run that would meet another in its layer takes another layer."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import numpy as np

from estribo.members.slab.levels import top_inset_m, upper_mm
from estribo.members.slab.panel import Panel
from estribo.members.slab.passing import MESHED_M, PARALLEL, Levels, levels_across
from estribo.members.slab.plan import by_plan
from estribo.members.slab.runs import straight_ends
from estribo.model.bars import BarSet
from estribo.model.framing import Framing
from estribo.model.geometry import axes

BOTTOM_MESH_M = 0.02  # over the cover, which no top bar enters


def _is_square(angle_deg: float, other_deg: float) -> bool:
    return abs(math.sin(math.radians((angle_deg - other_deg + 45) % 90 - 45))) <= PARALLEL


@by_plan
def _grid_deg(framing: Framing) -> float:
    """The way that the greatest length of beams and walls runs along or across."""
    lines = framing.line_supports
    ways = sorted({round(line.angle_deg) % 90 for line in lines})
    return max(ways, key=lambda way: sum(x.length_m for x in lines if _is_square(x.angle_deg, way)), default=0)


def is_off_grid(framing: Framing, angle_deg: float) -> bool:
    return not _is_square(angle_deg, _grid_deg(framing))


@by_plan
def is_skew(framing: Framing) -> bool:
    angles = [*(line.angle_deg for line in framing.line_supports), *(slab.angle_deg for slab in framing.slabs)]
    return not all(_is_square(angle, angles[0]) for angle in angles)


def in_free_layer(
    panel: Panel, angle_deg: float, laid: Sequence[BarSet], lay: Callable[[float], Iterable[BarSet]]
) -> list[BarSet]:
    """What `lay` designs for an inset: that of its way, or else the least at which it passes the bars `laid`.

    Where there is no room, as in a topping, they keep their layer, and the fitting reports what meets.
    """
    usual = list(lay(top_inset_m(panel, angle_deg)))
    if not is_skew(panel.framing):
        return usual
    taken = _crossed(usual, angle_deg, laid)
    if not _meets(usual, taken):
        return usual
    slabs = panel.framing.slabs_at(panel.slab.region.shape)
    floor_m = min(0.0 if one.ribs else one.soffit_m for one in (panel.slab, *slabs)) - panel.cover_m - BOTTOM_MESH_M
    layer_m = upper_mm(panel) / 1000
    lower_m = panel.cover_m + layer_m
    under = {round(-panel.slab.drop_m - low, 5) for low, _ in taken}
    for inset in (panel.cover_m, lower_m, *sorted(one for one in under if one > lower_m + 1e-4)):
        if panel.slab.drop_m + inset + layer_m / 2 > floor_m:
            break
        bars = list(lay(inset))
        if bars and not _meets(bars, _crossed(bars, angle_deg, laid)):
            deeper = max(math.ceil((inset - lower_m) / layer_m - 1e-6), 0)
            return [replace(one, layer=one.layer + deeper) for one in bars]
    return usual


def _crossed(bars: Sequence[BarSet], angle_deg: float, laid: Sequence[BarSet]) -> list[Levels]:
    """The levels of the main bars that cross these."""
    corners = [
        (x + number * one.step[0], y + number * one.step[1])
        for one in bars
        if one.role == "top"
        for x, y, _ in straight_ends(one)
        for number in (0, one.count - 1)
    ]
    main = (one for one in laid if one.role == "top")
    return levels_across(main, np.array(corners), axes(angle_deg)[0]) if corners else []


def _meets(bars: Sequence[BarSet], taken: Sequence[Levels]) -> bool:
    own = {(straight_ends(one)[0][2], one.diameter_m / 2 - MESHED_M) for one in bars if one.role == "top"}
    return any(low < z + half and high > z - half for z, half in own for low, high in taken)
