"""A cast-in-place concrete wall, as NBR 16055 designs it."""

from dataclasses import dataclass
from functools import cached_property

from shapely import Polygon

from estribo.model.geometry import Segment
from estribo.model.member import Member


@dataclass(frozen=True, kw_only=True)
class WallOpening:
    from_m: float  # stations along its wall
    to_m: float
    sill_m: float  # above the wall's base; nil for a door
    head_m: float


@dataclass(frozen=True, kw_only=True)
class BearingWall(Member, Segment):
    """One storey of a straight wall: from the storey below up to the top of its own.

    It runs through the walls that it crosses, and ends on the axis of one that it meets.
    """

    kind = "wall"
    size_names = ("thickness",)
    thickness_m: float
    openings: tuple[WallOpening, ...] = ()  # in order along it
    external: bool = False
    parapet_m: float = 0.0  # it goes on this far above its storey

    @cached_property
    def shape(self) -> Polygon:
        return self.strip(self.thickness_m)
