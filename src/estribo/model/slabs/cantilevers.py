"""Tell a slab that hangs from its supports from one that spans between them."""

from functools import lru_cache

import numpy as np
import shapely
from shapely import Geometry, Polygon

from estribo.model.geometry import Array, Region
from estribo.model.joints import TOUCH_M


@lru_cache(maxsize=1024)
def hangs(region: Region, supports: Geometry) -> bool:
    """Over most of it, a line from the nearest of those axes runs on to a free edge."""
    shape = Polygon(region.outline)
    shapely.prepare(supports)
    if shapely.dwithin(
        supports, shapely.points(shapely.get_coordinates(shapely.segmentize(shape, 0.5))), TOUCH_M
    ).all():
        return False
    low, high = np.reshape(shape.bounds, (2, 2))
    grid = low + (np.mgrid[:25, :25].reshape(2, -1).T + 0.5) / 25 * (high - low)
    inner = grid[shapely.contains_xy(region.shape, grid)]
    away = inner - shapely.get_coordinates(shapely.shortest_line(supports, shapely.points(inner)))[::2]
    clear = np.hypot(*away.T) > 0.01
    exits = _exits(shapely.get_coordinates(shape), inner[clear], away[clear])
    return bool(2 * shapely.dwithin(supports, shapely.points(exits), TOUCH_M).sum() < len(exits))


def _exits(ring: Array, starts: Array, ways: Array) -> Array:
    """Where each ray from within a closed ring first meets it."""
    (x, y), (run_x, run_y) = ring[:-1].T[:, None] - starts.T[..., None], np.diff(ring, axis=0).T
    with np.errstate(divide="ignore", invalid="ignore"):
        facing = ways[:, :1] * run_y - ways[:, 1:] * run_x
        ahead, along = (x * run_y - y * run_x) / facing, (x * ways[:, 1:] - y * ways[:, :1]) / facing
    met = (ahead >= 0) & (along >= -1e-9) & (along <= 1 + 1e-9)
    return starts + ways * np.where(met, ahead, np.inf).min(axis=1, keepdims=True)
