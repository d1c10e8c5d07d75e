"""Places in plan for upright bars among each other and the ties. Points and moves are complex numbers."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from estribo.members.fitting.chords import HOOK, chords_of
from estribo.members.fitting.clashes import SEATED_M
from estribo.model.bars import BarSet
from estribo.model.geometry import Array, Mask
from estribo.nbr.flexure import gap_across_m

GRAZE_M = 0.001
NEAR_M = 0.1  # a tie further from a lap does not bear on it
_WAYS = np.exp(2j * np.pi * np.arange(24) / 24)
_FURTHER = np.array([0.5, 1.0, 1.5, 2.0, 2.5, 3.0])  # in radii

Rod = tuple[complex, float]  # its place in plan, and its radius


class TieShape:
    """A tie, equal to any other that lies the same way."""

    def __init__(self, bars: BarSet) -> None:
        self.bars, self.key = bars, (bars.legs, bars.mandrel, bars.diameter_mm)

    def __hash__(self) -> int:
        return hash(self.key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, TieShape) and self.key == other.key


@lru_cache(maxsize=8192)
def on_grid(at: complex) -> complex:
    return complex(round(at.real, 4), round(at.imag, 4))


@lru_cache(maxsize=1024)
def clear_of_ties(
    rods: tuple[Rod, ...], fixed: tuple[Rod, ...], ties: tuple[tuple[TieShape, complex], ...]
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
        found[index] = on_grid(moves[costs.round(6).argmin()])
        places[index] += found[index]
    return tuple(found)


def _apart_m(points: Array, starts: Array, runs: Array) -> Array:
    """From each point to each piece, in plan."""
    seen = points[:, None] - starts
    return abs(seen - ((seen * runs.conj()).real / (abs(runs) ** 2 + 1e-12)).clip(0, 1) * runs)


@lru_cache(maxsize=1024)
def lap_shifts(
    rising: tuple[Rod, ...],
    standing: tuple[Rod, ...],
    ties: tuple[tuple[TieShape, complex], ...],
    aggregate_mm: float,
    in_joint: bool,
) -> tuple[complex, ...]:
    """Each bar that meets another goes round it, to where it clears the ties and leaves the widest gap.

    In a joint the beams need all the room that there is, so a bar keeps to the side of the ties.
    """
    places, radii = (np.array(one) for one in zip(*rising, *standing, strict=True))
    plan, found, levers = _in_plan(ties), [], None if in_joint else _Levers.of(places[: len(rising)])
    into_ties = (radii[: len(rising), None] + plan.radii - _apart_m(places[: len(rising)], *plan[:2])).max(1, initial=0)
    for index, (at, radius) in enumerate(rising):
        clear = abs(places - at) - radii - radius
        clear[index] = np.inf
        partner, best = int(clear.argmin()), (at, into_ties[index] > SEATED_M - GRAZE_M / 2)
        others = np.delete(places, index), np.delete(radii, index)
        wanted = gap_across_m(bar_mm=2000 * radius, aggregate_mm=aggregate_mm)
        if clear[partner] <= -GRAZE_M:
            round_it = places[partner] + (radius + radii[partner]) * _WAYS
            best = _best_place(round_it, at, radius, others, plan, wanted, levers)
        if best[1]:  # it would stand in a tie, its hook or a third bar
            options = np.append(at + np.outer(radius * _FURTHER, _WAYS), best[0])
            best = _best_place(options, at, radius, others, plan, wanted, levers)
        found.append(on_grid(best[0] - at))
        places[index] = at + found[-1]
    return tuple(found)


def _best_place(
    options: Array,
    at: complex,
    radius: float,
    rods: tuple[Array, Array],
    ties: "_Plan",
    gap_m: float,
    levers: "_Levers | None",
) -> tuple[complex, bool]:
    """For a bar that stands `at`, and whether it still meets a tie or a bar there. It may touch one other bar.

    One in a joint has no `levers` to keep.
    """
    close = _apart_m(np.array([at]), *ties[:2])[0] < NEAR_M
    starts, runs, sizes, hooks, hoops = (one[close] for one in ties)
    gaps = np.sort(np.pad(abs(options[:, None] - rods[0]) - rods[1] - radius, ((0, 0), (0, 1)), constant_values=1.0))
    apart = _apart_m(options, starts, runs)
    into = (radius + sizes - apart - GRAZE_M).clip(0)
    in_hook, in_tie = ((into * own).max(axis=1, initial=0) for own in (hooks, ~hooks))
    meets = np.maximum(in_hook, in_tie) > SEATED_M - 1.5 * GRAZE_M
    is_held = _within(np.append(options, at), ties)
    leaves = ~is_held[:-1] & is_held[-1]
    costs = 100 * in_tie + 0.9 * in_hook + 0.3 * meets + 0.1 * abs(options - at) + 1000 * leaves
    costs += 1000 * (-gaps[:, 0] - 1e-4).clip(0) + (gap_m - gaps[:, 1]).clip(0)
    # Half way there, a bar that would leave the ties stands in one. One that is sprung has to come back that way.
    midway = _apart_m((options + at) / 2, starts, runs)
    costs += 10 * (midway[:, hoops] < radius / 2).any(axis=1)
    if levers is None:
        costs += 3 * np.where(hooks, 1.0, apart).min(axis=1, initial=1.0)
    else:
        costs += 0.4 * (radius + sizes - midway > SEATED_M).any(axis=1)
        costs += 0.003 * (levers.squared(at) - levers.squared(options)).clip(0)
    best = costs.round(6).argmin()
    return complex(options[best]), bool(meets[best] or leaves[best] or gaps[best, 0] < -2 * GRAZE_M)


def _within(points: Array, ties: "_Plan") -> Mask:
    """Some closed tie goes round each. All run the same way, so their turns add up."""
    seen = ties.starts[ties.is_hoop] - points[:, None]
    return np.asarray(abs(np.angle((seen + ties.runs[ties.is_hoop]) * seen.conj()).sum(axis=1)) > np.pi)


class _Levers(NamedTuple):
    """Of a section's bars. One that is moved along its long side loses a smaller share than one moved across it."""

    centre: complex
    spread: float  # the mean square of their distances from it
    skew: complex  # the same of the places themselves, which tells the long side and by how much

    @staticmethod
    def of(places: Array) -> "_Levers":
        seen = places - places.mean()
        return _Levers(complex(places.mean()), float((abs(seen) ** 2).mean()) + 2e-4, complex((seen**2).mean()))

    def squared(self, places: Array | complex) -> Array:
        """Summed over the two principal axes, each against that of a mean bar."""
        seen = np.asarray(places) - self.centre
        both = self.spread * abs(seen) ** 2 - (seen**2 * self.skew.conjugate()).real
        return np.asarray(2 * both / (self.spread**2 - abs(self.skew) ** 2))


class _Plan(NamedTuple):
    """Of each piece of some ties."""

    starts: Array
    runs: Array
    radii: Array
    is_hook: Mask
    is_hoop: Mask  # the body of a closed one


def _in_plan(ties: Sequence[tuple[TieShape, complex]]) -> _Plan:
    chords = [chords_of(shape.bars) for shape, _ in ties]
    table, counts = np.concatenate([np.zeros((9, 0)), *chords], axis=1), [one.shape[1] for one in chords]
    first, last = table[0] + 1j * table[1], table[3] + 1j * table[4]
    sizes = np.repeat([shape.bars.diameter_m / 2 for shape, _ in ties], counts)
    is_hook, is_closed = table[8] == HOOK, np.repeat([shape.bars.role == "tie" for shape, _ in ties], counts) > 0
    return _Plan(first + np.repeat([at for _, at in ties], counts), last - first, sizes, is_hook, is_closed & ~is_hook)
