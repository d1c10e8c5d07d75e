"""The assumptions and warnings that belong to a finished run."""

from collections.abc import Iterator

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
    """Members that come into the architect's doors and windows."""
    storeys, columns, beams = project.structure.storeys, [], []
    for lower, storey in zip(storeys, storeys[1:], strict=False):
        if level := project.architecture.level(lower.name):
            openings = Site(level).openings
            columns += [
                storey.id_of(column) for column in storey.columns if openings.intersects(column.shape.buffer(-0.02))
            ]
            beams += [storey.id_of(b) for b in storey.beams if b.depth_m > room_for_depth_m(b, storey, level) + 0.02]
    if columns:
        message = f"A column stands in a door or window: {_listed(columns)}. Move the opening, or the column."
        yield Notice(code="column-in-opening", message=message, members=tuple(columns))
    if beams:
        message = (
            f"A beam comes below a door or window head, or below 2.10 m: {_listed(beams)}. Agree it with the architect."
        )
        yield Notice(code="beam-in-opening", message=message, members=tuple(beams))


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
            f"Enlarged from the size given: {_listed(changed)}. Lock a member in the project file to keep its size."
        )
        yield Notice(code="resized", message=message, members=tuple(changed))


def _listed(ids: list[str]) -> str:
    return ", ".join(ids[:8]) + (f" and {len(ids) - 8} more" if len(ids) > 8 else "")
