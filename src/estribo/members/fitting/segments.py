"""Many pairs of straight segments at once. Points and vectors are arrays of shape (3, pair)."""

import numpy as np

from estribo.model.geometry import Array, Mask

_TINY = 1e-18


def dot(a: Array, b: Array) -> Array:
    return np.asarray(np.einsum("i...,i...->...", a, b))


def distances(between: Array, first: Array, second: Array) -> Array:
    """The least from each first segment to its second. `between` runs from the second's start to the first's."""
    s, t = nearest_shares(between, first, second)
    gap = between + s * first - t * second
    return np.sqrt(dot(gap, gap))


def nearest_shares(between: Array, first: Array, second: Array) -> tuple[Array, Array]:
    """How far along each of the two they come nearest."""
    a, b, e = dot(first, first) + _TINY, dot(first, second), dot(second, second) + _TINY
    c, f = dot(first, between), dot(second, between)
    s = ((b * f - c * e) / np.maximum(a * e - b * b, _TINY)).clip(0, 1)
    t = ((b * s + f) / e).clip(0, 1)
    return ((b * t - c) / a).clip(0, 1), t


def flattened(vectors: Array, way: Array) -> Array:
    """As seen along that unit vector."""
    return vectors - way * dot(vectors, way)


def barred(between: Array, first: Array, second: Array, way: Array, reach: Array) -> tuple[Array, Array]:
    """From where to where the first segment, moved along `way`, comes within `reach` of the second.

    The differences of their points fill a parallelogram, so this is where a line runs within `reach` of it: it enters
    and leaves by a corner, a side or a face. Where they never meet, the first value is the greater.
    """
    low, high = np.full(len(reach), np.inf), np.full(len(reach), -np.inf)

    def meet(moves: Array, valid: Mask) -> None:
        moves = np.where(valid, moves, np.nan)
        np.fmin(low, moves, out=low)
        np.fmax(high, moves, out=high)

    squared, other = reach * reach, -second
    corners = between, between + first, between + other, between + first + other
    aheads, aways = [dot(corner, way) for corner in corners], [dot(corner, corner) for corner in corners]
    for ahead, away in zip(aheads, aways, strict=True):
        half = _root(squared - away + ahead * ahead)
        np.fmin(low, -ahead - half, out=low)
        np.fmax(high, half - ahead, out=high)
    for side, across in ((first, 2), (other, 1)):
        length2, slope = dot(side, side) + _TINY, dot(side, way)
        a = 1 - slope * slope / length2
        a = np.where(a > 1e-9, a, np.nan)
        for corner in (0, across):
            along = dot(corners[corner], side)
            middle = (along * slope / length2 - aheads[corner]) / a
            half = _root(middle * middle - (aways[corner] - along * along / length2 - squared) / a)
            for moves in (middle - half, middle + half):
                share = (along + moves * slope) / length2
                meet(moves, (share <= 0) & (share >= -1))
    normal = np.cross(first, other, axis=0)
    area, rise = np.sqrt(dot(normal, normal)), dot(normal, way)
    crosses = abs(rise) > 1e-10
    height = dot(normal, between)
    ff, fo, oo, rise = dot(first, first), dot(first, other), dot(other, other), np.where(crosses, rise, 1.0)
    for sign in (-1, 1):
        moves = (sign * reach * area - height) / rise
        there = between + moves * way
        on_first, on_other = -dot(there, first), -dot(there, other)
        s, t = on_first * oo - on_other * fo, on_other * ff - on_first * fo
        meet(moves, crosses & (np.minimum(s, t) >= 0) & (np.maximum(s, t) <= area * area))
    return low, high


def _root(squares: Array) -> Array:
    """Not a number where there is none."""
    return np.sqrt(np.where(squares > 0, squares, np.nan))
