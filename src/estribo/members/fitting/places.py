"""Choosing places along a line, in whole millimetres. A set of places is an integer with a bit for each."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from estribo.model.geometry import Indices

ZERO = 256  # the bit of the place where a bar now is
MOST_TRIES = 120
# What is in a bar's way weighs the square of its radius in millimetres, and more if it cannot itself be moved.
BODIES, FIXED, TRIED = 4000, 2000, 1000
GAPS, PARTED = 3000, 1500  # of the gaps between a beam's bars, and of a column's bar that can be pushed aside

Stretch = tuple[int, int]  # its first and its last place
Obstacle = tuple[int, int, int, int]  # the other bar, the first and the last place that it bars, and its weight


class Bar(NamedTuple):
    room: Stretch
    barred: Sequence[tuple[int, int, int]]  # stretches, each with the weight of what is in the way


def among(room: Stretch, obstacles: Iterable[Obstacle], moves: Mapping[int, int]) -> Bar:
    """After those `moves` of the others. What is in its way wherever it goes must be cleared by another move."""
    moved = ((first + (by := moves.get(other, 0)), last + by, weight) for other, first, last, weight in obstacles)
    return Bar(room, [one for one in moved if one[0] >= room[0] or one[1] <= room[1]])


def bits(first: int, last: int) -> int:
    if first < -ZERO:
        first = -ZERO
    return ((1 << (last - first + 1)) - 1) << (first + ZERO) if first <= last else 0


def free(bar: Bar, squeeze: int = 0) -> int:
    places = bits(*bar.room)
    for first, last, _ in bar.barred:
        places &= ~bits(first + squeeze, last - squeeze)
    return places


def free_among(
    room: Stretch, obstacles: Iterable[Obstacle], moves: Mapping[int, int], squeeze: int = 0, least_weight: float = 0
) -> int:
    """`free` of `among` in one pass, with only the obstacles of that weight."""
    (back, on), barred = room, 0
    for other, first, last, weight in obstacles:
        if other in moves:
            first, last = first + moves[other], last + moves[other]
        if first <= on and last >= back and (first >= back or last <= on) and weight >= least_weight:
            barred |= bits(first + squeeze, last - squeeze)
    return bits(back, on) & ~barred


def nearest(places: int) -> int:
    on, back = places >> ZERO, places & ((1 << ZERO) - 1)
    ahead, behind = (on & -on).bit_length() - 1, back.bit_length() - 1 - ZERO
    return ahead if on and (not back or ahead <= -behind) else behind


def best_place(room: Stretch, obstacles: Sequence[Obstacle], moves: Mapping[int, int]) -> int:
    """The nearest that is free, or nearly so; failing that, the one with the least in its way."""
    if places := free_among(room, obstacles, moves) or free_among(room, obstacles, moves, 1):
        return nearest(places)
    (low, high), bar = room, among(room, obstacles, moves)
    edges = {min(max(at, low), high) for first, last, _ in bar.barred for at in (0, first, last)}
    return min(edges, key=lambda at: (sum(w for a, b, w in bar.barred if a < at < b), abs(at), at), default=0)


def places_together(rooms: Sequence[int], apart: Sequence[Mapping[int, Sequence[Stretch]]]) -> list[int] | None:
    """A place for each bar within its `rooms`, the first bars nearest to where they are, or None.

    `apart[i][j]` are the stretches in which the place of j, less that of i, may not lie.
    """
    found = list(rooms)
    if not all(found) or not _narrowed(found, apart, list(range(len(found)))):
        return None
    for group in _linked(apart):
        if not (found := _searched(found, apart, group, iter(range(MOST_TRIES))) or []):
            return None
    return [nearest(places) for places in found]


def _searched(
    rooms: list[int], apart: Sequence[Mapping[int, Sequence[Stretch]]], left: list[int], tries: Iterator[int]
) -> list[int] | None:
    """With one place for each of the bars `left`. The whole search draws on the same `tries`."""
    if not left:
        return rooms
    bar, *others = left
    for at, _ in zip(_worth_trying(rooms[bar]), tries, strict=False):
        after = list(rooms)
        after[bar] = 1 << (at + ZERO)
        if _narrowed(after, apart, [bar]) and (found := _searched(after, apart, others, tries)):
            return found
    return None


def _narrowed(rooms: list[int], apart: Sequence[Mapping[int, Sequence[Stretch]]], changed: list[int]) -> bool:
    """Takes from each bar the places that clash with another wherever that one goes. False if it is left none."""
    while changed:
        bar = changed.pop()
        lowest, highest = (rooms[bar] & -rooms[bar]).bit_length() - 1 - ZERO, rooms[bar].bit_length() - 1 - ZERO
        for other, stretches in apart[bar].items():
            places = rooms[other]
            for first, last in stretches:
                if (low := highest + first + ZERO) <= (high := lowest + last + ZERO) and high >= 0:
                    places &= ~((2 << high) - (1 << low if low > 0 else 1))
            if not places:
                return False
            if places != rooms[other]:
                rooms[other] = places
                changed.append(other)
    return True


def _linked(apart: Sequence[Mapping[int, object]]) -> Iterator[list[int]]:
    left = set(range(len(apart)))
    while left:
        group = [min(left)]
        left.remove(group[0])
        for bar in group:
            group += (found := [other for other in apart[bar] if other in left])
            left.difference_update(found)
        yield sorted(group)


def _worth_trying(places: int) -> Iterator[int]:
    """The nearest, then the ends of each free stretch."""
    yield (first := nearest(places))
    edges = places & ~((places << 1) & (places >> 1)) & ~(1 << (first + ZERO))
    while edges:
        yield (at := nearest(edges))
        edges &= ~(1 << (at + ZERO))


def joined(own: Indices, other: Indices, low: Indices, high: Indices, weight: Indices) -> dict[int, list[Obstacle]]:
    """By part. The stretches that one other part bars are joined where they overlap."""
    found: dict[int, list[Obstacle]] = defaultdict(list)
    if len(own):
        key = own * (np.ptp(other) + 1) + (other - other.min())
        order = (2048 * key + low).argsort(kind="stable")  # no stretch starts over a metre away
        own, other, low, high, weight = (one[order] for one in (own, other, low, high, weight))
        apart = 10_000 * np.cumsum(np.append(0, (own[1:] != own[:-1]) | (other[1:] != other[:-1])))
        reached = np.maximum.accumulate(high + apart)
        firsts = np.flatnonzero(np.append(True, low[1:] + apart[1:] >= reached[:-1]))
        other, last = other[firsts], np.maximum.reduceat(high, firsts)
        weights = np.maximum.reduceat(weight, firsts)
        rows = list(zip(other.tolist(), low[firsts].tolist(), last.tolist(), weights.tolist(), strict=True))
        cuts = np.flatnonzero(np.diff(own[firsts], prepend=-1, append=-1))
        found.update(zip(own[firsts[cuts[:-1]]].tolist(), (rows[a:b] for a, b in pairwise(cuts.tolist())), strict=True))
    return found
