"""The output folder: which files a run writes, under which names, and which it must leave alone."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import partial
from os import PathLike
from pathlib import Path

from estribo.model.errors import InputError
from estribo.model.results import Results
from estribo_adapters.files import exists
from estribo_adapters.inputs.named_files import named_paths, relative_to
from estribo_adapters.options import LANGUAGES, OUTPUTS, chosen_outputs
from estribo_adapters.outputs.folder import replacing
from estribo_adapters.outputs.place import Origin, Place, digest, is_editable, listed
from estribo_adapters.outputs.writers import files_of, text_writer
from estribo_adapters.project.bars import bars_text
from estribo_adapters.project.meshes import meshes_text
from estribo_adapters.project.write import project_text
from estribo_adapters.tables.results import results_text


@dataclass(frozen=True)
class Written:
    files: tuple[Path, ...]
    notes: tuple[str, ...]  # what was not written, or was written under another name, and why


def write_outputs(
    results: Results,
    folder: str | PathLike[str],
    *,
    source: str | PathLike[str] | None = None,
    only: Collection[str] = OUTPUTS,
    lang: str = "pt",
) -> Written:
    """Write the output folder, all of it or nothing. A folder that cannot be written raises `InputError`.

    `source` is the IFC or project file that the run read. It is never overwritten, and `annotated.ifc` needs it.
    """
    if lang not in LANGUAGES:
        raise InputError(f"the language is '{lang}'; give one of: {', '.join(LANGUAGES)}")
    wanted = chosen_outputs(only)
    origin = Origin.of(Path(source)) if source is not None else Origin()
    if results.as_built and results.as_built.source:
        origin = replace(origin, inputs=(*origin.inputs, Path(results.as_built.source)))
    named = named_paths(results.project.settings)
    notes = [f"{path} is gone, so the project's copy of it was used." for path in named if not exists(path)]
    place = Place(Path(folder), replace(origin, inputs=(*origin.inputs, *named)), notes)

    model = origin.model and origin.model.relative_to(place.folder)
    bars = bars_text(results.project.bars) if results.project.bars else ""
    bars_name = bars and place.bars_name(bars)
    meshes = meshes_text(results.project.meshes) if results.project.meshes else ""
    meshes_name = meshes and place.bars_name(meshes, "meshes")
    saved = replace(results.project, settings=relative_to(results.project.settings, place.folder))
    project = project_text(saved, model, with_edits=origin.holds_edits, bars_name=bars_name, meshes_name=meshes_name)
    steel = {name: text for name, text in ((bars_name, bars), (meshes_name, meshes)) if text}
    stated = {place.project_name(project): project} | steel
    # A file that is already there, word for word, may be an input: it is not touched.
    writers = {name: text_writer(partial(str, text)) for name, text in stated.items() if place.text_of(name) != text}
    writers |= {place.name_for(name): writer for name, writer in files_of(results, origin.model, wanted, lang, notes)}
    results_name = place.name_for("results.json")
    names = list(dict.fromkeys([*stated, results_name, *writers]))

    stale = place.stale(names)
    with replacing(place.folder, [*writers, results_name], stale) as aside:
        digests = {}
        for name in list(writers):
            writers.pop(name)(aside / name)  # so that the next writer has the memory that this one held
            if is_editable(name):
                digests[name] = digest(aside / name)
        # It is moved into place last, as the sign that all is there.
        text_writer(partial(results_text, results, names, digests))(aside / results_name)
    if stale:
        notes.append(f"Removed, as left from an earlier run: {listed(stale)}.")
    if outdated := place.outdated(names, stale):
        notes.append(f"Signed, changed or not Estribo's, so left as they are, but not of this run: {listed(outdated)}.")
    return Written(tuple(place.folder / name for name in names), tuple(notes))
