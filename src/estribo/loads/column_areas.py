"""Tributary areas: each part of a floor loads the nearest column that is joined to it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely
from shapely import Geometry

from estribo.loads import zones
from estribo.loads.slab_weights import weight_layers
from estribo.model.framing import Framing
from estribo.model.geometry import Array, Point, Region, merged, polygons
from estribo.model.joints import TOUCH_M
from estribo.model.loads import FloorLoads
from estribo.model.structure import Column
from estribo.nbr.concrete import UNIT_WEIGHT_KN_M3

CORE_POINTS_M = 0.5  # a core attracts load from points this far apart along its walls


@dataclass(frozen=True, eq=False)
class Tributary:
    """One storey's own share for each of its columns, in their order."""

    framing: Framing
    cells: zones.Zones
    regions: list[tuple[Region, ...]]  # of slab
    carried: Array  # (column, 3): slab area, dead load and live load

    def under(self, planted: Column) -> Array:
        """How the columns share one that starts on this storey: by the lever rule, or else all on the nearest."""
        marks = [column.mark for column in self.framing.columns]
        for beam in (beam for beam in self.framing.beams if beam.line.dwithin(planted.shape, TOUCH_M)):
            joints, station = self.framing.in_columns[beam.mark], float(beam.stations(planted.centre))
            for first, last in zip(joints, joints[1:], strict=False):
                if first.middle_m <= station < last.middle_m:
                    shares, part = np.zeros(len(marks)), (station - first.middle_m) / (last.middle_m - first.middle_m)
                    shares[[marks.index(first.other.mark), marks.index(last.other.mark)]] = 1 - part, part
                    return shares
        return self.cells.of_points(np.array([planted.centre]))


def tributary(framing: Framing, loads: FloorLoads) -> Tributary:
    cells, regions = _divided(framing.plan)
    carried = np.zeros((len(framing.columns), 3))
    layers = weight_layers(framing).values()
    spread = [(shape, (float(not n), kn_m2, 0.0)) for own in layers for n, (shape, kn_m2) in enumerate(own)]
    for shape, each in spread + [(area.region.shape, (0.0, area.dead_kn_m2, area.live_kn_m2)) for area in loads.areas]:
        carried += np.outer(cells.of_area(shape) * shape.area, each)
    totals = [(UNIT_WEIGHT_KN_M3 * x.width_m * x.depth_m * x.length_m, 0.0) for x in framing.beams]
    totals += [(line.dead_kn_m * line.length_m, line.live_kn_m * line.length_m) for line in loads.lines]
    shares = cells.of_each([zones.samples(line) for line in (*framing.beams, *loads.lines)])
    carried[:, 1:] += shares.T @ np.reshape(totals, (-1, 2))
    return Tributary(framing, cells, regions, carried)


@lru_cache(maxsize=16)
def _divided(plan: Framing) -> tuple[zones.Zones, list[tuple[Region, ...]]]:
    """Each column's concrete, and the slab in it."""
    cells, floor = zones.Zones(_cells(plan)), merged(slab.region.shape for slab in plan.slabs)
    return cells, [tuple(map(Region.of, polygons(zones.areal(cell & floor), 1e-4))) for cell in cells.shapes]


def _cells(framing: Framing) -> list[Geometry]:
    """Of concrete. No load crosses a joint, and a column that only passes a floor by takes none of it."""
    cells: dict[str, list[Geometry]] = {column.mark: [] for column in framing.columns}
    for part in polygons(framing.concrete_shape):
        columns = [column for column in framing.columns if part.intersects(column.shape.point_on_surface())]
        for column, cell in zip(columns, _nearest_cells(part, columns), strict=True):
            cells[column.mark].append(cell)
    return [zones.joined(parts) for parts in cells.values()]


def _nearest_cells(shape: Geometry, columns: Sequence[Column]) -> Iterator[Geometry]:
    seeds, box = [_seeds(column) for column in columns], zones.box_around(shape)
    everyone = np.concatenate([np.zeros((0, 2)), *seeds])
    for own in seeds:
        yield zones.areal(zones.joined([zones.polygon(_cell(box, seed, everyone)) for seed in own]) & shape)


def _cell(corners: list[Point], seed: Array, everyone: Array) -> list[Point]:
    x0, y0 = at = seed.tolist()
    for x, y in everyone[np.linalg.norm(everyone - seed, axis=1).argsort()[1:]].tolist():
        if math.dist(at, (x, y)) > 2 * max((math.dist(at, corner) for corner in corners), default=0.0):
            break  # it is too far to take any of the cell, and so are the rest
        corners = zones.clipped(corners, [(x - x0, y - y0, ((x - x0) * (x + x0) + (y - y0) * (y + y0)) / 2)])
    return corners


def _seeds(column: Column) -> Array:
    if not column.blades:
        return np.array([column.centre])
    lines = shapely.segmentize([blade.line for blade in column.blades], CORE_POINTS_M)
    return np.unique(shapely.get_coordinates(lines).round(3), axis=0)
