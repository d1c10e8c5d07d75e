"""Characteristic loads and their combinations."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from estribo.model.geometry import Point, Region, Segment
from estribo.model.notices import Assumption, Notice

Occupancy = Literal["residential", "commercial", "storage"]  # the row of combination factors
CaseKind = Literal["dead", "live", "wind", "out_of_plumb"]

SELF_WEIGHT = "G1"
SUPERIMPOSED = "G2"
LIVE_CASES: dict[Occupancy, str] = {"residential": "Qr", "commercial": "Qc", "storage": "Qs"}
GRAVITY_CASES = (SELF_WEIGHT, SUPERIMPOSED, *LIVE_CASES.values())


@dataclass(frozen=True, kw_only=True)
class AreaLoad:
    name: str
    use: str  # a key of the live-load table, or "tank"
    region: Region
    dead_kn_m2: float
    live_kn_m2: float
    occupancy: Occupancy
    source_guids: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class LineLoad(Segment):
    what: Literal["wall", "roof", "stair", "guard", "tank"]
    dead_kn_m: float
    live_kn_m: float = 0.0
    occupancy: Occupancy = "storage"
    brittle: bool = False  # masonry, which cracks if its support sags
    source_guids: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class FloorLoads:
    """All that one storey carries besides its own weight."""

    areas: tuple[AreaLoad, ...] = ()
    lines: tuple[LineLoad, ...] = ()


@dataclass(frozen=True, kw_only=True)
class LateralCase:
    """One horizontal force on each storey, toward `direction_deg`."""

    name: str
    kind: CaseKind
    direction_deg: int
    forces_kn: tuple[float, ...]
    points: tuple[Point, ...]


@dataclass(frozen=True, kw_only=True)
class Combination:
    name: str
    factors: Mapping[str, float]  # by case name
    direction_deg: int | None = None  # of its horizontal loads


@dataclass(frozen=True, kw_only=True)
class Loads:
    floors: tuple[FloorLoads, ...]  # one for each storey
    lateral: tuple[LateralCase, ...]
    ultimate: tuple[Combination, ...]
    characteristic: tuple[Combination, ...]  # for the soil
    frequent: tuple[Combination, ...]
    quasi_permanent: Combination
    assumptions: tuple[Assumption, ...] = ()
    warnings: tuple[Notice, ...] = ()
