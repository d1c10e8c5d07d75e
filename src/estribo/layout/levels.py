"""The architecture that gets a structure: without its yard walls, and with a level on walls that carry only a roof."""

from dataclasses import replace

import numpy as np
from shapely import Geometry

from estribo.model.architecture import Architecture, Level, Wall
from estribo.model.errors import InputError
from estribo.model.geometry import merged, straight_pieces
from estribo.model.notices import Notice
from estribo.model.plan import enclosure, filled, grown

UNDER_COVER_M = 0.5
YARD_WALL_M = 2.45
LOWEST_EAVES_M = 2.0  # lower outer walls make an attic, whose roof bears on the floor's own beams


def without_yard_walls(architecture: Architecture) -> Architecture:
    """Walls on the ground with nothing over them are not the building's, unless they are high and make rooms."""
    levels, lost = [], 0.0
    for index, level in enumerate(architecture.levels):
        over = [upper.floor_shape for upper in architecture.levels[index + 1 :]]
        cover = filled(merged(over + [roof.region.shape for roof in architecture.roofs]))
        if level.elevation_m < architecture.ground_m + 0.5 and not cover.is_empty:
            rooms = merged([cover, *(room.region.shape for room in level.rooms)])
            low, high = grown(cover, UNDER_COVER_M), grown(rooms, UNDER_COVER_M)
            walls = [w for wall in level.walls for w in _within(wall, high if wall.height_m > YARD_WALL_M else low)]
            lost += sum(wall.length_m for wall in level.walls) - sum(wall.length_m for wall in walls)
            level = replace(level, walls=tuple(walls))
        levels.append(level)
    if lost < 0.5:
        return architecture
    notice = Notice(
        code="out-of-scope",
        message=f"{lost:.0f} m of walls on the ground have no floor or roof over them. They are taken as boundary "
        "walls, which are not designed and do not load the structure.",
        message_pt=f"Muros sem cobertura ({lost:.0f} m) não dimensionados nem aplicados como carga.",
    )
    return replace(architecture, levels=tuple(levels), warnings=(*architecture.warnings, notice))


def _within(wall: Wall, area: Geometry) -> list[Wall]:
    if (wall.line - area).length < 1.0:
        return [wall]
    pieces = (piece for piece in straight_pieces(wall.line & area) if piece.length_m > 1.0)
    return [replace(wall, start=piece.start, end=piece.end) for piece in pieces]


def with_roof_level(architecture: Architecture) -> Architecture:
    *lower, top = architecture.levels
    eaves = _eaves_height(top)
    if eaves < LOWEST_EAVES_M:
        if not lower:
            raise InputError("it has one level, with no storey-high walls round it; there is no structure to infer")
        return architecture
    taken = {level.name for level in architecture.levels}
    name = next(n for n in ("Cobertura", "Cinta", *(f"Cinta {i}" for i in range(2, len(taken) + 2))) if n not in taken)
    gables = tuple(replace(w, height_m=round(w.height_m - eaves, 3)) for w in top.walls if w.height_m > eaves + 0.05)
    walls = tuple(replace(wall, height_m=min(wall.height_m, eaves)) for wall in top.walls)
    ring = Level(name=name, elevation_m=round(top.elevation_m + eaves, 3), walls=gables)
    return replace(architecture, levels=(*lower, replace(top, walls=walls), ring))


def _eaves_height(level: Level) -> float:
    """The height that three quarters of the outer walls reach."""
    rim = grown(enclosure(level.walls).boundary, 0.5)
    outer = sorted((wall.height_m, (wall.line & rim).length) for wall in level.walls)
    lengths = np.cumsum([length for _, length in outer])
    if not outer or lengths[-1] == 0:
        return 0.0
    return outer[int(np.searchsorted(lengths, lengths[-1] / 4))][0]
