"""Triangles over a panel's nodes, to read values between them."""

from functools import lru_cache

import numpy as np
from scipy.spatial import Delaunay

from estribo.model.geometry import Array, Indices


@lru_cache(maxsize=128)  # a change elsewhere on the floor leaves most panels their nodes
def triangles(nodes: bytes) -> Delaunay:
    return Delaunay(np.frombuffer(nodes).reshape(-1, 2))


def short_sides(mesh: Delaunay, longest_m: float) -> Indices:
    """The pairs of neighbouring nodes."""
    starts, others = mesh.vertex_neighbor_vertices
    pairs = np.column_stack([np.repeat(np.arange(len(starts) - 1), np.diff(starts)), others]).astype(np.intp)
    pairs = pairs[pairs[:, 0] < pairs[:, 1]]
    return pairs[np.linalg.norm(mesh.points[pairs[:, 0]] - mesh.points[pairs[:, 1]], axis=1) < longest_m]


def corner_weights(mesh: Delaunay, within: Indices, points: Array) -> Array:
    """Of each point, on the corners of the triangle that it lies `within`."""
    a, b, c = mesh.points[mesh.simplices[within]].transpose(1, 2, 0) - points.T
    areas = np.column_stack([p[0] * q[1] - p[1] * q[0] for p, q in ((b, c), (c, a), (a, b))])
    return np.asarray(areas / areas.sum(axis=1, keepdims=True))
