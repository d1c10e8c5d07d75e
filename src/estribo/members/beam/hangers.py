"""The thin top bars that hold the stirrups between those of two supports, and the room for their laps."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from estribo.members.beam.abreast import is_roomy
from estribo.members.beam.cage import Cage
from estribo.members.beam.rows import Row
from estribo.members.beam.seating import inner_legs_m
from estribo.members.beam.stock import Stretch

HANGER_MM = 6.3
HANGER_LAP_M = 0.25
HANGER_STEP_M, ALIKE_M = 0.05, 0.35  # bars that differ by no more than the latter are cut alike


def with_room(cage: Cage, corner: Stretch, extras: Sequence[Stretch], way: int, limit_m: float) -> Stretch:
    """Lengthened that way, past the layer's other bars and any joint, until hangers have room to lap it."""
    hanger_mm, end = max(HANGER_MM, cage.stirrup_mm), corner.to_m if way > 0 else corner.from_m
    row = Row(face="top", bar_mm=hanger_mm, count=2, slots=2, levels_m=corner.row.levels_m)

    def lapping(at_m: float) -> Stretch:
        return Stretch(row, *sorted((at_m - way * (HANGER_LAP_M + HANGER_STEP_M / 2), at_m + way)))

    if cage.legs > 2 or not is_roomy([corner.run(cage), lapping(end).run(cage)], cage.inner_width_m / 2):
        return corner  # no length would help
    at, longer = end, corner
    while way * (limit_m - at) > -HANGER_STEP_M:
        longer, lap = replace(corner, to_m=at) if way > 0 else replace(corner, from_m=at), lapping(at)
        if not jams(cage, [longer, lap, *extras], max(lap.from_m, longer.from_m), min(lap.to_m, longer.to_m)):
            break
        at += way * HANGER_STEP_M
    return longer


def jams(cage: Cage, stretches: Sequence[Stretch], from_m: float, to_m: float) -> bool:
    """The layer of the first of them has no room between those stations."""
    first, *others = (one.run(cage) for one in stretches if one.from_m <= to_m and from_m <= one.to_m)
    layer = [first, *filter(first.is_level_with, others)]
    taken = (one.gate.taken(first.level_m, first.bar_m) for one in cage.room.passages_in(from_m, to_m))
    return not all(is_roomy(layer, cage.inner_width_m / 2, bands) for bands in ((), *taken))


def hangers(cage: Cage, from_m: float, to_m: float, inset_m: float) -> Stretch:
    """For a gap between main bars. They lie no higher than those, so that the stirrups hold both."""
    first, last, bar_mm = from_m - HANGER_LAP_M, to_m + HANGER_LAP_M, max(HANGER_MM, cage.stirrup_mm)
    section = cage.section("top", first - ALIKE_M, last + ALIKE_M)._replace(
        inset_m=round(inset_m, 5), bent=(), turns=()
    )
    row = Row(face="top", bar_mm=bar_mm, count=2, slots=2, levels_m=(section.from_face_m(bar_mm, 1),))
    spare = -(last - first - 1e-6) % HANGER_STEP_M - 1e-6
    return Stretch(row, first - spare / 2, last + spare / 2)


def inner_hangers(cage: Cage, row: Row, from_m: float, to_m: float) -> Iterator[Stretch]:
    """In the corners of the inner stirrups. They stop short of the main bars, since a lap would cross the legs."""
    length, middle = math.floor((to_m - from_m) / HANGER_STEP_M - 1) * HANGER_STEP_M, (from_m + to_m) / 2
    for legs in inner_legs_m(cage) if length > HANGER_LAP_M else ():
        yield Stretch(replace(row, within=legs), middle - length / 2, middle + length / 2)
