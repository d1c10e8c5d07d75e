"""Fewer marks on a floor: bars of nearly one length are all cut to the longest, where that takes little steel."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import takewhile

import numpy as np
import shapely
from shapely import Geometry

from estribo.members.common.shapes import path_of
from estribo.members.slab import plan
from estribo.members.slab.levels import UNDER_BARS_M
from estribo.model.bars import STEEL_KG_M3, BarSet
from estribo.model.framing import Framing
from estribo.model.geometry import Array
from estribo.model.plan import grown
from estribo.model.structure import Slab

MARK_KG = 1.5  # of steel on one floor: what it is worth to cut, bend, label and find one shape less
MOST_ADDED_M = 0.4
CLEAR_M = 0.04  # from a new end to any support or edge

Place = tuple[str, int]  # a slab's mark, and a set's place among its bars


def with_fewer_lengths(framing: Framing, bars: Mapping[str, Sequence[BarSet]]) -> dict[str, list[BarSet]]:
    """By slab mark. Only an end in the open slab moves, and it stays in that slab."""
    found, ribbed = {mark: list(sets) for mark, sets in bars.items()}, {x.mark for x in framing.slabs if x.ribs}
    shapes: dict[object, dict[float, list[Place]]] = defaultdict(lambda: defaultdict(list))
    for mark, sets in found.items():
        for index, one in enumerate(sets):
            if one.role == "top" or (one.role == "bottom" and mark not in ribbed):
                *legs, straight = sorted(one.sides_m.round(3).tolist())
                shapes[one.role, one.diameter_mm, *legs][straight].append((mark, index))
    for by_length in shapes.values():
        kept, *shorter = sorted(by_length, reverse=True)
        for length in shorter:
            places, by_m = by_length[length], kept - length
            sets = [found[mark][index] for mark, index in places]
            added_kg = by_m * sum(one.count for one in sets) * sets[0].bar_area_m2 * STEEL_KG_M3
            is_cheap = by_m <= MOST_ADDED_M + 1e-6 and added_kg <= MARK_KG
            tried = (_longer(framing, mark, found[mark][index], by_m) for mark, index in places if is_cheap)
            if len(longer := list(takewhile(bool, tried))) == len(places):
                for (mark, index), one in zip(places, filter(None, longer), strict=True):
                    found[mark][index] = one
            else:
                kept = length
    return found


def _longer(framing: Framing, mark: str, bars: BarSet, by_m: float) -> BarSet | None:
    side = bars.longest
    way, span = np.array(bars.legs[side]) / bars.sides_m[side], (bars.count - 1) * np.array(bars.step)
    for moved, end, by in ((slice(side + 1, None), side + 1, by_m * way), (slice(side + 1), side, -by_m * way)):
        if _has_room(framing, mark, bars, bars.points[end] + [0 * by, by, span, span + by]):
            points = bars.points.copy()
            points[moved] += by
            return replace(bars, path=path_of(points))
    return None


def _has_room(framing: Framing, mark: str, bars: BarSet, corners: Array) -> bool:
    swept, under_m = shapely.linestrings(corners[:, :2]).convex_hull, bars.diameter_m / 2 - corners[0, 2]
    return any(
        (bars.role == "top" or slab.mark == mark)
        and not (slab.ribs and under_m + UNDER_BARS_M > slab.drop_m + slab.ribs.topping_m + 1e-6)
        and _open(framing, slab.sourceless()).covers(swept)
        for slab in framing.slabs_at(swept)
    )


@plan.by_plan
def _open(framing: Framing, slab: Slab) -> Geometry:
    return plan.prepared(grown(plan.off_supports(framing, slab.region), -CLEAR_M))
