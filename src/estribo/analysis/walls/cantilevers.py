"""Wall groups as isolated cantilevers, which share a horizontal load by their inertias. Flanges count whole."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import shapely
from shapely import Geometry

from estribo.model.geometry import Array, axes, polygons


@dataclass(frozen=True, kw_only=True, eq=False)
class Cantilevers:
    """Each array runs over the groups. Coordinates are along the load."""

    areas_m2: Array
    centroids_m: Array
    inertias_m4: Array
    extents_m: Array  # (group, 2)

    @classmethod
    def of(cls, sections: Sequence[Geometry], direction_deg: float) -> Self:
        area, centroid, inertia, *extent = np.array([_properties(one, axes(direction_deg)) for one in sections]).T
        return cls(areas_m2=area, centroids_m=centroid, inertias_m4=inertia, extents_m=np.transpose(extent))

    @property
    def shares(self) -> Array:
        return self.inertias_m4 / self.inertias_m4.sum()

    def stresses_kn_m2(self, moment_knm: float) -> Array:
        """At both extents, from the building's overturning moment. Compression is positive."""
        return moment_knm * (self.extents_m - self.centroids_m[:, None]) / self.inertias_m4.sum()


def _properties(section: Geometry, turn: Array) -> tuple[float, ...]:
    centre, inertia = turn @ section.centroid.coords[0], 0.0
    for ring in shapely.get_rings(shapely.orient_polygons(polygons(section, 0))):
        x, y = (shapely.get_coordinates(ring) @ turn.T - centre).T
        inertia += (x[:-1] * y[1:] - x[1:] * y[:-1]) @ (x[:-1] ** 2 + x[:-1] * x[1:] + x[1:] ** 2) / 12
    along = shapely.get_coordinates(section) @ turn[0]
    return section.area, centre[0], inertia, along.min(), along.max()
