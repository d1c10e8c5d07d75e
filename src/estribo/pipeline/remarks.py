"""The warnings that belong to a finished run."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from estribo.analysis.recovery import column_loads_kn
from estribo.analysis.run import Analysis
from estribo.layout.sites import Site
from estribo.members.column.soil import soil_cover_notice
from estribo.model.notices import Notice, listed
from estribo.model.results import MemberResult
from estribo.model.settings import Settings
from estribo.model.stability import Mode
from estribo.model.structure import Column, Project, Structure
from estribo.nbr import scope
from estribo.resize.floors import room_for_depth_m

STATIC_WIND_S = 1.0  # the longest period for which NBR 6123 lets wind be taken as static
LEAST_BUCKLING_FACTOR = 3.0  # that of a gamma-z of 1.5


def not_covered(settings: Settings) -> Notice:
    gaps = scope.not_covered(settings)
    english, portuguese = ", ".join(gap.topic for gap in gaps), ", ".join(gap.topic_pt for gap in gaps)
    return Notice(code="out-of-scope", message=f"Not covered: {english}.", message_pt=f"Não verificados: {portuguese}.")


def wall_strains(project: Project) -> Iterator[Notice]:
    """NBR 16055 has both considered, and a run can do no more than this."""
    if project.structure.has_walls:
        yield Notice(
            code="wall-shrinkage",
            message="NBR 16055 asks that shrinkage and temperature be considered. The walls' are not analysed: only "
            "the least steel and the control joints answer for them. loads.shrinkage_c and loads.temperature_c strain "
            "the floors alone. Judge the concrete, its curing and the roof's insulation.",
            message_pt="Retração e temperatura das paredes não analisadas: atendidas apenas pela armadura mínima e "
            "pelas juntas de controle.",
        )


def stability(analysis: Analysis, modes: Sequence[Mode]) -> Iterator[Notice]:
    if modes and (period := modes[0].period_s) > STATIC_WIND_S:
        yield Notice(
            code="long-period",
            message=f"The first period is {period:.2f} s. Above 1 s NBR 6123 asks for its dynamic method and a check "
            "of comfort, which are not covered: the wind may be heavier than that applied.",
            message_pt=f"Período fundamental de {period:.2f} s".replace(".", ",")
            + ": a NBR 6123 exige análise dinâmica do vento, que não foi feita.",
        )
    if analysis.valid and (factor := 1 / analysis.buckling.ratio) < LEAST_BUCKLING_FACTOR:
        yield Notice(
            code="near-buckling",
            message=f"The frame would buckle at {factor:.2f} times its design loads, at {analysis.buckling.lift.id}, "
            f"{analysis.buckling.way}. Below 3 its forces are sensitive to the stiffness assumed: stiffen it.",
            members=(analysis.buckling.lift.id,),
        )


def hangers(analysis: Analysis) -> Iterator[Notice]:
    structure = analysis.solved.cracked.frame.structure
    if analysis.valid and analysis.solved.cracked.frame.lags:
        loads = column_loads_kn(analysis.solved)
        if hung := [
            x.id for stack in structure.stacks.values() for x in stack if stack[0].storey and loads[x.id][0] < 0
        ]:
            yield Notice(
                code="hanging-column",
                message=f"A floor hangs from the one above by {listed(hung)}. If it stays propped until that one is "
                "cast, loading storey by storey understates the forces: set analysis.staging to none.",
                members=tuple(hung),
            )


def conflicts(project: Project) -> Iterator[Notice]:
    """Members that come into the architect's doors, windows and rooms."""
    storeys, in_opening, exposed, low = project.structure.storeys, [], [], []
    for lower, storey in pairwise(storeys):
        if level := project.architecture.level(lower.name):
            site = Site(project.architecture, level)
            for column in storey.columns:
                buried = storey.elevation_m <= project.architecture.ground_m and not level.floor_shape.intersects(
                    column.shape
                )
                core = column.shape.buffer(-0.02)
                if site.openings.intersects(core) or any(one.shape.intersects(core) for one in level.skylights):
                    in_opening.append(storey.id_of(column))
                elif column.origin == "inferred" and not buried and not site.walls.intersects(column.shape):
                    exposed.append(storey.id_of(column))
            under = project.architecture.storey_under(storey.elevation_m)
            low += [storey.id_of(b) for b in storey.beams if b.depth_m > room_for_depth_m(b, storey, under) + 0.02]
    for code, members, fault, remedy in (
        (
            "column-in-opening",
            in_opening,
            "A column stands in a door, window or skylight",
            "Move the opening, or the column",
        ),
        ("column-exposed", exposed, "A column stands clear of the walls", "Agree it with the architect, or move it"),
        ("beam-in-opening", low, "A beam comes below a door or window head, or 2.10 m", "Agree it with the architect"),
    ):
        if members:
            yield Notice(code=code, message=f"{fault}: {listed(members)}. {remedy}.", members=tuple(members))


def buried_columns(project: Project) -> Iterator[Notice]:
    ground = project.structure.storeys[0]
    if ground.columns and (notice := soil_cover_notice(map(ground.id_of, ground.columns), project.settings)):
        yield notice


def size_changes(before: Structure, after: Structure, all_members: bool) -> Iterator[Notice]:
    """Those of the architect's members, or of every member that a project stated."""
    final = {storey.id_of(member): member for storey in after.storeys for member in (*storey.members, *storey.walls)}
    changed = [
        storey.id_of(member)
        for storey in before.storeys
        for member in (*storey.members, *storey.walls)
        if final.get(storey.id_of(member), member) != member and (all_members or member.origin == "architect")
    ]
    changed += [after.storeys[0].id_of(f) for f in after.footings if all_members and f not in before.footings]
    if changed:
        message = f"Changed from the size given: {listed(changed)}. Lock a member in the project file to keep its size."
        yield Notice(code="resized", message=message, members=tuple(changed))


def cores_added(before: Structure, after: Structure) -> Iterator[Notice]:
    if cores := [mark for mark in after.stacks if mark not in before.stacks]:
        gone = ", ".join(mark for mark in before.stacks if mark not in after.stacks) or "masonry"
        yield Notice(
            code="core-added",
            message=f"Beams and columns could not stiffen the building enough, so the walls of a well became a "
            f"concrete core: {', '.join(cores)}, in place of {gone}. Agree it with the architect.",
            members=tuple(lift.id for mark in cores for lift in after.stacks[mark]),
        )


def stray_bars(project: Project) -> Iterator[Notice]:
    named = dict.fromkeys([*(bars.host for bars in project.bars), *(piece.host for piece in project.meshes)])
    if hosts := [host for host in named if host not in project.structure.members]:
        yield Notice(
            code="stray-bars",
            message=f"Bars are stated for {listed(hosts)}, which the project lacks, so they were left out. If a "
            "member or storey was renamed, rename it in the bars file too.",
        )


def bars_assumed(project: Project, members: Iterable[MemberResult]) -> Iterator[Notice]:
    """Typed column bars are detailed afresh, so a check may rest on starters and ties that no one has seen."""
    stated = {bars.as_laid for bars in project.bars}
    hosts = [
        one.id
        for one in members
        if isinstance(one.member, Column) and one.member.bars
        if any(bars.as_laid not in stated for bars in one.design.bars)
    ]
    if hosts:
        yield Notice(
            code="bars-assumed",
            message=f"The typed bars of {listed(hosts)} were given new laps, starters and ties, as drawn, and the "
            "check assumes them. To check the bars found on site, edit the bars file instead.",
            message_pt=f"As barras digitadas de {', '.join(hosts)} receberam novos traspasses, esperas e estribos, "
            "conforme os desenhos. A verificação os presume: confirmar na obra.",
            members=tuple(hosts),
        )
