"""The architect's walls that became concrete: they are members, and weigh as such and not as masonry."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from estribo.model.architecture import Level, Wall
from estribo.model.geometry import point
from estribo.model.loads import LineLoad
from estribo.model.settings import Settings
from estribo.model.structure import Storey
from estribo.model.walls import ASIDE_M, BearingWall, covered, gaps

CORNER_M = 0.25  # a drawn wall runs on this far past the axis on which its concrete one ends


def left_as_masonry(level: Level, storey: Storey, above: Storey | None) -> Level:
    """The level without the walls that rise from it to `above`, and without the storey's parapets."""
    rising, parapets = above.walls if above else (), [wall for wall in storey.walls if wall.parapet_m]
    if not (rising or parapets):
        return level
    return replace(level, walls=tuple(piece for wall in level.walls for piece in _rest(wall, rising, parapets)))


def _rest(wall: Wall, rising: Sequence[BearingWall], parapets: Sequence[BearingWall]) -> Iterator[Wall]:
    def piece(first_m: float, last_m: float, height_m: float) -> Wall:
        return replace(wall, start=point(wall.at(first_m)), end=point(wall.at(last_m)), height_m=height_m)

    reach_m = wall.thickness_m / 2 + ASIDE_M
    cast = {one: span for one in (*rising, *parapets) if (span := covered(wall, one, reach_m))}
    if wall.is_light or not cast:
        yield wall
        return
    for first, last in gaps(wall.length_m, cast.values(), CORNER_M):
        yield piece(first, last, wall.height_m)
    for one in parapets:
        if one in cast and wall.height_m > one.parapet_m + 0.01:
            yield piece(*cast[one], wall.height_m - one.parapet_m)


def finish_loads(storey: Storey, height_m: float, settings: Settings) -> Iterator[LineLoad]:
    """Each wall takes its own at its top, so that all its lift carries it."""
    for wall in storey.walls if settings.loads.wall_finish_kn_m2 else ():
        dead = settings.loads.wall_finish_kn_m2 * wall.face_m2(height_m) / wall.length_m
        yield LineLoad(start=wall.start, end=wall.end, what="wall", dead_kn_m=dead)
