"""A storey's loads put on its mesh. Each keeps its total exactly."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import KDTree
from shapely import STRtree

from estribo.analysis.floor_mesh import FloorMesh
from estribo.analysis.slab_plates import covered_shares
from estribo.fem import plates
from estribo.loads.slab_weights import weight_layers
from estribo.loads.totals import by_case
from estribo.model.geometry import Array, Indices, in_bounds
from estribo.model.loads import GRAVITY_CASES, LIVE_CASES, SELF_WEIGHT, AreaLoad, FloorLoads, LineLoad
from estribo.nbr.concrete import UNIT_WEIGHT_KN_M3

ON_BEAM_M = 0.15  # a line load this near a beam's axis, and along it, stands on the beam
SAMPLE_M = 0.1
NEAR_TRIANGLES = 4
THIRDS = np.array([[4, 1, 1], [1, 4, 1], [1, 1, 4]]) / 6  # a point near each corner of a triangle


@dataclass(frozen=True, eq=False)
class MeshLoads:
    """Downward, with the load cases on the last axis."""

    corners_kn: Array  # (triangle, 3, case)
    bars_kn_m: Array  # (bar, case)
    nodes_kn: Array  # (node, case)


def mesh_loads(floor: FloorMesh, loads: FloorLoads, reliefs: Sequence[FloorLoads] = ()) -> MeshLoads:
    """The gravity cases, then the live load of each relief."""
    framing, own = floor.framing, GRAVITY_CASES.index(SELF_WEIGHT)
    imposed = floor.mesh.kept("loads", (loads, len(floor.bars), len(floor.supports)), lambda: _imposed(floor, loads))
    (on_corners, on_bars, on_nodes), thirds = (part.copy() for part in imposed), _thirds(floor)
    for index, slab in enumerate(framing.slabs):
        triangles = np.flatnonzero(floor.mesh.region_of == index)
        for number, (shape, kn_m2) in enumerate(weight_layers(framing)[slab.mark]):
            shares = thirds[triangles]
            if number:
                shares *= covered_shares(floor.mesh.points[floor.mesh.triangles[triangles]], shape)[:, None] + 1e-12
            on_corners[triangles, :, own] += shares / shares.sum() * kn_m2 * shape.area
    weights = np.array([UNIT_WEIGHT_KN_M3 * beam.width_m * beam.depth_m * beam.length_m for beam in framing.beams])
    on_bars[:, own] = (weights / np.bincount(floor.beam_of, floor.bar_lengths, len(weights)))[floor.beam_of]
    live = np.isin(GRAVITY_CASES, list(LIVE_CASES.values()))[:, None]
    parts = [
        (on_corners, on_bars, on_nodes),
        *([part @ live for part in _imposed(floor, relief)] for relief in reliefs),
    ]
    return MeshLoads(*(np.concatenate(each, axis=-1) for each in zip(*parts, strict=True)))


def _thirds(floor: FloorMesh) -> Array:
    return np.repeat(plates.areas(floor.mesh.points[floor.mesh.triangles])[:, None] / 3, 3, axis=1)


def _imposed(floor: FloorMesh, loads: FloorLoads) -> tuple[Array, Array, Array]:
    thirds, samples = _thirds(floor), THIRDS @ floor.mesh.points[floor.mesh.triangles]
    sizes = (thirds.shape, (len(floor.bars),), (len(floor.mesh.points),))
    on_corners, on_bars, on_nodes = (np.zeros((*size, len(GRAVITY_CASES))) for size in sizes)
    for area in loads.areas:
        triangle, corner = _covered(area, samples)
        total = by_case(area.dead_kn_m2, area.live_kn_m2, area.occupancy) * area.region.shape.area
        on_corners[triangle, corner] += np.outer(thirds[triangle, corner] / thirds[triangle, corner].sum(), total)
    if loads.lines:
        _add_lines(floor, loads.lines, on_corners, on_bars, on_nodes)
    return on_corners, on_bars, on_nodes


def _covered(area: AreaLoad, samples: Array) -> tuple[Indices, Indices]:
    shape = area.region.shape
    near = in_bounds(samples.reshape(-1, 2), shape)
    triangle, corner = np.divmod(near[shapely.contains_xy(shape, samples.reshape(-1, 2)[near])], 3)
    if len(triangle):
        return triangle, corner
    nearest = np.linalg.norm(samples - shape.point_on_surface().coords[0], axis=2).argmin()
    return np.array([nearest // 3]), np.array([nearest % 3])


def _add_lines(
    floor: FloorMesh, lines: tuple[LineLoad, ...], on_corners: Array, on_bars: Array, on_nodes: Array
) -> None:
    """Short lengths of each line go to the beam or blade under them, else to the plate, else to the nearest."""
    counts = [math.ceil(line.length_m / SAMPLE_M) for line in lines]
    pairs = list(zip(lines, counts, strict=True))
    places = np.concatenate([np.linspace(line.start, line.end, 2 * n + 1)[1::2] for line, n in pairs])
    each = [by_case(line.dead_kn_m, line.live_kn_m, line.occupancy) * line.length_m / n for line, n in pairs]
    forces, spots = np.repeat(each, counts, axis=0), shapely.points(places)
    corners = floor.mesh.points[floor.mesh.triangles]
    bars = shapely.linestrings(floor.mesh.points[floor.supports])
    bar, to_bar = _nearest(bars, spots, ON_BEAM_M)
    off, triangle, to_plate = to_bar > ON_BEAM_M, np.zeros(len(spots), np.intp), np.zeros(len(spots))
    triangle[off] = _around(corners, places[off])
    if (astray := triangle < 0).any():
        bar[astray], to_bar[astray] = _nearest(bars, spots[astray])
        triangle[astray], to_plate[astray] = _nearest(shapely.polygons(corners), spots[astray])
    beamed = to_bar <= to_plate + ON_BEAM_M
    on_beam, on_blade = beamed & (bar < len(floor.bars)), beamed & (bar >= len(floor.bars))
    np.add.at(on_bars, bar[on_beam], forces[on_beam] / floor.bar_lengths[bar[on_beam], None])
    np.add.at(on_nodes, floor.supports[bar[on_blade]], forces[on_blade, None] / 2)
    under = corners[triangle[~beamed]]
    from_centre = places[~beamed] - under.mean(axis=1)
    shares = np.maximum(1 / 3 + (plates.area_gradients(under) @ from_centre[:, :, None]), 0)
    np.add.at(on_corners, triangle[~beamed], shares / shares.sum(axis=1, keepdims=True) * forces[~beamed, None])


def _around(corners: Array, places: Array) -> Indices:
    """The triangle that each place lies in, if it is one of those with the nearest centres; or else -1."""
    if len(corners) < NEAR_TRIANGLES or not len(places):
        return np.full(len(places), -1)
    centres = corners.mean(axis=1)
    near = KDTree(centres, balanced_tree=False).query(places, NEAR_TRIANGLES)[1]
    from_centres = (places[:, None] - centres[near]).reshape(-1, 2, 1)
    least = (plates.area_gradients(corners[near.ravel()]) @ from_centres).min(axis=1).reshape(near.shape) + 1 / 3
    return np.where(least.max(axis=1) > -1e-9, near[np.arange(len(near)), least.argmax(axis=1)], -1)


def _nearest(shapes: Array, spots: Array, within_m: float | None = None) -> tuple[Indices, Array]:
    """Each spot's, and the distance to it, which is infinite where there is none."""
    nearest, distances = np.zeros(len(spots), dtype=np.intp), np.full(len(spots), np.inf)
    if len(shapes):
        (found, index), distance = STRtree(shapes).query_nearest(
            spots, max_distance=within_m, return_distance=True, all_matches=False
        )
        nearest[found], distances[found] = index, distance
    return nearest, distances
