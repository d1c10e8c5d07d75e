"""A meshed set of plates: its stiffness, and its moments and edge forces from displacements."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from estribo.fem import plates
from estribo.fem.mesh import Mesh
from estribo.fem.solvers import Matrix, assemble, node_dofs
from estribo.model.geometry import Array, Indices, Mask
from estribo.model.lazy import cached_property


def by_region(points: Array, regions: Indices) -> Array:
    """With a third coordinate, which keeps a search for the nearest within each point's own region."""
    return np.column_stack([points, 1e4 * regions])


@dataclass(frozen=True, eq=False)
class Plates:
    """Results are kept apart for each region, since moments jump across a beam.

    A *site* is a node as seen from one region; sites are numbered region by region.
    """

    mesh: Mesh
    rigidities: Array  # (triangle, 3, 3)
    rigid: Mask | None = None  # the triangles that lie in a support, and so say nothing of the moments

    @cached_property
    def corners(self) -> Array:
        return self.mesh.points[self.mesh.triangles]

    @cached_property
    def areas(self) -> Array:
        return plates.areas(self.corners)

    @cached_property
    def _sites(self) -> tuple[Indices, Indices]:
        keys = self.mesh.region_of[:, None] * len(self.mesh.points) + self.mesh.triangles
        distinct, inverse = np.unique(keys, return_inverse=True)
        return distinct, inverse.reshape(-1, 3)

    @property
    def corner_sites(self) -> Indices:
        return self._sites[1]

    @cached_property
    def site_nodes(self) -> Indices:
        return self._sites[0] % len(self.mesh.points)

    @cached_property
    def site_regions(self) -> Indices:
        return self._sites[0] // len(self.mesh.points)

    def sites_of(self, region: int) -> slice:
        return slice(*self.site_regions.searchsorted([region, region + 1]))

    @cached_property
    def _curvatures(self) -> Array:
        return plates.curvatures(self.corners)

    @cached_property
    def _blocks(self) -> Array:
        return plates.stiffness(self.corners, self._curvatures, self.rigidities)

    def _assembled(self, blocks: Array, rows: Indices, count: int) -> Matrix:
        return assemble(blocks, rows, node_dofs(self.mesh.triangles), (count, 3 * len(self.mesh.points)))

    @cached_property
    def stiffness(self) -> Matrix:
        return self._assembled(self._blocks, node_dofs(self.mesh.triangles), 3 * len(self.mesh.points))

    @cached_property
    def moments(self) -> Matrix:
        """Displacements to mxx, myy, mxy at each site."""
        values = self.rigidities[:, None] @ self._curvatures
        return self._site_means(values, node_dofs(self.mesh.triangles), 3 * len(self.mesh.points))

    @cached_property
    def shears(self) -> Matrix:
        """The sites' moments to vx = dmxx/dx + dmxy/dy and vy there. A triangle's own moments are too rough for it."""
        along_x, along_y = np.moveaxis(plates.area_gradients(self.corners), 2, 0)
        none = np.zeros_like(along_x)
        rows = np.array([[along_x, none, along_y], [none, along_y, along_x]]).transpose(2, 0, 3, 1).reshape(-1, 1, 2, 9)
        return self._site_means(np.repeat(rows, 3, axis=1), node_dofs(self.corner_sites), 3 * len(self.site_nodes))

    def _site_means(self, values: Array, columns: Indices, size: int) -> Matrix:
        """Weighted by area, of the values (triangle, corner, component, 9) that each site's triangles have there."""
        count, weights = values.shape[2], np.repeat(self.areas[:, None], 3, axis=1)
        if self.rigid is not None:
            weights[self.rigid] = 0
        totals = np.bincount(self.corner_sites.ravel(), weights.ravel(), minlength=1)
        weights /= np.where(totals > 0, totals, 1)[self.corner_sites]
        blocks = (values * weights[:, :, None, None]).reshape(-1, 3 * count, 9)
        means = assemble(blocks, node_dofs(self.corner_sites, count), columns, (count * len(self.site_nodes), size))
        return means if totals.all() or not totals.any() else self._from_nearest(totals > 0, count) @ means

    def _from_nearest(self, known: Mask, count: int) -> Matrix:
        """Gives each site the values of the nearest known site of its region."""
        places = by_region(self.mesh.points[self.site_nodes], self.site_regions)
        nearest = np.flatnonzero(known)[KDTree(places[known]).query(places)[1]]
        return sparse.eye_array(count * len(places), format="csr")[node_dofs(nearest[:, None], count).ravel()]

    @cached_property
    def vertical_forces(self) -> Matrix:
        """Displacements to the upward force that each site's triangles need."""
        return self._assembled(self._blocks[:, ::3], self.corner_sites, len(self.site_nodes))

    def vertical_forces_of(self, corners: Mask) -> Matrix:
        """Likewise, of these corners (triangle, 3) alone."""
        own = corners.any(axis=1)
        blocks, dofs = self._blocks[own, ::3] * corners[own, :, None], node_dofs(self.mesh.triangles[own])
        return assemble(blocks, self.corner_sites[own], dofs, self.vertical_forces.shape)
