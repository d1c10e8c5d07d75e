"""What a cap asks of its bars: by Blévot where the piles stand in one of his patterns, else by sections."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from estribo.members.foundation.seat import Seat
from estribo.members.piles.group import Group
from estribo.members.piles.sections import Sections
from estribo.model.geometry import Array, axes
from estribo.model.lazy import cached_property
from estribo.nbr import pile_caps
from estribo.nbr.concrete import Concrete
from estribo.nbr.durability import cover_m
from estribo.nbr.footings import LEVER_SHARE, minimum_steel_m2

_TRUE_M = 0.03  # how far piles and column may stand off a pattern


@dataclass(frozen=True)
class Tie:
    """Bands of bars that run one way, each over a row of piles."""

    angle_deg: float  # in the cap's axes
    rows_m: tuple[float, ...]  # to the left of its centre

    @property
    def axis(self) -> int:
        return round(self.angle_deg / 90) % 2

    @property
    def name(self) -> str:
        return {0: "along x", 90: "along y"}.get(round(self.angle_deg), f"at {self.angle_deg:.0f} degrees")


@dataclass(frozen=True)
class Pattern:
    reach_m: float
    ties: tuple[Tie, ...]


def blevot_pattern(heads: Array, seat: Seat) -> Pattern | None:
    """Two piles, a triangle, or a square with or without one in the middle, centred under one column."""
    count, arms = len(heads), heads - seat.centres[0]
    if not 2 <= count <= 5 or len(seat.columns) > 1 or seat.under_core or np.hypot(*arms.mean(axis=0)) > _TRUE_M:
        return None
    return _blevot(tuple(heads.ravel().tolist()), tuple(seat.centres[0].tolist()), tuple(column_sides_m(seat).tolist()))


@lru_cache(maxsize=1024)
def _blevot(places: tuple[float, ...], centre: tuple[float, ...], sides_m: tuple[float, ...]) -> Pattern | None:
    heads = np.reshape(places, (-1, 2))
    count, arms = len(heads), heads - centre
    outer = heads[np.hypot(*arms.T) > _TRUE_M]
    if len(outer) != min(count, 4):
        return None
    corners = outer[np.argsort(np.arctan2(*(outer - centre).T[::-1]))]
    sides = (np.roll(corners, -1, axis=0) - corners)[: 1 if count == 2 else None]
    lengths, radii = np.hypot(*sides.T), np.hypot(*(corners - centre).T)
    angles = [round(math.degrees(math.atan2(y, x)) / 2) * 2.0 % 180 for x, y in sides]
    if max(np.ptp(lengths), np.ptp(radii) / 2) > _TRUE_M or (count != 3 and any(angle % 90 for angle in angles)):
        return None
    rows = [round(float(axes(angle)[1] @ corner), 4) for angle, corner in zip(angles, corners, strict=False)]
    ties = tuple(
        Tie(angle, tuple(sorted(row for own, row in zip(angles, rows, strict=True) if own == angle)))
        for angle in sorted(set(angles))
    )
    ap = sides_m[ties[0].axis] if count == 2 else min(sides_m)
    return Pattern(pile_caps.reach_m(n_piles=count, spacing_m=float(lengths.mean()), ap_m=float(ap)), ties)


def column_sides_m(seat: Seat) -> Array:
    """Of the first column. One that does not fill its box counts as a square of its thickness or least side."""
    column = seat.columns[0]
    if column.blades:
        return np.full(2, min(blade.thickness_m for blade in column.blades))
    if column.round or (column.angle_deg - seat.angle_deg + 0.5) % 90 > 1:
        return np.full(2, min(column.bx_m, column.by_m, math.sqrt(column.shape.area)))
    return 2 * seat.boxes[1][0]


@dataclass(frozen=True, eq=False)
class Demands:
    """Design forces by combination."""

    group: Group

    @cached_property
    def sections(self) -> Sections:
        return Sections(self.group)

    @cached_property
    def pattern(self) -> Pattern | None:
        return blevot_pattern(self.group.cap.heads, self.group.seat)

    @cached_property
    def concrete(self) -> Concrete:
        return Concrete.of(self.group.seat.settings)

    @cached_property
    def cover_m(self) -> float:
        return cover_m(exposure=self.group.seat.settings.concrete.exposure, member="soil")

    @property
    def count(self) -> int:
        return len(self.group.cap.piles)

    @cached_property
    def nd_kn(self) -> Array:
        return self.count * np.maximum(self.group.design.most_kn.max(axis=0), 0.0)

    @cached_property
    def ties(self) -> tuple[Tie, ...]:
        if self.pattern:
            return self.pattern.ties
        found = []
        for angle in (0.0, 90.0):
            along, across = axes(angle) @ self.group.cap.heads.T
            rows: list[float] = []
            for offset in np.sort(across).round(4).tolist():
                rows += [offset] * (not rows or offset - rows[-1] > pile_caps.BAND * self.group.diameter_m)
            found += [Tie(angle, tuple(rows))] * bool(np.ptp(along) > self.group.diameter_m)
        return tuple(found)

    def band_kn(self, tie: Tie, d_m: float) -> Array:
        """In each of its bands."""
        if self.pattern:
            reach = self.pattern.reach_m
            d_m = pile_caps.useful_depth_m(reach_m=reach, d_m=d_m)
            thrust = pile_caps.thrust_kn(n_piles=self.count, nd_kn=self.nd_kn, reach_m=reach, d_m=d_m)
            return np.asarray(pile_caps.side_force_kn(n_piles=self.count, thrust_kn=thrust))
        return self.moment_knm(tie.axis, 1) / self.lever_m(d_m) / len(tie.rows_m)

    def moment_knm(self, axis: int, sense: int) -> Array:
        """The largest that sags, or with a `sense` of -1 that hogs. Bars run the whole length."""
        return self._moments_knm[axis, sense]

    @cached_property
    def _moments_knm(self) -> dict[tuple[int, int], Array]:
        along = [self.sections.moments_knm(axis, self.sections.stations_m(axis)) for axis in (0, 1)]
        return {(axis, sense): (sense * along[axis]).max(axis=1, initial=0.0) for axis in (0, 1) for sense in (1, -1)}

    def lever_m(self, d_m: float) -> float:
        """CEB-70 counts no more depth than 1.5 overhangs."""
        return LEVER_SHARE * min(d_m, 1.5 * max(self.sections.overhang_m, self.group.diameter_m))

    def pull_kn(self, axis: int, d_m: float) -> float:
        """Of all the ties together, along one axis."""
        parts = (len(t.rows_m) * abs(axes(t.angle_deg)[0, axis]) * self.band_kn(t, d_m).max() for t in self.ties)
        return float(sum(parts))

    def top_kn(self, axis: int, d_m: float) -> Array:
        """Where it hogs. Over a row of piles, no less than a fifth of the tie."""
        least = pile_caps.MESH_SHARE * self.pull_kn(axis, d_m) * self.group.in_line
        return np.maximum(self.moment_knm(axis, -1) / self.lever_m(d_m), least)

    def width_m(self, axis: int) -> float:
        return float(self.sections.sides_m[1 - axis])

    def least_bottom_m2(self, axis: int) -> float:
        """Of a cap designed by sections, in ties and mesh together."""
        return minimum_steel_m2(concrete=self.concrete, section_m2=self.width_m(axis) * self.group.cap.h_m)

    @cached_property
    def side_m2_m(self) -> float:
        return pile_caps.side_steel_m2_m(b_m=float(self.sections.sides_m.min()))

    @cached_property
    def splitting_kn(self) -> Array:
        """In the hoops of a cap on one pile, across the plane that splits first."""
        return np.asarray(pile_caps.splitting_kn(nd_kn=self.nd_kn, **self.split_sides) * (self.count == 1))

    @cached_property
    def split_sides(self) -> dict[str, float]:
        """Of the cap and of what loads it, across that plane."""
        pairs = zip(self.sections.sides_m.tolist(), column_sides_m(self.group.seat).tolist(), strict=True)
        sides = ({"a_m": a, "ap_m": min(ap, self.group.diameter_m)} for a, ap in pairs)
        return min(sides, key=lambda one: one["ap_m"] / one["a_m"])

    @cached_property
    def hangers_kn(self) -> Array:
        return np.asarray(pile_caps.hanger_force_kn(n_piles=self.count, nd_kn=self.nd_kn) * (not self.group.in_line))
