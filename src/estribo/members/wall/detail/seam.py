"""A line along which a wall is tied, and the room that its bars have on either side."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from estribo.members.wall.detail.site import Site
from estribo.model.bars import Role
from estribo.model.geometry import Array
from estribo.model.slabs import Slab
from estribo.model.walls import BearingWall, Stretch

UP = np.array([0.0, 0.0, 1.0])
BAR_M = 0.012  # room for a tie


@dataclass(frozen=True, eq=False)
class Arm:
    """One side of a seam, into which its bars run."""

    direction: Array
    held: Literal["lapped", "anchored", "in-slab"]
    room_m: float  # for a bar, inside the cover
    tight: tuple[tuple[float, float, float], ...] = ()  # stretches of the seam with less room, and that room

    def room_at(self, at_m: float) -> float:
        return min([self.room_m, *(room for first, last, room in self.tight if first - 1e-6 < at_m < last + 1e-6)])


@dataclass(frozen=True, kw_only=True, eq=False)
class Seam:
    role: Role
    name: str  # the group of its bars
    other: str  # what the wall is tied to, in words
    origin: Array
    run: Array
    from_m: float
    to_m: float
    arms: tuple[Arm, Arm]  # the first is in the wall itself
    share: float = 1.0  # of the wall's steel: a half where a slab on the other side has the rest
    aside_m: Stretch = (-math.inf, math.inf)  # left of the wall's axis: where a starter's centre has cover below
    far_wall: BearingWall | None = None
    slabs: tuple[Slab, ...] = ()  # of one level, that its bars run into


def in_plan(direction: Array) -> Array:
    return np.array([*direction, 0.0])


def off_axis_m(site: Site, wall: BearingWall) -> float:
    """How far a tie may lie from that wall's axis, beyond what `BAR_M` allows for."""
    return max(wall.thickness_m / 2 - site.cover_m - 0.02, 0.0)
