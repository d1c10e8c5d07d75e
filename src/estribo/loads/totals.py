"""The vertical load of each storey, added up from the loads themselves and not from any mesh."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from estribo.loads.slab_weights import weight_kn
from estribo.model.framing import Framing
from estribo.model.geometry import Array
from estribo.model.loads import GRAVITY_CASES, LIVE_CASES, SELF_WEIGHT, SUPERIMPOSED, FloorLoads, Occupancy
from estribo.model.structure import Structure
from estribo.nbr.concrete import UNIT_WEIGHT_KN_M3


def by_case(dead: float, live: float, occupancy: Occupancy) -> Array:
    values = {SUPERIMPOSED: dead, LIVE_CASES[occupancy]: live}
    return np.array([values.get(case, 0.0) for case in GRAVITY_CASES])


def vertical_totals(structure: Structure, floors: Sequence[FloorLoads]) -> Array:
    """Shaped (storey, gravity case). Members weigh from axis to axis, so their joints count twice."""
    totals = np.zeros((len(floors), len(GRAVITY_CASES)))
    own = GRAVITY_CASES.index(SELF_WEIGHT)
    for row, storey, floor in zip(totals, structure.storeys, floors, strict=True):
        framing = Framing.of(storey)
        row[own] += UNIT_WEIGHT_KN_M3 * sum(beam.width_m * beam.depth_m * beam.length_m for beam in storey.beams)
        row[own] += sum(weight_kn(framing, slab) for slab in storey.slabs)
        row += _carried(floor)
    for row, (lower, storey) in zip(totals[1:], pairwise(structure.storeys), strict=True):
        row[own] += UNIT_WEIGHT_KN_M3 * sum(w.volume_m3(storey.elevation_m - lower.elevation_m) for w in storey.walls)
    for lift in (lift for stack in structure.stacks.values() for lift in stack):
        totals[lift.storey, own] += UNIT_WEIGHT_KN_M3 * lift.column.shape.area * (lift.top_m - lift.bottom_m)
    return totals


def _carried(floor: FloorLoads) -> list[float]:
    loads = [(area.dead_kn_m2, area.live_kn_m2, area.occupancy, area.region.shape.area) for area in floor.areas]
    loads += [(line.dead_kn_m, line.live_kn_m, line.occupancy, line.length_m) for line in floor.lines]
    totals = dict.fromkeys(GRAVITY_CASES, 0.0)
    for dead, live, occupancy, size in loads:
        totals[SUPERIMPOSED] += dead * size
        totals[LIVE_CASES[occupancy]] += live * size
    return list(totals.values())
