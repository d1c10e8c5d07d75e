"""The slabs beside each bar of a floor's beams: they are its flanges, and a cantilever among them may twist it."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from estribo.fem.mesh import Mesh
from estribo.model.framing import Framing
from estribo.model.geometry import Array, Indices, Mask, axes
from estribo.model.structure import Slab
from estribo.nbr.flexure import flange_wing_m


def slabs_beside(mesh: Mesh, bars: Indices) -> Indices:
    """The index of the slab to the left of each bar and of that to its right, or -1: shaped (bar, 2)."""
    count, on_beam = len(mesh.points), np.zeros(len(mesh.points), dtype=bool)
    on_beam[bars] = True
    starts, ends = mesh.triangles, mesh.triangles[:, [1, 2, 0]]
    triangle, side = np.nonzero(on_beam[starts] & on_beam[ends])
    sides = (starts[triangle, side] * count + ends[triangle, side]).tolist()
    to_left = dict(zip(sides, mesh.region_of[triangle].tolist(), strict=True))
    both_ways = (bars * count + bars[:, ::-1]).ravel().tolist()
    return np.array([to_left.get(side, -1) for side in both_ways], dtype=np.intp).reshape(-1, 2)


def unbalanced(framing: Framing, beside: Indices, directions: Array) -> Mask:
    """The bars that hold a cantilever with no slab behind it. Ribs or joists that run along one hold nothing down."""
    hanging = np.array([*(slab.mark in framing.cantilevers for slab in framing.slabs), False])[beside]
    alone = hanging.sum(axis=1) == 1
    for bar, behind in zip(np.flatnonzero(alone), beside[alone][~hanging[alone]].tolist(), strict=True):
        alone[bar] = behind < 0 or _spans_along(framing.slabs[behind], directions[bar])
    return alone


def _spans_along(slab: Slab, direction: Array) -> bool:
    return bool(slab.ribs and not slab.ribs.two_way and abs(axes(slab.angle_deg)[0] @ direction) > 0.5)


def flanges_m(framing: Framing, beside: Indices, stations: Sequence[Array]) -> Array:
    """For each bar, the width and depth of slab that acts with it: 0.06 of its span on each side that has one."""
    spans = []
    for beam, own in zip(framing.beams, stations, strict=True):
        ends = sorted({-1e-3, *(joint.middle_m for joint in framing.seats(beam)), beam.length_m + 1e-3})
        numbers = (bisect_left(ends, (a + b) / 2, 1, len(ends) - 1) for a, b in pairwise(own.tolist()))
        spans += [ends[number] - ends[number - 1] for number in numbers]
    depths = np.array([*(slab.flange_m or np.inf for slab in framing.slabs), np.inf])[beside]
    sides = np.isfinite(depths).sum(axis=1)
    return np.column_stack([flange_wing_m(span_m=np.array(spans)) * sides, np.where(sides, depths.min(axis=1), 0.0)])
