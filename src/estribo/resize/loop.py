"""Analyse, design and enlarge, again and again, until a pass that designs every member changes nothing."""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace

from estribo.analysis.run import Analysis, analyse
from estribo.loads.cases import building_loads
from estribo.loads.gravity import gravity_loads
from estribo.loads.stair_lines import stair_places
from estribo.members.beam.cage_rules import AT_LAP
from estribo.members.building.design import Designs, design_members, member_ids, no_designs
from estribo.members.building.foundation_choice import is_unwanted, stays
from estribo.members.building.slabs import NOT_ASKED
from estribo.members.fitting.laps import with_laps_aside
from estribo.members.foundation.depth import with_borings_placed
from estribo.members.stair import stair_designs
from estribo.model.bars import BarSet
from estribo.model.geometry import Array
from estribo.model.loads import Loads
from estribo.model.results import Bearing
from estribo.model.structure import Footing, Project, Structure
from estribo.resize import step
from estribo.resize.lanes import set_apart
from estribo.resize.sway import stiffer
from estribo.resize.trials import Trials
from estribo.resize.walls import stronger_walls, with_least_walls

MOST_PASSES = 40
SETTLED_FOOTINGS = 1.3  # members wait while the footings' area grows more than this, since their springs matter
MANY_MEMBERS = 800
UNSTABLE = "the building fails its global stability check, so no forces are valid"

Stage = Callable[[str, str], AbstractContextManager[None]]  # times a named stage, and tells the user of it


@dataclass(frozen=True, eq=False)
class Settled:
    project: Project
    loads: Loads
    analysis: Analysis
    designs: Designs


def settle(project: Project, stage: Stage, resizer: "Resizer") -> Settled:
    """The checks are those of the structure returned. With the same `resizer`, a later call resumes where this ends."""
    project = with_least_walls(with_borings_placed(project))
    with stage("loads", "Finding the loads"):
        gravity = gravity_loads(project)
    resizer.start(project)
    for number in range(1, MOST_PASSES + 1):
        with stage("analysis", f"Analysing, pass {number}"):
            loads = building_loads(project, gravity)
            analysis = analyse(project.structure, loads, project.settings, resizer.last)
            resizer.last = replace(analysis)  # a copy, which will not hold the members' forces
        with stage("members", f"Designing members, pass {number}"):
            structure = resizer.next(project, loads, analysis) if number < MOST_PASSES else project.structure
            if structure == project.structure and number < MOST_PASSES:
                structure = resizer.confirm(project, loads, analysis)
            if structure == project.structure:
                designs = resizer.final(project, loads, analysis)
                is_freed = is_large(structure) and not structure.has_walls  # its forces are found again if asked for
                return Settled(project, loads, resizer.last if is_freed else analysis, designs)
        del analysis  # its forces are freed before the next are found
        resizer.complete = None
        before, project = project, replace(project, structure=structure)
        if structure.stacks.keys() != before.structure.stacks.keys():  # a core has taken the place of other members
            resizer.wanted = resizer.everything = member_ids(structure)
            resizer.loaded = {}
        if _displacing(structure) != _displacing(before.structure):
            gravity = gravity_loads(project)
    raise AssertionError("the last pass changes nothing")


class Resizer:
    """To save time, a pass designs only the members that were in doubt after the one before."""

    def __init__(self, new_footings: bool) -> None:
        """`new_footings` has them sized even when resizing is off."""
        self.new_footings, self.trimmed, self.regrouped = new_footings, False, False
        self.footings_wait = False  # while members grow for strength, if they are to be sized afresh after that
        self.shakes = False  # some floor has come near its limit of vibration
        self.everything, self.wanted = set[str](), set[str]()
        self.loaded: dict[str, Array] = {}  # the heavily loaded beams, with the moments that they were designed for
        self.trials = Trials()
        self.turned: set[str] = set()
        self.thickened: dict[str, float] = {}
        self.bearings: dict[str, tuple[Bearing, ...]] = {}
        self.laid: dict[str, tuple[BarSet, ...]] = {}  # each member's bars, from the last pass that designed it
        self.last: Analysis | None = None
        self.settled: Structure | None = None
        self.complete: Designs | None = None  # of every member, under this pass's forces

    def start(self, project: Project) -> None:
        """In doubt are the members that have changed since it last settled, or else all."""
        structure, before = project.structure, self.settled.members if self.settled else {}
        self.new_footings |= any(is_unwanted(one, project.settings) and not stays(one) for one in structure.footings)
        self.everything = member_ids(structure)
        self.wanted = {host for host in self.everything if structure.members[host] != before.get(host)}

    def next(self, project: Project, loads: Loads, analysis: Analysis) -> Structure:
        structure, resize = project.structure, project.settings.structure.resize
        if not resize and not self.new_footings:
            return structure
        footings = structure.footings if self.footings_wait else step.next_footings(project, analysis, afresh=False)
        self.footings_wait = False
        grew = _area(footings) > SETTLED_FOOTINGS * _area(structure.footings)
        if grew or step.other_kinds(footings, structure.footings):
            return replace(structure, footings=footings)
        if structure.has_walls and not self.trimmed:  # their design is slow and seldom changes a size, so it waits
            footings = self._trimmed(project, analysis, footings)
            if footings != structure.footings:
                return replace(structure, footings=footings)
        grown = stiffer(project, analysis, self.turned) if resize else structure
        if grown.stacks.keys() != structure.stacks.keys():
            return grown
        if grown == structure and resize:
            grown = self._in_doubt(project, loads, analysis)
            self.footings_wait = grown != structure and self.new_footings and not (self.trimmed or self.regrouped)
        if grown == structure and not self.trimmed:
            footings = self._trimmed(project, analysis, footings)
        return replace(grown, footings=footings)

    def confirm(self, project: Project, loads: Loads, analysis: Analysis) -> Structure:
        """Once those in doubt call for no change, ask all the others."""
        if not project.settings.structure.resize or self.complete:
            return project.structure
        return self._stronger(project, loads, analysis, self.everything)

    def final(self, project: Project, loads: Loads, analysis: Analysis) -> Designs:
        designs, self.complete, self.settled = self.complete, None, project.structure
        if analysis.fault:
            return no_designs(project.structure, f"{UNSTABLE}. {analysis.fault.remedy}")
        return designs or design_members(
            project.structure, loads, analysis.forces, project.settings, self.everything, springing=with_laps_aside
        )

    def _in_doubt(self, project: Project, loads: Loads, analysis: Analysis) -> Structure:
        """If none of them grows, the heavily loaded beams whose moments have moved, which a change most often tips."""
        if not analysis.valid:
            return project.structure
        if (grown := self._stronger(project, loads, analysis, self.wanted)) != project.structure or self.complete:
            return grown
        suspects = self.wanted
        moved = {x for x, moments in self.loaded.items() if step.have_moved(moments, step.envelope_knm(analysis, x))}
        grown = self._stronger(project, loads, analysis, moved) if moved else grown
        self.wanted = self.wanted | suspects if grown != project.structure else set()
        return grown

    def _trimmed(self, project: Project, analysis: Analysis, footings: tuple[Footing, ...]) -> tuple[Footing, ...]:
        """They were sized for forces, or a soil, that have since changed. Once only, unless that parts or joins some.

        That moves much load, so they then get the look that the next design would give them, and it finds no change.
        """
        least, is_first = step.next_footings(project, analysis, afresh=True), not self.regrouped
        found = (
            least if (is_first and self.new_footings) or step.outdated(footings, least, project.settings) else footings
        )
        self.regrouped = is_first and {one.columns for one in found} != {one.columns for one in footings}
        self.trimmed = not self.regrouped
        return found

    def _stronger(self, project: Project, loads: Loads, analysis: Analysis, wanted: set[str]) -> Structure:
        if not analysis.valid:
            return project.structure
        given = (project.structure, loads, analysis.forces, project.settings, wanted)
        modes = self.shakes or not self.laid or wanted == self.everything
        # A structure with no footings yet has only first guesses for sizes, so its first pass is seldom the last.
        sizing = wanted != self.everything or (self.new_footings and not self.laid)
        designs = design_members(
            *given, earlier=self.laid, with_vibration=modes, sizing=sizing, springing=with_laps_aside
        )
        if not sizing and is_large(project.structure):  # the fitting warns of a lap that stays tight
            designs = set_apart(designs, [AT_LAP])[0]
        if not self.laid:  # their bars change little as their seats grow, so the first serve until the last pass
            self.laid = {host: one.bars for host, one in stair_designs(project.structure, project.settings).items()}
        self.shakes |= step.nearly_shakes(designs)
        self.laid |= {host: one.bars for host, one in designs.by_id.items() if one.unchecked != NOT_ASKED}
        self.complete = None if sizing else designs
        self.loaded = {host: moments for host, moments in self.loaded.items() if host not in designs.by_id}
        self.loaded |= {host: step.envelope_knm(analysis, host) for host in step.heavily_loaded(project, designs)}
        self.wanted, self.bearings = step.suspects(designs), self.bearings | designs.bearings
        if (thinner := self.trials.undone(project.structure, designs)) != project.structure:
            return thinner
        structure = step.stronger(project, analysis, self.trials.worth_meeting(Designs(designs.by_id, self.bearings)))
        return stronger_walls(structure, designs.by_id, self.thickened) if structure.has_walls else structure


def is_large(structure: Structure) -> bool:
    """A pass over all its members is then too slow to repeat for a tight lap, and its forces too large to keep."""
    return len(structure.members) > MANY_MEMBERS


def _displacing(structure: Structure) -> object:
    """Slabs, cores and concrete walls take the place of what is drawn, so the loads follow their sizes.

    So do those of stairs, whose posts stand clear of the columns.
    """
    return list(stair_places(structure)), [
        (storey.slabs, storey.walls, [column.blades for column in storey.columns if column.blades])
        for storey in structure.storeys
    ]


def _area(footings: Sequence[Footing]) -> float:
    return sum(footing.shape.area for footing in footings)
