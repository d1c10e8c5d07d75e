"""The topping: its mesh, its bending between the ribs, and the top bars that it must hold."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from estribo.members.common.worst import rule, worst
from estribo.members.ribbed.way import Way, mean_load_kn_m2
from estribo.members.ribbed.zones import BOTH_WAYS, THICKER_TOPPING
from estribo.members.slab.choice import Steel
from estribo.members.slab.layers import PAST_AXIS_M, Layer
from estribo.members.slab.levels import UNDER_BARS_M, is_lower, upper_mm
from estribo.members.slab.moments import turned
from estribo.members.slab.panel import Panel
from estribo.members.slab.placed import straight_part
from estribo.model.bars import BarSet
from estribo.model.checks import Check, Clause
from estribo.model.geometry import Array, axes
from estribo.model.plan import grown
from estribo.model.slabs.ribs import Ribs
from estribo.nbr import flexure, ribs

MESHES = (Steel(5.0, 0.25), Steel(5.0, 0.20), Steel(5.0, 0.15), Steel(5.0, 0.10), Steel(6.3, 0.10))
ONE_WAY_M2_M = 0.9e-4  # table 19.1
BESIDE_SUPPORT_M = 0.6  # here the topping only follows its beam, and cracks rather than carry
STRIP_M = 0.5  # the averaging of the moments carries those of a solid edge this far
IN_TOPPING = Clause("NBR 6118", "7.4.7", "over a void, 5 mm or more of topping lie under a bar", confirmed=False)
ACROSS = Clause("NBR 6118", "14.7.7", "across one-way ribs the topping alone resists: mSd <= mRd of its mesh")


def least_mesh_m2_m(section: Ribs) -> float:
    return max(ribs.MESH_SHARE * section.topping_m, 0.0 if section.two_way else ONE_WAY_M2_M)


def mesh_bars(panel: Panel, section: Ribs) -> Iterator[BarSet]:
    """Its two layers meet where those of the top bars do."""
    moment = ribs.topping_moment_knm_m(section, p_kn_m2=mean_load_kn_m2(panel).max())
    between_m = panel.cover_m + upper_mm(panel) / 1000

    def will_do(steel: Steel) -> bool:
        d = section.topping_m - between_m - steel.bar_mm / 2000
        strong = not ribs.topping_needs_check(section) or _resistance_knm_m(panel, steel.area_m2_m, d) >= moment
        return bool(strong and steel.area_m2_m >= least_mesh_m2_m(section))

    steel = next(filter(will_do, MESHES), MESHES[-1])
    for axis in (0, 1):
        lower = is_lower(panel.framing, panel.slab.angle_deg + 90 * axis)
        layer = Layer(
            panel=panel,
            role="topping",
            steel=steel,
            angle_deg=panel.slab.angle_deg + 90 * axis,
            z_m=-between_m - (lower - 0.5) * steel.bar_mm / 1000,
            number=lower + 1,
            group=f"mesh-{'xy'[axis]}",
        )
        yield from layer.over(panel.plan.clear, grown(panel.slab.region.shape, PAST_AXIS_M))


def topping_checks(way: Way, mesh: Sequence[BarSet], top_m: float) -> Iterator[Check]:
    panel, section = way.panel, way.ribs
    forces, points = panel.forces[0], _over_voids(way)
    if ribs.topping_needs_check(section) and len(points):
        load = mean_load_kn_m2(panel)[:, None]
        moment = ribs.topping_moment_knm_m(section, p_kn_m2=1.0) * load
        for axis in (0, 1) if section.two_way else (1,):
            area, below = mesh_at(panel, mesh, points, axis, top_m)
            d = np.minimum(below, section.topping_m - below)  # one layer takes both signs
            inputs = {"p_kn_m2": load, "l0_m": section.clear_m, "d_m": d, "as_cm2_m": 1e4 * area}
            capacity = _resistance_knm_m(panel, area, d)
            clause = ribs.TOPPING_BENDING
            yield worst(
                "topping bending", clause, moment, capacity, "kN.m/m", forces.combinations, inputs, THICKER_TOPPING
            )
    if not section.two_way:
        solid = max(section.edge_m, section.continuous_m)
        beside = BESIDE_SUPPORT_M + solid + STRIP_M * bool(solid)
        lines = shapely.MultiLineString([support.line for support in panel.framing.line_supports])
        counts = ~shapely.dwithin(lines, shapely.points(forces.points), beside)
        moments = turned(panel.moments, panel.slab.angle_deg)[..., 1] * counts
        area, below = mesh_at(panel, mesh, panel.plan.places, 1, top_m)
        d = np.where(moments > 0, below, section.topping_m - below)
        capacity = _resistance_knm_m(panel, area, d)
        inputs = {"x_m": forces.points[:, 0], "y_m": forces.points[:, 1], "d_m": d, "as_cm2_m": 1e4 * area}
        name = "bending across the ribs"
        yield worst(name, ACROSS, abs(moments), capacity, "kN.m/m", forces.combinations, inputs, BOTH_WAYS)


def topping_rules(way: Way, mesh: Sequence[BarSet], top: Sequence[BarSet], top_m: float) -> Iterator[Check]:
    points, voids = _over_voids(way), way.lines.moulds.void_shape
    for axis in (0, 1) if len(points) else ():
        there = mesh_at(way.panel, mesh, points, axis, top_m)[0]
        yield rule("topping mesh", ribs.MESH, 1e4 * least_mesh_m2_m(way.ribs), 1e4 * there, "cm2/m", "Add mesh there")
    for bars in (*mesh, *top):
        ends = straight_part(bars)
        needed = top_m - ends[0, 2] + bars.diameter_m / 2 + UNDER_BARS_M
        lines = ends[:, :2] + np.arange(bars.count)[:, None, None] * np.array(bars.step[:2])
        if needed > way.ribs.topping_m + 1e-6 and voids.intersects(shapely.multilinestrings(lines)):
            yield rule("top bars in the topping", IN_TOPPING, needed, way.ribs.topping_m, "m", THICKER_TOPPING)


def _over_voids(way: Way) -> Array:
    """A point in each void, and along a channel one at each station of the rib beside it."""
    moulds, lines = way.lines.moulds, way.lines
    beside = lines.plan(lines.at_m, lines.offset_m + way.ribs.spacing_m / 2)[:: 1 if not way.ribs.two_way else 8]
    own = shapely.get_coordinates(shapely.point_on_surface(np.array(moulds.voids, dtype=object)))
    return np.concatenate([own, beside[shapely.contains_xy(grown(moulds.void_shape, -0.05), beside)]])


def mesh_at(panel: Panel, mesh: Sequence[BarSet], points: Array, axis: int, top_m: float) -> tuple[Array, Array]:
    """Along one axis: the steel per metre, and how far below the top it lies."""
    area, below = np.zeros(len(points)), np.full(len(points), panel.cover_m)
    along = axes(panel.slab.angle_deg)[axis]
    for bars in mesh:
        ends = straight_part(bars)
        first, last = np.sort(ends[:, :2] @ along)
        if bars.pitch_m and last - first > 0.99 * bars.sides_m.max():
            number = (points - ends[0, :2]) @ bars.step[:2] / bars.pitch_m**2
            served = (abs(number - (bars.count - 1) / 2) <= bars.count / 2 + 1e-3) & (points @ along >= first - 0.1)
            served &= points @ along <= last + 0.1
            area += served * bars.bar_area_m2 / bars.pitch_m
            below[served] = top_m - ends[0, 2]
    return area, below


def _resistance_knm_m(panel: Panel, area_m2_m: Array | float, d_m: Array | float) -> Array:
    d = np.maximum(d_m, 1e-3)
    return np.asarray(flexure.resistance(concrete=panel.concrete, as_m2=area_m2_m, bw_m=1.0, d_m=d).mrd_knm)
