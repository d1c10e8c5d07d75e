"""A panel's bottom bars: one uncurtailed layer each way."""

from collections.abc import Iterator

import numpy as np

from estribo.members.slab.layers import Layer, Need, choose, support_leg_m
from estribo.members.slab.panel import Panel, design_moments, turned
from estribo.members.slab.placed import PAST_AXIS_M
from estribo.model.bars import BarSet
from estribo.model.geometry import axes
from estribo.model.plan import grown
from estribo.nbr import slabs


def safety_moments(panel: Panel) -> tuple[float, float]:
    """Along each axis, the mean permanent hogging at a cantilever's root, which its bottom bars must hold alone."""
    root = panel.forces[0]
    if not panel.is_cantilever or not root.support_lengths_m.any():
        return 0.0, 0.0
    moments = np.array([forces.permanent_knm_m[root.supported] for forces in panel.forces])
    hogging = np.maximum(-turned(moments, panel.slab.angle_deg)[..., :2], 0).max(axis=0)
    # Each axis is averaged over the stretch of root that it crosses.
    weights = root.support_lengths_m[:, None] * (hogging >= hogging.max(axis=1, keepdims=True))
    x, y = (hogging * weights).sum(axis=0) / np.maximum(weights.sum(axis=0), 1.0)
    return float(x), float(y)


def sagging_moments(panel: Panel) -> tuple[float, float]:
    design, safety = design_moments(panel.moments, panel.slab.angle_deg), safety_moments(panel)
    return max(design.bottom_x.max(), safety[0]), max(design.bottom_y.max(), safety[1])


def least_bottom_m2_m(panel: Panel, main_m2_m: float | None) -> float:
    """For the main direction, or, given the main steel, for the other."""
    if not panel.is_one_way:
        return panel.least_steel_m2_m("two-way")
    if main_m2_m is None:
        return panel.least_steel_m2_m("one-way")
    return slabs.distribution_steel_m2_m(concrete=panel.concrete, h_m=panel.slab.thickness_m, main_m2_m=main_m2_m)


def main_axis(panel: Panel) -> int:
    """The way a one-way panel spans is geometry; a two-way panel's main bars are those with more to do."""
    if panel.is_one_way and not panel.is_cantilever:
        local = np.array(panel.slab.region.outline) @ axes(panel.slab.angle_deg).T
        return int(np.ptp(local, axis=0).argmin())
    return int(np.argmax(sagging_moments(panel)))


def bottom_bars(panel: Panel) -> Iterator[BarSet]:
    frequent = panel.frequent_knm_m(panel.slab.angle_deg).max(axis=(0, 1), initial=0)
    moments, depth, main = sagging_moments(panel), panel.slab.thickness_m - panel.cover_m, None
    for number, axis in enumerate((main_axis(panel), 1 - main_axis(panel)), 1):
        need = Need(moments[axis], frequent[axis], least_bottom_m2_m(panel, main))
        steel = choose(panel, need, depth, wire=not panel.is_cantilever)
        axis_depth = depth - steel.bar_mm / 2000
        layer = Layer(
            panel=panel,
            role="bottom",
            steel=steel,
            angle_deg=panel.slab.angle_deg + 90 * axis,
            z_m=-axis_depth,
            number=number,
            group="xy"[axis],
            # A cantilever's bars must hold it alone, so they turn down into the beam to be anchored.
            support_leg_m=-support_leg_m(panel, panel.slab.region.shape, steel, axis_depth) * panel.is_cantilever,
        )
        yield from layer.over(panel.clear, grown(panel.slab.region.shape, PAST_AXIS_M))
        depth, main = depth - steel.bar_mm / 1000, steel.area_m2_m
