"""The ways in which a fixer eases a bar past others. None changes its cut length."""

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise, starmap
from typing import NamedTuple

import numpy as np

from estribo.model.geometry import Array, Mask, Point3

SAME_KNOT_M = 0.002
MOST_NUDGED_M = 0.03
SHORTEST_RAMP = 10  # in diameters, unless it is a whole side, which swings about its bend
STEEPEST, STEEPEST_SWING = 1 / 6, 1 / 3


class Spring(NamedTuple):
    """A stretch of a set's bars that the fixer pushes aside, at a lap or a joint. The cut and bent shape is the same.

    It is measured along their longest side. If it reaches an end of that side, all that lies beyond goes with it.
    """

    from_m: float
    to_m: float
    ramp_m: float  # on each side, over which the bars come back
    moves: tuple[Point3, ...] = ()  # of each bar, as for `shifts`

    def knots_m(self, side_m: float) -> tuple[float, ...]:
        """Where the bars change direction."""
        before = (self.from_m - self.ramp_m, self.from_m) if self.from_m > 0 else ()
        return (*before, self.to_m, self.to_m + self.ramp_m) if self.to_m < side_m else before

    def share(self, at_m: float) -> float:
        """Of its moves, at a knot or at an end of the side."""
        return float(self.from_m - 1e-6 <= at_m <= self.to_m + 1e-6)


class Nudge(NamedTuple):
    """A stretch of one bar that is pushed aside, or an end or a leg of it that is swung."""

    bar: int  # its number in its set, from 0
    # Along it from its first point, corner to corner: where it leaves its line, where it is wholly aside from and to,
    # and where it is back. Two equal knots at an end of the bar leave that end free.
    knots_m: tuple[float, float, float, float]
    move: Point3

    def shares(self, at_m: Array) -> Array:
        """Of its move."""
        leaves, first, last, back = self.knots_m
        rising = (at_m - leaves) / (first - leaves) if leaves < first else np.ones(len(at_m))
        falling = (back - at_m) / (back - last) if last < back else 1.0
        return np.minimum(rising, falling).clip(0, 1)


class Wrap(NamedTuple):
    """A hook of a stirrup or tie that is closed round a bar which lies off its corner, or is too thick for its bend.

    It turns a right angle as before, runs straight, and then turns the rest. Its tail is what is left of it.
    """

    bar: int
    end: int  # 0 is the first hook of `path`, and 1 the last
    run_m: float
    angle_deg: int  # in all


def stations_m(line: Array) -> Array:
    """Of each corner."""
    return np.array([0.0, *accumulate(starmap(math.dist, pairwise(line.tolist())))])


def knotted(line: Array, knots_m: Sequence[float]) -> tuple[Array, Array]:
    """The same line with a corner at each knot, and the stations of all its corners."""
    own = stations_m(line)
    every = own.tolist()
    for at in knots_m:
        if 0 < at < every[len(own) - 1] and all(abs(at - other) > SAME_KNOT_M for other in every):
            every.append(at)
    if len(every) == len(own):
        return line, own
    stations = np.sort(every)
    return np.column_stack([np.interp(stations, own, one) for one in line.T]), stations


def nudged(line: Array, nudges: Sequence[Nudge]) -> Array:
    line, stations = knotted(line, [at for nudge in nudges for at in nudge.knots_m])
    for nudge in nudges:
        line = line + nudge.shares(stations)[:, None] * nudge.move
    return line


def can_bend(line: Array, knots_m: Sequence[float], moves: Array, diameter_m: float, is_link: bool) -> Mask:
    """For each of the moves: it is gentle, and stretches no side.

    A link is pushed out of its own plane or, between its hooks, dented by a diameter at most.
    """
    corners, sides, (leaves, first, last, back) = stations_m(line).tolist(), line[1:] - line[:-1], knots_m
    sizes, lengths = np.sqrt((moves * moves).sum(axis=1)), np.diff(corners)
    able, along = sizes <= MOST_NUDGED_M + 1e-4, abs(moves @ sides.T) / lengths

    def between(low: float, high: float) -> list[int]:
        return [i for i, (a, b) in enumerate(pairwise(corners)) if min(b, high) - max(a, low) > SAME_KNOT_M]

    for low, high in ((leaves, first), (last, back)):
        if low < high:
            swings = all(min(abs(at - corner) for corner in corners) <= SAME_KNOT_M for at in (low, high))
            able &= sizes <= (high - low) * (STEEPEST_SWING if swings else STEEPEST) + 1e-4
            able &= (along[:, between(low, high)] <= 0.2 * sizes[:, None]).all(axis=1)
            able &= swings or high - low >= SHORTEST_RAMP * diameter_m
    if is_link:
        is_dent = (sizes <= diameter_m + 1e-4) & (
            corners[1] - SAME_KNOT_M <= leaves and back <= corners[-2] + SAME_KNOT_M
        )
        return np.asarray(able & (is_dent | (along[:, :2] <= 0.1 * sizes[:, None]).all(axis=1)))
    longest = int(lengths.argmax())
    return np.asarray(able & (along[:, longest] <= 0.2 * sizes) if longest in between(leaves, back) else able)


def are_in_order(line: Array, nudges: Sequence[Nudge]) -> bool:
    """Their knots follow each other along the bar, and only at its ends do two stand together with no ramp."""
    length = stations_m(line)[-1]
    return all(
        a <= b <= c <= d < length + SAME_KNOT_M and (a < b or not b) and (c < d or c > length - SAME_KNOT_M)
        for _, (a, b, c, d), _ in nudges
    )


def is_bendable(line: Array, nudges: Sequence[Nudge], diameter_m: float, is_link: bool) -> bool:
    """With all its nudges together, the bar stays near its line and as long as it is cut."""
    if not are_in_order(line, nudges):
        return False
    if not all(can_bend(line, one.knots_m, np.array([one.move]), diameter_m, is_link)[0] for one in nudges):
        return False
    line, stations = knotted(line, [at for nudge in nudges for at in nudge.knots_m])
    moves = np.array([nudge.shares(stations) for nudge in nudges]).T @ [nudge.move for nudge in nudges]
    is_near = (moves * moves).sum(axis=1).max() <= (MOST_NUDGED_M + 1e-4) ** 2
    return bool(is_near and abs(stations_m(line + moves)[-1] - stations[-1]) < 0.01)


def wrapped(line: Array, wrap: Wrap, radius_m: float) -> Array:
    """`radius_m` is that of the centre line's bends."""
    line = line[::-1] if wrap.end else line
    along, across, turn, tail_m = _hook(line, wrap, radius_m)
    more, first = math.radians(wrap.angle_deg - 90), line[1] + along * radius_m * (1 - math.tan(turn / 2))
    second = first + across * (radius_m + wrap.run_m + radius_m * math.tan(more / 2))
    tip = second + (math.cos(more) * across - math.sin(more) * along) * (radius_m * math.tan(more / 2) + tail_m)
    line = np.vstack([tip, second, first, line[2:]])
    return line[::-1] if wrap.end else line


def tail_m(line: Array, wrap: Wrap, radius_m: float) -> float:
    """The straight end that the hook keeps."""
    return _hook(line[::-1] if wrap.end else line, wrap, radius_m)[3]


def _hook(line: Array, wrap: Wrap, radius_m: float) -> tuple[Array, Array, float, float]:
    """The way in which the bar reaches its first hook, the way to which that turns, by how much, and its new tail."""
    side_m, along = math.dist(line[0], line[1]), (line[1] - line[2]) / math.dist(line[1], line[2])
    tail = (line[0] - line[1]) / side_m
    turn = math.acos(max(-0.999, min(float(tail @ along), 0.999)))
    left_m = side_m + radius_m * (turn - math.tan(turn / 2) - math.radians(wrap.angle_deg)) - wrap.run_m
    return along, (tail - along * math.cos(turn)) / math.sin(turn), turn, left_m
