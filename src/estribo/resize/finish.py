"""A settled structure with its bars fitted. A beam or column that then fails, or is crowded, is enlarged."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from estribo.members.beam.cage_rules import WIDEST_M
from estribo.members.building.design import with_footing_designs
from estribo.members.building.results import member_results
from estribo.members.column.as_fixed import AS_FIXED
from estribo.members.fitting import Fitted, fitted
from estribo.members.fitting.rules import CLEAR, GAP
from estribo.members.fitting.seats import SEATED
from estribo.members.fitting.sideways import SIDEWAYS
from estribo.members.stair import stair_designs
from estribo.model.geometry import axes
from estribo.model.structure import Lift, Project, Structure
from estribo.resize.apply import sites_of, with_columns
from estribo.resize.columns import enlarged_by_parts, longer_toward
from estribo.resize.lanes import with_wider
from estribo.resize.loop import Resizer, Settled, Stage, is_large, settle

MOST_WIDENINGS = 2


class Finished(NamedTuple):
    settled: Settled
    steel: Fitted


def finish(project: Project, stage: Stage, new_footings: bool) -> Finished:
    """`new_footings` has them sized even when resizing is off."""
    resizer = Resizer(new_footings)
    found = _fitted(settle(project, stage, resizer), stage)
    for _ in range(MOST_WIDENINGS * project.settings.structure.resize):
        project = found.settled.project
        if (wider := _with_room(project, found.steel)) == project.structure:
            break
        del found  # or the bars and forces of two whole designs would be in memory at once
        found = _fitted(settle(replace(project, structure=wider), stage, resizer), stage)
    return found


def _fitted(settled: Settled, stage: Stage) -> Finished:
    structure, settings, designs = settled.project.structure, settled.project.settings, settled.designs
    with stage("members", "Checking footings, and fitting and numbering bars"):
        if settled.analysis.valid:
            designs = with_footing_designs(designs, structure, settled.analysis.forces, settings)
            designs = replace(designs, by_id=designs.by_id | stair_designs(structure, settings))
        return Finished(settled, fitted(tuple(member_results(structure, designs)), settled.project))


def _with_room(project: Project, steel: Fitted) -> Structure:
    structure, sites = project.structure, sites_of(project)
    failed = {one.id: {rule.name for rule in one.design.failures} for one in steel.members}
    stuck = {host for host, names in failed.items() if names & {CLEAR, GAP, SIDEWAYS, SEATED, AS_FIXED}}
    crowded = (host for one in steel.notices if one.code == "bars-crowded" for host in one.members)
    if not is_large(structure):
        stuck |= {host for host in crowded if getattr(structure.members[host], "width_m", 0.0) <= WIDEST_M}

    def thicker(lifts: Sequence[Lift]) -> list[tuple[float, float]]:
        """Its bars' moves cost most across its lesser side."""
        column = lifts[0].column
        if column.blades or not any(AS_FIXED in failed[lift.id] for lift in lifts):
            return []
        return [longer_toward(column, axes(column.angle_deg)[int(column.by_m < column.bx_m)], 0.05)]

    if not stuck:
        return structure
    return with_columns(with_wider(structure, stuck), lambda stack: enlarged_by_parts(stack, sites, thicker))
