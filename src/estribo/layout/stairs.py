"""Make members of the architect's stairs, adding the beams and strip footings that they lack."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import shapely

from estribo.layout.members import thinnest_member_m
from estribo.model.architecture import Stair
from estribo.model.foundations.strip_footings import PAST_WALL_M, StripFooting, least_strip, strips_of
from estribo.model.geometry import Segment, point
from estribo.model.notices import Assumption
from estribo.model.settings import Settings
from estribo.model.stairs import Staircase
from estribo.model.stairs.scheme import scheme_of
from estribo.model.stairs.seats import SHORT_M, Unsupported, along
from estribo.model.structure import Beam, Footing, Project, Storey, Structure
from estribo.nbr.durability import cover_m

LONGEST_BEAM_M = 8.0
LEAST_WAIST_M = 0.07  # besides its two covers


def with_stairs(project: Project) -> Project:
    """One that finds no supports is left out, and stays a load."""
    structure, levels = project.structure, project.architecture.levels
    above = {lower.name: upper.name for lower, upper in zip(levels, levels[1:], strict=False)}
    for index in range(1, len(structure.storeys)):
        below, name = project.architecture.level(structure.storeys[index - 1].name), structure.storeys[index].name
        for drawn in below.stairs if below and above.get(below.name) == name else ():
            mark = f"ESC{len(structure.storeys[index].stairs) + 1}"
            if drawn.flights:
                structure = _placed(structure, index, _first_size(drawn, mark, project.settings)) or structure
    assumed = (*project.architecture.assumptions, *_assumptions(project, structure))
    return replace(project, structure=structure, architecture=replace(project.architecture, assumptions=assumed))


def _assumptions(project: Project, structure: Structure) -> Iterator[Assumption]:
    members = {stair.flights for storey in structure.storeys for stair in storey.stairs}
    drawn = (stair for level in project.architecture.levels for stair in level.stairs)
    if count := sum(stair.flights in members and not stair.waist_m for stair in drawn):
        reason = f"Stairs drawn with no waist, and not said to be of timber or metal, are cast in concrete: {count}"
        yield Assumption(setting="storey.stairs", value="concrete", reason=reason)


def _first_size(drawn: Stair, mark: str, settings: Settings) -> Staircase:
    least = round(LEAST_WAIST_M + 2 * cover_m(exposure=settings.concrete.exposure, member="slab"), 2)
    return Staircase(
        mark=mark,
        origin="architect",
        source_guids=drawn.source_guids,
        waist_m=max(drawn.waist_m, least),
        flights=drawn.flights,
        beam_width_m=thinnest_member_m(settings),
    )


def _placed(structure: Structure, index: int, stair: Staircase) -> Structure | None:
    storeys, footings = list(structure.storeys), structure.footings
    storeys[index] = replace(storeys[index], stairs=(*storeys[index].stairs, stair))
    for _ in range(len(stair.flights) + 2):
        trial = replace(structure, storeys=tuple(storeys), footings=footings)
        try:
            scheme_of(trial, index, stair)
        except Unsupported as fault:
            at = index - 1 + fault.above
            if fault.wanted and (beam := _beam(storeys[at], fault.wanted, stair.beam_width_m)):
                storeys[at] = replace(storeys[at], beams=(*storeys[at].beams, beam))
            elif fault.wanted and not at and strips_of(footings):
                footings = (*footings, _strip(fault.wanted, footings))
            else:
                return None
        else:
            return trial
    return None


def _strip(line: Segment, footings: Sequence[Footing]) -> StripFooting:
    """Along that line, out to the first strip at each side, if one is near."""
    strips = strips_of(footings)
    stops = [sum(one) / 2 for x in strips if abs(x.axis.left @ line.along) > 0.5 for one in along(line, _axis(x.axis))]
    first = max((stop for stop in stops if -LONGEST_BEAM_M / 2 < stop <= SHORT_M), default=-PAST_WALL_M)
    beyond = (stop for stop in stops if -SHORT_M <= stop - line.length_m < LONGEST_BEAM_M / 2)
    last = min(beyond, default=line.length_m + PAST_WALL_M)
    return least_strip(line, footings, strips[0].base_m).along(line, first, last)


def _beam(storey: Storey, line: Segment, width_m: float) -> Beam | None:
    """Along that line, out to the first beam, wall or column at each side."""
    lines: list[Segment] = [*storey.beams, *storey.walls]
    if not lines:  # a drawn flat slab stays as it is
        return None
    stops = [sum(one) / 2 for column in storey.columns for one in along(line, column.shape)]
    stops += [sum(one) / 2 for b in lines if abs(b.left @ line.along) > 0.5 for one in along(line, _axis(b))]
    first = max((stop for stop in stops if stop <= SHORT_M), default=-math.inf)
    last = min((stop for stop in stops if stop >= line.length_m - SHORT_M), default=math.inf)
    if last - first > LONGEST_BEAM_M:
        return None
    room = line.strip(width_m, first + 0.2, last - 0.2)
    if any(abs(b.left @ line.along) <= 0.5 and b.strip(b.width_m).intersects(room) for b in storey.beams):
        return None
    if any(wall.shape.intersects(room) for wall in storey.walls):
        return None
    marks = [found for beam in storey.beams if (found := re.fullmatch(r"(\D*)(\d+)", beam.mark))]
    prefix, number = max(((found[1], int(found[2])) for found in marks), key=lambda one: one[1], default=("V", 0))
    return Beam(
        mark=f"{prefix}{number + 1}",
        start=min(ends := (point(line.at(first)), point(line.at(last)))),
        end=max(ends),
        width_m=width_m,
        depth_m=max(math.ceil((last - first) / 12 * 20) / 20, 0.3),
    )


def _axis(beam: Segment) -> shapely.Geometry:
    return beam.strip(0.002, -0.02, beam.length_m + 0.02)
