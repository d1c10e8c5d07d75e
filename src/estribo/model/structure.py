"""The members, with their places and sizes, in the building's own axes."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from statistics import median_low
from typing import Any, Literal, Self

from shapely import Polygon

from estribo.model.added_loads import AddedArea, AddedLine, AddedPoint
from estribo.model.architecture import Architecture
from estribo.model.arrangements import BeamBars, ColumnBars
from estribo.model.bars import BarSet
from estribo.model.blades import Blade, Section, blades_box, column_shape
from estribo.model.fingerprints import Reading
from estribo.model.foundations.footings import Footing
from estribo.model.geometry import Point, Segment
from estribo.model.lazy import cached_property
from estribo.model.member import Member, Origin
from estribo.model.meshes import MeshPiece
from estribo.model.notices import Notice
from estribo.model.settings import Settings
from estribo.model.slabs import Slab
from estribo.model.stairs import Staircase
from estribo.model.walls import BearingWall

__all__ = ["Beam", "Column", "Footing", "Lift", "Member", "Origin", "Project", "Slab", "Storey", "Structure"]


@dataclass(frozen=True, kw_only=True)
class Column(Member):
    """One lift: from the storey below, or from its footing, up to the top of its own storey.

    A core has `blades`. Make one with `Column.core`, which finds its centroid and the sides of the box about it.
    """

    kind = "column"
    size_names = ("bx", "by")
    centre: Point
    bx_m: float  # along its own x axis
    by_m: float
    angle_deg: float = 0.0
    blades: tuple[Blade, ...] = ()
    round: bool = False  # then bx_m and by_m are both its diameter
    bars: ColumnBars | None = None
    fck_mpa: float | None = None  # as measured, in place of the building's
    off_base: Point = (0.0, 0.0)  # as built: how far each end of its axis stands off `centre`, in the building's axes
    off_top: Point = (0.0, 0.0)

    @classmethod
    def core(cls, blades: Sequence[Blade], **member: Any) -> "Column":
        centre, bx, by, angle = blades_box(blades)
        return cls(centre=centre, bx_m=bx, by_m=by, angle_deg=angle, blades=tuple(blades), **member)

    @cached_property
    def _sourceless(self) -> Self:
        """A floor is the same whatever is in its columns, and wherever they were cast."""
        return replace(self, source_guids=(), bars=None, fck_mpa=None, off_base=(0.0, 0.0), off_top=(0.0, 0.0))

    @property
    def keeps_size(self) -> bool:
        return self.locked or self.bars is not None or self.fck_mpa is not None

    @property
    def section(self) -> Section:
        """All that shows in plan."""
        return self.centre, self.bx_m, self.by_m, self.angle_deg, self.blades, self.round

    @cached_property
    def shape(self) -> Polygon:
        return column_shape(*self.section)


@dataclass(frozen=True, kw_only=True)
class Beam(Member, Segment):
    """A straight beam over one or more spans, its top flush with its storey. It ends on its supports' axes."""

    kind = "beam"
    size_names = ("width", "depth")
    width_m: float
    depth_m: float
    hinged: Literal["none", "start", "end", "both"] = "none"  # the ends that take no bending moment
    bars: BeamBars | None = None
    fck_mpa: float | None = None  # as measured, in place of the building's
    dead_kn_m: float = 0.0  # added along all of it
    live_kn_m: float = 0.0

    @property
    def must_stay(self) -> bool:
        """No other member may take its place."""
        return self.keeps_size or bool(self.dead_kn_m or self.live_kn_m)

    @cached_property
    def _sourceless(self) -> Self:
        """Neither its bars nor its measured strength change the analysis."""
        return replace(self, source_guids=(), bars=None, fck_mpa=None)

    @property
    def keeps_size(self) -> bool:
        return self.locked or self.bars is not None or self.fck_mpa is not None


@dataclass(frozen=True, kw_only=True)
class Storey:
    """A level of beams and slabs, with the column lifts under it. The lowest holds the ground beams."""

    name: str  # also that of the architect's level whose walls and rooms it carries
    elevation_m: float
    columns: tuple[Column, ...] = ()
    beams: tuple[Beam, ...] = ()
    slabs: tuple[Slab, ...] = ()
    stairs: tuple[Staircase, ...] = ()  # those that rise to it; they only load the frame, so `members` leaves them out
    walls: tuple[BearingWall, ...] = ()  # under it, so the lowest has none; `members` leaves them out too
    area_loads: tuple[AddedArea, ...] = ()
    line_loads: tuple[AddedLine, ...] = ()
    point_loads: tuple[AddedPoint, ...] = ()

    @property
    def members(self) -> tuple[Column | Beam | Slab, ...]:
        return self.columns + self.beams + self.slabs

    def id_of(self, member: Member) -> str:
        return f"{member.mark}@{self.name}"

    def column(self, mark: str) -> Column | None:
        return next((column for column in self.columns if column.mark == mark), None)


@dataclass(frozen=True, kw_only=True)
class Lift:
    """A column lift in its place in the building."""

    id: str
    column: Column
    storey: int
    bottom_m: float
    top_m: float


@dataclass(frozen=True, kw_only=True)
class Structure:
    storeys: tuple[Storey, ...]  # upward
    footings: tuple[Footing, ...] = ()  # their ids name the lowest storey

    @property
    def base_m(self) -> float:
        """Heights for stability run from the usual footing's top, so that one deep footing does not flatter them."""
        if self.has_walls:
            return self.storeys[0].elevation_m
        return median_low(footing.top_m for footing in self.footings for _ in footing.columns)

    @property
    def has_walls(self) -> bool:
        return any(storey.walls for storey in self.storeys)

    @cached_property
    def members(self) -> dict[str, Member]:
        """By id, from the footings up."""
        below = {self.storeys[0].id_of(one): one for footing in self.footings for one in (footing, *footing.parts)}
        return below | {s.id_of(member): member for s in self.storeys for member in (*s.members, *s.walls, *s.stairs)}

    @cached_property
    def footing_under(self) -> dict[str, Footing]:
        return {mark: footing for footing in self.footings for mark in footing.columns}

    def planted(self, storey: int) -> tuple[Column, ...]:
        """The columns of the next storey that start on this one's beams."""
        above = self.storeys[storey + 1].columns if storey + 1 < len(self.storeys) else ()
        below = {column.mark for column in self.storeys[storey].columns}
        return tuple(column for column in above if column.mark not in below)

    def steps_at(self, storey: int) -> bool:
        """Whether a column changes section on this floor, whose beams then pass the bars of both sections."""
        above = self.storeys[storey + 1].columns if storey + 1 < len(self.storeys) else ()
        below = {x.mark: (x.bx_m, x.by_m) for x in self.storeys[storey].columns}
        return any(below[x.mark] != (x.bx_m, x.by_m) for x in above if x.mark in below)

    @cached_property
    def stacks(self) -> dict[str, list[Lift]]:
        """Each column's lifts, upward from its footing or from the beam on which it starts."""
        stacks: dict[str, list[Lift]] = {}
        for index, storey in enumerate(self.storeys):
            for column in storey.columns:
                bottom = self.storeys[index - 1].elevation_m if index else self.footing_under[column.mark].top_m
                lift = Lift(
                    id=storey.id_of(column), column=column, storey=index, bottom_m=bottom, top_m=storey.elevation_m
                )
                stacks.setdefault(column.mark, []).append(lift)
        return stacks


@dataclass(frozen=True, kw_only=True)
class Project:
    """All that a run needs, and all that the project file holds."""

    settings: Settings
    architecture: Architecture
    structure: Structure
    # As placed. `check` reads them and `design` replaces them, so they make no two projects differ.
    bars: tuple[BarSet, ...] = field(default=(), compare=False, repr=False)
    meshes: tuple[MeshPiece, ...] = field(default=(), compare=False, repr=False)
    first_sizes: bool = False  # it was laid out and never designed, so its footings only hold their places
    edited: bool = field(default=False, compare=False)  # since then, so that a size may be the engineer's
    as_read: tuple[Reading, ...] = field(default=(), compare=False, repr=False)  # tells an update what was edited
    moved: tuple[Notice, ...] = field(default=(), compare=False, repr=False)  # what its file's moves have changed

    @property
    def preliminary(self) -> bool:
        """Wind or soil is assumed. A stated pressure says nothing of piles."""
        on_piles = any(footing.kind == "pile_cap" for footing in self.structure.footings)
        return self.settings.preliminary or (on_piles and not self.settings.borings)
