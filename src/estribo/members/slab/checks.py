"""A panel's checks and detailing rules, with the bars as placed."""

from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np
import shapely

from estribo.members.common.worst import rule, worst
from estribo.members.slab.bottom import least_bottom_m2_m, main_axis, root_moments, safety_moments
from estribo.members.slab.choice import crack_width
from estribo.members.slab.deflection import THICKEN
from estribo.members.slab.moments import ANGLES_DEG, turned
from estribo.members.slab.overhangs import ROOT_M
from estribo.members.slab.panel import Panel
from estribo.members.slab.placed import PlacedFace, straight_part
from estribo.members.slab.plan import near
from estribo.members.slab.spots import needing_bars, spots_of, worst_combination
from estribo.model.bars import BarSet
from estribo.model.checks import Check, Clause
from estribo.model.geometry import Array, Indices
from estribo.nbr import serviceability, slabs
from estribo.nbr.durability import crack_limit_mm

HOGGING_AT = "hogging at "  # and a column's mark
DEEPEN = "Give the column a capital, or a deeper one, or thicken the slab"
BENDING = Clause(
    "NBR 6118", "19.2", "on every section, mx cos2 + my sin2 + mxy sin 2t <= the sum of each layer's mRd cos2"
)
PLAIN = Clause("NBR 6118", "24.5.2", "with no bars, m <= 0.85 fctk,inf / (1.2 gamma_c) h2 / 6")


class Bending:
    """What one face resists, at every spot that any of its panel's floors needs checked."""

    def __init__(self, face: PlacedFace) -> None:
        panel = face.panel
        self.spots = spots_of(panel, panel.on_sections[int(face.is_top)], face.is_top)
        self.face = face.at(self.spots.points) if len(self.spots.points) > len(face.places) else face
        self.capacity = self.face.resistance_knm_m()
        self.steel_at = cache(self.face.steel_at)  # equal floors are mostly worst at one spot
        self.bare = self.capacity <= 1.001 * panel.plain_knm_m

    def checks(self, panel: Panel) -> Iterator[Check]:
        """On one floor. Over each column that bears the slab, hogging has a check of its own."""
        face, spots, capacity, bare = self.face, self.spots, self.capacity, self.bare
        name, largest = "hogging" if face.is_top else "sagging", panel.on_sections[int(face.is_top)]
        kept = needing_bars(panel, spots, largest)
        if len(kept) < len(spots.points):
            spots, capacity, bare = spots.among(kept), capacity.take(kept, axis=0), bare.take(kept, axis=0)
        demand = spots.between(largest)
        used = demand / capacity

        def at_worst(name: str, clause: Clause, among: Array, remedy: str, rows: Indices | None = None) -> Check:
            # The first of equals, so that no rounding makes a design and its check name different spots.
            row, angle = divmod(int((among >= among.max() * (1 - 1e-9)).argmax()), len(ANGLES_DEG))
            spot = row if rows is None else int(rows[row])
            there, (steel, levers) = spots.among(np.array([spot])), self.steel_at(int(kept[spot]))
            (x, y), h, theta = there.points[0], panel.plan.depths_m(there.points)[0], ANGLES_DEG[angle]
            inputs = {"x_m": x, "y_m": y, "angle_deg": theta + panel.slab.angle_deg, "h_m": h}
            inputs |= {"gamma_n": there.between(panel.plan.node_gamma_n)[0], **steel, "theta_deg": theta, **levers}
            which = [worst_combination(panel, there.nearest[0], angle, face.is_top)]
            moment = demand[spot, angle] if among[row, angle] > 0 else 0.0
            return worst(name, clause, moment, capacity[spot, angle], "kN.m/m", which, inputs, remedy)

        if bare.any():
            yield at_worst(f"{name} where no bars reach", PLAIN, used * bare, THICKEN)
            used[bare] = 0.0
        for head in panel.plan.heads if face.is_top else ():
            (x, y), (half_x, half_y) = abs(head.local(spots.points)).T, head.faces_m.max(axis=1) + 0.5
            own = np.flatnonzero((x < half_x) & (y < half_y))
            if used[own].any():
                yield at_worst(HOGGING_AT + head.column.mark, BENDING, used[own], DEEPEN, own)
                used[own] = 0.0
        yield at_worst(name, BENDING, used, THICKEN)


def safety_checks(panel: Panel, bottom: PlacedFace) -> Iterator[Check]:
    """Of a cantilever's bottom bars, and of those across the root of each overhang."""
    if not panel.plan.is_cantilever and not panel.plan.overhangs:
        return
    resisted, points = turned(bottom.tensor_knm_m, panel.slab.angle_deg), panel.forces[0].points
    pairs = []
    if panel.plan.is_cantilever:
        axis = main_axis(panel)
        pairs.append((safety_moments(panel)[axis], np.median(resisted[:, axis])))
    for part in panel.plan.overhangs:
        if (root := part.with_root(points) & near(part.held, points, ROOT_M)).any():
            pairs += zip(root_moments(panel, part), np.median(resisted[root, :2], axis=0), strict=True)
    for moment, there in (pair for pair in pairs if pair[0] or panel.plan.is_cantilever):
        yield worst("bottom safety steel", slabs.CANTILEVER_BOTTOM, moment, there, "kN.m/m", ["G"], {}, THICKEN)


def crack_check(panel: Panel, *faces: PlacedFace) -> Check:
    """Wherever the moment passes half the cracking moment, and at the largest sagging in any case."""
    thickness, count = panel.slab.thickness_m, len(panel.plan.places)
    half = serviceability.cracking_moment_knm(concrete=panel.concrete, bw_m=1.0, h_m=thickness) / 2
    along = panel.frequent_knm_m.transpose(0, 2, 1).copy()
    frequent = np.concatenate([-along if face.is_top else along for face in faces], axis=1)
    is_top = np.array([[face.is_top] for face in faces for _ in "xy"])
    moments = frequent.max(axis=0, initial=0.0)  # by face and axis, and by place
    moments *= moments >= np.where(is_top, half, np.minimum(half, moments.max(axis=1, keepdims=True)))
    area, d, bar = np.concatenate([face.on_axes for face in faces]).swapaxes(0, 1).reshape(3, -1)
    depths = np.where(is_top, panel.plan.node_depths_m, thickness).ravel()
    crack = crack_width(panel.concrete, moments.ravel(), area, d, bar, depths)

    def combination(place: int) -> str:
        way, node = divmod(place, count)
        return panel.forces[0].frequent_combinations[frequent[:, way, node].argmax() if moments[way, node] else 0]

    inputs = {"m_knm_m": moments.ravel(), "as_cm2_m": 1e4 * area, "bar_mm": bar, **crack.inputs}
    limit = crack_limit_mm(exposure=panel.settings.concrete.exposure)
    return worst("crack width", serviceability.CRACK_WIDTH, crack.wk_mm, limit, "mm", combination, inputs, THICKEN)


def thickness_rules(panel: Panel) -> Iterator[Check]:
    h = panel.slab.thickness_m
    least = slabs.LEAST_THICKNESS_M["cantilever" if panel.plan.is_cantilever or panel.plan.overhangs else "floor"]
    yield rule("least thickness", slabs.THICKNESS, least, h, "m", THICKEN)
    for head in (head for head in panel.plan.heads if not head.beamed):
        least = slabs.LEAST_THICKNESS_M["outside-capitals" if head.depth_m > h else "flat"]
        yield rule("least thickness", slabs.FLAT_THICKNESS, least, h, "m", THICKEN)


def steel_rules(panel: Panel, bottom: PlacedFace, top: PlacedFace) -> Iterator[Check]:
    (main, _), (other, _) = bottom.usual[:: -1 if main_axis(panel) else 1]
    for needed, there in ((least_bottom_m2_m(panel, None), main), (least_bottom_m2_m(panel, main), other)):
        yield rule("least bottom steel", slabs.MINIMUM_STEEL, 1e4 * needed, 1e4 * there, "cm2/m", THICKEN)
    for axis, moments in enumerate(panel.hogging_knm_m):
        if moments.max() > 2 * panel.plain_knm_m:
            there = top.on_axes[axis][0][moments.argmax()]
            yield rule(
                "least top steel",
                slabs.MINIMUM_STEEL,
                1e4 * panel.least_steel_m2_m("edge"),
                1e4 * there,
                "cm2/m",
                THICKEN,
            )


def bar_rules(panel: Panel, bottom: PlacedFace, top: PlacedFace, own: Sequence[BarSet]) -> Iterator[Check]:
    h, its = panel.slab.thickness_m, set(map(id, own))
    for face in (bottom, top):
        pitches = face.closest_pitches_m()
        if pitches.any():
            thickest = face.runs.diameters_mm[pitches > 0].max()
            yield rule("bar size", slabs.BAR_SIZE, thickest, slabs.bar_max_mm(h_m=h), "mm", THICKEN)
            # Staggered top bars fill each other's gaps, though only every other one may reach the next panel.
            pitches = pitches * [id(one) in its for one in face.bars] if face.is_top else face.runs.pitches_m.copy()
            for index in np.flatnonzero(pitches > slabs.pitch_max_m(h_m=h)).tolist():
                pitches[index] *= not _is_last_at_edge(panel, face.bars[index])
            yield rule("bar pitch", slabs.PITCH, round(pitches.max(), 6), slabs.pitch_max_m(h_m=h), "m", THICKEN)


def _is_last_at_edge(panel: Panel, bars: BarSet) -> bool:
    """A lone bar along a jog in the floor's edge has no neighbour there to be spaced from."""
    middle = shapely.Point(straight_part(bars)[:, :2].mean(axis=0))
    return bars.count == 1 and panel.framing.concrete_shape.boundary.dwithin(middle, bars.pitch_m)
