"""Second order. Compression N over a length l of slope s releases the energy N l s2 / 2, so Kg = -S' N l S."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, eigsh

from estribo.fem.solvers import Matrix, Shapes, Tiers
from estribo.model.geometry import Array
from estribo.model.lazy import cached_property

SETTLED = 1e-9  # a change of slope
MOST_PASSES = 300


@dataclass(frozen=True, eq=False)
class Leaning:
    """Each compressed strand has the same number of slopes: the two of its chord, or two at each of a few points."""

    solver: Tiers | Shapes
    slopes: Matrix  # from the unknowns, strand after strand
    lengths: Array  # (strand, slope): the length that each stands for
    bowing: Matrix | None = None  # the slopes from the strands' own modes, of unit stiffness; only buckling takes them

    @cached_property
    def _back(self) -> Matrix:
        return self.slopes.T.tocsr()

    def _shaped(self, displacements: Array) -> Array:
        return (self.slopes @ displacements).reshape(*self.lengths.shape, -1)

    def p_delta(self, slopes: Array, axial: Array, axial_of: Matrix) -> tuple[Array, Array] | None:
        """The further displacements, and the couples N l s that cause them, of each state; None if one never settles.

        `slopes` (strand, slope, state) and the compression `axial` (strand, state) are those of first order, and
        `axial_of` gives compression from the unknowns. Every pass uses the one factorisation.
        """
        further = np.zeros((self.slopes.shape[1], axial.shape[1]))
        now = slopes
        for _ in range(MOST_PASSES):
            couples = (axial + axial_of @ further)[:, None] * self.lengths[:, :, None] * now
            further = self.solver.solve(self._back @ couples.reshape(-1, axial.shape[1]))
            before, now = now, slopes + self._shaped(further)
            change = abs(now - before).max()
            if change < SETTLED:
                return further, couples
            if change > 1:
                break
        return None

    def buckling(self, axial: Array) -> tuple[float, Array]:
        """This compression over the least that buckles, and the energy that each slope releases in that mode.

        Passes that settle prove nothing, since the loads may not stir the mode.
        """
        solver = self.solver
        assert isinstance(solver, Tiers), "its stiffness must have an inverse"
        (slopes, back), count = self._with_bowing, self.slopes.shape[1]
        weights = (axial[:, None] * self.lengths).ravel()

        # Halfway through a solution the stiffness is the identity, so the problem is a plain symmetric one.
        def halfway(loads: Array) -> Array:
            return np.concatenate([solver.forward(loads[:count]), loads[count:]])

        def leaning(mode: Array) -> Array:
            return slopes @ np.concatenate([solver.backward(mode[:count]), mode[count:]])

        def shifted(mode: Array) -> Array:  # so that no eigenvalue is zero
            return halfway(back @ (weights * leaning(mode))) + mode

        size = slopes.shape[1]
        start = halfway(np.random.default_rng(0).normal(size=size))
        values, modes = eigsh(LinearOperator((size, size), shifted, dtype=float), 1, which="LA", v0=start, tol=1e-7)
        return float(values[0] - 1), (weights * leaning(modes[:, 0]) ** 2).reshape(self.lengths.shape)

    @cached_property
    def _with_bowing(self) -> tuple[Matrix, Matrix]:
        """The slopes from the unknowns and then from the strands' own modes; and the transpose."""
        slopes = self.slopes if self.bowing is None else sparse.hstack([self.slopes, self.bowing], "csr")
        return slopes, slopes.T.tocsr()
