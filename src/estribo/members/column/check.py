"""One lift, checked with the bars as placed, under every combination."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

from estribo.members.column.as_fixed import Strength
from estribo.members.column.bond import Bond, End
from estribo.members.column.cage import Cage, read_cage
from estribo.members.column.cranks import crank_checks
from estribo.members.column.demand import Demand
from estribo.members.column.rules import detailing_rules
from estribo.members.column.shear import shear_checks
from estribo.members.column.strength import resistance_checks, resistances
from estribo.members.common.worst import rule
from estribo.model.bars import STOCK_LENGTH_M, BarSet
from estribo.model.checks import Check, Design, governing
from estribo.model.errors import OutOfRange
from estribo.model.forces import ColumnForces
from estribo.model.settings import Settings
from estribo.model.structure import Lift
from estribo.nbr import anchorage
from estribo.nbr.column_detailing import MINIMUM_STEEL, as_min_m2
from estribo.nbr.concrete import Concrete
from estribo.nbr.durability import cover_m
from estribo.section.polygon import Section

STARTERS, LAP, BAR_LENGTH = "Anchorage in the footing", "Lap", "Bar length"
LAP_BELOW = "Lap of the starters below"
IN_BEAM, OVER_BEAM = "Anchorage in the beam", "Starters in the beam"
LEAST_JOINT_M = 0.10  # the depth of a joint with no beam or solid slab


@dataclass(frozen=True, eq=False)
class _Placed:
    specified: Demand
    demand: Demand  # with the measured fck, if there is one
    cage: Cage
    bars: Sequence[BarSet]


def check_lift(
    lift: Lift, forces: ColumnForces, bars: Sequence[BarSet], settings: Settings, planted: bool = False
) -> Design:
    """`bars` are those of the whole column: a lap, for one, is made with bars that the lift below hosts.

    A `planted` lift starts on a beam.
    """
    return check_lifts([(Demand(lift, forces, settings), bars)], planted)[0]


def check_lifts(lifts: Sequence[tuple[Demand, Sequence[BarSet]]], planted: bool) -> list[Design]:
    """Of one column, upward, each with the bars that can reach it. The first may be `planted`."""
    placed = [_Placed(one, _as_measured(one), read_cage(one.lift, bars), bars) for one, bars in lifts]
    by_section: dict[Section, list[_Placed]] = {}
    for one in (one for one in placed if one.cage.rods):
        if (section := one.demand.section(one.cage.cut)) not in one.demand.resistances:
            by_section.setdefault(section, []).append(one)
    for section, alike in by_section.items():
        loadings = [(one.demand.loading(section.symmetric), one.demand.forces.combinations) for one in alike]
        with suppress(OutOfRange):  # each is then solved alone, which shows whose fault it is
            for one, found in zip(alike, resistances(section, loadings), strict=True):
                one.demand.resistances[section] = found
    return [_verdict(one, planted and one is placed[0]) for one in placed]


def _as_measured(demand: Demand) -> Demand:
    fck_mpa = demand.lift.column.fck_mpa
    return demand if fck_mpa is None else Demand(demand.lift, demand.forces, demand.settings.with_fck(fck_mpa))


def _verdict(placed: _Placed, planted: bool) -> Design:
    demand, cage = placed.demand, placed.cage
    lift, forces, settings, outline = demand.lift, demand.forces, demand.settings, cage.cut.outline
    own = tuple(one for one in placed.bars if one.host == lift.id)
    if not cage.rods:
        least = as_min_m2(nd_kn=float(forces.n_kn.max()), ac_m2=outline.ac_m2) * 1e4
        bare = Check(
            name="Minimum steel", clause=MINIMUM_STEEL, demand=least, capacity=0, unit="cm2", remedy="add bars"
        )
        return Design(bars=own, rules=(bare,))
    section = demand.section(cage.cut)
    loading, strips = demand.loading(section.symmetric), demand.strips

    rules = list(
        detailing_rules(
            cage,
            concrete=placed.specified.concrete,  # the ties follow the class that was ordered
            nd_kn=loading.nd_max_kn,
            cover_m=cover_m(exposure=settings.concrete.exposure, member="column"),
            aggregate_mm=settings.concrete.aggregate_mm,
        ).values()
    )
    longest = max((sum(map(math.dist, one.path, one.path[1:])) for one in own), default=0.0)
    remedy = "add a level at which the bars can lap"
    rules.append(rule(BAR_LENGTH, anchorage.STOCK, longest, STOCK_LENGTH_M, "m", remedy))
    rules += crank_checks(cage, soffit_m(lift, forces), lift.top_m)
    try:
        found, largest = demand.resistances.get(section) or resistance_checks(section, loading, forces.combinations)
        ends: tuple[End, End] = ("foot" if planted or not lift.storey else "lap", "top")
        rules += governing(_bond(lift, forces, cage, [demand.bond(cage.cut, end) for end in ends], planted))
    except OutOfRange as error:
        return Design(bars=own, rules=tuple(rules), unchecked=str(error))
    headline = {"Nd_kN": loading.nd_max_kn, "Mxd_kNm": float(largest[1]), "Myd_kNm": float(largest[2])}
    limit_states, unchecked = list(found), loading.unchecked
    if strips:
        limit_states += strips.checks(cage.cut.steel, forces.combinations)
        headline["Nd_min_kN"], unchecked = loading.gamma_n * float(forces.n_kn.min()), unchecked or strips.unchecked
    resists = not unchecked and all(check.passed for check in limit_states)
    strength = Strength(demand, cage, section, soffit_m(lift, forces), tuple(limit_states)) if resists else None
    for check, limit_state in shear_checks(cage, demand.webs(cage.cut), loading.gamma_n, forces.combinations):
        (limit_states if limit_state else rules).append(check)
    return Design(
        bars=own,
        limit_states=tuple(limit_states),
        rules=tuple(rules),
        forces=headline,
        unchecked=unchecked,
        strength=strength,
    )


def placed_section(lift: Lift, bars: Sequence[BarSet], settings: Settings) -> Section | None:
    """With the bars that run through the lift, and its measured fck. None if there are none."""
    cut = read_cage(lift, bars).cut
    return cut.outline.section(cut.steel, Concrete.of(settings.with_fck(lift.column.fck_mpa))) if cut.steel else None


def soffit_m(lift: Lift, forces: ColumnForces) -> float:
    """Where the joint at the top starts, and with it the bars' anchorage."""
    return lift.top_m - max(forces.beam_depth_m, forces.slab_depth_m, LEAST_JOINT_M)


def _bond(lift: Lift, forces: ColumnForces, cage: Cage, bonds: Sequence[Bond], planted: bool) -> Iterator[Check]:
    anchored = IN_BEAM if planted else "Anchorage below" if lift.storey else STARTERS
    base, top = bonds
    lengths: set[tuple[str, float, float]] = set()  # what is checked, the diameter, and the length there is
    soffit = soffit_m(lift, forces)
    for rod, partner in zip(cage.rods, cage.partners(), strict=True):
        lengths.add(("Anchorage at the top", rod.diameter_mm, rod.high_m + rod.bend_m - soffit))
        below = rod if rod.low_m < lift.bottom_m - 0.01 else partner
        if below is None:
            lengths.add((OVER_BEAM if planted else LAP, rod.diameter_mm, 0.0))
            continue
        if below is not rod:
            lengths.add((LAP, below.diameter_mm, below.high_m - rod.low_m))
        lengths.add((LAP_BELOW if below.loose else anchored, rod.diameter_mm, lift.bottom_m - below.low_m))

    remedies = {
        LAP: "lap each bar with one from below, in a lift that is tall enough and no wider than the one under it",
        STARTERS: "deepen the footing, or use more and thinner bars",
        IN_BEAM: "deepen the beam under it",
        OVER_BEAM: "widen or lengthen the beam under it, so that it holds a starter for every bar",
    }
    for name, diameter, available in sorted(lengths):
        bond = top if name == "Anchorage at the top" else base
        needed, clause, share = bond.anchorage_m(diameter), anchorage.ANCHORAGE, bond.share
        if name in (LAP, LAP_BELOW):
            needed, clause = bond.lap_m(diameter), anchorage.COMPRESSION_LAP
            if 2 * bond.tension_share >= bond.share:
                clause, share = anchorage.TENSION_LAP, bond.tension_share
        yield Check(
            name=name,
            clause=clause,
            demand=100 * needed,
            capacity=100 * max(round(available, 4), 0.0),
            unit="cm",
            inputs={"bar_mm": diameter, "lb_cm": 100 * bond.basic_m(diameter), "As_calc_over_As_ef": share},
            remedy=remedies.get(name, "use more and thinner bars, or enlarge the section"),
        )
