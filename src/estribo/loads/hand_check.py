"""The loads on beams, walls and columns as an engineer would find them by hand, to set beside the analysis."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from estribo.loads.column_areas import Tributary, tributary
from estribo.loads.slab_areas import slab_areas
from estribo.loads.wall_areas import taken_down
from estribo.model.framing import Framing
from estribo.model.geometry import Array
from estribo.model.loads import ColumnArea, FloorLoads, Loads, SlabArea, StoreyAreas
from estribo.model.structure import Storey, Structure
from estribo.nbr.concrete import UNIT_WEIGHT_KN_M3


def hand_check(structure: Structure, loads: Loads) -> tuple[StoreyAreas, ...]:
    """One for each storey. The lowest lifts' loads add up to the building's."""
    if structure.has_walls:
        pairs = zip(structure.storeys, loads.floors, strict=True)
        return taken_down(structure, loads.floors, [_on_beams(_typical(s), _anonymous(floor)) for s, floor in pairs])
    heights = {lift.id: lift.top_m - lift.bottom_m for stack in structure.stacks.values() for lift in stack}
    found, above = [], dict[str, Array]()
    for index, storey in reversed(list(enumerate(structure.storeys))):
        typical, floor, columns = _typical(storey), _anonymous(loads.floors[index]), storey.columns
        own = _on_columns(typical, floor)
        weights = [UNIT_WEIGHT_KN_M3 * column.shape.area * heights[storey.id_of(column)] for column in columns]
        totals = own.carried + np.outer(weights, (0, 1, 0)) + [above.get(c.mark, np.zeros(3)) for c in columns]
        for planted in structure.planted(index):
            totals += np.outer(own.under(planted), above[planted.mark])
        above = {column.mark: total for column, total in zip(columns, totals, strict=True)}
        rows = zip(columns, own.regions, own.carried[:, 0].tolist(), totals.tolist(), strict=True)
        lifts = tuple(
            ColumnArea(column=c.mark, regions=regions, area_m2=area, total_area_m2=total, dead_kn=dead, live_kn=live)
            for c, regions, area, (total, dead, live) in rows
        )
        if not Framing.of(storey).flat_slabs and not any(slab.ribs or slab.capitals for slab in storey.slabs):
            typical = replace(typical, columns=tuple(c for c in typical.columns if c.blades))  # no others matter
        found.append(StoreyAreas(slabs=_on_beams(typical, floor), columns=lifts))
    return tuple(found[::-1])


@lru_cache(maxsize=64)
def _on_columns(storey: Storey, floor: FloorLoads) -> Tributary:
    return tributary(Framing.of(storey), floor)


@lru_cache(maxsize=64)
def _on_beams(storey: Storey, floor: FloorLoads) -> tuple[SlabArea, ...]:
    return slab_areas(Framing.of(storey), floor)


def _typical(storey: Storey) -> Storey:
    """Without its place and its members' sources, so that equal floors are computed once."""
    return Storey(
        name="",
        elevation_m=0.0,
        columns=tuple(column.sourceless() for column in storey.columns),
        beams=tuple(beam.sourceless() for beam in storey.beams),
        slabs=tuple(slab.sourceless() for slab in storey.slabs),
        walls=tuple(wall.sourceless() for wall in storey.walls),
    )


def _anonymous(floor: FloorLoads) -> FloorLoads:
    return FloorLoads(
        areas=tuple(replace(area, name="", source_guids=()) for area in floor.areas),
        lines=tuple(replace(line, source_guids=()) for line in floor.lines),
    )
