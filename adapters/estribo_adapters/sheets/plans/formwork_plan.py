"""One floor's formwork plan."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Geometry

from estribo.members.building.transfer import hanging_walls
from estribo.model.framing import Framing
from estribo.model.geometry import Array, merged, polygons
from estribo.model.lazy import cached_property
from estribo.model.loads import FloorLoads
from estribo.model.plan import grown
from estribo.model.results import MemberResult, Results
from estribo.model.stairs import Staircase
from estribo.model.structure import Beam, Column, Slab, Storey
from estribo.model.walls import covered
from estribo_adapters.sheets.common import plan
from estribo_adapters.sheets.common.grid import Grid
from estribo_adapters.sheets.common.grid_lines import draw_grid, draw_overall
from estribo_adapters.sheets.common.levels import plan_level
from estribo_adapters.sheets.common.plan import Floor, scaled, trace
from estribo_adapters.sheets.common.split import Axis
from estribo_adapters.sheets.common.words import Words, cm
from estribo_adapters.sheets.drawing.canvas import Canvas
from estribo_adapters.sheets.drawing.font import width_mm
from estribo_adapters.sheets.drawing.primitives import SMALL
from estribo_adapters.sheets.plans.cambers import draw_cambers
from estribo_adapters.sheets.plans.chains import draw_chains
from estribo_adapters.sheets.plans.cuts import best_plane, mark_cut
from estribo_adapters.sheets.plans.floor_systems import draw_slabs, label_slabs, member_label
from estribo_adapters.sheets.plans.plan_walls import draw_walls, label_starting, label_walls
from estribo_adapters.sheets.plans.setting_out import (
    locate_column,
    locate_planted,
    locate_tips,
    name_points,
    skew_points,
)
from estribo_adapters.sheets.plans.slices import Plane

RENDER_M = 0.08  # of a drawn wall, each side of the concrete that it stands on or that takes its place
AGAIN_MM = 170.0  # between the marks along a beam


@dataclass(frozen=True, eq=False)
class FloorPlan:
    results: Results
    index: int
    floors: Mapping[str, Floor]
    grid: Grid
    say: Words

    @property
    def storey(self) -> Storey:
        return self.results.project.structure.storeys[self.index]

    @property
    def upper(self) -> Storey:
        return (*self.results.project.structure.storeys, Storey(name="", elevation_m=0.0))[self.index + 1]

    @property
    def below_m(self) -> float | None:
        return self.results.project.structure.storeys[self.index - 1].elevation_m if self.index else None

    @property
    def floor(self) -> Floor:
        return self.floors[self.storey.name]

    @property
    def loads(self) -> FloorLoads:
        return self.results.loads.floors[self.index]

    @property
    def above(self) -> list[MemberResult]:
        return [self.floors[self.upper.name][member.mark] for member in (*self.upper.columns, *self.upper.walls)]

    @property
    def planted(self) -> list[MemberResult]:
        return [self.floors[self.upper.name][one.mark] for one in self.results.project.structure.planted(self.index)]

    @cached_property
    def framing(self) -> Framing:
        return Framing.of(self.storey)

    @property
    def shape(self) -> Geometry:
        return self.framing.concrete_shape

    @cached_property
    def planes(self) -> list[Plane]:
        return [best_plane(self.storey, way) for way in (0, 1)]

    @cached_property
    def points(self) -> list[Array]:
        return skew_points(self.framing, self.grid)

    def draw(self, level: str, repeated: bool, k: float) -> tuple[Canvas, list[Axis]]:
        """Lines first, then the texts that have least choice of place."""
        canvas, storey, say = Canvas(), self.storey, self.say
        self._draw_concrete(canvas, k)
        axes = draw_grid(canvas, self.grid, self.shape, k)
        draw_overall(canvas, self.shape, k)
        for plane in self.planes:
            mark_cut(canvas, plane, self.shape, k)
        starting = [result.member for result in self.planted if isinstance(result.member, Column)]
        for column in (*storey.columns, *starting):
            locate_column(canvas, self.grid, column, k)
        for column in starting:
            locate_planted(canvas, self.framing, column, k)
        locate_tips(canvas, self.framing, k)
        name_points(canvas, self.points, k)
        for member in storey.members:
            draw_cambers(canvas, self.floor[member.mark], self.grid, k, say)
        label_walls(canvas, storey.walls, self.floor, k, say)
        for result, column in zip(self.planted, starting, strict=True):
            plan.name_member(canvas, result, f"{column.mark} {plan.sides_of(column)} {say('planted')}", k, say)
        for column in storey.columns:
            text, above = f"{column.mark} {plan.sides_of(column)}", self.upper.column(column.mark)
            if above and plan.sides_of(above) != plan.sides_of(column):
                text += f" ({plan.sides_of(above)})"
            plan.name_member(canvas, self.floor[column.mark], text, k, say)
        draw_chains(canvas, self.framing, self.grid, k)
        label_slabs(canvas, self.framing, k, say)
        named: list[Beam | Slab] = [*storey.beams, *storey.slabs]
        for one in named:
            plan.name_member(canvas, self.floor[one.mark], member_label(one, None if repeated else storey, say), k, say)
        for beam in storey.beams:
            _name_again(canvas, beam, k)
        for stair in storey.stairs:
            canvas.label(f"{stair.mark} h={cm(stair.waist_m)}", plan.inside(scaled(stair.shape, k), 25.0), bold=True)
        for stretch in hanging_walls(self.results.project.structure, self.index):
            label_starting(canvas, next(wall for wall in self.upper.walls if covered(stretch, wall)), stretch, k, say)
        if flush := [slab.region.shape for slab in storey.slabs if not slab.drop_m]:
            largest = scaled(max(flush, key=lambda shape: shape.area), k)
            plan_level(canvas, plan.inside(largest, width_mm(level, SMALL) + 8), level)
        return canvas, axes

    def _draw_concrete(self, canvas: Canvas, k: float) -> None:
        storey, framing = self.storey, self.framing
        self._draw_masonry(canvas, k)
        for member in (*storey.beams, *storey.slabs):
            solids = self.floor[member.mark].solids
            top_m = max((solid.top_m for solid in solids), default=0.0)
            for ring in (r for s in solids if s.top_m == top_m for r in (s.region.outline, *s.region.holes)):
                canvas.line(np.array(ring) * k, "outline", closed=True)
        draw_walls(canvas, framing, k)
        if storey.slabs:
            draw_slabs(canvas, framing, k)
            stairs = merged(stair.shape for stair in storey.stairs)
            for void in (shapely.Polygon(ring) for part in polygons(self.shape) for ring in part.interiors):
                if void.area > 0.01 and (void & stairs).area < void.area / 2:
                    plan.cross_out(canvas, scaled(void, k))
        for stair in storey.stairs:
            _draw_steps(canvas, stair, k, self.say)
        above = {column.mark: column for column in self.upper.columns}
        for column in storey.columns:
            upper = above.pop(column.mark, None)
            plan.draw_column(
                canvas, scaled(column.shape, k), plan.fate_of(column, upper), upper and scaled(upper.shape, k)
            )
        for column in above.values():
            plan.draw_column(canvas, scaled(column.shape, k), "starts")

    def _draw_masonry(self, canvas: Canvas, k: float) -> None:
        """Only the walls that stand on slabs: over beams they would hide where the concrete is."""
        level = self.results.project.architecture.level(self.storey.name)
        if level and level.walls and self.storey.slabs:
            cast = grown(merged([self.framing.supports_shape, Framing.of(self.upper).walls_shape]), RENDER_M)
            shapely.prepare(cast)
            walls = np.array([wall.shape for wall in level.walls], object)
            walls = shapely.intersection(walls[~shapely.covers(cast, walls)], self.shape - cast)
            for part in polygons(walls, 0.03):
                trace(canvas, scaled(part, k), "wall", filled=True)


def _name_again(canvas: Canvas, beam: Beam, k: float) -> None:
    """Its full label is near its start, and so may be far off, or in another part of the plan."""
    away = beam.width_m / 2 + 2.4 / k
    for station in np.arange(beam.length_m * k - 40, AGAIN_MM, -AGAIN_MM).tolist():
        spots = [beam.xy((station + slide) / k, side * away) for side in (1, -1) for slide in (0, -12, 12, -24)]
        canvas.label(beam.mark, np.multiply(spots, k), beam.angle_deg, optional=True)


def _draw_steps(canvas: Canvas, stair: Staircase, k: float, say: Words) -> None:
    """The stair's own sheet sets it out."""
    trace(canvas, scaled(stair.shape, k), "void")
    for flight in stair.flights:
        for station in np.linspace(0, flight.length_m, flight.risers).tolist():
            canvas.line([flight.at(station, side * flight.width_m / 2) * k for side in (-1, 1)], "void")
        tip = flight.at(flight.length_m) * k
        canvas.line([flight.at(0) * k, tip], "void")
        canvas.line(
            [tip, *(tip - 2.5 * flight.along + side * 0.8 * flight.left for side in (-1, 1))], "void", filled=True
        )
    first = stair.flights[0]
    canvas.label(say("up"), [first.at(at / k) * k for at in (-3, 3, 8)], optional=True)
