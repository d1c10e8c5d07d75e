"""What an import writes: a project to edit, and its preview."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path
from typing import Any

from estribo.layout.slips import closed_openings, near_misses
from estribo.layout.spent import idle_settings
from estribo.loads.gravity import Gravity, gravity_loads
from estribo.loads.stated import load_faults
from estribo.model.notices import Assumption, Notice
from estribo.model.structure import Project, Storey
from estribo.pipeline import remarks
from estribo.pipeline.assumed import assumed_settings
from estribo.revision.changes import Change, Revision
from estribo_adapters.files import exists, read_bytes, read_text, relative_path
from estribo_adapters.inputs.models import is_drawing
from estribo_adapters.inputs.named_files import named_paths, relative_to
from estribo_adapters.outputs.folder import replacing
from estribo_adapters.outputs.place import Origin, Place
from estribo_adapters.outputs.run import Written
from estribo_adapters.preview import write_preview
from estribo_adapters.project.read import ProjectFile
from estribo_adapters.project.write import project_text

Rows = Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Imported:
    project: Project
    guesses: tuple[Assumption, ...]
    warnings: tuple[Notice, ...]
    changes: Mapping[str, Rows] | None  # of an update, by the key of each list's heading
    written: Written


def write_import(project: Project, source: Path, target: Path, lang: str) -> Imported:
    """If `target` must be left alone, the files take other names."""
    place = _place(project, source, target)
    text = _text(project, place)
    return _write(project, place, {place.project_name(text, target.name): text.encode(errors="replace")}, None, lang)


def write_update(
    revision: Revision, earlier: ProjectFile, path: Path, source: Path, target: Path, lang: str
) -> Imported:
    """Where `target` is the earlier project itself, at `path`, that is first saved under another name."""
    project, place = revision.project, _place(revision.project, source, target)
    kept = (earlier.bars, earlier.meshes) if revision.keeps_bars else (None, None)
    steel = (relative_path(one.resolve(), place.folder) if one else "" for one in kept)
    names = dict(zip(("bars_name", "meshes_name"), steel, strict=True))
    text = _text(project, place, with_edits=earlier.holds_edits, earlier=read_text(path), **names)
    data, same = text.encode(errors="replace"), (project, place.origin.model) == (earlier.project, earlier.source)
    if same and exists(place.folder) and place.folder.samefile(path.parent):
        data = read_bytes(path)
    if earlier.bars and not revision.keeps_bars:
        place.notes.append("The bars that were placed no longer fit: `estribo design` gives new ones.")
    if not (exists(target) and target.samefile(path)):
        files = {place.project_name(text, target.name): data}
    elif same:
        files = {target.name: data}
    else:
        copies = (f"{target.stem}.before{number if number > 1 else ''}.toml" for number in count(1))
        copy = next(name for name in copies if not exists(place.folder / name))
        files = {copy: read_bytes(path), target.name: data}
        place.notes.append(f"The project as it was before is {copy}.")
    changes = {
        "changed-architecture": _rows(revision.architecture),
        "changed-structure": _rows(revision.structure),
        "conflicts": _rows(revision.conflicts),
    }
    return _write(project, place, files, changes, lang)


def _place(project: Project, source: Path, target: Path) -> Place:
    origin = Origin.of(source)
    return Place(target.parent, replace(origin, inputs=(*origin.inputs, *named_paths(project.settings))), [])


def _text(project: Project, place: Place, **more: Any) -> str:
    saved = replace(project, settings=relative_to(project.settings, place.folder))
    source = place.origin.model and place.origin.model.relative_to(place.folder)
    return project_text(saved, source, short=True, **more)


def _write(
    project: Project, place: Place, files: Mapping[str, bytes], changes: Mapping[str, Rows] | None, lang: str
) -> Imported:
    """All the files or none. The last is the project."""
    architecture, gravity, name = project.architecture, _gravity(project), list(files)[-1]
    guesses = (*architecture.assumptions, *gravity.assumptions, *assumed_settings(project.settings))
    edits = (*project.moved, *idle_settings(project), *near_misses(project), *closed_openings(project))
    warnings = (*edits, *architecture.warnings, *remarks.conflicts(project), *gravity.warnings)
    source, views = place.origin.inputs[0], []
    if is_drawing(source):
        from estribo_adapters.dxf import sheet_views  # slow to load

        views = sheet_views(source, project.settings)
    preview = place.name_for(f"{Path(name).stem}.preview.pdf")
    new = {
        n: data for n, data in files.items() if not (exists(place.folder / n) and read_bytes(place.folder / n) == data)
    }
    with replacing(place.folder, [*new, preview], ()) as aside:
        for each, data in new.items():
            (aside / each).write_bytes(data)
        write_preview(project, gravity, guesses, warnings, changes or {}, views, aside / preview, lang)
    written = Written((place.folder / name, place.folder / preview), tuple(place.notes))
    return Imported(project, guesses, warnings, changes, written)


def _gravity(project: Project) -> Gravity:
    """Without the added loads of a storey where an update has left one with nothing under it, which it reports."""

    def sound(storey: Storey) -> Storey:
        return replace(storey, area_loads=(), line_loads=(), point_loads=()) if any(load_faults(storey)) else storey

    storeys = tuple(map(sound, project.structure.storeys))
    return gravity_loads(replace(project, structure=replace(project.structure, storeys=storeys)))


def _rows(changes: Sequence[Change]) -> Rows:
    """A change that is the same on several storeys is told once."""
    storeys = defaultdict[str, list[str]](list)
    for change in changes:
        storeys[f"{change.mark} {change.text}".strip()].append(change.storey)
    return [(", ".join(dict.fromkeys(names)), text) for text, names in storeys.items()]
