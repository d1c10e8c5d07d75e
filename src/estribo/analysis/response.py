"""The frame solved with one set of stiffnesses: first order by superposition, or with P-Delta."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from estribo.analysis.blades import QUANTITIES
from estribo.analysis.frame import Frame, each_way
from estribo.analysis.lifts import WallLift
from estribo.analysis.staging import levelled
from estribo.analysis.stiffness import Stiffness
from estribo.fem.leaning import Leaning
from estribo.fem.solvers import Matrix, Mechanism, Shapes, Tiers
from estribo.model.errors import InputError
from estribo.model.geometry import Array
from estribo.model.lazy import cached_property
from estribo.model.structure import Lift

WAYS = ("along x", "along y", "vertically")


@dataclass(frozen=True, eq=False)
class State:
    """The last axis runs over the states."""

    factors: Array  # (case, state)
    displacements: Array  # (unknown, state)
    end_forces: Array  # (lift, 12, state): what its two floors put on each lift, in its axes
    axial_kn: Array  # (strand, state), at mid-height, compression positive
    slopes: Array  # (strand, 2, state): toward x and y
    blade_forces: Array  # (blade, quantity, 2, state): of every core, lift after lift
    superposed: bool = False  # it is the load cases' states times `factors`, and no more


@dataclass(frozen=True)
class Buckling:
    ratio: float  # the loads over those that buckle the frame
    lift: Lift | WallLift  # that bends or leans most
    way: str


@dataclass(frozen=True, eq=False)
class Response:
    frame: Frame
    stiffness: Stiffness
    springs: Array  # under each of the lowest columns, in kN.m per radian
    gamma_f3: float = 1.0

    @cached_property
    def _columns(self) -> Matrix:
        return self.frame.lifts.stiffness(self.stiffness)

    @cached_property
    def _forces(self) -> Matrix:
        """Takes the unknowns to the forces on the strands' ends."""
        return self._columns @ self.frame.ends

    @cached_property
    def solver(self) -> Tiers | Shapes:
        return self._tiers

    @cached_property
    def _tiers(self) -> Tiers:
        frame = self.frame
        matrix = frame.floor_stiffness(self.stiffness, self.springs) + frame.ends.T.tocsr() @ self._forces
        try:
            return Tiers(matrix, frame.starts)
        except Mechanism as error:
            raise InputError(self._mechanism(matrix, error.dof)) from None

    def _mechanism(self, matrix: Matrix, dof: int) -> str:
        """Held by faint springs and pushed where the pivot failed, the frame shows how it moves."""
        lifts, faint = self.frame.lifts, sparse.diags_array(1e-9 * abs(matrix.diagonal()) + 1e-9)
        mode = Tiers((matrix + faint).tocsr(), self.frame.starts).solve(np.eye(1, self.frame.size, dof)[0])
        tops = abs(self.frame.ends @ mode).reshape(2, -1, 6)[1, :, :3]
        strand, way = np.unravel_index(tops.argmax(), tops.shape)
        return (
            f"the structure is a mechanism near {lifts.all[lifts.owner[strand]].id}, which is free to move "
            f"{WAYS[way]}; tie it with beams, remove a hinge or add a column"
        )

    @cached_property
    def by_case(self) -> State:
        frame, loads = self.frame, self.frame.floor_loads(self.stiffness)
        misfit = frame.expansion + levelled(frame, self._tiers, self._columns, loads)
        return self._state(self.solver.solve(loads - frame.ends.T @ (frame.held + self._columns @ misfit)), misfit)

    def _state(self, moved: Array, misfit: Array) -> State:
        frame, lifts = self.frame, self.frame.lifts
        forces, count = self._forces @ moved + frame.held + self._columns @ misfit, len(frame.cases)
        return State(
            np.eye(count),
            moved,
            (lifts.resultants @ forces).reshape(-1, 12, count),
            lifts.compression @ forces,
            (lifts.chords @ (frame.ends @ moved + misfit)).reshape(-1, 2, count),
            (lifts.blades @ forces).reshape(-1, QUANTITIES, 2, count),
        )

    def first_order(self, factors: Array) -> State:
        one = self.by_case
        parts = (one.displacements, one.end_forces, one.axial_kn, one.slopes, one.blade_forces)
        moved, forces, axial, slopes, in_blades = (np.tensordot(part, factors, 1) for part in parts)
        return State(factors, moved, forces, axial, slopes, in_blades, superposed=True)

    @cached_property
    def _chords(self) -> Matrix:
        """Takes the unknowns to each strand's slope toward x and y."""
        sways, lengths = self.frame.sways, np.repeat(self.frame.strands.lengths, 2)
        return sparse.diags_array(1 / lengths, format="csr") @ (sways[len(lengths) :] - sways[: len(lengths)])

    @cached_property
    def _axial(self) -> Matrix:
        """Likewise to its compression."""
        return self.frame.lifts.compression @ self._forces

    @cached_property
    def _leaning(self) -> Leaning:
        return Leaning(self.solver, self._chords, np.outer(self.frame.strands.lengths / self.gamma_f3, [1, 1]))

    @cached_property
    def _swaying(self) -> Leaning:
        return self._leaning

    def p_delta(self, factors: Array) -> State | None:
        """None if it does not settle. Only the chords lean: a column's own bowing is its local second order."""
        lifts, first, axial_of = self.frame.lifts, self.first_order(factors), self._axial
        if (found := self._leaning.p_delta(first.slopes, first.axial_kn, axial_of)) is None:
            return None
        further, couples = found[0], found[1][: len(lifts.owner)]
        forces, in_blades = (
            (summed @ self._forces) @ further - (summed @ lifts.chords.T) @ couples.reshape(-1, couples.shape[2])
            for summed in (lifts.resultants, lifts.blades)
        )
        return State(
            factors,
            first.displacements + further,
            first.end_forces + forces.reshape(first.end_forces.shape),
            first.axial_kn + axial_of @ further,
            first.slopes + (self._leaning.slopes @ further).reshape(first.slopes.shape),
            first.blade_forces + in_blades.reshape(first.blade_forces.shape),
        )

    @cached_property
    def _bowing(self) -> Leaning:
        slopes, lengths, own = self.frame.lifts.curves(self.stiffness)
        return Leaning(self.solver, slopes @ self.frame.ends, lengths / self.gamma_f3, own)

    def buckling(self, axial_kn: Array, *, bowing: bool = True) -> Buckling:
        """Under these forces in the strands. Without `bowing` only their chords count."""
        strands = self.frame.strands
        ratio, energy = (self._bowing if bowing else self._swaying).buckling(axial_kn)
        by_way = energy.reshape(len(energy), -1, 2).sum(axis=1)
        by_lift = np.stack([np.bincount(strands.owner, way) for way in by_way.T], axis=1)
        lift, way = np.unravel_index(by_lift.argmax(), by_lift.shape)
        return Buckling(ratio, strands.members[int(lift)], WAYS[way])

    def rocking(self, blown: State) -> float:
        """The share of the wind's work that goes into the soil."""
        moved = blown.displacements
        in_soil = each_way(self.springs) @ moved[: 2 * len(self.springs)] ** 2
        return float(in_soil.sum() / (moved * (self._tiers.stiffness @ moved)).sum())

    def reactions(self) -> Array:
        """Along x, y and z in each case, from all but the columns' footings."""
        return np.zeros((3, len(self.frame.cases)))
