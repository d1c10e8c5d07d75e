"""From the architect's levels to a marked structure of concrete walls, with what beams and columns it needs."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from estribo.layout import marks, members
from estribo.layout.beams import BeamPlan
from estribo.layout.frame import DrawnFrame
from estribo.layout.given import Given
from estribo.layout.grid import Run
from estribo.layout.infer import building_use, column_costs, placed_columns
from estribo.layout.levels import with_roof_level, without_yard_walls
from estribo.layout.network import lines_of, tidy
from estribo.layout.notices import column_departures
from estribo.layout.outline import LevelPlan
from estribo.layout.sites import Site
from estribo.layout.slabs import first_slabs
from estribo.layout.spots import Spot
from estribo.layout.walls import notices
from estribo.layout.walls.axes import Axes, bare_parts, ends_of, standing
from estribo.layout.walls.drawing import with_ceilings, with_foundation_walls
from estribo.layout.walls.floors import AmongWalls, WallFloor, added_beams, off_walls
from estribo.layout.walls.members import first_walls, marked_walls, with_beams_sized, with_parapets
from estribo.layout.walls.openings import Openings
from estribo.model.architecture import Architecture
from estribo.model.foundations.first_footings import least_footing
from estribo.model.foundations.strip_footings import with_strips
from estribo.model.geometry import merged, straight_pieces
from estribo.model.plan import enclosure, grown
from estribo.model.settings import Settings
from estribo.model.structure import Column, Project, Storey, Structure

SHORTEST_TRANSFER_M = 1.5  # of an inner wall that stands wholly on a beam


def infer_walls(architecture: Architecture, settings: Settings) -> Project:
    drawn = with_roof_level(without_yard_walls(architecture))
    if "building.use" not in settings.given:
        settings = settings.updated({"building.use": building_use(drawn)}, given=False)
    planned = with_ceilings(with_foundation_walls(drawn))
    frame = DrawnFrame.of(planned)
    storeys = _storeys(drawn, planned, frame, settings)
    base_m = storeys[0].elevation_m - settings.soil.depth_m
    structure = Structure(
        storeys=tuple(marks.marked_floors(storeys, in_frame=frame.levels[0].in_frame)),
        footings=tuple(least_footing(column, base_m) for column in storeys[0].columns),
    )
    notices.refuse_unfit(structure)
    warnings = (*drawn.warnings, *column_departures(frame, structure), *notices.departures(drawn, planned, structure))
    return Project(
        settings=settings,
        architecture=replace(
            drawn, warnings=warnings, assumptions=(*drawn.assumptions, *notices.assumptions(settings))
        ),
        structure=with_strips(structure, settings.soil.depth_m),
    )


def _storeys(drawn: Architecture, planned: Architecture, frame: DrawnFrame, settings: Settings) -> list[Storey]:
    """`planned` is the architecture with its foundation walls and ceilings."""
    axes = Axes.of(planned, [given.beams for given in frame.levels])
    if not any(axes.runs):
        notices.refuse_unfit(Structure(storeys=()))
    heights = [high.elevation_m - low.elevation_m for low, high in pairwise(drawn.levels)]
    openings = list(map(Openings, drawn.levels, axes.walls[1:], heights))  # by the level on which the walls stand
    sites = [Site(planned, level) for level in planned.levels[:-1]]
    levels, runs = _floors(planned, frame, axes, openings, sites, settings)
    walls = marked_walls(
        [[], *(list(first_walls(planned, i, runs[i], x, settings)) for i, x in enumerate(openings, 1))]
    )
    stacks, storeys = _columns(levels, frame, sites, settings), []
    for index, (level, above) in enumerate(zip(levels, [*walls[1:], ()], strict=True)):
        columns, supports = tuple(stack[index] for stack in stacks if index in stack), _supports(level)
        beams = replace(level, runs=[run for run in level.runs if run not in supports])
        storey = Storey(
            name=level.plan.level.name,
            elevation_m=level.plan.level.elevation_m,
            columns=columns,
            walls=walls[index],
            beams=tuple(members.first_beams(beams, columns, settings, on_ground=not index)),
            slabs=tuple(first_slabs(level, settings)),
        )
        if not index or storey.walls or storey.columns:
            storeys.append(with_parapets(with_beams_sized(storey, above, heights[index - 1]), above, drawn))
    return storeys


def _columns(
    levels: Sequence[BeamPlan], frame: DrawnFrame, sites: Sequence[Site], settings: Settings
) -> list[dict[int, Column]]:
    """The drawn ones, and those that the beams need. Ground beams tie them where no wall's footing is in the way."""
    if not (frame.stacks or any(level.unsettled for level in levels[1:])):
        return []
    tops = placed_columns(levels, frame, sites, settings)
    strips = shapely.MultiLineString(lines_of(list(_supports(levels[0]))))
    ties = [tie for tie in members.ground_ties(levels, tops) if not strips.dwithin(shapely.LineString(tie.ends), 0.3)]
    levels[0].runs = tidy([*levels[0].runs, *ties], levels[0].plan.given.runs)
    loads = _column_loads(tops, levels)
    return marks.marked_columns(members.first_columns(tops, levels, sites, settings, loads)) if tops else []


def _column_loads(tops: Mapping[Spot, int], levels: Sequence[BeamPlan]) -> list[float]:
    """The floor as far round each as half way to the next support, from every level, since it may carry walls."""
    loads = []
    for spot, top in tops.items():
        others = [shapely.Point(other.at) for other in tops if other is not spot]
        near = shapely.distance([*others, *lines_of(list(_supports(levels[top])))], shapely.Point(spot.at))
        side_m = min(float(np.sort(near)[:3].mean()), 6.0) if len(near) else 6.0
        loads.append(members.FLOOR_KN_M2 * side_m**2 * (len(levels) - 1))
    return loads


def _outside_cores(runs: Sequence[Run], given: Given) -> list[Run]:
    blades = merged(blade.strip(blade.thickness_m + 0.2) for blade in given.blades)
    if blades.is_empty:
        return list(runs)
    pieces = ((run, straight_pieces(line - blades)) for run, line in zip(runs, lines_of(runs), strict=True))
    return standing([Run.between(run.axis, ends_of(piece)) for run, own in pieces for piece in own])


def _floors(
    architecture: Architecture,
    frame: DrawnFrame,
    axes: Axes,
    openings: Sequence[Openings],
    sites: Sequence[Site],
    settings: Settings,
) -> tuple[list[BeamPlan], list[list[Run]]]:
    """Each level's beams, and the walls under it. Upward, since a floor's beams say which walls can stand on it."""
    runs: list[list[Run]] = [[]]
    runs += [
        x.parted(_outside_cores(own, at)) for x, own, at in zip(openings, axes.runs[1:], frame.levels[1:], strict=True)
    ]
    levels: list[BeamPlan] = []
    costs = column_costs(sites)
    for index, drawn in enumerate(frame.levels):
        walls = runs[index or 1]  # at the lowest level, their strip footings
        planted = [stack.lift(index + 1).shape for stack in frame.stacks if stack.base == index + 1]
        beams = [
            piece
            for beam in drawn.beams
            for piece in ([beam] if shapely.intersects(planted, beam.line).any() else off_walls(beam, walls))
        ]
        given = AmongWalls(drawn.columns, beams, drawn.in_frame, walls=walls)
        plan = LevelPlan(architecture, index, settings, given)
        if index:
            transfers = _transfers(runs[index + 1 :], given.real(given.runs), plan)
            given = replace(given, added=added_beams(plan, given, axes.grid, transfers))
            plan = replace(plan, given=given)
        level = WallFloor(plan, axes.grid, levels[-1].runs if levels else [], costs[index])
        level.lay_out()
        levels.append(level)
        if 0 < index < len(runs) - 1:
            under = given.real(level.runs)
            runs[index + 1] = openings[index].parted([on for run in runs[index + 1] for on in _on(run, under)])
    return levels, runs


def _on(run: Run, under: Sequence[Run]) -> list[Run]:
    """What stands on something. A scrap of a wall that is mostly a partition is not worth casting."""
    bare = bare_parts(run, under)
    return [part for part in bare_parts(run, bare) if part.length_m >= min(run.length_m / 2, SHORTEST_TRANSFER_M)]


def _transfers(above: Sequence[Sequence[Run]], under: Sequence[Run], plan: LevelPlan) -> list[Run]:
    """The stretches of wall over nothing that are worth a beam: on a facade, or with more wall on top of them.

    `above` has the runs of each storey over this level. Any other stays a partition.
    """
    rim, found = grown(enclosure(plan.walls_above).boundary, 0.5), []
    for run in above[0] if above else ():
        for bare in bare_parts(run, under):
            outer = (shapely.LineString(bare.ends) & rim).length > max(
                bare.length_m / 2, min(1.2, bare.length_m - 0.01)
            )
            stacked = bool(above[1:]) and sum(x.length_m for x in bare_parts(bare, above[1])) < bare.length_m / 2
            if outer or (stacked and run.length_m >= SHORTEST_TRANSFER_M):
                found.append(bare)
    return found


def _supports(level: BeamPlan) -> set[Run]:
    return set(level.plan.given.supports) if isinstance(level.plan.given, AmongWalls) else set()
