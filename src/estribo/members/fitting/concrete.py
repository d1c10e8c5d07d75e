"""Whether points lie in a building's concrete."""

from collections.abc import Iterable, Sequence

import numpy as np
import shapely

from estribo.model.geometry import Array, Mask, Solid
from estribo.model.lazy import cached_property
from estribo.model.results import MemberResult

_JOINT_M = 1e-3  # levels are rounded to this


class Concrete:
    """A building's solids, for many questions that are each about one small place."""

    def __init__(self, members: Sequence[MemberResult]) -> None:
        self.solids = [solid for member in members for solid in member.solids]
        self.is_support = [one.member.kind in ("beam", "column", "wall") for one in members for _ in one.solids]

    @cached_property
    def _boxes(self) -> Array:
        plans = shapely.bounds([solid.region.shape for solid in self.solids]).reshape(-1, 4).T
        bottoms, tops = np.reshape([(solid.bottom_m, solid.top_m) for solid in self.solids], (-1, 2)).T
        return np.array([plans[0], plans[1], bottoms - _JOINT_M, plans[2], plans[3], tops + _JOINT_M])

    def holds(self, points: Array, supports_only: bool = False) -> Mask:
        """`points` are (point, xyz). The supports are the beams, columns and walls."""
        inside, boxes = np.zeros(len(points), dtype=bool), self._boxes
        if not len(points):
            return inside
        low, high = points.min(axis=0)[:, None], points.max(axis=0)[:, None]
        near = np.flatnonzero(((boxes[:3] <= high) & (boxes[3:] >= low)).all(axis=0))
        within: Mask = np.logical_and.reduce(
            (boxes[:3, near, None] <= points.T[:, None]) & (boxes[3:, near, None] >= points.T[:, None])
        )
        for row in np.flatnonzero(within.any(axis=1)).tolist():
            if (self.is_support[near[row]] or not supports_only) and (own := within[row] & ~inside).any():
                inside[own] = _holds(self.solids[near[row]], *points[own].T)
        return inside


def in_concrete(solids: Iterable[Solid], points: Array) -> Mask:
    """`points` are (point, xyz)."""
    order = points[:, 2].argsort()
    (x, y, z), left = np.ascontiguousarray(points[order].T), np.ones(len(points), dtype=bool)
    for solid in solids:
        low, high = z.searchsorted((solid.bottom_m - _JOINT_M, solid.top_m + _JOINT_M)).tolist()
        if low < high:
            xs, ys = zip(*solid.region.outline, strict=True)
            own = low + np.flatnonzero((x[low:high] >= min(xs)) & (x[low:high] <= max(xs)) & left[low:high])
            own = own[(y[own] >= min(ys)) & (y[own] <= max(ys))]
            if len(own):
                left[own] = ~_holds(solid, x[own], y[own], z[own])
    inside = np.empty(len(points), dtype=bool)
    inside[order] = ~left
    return inside


def _holds(solid: Solid, x: Array, y: Array, z: Array) -> Mask:
    inside = shapely.intersects_xy(solid.region.shape, x, y)
    if solid.side is not None:
        first, second = np.array(solid.region.outline[:2])
        stations = (np.column_stack([x, y]) - first) @ (second - first) / np.hypot(*(second - first))
        inside &= shapely.intersects_xy(shapely.Polygon(solid.side), stations, z)
    elif solid.top is not None:
        share = ((z - solid.bottom_m) / (solid.top_m - solid.bottom_m)).clip(0, 1)[:, None, None]
        rings = (1 - share) * np.array(solid.region.outline) + share * np.array(solid.top)
        inside &= shapely.intersects_xy(shapely.polygons(rings), x, y)
    return np.asarray(inside)
