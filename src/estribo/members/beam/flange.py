"""The slab that works with one span of a beam (NBR 6118 14.6.2.2)."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import shapely
from shapely import Geometry, Polygon

from estribo.model.framing import Framing
from estribo.model.geometry import Point, Segment, merged, polygons
from estribo.model.structure import Beam

SMALL_HOLE = 0.05  # of the slab beside a span
FLUSH_M = 0.1  # a slab that drops no more than this still loads the beam from above


class Flange(NamedTuple):
    width_m: float  # the web included
    depth_m: float
    braces: bool  # a slab holds the upper half of the web sideways
    hung_share: float  # of the span's load: what stirrups must lift from a dropped slab


def flange_of(beam: Beam, framing: Framing, from_m: float, to_m: float, wing_m: float) -> Flange:
    """Each side adds `wing_m`, but no more than the slab that is there, or half the way to the next web."""
    trim, width, depths, braces, hung = 0.1 * (to_m - from_m), beam.width_m, list[float](), False, 0.0
    area = (to_m - from_m - 2 * trim) * wing_m
    for near, far in _bands(beam.start, beam.end, beam.width_m, from_m + trim, to_m - trim, wing_m):
        slabs = framing.slabs_at(near)
        gaps: list[Polygon] = []
        if len(slabs) == 1 and slabs[0].region.shape.covers(near):
            braces = braces or slabs[0].drop_m <= beam.depth_m / 2
        elif slabs := [slab for slab in slabs if (slab.region.shape & near).area > SMALL_HOLE * area]:
            high = merged(slab.region.shape for slab in slabs if slab.drop_m <= beam.depth_m / 2)
            braces = braces or (high & near).area > (1 - SMALL_HOLE) * area
            gaps = polygons(near - merged(slab.region.shape for slab in slabs if slab.flange_m), SMALL_HOLE * area)
        hung = max([hung, *(min(slab.soffit_m / beam.depth_m, 1.0) for slab in slabs if slab.drop_m > FLUSH_M)])
        if not (flush := [slab for slab in slabs if slab.flange_m]):
            continue
        wing = min([wing_m, *(_clear_m(beam, gap) for gap in gaps), *(m / 2 for m in _to_webs_m(beam, framing, far))])
        if wing > 0.01:
            width, depths = width + wing, [*depths, *(slab.flange_m for slab in flush)]
    return Flange(round(width, 4), min(depths, default=0.0), braces, hung)


@lru_cache(maxsize=2048)  # most recur on other floors, and in the next pass of resizing
def _bands(start: Point, end: Point, width_m: float, from_m: float, to_m: float, wing_m: float) -> list[list[Polygon]]:
    """On the right and on the left, strips from the face of the web: as wide as a wing, and twice that."""
    axis = Segment(start=start, end=end)

    def corners(side: int, reach_m: float) -> list[Point]:
        face, out = side * (width_m / 2), side * (width_m / 2 + reach_m)
        return [axis.xy(from_m, face), axis.xy(to_m, face), axis.xy(to_m, out), axis.xy(from_m, out)]

    return shapely.polygons([[corners(side, k * wing_m) for k in (1, 2)] for side in (-1, 1)]).tolist()


def _clear_m(beam: Beam, shape: Geometry) -> float:
    return float(abs(beam.offsets(shapely.get_coordinates(shape))).min()) - beam.width_m / 2


def _to_webs_m(beam: Beam, framing: Framing, band: Polygon) -> Iterator[float]:
    for other in framing.beams_near(band):
        alongside = other.mark != beam.mark and abs(other.along @ beam.along) > 0.9
        if alongside and (shared := framing.beam_shapes[other.mark] & band).area > 1e-4:
            yield _clear_m(beam, shared)
