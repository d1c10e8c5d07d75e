"""A layer of parallel slab bars, laid over an area of any outline."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby, pairwise

import numpy as np
import shapely
from shapely import Geometry

from estribo.members.common.shapes import path_of
from estribo.members.slab import plan
from estribo.members.slab.choice import THICKEST_OUTSIDE_MM, Steel
from estribo.members.slab.cuts import Stretch, cuts
from estribo.members.slab.levels import upper_mm
from estribo.members.slab.panel import Panel
from estribo.model.bars import BarSet, Role, grade_of
from estribo.model.geometry import Array, axes
from estribo.nbr import anchorage

SHIFT = 1.5  # al, in effective depths
PAST_AXIS_M = 0.04
LONGEST_PIECE_M = 11.0
INSIDE_TIES_M = 0.015  # a leg in a column turns so much further from the face
WALL_TIES_M = 0.0075  # from a slab's cover to the axis of a wall's ties


_lb_m = lru_cache(maxsize=256)(anchorage.lb_m)


def fyk_of(bar_mm: float) -> float:
    return 600.0 if grade_of(bar_mm) == "CA-60" else 500.0


def bond_length_m(panel: Panel, bar_mm: float) -> float:
    return _lb_m(concrete=panel.concrete, bar_mm=bar_mm, fyk_mpa=fyk_of(bar_mm))


def support_leg_m(panel: Panel, area: Geometry, steel: Steel, below_top_m: float) -> float:
    """The leg that anchors a bar in the supports near `area`, as far as the shallowest of them allows."""
    near = plan.support_lines(panel.framing).query(area, "dwithin", 0.2)
    supports = (panel.framing.line_supports[index] for index in near)
    shallowest = min((panel.lintels_m.get(one.mark, one.depth_m) for one in supports), default=0.0) - panel.slab.drop_m
    leg = min(bond_length_m(panel, steel.bar_mm) - 0.08, shallowest - below_top_m - panel.cover_m - 0.025)
    return max(math.ceil(100 * leg - 1e-6) / 100 - steel.bar_mm / 2000, 0.0)


def lapped(panel: Panel, bar_mm: float, first: float, last: float) -> list[tuple[float, float]]:
    """The stations of a bar's pieces: one, unless it is longer than stock."""
    if last - first <= LONGEST_PIECE_M:
        return [(round(first, 3), round(last, 3))]
    lb = bond_length_m(panel, bar_mm)
    lap = max(anchorage.lap_tension_m(lb_m=lb, bar_mm=bar_mm), lb + 2 * SHIFT * panel.slab.thickness_m)
    count = math.ceil((last - first - lap) / (LONGEST_PIECE_M - lap))
    starts = np.linspace(first, last - lap, count + 1)
    return [(round(a, 3), round(b + lap, 3)) for a, b in zip(starts.tolist(), starts[1:].tolist(), strict=False)]


@dataclass(frozen=True, kw_only=True)
class Layer:
    panel: Panel
    role: Role
    steel: Steel
    angle_deg: float
    z_m: float  # of the bars' axes, from the top of the slab
    number: int
    group: str
    free_leg_m: float = 0.0  # upward if positive, at an end in the slab
    support_leg_m: float = 0.0  # likewise, at an end in a beam or column
    thin_wall_leg_m: float = 0.0  # likewise, in a wall too thin to let the bar pass its axis
    turn: int | None = None  # 0 or 1, to lay only every other bar
    cut_m: float = 0.0  # lengths are shortened to a multiple of this, for fewer marks
    shortest_m: float = 0.0

    def over(self, area: Geometry, bed: Geometry) -> Iterator[BarSet]:
        """Bars spread evenly across `area`, each as long as `bed` and the cover allow. Equal neighbours are one set."""
        offsets, stretches = self._cut(area, bed)
        found = sorted(
            (piece, line) for first, last, lines in stretches for piece in self._pieces(first, last) for line in lines
        )
        for (piece, _), run in groupby(enumerate(found), key=lambda item: (item[1][0], item[1][1] - item[0])):
            lines = [line for _, (_, line) in run]
            yield self._bars(piece[0], piece[1], offsets[lines[0]], len(lines))

    def laps_unevenly(self, area: Geometry, bed: Geometry) -> bool:
        """Some of its bars are lapped, and not all in the same places."""
        lengths = [round(last - first, 3) for first, last, _ in self._cut(area, bed)[1]]
        return len(set(lengths)) > 1 and max(lengths) > LONGEST_PIECE_M

    def _cut(self, area: Geometry, bed: Geometry) -> tuple[list[float], list[Stretch]]:
        if not self.panel.is_sketch:
            inset = self.panel.cover_m + self.steel.bar_mm / 2000
            room = plan.within_cover(self.panel.framing, inset, self.panel.slab.drop_m)
            bed = bed if room.covers(bed) else bed & room
        return cuts(area, bed, self.angle_deg, self.steel.pitch_m, self.turn)

    def _pieces(self, first: float, last: float) -> list[tuple[float, float]]:
        if last - first < self.shortest_m - 1e-6:
            return []
        if self.cut_m:
            spare = (last - first + 1e-6) % self.cut_m / 2
            first, last = first + spare, last - spare
        return lapped(self.panel, self.steel.bar_mm, first, last)

    def _stops_short(self, ends: Array) -> bool:
        past = shapely.distance(self.panel.slab.region.shape, shapely.points(ends))
        in_walls = shapely.contains_xy(self.panel.framing.walls_shape, ends)
        return bool(
            (in_walls & (past < PAST_AXIS_M - 0.003)).any()
            and shapely.contains_xy(plan.supports(self.panel.framing), ends).all()
        )

    def _leg(self, ends: Array) -> tuple[float, float]:
        """At one end of a set's bars, and how far it moves in, to turn inside the steel of a column or wall."""
        panel, leg = self.panel, self.free_leg_m
        seated = shapely.contains_xy(plan.supports(panel.framing), ends)
        if seated.all():
            leg = self.support_leg_m
        elif leg and not seated.any():  # at a free edge, the U-bars take the place of legs
            return leg * shapely.contains_xy(plan.off_edges(panel.framing, panel.cover_m + 0.02), ends).any(), 0.0
        if self.thin_wall_leg_m and not leg and self._stops_short(ends):
            leg = self.thin_wall_leg_m
        return leg, self._inward_m(ends) if leg < 0 else 0.0

    def _inward_m(self, ends: Array) -> float:
        panel, width = self.panel, self.panel.cover_m + self.steel.bar_mm / 2000 + INSIDE_TIES_M / 2
        if panel.framing.walls and self._meets_wall_ties(ends):
            return INSIDE_TIES_M
        if shapely.contains_xy(plan.within_cover(panel.framing, width, panel.slab.drop_m), ends).all():
            return 0.0
        return INSIDE_TIES_M * bool(shapely.contains_xy(plan.columns_shape(panel.framing), ends).all())

    def _meets_wall_ties(self, ends: Array) -> bool:
        """In a wall thick enough for two meshes or a cage, whose level steel no move along the run would miss."""
        walls, half = plan.thick_walls_shape(self.panel.framing), self.steel.bar_mm / 2000
        if not shapely.contains_xy(walls, ends).all():
            return False
        inside = shapely.distance(walls.boundary, shapely.points(ends)) - self.panel.cover_m - WALL_TIES_M
        return bool((abs(inside) < half + 0.0005).any())

    def _bars(self, first: float, last: float, offset: float, count: int) -> BarSet:
        bar = self.steel.bar_mm
        (ux, uy), (vx, vy) = axes(self.angle_deg).tolist()
        pitch, z = self.steel.pitch_m * (1 if self.turn is None else 2), self.z_m - self.panel.slab.drop_m
        mandrel, points = anchorage.hook_mandrel(bar_mm=bar, fyk_mpa=fyk_of(bar)), []
        has_legs = self.free_leg_m or self.support_leg_m or self.thin_wall_leg_m
        offsets = [offset + index * pitch for index in range(count if has_legs else 1)]
        for station, inward in ((first, 1), (last, -1)):
            ends = [(station * ux + at * vx, station * uy + at * vy) for at in offsets]
            leg, shift = self._leg(np.array(ends)) if has_legs else (0.0, 0.0)
            x, y = ends[0][0] + inward * shift * ux, ends[0][1] + inward * shift * uy
            points.append([(x, y, z), *[(x, y, z + leg)] * bool(abs(leg) >= (mandrel + 2) * bar / 2000)])
        return BarSet(
            host="",
            role=self.role,
            grade=grade_of(bar),
            diameter_mm=bar,
            path=path_of(points[0][::-1] + points[1]),
            count=count,
            step=(pitch * vx, pitch * vy, 0.0),
            mandrel=mandrel,
            layer=self.number,
            group=self.group,
        )


def has_thick_hooks(panel: Panel, bars: BarSet) -> bool:
    """Its legs turn down in a beam, and leave that beam's corner bars too little room."""
    if bars.diameter_mm <= THICKEST_OUTSIDE_MM:
        return False
    legs = [np.add(a, bars.offsets)[:, :2] for a, b in pairwise(bars.path) if a[:2] == b[:2]]
    return any(shapely.contains_xy(plan.beams_shape(panel.framing), ends).any() for ends in legs)


def top_layer(panel: Panel, area: Geometry, steel: Steel, angle_deg: float, inset_m: float, name: str) -> Layer:
    free_m, support_m = (0.0, 0.0) if panel.is_sketch else _top_legs_m(panel, area, steel, inset_m)
    return Layer(
        panel=panel,
        role="top",
        steel=steel,
        angle_deg=angle_deg,
        z_m=-inset_m - steel.bar_mm / 2000,
        number=1 + (inset_m > panel.cover_m),
        group=name,
        free_leg_m=-free_m,
        support_leg_m=-support_m,
    )


def _top_legs_m(panel: Panel, area: Geometry, steel: Steel, inset_m: float) -> tuple[float, float]:
    """Both layers have the legs that the lower has room for, in the thinnest slab reached. Over ribs there are none."""
    framing, drop_m = panel.framing, panel.slab.drop_m
    near = framing.slabs_at(area)
    level = [s for s in near if abs(s.drop_m - drop_m) <= plan.STEP_M + 1e-6 or plan.enters(framing, drop_m, s)]
    thickness = min(0.0 if slab.ribs else slab.soffit_m - panel.slab.drop_m for slab in level or [panel.slab])
    room = thickness - max(inset_m, panel.cover_m + upper_mm(panel) / 1000) - panel.cover_m
    short = max(math.floor(100 * room + 1e-6) / 100 - steel.bar_mm / 2000, 0.0)
    return short, max(support_leg_m(panel, area, steel, inset_m), short)
