"""An order of elimination by nested dissection: the nodes are cut in two by a plane, again and again."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from estribo.fem.solvers import Matrix
from estribo.model.geometry import Array, Indices, Mask

LEAF_NODES = 40
SHORT_CUT = 12  # nodes
LOPSIDED = 0.3  # the smaller side of a cut has at least this share of the nodes


@dataclass(frozen=True, eq=False)
class Front:
    """Unknowns that are eliminated together. They are numbered in the order of elimination."""

    own: slice
    bound: Indices  # the later unknowns that they then touch
    children: int  # how many of the latest fronts that have no parent yet are its own


@dataclass(frozen=True, eq=False)
class Dissection:
    order: Indices  # the unknowns, as they are eliminated
    fronts: list[Front]  # children before their parents


def dissect(stiffness: Matrix, places: Array) -> Dissection:
    """`places` are shaped (unknown, 3). The unknowns at one place make a node.

    If there are more unknowns than places, the first ones are kept: they come last in the order, and in no front.
    """
    points, node_of = _nodes(places)
    count, kept = len(points), len(points) + np.arange(stiffness.shape[0] - len(places))
    node_of = np.concatenate([kept, node_of])
    member = sparse.csr_array((np.ones(len(node_of)), (np.arange(len(node_of)), node_of)))
    pattern = sparse.csr_array((np.ones(stiffness.nnz), stiffness.indices, stiffness.indptr), stiffness.shape)
    graph = member.T.tocsr() @ (pattern @ member)
    graph = (graph + graph.T).tocsr()
    cutter = _Cutter(points)
    rows, columns = (graph[:count, :count] + sparse.eye_array(count)).tocsr().nonzero()
    cutter.cut(np.arange(count), rows, columns, is_whole=True)
    node_ranks = np.concatenate([cutter.ranks, kept])
    ranks = node_ranks[node_of]
    starts = np.concatenate([[0], np.cumsum(np.bincount(ranks))])
    linked = graph[np.argsort(node_ranks)]
    neighbours, fronts, waiting = node_ranks[linked.indices], [], list[Indices]()
    for first, last, children in cutter.parts:
        own = neighbours[linked.indptr[first] : linked.indptr[last]]
        touched = np.concatenate([own, *(waiting.pop() for _ in range(children))])
        waiting.append(bound := np.unique(touched[touched >= last]))
        counts = starts[bound + 1] - starts[bound]
        unknowns = np.repeat(starts[bound + 1] - np.cumsum(counts), counts) + np.arange(counts.sum())
        fronts.append(Front(slice(int(starts[first]), int(starts[last])), unknowns, children))
    return Dissection(np.argsort(ranks, kind="stable"), fronts)


def _nodes(places: Array) -> tuple[Array, Indices]:
    order = np.lexsort((rounded := places.round(4)).T)
    new = np.concatenate([[True], np.diff(rounded[order], axis=0).any(axis=1)])
    node_of = np.empty(len(places), dtype=np.intp)
    node_of[order] = np.cumsum(new) - 1
    return rounded[order][new], node_of


class _Cutter:
    def __init__(self, points: Array) -> None:
        self.points, self.ranks, self.count = points, np.full(len(points), len(points)), 0
        self.parts: list[tuple[int, int, int]] = []  # a range of ranks, and its number of children

    def cut(self, nodes: Indices, rows: Indices, columns: Indices, is_whole: bool = False) -> tuple[Indices, int]:
        """The links run between places in `nodes`, row by row, and each node has one to itself.

        A short cut is not worth a front: its nodes are returned for the parent's, with how many fronts wait for that.
        """
        children, plane = 0, _best_plane(self.points[nodes], rows, columns) if len(nodes) > LEAF_NODES else None
        if plane is not None:
            low, between = plane
            own = [nodes[between]]
            for side in (side for side in (low & ~between, ~low) if side.any()):
                kept, number = side[rows] & side[columns], np.cumsum(side) - 1
                left, fronts = self.cut(nodes[side], number[rows[kept]], number[columns[kept]])
                own, children = [left, *own], children + fronts
            joined = np.concatenate(own)
            if len(joined) <= SHORT_CUT and not is_whole:
                return joined, children
            # In the order of their neighbours, so that each child's update lands in a few unbroken runs.
            earliest = np.minimum.reduceat(self.ranks[nodes][columns], np.searchsorted(rows, np.arange(len(nodes))))
            nodes = joined[np.argsort(earliest[nodes.searchsorted(joined)], kind="stable")]
        self.ranks[nodes] = self.count + np.arange(len(nodes))
        self.parts.append((self.count, self.count + len(nodes), children))
        self.count += len(nodes)
        return nodes[:0], 1


def _best_plane(points: Array, rows: Indices, columns: Indices) -> tuple[Mask, Mask] | None:
    """The nodes on its low side, and those of them that are linked across it: as few as can be, for even sides."""
    count = len(points)
    reach = np.maximum.reduceat(points[columns], np.searchsorted(rows, np.arange(count)))
    places, reaches, best, found = np.sort(points, axis=0).T, np.sort(reach, axis=0).T, np.inf, None
    for axis in range(3):
        cuts = places[axis, int(LOPSIDED * count) : int((1 - LOPSIDED) * count)]
        low, clear = places[axis].searchsorted(cuts, "right"), reaches[axis].searchsorted(cuts, "right")
        costs = (low - clear + 0.1) / np.maximum(clear * (count - low), 1e-9)
        if costs[at := costs.argmin()] < min(best, count):
            best, side = costs[at], points[:, axis] <= cuts[at]
            found = side, side & (reach[:, axis] > cuts[at])
    return found
