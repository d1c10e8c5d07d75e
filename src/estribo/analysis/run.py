"""Structure and Loads to Forces, with the checks of the building as a whole."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from estribo.analysis import sway
from estribo.analysis.floor import CRACKED, GROSS, Floor
from estribo.analysis.floor_mesh import FloorMesh
from estribo.analysis.frame import Frame
from estribo.analysis.recovery import Solved, member_forces, on_footings, service_state
from estribo.analysis.response import Response, State
from estribo.loads.lateral import DIRECTIONS
from estribo.loads.totals import vertical_totals
from estribo.model.checks import Check, Clause
from estribo.model.errors import InputError
from estribo.model.forces import Forces
from estribo.model.framing import Framing
from estribo.model.geometry import axes
from estribo.model.loads import GRAVITY_CASES, LIVE_CASES, Combination, FloorLoads, Loads
from estribo.model.results import CaseBalance, SecondOrder
from estribo.model.settings import AnalysisSettings, Settings
from estribo.model.structure import Structure
from estribo.nbr import stability
from estribo.nbr.concrete import Concrete

SMALLEST_PAD_M2 = 0.36
BALANCE = Clause("NBR 6118", "14.2.3", "|applied loads + reactions| <= 1e-5 |applied loads|", confirmed=False)


@dataclass(frozen=True, kw_only=True, eq=False)
class Analysis:
    forces: Forces
    ways: tuple[sway.Way, ...]
    second_order: SecondOrder
    valid: bool  # False if the method applied does not hold: the forces then only guide resizing
    checks: tuple[Check, ...]
    balances: tuple[CaseBalance, ...]
    floors: tuple[Floor, ...]


def analyse(structure: Structure, loads: Loads, settings: Settings, previous: Analysis | None = None) -> Analysis:
    """Equal floors are condensed once, and those unchanged since `previous` are not condensed again."""
    e = 1000 * Concrete.of(settings).ecs_mpa
    floors = _floors(structure, loads, settings.analysis, e, previous.floors if previous else ())
    trial = Frame(structure, floors, loads.lateral, settings.soil, e, dict.fromkeys(structure.stacks, 1.0))
    frame = replace(trial, bearing_m2=_bearing_areas(trial))
    gross, cracked = Response(frame, GROSS), Response(frame, CRACKED)
    ways = [sway.stability_toward(direction, loads, gross, cracked) for direction in DIRECTIONS]
    method = sway.second_order_method(ways, structure, settings.analysis.second_order)
    checks = list(sway.method_checks(ways, method))
    ultimate, characteristic = (_solve(cracked, c, method, ways) for c in (loads.ultimate, loads.characteristic))
    if method == "p-delta":
        checks.append(_buckling(cracked, loads, settled=ultimate is not None))
    solved = Solved(
        frame,
        loads,
        ultimate or cracked.first_order(cracked.factors(loads.ultimate)),
        characteristic or cracked.first_order(cracked.factors(loads.characteristic)),
        service_state(loads, gross),
    )
    balances = tuple(_balances(structure, loads, cracked))
    return Analysis(
        forces=member_forces(solved),
        ways=tuple(ways),
        second_order=method,
        valid=all(check.passed for check in checks),
        checks=(*checks, *(check for way in ways for check in way.drift_checks), _equilibrium(balances)),
        balances=balances,
        floors=floors,
    )


def _bearing_areas(frame: Frame) -> dict[str, float]:
    vertical = np.array([[case in GRAVITY_CASES] for case in frame.cases], dtype=float)
    loads = Response(frame, GROSS).first_order(vertical).end_forces[frame.lowest, 0, 0]
    areas = np.maximum(loads / frame.soil.allowable_kpa, SMALLEST_PAD_M2)
    return {frame.lifts[lift].column.mark: float(area) for lift, area in zip(frame.lowest, areas, strict=True)}


def _floors(
    structure: Structure, loads: Loads, options: AnalysisSettings, e: float, reuse: tuple[Floor, ...]
) -> tuple[Floor, ...]:
    def key(framing: Framing, floor_loads: FloorLoads, ground: bool) -> object:
        areas = [(a.region, a.dead_kn_m2, a.live_kn_m2, a.occupancy) for a in floor_loads.areas]
        lines = [(x.start, x.end, x.dead_kn_m, x.live_kn_m, x.occupancy) for x in floor_loads.lines]
        return framing.columns, framing.beams, framing.slabs, tuple(areas), tuple(lines), ground

    known = {key(floor.layout.framing, floor.loads, floor.on_ground): floor for floor in reuse}
    floors: list[Floor] = []
    for storey, floor_loads in zip(structure.storeys, loads.floors, strict=True):
        framing, ground = Framing.of(storey), not floors
        floor = known.setdefault(
            key(framing, floor_loads, ground),
            Floor(FloorMesh(framing, options.mesh_m), floor_loads, e, options.flanges, ground),
        )
        if loose := floor.layout.floating:
            raise InputError(f"at {storey.name}, no column holds up {', '.join(loose)}; add a column or a beam")
        floors.append(floor)
    return tuple(floors)


def _solve(
    response: Response, combinations: tuple[Combination, ...], method: SecondOrder, ways: list[sway.Way]
) -> State | None:
    factors = response.factors(combinations)
    if method == "p-delta":
        return response.p_delta(factors)
    if method == "gamma-z":
        gamma_z = {way.sway.direction_deg: min(way.gamma_z, stability.AMPLIFIER_LIMIT) for way in ways}
        for column, combination in enumerate(combinations):
            if combination.direction_deg is not None:
                factors[len(GRAVITY_CASES) :, column] *= stability.amplifier(gamma_z=gamma_z[combination.direction_deg])
    return response.first_order(factors)


def _buckling(cracked: Response, loads: Loads, settled: bool) -> Check:
    axial = cracked.first_order(cracked.factors(loads.ultimate)).axial_kn
    heaviest = int(axial.sum(axis=0).argmax())
    ratio = cracked.buckling_ratio(axial[:, heaviest])
    return Check(
        name="sway buckling",
        clause=stability.P_DELTA,
        demand=ratio if settled else np.inf,
        capacity=1.0,
        unit="",
        inputs={"buckling_factor": 1 / ratio},
        combination=loads.ultimate[heaviest].name,
        remedy="Deepen the beams and enlarge the columns",
    )


def _balances(structure: Structure, loads: Loads, response: Response) -> Iterator[CaseBalance]:
    """The loads as listed, against the reactions that the solved frame gives."""
    cases = response.frame.cases
    n, hx, hy = on_footings(response.frame, response.first_order(np.eye(len(cases)))).sum(axis=0)[:3]
    reactions = {case: (float(-hx[i]), float(-hy[i]), float(n[i])) for i, case in enumerate(cases)}
    for case, total in zip(GRAVITY_CASES, vertical_totals(structure, loads.floors).sum(axis=0), strict=True):
        if total:
            yield CaseBalance(
                name=case,
                kind="live" if case in LIVE_CASES.values() else "dead",
                applied_kn=(0.0, 0.0, -float(total)),
                reaction_kn=reactions[case],
            )
    for push in loads.lateral:
        x, y = sum(push.forces_kn) * axes(push.direction_deg)[0]
        applied = (float(x), float(y), 0.0)
        yield CaseBalance(name=push.name, kind=push.kind, applied_kn=applied, reaction_kn=reactions[push.name])


def _equilibrium(balances: tuple[CaseBalance, ...]) -> Check:
    checks = (
        Check(
            name="load balance",
            clause=BALANCE,
            demand=float(np.linalg.norm(np.add(case.applied_kn, case.reaction_kn))),
            capacity=1e-5 * float(np.linalg.norm(case.applied_kn)) + 1e-3,
            unit="kN",
            combination=case.name,
            remedy="Look for a member that is very nearly unsupported, or very much stiffer than its neighbours",
        )
        for case in balances
    )
    return max(checks, key=lambda check: check.utilisation)
