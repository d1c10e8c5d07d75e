"""Arithmetic on many straight pieces at once. An array of them has the shape (piece, end, xy)."""

from collections.abc import Iterable

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from shapely import STRtree

from estribo.model.geometry import Array, Indices, axes, cross
from estribo_adapters.dxf import limits

Span = tuple[float, float]
PARALLEL_DEG = 4.5
_BIN_DEG = 10.0


def lengths(ends: Array) -> Array:
    return np.hypot(*(ends[:, 1] - ends[:, 0]).T)


def directions(ends: Array) -> Array:
    return (ends[:, 1] - ends[:, 0]) / np.maximum(lengths(ends), 1e-300)[:, None]


def lefts(ends: Array) -> Array:
    """Square to each, and one long."""
    return directions(ends)[:, ::-1] * (-1, 1)


def angles_deg(ends: Array) -> Array:
    return np.degrees(np.arctan2(*directions(ends).T[::-1]))


def seen_from(base: Array, points: Array) -> tuple[Array, Array]:
    """Stations along each base, and offsets to its left, of its row of points."""
    along, away = directions(base)[:, None], points - base[:, :1]
    return (away * along).sum(axis=2), cross(along, away)


def bodies(ends: Array, widths: Array | float, beyond: float = 0.0) -> np.ndarray:
    along = directions(ends)
    side = lefts(ends) * np.reshape(widths, (-1, 1)) / 2
    start, end = ends[:, 0] - beyond * along, ends[:, 1] + beyond * along
    return shapely.polygons(np.stack([start - side, end - side, end + side, start + side], axis=1))


def overlapping(shapes: np.ndarray, others: np.ndarray) -> tuple[Indices, Indices]:
    """The pairs whose boxes meet, found a few at a time so that a heap of lines cannot fill the memory."""
    tree, step = STRtree(others), max(4_000_000 // max(len(others), 1), 1)
    found, count = [np.empty((2, 0), np.intp)], 0
    for first in range(0, len(shapes), step):
        found.append(tree.query(shapes[first : first + step]) + [[first], [0]])
        count += found[-1].shape[1]
        limits.require(count, limits.NEIGHBOURS, "pairs of lines heaped on one another")
    i, j = np.concatenate(found, axis=1)
    return i, j


def is_tangle(drawn: np.ndarray) -> bool:
    """Whether they cross so often, as an exploded hatch does, that their faces would be endless."""
    tree, count = STRtree(drawn), 0
    for first in range(0, len(drawn), 100):
        count += tree.query(drawn[first : first + 100], "intersects").shape[1]
        if count > 10 * len(drawn) + 20_000:
            return True
    return False


def parallels(ends: Array, others: Array, aside: float, ahead: float = 0.0) -> tuple[Indices, Indices]:
    """The nearly parallel pairs, with a few more, that come within those distances across and along."""
    angles, other_angles = angles_deg(ends), angles_deg(others)
    bins = ((angles + _BIN_DEG / 3) % 180 // _BIN_DEG).astype(int)
    found, count = [np.empty((2, 0), np.intp)], 0
    for number in np.unique(bins):
        own = np.flatnonzero(bins == number)
        angle = angles[own[lengths(ends[own]).argmax()]]
        near = np.flatnonzero(np.abs((other_angles - angle + 90) % 180 - 90) < _BIN_DEG + PARALLEL_DEG)
        turn = axes(float(angle)).T  # turned their way, their boxes are thin
        i, j = overlapping(_boxes(ends[own] @ turn, (ahead, aside)), _boxes(others[near] @ turn, (0, 0)))
        count += len(i)
        limits.require(count, limits.NEIGHBOURS, "pairs of lines heaped on one another")
        i, j = own[i], near[j]
        found.append(np.stack([i, j])[:, np.abs((angles[i] - other_angles[j] + 90) % 180 - 90) < PARALLEL_DEG])
    i, j = np.concatenate(found, axis=1)
    return i, j


def _boxes(ends: Array, margin: tuple[float, float]) -> np.ndarray:
    return shapely.box(*(ends.min(axis=1) - margin).T, *(ends.max(axis=1) + margin).T)


def groups(count: int, i: Indices, j: Indices) -> Indices:
    """A number for each item, equal for those that the pairs link."""
    return connected_components(coo_array((np.ones(len(i), bool), (i, j)), shape=(count, count)), directed=False)[1]


def members(labels: Indices) -> list[Indices]:
    """The items of each label."""
    order = np.argsort(labels, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(labels[order])) + 1) if len(labels) else []


def distinct(ends: Array, grid: float = 0.002) -> Array:
    if not len(ends):
        return ends
    keys = np.round(np.hstack([ends.sum(axis=1), np.abs(ends[:, 1] - ends[:, 0])]) / grid)
    slopes = np.sign(np.round((ends[:, 1] - ends[:, 0]) / grid).prod(axis=1))
    return ends[np.sort(np.unique(np.column_stack([keys, slopes]), axis=0, return_index=True)[1])]


def united(ends: Array, aside: float, gap: float, widths: Array | None = None) -> tuple[Array, Indices]:
    """Pieces in one line, and of one width, as one. Also gives the longest piece of each, whose line it keeps."""
    size = lengths(ends)
    i, j = parallels(ends, ends, aside, gap)
    i, j = i[size[i] >= size[j]], j[size[i] >= size[j]]
    stations, offsets = seen_from(ends[i], ends[j])
    linked = (np.abs(offsets).max(axis=1) <= aside) & (stations.max(axis=1) >= -gap)
    linked &= stations.min(axis=1) <= size[i] + gap
    if widths is not None:
        linked &= np.abs(widths[i] - widths[j]) <= 2 * aside
    label = groups(len(ends), i[linked], j[linked])
    order = np.lexsort((-size, label))
    firsts = np.flatnonzero(np.diff(label[order], prepend=-1))
    longest = order[firsts]
    if not len(ends):
        return ends, longest
    stations = seen_from(ends[longest[label]], ends)[0][order]
    low, high = np.minimum.reduceat(stations.min(axis=1), firsts), np.maximum.reduceat(stations.max(axis=1), firsts)
    return between(ends[longest], np.column_stack([low, high])), longest


def between(base: Array, stations: Array) -> Array:
    return base[:, :1] + stations[..., None] * directions(base)[:, None]


def joined_spans(spans: Iterable[Span], gap: float = 0.0) -> list[Span]:
    result: list[Span] = []
    for low, high in sorted(spans):
        if result and low <= result[-1][1] + gap:
            result[-1] = (result[-1][0], max(high, result[-1][1]))
        else:
            result.append((low, high))
    return result


def rest_of(whole: Span, spans: Iterable[Span]) -> list[Span]:
    """What the spans leave uncovered."""
    low, high = whole
    edges = [low, *(min(max(edge, low), high) for span in joined_spans(spans) for edge in span), high]
    return [(a, b) for a, b in zip(edges[::2], edges[1::2], strict=True) if b - a > 1e-6]


def dominant_deg(ends: Array) -> float:
    """The direction, from -45 to 45 degrees, to which most of the length is parallel or square."""
    angles, size = angles_deg(ends) % 90, lengths(ends)
    votes = np.bincount((angles * 2).astype(int) % 180, size, 180)
    peak = (votes + np.roll(votes, 1)).argmax() / 2
    away = (angles - peak + 45) % 90 - 45
    near = np.abs(away) <= 0.51
    angle = peak + np.quantile(away[near], 0.5, weights=size[near], method="inverted_cdf")
    return round(float((angle + 45) % 90 - 45), 6) + 0.0
