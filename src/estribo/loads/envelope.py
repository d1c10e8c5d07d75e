"""The building as the wind sees it: the plan that each storey closes, and the face that each floor takes."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise

import numpy as np
import shapely
from shapely import Geometry

from estribo.model.geometry import Array, merged, polygons
from estribo.model.lazy import cached_property
from estribo.model.loads import Faces
from estribo.model.plan import filled
from estribo.model.structure import Project, Storey

AT_GROUND_M = 0.5  # a floor this near the ground is at the ground
WALL_REACH_M = 0.5  # a wall this near the structure hands its wind to it
EAVES_M = 1.5


@dataclass(frozen=True)
class Patch:
    """A part of a face between two heights. Positions run across the wind."""

    area_m2: float
    middle_m: float  # of its centroid
    elevation_m: float  # likewise
    width_m: float


@dataclass(frozen=True, eq=False)
class Plan:
    shape: Geometry

    @cached_property
    def centre(self) -> Array:
        return np.array(self.shape.centroid.coords[0])

    @cached_property
    def parts(self) -> list[Array]:
        return [shapely.get_coordinates(part.exterior) for part in polygons(self.shape)]

    @cached_property
    def blocks(self) -> list[Array]:
        """The corners of its separate parts, less those too small to be buildings of their own."""
        parts = polygons(filled(self.shape))
        return [shapely.get_coordinates(part) for part in parts if part.area >= 0.1 * max(shapely.area(parts))]

    def exposure(self, across: Array) -> float:
        """Above 1 where one block stands behind another: none is taken to shield the next."""
        if len(self.blocks) == 1:
            return 1.0
        spreads = np.array([_box(block, across, 0, 1) for block in self.blocks])
        return float(np.ptp(spreads[:, :2], axis=1).sum() / _patch(spreads).area_m2)


@dataclass(frozen=True, eq=False)
class Envelope:
    project: Project

    @cached_property
    def elevations_m(self) -> Array:
        return np.array([storey.elevation_m for storey in self.project.structure.storeys])

    @cached_property
    def ground_m(self) -> float:
        """A buried structure still shows a metre, so that every direction has a horizontal case."""
        return min(self.project.architecture.ground_m, float(self.elevations_m[-1]) - 1.0)

    @cached_property
    def plans(self) -> list[Plan]:
        """Of the space under each storey, which counts as closed by walls."""
        plans: list[Plan] = []
        for storey in reversed(self.project.structure.storeys):
            plan, hull = _own_plan(_Concrete.of(storey))
            # Beside a mezzanine or a split level the columns run on, and the floor above closes the space.
            if plans and plans[-1] is not plan and not hull.is_empty:
                beside = merged(polygons(plans[-1].shape & hull, 1.0))
                plan = Plan(merged([plan.shape, beside])) if beside.area else plan
            plans.append(plan)
        if self.project.structure.storeys[1].walls:  # they stand on the ground, where no member need lie
            plans[-1] = Plan(merged([plans[-1].shape, plans[-2].shape]))
        return plans[::-1]

    @cached_property
    def footprint(self) -> Plan:
        """Of all that stands above the ground."""
        standing = (p for p, z in zip(self.plans, self.elevations_m, strict=True) if z > self.ground_m + AT_GROUND_M)
        return Plan(merged(plan.shape for plan in dict.fromkeys(standing)))

    @cached_property
    def typical(self) -> int:
        """The storey at half the height."""
        return int(np.searchsorted(self.elevations_m, (self.ground_m + self.elevations_m[-1]) / 2))

    @cached_property
    def basements(self) -> int:
        return int((self.elevations_m[1:-1] <= self.ground_m + AT_GROUND_M).sum())

    @cached_property
    def faces(self) -> tuple[Faces, ...]:
        """For each floor, half the storey below and half that above."""
        halves = (np.diff(np.maximum(self.elevations_m, self.ground_m), prepend=self.ground_m).clip(0.01) / 2).round(3)
        each = list(zip((plan.shape for plan in self.plans), halves.tolist(), strict=True))
        return tuple(tuple(each[index : index + 2]) for index in range(len(each)))

    @cached_property
    def walls(self) -> list[tuple[Array, Array]]:
        """The corners and the heights of those that stand on each storey."""
        found = []
        for storey, plan in zip(self.project.structure.storeys, self.plans, strict=True):
            level = self.project.architecture.level(storey.name)
            walls = [(wall.shape, wall.height_m) for wall in (level.walls if level else ())]
            walls += [(wall.shape, wall.parapet_m) for wall in storey.walls if wall.parapet_m]
            shapes = np.array([shape for shape, _ in walls], object)
            shapely.prepare(plan.shape)
            near = shapely.dwithin(plan.shape, shapes, WALL_REACH_M)
            corners = shapely.get_coordinates(shapes[near]).reshape(-1, 5, 2)
            found.append((corners, np.array([height for _, height in walls])[near]))
        return found


@dataclass(frozen=True, eq=False)
class Face:
    """The silhouette toward one direction, from the ground up."""

    envelope: Envelope
    across: Array

    @cached_property
    def width_m(self) -> float:
        return float(np.ptp(self._boxes[:, :2]))

    @cached_property
    def top_m(self) -> float:
        return float(self._boxes[:, 3].max())

    def patches(self, split_m: float) -> Iterator[list[Patch]]:
        """For each floor: half the storey below, and half that above or all the parapet. None straddles `split_m`."""
        elevations, ground, plans = self.envelope.elevations_m, self.envelope.ground_m, self.envelope.plans
        cuts = [
            ground if low < ground - AT_GROUND_M else max((low + high) / 2, ground)
            for low, high in pairwise(elevations)
        ]
        for index, (bottom, top) in enumerate(pairwise([ground, *cuts, self.top_m])):
            found = []
            for low, high in pairwise(sorted({bottom, top, *np.clip([elevations[index], split_m], bottom, top)})):
                plan = plans[min(index + int(low >= elevations[index]), len(plans) - 1)]
                if len(boxes := _between(self._boxes, low, high)):
                    found.append(_patch(boxes, plan.exposure(self.across)))
            yield found

    @cached_property
    def _boxes(self) -> Array:
        """Rows of left, right, bottom and top."""
        envelope, across = self.envelope, self.across
        storeys = pairwise([envelope.project.structure.base_m, *envelope.elevations_m])
        boxes = []
        for (bottom, top), plan, (corners, heights) in zip(storeys, envelope.plans, envelope.walls, strict=True):
            own = np.array([_box(part, across, bottom, top) for part in plan.parts])
            # A garden wall that only touches the building is no part of its face.
            spread = np.clip(corners @ across, own[:, 0].min() - WALL_REACH_M, own[:, 1].max() + WALL_REACH_M)
            walls = np.column_stack([spread.min(axis=1), spread.max(axis=1), np.full(len(heights), top), top + heights])
            boxes += [own, walls]
        for roof in envelope.project.architecture.roofs:
            if envelope.footprint.shape.dwithin(roof.region.shape, EAVES_M):
                boxes.append(np.array([_box(np.array(roof.region.outline), across, roof.bottom_m, roof.top_m)]))
        return _between(np.concatenate(boxes), envelope.ground_m, np.inf)


@dataclass(frozen=True)
class _Concrete:
    """Equal for storeys whose members cover the same plan, whatever their depths."""

    storey: Storey = field(compare=False)
    plan: tuple[Hashable, ...]

    @staticmethod
    def of(storey: Storey) -> "_Concrete":
        columns = tuple(column.section for column in storey.columns)
        beams = tuple((beam.start, beam.end, beam.width_m) for beam in storey.beams)
        walls = tuple(wall.shape for wall in storey.walls)
        return _Concrete(storey, (columns, beams, walls, tuple(slab.region for slab in storey.slabs)))


@lru_cache(maxsize=128)
def _own_plan(own: _Concrete) -> tuple[Plan, Geometry]:
    """A storey's concrete, and what lies among its columns and walls but outside that concrete's outline."""
    beams, slabs = own.storey.beams, own.storey.slabs
    shapes = [column.shape for column in own.storey.columns] + [wall.shape for wall in own.storey.walls]
    concrete = merged([*shapes, *(beam.strip(beam.width_m) for beam in beams), *(slab.region.shape for slab in slabs)])
    open_space = shapely.GeometryCollection(shapes).convex_hull - filled(concrete)
    return Plan(concrete), shapely.MultiPolygon(polygons(open_space, 1.0))


def _box(corners: Array, across: Array, bottom_m: float, top_m: float) -> Sequence[float]:
    spread = corners @ across
    return spread.min(), spread.max(), bottom_m, top_m


def _between(boxes: Array, bottom_m: float, top_m: float) -> Array:
    cut = np.column_stack([boxes[:, :2], np.clip(boxes[:, 2:], bottom_m, top_m)])
    return cut[(cut[:, 3] - cut[:, 2] > 1e-6) & (cut[:, 1] - cut[:, 0] > 1e-6)]


def _patch(boxes: Array, exposure: float = 1.0) -> Patch:
    """Their union, summed over the grid that their own sides make."""
    xs, zs = np.unique(boxes[:, :2]), np.unique(boxes[:, 2:])
    x, z = (xs[:-1] + xs[1:]) / 2, (zs[:-1] + zs[1:]) / 2
    in_x, in_z = (boxes[:, :1] < x) & (x < boxes[:, 1:2]), (boxes[:, 2:3] < z) & (z < boxes[:, 3:])
    cells = (in_x.T @ in_z) * ((xs[1:] - xs[:-1])[:, None] * (zs[1:] - zs[:-1]))
    area = float(cells.sum())
    middle, elevation = float(x @ cells.sum(axis=1)) / area, float(z @ cells.sum(axis=0)) / area
    return Patch(exposure * area, middle, elevation, float(xs[-1] - xs[0]))
