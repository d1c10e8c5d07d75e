"""Each straight run of a wall with the shape of its elevation, before it is shared among the levels."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from estribo.model.architecture import WallMaterial
from estribo.model.geometry import Array, polygons
from estribo_adapters.ifc.read import words
from estribo_adapters.ifc.read.bodies import Body, closed, shadow
from estribo_adapters.ifc.read.strips import Strip, strips

SLICE_M = 0.25


@dataclass(frozen=True, kw_only=True, eq=False)
class Panel:
    """A run of wall cut into upright slices, each with the elevations of its bottom and top (NaN in a gap)."""

    strip: Strip
    material: WallMaterial
    guid: str
    stations: Array  # of the slices' sides: one more than the slices
    bottoms: Array
    tops: Array
    cut_outs: tuple[tuple[float, float, float, float], ...] = ()  # from, bottom, to, top of holes in the body itself

    @cached_property
    def bottom_m(self) -> float:
        return float(np.nanmin(self.bottoms))

    @cached_property
    def top_m(self) -> float:
        return float(np.nanmax(self.tops))


def read_panels(bodies: Sequence[Body]) -> list[Panel]:
    panels = []
    for body in bodies:
        if body.kind in ("wall", "curtain") and body.height_m > 0.01:
            runs = strips(body)
            panels += [_panel(body, strip, alone=len(runs) == 1) for strip in runs]
    return panels


def _panel(body: Body, strip: Strip, *, alone: bool) -> Panel:
    triangles = body.triangles
    if not alone:
        behind = (np.abs(strip.offsets(triangles[..., :2])) < strip.width_m / 2 + 0.1).all(axis=1)
        triangles = triangles[behind] if behind.any() else triangles
    seen = np.stack([strip.stations(triangles[..., :2]), triangles[..., 2]], axis=-1).round(4)
    heights = np.unique(seen[..., 1])
    outline, cut_outs = shapely.box(0, heights[0], strip.length_m, heights[-1]), []
    if len(heights) > 2:
        drawn = closed(shadow(seen), 0.05).intersection(outline)
        if drawn.area > 1e-3:
            # A notch in the foot of the wall is a door that was already cut; so is a hole a window.
            sill = shapely.box(0, heights[0] - 1, strip.length_m, heights[0] + 1e-3)
            holes = [shapely.Polygon(ring) for part in polygons(drawn.union(sill)) for ring in part.interiors]
            cut_outs = sorted(hole.bounds for hole in holes if body.kind == "wall")
            outline = shapely.union_all([*polygons(drawn), *holes])
    corners = shapely.get_coordinates(shapely.simplify(outline, 1e-3))[:, 0].clip(0, strip.length_m)
    even = np.linspace(0, strip.length_m, 2 + (int(strip.length_m / SLICE_M + 0.01) if len(heights) > 2 else 0))
    stations = np.unique(np.concatenate([corners, even]).round(4))
    middles = (stations[:-1] + stations[1:]) / 2
    cuts = shapely.linestrings([[(middle, heights[0] - 1), (middle, heights[-1] + 1)] for middle in middles])
    bounds = shapely.bounds(shapely.intersection(cuts, outline))
    if np.isnan(bounds).all():
        bounds[:, 1], bounds[:, 3] = body.bottom_m, body.top_m
    return Panel(
        strip=strip,
        material="glass" if body.kind == "curtain" else words.wall_material(body.materials, body.label),
        guid=body.guid,
        stations=stations,
        bottoms=bounds[:, 1],
        tops=bounds[:, 3],
        cut_outs=tuple(cut_outs),
    )
