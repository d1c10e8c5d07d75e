"""Each straight run of a wall with the shape of its elevation, before it is shared among the levels."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Geometry, Polygon

from estribo.model.architecture import WallMaterial
from estribo.model.geometry import Array, polygons
from estribo.model.lazy import cached_property
from estribo_adapters.ifc.read import words
from estribo_adapters.ifc.read.bodies import Body, closed, opened, shadow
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
    is_prism = len(heights) == 2 and (np.abs(body.normals[:, 2]) * np.hypot(*body.normals[:, :2].T) < 1e-9).all()
    cut_outs: list[tuple[float, float, float, float]] = []
    if is_prism and (not alone or len(triangles) <= 12):
        stations, bottoms, tops = np.array([0, strip.length_m]).round(4), heights[:1], heights[1:]
    else:
        outline, cut_outs = _elevation(body, seen, shapely.box(0, heights[0], strip.length_m, heights[-1]))
        corners = shapely.get_coordinates(shapely.simplify(outline, 1e-3))[:, 0].clip(0, strip.length_m)
        even = np.linspace(0, strip.length_m, 2 + int(strip.length_m / SLICE_M + 0.01))
        stations = np.unique(np.concatenate([corners, even]).round(4))
        middles = (stations[:-1] + stations[1:]) / 2
        cuts = shapely.linestrings([[(middle, heights[0] - 1), (middle, heights[-1] + 1)] for middle in middles])
        _, bottoms, _, tops = shapely.bounds(shapely.intersection(cuts, outline)).T
        if np.isnan(bottoms).all():
            bottoms[:], tops[:] = body.bottom_m, body.top_m
    return Panel(
        strip=strip,
        material="glass" if body.kind == "curtain" else words.wall_material(body.materials, body.label),
        guid=body.guid,
        stations=stations,
        bottoms=bottoms,
        tops=tops,
        cut_outs=tuple(cut_outs),
    )


def _elevation(body: Body, seen: Array, box: Polygon) -> tuple[Geometry, list[tuple[float, float, float, float]]]:
    """Its outline with the doors and windows filled in, and their bounds."""
    drawn = closed(shadow(seen), 0.05).intersection(box)
    if drawn.area <= 1e-3:
        return box, []
    holes = [gap for gap in polygons(opened(box.difference(drawn), 0.24)) if _is_cut_out(gap, box)]
    return shapely.union_all([*polygons(drawn), *holes]), sorted(hole.bounds for hole in holes if body.kind == "wall")


def _is_cut_out(gap: Polygon, elevation: Polygon) -> bool:
    """Tells a door or window that was already cut from a step or a slope in the wall's own outline."""
    left_m, bottom_m, right_m, top_m = gap.bounds
    _, foot_m, length_m, head_m = elevation.bounds
    at_end = left_m < 0.01 or right_m > length_m - 0.01
    at_foot, at_head = bottom_m < foot_m + 0.25, top_m > head_m - 0.01
    is_square = gap.area > 0.9 * gap.envelope.area
    if at_head:
        return not at_end and is_square and (at_foot or (right_m - left_m < 3.0 and top_m - bottom_m > 1.0))
    return not at_end or (is_square and (not at_foot or 1.8 < top_m - bottom_m < 2.6))
