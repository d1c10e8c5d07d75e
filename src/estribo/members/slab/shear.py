"""One-way shear along a panel's beams, blades and walls, from its reactions."""

from collections.abc import Iterator

import numpy as np
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from estribo.members.slab.bottom import safety_moments
from estribo.members.slab.deflection import THICKEN
from estribo.members.slab.panel import Panel
from estribo.members.slab.placed import PlacedFace
from estribo.members.worst import worst
from estribo.model.checks import Check
from estribo.model.forces import SlabForces
from estribo.model.geometry import Array, Indices
from estribo.nbr import shear

SHEAR_OVER_M = 1.5  # reactions are averaged over this length of support
ABREAST_M = 0.4


def on_axes(forces: SlabForces) -> Indices:
    """For each supported node, the one on its support's axis that it counts with.

    A node on a blade's face and the one abreast of it pass the slab's moment as two large forces, which are no shear.
    """
    points, found = forces.points[forces.supported], np.arange(len(forces.supported))
    axis, off = np.flatnonzero(forces.support_lengths_m > 0), np.flatnonzero(forces.support_lengths_m <= 0)
    if len(axis) and len(off):
        away, nearest = KDTree(points[axis]).query(points[off])
        found[off[away < ABREAST_M]] = axis[nearest[away < ABREAST_M]]
    return found


def shears_kn_m(forces: SlabForces, punched: Array) -> tuple[Indices, Array]:
    """The supported nodes at which it is read, and its values: (combination, node).

    `punched` is the share of each one's reaction that a punching check answers for instead.
    """
    counted_at = on_axes(forces)
    kept = np.flatnonzero(punched < 1)
    read = np.unique(counted_at[kept])
    points, lengths_m = forces.points[forces.supported[read]], (forces.support_lengths_m * (1 - punched))[read]
    nearest = cdist(points, points).argsort(axis=0, kind="stable")
    lengths, window = lengths_m[nearest], np.zeros(nearest.shape)
    # The window tapers, so that it cannot part the two forces by which close nodes pass a moment.
    np.put_along_axis(
        window, nearest, np.clip(1.5 - (lengths.cumsum(axis=0) - lengths / 2) / SHEAR_OVER_M, 0, 1), axis=0
    )
    weights = window[read.searchsorted(counted_at[kept])] * (1 - punched[kept, None])
    total = forces.reactions_kn[:, kept] @ weights
    if forces.inner_lines is not None and forces.from_right_kn is not None:
        lines = forces.inner_lines[kept]
        for own in (lines == line for line in np.unique(lines[lines >= 0])):
            right = forces.from_right_kn[:, kept[own]] @ weights[own]
            left = forces.reactions_kn[:, kept[own]] @ weights[own] - right
            total -= np.where(abs(left) < abs(right), left, right)
    return read, abs(total) / np.maximum(lengths_m @ window, 0.5)


def shear_checks(panel: Panel, bottom: PlacedFace, top: PlacedFace, punched: Array) -> Iterator[Check]:
    forces = panel.forces[0]
    if (punched >= 1).all():
        return
    read, shears = shears_kn_m(forces, punched)
    nodes = forces.supported[read]
    if panel.is_cantilever:
        areas, depths, _ = top.along_axis(int(np.argmax(safety_moments(panel))))
        d, area = float(np.median(depths[forces.supported])), float(np.median(areas[forces.supported]))
    else:
        area, d = (min(float(np.median(bottom.along_axis(axis)[item])) for axis in (0, 1)) for item in (0, 1))
    capacity = shear.v_rd1_kn(concrete=panel.concrete, d_m=d, as_m2=area)
    inputs = {"x_m": forces.points[nodes, 0], "y_m": forces.points[nodes, 1], "d_m": d, "as_cm2_m": 1e4 * area}
    demand = panel.node_gamma_n[nodes] * shears
    yield worst("shear", shear.SLAB_SHEAR, demand, capacity, "kN/m", forces.combinations, inputs, THICKEN)
