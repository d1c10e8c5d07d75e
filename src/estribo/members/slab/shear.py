"""One-way shear along a panel's beams, blades and walls, from its reactions."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from estribo.members.common.worst import worst
from estribo.members.slab.bottom import safety_moments
from estribo.members.slab.panel import Panel
from estribo.members.slab.placed import Nearby, PlacedFace, placed_face
from estribo.members.slab.roots import Root
from estribo.model.bars import BarSet
from estribo.model.checks import Check
from estribo.model.forces import SlabForces
from estribo.model.geometry import Array, Indices
from estribo.nbr import shear

SHEAR_OVER_M = 1.5  # reactions are averaged over this length of support
ABREAST_M = 0.4
BARS_FROM_M = 0.20  # a thinner slab gains more by thickening
REMEDY = "Thicken the slab, add bars across that support, or relieve it with a beam or a column"


def on_axes(forces: SlabForces) -> Indices:
    """For each supported node, the one on its support's axis that it counts with.

    A node on a blade's face and the one abreast of it pass the slab's moment as two large forces, which are no shear.
    """
    return _on_axes(forces.points[forces.supported], forces.support_lengths_m)


def _on_axes(points: Array, lengths_m: Array) -> Indices:
    found, axis, off = np.arange(len(points)), np.flatnonzero(lengths_m > 0), np.flatnonzero(lengths_m <= 0)
    if len(axis) and len(off):
        away, nearest = KDTree(points[axis]).query(points[off])
        found[off[away < ABREAST_M]] = axis[nearest[away < ABREAST_M]]
    return found


@lru_cache(maxsize=64)  # for the panel's other floors, and the next pass
def _windows(supports: bytes) -> tuple[Indices, Array, Array]:
    """From each supported node's x, y, length and punched share: where shear is read, from what, over what length."""
    table = np.frombuffer(supports).reshape(-1, 4)
    points, whole_m, left = table[:, :2], table[:, 2], 1 - table[:, 3]
    counted_at = _on_axes(points, whole_m)[left > 0]
    read = np.unique(counted_at)
    lengths_m, nearest = (whole_m * left)[read], cdist(points[read], points[read]).argsort(axis=0, kind="stable")
    lengths, window = lengths_m[nearest], np.zeros(nearest.shape)
    # The window tapers, so that it cannot part the two forces by which close nodes pass a moment.
    window[nearest, np.arange(len(read))] = (1.5 - (lengths.cumsum(axis=0) - lengths / 2) / SHEAR_OVER_M).clip(0, 1)
    return read, window[read.searchsorted(counted_at)] * left[left > 0, None], np.maximum(lengths_m @ window, 0.5)


def shears_kn_m(forces: SlabForces, punched: Array) -> tuple[Indices, Array]:
    """The supported nodes at which it is read, and its values: (combination, node).

    `punched` is the share of each one's reaction that a punching check answers for instead.
    """
    supports = np.column_stack([forces.points[forces.supported], forces.support_lengths_m, punched]).astype(float)
    (read, weights, over_m), kept = _windows(supports.tobytes()), np.flatnonzero(punched < 1)
    total = forces.reactions_kn[:, kept] @ weights
    if forces.inner_lines is not None and forces.from_right_kn is not None:
        lines = forces.inner_lines[kept]
        for own in (lines == line for line in np.unique(lines[lines >= 0])):
            right = forces.from_right_kn[:, kept[own]] @ weights[own]
            left = forces.reactions_kn[:, kept[own]] @ weights[own] - right
            total -= np.where(abs(left) < abs(right), left, right)
    return read, abs(total) / over_m


def shear_checks(panel: Panel, bottom: PlacedFace, top: PlacedFace, punched: Array) -> Iterator[Check]:
    forces = panel.forces[0]
    if (punched >= 1).all():
        return
    read, shears = shears_kn_m(forces, punched)
    nodes = forces.supported[read]
    (area, d, usual), demand = _usual(panel, bottom, top), panel.plan.node_gamma_n[nodes] * shears
    steel, depth = np.full(demand.shape, area), np.full(demand.shape, d)
    for index in np.flatnonzero(demand.max(axis=0) > usual).tolist() if panel.framing.line_supports else ():
        root = Root(panel, forces.points[nodes[index]])
        stretched = root.stretched(forces.design_knm_m) & (demand[:, [index]] > usual)
        faces = (face for face in (bottom, top) if stretched[:, int(face.is_top)].any())
        found = [(root.steel(Nearby(face.bars), face.runs.top_m, face.is_top), int(face.is_top)) for face in faces]
        for there, side in sorted(found, reverse=True):  # where both faces are in tension, the weaker counts
            steel[stretched[:, side], index], depth[stretched[:, side], index] = there
    capacity = shear.v_rd1_kn(concrete=panel.concrete, d_m=depth, as_m2=steel)
    inputs = {"x_m": forces.points[nodes, 0], "y_m": forces.points[nodes, 1], "d_m": depth, "as_cm2_m": 1e4 * steel}
    yield worst("shear", shear.SLAB_SHEAR, demand, capacity, "kN/m", forces.combinations, inputs, REMEDY)


def bars_for_shear(panel: Panel, forces: SlabForces, faces: tuple[Nearby, Nearby], punched: Array) -> Iterator[BarSet]:
    """Across a support, wherever they spare the slab more depth. They are added to `faces`, the bottom and the top."""
    if (punched >= 1).all() or not panel.framing.line_supports:
        return
    least = shear.v_rd1_kn(concrete=panel.concrete, d_m=panel.slab.thickness_m - panel.cover_m - 0.03, as_m2=0.0)
    read, shears = shears_kn_m(forces, punched)
    nodes = forces.supported[read]
    demand = panel.plan.node_gamma_n[nodes] * shears
    if demand.max() <= least:
        return
    usual = _usual(
        panel, placed_face(panel, faces[0].bars, 0.0, False), placed_face(panel, faces[1].of(panel), 0.0, True)
    )[2]
    for index in (index for index in np.argsort(-demand.max(axis=0)).tolist() if demand[:, index].max() > usual):
        root = Root(panel, forces.points[nodes[index]])
        asked = (root.stretched(forces.design_knm_m) * demand[:, [index]]).max(axis=0)
        for side in np.flatnonzero(asked > usual).tolist():
            faces[side].add(added := list(root.bars(faces[side], bool(side), asked[side])))
            yield from added


def _usual(panel: Panel, bottom: PlacedFace, top: PlacedFace) -> tuple[float, float, float]:
    """The steel that most of the panel has, its depth, and VRd1 with it."""
    if panel.plan.is_cantilever:
        areas, depths, _ = top.on_axes[np.argmax(safety_moments(panel))]
        area, d = (float(np.median(values[panel.forces[0].supported])) for values in (areas, depths))
    else:
        area, d = (min(values) for values in zip(*bottom.usual, strict=True))
    return area, d, float(shear.v_rd1_kn(concrete=panel.concrete, d_m=d, as_m2=area))
