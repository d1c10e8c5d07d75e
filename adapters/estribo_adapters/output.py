"""The output folder: which files a run writes, under which names, and which it must leave alone."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, replace
from functools import partial
from os import PathLike
from pathlib import Path

from estribo.model.errors import InputError
from estribo.model.results import Results
from estribo_adapters.folder import replacing
from estribo_adapters.ifc.file import naming, open_ifc
from estribo_adapters.ifc.read.damage import blaming_damage
from estribo_adapters.ifc.write import annotated_text, structure_text
from estribo_adapters.inputs import is_drawing
from estribo_adapters.named_files import named_paths, relative_to
from estribo_adapters.options import LANGUAGES, OUTPUTS, chosen_outputs
from estribo_adapters.place import Origin, Place
from estribo_adapters.project.bars import bars_text
from estribo_adapters.project.meshes import meshes_text
from estribo_adapters.project.write import project_text
from estribo_adapters.tables.results import results_text
from estribo_adapters.tables.schedule import schedule_text
from estribo_adapters.text import exists

Writer = Callable[[Path], object]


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
    produced = (*OUTPUTS, "report") if results.as_built else OUTPUTS
    notes = [f"The {name} output is not produced yet." for name in wanted if name not in produced]
    origin = Origin.of(Path(source)) if source is not None else Origin()
    if results.as_built and results.as_built.source:
        origin = replace(origin, inputs=(*origin.inputs, Path(results.as_built.source)))
    named = named_paths(results.project.settings)
    notes += [f"{path} is gone, so the project's copy of it was used." for path in named if not exists(path)]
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
    writers = {name: _text(partial(str, text)) for name, text in stated.items() if place.text_of(name) != text}
    writers |= {place.name_for(name): writer for name, writer in _writers(results, origin, wanted, lang, notes)}
    results_name = place.name_for("results.json")
    names = list(dict.fromkeys([*stated, results_name, *writers]))
    writers[results_name] = _text(lambda: results_text(results, names))  # last, as the sign that all is there

    stale = place.stale(names)
    with replacing(place.folder, writers, stale) as aside:
        for name, writer in writers.items():
            writer(aside / name)
    if stale:
        notes.append(f"Removed, as left from an earlier run: {', '.join(stale)}.")
    return Written(tuple(place.folder / name for name in names), tuple(notes))


def _writers(
    results: Results, origin: Origin, wanted: Collection[str], lang: str, notes: list[str]
) -> Iterator[tuple[str, Writer]]:
    # The byte-order mark makes Excel read the accents.
    yield "schedule.csv", _text(lambda: "\ufeff" + schedule_text(results))
    if "ifc" in wanted:
        source = origin.model if origin.model and not is_drawing(Path(origin.model.path)) else None
        model = open_ifc(Path(source.path)) if source and source.is_unchanged else None

        def from_model(make: Callable[..., str]) -> str:
            if source is None or model is None:
                return make(results, None)
            with naming(Path(source.path)), blaming_damage(model):  # the writers use parts that the reader does not
                return make(results, model)

        yield "structure.ifc", _text(partial(from_model, structure_text))
        if model is not None:
            yield "annotated.ifc", _text(partial(from_model, annotated_text))
        elif source:
            notes.append(
                f"annotated.ifc was not written: the architect's model, {source.path}, has moved or changed. "
                "If it only moved, correct the path under [source] in the project file."
            )
    if "drawings" in wanted:
        from estribo_adapters.sheets import write_drawings  # slow to load, and often not wanted

        yield "drawings.pdf", lambda path: write_drawings(results, path, lang)
    if (as_built := results.as_built) and not {"drawings", "report"}.isdisjoint(wanted):
        from estribo_adapters.report.as_built import write_as_built

        yield "as-built.pdf", lambda path: write_as_built(results, as_built, path, lang)


def _text(make: Callable[[], str]) -> Writer:
    return lambda path: path.write_bytes(make().encode(errors="replace"))
