"""A slab panel as its designer sees it: its clear area, its kind, and its moments at the places that are checked."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely import Geometry

from estribo.model.forces import SlabForces
from estribo.model.framing import Framing
from estribo.model.geometry import Array, axes, merged, polygons
from estribo.model.plan import grown
from estribo.model.settings import Settings
from estribo.model.structure import Slab
from estribo.nbr import slabs
from estribo.nbr.concrete import KN_M2_PER_MPA, Concrete
from estribo.nbr.durability import cover_m

INSET_M = 0.135  # half the widest pitch and the cover, so that each place checked has a bar of its own panel
SERVICE_MARGIN = 1.4  # holds the frequent stress to about 320 MPa
PLAIN_GAMMA = 1.2  # on gamma_c, for unreinforced concrete (NBR 6118 24.5.2.1)


def turned(moments: Array, angle_deg: float) -> Array:
    """mxx, myy, mxy on the last axis, in axes turned by that angle."""
    c, s = axes(angle_deg)[0]
    return moments @ np.array([[c * c, s * s, -c * s], [s * s, c * c, c * s], [2 * c * s, -2 * c * s, c * c - s * s]])


def design_moments(moments: Array, angle_deg: float) -> slabs.DesignMoments:
    mx, my, mxy = np.moveaxis(turned(moments, angle_deg), -1, 0)
    return slabs.wood_armer(mx_knm_m=mx, my_knm_m=my, mxy_knm_m=mxy)


@dataclass(frozen=True, eq=False)
class Panel:
    slab: Slab
    framing: Framing
    forces: Sequence[SlabForces]  # on each of the equal floors that share its bars
    settings: Settings

    @property
    def concrete(self) -> Concrete:
        return Concrete.of(self.settings)

    @property
    def cover_m(self) -> float:
        return cover_m(exposure=self.settings.concrete.exposure, member="slab")

    @cached_property
    def clear(self) -> Geometry:
        return merged(polygons(self.slab.region.shape - self.framing.supports_shape, 0.005))

    @cached_property
    def places(self) -> Array:
        """The mesh's nodes, those near an edge moved a little into the panel. They keep their moments."""
        inner = grown(self.clear, -INSET_M)
        inner = self.slab.region.shape.point_on_surface() if inner.is_empty else inner
        links = shapely.shortest_line(inner, shapely.points(self.forces[0].points))
        return shapely.get_coordinates(links)[::2]

    @property
    def is_cantilever(self) -> bool:
        return self.slab.mark in self.framing.cantilevers

    @cached_property
    def span_m(self) -> float:
        """The short span, or a cantilever's length."""
        if self.is_cantilever:
            return float(
                shapely.distance(self.framing.supports_shape, shapely.points(self.forces[0].points)).max() + 0.05
            )
        return 2 * shapely.maximum_inscribed_circle(self.slab.region.shape, 0.005).length

    @property
    def is_one_way(self) -> bool:
        return self.is_cantilever or self.slab.region.shape.area > 2 * self.span_m**2

    @property
    def gamma_n(self) -> float:
        return slabs.gamma_n(h_m=self.slab.thickness_m) if self.is_cantilever else 1.0

    @cached_property
    def moments(self) -> Array:
        """Design values, shaped (combination, place, 3)."""
        return self.gamma_n * np.concatenate([forces.design_knm_m for forces in self.forces])

    @cached_property
    def top_moments(self) -> Array:
        """What top bars are chosen for: the design values, and enough more to keep their cracks narrow."""
        return np.concatenate([self.moments, *(SERVICE_MARGIN * forces.frequent_knm_m for forces in self.forces)])

    def frequent_knm_m(self, angle_deg: float) -> Array:
        """mxx and myy in axes at that angle, shaped (combination, place, 2)."""
        return turned(np.concatenate([forces.frequent_knm_m for forces in self.forces]), angle_deg)[..., :2]

    @property
    def plain_knm_m(self) -> float:
        """What the concrete resists with no bars."""
        return 0.85 * self.concrete.fctd_mpa / PLAIN_GAMMA * KN_M2_PER_MPA * self.slab.thickness_m**2 / 6

    def least_steel_m2_m(self, role: str) -> float:
        return slabs.minimum_steel_m2_m(concrete=self.concrete, h_m=self.slab.thickness_m, role=role)
