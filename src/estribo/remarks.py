"""The assumptions and warnings that belong to a finished run."""

from collections.abc import Iterator
from itertools import pairwise

from estribo.layout.sites import Site
from estribo.members.column.soil import soil_cover_notice
from estribo.model.notices import Assumption, Notice
from estribo.model.settings import Settings
from estribo.model.structure import Project, Structure
from estribo.nbr.concrete import Concrete
from estribo.resize.floors import room_for_depth_m

NOT_COVERED = Notice(
    code="out-of-scope",
    message="Not covered: fire, earthquake, earth pressure, temperature and shrinkage, vehicle impact, pattern live "
    "load, floor vibration, wind dynamics, rotation under masonry, settlement, column torsion, and "
    "beam-column joints.",
    message_pt="Não verificados: incêndio, sismo, empuxo de terra, temperatura e retração, impacto de veículos, "
    "alternância de sobrecarga, vibração, efeitos dinâmicos do vento, rotação sob alvenaria, recalques, torção "
    "em pilares e nós de pórtico.",
)


def assumed_settings(settings: Settings) -> Iterator[Assumption]:
    for key, value, spec in settings.entries():
        if spec.metadata["confirm"] and key not in settings.given:
            yield Assumption(setting=key, value=value, reason=spec.metadata["about"])
    if "concrete.aggregate" not in settings.given:
        reason = f"The analysis uses the secant modulus, {Concrete.of(settings).ecs_mpa / 1000:.1f} GPa"
        yield Assumption(setting="concrete.aggregate", value=settings.concrete.aggregate, reason=reason)
    if "soil.support" not in settings.given:
        reason = "Footings turn on the soil, with a subgrade modulus of the allowable pressure over 5 mm"
        yield Assumption(setting="soil.support", value=settings.soil.support, reason=reason)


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
                if site.openings.intersects(core):
                    in_opening.append(storey.id_of(column))
                elif column.origin == "inferred" and not buried and not site.walls.intersects(column.shape):
                    exposed.append(storey.id_of(column))
            under = project.architecture.storey_under(storey.elevation_m)
            low += [storey.id_of(b) for b in storey.beams if b.depth_m > room_for_depth_m(b, storey, under) + 0.02]
    for code, members, fault, remedy in (
        ("column-in-opening", in_opening, "A column stands in a door or window", "Move the opening, or the column"),
        ("column-exposed", exposed, "A column stands clear of the walls", "Agree it with the architect, or move it"),
        ("beam-in-opening", low, "A beam comes below a door or window head, or 2.10 m", "Agree it with the architect"),
    ):
        if members:
            yield Notice(code=code, message=f"{fault}: {_listed(members)}. {remedy}.", members=tuple(members))


def buried_columns(project: Project) -> Iterator[Notice]:
    ground = project.structure.storeys[0]
    if notice := soil_cover_notice(map(ground.id_of, ground.columns), project.settings):
        yield notice


def size_changes(before: Structure, after: Structure, all_members: bool) -> Iterator[Notice]:
    """Those of the architect's members, or of every member that a project stated."""
    changed = [
        old.id_of(member)
        for old, new in zip(before.storeys, after.storeys, strict=True)
        for member, final in zip(old.members, new.members, strict=True)
        if member != final and (all_members or member.origin == "architect")
    ]
    changed += [after.storeys[0].id_of(f) for f in after.footings if all_members and f not in before.footings]
    if changed:
        message = (
            f"Changed from the size given: {_listed(changed)}. Lock a member in the project file to keep its size."
        )
        yield Notice(code="resized", message=message, members=tuple(changed))


def _listed(ids: list[str]) -> str:
    return ", ".join(ids[:8]) + (f" and {len(ids) - 8} more" if len(ids) > 8 else "")
