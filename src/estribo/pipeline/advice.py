"""Warnings about a structure that passes, but that an engineer would look at twice."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from estribo.analysis.run import Analysis
from estribo.loads.lines import WALL_REACH_M
from estribo.members.beam.rules import LATERAL_BUCKLING
from estribo.model.loads import FloorLoads, Loads
from estribo.model.notices import Notice, listed
from estribo.model.results import MemberResult
from estribo.model.stability import Sway
from estribo.model.structure import Beam, Column, Storey, Structure
from estribo.nbr.column_detailing import MINIMUM_STEEL
from estribo.nbr.stability import NON_SWAY_LIMIT

LEAST_WALL_M = 0.4  # less than this along a beam is a wall that crosses it
NEAR_MINIMUM = 2 / 3  # of a column's steel: where the minimum asks for less, the least bars or their spacing govern
BENDING_ITEMS = ("11.3.3.4.3", "15.8", "15.9", "17.2.2")  # of the checks of axial force and bending


def advice(structure: Structure, loads: Loads, analysis: Analysis, members: Sequence[MemberResult]) -> Iterator[Notice]:
    if analysis.valid:
        yield from sway_structure(analysis.sways, analysis.buckling.lift.id)
    yield from slender_beams(members)
    yield from columns_at_minimum(members)
    yield from beams_without_wall(structure.storeys, loads.floors)


def sway_structure(sways: Iterable[Sway], weakest: str) -> Iterator[Notice]:
    """Gamma-z decides where it is defined, and alpha below four storeys."""
    found = {}
    for sway in sorted(sways, key=lambda one: one.gamma_z or one.alpha):
        axis = "y" if sway.direction_deg % 180 else "x"
        if sway.gamma_z is None and sway.alpha > sway.alpha_limit:
            found[axis] = f"alpha = {sway.alpha:.3f} > {sway.alpha_limit:.2f} along {axis}"
        elif sway.gamma_z is not None and sway.gamma_z > NON_SWAY_LIMIT:
            found[axis] = f"gamma-z = {sway.gamma_z:.3f} > {NON_SWAY_LIMIT:.2f} along {axis}"
    if found:
        figures = "; ".join(found[axis] for axis in sorted(found))
        yield Notice(
            code="sway-structure",
            message=f"It is a sway structure (NBR 6118 15.5): {figures}. Its forces include global second order. It "
            f"would buckle first at {weakest}. To lessen the sway, deepen the beams or lengthen the columns that way.",
            members=(weakest,),
        )


def slender_beams(members: Iterable[MemberResult]) -> Iterator[Notice]:
    if ids := [x.id for x in members if any(rule.clause == LATERAL_BUCKLING for rule in x.design.rules)]:
        yield Notice(
            code="beam-slender",
            message="These beams have a span with no slab and are narrower than 0.4 of their depth (NBR 6118 15.10), "
            f"so they are checked against lateral buckling instead: {listed(ids)}. Widen them, or accept that check.",
            members=tuple(ids),
        )


def columns_at_minimum(members: Iterable[MemberResult]) -> Iterator[Notice]:
    if ids := [x.id for x in members if isinstance(x.member, Column) and _is_at_minimum(x)]:
        yield Notice(
            code="column-minimum-steel",
            message=f"The minimum steel, and not the forces, sets the bars of these columns: {listed(ids)}. Try a "
            "smaller section, unless it is there for stiffness or for the lift above.",
            members=tuple(ids),
        )


def _is_at_minimum(lift: MemberResult) -> bool:
    least = max((rule.utilisation for rule in lift.design.rules if rule.clause == MINIMUM_STEEL), default=0.0)
    if not NEAR_MINIMUM < least <= 1:
        return False
    bending = (check for check in lift.design.limit_states if check.clause.item.startswith(BENDING_ITEMS))
    return all(check.utilisation < least for check in bending)


def beams_without_wall(storeys: Sequence[Storey], floors: Sequence[FloorLoads]) -> Iterator[Notice]:
    """A wall that the model lacks shows as a bare beam among loaded ones."""
    ids = []
    for storey, floor in zip(storeys, floors, strict=True):
        walls = np.array([(line.start, line.end) for line in floor.lines if line.what == "wall"])
        if len(walls) and storey.beams:
            bare = [beam for beam, length_m in _walls_along(storey.beams, walls) if length_m < LEAST_WALL_M]
            ids += [storey.id_of(beam) for beam in bare if 2 * len(bare) < len(storey.beams)]
    if ids:
        yield Notice(
            code="beam-without-wall",
            message=f"These beams carry no wall, while most on their floor do: {listed(ids)}. If one is to be built "
            "there, draw it or state it as a line load.",
            members=tuple(ids),
        )


def _walls_along(beams: Sequence[Beam], walls: np.ndarray) -> Iterable[tuple[Beam, float]]:
    """`walls` holds the two ends of each."""
    starts, ends = np.array([(beam.start, beam.end) for beam in beams]).transpose(1, 0, 2)
    lengths = np.linalg.norm(ends - starts, axis=1)
    along = (ends - starts) / lengths[:, None]
    stations, offsets = (walls @ way.T - (starts * way).sum(axis=1) for way in (along, along[:, ::-1] * (-1, 1)))
    on_it = abs(offsets).max(axis=1) <= WALL_REACH_M
    shared = np.ptp(stations.clip(0, lengths), axis=1) * on_it
    return zip(beams, shared.sum(axis=0).tolist(), strict=True)
