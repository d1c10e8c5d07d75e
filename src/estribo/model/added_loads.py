"""Characteristic loads that the engineer adds to a storey, downward, besides those of its rooms and walls."""

from dataclasses import dataclass

from estribo.model.geometry import Point, Region, Segment


@dataclass(frozen=True, kw_only=True)
class AddedArea:
    region: Region
    name: str = ""
    dead_kn_m2: float = 0.0
    live_kn_m2: float = 0.0


@dataclass(frozen=True, kw_only=True)
class AddedLine(Segment):
    name: str = ""
    dead_kn_m: float = 0.0
    live_kn_m: float = 0.0


@dataclass(frozen=True, kw_only=True)
class AddedPoint:
    at: Point
    name: str = ""
    dead_kn: float = 0.0
    live_kn: float = 0.0
