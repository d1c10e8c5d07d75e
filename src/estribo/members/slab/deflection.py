"""A panel's cracked, long-term deflection, measured from the beams and columns that hold it."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist
from shapely import Geometry

from estribo.members.common.deflection import Sag
from estribo.members.common.known import known_of
from estribo.members.slab.moments import turned
from estribo.members.slab.panel import Panel
from estribo.members.slab.panel_plan import PanelPlan
from estribo.members.slab.placed import PlacedFace
from estribo.members.slab.plan import near
from estribo.model.checks import Check
from estribo.model.geometry import Array, Mask
from estribo.model.plan import grown
from estribo.nbr import serviceability
from estribo.nbr.concrete import ES_MPA

THICKEN = "Thicken the slab, or divide it with a beam"
HOGGING_SHARE = 0.3  # of a continuous span's stiffness
PEAK_APART_M = 1.0


class Bay(NamedTuple):
    node: int  # where it sags most
    length_m: float  # that the limits apply to
    overhangs: bool
    nodes: Mask


def relative(panel: Panel, deflections: Array) -> Array:
    """Less that of the supports round each node, whose own is checked with the beams."""
    supported = panel.forces[0].supported
    return deflections - deflections[..., supported] @ _support_weights(panel.plan, tuple(supported.tolist()))


@lru_cache(maxsize=1)  # for its other floors
def _support_weights(plan: PanelPlan, supported: tuple[int, ...]) -> Array:
    away = np.maximum(cdist(plan.points[list(supported)], plan.points), 1e-3)
    weights = 1 / (away * away * away)
    return np.asarray(weights / weights.sum(axis=0))


def _walled(plan: PanelPlan, masonry: Geometry) -> Mask:
    """The nodes near a wall that stands on the panel, and not on its supports."""
    known = known_of(masonry)
    if (key := (plan.clear, plan.nodes)) not in known:
        known[key] = near(masonry & grown(plan.clear, -0.2), plan.points, 0.3)
    return np.asarray(known[key])


def bays(panel: Panel, sags: Array) -> list[Bay]:
    """A panel on beams is one, and one more for each overhang.

    On columns there is one about each peak of these relative deflections.
    """
    forces, points = panel.forces[0], panel.forces[0].points
    if not panel.plan.heads:
        length = panel.plan.span_m * (2 if panel.plan.is_cantilever else 1)
        back, found = np.ones(len(points), dtype=bool), list[Bay]()
        for part in panel.plan.overhangs:
            if (own := part.beyond(points)).any():
                tip = int(np.where(own, sags, -np.inf).argmax())
                reach = panel.framing.supports_shape.distance(shapely.Point(points[tip])) + 0.05
                found.append(Bay(tip, max(2 * reach, PEAK_APART_M), True, part.with_root(points)))
                back &= ~own
        return [Bay(int(np.where(back, sags, -np.inf).argmax()), length, panel.plan.is_cantilever, back), *found]
    first, second = KDTree(points).query_pairs(PEAK_APART_M, output_type="ndarray").T
    peaks = np.setdiff1d(np.flatnonzero(sags >= 0.1 * sags.max()), np.where(sags[first] < sags[second], first, second))
    held, found = shapely.multipoints(points[forces.supported]), []
    lines = shapely.multipoints(points[forces.supported][forces.support_lengths_m > 0])
    for node in peaks.tolist() or [int(sags.argmax())]:
        at = shapely.Point(points[node])
        head = min(panel.plan.heads, key=lambda head: math.dist(head.column.centre, points[node]))
        overhangs, toward = not held.convex_hull.dwithin(at, 0.3), ((0, 1), 1 * (head.local(points[node]) > 0))
        short = min(head.spans_m[toward][~head.overhangs[toward]], default=0.0)
        # Columns off any grid: the side of the square bay that is as far from its supports.
        length = np.fmin(math.sqrt(2) * math.dist(head.column.centre, points[node]), 2 * lines.distance(at))
        length = max(2 * held.distance(at) if overhangs else max(short, float(length)), PEAK_APART_M)
        found.append(Bay(node, length, overhangs, np.linalg.norm(points - points[node], axis=1) < 0.8 * length))
    return found


def deflection_checks(panel: Panel, bottom: PlacedFace, top: PlacedFace, masonry: Geometry) -> list[Check]:
    """Of a solid or flat panel, on one floor."""
    moments = turned(panel.plan.averaged(panel.forces[0].sustained_knm_m[None])[0], panel.slab.angle_deg)[:, :2]

    def shares(nodes: Mask) -> tuple[float, float]:
        there = moments * nodes[:, None]
        sagging = _branson_share(panel, there, bottom, np.full(len(there), panel.slab.thickness_m))
        return sagging, _branson_share(panel, -there, top, panel.plan.node_depths_m)

    return list(sag_checks(panel, masonry, shares, bool(panel.plan.heads) and panel.settings.flat.camber, THICKEN))


def sag_checks(
    panel: Panel, masonry: Geometry, shares: Callable[[Mask], tuple[float, float]], camber: bool, remedy: str
) -> Iterator[Check]:
    """`shares` gives Ieq / Ic among those nodes, in sagging and in hogging. A cambered check holds `camber_mm`."""
    forces = panel.forces[0]
    states = [forces.sustained_deflection_m, forces.live_deflection_m, forces.self_weight_deflection_m]
    sustained, live, own_weight = relative(panel, np.array(states))
    walled, found = _walled(panel.plan, masonry), bays(panel, sustained)
    away = cdist(forces.points, forces.points[[bay.node for bay in found]])
    if not panel.plan.heads:  # a beam parts an overhang from the span behind it
        away = np.where(np.transpose([bay.nodes for bay in found]), away, np.inf)
    nearest = away.argmin(axis=1)
    for number, bay in enumerate(found):
        own, (sagging, hogging) = nearest == number, shares(bay.nodes)
        share = hogging if bay.overhangs else min(sagging, HOGGING_SHARE * hogging + (1 - HOGGING_SHARE) * sagging)
        x, y = forces.points[bay.node]
        sag = Sag(
            length_m=bay.length_m,
            sustained_m=sustained[bay.node],
            live_m=live[own].max(initial=live[bay.node]),
            cracking=1 / share,
            creep=serviceability.creep_factor(t0_months=panel.settings.concrete.loading_age_months),
            inputs={"h_m": panel.slab.thickness_m, "x_m": x, "y_m": y},
        )
        for check in sag.checks(remedy):
            yield _cambered(check, bay) if camber and check.name == "deflection" and not check.passed else check
        if (walled & own).any():
            at = int(np.where(walled & own, sustained, -np.inf).argmax())
            later = sag.under_masonry(sustained[at], own_weight[at], remedy)
            yield from (later, *sag.rotation(later, panel.settings.edition))


def cambers(checks: Iterable[Check]) -> dict[str, float]:
    """The largest, then each bay's with its place."""
    found: dict[str, float] = {}
    for number, inputs in enumerate((check.inputs for check in checks if check.inputs.get("camber_mm")), 1):
        found["camber_cm"] = max(inputs["camber_mm"] / 10, found.get("camber_cm", 0.0))
        found[f"camber_bay_{number}_cm"] = inputs["camber_mm"] / 10
        found |= {f"camber_bay_{number}_{name}": round(inputs[name], 2) for name in ("x_m", "y_m")}
    return found


def _cambered(check: Check, bay: Bay) -> Check:
    """In steps of half a centimetre."""
    camber = 5 * min(math.ceil((check.demand - check.capacity) / 5), math.floor(1000 * bay.length_m / 350 / 5))
    return replace(check, demand=check.demand - camber, inputs={**check.inputs, "camber_mm": camber})


def _branson_share(panel: Panel, moments: Array, face: PlacedFace, depths_m: Array) -> float:
    """Ieq over the gross inertia, where these moments are largest for the depth."""
    at, axis = divmod(int((moments / depths_m[:, None] ** 2).argmax()), 2)
    h, moment = depths_m.item(at), moments.item(at, axis)
    if moment <= (cracking := serviceability.cracking_moment_knm(concrete=panel.concrete, bw_m=1.0, h_m=h)):
        return 1.0
    (area, d), ratio = face.on_axes[axis, :2, at].tolist(), ES_MPA / panel.concrete.ecs_mpa
    cracked = serviceability.cracked_section(modular_ratio=ratio, bw_m=1.0, d_m=d, as_m2=max(area, 1e-7))
    inertia = serviceability.branson_m4(
        mr_knm=cracking, ma_knm=moment, gross_m4=h**3 / 12, cracked_m4=cracked.inertia_m4
    )
    return float(inertia / (h**3 / 12))
