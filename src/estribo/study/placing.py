"""Where a column of another size stands, so that it still holds its beams and the architecture minds it no more."""

from collections.abc import Sequence

import numpy as np

from estribo.layout.sites import Site, best_fit, faults
from estribo.model.framing import Framing
from estribo.model.geometry import Array, Point, axes, point
from estribo.model.structure import Beam, Column, Lift, Structure

ROUND_A_BEAM_M = 0.07  # of column on each side of a beam's axis
KNEES_M = 0.15  # of a column's end, in which a beam's top bars turn down
MOST_EXPOSURE = 1.0  # added to a site's cost in any storey: some jutting out of a wall, but no door, stair or parking


def least_sides_m(structure: Structure, mark: str, upper: bool) -> tuple[float, float]:
    """Of its lowest part, or of an `upper` one."""
    low, high = _held(structure, mark, is_centred(structure, mark) if upper else _keeps_centre(structure, mark))
    return point(high - low)


def side_for_knees_m(column: Column, framing: Framing, side: int) -> float:
    """The bx or by at which a beam's bars still turn down beyond the beams that cross it. Nil if they do not now."""
    way = axes(column.angle_deg)[side]
    crossing = (beam for beam in framing.beams_at(column) if abs(beam.along @ way) < 0.5)
    faces = [abs(float(beam.offsets(np.array(column.centre)))) + beam.width_m / 2 for beam in crossing]
    needed_m = round(2 * (max(faces) + KNEES_M), 3) if faces else 0.0
    return needed_m if needed_m <= (column.bx_m, column.by_m)[side] else 0.0


def centre_above(structure: Structure, mark: str, below: Point, size: tuple[float, float]) -> Point:
    """Of an upper part: as near the centre `below` as its beams allow, and so within the part that it stands on."""
    if is_centred(structure, mark):
        return below
    column, (low, high), half = structure.stacks[mark][0].column, _held(structure, mark, False), np.array(size) / 2
    turn = axes(column.angle_deg)
    was = np.subtract(below, column.centre) @ turn.T
    moved = np.minimum(np.maximum(was, high - half), low + half) - was
    return point(below + moved @ turn) if abs(moved).max() > 1e-3 else below


def is_clear(part: Sequence[Lift], centre: Point, size: Sequence[float], sites: Sequence[Site]) -> bool:
    """Whether the architecture would mind these lifts little more there than where they are."""
    column, crossed = part[0].column, [sites[lift.storey - 1] for lift in part if lift.storey]
    turn, old, new = axes(column.angle_deg), np.array([column.bx_m, column.by_m]), np.array(size)
    if (abs(np.subtract(centre, column.centre) @ turn.T) + new / 2 <= old / 2 + 1e-3).all():
        return True
    both = np.array([column.centre, centre]), np.array([old[:, None] * turn, new[:, None] * turn])
    return not (np.diff(faults(crossed, *both)) > MOST_EXPOSURE).any()


def centre_for(structure: Structure, mark: str, size: tuple[float, float], sites: Sequence[Site]) -> Point | None:
    """None if it has no place at that size. `sites` are by the storey stood on."""
    stack, (low, high) = structure.stacks[mark], _held(structure, mark, _keeps_centre(structure, mark))
    column, crossed = stack[0].column, [sites[lift.storey - 1] for lift in stack if lift.storey]
    turn, new = axes(column.angle_deg), np.array(size)
    if (high - low > new + 1e-3).any():
        return None
    centre = np.array(column.centre)
    if not _keeps_centre(structure, mark):
        centre = best_fit(crossed, centre + (low + high) / 2 @ turn, np.minimum(high - low, new), turn, size).centre
    return point(centre) if is_clear(stack, point(centre), size, sites) else None


def is_centred(structure: Structure, mark: str) -> bool:
    """No part of it may leave its centre."""
    stack = structure.stacks[mark]
    stated = any(lift.column.origin != "inferred" or lift.column.round for lift in stack)
    return stated or not all(Framing.of(structure.storeys[x.storey]).beams_at(x.column) for x in stack if x.storey)


def _keeps_centre(structure: Structure, mark: str) -> bool:
    """Its lowest part."""
    planted = bool(structure.stacks[mark][0].storey)
    return is_centred(structure, mark) or planted or structure.footing_under[mark].locked


def _held(structure: Structure, mark: str, centred: bool) -> tuple[Array, Array]:
    """The corners of the part of it that must stay, about its centre and in its axes."""
    stack = structure.stacks[mark]
    column = stack[0].column
    met = (beam for lift in stack for beam in Framing.of(structure.storeys[lift.storey]).beams_at(lift.column))
    beams, crossing = {(beam.start, beam.end): beam for beam in met}.values(), np.array(column.centre)
    for beam in beams:  # a beam that runs through it may be held anywhere, so best where the others are
        crossing = _nearest(beam, crossing)
    meetings, half = [_nearest(beam, crossing) for beam in beams], np.array([column.bx_m, column.by_m]) / 2
    held = (np.array(meetings or [crossing]) - column.centre) @ axes(column.angle_deg).T
    low, high = (
        (held.min(axis=0) - ROUND_A_BEAM_M).clip(-half, half),
        (held.max(axis=0) + ROUND_A_BEAM_M).clip(-half, half),
    )
    if centred:
        high = np.maximum(-low, high)
        low = -high
    return low, high


def _nearest(beam: Beam, at: Array) -> Array:
    return beam.at(float(np.clip(beam.stations(at), 0, beam.length_m)))
