"""What the designs of a search have shown of each group's sizes, so that no mistake is made twice."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from operator import le

from estribo.study.choice import Sizes, weight_prices
from estribo.study.groups import Group, Size
from estribo.study.prices import Prices, concrete_item
from estribo.study.trial import Outcome


@dataclass
class Lessons:
    """Groups go by their first id."""

    prices: Prices
    thinnest_slab_m: float
    dearer: set[tuple[str, Size]] = field(default_factory=set)
    too_small: dict[str, list[tuple[Size, float]]] = field(default_factory=dict)  # up to a class of concrete
    tried: set[object] = field(default_factory=set)  # whole structures

    def learn(self, before: Mapping[str, Group], sizes: Sizes, fck_mpa: float, outcome: Outcome) -> None:
        """Of each group that was changed: whether the design had to enlarge it again, and whether it cost more."""
        after = {member_id: group for group in outcome.groups for member_id in group.ids}
        cost = partial(self._cost, fck_mpa=fck_mpa, weight=sum(weight_prices(outcome, self.prices)))
        for first_id, size in sizes.items():
            old, new = before[first_id], after.get(first_id)
            if new and (new.size != size or (old.passes and not new.passes)):
                # A beam that had to deepen is seldom saved by width, and only a column by its class of concrete.
                deepened = old.kind == "beam" and new.size[1] > size[1]
                lesson = (math.inf, size[1]) if deepened else size, fck_mpa if old.kind == "column" else math.inf
                self.too_small.setdefault(first_id, []).append(lesson)
            elif new and cost(new) > cost(old) and _is_within(size, old.size):
                self.dearer.add((first_id, size))

    def keep_widths(self, outcome: Outcome) -> None:
        """A design widens a beam for want of room, which the estimates cannot see."""
        for group in (group for group in outcome.groups if group.ids[0] in outcome.widened):
            self.too_small.setdefault(group.ids[0], []).append(((group.size[0] - 0.01, math.inf), math.inf))

    def may_hold(self, group: Group, size: Size, fck_mpa: float) -> bool:
        if group.kind == "slab" and size[0] < min(self.thinnest_slab_m, group.size[0]) - 1e-6:
            return False
        return not any(fck_mpa <= fck and _is_within(size, x) for x, fck in self.too_small.get(group.ids[0], ()))

    def _cost(self, group: Group, fck_mpa: float, weight: float) -> float:
        """Of one of its members, with what its weight costs others, as if it were of that concrete."""
        concrete_m3 = sum(quantity for item, quantity in group.bill.items() if item.startswith("concrete"))
        rest = {item: quantity for item, quantity in group.bill.items() if not item.startswith("concrete")}
        return (self.prices.cost(rest | {concrete_item(fck_mpa): concrete_m3}) + weight * concrete_m3) / len(group.ids)


def _is_within(size: Size, other: Size) -> bool:
    """No mould lies within another."""
    return size == other if len(size) > 2 else all(map(le, size, other))
