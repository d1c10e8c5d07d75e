"""Effective lengths of columns (NBR 6118 15.6). A storey holds a column only where a beam or a slab reaches it."""

from collections.abc import Sequence
from dataclasses import dataclass

from estribo.model.framing import Framing
from estribo.model.geometry import axes
from estribo.model.structure import Column, Lift


@dataclass(frozen=True)
class Bracing:
    length_m: float
    at_both_ends: bool


def bracing(stack: Sequence[Lift], framings: Sequence[Framing], axis: int) -> list[Bracing]:
    """For each lift, against buckling along the column's own x (0) or y (1)."""
    holds = [_holding_depth(lift.column, framings[lift.storey], axis) for lift in stack]
    result: list[Bracing] = []
    first = 0
    for last, depth in enumerate(holds):
        if depth is None and last < len(stack) - 1:
            continue
        length = stack[last].top_m - stack[first].bottom_m
        side = min((lift.column.bx_m, lift.column.by_m)[axis] for lift in stack[first : last + 1])
        effective = 2 * length if depth is None else min(max(length - depth, 0) + side, length)
        result += [Bracing(effective, first == last and depth is not None)] * (last + 1 - first)
        first = last + 1
    return result


def _holding_depth(column: Column, framing: Framing, axis: int) -> float | None:
    """The depth of the shallowest member that holds the column that way, or None if nothing does."""
    direction = axes(column.angle_deg)[axis]
    beams = [beam.depth_m for beam in framing.beams_at(column) if abs(beam.along @ direction) > 0.5]
    return min(beams or [slab.thickness_m for slab in framing.slabs_at(column.shape)], default=None)
