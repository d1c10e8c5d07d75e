"""The level legs at the heads or feet of a column's bars, turned in plan so that they pass each other.

Places and runs in plan are complex numbers.
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from estribo.members.column.cut import Cut
from estribo.model.geometry import Array, Indices, Mask, Point
from estribo.nbr.anchorage import hook_mandrel

_TURNS = np.exp(1j * np.radians([0, *(side * degrees for degrees in range(4, 91, 2) for side in (1, -1))]))
GRAZE_M = 0.001
ROUNDS = 12


class Leg(NamedTuple):
    run: Point
    under: int = 0  # it lies so many diameters further from the face than the outermost


def fanned(
    cut: Cut,
    choices: Sequence[Sequence[Leg]],
    has_room: Callable[[Array], Mask],
    others: Sequence[Point] = (),
    spare_m: float = 0.0,
) -> list[Leg | None]:
    """For each bar of the cut, the first of its choices that clears the other bars and legs with the least turn.

    `has_room` tells where a turned leg may end, in the column's axes, but for its last `spare_m`.
    More bars stand at `others`. Two legs that stay crossed weigh more in each round, until a third gives way.
    """
    places, bar = np.array([*cut.positions, *others]) @ (1, 1j), cut.bar_mm / 1000
    runs, levels = np.zeros(len(places), dtype=complex), np.zeros(len(places), dtype=int)
    weights, bent = 1.0 * (places != places[:, None]), [index for index, own in enumerate(choices) if own]
    bend_m = (hook_mandrel(bar_mm=cut.bar_mm) - 1) * bar / 2

    def met(index: int | Indices, options: Array, under: Indices) -> Array:
        """By option and other bar, what their overlap costs. A leg's bend comes down through the levels below it."""
        options, under = options[:, None], under[:, None]
        own = options * np.where(under < levels, bend_m / abs(options), 1)
        beside = runs * np.where(levels < under, bend_m / (abs(runs) + 1e-9), 1)
        into = (bar - GRAZE_M - _apart_m(places[index, None] - places, own, beside)).round(4)
        return np.asarray((into > 0) * (1 + into / bar) * weights[index])

    @cache
    def turned(index: int) -> tuple[Array, Indices]:
        straight = np.array([complex(*leg.run) for leg in choices[index]])[:, None]
        tips = (places[index] + (options := straight * _TURNS) * (1 - spare_m / abs(straight))).ravel()
        fits = has_room(np.column_stack([tips.real, tips.imag])).reshape(options.shape) | (_TURNS == 1)
        return options[fits], np.array([leg.under for leg in choices[index]])[fits.nonzero()[0]]

    waiting, best = bent, (np.inf, runs, levels)
    for _ in range(ROUNDS if bent else 0):
        for index in waiting:
            run, under = complex(*choices[index][0].run), choices[index][0].under
            if met(index, np.array([run]), np.array([under])).any():
                options, unders = turned(index)
                at = met(index, options, unders).sum(axis=1).round(6).argmin()
                run, under = options[at], unders[at]
            runs[index], levels[index] = run, under
        crossed = met(np.array(bent), runs[bent], levels[bent]) > 0
        if crossed.sum() < best[0]:
            best = crossed.sum(), runs.copy(), levels.copy()
        if not (waiting := np.array(bent)[crossed.any(axis=1)].tolist()):
            break
        weights[bent] += crossed
    found = zip(best[1].tolist()[: len(choices)], best[2].tolist(), strict=False)
    return [Leg((run.real, run.imag), under) if run else None for run, under in found]


def _apart_m(between: Array, first: Array, second: Array) -> Array:
    """Of two segments with those runs. `between` runs from the second's start to the first's."""
    a, e, b = abs(first) ** 2 + 1e-18, abs(second) ** 2 + 1e-18, (first * second.conj()).real
    c, f = (first * between.conj()).real, (second * between.conj()).real
    on_second = ((b * ((b * f - c * e) / np.maximum(a * e - b * b, 1e-18)).clip(0, 1) + f) / e).clip(0, 1)
    return np.asarray(abs(between + ((b * on_second - c) / a).clip(0, 1) * first - on_second * second))
