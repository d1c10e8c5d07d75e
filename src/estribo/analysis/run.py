"""Structure and Loads to Forces, with the checks of the building as a whole."""

import math
from dataclasses import dataclass, replace

from estribo.analysis import second_order
from estribo.analysis.balance import balance_check, balances
from estribo.analysis.building import Known, building_frame
from estribo.analysis.recovery import member_forces
from estribo.analysis.response import Buckling, Response
from estribo.analysis.solved import Solved
from estribo.analysis.stiffness import service_stiffness, ultimate_stiffness
from estribo.analysis.supports import footing_springs, supported, with_least_stubs
from estribo.analysis.sway import Way, stability_toward
from estribo.analysis.vibration import floor_vibrations
from estribo.analysis.walls.building import wall_frame
from estribo.analysis.walls.recovery import strip_forces, wall_forces
from estribo.analysis.walls.response import WallResponse
from estribo.loads.lateral import DIRECTIONS
from estribo.model.checks import Check
from estribo.model.forces import Forces
from estribo.model.lazy import cached_property
from estribo.model.loads import Loads
from estribo.model.results import CaseBalance
from estribo.model.settings import Settings
from estribo.model.stability import SecondOrder, Sway
from estribo.model.structure import Structure
from estribo.nbr.stability import P_DELTA


@dataclass(frozen=True, kw_only=True, eq=False)
class Analysis:
    """What is only reported waits until it is asked for, which the passes of resizing never do."""

    solved: Solved
    ways: tuple[Way, ...]
    second_order: SecondOrder
    stands: bool  # the frame does not buckle, and P-Delta settles
    method_checks: tuple[Check, ...]
    floors: Known
    settings: Settings

    @property
    def valid(self) -> bool:
        return self.stands and all(check.passed for check in self.method_checks)

    @property
    def fault(self) -> Check | None:
        """If the frame buckles or the method does not hold: the forces then only guide resizing."""
        return None if self.valid else next(check for check in self.checks if not check.passed)

    @cached_property
    def _worst_buckling(self) -> tuple[Buckling, str]:
        return second_order.worst_buckling(self.solved.cracked, self.solved.loads.ultimate)

    @property
    def buckling(self) -> Buckling:
        return self._worst_buckling[0]

    @cached_property
    def balances(self) -> tuple[CaseBalance, ...]:
        return tuple(balances(self.solved.loads, self.solved.cracked))

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        drifts = (check for way in self.ways for check in way.drift_checks)
        others = (*self.method_checks, *drifts) if self.stands else ()
        return second_order.buckling_check(*self._worst_buckling, self.stands), *others, balance_check(self.balances)

    @property
    def sways(self) -> tuple[Sway, ...]:
        """As reported: with the amplifiers that were applied, and with no numbers for a frame that buckles."""
        sways = [way.sway for way in self.ways]
        if self.fault and self.fault.clause is P_DELTA:
            blank = (
                replace(sway, gamma_z=None, favt=None, combinations=(), drifts_m=(), alpha_terms=()) for sway in sways
            )
            return tuple(replace(s, alpha=math.inf, top_drift_m=math.inf, storey_drift_m=math.inf) for s in blank)
        if self.second_order != "gamma-z":
            return tuple(sways)
        ultimate = self.solved.loads.ultimate
        applied = dict(zip((one.name for one in ultimate), second_order.amplifiers(self.ways, ultimate), strict=True))
        return tuple(
            replace(sway, combinations=tuple(replace(c, amplifier=applied[c.combination]) for c in sway.combinations))
            for sway in sways
        )

    @cached_property
    def forces(self) -> Forces:
        vibrations = floor_vibrations(self.solved.gross, self.solved.loads, self.settings)
        walls, strips = wall_forces(self.solved), strip_forces(self.solved)
        return replace(member_forces(self.solved), vibrations=vibrations, walls=walls, strips=strips)


def gross_response(structure: Structure, loads: Loads, settings: Settings, earlier: Known) -> tuple[Response, Known]:
    if structure.has_walls:
        shells, springs, known = wall_frame(structure, loads, settings, earlier)
        return WallResponse(shells, service_stiffness(settings), springs), known
    frame, known = building_frame(with_least_stubs(structure, settings), loads, settings, earlier)
    frame = supported(frame, settings)
    return Response(frame, service_stiffness(settings), footing_springs(frame, settings)), known


def analyse(structure: Structure, loads: Loads, settings: Settings, previous: Analysis | None = None) -> Analysis:
    gross, floors = gross_response(structure, loads, settings, previous.floors if previous else {})
    frame, options = gross.frame, settings.analysis
    cracked = replace(gross, stiffness=ultimate_stiffness(settings), gamma_f3=options.gamma_f3)
    ways = tuple(stability_toward(direction, loads, gross, cracked) for direction in DIRECTIONS)
    bound = second_order.buckling_bound(cracked, loads.ultimate)
    stands = bound < 1 or second_order.worst_buckling(cracked, loads.ultimate)[0].ratio < 1
    method = second_order.choose_method(ways, cracked, loads, bound, options.second_order)
    ultimate, characteristic = (
        second_order.solve(cracked, combinations, method, ways) if stands else None
        for combinations in (loads.ultimate, loads.characteristic)
    )
    return Analysis(
        solved=Solved(
            loads,
            gross,
            cracked,
            ultimate or cracked.first_order(frame.factors(loads.ultimate)),
            characteristic or cracked.first_order(frame.factors(loads.characteristic)),
        ),
        ways=ways,
        second_order=method,
        stands=bool(ultimate and characteristic),
        method_checks=tuple(second_order.method_checks(ways, method, options.gamma_f3, structure)),
        floors=floors,
        settings=settings,
    )
