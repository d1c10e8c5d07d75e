"""Keeping caps apart: try other patterns for two that clash, and merge them only if none parts them."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import islice, product
from typing import NamedTuple

import numpy as np
from shapely import STRtree

from estribo.members.foundation.size import ordered
from estribo.members.piles.patterns import Plan

Marks = tuple[str, ...]  # of the columns on one cap

_GAP_M = 0.049  # between caps, for their forms
_TRIED = 8  # patterns of each cap


class Option(NamedTuple):
    plan: Plan
    length_m: float

    @property
    def cost(self) -> float:
        return round(self.plan.cost(self.length_m), 6)


def clash(one: Plan, other: Plan, spacing: float) -> bool:
    """`spacing` is the least between piles, in diameters."""
    apart = spacing * (one.diameter_m + other.diameter_m) / 2 - 0.003
    if math.dist(one.centre, other.centre) >= one.reach_m + other.reach_m + max(apart, _GAP_M):
        return False
    distance = one.shape.distance(other.shape)
    if distance >= max(apart, _GAP_M):
        return False
    return distance < _GAP_M or np.linalg.norm(one.points[:, None] - other.points, axis=2).min(initial=np.inf) < apart


def arrange(
    groups: Sequence[Marks], options_of: Callable[[Marks], Iterator[Option]], spacing: float
) -> dict[Marks, Option]:
    """Each group has one option at least, and its options come cheapest first."""
    chosen = {group: next(options_of(group)) for group in groups}

    def clashes() -> list[tuple[float, Marks, Marks]]:
        names, shapes = list(chosen), np.array([one.plan.shape for one in chosen.values()], object)
        reach = _GAP_M + spacing * max((one.plan.diameter_m for one in chosen.values()), default=0.0)
        near = ((names[i], names[j]) for i, j in STRtree(shapes).query(shapes, "dwithin", reach).T.tolist() if i < j)
        pairs = ((a, b) for a, b in near if clash(chosen[a].plan, chosen[b].plan, spacing))
        return [(-round((chosen[a].plan.shape & chosen[b].plan.shape).area, 6), a, b) for a, b in pairs]

    def harmless(group: Marks, others: Sequence[Plan]) -> list[Option]:
        """Those that make no new clash."""
        clear = [other for other in others if not clash(chosen[group].plan, other, spacing)]
        tried = islice(options_of(group), _TRIED)
        return [one for one in (chosen[group], *tried) if not any(clash(one.plan, other, spacing) for other in clear)]

    while found := clashes():
        _, first, second = min(found)
        others = [option.plan for group, option in chosen.items() if group not in (first, second)]
        pairs = sorted(product(harmless(first, others), harmless(second, others)), key=lambda p: p[0].cost + p[1].cost)
        if parted := next((pair for pair in pairs if not clash(pair[0].plan, pair[1].plan, spacing)), None):
            chosen[first], chosen[second] = parted
        else:
            del chosen[first], chosen[second]
            chosen[ordered(first + second)] = next(options_of(ordered(first + second)))
    return chosen
