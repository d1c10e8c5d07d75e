"""A storey's bending, condensed onto its column heads. It does not interact with the forces in its plane."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from estribo.analysis.floor_loads import MeshLoads, mesh_loads
from estribo.analysis.floor_mesh import FloorMesh
from estribo.analysis.floor_plane import FloorPlane
from estribo.fem import bars, plates
from estribo.fem.panel import Plates
from estribo.fem.solvers import Condensed, Matrix, assemble, condense, node_dofs
from estribo.fem.strips import strip_averages
from estribo.model.geometry import Array, Indices
from estribo.model.loads import FloorLoads
from estribo.nbr import stability
from estribo.nbr.concrete import POISSON

STRIP_M = 1.0
SHEAR_RATIO = 2.4  # E / G
TORSION = 0.01  # of a beam's GJ: torque from compatibility alone is left out


@dataclass(frozen=True)
class Stiffness:
    """Factors on gross inertia."""

    column: float
    beam: float
    slab: float
    twisted: float  # on GJ, where equilibrium needs it: soft for deflections, stiff to draw the whole torque


GROSS = Stiffness(1.0, 1.0, 1.0, 0.15)
CRACKED = Stiffness(stability.CRACKED_COLUMN, stability.CRACKED_BEAM, stability.CRACKED_SLAB, 1.0)


@dataclass(frozen=True, eq=False)
class FloorState:
    """The last axis runs over the states asked for."""

    deflection_m: Array  # (node, state), downward
    bar_ends: Array  # (bar, 6, state): what the nodes put on each bar, in its axes
    moments_knm_m: Array  # (site, 3, state)
    reactions_kn: Array  # (site, state): what a slab puts on the node


@dataclass(frozen=True, eq=False)
class Floor:
    layout: FloorMesh
    loads: FloorLoads
    e_kn_m2: float
    flanges: bool
    on_ground: bool = False

    @cached_property
    def plates(self) -> Plates:
        thickness = np.array([slab.thickness_m for slab in self.layout.framing.slabs])[self.layout.mesh.region_of]
        return Plates(self.layout.mesh, plates.rigidity(e=self.e_kn_m2, poisson=POISSON, thickness=thickness))

    @cached_property
    def _strips(self) -> Matrix:
        return strip_averages(self.plates, np.array([slab.angle_deg for slab in self.layout.framing.slabs]), STRIP_M)

    @cached_property
    def _loads(self) -> MeshLoads:
        return mesh_loads(self.layout, self.loads)

    @cached_property
    def _rotation(self) -> Array:
        return bars.grillage_rotation(self.layout.bar_vectors / self.layout.bar_lengths[:, None])

    @cached_property
    def _bar_dofs(self) -> Indices:
        return node_dofs(self.layout.bars)

    @cached_property
    def _fixed_end(self) -> Array:
        return bars.grillage_fixed_end(self.layout.bar_lengths)[:, :, None] * self._loads.bars_kn_m[:, None]

    @cached_property
    def plane(self) -> FloorPlane:
        return FloorPlane(self.layout, self.e_kn_m2, self.on_ground)

    @cached_property
    def inertias_m4(self) -> Array:
        """Of each bar, gross. The plates already bend about their own middle, so that part of a flange is left out."""
        (width, depth), (wings, slab) = self.layout.sections, self.layout.flanges.T * self.flanges
        web, flange = width * depth, wings * np.minimum(slab, depth)
        return web * depth**2 / 12 + web * flange / (web + flange) * (np.maximum(depth - slab, 0) / 2) ** 2

    def _bar_blocks(self, stiffness: Stiffness) -> Array:
        """From displacements in the plan's axes to end forces in each bar's."""
        local = bars.grillage_stiffness(
            length=self.layout.bar_lengths,
            ei=stiffness.beam * self.e_kn_m2 * self.inertias_m4,
            gj=np.where(self.layout.twisted, stiffness.twisted, TORSION)
            * self.e_kn_m2
            / SHEAR_RATIO
            * bars.torsion_constant(*self.layout.sections),
        )
        return local @ self._rotation

    @cached_property
    def condensed(self) -> dict[Stiffness, Condensed]:
        ties, back = self.layout.ties, self._rotation.transpose(0, 2, 1)
        size = ties.shape[0]
        forces = np.zeros((size, self._fixed_end.shape[2]))
        np.add.at(forces, self._bar_dofs, -back @ self._fixed_end)
        np.add.at(forces, 3 * self.layout.mesh.triangles, -self._loads.corners_kn)

        def matrix(stiffness: Stiffness) -> Matrix:
            beams = assemble(back @ self._bar_blocks(stiffness), self._bar_dofs, self._bar_dofs, (size, size))
            return (ties.T @ (beams + stiffness.slab * self.plates.stiffness) @ ties).tocsr()

        heads = 3 * len(self.layout.framing.columns)
        return {stiffness: condense(matrix(stiffness), ties.T @ forces, heads) for stiffness in (GROSS, CRACKED)}

    def state(self, stiffness: Stiffness, heads: Array, factors: Array) -> FloorState:
        """From the heads' displacements (3 x column, state) and the gravity cases' factors (case, state)."""
        moved = self.layout.ties @ self.condensed[stiffness].recover(heads, factors)
        on_sites = np.zeros((len(self.plates.site_nodes), len(factors)))
        np.add.at(on_sites, self.plates.corner_sites, self._loads.corners_kn)
        return FloorState(
            deflection_m=-moved[::3],
            bar_ends=self._bar_blocks(stiffness) @ moved[self._bar_dofs] + self._fixed_end @ factors,
            moments_knm_m=stiffness.slab
            * (self._strips @ (self.plates.moments @ moved)).reshape(-1, 3, factors.shape[1]),
            reactions_kn=stiffness.slab * (self.plates.vertical_forces @ moved) + on_sites @ factors,
        )
