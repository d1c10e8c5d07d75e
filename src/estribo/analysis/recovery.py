"""Each member's forces, from the solved frame."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import accumulate

import numpy as np

from estribo.analysis.blades import centred_shares
from estribo.analysis.bracing import bracing, heavier, is_cantilever
from estribo.analysis.floor_forces import StoreyForces
from estribo.analysis.frame import Frame
from estribo.analysis.offsets import is_offset, offset_links
from estribo.analysis.response import State
from estribo.analysis.solved import SUSTAINED, Solved
from estribo.model.forces import BaseForces, BladeForces, ColumnForces, Forces
from estribo.model.geometry import Array
from estribo.model.lazy import Lazy, cached_property
from estribo.model.loads import LIVE_CASES, SELF_WEIGHT, SUPERIMPOSED
from estribo.model.structure import Lift


def member_forces(solved: Solved) -> Forces:
    frame, columns = solved.cracked.frame, _Columns(solved)
    storeys = [(storey, StoreyForces(solved, index)) for index, storey in enumerate(frame.structure.storeys)]
    lifts = (lift for stack in frame.structure.stacks.values() for lift in stack)
    return Forces(
        columns=Lazy({lift.id: partial(columns.of, lift) for lift in lifts}),
        bases=base_forces(solved),
        beams=Lazy({s.id_of(x): partial(own.beam, n) for s, own in storeys for n, x in enumerate(s.beams)}),
        slabs=Lazy({s.id_of(x): partial(own.slab, n) for s, own in storeys for n, x in enumerate(s.slabs)}),
    )


def base_forces(solved: Solved) -> dict[str, BaseForces]:
    frame = solved.cracked.frame
    ultimate, characteristic = (on_footings(frame, solved.reduced(s)) for s in (solved.ultimate, solved.characteristic))
    stacks, framings = frame.structure.stacks, [floor.layout.framing for floor in frame.floors]
    names = tuple(combination.name for combination in solved.loads.characteristic)
    return {
        column.mark: BaseForces(
            combinations=solved.ultimate_names,
            design=ultimate[row].T,
            service_combinations=names,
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


def _sections(end_forces: Array) -> Array:
    """N, Mx, My at base and top, shaped (lift, 3, state, 2). The one place where the bars' signs are converted."""
    base, top = end_forces[:, [0, 4, 5]], end_forces[:, [6, 10, 11]]
    return np.stack([base, -top], axis=3) * np.array([1, 1, -1])[:, None, None]


@dataclass(frozen=True, eq=False)
class _Columns:
    solved: Solved
    _found: dict[str, ColumnForces] = field(default_factory=dict)

    def of(self, lift: Lift) -> ColumnForces:
        if lift.id not in self._found:
            self._found.update(self._stack(self.solved.cracked.frame.structure.stacks[lift.column.mark]))
        return self._found[lift.id]

    @cached_property
    def _design(self) -> Array:
        return self.solved.reduced(self.solved.ultimate).end_forces

    @cached_property
    def _places(self) -> dict[str, tuple[int, int]]:
        """Each lift's number, and that of its first blade."""
        lifts = self.solved.cracked.frame.lifts.all
        firsts = accumulate((len(lift.column.blades) for lift in lifts), initial=0)
        return {lift.id: place for lift, place in zip(lifts, enumerate(firsts), strict=False)}

    def _stack(self, stack: Sequence[Lift]) -> Iterator[tuple[str, ColumnForces]]:
        solved, numbers = self.solved, [self._places[lift.id][0] for lift in stack]
        framings = [floor.layout.framing for floor in solved.cracked.frame.floors]
        sections = _sections(self._design[numbers])
        sustained = _sections(solved.service.end_forces[numbers, :, SUSTAINED, None])[:, :, 0]
        braces = (bracing(stack, framings, axis, sections, solved.gross.stiffness.e_kn_m2) for axis in (0, 1))
        for lift, (n, mx, my), lasting, along_x, along_y in zip(stack, sections, sustained, *braces, strict=True):
            slabs = framings[lift.storey].slabs_at(lift.column.shape)
            forces = ColumnForces(
                combinations=solved.ultimate_names,
                n_kn=n,
                mx_knm=mx,
                my_knm=my,
                sustained=lasting,
                le_xx_m=along_y.length_m,
                le_yy_m=along_x.length_m,
                held_xx=along_y.at_both_ends,
                held_yy=along_x.at_both_ends,
                beam_depth_m=max((beam.depth_m for beam in framings[lift.storey].beams_at(lift.column)), default=0.0),
                slab_depth_m=min((0.0 if slab.ribs else slab.soffit_m for slab in slabs), default=0.0),
                blades=self._blades(lift) if lift.column.blades else (),
                mx_unbraced_knm=along_y.moment_knm,
                my_unbraced_knm=along_x.moment_knm,
                n_unbraced_kn=heavier(along_x, along_y),
            )
            yield lift.id, forces

    def _blades(self, lift: Lift) -> tuple[BladeForces, ...]:
        """The live load that has come off its design forces comes off its blades evenly."""
        state, (number, first), blades = self.solved.ultimate, self._places[lift.id], lift.column.blades
        relief = _sections(state.end_forces[[number]] - self._design[[number]])[0, 0].T
        own = state.blade_forces[first : first + len(blades)]
        own = own - np.multiply.outer(centred_shares(lift.column.centre, blades), relief)
        return tuple(
            BladeForces(n_kn=n, m_in_knm=m_in, m_out_knm=m_out, v_in_kn=v_in, v_out_kn=v_out)
            for n, m_in, m_out, v_in, v_out in own.transpose(0, 1, 3, 2)
        )
