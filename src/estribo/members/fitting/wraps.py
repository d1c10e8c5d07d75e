"""The hooks of a closed stirrup or tie, closed round the bars where these really lie."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np

from estribo.members.fitting.chords import pieces_along
from estribo.members.fitting.scene import Near
from estribo.members.fitting.segments import distances
from estribo.model.bar_moves import Wrap, tail_m, wrapped
from estribo.model.bars import BarSet, loop_axes
from estribo.model.geometry import Array, Indices
from estribo.nbr.anchorage import stirrup_tail_m

RUNS_M = (0.0, 0.003, 0.006, 0.009, 0.012, 0.016, 0.02, 0.025, 0.03)
ANGLES_DEG = (135, 150, 165, 180)
READ_M = 2e-4

Form = tuple[float, int]  # a wrap's run and angle


def spare_m(bars: BarSet, thickest_mm: float) -> float:
    """What each end of a link needs to be cut longer by, to go round such a bar. Its tails must stay within it."""
    room_m = math.sqrt(2) * (min(bars.sides_m[2:4]) - 1.71 * bars.bend_radius_m) - stirrup_tail_m(
        bar_mm=bars.diameter_mm
    )
    return max(min(0.03 if thickest_mm > 16 else 0.02, math.floor(100 * room_m) / 100), 0.0)


def with_longer_tails(bars: BarSet, by_m: float) -> BarSet:
    first, last = (
        tuple(round(at + round(sign * by_m * part / side, 5), 9) for at, part in zip(tip, leg, strict=True))
        for sign, tip, leg, side in (
            (-1, bars.path[0], bars.legs[0], float(bars.sides_m[0])),
            (1, bars.path[-1], bars.legs[-1], float(bars.sides_m[-1])),
        )
    )
    return replace(bars, path=(first, *bars.path[1:-1], last))  # type: ignore[arg-type]


def stays_within(bars: BarSet, wrap: Wrap) -> bool:
    """Its tip lies inside the loop."""
    frame, points = loop_axes(bars.legs), bars.points
    assert frame is not None
    tip = wrapped(points, wrap, bars.bend_radius_m)[-wrap.end] - (points[2] + points[4]) / 2
    return bool((abs(frame[:2] @ tip) <= abs(frame[:2] @ (points[2] - points[4])) / 2 + 0.001).all())


def hooked_anew(bars: BarSet, index: int, near: Near) -> Iterator[BarSet]:
    """The set with other hooks on that bar: for each corner, the plainest that meet the fewest bars; the best first."""
    forms, table, owner, tips = _forms(bars.diameter_mm, bars.bend_radius_m, round(float(bars.sides_m[0]), 4))
    lines = bars.turned + bars.offsets[index]
    ends = np.concatenate([lines[:, :4], lines[:, :-5:-1]])  # the first hook at each corner, and then the last
    along, across = ends[:, 1] - ends[:, 2], ends[:, 3] - ends[:, 2]
    sides = np.linalg.norm([along, across], axis=2)
    along, across = along / sides[0, :, None], ends[:, 0] - ends[:, 1]
    across -= along * (across * along).sum(axis=1)[:, None]
    frames = np.stack([along, across / np.linalg.norm(across, axis=1)[:, None]], axis=2)
    pieces = np.concatenate([frames @ table[:2] + ends[:, 1, :, None], frames @ table[3:5]], axis=1)
    pieces = pieces.transpose(1, 0, 2).reshape(6, -1)
    own, other = near.beside(pieces)
    first, second = pieces.take(own, axis=1), near.pieces.take(other, axis=1)
    apart = distances(first[:3] - second[:3], first[3:6], second[3:6])
    option, (hits, rubs) = own // len(owner) * len(forms) + owner[own % len(owner)], np.zeros((2, 8 * len(forms)))
    np.add.at(hits, option, apart < near.least_m[other] + READ_M)
    np.maximum.at(rubs, option, near.touching_m[other] - apart - 0.001)
    costs = (hits + 0.2 * (hits > 0) + 20 * rubs).reshape(8, -1) + 0.001 * np.arange(len(forms))
    costs[:, 1:] += 0.05 + 100 * (tips[:, None, 1:] > sides[:, :, None]).any(axis=0)
    best, least = costs.argmin(axis=1).reshape(2, 4), costs.min(axis=1).reshape(2, 4).sum(axis=0)
    for corner in least.round(6).argsort(kind="stable").tolist():
        chosen = ((end, forms[form]) for end, form in enumerate(best[:, corner].tolist()) if form)
        yield with_hooks(bars, index, corner, [(end, run_m, angle) for end, (run_m, angle) in chosen])


def with_hooks(bars: BarSet, index: int, corner: int, wraps: list[tuple[int, float, int]]) -> BarSet:
    hooks = [*bars.hooks, *[0] * bars.count][: bars.count]
    hooks[index] = corner
    while hooks and not hooks[-1]:
        hooks.pop()
    every = [wrap for wrap in bars.wraps if wrap.bar != index] + [Wrap(index, *wrap) for wrap in wraps]
    return bars.moved(hooks=tuple(hooks), wraps=tuple(sorted(every)))


@lru_cache(maxsize=64)
def _forms(bar_mm: float, radius_m: float, side_m: float) -> tuple[list[Form], Array, Indices, Array]:
    """Those that leave a hook its tail, the plain one first; their pieces, and whose these are; how far they reach.

    The hook's sharp corner is the origin. The bar comes along x, and turns toward y.
    """
    plain = np.array([(-side_m / math.sqrt(2), side_m / math.sqrt(2), 0), (0, 0, 0), (-4 * radius_m, 0, 0)])
    least = stirrup_tail_m(bar_mm=bar_mm) + READ_M
    every = sorted(((run, angle) for run in RUNS_M for angle in ANGLES_DEG), key=lambda x: x[0] + 2e-4 * x[1])
    forms = every[:1] + [form for form in every[1:] if tail_m(plain, Wrap(0, 0, *form), radius_m) >= least - 2 * READ_M]
    lines = [plain, *(wrapped(plain, Wrap(0, 0, *form), radius_m) for form in forms[1:])]
    pieces = [pieces_along(line, radius_m, True) for line in lines]
    owner = np.repeat(np.arange(len(forms)), [one.shape[1] for one in pieces])
    return forms, np.hstack(pieces), owner, np.array([(-line[0, 0], line[0, 1]) for line in lines]).T
