"""The members' designs, joined by the building's own checks, the assumptions and the warnings."""

from collections.abc import Iterable

from estribo.analysis.deformed import deformed_shape
from estribo.analysis.periods import first_modes
from estribo.analysis.plane_frames import frame_shares
from estribo.analysis.recovery import column_loads_kn
from estribo.analysis.run import Analysis
from estribo.analysis.walls.shares import group_shares
from estribo.layout.slips import closed_openings, near_misses
from estribo.loads.account import floors_carried
from estribo.loads.stated import floors_with_no_use
from estribo.members.building.foundations import foundation_remarks
from estribo.members.punching.notices import strut_notices
from estribo.members.wall.notices import wall_notices
from estribo.model.checks import Check
from estribo.model.loads import Loads
from estribo.model.notices import Notice
from estribo.model.results import MemberResult, Results
from estribo.model.settings import Settings
from estribo.model.structure import Project
from estribo.nbr import durability
from estribo.pipeline import remarks
from estribo.pipeline.advice import advice
from estribo.pipeline.assumed import assumed_analysis, assumed_settings, assumed_toppings
from estribo.pipeline.clock import Clock


def gather_results(
    project: Project,
    loads: Loads,
    analysis: Analysis,
    members: tuple[MemberResult, ...],
    notices: Iterable[Notice],
    clock: Clock,
) -> Results:
    with clock.stage("analysis", "Finding periods and cross-checks"):
        modes = first_modes(analysis.solved.gross, loads.quasi_permanent) if analysis.valid else ()
        frames = frame_shares(analysis.solved.cracked) if analysis.valid else ()
        wall_groups = group_shares(analysis.solved) if analysis.valid else ()
        deformed = deformed_shape(analysis) if analysis.valid else None
    architecture = project.architecture
    soil_assumptions, soil_warnings = foundation_remarks(project, {member.id: member.design for member in members})
    return Results(
        project=project,
        loads=loads,
        members=members,
        load_cases=analysis.balances,
        stability=analysis.sways,
        second_order=analysis.second_order,
        checks=(
            *analysis.checks,
            floors_carried(project),
            *floors_with_no_use(project, loads.floors),
            _concrete_class(project.settings),
        ),
        assumptions=(
            *assumed_settings(project.settings),
            *soil_assumptions,
            *assumed_toppings(project),
            *assumed_analysis(project.settings, analysis),
            *architecture.assumptions,
            *loads.assumptions,
        ),
        warnings=(
            *remarks.conflicts(project),
            *near_misses(project),
            *closed_openings(project),
            *notices,
            *remarks.stability(analysis, modes),
            *remarks.hangers(analysis),
            *strut_notices(members),
            *wall_notices(project),
            *soil_warnings,
            *architecture.warnings,
            *loads.warnings,
            *remarks.buried_columns(project),
            *remarks.wall_strains(project),
            *advice(project.structure, loads, analysis, members),
            remarks.not_covered(project.settings),
        ),
        buckling_factor=1 / analysis.buckling.ratio,
        modes=modes,
        frames=frames,
        wall_groups=wall_groups,
        column_loads_kn=column_loads_kn(analysis.solved) if analysis.valid else {},
        timings_s=dict(clock.seconds),
        forces=analysis.forces if analysis.valid else None,
        deformed=deformed,
    )


def _concrete_class(settings: Settings) -> Check:
    return Check(
        name="concrete class for the exposure",
        clause=durability.LEAST_CLASS,
        demand=durability.fck_min_mpa(exposure=settings.concrete.exposure),
        capacity=settings.concrete.fck_mpa,
        unit="MPa",
        remedy="Raise concrete.fck_mpa",
    )
