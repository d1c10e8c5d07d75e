"""Characteristic loads and their combinations."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from shapely import Geometry

from estribo.model.geometry import Point, Region, Segment
from estribo.model.notices import Assumption, Notice

Occupancy = Literal["residential", "commercial", "storage"]  # the row of combination factors
CaseKind = Literal["dead", "live", "wind", "out_of_plumb", "temperature", "shrinkage"]
LeanRule = Literal["wind-only", "combined", "out-of-plumb-only"]

Faces = tuple[tuple[Geometry, float], ...]  # the plans whose outsides hand a floor their wind, each over that height

SELF_WEIGHT = "G1"
SUPERIMPOSED = "G2"
LIVE_CASES: dict[Occupancy, str] = {"residential": "Qr", "commercial": "Qc", "storage": "Qs"}
GRAVITY_CASES = (SELF_WEIGHT, SUPERIMPOSED, *LIVE_CASES.values())


@dataclass(frozen=True, kw_only=True)
class AreaLoad:
    name: str
    use: str  # a key of the live-load table, or "extra-concrete"
    region: Region
    dead_kn_m2: float
    live_kn_m2: float
    occupancy: Occupancy
    source_guids: tuple[str, ...] = ()
    guessed: bool = False  # the room's name is unknown, so its use only stands in


@dataclass(frozen=True, kw_only=True)
class LineLoad(Segment):
    what: Literal["wall", "roof", "stair", "guard", "tank", "added", "point"]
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
class StoreyWind:
    """The force is Ca times the neighbour factor, q and the area."""

    storey: str
    height_m: float  # above the ground, where q is taken
    area_m2: float
    s1: float
    s2: float
    q_kn_m2: float
    neighbour_factor: float  # the mean over its area
    force_kn: float
    eccentricity_m: float


@dataclass(frozen=True, kw_only=True)
class OutOfPlumb:
    """The moments are characteristic, about the base."""

    rule: LeanRule
    wind_moment_knm: float
    moment_knm: float  # before the least angle of 1/300, which applies only when it acts alone
    theta_1: float
    theta_a: float
    n_columns: int  # nil for a building of walls, which has the rule of NBR 16055


@dataclass(frozen=True, kw_only=True)
class WindRecord:
    """All that is needed to redo the horizontal loads toward one direction."""

    direction_deg: int
    building_class: str  # from width_m and height_m
    width_m: float  # of the whole face
    height_m: float
    l1_m: float  # the sides with which the drag chart is read: the whole building's, or its tower's
    l2_m: float
    ca: float
    ca_given: bool
    s3: float
    eccentricity: float  # as a share of the width at each level
    storeys: tuple[StoreyWind, ...]
    out_of_plumb: OutOfPlumb


@dataclass(frozen=True, kw_only=True)
class Relief:
    """Live load that may be absent. It acts downward like the rest, so a combination gives it a negative factor."""

    name: str
    floors: tuple[FloorLoads, ...]  # one for each storey; only their live loads count
    multipliers: tuple[float, ...]  # likewise


@dataclass(frozen=True, kw_only=True)
class StrainCase:
    """A free expansion of each storey in its own plane."""

    name: str
    kind: CaseKind
    strains: tuple[float, ...]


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
    reliefs: tuple[Relief, ...] = ()
    strains: tuple[StrainCase, ...] = ()
    # By live case: the relief that, with that case's factor, comes off the axial force of columns and footings alone.
    reductions: Mapping[str, str] = field(default_factory=dict)
    wind: tuple[WindRecord, ...] = ()  # one for each direction
    faces: tuple[Faces, ...] = ()  # for each storey
    basements: int = 0  # the number of the storey at the ground, if others lie under it
    assumptions: tuple[Assumption, ...] = ()
    warnings: tuple[Notice, ...] = ()

    @property
    def wind_pressures_kn_m2(self) -> tuple[float, ...]:
        """For each storey, the largest dynamic pressure at its top, with any neighbour's factor."""
        each = zip(*(record.storeys for record in self.wind), strict=True)
        return tuple(max(one.q_kn_m2 * one.neighbour_factor for one in storey) for storey in each)


@dataclass(frozen=True, kw_only=True)
class Support(Segment):
    """A stretch of a slab's edge that rests on one member. The slab lies on its left."""

    mark: str  # of a beam, a wall or a core
    fixed: bool  # the slab is continuous over it


@dataclass(frozen=True, kw_only=True)
class SlabArea:
    """The part of a slab that loads one support. Loads are characteristic, with the slab's own weight."""

    slab: str  # its mark
    support: Support | None  # None where the slab has no supported edge
    regions: tuple[Region, ...]
    area_m2: float
    dead_kn: float
    live_kn: float


@dataclass(frozen=True, kw_only=True)
class ColumnArea:
    """The floor nearest to the top of one lift, and the characteristic load that this estimates at its base."""

    column: str  # its mark
    regions: tuple[Region, ...]
    area_m2: float  # of slab, at this storey
    total_area_m2: float  # with all the storeys above, as are the loads
    dead_kn: float
    live_kn: float  # not reduced


@dataclass(frozen=True, kw_only=True)
class WallArea:
    """As for a column. Each wall keeps its own loads, from the top of the building down."""

    wall: str
    area_m2: float
    total_area_m2: float
    dead_kn: float
    live_kn: float


@dataclass(frozen=True, kw_only=True)
class WallGroup:
    """Walls joined in plan and cut at their openings, with the characteristic load that they share at their base."""

    walls: tuple[str, ...]  # marks
    piers: tuple[Segment, ...]
    dead_kn: float
    live_kn: float

    @property
    def length_m(self) -> float:
        return sum(pier.length_m for pier in self.piers)


@dataclass(frozen=True, kw_only=True)
class StoreyAreas:
    """A check by hand methods, on which no design depends."""

    slabs: tuple[SlabArea, ...]
    columns: tuple[ColumnArea, ...]
    walls: tuple[WallArea, ...] = ()
    groups: tuple[WallGroup, ...] = ()
