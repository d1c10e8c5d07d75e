"""A storey's loads put on its mesh. Each keeps its total exactly."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from estribo.analysis.floor_mesh import FloorMesh
from estribo.analysis.line_loads import add_lines
from estribo.analysis.slab_plates import covered_shares
from estribo.fem import plates
from estribo.loads.slab_weights import weight_layers
from estribo.loads.totals import by_case
from estribo.model.geometry import Array, Indices, in_bounds
from estribo.model.loads import GRAVITY_CASES, LIVE_CASES, SELF_WEIGHT, AreaLoad, FloorLoads
from estribo.nbr.concrete import UNIT_WEIGHT_KN_M3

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
    thirds = _thirds(floor)
    samples = np.asfortranarray((THIRDS @ floor.mesh.points[floor.mesh.triangles]).reshape(-1, 2))
    sizes = (thirds.shape, (len(floor.bars),), (len(floor.mesh.points),))
    on_corners, on_bars, on_nodes = (np.zeros((*size, len(GRAVITY_CASES))) for size in sizes)
    for area in loads.areas:
        covered = _covered(area, samples)
        shares = thirds.take(covered)
        total = by_case(area.dead_kn_m2, area.live_kn_m2, area.occupancy) * area.region.shape.area
        on_corners.reshape(-1, len(total))[covered] += (shares / shares.sum())[:, None] * total
    if loads.lines:
        add_lines(floor, loads.lines, on_corners, on_bars, on_nodes)
    return on_corners, on_bars, on_nodes


def _covered(area: AreaLoad, samples: Array) -> Indices:
    """Those that lie in it, or else the nearest."""
    shape = area.region.shape
    near = in_bounds(samples, shape)
    if len(inside := near[shapely.contains_xy(shape, samples[near])]):
        return inside
    return np.linalg.norm(samples - shape.point_on_surface().coords[0], axis=1).argmin(keepdims=True)
