"""All that each storey carries, with an account of what was drawn but is not on the structure."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import shapely
from shapely import Geometry

from estribo.loads import lines
from estribo.loads.areas import FloorAreas, room_use, roomless_use
from estribo.model.architecture import Architecture, Level, Roof
from estribo.model.framing import Framing
from estribo.model.geometry import merged, polygons
from estribo.model.loads import AreaLoad, FloorLoads, LineLoad
from estribo.model.notices import Assumption, Notice
from estribo.model.plan import grown, opened
from estribo.model.structure import Project
from estribo.nbr.live_loads import NO_SLAB, USES

WALL_REACH_M = 0.35  # a wall this near a beam or slab stands on it
EAVES_M = 1.5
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
    stairs = [_stairs(project, below, above) for below, above in zip(levels, levels[1:], strict=False)]
    tank_storey = max((index for index, storey in enumerate(storeys) if storey.slabs), default=None)
    floors: list[FloorLoads] = []
    falling: list[LineLoad] = []  # walls with nothing under them stand on the wall below
    for index in reversed(range(len(storeys))):
        level, framing = levels[index], framings[index]
        areas: list[AreaLoad] = []
        if framing.slabs:
            plan = FloorAreas(architecture, level, slabs[index], settings)
            areas = list(plan.loads())
            if index == tank_storey and settings.loads.water_tank_m3:
                volume = settings.loads.water_tank_m3
                areas += plan.tank("", _tank_place(slabs[index], volume), volume)
        height = storeys[index + 1].elevation_m - level.elevation_m if index + 1 < len(storeys) else math.inf
        carrier = grown(framing.outline_shape, WALL_REACH_M)
        shapely.prepare(carrier)
        parts = [lines.split_by(load, carrier) for load in [*lines.wall_loads(level, height), *falling]]
        standing, falling = [x for on, _ in parts for x in on], [x for _, off in parts for x in off]
        if framing.slabs:
            standing += lines.guard_loads(level, framing, areas)
        if framing.beams:
            for shape in (shape for flight in stairs[max(index - 1, 0) : index + 1] for shape in flight):
                standing += lines.stair_loads(shape, framing, settings)
            for roof in (roof for roof, storey in carriers.items() if storey == index):
                standing += lines.roof_loads(roof, level, framing, settings)
        floors.insert(0, FloorLoads(areas=tuple(areas), lines=tuple(standing)))
    warnings = [
        *_left_out(project, any(stairs), list(carriers.values()), falling),
        *_unknown_rooms(project, levels),
        *_uncarried_floors(project, levels[1:], framings[1:]),
    ]
    return Gravity(tuple(floors), tuple(_assumptions(project, floors)), tuple(warnings))


def _stairs(project: Project, below: Level, above: Level) -> list[Geometry]:
    """The stairs as drawn, or else the stair rooms that have no slab over them."""
    if below.stairs:
        return list(polygons(merged(stair.region.shape for stair in below.stairs)))
    rooms = merged(room.region.shape for room in below.rooms if room_use(room, project.settings) == "stair")
    return list(polygons(opened(rooms - above.floor_shape, 0.6), 1.0)) if above.floor else []


def _roof_storey(roof: Roof, project: Project) -> int | None:
    """The highest storey with beams under a roof."""
    for index, storey in reversed(list(enumerate(project.structure.storeys))):
        below = storey.elevation_m <= roof.top_m + 0.2
        if below and storey.beams and Framing.of(storey).outline_shape.distance(roof.region.shape) < EAVES_M:
            over = (grown(Framing.of(storey).outline_shape.convex_hull, EAVES_M) & roof.region.shape).area
            if over > 0.3 * roof.region.shape.area or index <= 1:
                return index
    return None


def _tank_place(slabs: Geometry, volume_m3: float) -> Geometry:
    centre = max(polygons(slabs), key=lambda part: part.area).point_on_surface()
    return centre.buffer(math.sqrt(volume_m3 / TANK_DEPTH_M) / 2, cap_style="square") & slabs


def _assumptions(project: Project, floors: list[FloorLoads]) -> Iterator[Assumption]:
    areas = [area for floor in floors for area in floor.areas]
    if not any(area.use == "tank" for area in areas) and "loads.water_tank_m3" not in project.settings.given:
        yield Assumption(setting="loads.water_tank_m3", value=0.0, reason="No water tank is drawn, so none is applied")
    use = roomless_use(project.settings)
    if (bare := sum(area.region.shape.area for area in areas if area.use == use and not area.name)) > 5:
        reason = f"{bare:.0f} m2 of indoor floor have no room drawn and take {USES[use].live_kn_m2} kN/m2"
        yield Assumption(setting="room.use", value=use, reason=reason)
    if any(wall.material == "clay-block" for level in project.architecture.levels for wall in level.walls):
        reason = "Walls of no known material are rendered hollow clay block; doors and windows are not deducted"
        yield Assumption(setting="wall.material", value="clay-block", reason=reason)


def _unknown_rooms(project: Project, levels: list[Level]) -> Iterator[Notice]:
    rooms = (room for level in levels[1:] for room in level.rooms)
    if names := sorted({room.name for room in rooms if room_use(room, project.settings) is None}):
        listed = ", ".join(names[:12]) + (f" and {len(names) - 12} more" if len(names) > 12 else "")
        yield Notice(
            code="unknown-room",
            message=f"Rooms of unknown use take the common-area load, {USES['common'].live_kn_m2} kN/m2: {listed}. "
            "State each one's use in the project file.",
        )


def _uncarried_floors(project: Project, levels: list[Level], framings: list[Framing]) -> Iterator[Notice]:
    for level, framing in zip(levels, framings, strict=True):
        wells = merged(r.region.shape for r in level.rooms if room_use(r, project.settings) in NO_SLAB)
        loose = opened(level.floor_shape - grown(merged([framing.outline_shape, wells]), WALL_REACH_M), 0.2).area
        if loose > 0.5:
            yield Notice(
                code="floor-not-carried",
                message=f"{loose:.1f} m2 of the floor drawn at {level.name} have no slab, and their load is not "
                "applied. Add a slab in the project file if they are part of the building.",
                message_pt=f"{loose:.1f} m² do piso de {level.name} não têm laje nem carga aplicada.".replace(
                    ".", ",", 1
                ),
            )


def _left_out(project: Project, stairs: bool, roofs: list[int | None], grounded: list[LineLoad]) -> Iterator[Notice]:
    def notice(message: str, message_pt: str) -> Notice:
        return Notice(code="out-of-scope", message=message, message_pt=message_pt)

    architecture: Architecture = project.architecture
    if stairs:
        yield notice(
            "Stairs are not designed. Their weight and live load act on the beams round them, half at each end.",
            "Escadas não dimensionadas: peso e sobrecarga aplicados nas vigas vizinhas.",
        )
    if any(storey is not None for storey in roofs):
        yield notice(
            "The pitched roof is not designed. It is taken as tiles on timber (loads.pitched_roof_kn_m2), bearing on "
            "the nearest walls and outer beams. Wind uplift on it is not covered.",
            "Telhado não dimensionado: peso aplicado nas paredes e vigas de apoio; sucção do vento não verificada.",
        )
    if None in roofs:
        yield notice(
            "A roof that stands clear of the building is not designed and does not load it.",
            "Cobertura isolada do edifício não dimensionada nem aplicada como carga.",
        )
    if not project.structure.storeys[0].slabs:
        weight = sum(load.dead_kn_m * load.length_m for load in grounded)
        yield notice(
            "The lowest floor is a slab on the ground and is not designed. It carries its own loads"
            + (f", and {weight:.0f} kN of walls that stand on no beam." if weight >= 0.5 else "."),
            "Piso inferior apoiado no solo, com as paredes que não têm baldrame: não dimensionado.",
        )
    if project.structure.storeys[0].elevation_m < architecture.ground_m - 1.0:
        yield notice(
            "The basement's retaining walls are not designed, and earth pressure is not applied to the structure.",
            "Contenções do subsolo não dimensionadas: empuxo de terra não considerado.",
        )
