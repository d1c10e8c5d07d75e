"""A quick look at a beam with the bars just chosen for it, for the passes of resizing that ask only if it must grow.

It leaves out the checks that the choice of stirrups and bars settles, so it is never a beam's last design.
"""

from collections.abc import Container
from itertools import chain

from shapely import Geometry

from estribo.members.beam import web
from estribo.members.beam.deep import with_depth_judged
from estribo.members.beam.demand import Demand, demand_of
from estribo.members.beam.laps import lap_rules, tension_laps
from estribo.members.beam.line import FACES, BeamLine, Face
from estribo.members.beam.placed import Placed, placed_of
from estribo.members.beam.remedies import DEEPEN
from estribo.members.beam.rules import LEAST_WIDTH_M, gap_rules, lateral_stability
from estribo.members.beam.service import crack_checks, deflection_checks
from estribo.members.beam.strength import NOISE_KNM, sideways_check
from estribo.members.common.worst import rule
from estribo.model.bars import BarSet
from estribo.model.checks import Design
from estribo.model.forces import BeamForces
from estribo.nbr import flexure, shear


def sketch_beam(
    line: BeamLine, bars: tuple[BarSet, ...], forces: BeamForces, masonry: Geometry, holds: Container[str]
) -> Design | None:
    """With its top at zero. None unless it is plainly large enough: only the whole check tells how it should grow."""
    beam = line.beam
    if not line.spans or line.column_loads or beam.bars or beam.fck_mpa or beam.width_m < LEAST_WIDTH_M:
        return None
    demand, placed = demand_of(line, (forces,)), placed_of(line, bars, 0.0)
    if demand.is_twisted or not all(_resists(demand, placed, face) for face in FACES):
        return None
    if any(demand.end_force_kn(end).max() > placed.anchored_kn(end) for end in (0, -1) if line.end_support(end)):
        return None
    crushing = web.crushing_kn(demand, placed.web_depth_m)
    states = (
        rule("shear strut", shear.STRUT, demand.largest_shear_kn, crushing, "kN", DEEPEN),
        *(check for _, check in deflection_checks(demand.floors[0], placed, masonry, holds)),
    )
    others = chain(
        crack_checks(demand.floors[0], placed),
        gap_rules(placed),
        lateral_stability(demand),
        lap_rules(demand, placed) if any(tension_laps(demand, placed)) else (),
        [sideways_check(demand, placed, {})] if demand.sideways_knm.max() > NOISE_KNM else (),
    )
    if not all(check.passed for check in chain(states, others)):
        return None
    return with_depth_judged(Design(bars=bars, limit_states=states, forces=demand.peak_moments), demand)


def _resists(demand: Demand, placed: Placed, face: Face) -> bool:
    """With no help from compressed bars."""
    line, steel, moments = demand.line, placed.faces[face], demand.tension_knm(face)
    area, width = steel.area_m2 - demand.reserved_m2, line.beam.width_m
    capacity = flexure.ductile_resistance_knm(
        concrete=line.concrete, as_m2=area, bw_m=width, d_m=steel.d_m, **line.flange(face)
    )
    return not (moments > capacity)[moments > NOISE_KNM].any()
