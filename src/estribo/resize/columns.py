"""The next size for a column, placed so that it still holds its beams and stays clear of openings."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

import numpy as np

from estribo.layout.sites import Fit, Site, best_fit
from estribo.model.framing import Framing
from estribo.model.geometry import Array, axes, point
from estribo.model.structure import Column, Lift, Structure

LONGEST_SIDE_M = 1.5
MOST_ELONGATION = 5.0  # beyond it a column is a wall-column
EXPOSURE_M2 = 0.01  # the extra section worth one unit of a site's cost, in each storey


def enlarged(
    stack: Sequence[Lift], sites: Sequence[Site], sizes: Sequence[tuple[float, float]], may_intrude: bool = True
) -> list[Column]:
    """Every lift at the best of these sizes, or unchanged if there is none. `sites` are by the storey stood on."""
    options, longest = [], max(max(lift.column.bx_m, lift.column.by_m) for lift in stack)
    for size in sizes:
        fits = {key: _fit(lifts, sites, size) for key, lifts in _by_section(stack).items()}
        columns = [_at(lift.column, fits[_section(lift.column)]) for lift in stack]
        faults = sum(fit.cost for fit in fits.values())
        sides = [sorted((column.bx_m, column.by_m)) for column in columns]
        usable = all(long <= max(min(MOST_ELONGATION * short, LONGEST_SIDE_M), longest) + 1e-6 for short, long in sides)
        if (
            usable
            and columns != [lift.column for lift in stack]
            and not _overhangs(stack, columns)
            and (may_intrude or not _intrudes(stack, columns, sites))
        ):
            options.append((round(sum(short * long for short, long in sides) + EXPOSURE_M2 * faults, 6), columns))
    return min(options, key=lambda option: option[0])[1] if options else [lift.column for lift in stack]


def enlarged_by_parts(
    stack: Sequence[Lift], sites: Sequence[Site], sizes_for: Callable[[Sequence[Lift]], Sequence[tuple[float, float]]]
) -> list[Column]:
    """Of a column that narrows upward, only the parts that need it grow, each within the one below."""
    parts = [list(own) for _, own in groupby(stack, key=lambda x: (x.column.centre, x.column.bx_m, x.column.by_m))]
    if len(parts) > 1 and narrows_freely(before := [lift.column for lift in stack]):
        columns = enlarged(parts[0], sites, sizes_for(parts[0]))
        for part in parts[1:]:
            columns += _within(columns[-1], part, sites, sizes_for(part))
        if columns != before:
            return columns
    return enlarged(stack, sites, sizes_for(stack))


def narrows_freely(columns: Sequence[Column]) -> bool:
    """All its lifts may change and have one shape, and each lies within the one below."""
    shape = columns[0].angle_deg, columns[0].round
    if any(x.keeps_size or x.blades or (x.angle_deg, x.round) != shape for x in columns):
        return False
    return all((upper.shape - lower.shape).area < 1e-4 for lower, upper in pairwise(columns))


def _within(
    below: Column, part: Sequence[Lift], sites: Sequence[Site], sizes: Sequence[tuple[float, float]]
) -> list[Column]:
    """At the first size that fits and meets no opening. Failing that it is like `below`, and grows with it later."""
    room, turn = np.array([below.bx_m, below.by_m]), axes(below.angle_deg)
    offset = np.subtract(part[0].column.centre, below.centre) @ turn.T

    def at(size: Sequence[float]) -> list[Column]:
        slack = (room - size) / 2
        fit = Fit(below.centre + offset.clip(-slack, slack) @ turn, size[0], size[1], 0.0)
        return [_at(lift.column, fit) for lift in part]

    if not sizes:
        return [lift.column for lift in part]
    fitting = [at(size) for size in sizes if (room - size > -1e-6).all()]
    return min([*fitting, at(room.tolist())], key=lambda columns: _intrudes(part, columns, sites))


def longer_toward(column: Column, direction: Array, by_m: float) -> tuple[float, float]:
    """The size with the side that lies that way longer, and the other thicker if it then must be."""
    sides = np.array([column.bx_m, column.by_m])
    axis = int(abs(axes(column.angle_deg) @ direction).argmax())
    sides[axis] = 0.19 if sides[axis] < 0.18 else np.ceil((sides[axis] + by_m) * 20 - 1e-6) / 20
    sides[1 - axis] = max(
        sides[axis] * column.round,
        sides[1 - axis],
        np.ceil(sides[axis] / MOST_ELONGATION * 20) / 20 * (sides[axis] > MOST_ELONGATION * sides[1 - axis]),
    )
    return float(sides[0]), float(sides[1])


def turned(structure: Structure, mark: str, sites: Sequence[Site]) -> tuple[float, list[Column]] | None:
    """The lifts a quarter turn round, with what the architecture objects. None if they could not hold their beams."""
    stack = structure.stacks[mark]
    column, turn = stack[0].column, axes(stack[0].column.angle_deg)
    free = not any(lift.column.keeps_size or lift.column.origin == "architect" for lift in stack)
    if not free or len(_by_section(stack)) > 1 or stack[0].storey or abs(column.bx_m - column.by_m) < 0.05:
        return None
    beams = [beam for lift in stack for beam in Framing.of(structure.storeys[lift.storey]).beams_at(column)]
    meetings = [beam.at(float(np.clip(beam.stations(column.centre), 0, beam.length_m))) for beam in beams]
    held = np.array(meetings or [np.array(column.centre)]) @ turn.T
    core, span = (held.min(axis=0) + held.max(axis=0)) / 2 @ turn, np.ptp(held, axis=0) + min(column.bx_m, column.by_m)
    fit = best_fit([sites[lift.storey - 1] for lift in stack[1:]], core, span, turn, (column.by_m, column.bx_m))
    columns = [_at(lift.column, fit) for lift in stack]
    usable = fit.bx_m * fit.by_m < 1.01 * column.bx_m * column.by_m and not _intrudes(stack, columns, sites)
    return (fit.cost, columns) if usable else None


def _overhangs(stack: Sequence[Lift], columns: Sequence[Column]) -> bool:
    """Whether a lift would grow out over one that keeps its size, where its bars would find none to lap with."""
    pairs = zip(columns[:-1], columns[1:], stack[1:], strict=True)
    return any(low.keeps_size and up != was.column and (up.shape - low.shape).area > 1e-4 for low, up, was in pairs)


def _intrudes(stack: Sequence[Lift], columns: Sequence[Column], sites: Sequence[Site]) -> bool:
    pairs = zip(stack, columns, strict=True)
    return any(sites[lift.storey - 1].openings.intersects(column.shape) for lift, column in pairs if lift.storey)


def _section(column: Column) -> Column:
    return replace(column, origin="inferred", source_guids=())


def _by_section(stack: Sequence[Lift]) -> dict[Column, list[Lift]]:
    groups: dict[Column, list[Lift]] = {}
    for lift in stack:
        groups.setdefault(_section(lift.column), []).append(lift)
    return groups


def _fit(lifts: Sequence[Lift], sites: Sequence[Site], size: tuple[float, float]) -> Fit:
    """The new section contains the old. The architect's columns and round ones keep their centres."""
    column = lifts[0].column
    held = np.array([column.bx_m, column.by_m])
    if any(lift.column.origin == "architect" or lift.column.round for lift in lifts):
        held = np.maximum(held, size)
    crossed = [sites[lift.storey - 1] for lift in lifts if lift.storey]
    return best_fit(crossed, np.array(column.centre), held, axes(column.angle_deg), size)


def _at(column: Column, fit: Fit) -> Column:
    return column if column.keeps_size else replace(column, centre=point(fit.centre), bx_m=fit.bx_m, by_m=fit.by_m)
