"""What a level's beams must go round, and what may hang beyond them."""

from dataclasses import dataclass, field

import numpy as np
import shapely
from shapely import Geometry, Polygon

from estribo.layout.given import WIDEST_PANEL_M, Given
from estribo.layout.sites import Site, is_for_cars
from estribo.loads.areas import room_use
from estribo.model.architecture import LOWEST_STOREY_M, Architecture, DrawnColumn, Level, Wall
from estribo.model.geometry import Array, merged, polygons
from estribo.model.lazy import cached_property
from estribo.model.plan import closed, enclosure, filled, grown, opened
from estribo.model.settings import Settings
from estribo.nbr.live_loads import NO_SLAB

LONGEST_CANTILEVER_M = 2.0  # from the wall's face
SHORT_OF_LEVEL_M = 0.8  # a wall that stops no further below a level reaches it
NARROWEST_VOID_M = 0.7  # a narrower hole is left in its slab, with no beams round it
SMALLEST_VOID_M2 = 1.2
SLAB_SLENDERNESS = 35.0


def rising_walls(architecture: Architecture, index: int) -> list[Wall]:
    """Those that reach that level from the one below."""
    if not index:
        return []
    below, level = architecture.levels[index - 1 : index + 1]
    height = level.elevation_m - below.elevation_m
    return [wall for wall in below.walls if wall.height_m >= max(height - SHORT_OF_LEVEL_M, height / 2)]


def heavy_places(level: Level, settings: Settings) -> Geometry:
    """Under tanks and lift machines."""
    rooms = [room for room in level.rooms if room_use(room, settings) in ("tank", "lift-machine")]
    return merged([room.region.shape for room in rooms] + [tank.region.shape for tank in level.tanks])


@dataclass(frozen=True, eq=False)
class LevelPlan:
    architecture: Architecture
    index: int
    settings: Settings
    given: Given = field(default_factory=lambda: Given((), (), in_frame=False))

    @property
    def level(self) -> Level:
        return self.architecture.levels[self.index]

    @property
    def below(self) -> Level | None:
        """None at the lowest level, which has ground beams and no slabs."""
        return self.architecture.levels[self.index - 1] if self.index else None

    @cached_property
    def columns(self) -> list[DrawnColumn]:
        """The architect's that reach this level, or come down through it."""
        if self.given.in_frame and self.index:
            return list(self.given.columns)
        return [c for level in self.architecture.levels[self.index - 1 :] for c in level.columns] if self.index else []

    @cached_property
    def frame_centres(self) -> Array:
        """Of the columns of a drawn frame under this level's floor."""
        centres = [column.centre for column in self.columns if self.given.in_frame and not column.blades]
        return np.array(centres).reshape(-1, 2)

    @cached_property
    def slab_span_m(self) -> float:
        """The span aimed at, or more if the slab was drawn thick enough for it."""
        main = max(self.level.slabs, key=lambda slab: slab.region.shape.area, default=None)
        drawn_m = min(SLAB_SLENDERNESS * main.thickness_m, WIDEST_PANEL_M) if main else 0.0
        return max(self.settings.structure.span_m, drawn_m)

    @cached_property
    def under_floors(self) -> Geometry:
        distinct = {level.floor: level for level in self.architecture.levels[self.index + 1 :]}
        return merged(level.floor_shape for level in distinct.values())

    @cached_property
    def walls_below(self) -> list[Wall]:
        return rising_walls(self.architecture, self.index)

    @cached_property
    def walls_above(self) -> list[Wall]:
        return list(self.architecture.tall_walls(self.level))

    @cached_property
    def under(self) -> Geometry:
        """Where a beam is hidden."""
        return merged(grown(wall.shape, 0.03) for wall in self.walls_below)

    @cached_property
    def over(self) -> Geometry:
        """Where a beam carries masonry."""
        return merged(grown(wall.shape, 0.03) for wall in self.walls_above if not wall.is_light)

    @cached_property
    def drawn(self) -> Geometry:
        """Where the architect drew a beam."""
        return merged(beam.strip(beam.width_m) for beam in self.level.beams)

    @cached_property
    def parking(self) -> Geometry:
        """The bays and aisles of all the storeys below."""
        garages = (x for x in self.architecture.levels[: self.index] if any(is_for_cars(room.name) for room in x.rooms))
        return merged(Site(self.architecture, level).parking for level in garages)

    @cached_property
    def walls(self) -> Geometry:
        return merged([self.under, *(grown(wall.shape, 0.03) for wall in self.walls_above)])

    @cached_property
    def floor(self) -> Geometry:
        """The drawn floor, run on through the walls and drawn members at its edge, without its wells."""
        if self.below is None:
            return merged([])
        drawn = self.level.floor_shape
        bodies = merged([*(wall.shape for wall in self.walls_below + self.walls_above), *self.given.bodies])
        healed = merged([drawn, opened(closed(merged([drawn, bodies & grown(drawn, 0.5)]), 0.12), 0.45)])
        wells = [room.region.shape for room in self.level.rooms if room_use(room, self.settings) in NO_SLAB]
        return merged(polygons(healed - merged(wells)))

    @cached_property
    def tanks(self) -> Geometry:
        return heavy_places(self.level, self.settings)

    @cached_property
    def carried(self) -> list[Polygon]:
        """What the drawn beams leave nothing to add to."""
        if self.given.flat:
            return polygons(filled(self.floor))
        if not any(beam.origin == "architect" for beam in self.given.held):
            return []
        return self.given.cells if self.below is None else self.given.carried(self.floor)

    @cached_property
    def framed(self) -> Geometry:
        """The area that needs beams round it, out to the walls' faces."""
        if not self.carried:
            return self._whole
        carried = closed(merged(self.carried), 0.02)
        if self.below is None:
            return opened(self._whole - carried, 0.6)
        wanting = opened(self.floor - carried, 0.6)
        parts = [] if wanting.is_empty else polygons(opened(self._whole - carried, 0.6))
        return merged(part for part in parts if (part & wanting).area > 0.3)

    @cached_property
    def _whole(self) -> Geometry:
        """The area inside the outer beams, if none were drawn."""
        if self.below is None:
            return enclosure(self.level.walls if not self.walls_above else self.walls_above)
        held = opened(enclosure(self.walls_below) - self._passing, 0.8)
        held = merged([held, *(self._between_columns(part, held) for part in self._beyond(held))])
        held = merged([held, (enclosure(self.walls_above) - self._passing) & grown(filled(self.floor), 0.3)])
        return opened(filled(merged([held, *(p for p in self._beyond(held) if not self._hangs(p, held))])), 0.6)

    @cached_property
    def voids(self) -> list[Polygon]:
        if self.below is None:
            return []
        holes = polygons(opened(self.framed - self.floor, NARROWEST_VOID_M), SMALLEST_VOID_M2)
        return [part for hole in holes for part in polygons(closed(hole, 0.45))]  # a wall's stub is no floor

    @cached_property
    def wells(self) -> Geometry:
        """The voids of stairs and lifts."""
        if self.below is None:
            return merged([])
        rooms = [room for room in self.below.rooms if room_use(room, self.settings) in ("stair", "lift")]
        used = merged([room.region.shape for room in rooms] + [stair.region.shape for stair in self.below.stairs])
        return merged(void for void in self.voids if (void & used).area > void.area / 2)

    @cached_property
    def _passing(self) -> Geometry:
        """Beside a split level or a low annex: the rooms that only pass this level, with their own floor close by."""
        near = [
            x for x in self.architecture.levels if 0 < abs(x.elevation_m - self.level.elevation_m) < LOWEST_STOREY_M
        ]
        return opened(merged(filled(level.floor_shape) for level in near) - filled(self.floor), 0.8)

    def _beyond(self, held: Geometry) -> list[Polygon]:
        return polygons(opened(self.floor - held, 0.25), 0.2)

    def _between_columns(self, part: Polygon, held: Geometry) -> Geometry:
        """The floor that drawn columns hold up, between themselves and back to the walls."""
        columns = [column.shape for column in self.columns if part.intersects(column.shape)]
        links = [] if held.is_empty else [shapely.shortest_line(column, held) for column in columns]
        return filled(part) & shapely.envelope(shapely.GeometryCollection(columns + links)) if columns else merged([])

    def _hangs(self, part: Polygon, held: Geometry) -> bool:
        """A cantilever is short, carries no storey-high masonry, and has a slab behind it to hold it down."""
        if (part - grown(held, LONGEST_CANTILEVER_M)).area > 0.02 * part.area or (
            grown(part, -0.05) & self.over
        ).area > 0.1:
            return False
        behind = grown(part, 0.9) & grown(held, -0.5)
        return bool((behind & self.floor).area >= 0.6 * behind.area > 0)
