"""Welded mesh as placed. Checks, schedule, sheets and IFC all read it."""

from dataclasses import dataclass

from estribo.model.geometry import Point3

PANEL_M = (2.45, 6.0)


@dataclass(frozen=True, kw_only=True)
class MeshType:
    name: str
    long_mm: float  # the wires along the panel's 6 m
    long_pitch_m: float
    cross_mm: float
    cross_pitch_m: float


@dataclass(frozen=True, kw_only=True)
class MeshPiece:
    """A flat rectangle cut from a stock panel."""

    host: str  # member id
    mesh: MeshType
    corner: Point3
    long_side: Point3  # from the corner, along the long wires
    cross_side: Point3
    mark: str = ""
