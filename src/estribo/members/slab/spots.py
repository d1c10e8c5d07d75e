"""The places where bending is checked: the mesh's nodes, and enough between them that no missing bar is missed."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely

from estribo.members.slab.moments import sections
from estribo.members.slab.panel import Panel
from estribo.members.slab.panel_plan import places_within
from estribo.members.slab.triangles import short_sides, triangles
from estribo.model.geometry import Array, Indices
from estribo.model.lazy import cached_property

APART_M = 0.08  # the closest pitch of bars


@dataclass(frozen=True, eq=False)
class Spots:
    """Each lies a share of the way from one node to another. The nodes themselves come first."""

    first: Indices
    second: Indices
    share: Array
    points: Array

    def between(self, at_nodes: Array) -> Array:
        if not self.share.any():
            return at_nodes.take(self.first, axis=0)
        share = self.share.reshape(-1, *[1] * (at_nodes.ndim - 1))
        first, second = at_nodes.take(self.first, axis=0), at_nodes.take(self.second, axis=0)
        first *= 1 - share
        second *= share
        first += second
        return first

    def among(self, rows: Indices) -> "Spots":
        return Spots(self.first[rows], self.second[rows], self.share[rows], self.points.take(rows, axis=0))

    @cached_property
    def nearest(self) -> Indices:
        return np.where(self.share > 0.5, self.second, self.first)


def spots_of(panel: Panel, on_sections: Array, is_top: bool) -> Spots:
    """For those moments on that face. A uniform bottom mesh has a rule of its own, and needs only the nodes."""
    if not is_top and not panel.plan.heads:
        nodes = np.arange(len(panel.plan.places))
        return Spots(nodes, nodes, np.zeros(len(nodes)), panel.plan.places)
    every = _every_spot(panel.plan.inner, panel.plan.nodes, panel.plan.mesh_m)
    return every.among(needing_bars(panel, every, on_sections))


def needing_bars(panel: Panel, spots: Spots, on_sections: Array) -> Indices:
    """The nodes, and the spots beside one where the concrete alone would not do."""
    cracked = on_sections.max(axis=1) > panel.plain_knm_m
    return ((spots.share == 0) | cracked[spots.first] | cracked[spots.second]).nonzero()[0]


@lru_cache(maxsize=128)
def _every_spot(inner: shapely.Geometry, mesh_nodes: bytes, mesh_m: float) -> Spots:
    places, sides = places_within(inner, mesh_nodes), short_sides(triangles(mesh_nodes), 1.3 * mesh_m)
    nodes = np.arange(len(places))
    counts = (np.linalg.norm(places[sides[:, 1]] - places[sides[:, 0]], axis=1) / APART_M).astype(int)
    first, second = np.repeat(sides, counts, axis=0).T
    share = (np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts) + 1) / np.repeat(counts + 1, counts)
    starts = places.take(first, axis=0)
    points = starts + share[:, None] * (places.take(second, axis=0) - starts)
    inside = shapely.intersects_xy(inner, points)
    return Spots(
        np.concatenate([nodes, first[inside]]),
        np.concatenate([nodes, second[inside]]),
        np.concatenate([np.zeros(len(nodes)), share[inside]]),
        np.concatenate([places, points[inside]]),
    )


def bar_demand(panel: Panel, is_top: bool) -> tuple[Spots, Array]:
    """The spots, and the moment for which bars on that face are chosen, by (spot, section)."""
    largest = panel.bars_on_sections[int(is_top)]
    spots = spots_of(panel, largest, is_top)
    return spots, spots.between(largest)


def worst_combination(panel: Panel, node: int, section: int, is_top: bool) -> str:
    demand = (-1 if is_top else 1) * (panel.moments[:, node] * sections(panel.slab.angle_deg)[:, section]).sum(axis=1)
    return panel.forces[0].combinations[int(np.maximum(demand, 0).argmax())]
