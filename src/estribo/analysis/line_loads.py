"""Where each short length of a line load lands on a floor's mesh."""

import math

import numpy as np
import shapely
from scipy.spatial import KDTree
from shapely import STRtree

from estribo.analysis.floor_mesh import FloorMesh
from estribo.fem import plates
from estribo.fem.solvers import summed
from estribo.loads.totals import by_case
from estribo.model.geometry import Array, Indices
from estribo.model.loads import LineLoad

ON_BEAM_M = 0.15  # a line load this near a beam's axis, and along it, stands on the beam
SAMPLE_M = 0.1
NEAR_TRIANGLES = 4
TIE_M = 1e-9


def add_lines(
    floor: FloorMesh, lines: tuple[LineLoad, ...], on_corners: Array, on_bars: Array, on_nodes: Array
) -> None:
    """Short lengths of each line go to the beam or blade under them, else to the plate, else to the nearest."""
    counts = np.array([math.ceil(x.length_m / SAMPLE_M) for x in lines])
    ends = np.array([(x.start, x.end) for x in lines])
    places = _middles(ends, counts)
    totals = np.array([by_case(x.dead_kn_m, x.live_kn_m, x.occupancy) * x.length_m for x in lines])
    forces = np.repeat(totals, counts, axis=0) / np.repeat(counts, counts)[:, None]
    corners, bars = floor.mesh.points[floor.mesh.triangles], floor.mesh.points[floor.supports]
    bar, to_bar = _under(bars, ends, counts, places)
    off, triangle, to_plate = to_bar > ON_BEAM_M, np.zeros(len(places), np.intp), np.zeros(len(places))
    triangle[off] = _around(corners, places[off])
    if (astray := triangle < 0).any():
        bar[astray], to_bar[astray] = _nearest(shapely.linestrings(bars), places[astray])
        triangle[astray], to_plate[astray] = _nearest(shapely.polygons(corners), places[astray])
    beamed = to_bar <= to_plate + ON_BEAM_M
    on_beam, on_blade = beamed & (bar < len(floor.bars)), beamed & (bar >= len(floor.bars))
    on_bars += summed(forces[on_beam], bar[on_beam], len(on_bars)) / floor.bar_lengths[:, None]
    np.add.at(on_nodes, floor.supports[bar[on_blade]], forces[on_blade, None] / 2)
    under = corners[triangle[~beamed]]
    from_centre = places[~beamed] - plates.centroids(under)
    shares = np.maximum(1 / 3 + (plates.area_gradients(under) @ from_centre[:, :, None]), 0)
    np.add.at(on_corners, triangle[~beamed], shares / shares.sum(axis=1, keepdims=True) * forces[~beamed, None])


def _ranks(counts: Indices) -> Indices:
    """From nil up to each count, in turn."""
    return np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts)


def _middles(ends: Array, counts: Indices) -> Array:
    """Of that many equal lengths of each line."""
    starts, spans = (np.repeat(part, counts, axis=0) for part in (ends[:, 0], ends[:, 1] - ends[:, 0]))
    odd, halves = 2 * _ranks(counts)[:, None] + 1, 2 * np.repeat(counts, counts)[:, None]
    # To the last bit as by `np.linspace`, since rounding picks the bar for a place that is over a node.
    return starts + np.where(spans.all(axis=1, keepdims=True), odd * (spans / halves), odd / halves * spans)


def _under(bars: Array, ends: Array, counts: Indices, places: Array) -> tuple[Indices, Array]:
    """As `_nearest` within `ON_BEAM_M`. A search for each line is much quicker than one for each of its places."""
    shapes, reach = shapely.linestrings(bars), ON_BEAM_M + TIE_M
    line, bar = STRtree(shapes).query(shapely.box(*(ends.min(axis=1) - reach).T, *(ends.max(axis=1) + reach).T))
    place = np.repeat((counts.cumsum() - counts)[line], counts[line]) + _ranks(counts[line])
    bar = np.repeat(bar, counts[line])
    (x, y), (x0, y0, x1, y1) = places.T.take(place, axis=1), bars.reshape(-1, 4).T.take(bar, axis=1)
    x, y, dx, dy = x - x0, y - y0, x1 - x0, y1 - y0
    share = ((x * dx + y * dy) / (dx * dx + dy * dy)).clip(0, 1)
    gaps = np.sqrt((x - share * dx) ** 2 + (y - share * dy) ** 2)
    nearest, distances = np.zeros(len(places), dtype=np.intp), np.full(len(places), np.inf)
    np.minimum.at(distances, place, gaps)
    best = np.flatnonzero(gaps < np.minimum(distances[place] + TIE_M, reach))
    nearest[place[best]] = bar[best]
    tied = (np.bincount(place[best], minlength=len(places)) > 1) | (abs(distances - ON_BEAM_M) < TIE_M)
    nearest[tied], distances[tied] = _nearest(shapes, places[tied], ON_BEAM_M)
    return nearest, distances


def _around(corners: Array, places: Array) -> Indices:
    """The triangle that each place lies in, if it is one of those with the nearest centres; or else -1."""
    if len(corners) < NEAR_TRIANGLES or not len(places):
        return np.full(len(places), -1)
    centres = plates.centroids(corners)
    near = KDTree(centres, balanced_tree=False).query(places, NEAR_TRIANGLES)[1]
    from_centres = (places[:, None] - centres[near]).reshape(-1, 2, 1)
    least = (plates.area_gradients(corners[near.ravel()]) @ from_centres).min(axis=1).reshape(near.shape) + 1 / 3
    return np.where(least.max(axis=1) > -1e-9, near[np.arange(len(near)), least.argmax(axis=1)], -1)


def _nearest(shapes: Array, places: Array, within_m: float | None = None) -> tuple[Indices, Array]:
    """Each place's, and the distance to it, which is infinite where there is none."""
    nearest, distances = np.zeros(len(places), dtype=np.intp), np.full(len(places), np.inf)
    if len(shapes) and len(places):
        (found, index), distance = STRtree(shapes).query_nearest(
            shapely.points(places), max_distance=within_m, return_distance=True, all_matches=False
        )
        nearest[found], distances[found] = index, distance
    return nearest, distances
