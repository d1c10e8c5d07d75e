"""An outline as the straight edges that beams can follow."""

from collections.abc import Iterator
from itertools import groupby, pairwise

import numpy as np
import shapely
from shapely import Geometry, LineString, Polygon
from shapely.ops import substring

from estribo.model.geometry import Array, Segment

CHORD_M = 0.1  # a kink that strays less from a straight line is none
BOW_M = 0.15  # how far a straight beam may stray from a curved wall, which must still bear on it
FACET_M = 3.0  # three or more shorter edges in a row, with no corner, are a curve
NICK_M = 0.05  # where the chords of a curved wall meet
CORNER_COSINE = 0.85
JAMB_M = 0.25


class Facet(Segment):
    """An edge that stands for a part of a curve."""


def straightened(polygon: Polygon, openings: Geometry, known: list[Segment]) -> list[Segment]:
    """Anticlockwise. Corners stay where they are; the curves between them become a few chords.

    `known` gathers those chords, so that every level takes the same.
    """
    ring, cosines = _turns(polygon, NICK_M)
    if ((cosines > CORNER_COSINE) & (cosines < 0.999)).sum() < 3:  # it has no curve, and so no nicks to smooth
        ring, cosines = _turns(polygon, 0.01)
    corners = np.flatnonzero(cosines < CORNER_COSINE).tolist() or [0, len(ring) // 2]
    chains = (ring[np.arange(a, b + 1) % len(ring)] for a, b in pairwise([*corners, corners[0] + len(ring)]))
    return [edge for chain in chains for edge in _edges(LineString(chain), openings, known)]


def _turns(polygon: Polygon, within_m: float) -> tuple[Array, Array]:
    ring = shapely.get_coordinates(shapely.orient_polygons(shapely.simplify(polygon, within_m)).exterior)[:-1]
    steps = np.diff(ring, axis=0, append=ring[:1])
    steps /= np.linalg.norm(steps, axis=1, keepdims=True)
    return ring, (steps * np.roll(steps, 1, axis=0)).sum(axis=1)


def _edges(chain: LineString, openings: Geometry, known: list[Segment]) -> Iterator[Segment]:
    edges = (Segment(start=a, end=b) for a, b in pairwise(shapely.simplify(chain, CHORD_M).coords))
    for is_short, group in groupby(edges, key=lambda edge: edge.length_m < FACET_M):
        facets = list(group)
        first, last = shapely.line_locate_point(chain, shapely.points([facets[0].start, facets[-1].end]))
        if is_short and len(facets) >= 3 and last > first:
            band = substring(chain, first, last).buffer(2 * BOW_M)
            facets = [facet for facet in known if (facet.line & band).length > 0.6 * facet.length_m]
            facets.sort(key=lambda facet: chain.project(facet.line.centroid))
            if not 0.8 < sum(facet.length_m for facet in facets) / (last - first) < 1.3:
                facets = _chords(chain, first, last, openings)
                known += facets
        yield from facets


def _chords(curve: LineString, from_m: float, to_m: float, openings: Geometry) -> list[Segment]:
    """The fewest. Each kink needs a column, so it avoids the doors and windows where it can."""
    stations = np.linspace(from_m, to_m, max(2, round((to_m - from_m) / 0.1)))
    spots = shapely.line_interpolate_point(curve, stations)
    points, is_clear = shapely.get_coordinates(spots), ~shapely.dwithin(openings, spots, JAMB_M)
    kinks = [0]
    while (here := kinks[-1]) < len(points) - 1:
        far = here + 1
        while far + 1 < len(points) and _bow_m(points[here : far + 2]) <= BOW_M:
            far += 1
        if far < len(points) - 1:
            far = min(far, max((here + len(points)) // 2, len(points) - 8))  # the last chord is no stub
            far = next((i for i in range(far, here + 4, -1) if is_clear[i]), far)
        kinks.append(max(far, here + 1))
    return [Facet(start=tuple(a), end=tuple(b)) for a, b in pairwise(points[kinks].tolist())]


def _bow_m(points: Array) -> float:
    return float(abs(Segment(start=tuple(points[0]), end=tuple(points[-1])).offsets(points)).max())
