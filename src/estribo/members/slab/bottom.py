"""A panel's bottom bars: one uncurtailed layer each way. A flat slab's is lighter, and takes extra bands."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import product

import numpy as np
import shapely
from shapely import Geometry

from estribo.members.slab import plan
from estribo.members.slab.choice import Need, Steel, choose
from estribo.members.slab.layers import PAST_AXIS_M, SHIFT, Layer, bond_length_m, fyk_of, support_leg_m
from estribo.members.slab.moments import turned
from estribo.members.slab.overhangs import Overhang
from estribo.members.slab.panel import SERVICE_MARGIN, Panel
from estribo.members.slab.passing import free_level, levels_across
from estribo.model.bars import BarSet
from estribo.model.geometry import Array, axes, merged
from estribo.model.plan import grown
from estribo.nbr import slabs
from estribo.nbr.anchorage import hook_leg_m

MESH_PERCENTILE = 60  # of the places that sag in a flat slab, those for which its mesh alone will do
NEAR_M, SPARE_M = 0.3, 0.0003
ASKEW = 0.2  # bars cross a root if their cosine with its normal is more


def safety_moments(panel: Panel) -> tuple[float, float]:
    """Along each axis, the mean permanent hogging at a cantilever's root, which its bottom bars must hold alone."""
    root = panel.forces[0]
    if panel.plan.overhangs:
        x, y = np.max([root_moments(panel, part) for part in panel.plan.overhangs], axis=0)
        return float(x), float(y)
    if not panel.plan.is_cantilever or not root.support_lengths_m.any():
        return 0.0, 0.0
    moments = np.array([forces.permanent_knm_m[root.supported] for forces in panel.forces])
    hogging = np.maximum(-turned(moments, panel.slab.angle_deg)[..., :2], 0).max(axis=0)
    # Each axis is averaged over the stretch of root that it crosses.
    weights = root.support_lengths_m[:, None] * (hogging >= hogging.max(axis=1, keepdims=True))
    x, y = (hogging * weights).sum(axis=0) / np.maximum(weights.sum(axis=0), 1.0)
    return float(x), float(y)


def root_moments(panel: Panel, part: Overhang) -> Array:
    """The same for an overhang: along each axis, the mean on the side where it is larger."""
    feet, ways = part.feet(panel.forces[0].points)
    (c, s), moments = ways.T, panel.plan.at_points(panel.permanent_moments.swapaxes(0, 1), feet + 0.002 * ways)
    hogging = -np.einsum("pfm,mp->pf", moments, np.array([c * c, s * s, 2 * c * s])).min(axis=1)
    local, found = ways @ axes(panel.slab.angle_deg).T, np.zeros(2)
    for axis, side in product((0, 1), (-1, 1)):
        if (crossed := (side * local[:, axis] > ASKEW) & np.isfinite(hogging)).any():
            found[axis] = max(found[axis], np.maximum(hogging[crossed], 0).mean())
    return found


def sagging_moments(panel: Panel) -> tuple[float, float]:
    x, y = np.maximum(panel.sagging_knm_m.max(axis=1), safety_moments(panel))
    return x, y


def least_bottom_m2_m(panel: Panel, main_m2_m: float | None) -> float:
    """For the main direction, or, given the main steel, for the other."""
    if not panel.plan.is_one_way:
        return panel.least_steel_m2_m("two-way")
    if main_m2_m is None:
        return panel.least_steel_m2_m("one-way")
    return slabs.distribution_steel_m2_m(concrete=panel.concrete, h_m=panel.slab.thickness_m, main_m2_m=main_m2_m)


def main_axis(panel: Panel) -> int:
    """The way a one-way panel spans is geometry; a two-way panel's main bars are those with more to do."""
    if panel.plan.is_one_way and not panel.plan.is_cantilever:
        local = np.array(panel.slab.region.outline) @ axes(panel.slab.angle_deg).T
        return int(np.ptp(local, axis=0).argmin())
    return int(np.argmax(sagging_moments(panel)))


def bottom_bed(panel: Panel, steel: Steel) -> Geometry:
    """Past the axes of its beams and, where it meets another slab with no beam, a lap into that slab."""
    slab, framing = panel.slab, panel.framing
    bed = grown(slab.region.shape, PAST_AXIS_M)
    beside = (s for s in framing.slabs_at(bed) if s.mark != slab.mark and not s.ribs and s.drop_m == slab.drop_m)
    others = [other.region.shape for other in beside if other.thickness_m >= slab.thickness_m]
    if not others or plan.supports(framing).covers(slab.region.shape.boundary):
        return bed
    seams = (slab.region.shape.boundary & grown(merged(others), 0.002)) - grown(framing.supports_shape, 0.002)
    lap = bond_length_m(panel, steel.bar_mm) + SHIFT * slab.thickness_m
    return merged([bed, shapely.buffer(seams, lap, cap_style="square") & merged(others)])


def over_mesh_m(panel: Panel, laid: Iterable[BarSet], points: Array, angle_deg: float, bar_mm: float) -> float:
    """From the soffit to the underside of more bottom bars that run that way: the least that passes those `laid`."""
    taken = levels_across(laid, np.vstack([points - NEAR_M, points + NEAR_M]), axes(angle_deg)[0])
    bar_m, soffit_m = bar_mm / 1000 - SPARE_M, -panel.slab.soffit_m
    return round(free_level(taken, soffit_m + panel.cover_m, bar_m, 1) - bar_m / 2 - soffit_m, 5)


def _hook_m(panel: Panel, steel: Steel, below_top_m: float) -> float:
    """The usual hook, turned down, as far as the supports are deep enough for it."""
    usual = math.ceil(100 * hook_leg_m(bar_mm=steel.bar_mm, fyk_mpa=fyk_of(steel.bar_mm)) - 1e-6) / 100
    return min(usual, support_leg_m(panel, panel.slab.region.shape, steel, below_top_m))


def bottom_bars(panel: Panel) -> Iterator[BarSet]:
    frequent = panel.frequent_knm_m.max(axis=0).max(axis=0, initial=0)
    moments, depth, main = sagging_moments(panel), panel.slab.thickness_m - panel.cover_m, None
    is_hung = panel.plan.is_cantilever
    for number, axis in enumerate((1, 0) if main_axis(panel) else (0, 1), 1):
        need = Need(moments[axis], frequent[axis], least_bottom_m2_m(panel, main))
        if panel.plan.heads:
            sagging = panel.bar_envelope(False, panel.slab.angle_deg)[axis]
            usual = np.percentile(np.append(sagging[sagging > 0], 0), MESH_PERCENTILE)
            service = min(frequent[axis], usual / SERVICE_MARGIN)
            need = Need(max(usual, safety_moments(panel)[axis]), service, need.least_m2_m)
        steel = choose(panel, need, depth, wire=not is_hung and not panel.plan.heads, is_top=False)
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
            support_leg_m=-support_leg_m(panel, panel.slab.region.shape, steel, axis_depth) if is_hung else 0.0,
            thin_wall_leg_m=-_hook_m(panel, steel, axis_depth) if panel.framing.walls else 0.0,
        )
        bed, closer_m = bottom_bed(panel, steel), slabs.pitch_max_m(h_m=panel.slab.thickness_m) - steel.bar_mm / 1000
        if steel.pitch_m > closer_m and layer.laps_unevenly(panel.plan.spread, bed):
            # A bar lies a diameter aside from the one that it laps, which widens the gap to the next.
            layer = replace(layer, steel=(steel := Steel(steel.bar_mm, math.floor(200 * closer_m + 1e-6) / 200)))
        yield from layer.over(panel.plan.spread, bed)
        depth, main = depth - steel.bar_mm / 1000, steel.area_m2_m
