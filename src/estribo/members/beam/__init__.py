"""Beams: bending, shear, torsion, anchorage, deflection and cracking."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import replace

from shapely import Geometry

from estribo.members.beam.cage import Cage
from estribo.members.beam.compression import needed_steel_m2
from estribo.members.beam.corners import closed_up, closing_m, holders
from estribo.members.beam.deep import with_depth_judged
from estribo.members.beam.demand import Demand, demand_of
from estribo.members.beam.hairpins import hairpins
from estribo.members.beam.line import FACES, BeamLine, Face
from estribo.members.beam.main_bars import main_bars
from estribo.members.beam.placed import Placed, bond_length_m, placed_of
from estribo.members.beam.remedies import for_given_bars
from estribo.members.beam.room import ALONE, Room
from estribo.members.beam.rules import rules
from estribo.members.beam.seating import seated
from estribo.members.beam.service import crack_checks, deflection_checks
from estribo.members.beam.strength import ultimate_checks
from estribo.members.beam.transverse import STIRRUPS, least_stirrups, legs_needed, skin_bars, stirrups
from estribo.members.beam.typed import typed_legs, typed_rules, with_typed, with_typed_stirrups
from estribo.members.beam.zones import is_wholly_typed, unknown_place
from estribo.model.bars import BarSet
from estribo.model.checks import Check, Design, governing
from estribo.model.forces import BeamForces
from estribo.model.geometry import Array
from estribo.nbr.anchorage import HOOK_FACTOR

__all__ = ["BeamLine", "check_beam", "detail_beam", "is_wholly_typed", "with_typed"]

CRACK_TRIES = 4
LONGEST_STEP = 1.3  # on the moments of a face that cracks
ANCHORAGE_TRIES = 3
SHALLOW_M = 0.2


def detail_beam(line: BeamLine, forces: Sequence[BeamForces], room: Room = ALONE) -> list[BarSet]:
    """Bars that serve the beam on each of these equal floors, with no host and the beam's top at elevation zero."""
    if not line.spans:
        return []
    demand, margins = demand_of(line, tuple(forces)), dict.fromkeys(FACES, 1.0)
    tried: list[tuple[Check, list[BarSet]]] = []
    for _ in range(CRACK_TRIES):  # wide cracks call for more steel before a larger beam
        bars = _anchored_bars(demand, margins, room)
        placed = placed_of(line, tuple(bars), 0.0)
        by_face = zip(*(crack_checks(floor, placed) for floor in demand.floors), strict=True)
        cracks = [max(checks, key=lambda check: check.utilisation) for checks in by_face]
        tried.append((widest := max(cracks, key=lambda check: check.utilisation), bars))
        if widest.passed or (len(tried) > 1 and _is_full(tried[-2][0], widest)):
            break
        for face, check in zip(FACES, cracks, strict=True):
            margins[face] *= 1.0 if check.passed else min(1.05 * check.utilisation, LONGEST_STEP)
    return min(tried, key=lambda one: one[0].utilisation)[1]


def _is_full(before: Check, after: Check) -> bool:
    """A long step on the moments has brought no more steel to the widest crack."""
    same = before.inputs["station_m"] == after.inputs["station_m"]
    return same and before.utilisation > LONGEST_STEP and after.inputs["as_cm2"] <= before.inputs["as_cm2"]


def _anchored_bars(demand: Demand, margins: Mapping[Face, float], room: Room) -> list[BarSet]:
    """With more bottom steel at an end whose force hairpins cannot make up, where a wider support is no remedy."""
    line, ends = demand.line, [0.0, 0.0]
    for _ in range(ANCHORAGE_TRIES):
        bars, before = _bars(demand, margins, (ends[0], ends[1]), room), list(ends)
        placed = placed_of(line, tuple(bars), 0.0)
        for end in (end for end in (0, -1) if line.end_support(end)):
            if (short := float(demand.end_force_kn(end).max()) - placed.anchored_kn(end)) > 0:
                held, bottom = Placed(line, placed.of("bottom"), 0.0).anchored_kn(end), placed.faces["bottom"]
                if held > 0 and _cannot_widen(line, end, float(bottom.largest_mm[end])):
                    ends[end] = float(bottom.present_m2[end]) * (1 + short / held)
        if ends == before:
            break
    return bars


def _cannot_widen(line: BeamLine, end: int, bar_mm: float) -> bool:
    """To any purpose: the support is a core or a wall, or it has room to anchor such bars in full."""
    support = line.end_support(end)
    assert support
    room = support.to_m - support.from_m - line.cover_m
    is_core = any(column.blades for column in line.framing.columns if column.mark == support.mark)
    is_core |= any(wall.mark == support.mark for wall in line.framing.walls)
    return is_core or room >= HOOK_FACTOR * bond_length_m(line, "bottom", bar_mm)


def _bars(demand: Demand, margins: Mapping[Face, float], ends_m2: tuple[float, float], room: Room) -> list[BarSet]:
    line = demand.line
    thickest, legs = (STIRRUPS[0][0], typed_legs(line)) if line.beam.bars else least_stirrups(demand)
    while True:  # thicker stirrups move the main bars inward, and more legs need more of them
        cage = Cage(line, thickest, legs, room)
        main, ties = main_bars(cage, demand, margins, ends_m2)
        is_whole = demand.is_twisted or line.beam.depth_m < SHALLOW_M  # torque needs the whole loop
        closing = dict.fromkeys(FACES, 0.0) if is_whole else closing_m(cage, main)
        bottom, top, depth = main.of("bottom"), main.of("top"), main.truss_depth_m(closing)
        if (legs := max(legs, legs_needed(demand, depth))) > cage.legs:
            continue
        links = with_typed_stirrups(Placed(line, list(stirrups(demand, depth, legs, ties)), 0.0))
        thickest = max(bars.diameter_mm for bars in links)
        if thickest <= cage.stirrup_mm:
            lesser = [*skin_bars(cage.within(main.bars), demand), *hairpins(cage, demand, main)]
            bars = [*seated(cage, [*top, *bottom]), *lesser, *closed_up(Placed(line, links, 0.0), closing)]
            if line.beam.bars:
                return with_typed(line, bars, room=room)
            return [*bars, *holders(Placed(line, bars, 0.0), room)]


def check_beam(
    line: BeamLine,
    bars: Sequence[BarSet],
    top_m: float,
    forces: BeamForces,
    masonry: Geometry,
    holds: Container[str] = (),
    stated: bool = False,
    room: Room = ALONE,
) -> Design:
    """`masonry` is where brittle walls bear on the floor; `holds` has the beams for which this one is a support.

    `stated` bars are the engineer's, as typed ones are, so more of them may be the remedy.
    """
    if not line.spans:
        return Design(unchecked="it lies wholly inside its supports; remove it")
    design = _checked(line, bars, top_m, forces, masonry, holds, room)
    if not stated and not line.beam.bars:
        return design
    free = replace(line, beam=replace(line.beam, bars=None, locked=True))
    return for_given_bars(
        design, lambda: _checked(free, detail_beam(free, [forces], room), 0.0, forces, masonry, holds, room)
    )


def _checked(
    line: BeamLine,
    bars: Sequence[BarSet],
    top_m: float,
    forces: BeamForces,
    masonry: Geometry,
    holds: Container[str],
    room: Room,
) -> Design:
    demand, placed = demand_of(line, (forces,)), placed_of(line, tuple(bars), top_m)
    sags = list(deflection_checks(demand.floors[0], placed, masonry, holds))
    service = [*crack_checks(demand.floors[0], placed), *(check for _, check in sags)]
    squeezed = max(needed_steel_m2(demand, placed, face, line.beam.depth_m - placed.d_m(face)).max() for face in FACES)
    diagrams: dict[str, Array] = {}
    design = Design(
        bars=tuple(bars),
        limit_states=governing([*ultimate_checks(demand, placed, diagrams), *service]),
        rules=governing([*rules(demand, placed), *typed_rules(placed, room)]),
        forces={
            "Md_sagging_kNm": max(float(demand.moment_knm.max()), 0.0),
            "Md_hogging_kNm": max(-float(demand.moment_knm.min()), 0.0),
            "Vd_kN": float(demand.largest_shear_kn.max()),
            "Td_kNm": float(demand.torque_knm.max()),
            **({"As_compression_cm2": 1e4 * float(squeezed)} if squeezed else {}),
            **_cambers(sags),
        },
        unchecked=unknown_place(line),
        diagrams=diagrams,
    )
    return with_depth_judged(design, demand)


def _cambers(sags: Sequence[tuple[int, Check]]) -> dict[str, float]:
    """The largest, then each span's with the station of that span's middle."""
    found: dict[str, float] = {}
    for number, inputs in ((number, check.inputs) for number, check in sags if "camber_mm" in check.inputs):
        camber = round(inputs["camber_mm"] / 10, 1)
        found["camber_cm"] = max(camber, found.get("camber_cm", 0.0))
        found |= {f"camber_span_{number}_cm": camber, f"camber_span_{number}_at_m": round(inputs["station_m"], 2)}
    return found
