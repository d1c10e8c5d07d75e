"""Settings that act only when a structure is laid out. A project records them, so that a later change is noticed."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from estribo.model.fingerprints import WHOLE, Reading
from estribo.model.notices import Notice
from estribo.model.settings import Settings
from estribo.model.structure import Project

SPAN, THICKNESS = "structure.span_m", "walls.thickness_cm"
OF_FLOORS = ("ribs.ways", "flat.capitals")  # these act again when the floor system changes


def recorded(
    readings: Sequence[Reading], settings: Settings, keys: Collection[str] = (SPAN, THICKNESS, *OF_FLOORS)
) -> tuple[Reading, ...]:
    new = {f"{key}={value}" for key, value, _ in settings.entries() if key in keys}
    return tuple(
        replace(one, prints=frozenset({x for x in one.prints if x.partition("=")[0] not in keys} | new))
        if one.name == WHOLE
        else one
        for one in readings
    )


def laid_out_with(project: Project) -> dict[str, str]:
    """Empty for a project that was typed, or saved with no such record."""
    pairs = (word.split("=", 1) for one in project.as_read if one.name == WHOLE for word in one.prints if "=" in word)
    return {key: value for key, value in pairs if key in (SPAN, THICKNESS, *OF_FLOORS)}


def changed_since(project: Project) -> dict[str, str]:
    """The former value of each that has changed."""
    was = laid_out_with(project)
    return {key: was[key] for key, value, _ in project.settings.entries() if was.get(key, str(value)) != str(value)}


def idle_settings(project: Project) -> Iterator[Notice]:
    slabs = [slab for storey in project.structure.storeys for slab in storey.slabs]
    matters = {
        SPAN: True,
        THICKNESS: project.structure.has_walls,
        "ribs.ways": any(slab.ribs for slab in slabs),
        "flat.capitals": project.settings.flat.capitals == "always" or any(slab.capitals for slab in slabs),
    }
    idle = [f"{key} (then {was.removesuffix('.0')})" for key, was in changed_since(project).items() if matters[key]]
    idle += [SPAN] * (SPAN in project.settings.given and SPAN not in laid_out_with(project))
    if idle:
        yield Notice(
            code="idle-setting",
            message=f"Read only when a structure is laid out, so the project's members do not follow: "
            f"{', '.join(idle)}. Edit the members; or lay out afresh, without your edits, by `estribo import FILE -o "
            "new.toml --set KEY=VALUE`.",
        )
