"""What a structure must be for the analysis to mean anything. An engineer's edits can break any of it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from shapely import Geometry, STRtree

from estribo.model.errors import InputError
from estribo.model.framing import TOUCH_M
from estribo.model.structure import Storey, Structure

LOWEST_STOREY_M = 0.3


def validate(structure: Structure) -> None:
    if fault := next(_faults(structure), None):
        raise InputError(fault)


def _faults(structure: Structure) -> Iterator[str]:
    storeys = structure.storeys
    if len(storeys) < 2:
        yield "a structure needs at least two storeys: the ground beams, and a floor or roof above them"
    for name in _repeated([storey.name for storey in storeys]):
        yield f"two storeys are named '{name}'; rename one"
    for lower, upper in pairwise(storeys):
        if upper.elevation_m - lower.elevation_m < LOWEST_STOREY_M:
            yield f"storey '{upper.name}' must be at least {LOWEST_STOREY_M} m above '{lower.name}'; list them upward"
        for column in upper.columns:
            below = lower.column(column.mark)
            if below is None or (below.shape & column.shape).area < 0.5 * min(below.shape.area, column.shape.area):
                yield (
                    f"{upper.id_of(column)} does not stand on a column of that mark at '{lower.name}'. Transfers are "
                    "not covered: add or move the column in every storey below it too"
                )
    for storey in storeys:
        yield from _storey_faults(storey, [footing.mark for footing in structure.footings] * (storey is storeys[0]))
    yield from _footing_faults(structure)


def _storey_faults(storey: Storey, footings: list[str]) -> Iterator[str]:
    if not storey.columns:
        yield f"storey '{storey.name}' has no columns; add some or remove it"
    for mark in _repeated([member.mark for member in storey.members] + footings):
        yield f"two members of '{storey.name}' are marked {mark}; rename one"
    for beam in (beam for beam in storey.beams if beam.length_m < 3 * TOUCH_M):
        yield f"{storey.id_of(beam)} has no length; move one of its ends"
    for slab in (slab for slab in storey.slabs if slab.region.shape.area < 0.05):
        yield f"{storey.id_of(slab)} has no area; give at least three corners, in order"
    shapes = (
        (storey.columns, [column.shape for column in storey.columns], 1e-4),
        (storey.slabs, [slab.region.shape for slab in storey.slabs], 0.05),
        (storey.beams, [beam.strip(2 * TOUCH_M) for beam in storey.beams], 0.03),
    )
    for members, outlines, allowed in shapes:
        for first, second in _overlapping(outlines, allowed):
            yield f"{members[first].mark} and {members[second].mark} overlap at '{storey.name}'; move or remove one"


def _footing_faults(structure: Structure) -> Iterator[str]:
    ground, footings = structure.storeys[0], structure.footings
    for mark in _repeated([mark for footing in footings for mark in footing.columns]):
        yield f"{mark} stands on two footings; remove one"
    for column in (column for column in ground.columns if column.mark not in structure.footing_under):
        yield f"{column.mark} has no footing; add one"
    for footing in footings:
        for mark in footing.columns:
            standing = ground.column(mark)
            if standing is None:
                yield f"footing {footing.mark} names {mark}, which is no column of '{ground.name}'; remove the footing"
            elif footing.locked and not footing.shape.buffer(1e-3).covers(standing.shape):
                yield f"{mark} stands outside its locked footing {footing.mark}; move, enlarge or unlock the footing"
        if footing.top_m > ground.elevation_m - LOWEST_STOREY_M:
            yield f"footing {footing.mark} must stop {LOWEST_STOREY_M} m or more below '{ground.name}'; lower it"


def _repeated(names: Sequence[str]) -> list[str]:
    return [name for name, count in Counter(names).items() if count > 1]


def _overlapping(shapes: Sequence[Geometry], allowed_m2: float) -> Iterator[tuple[int, int]]:
    pairs = STRtree(shapes).query(shapes, "intersects").T.tolist() if shapes else []
    return ((i, j) for i, j in pairs if i < j and (shapes[i] & shapes[j]).area > allowed_m2)
