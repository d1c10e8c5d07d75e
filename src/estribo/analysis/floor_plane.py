"""A storey in its own plane. Slabs are rigid diaphragms; beams with no slab stretch and bend sideways.

A *body* moves by ux, uy and rz about the origin: a connected stretch of slab with its columns, or a column that has
none. The lowest storey's beams lie in the ground floor, so there each connected part is one body.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from scipy.spatial import KDTree

from estribo.analysis.floor_mesh import FloorMesh
from estribo.fem import bars
from estribo.fem.solvers import Condensed, Matrix, assemble, condense, node_dofs
from estribo.model.geometry import Array, Indices, axes, polygons
from estribo.model.loads import LateralCase

RAY_M = 0.25
PATTERNS = 4  # for each of x and y: a unit force spread across the floor's width, and a unit moment


@dataclass(frozen=True, eq=False)
class FloorPlane:
    layout: FloorMesh
    e_kn_m2: float
    on_ground: bool

    @cached_property
    def _owners(self) -> tuple[Indices, Indices, int]:
        """The body of each column and of each node, and how many bodies there are. A free node's number is higher."""
        of_columns, of_nodes = self.layout.connected(by_beams=self.on_ground)
        kept = np.unique(of_columns)
        numbers = np.zeros(max(of_columns.max(), of_nodes.max(initial=0)) + 1, dtype=np.intp)
        numbers[np.concatenate([kept, np.setdiff1d(of_nodes, kept)])] = np.arange(len(numbers))
        return numbers[of_columns], numbers[of_nodes], len(kept)

    @property
    def body_of_column(self) -> Indices:
        return self._owners[0]

    @property
    def bodies(self) -> int:
        return self._owners[2]

    @cached_property
    def _ties(self) -> Matrix:
        """Takes the unknowns, the bodies' first, to every node's ux, uy, rz."""
        owners, points = self._owners[1], self.layout.mesh.points
        blocks = np.tile(np.eye(3), (len(points), 1, 1))
        blocks[:, :2, 2] = points[:, ::-1] * (-1, 1)
        size = 3 * max(self.bodies, owners.max(initial=0) + 1)
        rows = node_dofs(np.arange(len(points))[:, None])
        return assemble(blocks, rows, node_dofs(owners[:, None]), (3 * len(points), size))

    def _blocks(self, factor: float) -> tuple[Array, Array]:
        """Each bar's local stiffness, zero where it lies within one body, and its rotation."""
        layout, owners = self.layout, self._owners[1]
        (width, depth), free = layout.sections, np.diff(owners[layout.bars])[:, 0] != 0
        rigidity = free * self.e_kn_m2 * width * depth
        local = bars.plane_stiffness(length=layout.bar_lengths, ea=rigidity, ei=factor * rigidity * width**2 / 12)
        return local, bars.plane_rotation(layout.bar_vectors / layout.bar_lengths[:, None])

    @cached_property
    def _patterns(self) -> tuple[Array, Array]:
        """Forces on the unknowns (unknown, pattern), and the middle of the width that faces x and y."""
        points, forces, middles = self.layout.mesh.points, np.zeros((self._ties.shape[1], PATTERNS)), np.zeros(2)
        for axis in (0, 1):
            ends = self._ray_ends(axis)
            across = ends[:, 1 - axis]
            middles[axis] = across.mean()
            spread = np.stack([np.ones(len(ends)), (across - across.mean()) / max(across.var(), 1e-6)], axis=1) / len(
                ends
            )
            bodies = self._owners[1][KDTree(points).query(ends)[1]] if len(points) else self.body_of_column
            columns = slice(2 * axis, 2 * axis + 2)
            np.add.at(forces[:, columns], 3 * bodies + axis, spread)
            np.add.at(forces[:, columns], 3 * bodies + 2, spread * (across * (2 * axis - 1))[:, None])
        return forces, middles

    def _ray_ends(self, axis: int) -> Array:
        """Where lines along an axis enter and leave each part of the floor; or its columns, if it has nothing else."""
        ends = []
        for part in polygons(self.layout.framing.outline_shape):
            low, high = np.reshape(part.bounds, (2, 2))
            count = int(np.ceil((high - low)[1 - axis] / RAY_M))
            rays = np.tile([low - 1, high + 1], (count, 1, 1))
            rays[..., 1 - axis] = np.linspace(low[1 - axis], high[1 - axis], 2 * count + 1)[1::2, None]
            ends.append(shapely.bounds(shapely.intersection(shapely.linestrings(rays), part)).reshape(-1, 2))
        centres = np.array([column.centre for column in self.layout.framing.columns])
        return np.concatenate(ends or [centres])

    def pattern_factors(self, storey: int, case: LateralCase) -> Array:
        """How much of each pattern makes the case's force on this storey, on its line of action."""
        force, lines = case.forces_kn[storey] * axes(case.direction_deg)[0], np.array(case.points[storey])[::-1]
        return np.stack([force, force * (lines - self._patterns[1])], axis=1).ravel()

    @cached_property
    def _condensed(self) -> dict[float, Condensed]:
        return {}

    def condensed(self, factor: float) -> Condensed:
        """Onto the bodies, with that factor on the beams' sideways inertia."""
        if factor not in self._condensed:
            (local, rotation), dofs, size = self._blocks(factor), node_dofs(self.layout.bars), self._ties.shape[0]
            beams = assemble(rotation.transpose(0, 2, 1) @ local @ rotation, dofs, dofs, (size, size))
            self._condensed[factor] = condense(
                (self._ties.T @ beams @ self._ties).tocsr(), self._patterns[0], 3 * self.bodies
            )
        return self._condensed[factor]

    def bar_ends(self, factor: float, bodies: Array, patterns: Array) -> Array:
        """What the nodes put on each bar, along it, across it and about z: (bar, 6, state)."""
        local, rotation = self._blocks(factor)
        moved = self._ties @ self.condensed(factor).recover(bodies, patterns)
        return local @ rotation @ moved[node_dofs(self.layout.bars)]
