"""The rules on where a panel must have bars at all. They hold between the mesh's nodes too."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np
import shapely

from estribo.members.common.worst import rule
from estribo.members.slab.panel import Panel
from estribo.members.slab.placed import PlacedFace, straight_part
from estribo.model.bars import BarSet
from estribo.model.checks import Check
from estribo.model.geometry import axes
from estribo.nbr import slabs

RIM_M = 0.22  # nearer an edge, a bar may be too short to fix
SPECK_M2 = 0.02
ADD_BARS = "Add bars there"


def spread_rules(panel: Panel, bottom: PlacedFace, top: PlacedFace) -> Iterator[Check]:
    inner = _within_rim(panel.plan.clear)
    if inner.area <= SPECK_M2:
        return
    for axis in axes(panel.slab.angle_deg):
        along = [bars for bars, way in zip(bottom.bars, bottom.runs.directions, strict=True) if abs(way @ axis) > 0.7]
        served = [_served(bars) for bars in along]
        bare = 0.0 if len(served) == 1 and served[0].covers(inner) else (inner - shapely.union_all(served)).area
        yield rule("area with no bottom bars one way", slabs.PITCH, bare, SPECK_M2, "m2", ADD_BARS)
    if panel.plan.is_cantilever and any(one.line.dwithin(inner, 2 * RIM_M) for one in panel.framing.line_supports):
        thinnest = min(slab.thickness_m for slab in panel.framing.slabs if slab.mark in panel.framing.cantilevers)
        across = (bars for bars in top.bars if bars.role == "distribution" and _served(bars).intersects(inner))
        least = slabs.distribution_steel_m2_m(concrete=panel.concrete, h_m=thinnest, main_m2_m=0.0)
        there = max((bars.bar_area_m2 / bars.pitch_m for bars in across), default=0.0)
        yield rule("distribution steel", slabs.DISTRIBUTION, 1e4 * least, 1e4 * there, "cm2/m", ADD_BARS)


@lru_cache(maxsize=128)
def _within_rim(clear: shapely.Geometry) -> shapely.Geometry:
    return clear.buffer(-RIM_M)


def _served(bars: BarSet) -> shapely.Geometry:
    """Half a pitch to each side of its bars."""
    ends, step = straight_part(bars)[:, :2], np.array(bars.step[:2])
    return shapely.linestrings(np.concatenate([ends - 0.501 * step, ends + (bars.count - 0.499) * step])).convex_hull
