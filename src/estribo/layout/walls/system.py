"""A project whose members are not of the structural system that its settings name."""

from dataclasses import replace

from estribo.layout.walls.notices import CODES
from estribo.model.architecture import Architecture
from estribo.model.errors import InputError
from estribo.model.notices import Notice
from estribo.model.settings import Settings
from estribo.model.structure import Project, Structure

# What a layout said of itself, which the next one says anew.
_NOTICES = (*CODES, "column-left-out", "column-continued", "frame-completed", "slab-evened", "system-changed")
_ASSUMPTIONS = ("walls.thickness_cm", "storey.stairs")


def system_of(project: Project) -> str:
    return "walls" if project.structure.has_walls else "frame"


def is_other_system(project: Project) -> bool:
    settings = project.settings
    return "structure.system" in settings.given and settings.structure.system != system_of(project)


def in_own_system(project: Project) -> Project:
    """With the system of its members in its settings. Another that was stated is refused."""
    if is_other_system(project):
        raise InputError(
            f"structure.system is {project.settings.structure.system}, but the project's members make it "
            f"{system_of(project)}. Remove the setting, or run `estribo design` to lay it out anew"
        )
    settings = project.settings.updated({"structure.system": system_of(project)}, given=False)
    refuse_other_slabs(settings)
    return replace(project, settings=settings)


def refuse_other_slabs(settings: Settings) -> None:
    if settings.structure.system == "walls" and settings.structure.slab != "solid":
        raise InputError(
            f"structure.slab is {settings.structure.slab}, but concrete walls are designed with solid slabs only; "
            "remove the setting, or set structure.system to frame"
        )


def to_lay_out_anew(project: Project) -> Architecture:
    """Its architecture, with a warning that its members are dropped. Any that the engineer fixed forbid it."""
    wanted, architecture = project.settings.structure.system, project.architecture
    start = f"structure.system is {wanted}, but the project's members make it {system_of(project)}"
    if not any(level.walls or level.columns for level in architecture.levels):
        raise InputError(f"{start}, and it has no architecture to lay out anew. Remove the setting")
    if fixed := [name for name, member in project.structure.members.items() if member.keeps_size]:
        raise InputError(
            f"{start}, and a new layout would lose what is locked or typed in {', '.join(fixed[:8])}"
            f"{' and others' * (len(fixed) > 8)}. Unlock them, or design from the architect's file"
        )
    if loaded := _with_stated_loads(project.structure):
        raise InputError(
            f"{start}, and a new layout would lose the loads stated on {', '.join(loaded[:8])}"
            f"{' and others' * (len(loaded) > 8)}. Take them out, and state them again in the new project"
        )
    own = [name for name, member in project.structure.members.items() if member.origin == "engineer"]
    notice = Notice(
        code="system-changed",
        message=f"Since {start}, it was laid out anew from its architecture. None of its members, sizes or bars was "
        "kept" + f", not even the engineer's own: {', '.join(own[:8])}" * bool(own) + ". Its settings and rooms were.",
    )
    return replace(
        architecture,
        warnings=(*(one for one in architecture.warnings if one.code not in _NOTICES), notice),
        assumptions=tuple(one for one in architecture.assumptions if one.setting not in _ASSUMPTIONS),
    )


def _with_stated_loads(structure: Structure) -> list[str]:
    found = []
    for storey in structure.storeys:
        found += [storey.name] * bool(storey.area_loads or storey.line_loads or storey.point_loads)
        found += [storey.id_of(beam) for beam in storey.beams if beam.dead_kn_m or beam.live_kn_m]
        found += [storey.id_of(slab) for slab in storey.slabs if slab.loading != (None, None, None)]
    return found
