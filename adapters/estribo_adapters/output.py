"""The output folder: which files a run writes, under which names, and which it must leave alone."""

import json
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from itertools import count
from os import PathLike
from pathlib import Path

from estribo.model.errors import InputError
from estribo.model.results import Results
from estribo_adapters.folder import replacing
from estribo_adapters.ifc.file import open_ifc
from estribo_adapters.ifc.write import annotated_text, structure_text
from estribo_adapters.inputs import is_project
from estribo_adapters.options import LANGUAGES, OUTPUTS, chosen_outputs
from estribo_adapters.project.provenance import Source, holds_edits, is_as_written
from estribo_adapters.project.read import read_project_file
from estribo_adapters.project.write import project_text
from estribo_adapters.tables.results import results_text
from estribo_adapters.tables.schedule import schedule_text
from estribo_adapters.text import read_text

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

    `source` is the IFC or project file that was designed. It is never overwritten, and `annotated.ifc` needs it.
    """
    if lang not in LANGUAGES:
        raise InputError(f"the language is '{lang}'; give one of: {', '.join(LANGUAGES)}")
    wanted = chosen_outputs(only)
    notes = [f"The {name} output is not produced yet." for name in wanted if name not in OUTPUTS]
    origin = _Origin.of(Path(source)) if source is not None else _Origin()
    place = _Place(Path(folder), origin, notes)

    model = origin.model and origin.model.relative_to(place.folder)
    project = project_text(results.project, model, with_edits=origin.holds_edits)
    project_name = place.project_name(project)
    # A project that is already there, word for word, may be the input: it is not touched.
    writers = {} if place.text_of(project_name) == project else {project_name: _text(lambda: project)}
    writers |= {place.name_for(name): writer for name, writer in _writers(results, origin, wanted, lang, notes)}
    results_name = place.name_for("results.json")
    names = list(dict.fromkeys([project_name, results_name, *writers]))
    writers[results_name] = _text(lambda: results_text(results, names))  # last, as the sign that all is there

    stale = place.stale(names)
    with replacing(place.folder, writers, stale) as aside:
        for name, writer in writers.items():
            writer(aside / name)
    if stale:
        notes.append(f"Removed, as left from an earlier run: {', '.join(stale)}.")
    return Written(tuple(place.folder / name for name in names), tuple(notes))


@dataclass(frozen=True)
class _Origin:
    inputs: tuple[Path, ...] = ()
    model: Source | None = None
    holds_edits: bool = False

    @classmethod
    def of(cls, path: Path) -> "_Origin":
        if is_project(path):
            file = read_project_file(path)
            return cls((path, Path(file.source.path)) if file.source else (path,), file.source, file.holds_edits)
        try:
            return cls((path,), Source.of(path))
        except OSError as error:
            raise InputError(f"{path}: the file cannot be read ({error.strerror}). Check the path.") from error


def _writers(
    results: Results, origin: _Origin, wanted: Collection[str], lang: str, notes: list[str]
) -> Iterator[tuple[str, Writer]]:
    # The byte-order mark makes Excel read the accents.
    yield "schedule.csv", _text(lambda: "\ufeff" + schedule_text(results))
    if "ifc" in wanted:
        model = open_ifc(Path(origin.model.path)) if origin.model and origin.model.is_unchanged else None
        yield "structure.ifc", _text(lambda: structure_text(results, model))
        if model is not None:
            yield "annotated.ifc", _text(lambda: annotated_text(results, model))
        elif origin.model:
            notes.append(
                f"annotated.ifc was not written: the architect's model, {origin.model.path}, has moved or changed. "
                "If it only moved, correct the path under [source] in the project file."
            )
    if "drawings" in wanted:
        from estribo_adapters.sheets import write_drawings  # slow to load, and often not wanted

        yield "drawings.pdf", lambda path: write_drawings(results, path, lang)


def _text(make: Callable[[], str]) -> Writer:
    return lambda path: path.write_bytes(make().encode(errors="replace"))


@dataclass(frozen=True)
class _Place:
    """The output folder as it is before the run."""

    folder: Path
    origin: _Origin
    notes: list[str]

    def name_for(self, name: str) -> str:
        free = next(other for other in _alternatives(name) if not self._is_input(other))
        if free != name:
            self.notes.append(f"{name} is an input of this run, so it was left as it is and {free} was written.")
        return free

    def project_name(self, text: str) -> str:
        name = next(n for n in _alternatives("project.toml") if self.text_of(n) == text or self._is_spare_project(n))
        if name != "project.toml":
            why = "is the input" if self._is_input("project.toml") else "holds edits, or is not Estribo's"
            self.notes.append(f"project.toml {why}, so it was left as it is. The project of this run is {name}.")
        return name

    def stale(self, names: Collection[str]) -> list[str]:
        """Only what the earlier results say that their run wrote: any other file is the user's."""
        try:
            listed = set(json.loads(self.text_of("results.json") or "")["files"])
        except (ValueError, LookupError, TypeError):
            return []
        found = [path.name for path in self.folder.iterdir() if path.name in listed and path.name not in names]
        spare = (n for n in found if (self._is_spare_project(n) if is_project(Path(n)) else not self._is_input(n)))
        return sorted(spare)

    def text_of(self, name: str) -> str | None:
        try:
            return read_text(self.folder / name)
        except InputError:
            return None

    def _is_spare_project(self, name: str) -> bool:
        """Edits that a run carried into its own project file give way only to another edited project."""
        if not _exists(self.folder / name):
            return True
        text = self.text_of(name) or ""
        return is_as_written(text) and not self._is_input(name) and (self.origin.holds_edits or not holds_edits(text))

    def _is_input(self, name: str) -> bool:
        path = self.folder / name
        return _exists(path) and any(_exists(given) and path.samefile(given) for given in self.origin.inputs)


def _exists(path: Path) -> bool:
    try:
        return path.exists()
    except OSError:
        return False


def _alternatives(name: str) -> Iterator[str]:
    stem, _, suffix = name.rpartition(".")
    yield from (name, f"{stem}.new.{suffix}")
    yield from (f"{stem}.new{number}.{suffix}" for number in count(2))
