"""Members that only just miss one another, as when one was moved and the other not."""

from collections.abc import Iterator
from itertools import pairwise

import shapely

from estribo.layout.sites import Site
from estribo.model.framing import Framing
from estribo.model.geometry import merged
from estribo.model.joints import TOUCH_M
from estribo.model.notices import Notice
from estribo.model.structure import Member, Project, Storey
from estribo.model.walls import BearingWall

COLUMN_MISS_M, BEAM_MISS_M = 1.0, 0.5


def near_misses(project: Project) -> Iterator[Notice]:
    """They are designed as they stand, which may be far from what was meant."""
    flat = project.settings.structure.slab in ("flat", "ribbed")  # there, columns do stand near beams
    found = {s.id_of(x): text for s in project.structure.storeys for x, text in _misses(s, flat)}
    if found:
        listed = "; ".join(f"{name} {text}" for name, text in list(found.items())[:4])
        more = f"; and {len(found) - 4} more" * (len(found) > 4)
        yield Notice(
            code="near-miss",
            message=f"{listed}{more}. They are designed so. If they should meet, move the beams' ends too; or put the "
            "member back and give it move_m = [dx, dy], which takes beams and slabs along.",
            members=tuple(found),
        )


def closed_openings(project: Project) -> Iterator[Notice]:
    """As when a revision moved a window of a locked wall."""
    found = []
    for lower, storey in pairwise(project.structure.storeys):
        if storey.walls and (level := project.architecture.level(lower.name)):
            openings = Site(project.architecture, level).openings
            found += [storey.id_of(wall) for wall in storey.walls if closes_opening(wall, openings)]
    if found:
        yield Notice(
            code="wall-in-opening",
            message=f"A concrete wall is designed solid where a door or window is drawn: {', '.join(found[:8])}"
            f"{' and others' * (len(found) > 8)}. Correct its openings, or agree it with the architect.",
            message_pt="Há paredes de concreto dimensionadas sem aberturas que constam na arquitetura.",
            members=tuple(found),
        )


def closes_opening(wall: BearingWall, openings: shapely.Geometry) -> bool:
    gaps = merged(wall.strip(1.0, each.from_m, each.to_m) for each in wall.openings)
    return ((wall.line & openings) - gaps).length > 0.15


def _misses(storey: Storey, flat: bool) -> Iterator[tuple[Member, str]]:
    framing = Framing.of(storey)
    for column in () if flat or not storey.beams else storey.columns:
        if not (column.blades or framing.beams_at(column) or framing.walls_at(column)):
            gap, mark = min((beam.line.distance(column.shape), beam.mark) for beam in storey.beams)
            if gap < COLUMN_MISS_M:
                yield column, f"meets no beam, and is {gap:.2f} m from {mark}"
    for beam in storey.beams:
        joints = framing.seats(beam) + framing.in_beams[beam.mark]
        for station, way in ((0.0, -1), (beam.length_m, 1)):
            spliced = any(bool(splice.end) == (way > 0) for splice in framing.splices[beam.mark])
            if spliced or any(j.holds(station) for j in joints):
                continue
            ahead = shapely.LineString([beam.at(station), beam.at(station + way * BEAM_MISS_M)])
            others = [
                *((x.mark, x.line) for x in framing.line_supports),
                *((c.mark, c.shape) for c in storey.columns),
            ]
            if missed := [mark for mark, shape in others if mark != beam.mark and shape.dwithin(ahead, TOUCH_M)]:
                yield beam, f"stops short of {missed[0]}"
