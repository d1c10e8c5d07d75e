"""Lapped upright bars, side by side: the foot of the upper one is sprung aside, within the ties."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from estribo.members.fitting.chords import HOOK, chords_of
from estribo.members.fitting.clashes import SEATED_M
from estribo.members.fitting.joints import RAMP_M
from estribo.model.bar_moves import Spring
from estribo.model.bars import BarSet
from estribo.model.geometry import Array, Mask, Point3
from estribo.nbr.flexure import gap_across_m

PAST_LAP_M, FADE_M = 0.02, 0.8
STEEPEST = 0.1  # a bar with no room to come back more gently is moved whole
GRAZE_M = 0.001
NEAR_M = 0.1  # a tie further from a lap does not bear on it
_WAYS = np.exp(2j * np.pi * np.arange(24) / 24)
_FURTHER = np.array([0.5, 1.0, 1.5, 2.0, 2.5, 3.0])  # in radii

Rod = tuple[complex, float]  # its place in plan, and its radius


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
        ties_there = tuple((_Shape(b), _local(complex(*b.path[0][:2]) - origin)) for b in near)
        if near and any(stack[index].role == "main" for index in rising):  # that is at a floor
            ending = [i for i in standing if movable[i] and _has_free_head(found[i], foot)]
            shifts = _clear_of_ties(
                tuple(rod for index in ending for rod in _rods(found[index], origin, at_foot=False)),
                tuple(rod for i in standing if i not in ending for rod in _standing(found[i], origin, foot)),
                ties_there,
            )
            for index in ending:
                own, shifts = shifts[: stack[index].count], shifts[stack[index].count :]
                if any(own):
                    found[index] = _with_head_sprung(found[index], own, foot)
        shifts = _shifts(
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


class _Shape:
    """A tie, equal to any other that lies the same way."""

    def __init__(self, bars: BarSet) -> None:
        self.bars, self.key = bars, (bars.legs, bars.mandrel, bars.diameter_mm)

    def __hash__(self) -> int:
        return hash(self.key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Shape) and self.key == other.key


def _starts_upright(bars: BarSet) -> bool:
    return bars.legs[0][:2] == (0.0, 0.0) and bars.legs[0][2] > 0


@lru_cache(maxsize=8192)
def _local(at: complex) -> complex:
    return complex(round(at.real, 4), round(at.imag, 4))


def _rods(bars: BarSet, origin: complex, at_foot: bool) -> list[Rod]:
    """At their foot, or along the highest side that rises."""
    side = 0 if at_foot else max((i for i, leg in enumerate(bars.legs) if leg[2] > 0), default=0) + 1
    first, step = complex(*bars.path[side][:2]) - origin, complex(*bars.step[:2])
    return list(_row(first, step, bars.count, bars.shifts or (), bars.diameter_m / 2))


@lru_cache(maxsize=4096)
def _row(first: complex, step: complex, count: int, shifts: tuple[Point3, ...], radius_m: float) -> tuple[Rod, ...]:
    places = (first + i * step + (complex(*shifts[i][:2]) if i < len(shifts) else 0) for i in range(count))
    return tuple((_local(at), radius_m) for at in places)


def _standing(bars: BarSet, origin: complex, level_m: float) -> list[Rod]:
    """Above that level. One that is still coming back there from its own lap takes up both places."""
    rods = _rods(bars, origin, at_foot=False)
    if bars.springs and (head := bars.springs[-1]).from_m:
        moves = [*(complex(*by[:2]) for by in head.moves), *[0j] * bars.count]
        return [(_local(at + by), radius) for (at, radius), by in zip(rods, moves, strict=False)]
    for spring in (one for one in bars.springs if bars.path[0][2] + one.to_m + one.ramp_m > level_m):
        share = min((bars.path[0][2] + spring.to_m + spring.ramp_m - level_m) / spring.ramp_m, 1.0)
        pairs = zip(rods[: bars.count], spring.moves, strict=False)
        rods += [(_local(at + share * complex(*by[:2])), radius) for (at, radius), by in pairs if any(by)]
    return rods


def _sprung(bars: BarSet, shifts: Sequence[complex], lap_m: float) -> BarSet:
    held = round(lap_m + PAST_LAP_M, 2)
    free = round(min(held + FADE_M, bars.legs[0][2] - 2 * bars.bend_radius_m - 0.01), 2)
    gentle = bars.role == "main" and not bars.longest and STEEPEST * (free - held) >= max(map(abs, shifts))
    moves = tuple((one.real + 0.0, one.imag + 0.0, 0.0) for one in shifts)
    spring = Spring(0.0, held, round(free - held, 2), moves)
    return bars.moved(shifts=(), springs=(spring,)) if gentle else bars.moved(shifts=moves)


def _has_free_head(bars: BarSet, floor_m: float) -> bool:
    """It runs straight on past that floor, with room for a ramp in the joint below."""
    side = bars.longest
    held_m = max((one.to_m + one.ramp_m for one in bars.springs), default=2 * bars.bend_radius_m)
    is_straight = side == len(bars.legs) - 1 and bars.legs[side][:2] == (0.0, 0.0)
    return is_straight and bars.role == "main" and floor_m - bars.path[side][2] - RAMP_M > held_m + 0.02


def _with_head_sprung(bars: BarSet, shifts: Sequence[complex], floor_m: float) -> BarSet:
    moves = tuple((one.real + 0.0, one.imag + 0.0, 0.0) for one in shifts)
    first, length = floor_m - bars.path[bars.longest][2], bars.legs[bars.longest][2]
    spring = Spring(round(first, 2), round(length + 0.01, 2), RAMP_M, moves)
    return bars.moved(shifts=bars.shifts or (), springs=(*bars.springs, spring))


@lru_cache(maxsize=1024)
def _clear_of_ties(
    rods: tuple[Rod, ...], fixed: tuple[Rod, ...], ties: tuple[tuple[_Shape, complex], ...]
) -> tuple[complex, ...]:
    """Bars from below may stand where the next lift has a tie. They move by no more than their diameter."""
    places, radii = (np.array(one) for one in zip(*rods, *fixed, strict=True))
    starts, runs, sizes = _in_plan(ties)[:3]
    found = [0j] * len(rods)
    overlaps = (radii[:, None] + sizes - _apart_m(places, starts, runs)).max(axis=1)
    for index in np.flatnonzero(overlaps[: len(rods)] > SEATED_M):
        moves = np.outer(np.linspace(0, 2 * radii[index], 9), _WAYS).ravel()
        into = (radii[index] + sizes - _apart_m(places[index] + moves, starts, runs)).max(axis=1)
        others = np.delete(radii + radii[index] - abs((places[index] + moves)[:, None] - places), index, axis=1)
        costs = 100 * (into - 2 * GRAZE_M).clip(0) + 1000 * others.max(axis=1, initial=0) + abs(moves)
        found[index] = _local(moves[costs.round(6).argmin()])
        places[index] += found[index]
    return tuple(found)


def _apart_m(points: Array, starts: Array, runs: Array) -> Array:
    """From each point to each piece, in plan."""
    seen = points[:, None] - starts
    return abs(seen - ((seen * runs.conj()).real / (abs(runs) ** 2 + 1e-12)).clip(0, 1) * runs)


@lru_cache(maxsize=1024)
def _shifts(
    rising: tuple[Rod, ...],
    standing: tuple[Rod, ...],
    ties: tuple[tuple[_Shape, complex], ...],
    aggregate_mm: float,
    in_joint: bool,
) -> tuple[complex, ...]:
    """Each bar that meets another goes round it, to where it clears the ties and leaves the widest gap.

    In a joint the beams need all the room that there is, so a bar keeps to the side of the ties.
    """
    places, radii = (np.array(one) for one in zip(*rising, *standing, strict=True))
    plan, found = _in_plan(ties), []
    into_ties = (radii[: len(rising), None] + plan.radii - _apart_m(places[: len(rising)], *plan[:2])).max(1, initial=0)
    for index, (at, radius) in enumerate(rising):
        clear = abs(places - at) - radii - radius
        clear[index] = np.inf
        partner, best = int(clear.argmin()), (at, into_ties[index] > SEATED_M - GRAZE_M / 2)
        others = np.delete(places, index), np.delete(radii, index)
        wanted = gap_across_m(bar_mm=2000 * radius, aggregate_mm=aggregate_mm)
        if clear[partner] <= -GRAZE_M:
            round_it = places[partner] + (radius + radii[partner]) * _WAYS
            best = _best_place(round_it, at, radius, others, plan, wanted, in_joint)
        if best[1]:  # it would stand in a tie or its hook
            options = np.append(at + np.outer(radius * _FURTHER, _WAYS), best[0])
            best = _best_place(options, at, radius, others, plan, wanted, in_joint)
        found.append(_local(best[0] - at))
        places[index] = at + found[-1]
    return tuple(found)


def _best_place(
    options: Array, at: complex, radius: float, rods: tuple[Array, Array], ties: "_Plan", gap_m: float, in_joint: bool
) -> tuple[complex, bool]:
    """For a bar that stands `at`, and whether it still meets a tie there. It may touch one other bar."""
    close = _apart_m(np.array([at]), *ties[:2])[0] < NEAR_M
    starts, runs, sizes, hooks, hoops = (one[close] for one in ties)
    gaps = np.sort(np.pad(abs(options[:, None] - rods[0]) - rods[1] - radius, ((0, 0), (0, 1)), constant_values=1.0))
    apart = _apart_m(options, starts, runs)
    into = (radius + sizes - apart - GRAZE_M).clip(0)
    in_hook, in_tie = ((into * own).max(axis=1, initial=0) for own in (hooks, ~hooks))
    meets = np.maximum(in_hook, in_tie) > SEATED_M - 1.5 * GRAZE_M
    costs = 100 * in_tie + 0.9 * in_hook + 0.3 * meets + 0.1 * abs(options - at)
    costs += 1000 * (-gaps[:, 0] - 1e-4).clip(0) + (gap_m - gaps[:, 1]).clip(0)
    # Half way there, a bar that would leave the ties stands in one. One that is sprung has to come back that way.
    midway = _apart_m((options + at) / 2, starts, runs)
    costs += 10 * (midway[:, hoops] < radius / 2).any(axis=1)
    if in_joint:
        costs += 3 * np.where(hooks, 1.0, apart).min(axis=1, initial=1.0)
    else:
        costs += 0.4 * (radius + sizes - midway > SEATED_M).any(axis=1)
    best = costs.round(6).argmin()
    return complex(options[best]), bool(meets[best])


class _Plan(NamedTuple):
    """Of each piece of some ties."""

    starts: Array
    runs: Array
    radii: Array
    is_hook: Mask
    is_hoop: Mask  # the body of a closed one


def _in_plan(ties: Sequence[tuple[_Shape, complex]]) -> _Plan:
    chords = [chords_of(shape.bars) for shape, _ in ties]
    table, counts = np.concatenate([np.zeros((9, 0)), *chords], axis=1), [one.shape[1] for one in chords]
    first, last = table[0] + 1j * table[1], table[3] + 1j * table[4]
    sizes = np.repeat([shape.bars.diameter_m / 2 for shape, _ in ties], counts)
    is_hook, is_closed = table[8] == HOOK, np.repeat([shape.bars.role == "tie" for shape, _ in ties], counts) > 0
    return _Plan(first + np.repeat([at for _, at in ties], counts), last - first, sizes, is_hook, is_closed & ~is_hook)
