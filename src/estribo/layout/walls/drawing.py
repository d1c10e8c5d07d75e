"""What a building of walls needs and its architect seldom draws: walls down to the foundation, and ceiling slabs."""

from dataclasses import replace

from estribo.layout.outline import rising_walls
from estribo.model.architecture import LOWEST_STOREY_M, Architecture
from estribo.model.geometry import Region, merged, polygons, straight_pieces
from estribo.model.plan import enclosure, filled, grown, opened

WALLED = 0.85  # the share of its edge that a room has on walls, if a ceiling can close it


def with_foundation_walls(architecture: Architecture) -> Architecture:
    """A wall on the ground beside a basement or a lower split level goes on down to it."""
    levels = list(architecture.levels)
    for index in reversed(range(1, len(levels) - 1)):
        lower, level = levels[index - 1 : index + 1]
        if level.elevation_m >= architecture.ground_m + LOWEST_STOREY_M:
            continue
        under = [filled(one.floor_shape) for one in levels[:index]] + [enclosure(lower.walls)]
        built = merged([*under, *(grown(wall.shape, 0.1) for wall in lower.walls)])
        height_m = level.elevation_m - lower.elevation_m
        buried = [
            replace(wall, start=piece.start, end=piece.end, height_m=height_m, source_guids=())
            for wall in rising_walls(replace(architecture, levels=tuple(levels)), index + 1)
            for piece in straight_pieces(wall.line - built)
            if piece.length_m > 0.3 and not wall.is_light
        ]
        levels[index - 1] = replace(lower, walls=(*lower.walls, *buried))
    return replace(architecture, levels=tuple(levels))


def with_ceilings(architecture: Architecture) -> Architecture:
    """Rooms that have only a pitched roof over them get a slab, since nothing else would hold the walls' tops."""
    levels, roofs = list(architecture.levels), merged(roof.region.shape for roof in architecture.roofs)
    for index, level in enumerate(architecture.levels[1:], 1):
        walls, below = rising_walls(architecture, index), architecture.levels[index - 1]
        near = (x for x in architecture.levels if x.elevation_m > level.elevation_m - LOWEST_STOREY_M)
        taken = merged([*(one.floor_shape for one in near), enclosure(architecture.tall_walls(level))])
        bodies = merged(grown(wall.shape, 0.2) for wall in walls)
        stairs = merged(stair.region.shape for stair in below.stairs)
        ceilings = [
            part
            for part in polygons(opened(enclosure(walls) - taken, 0.8), 2.0)
            if (part.exterior & bodies).length > WALLED * part.exterior.length or not level.floor
            if (part & roofs).area > part.area / 2 or not level.floor
            if (part & stairs).area < 0.5 or not level.floor
        ]
        if ceilings:
            floor = polygons(merged([level.floor_shape, *ceilings]))
            levels[index] = replace(level, floor=tuple(map(Region.of, floor)))
    return replace(architecture, levels=tuple(levels))
