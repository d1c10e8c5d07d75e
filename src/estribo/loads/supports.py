"""What each edge of a slab rests on, and whether the slab is continuous there."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import compress, groupby, pairwise

import numpy as np
import shapely
from shapely import Geometry, STRtree

from estribo.model.framing import Framing
from estribo.model.geometry import Point, Segment, point, polygons, straight_pieces
from estribo.model.joints import TOUCH_M
from estribo.model.lazy import cached_property
from estribo.model.loads import Support
from estribo.model.structure import Slab

SHORTEST_M = 0.1  # a shorter stretch of an edge is taken as part of the next
PARALLEL = 0.05  # the sine of the largest angle between an edge and what it rests on

Edge = Segment | Support  # a plain segment is free


@dataclass(frozen=True)
class Bearer:
    mark: str
    axis: Segment
    width_m: float

    @cached_property
    def shape(self) -> Geometry:
        return self.axis.strip(self.width_m + 2 * TOUCH_M)


@dataclass(frozen=True, eq=False)
class Supports:
    framing: Framing

    @cached_property
    def bearers(self) -> list[Bearer]:
        """The beams, then the walls, then the blades of the cores."""
        found = [Bearer(beam.mark, beam, beam.width_m) for beam in self.framing.beams]
        found += [Bearer(wall.mark, wall, wall.thickness_m) for wall in self.framing.walls]
        return found + [Bearer(c.mark, blade, blade.thickness_m) for c in self.framing.columns for blade in c.blades]

    @cached_property
    def _tree(self) -> STRtree:
        return STRtree([bearer.shape for bearer in self.bearers])

    def rings(self, slab: Slab) -> Iterator[list[Edge]]:
        """Each closed run of edges, with the slab on its left. A beam inside the slab is one: there and back."""
        shape = shapely.orient_polygons(shapely.simplify(slab.region.shape, 2e-3))
        for ring in (ring for part in polygons(shape) for ring in (part.exterior, *part.interiors)):
            corners = map(point, shapely.get_coordinates(ring).tolist())
            sides = [Segment(start=start, end=end) for start, end in pairwise(corners) if start != end]
            yield [
                edge
                for side, along in zip(sides, self._along(sides), strict=True)
                for edge in self._edges(slab, side, along)
            ]
        near = [self.bearers[i] for i in sorted(self._tree.query(shape).tolist())]
        crossing = shapely.intersects(shape.buffer(-TOUCH_M), [bearer.axis.line for bearer in near])
        for bearer in compress(near, crossing):
            for piece in straight_pieces(bearer.axis.line & shape):
                if shape.boundary.distance(piece.line.centroid) > bearer.width_m / 2 + TOUCH_M:
                    ways = ((piece.start, piece.end), (piece.end, piece.start))
                    yield [Support(start=start, end=end, mark=bearer.mark, fixed=True) for start, end in ways]

    def _along(self, sides: list[Segment]) -> list[list[Bearer]]:
        """The bearers that each side lies on."""
        found: list[list[Bearer]] = [[] for _ in sides]
        lines = shapely.linestrings(np.reshape([(side.start, side.end) for side in sides], (-1, 2, 2)))
        for side, met in sorted(self._tree.query(lines, "intersects").T.tolist()):
            if abs(math.sin(math.radians(self.bearers[met].axis.angle_deg - sides[side].angle_deg))) < PARALLEL:
                found[side].append(self.bearers[met])
        return found

    def _edges(self, slab: Slab, side: Segment, along: list[Bearer]) -> Iterator[Edge]:
        reach = max((bearer.width_m for bearer in along), default=0.0) + TOUCH_M
        # A cantilever fixes nothing: it is the one that needs holding.
        others = self.framing.slabs_at(side.strip(2 * reach))
        behind = [other for other in others if other is not slab and other.mark not in self.framing.cantilevers]
        corners = [end for bearer in along for end in (bearer.axis.start, bearer.axis.end)]
        corners += [corner for other in behind for corner in other.region.outline]

        def rest(stretch: tuple[float, float]) -> tuple[str, bool] | None:
            middle = sum(stretch) / 2
            bearer = next((b for b in along if shapely.contains_xy(b.shape, *side.xy(middle))), None)
            fixed = any(shapely.contains_xy(other.region.shape, *side.xy(middle, -reach)) for other in behind)
            return (bearer.mark, fixed) if bearer else None

        for kind, run in groupby(pairwise(_stations(side, corners, reach)), key=rest):
            stretches = list(run)
            start, end = point(side.xy(stretches[0][0])), point(side.xy(stretches[-1][1]))
            yield Support(start=start, end=end, mark=kind[0], fixed=kind[1]) if kind else Segment(start=start, end=end)


def _stations(side: Segment, corners: list[Point], reach_m: float) -> list[float]:
    """Where what is under or beyond a side may change."""
    stations = [0.0]
    for station in sorted(side.reach([corner])[0] for corner in corners if abs(side.offset(corner)) <= reach_m):
        if stations[-1] + SHORTEST_M < station < side.length_m - SHORTEST_M:
            stations.append(station)
    return [*stations, side.length_m]
