"""Assembly, static condensation and factorisation. A matrix is scaled to a unit diagonal, and its pivots are tested."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from typing import TypeAlias

import numpy as np
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse.linalg import splu

from estribo.model.geometry import Array, Indices

Matrix: TypeAlias = sparse.csr_array
LEAST_PIVOT = 1e-11
WIDEST_BAND = 300
_SYMMETRIC = {"permc_spec": "MMD_AT_PLUS_A", "diag_pivot_thresh": 0, "options": {"SymmetricMode": True}}


class Mechanism(Exception):
    def __init__(self, dof: int) -> None:
        super().__init__(f"nothing holds degree of freedom {dof}")
        self.dof = dof


def assemble(blocks: Array, rows: Indices, columns: Indices, shape: tuple[int, int]) -> Matrix:
    """Sum blocks (element, m, n) into the rows (element, m) and columns (element, n) that they name."""
    count, width = rows.size, columns.shape[1]
    places, steps = np.repeat(columns.astype(np.int32), rows.shape[1], axis=0), np.arange(count + 1, dtype=np.int32)
    stacked = sparse.csr_array((blocks.ravel(), places.ravel(), width * steps), (count, shape[1]))
    summing = sparse.csc_array((np.ones(count), rows.ravel().astype(np.int32), steps), (shape[0], count))
    for named, size in zip((rows, columns), shape, strict=True):
        if named.size and not 0 <= named.min() <= named.max() < size:  # it would otherwise overwrite memory
            raise ValueError("a block lies outside the matrix")
    # A product adds up equal places without sorting them, and leaves out the zeros.
    return summing.tocsr() @ stacked


def summed(values: Array, rows: Indices, count: int) -> Array:
    """Sum values (..., case) into the rows (...) that they name. Ten times as quick as `np.add.at`."""
    width = values.shape[-1]
    places = rows.reshape(-1, 1) * width + np.arange(width)
    return np.bincount(places.ravel(), values.ravel(), count * width).reshape(count, width).astype(float, copy=False)


def node_dofs(nodes: Indices, each: int = 3) -> Indices:
    """For every node of each element."""
    return (each * nodes[:, :, None] + np.arange(each)).reshape(len(nodes), each * nodes.shape[1])


def diagonal_blocks(blocks: Sequence[Matrix]) -> Matrix:
    """Much quicker than scipy's own, which converts each block."""
    entries = np.cumsum([0, *(block.nnz for block in blocks)])
    rows, columns = np.cumsum([(0, 0), *(block.shape for block in blocks)], axis=0).T
    data = np.concatenate([block.data for block in blocks])
    indices = np.concatenate([block.indices + first for block, first in zip(blocks, columns, strict=False)])
    starts = np.concatenate([[0], *(block.indptr[1:] + first for block, first in zip(blocks, entries, strict=False))])
    return sparse.csr_array((data, indices, starts), shape=(rows[-1], columns[-1]))


def filled(block: Array) -> Matrix:
    """A dense matrix as a sparse one, with no search for its zeros."""
    rows, columns = block.shape
    return sparse.csr_array((block.ravel(), np.tile(np.arange(columns), rows), columns * np.arange(rows + 1)))


def unit_scale(diagonal: Array, first: int = 0) -> Array:
    if not (diagonal > 0).all():
        raise Mechanism(first + int(diagonal.argmin()))
    return 1 / np.sqrt(diagonal)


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
        inner = _sparse_solution(stiffness[kept:, kept:], inner, kept)
    relief = coupling.T @ inner
    reduced = stiffness[:kept, :kept].toarray() - relief[:, :kept]
    return Condensed((reduced + reduced.T) / 2, loads[:kept] - relief[:, kept:], inner)


def _sparse_solution(stiffness: Matrix, loads: Array, first: int) -> Array:
    scale = unit_scale(stiffness.diagonal(), first)[:, None]
    scaled = (stiffness * scale * scale.T).tocsc()
    try:
        factor = splu(scaled, **_SYMMETRIC)
    except RuntimeError:  # a pivot is exactly zero; a trace of stiffness shows which
        factor = splu(scaled + sparse.eye_array(len(scale), format="csc") * 1e-15, **_SYMMETRIC)
    pivots = factor.U.diagonal()[factor.perm_c]
    if pivots.min() < LEAST_PIVOT:
        raise Mechanism(first + int(pivots.argmin()))
    return scale * factor.solve(scale * loads)


def factorised(stiffness: Matrix, places: Array) -> Callable[[Array], Array]:
    """Solves a positive definite system for many loads in turn. `places` are those of its unknowns, in plan.

    Numbered from one end to the other, a usual floor is quickest as a band.
    """
    order = np.argsort(places[:, np.ptp(places, axis=0).argmax()], kind="stable")
    ranks, entries = np.argsort(order), stiffness.tocoo()
    rows, columns = ranks[entries.row], ranks[entries.col]
    lower = np.flatnonzero(rows >= columns)
    if (width := int((rows - columns).max(initial=0))) <= WIDEST_BAND:
        band = np.zeros((width + 1, len(order)), order="F")
        band[(rows - columns)[lower], columns[lower]] = entries.data[lower]
        root, failed = lapack.dpbtrf(band, lower=1, overwrite_ab=1)
        if not failed:
            return lambda loads: lapack.dpbtrs(root, loads[order], lower=1)[0][ranks]
    return splu(stiffness.tocsc(), **_SYMMETRIC).solve


def inverse(stiffness: Array, diagonal: Array, first: int = 0) -> Array:
    """Of a dense matrix that must be positive definite. `diagonal` is what it had before any elimination."""
    root = _inverse_root(stiffness, diagonal, first)
    return root.T @ root


def _inverse_root(stiffness: Array, diagonal: Array, first: int) -> Array:
    scale = unit_scale(diagonal, first)
    return unit_inverse_root(stiffness * np.outer(scale, scale), range(first, first + len(scale))) * scale


def unit_inverse_root(scaled: Array, dofs: range | Indices) -> Array:
    """Of the Cholesky factor, since products are much quicker than triangular solutions. `scaled` is overwritten."""
    root, failed = lapack.dpotrf(scaled, lower=1, overwrite_a=1)
    if failed or root.diagonal().min() ** 2 < LEAST_PIVOT:
        raise Mechanism(int(dofs[failed - 1 if failed else int(root.diagonal().argmin())]))
    return lapack.dtrtri(root, lower=1, overwrite_c=1)[0]


@dataclass(frozen=True, eq=False)
class Shapes:
    """Solves a system within a few of its shapes, each of unit stiffness, and exactly for the loads that gave them."""

    shapes: Array  # (unknown, shape)

    def solve(self, loads: Array) -> Array:
        return self.shapes @ (self.shapes.T @ loads)


class Tiers:
    """Solves a system whose unknowns lie in tiers, each coupled only to the next: the storeys of a building."""

    def __init__(self, stiffness: Matrix, starts: Indices) -> None:
        self.stiffness, self.tiers = stiffness, [slice(a, b) for a, b in pairwise(starts.tolist())]
        self._schur: list[Array] = []  # each tier's stiffness, with those below it eliminated
        self._roots: list[Array] = []  # the inverse of its Cholesky factor
        self._sides: list[Array] = []  # the factor's block between it and the tier below
        for below, tier in pairwise([slice(0, 0), *self.tiers]):
            rows = stiffness[tier, below.start : tier.stop].toarray()
            coupling, own = rows[:, : tier.start - below.start], rows[:, tier.start - below.start :]
            self._sides.append(side := coupling @ self._roots[-1].T if tier.start else coupling)
            self._schur.append(own - side @ side.T)
            self._roots.append(_inverse_root(self._schur[-1], own.diagonal(), tier.start))

    def solve(self, loads: Array) -> Array:
        return self.backward(self.forward(loads))

    def forward(self, loads: Array) -> Array:
        """The first half of `solve`: the inverse of the Cholesky factor."""
        parts = [loads[:0]]
        for tier, root, side in zip(self.tiers, self._roots, self._sides, strict=True):
            parts.append(root.dot(loads[tier] - side.dot(parts[-1])))
        return np.concatenate(parts)

    def backward(self, halfway: Array) -> Array:
        """The second half, which is the transpose of the first."""
        parts, carried = [], 0.0
        for tier, root, side in zip(self.tiers[::-1], self._roots[::-1], self._sides[::-1], strict=True):
            parts.append(root.T.dot(halfway[tier] - carried))
            carried = side.T.dot(parts[-1])
        return np.concatenate(parts[::-1])

    def unfinished(self, loads: Array, from_above: Matrix) -> Array:
        """How each tier moves while it is the highest, under its own of these loads (unknown, tier, case).

        `from_above` is the stiffness that each tier owes to the next. One that cannot yet stand is left at rest.
        """
        halfway = self.forward(loads.reshape(len(loads), -1)).reshape(loads.shape)
        moved = np.zeros((len(loads), loads.shape[2]))
        for index, (tier, schur) in enumerate(zip(self.tiers, self._schur, strict=True)):
            if halfway[tier, index].any():
                carried = schur @ (self._roots[index].T @ halfway[tier, index])
                with suppress(Mechanism):
                    moved[tier] = inverse(schur - from_above[tier, tier].toarray(), schur.diagonal()) @ carried
        return moved
