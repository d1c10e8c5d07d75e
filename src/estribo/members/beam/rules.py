"""A beam's detailing rules, with the bars as placed."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from estribo.fem.bars import torsion_constant
from estribo.members.beam import web
from estribo.members.beam.cage_rules import corner_rules, side_rules
from estribo.members.beam.choice import critical_stations, least_steel_m2
from estribo.members.beam.demand import Demand
from estribo.members.beam.laps import lap_rules
from estribo.members.beam.line import FACES
from estribo.members.beam.placed import Placed
from estribo.members.beam.remedies import DEEPEN, WIDEN
from estribo.members.common.stirrups import stirrup_size_rules
from estribo.members.common.worst import rule
from estribo.model.bars import STOCK_LENGTH_M
from estribo.model.checks import Check, Clause, governing
from estribo.nbr import anchorage, flexure, shear
from estribo.nbr.concrete import KN_M2_PER_MPA

LEAST_WIDTH = Clause("NBR 6118", "13.2.2", "bw >= 12 cm")
LEAST_WIDTH_M = 0.12
LATERAL_BUCKLING = Clause(
    "NBR 6118", "15.10", "MSd <= Mcr / 4; Mcr = (pi / l0) sqrt(0.4 E Iy 0.15 G J) (project rule)", confirmed=False
)


def rules(demand: Demand, placed: Placed) -> Iterator[Check]:
    line, d, links = demand.line, placed.web_depth_m, placed.stirrups
    yield from placed.known.get("rules") or placed.known.setdefault("rules", governing(_whatever_the_forces(placed)))
    for face in FACES:
        moments, steel = demand.tension_knm(face), placed.faces[face]
        if places := critical_stations(line, face, moments):
            least = np.array([least_steel_m2(line, x, face, moments[at], float(steel.d_m[at])) for x, at in places])
            present = steel.present_m2[[at for _, at in places]]
            yield rule(f"least {face} steel", flexure.MINIMUM_STEEL, 1e4 * least, 1e4 * present, "cm2", WIDEN)
    yield from lap_rules(demand, placed)
    yield from side_rules(demand, placed)
    yield rule(
        "stirrup pitch", shear.STIRRUP_PITCH, links.pitch_m.round(6), web.longest_pitch_m(demand, d), "m", DEEPEN
    )
    yield rule(
        "stirrup legs", shear.LEG_SPACING, links.leg_gap_m.round(4), web.widest_leg_gap_m(demand, d), "m", DEEPEN
    )
    yield from lateral_stability(demand)


def _whatever_the_forces(placed: Placed) -> Iterator[Check]:
    line, beam, links = placed.line, placed.line.beam, placed.stirrups
    yield rule("least width", LEAST_WIDTH, LEAST_WIDTH_M, beam.width_m, "m", WIDEN)
    most = (placed.area_m2("bottom") + placed.area_m2("top")).max()
    yield rule("most steel", flexure.MAXIMUM_STEEL, most / (beam.width_m * beam.depth_m), flexure.RHO_MAX, "", DEEPEN)
    for span in (span for span in line.spans if not span.is_cantilever):
        bottom = placed.faces["bottom"].present_m2[span.stations]
        yield rule(
            "steel into supports",
            anchorage.SUPPORT_SHARE,
            1e4 * bottom[len(bottom) // 2] / 3,
            1e4 * min(bottom[0], bottom[-1]),
            "cm2",
            DEEPEN,
        )
    yield from gap_rules(placed)
    longest = max((bars.length_m for bars in placed.bars), default=0.0)
    yield rule("stock length", anchorage.STOCK, longest, STOCK_LENGTH_M, "m", "Lap the bar")
    yield from corner_rules(placed)
    least = shear.asw_min_m2_m(concrete=line.concrete, bw_m=beam.width_m, fywk_mpa=links.fyk_mpa)
    yield rule("least stirrups", shear.MINIMUM_STIRRUPS, 1e4 * least, 1e4 * links.steel_m2_m, "cm2/m", DEEPEN)
    yield from stirrup_size_rules(placed.bars, beam.width_m)


def gap_rules(placed: Placed) -> Iterator[Check]:
    rows = dict.fromkeys((bars.diameter_mm, bars.pitch_m) for bars in placed.of("bottom", "top") if bars.count > 1)
    for bar_mm, pitch_m in rows:
        gap = flexure.gap_across_m(bar_mm=bar_mm, aggregate_mm=placed.line.settings.concrete.aggregate_mm)
        yield rule("gap between bars", flexure.BAR_GAP, gap, pitch_m - bar_mm / 1000 + 1e-4, "m", WIDEN)


def lateral_stability(demand: Demand) -> Iterator[Check]:
    """Of each span with no slab. One deeper than the standard's quick rule allows is checked against buckling."""
    line, width, depth = demand.line, demand.line.beam.width_m, demand.line.beam.depth_m
    e = KN_M2_PER_MPA * line.concrete.ecs_mpa
    for span in (span for span in line.spans if not span.is_braced):
        holds = [span.from_m, *(b.from_m for b in line.bearings if span.from_m < b.from_m < span.to_m), span.to_m]
        length = max(b - a for a, b in pairwise(holds)) * (2 if span.is_cantilever else 1)
        yield rule("lateral stability", flexure.LATERAL_STABILITY, length / 50, width, "m", WIDEN)
        if width < 0.4 * depth:
            twisting = 0.15 * e / 2.4 * torsion_constant(np.array(width), np.array(depth))
            stiffness = 0.4 * e * depth * width**3 / 12 * twisting
            moment, critical = abs(demand.moment_knm[:, span.stations]).max(), np.pi * np.sqrt(stiffness) / length
            yield rule("lateral buckling", LATERAL_BUCKLING, moment, critical / 4, "kN.m", WIDEN)
