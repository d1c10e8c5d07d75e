"""Keeping footings apart: reshape two that would overlap, and merge them only if that cannot work."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from shapely import Polygon, STRtree

from estribo.members.foundation.plans import Plans
from estribo.model.geometry import Array, Point, axes, rectangle
from estribo.model.structure import Footing

Group = tuple[str, ...]  # marks of the columns on one footing

_GAP_M = 0.049  # footings keep 5 cm apart, for their forms


@dataclass(frozen=True, eq=False)
class Pad:
    group: Group
    centre: Point
    angle_deg: float
    size: Array  # a, b, h, edge
    plans: Plans | None = None  # None if locked

    @staticmethod
    def of(group: Group, plans: Plans, size: Array) -> "Pad":
        return Pad(group, plans.seat.centre, plans.seat.angle_deg, size, plans)

    @property
    def shape(self) -> Polygon:
        return rectangle(self.centre, self.size[0] + _GAP_M, self.size[1] + _GAP_M, self.angle_deg)

    @property
    def options(self) -> tuple[Array, Array]:
        """Sizes and their costs."""
        return (
            (self.plans.shapes, self.plans.cost_m3(self.plans.shapes)) if self.plans else (self.size[None], np.zeros(1))
        )


def arrange(groups: Sequence[Group], locked: Sequence[Footing], plans_of: Callable[[Group], Plans]) -> list[Pad]:
    """The footings that are not locked."""

    def fresh(group: Group) -> Pad:
        return Pad.of(group, plans_of(group), plans_of(group).best)

    pads = [fresh(group) for group in groups]
    pads += [Pad(f.columns, f.centre, f.angle_deg, np.array([f.a_m, f.b_m, f.h_m, f.edge_m])) for f in locked]
    hopeless: set[tuple[Group, Group]] = set()
    while clash := _worst_clash(pads, hopeless):
        first, second = clash
        others = [pad for pad in pads if pad not in clash]
        if reshaped := _reshaped(first, second, others):
            pads = [*reshaped, *others]
        elif second.plans:
            pads = [fresh(first.group + second.group), *others]
        else:
            hopeless.add((first.group, second.group))
            pads = [_given_way(first, second), second, *others]
    return [pad for pad in pads if pad.plans]


def _worst_clash(pads: Sequence[Pad], hopeless: set[tuple[Group, Group]]) -> tuple[Pad, Pad] | None:
    """The first of the two is never locked. Clashes with locked footings come last, when the merging is done."""
    shapes = [pad.shape for pad in pads]
    clashes = [
        (pads[j].plans is None, -round(area, 6), pads[i].group, pads[j].group, i, j)
        for i, j in STRtree(shapes).query(shapes, "intersects").T.tolist()
        if i != j and pads[i].plans and (pads[i].group, pads[j].group) not in hopeless
        if (area := (shapes[i] & shapes[j]).area) > 1e-9
    ]
    return (pads[min(clashes)[-2]], pads[min(clashes)[-1]]) if clashes else None


def _reshaped(first: Pad, second: Pad, others: Sequence[Pad]) -> list[Pad] | None:
    """The cheapest pair of sizes that part the two and make no new clash."""
    sizes, costs = [], []
    for pad in (first, second):
        options, cost = pad.options
        reach = float(np.hypot(*options[:, :2].max(axis=0))) / 2 + _GAP_M
        for other in others:
            near = np.hypot(*np.subtract(pad.centre, other.centre)) < reach + np.hypot(*other.size[:2]) / 2 + _GAP_M
            if near and _apart(pad, pad.size[None], other, other.size[None])[0, 0]:
                cost = np.where(_apart(pad, options, other, other.size[None])[:, 0], cost, np.inf)
        sizes.append(options)
        costs.append(cost)
    total = np.where(_apart(first, sizes[0], second, sizes[1]), np.add.outer(*costs), np.inf)
    if np.isinf(total.min()):
        return None
    chosen = np.unravel_index(total.round(6).argmin(), total.shape)
    return [
        Pad(pad.group, pad.centre, pad.angle_deg, options[index], pad.plans)
        for pad, options, index in zip((first, second), sizes, chosen, strict=True)
    ]


def _given_way(pad: Pad, locked: Pad) -> Pad:
    """The largest size that clears a locked footing. It will fail on the soil, and so tell the engineer."""
    if pad.plans is None:
        return pad
    sizes = pad.plans.smaller
    fitting = sizes[(sizes[:, :2] <= pad.size[:2]).all(axis=1) & _apart(pad, sizes, locked, locked.size[None])[:, 0]]
    return Pad.of(pad.group, pad.plans, fitting[0] if len(fitting) else sizes[-1])


def _apart(first: Pad, first_sizes: Array, second: Pad, second_sizes: Array) -> NDArray[np.bool_]:
    """For each pair of sizes, whether a side of one rectangle separates them."""
    directions = np.vstack([axes(first.angle_deg), axes(second.angle_deg)]).T
    one, other = (
        (sizes[:, :2] + _GAP_M) / 2 @ np.abs(axes(pad.angle_deg) @ directions)
        for pad, sizes in ((first, first_sizes), (second, second_sizes))
    )
    distance = np.abs(np.subtract(first.centre, second.centre) @ directions)
    return (distance - one[:, None] - other).max(axis=2) >= 0
