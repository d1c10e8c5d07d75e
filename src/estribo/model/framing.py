"""How the members of one storey meet: what lies along each beam, and where its concrete ends."""

import weakref
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache, wraps
from typing import TypeVar, cast

import shapely
from shapely import Geometry, Polygon, STRtree

from estribo.model.geometry import Region, Segment, merged
from estribo.model.joints import (
    TOUCH_M,
    Joint,
    Splice,
    beam_joint,
    column_joint,
    core_joints,
    splice_of,
    wall_extent,
    wall_joint,
)
from estribo.model.lazy import cached_property
from estribo.model.line_supports import LineSupport, line_supports
from estribo.model.slabs.cantilevers import hangs
from estribo.model.slabs.capital_shapes import capital_shapes, capitals_under
from estribo.model.structure import Beam, Column, Slab, Storey
from estribo.model.walls import BearingWall

Found = TypeVar("Found")
_of_storey: dict[int, "Framing"] = {}  # by its identity, for as long as it lives


def _of_plan(find: "Callable[[Framing], Found]") -> "cached_property[Found]":
    """A property that is worked out once for all the storeys, and passes of resizing, that have one plan."""

    @wraps(find)
    def shared(framing: "Framing") -> Found:
        return find(framing) if framing.plan is framing else cast(Found, getattr(framing.plan, find.__name__))

    return cached_property(shared)


@dataclass(frozen=True, eq=False)
class Framing:
    columns: tuple[Column, ...]
    beams: tuple[Beam, ...]
    slabs: tuple[Slab, ...]
    walls: tuple[BearingWall, ...] = ()

    @staticmethod
    def of(storey: Storey) -> "Framing":
        if (found := _of_storey.get(id(storey))) is None:  # or every member would be hashed at each asking
            found = _of_storey[id(storey)] = _shared(storey.columns, storey.beams, storey.slabs, storey.walls)
            weakref.finalize(storey, _of_storey.pop, id(storey), None)
        return found

    @cached_property
    def plan(self) -> "Framing":
        """The first that was seen to look like it from above. Its beams' depths, and its sources, may be others."""
        seen = _with_plan(
            tuple((column.mark, column.section) for column in self.columns),
            tuple((beam.mark, beam.start, beam.end, beam.width_m) for beam in self.beams),
            tuple(member.sourceless() for member in (*self.slabs, *self.walls)),
        )
        return seen.setdefault("first", self)

    @cached_property
    def in_columns(self) -> dict[str, list[Joint]]:
        """By beam mark, in order along it. A beam has a joint for each place where it meets a core."""
        if self.plan is not self:
            return _among(self.plan.in_columns, self.columns)
        tree = STRtree([column.shape for column in self.columns])
        joints = {}
        for beam in self.beams:
            core = beam.strip(beam.width_m - TOUCH_M, -0.01, beam.length_m + 0.01)
            met = (self.columns[i] for i in tree.query(core, "intersects"))
            found = [j for c in met for j in (core_joints(beam, c) if c.blades else [column_joint(beam, c)])]
            joints[beam.mark] = sorted(found, key=lambda joint: joint.from_m)
        return joints

    @cached_property
    def in_beams(self) -> dict[str, list[Joint]]:
        """Likewise, those inside a column included."""
        if self.plan is not self:
            return _among(self.plan.in_beams, self.beams)
        tree = STRtree([beam.line for beam in self.beams])
        joints = {}
        for beam in self.beams:
            others = (self.beams[i] for i in tree.query(beam.line, "dwithin", TOUCH_M))
            found = [beam_joint(beam, other) for other in others if other is not beam]
            joints[beam.mark] = sorted(found, key=lambda joint: joint.from_m)
        return joints

    @cached_property
    def in_walls(self) -> dict[str, list[Joint]]:
        """Likewise. One that lies along a wall has a joint as long as that stretch."""
        if not self.walls:
            return {beam.mark: [] for beam in self.beams}
        tree, joints = STRtree(list(self.wall_shapes.values())), {}
        for beam in self.beams:
            met = (self.walls[i] for i in sorted(tree.query(beam.line, "dwithin", beam.width_m)))
            found = (wall_joint(beam, wall, self.wall_extents[wall.mark]) for wall in met)
            joints[beam.mark] = sorted(filter(None, found), key=lambda joint: joint.from_m)
        return joints

    def lintels_met(self, beam: Beam, height_m: float) -> list[tuple[float, str]]:
        """The depth of wall over each opening that it crosses or ends over, and that wall's mark."""
        walls = (joint.other for joint in self.in_walls[beam.mark] if isinstance(joint.other, BearingWall))
        return [
            (round(height_m - one.head_m, 3), wall.mark)
            for wall in walls
            for one in wall.openings
            if (wall.strip(wall.thickness_m, one.from_m, one.to_m) & self.beam_shapes[beam.mark]).area > 1e-3
        ]

    def seats(self, beam: Beam) -> list[Joint]:
        """Its joints with columns and walls, in order along it."""
        return sorted(self.in_columns[beam.mark] + self.in_walls[beam.mark], key=lambda joint: joint.from_m)

    @_of_plan
    def wall_extents(self) -> dict[str, tuple[float, float]]:
        """By mark, the stations where each wall's concrete ends."""
        tree = STRtree([wall.line for wall in self.walls])
        return {
            wall.mark: wall_extent(wall, [self.walls[i] for i in tree.query(wall.line, "dwithin", TOUCH_M)])
            for wall in self.walls
        }

    @_of_plan
    def wall_shapes(self) -> dict[str, Polygon]:
        """Over those extents, so they overlap where they meet."""
        return {wall.mark: wall.strip(wall.thickness_m, *self.wall_extents[wall.mark]) for wall in self.walls}

    @_of_plan
    def walls_shape(self) -> Geometry:
        return merged(self.wall_shapes.values())

    @cached_property
    def splices(self) -> dict[str, list[Splice]]:
        """By beam mark. Each is listed under both its beams."""
        tree = STRtree([beam.strip(beam.width_m) for beam in self.beams])
        found: dict[str, list[Splice]] = {beam.mark: [] for beam in self.beams}
        for beam, body in zip(self.beams, tree.geometries, strict=True):
            for other in (self.beams[i] for i in sorted(tree.query(body, "dwithin", TOUCH_M))):
                splice = other is not beam and splice_of(beam, other)
                if splice and self._passes_moment(beam, splice.end) and self._passes_moment(other, splice.other_end):
                    found[beam.mark].append(splice)
        return found

    def _passes_moment(self, beam: Beam, end: int) -> bool:
        """To another beam: that end is neither hinged nor in a column or wall."""
        station, hinge = (beam.length_m, "end") if end else (0.0, "start")
        seated = any(j.holds(station) for j in self.seats(beam))
        return not seated and beam.hinged not in (hinge, "both")

    def extent(self, beam: Beam) -> tuple[float, float]:
        """The stations where its concrete ends: the far faces of what its ends lie in."""
        joints = self.seats(beam) + self.in_beams[beam.mark]
        return min([0.0] + [j.from_m for j in joints]), max([beam.length_m] + [j.to_m for j in joints])

    @_of_plan
    def beam_shapes(self) -> dict[str, Polygon]:
        return {beam.mark: beam.strip(beam.width_m, *self.extent(beam)) for beam in self.beams}

    @_of_plan
    def supports_shape(self) -> Geometry:
        return merged(
            [*self.beam_shapes.values(), *self.wall_shapes.values(), *(column.shape for column in self.columns)]
        )

    @_of_plan
    def concrete_shape(self) -> Geometry:
        return merged([self.supports_shape, *(slab.region.shape for slab in self.slabs)])

    @_of_plan
    def outline_shape(self) -> Geometry:
        """Slabs, and the axes of beams and walls. Unlike the concrete, it stays the same when members are resized."""
        axes: tuple[Segment, ...] = (*self.beams, *self.walls)
        strips = (one.strip(0.14, -0.07, one.length_m + 0.07) for one in axes)
        return merged([*strips, *(slab.region.shape for slab in self.slabs)])

    @cached_property
    def line_supports(self) -> list[LineSupport]:
        return line_supports(self.beams, self.columns, self.walls)

    @_of_plan
    def cantilevers(self) -> set[str]:
        """The marks of the slabs over most of which a line from the nearest support runs on to a free edge."""
        axes = shapely.MultiLineString([support.line for support in self.line_supports])
        slabs = (slab for slab in self.slabs if self.line_supports and slab.mark not in self.flat_slabs)
        return {slab.mark for slab in slabs if hangs(slab.region, axes)}

    @cached_property
    def bare_columns(self) -> list[Column]:
        """Those that a slab may punch, cores aside: no beam or wall meets them, or one that ends there in mid-panel."""
        return [column for column in self.columns if not column.blades and self._is_bare(column)]

    def _is_bare(self, column: Column) -> bool:
        if self.walls_at(column):
            return False
        beams = self.beams_at(column)
        if len(beams) != 1:
            return not beams and bool(self.slabs_at(column.shape))
        around = column.shape.buffer(0.2)
        ends_here = any(shapely.contains_xy(around, *end) for end in (beams[0].start, beams[0].end))
        return ends_here and any(Polygon(slab.region.outline).covers(around) for slab in self.slabs_at(column.shape))

    @_of_plan
    def flat_slabs(self) -> set[str]:
        """The marks of the slabs, solid or ribbed, that bear on a bare column."""
        return {slab.mark for column in self.bare_columns for slab in self.slabs_at(column.shape)}

    @_of_plan
    def capital_shapes(self) -> list[tuple[Geometry, float]]:
        return capital_shapes(self.columns, self.slabs, self.slabs_at)

    def capitals_under(self, slab: Slab) -> list[tuple[Geometry, float]]:
        return capitals_under(slab, self.capital_shapes)

    def beams_at(self, column: Column) -> list[Beam]:
        return self._beams_by_column.get(column.mark, [])

    def walls_at(self, column: Column) -> list[BearingWall]:
        return [wall for wall in self.walls if wall.line.dwithin(column.shape, TOUCH_M)]

    @cached_property
    def _beams_by_column(self) -> dict[str, list[Beam]]:
        found: dict[str, list[Beam]] = {}
        for beam in self.beams:
            for mark in {joint.other.mark for joint in self.in_columns[beam.mark]}:
                found.setdefault(mark, []).append(beam)
        return found

    def beam_under(self, column: Column) -> Beam | None:
        """For a column that starts on this storey: of the beams under it, one that does not end there, and deepest."""
        corners = shapely.get_coordinates(column.shape)

        def rank(beam: Beam) -> tuple[bool, int, float, float]:
            stations, reaches = beam.stations(corners), ((0.0, beam.length_m), self.extent(beam))
            runs_past = sum(bool(a - 1e-3 <= stations.min() and stations.max() <= b + 1e-3) for a, b in reaches)
            return beam.line.dwithin(column.shape, TOUCH_M), runs_past, beam.depth_m, beam.width_m

        return max((b for b in self.beams if self.beam_shapes[b.mark].intersects(column.shape)), key=rank, default=None)

    @_of_plan
    def _beam_tree(self) -> STRtree:
        return STRtree([self.beam_shapes[beam.mark] for beam in self.beams])

    def beams_near(self, shape: Geometry) -> list[Beam]:
        """Those whose bounds meet its own."""
        return [self.beams[i] for i in sorted(self._beam_tree.query(shape).tolist())]

    @_of_plan
    def _slab_tree(self) -> STRtree:
        return _tree_of(tuple(slab.region for slab in self.slabs))

    def slabs_at(self, shape: Geometry) -> list[Slab]:
        return [self.slabs[i] for i in _met(self._slab_tree, shape)]


@lru_cache(maxsize=32)  # no change of size moves a slab's outline
def _tree_of(regions: tuple[Region, ...]) -> STRtree:
    return STRtree([region.shape for region in regions])


@lru_cache(maxsize=4096)
def _met(tree: STRtree, shape: Geometry) -> list[int]:
    return sorted(tree.query(shape, "intersects").tolist())


def _among(joints: Mapping[str, list[Joint]], members: Iterable[Beam | Column]) -> dict[str, list[Joint]]:
    """Those of another storey with the same plan."""
    own = {member.mark: member for member in members}
    return {mark: [Joint(own[j.other.mark], j.from_m, j.to_m) for j in found] for mark, found in joints.items()}


@lru_cache(maxsize=32)
def _with_plan(*plan: Hashable) -> dict[str, Framing]:
    return {}


@lru_cache(maxsize=128)  # more than the storeys of a building, or each would be forgotten before it is asked for again
def _shared(
    columns: tuple[Column, ...], beams: tuple[Beam, ...], slabs: tuple[Slab, ...], walls: tuple[BearingWall, ...]
) -> Framing:
    return Framing(columns, beams, slabs, walls)
