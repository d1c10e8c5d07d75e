"""The two usual layers of a floor's top bars. All that run one way lie over all that run the other."""

import math
from functools import lru_cache

from estribo.members.slab.heads import heads_of
from estribo.members.slab.panel import Panel
from estribo.model.framing import Framing
from estribo.model.structure import Slab

DIAMETERS_MM = (5.0, 6.3, 8.0, 10.0, 12.5, 16.0, 20.0)
THICKEST_BAR = 0.1  # of the slab; the standard's h / 8 leaves no room to bend a leg
USUAL_BAR = 0.08
THICKEST_IN_TOPPING_MM = 16.0
LEAST_LAYER_MM = 8.0
UNDER_BARS_M = 0.005  # of a topping


def top_inset_m(panel: Panel, angle_deg: float) -> float:
    """From the slab's top to that of the bars which run that way."""
    return layer_inset_m(panel.framing, panel.slab, panel.cover_m, angle_deg)


def layer_inset_m(framing: Framing, slab: Slab, cover_m: float, angle_deg: float) -> float:
    return cover_m + _upper_mm(framing, slab, cover_m) / 1000 * is_lower(framing, angle_deg)


def is_lower(framing: Framing, angle_deg: float) -> bool:
    return (44.9 < angle_deg % 180 <= 134.9) != _y_is_upper(framing)


def upper_mm(panel: Panel) -> float:
    """The thickest bar that the upper layer is taken to have."""
    return _upper_mm(panel.framing, panel.slab, panel.cover_m)


@lru_cache(maxsize=1024)
def _upper_mm(framing: Framing, slab: Slab, cover_m: float) -> float:
    def most_m(one: Slab) -> float:
        return (one.ribs.topping_m - cover_m - UNDER_BARS_M) / 2 if one.ribs else _usual_m(one)

    if any(one.ribs and one.ribs.lattice for one in framing.slabs):  # both layers must pass over the trusses
        return LEAST_LAYER_MM
    most_mm = min(1000 * max(map(most_m, (slab, *framing.slabs_at(slab.region.shape)))), THICKEST_IN_TOPPING_MM)
    return max(bar for bar in DIAMETERS_MM if bar <= max(most_mm + 1e-6, LEAST_LAYER_MM))


def _usual_m(slab: Slab) -> float:
    """Thicker bars are seldom needed, and room for them would cost the lower layer its depth everywhere."""
    return min(THICKEST_BAR * slab.thickness_m, max(USUAL_BAR * slab.thickness_m, 0.0125))


@lru_cache(maxsize=32)
def _y_is_upper(framing: Framing) -> bool:
    """Depth is worth most to a cantilever, so the way that most of them span is the upper. It is x in a flat slab."""
    along_y = 0.0
    for slab in (slab for slab in framing.slabs if slab.mark in framing.cantilevers):
        for support in framing.line_supports:
            held_m = (support.strip(support.width_m) & slab.region.shape).area / support.width_m
            along_y += held_m * math.cos(2 * math.radians(support.angle_deg))
    return along_y > 0.1 and not heads_of(framing)
