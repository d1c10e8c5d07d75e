"""A multifrontal Cholesky factorisation, for the large sparse matrices of shells. Its work is done by dense LAPACK."""

from itertools import pairwise

import numpy as np
from scipy.linalg import blas

from estribo.fem.dissection import Dissection, Front
from estribo.fem.solvers import Matrix, unit_inverse_root, unit_scale
from estribo.model.geometry import Array, Indices


class Frontal:
    """`dissection` must be that of a matrix with no fewer links between its nodes."""

    def __init__(self, stiffness: Matrix, dissection: Dissection) -> None:
        self._order, self._free = dissection.order, dissection.fronts[-1].own.stop
        self._ranks, kept = np.argsort(self._order), len(self._order) - self._free
        self._scale = np.concatenate([np.ones(kept), unit_scale(stiffness.diagonal()[kept:], kept)])[self._order]
        self._factors: list[tuple[Front, Array, Array]] = []
        (rows, columns, lower), places = self._lower(stiffness), np.zeros(len(self._order), dtype=np.intp)
        starts = columns.searchsorted(np.arange(len(places) + 1)).tolist()
        updates: list[tuple[Indices, Array]] = []
        for front in dissection.fronts:
            first, size, more = front.own.start, front.own.stop - front.own.start, len(front.bound)
            places[front.own], places[front.bound] = np.arange(size), size + np.arange(more)
            own, side, rest = (np.zeros(shape, order="F") for shape in ((size, size), (more, size), (more, more)))
            entries = slice(starts[first], starts[first + size])
            i, j, values = places[rows[entries]], columns[entries] - first, lower[entries]
            inside = i < size
            own[i[inside], j[inside]], side[i[~inside] - size, j[~inside]] = values[inside], values[~inside]
            for _ in range(front.children):
                bound, update = updates.pop()
                _add(update, places[bound], own, side, rest)
            if size:
                own = unit_inverse_root(own, self._order[front.own])
                if more:
                    side = blas.dtrmm(1.0, own, side, side=1, lower=1, trans_a=1, overwrite_b=1)
                    rest = blas.dsyrk(-1.0, side, beta=1.0, c=rest, lower=1, overwrite_c=1)
                self._factors.append((front, own, side))
            updates.append((front.bound, rest))
        half, entries, touched = np.zeros((kept, kept)), slice(starts[self._free], None), front.bound - self._free
        half[rows[entries] - self._free, columns[entries] - self._free] = lower[entries]
        half[np.ix_(touched, touched)] += rest
        self.reduced = np.tril(half) + np.tril(half, -1).T  # the stiffness of the unknowns that the dissection keeps

    def _lower(self, stiffness: Matrix) -> tuple[Indices, Indices, Array]:
        """The rows, columns and values of that triangle, scaled to a unit diagonal, in the order of elimination."""
        rows, scale = stiffness[self._order], self._scale  # it is symmetric, so these are its columns
        i, j = self._ranks.take(rows.indices), np.repeat(np.arange(len(scale)), np.diff(rows.indptr))
        kept = np.flatnonzero(i >= j)
        i, j = i.take(kept), j.take(kept)
        return i, j, rows.data.take(kept) * scale.take(i) * scale.take(j)

    def solve(self, loads: Array) -> Array:
        """Shaped (unknown, case)."""
        return self.backward(self.forward(loads))

    def forward(self, loads: Array) -> Array:
        """In the order of elimination. The last rows are the loads that reach the kept unknowns."""
        found = loads.take(self._order, axis=0).astype(float, copy=False)
        np.multiply(found.T, self._scale, out=found.T)
        for front, own, side in self._factors:
            found[front.own] = solved = own.dot(found[front.own])
            found[front.bound] = found.take(front.bound, axis=0) - side.dot(solved)
        return found

    def backward(self, found: Array) -> Array:
        """From what `forward` gives, with the kept unknowns in its last rows. It is overwritten."""
        for front, own, side in reversed(self._factors):
            found[front.own] = own.T.dot(found[front.own] - side.T.dot(found.take(front.bound, axis=0)))
        np.multiply(found.T, self._scale, out=found.T)
        return found.take(self._ranks, axis=0)


class Reduced:
    """As `Condensed`, for a large mesh: it holds the factors, and no dense matrix of shapes."""

    def __init__(self, frontal: Frontal, loads: Array) -> None:
        self._frontal = frontal
        self.stiffness = frontal.reduced
        self._carried, self.loads = np.split(frontal.forward(loads), [len(loads) - len(self.stiffness)])

    def recover(self, kept: Array, factors: Array) -> Array:
        return self._frontal.backward(np.concatenate([self._carried @ factors, kept]))

    def solve(self, loads: Array, flexibility: Array) -> Array:
        """Under other loads, with the kept unknowns held so that this is their `flexibility`."""
        found, first = self._frontal.forward(loads), len(self._carried)
        found[first:] = flexibility @ found[first:]
        return self._frontal.backward(found)


def _add(update: Array, places: Indices, own: Array, side: Array, rest: Array) -> None:
    """A child's lower triangle into its parent's three blocks, by unbroken runs: indexing each entry is far slower."""
    size = len(own)
    breaks = ((places[1:] - places[:-1] != 1) | (places[1:] == size)).nonzero()[0] + 1
    edges, runs = [0, *breaks.tolist(), len(places)] if len(places) else [], []
    for a, b in pairwise(edges):
        at = int(places[a])
        start = at - size if at >= size else at
        runs.append((slice(a, b), slice(start, start + b - a), at >= size))
    for number, (columns, to_columns, late) in enumerate(runs):
        for rows, to_rows, later in runs[number:]:
            block = (rest if late else side if later else own)[to_rows, to_columns]
            block += update[rows, columns]
