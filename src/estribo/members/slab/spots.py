"""The places where bending is checked: the mesh's nodes, and enough between them that no missing bar is missed."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from estribo.members.slab.panel import Panel, batches
from estribo.model.geometry import Array, Indices

ANGLES_DEG = np.arange(0, 180, 7.5)  # the sections tried at each place, from the panel's own axis
APART_M = 0.08  # the closest pitch of bars


def sections(angle_deg: float) -> Array:
    """Takes mxx, myy, mxy to the moment on each section."""
    angles = np.radians(ANGLES_DEG + angle_deg)
    return np.stack([np.cos(angles) ** 2, np.sin(angles) ** 2, np.sin(2 * angles)])


@dataclass(frozen=True, eq=False)
class Spots:
    """Each lies a share of the way from one node to another. The nodes themselves come first."""

    first: Indices
    second: Indices
    share: Array
    points: Array

    def between(self, at_nodes: Array) -> Array:
        share = self.share.reshape(-1, *[1] * (at_nodes.ndim - 1))
        return at_nodes[self.first] * (1 - share) + at_nodes[self.second] * share

    @cached_property
    def nearest(self) -> Indices:
        return np.where(self.share > 0.5, self.second, self.first)


def spots_of(panel: Panel, demand_knm_m: Array, is_top: bool) -> Spots:
    """`demand_knm_m` is each node's largest. A uniform bottom mesh has a rule of its own, and needs only the nodes."""
    places, nodes = panel.places, np.arange(len(panel.places))
    if not is_top and not panel.heads:
        return Spots(nodes, nodes, np.zeros(len(nodes)), places)
    sides = panel.sides[(demand_knm_m[panel.sides] > panel.plain_knm_m).any(axis=1)]
    counts = (np.linalg.norm(places[sides[:, 1]] - places[sides[:, 0]], axis=1) / APART_M).astype(int)
    first, second = np.repeat(sides, counts, axis=0).T
    share = (np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts) + 1) / np.repeat(counts + 1, counts)
    points = places[first] + share[:, None] * (places[second] - places[first])
    inside = shapely.intersects_xy(panel.inner, points)
    return Spots(
        np.concatenate([nodes, first[inside]]),
        np.concatenate([nodes, second[inside]]),
        np.concatenate([np.zeros(len(nodes)), share[inside]]),
        np.concatenate([places, points[inside]]),
    )


def envelope(panel: Panel, moments: Array, is_top: bool) -> tuple[Spots, Array]:
    """The spots, and the largest moment that stretches that face, by (spot, section)."""
    on_sections = (-1 if is_top else 1) * sections(panel.slab.angle_deg)
    largest = np.zeros((moments.shape[1], len(ANGLES_DEG)))
    for part in batches(len(largest), 3 * len(moments)):
        demand = (moments[:, part].reshape(-1, 3) @ on_sections).reshape(len(moments), -1, len(ANGLES_DEG))
        largest[part] = demand.max(axis=0, initial=0.0)
    spots = spots_of(panel, largest.max(axis=1), is_top)
    return spots, spots.between(largest)


def worst_combination(panel: Panel, node: int, section: int, is_top: bool) -> str:
    demand = (-1 if is_top else 1) * (panel.moments[:, node] * sections(panel.slab.angle_deg)[:, section]).sum(axis=1)
    return panel.forces[0].combinations[int(np.maximum(demand, 0).argmax())]
