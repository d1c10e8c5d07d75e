"""A storey in its own plane. Slabs are rigid diaphragms; beams with no slab stretch and bend sideways.

A *body* moves by ux, uy and rz about the origin: a connected stretch of slab with its columns, or a column that has
none. The lowest storey's beams lie in the ground floor, so there each connected part is one body.
"""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import KDTree

from estribo.analysis.floor_mesh import FloorMesh
from estribo.analysis.stiffness import Stiffness
from estribo.fem.bars import PLANE, Bars
from estribo.fem.solvers import Condensed, assemble, condense, node_dofs
from estribo.model.geometry import Array, Indices, polygons
from estribo.model.lazy import cached_property
from estribo.model.loads import Faces

RAY_M = 0.25
_STILL = np.eye(3)
PATTERNS = 4  # for each of x and y: a unit force spread across the floor's width, and a unit moment


@dataclass(frozen=True, eq=False)
class FloorPlane:
    layout: FloorMesh
    rigid: bool
    faces: Faces = ()

    @cached_property
    def _owners(self) -> tuple[Indices, Indices, int]:
        """The body of each holder and of each node, and how many bodies there are. A free node's number is higher."""
        of_columns, of_nodes = self.layout.connected(by_beams=self.rigid)
        kept = np.union1d(of_columns, of_nodes[self.layout.wall_pieces])
        numbers = np.zeros(max(of_columns.max(initial=0), of_nodes.max(initial=0)) + 1, dtype=np.intp)
        numbers[np.concatenate([kept, np.setdiff1d(of_nodes, kept)])] = np.arange(len(numbers))
        return numbers[of_columns], numbers[of_nodes], len(kept)

    @property
    def body_of_holder(self) -> Indices:
        return self._owners[0]

    @property
    def body_of_node(self) -> Indices:
        return self._owners[1]

    @property
    def bodies(self) -> int:
        return self._owners[2]

    def motion(self, points: Array, bodies: Indices | int) -> Array:
        """Takes the bodies' displacements to ux, uy, rz at points that move with these ones: (point, 3, unknown)."""
        if self.bodies == 1:
            return about_origin(points)
        blocks = np.zeros((len(points), 3, self.bodies, 3))
        blocks[np.arange(len(points)), :, bodies] = about_origin(points)
        return blocks.reshape(len(points), 3, 3 * self.bodies)

    @cached_property
    def _rigid_points(self) -> tuple[Array, Indices]:
        """The heads and the nodes that lie in a body, each with its body."""
        holders, inside = self.layout.holds.holders, self.body_of_node < self.bodies
        of_heads = np.repeat(self.body_of_holder, np.array([len(holder.points) for holder in holders], dtype=int))
        points = np.concatenate([*(holder.points for holder in holders), self.layout.mesh.points[inside]])
        return points, np.concatenate([of_heads, self.body_of_node[inside]])

    @cached_property
    def _tree(self) -> KDTree:
        return KDTree(self._rigid_points[0])

    def nearest_bodies(self, points: Array) -> tuple[Indices, Array]:
        """With the distance to each."""
        distances, nearest = self._tree.query(points)
        return self._rigid_points[1][nearest], distances

    def bodies_at(self, points: Array) -> Indices:
        return np.zeros(len(points), np.intp) if self.bodies == 1 else self.nearest_bodies(points)[0]

    @cached_property
    def corners(self) -> tuple[Array, Indices]:
        """The outermost points of the bodies, which move most, each with its body."""
        points, bodies = self._rigid_points
        order = np.argsort(bodies, kind="stable")
        twice = np.repeat(order, 2)  # as lines, which are far quicker to make than points, and need two at least
        clouds = shapely.linestrings(points[twice], indices=bodies[twice])
        return shapely.get_coordinates(shapely.convex_hull(clouds), return_index=True)

    @property
    def _unknowns(self) -> int:
        return 3 * max(self.bodies, int(self.body_of_node.max(initial=0)) + 1)

    @cached_property
    def _strained(self) -> tuple[Indices, Indices, Array]:
        """The bars that lie within no one body; their ends' unknowns; and what takes those into each bar's axes."""
        layout, owners = self.layout, self.body_of_node[self.layout.bars]
        bars = np.flatnonzero(owners[:, 0] != owners[:, 1])
        ties = np.zeros((len(bars), 6, 6))
        ties[:, :3, :3], ties[:, 3:, 3:] = (about_origin(layout.mesh.points[end]) for end in layout.bars[bars].T)
        return bars, node_dofs(owners[bars]), layout.bar_turns[bars][:, PLANE][:, :, PLANE] @ ties

    def _end_forces(self, stiffness: Stiffness) -> Array:
        """Of those bars, in their axes, per unit of those unknowns."""
        bars, _, into_axes = self._strained
        width, depth = self.layout.sections[:, bars]
        ea, none = stiffness.e_kn_m2 * width * depth, np.zeros(len(bars))
        ei, ga = stiffness.beam * ea * width**2 / 12, stiffness.ga_kn(width * depth)
        local = Bars(length=self.layout.bar_lengths[bars], ea=ea, gj=none, ei_y=none, ei_z=ei, ga=ga).stiffness
        return local[:, PLANE][:, :, PLANE] @ into_axes

    @cached_property
    def in_one_piece(self) -> bool:
        return self.bodies == 1 and not self.body_of_node.any()

    @cached_property
    def _patterns(self) -> tuple[Array, Array]:
        """Forces on the unknowns (unknown, pattern), and the middle of the width that faces x and y.

        Each bit of a face loads the nearest node, or the nearest head where a column passes the level alone.
        """
        forces, middles = np.zeros((self._unknowns, PATTERNS)), np.zeros(2)
        takers = None if self.in_one_piece else KDTree(np.concatenate([self._rigid_points[0], self.layout.mesh.points]))
        owners = np.concatenate([self._rigid_points[1], self.body_of_node])
        for axis in (0, 1):
            ends, shares = self._ray_ends(axis)
            across, bodies = (
                ends[:, 1 - axis],
                owners[takers.query(ends)[1]] if takers else np.zeros(len(ends), np.intp),
            )
            middles[axis] = shares @ across
            arms = across - middles[axis]
            spread = np.stack([shares, shares * arms / (shares @ arms**2)], axis=1)
            columns = slice(2 * axis, 2 * axis + 2)
            np.add.at(forces[:, columns], 3 * bodies + axis, spread)
            np.add.at(forces[:, columns], 3 * bodies + 2, spread * (across * (2 * axis - 1))[:, None])
        return forces, middles

    @property
    def pattern_forces(self) -> Array:
        return self._patterns[0]

    def _ray_ends(self, axis: int) -> tuple[Array, Array]:
        """Where lines along an axis enter and leave each part of the faces, with each one's share of their area."""
        faces = self.faces or (() if self.in_one_piece else ((self.layout.framing.concrete_shape, 1.0),))
        if self.in_one_piece or all(shape.is_empty for shape, _ in faces):  # one body takes all, wherever it is put
            return self._rigid_points[0][:1] + np.array([[-1, -1], [1, 1]]), np.full(2, 0.5)
        ends, areas = [], []
        for shape, height_m in faces:
            for part in polygons(shape):
                low, high = np.reshape(part.bounds, (2, 2))
                count = max(2, int(np.ceil((high - low)[1 - axis] / RAY_M)))
                across = np.linspace(low[1 - axis], high[1 - axis], 2 * count + 1)[1::2]
                ends.append(_crossed(shapely.get_coordinates(part.exterior), axis, across))
                areas += [height_m * (high - low)[1 - axis] / count] * 2 * count
        return np.concatenate(ends), np.array(areas) / sum(areas)

    def pattern_factors(self, forces_kn: Array, points: Array) -> Array:
        """How much of each pattern makes each case's force, on its line of action: (pattern, case)."""
        return np.stack([forces_kn, forces_kn * (points[:, ::-1] - self._patterns[1])], axis=2).reshape(-1, PATTERNS).T

    @cached_property
    def _condensed(self) -> dict[Stiffness, tuple[Condensed, Array]]:
        return {}

    def condensed(self, stiffness: Stiffness) -> Condensed:
        """Onto the bodies."""
        if self.in_one_piece:  # nothing strains in its plane
            return Condensed(np.zeros((3, 3)), self.pattern_forces, np.zeros((0, 3 + PATTERNS)))
        if stiffness not in self._condensed:
            (_, dofs, into_axes), forces = self._strained, self._end_forces(stiffness)
            beams = assemble(into_axes.transpose(0, 2, 1) @ forces, dofs, dofs, (self._unknowns,) * 2)
            self._condensed[stiffness] = condense(beams, self.pattern_forces, 3 * self.bodies), forces
        return self._condensed[stiffness][0]

    def displacements(self, stiffness: Stiffness, bodies: Array, patterns: Array) -> Array:
        """Every node's ux, uy and rz, from the bodies' and the factors of the patterns."""
        moved = self.condensed(stiffness).recover(bodies, patterns)[node_dofs(self.body_of_node[:, None])]
        return (about_origin(self.layout.mesh.points) @ moved).reshape(-1, bodies.shape[1])

    def bar_ends(self, stiffness: Stiffness, bodies: Array, patterns: Array) -> Array:
        """What the nodes put on each bar, along it, across it and about z: (bar, 6, state)."""
        ends = np.zeros((len(self.layout.bars), 6, bodies.shape[1]))
        if not self.in_one_piece:
            (bars, dofs, _), moved = self._strained, self.condensed(stiffness).recover(bodies, patterns)
            ends[bars] = self._condensed[stiffness][1] @ moved[dofs]
        return ends


def _crossed(ring: Array, axis: int, across: Array) -> Array:
    """The first and the last point at which each line along that axis meets a closed ring."""
    along, side = ring[:, axis], ring[:, 1 - axis]
    with np.errstate(divide="ignore", invalid="ignore"):
        shares = (across[:, None] - side[:-1]) / np.diff(side)
        met = np.where((shares >= 0) & (shares <= 1), along[:-1] + shares * np.diff(along), np.nan)
    ends = np.empty((len(across), 2, 2))
    ends[..., 1 - axis], ends[:, 0, axis], ends[:, 1, axis] = across[:, None], np.nanmin(met, 1), np.nanmax(met, 1)
    return ends.reshape(-1, 2)


def about_origin(points: Array) -> Array:
    blocks = np.zeros((len(points), 3, 3))
    blocks[:], blocks[:, 0, 2], blocks[:, 1, 2] = _STILL, -points[:, 1], points[:, 0]
    return blocks
