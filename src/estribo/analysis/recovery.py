"""Each member's forces, from the solved frame."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from estribo.analysis.blades import centred_shares
from estribo.analysis.bracing import bracing, heavier, is_cantilever
from estribo.analysis.floor import Floor, FloorState
from estribo.analysis.frame import Frame
from estribo.analysis.offsets import is_offset, offset_links
from estribo.analysis.response import Response, State
from estribo.model.forces import (
    BaseForces,
    BeamForces,
    BeamState,
    BladeForces,
    ColumnForces,
    Forces,
    JointForces,
    SlabForces,
)
from estribo.model.framing import Framing
from estribo.model.geometry import Array, Indices
from estribo.model.loads import LIVE_CASES, SELF_WEIGHT, SUPERIMPOSED, Combination, Loads

# The service states, in order: these four, then the frequent combinations.
SUSTAINED, OWN_WEIGHT, LIVE, PERMANENT = range(4)
FREQUENT = slice(4, None)


@dataclass(frozen=True, eq=False)
class Solved:
    loads: Loads
    gross: Response
    cracked: Response
    ultimate: State
    characteristic: State

    @cached_property
    def service(self) -> State:
        alone = [[SELF_WEIGHT], list(LIVE_CASES.values()), [SELF_WEIGHT, SUPERIMPOSED]]
        parts = [Combination(name="", factors=dict.fromkeys(cases, 1.0)) for cases in alone]
        combinations = [self.loads.quasi_permanent, *parts, *self.loads.frequent]
        return self.gross.first_order(self.gross.frame.factors(combinations))

    def reduced(self, state: State) -> State:
        """Less the live load that may come off the axial force of columns and footings."""
        cases, forces = self.cracked.frame.cases, state.end_forces.copy()
        for live, relief in self.loads.reductions.items():
            axial = self.cracked.by_case.end_forces[:, [0, 6], cases.index(relief)]
            forces[:, [0, 6]] -= axial[..., None] * state.factors[cases.index(live)]
        return replace(state, end_forces=forces)


def floor_state(response: Response, state: State, storey: int) -> FloorState:
    frame = response.frame
    heads, factors = state.displacements[frame.heads(storey)], frame.on_floor(storey, state.factors)
    return frame.floors[storey].state(response.stiffness, heads, factors)


def member_forces(solved: Solved) -> Forces:
    frame, beams, slabs = solved.cracked.frame, {}, {}
    for index, (storey, floor) in enumerate(zip(frame.structure.storeys, frame.floors, strict=True)):
        design = floor_state(solved.cracked, solved.ultimate, index)
        service = floor_state(solved.gross, solved.service, index)
        in_plane = frame.in_plane(
            index, solved.cracked.stiffness, solved.ultimate.displacements, solved.ultimate.factors
        )
        for number, beam in enumerate(storey.beams):
            beams[storey.id_of(beam)] = _beam(floor, number, design, in_plane, service, solved.loads)
        joints = _joints(floor.layout.framing, design, service)
        for number, slab in enumerate(storey.slabs):
            forces = _slab(floor, number, design, service, solved.loads)
            slabs[storey.id_of(slab)] = replace(forces, joints=tuple(joints[slab.mark]))
    return Forces(columns=dict(_columns(solved)), bases=base_forces(solved), beams=beams, slabs=slabs)


def base_forces(solved: Solved) -> dict[str, BaseForces]:
    frame = solved.cracked.frame
    ultimate, characteristic = (on_footings(frame, solved.reduced(s)) for s in (solved.ultimate, solved.characteristic))
    stacks, framings = frame.structure.stacks, [floor.layout.framing for floor in frame.floors]
    return {
        column.mark: BaseForces(
            combinations=_names(solved.loads.ultimate),
            design=ultimate[row].T,
            service_combinations=_names(solved.loads.characteristic),
            characteristic=characteristic[row].T,
            cantilever=is_cantilever(
                stacks[column.mark], framings, ultimate[row, 0].max(), solved.gross.stiffness.e_kn_m2
            ),
        )
        for row, column in enumerate(frame.structure.storeys[0].columns)
    }


def column_loads_kn(solved: Solved) -> dict[str, tuple[float, float]]:
    """The characteristic dead and live load at the base of each lift, on gross sections."""
    frame = solved.gross.frame
    kinds = np.array([np.isin(frame.cases, cases) for cases in ([SELF_WEIGHT, SUPERIMPOSED], [*LIVE_CASES.values()])])
    loads = (solved.gross.by_case.end_forces[:, 0] @ kinds.T).tolist()
    return {lift.id: (dead, live) for lift, (dead, live) in zip(frame.lifts.all, loads, strict=True)}


def on_footings(frame: Frame, state: State) -> Array:
    """N, Hx, Hy, Mx, My in the building's axes, at each column's place as designed, shaped (column, 5, state)."""
    lowest = frame.lifts.lowest
    ends, back = state.end_forces[lowest], frame.lifts.plan_axes[lowest].transpose(0, 2, 1)
    held = np.concatenate([back @ ends[:, 1:3], ends[:, :1], back @ ends[:, 4:6], ends[:, 3:4]], axis=1)
    for row in (row for row in lowest if is_offset(frame.lifts.all[row])):
        held[row] = offset_links(frame.lifts.all[row], np.zeros((1, 2)))[0, 0].T @ held[row]
    return held[:, [2, 0, 1, 3, 4]] * np.array([1, -1, -1, 1, -1])[:, None]


def _names(combinations: tuple[Combination, ...]) -> tuple[str, ...]:
    return tuple(combination.name for combination in combinations)


def _sections(end_forces: Array) -> Array:
    """N, Mx, My at base and top, shaped (3, state, 2). This is the one place where the bars' signs are converted."""
    base, top = end_forces[[0, 4, 5]], end_forces[[6, 10, 11]]
    return np.stack([base, -top], axis=2) * np.array([1, 1, -1])[:, None, None]


def _blades(solved: Solved, design: Array) -> Iterator[tuple[BladeForces, ...]]:
    """Of each lift. The live load that has come off its `design` end forces comes off its blades evenly."""
    state, first = solved.ultimate, 0
    for lift, whole, reduced in zip(solved.cracked.frame.lifts.all, state.end_forces, design, strict=True):
        blades = lift.column.blades
        own, first = state.blade_forces[first : first + len(blades)], first + len(blades)
        if blades:
            own = own - np.multiply.outer(centred_shares(lift.column.centre, blades), _sections(whole - reduced)[0].T)
        yield tuple(
            BladeForces(n_kn=n, m_in_knm=m_in, m_out_knm=m_out, v_in_kn=v_in, v_out_kn=v_out)
            for n, m_in, m_out, v_in, v_out in own.transpose(0, 1, 3, 2)
        )


def _columns(solved: Solved) -> Iterator[tuple[str, ColumnForces]]:
    frame, design = solved.cracked.frame, solved.reduced(solved.ultimate).end_forces
    framings = [floor.layout.framing for floor in frame.floors]
    number, blades = {lift.id: i for i, lift in enumerate(frame.lifts.all)}, list(_blades(solved, design))
    for stack in frame.structure.stacks.values():
        sections = np.array([_sections(design[number[lift.id]]) for lift in stack])
        braces = (bracing(stack, framings, axis, sections, solved.gross.stiffness.e_kn_m2) for axis in (0, 1))
        for lift, (n, mx, my), along_x, along_y in zip(stack, sections, *braces, strict=True):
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
                blades=blades[number[lift.id]],
                mx_unbraced_knm=along_y.moment_knm,
                my_unbraced_knm=along_x.moment_knm,
                n_unbraced_kn=heavier(along_x, along_y),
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


def _joints(framing: Framing, design: FloorState, service: FloorState) -> dict[str, list[JointForces]]:
    """By slab mark."""
    found: dict[str, list[JointForces]] = {slab.mark: [] for slab in framing.slabs}
    for column, ultimate, usual in zip(framing.columns, design.joints, service.joints, strict=True):
        for slab in framing.slabs_at(column.shape):
            joint = JointForces(
                column=column.mark,
                design=ultimate.T,
                permanent_kn=float(usual[0, PERMANENT]),
                live_kn=float(usual[0, LIVE]),
                beamed=bool(framing.beams_at(column)) and column not in framing.bare_columns,
            )
            found[slab.mark].append(joint)
    return found


def _slab(floor: Floor, number: int, design: FloorState, service: FloorState, loads: Loads) -> SlabForces:
    layout, sites = floor.layout, floor.plates.sites_of(number)
    nodes = floor.plates.site_nodes[sites]
    own = layout.supports[np.isin(layout.supports, nodes).all(axis=1)]
    halves = np.linalg.norm(np.diff(layout.mesh.points[own], axis=1)[:, 0], axis=1) / 2
    lengths = np.bincount(own.ravel(), np.repeat(halves, 2), nodes.max() + 1)[nodes]
    on_lines = np.isin(nodes, np.concatenate([layout.bars, layout.bearing_pieces]))
    supported: Indices = np.flatnonzero(on_lines | (layout.holds.of_node[nodes] >= 0))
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
        inner_lines=floor.inner_lines[nodes][supported],
        from_right_kn=None if design.from_right_kn is None else design.from_right_kn[sites][supported].T,
        shear_kn_m=None if design.shears_kn_m is None else design.shears_kn_m[sites].transpose(2, 0, 1),
    )
