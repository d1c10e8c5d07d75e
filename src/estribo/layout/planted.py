"""The one transfer that is inferred: a column of one storey that an opening below keeps off its beam."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import shapely

from estribo.layout.beams import BeamPlan
from estribo.layout.network import crossings, lines_of
from estribo.layout.sites import Site
from estribo.layout.spots import BESIDE_M, Spot, held_at, lift_costs

NEAR_M = BESIDE_M + 0.05
LONGEST_CARRIER = 1.25  # spans


def with_planted(tops: Mapping[Spot, int], levels: Sequence[BeamPlan], sites: Sequence[Site]) -> dict[Spot, int]:
    """Such a column would come down in front of the opening, unbraced, just clear of the beams that it passes."""
    found = dict(tops)
    for spot, top in tops.items():
        if top < 2 or spot.drawn or any(spot.holds[: top - 1]) or len(spot.holds[top - 1]) != 1:
            continue
        passes = shapely.dwithin(lines_of(levels[top - 2].runs), shapely.Point(spot.at), NEAR_M).any()
        others = [other for other, to in found.items() if other is not spot and other.base < top <= to + 1]
        if passes and (moved := _on_its_beam(spot, top, others, levels, sites[top - 1])):
            del found[spot]
            found[moved] = top
    return found


def _on_its_beam(spot: Spot, top: int, others: Sequence[Spot], levels: Sequence[BeamPlan], site: Site) -> Spot | None:
    """At the crossing beside it, on a beam that has a column on either side."""
    floor = levels[top - 1]
    for carrier, at in crossings(floor.runs[spot.holds[top - 1][0][0]], floor.runs):
        if np.linalg.norm(at - spot.at) > NEAR_M or lift_costs([site], at[None], [spot.angle_deg])[0, -1] >= 1:
            continue
        number, here = floor.runs.index(carrier), float(carrier.axis.stations(at)) - carrier.from_m
        seats = [station - here for other in others for run, station in other.holds[top - 1] if run == number]
        span_m = min((s for s in seats if s > 0), default=np.inf) - max((s for s in seats if s < 0), default=-np.inf)
        holds = [held_at(at, level) if top - 1 <= index <= top else [] for index, level in enumerate(levels)]
        still_holds = {run for run, _ in spot.holds[top]} <= {run for run, _ in holds[top]}
        if still_holds and span_m <= LONGEST_CARRIER * floor.plan.settings.structure.span_m:
            return replace(spot, at=at, holds=holds, planted=top)
    return None
