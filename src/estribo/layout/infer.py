"""The whole layout, from the architect's levels to a marked structure of first sizes."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from scipy.spatial import KDTree

from estribo.layout import marks, members
from estribo.layout.beams import BeamPlan
from estribo.layout.columns import choose_columns
from estribo.layout.cores import with_wall_cores
from estribo.layout.flat import with_flat_slabs
from estribo.layout.frame import DrawnFrame
from estribo.layout.grid import Grid
from estribo.layout.levels import with_roof_level, without_yard_walls
from estribo.layout.network import tidy
from estribo.layout.notices import departures
from estribo.layout.outline import LevelPlan
from estribo.layout.planted import with_planted
from estribo.layout.sites import Site
from estribo.layout.slabs import first_slabs
from estribo.layout.spans import span_costs
from estribo.layout.spots import Spot, find_spots, footholds, held_at, lift_costs
from estribo.layout.systems import converted
from estribo.model.architecture import Architecture
from estribo.model.errors import InputError
from estribo.model.foundations.first_footings import least_footing
from estribo.model.foundations.given_rafts import with_drawn_rafts
from estribo.model.geometry import Array, point, rectangle
from estribo.model.settings import Settings
from estribo.model.structure import Project, Storey, Structure
from estribo.nbr.live_loads import use_of

COMMERCIAL_USES = {"office", "shop", "classroom", "archive", "call-centre", "laboratory", "warehouse", "assembly"}
COLUMN_KN_PER_FLOOR = 150.0  # a usual column, to guess how much room its footing needs


def infer_structure(architecture: Architecture, settings: Settings) -> Project:
    architecture = with_wall_cores(with_roof_level(without_yard_walls(architecture)))
    if "building.use" not in settings.given:
        settings = settings.updated({"building.use": building_use(architecture)}, given=False)
    if "structure.span_m" not in settings.given and (drawn := _drawn_span_m(architecture)) > settings.structure.span_m:
        settings = settings.updated({"structure.span_m": min(drawn, 9.0)}, given=False)
    sites = [Site(architecture, level) for level in architecture.levels[:-1]]
    frame = with_flat_slabs(DrawnFrame.of(architecture), architecture, settings)
    levels = _beam_plans(architecture, frame, sites, settings)
    tops = with_planted(placed_columns(levels, frame, sites, settings), levels, sites)
    stacks = marks.marked_columns(members.first_columns(tops, levels, sites, settings))
    levels[0].runs = tidy([*levels[0].runs, *members.ground_ties(levels, tops)], frame.levels[0].runs)
    storeys = []
    for index, level in enumerate(levels):
        columns = tuple(stack[index] for stack in stacks if index in stack)
        storey = Storey(
            name=level.plan.level.name,
            elevation_m=level.plan.level.elevation_m,
            columns=columns,
            beams=tuple(members.first_beams(level, columns, settings, on_ground=not index)),
            slabs=tuple(first_slabs(level, settings)),
        )
        storeys += [storey] if columns else []
    if len(storeys) < 2:
        raise InputError("no floor or closed walls were found above the lowest level; there is no structure to infer")
    base_m = storeys[0].elevation_m - settings.soil.depth_m
    footings = tuple(least_footing(column, base_m) for column in storeys[0].columns)
    structure = _marked(Structure(storeys=tuple(storeys), footings=footings), frame)
    if settings.structure.slab != "solid":
        structure = converted(Project(settings=settings, architecture=architecture, structure=structure))
        structure = _marked(structure, frame)
    rafts = architecture.rafts if settings.soil.foundation in ("auto", "raft") else ()
    structure, lowered = with_drawn_rafts(structure, rafts, base_m)
    warnings = (*architecture.warnings, *departures(architecture, frame, structure), *lowered)
    architecture = replace(architecture, warnings=warnings)
    return Project(settings=settings, architecture=architecture, structure=structure)


def placed_columns(
    levels: Sequence[BeamPlan], frame: DrawnFrame, sites: Sequence[Site], settings: Settings
) -> dict[Spot, int]:
    """Each with the level that it reaches."""
    for _ in range(2):  # a column that passes through a panel gets a beam there, which may change the best columns
        tops = _columns(levels, frame, sites, settings)
        before = [level.runs for level in levels]
        for index, level in enumerate(levels[1:], 1):
            bare = [spot for spot, top in tops.items() if spot.base <= index <= top and not spot.holds[index]]
            if bare:
                level.reach([rectangle(point(spot.at), 0.2, 0.2) for spot in bare])
        if before == [level.runs for level in levels]:
            break
        tops = _renumbered(tops, levels)
    return tops


def _marked(structure: Structure, frame: DrawnFrame) -> Structure:
    return replace(structure, storeys=tuple(marks.marked_floors(structure.storeys, in_frame=frame.levels[0].in_frame)))


def building_use(architecture: Architecture) -> str:
    """Residential if it has bedrooms. Otherwise commercial, if it is large or its rooms are those of a business."""
    uses = {use_of(room.name, "commercial") for level in architecture.levels for room in level.rooms}
    if "dwelling" in uses:
        return "residential"
    large = max(level.floor_shape.area for level in architecture.levels) > 400
    return "commercial" if large or uses & COMMERCIAL_USES else "residential"


def _drawn_span_m(architecture: Architecture) -> float:
    """The usual bay of the architect's own grid of columns, or zero if there is none. It is not to be subdivided."""
    centres = [column.centre for column in max((level.columns for level in architecture.levels), key=len)]
    return round(float(np.median(KDTree(centres).query(centres, k=[3])[0])), 1) if len(centres) >= 6 else 0.0


def _beam_plans(
    architecture: Architecture, frame: DrawnFrame, sites: Sequence[Site], settings: Settings
) -> list[BeamPlan]:
    """The typical floor first, then away from it, so that each level can line its beams up with its neighbour's."""
    grid, plans, typical = Grid.of(architecture), dict[int, BeamPlan](), _typical_level(architecture)
    costs = column_costs(sites)
    for index in sorted(range(len(architecture.levels)), key=lambda index: abs(index - typical)):
        neighbour = plans.get(index + (1 if index < typical else -1))
        plan = LevelPlan(architecture, index, settings, frame.levels[index])
        plans[index] = BeamPlan(plan, grid, neighbour.runs if neighbour else [], costs[index])
        plans[index].lay_out()
    return [plans[index] for index in sorted(plans)]


def _typical_level(architecture: Architecture) -> int:
    """The highest suspended floor of the kind that has most area, repeats counted."""
    kinds = [(round(level.floor_shape.area), len(level.walls)) for level in architecture.levels]
    return max(range(1, len(kinds)), key=lambda i: (kinds[i][0] * kinds[1:].count(kinds[i]), i))


def column_costs(sites: Sequence[Site]) -> list[Callable[[Array], Array]]:
    """Of a column at each point, up to each level. The levels share their work, since most ask of the same points."""
    known: dict[tuple[float, float], Array] = {}

    def cost(level: int, points: Array) -> Array:
        keys = list(map(point, points.tolist()))
        if new := [key for key in dict.fromkeys(keys) if key not in known]:
            known.update(zip(new, lift_costs(sites, np.array(new), [0.0] * len(new)), strict=True))
        return np.array([known[key][level] for key in keys])

    return [partial(cost, level) for level in range(len(sites) + 1)]


def _columns(
    levels: Sequence[BeamPlan], frame: DrawnFrame, sites: Sequence[Site], settings: Settings
) -> dict[Spot, int]:
    span = settings.structure.span_m
    if not any(level.runs or level.plan.given.flat for level in levels[1:]):
        raise InputError("no floor or closed walls were found above the lowest level; there is no structure to infer")
    spots = find_spots(levels, sites, frame.stacks)
    costs = [
        span_costs(level.runs, footholds(spots, index, len(level.runs)), level.plan)
        for index, level in enumerate(levels)
    ]
    apart = min(max(1.3, math.sqrt(len(sites) * COLUMN_KN_PER_FLOOR / settings.soil.allowable_kpa)), 2.0)
    return choose_columns(spots, costs, span, apart)


def _renumbered(tops: dict[Spot, int], levels: Sequence[BeamPlan]) -> dict[Spot, int]:
    """The same columns, holding the runs as they now are."""
    return {replace(spot, holds=[held_at(spot.at, level) for level in levels]): top for spot, top in tops.items()}
