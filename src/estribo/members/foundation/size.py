"""The footings of a whole building: the smallest that pass, on one level, clear of each other."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import combinations

import numpy as np

from estribo.members.foundation.arrange import Group, arrange
from estribo.members.foundation.plans import LEAST, STEP_M, Plans, Size
from estribo.members.foundation.seat import Seat, shared_seat
from estribo.model.forces import BaseForces
from estribo.model.foundations.piles import PileCap
from estribo.model.geometry import Point, axes, point
from estribo.model.settings import Settings
from estribo.model.structure import Column, Footing
from estribo.model.validation import LOWEST_STOREY_M
from estribo.nbr.footings import step_slope

BEAM_CLEARANCE_M = 0.10
_IN_LINE_M = 0.30  # columns this nearly in line share a footing that is square to them
_ROUNDS = 12


def size_footings(
    columns: Sequence[Column],
    bases: Mapping[str, BaseForces],
    level_m: float,
    beam_depth_m: float,
    current: Sequence[Footing],
    settings: Settings,
) -> tuple[Footing, ...]:
    """For the lowest storey's columns, under the floor at `level_m` whose deepest beam is `beam_depth_m`.

    Locked footings in `current` stay as they are. The others never shrink, rise or split, so that resizing settles.
    """
    by_mark = {column.mark: column for column in columns}
    standing = [footing for footing in current if footing.columns and by_mark.keys() >= set(footing.columns)]
    locked = [footing for footing in standing if footing.locked]
    earlier = {ordered(footing.columns): footing for footing in standing if not footing.locked}
    taken = {mark for footing in standing for mark in footing.columns}
    groups = sorted([*earlier, *((mark,) for mark in by_mark if mark not in taken)], key=lambda g: _number(g[0]))
    least: dict[Group, Size] = {g: _at_least(f) for g, f in earlier.items()}
    base_m = min([level_m - settings.soil.depth_m, *(footing.base_m for footing in earlier.values())])

    @cache
    def seat_of(group: Group) -> Seat:
        own, loads = tuple(by_mark[mark] for mark in group), tuple(bases[mark] for mark in group)
        kept = earlier.get(group) if len(group) > 1 else None
        return shared_seat(own, loads, *((kept.centre, kept.angle_deg) if kept else _placed(own, loads)), settings)

    @cache
    def plans_at(group: Group, base: float, floor: Size) -> Plans:
        return Plans(seat_of(group), level_m, round(base, 3), floor)

    @cache
    def least_for(plans: Plans, size: Size) -> Size:
        return plans.least_for_concrete(np.array(size))

    def plans_of(group: Group) -> Plans:
        return plans_at(ordered(group), base_m, least.get(ordered(group), LEAST))

    # Height, depth and weight depend on each other, and only ever grow.
    footings: list[Footing] = []
    for _ in range(_ROUNDS):
        pads = [(pad.plans, pad.size) for pad in arrange(groups, locked, plans_of) if pad.plans]
        footings = [plans.footing(size) for plans, size in pads]
        top_m = max((footing.top_m for footing in footings), default=-math.inf)
        too_high = top_m - (level_m - headroom_m(beam_depth_m))
        too_high = max([too_high, *(_too_high_m(one, other, settings) for one in footings for other in locked)])
        if too_high > 1e-6:
            base_m -= math.ceil(too_high / STEP_M - 1e-6) * STEP_M
            continue
        raised = {f.columns: least_for(plans, tuple(size)) for f, (plans, size) in zip(footings, pads, strict=True)}
        if all(size == least.get(group, LEAST) for group, size in raised.items()):
            break
        least |= raised
    return marked([replace(footing, base_m=round(base_m, 3)) for footing in footings], locked, earlier)


def headroom_m(beam_depth_m: float) -> float:
    """The least from a foundation's top to the lowest floor, which a project must have even where there is no beam."""
    return max(beam_depth_m + BEAM_CLEARANCE_M, LOWEST_STOREY_M)


def _too_high_m(footing: Footing, locked: Footing, settings: Settings) -> float:
    """For its load to pass under the pit of a locked neighbour."""
    step = footing.shape.distance(locked.shape) / step_slope(firmness=settings.soil.firmness)
    return 0.0 if isinstance(locked, PileCap) else footing.base_m - locked.base_m - step


def _at_least(footing: Footing) -> Size:
    a, b, h, edge = map(max, (footing.a_m, footing.b_m, footing.h_m, footing.edge_m), LEAST)
    return a, b, h, edge


def _placed(columns: Sequence[Column], bases: Sequence[BaseForces]) -> tuple[Point, float]:
    """A combined footing is centred on the resultant of the mean loads, and turned to lie along its columns."""
    if len(columns) == 1:
        return columns[0].centre, columns[0].angle_deg
    loads = np.array([max(base.characteristic[:, 0].mean(), 1.0) for base in bases])
    centres = np.array([column.centre for column in columns])

    def width_m(angle_deg: float) -> float:
        return round(float(np.ptp(centres @ axes(angle_deg).T, axis=0).min()), 3)

    square = min((column.angle_deg for column in columns), key=width_m)
    lines = (round(math.degrees(math.atan2(*(b - a)[::-1])) % 180, 2) for a, b in combinations(centres, 2))
    skew = min(lines, key=width_m)
    return point(loads @ centres / loads.sum()), square if width_m(square) <= width_m(skew) + _IN_LINE_M else skew


def _number(mark: str) -> tuple[float, str]:
    digits = re.search(r"\d+", mark)
    return int(digits.group()) if digits else math.inf, mark


def ordered(marks: Group) -> Group:
    return tuple(sorted(marks, key=_number))


def marked(sized: list[Footing], locked: list[Footing], earlier: Mapping[Group, Footing]) -> tuple[Footing, ...]:
    """P7 stands on S7. A footing that was there already keeps its mark and origin."""
    footings = list(locked)
    used = {mark for footing in (*sized, *locked) for mark in footing.columns} | {footing.mark for footing in locked}
    for footing in sorted(sized, key=lambda one: (one.columns not in earlier, _number(one.columns[0]))):
        wanted = "S" + re.sub(r"^P(?=\d)", "", footing.columns[0])
        if old := earlier.get(footing.columns):
            wanted, footing = old.mark, replace(footing, origin=old.origin, source_guids=old.source_guids)
        mark, copy = wanted, 1
        while mark in used:
            copy += 1
            mark = f"{wanted}-{copy}"
        used.add(mark)
        footings.append(replace(footing, mark=mark))
    return tuple(sorted(footings, key=lambda footing: _number(ordered(footing.columns)[0])))
