"""The whole job: from an architecture or a project to checked results."""

from dataclasses import replace

from threadpoolctl import threadpool_limits

from estribo.analysis.run import Analysis, analyse
from estribo.layout.infer import infer_structure
from estribo.layout.notices import floor_system
from estribo.layout.refusals import require_concrete, require_within_limits
from estribo.layout.spent import OF_FLOORS, idle_settings, recorded
from estribo.layout.stairs import with_stairs
from estribo.layout.systems import in_floor_system
from estribo.layout.walls.infer import infer_walls
from estribo.layout.walls.system import in_own_system, is_other_system, refuse_other_slabs, to_lay_out_anew
from estribo.loads.cases import building_loads
from estribo.loads.gravity import gravity_loads
from estribo.members.building.design import no_designs
from estribo.members.building.results import member_results
from estribo.members.building.stated import check_members
from estribo.members.fitting import fitted
from estribo.members.foundation.depth import with_borings_placed
from estribo.members.stair import with_stairs_sized
from estribo.model.architecture import Architecture
from estribo.model.errors import InputError
from estribo.model.fingerprints import readings_of
from estribo.model.results import Results
from estribo.model.settings import Settings
from estribo.model.structure import Footing, Project
from estribo.model.validation import validate
from estribo.nbr import durability
from estribo.pipeline import remarks
from estribo.pipeline.clock import Clock, Progress
from estribo.pipeline.gather import gather_results
from estribo.resize.finish import finish
from estribo.resize.loop import UNSTABLE


def lay_out(architecture: Architecture, settings: Settings | None = None) -> Project:
    """The structure that `design` starts from, in its first sizes. Nothing is analysed."""
    settings = _durable(settings or Settings())
    refuse_other_slabs(settings)
    require_concrete(architecture, settings)
    require_within_limits(architecture)
    infer = infer_walls if settings.structure.system == "walls" else infer_structure
    project = with_stairs(infer(architecture, settings))
    as_read = recorded(readings_of(project.architecture, settings.dxf), project.settings)
    return replace(project, first_sizes=True, as_read=as_read)


def design(
    model: Architecture | Project, settings: Settings | None = None, progress: Progress | None = None
) -> Results:
    """Design and check a building. An architecture gets an inferred structure first.

    `settings` replaces a project's own. `progress` is told of each stage as it starts.
    A member that fails is a result; input that cannot be analysed raises `InputError`.
    """
    clock = Clock(progress or (lambda _: None))
    as_read = None
    with threadpool_limits(1):
        if isinstance(model, Project):
            model = replace(model, settings=_durable(settings or model.settings))
            if is_other_system(model):
                settings, as_read, model = model.settings, model.as_read, to_lay_out_anew(model)
        if isinstance(model, Project):
            start = in_own_system(model)
        else:
            with clock.stage("layout", "Inferring the structure"):
                start = lay_out(model, settings)
            if as_read is not None:  # or an update would take the engineer's rooms and walls for the architect's
                start = replace(start, as_read=recorded(as_read, start.settings))
        validate(start.structure)
        given, start = start.structure, in_floor_system(start) if isinstance(model, Project) else start
        if start.structure is not given:
            start = replace(start, as_read=recorded(start.as_read, start.settings, OF_FLOORS))
        typed = any(type(one) is Footing and one.origin == "engineer" and not one.locked for one in given.footings)
        new_footings = start.first_sizes and not typed
        settled, (members, in_the_way) = finish(with_stairs_sized(start), clock.stage, new_footings)
        project, analysis = settled.project, settled.analysis
        changes = (
            *start.moved,
            *idle_settings(start),
            *remarks.size_changes(
                start.structure, project.structure, all_members=start.edited or not start.first_sizes
            ),
            *floor_system(given, project),
            *remarks.cores_added(start.structure, project.structure),
            *in_the_way,
        )
        project = replace(project, bars=tuple(bars for member in members for bars in member.design.bars))
        project = replace(project, meshes=tuple(piece for member in members for piece in member.design.meshes))
        project = replace(project, first_sizes=False, edited=False, moved=())
        return gather_results(project, settled.loads, analysis, members, changes, clock)


def check(project: Project, settings: Settings | None = None, progress: Progress | None = None) -> Results:
    """Check the sizes and bars that a project states. Nothing is resized, and no bars are chosen.

    The other arguments, and what is raised, are as for `design`.
    """
    return check_with_analysis(project, settings, progress)[0]


def check_with_analysis(
    project: Project, settings: Settings | None = None, progress: Progress | None = None
) -> tuple[Results, Analysis]:
    """The analysis has the `forces`, which mean something only if it is `valid`."""
    clock = Clock(progress or (lambda _: None))
    structure = project.structure
    if project.moved:
        raise InputError("it has a move_m, and a check moves nothing. Run `estribo design`, and check its project")
    validate(structure, project.bars, project.meshes)
    project = with_borings_placed(in_own_system(replace(project, settings=settings or project.settings)))
    with threadpool_limits(1):
        with clock.stage("loads", "Finding the loads"):
            loads = building_loads(project, gravity_loads(project))
        with clock.stage("analysis", "Analysing"):
            analysis = analyse(structure, loads, project.settings)
        with clock.stage("members", "Checking members"):
            if analysis.fault:
                designs = no_designs(structure, f"{UNSTABLE}. {analysis.fault.remedy}")
            else:
                designs = check_members(project, loads, analysis.forces)
            members = tuple(member_results(structure, designs, project.bars))
            members, in_the_way = fitted(members, project, project.bars)
        notices = (*remarks.stray_bars(project), *remarks.bars_assumed(project, members), *in_the_way)
        return gather_results(project, loads, analysis, members, notices, clock), analysis


def _durable(settings: Settings) -> Settings:
    """An assumed concrete class rises to the least that the exposure allows."""
    least = durability.fck_min_mpa(exposure=settings.concrete.exposure)
    if "concrete.fck_mpa" in settings.given or settings.concrete.fck_mpa >= least:
        return settings
    return settings.updated({"concrete.fck_mpa": least}, given=False)
