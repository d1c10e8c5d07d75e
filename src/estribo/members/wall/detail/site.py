"""A wall in its place, and what its steel must be. Stations run along its axis, and levels up from its base."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from estribo.model.framing import Framing
from estribo.model.geometry import Array
from estribo.model.lazy import cached_property
from estribo.model.meshes import Meshing, MeshNeed, MeshType
from estribo.model.settings import Settings
from estribo.model.structure import Storey, Structure
from estribo.model.walls import BearingWall
from estribo.model.walls.parts import WallParts, wall_parts
from estribo.nbr import wall_mesh
from estribo.nbr.concrete import Concrete
from estribo.nbr.durability import cover_m

NEAR_END_M = 0.25  # a wall that runs no further past another ends on it
OWN_MESH_PARAPET_M = 0.75  # a lower parapet has no room for a lap, so the wall's mesh runs up into it
BETWEEN_MESHES_M = 0.02
UPRIGHT_M = 0.01  # the usual upright bar
STRONGEST_MPA = 40.0  # that NBR 16055 covers


class Rect(NamedTuple):
    from_m: float
    low_m: float
    to_m: float
    high_m: float

    def grown(self, by_m: float) -> "Rect":
        return Rect(self.from_m - by_m, self.low_m - by_m, self.to_m + by_m, self.high_m + by_m)

    def turned(self) -> "Rect":
        """With stations and levels exchanged."""
        return Rect(self.low_m, self.from_m, self.high_m, self.to_m)


@dataclass(frozen=True)
class Meeting:
    other: BearingWall
    station_m: float
    other_station_m: float
    end: int | None  # 0 at the wall's start and 1 at its end; None where it runs through
    other_ends: bool
    is_later: bool  # than the other, in their storey


@dataclass(frozen=True, kw_only=True, eq=False)
class Site:
    wall: BearingWall
    index: int  # of its storey
    structure: Structure
    settings: Settings

    @property
    def storey(self) -> Storey:
        return self.structure.storeys[self.index]

    @property
    def below(self) -> Storey:
        return self.structure.storeys[self.index - 1]

    @property
    def id(self) -> str:
        return self.storey.id_of(self.wall)

    @property
    def base_m(self) -> float:
        return self.below.elevation_m

    @property
    def height_m(self) -> float:
        return round(self.storey.elevation_m - self.base_m, 4)

    @cached_property
    def framing(self) -> Framing:
        return Framing.of(self.storey)

    @cached_property
    def cover_m(self) -> float:
        return cover_m(exposure=self.settings.concrete.exposure, member="column")

    @cached_property
    def concrete(self) -> Concrete:
        return Concrete(min(self.settings.concrete.fck_mpa, STRONGEST_MPA), self.settings.edition)

    @cached_property
    def holes(self) -> tuple[Rect, ...]:
        return tuple(Rect(one.from_m, one.sill_m, one.to_m, one.head_m) for one in self.wall.openings)

    @cached_property
    def parts(self) -> WallParts:
        columns = tuple(column.shape for column in self.storey.columns)
        return wall_parts(self.storey.walls, self.height_m, columns).of(self.wall.mark)

    @cached_property
    def meetings(self) -> tuple[Meeting, ...]:
        order, found = {wall.mark: index for index, wall in enumerate(self.storey.walls)}, []
        for one in self.parts.junctions:
            other, here, there = self.storey.walls[order[one.other]], one.station_m, one.other_station_m
            ends = _end(self.wall, here), _end(other, there) is not None
            found.append(Meeting(other, here, there, *ends, is_later=order[one.wall] > order[one.other]))
        return tuple(found)

    @cached_property
    def crossings(self) -> tuple[Meeting, ...]:
        """Two meshes cannot pass through each other, so that of the later wall stops on either side."""
        return tuple(one for one in self.meetings if one.end is None and not one.other_ends and one.is_later)

    @property
    def has_own_parapet_mesh(self) -> bool:
        return self.wall.parapet_m >= OWN_MESH_PARAPET_M

    @cached_property
    def fields(self) -> tuple[Rect, ...]:
        """The parts of its face in each of which the mesh is continuous. Bars tie one to the next."""
        levels = [0.0, *[self.height_m] * self.has_own_parapet_mesh, self.height_m + self.wall.parapet_m]
        stations = [0.0, *sorted(one.station_m for one in self.crossings), self.wall.length_m]
        return tuple(Rect(a, low, b, high) for low, high in pairwise(levels) for a, b in pairwise(stations))

    def point(self, station_m: float, level_m: float, left_m: float = 0.0) -> Array:
        return np.array([*self.wall.at(station_m, left_m), self.base_m + level_m])

    def least_cm2_m(self, need: MeshNeed, layers: int) -> tuple[float, float]:
        """Upright and level, in each mesh."""
        t_m, storeys = self.wall.thickness_m, len(self.structure.storeys) - 1
        level = wall_mesh.least_horizontal_cm2_m(
            t_m=t_m,
            storeys=storeys,
            layers=layers,
            external=self.wall.external,
            joint_spacing_m=min(need.joint_spacing_m, self.wall.length_m),
            low_shrinkage=self.settings.walls.low_shrinkage,
        )
        return wall_mesh.least_vertical_cm2_m(t_m=t_m, storeys=storeys, layers=layers, strict=True), level

    def least_thickness_m(self, meshing: Meshing) -> float:
        """That holds this mesh with its cover. A single one needs room for its laps."""
        return 2 * (self.cover_m + meshing.mesh.depth_m) + BETWEEN_MESHES_M * (meshing.layers - 1)

    def mesh_offsets_m(self, meshing: Meshing) -> tuple[float, ...]:
        out = max(self.wall.thickness_m / 2 - self.cover_m - meshing.mesh.depth_m / 2, meshing.mesh.depth_m)
        return (0.0,) if meshing.layers == 1 else (-out, out)

    def bar_offsets_m(self, meshing: Meshing, bar_mm: float, upright: bool = True) -> tuple[float, ...]:
        """Left of the axis: among the parallel wires of a single mesh, or against the inner face of each of two.

        Between two meshes, level bars pass inside the upright ones, those of a cage too.
        """
        if meshing.layers == 1:
            return (bar_mm / 2000 * (1 if upright else -1),)
        face = self.mesh_offsets_m(meshing)[1] - meshing.mesh.depth_m / 2 - UPRIGHT_M * (not upright)
        out = max(face - bar_mm / 2000, bar_mm / 2000)
        return (-out, out)

    def laps_m(self, mesh: MeshType, layers: int, need: MeshNeed) -> tuple[float, float]:
        """Between the outermost wires: of the upright wires, and of the level ones."""
        least = wall_mesh.lap_m(t_m=self.wall.thickness_m, pitch_m=mesh.pitch_m)
        upright, level = (
            wall_mesh.tension_lap_m(concrete=self.concrete, wire_mm=wire_mm, as_ratio=tension / (layers * area))
            for wire_mm, area, tension in (
                (mesh.long_mm, mesh.long_cm2_m, need.vertical_tension_cm2_m),
                (mesh.cross_mm, mesh.cross_cm2_m, need.horizontal_tension_cm2_m),
            )
        )
        return max(least, upright), max(least, level)


def _end(wall: BearingWall, station_m: float) -> int | None:
    return None if NEAR_END_M < station_m < wall.length_m - NEAR_END_M else int(station_m > wall.length_m / 2)


def sites(structure: Structure, settings: Settings) -> dict[str, Site]:
    """Of every wall, by id."""
    return {
        storey.id_of(wall): Site(wall=wall, index=index, structure=structure, settings=settings)
        for index, storey in enumerate(structure.storeys)
        for wall in storey.walls
    }


def choose(site: Site, need: MeshNeed) -> Meshing:
    """What the engineer typed, or else the lightest square mesh that serves. If none does, the heaviest."""
    wall = site.wall
    layers = wall.layers or wall_mesh.layers(t_m=wall.thickness_m, impact_or_cantilever=need.two_layers)
    if wall.mesh:
        return Meshing(mesh=wall_mesh.CATALOGUE[wall.mesh], layers=layers)
    for count in (layers, wall.layers or 2):
        area = max(*site.least_cm2_m(need, count), need.upright_cm2_m / count, need.level_cm2_m / count)
        if mesh := wall_mesh.lightest(cm2_m=area, t_m=wall.thickness_m):
            break
    return Meshing(mesh=mesh or wall_mesh.SQUARE[-1], layers=count)
