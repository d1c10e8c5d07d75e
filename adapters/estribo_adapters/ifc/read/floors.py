"""The outline of each floor, without the terrain, roads and paving around the building."""

from collections.abc import Sequence

import shapely
from shapely import Geometry, Polygon

from estribo.model.architecture import Roof, Wall
from estribo.model.geometry import Region, merged, polygons
from estribo.model.plan import filled
from estribo_adapters.ifc.read.bodies import closed, opened, regions
from estribo_adapters.ifc.read.levels import HEADROOM_M, Tier

DUCT_M2 = 0.04  # a smaller hole is a sleeve for a pipe
YARD_M2 = 40.0  # a larger enclosure with nothing over it is a walled yard


def floor_regions(
    tiers: Sequence[Tier],
    walls: Sequence[Sequence[Wall]],
    frames: Sequence[Sequence[Polygon]],
    roofs: Sequence[Roof],
    ground_m: float,
) -> list[tuple[Region, ...]]:
    """For each level. It works downward, because what is kept of a floor depends on those over it."""
    roofed = merged(roof.region.shape for roof in roofs)
    overhead: Geometry = shapely.MultiPolygon()
    floors = []
    for index in reversed(range(len(tiers))):
        tier = tiers[index]
        meeting = [*walls[index], *(walls[index - 1] if index else ())]
        shape = _joined(tier.shape, [*(wall.shape for wall in meeting), *frames[index]])
        if tier.elevation_m <= ground_m:
            inside = _inside(walls[index], overhead, roofed)
            if index and tiers[index - 1].elevation_m < ground_m:  # the roof of a basement is no paving
                inside = merged([inside, _inside(walls[index - 1], shape, roofed, covered_only=True)])
            shape = opened(shape.intersection(inside), 0.35) if not inside.is_empty else shape
        floors.append(regions(_without_ducts(shape), 0.5))
        overhead = merged([overhead, filled(shape)])
    return floors[::-1]


def _joined(shape: Geometry, between: Sequence[Polygon]) -> Geometry:
    """Slabs drawn room by room stop at the walls, or panel by panel at the frame; the floor runs through these."""
    shape = closed(shape, 0.04)
    gaps = polygons(closed(shape, 0.7).difference(shape), 1e-3)
    if not gaps:
        return shape
    built = merged(between)
    return closed(merged([shape, *(gap for gap in gaps if gap.intersection(built).area > 0.6 * gap.area)]), 0.04)


def _inside(walls: Sequence[Wall], overhead: Geometry, roofed: Geometry, *, covered_only: bool = False) -> Geometry:
    """What lies within the walls or under a floor."""
    tall = closed(merged(wall.shape for wall in walls if wall.height_m >= HEADROOM_M), 0.1)
    cover = merged([overhead, roofed])
    cells = [
        cell
        for cell in polygons(filled(closed(tall, 1.3)).difference(tall))
        if cover.is_empty or cell.area < YARD_M2 or cell.intersection(cover).area > cell.area / 2
    ]
    # Walls with wide gaps enclose nothing, so under a roof all that they span counts.
    spanned = [tall.intersection(part).convex_hull.intersection(part) for part in polygons(roofed)]
    rooms = merged([*cells, *(spanned if not cells else ())])
    inner = rooms if covered_only else merged([rooms, overhead])
    return filled(closed(merged([inner, *polygons(tall.intersection(inner.buffer(0.6, join_style="mitre")))]), 0.05))


def _without_ducts(shape: Geometry) -> Geometry:
    return shapely.MultiPolygon(
        [
            Polygon(part.exterior, [ring for ring in part.interiors if Polygon(ring).area >= DUCT_M2])
            for part in polygons(shape)
        ]
    )
