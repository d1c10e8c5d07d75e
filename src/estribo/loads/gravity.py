"""All that each storey carries."""

import math
from dataclasses import dataclass

import shapely
from shapely import Geometry

from estribo.loads import account, lines, stated
from estribo.loads.areas import FloorAreas
from estribo.loads.envelope import EAVES_M
from estribo.loads.extra_concrete import drop_fill, extra_concrete
from estribo.loads.stair_lines import stair_lines
from estribo.loads.strains import long_floors
from estribo.loads.walls import finish_loads, left_as_masonry
from estribo.model.architecture import Level, Roof
from estribo.model.framing import Framing
from estribo.model.geometry import merged, polygons
from estribo.model.loads import AreaLoad, FloorLoads, LineLoad
from estribo.model.notices import Assumption, Notice
from estribo.model.plan import filled, grown
from estribo.model.structure import Project

TANK_DEPTH_M = 1.5


@dataclass(frozen=True)
class Gravity:
    floors: tuple[FloorLoads, ...]
    assumptions: tuple[Assumption, ...]
    warnings: tuple[Notice, ...]


def gravity_loads(project: Project) -> Gravity:
    architecture, storeys, settings = project.architecture, project.structure.storeys, project.settings
    levels = [architecture.level(s.name) or Level(name=s.name, elevation_m=s.elevation_m) for s in storeys]
    framings = [Framing.of(storey) for storey in storeys]
    slabs = [merged(slab.region.shape for slab in storey.slabs) for storey in storeys]
    carriers = {roof: _roof_storey(roof, project) for roof in architecture.roofs}
    stairs = stair_lines(project, levels)
    tank_storey = max((index for index, storey in enumerate(storeys) if storey.slabs), default=len(storeys) - 1)
    floors: list[FloorLoads] = []
    falling: list[LineLoad] = []  # walls with nothing under them stand on the wall below
    unsupported: list[Notice] = []
    for index in reversed(range(len(storeys))):
        level, framing, tall = levels[index], framings[index], architecture.tall_walls(levels[index])
        areas: list[AreaLoad] = []
        if index or framing.slabs:
            plan = FloorAreas(architecture, level, slabs[index], settings)
            areas = stated.with_slab_loads(project, index, list(plan.loads()))
            areas += [area for slab in framing.slabs for area in extra_concrete(level, framing, slab)]
            areas += [fill for slab in framing.slabs for fill in drop_fill(slab, settings)]
            if index == tank_storey and (volume := settings.loads.water_tank_m3):
                areas += plan.tank("", _tank_place(slabs[index] or filled(framing.outline_shape), volume), volume)
        aloft = [a for a in areas if a.use == "tank" and (a.region.shape & slabs[index]).area < a.region.shape.area / 2]
        areas = [area for area in areas if area not in aloft or (framing.slabs and not lines.bearers_of(framing))]
        height = storeys[index + 1].elevation_m - level.elevation_m if index + 1 < len(storeys) else math.inf
        carrier = grown(framing.outline_shape, lines.WALL_REACH_M)
        shapely.prepare(carrier)
        blades = [blade for above in storeys[index + 1 : index + 2] for core in above.columns for blade in core.blades]
        masonry = left_as_masonry(level, storeys[index], next(iter(storeys[index + 1 :]), None))
        walls = lines.wall_loads(masonry, architecture.tall_walls(masonry), height, blades)
        parts = [lines.split_by(load, carrier) for load in [*walls, *falling]]
        standing, falling = [x for on, _ in parts for x in on], [x for _, off in parts for x in off]
        if index:
            unsupported += account.unsupported_walls(level, falling)
        if framing.slabs:
            standing += lines.guard_loads(level, tall, framing, areas)
        standing += stairs.by_storey[index]
        standing += finish_loads(storeys[index], storeys[index].elevation_m - storeys[index - 1].elevation_m, settings)
        if framing.beams or framing.walls:
            standing += [load for tank in aloft for load in lines.tank_loads(tank, framing)]
            for roof in (roof for roof, storey in carriers.items() if storey == index):
                standing += lines.roof_loads(roof, level, framing, settings)
        added = stated.added_loads(storeys[index])
        floors.insert(0, FloorLoads(areas=(*areas, *added.areas), lines=(*standing, *added.lines)))
    warnings = [
        *stairs.notices,
        *unsupported,
        *account.left_out(project, stairs.unnamed, list(carriers.values()), falling),
        *account.unknown_rooms(project, levels),
        *account.uncarried_floors(project, levels[1:]),
        *account.uncarried_levels(project),
        *long_floors(project),
        *stated.stated_notices(project, floors),
    ]
    return Gravity(tuple(floors), tuple(account.assumptions(project, floors)), tuple(warnings))


def _roof_storey(roof: Roof, project: Project) -> int | None:
    """The highest storey with beams or walls under a roof."""
    for index, storey in reversed(list(enumerate(project.structure.storeys))):
        below = storey.elevation_m <= roof.top_m + 0.2
        bears = storey.beams or storey.walls
        if below and bears and Framing.of(storey).outline_shape.distance(roof.region.shape) < EAVES_M:
            over = (grown(Framing.of(storey).outline_shape.convex_hull, EAVES_M) & roof.region.shape).area
            if over > 0.3 * roof.region.shape.area or index <= 1:
                return index
    return None


def _tank_place(slabs: Geometry, volume_m3: float) -> Geometry:
    centre = max(polygons(slabs), key=lambda part: part.area).point_on_surface()
    return centre.buffer(math.sqrt(volume_m3 / TANK_DEPTH_M) / 2, cap_style="square") & slabs
