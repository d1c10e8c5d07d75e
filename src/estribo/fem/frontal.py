"""A multifrontal Cholesky factorisation, for the large sparse matrices of shells. Its work is done by dense LAPACK."""

from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.linalg import blas, lapack

from estribo.fem.dissection import Dissection, Front
from estribo.fem.solvers import LEAST_PIVOT, Matrix, Mechanism, unit_scale
from estribo.model.geometry import Array, Indices


class Frontal:
    """`dissection` must be that of a matrix with no fewer links between its nodes."""

    def __init__(self, stiffness: Matrix, dissection: Dissection) -> None:
        self._order, self._free = dissection.order, dissection.fronts[-1].own.stop
        kept = len(self._order) - self._free
        self._scale = np.concatenate([np.ones(kept), unit_scale(stiffness.diagonal()[kept:], kept)])
        self._factors: list[tuple[Front, Array, Array]] = []
        lower, places = self._lower(stiffness), np.zeros(len(self._order), dtype=np.intp)
        columns = np.repeat(np.arange(len(places)), np.diff(lower.indptr))
        updates: list[tuple[Indices, Array]] = []
        for front in dissection.fronts:
            first, size, more = front.own.start, front.own.stop - front.own.start, len(front.bound)
            places[front.own], places[front.bound] = np.arange(size), size + np.arange(more)
            own, side, rest = (np.zeros(shape, order="F") for shape in ((size, size), (more, size), (more, more)))
            entries = slice(lower.indptr[first], lower.indptr[first + size])
            i, j, values = places[lower.indices[entries]], columns[entries] - first, lower.data[entries]
            inside = i < size
            own[i[inside], j[inside]], side[i[~inside] - size, j[~inside]] = values[inside], values[~inside]
            for _ in range(front.children):
                bound, update = updates.pop()
                _add(update, places[bound], own, side, rest)
            if size:
                own = self._inverse_root(own, first)
                if more:
                    side = blas.dtrmm(1.0, own, side, side=1, lower=1, trans_a=1, overwrite_b=1)
                    rest = blas.dsyrk(-1.0, side, beta=1.0, c=rest, lower=1, overwrite_c=1)
                self._factors.append((front, own, side))
            updates.append((front.bound, rest))
        self.reduced = stiffness[:kept, :kept].toarray()  # the stiffness of the unknowns that the dissection keeps
        touched = front.bound - self._free
        self.reduced[np.ix_(touched, touched)] += np.tril(rest) + np.tril(rest, -1).T

    def _lower(self, stiffness: Matrix) -> sparse.csc_array:
        """Scaled to a unit diagonal, in the order of elimination."""
        ranks, entries = np.argsort(self._order).astype(np.int32), stiffness.tocoo()
        kept = ranks[entries.row] >= ranks[entries.col]
        i, j = entries.row[kept], entries.col[kept]
        values = entries.data[kept] * self._scale[i] * self._scale[j]
        return sparse.csc_array((values, (ranks[i], ranks[j])), stiffness.shape)

    def _inverse_root(self, own: Array, first: int) -> Array:
        """Products with it are much quicker than triangular solutions."""
        root, failed = lapack.dpotrf(own, lower=1, overwrite_a=1)
        if failed or root.diagonal().min() ** 2 < LEAST_PIVOT:
            raise Mechanism(int(self._order[first + (failed - 1 if failed else root.diagonal().argmin())]))
        return lapack.dtrtri(root, lower=1, overwrite_c=1)[0]

    def solve(self, loads: Array) -> Array:
        """Shaped (unknown, case)."""
        return self.backward(self.forward(loads))

    def forward(self, loads: Array) -> Array:
        """In the order of elimination. The last rows are the loads that reach the kept unknowns."""
        found = np.ascontiguousarray(loads[self._order], float)
        found *= self._scale[self._order, None]
        for front, own, side in self._factors:
            found[front.own] = own @ found[front.own]
            found[front.bound] -= side @ found[front.own]
        return found

    def backward(self, found: Array) -> Array:
        """From what `forward` gives, with the kept unknowns in its last rows. It is overwritten."""
        for front, own, side in reversed(self._factors):
            found[front.own] = own.T @ (found[front.own] - side.T @ found[front.bound])
        found *= self._scale[self._order, None]
        return found[np.argsort(self._order)]


class Reduced:
    """As `Condensed`, for a large mesh: it holds the factors, and no dense matrix of shapes."""

    def __init__(self, stiffness: Matrix, loads: Array, dissection: Dissection) -> None:
        self._frontal = Frontal(stiffness, dissection)
        self.stiffness = (self._frontal.reduced + self._frontal.reduced.T) / 2
        self._carried, self.loads = np.split(self._frontal.forward(loads), [len(loads) - len(self.stiffness)])

    def recover(self, kept: Array, factors: Array) -> Array:
        return self._frontal.backward(np.concatenate([self._carried @ factors, kept]))


def _add(update: Array, places: Indices, own: Array, side: Array, rest: Array) -> None:
    """A child's lower triangle into its parent's three blocks, by unbroken runs: indexing each entry is far slower."""
    size = len(own)
    breaks = np.flatnonzero((np.diff(places) != 1) | (places[1:] == size)) + 1
    edges, runs = [0, *breaks.tolist(), len(places)] if len(places) else [], []
    for a, b in pairwise(edges):
        at = int(places[a])
        start = at - size if at >= size else at
        runs.append((slice(a, b), slice(start, start + b - a), at >= size))
    for number, (columns, to_columns, late) in enumerate(runs):
        for rows, to_rows, later in runs[number:]:
            block = (rest if late else side if later else own)[to_rows, to_columns]
            block += update[rows, columns]
