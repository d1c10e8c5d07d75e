"""The bars that cross a wall's seams, and what each seam asks of them."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from estribo.members.common.shapes import path_of
from estribo.members.slab.levels import layer_inset_m
from estribo.members.wall.detail.seam import UP, Arm, Seam, off_axis_m
from estribo.members.wall.detail.seams import seams
from estribo.members.wall.detail.site import Site
from estribo.model.bars import BarSet, bar_area_m2
from estribo.model.geometry import Array
from estribo.model.meshes import MESH_FYK_MPA, Meshing, MeshNeed
from estribo.nbr import anchorage, wall_mesh
from estribo.nbr.concrete import FYK_MPA
from estribo.nbr.durability import cover_m

DIAMETERS_MM = (6.3, 8.0, 10.0, 12.5)
STEP_M = 0.05  # of legs and pitches
CLOSEST_M = 0.15  # before a thicker bar is taken
AS_STRONG = MESH_FYK_MPA / FYK_MPA  # the area of ties that yields with a unit area of mesh


@dataclass(frozen=True)
class Demand:
    """Of one seam."""

    site: Site
    seam: Seam
    meshing: Meshing
    need: MeshNeed

    @property
    def cm2_m(self) -> float:
        upright, level = self.site.least_cm2_m(self.need, 1)
        if self.seam.role == "wall-tie":
            return max(level, self.need.horizontal_cm2_m, self._tension_cm2_m)
        return max(upright * self.seam.share, self.need.vertical_cm2_m * self._joins_storeys, self._tension_cm2_m)

    @property
    def _tension_cm2_m(self) -> float:
        """Of ties at fyd. Those of a cantilever slab take the moment round the corner, into the far mesh."""
        if self.seam.role == "wall-tie":
            return AS_STRONG * self.need.horizontal_tension_cm2_m
        if self.seam.role == "slab-tie":
            return self.need.vertical_cm2_m / self.meshing.layers * self.need.two_layers
        return AS_STRONG * self.need.vertical_tension_cm2_m * self._joins_storeys

    @property
    def spacing_m(self) -> float:
        return wall_mesh.max_spacing_m(t_m=self.site.wall.thickness_m) / self.seam.share

    @property
    def _joins_storeys(self) -> bool:
        return self.seam.role == "dowel" and self.seam.name != "parapet"

    @property
    def _stressed(self) -> float:
        """The share of that steel which works at fyd. A parapet is a cantilever, so all of its own does."""
        return 1.0 if self.seam.name == "parapet" else self._tension_cm2_m / self.cm2_m

    def reach_m(self, arm: Arm, bar_mm: float, hooked: bool = False) -> float:
        """From the seam, if there is room. A lap starts at the outermost wire of the mesh."""
        site, mesh = self.site, self.meshing.mesh
        lb = anchorage.lb_m(concrete=site.concrete, bar_mm=bar_mm, good=arm.held != "in-slab")
        if arm.held == "anchored" and hooked and self.seam.role == "wall-tie":
            return anchorage.lb_min_m(lb_m=lb, bar_mm=bar_mm)  # the analysis passes no force to a column there
        if arm.held != "lapped":
            return anchorage.lb_nec_m(lb_m=lb, bar_mm=bar_mm, hook=hooked) + (arm.held == "in-slab") * self._half_m
        wires = site.laps_m(mesh, self.meshing.layers, self.need)[self.seam.role == "wall-tie"]
        lap = max(lb, anchorage.lap_tension_m(lb_m=lb, bar_mm=bar_mm, as_ratio=self._stressed))
        if self.seam.role == "slab-tie":  # it starts a cover below the top
            least = wall_mesh.lap_m(t_m=site.wall.thickness_m, pitch_m=mesh.pitch_m)
            return mesh.pitch_m + max(lap, wires if self._stressed else least)
        to_first_wire = mesh.pitch_m / 2 if arm.direction[2] > 0.5 else site.cover_m + mesh.pitch_m
        if self.seam.far_wall:
            to_first_wire += max(off_axis_m(site, site.wall), off_axis_m(site, self.seam.far_wall))
        return to_first_wire + max(lap, wires)

    @property
    def _half_m(self) -> float:
        return self.site.wall.thickness_m / 2


def whole_room_m(arm: Arm, at_m: float) -> float:
    return round(math.floor(arm.room_at(at_m) / STEP_M + 1e-4) * STEP_M, 3)


def ties(site: Site, meshings: Mapping[str, Meshing], need: MeshNeed) -> Iterator[BarSet]:
    """`meshings` are those of the walls, by id."""
    meshing = meshings[site.id]
    for seam in seams(site):
        demand = Demand(site, seam, meshing, need)
        lanes = 1 if seam.role == "slab-tie" else meshing.layers
        bar_mm, pitch = _bar(demand.cm2_m / lanes, demand.spacing_m)
        count = math.floor((seam.to_m - seam.from_m) / pitch + 1e-6) + 1
        places = (seam.from_m + seam.to_m) / 2 + (np.arange(count) - (count - 1) / 2) * pitch
        legs = _Legs(demand, bar_mm)
        for lane, shift in enumerate(_shifts(site, seam, meshings, bar_mm), 1):
            for shape, run in groupby(places.tolist(), key=legs.at):
                first, *others = run
                yield BarSet(
                    host=site.id,
                    role=seam.role,
                    grade="CA-50",
                    diameter_mm=bar_mm,
                    path=path_of(_path(seam, seam.origin + first * seam.run + shift, *shape)),
                    count=1 + len(others),
                    step=path_of(np.array([pitch * seam.run]))[0],
                    layer=lane,
                    group=seam.name,
                )


def _bar(cm2_m: float, spacing_m: float) -> tuple[float, float]:
    for bar_mm in DIAMETERS_MM:
        widest = min(1e4 * bar_area_m2(bar_mm) / cm2_m, spacing_m)
        pitch = round(math.floor(widest / STEP_M + 1e-6) * STEP_M, 3)
        if pitch >= CLOSEST_M:
            break
    return bar_mm, max(pitch, STEP_M)


class _Legs:
    def __init__(self, demand: Demand, bar_mm: float) -> None:
        self.seam, self.foot_m = demand.seam, math.ceil(anchorage.hook_leg_m(bar_mm=bar_mm) / STEP_M) * STEP_M
        self.needed = [demand.reach_m(arm, bar_mm) for arm in self.seam.arms]
        self.full = [math.ceil(reach / STEP_M - 1e-4) * STEP_M for reach in self.needed]
        if self.seam.role == "dowel" and self.seam.arms[1].held == "anchored":
            # No shorter than between floors, so that the same bar serves them all.
            lapped = demand.reach_m(replace(self.seam.arms[1], held="lapped"), bar_mm)
            self.full[1] = max(self.full[1], math.ceil(lapped / STEP_M - 1e-4) * STEP_M)
        elif self.seam.far_wall:
            self.full = [max(self.full)] * 2

    def at(self, at_m: float) -> tuple[float, float, float]:
        """Its two legs, and the foot that it has in a shallow footing, beam or column, which points along the seam."""
        own, far = (min(full, whole_room_m(arm, at_m)) for full, arm in zip(self.full, self.seam.arms, strict=True))
        if self.seam.arms[1].held != "anchored" or far >= self.needed[1]:
            return own, far, 0.0
        return own, far, self.foot_m if at_m + self.foot_m <= self.seam.to_m else -self.foot_m


def _path(seam: Seam, corner: Array, own_m: float, far_m: float, foot_m: float) -> Array:
    own, far = (arm.direction for arm in seam.arms)
    tip = corner + far_m * far
    bend = [corner] * bool(own @ far > -0.9999)
    return np.array([corner + own_m * own, *bend, tip, *[tip + foot_m * seam.run] * bool(foot_m)])


def _shifts(site: Site, seam: Seam, meshings: Mapping[str, Meshing], bar_mm: float) -> list[Array]:
    """From the seam to the bars of each mesh."""
    left, half = np.array([*site.wall.left, 0.0]), bar_mm / 2000
    offsets = site.bar_offsets_m(meshings[site.id], bar_mm, upright=seam.role != "wall-tie")
    if seam.role == "dowel":
        return [min(max(offset, seam.aside_m[0] + half), seam.aside_m[1] - half) * left for offset in offsets]
    far = seam.arms[1].direction
    if seam.role == "slab-tie":  # round the mesh that is further from the slab, and beside the starters
        return [min(offsets, key=lambda offset: offset * float(left @ far)) * left + _rise_m(site, seam, half) * UP]
    if not seam.far_wall:  # straight into a column
        return [offset * left for offset in offsets]
    own = seam.arms[0].direction
    staggers = [half * (2 * lane + 1 - len(offsets)) * seam.run for lane in range(len(offsets))]
    other = Site(wall=seam.far_wall, index=site.index, structure=site.structure, settings=site.settings)
    deepest = max(other.bar_offsets_m(meshings[other.id], bar_mm))
    if abs(own @ far) < 0.1:  # at a square corner each bar turns at the far mesh, so that none pulls out of the nook
        level = other.bar_offsets_m(meshings[other.id], bar_mm, upright=False)  # it then passes that wall's uprights
        turn = min(offset * float(other.wall.left @ own[:2]) for offset in level)
        return [offset * left + turn * own + up for offset, up in zip(offsets, staggers, strict=True)]
    if own @ far < -0.99:
        return [min(max(offset, -deepest), deepest) * left for offset in offsets]
    return staggers


def _rise_m(site: Site, seam: Seam, half_m: float) -> float:
    """From a slab's seam to the layer of its top bars that cross the wall."""
    cover, angle = cover_m(exposure=site.settings.concrete.exposure, member="slab"), site.wall.angle_deg + 90
    inset = max(layer_inset_m(site.framing, slab, cover, angle) for slab in seam.slabs)
    return max(site.storey.elevation_m - seam.slabs[0].drop_m - inset - half_m - float(seam.origin[2]), 0.0)
