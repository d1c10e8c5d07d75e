"""How columns hold a floor's mesh. A *holder* is a column under the floor, or the seat of one that starts on a beam."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from estribo.analysis.heads import Heads
from estribo.fem.solvers import Matrix, node_dofs
from estribo.model.geometry import Array, Indices
from estribo.model.lazy import cached_property


@dataclass(frozen=True, eq=False)
class Holds:
    points: Array  # the mesh's nodes
    holders: list[Heads]  # the columns come first, in the storey's order
    holder_of: dict[str, int]  # by the mark of each column that ends or starts on the floor
    of_node: Indices  # the holder, or -1

    @cached_property
    def _starts(self) -> Indices:
        return 3 * np.cumsum([0, *(len(holder.points) for holder in self.holders)])

    @property
    def size(self) -> int:
        return int(self._starts[-1])

    @property
    def places(self) -> Array:
        """Of each unknown."""
        return np.repeat(np.concatenate([*(one.points for one in self.holders), self.points[self.of_node < 0]]), 3, 0)

    def dofs(self, holder: int) -> slice:
        return slice(self._starts[holder], self._starts[holder + 1])

    def tied(self, matrix: Matrix) -> Matrix:
        """A stiffness of the nodes, as one of the unknowns."""
        return self.back @ (matrix @ self.ties)

    @cached_property
    def back(self) -> Matrix:
        """Takes forces on the nodes to the unknowns."""
        return self.ties.T.tocsr()

    @cached_property
    def ties(self) -> Matrix:
        """Takes the unknowns, the heads' first, to every node's w, rx, ry."""
        free = node_dofs(np.flatnonzero(self.of_node < 0)[:, None]).ravel()
        entries = [(np.ones(len(free)), free, self.size + np.arange(len(free)))]
        for number, holder in enumerate(self.holders):
            nodes = np.flatnonzero(self.of_node == number)
            block = holder.ties(self.points[nodes])
            node, row, column = np.nonzero(block)
            entries.append((block[node, row, column], 3 * nodes[node] + row, self._starts[number] + column))
        values, rows, columns = map(np.concatenate, zip(*entries, strict=True))
        return sparse.coo_array((values, (rows, columns)), (3 * len(self.points), self.size + len(free))).tocsr()
