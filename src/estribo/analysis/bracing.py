"""Effective lengths of columns (NBR 6118 15.6). A storey holds a column only where a beam or a slab reaches it."""

from collections.abc import Sequence
from dataclasses import dataclass

from estribo.model.framing import Framing
from estribo.model.geometry import axes
from estribo.model.structure import Beam, Column, Lift
from estribo.nbr.stability import CRACKED_BEAM

FULL_BRACE = 8.0  # a brace is rigid from 4 N / h (Winter); twice that allows for crookedness


@dataclass(frozen=True)
class Bracing:
    length_m: float
    at_both_ends: bool


def bracing(
    stack: Sequence[Lift], framings: Sequence[Framing], axis: int, axial_kn: Sequence[float], e_kn_m2: float
) -> list[Bracing]:
    """For each lift, against buckling along the column's own x (0) or y (1). `axial_kn` is each lift's largest."""
    result: list[Bracing] = []
    first = 0
    for last, lift in enumerate(stack):
        needed = FULL_BRACE * axial_kn[last] / (lift.top_m - lift.bottom_m) / e_kn_m2
        depth = _holding_depth(lift.column, framings[lift.storey], axis, needed)
        if depth is None and last < len(stack) - 1:
            continue
        length = lift.top_m - stack[first].bottom_m
        side = min((one.column.bx_m, one.column.by_m)[axis] for one in stack[first : last + 1])
        effective = 2 * length if depth is None else min(max(length - depth, 0) + side, length)
        result += [Bracing(effective, first == last and depth is not None)] * (last + 1 - first)
        first = last + 1
    return result


def _holding_depth(column: Column, framing: Framing, axis: int, needed_m: float) -> float | None:
    """The depth of the shallowest member that holds the column that way, or None if nothing does."""
    direction, beams = axes(column.angle_deg)[axis], framing.beams_at(column)
    along = [beam.depth_m for beam in beams if abs(beam.along @ direction) > 0.5]
    slabs = [slab.thickness_m for slab in framing.slabs_at(column.shape)]
    sideways = [0.0 for beam in beams if _sideways_stiffness_m(beam, column, framing) >= needed_m]
    return min(along or slabs or sideways, default=None)


def _sideways_stiffness_m(beam: Beam, column: Column, framing: Framing) -> float:
    """Over E, of a beam that spans sideways between the beams that cross it on either side of the column."""
    at = float(beam.stations(column.centre))
    gaps = [joint.middle_m - at for joint in framing.in_beams[beam.mark]]
    before, after = (min((abs(gap) for gap in gaps if sense * gap > 0), default=None) for sense in (-1, 1))
    if before is None or after is None:
        return 0.0
    inertia = CRACKED_BEAM * beam.depth_m * beam.width_m**3 / 12
    return 3 * inertia * (before + after) / (before * after) ** 2
