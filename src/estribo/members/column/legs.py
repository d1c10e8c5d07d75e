"""The level legs at the heads or feet of a column's bars, turned in plan so that they pass each other."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from estribo.members.column.cut import Cut
from estribo.model.geometry import Array, Mask, Point

_TURNS = np.exp(1j * np.radians([0, *(side * degrees for degrees in range(4, 91, 2) for side in (1, -1))]))
_SLIGHT = 16  # of those turns, tried first, since one of them mostly serves
_ALONG = np.linspace(0, 1, 33)[:, None]
GRAZE_M = 0.001


class Leg(NamedTuple):
    run: Point
    is_under: bool = False  # it lies a diameter further from the face than the others


def fanned(
    cut: Cut,
    choices: Sequence[Sequence[Leg]],
    has_room: Callable[[Array], Mask],
    others: Sequence[Point] = (),
    spare_m: float = 0.0,
) -> list[Leg | None]:
    """For each bar of the cut, the first of its choices that clears the other bars and legs with the least turn.

    `has_room` tells where a turned leg may end, in the column's axes, but for its last `spare_m`.
    More bars stand at `others`.
    """
    places, bar = np.array([*cut.positions, *others]) @ (1, 1j), cut.bar_mm / 1000
    runs, under = np.zeros(len(places), dtype=complex), np.zeros(len(places), dtype=bool)

    def overlaps_m(index: int, options: Array, is_under: bool) -> Array:
        near = np.flatnonzero(
            (abs(places - places[index]) < abs(options).max(initial=0.0) + abs(runs) + bar) & (places != places[index])
        )
        # The bend of an upper leg comes down into the lower level.
        beside = runs[near] * np.where(under[near] == is_under, 1, 2 * bar / (abs(runs[near]) + 1e-9) * is_under)
        return (bar - GRAZE_M - _nearest_m(places[index] + _ALONG * options, places[near], beside)).clip(0).round(4)

    for index in [index for index, own in enumerate(choices) if own] * 2:  # the second time, each knows of all
        best = (np.inf, 0j, False)
        for run, is_under in ((complex(*leg.run), leg.is_under) for leg in choices[index]):
            if not (into := overlaps_m(index, np.array([run]), is_under))[0]:
                best = (0.0, run, is_under)
                break
            tips = places[index] + (options := run * _TURNS) * (1 - spare_m / abs(run))
            options = options[has_room(np.column_stack([tips.real, tips.imag])) | (_TURNS == 1)]
            if (into := overlaps_m(index, options[:_SLIGHT], is_under)).min():
                into = np.concatenate([into, overlaps_m(index, options[_SLIGHT:], is_under)])
            if into.min() < best[0] and not (best := (into.min(), options[into.argmin()], is_under))[0]:
                break
        _, runs[index], under[index] = best
    return [
        Leg((run.real, run.imag), low) if run else None
        for run, low in zip(runs.tolist()[: len(choices)], under.tolist(), strict=False)
    ]


def _nearest_m(points: Array, starts: Array, runs: Array) -> Array:
    """From each column of points to any of those segments. All are complex numbers."""
    lengths = abs(runs)[:, None, None]
    seen = (points - starts[:, None, None]) * np.exp(-1j * np.angle(runs))[:, None, None]
    beyond = seen.real - seen.real.clip(0, lengths)
    return np.sqrt((beyond**2 + seen.imag**2).min(axis=(0, 1), initial=1.0))
