"""A slab panel as its designer sees it: its clear area, its kind, and its moments at the places that are checked."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely
from scipy.interpolate import LinearNDInterpolator
from scipy.spatial import Delaunay
from shapely import Geometry

from estribo.members.slab.heads import Head, heads_of
from estribo.members.slab.overhangs import Overhang, overhangs_of
from estribo.members.slab.strips import Strips
from estribo.model.forces import SlabForces
from estribo.model.framing import Framing
from estribo.model.geometry import Array, Indices, Region, axes, merged, polygons
from estribo.model.plan import grown
from estribo.model.settings import Settings
from estribo.model.structure import Slab
from estribo.nbr import ribs, slabs
from estribo.nbr.concrete import KN_M2_PER_MPA, Concrete
from estribo.nbr.durability import cover_m

INSET_M = 0.135  # half the widest pitch and the cover, so that each place checked has a bar of its own panel
SERVICE_MARGIN = 1.4  # holds the frequent stress to about 320 MPa
BATCH = 12_000
RIB_MARGIN = 1.1  # over ribs, only their width is compressed
PLAIN_GAMMA = 1.2  # on gamma_c, for unreinforced concrete (NBR 6118 24.5.2.1)


def turned(moments: Array, angle_deg: float) -> Array:
    """mxx, myy, mxy on the last axis, in axes turned by that angle."""
    c, s = axes(angle_deg)[0]
    return moments @ np.array([[c * c, s * s, -c * s], [s * s, c * c, c * s], [2 * c * s, -2 * c * s, c * c - s * s]])


def design_moments(moments: Array, angle_deg: float) -> slabs.DesignMoments:
    mx, my, mxy = np.moveaxis(turned(moments, angle_deg), -1, 0)
    return slabs.wood_armer(mx_knm_m=mx, my_knm_m=my, mxy_knm_m=mxy)


def face_envelope(moments: Array, angle_deg: float, is_top: bool) -> Array:
    """By Wood and Armer, from (combination, place, 3) to the largest along each axis: (axis, place)."""
    turn, found = turned(np.eye(3), angle_deg).T * (-1 if is_top else 1), np.zeros((2, moments.shape[1]))
    for part in batches(moments.shape[1], len(moments)):
        mx, my, mxy = (turn @ moments[:, part].reshape(-1, 3).T).reshape(3, len(moments), -1)
        found[:, part] = [one.max(axis=0) for one in slabs.one_face(mx, my, abs(mxy))]
    return found


def batches(count: int, each: int) -> Iterator[slice]:
    """Of `count` items with `each` values, few enough at a time to stay in the processor's cache."""
    step = max(BATCH // each, 1)
    return (slice(first, first + step) for first in range(0, count, step))


@dataclass(frozen=True, eq=False)
class Panel:
    slab: Slab
    framing: Framing
    forces: Sequence[SlabForces]  # on each of the equal floors that share its bars
    settings: Settings
    lintels_m: Mapping[str, float] = field(default_factory=dict)  # by wall, the least depth over its openings
    _envelopes: dict[tuple[bool, float], Array] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def concrete(self) -> Concrete:
        return Concrete.of(self.settings)

    @property
    def cover_m(self) -> float:
        return cover_m(exposure=self.settings.concrete.exposure, member="slab")

    @cached_property
    def clear(self) -> Geometry:
        return merged(polygons(self.slab.region.shape - self.framing.supports_shape, 0.005))

    @cached_property
    def heads(self) -> list[Head]:
        """The columns on which it bears directly."""
        return [head for head in heads_of(self.framing) if any(slab.mark == self.slab.mark for slab in head.slabs)]

    @cached_property
    def spread(self) -> Geometry:
        """What its bars are spread over: they run through a column that has no beam."""
        bare = [head.column.shape & self.slab.region.shape for head in self.heads if not head.beamed]
        return merged([self.clear, *bare]) if bare else self.clear

    @cached_property
    def inner(self) -> Geometry:
        inner = grown(self.clear, -INSET_M)
        shapely.prepare(inner)
        return self.slab.region.shape.point_on_surface() if inner.is_empty else inner

    @cached_property
    def places(self) -> Array:
        """The mesh's nodes, those near an edge moved a little into the panel. They keep their moments."""
        places = self.forces[0].points.copy()
        moved = ~shapely.contains_xy(self.inner, places)
        places[moved] = shapely.get_coordinates(shapely.shortest_line(self.inner, shapely.points(places[moved])))[::2]
        return places

    @cached_property
    def _mesh(self) -> Delaunay:
        return Delaunay(self.forces[0].points)

    @cached_property
    def sides(self) -> Indices:
        """The pairs of neighbouring nodes."""
        starts, others = self._mesh.vertex_neighbor_vertices
        pairs = np.column_stack([np.repeat(np.arange(len(starts) - 1), np.diff(starts)), others]).astype(np.intp)
        pairs, points = pairs[pairs[:, 0] < pairs[:, 1]], self._mesh.points
        lengths = np.linalg.norm(points[pairs[:, 0]] - points[pairs[:, 1]], axis=1)
        return pairs[lengths < 1.3 * self.settings.analysis.mesh_m]

    @cached_property
    def _capitals(self) -> list[tuple[Geometry, float]]:
        """Less a rim, where the moments are the thin slab's."""
        deeper = ((shape, h) for shape, h in self.framing.capital_shapes if h > self.slab.thickness_m)
        return [(grown(shape, -0.02), h) for shape, h in deeper if shape.intersects(self.slab.region.shape)]

    def depths_m(self, points: Array) -> Array:
        """Of the concrete, capitals included."""
        depths = np.full(len(points), self.slab.thickness_m)
        for shape, depth_m in reversed(self._capitals):
            depths[shapely.contains_xy(shape, points)] = depth_m
        return depths

    @cached_property
    def node_depths_m(self) -> Array:
        return self.depths_m(self.places)

    @property
    def is_cantilever(self) -> bool:
        return self.slab.mark in self.framing.cantilevers and not self.heads

    @cached_property
    def overhangs(self) -> list[Overhang]:
        """The cantilevers within the outline of a panel that is not one as a whole."""
        parts = () if self.is_cantilever else overhangs_of(self.framing)
        return [part for part in parts if part.shape.intersects(self.inner)]

    @cached_property
    def span_m(self) -> float:
        """The short span, a cantilever's length, or the usual span between columns."""
        if self.is_cantilever:
            return float(
                shapely.distance(self.framing.supports_shape, shapely.points(self.forces[0].points)).max() + 0.05
            )
        # An opening that no beam borders does not shorten the span; a blade within the panel does.
        held = self.framing.supports_shape
        framed = [hole for hole in self.slab.region.holes if (shapely.LinearRing(hole) - held).length < 0.1]
        shape = Region(self.slab.region.outline, tuple(framed)).shape
        blades, middle = (blade.line for c in self.framing.columns for blade in c.blades), grown(shape, -0.3)
        if inner := [line.buffer(0.005) for line in blades if middle.intersects(line)]:
            shape -= merged(inner)
        if self.overhangs and not (back := shape - merged(part.shape for part in self.overhangs)).is_empty:
            shape = back
        radius = shapely.maximum_inscribed_circle(shape, 0.005)
        across = 2 * radius.length
        if self.slab.ribs and not self.slab.ribs.two_way:
            rib = shapely.LineString(np.outer((-100, 100), axes(self.slab.angle_deg)[0]) + radius.coords[0])
            across = min(shapely.get_parts(rib & shape), key=shapely.Point(radius.coords[0]).distance).length
        spans = [span for head in self.heads for span in head.spans_m[~head.overhangs]]
        return min(across, float(np.median(spans))) if spans else across

    @property
    def is_one_way(self) -> bool:
        return self.is_cantilever or (not self.heads and self.slab.region.shape.area > 2 * self.span_m**2)

    @property
    def gamma_n(self) -> float:
        """On the whole panel."""
        return slabs.gamma_n(h_m=self.slab.thickness_m) if self.is_cantilever else 1.0

    @cached_property
    def node_gamma_n(self) -> Array:
        """At each node: overhangs and their roots have it too."""
        found = np.full(len(self.forces[0].points), self.gamma_n)
        for part in self.overhangs:
            found[part.with_root(self.forces[0].points)] = slabs.gamma_n(h_m=self.slab.thickness_m)
        return found

    def at_points(self, values: Array, points: Array) -> Array:
        """From the nodes, which are on the first axis. NaN outside the mesh."""
        return np.asarray(LinearNDInterpolator(self._mesh, values)(points))

    @cached_property
    def _strips(self) -> Strips:
        return Strips(self.heads, self._mesh, self.slab.region.shape)

    def averaged(self, moments: Array) -> Array:
        """Across its column strips, if it has any."""
        angle = self.slab.angle_deg
        return turned(self._strips.averaged(turned(moments, angle)), -angle) if self.heads else moments

    @cached_property
    def moments(self) -> Array:
        """Design values, shaped (combination, place, 3)."""
        design = np.concatenate([forces.design_knm_m for forces in self.forces])
        return self.node_gamma_n[:, None] * self.averaged(design)

    @cached_property
    def sagging_knm_m(self) -> Array:
        """Their envelope along its own axes: (axis, place)."""
        return face_envelope(self.moments, self.slab.angle_deg, is_top=False)

    @cached_property
    def hogging_knm_m(self) -> Array:
        return face_envelope(self.moments, self.slab.angle_deg, is_top=True)

    @cached_property
    def permanent_moments(self) -> Array:
        """Of each floor."""
        return self.averaged(np.array([forces.permanent_knm_m for forces in self.forces]))

    @cached_property
    def frequent_moments(self) -> Array:
        return self.averaged(np.concatenate([forces.frequent_knm_m for forces in self.forces]))

    @cached_property
    def bar_moments(self) -> Array:
        """What bands and patches are chosen for: the design values, and enough more to keep their cracks narrow."""
        spare = RIB_MARGIN if self.slab.ribs else 1.0
        return spare * np.concatenate([self.moments, SERVICE_MARGIN * self.frequent_moments])

    def bar_envelope(self, is_top: bool, angle_deg: float) -> Array:
        """Of those, by Wood and Armer, for bars along the axes at that angle: (axis, place)."""
        key = (is_top, round(angle_deg % 180, 6))
        if key not in self._envelopes:
            self._envelopes[key] = face_envelope(self.bar_moments, angle_deg, is_top)
        return self._envelopes[key]

    def frequent_knm_m(self, angle_deg: float) -> Array:
        """mxx and myy in axes at that angle, shaped (combination, place, 2)."""
        return turned(self.frequent_moments, angle_deg)[..., :2]

    @cached_property
    def plain_knm_m(self) -> float:
        """What the concrete resists with no bars. Over ribs, that is in hogging."""
        h, own = self.slab.thickness_m, self.slab.ribs
        modulus = ribs.rib_inertia_m4(own, h_m=h) / ribs.centroid_m(own, h_m=h) / own.spacing_m if own else h**2 / 6
        return 0.85 * self.concrete.fctd_mpa / PLAIN_GAMMA * KN_M2_PER_MPA * modulus

    def least_steel_m2_m(self, role: str) -> float:
        h, own = self.slab.thickness_m, self.slab.ribs
        mean = ribs.rib_area_m2(own, h_m=h) / own.spacing_m if own else h
        return slabs.minimum_steel_m2_m(concrete=self.concrete, h_m=mean, role=role)
