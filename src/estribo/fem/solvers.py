"""Assembly, static condensation and factorisation."""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from scipy import sparse
from scipy.linalg import cho_solve_banded, lapack
from scipy.sparse.linalg import splu

from estribo.model.geometry import Array, Indices

Matrix: TypeAlias = sparse.csr_array
LEAST_PIVOT = 1e-12  # of a matrix scaled to a unit diagonal


class Mechanism(Exception):
    def __init__(self, dof: int) -> None:
        super().__init__(f"nothing holds degree of freedom {dof}")
        self.dof = dof


def assemble(blocks: Array, rows: Indices, columns: Indices, shape: tuple[int, int]) -> Matrix:
    """Sum blocks (element, m, n) into the rows (element, m) and columns (element, n) that they name."""
    i = np.broadcast_to(rows[:, :, None], blocks.shape).ravel()
    j = np.broadcast_to(columns[:, None, :], blocks.shape).ravel()
    return sparse.coo_array((blocks.ravel(), (i, j)), shape=shape).tocsr()


def node_dofs(nodes: Indices) -> Indices:
    """Three for each node of each element."""
    return (3 * nodes[:, :, None] + np.arange(3)).reshape(len(nodes), 3 * nodes.shape[1])


@dataclass(frozen=True, eq=False)
class Condensed:
    """A linear system reduced to its first few unknowns, for several load cases."""

    stiffness: Array
    loads: Array
    _inner: Array  # the other unknowns per unit of each kept one, then under each case

    def recover(self, kept: Array, factors: Array) -> Array:
        """All the unknowns, from the kept ones (kept, state) and the load factors (case, state)."""
        return np.concatenate([kept, self._inner @ np.concatenate([-kept, factors])])


def condense(stiffness: Matrix, loads: Array, kept: int) -> Condensed:
    coupling = stiffness[kept:, :kept]
    inner = np.hstack([coupling.toarray(), loads[kept:]])
    if len(inner):
        options = {"permc_spec": "MMD_AT_PLUS_A", "diag_pivot_thresh": 0, "options": {"SymmetricMode": True}}
        inner = splu(stiffness[kept:, kept:].tocsc(), **options).solve(inner)
    relief = coupling.T @ inner
    reduced = stiffness[:kept, :kept].toarray() - relief[:, :kept]
    return Condensed((reduced + reduced.T) / 2, loads[:kept] - relief[:, kept:], inner)


class BandedCholesky:
    """One factorisation, any number of solutions. Number the unknowns so that the band is narrow."""

    def __init__(self, stiffness: Matrix) -> None:
        diagonal = stiffness.diagonal()
        if (diagonal <= 0).any():
            raise Mechanism(int(diagonal.argmin()))
        self._scale = 1 / np.sqrt(diagonal)[:, None]
        lower = sparse.tril(stiffness).tocoo()
        band = np.zeros(((lower.row - lower.col).max() + 1, len(diagonal)))
        band[lower.row - lower.col, lower.col] = lower.data * (self._scale[lower.row] * self._scale[lower.col])[:, 0]
        self._factor, failed = lapack.dpbtrf(band, lower=1)
        if failed or self._factor[0].min() ** 2 < LEAST_PIVOT:
            raise Mechanism(failed - 1 if failed else int(self._factor[0].argmin()))

    def solve(self, loads: Array) -> Array:
        return self._scale * cho_solve_banded((self._factor, True), self._scale * loads, check_finite=False)
