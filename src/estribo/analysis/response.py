"""The frame solved with one set of stiffnesses: first order by superposition, or with P-Delta."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from estribo.analysis.floor import Stiffness
from estribo.analysis.frame import Frame
from estribo.fem.solvers import BandedCholesky, Matrix, Mechanism
from estribo.model.errors import InputError
from estribo.model.geometry import Array
from estribo.model.loads import Combination

SETTLED_M = 1e-9
MOST_PASSES = 300


@dataclass(frozen=True, eq=False)
class State:
    """The last axis runs over the states."""

    factors: Array  # (case, state)
    displacements: Array  # (unknown, state)
    end_forces: Array  # (lift, 12, state): what its two joints put on each lift, in its axes
    drifts_m: Array  # (lift, 2, state): top less base, along its bx_m and by_m

    @property
    def axial_kn(self) -> Array:
        """At mid-height, compression positive."""
        return (self.end_forces[:, 0] - self.end_forces[:, 6]) / 2


@dataclass(frozen=True, eq=False)
class Response:
    frame: Frame
    stiffness: Stiffness

    @cached_property
    def _solver(self) -> BandedCholesky:
        try:
            return BandedCholesky(self.frame.stiffness(self.stiffness))
        except Mechanism as error:
            place = self.frame.place_of(error.dof)
            raise InputError(f"the structure is a mechanism near {place}; tie it with beams or add a column") from None

    @cached_property
    def _by_case(self) -> Array:
        return self._solver.solve(self.frame.loads(self.stiffness))

    @cached_property
    def _blocks(self) -> Array:
        return self.frame.column_blocks(self.stiffness)

    @cached_property
    def _drift(self) -> Matrix:
        rows = (12 * np.arange(len(self.frame.lifts))[:, None] + [1, 2]).ravel()
        return self.frame.ends[rows + 6] - self.frame.ends[rows]

    def factors(self, combinations: Sequence[Combination]) -> Array:
        return np.array([[c.factors.get(case, 0.0) for c in combinations] for case in self.frame.cases])

    def first_order(self, factors: Array) -> State:
        return self._state(factors, self._by_case @ factors)

    def p_delta(self, factors: Array) -> State | None:
        """None if it does not settle. The leaning columns push as fictitious shears, on the same factorisation."""
        state = linear = self.first_order(factors)
        for _ in range(MOST_PASSES):
            previous, shears = state, self._leaning(state.axial_kn, state.drifts_m)
            state = self._state(factors, linear.displacements + self._pushed_by(shears))
            change = abs(state.drifts_m - previous.drifts_m).max()
            if change < SETTLED_M:
                state.end_forces[:, 1:3] += shears
                state.end_forces[:, 7:9] -= shears
                return state
            if change > 1:
                break
        return None

    def buckling_ratio(self, axial_kn: Array) -> float:
        """These axial forces over those that buckle the frame in sway, by power iteration."""
        drifts = np.random.default_rng(0).uniform(0.5, 1.5, (len(axial_kn), 2, 1))
        ratio = 0.0
        for _ in range(MOST_PASSES):
            drifts /= np.linalg.norm(drifts)
            drifts = (self._drift @ self._pushed_by(self._leaning(axial_kn[:, None], drifts))).reshape(drifts.shape)
            previous, ratio = ratio, float(np.linalg.norm(drifts))
            if abs(ratio - previous) < 1e-6 * ratio:
                break
        return ratio

    def _leaning(self, axial_kn: Array, drifts_m: Array) -> Array:
        return (axial_kn / self.frame.lengths[:, None])[:, None] * drifts_m

    def _pushed_by(self, shears: Array) -> Array:
        return self._solver.solve(self._drift.T @ shears.reshape(-1, shears.shape[2]))

    def _state(self, factors: Array, displacements: Array) -> State:
        ends = (self.frame.ends @ displacements).reshape(len(self.frame.lifts), 12, -1)
        forces = self._blocks @ ends + self.frame.fixed_end @ factors
        return State(factors, displacements, forces, ends[:, 7:9] - ends[:, 1:3])
