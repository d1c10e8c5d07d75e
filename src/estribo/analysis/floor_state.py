"""What a floor's displacements give: the moments and reactions of its slabs, and the forces on its columns."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from estribo.analysis.floor_loads import MeshLoads
from estribo.analysis.floor_mesh import FloorMesh
from estribo.analysis.two_sides import inner_lines, right_corners
from estribo.fem.links import plan_links
from estribo.fem.panel import Plates
from estribo.fem.solvers import Matrix, summed
from estribo.fem.strips import shear_averages, strip_averages
from estribo.model.geometry import Array, Indices
from estribo.model.lazy import cached_property

STRIP_M = 1.0


@dataclass(frozen=True, eq=False)
class FloorState:
    """The last axis runs over the states. What concerns the slabs waits until asked for: some passes never do."""

    readings: "Readings"
    moved: Array  # w, rx and ry of each node
    e_kn_m2: float  # of the plates
    factors: Array  # of the load cases
    bar_ends: Array  # (bar, 6, state): what the nodes put on each bar, in its axes
    holding: Array  # the forces that hold the heads

    @cached_property
    def deflection_m(self) -> Array:
        """(node, state), downward."""
        return -self.moved[::3]

    @cached_property
    def moments_knm_m(self) -> Array:
        """(site, 3, state)."""
        return self._from_moments(self.readings.strips, 3)

    @cached_property
    def shears_kn_m(self) -> Array | None:
        """(site, 2, state)."""
        return None if self.readings.shears is None else self._from_moments(self.readings.shears, 2)

    def _from_moments(self, means: Matrix, count: int) -> Array:
        moments = self.readings.plates.moments @ (self.e_kn_m2 * self.moved)
        return (means @ moments).reshape(-1, count, self.moved.shape[1])

    @cached_property
    def reactions_kn(self) -> Array:
        """(site, state): what a slab puts on the node."""
        return self._forces(self.readings.plates.vertical_forces, self.readings.on_sites)

    @cached_property
    def from_right_kn(self) -> Array | None:
        """The part of it from the right of a support that lies within the slab."""
        return self._forces(*self.readings.right) if self.readings.right else None

    def _forces(self, of_displacements: Matrix, of_cases: Array) -> Array:
        return of_displacements @ (self.e_kn_m2 * self.moved) + of_cases @ self.factors

    @cached_property
    def joints(self) -> Array:
        """(column, 3, state): F, F ey and F ex that the floor puts on each column."""
        return (self.readings.to_centres @ self.holding).reshape(-1, 3, self.moved.shape[1])


@dataclass(frozen=True, eq=False)
class Readings:
    """They depend on no stiffness but the plates' modulus."""

    layout: FloorMesh
    loads: MeshLoads
    plates: Plates

    @cached_property
    def supported(self) -> list[tuple[Indices, Array]]:
        """For each slab: which of its sites lie on a support, and the length of support that each stands for."""
        layout, borne, found = self.layout, self.layout.holds.of_node >= 0, []
        borne[layout.bars] = borne[layout.bearing_pieces] = True
        halves = np.linalg.norm(np.diff(layout.mesh.points[layout.supports], axis=1)[:, 0], axis=1) / 2
        for slab in range(len(layout.framing.slabs)):
            nodes, in_slab = self.plates.site_nodes[self.plates.sites_of(slab)], np.zeros(len(borne), bool)
            in_slab[nodes] = True
            own, sites = in_slab[layout.supports].all(axis=1), np.flatnonzero(borne[nodes])
            lengths = np.bincount(layout.supports[own].ravel(), np.repeat(halves[own], 2), len(borne))
            found.append((sites, lengths[nodes[sites]].astype(float)))
        return found

    @cached_property
    def columns_under(self) -> list[list[int]]:
        """For each slab, the columns that it touches."""
        framing = self.layout.framing
        found: dict[str, list[int]] = {slab.mark: [] for slab in framing.slabs}
        for index, column in enumerate(framing.columns):
            for slab in framing.slabs_at(column.shape):
                found[slab.mark].append(index)
        return list(found.values())

    @cached_property
    def strips(self) -> Matrix:
        angles = tuple(slab.angle_deg for slab in self.layout.framing.slabs)
        return self.layout.mesh.kept("means", angles, lambda: strip_averages(self.plates, np.array(angles), STRIP_M))

    @cached_property
    def shears(self) -> Matrix | None:
        """A solid slab on beams has no need of them: its reactions are its largest shears."""
        framing = self.layout.framing
        if not framing.flat_slabs and not any(slab.ribs for slab in framing.slabs):
            return None
        angles = np.array([slab.angle_deg for slab in framing.slabs])
        return shear_averages(self.plates, angles, STRIP_M) @ self.plates.shears

    @cached_property
    def inner_lines(self) -> Indices:
        return inner_lines(self.layout)

    @cached_property
    def right(self) -> tuple[Matrix, Array] | None:
        """What displacements, and each load case, add to the reactions from the right of those lines."""
        corners = right_corners(self.layout, self.inner_lines)
        if not corners.any():
            return None
        loads = summed(self.loads.corners_kn[corners], self.plates.corner_sites[corners], len(self.on_sites))
        return self.plates.vertical_forces_of(corners), loads

    @cached_property
    def to_centres(self) -> Matrix:
        """Takes the forces that hold the heads to F, F ey and F ex on each column."""
        holds, columns = self.layout.holds, self.layout.framing.columns
        matrix = np.zeros((len(columns), 3, holds.size))
        for index, column in enumerate(columns):
            links = plan_links(holds.holders[index].points - column.centre)[:, 2:5, 2:5]
            matrix[index, :, holds.dofs(index)] = links.reshape(-1, 3).T * np.array([1, 1, -1])[:, None]
        return sparse.csr_array(matrix.reshape(3 * len(columns), holds.size))

    @cached_property
    def on_sites(self) -> Array:
        return summed(self.loads.corners_kn, self.plates.corner_sites, len(self.plates.site_nodes))
