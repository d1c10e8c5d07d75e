"""Tell a slab that hangs from its supports from one that spans between them."""

import numpy as np
import shapely
from shapely import Geometry, Polygon

from estribo.model.joints import TOUCH_M
from estribo.model.slabs import Slab


def hangs(slab: Slab, supports: Geometry) -> bool:
    """Over most of it, a line from the nearest of those axes runs on to a free edge."""
    shape = Polygon(slab.region.outline)
    if shapely.dwithin(supports, shapely.points(shapely.segmentize(shape, 0.5).exterior.coords), TOUCH_M).all():
        return False
    low, high = np.reshape(shape.bounds, (2, 2))
    grid = low + (np.mgrid[:25, :25].reshape(2, -1).T + 0.5) / 25 * (high - low)
    inner = grid[shapely.contains_xy(slab.region.shape, grid) & ~shapely.dwithin(supports, shapely.points(grid), 0.01)]
    away = inner - shapely.get_coordinates(shapely.shortest_line(supports, shapely.points(inner)))[::2]
    far = inner + away / np.linalg.norm(away, axis=1, keepdims=True) * np.linalg.norm(high - low)
    exits = shapely.intersection(shapely.linestrings(np.stack([inner, far], axis=1)), shape.exterior)
    first = shapely.points(shapely.get_coordinates(shapely.shortest_line(exits, shapely.points(inner)))[::2])
    return bool(2 * shapely.dwithin(supports, first, TOUCH_M).sum() < len(first))
