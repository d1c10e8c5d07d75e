"""What the loads assume, and what was drawn but does not load the structure."""

from collections.abc import Iterator

from estribo.loads.areas import room_use
from estribo.model.architecture import Level
from estribo.model.checks import Check, Clause
from estribo.model.framing import Framing
from estribo.model.geometry import merged
from estribo.model.loads import FloorLoads, LineLoad
from estribo.model.notices import Assumption, Notice, listed
from estribo.model.plan import opened
from estribo.model.structure import Project
from estribo.nbr.live_loads import NO_SLAB, USES

NOTED_WALL_KN = 5.0  # about a metre of wall; less is the stub of one at an edge
FLOOR_CARRIED = Clause(
    "NBR 6118", "11.2.1", "floor with no slab <= 1/4 of the floor drawn (project rule)", confirmed=False
)


def assumptions(project: Project, floors: list[FloorLoads]) -> Iterator[Assumption]:
    areas = [area for floor in floors for area in floor.areas]
    tanks = any(area.use == "tank" for area in areas) or any(x.what == "tank" for floor in floors for x in floor.lines)
    if not tanks and "loads.water_tank_m3" not in project.settings.given:
        yield Assumption(setting="loads.water_tank_m3", value=0.0, reason="No water tank is drawn, so none is applied")
    for use in sorted({area.use for area in areas if not area.name and area.use in USES} - {"tank", "lift-machine"}):
        if (bare := sum(area.region.shape.area for area in areas if area.use == use and not area.name)) > 5:
            reason = f"{bare:.0f} m2 of floor have no room drawn and take {USES[use].live_kn_m2} kN/m2"
            yield Assumption(setting="room.use", value=use, reason=reason)
    walled = project.structure.has_walls
    if walled and "loads.wall_finish_kn_m2" not in project.settings.given:
        reason = "A concrete wall carries only this finish, however thick the wall that was drawn in its place"
        yield Assumption(
            setting="loads.wall_finish_kn_m2", value=project.settings.loads.wall_finish_kn_m2, reason=reason
        )
    masonry = not walled or any(line.brittle for floor in floors for line in floor.lines)
    if masonry and any(wall.material == "clay-block" for level in project.architecture.levels for wall in level.walls):
        reason = "Walls of no known material are rendered hollow clay block; doors and windows are not deducted"
        yield Assumption(setting="wall.material", value="clay-block", reason=reason)


def unknown_rooms(project: Project, levels: list[Level]) -> Iterator[Notice]:
    rooms = (room for level in levels[1:] for room in level.rooms if room.live_kn_m2 is None)
    if names := sorted({room.name for room in rooms if room_use(room, project.settings) is None}):
        yield Notice(
            code="unknown-room",
            message=f"Rooms of unknown use take the common-area load, {USES['common'].live_kn_m2} kN/m2: "
            f"{listed(names, 12)}. State each one's use in the project file.",
        )


def _uncarried_m2(project: Project, level: Level) -> float:
    carried = [Framing.of(storey).outline_shape for storey in project.structure.storeys if storey.name == level.name]
    wells = [room.region.shape for room in level.rooms if room_use(room, project.settings) in NO_SLAB]
    return opened(level.floor_shape - merged(carried + wells), 0.6).area


def floors_carried(project: Project) -> Check:
    """The suspended floor that has most of its drawn area with no slab. A little may be the engineer's own void."""
    lowest = project.structure.storeys[0].elevation_m
    checks = (
        Check(
            name="drawn floor with no slab",
            clause=FLOOR_CARRIED,
            demand=_uncarried_m2(project, level),
            capacity=level.floor_shape.area / 4,
            unit="m2",
            combination=level.name,
            remedy="Add slabs there, or take that floor out of the architecture in the project file",
        )
        for level in project.architecture.levels
        if level.elevation_m > lowest + 0.01
    )
    none = Check(name="drawn floor with no slab", clause=FLOOR_CARRIED, demand=0.0, capacity=1.0, unit="m2")
    return max(checks, key=lambda check: check.utilisation, default=none)


def uncarried_floors(project: Project, levels: list[Level]) -> Iterator[Notice]:
    for level in levels:
        loose = _uncarried_m2(project, level)
        if loose > 0.5:
            yield Notice(
                code="floor-not-carried",
                message=f"{loose:.1f} m2 of the floor drawn at {level.name} have no slab, and their load is not "
                "applied. Add a slab in the project file if they are part of the building.",
                message_pt=f"{loose:.1f} m² do piso de {level.name} não têm laje nem carga aplicada.".replace(
                    ".", ",", 1
                ),
            )


def unsupported_walls(level: Level, loose: list[LineLoad]) -> Iterator[Notice]:
    if (weight := sum(load.dead_kn_m * load.length_m for load in loose)) >= NOTED_WALL_KN:
        x, y = max(loose, key=lambda load: load.length_m).line.centroid.coords[0]
        yield Notice(
            code="wall-not-carried",
            message=f"At {level.name}, {weight:.0f} kN of walls stand on no beam or slab, the longest at ({x:.1f}, "
            f"{y:.1f}). They are taken to bear on the masonry below, which is not checked. Add a beam under them.",
            message_pt=f"{level.name}: {weight:.0f} kN de paredes sem viga nem laje, sobre alvenaria não verificada.",
        )


def uncarried_levels(project: Project) -> Iterator[Notice]:
    storeys = {storey.name for storey in project.structure.storeys}
    for level in project.architecture.levels:
        if level.name not in storeys and (level.floor or level.walls or level.tanks):
            yield Notice(
                code="floor-not-carried",
                message=f"No storey is named {level.name}, so nothing drawn on that level loads the structure.",
                message_pt=f"O nível {level.name} não tem estrutura nem cargas aplicadas.",
            )


def left_out(project: Project, stairs: bool, roofs: list[int | None], grounded: list[LineLoad]) -> Iterator[Notice]:
    def notice(message: str, message_pt: str) -> Notice:
        return Notice(code="out-of-scope", message=message, message_pt=message_pt)

    if stairs:
        yield notice(
            "Stairs are not designed. Their weight and live load act half at each end of the run, at the level "
            "above. A beam under a half-way landing is not modelled.",
            "Escadas e vigas de patamar não dimensionadas: peso e sobrecarga aplicados nas extremidades do lance.",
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
    if project.structure.storeys[0].elevation_m < project.architecture.ground_m - 1.0:
        yield notice(
            "The basement's retaining walls are not designed, and earth pressure is not applied to the structure.",
            "Contenções do subsolo não dimensionadas: empuxo de terra não considerado.",
        )
