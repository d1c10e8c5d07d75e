"""One storey as a mesh: plates for slabs, bars for beams, and the nodes that each column's head holds rigidly."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from estribo.fem.mesh import Mesh, mesh_plan
from estribo.fem.solvers import Matrix, assemble, node_dofs
from estribo.model.framing import TOUCH_M, Framing, Joint
from estribo.model.geometry import Array, Indices, Mask
from estribo.model.structure import Beam, Slab
from estribo.nbr.flexure import flange_wing_m

FLEXIBLE_IN_COLUMN_M = 0.15  # a beam bends this far into a column: 0.3 h of a usual beam (NBR 6118 14.6.2.1)
SHORTEST_PIECE_M = 0.12
UNBALANCED_M = 1.5  # the slab next door holds a shorter stretch of cantilever


@dataclass(frozen=True, eq=False)
class FloorMesh:
    framing: Framing
    size_m: float

    @cached_property
    def _held(self) -> list[tuple[int, int, float, float]]:
        """For each beam in each column: their indices, and the stations between which the beam is rigid."""
        index = {column.mark: i for i, column in enumerate(self.framing.columns)}
        return [
            (b, index[joint.other.mark], *self._rigid_stretch(beam, joint))
            for b, beam in enumerate(self.framing.beams)
            for joint in self.framing.in_columns[beam.mark]
        ]

    def _rigid_stretch(self, beam: Beam, joint: Joint) -> tuple[float, float]:
        inset = min(FLEXIBLE_IN_COLUMN_M, (joint.to_m - joint.from_m) / 2)
        nodes = [0.0, beam.length_m, *(other.middle_m for other in self.framing.in_beams[beam.mark])]
        ends = [s for s in nodes if joint.from_m - 0.01 <= s <= joint.to_m + 0.01]
        for wanted in np.clip([joint.from_m + inset, joint.to_m - inset], 0, beam.length_m):
            nearest = min(nodes + ends, key=lambda s: abs(s - wanted))
            ends.append(nearest if abs(nearest - wanted) < SHORTEST_PIECE_M else float(wanted))
        return min(ends), max(ends)

    @cached_property
    def _in_slab_only(self) -> list[int]:
        framing = self.framing
        return [i for i, c in enumerate(framing.columns) if not framing.beams_at(c) and framing.slabs_at(c.shape)]

    @cached_property
    def mesh(self) -> Mesh:
        framing = self.framing
        crossings = [beam.at(joint.middle_m) for beam in framing.beams for joint in framing.in_beams[beam.mark]]
        held = [framing.beams[b].at(station) for b, _, *stations in self._held for station in stations]
        marks = np.array([*crossings, *held, *(self._slab_point(i) for i in self._in_slab_only)]).reshape(-1, 2)
        regions = [slab.region.shape for slab in framing.slabs]
        return mesh_plan(regions, framing.beams, marks, size_m=self.size_m, touch_m=TOUCH_M)

    def _slab_point(self, column: int) -> Array:
        shape = self.framing.columns[column].shape
        link = shapely.shortest_line(shape.centroid, self.framing.slabs_at(shape)[0].region.shape)
        return shapely.get_coordinates(link)[1]

    @cached_property
    def stations(self) -> list[Array]:
        """Of each beam's nodes."""
        pairs = zip(self.framing.beams, self.mesh.lines, strict=True)
        return [beam.stations(self.mesh.points[nodes]) for beam, nodes in pairs]

    @cached_property
    def bars(self) -> Indices:
        """The two nodes of each piece of beam, beam after beam."""
        pieces = [np.stack([nodes[:-1], nodes[1:]], axis=1) for nodes in self.mesh.lines]
        return np.concatenate([np.zeros((0, 2), dtype=np.intp), *pieces])

    @cached_property
    def beam_of(self) -> Indices:
        return np.repeat(np.arange(len(self.mesh.lines)), [len(nodes) - 1 for nodes in self.mesh.lines])

    @cached_property
    def bar_vectors(self) -> Array:
        return self.mesh.points[self.bars[:, 1]] - self.mesh.points[self.bars[:, 0]]

    @cached_property
    def bar_lengths(self) -> Array:
        return np.linalg.norm(self.bar_vectors, axis=1)

    @cached_property
    def sections(self) -> Array:
        """The width and the depth of each bar."""
        return np.array([(beam.width_m, beam.depth_m) for beam in self.framing.beams]).reshape(-1, 2)[self.beam_of].T

    @cached_property
    def _slabs_beside(self) -> list[list[Slab]]:
        """Each bar's: none, one or two."""
        mesh, beside = self.mesh, dict[frozenset[int], list[Slab]]()
        on_beams = np.isin(mesh.triangles, self.bars).sum(axis=1) > 1
        for (a, b, c), region in zip(mesh.triangles[on_beams].tolist(), mesh.region_of[on_beams], strict=True):
            for side in ((a, b), (b, c), (c, a)):
                beside.setdefault(frozenset(side), []).append(self.framing.slabs[region])
        return [beside.get(frozenset(bar), []) for bar in self.bars.tolist()]

    @cached_property
    def twisted(self) -> Mask:
        """The bars of each beam that holds a cantilever with no slab behind it, and so needs its torsion."""
        alone = [len(slabs) == 1 and slabs[0].mark in self.framing.cantilevers for slabs in self._slabs_beside]
        return np.bincount(self.beam_of, self.bar_lengths * np.array(alone, dtype=bool))[self.beam_of] > UNBALANCED_M

    @cached_property
    def flanges(self) -> Array:
        """For each bar, the width and depth of slab that acts with it: 0.06 of its span on each side that has one."""
        wings = []
        for beam, stations in zip(self.framing.beams, self.stations, strict=True):
            ends = np.unique(
                [-1e-3, *(joint.middle_m for joint in self.framing.in_columns[beam.mark]), beam.length_m + 1e-3]
            )
            span = np.searchsorted(ends, (stations[:-1] + stations[1:]) / 2).clip(1, len(ends) - 1)
            wings.extend(flange_wing_m(span_m=np.diff(ends)[span - 1]))
        depths = [[slab.thickness_m for slab in slabs] for slabs in self._slabs_beside]
        return np.array([(wing * len(d), min(d, default=0.0)) for wing, d in zip(wings, depths, strict=True)]).reshape(
            -1, 2
        )

    @cached_property
    def head_of(self) -> Indices:
        """For each node, the column that holds it, or -1."""
        heads = np.full(len(self.mesh.points), -1, dtype=np.intp)
        for beam, column, first, last in self._held:
            stations = self.stations[beam]
            outside = np.maximum(first - stations, stations - last)
            heads[self.mesh.lines[beam][outside <= max(TOUCH_M, outside.min())]] = column
        for column in self._in_slab_only:
            heads[np.linalg.norm(self.mesh.points - self._slab_point(column), axis=1).argmin()] = column
        return heads

    @cached_property
    def ties(self) -> Matrix:
        """Takes the unknowns, the column heads' w, rx, ry first, to every node's."""
        heads, count = self.head_of, len(self.framing.columns)
        free = heads < 0
        owners = np.where(free, count + np.cumsum(free) - 1, heads)
        centres = np.array([column.centre for column in self.framing.columns]).reshape(-1, 2)
        blocks = np.tile(np.eye(3), (len(heads), 1, 1))
        blocks[~free, 0, 1:] = (self.mesh.points[~free] - centres[heads[~free]])[:, ::-1] * (1, -1)
        rows = node_dofs(np.arange(len(heads))[:, None])
        return assemble(blocks, rows, node_dofs(owners[:, None]), (3 * len(heads), 3 * (count + int(free.sum()))))

    def connected(self, by_beams: bool) -> tuple[Indices, Indices]:
        """A label for each column and each node, equal for those that slabs, and perhaps beams, join."""
        count, triangles = len(self.framing.columns), self.mesh.triangles
        tied = np.flatnonzero(self.head_of >= 0)
        links = np.concatenate([self.bars[: None if by_beams else 0], triangles[:, :2], triangles[:, 1:]]) + count
        links = np.concatenate([links, np.stack([self.head_of[tied], tied + count], axis=1)])
        size = count + len(self.mesh.points)
        graph = sparse.coo_array((np.ones(len(links)), (links[:, 0], links[:, 1])), shape=(size, size))
        labels = connected_components(graph, directed=False)[1]
        return labels[:count], labels[count:]

    @cached_property
    def floating(self) -> list[str]:
        """The beams and slabs that no column holds up."""
        of_columns, of_nodes = self.connected(by_beams=True)
        loose = ~np.isin(of_nodes, of_columns)
        beams = np.unique(self.beam_of[loose[self.bars[:, 0]]])
        slabs = np.unique(self.mesh.region_of[loose[self.mesh.triangles[:, 0]]])
        return [self.framing.beams[i].mark for i in beams] + [self.framing.slabs[i].mark for i in slabs]
