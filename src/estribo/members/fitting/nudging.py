"""The nudges that could take one bar past another."""

import math
from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import pairwise

import numpy as np

from estribo.members.fitting.chords import BODY
from estribo.members.fitting.nudge_limits import axes_of
from estribo.members.fitting.scene import Near
from estribo.members.fitting.segments import distances
from estribo.model.bar_moves import MOST_NUDGED_M, SHORTEST_RAMP, Nudge, can_bend, stations_m
from estribo.model.bars import LINKS, BarSet
from estribo.model.geometry import Array, Indices, Mask

SIZES_M = np.array([2, 4, 6, 8, 10, 13, 16, 20, 25, 1000 * MOST_NUDGED_M]) / 1000
LONG_RAMP_M = 0.3
GRAZE_M = 6e-4
LEAST_GAIN_M, DEEP_M = 0.002, 0.006

Knots = tuple[float, float, float, float]


def stations_of(points: Array, line: Array) -> Array:
    """Of the nearest place on the line to each point."""
    sides, seen = np.diff(line, axis=0), points[:, None] - line[:-1]
    squared = (sides * sides).sum(axis=1)
    shares = ((seen * sides).sum(axis=2) / squared).clip(0, 1)
    side = ((seen - shares[..., None] * sides) ** 2).sum(axis=2).argmin(axis=1)
    return np.asarray(stations_m(line)[side] + shares[np.arange(len(points)), side] * np.sqrt(squared[side]))


def stretches(bars: BarSet, line: Array, first: float, last: float, clear_m: float) -> Iterator[Knots]:
    """Those that hold its stations `first` to `last`, the slightest first. Bars that near have to be passed."""
    corners = stations_m(line).tolist()
    ways = np.diff(line, axis=0) / np.diff(corners)[:, None]
    turns = np.arccos((ways[1:] * ways[:-1]).sum(axis=1).clip(-0.99, 1))
    bends = [(at, bars.bend_radius_m * math.tan(turn / 2)) for at, turn in zip(corners[1:], turns, strict=False)]
    length, is_far = corners[-1], first + last > corners[-1]
    if is_far:  # it is worked out from the nearer end
        bends, first, last = [(length - at, back) for at, back in bends[::-1]], length - last, length - first
    found = []
    for knots in _from_the_start(bends, length, first - clear_m, last + clear_m, SHORTEST_RAMP * bars.diameter_m):
        a, b, c, d = (round(length - at, 3) + 0.0 for at in knots[::-1]) if is_far else (round(at, 3) for at in knots)
        if (a, b, c, d) not in found and a <= b <= c <= d and (a < b or not b) and (c < d or c > length - 1e-3):
            found.append((a, b, c, d))
            if bars.role not in LINKS or a or c < d:
                yield a, b, c, d


def _from_the_start(
    bends: list[tuple[float, float]], length: float, first: float, last: float, shortest: float
) -> Iterator[Knots]:
    """`bends` are the station of each corner, and how far before it the bend starts."""
    sharp = [(at, back) for at, back in bends if back > 0.003]

    def clear(at: float, sign: int) -> float:
        """No knot lies in a bend: it goes on past it."""
        for corner, back in sharp[::sign]:
            at = corner + sign * (back + 0.006) if abs(at - corner) < back + 0.005 else at
        return min(max(at, 0.0), length)

    def back_by(held: float, ramp: float, sign: int) -> float:
        """A ramp ends at the next bend, or short of it."""
        ahead = [at for at, back in sharp if 0 < sign * (at - held) < ramp + back + 0.005]
        return min(ahead, key=lambda at: sign * at) if ahead else min(max(held + sign * ramp, 0.0), length)

    def bump(ramp: float) -> Knots:
        b, c = clear(first, -1), clear(last, 1)
        a, d = back_by(b, ramp, -1), back_by(c, ramp, 1)
        return (*((a, b) if a > 0 else (0.0, 0.0)), *((c, d) if d < length else (length, length)))

    corners, middle = [0.0, *(at for at, _ in sharp), length], (first + last) / 2
    side = min(sum(at <= middle for at in corners[1:]), len(corners) - 2)
    start, end = corners[side : side + 2]
    ramps = sorted({shortest + 0.002, max(2 * shortest, 0.12), max(LONG_RAMP_M, shortest + 0.002)})
    if end < length and middle < length / 2:
        yield 0.0, 0.0, start, end  # its leg is swung
    if not side and last < LONG_RAMP_M:  # its end, with the clash on the ramp, so that little else is moved
        for back in (back_by(last, more, 1) for more in (0.033, 0.022)):
            yield 0.0, 0.0, max(back - ramps[0], 0.0), back
    yield bump(ramps[0])
    if not side and middle < LONG_RAMP_M:  # its end is swung
        yield from ((0.0, 0.0, 0.0, back_by(0.0, max(last, ramp), 1)) for ramp in (ramps[0], middle + ramps[-1]))
    yield from map(bump, ramps[1:])
    gentle = [at for at, back in bends if back <= 0.003]
    for before, after in (pair for pair in pairwise(gentle) if pair[0] < middle < pair[1] < pair[0] + 0.5):
        # On the ramp of a spring, which then starts later or ends sooner.
        held = min(max(middle, before + ramps[0]), max(after - ramps[0], before + ramps[0]))
        yield before, held, held, max(after, back_by(held, ramps[0], 1))
    if middle < 2 * LONG_RAMP_M or side < len(corners) - 2:  # its whole end, and the next bend with it
        for held in (clear(last, 1), clear(end, 1))[: 1 + (end < length / 2)]:
            for ramp in (ramps[0], ramps[-1]):
                yield (0.0, 0.0, held, back) if (back := back_by(held, ramp, 1)) < length else (0, 0, length, length)
    if end - start < 1.0 and len(corners) > 2:  # that side, on those beside it
        yield corners[max(side - 1, 0)], start, end, corners[min(side + 2, len(corners) - 1)]
    if length < 4.0:
        yield 0.0, 0.0, length, length


def moves_for(bars: BarSet, line: Array, knots: Knots, at_m: float, frame: Array) -> Array:
    """Those that the bar can bend to, the smallest first: (move, xyz)."""
    corners, (leaves, first, last, back) = stations_m(line), knots
    ramp_m = (last + back) / 2 if last < back else (leaves + first) / 2 if leaves < first else at_m
    side = min(max(int(corners.searchsorted(ramp_m)) - 1, 0), len(line) - 2)
    way = line[side + 1] - line[side]
    across = axes_of(way if math.hypot(*way[:2]) > 0.3 * abs(way[2]) else frame[0] * (1, 1, 0))
    is_upright = math.hypot(*way[:2]) <= 0.3 * abs(way[2])
    moves = (_compass(16 if is_upright else 8) @ (across[:2] if is_upright else across[1:])).round(4) + 0.0
    return moves[can_bend(line, knots, moves, bars.diameter_m, bars.role in LINKS)]


@lru_cache
def _compass(ways: int) -> Array:
    turns = 2 * np.pi * np.array(sorted(range(ways), key=lambda way: way % (ways // 4) > 0)) / ways
    return (SIZES_M[:, None, None] * np.column_stack([np.cos(turns), np.sin(turns)])).reshape(-1, 2)


def ranked(
    pieces: Array,
    line: Array,
    knots: Knots,
    moves: Array,
    near: Near,
    other: int,
    gaps_m: Array | None,
    weights: Callable[[Indices], Array] | None,
) -> tuple[Array, Array]:
    """The moves that serve, the best first, and what each adds to the cost of the bar's meetings.

    `pieces` have a corner at each knot. `gaps_m` is, for each piece near, a gap that the bar's body may not close.
    With no `weights`, a move has to clear the `other` bar and leave fewer meetings. With them, to overlap it less.
    """
    ends = np.hstack([pieces[:3], pieces[:3, -1:] + pieces[3:6, -1:]]).T
    shares = Nudge(0, knots, (0.0, 0.0, 0.0)).shares(stations_of(ends, line))
    moving = np.flatnonzero(shares[:-1] + shares[1:] > 0.01)
    own, near_by = near.beside(pieces[:, moving], MOST_NUDGED_M * (1 if gaps_m is None else 2))
    own = moving[own]
    first, second = pieces.take(own, axis=1), near.pieces.take(near_by, axis=1)
    now = distances(first[:3] - second[:3], first[3:6], second[3:6])
    least, reach = near.least_m[near_by] + 2e-4, abs(moves).sum(axis=1).max() * np.maximum(shares[own], shares[own + 1])
    least = np.where(now >= near.least_m[near_by], np.minimum(least, now - 1e-5), least)
    if gaps_m is not None:
        kept_m = np.minimum(near.touching_m[near_by] + gaps_m[near_by], now - 3e-4) * (gaps_m[near_by] > 0)
        least = np.maximum(least, kept_m * (first[6] == BODY))
    kept = np.flatnonzero(now < least + reach + 0.002)
    own, near_by = own[kept], near_by[kept]
    first, second, now, least = (one[..., kept] for one in (first, second, now, least))
    if not (is_other := near.bar[near_by] == other).any():
        return moves[:0], now[:0]

    def apart_after(moves: Array, pairs: Mask | slice) -> Array:
        by, a, b = np.ascontiguousarray(moves.T)[:, :, None], first[:, None, pairs], second[:, None, pairs]
        start, end = shares[own[pairs]], shares[own[pairs] + 1]
        return distances(a[:3] - b[:3] + by * start, a[3:6] + by * (end - start), b[3:6])

    left_m = max((least - now)[is_other].max() - LEAST_GAIN_M, 0.0) if weights else 0.0
    if not len(moves := moves[(least[is_other] - apart_after(moves, is_other)).max(axis=1) <= left_m]):
        return moves, now[:0]
    apart, touching = apart_after(moves, slice(None)), near.touching_m[near_by]
    groups = np.flatnonzero(np.diff(near.bar[near_by], prepend=-1))
    depths = np.maximum.reduceat(least - np.vstack([now, apart]), groups, axis=1)
    each = cost_of(depths) @ weights(near.bar[near_by[groups]]) if weights else (depths > 0).sum(axis=1)
    rubs = (np.minimum(touching - GRAZE_M, np.maximum(now, least + 0.001)) - apart).max(axis=1).clip(0)
    costs = (each[1:] - each[0] + 5 * rubs + np.linalg.norm(moves, axis=1)).round(6)
    closes = (apart < least)[:, least > touching].any(axis=1)  # a gap that has to be kept
    order = np.flatnonzero(~closes & ((costs < 0) | bool(weights)))
    order = order[costs[order].argsort(kind="stable")]
    return moves[order], costs[order]


def cost_of(depths_m: Array) -> Array:
    """Of overlaps, beyond what counts as touching. A deep one costs more, so that two bars can each go half way."""
    return np.where(depths_m > 0, 1 + depths_m / DEEP_M, 0.0)
