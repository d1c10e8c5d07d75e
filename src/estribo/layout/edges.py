"""An outline as the straight edges that beams can follow."""

from collections.abc import Iterator
from itertools import groupby, pairwise

import numpy as np
import shapely
from shapely import Geometry, LineString, Polygon

from estribo.model.geometry import Array, Segment

CHORD_M = 0.1  # a kink that strays less from a straight line is none
BOW_M = 0.15  # how far a straight beam may stray from a curved wall, which must still bear on it
FACET_M = 3.0  # three or more shorter edges in a row, with no corner, are a curve
JAMB_M = 0.25


def straightened(polygon: Polygon, openings: Geometry) -> list[Segment]:
    """Anticlockwise. Corners stay where they are; the curves between them become a few chords."""
    ring = shapely.get_coordinates(shapely.orient_polygons(shapely.simplify(polygon, 0.01)).exterior)[:-1]
    steps = np.diff(ring, axis=0, append=ring[:1])
    steps /= np.linalg.norm(steps, axis=1, keepdims=True)
    corners = np.flatnonzero((steps * np.roll(steps, 1, axis=0)).sum(axis=1) < 0.85).tolist() or [0, len(ring) // 2]
    chains = (ring[np.arange(a, b + 1) % len(ring)] for a, b in pairwise([*corners, corners[0] + len(ring)]))
    return [edge for chain in chains for edge in _edges(LineString(chain), openings)]


def _edges(chain: LineString, openings: Geometry) -> Iterator[Segment]:
    edges = (Segment(start=a, end=b) for a, b in pairwise(shapely.simplify(chain, CHORD_M).coords))
    for is_short, group in groupby(edges, key=lambda edge: edge.length_m < FACET_M):
        facets = list(group)
        if is_short and len(facets) >= 3:
            first, last = shapely.line_locate_point(chain, shapely.points([facets[0].start, facets[-1].end]))
            facets = _chords(chain, first, last, openings) if last > first else facets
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
            far = min(far, max((here + len(points)) // 2, len(points) - 12))  # the last chord is no stub
            far = next((i for i in range(far, here + 7, -1) if is_clear[i]), far)
        kinks.append(max(far, here + 1))
    return [Segment(start=tuple(a), end=tuple(b)) for a, b in pairwise(points[kinks].tolist())]


def _bow_m(points: Array) -> float:
    return float(abs(Segment(start=tuple(points[0]), end=tuple(points[-1])).offsets(points)).max())
