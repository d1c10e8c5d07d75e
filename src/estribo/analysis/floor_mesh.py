"""One storey as a mesh: plates for slabs, bars for beams, and the nodes that each column holds."""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from estribo.analysis.beam_ends import rigid_stretch, seat
from estribo.analysis.beside_beams import flanges_m, slabs_beside, unbalanced
from estribo.analysis.footprints import Footprint, footprints
from estribo.analysis.heads import heads_at
from estribo.analysis.holds import Holds
from estribo.fem.links import level_turns
from estribo.fem.mesh import Mesh, mesh_plan
from estribo.model.framing import Framing
from estribo.model.geometry import Array, Indices, Mask, Segment
from estribo.model.joints import TOUCH_M
from estribo.model.lazy import cached_property
from estribo.model.structure import Column

UNBALANCED_M = 1.5  # the slab next door holds a shorter stretch of cantilever


def _pieces(lines: list[Indices]) -> Indices:
    return np.concatenate([np.zeros((0, 2), dtype=np.intp), *(np.stack([x[:-1], x[1:]], axis=1) for x in lines)])


@dataclass(frozen=True, eq=False)
class FloorMesh:
    framing: Framing
    size_m: float
    planted: tuple[Column, ...] = ()  # the columns that start on its beams
    rigid_ends: bool = True  # otherwise members run from centre to centre

    @cached_property
    def wall_lines(self) -> list[Segment]:
        """A frame has none. The first `bearing_lines` of them hold it up."""
        return []

    @property
    def bearing_lines(self) -> int:
        return 0

    def wall_marks(self) -> list[Array]:
        return []

    def held_on_walls(self) -> list[tuple[int, Indices]]:
        """Columns, each with nodes of a wall that move with it."""
        return []

    def seat(self, column: Column) -> Array:
        return seat(self.framing, column)

    @cached_property
    def _held(self) -> list[tuple[int, int, float, float]]:
        """For each beam in each column: their indices, and the stations between which the beam is rigid."""
        framing, held = self.framing, []
        index = {column.mark: i for i, column in enumerate(framing.columns)}
        for b, beam in enumerate(framing.beams):
            for joint in framing.in_columns[beam.mark]:
                first, last = rigid_stretch(framing, beam, joint) if self.rigid_ends else (joint.middle_m,) * 2
                held.append((b, index[joint.other.mark], first, last))
        return held

    @cached_property
    def _footprints(self) -> dict[int, Footprint]:
        return footprints(self.framing)

    @cached_property
    def mesh(self) -> Mesh:
        """Its lines are the beams, the blades of cores, and then the walls."""
        framing, regions = self.framing, [slab.region.shape for slab in self.framing.slabs]
        marks = [beam.at(joint.middle_m) for beam in framing.beams for joint in framing.in_beams[beam.mark]]
        marks += [self.seat(column) for column in self.planted]
        marks += [framing.beams[b].at(station) for b, _, *stations in self._held for station in stations]
        marks += [at for footprint in self._footprints.values() for at in footprint.points]
        blades = [blade for column in framing.columns for blade in column.blades]
        others = [*(line.line for line in (*framing.beams, *blades)), *shapely.boundary(regions)] if blades else []
        marks += [at for blade in blades for at in shapely.get_coordinates(shapely.intersection(blade.line, others))]
        lines, marks = [*framing.beams, *blades, *self.wall_lines], marks + self.wall_marks()
        return mesh_plan(regions, lines, np.array(marks).reshape(-1, 2), size_m=self.size_m, touch_m=TOUCH_M)

    @cached_property
    def stations(self) -> list[Array]:
        """Of each beam's nodes."""
        pairs = zip(self.framing.beams, self.mesh.lines, strict=False)
        return [beam.stations(self.mesh.points[nodes]) for beam, nodes in pairs]

    @cached_property
    def supports(self) -> Indices:
        """The two nodes of each piece of beam, beam after beam, and then of blade and of wall under it."""
        return _pieces(self.mesh.lines[: self._first_wall + self.bearing_lines])

    @property
    def _first_wall(self) -> int:
        return len(self.mesh.lines) - len(self.wall_lines)

    @cached_property
    def wall_pieces(self) -> Indices:
        return _pieces(self.mesh.lines[self._first_wall :])

    @cached_property
    def bearing_pieces(self) -> Indices:
        return _pieces(self.mesh.lines[self._first_wall :][: self.bearing_lines])

    @cached_property
    def beam_of(self) -> Indices:
        return np.repeat(np.arange(len(self.stations)), [len(stations) - 1 for stations in self.stations])

    @cached_property
    def bars(self) -> Indices:
        return self.supports[: len(self.beam_of)]

    @cached_property
    def bar_vectors(self) -> Array:
        return self.mesh.points[self.bars[:, 1]] - self.mesh.points[self.bars[:, 0]]

    @cached_property
    def bar_lengths(self) -> Array:
        return np.linalg.norm(self.bar_vectors, axis=1)

    @cached_property
    def bar_turns(self) -> Array:
        """Into each bar's axes, of which z is up."""
        return level_turns(self.bar_vectors)

    @cached_property
    def sections(self) -> Array:
        """The width and the depth of each bar."""
        return np.array([(beam.width_m, beam.depth_m) for beam in self.framing.beams]).reshape(-1, 2)[self.beam_of].T

    @cached_property
    def _beside(self) -> Indices:
        return slabs_beside(self.mesh, self.bars)

    @cached_property
    def twisted(self) -> Mask:
        """The bars of each beam that holds a cantilever with no slab behind it, and so needs its torsion."""
        alone = unbalanced(self.framing, self._beside, self.bar_vectors / self.bar_lengths[:, None])
        return np.bincount(self.beam_of, self.bar_lengths * alone)[self.beam_of] > UNBALANCED_M

    @cached_property
    def flanges(self) -> Array:
        return flanges_m(self.framing, self._beside, self.stations)

    @cached_property
    def holds(self) -> Holds:
        columns, points = self.framing.columns, self.mesh.points
        of_node = np.full(len(points), -1, dtype=np.intp)
        for index in (index for index, column in enumerate(columns) if column.blades):
            of_node[self._nodes_in(columns[index].shape)] = index
        for beam, index, first, last in self._held:
            stations = self.stations[beam]
            outside = np.maximum(first - stations, stations - last)
            of_node[self.mesh.lines[beam][outside <= max(TOUCH_M, outside.min())]] = index
        for index, footprint in self._footprints.items():
            of_node[np.setdiff1d(self._nodes_in(footprint.shape), self.supports)] = index
        for index, nodes in self.held_on_walls():
            of_node[nodes] = index
        holders = [heads_at(column.centre, column.blades) for column in columns]
        holder_of = {column.mark: index for index, column in enumerate(columns)}
        for column in self.planted:
            node = self.node_at(self.seat(column))
            if of_node[node] < 0:
                of_node[node] = len(holders)
                holders.append(heads_at(tuple(points[node].tolist())))
            holder_of[column.mark] = int(of_node[node])
        given = (of_node.tobytes(), *holders, *holder_of.items())
        return self.mesh.kept("holds", given, lambda: Holds(points, holders, holder_of, of_node))

    def _nodes_in(self, shape: shapely.Geometry) -> Indices:
        points, (low, high) = self.mesh.points, np.reshape(shape.bounds, (2, 2))
        near = np.flatnonzero(((points > low - 2 * TOUCH_M) & (points < high + 2 * TOUCH_M)).all(axis=1))
        return near[shapely.dwithin(shape, shapely.points(points[near]), TOUCH_M)]

    @cached_property
    def in_columns(self) -> Mask:
        """The triangles that lie in a column of a flat slab."""
        held = self.holds.of_node[self.mesh.triangles]
        return np.isin(held[:, 0], list(self._footprints)) & (held == held[:, :1]).all(axis=1)

    def node_at(self, at: Array) -> int:
        return int(np.linalg.norm(self.mesh.points - at, axis=1).argmin())

    @cached_property
    def embedded(self) -> Mask:
        """The bars that lie in a column, which stands in for them."""
        (first, last), columns = self.holds.of_node[self.bars].T, self.framing.columns
        inside, middles = (first == last) & (first >= 0), shapely.points(self.mesh.points[self.bars].mean(axis=1))
        for index in (index for index, column in enumerate(columns) if column.blades):
            inside &= (first != index) | shapely.dwithin(columns[index].shape, middles, self.sections[0] / 2)
        return inside

    @cached_property
    def hinges(self) -> Mask:
        """The moments that are released, shaped (bar, 12): where a hinged beam leaves its support."""
        released = np.zeros((len(self.bars), 12), dtype=bool)
        for number, beam in ((n, beam) for n, beam in enumerate(self.framing.beams) if beam.hinged != "none"):
            flexible = np.flatnonzero((self.beam_of == number) & ~self.embedded)
            released[flexible[:1], 4] = beam.hinged in ("start", "both")
            released[flexible[-1:], 10] = beam.hinged in ("end", "both")
        return released

    def member_at(self, node: int) -> str:
        """The mark of a beam or slab that has that node."""
        if len(beams := self.beam_of[(self.bars == node).any(axis=1)]):
            return self.framing.beams[beams[0]].mark
        return self.framing.slabs[self.mesh.region_of[(self.mesh.triangles == node).any(axis=1)][0]].mark

    def connected(self, by_beams: bool) -> tuple[Indices, Indices]:
        """A label for each holder and each node, equal for those that slabs, walls and perhaps beams join."""
        given = (self.holds, len(self.bars), len(self.wall_pieces), by_beams)
        return self.mesh.kept("connected", given, lambda: self._connected(by_beams))

    def _connected(self, by_beams: bool) -> tuple[Indices, Indices]:
        count, triangles, of_node = len(self.holds.holders), self.mesh.triangles, self.holds.of_node
        tied = np.flatnonzero(of_node >= 0)
        links = np.concatenate([self.bars[: None if by_beams else 0], triangles[:, :2], triangles[:, 1:]]) + count
        links = np.concatenate([links, self.wall_pieces + count, np.stack([of_node[tied], tied + count], axis=1)])
        size = count + len(self.mesh.points)
        graph = sparse.coo_array((np.ones(len(links)), (links[:, 0], links[:, 1])), shape=(size, size))
        labels = connected_components(graph, directed=False)[1]
        return labels[:count], labels[count:]

    @cached_property
    def floating(self) -> list[str]:
        """The beams and slabs that no column or wall holds up."""
        of_holders, of_nodes = self.connected(by_beams=True)
        loose = ~np.isin(of_nodes, np.append(of_holders[: len(self.framing.columns)], of_nodes[self.bearing_pieces]))
        beams = np.unique(self.beam_of[loose[self.bars[:, 0]]])
        slabs = np.unique(self.mesh.region_of[loose[self.mesh.triangles[:, 0]]])
        return [self.framing.beams[i].mark for i in beams] + [self.framing.slabs[i].mark for i in slabs]
