"""The concrete walls of a drawn frame as its cores, where they stand on one another from the lowest level."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import shapely

from estribo.layout.grid import meeting
from estribo.layout.joints import is_parallel
from estribo.model.architecture import Architecture, DrawnColumn, Level, Wall
from estribo.model.blades import MEET_M, Blade, blades_shape, loose_blades
from estribo.model.geometry import merged, point, polygons, straight_pieces
from estribo.model.plan import enclosure, grown, is_frame

THICKNESSES_M = (0.14, 0.6)
UNDER_FLOOR_M = 0.8  # a wall that stops no further below the next level bears it
LONGEST_SIDE_M = 15.0  # a core stands on one pad
SHORTEST_BLADE_M = 0.45
SHORTEST_CORE_M = 0.8
LONGEST_BAR_M = 2.0  # a straight wall no longer than this is a plain column

Core = list[Blade]


def with_wall_cores(architecture: Architecture) -> Architecture:
    levels = architecture.levels
    if not is_frame([(level.columns, level.beams, level.floor_shape) for level in levels]):
        return architecture
    walls = [bearing_walls(level, above) for level, above in zip(levels, levels[1:], strict=False)]
    blades = [Blade(start=w.start, end=w.end, thickness_m=w.thickness_m) for w in _apart(architecture, walls[0])]
    storeys: list[list[Core]] = []
    for level, own in zip(levels, walls, strict=False):
        storeys.append(_cores(_met([part for blade in _met(blades) for part in _standing(blade, level, own)])))
        blades = [blade for core in storeys[-1] for blade in core]
    for index in reversed(range(1, len(storeys))):
        storeys[index - 1] = [part for core in storeys[index - 1] for part in _one_each(core, storeys[index])]
    changed = (
        replace(level, columns=(*level.columns, *(_column(core, own) for core in cores))) if cores else level
        for level, own, cores in zip(levels, walls, storeys, strict=False)
    )
    return replace(architecture, levels=(*changed, levels[-1]))


def bearing_walls(level: Level, above: Level) -> list[Wall]:
    """The concrete walls that reach the next level."""
    least_m = above.elevation_m - level.elevation_m - UNDER_FLOOR_M
    return [
        wall
        for wall in level.walls
        if wall.material == "concrete" and wall.height_m >= max(least_m, UNDER_FLOOR_M)
        if THICKNESSES_M[0] <= wall.thickness_m <= THICKNESSES_M[1]
    ]


def _apart(architecture: Architecture, walls: Sequence[Wall]) -> Iterator[Wall]:
    """Without the groups that retain earth, that fill in between columns, or that are too large for one footing."""
    lowest = architecture.levels[0]
    taken = [column.shape for level in architecture.levels for column in (*level.stubs, *level.columns)]
    if lowest.elevation_m < architecture.ground_m - 1.0 and not (rooms := enclosure(lowest.walls)).is_empty:
        taken += [part.boundary for part in polygons(rooms) if part.area > lowest.floor_shape.area / 2]
    for group in polygons(merged(grown(wall.shape, MEET_M) for wall in walls)):
        sides = straight_pieces(shapely.oriented_envelope(group).boundary)
        if max(side.length_m for side in sides) <= LONGEST_SIDE_M and not shapely.intersects(taken, group).any():
            yield from (wall for wall in walls if group.intersects(wall.line))


def _standing(blade: Blade, level: Level, walls: Sequence[Wall]) -> Iterator[Blade]:
    """The stretches of a blade that are solid wall on this level too."""
    near = [wall for wall in walls if wall.shape.dwithin(blade.line, MEET_M)]
    along = [wall for wall in near if is_parallel(wall, blade) and abs(blade.offsets(wall.start)) <= 0.06]
    gaps = [gap.strip(gap.depth_m + 0.2) for gap in level.openings if is_parallel(gap, blade)]
    solid = merged(grown(wall.shape, 0.002) for wall in near) - merged(gaps)
    for piece in straight_pieces(blade.line & solid):
        own = [wall.thickness_m for wall in along if (piece.line & wall.shape).length > 0.1]
        if own and piece.length_m >= max(SHORTEST_BLADE_M, min(own)):
            yield Blade(start=piece.start, end=piece.end, thickness_m=min(own))


def _met(blades: Sequence[Blade]) -> list[Blade]:
    """Each end that lies in or against another blade is moved to its centre line, or to its end if they are in line."""

    def end(blade: Blade, station_m: float) -> tuple[float, float]:
        tip = blade.at(station_m)
        for other in blades:
            reach_m = (other.thickness_m + blade.thickness_m) / 2 + MEET_M
            at = meeting(blade, other)
            if at is None or abs(blade.stations(at) - station_m) > reach_m:
                continue
            if -reach_m <= other.stations(at) <= other.length_m + reach_m:
                return point(at)
        return point(tip)

    moved = (replace(blade, start=end(blade, 0.0), end=end(blade, blade.length_m)) for blade in blades)
    return [blade for blade in moved if blade.length_m >= blade.thickness_m]


def _cores(blades: Sequence[Blade]) -> list[Core]:
    """Joined blades, the longest first. A group that touches a larger one without meeting it is dropped."""
    left: Core = []
    for blade in sorted(blades, key=lambda blade: (-round(blade.length_m, 3), blade.start)):
        if all((other.line.buffer(MEET_M) & blade.line).length <= 0.14 for other in left):
            left.append(blade)
    cores: list[Core] = []
    while left:
        loose = loose_blades(left)
        core, left = [blade for blade in left if blade not in loose], loose
        shape = blades_shape(core)
        is_clear = not any(blades_shape(other).dwithin(shape, MEET_M) for other in cores)
        if is_clear and len(polygons(shape)) == 1 and sum(blade.length_m for blade in core) >= SHORTEST_CORE_M:
            cores.append(core)
    return cores


def _one_each(core: Core, above: Sequence[Core]) -> list[Core]:
    """A core carries only one other. Where it would carry two, the walls that join them are no part of it."""
    shape = blades_shape(core)
    carried = [other for other in above if shape.intersects(other[0].line.centroid)]
    return carried if len(carried) > 1 else [core]


def _column(core: Core, walls: Sequence[Wall]) -> DrawnColumn:
    own = (w for w in walls if any(is_parallel(w, blade) and (blade.line & w.shape).length > 0.1 for blade in core))
    column = DrawnColumn.core(core, tuple(sorted({guid for wall in own for guid in wall.source_guids})))
    return replace(column, blades=()) if len(core) == 1 and core[0].length_m <= LONGEST_BAR_M else column
