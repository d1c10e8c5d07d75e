"""A storey's bending, condensed onto its heads. It does not interact with the forces in its plane."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import numpy as np
from scipy import sparse
from scipy.linalg import block_diag

from estribo.analysis.floor_loads import MeshLoads
from estribo.analysis.floor_mesh import FloorMesh
from estribo.analysis.floor_plane import FloorPlane
from estribo.analysis.floor_state import FloorState, Readings
from estribo.analysis.heads import Heads, heads_at
from estribo.analysis.slab_plates import rigidities
from estribo.analysis.stiffness import Stiffness
from estribo.fem.bars import GRILLAGE, Bars, torsion_constant
from estribo.fem.dissection import Dissection, dissect
from estribo.fem.frontal import Frontal, Reduced
from estribo.fem.panel import Plates
from estribo.fem.solvers import Condensed, Matrix, Mechanism, assemble, condense, node_dofs, summed
from estribo.model.errors import InputError
from estribo.model.geometry import Array, Indices
from estribo.model.lazy import cached_property
from estribo.model.loads import Faces
from estribo.model.structure import Column

MOST_DENSE = 150_000  # held unknowns times free ones; past this, elimination by fronts is the quicker
T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Floor:
    """Equal storeys share one, so all that it finds is kept."""

    layout: FloorMesh
    loads: MeshLoads
    flanges: bool = True
    rigid: bool = False  # its beams lie in a rigid plane even with no slab, as ground beams do
    faces: Faces = ()
    _known: dict[Hashable, Any] = field(default_factory=dict)
    _whatever_the_loads: dict[Stiffness, Frontal] = field(default_factory=dict)

    def under(self, loads: MeshLoads) -> "Floor":
        """The same floor under other loads. It is not factorised again."""
        return replace(self, loads=loads, _known={})

    def _kept(self, find: Callable[[Any], T], given: Hashable) -> T:
        key = (find.__name__, given)
        return self._known[key] if key in self._known else self._known.setdefault(key, find(given))

    @cached_property
    def plates(self) -> Plates:
        """For a unit modulus."""
        mesh, rigid = self.layout.mesh, self.layout.in_columns
        own = rigidities(self.layout.framing, mesh)
        return mesh.kept("plates", (own.tobytes(), rigid.tobytes()), lambda: Plates(mesh, own, rigid))

    @cached_property
    def readings(self) -> Readings:
        return Readings(self.layout, self.loads, self.plates)

    @cached_property
    def _rotation(self) -> Array:
        return self.layout.bar_turns[:, GRILLAGE][:, :, GRILLAGE]

    @cached_property
    def _bar_dofs(self) -> Indices:
        return node_dofs(self.layout.bars)

    @cached_property
    def plane(self) -> FloorPlane:
        return FloorPlane(self.layout, self.rigid, self.faces)

    @cached_property
    def size(self) -> int:
        return self.layout.holds.size + 3 * self.plane.bodies

    @cached_property
    def inertias_m4(self) -> Array:
        """Of each bar, gross. The plates already bend about their own middle, so that part of a flange is left out."""
        width, depth = self.layout.sections
        wings, slab = self.layout.flanges.T if self.flanges else (0.0, 0.0)
        web, flange = width * depth, wings * np.minimum(slab, depth)
        return web * depth**2 / 12 + web * flange / (web + flange) * (np.maximum(depth - slab, 0) / 2) ** 2

    @cached_property
    def node_weights(self) -> Array:
        """Shaped (node, case)."""
        layout, loads = self.layout, self.loads
        halves = np.repeat(loads.bars_kn_m * layout.bar_lengths[:, None] / 2, 2, axis=0)
        return self._beside_bars_kn + summed(halves, layout.bars, len(loads.nodes_kn))

    @cached_property
    def _beside_bars_kn(self) -> Array:
        """The loads on its nodes, but for those along its beams."""
        loads = self.loads
        return loads.nodes_kn + summed(loads.corners_kn, self.layout.mesh.triangles, len(loads.nodes_kn))

    def _beams(self, stiffness: Stiffness) -> tuple[Array, Array]:
        """Each bar's end forces, in its axes: per unit displacement in the plan's, and under each load case."""
        layout = self.layout
        none = np.zeros(len(layout.bars))
        bars = Bars(
            length=layout.bar_lengths,
            ea=none,
            gj=np.where(layout.twisted, stiffness.twisted, stiffness.torsion)
            * stiffness.g_kn_m2
            * torsion_constant(*layout.sections),
            ei_y=stiffness.beam * stiffness.e_kn_m2 * self.inertias_m4,
            ei_z=none,
            ga=stiffness.ga_kn(layout.sections.prod(axis=0)),
            released=layout.hinges,
        )
        local = bars.stiffness[:, GRILLAGE][:, :, GRILLAGE] * ~layout.embedded[:, None, None]
        return local @ self._rotation, -bars.held[:, GRILLAGE, 2:] * self.loads.bars_kn_m[:, None]

    def bending(self, stiffness: Stiffness) -> Matrix:
        """Of its beams and plates, before condensation."""
        holds, blocks = self.layout.holds, self._rotation.transpose(0, 2, 1) @ self._kept(self._beams, stiffness)[0]
        beams = assemble(blocks, self._bar_dofs, self._bar_dofs, (holds.ties.shape[0],) * 2)
        plates = self.layout.mesh.kept("tied", (self.plates, holds), lambda: holds.tied(self.plates.stiffness))
        return holds.tied(beams) + stiffness.slab * stiffness.e_kn_m2 * plates

    def condensed(self, stiffness: Stiffness) -> Condensed | Reduced:
        return self._kept(self._condensed, stiffness)

    def forces(self, stiffness: Stiffness) -> Array:
        """On the unknowns of its bending, in each load case."""
        holds, back = self.layout.holds, self._rotation.transpose(0, 2, 1)
        held, size = self._kept(self._beams, stiffness)[1], holds.ties.shape[0]
        forces = summed(-back @ held, self._bar_dofs, size)
        forces[::3] -= self._beside_bars_kn
        return holds.back @ forces

    def _dissection(self) -> Dissection:
        """From the mesh alone, so that it serves every stiffness."""
        layout, holds = self.layout, self.layout.holds
        sides = np.concatenate([layout.bars[:, [0, 1, 1]], layout.mesh.triangles])
        shape, ones = (len(sides), holds.ties.shape[0]), np.ones((len(sides), 1, 9))
        touched = assemble(ones, np.arange(len(sides))[:, None], node_dofs(sides), shape) @ abs(holds.ties)
        free = holds.places[holds.size :]
        return dissect(touched.T.tocsr() @ touched, np.column_stack([free, np.zeros(len(free))]))

    def _condensed(self, stiffness: Stiffness) -> Condensed | Reduced:
        holds, forces, shared = self.layout.holds, self.forces(stiffness), self._whatever_the_loads
        try:
            if holds.size * (len(forces) - holds.size) <= MOST_DENSE:
                return condense(self.bending(stiffness), forces, holds.size)
            if stiffness not in shared:
                given = (holds, self.layout.bars.tobytes())
                shared[stiffness] = Frontal(
                    self.bending(stiffness), self.layout.mesh.kept("order", given, self._dissection)
                )
            return Reduced(shared[stiffness], forces)
        except Mechanism as error:
            member = self.layout.member_at(int(holds.ties[:, [error.dof]].nonzero()[0][0]) // 3)
            raise InputError(f"{member} is free to swing vertically; add a support or remove a hinge") from None

    def matrix(self, stiffness: Stiffness) -> Matrix:
        """Of its heads and its bodies."""
        return self._kept(self._matrix, stiffness)

    def _matrix(self, stiffness: Stiffness) -> Matrix:
        return sparse.csr_array(
            block_diag(self.condensed(stiffness).stiffness, self.plane.condensed(stiffness).stiffness)
        )

    def motion(self, columns: tuple[Column, ...]) -> Matrix:
        """Takes its unknowns to six displacements at each head of these columns, which end or start on it."""
        return self._kept(
            self._motion, tuple((column.mark, heads_at(column.centre, column.blades)) for column in columns)
        )

    def _motion(self, columns: tuple[tuple[str, Heads], ...]) -> Matrix:
        holds, rows = self.layout.holds, [np.zeros((0, 6, self.size))]
        for mark, heads in columns:
            number, points = holds.holder_of[mark], heads.points
            holder, block = holds.holders[number], np.zeros((len(points), 6, self.size))
            same = np.array_equal(points, holder.points)
            ties = np.eye(3 * len(points)).reshape(len(points), 3, -1) if same else holder.ties(points)
            block[:, 2:5, holds.dofs(number)] = ties
            block[:, [0, 1, 5], holds.size :] = self.in_plane(points, number)
            rows.append(block)
        return sparse.csr_array(np.concatenate(rows).reshape(-1, self.size))

    def in_plane(self, points: Array, holder: int) -> Array:
        """Takes the unknowns after the heads' to ux, uy and rz at points of that holder."""
        return self.plane.motion(points, self.plane.body_of_holder[holder])

    def solved(self, stiffness: Stiffness, heads: Array, factors: Array) -> tuple[Array, Array]:
        """All the unknowns of its bending, and the forces that hold its heads."""
        system = self.condensed(stiffness)
        return system.recover(heads, factors), system.stiffness @ heads - system.loads @ factors

    def state(self, stiffness: Stiffness, heads: Array, factors: Array) -> FloorState:
        """From the heads' displacements (unknown, state) and the factors of its load cases (case, state)."""
        unknowns, holding = self.solved(stiffness, heads, factors)
        moved = self.layout.holds.ties @ unknowns
        blocks, held = self._kept(self._beams, stiffness)
        bar_ends = blocks @ moved[self._bar_dofs] + held @ factors
        return FloorState(self.readings, moved, stiffness.slab * stiffness.e_kn_m2, factors, bar_ends, holding)

    def repeats(self, other: "Floor") -> bool:
        """In all but its faces to the wind."""
        return self._known is other._known

    def influence(self, stiffness: Stiffness) -> FloorState:
        """Under a unit displacement of each unknown of its heads, and then under each load case."""
        return self._kept(self._influence, stiffness)

    def _influence(self, stiffness: Stiffness) -> FloorState:
        size = self.size - 3 * self.plane.bodies
        units = np.eye(size + self.loads.bars_kn_m.shape[1])
        return self.state(stiffness, units[:size], units[size:])
