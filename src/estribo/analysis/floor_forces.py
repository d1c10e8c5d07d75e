"""The forces in one storey's beams and slabs."""

from dataclasses import dataclass

import numpy as np

from estribo.analysis.floor import Floor
from estribo.analysis.floor_state import FloorState
from estribo.analysis.response import Response, State
from estribo.analysis.solved import FREQUENT, LIVE, OWN_WEIGHT, PERMANENT, SUSTAINED, Solved
from estribo.model.forces import BeamForces, BeamState, JointForces, SlabForces
from estribo.model.geometry import Array, Indices
from estribo.model.lazy import cached_property

MOST_INFLUENCES = 400  # past this, a product with them all is slower than solving the floor
_SENSES = np.array([1.0, -1.0])[:, None]  # from what a bar's two nodes put on it to the forces in it


def floor_state(response: Response, state: State, storey: int) -> FloorState:
    frame = response.frame
    heads, factors = state.displacements[frame.heads(storey)], frame.on_floor(storey, state.factors)
    return frame.floors[storey].state(response.stiffness, heads, factors)


@dataclass(frozen=True, eq=False)
class _Blend:
    """A floor's states, as blends of a `basis` that equal storeys share. With no `weights` they are the basis."""

    basis: FloorState
    weights: Array | None = None

    @staticmethod
    def of(response: Response, state: State, storey: int) -> "_Blend":
        """The basis is the smallest of three: its influences, the load cases, and the states themselves."""
        frame, floor = response.frame, response.frame.floors[storey]
        if state.superposed and len(frame.cases) < state.factors.shape[1]:
            cases = _Blend.of(response, response.by_case, storey)
            return _Blend(cases.basis, state.factors if cases.weights is None else cases.weights @ state.factors)
        weights = np.concatenate([state.displacements[frame.heads(storey)], frame.on_floor(storey, state.factors)])
        alike = sum(map(floor.repeats, frame.floors))
        if len(weights) <= min(alike * weights.shape[1], MOST_INFLUENCES):
            return _Blend(floor.influence(response.stiffness), weights)
        return _Blend(floor_state(response, state, storey))

    def __call__(self, rows: Array) -> Array:
        """From some of the basis."""
        if self.weights is None:
            return rows
        return (rows.reshape(-1, len(self.weights)) @ self.weights).reshape(*rows.shape[:-1], self.weights.shape[1])


@dataclass(frozen=True, eq=False)
class StoreyForces:
    solved: Solved
    index: int

    @property
    def _floor(self) -> Floor:
        return self.solved.cracked.frame.floors[self.index]

    @cached_property
    def _design(self) -> _Blend:
        return _Blend.of(self.solved.cracked, self.solved.ultimate, self.index)

    @cached_property
    def _service(self) -> _Blend:
        return _Blend.of(self.solved.gross, self.solved.service, self.index)

    @cached_property
    def _in_plane(self) -> Array:
        cracked, state = self.solved.cracked, self.solved.ultimate
        return cracked.frame.in_plane(self.index, cracked.stiffness, state.displacements, state.factors)

    def beam(self, number: int) -> BeamForces:
        layout = self._floor.layout
        pieces, nodes = slice(*layout.beam_of.searchsorted([number, number + 1])), layout.mesh.lines[number]
        design, service = (_along(blend, pieces, nodes) for blend in (self._design, self._service))
        return BeamForces(
            combinations=self.solved.ultimate_names,
            stations_m=layout.stations[number],
            inertias_m4=self._floor.inertias_m4[pieces],
            design=design,
            sideways_knm=abs(self._in_plane[pieces, 2::3]).transpose(2, 0, 1),
            axial_kn=self._in_plane[pieces, 0].T.copy(),
            frequent_combinations=self.solved.frequent_names,
            frequent=_only(service, FREQUENT),
            sustained=_only(service, SUSTAINED),
            self_weight=_only(service, OWN_WEIGHT),
            live=_only(service, LIVE),
        )

    def slab(self, number: int) -> SlabForces:
        floor, design, service = self._floor, self._design, self._service
        sites, (supported, lengths) = floor.plates.sites_of(number), floor.readings.supported[number]
        nodes, held = floor.plates.site_nodes[sites], sites.start + supported
        moments = service(service.basis.moments_knm_m[sites]).transpose(2, 0, 1)
        deflections = service(service.basis.deflection_m[nodes]).T
        from_right, shears = design.basis.from_right_kn, design.basis.shears_kn_m
        return SlabForces(
            combinations=self.solved.ultimate_names,
            points=floor.layout.mesh.points[nodes],
            supported=supported,
            support_lengths_m=lengths,
            design_knm_m=design(design.basis.moments_knm_m[sites]).transpose(2, 0, 1),
            reactions_kn=design(design.basis.reactions_kn[held]).T,
            frequent_combinations=self.solved.frequent_names,
            frequent_knm_m=moments[FREQUENT],
            sustained_knm_m=moments[SUSTAINED],
            sustained_deflection_m=deflections[SUSTAINED],
            self_weight_deflection_m=deflections[OWN_WEIGHT],
            live_deflection_m=deflections[LIVE],
            permanent_knm_m=moments[PERMANENT],
            joints=tuple(self._joints[column] for column in floor.readings.columns_under[number]),
            inner_lines=floor.readings.inner_lines[nodes[supported]],
            from_right_kn=None if from_right is None else design(from_right[held]).T,
            shear_kn_m=None if shears is None else design(shears[sites]).transpose(2, 0, 1),
        )

    @cached_property
    def _joints(self) -> list[JointForces]:
        framing, design = self._floor.layout.framing, self._design(self._design.basis.joints)
        usual, bare = self._service(self._service.basis.joints[:, 0]), {column.mark for column in framing.bare_columns}
        return [
            JointForces(
                column=column.mark,
                design=ultimate.T,
                permanent_kn=service[PERMANENT],
                live_kn=service[LIVE],
                beamed=bool(framing.beams_at(column)) and column.mark not in bare,
            )
            for column, ultimate, service in zip(framing.columns, design, usual.tolist(), strict=True)
        ]


def _along(blend: _Blend, pieces: slice, nodes: Indices) -> BeamState:
    ends = blend(blend.basis.bar_ends[pieces])
    shear, torque, moment = (ends.reshape(len(ends), 2, 3, -1) * _SENSES[..., None]).transpose(2, 3, 0, 1)
    deflection = blend(blend.basis.deflection_m[nodes]).T
    return BeamState(moment_knm=moment, shear_kn=shear, torque_knm=torque, deflection_m=deflection)


def _only(states: BeamState, which: int | slice) -> BeamState:
    return BeamState(
        moment_knm=states.moment_knm[which],
        shear_kn=states.shear_kn[which],
        torque_knm=states.torque_knm[which],
        deflection_m=states.deflection_m[which],
    )
