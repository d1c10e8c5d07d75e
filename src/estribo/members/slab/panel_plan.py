"""A slab panel's plan: its clear area, its kind, and the places that are checked. No force changes it."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely
from scipy.spatial import Delaunay
from shapely import Geometry

from estribo.members.slab.heads import Head, heads_of
from estribo.members.slab.moments import turned
from estribo.members.slab.overhangs import Overhang, overhangs_of
from estribo.members.slab.plan import by_plan, off_supports, prepared
from estribo.members.slab.strips import Strips
from estribo.members.slab.triangles import corner_weights, triangles
from estribo.model.framing import Framing
from estribo.model.geometry import Array, Region, axes, merged, polygons
from estribo.model.lazy import cached_property
from estribo.model.plan import grown
from estribo.model.structure import Slab
from estribo.nbr import slabs

INSET_M = 0.135  # half the widest pitch and the cover, so that each place checked has a bar of its own panel


@dataclass(frozen=True, eq=False)
class PanelPlan:
    framing: Framing
    slab: Slab
    nodes: bytes  # the points of its mesh, in a form that can be a key
    mesh_m: float

    @cached_property
    def points(self) -> Array:
        return np.frombuffer(self.nodes).reshape(-1, 2)

    @cached_property
    def clear(self) -> Geometry:
        return prepared(merged(polygons(off_supports(self.framing, self.slab.region), 0.005)))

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
        inner = _inner(self.clear)
        return self.slab.region.shape.point_on_surface() if inner.is_empty else inner

    @cached_property
    def places(self) -> Array:
        """The mesh's nodes, those near an edge moved a little into the panel. They keep their moments."""
        return places_within(self.inner, self.nodes)

    @cached_property
    def mesh(self) -> Delaunay:
        return triangles(self.nodes)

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

    @cached_property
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
            return float(shapely.distance(self.framing.supports_shape, shapely.points(self.points)).max() + 0.05)
        # An opening that no beam borders does not shorten the span; a blade within the panel does.
        held = self.framing.supports_shape
        framed = [hole for hole in self.slab.region.holes if (shapely.LinearRing(hole) - held).length < 0.1]
        shape = Region(self.slab.region.outline, tuple(framed)).shape
        blades = [blade.line for c in self.framing.columns for blade in c.blades]
        middle = grown(shape, -0.3) if blades else shape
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

    @cached_property
    def is_one_way(self) -> bool:
        return self.is_cantilever or (not self.heads and self.slab.region.shape.area > 2 * self.span_m**2)

    @property
    def gamma_n(self) -> float:
        """On the whole panel."""
        return slabs.gamma_n(h_m=self.slab.thickness_m) if self.is_cantilever else 1.0

    @cached_property
    def node_gamma_n(self) -> Array:
        """At each node: overhangs and their roots have it too."""
        found = np.full(len(self.points), self.gamma_n)
        for part in self.overhangs:
            found[part.with_root(self.points)] = slabs.gamma_n(h_m=self.slab.thickness_m)
        return found

    def at_points(self, values: Array, points: Array) -> Array:
        """From the nodes, which are on the first axis. NaN outside the mesh."""
        found = self.mesh.find_simplex(points)
        weights = np.where(found[:, None] < 0, np.nan, corner_weights(self.mesh, found, points))
        return np.asarray(np.einsum("pc,pc...->p...", weights, values[self.mesh.simplices[found]]))

    @cached_property
    def _strips(self) -> Strips:
        return Strips(self.heads, self.mesh, self.slab.region.shape)

    def averaged(self, moments: Array) -> Array:
        """Across its column strips, if it has any."""
        angle = self.slab.angle_deg
        return turned(self._strips.averaged(turned(moments, angle)), -angle) if self.heads else moments


panel_plan = by_plan(PanelPlan)


# These ask only for the panel's own shape, so they serve other floors, and outlast a change elsewhere on this one.
@lru_cache(maxsize=128)
def _inner(clear: Geometry) -> Geometry:
    return prepared(grown(clear, -INSET_M))


@lru_cache(maxsize=128)
def places_within(inner: Geometry, nodes: bytes) -> Array:
    places = np.frombuffer(nodes).reshape(-1, 2).copy()
    moved = ~shapely.contains_xy(inner, places)
    places[moved] = shapely.get_coordinates(shapely.shortest_line(inner, shapely.points(places[moved])))[::2]
    return places
