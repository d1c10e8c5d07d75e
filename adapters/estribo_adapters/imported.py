"""What an import writes: a project to edit, and its preview."""

from dataclasses import dataclass, replace
from pathlib import Path

from estribo import remarks
from estribo.loads.gravity import gravity_loads
from estribo.model.notices import Assumption, Notice
from estribo.model.structure import Project
from estribo_adapters.folder import replacing
from estribo_adapters.named_files import named_paths, relative_to
from estribo_adapters.output import Written
from estribo_adapters.place import Origin, Place
from estribo_adapters.preview import write_preview
from estribo_adapters.project.write import project_text


@dataclass(frozen=True)
class Imported:
    project: Project
    guesses: tuple[Assumption, ...]
    warnings: tuple[Notice, ...]
    written: Written


def write_import(project: Project, source: Path, target: Path, lang: str) -> Imported:
    """Both files or neither. If `target` must be left alone, they take other names."""
    origin, architecture = Origin.of(source), project.architecture
    place = Place(target.parent, replace(origin, inputs=(*origin.inputs, *named_paths(project.settings))), [])
    gravity = gravity_loads(project)
    guesses = (*architecture.assumptions, *gravity.assumptions, *remarks.assumed_settings(project.settings))
    warnings = (*architecture.warnings, *remarks.conflicts(project), *gravity.warnings)

    saved = replace(project, settings=relative_to(project.settings, place.folder))
    text = project_text(saved, origin.model and origin.model.relative_to(place.folder), short=True)
    name = place.project_name(text, target.name)
    names = (name, place.name_for(f"{Path(name).stem}.preview.pdf"))
    with replacing(place.folder, names, ()) as aside:
        (aside / name).write_bytes(text.encode(errors="replace"))
        write_preview(project, gravity, guesses, warnings, aside / names[1], lang)
    return Imported(project, guesses, warnings, Written(tuple(place.folder / n for n in names), tuple(place.notes)))
