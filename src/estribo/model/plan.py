"""Readings of an architect's plan that both the layout and the loads need."""

from collections.abc import Iterable

from shapely import Geometry, Polygon

from estribo.model.architecture import Wall
from estribo.model.geometry import merged, polygons


def grown(shape: Geometry, by_m: float) -> Geometry:
    return shape.buffer(by_m, join_style="mitre", mitre_limit=3)


def closed(shape: Geometry, gap_m: float) -> Geometry:
    """With gaps and holes up to that wide filled."""
    return grown(grown(shape, gap_m / 2), -gap_m / 2)


def opened(shape: Geometry, width_m: float) -> Geometry:
    """Without the parts narrower than that."""
    shape = merged(polygons(shape))
    return merged(polygons(grown(grown(shape, -width_m / 2), width_m / 2) & shape))


def filled(shape: Geometry) -> Geometry:
    return merged(Polygon(part.exterior) for part in polygons(shape))


def enclosure(walls: Iterable[Wall]) -> Geometry:
    """What these walls stand round, out to their outer faces. A gap as wide as a door does not count."""
    bodies = merged(wall.shape for wall in walls)
    return opened(grown(filled(grown(bodies, 0.55)), -0.55), 0.8)
