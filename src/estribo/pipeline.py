"""The whole job: layout, loads, analysis and members, again and again until nothing needs enlarging."""

import time
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from itertools import count

from threadpoolctl import threadpool_limits

from estribo import remarks
from estribo.analysis.run import Analysis, analyse
from estribo.layout.infer import infer_structure
from estribo.loads.account import floors_carried
from estribo.loads.cases import building_loads
from estribo.loads.gravity import gravity_loads
from estribo.members.building import (
    Designs,
    design_members,
    member_ids,
    member_results,
    no_designs,
    with_footing_designs,
)
from estribo.model.architecture import Architecture
from estribo.model.checks import Check
from estribo.model.loads import Loads
from estribo.model.results import Bearing, Results
from estribo.model.settings import Settings
from estribo.model.structure import Footing, Project
from estribo.model.validation import validate
from estribo.nbr import durability
from estribo.resize import step

MOST_PASSES = 40
SETTLED_FOOTINGS = 1.3  # members wait while the footings' area grows more than this, since their springs matter
UNSTABLE = "the building fails its global stability check, so no forces are valid; stiffen it"

Progress = Callable[[str], None]


def design(
    model: Architecture | Project, settings: Settings | None = None, progress: Progress | None = None
) -> Results:
    """Design and check a building. An architecture gets an inferred structure first.

    `settings` replaces a project's own. `progress` is told of each stage as it starts.
    A member that fails is a result; input that cannot be analysed raises `InputError`.
    """
    clock = _Clock(progress or (lambda _: None))
    with threadpool_limits(1):
        if isinstance(model, Project):
            start = replace(model, settings=_durable(settings or model.settings))
        else:
            with clock.stage("layout", "Inferring the structure"):
                start = infer_structure(model, _durable(settings or Settings()))
        validate(start.structure)
        project, loads, analysis, designs = _resize(start, clock, new_footings=not isinstance(model, Project))
        with clock.stage("members", "Checking footings and numbering bars"):
            if analysis.valid:
                designs = with_footing_designs(designs, project.structure, analysis.forces, project.settings)
            members = tuple(member_results(project.structure, designs))
    architecture = project.architecture
    changes = remarks.size_changes(start.structure, project.structure, all_members=isinstance(model, Project))
    return Results(
        project=project,
        loads=loads,
        members=members,
        load_cases=analysis.balances,
        stability=tuple(way.sway for way in analysis.ways),
        second_order=analysis.second_order,
        checks=(*analysis.checks, floors_carried(project), _concrete_class(project.settings)),
        assumptions=(*remarks.assumed_settings(project.settings), *architecture.assumptions, *loads.assumptions),
        warnings=(
            *remarks.conflicts(project),
            *changes,
            *architecture.warnings,
            *loads.warnings,
            *remarks.buried_columns(project),
            remarks.NOT_COVERED,
        ),
        timings_s=dict(clock.seconds),
    )


def _resize(project: Project, clock: "_Clock", new_footings: bool) -> tuple[Project, Loads, Analysis, Designs]:
    """A pass designs only the members that have just failed, and all of them once those call for no change.

    The last pass designs all and changes nothing, so its checks are those of the structure returned.
    """
    settings, analysis, everything = project.settings, None, member_ids(project.structure)
    wanted, untrimmed, bearings = everything, True, dict[str, tuple[Bearing, ...]]()
    with clock.stage("loads", "Finding the loads"):
        gravity = gravity_loads(project)
    for number in count(1):
        with clock.stage("analysis", f"Analysing, pass {number}"):
            loads = building_loads(project, gravity)
            analysis = analyse(project.structure, loads, settings, analysis)
        structure, last = project.structure, number == MOST_PASSES
        resize, designs, wanted = settings.structure.resize and not last, None, everything if last else wanted
        with clock.stage("members", f"Designing members, pass {number}"):
            refoot = resize or (new_footings and not last)
            footings = step.next_footings(project, analysis, afresh=False) if refoot else structure.footings
            grown = structure
            if _footing_area(footings) <= SETTLED_FOOTINGS * _footing_area(structure.footings):
                grown = step.stiffer(project, analysis) if resize else structure
                if grown == structure and analysis.valid:
                    designs = design_members(structure, loads, analysis.forces, settings, wanted)
                    bearings |= designs.bearings
                    grown = step.stronger(project, analysis, Designs(designs.by_id, bearings)) if resize else structure
                if grown == structure and untrimmed and refoot:  # they were sized for forces or soil since changed
                    trimmed, untrimmed = step.next_footings(project, analysis, afresh=True), False
                    footings = trimmed if new_footings or step.mostly_smaller(trimmed, footings) else footings
        grown = replace(grown, footings=footings)
        if grown == structure and wanted == everything:
            return project, loads, analysis, designs or no_designs(structure, UNSTABLE)
        if grown == structure:
            wanted = everything
        elif designs:
            wanted = step.suspects(designs)
        project = replace(project, structure=grown)
    raise AssertionError("the last pass changes nothing")


def _footing_area(footings: Sequence[Footing]) -> float:
    return sum(footing.a_m * footing.b_m for footing in footings)


def _durable(settings: Settings) -> Settings:
    """An assumed concrete class rises to the least that the exposure allows."""
    least = durability.fck_min_mpa(exposure=settings.concrete.exposure)
    if "concrete.fck_mpa" in settings.given or settings.concrete.fck_mpa >= least:
        return settings
    return settings.updated({"concrete.fck_mpa": least}, given=False)


def _concrete_class(settings: Settings) -> Check:
    return Check(
        name="concrete class for the exposure",
        clause=durability.LEAST_CLASS,
        demand=durability.fck_min_mpa(exposure=settings.concrete.exposure),
        capacity=settings.concrete.fck_mpa,
        unit="MPa",
        remedy="Raise concrete.fck_mpa",
    )


@dataclass
class _Clock:
    progress: Progress
    seconds: dict[str, float] = field(default_factory=lambda: defaultdict(float, layout=0.0))

    @contextmanager
    def stage(self, name: str, message: str) -> Iterator[None]:
        self.progress(message)
        started = time.perf_counter()
        yield
        self.seconds[name] += time.perf_counter() - started
