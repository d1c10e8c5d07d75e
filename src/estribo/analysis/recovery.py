"""Each member's forces, from the solved frame."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from estribo.analysis.bracing import bracing
from estribo.analysis.floor import CRACKED, GROSS, Floor, FloorState
from estribo.analysis.frame import Frame
from estribo.analysis.response import Response, State
from estribo.model.forces import BaseForces, BeamForces, BeamState, ColumnForces, Forces, SlabForces
from estribo.model.geometry import Array, Indices
from estribo.model.loads import GRAVITY_CASES, LIVE_CASES, SELF_WEIGHT, SUPERIMPOSED, Combination, Loads

# The service states, in order: these four, then the frequent combinations.
SUSTAINED, OWN_WEIGHT, LIVE, PERMANENT = range(4)
FREQUENT = slice(4, None)


@dataclass(frozen=True, eq=False)
class Solved:
    frame: Frame
    loads: Loads
    ultimate: State
    characteristic: State
    service: State


def service_state(loads: Loads, gross: Response) -> State:
    alone = [[SELF_WEIGHT], list(LIVE_CASES.values()), [SELF_WEIGHT, SUPERIMPOSED]]
    parts = [Combination(name="", factors=dict.fromkeys(cases, 1.0)) for cases in alone]
    return gross.first_order(gross.factors([loads.quasi_permanent, *parts, *loads.frequent]))


def member_forces(solved: Solved) -> Forces:
    frame, beams, slabs = solved.frame, {}, {}
    for index, (storey, floor) in enumerate(zip(frame.structure.storeys, frame.floors, strict=True)):
        design, service = (
            floor.state(stiffness, state.displacements[frame.heads(index)], state.factors[: len(GRAVITY_CASES)])
            for stiffness, state in ((CRACKED, solved.ultimate), (GROSS, solved.service))
        )
        sway, patterns = solved.ultimate.displacements[frame.bodies(index)], frame.patterns(index)
        in_plane = floor.plane.bar_ends(CRACKED.beam, sway, patterns @ solved.ultimate.factors)
        for number, beam in enumerate(storey.beams):
            beams[storey.id_of(beam)] = _beam(floor, number, design, in_plane, service, solved.loads)
        for number, slab in enumerate(storey.slabs):
            slabs[storey.id_of(slab)] = _slab(floor, number, design, service, solved.loads)
    ultimate, characteristic = (on_footings(frame, state) for state in (solved.ultimate, solved.characteristic))
    bases = {
        frame.lifts[lift].column.mark: BaseForces(
            combinations=_names(solved.loads.ultimate),
            design=ultimate[row].T,
            service_combinations=_names(solved.loads.characteristic),
            characteristic=characteristic[row].T,
        )
        for row, lift in enumerate(frame.lowest)
    }
    return Forces(columns=dict(_columns(solved)), bases=bases, beams=beams, slabs=slabs)


def on_footings(frame: Frame, state: State) -> Array:
    """N, Hx, Hy, Mx, My in the building's axes, shaped (column, 5, state)."""
    ends, back = state.end_forces[frame.lowest], frame.turns[frame.lowest].transpose(0, 2, 1)
    my_mx = back @ np.stack([-ends[:, 5], ends[:, 4]], axis=1)
    return np.concatenate([ends[:, :1], -back @ ends[:, 1:3], my_mx[:, ::-1]], axis=1)


def _names(combinations: tuple[Combination, ...]) -> tuple[str, ...]:
    return tuple(combination.name for combination in combinations)


def _sections(end_forces: Array) -> Array:
    """N, Mx, My at base and top, shaped (3, state, 2). This is the one place where the bars' signs are converted."""
    base, top = end_forces[[0, 4, 5]], end_forces[[6, 10, 11]]
    return np.stack([base, -top], axis=2) * np.array([1, 1, -1])[:, None, None]


def _columns(solved: Solved) -> Iterator[tuple[str, ColumnForces]]:
    frame = solved.frame
    framings = [floor.layout.framing for floor in frame.floors]
    number = {lift.id: i for i, lift in enumerate(frame.lifts)}
    for stack in frame.structure.stacks.values():
        axial = [max(solved.ultimate.end_forces[number[lift.id], 0].max(), 1.0) for lift in stack]
        braces = (bracing(stack, framings, axis, axial, frame.e_kn_m2) for axis in (0, 1))
        for lift, along_x, along_y in zip(stack, *braces, strict=True):
            n, mx, my = _sections(solved.ultimate.end_forces[number[lift.id]])
            forces = ColumnForces(
                combinations=_names(solved.loads.ultimate),
                n_kn=n,
                mx_knm=mx,
                my_knm=my,
                sustained=_sections(solved.service.end_forces[number[lift.id]])[:, SUSTAINED],
                le_xx_m=along_y.length_m,
                le_yy_m=along_x.length_m,
                held_xx=along_y.at_both_ends,
                held_yy=along_x.at_both_ends,
                beam_depth_m=max((beam.depth_m for beam in framings[lift.storey].beams_at(lift.column)), default=0.0),
            )
            yield lift.id, forces


def _beam(
    floor: Floor, number: int, design: FloorState, in_plane: Array, service: FloorState, loads: Loads
) -> BeamForces:
    pieces, nodes = floor.layout.beam_of == number, floor.layout.mesh.lines[number]

    def state(source: FloorState, which: int | slice) -> BeamState:
        ends = source.bar_ends[pieces].transpose(2, 0, 1)[which] * (1, 1, 1, -1, -1, -1)
        return BeamState(
            moment_knm=ends[..., [2, 5]],
            shear_kn=ends[..., [0, 3]],
            torque_knm=ends[..., [1, 4]],
            deflection_m=source.deflection_m[nodes].T[which],
        )

    return BeamForces(
        combinations=_names(loads.ultimate),
        stations_m=floor.layout.stations[number],
        inertias_m4=floor.inertias_m4[pieces],
        design=state(design, slice(None)),
        sideways_knm=abs(in_plane[pieces][:, [2, 5]]).transpose(2, 0, 1),
        axial_kn=in_plane[pieces, 0].T,
        frequent_combinations=_names(loads.frequent),
        frequent=state(service, FREQUENT),
        sustained=state(service, SUSTAINED),
        self_weight=state(service, OWN_WEIGHT),
        live=state(service, LIVE),
    )


def _slab(floor: Floor, number: int, design: FloorState, service: FloorState, loads: Loads) -> SlabForces:
    layout, sites = floor.layout, floor.plates.sites_of(number)
    nodes = floor.plates.site_nodes[sites]
    own = np.isin(layout.bars, nodes).all(axis=1)
    lengths = np.bincount(layout.bars[own].ravel(), np.repeat(layout.bar_lengths[own] / 2, 2), nodes.max() + 1)[nodes]
    supported: Indices = np.flatnonzero(np.isin(nodes, layout.bars) | (layout.head_of[nodes] >= 0))
    moments, deflections = service.moments_knm_m[sites].transpose(2, 0, 1), service.deflection_m[nodes].T
    return SlabForces(
        combinations=_names(loads.ultimate),
        points=layout.mesh.points[nodes],
        supported=supported,
        support_lengths_m=lengths[supported].astype(float),
        design_knm_m=design.moments_knm_m[sites].transpose(2, 0, 1),
        reactions_kn=design.reactions_kn[sites][supported].T,
        frequent_combinations=_names(loads.frequent),
        frequent_knm_m=moments[FREQUENT],
        sustained_knm_m=moments[SUSTAINED],
        sustained_deflection_m=deflections[SUSTAINED],
        self_weight_deflection_m=deflections[OWN_WEIGHT],
        live_deflection_m=deflections[LIVE],
        permanent_knm_m=moments[PERMANENT],
    )
