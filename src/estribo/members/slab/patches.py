"""Extra bars on either face, over each cluster of places where those laid so far leave too little."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import shapely
from shapely import Geometry

from estribo.members.slab.bottom import bottom_bed, over_mesh_m
from estribo.members.slab.choice import Need, Steel, choose
from estribo.members.slab.layers import SHIFT, Layer, bond_length_m, has_thick_hooks, top_layer
from estribo.members.slab.levels import top_inset_m
from estribo.members.slab.moments import batches, face_envelope
from estribo.members.slab.panel import Panel
from estribo.members.slab.placed import PlacedFace, placed_face, straight_part
from estribo.members.slab.runs import Runs
from estribo.members.slab.skew import in_free_layer
from estribo.members.slab.spots import Spots
from estribo.model.bars import BarSet
from estribo.model.geometry import Array, Indices, Mask, axes
from estribo.model.lazy import cached_property

PASSES = 3
MARGIN_M = 0.3
BETWEEN_NODES_M = 0.15  # spots lie closer than nodes, and need less margin
GRID_M = 0.05
CUT_M = 0.2  # lengths are multiples of this, for fewer marks
Box = tuple[int, ...]  # the lowest x and y, then the highest, in steps of the grid


@dataclass(frozen=True, eq=False)
class Shortfall:
    panel: Panel
    placed: Sequence[BarSet]
    is_top: bool
    spots: Spots
    demand_knm_m: Array  # (spot, section)

    @cached_property
    def face(self) -> PlacedFace:
        return placed_face(self.panel, self.placed, 0.0, self.is_top, self.spots.points)

    @cached_property
    def short(self) -> Mask:
        return np.asarray((self.demand_knm_m > self.face.resistance_knm_m()).any(axis=1))

    @cached_property
    def moments_knm_m(self) -> Array:
        """What more bars along each axis must resist: (axis, spot)."""
        panel, spots, found = self.panel, self.spots, np.zeros((2, len(self.spots.share)))
        resisted = self.face.tensor_knm_m * (1 if self.is_top else -1)
        for nodes, share in ((spots.first, 1 - spots.share), (spots.second, spots.share)):
            short = np.flatnonzero(self.short & (share > 0))
            for own in (short[part] for part in batches(len(short), len(panel.bar_moments))):
                left = panel.bar_moments.take(nodes[own], axis=1) + resisted[own]
                found[:, own] += share[own] * face_envelope(left, panel.slab.angle_deg, self.is_top)
        whole = spots.between(panel.bar_envelope(self.is_top, panel.slab.angle_deg).T).T
        return found * (whole > 0.9 * panel.plain_knm_m)

    def among(self, kept: Mask) -> "Shortfall":
        rows = kept.nonzero()[0]
        return replace(self, spots=self.spots.among(rows), demand_knm_m=self.demand_knm_m.take(rows, axis=0))

    def inset_m(self, axis: int) -> float:
        """Of new top bars."""
        return top_inset_m(self.panel, self.panel.slab.angle_deg + 90 * axis)

    def steel(self, axis: int, lacking: Indices, inset_m: float, least_m2_m: float, is_hooked: bool = False) -> Steel:
        panel, moments = self.panel, 1.1 * self.moments_knm_m[axis, lacking]
        depths = np.full(len(moments), panel.slab.thickness_m)
        into, points = None, self.spots.points[lacking]
        if self.is_top:
            depths, into = (
                panel.plan.depths_m(points),
                shapely.box(*(points.min(axis=0) - 1), *(points.max(axis=0) + 1)),
            )
        needs = ((Need(moments[depths == h].max(), least_m2_m=least_m2_m), h) for h in np.unique(depths))
        return max(
            (choose(panel, need, h - inset_m, into=into, is_top=self.is_top, is_hooked=is_hooked) for need, h in needs),
            key=lambda steel: steel.area_m2_m,
        )


def patches(gaps: Shortfall) -> list[BarSet]:
    """In a few passes. Each looks only where the concrete alone will not do, and the last lacked or laid bars."""
    gaps, found = gaps.among(gaps.demand_knm_m.max(axis=1) > 0.999 * gaps.panel.plain_knm_m), list[BarSet]()
    for _ in range(PASSES):
        if not len(gaps.demand_knm_m) or not (added := list(patch_bars(gaps))):
            break
        found += added
        (low, high), points = Runs(gaps.panel, added, 0.0, gaps.is_top).bounds(slice(None)), gaps.spots.points
        gaps = gaps.among(gaps.short | ((points > low) & (points < high)).all(axis=1))
        gaps = replace(gaps, placed=[*gaps.placed, *added])
    return found


def patch_bars(gaps: Shortfall) -> Iterator[BarSet]:
    """Along the panel's axes."""
    if not gaps.short.any():
        return
    panel, turn = gaps.panel, axes(gaps.panel.slab.angle_deg)
    local, margins = gaps.spots.points @ turn.T, np.where(gaps.spots.share > 0, BETWEEN_NODES_M, MARGIN_M)[:, None]

    def in_plan(low: Array, high: Array) -> Geometry:
        (x0, y0), (x1, y1) = low.tolist(), high.tolist()
        return shapely.polygons(np.array([(x1, y0), (x1, y1), (x0, y1), (x0, y0)]) @ turn)

    def patch(axis: int, own: Indices, low: Array, high: Array, name: str, inset: float) -> list[BarSet]:
        found = list(laid_with(axis, own, low, high, name, inset, is_hooked=False))
        is_hooked = gaps.is_top and any(has_thick_hooks(panel, one) for one in found)
        return list(laid_with(axis, own, low, high, name, inset, is_hooked)) if is_hooked else found

    def laid_with(
        axis: int, own: Indices, low: Array, high: Array, name: str, inset: float, is_hooked: bool
    ) -> Iterator[BarSet]:
        layer = None if gaps.is_top else _in_mesh(gaps, axis, own, name)
        steel = layer.steel if layer else gaps.steel(axis, own, inset, panel.least_steel_m2_m("edge"), is_hooked)
        depth = float(panel.plan.depths_m(gaps.spots.points[own]).max())
        length = (high - low)[axis] + 2 * (bond_length_m(panel, steel.bar_mm) + SHIFT * depth) - MARGIN_M
        more = np.eye(2)[axis] * (CUT_M * math.ceil(length / CUT_M - 1e-6) - (high - low)) / 2
        area, bed = in_plan(low, high) & panel.plan.spread, in_plan(low - more, high + more)
        if layer:
            return layer.over(area, bed & bottom_bed(panel, steel))
        return top_layer(panel, bed, steel, panel.slab.angle_deg + 90 * axis, inset, name).over(area, bed)

    laid = list(gaps.placed)
    for axis, short in enumerate(gaps.moments_knm_m > 0):
        at, margin, lacking = local[short], margins[short], np.flatnonzero(short)
        for number, (low, high) in enumerate(_clusters(at - margin, at + margin)):
            own = lacking[((at > low) & (at < high)).all(axis=1)]
            lay = partial(patch, axis, own, low, high, f"patch-{'xy'[axis]}{number}-{len(gaps.placed)}")
            laid += (added := in_free_layer(panel, panel.slab.angle_deg + 90 * axis, laid, lay))
            yield from added


def _clusters(lows: Array, highs: Array) -> Array:
    """The bounds of each group of these boxes that touch, joined again where the bounds do: (cluster, corner, 2)."""
    if not len(lows):
        return np.zeros((0, 2, 2))
    origin = lows.min(axis=0)
    boxes = np.round((np.stack([lows, highs], axis=1) - origin) / GRID_M + 1e-4).astype(int)
    found: list[Box] = []
    for box in sorted(set(map(tuple, boxes.reshape(-1, 4).tolist()))):
        while met := [one for one in found if _touch(one, box)]:
            found, (x0, y0, x1, y1) = [one for one in found if one not in met], zip(box, *met, strict=True)
            box = min(x0), min(y0), max(x1), max(y1)
        found.append(box)
    return np.reshape(sorted(found), (-1, 2, 2)) * GRID_M + origin


def _touch(a: Box, b: Box) -> bool:
    """By more than a corner."""
    x, y = min(a[2] - b[0], b[2] - a[0]), min(a[3] - b[1], b[3] - a[1])
    return x >= 0 and y >= 0 and x + y > 0


def _in_mesh(gaps: Shortfall, axis: int, lacking: Indices, name: str) -> Layer:
    """Extra bottom bars lie between those of the mesh that run their way, or over the mesh if too thick for that."""
    panel, h = gaps.panel, gaps.panel.slab.thickness_m
    mesh = next((one for one in gaps.placed if one.group == "xy"[axis]), None)
    inset = h + panel.slab.drop_m + straight_part(mesh)[0, 2] - mesh.diameter_m / 2 if mesh else panel.cover_m
    steel, angle_deg = gaps.steel(axis, lacking, inset, 0.0), panel.slab.angle_deg + 90 * axis
    clear_m = over_mesh_m(panel, gaps.placed, gaps.spots.points[lacking], angle_deg, steel.bar_mm)
    if is_over := clear_m > inset + 1e-4:
        inset, steel = clear_m, gaps.steel(axis, lacking, clear_m, 0.0)
    return Layer(
        panel=panel,
        role="bottom",
        steel=steel,
        angle_deg=angle_deg,
        z_m=inset + steel.bar_mm / 2000 - h,
        number=3 if is_over else mesh.layer if mesh else 1,
        group=name,
    )
