"""A panel's bottom bars: one uncurtailed layer each way."""

from collections.abc import Iterator

import numpy as np

from estribo.members.slab.layers import Layer, bond_length_m, choose
from estribo.members.slab.panel import Panel, design_moments
from estribo.members.slab.placed import PAST_AXIS_M
from estribo.model.bars import BarSet
from estribo.model.geometry import axes
from estribo.model.plan import grown
from estribo.nbr import slabs
from estribo.nbr.durability import crack_limit_mm


def safety_moments(panel: Panel) -> tuple[float, float]:
    """Along each axis, the permanent hogging that a cantilever's bottom bars must hold alone (NBR 6118 20.6)."""
    permanent = design_moments(np.array([forces.permanent_knm_m for forces in panel.forces]), panel.slab.angle_deg)
    return (permanent.top_x.max(), permanent.top_y.max()) if panel.is_cantilever else (0.0, 0.0)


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
    shape, thickness, reach = panel.slab.region.shape, panel.slab.thickness_m, PAST_AXIS_M
    if panel.is_cantilever:  # its bars are anchored in the slab behind, which may be thinner
        thickness = min(slab.thickness_m for slab in panel.framing.slabs_at(grown(shape, 0.5)))
    wire = crack_limit_mm(exposure=panel.settings.concrete.exposure) >= 0.3 and not panel.is_cantilever
    moments, depth, main = sagging_moments(panel), thickness - panel.cover_m, None
    for number, axis in enumerate((main_axis(panel), 1 - main_axis(panel)), 1):
        steel = choose(panel, moments[axis], least_bottom_m2_m(panel, main), depth, wire)
        if panel.is_cantilever:
            reach = bond_length_m(panel, steel.bar_mm) + 0.05
        axis_depth = depth - steel.bar_mm / 2000
        layer = Layer(
            panel=panel,
            role="bottom",
            steel=steel,
            angle_deg=panel.slab.angle_deg + 90 * axis,
            z_m=-axis_depth,
            number=number,
            group="xy"[axis],
        )
        yield from layer.over(panel.clear, grown(shape, reach))
        depth, main = depth - steel.bar_mm / 1000, steel.area_m2_m
