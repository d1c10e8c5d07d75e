"""The whole building: columns between condensed floors, on footings that turn on the soil.

The unknowns are numbered upward. Each footing turns about its base by rx and ry. Each storey has w, rx, ry at each
column's head, then ux, uy, rz for each of its rigid bodies.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from estribo.analysis.floor import SHEAR_RATIO, Floor, Stiffness
from estribo.analysis.floor_plane import PATTERNS
from estribo.fem import bars
from estribo.fem.solvers import Matrix, assemble
from estribo.model.geometry import Array, Indices, Point, axes
from estribo.model.loads import GRAVITY_CASES, SELF_WEIGHT, LateralCase
from estribo.model.settings import SoilSettings
from estribo.model.structure import Lift, Structure
from estribo.nbr.concrete import UNIT_WEIGHT_KN_M3

ROCKING_SETTLEMENT_M = 0.005  # the subgrade modulus is the allowable pressure over this
RIGID_KNM = 1e12


@dataclass(frozen=True, eq=False)
class Frame:
    structure: Structure
    floors: Sequence[Floor]
    lateral: Sequence[LateralCase]
    soil: SoilSettings
    e_kn_m2: float
    bearing_m2: Mapping[str, float]  # by column: the area of soil that its own load needs

    @cached_property
    def lifts(self) -> list[Lift]:
        return [lift for stack in self.structure.stacks.values() for lift in stack]

    @cached_property
    def lengths(self) -> Array:
        return np.array([lift.top_m - lift.bottom_m for lift in self.lifts])

    @cached_property
    def lowest(self) -> Indices:
        """The lifts that stand on footings."""
        return np.array([i for i, lift in enumerate(self.lifts) if lift.storey == 0])

    @cached_property
    def cases(self) -> list[str]:
        return [*GRAVITY_CASES, *(case.name for case in self.lateral)]

    @cached_property
    def _starts(self) -> Indices:
        sizes = [3 * (len(floor.layout.framing.columns) + floor.plane.bodies) for floor in self.floors]
        return np.cumsum([2 * len(self.structure.storeys[0].columns), *sizes])

    @property
    def size(self) -> int:
        return int(self._starts[-1])

    def heads(self, storey: int) -> slice:
        return slice(self._starts[storey], self._starts[storey] + 3 * len(self.structure.storeys[storey].columns))

    def bodies(self, storey: int) -> slice:
        return slice(self.heads(storey).stop, self._starts[storey + 1])

    def patterns(self, storey: int) -> Array:
        """The storey's patterns of horizontal load that make up each case: (pattern, case)."""
        lateral = [self.floors[storey].plane.pattern_factors(storey, case) for case in self.lateral]
        return np.column_stack([np.zeros((PATTERNS, len(GRAVITY_CASES))), *lateral])

    def place_of(self, dof: int) -> str:
        """For a message."""
        storey = int(np.searchsorted(self._starts, dof, side="right")) - 1
        columns = self.structure.storeys[max(storey, 0)].columns
        if storey < 0:
            return f"the foot of {columns[dof // 2].mark}"
        head = (dof - self._starts[storey]) // 3
        column = (
            head
            if head < len(columns)
            else self.floors[storey].plane.body_of_column.tolist().index(head - len(columns))
        )
        return f"{columns[column].mark} at {self.structure.storeys[storey].name}"

    @cached_property
    def _numbers(self) -> list[dict[str, int]]:
        return [{column.mark: i for i, column in enumerate(storey.columns)} for storey in self.structure.storeys]

    def _joint(self, storey: int, mark: str, at: Point) -> tuple[list[int], Array]:
        """The unknowns of a column's head, or of its foot at storey -1, and from them ux, uy, uz, rx, ry, rz `at`."""
        number, block = self._numbers[max(storey, 0)][mark], np.zeros((6, 6))
        if storey < 0:
            height = self.structure.footing_under[mark].h_m
            block[:5, :2] = (0, height), (-height, 0), (0, 0), (1, 0), (0, 1)
            return [2 * number, 2 * number + 1] * 3, block
        head = self.heads(storey).start + 3 * number
        sway = self.heads(storey).stop + 3 * self.floors[storey].plane.body_of_column[number]
        (x, y), (dx, dy) = at, np.subtract(at, self.structure.storeys[storey].columns[number].centre)
        block[0, 3:], block[1, 3:], block[2, :3] = (1, 0, -y), (0, 1, x), (1, dy, -dx)
        block[3, 1] = block[4, 2] = block[5, 5] = 1
        return [head, head + 1, head + 2, sway, sway + 1, sway + 2], block

    @cached_property
    def ends(self) -> Matrix:
        """Takes the unknowns to both ends of each lift, in its axes: x up, y along bx_m, z along by_m."""
        dofs, blocks = [], []
        for lift in self.lifts:
            turn = np.zeros((3, 3))
            turn[0, 2], turn[1:, :2] = 1, axes(lift.column.angle_deg)
            for storey in (lift.storey - 1, lift.storey):
                numbers, block = self._joint(storey, lift.column.mark, lift.column.centre)
                dofs.append(numbers)
                blocks.append(np.vstack([turn @ block[:3], turn @ block[3:]]))
        rows = np.arange(6 * len(blocks)).reshape(-1, 6)
        return assemble(np.array(blocks), rows, np.array(dofs), (rows.size, self.size))

    @cached_property
    def turns(self) -> Array:
        """Each lift's plan axes, shaped (lift, 2, 2)."""
        return np.array([axes(lift.column.angle_deg) for lift in self.lifts])

    def column_blocks(self, stiffness: Stiffness) -> Array:
        bx, by = np.array([(lift.column.bx_m, lift.column.by_m) for lift in self.lifts]).T
        e = self.e_kn_m2
        return bars.stiffness(
            length=self.lengths,
            ea=e * bx * by,
            ei_y=stiffness.column * e * bx * by**3 / 12,
            ei_z=stiffness.column * e * by * bx**3 / 12,
            gj=0.01 * e / SHEAR_RATIO * bars.torsion_constant(bx, by),  # columns are not designed for torque
        )

    def stiffness(self, stiffness: Stiffness) -> Matrix:
        own = np.arange(12 * len(self.lifts)).reshape(-1, 12)
        columns = assemble(self.column_blocks(stiffness), own, own, (own.size, own.size))
        blocks = [self._spring(column.mark) for column in self.structure.storeys[0].columns]
        for floor in self.floors:
            blocks += [floor.condensed[stiffness].stiffness, floor.plane.condensed(stiffness.beam).stiffness]
        return (self.ends.T @ columns @ self.ends + sparse.block_diag(blocks)).tocsr()

    def _spring(self, mark: str) -> Array:
        if self.soil.support != "elastic":
            return np.eye(2) * (RIGID_KNM if self.soil.support == "fixed" else 0.0)
        # A pad made larger to resist moment is not also taken as stiffer, or it would draw more moment and grow again.
        footing = self.structure.footing_under[mark]
        inertia = min(self.bearing_m2[mark] ** 2, footing.a_m * footing.b_m * min(footing.a_m, footing.b_m) ** 2) / 12
        return np.eye(2) * self.soil.allowable_kpa / ROCKING_SETTLEMENT_M * inertia

    @cached_property
    def fixed_end(self) -> Array:
        """What clamped ends put on each lift under its own weight, shaped (lift, 12, case)."""
        forces = np.zeros((len(self.lifts), 12, len(self.cases)))
        weights = UNIT_WEIGHT_KN_M3 * self.lengths * [lift.column.shape.area for lift in self.lifts]
        forces[:, [0, 6], self.cases.index(SELF_WEIGHT)] = weights[:, None] / 2
        return forces

    def loads(self, stiffness: Stiffness) -> Array:
        """Shaped (unknown, case)."""
        loads = -(self.ends.T @ self.fixed_end.reshape(-1, len(self.cases)))
        for storey, floor in enumerate(self.floors):
            loads[self.heads(storey), : len(GRAVITY_CASES)] += floor.condensed[stiffness].loads
            loads[self.bodies(storey)] += floor.plane.condensed(stiffness.beam).loads @ self.patterns(storey)
        return loads
