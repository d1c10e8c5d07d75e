"""The load that each slab of a storey hands to each of its supports."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np
import shapely
from shapely import Geometry

from estribo.loads import zones
from estribo.loads.slab_weights import weight_kn
from estribo.loads.supports import Supports
from estribo.loads.yield_lines import support_zones
from estribo.model.framing import Framing
from estribo.model.geometry import Array, Mask, Region, merged, polygons
from estribo.model.loads import FloorLoads, LineLoad, SlabArea, Support
from estribo.model.structure import Slab

ON_BEAM_M = 0.15  # a line load this near a beam's axis stands on the beam


def slab_areas(framing: Framing, loads: FloorLoads) -> tuple[SlabArea, ...]:
    parts, cells = _divided(framing)
    if not parts:
        return ()
    means = {slab.mark: weight_kn(framing, slab) / slab.region.shape.area for slab in framing.slabs}
    carried = np.array([(means[slab.mark] * cell.area, 0.0) for slab, _, cell in parts])
    for area in loads.areas:
        shape = area.region.shape
        carried += np.outer(cells.of_area(shape) * shape.area, (area.dead_kn_m2, area.live_kn_m2))
    standing = [
        (line, spots[on], on.mean() * line.length_m) for line, spots, on in _sampled(framing, loads) if on.any()
    ]
    totals = np.reshape([(line.dead_kn_m * length, line.live_kn_m * length) for line, _, length in standing], (-1, 2))
    carried += cells.of_each([spots for _, spots, _ in standing]).T @ totals
    return tuple(
        SlabArea(
            slab=slab.mark,
            support=support,
            regions=tuple(map(Region.of, polygons(cell, 1e-4))),
            area_m2=cell.area,
            dead_kn=dead,
            live_kn=live,
        )
        for (slab, support, cell), (dead, live) in zip(parts, carried.tolist(), strict=True)
    )


@lru_cache(maxsize=16)  # floors that differ only in their loads share it
def _divided(framing: Framing) -> tuple[list[tuple[Slab, Support | None, Geometry]], zones.Zones]:
    supports, parts = Supports(framing), list[tuple[Slab, Support | None, Geometry]]()
    for slab in framing.slabs:
        rings = () if slab.mark in framing.flat_slabs else tuple(map(tuple, supports.rings(slab)))
        found = support_zones(slab.region.shape, rings)
        parts += [(slab, support, cell) for support, cell in found if polygons(cell)]
        parts += [] if found else [(slab, None, slab.region.shape)]
    return parts, zones.Zones([cell for *_, cell in parts])


def on_bearers(framing: Framing, loads: FloorLoads) -> Iterator[tuple[LineLoad, Array, float]]:
    """What `slab_areas` leaves of each line load: its points on beams and walls, and their share of it."""
    for line, spots, on_slab in _sampled(framing, loads):
        if not on_slab.all():
            yield line, spots[~on_slab], 1 - float(on_slab.mean())


def _sampled(framing: Framing, loads: FloorLoads) -> Iterator[tuple[LineLoad, Array, Mask]]:
    """Each line load's points, and which of them stand on a slab."""
    floor = merged(slab.region.shape for slab in framing.slabs)
    axes = shapely.MultiLineString([bearer.axis.line for bearer in Supports(framing).bearers])
    each = [zones.samples(line) for line in loads.lines]
    spots, over_axes = np.concatenate([np.zeros((0, 2)), *each]), axes.buffer(ON_BEAM_M + 1e-6)
    shapely.prepare([over_axes, floor])
    borne = shapely.intersects_xy(over_axes, spots)
    off = ~borne & ~shapely.intersects_xy(floor, spots)
    points = shapely.points(spots[off])
    borne[off] = shapely.distance(axes, points) <= shapely.distance(floor, points) + ON_BEAM_M
    on_slab = np.split(~borne & bool(framing.slabs), np.cumsum([len(own) for own in each], dtype=int))
    yield from zip(loads.lines, each, on_slab, strict=False)
