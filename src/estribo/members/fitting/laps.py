"""Lapped upright bars, side by side: the foot of the upper one is sprung aside, within the ties."""

from collections.abc import Sequence
from functools import lru_cache

from estribo.members.fitting.joints import RAMP_M
from estribo.members.fitting.lap_places import Rod, TieShape, clear_of_ties, lap_shifts, on_grid
from estribo.model.bar_moves import Spring
from estribo.model.bars import BarSet
from estribo.model.geometry import Point3

PAST_LAP_M, FADE_M = 0.02, 0.8
STEEPEST = 0.1  # a bar with no room to come back more gently is moved whole


def with_laps_aside(stack: Sequence[BarSet], movable: Sequence[bool], aggregate_mm: float) -> list[BarSet]:
    """`stack` has the bars of every lift of one column or wall."""
    found = list(stack)
    upright = [index for index, bars in enumerate(stack) if bars.role in ("main", "starter")]
    reach = {index: (stack[index].path[0][2], max(at[2] for at in stack[index].path)) for index in upright}
    ties = [bars for bars in stack if bars.role in ("tie", "cross-tie")]
    for foot in sorted({reach[index][0] for index in upright}):
        rising = [i for i in upright if reach[i][0] == foot and movable[i] and _starts_upright(stack[i])]
        standing = [i for i in upright if reach[i][0] <= foot < reach[i][1] and i not in rising]
        if not rising or not standing:
            continue
        top = max(reach[index][1] for index in standing)
        origin = complex(*stack[rising[0]].path[0][:2])
        tied = max(
            [
                top,
                *(
                    reach[index][1]
                    for index in rising
                    if len(stack[index].path) == 2 and stack[index].role == "starter"
                ),
            ]
        )
        near = [b for b in ties if b.path[0][2] < tied and b.path[0][2] + (b.count - 1) * b.step[2] > foot - 0.005]
        ties_there = tuple((TieShape(b), on_grid(complex(*b.path[0][:2]) - origin)) for b in near)
        if near and any(stack[index].role == "main" for index in rising):  # that is at a floor
            ending = [i for i in standing if movable[i] and _has_free_head(found[i], foot)]
            shifts = clear_of_ties(
                tuple(rod for index in ending for rod in _rods(found[index], origin, at_foot=False)),
                tuple(rod for i in standing if i not in ending for rod in _standing(found[i], origin, foot)),
                ties_there,
            )
            for index in ending:
                own, shifts = shifts[: stack[index].count], shifts[stack[index].count :]
                if any(own):
                    found[index] = _with_head_sprung(found[index], own, foot)
        shifts = lap_shifts(
            tuple(rod for index in rising for rod in _rods(found[index], origin, at_foot=True)),
            tuple(rod for index in standing for rod in _standing(found[index], origin, foot)),
            ties_there,
            aggregate_mm,
            any(stack[index].role == "starter" for index in rising),
        )
        for index in rising:
            own, shifts = shifts[: stack[index].count], shifts[stack[index].count :]
            if any(own):
                found[index] = _sprung(stack[index], own, top - foot)
    return found


def _starts_upright(bars: BarSet) -> bool:
    return bars.legs[0][:2] == (0.0, 0.0) and bars.legs[0][2] > 0


def _rods(bars: BarSet, origin: complex, at_foot: bool) -> list[Rod]:
    """At their foot, or along the highest side that rises."""
    side = 0 if at_foot else max((i for i, leg in enumerate(bars.legs) if leg[2] > 0), default=0) + 1
    first, step = complex(*bars.path[side][:2]) - origin, complex(*bars.step[:2])
    return list(_row(first, step, bars.count, bars.shifts or (), bars.diameter_m / 2))


@lru_cache(maxsize=4096)
def _row(first: complex, step: complex, count: int, shifts: tuple[Point3, ...], radius_m: float) -> tuple[Rod, ...]:
    places = (first + i * step + (complex(*shifts[i][:2]) if i < len(shifts) else 0) for i in range(count))
    return tuple((on_grid(at), radius_m) for at in places)


def _standing(bars: BarSet, origin: complex, level_m: float) -> list[Rod]:
    """Above that level. One that is still coming back there from its own lap takes up both places."""
    rods = _rods(bars, origin, at_foot=False)
    if bars.springs and (head := bars.springs[-1]).from_m:
        moves = [*(complex(*by[:2]) for by in head.moves), *[0j] * bars.count]
        return [(on_grid(at + by), radius) for (at, radius), by in zip(rods, moves, strict=False)]
    for spring in (one for one in bars.springs if bars.path[0][2] + one.to_m + one.ramp_m > level_m):
        share = min((bars.path[0][2] + spring.to_m + spring.ramp_m - level_m) / spring.ramp_m, 1.0)
        pairs = zip(rods[: bars.count], spring.moves, strict=False)
        rods += [(on_grid(at + share * complex(*by[:2])), radius) for (at, radius), by in pairs if any(by)]
    return rods


def _sprung(bars: BarSet, shifts: Sequence[complex], lap_m: float) -> BarSet:
    held = round(lap_m + PAST_LAP_M, 2)
    free = round(min(held + FADE_M, bars.legs[0][2] - 2 * bars.bend_radius_m - 0.01), 2)
    gentle = bars.role == "main" and not bars.longest and STEEPEST * (free - held) >= max(map(abs, shifts))
    moves = _as_moves(shifts)
    spring = Spring(0.0, held, round(free - held, 2), moves)
    return bars.moved(shifts=(), springs=(spring,)) if gentle else bars.moved(shifts=moves)


def _has_free_head(bars: BarSet, floor_m: float) -> bool:
    """It runs straight on past that floor, with room for a ramp in the joint below."""
    side = bars.longest
    held_m = max((one.to_m + one.ramp_m for one in bars.springs), default=2 * bars.bend_radius_m)
    is_straight = side == len(bars.legs) - 1 and bars.legs[side][:2] == (0.0, 0.0)
    return is_straight and bars.role == "main" and floor_m - bars.path[side][2] - RAMP_M > held_m + 0.02


def _with_head_sprung(bars: BarSet, shifts: Sequence[complex], floor_m: float) -> BarSet:
    moves = _as_moves(shifts)
    first, length = floor_m - bars.path[bars.longest][2], bars.legs[bars.longest][2]
    spring = Spring(round(first, 2), round(length + 0.01, 2), RAMP_M, moves)
    return bars.moved(shifts=bars.shifts or (), springs=(*bars.springs, spring))


def _as_moves(shifts: Sequence[complex]) -> tuple[Point3, ...]:
    """Up to the last bar that moves, as the bars file has them."""
    last = max(index for index, one in enumerate(shifts) if one)
    return tuple((one.real + 0.0, one.imag + 0.0, 0.0) for one in shifts[: last + 1])
