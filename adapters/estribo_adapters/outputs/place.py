"""The output folder as it is before a run: the names that are free, and the files that must be left alone."""

import hashlib
import json
import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from typing import Any

from estribo.model.errors import InputError
from estribo.model.lazy import cached_property
from estribo_adapters.files import exists, read_text
from estribo_adapters.inputs.models import is_project
from estribo_adapters.outputs.folder import ASIDE
from estribo_adapters.project.provenance import Source, holds_edits, is_as_written

_PROJECT = re.compile(r"project(\.new\d*)?\.toml")
_BARS = re.compile(r"(bars|meshes)(\.new\d*)?\.csv")  # the two files of steel are treated alike
_NAMED_BARS = re.compile(r"""^\s*(?:bars|meshes)\s*=\s*["'](.*?)["']""", re.IGNORECASE | re.MULTILINE)
_EDITABLE = re.compile(r".*\.(dxf|xlsx|bcf|ids|html)|cutting.*")
_FOR_USE = re.compile(r"(dxf/\d+-.*|drawings|report|as-built|quantities|cutting)(\.new\d*)?\.(dxf|pdf|xlsx|csv)")


def is_editable(name: str) -> bool:
    """People go on working in these, so results.json records each one's digest, to tell whether they have."""
    return bool(_EDITABLE.fullmatch(name))


def listed(names: Collection[str]) -> str:
    """With many sheets counted, not named."""
    sheets = [name for name in names if name.startswith("dxf/")]
    count = sum(name.endswith(".dxf") for name in sheets)
    return ", ".join(
        dict.fromkeys(f"dxf/ ({count} sheets)" if count > 3 and name in sheets else name for name in names)
    )


def digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


@dataclass(frozen=True)
class Origin:
    """What the run read."""

    inputs: tuple[Path, ...] = ()
    model: Source | None = None
    holds_edits: bool = False

    @classmethod
    def of(cls, path: Path) -> "Origin":
        if is_project(path):
            from estribo_adapters.project.read import read_project_file  # slow to load

            file = read_project_file(path)
            steel = [one for one in (file.bars, file.meshes) if one]
            inputs = filter(None, (path, *steel, Path(file.source.path) if file.source else None))
            return cls(tuple(inputs), file.source, file.holds_edits or any(map(_is_edited, steel)))
        try:
            return cls((path,), Source.of(path))
        except OSError as error:
            raise InputError(f"{path}: the file cannot be read ({error.strerror}). Check the path.") from error


@dataclass(frozen=True)
class Place:
    folder: Path
    origin: Origin
    notes: list[str]
    _kept: set[str] = field(default_factory=set)  # those that a note names already

    def name_for(self, name: str) -> str:
        free = next(other for other in _alternatives(name) if not (self._is_input(other) or self._is_changed(other)))
        if free != name:
            self._kept.add(name)
            why = "is an input of this run" if self._is_input(name) else "was signed or changed, or is not Estribo's"
            self.notes.append(f"{name} {why}, so it was left as it is and {free} was written.")
        return free

    def project_name(self, text: str, wanted: str = "project.toml") -> str:
        name = next(n for n in _alternatives(wanted) if self.text_of(n) == text or self._is_spare_project(n))
        if name != wanted:
            why = "is the input" if self._is_input(wanted) else "holds edits, or is not Estribo's"
            self.notes.append(f"{wanted} {why}, so it was left as it is. The project of this run is {name}.")
        return name

    def bars_name(self, text: str, what: str = "bars") -> str:
        name = next(n for n in _alternatives(f"{what}.csv") if self.text_of(n) == text or self._is_spare_bars(n))
        if name != f"{what}.csv":
            self.notes.append(
                f"{what}.csv holds edits or another project's {what}, and was left as it is. This run's are in {name}."
            )
        return name

    def stale(self, names: Collection[str]) -> list[str]:
        """Only what the earlier results say that their run wrote: any other file is the user's."""
        written = [name for run in self._earlier if isinstance(run.get("files"), list) for name in run["files"]]
        return [name for name in self._others(names) if name in written and self._is_spare(name)]

    def outdated(self, names: Collection[str], stale: Collection[str]) -> list[str]:
        """What stays and could be taken for this run's: sheets, reports and tables with an output's name."""
        return [name for name in self._others({*names, *stale}) if _FOR_USE.fullmatch(name) and name not in self._kept]

    def _others(self, names: Collection[str]) -> list[str]:
        there = (path.relative_to(self.folder).as_posix() for at in ("*", "dxf/*") for path in self.folder.glob(at))
        return sorted(name for name in there if name not in names)

    @cached_property
    def _earlier(self) -> list[dict[str, Any]]:
        """The last run's results, and those of one that was killed while it moved its files into place."""
        runs = []
        for name in ("results.json", f"{ASIDE}/results.json"):
            with suppress(ValueError, TypeError):
                runs.append(dict(json.loads(self.text_of(name) or "")))
        return runs

    def text_of(self, name: str) -> str | None:
        return _text(self.folder / name)

    def _is_spare(self, name: str) -> bool:
        if is_project(Path(name)):
            return self._is_spare_project(name)
        return (
            self._is_spare_bars(name) if _BARS.fullmatch(name) else not (self._is_input(name) or self._is_changed(name))
        )

    def _is_changed(self, name: str) -> bool:
        if not is_editable(name):
            return self._is_signed(name)
        known = [run["digests"].get(name) for run in self._earlier if isinstance(run.get("digests"), dict)]
        try:
            return digest(self.folder / name) not in known
        except OSError:
            return False

    def _is_signed(self, name: str) -> bool:
        """Or marked up: either adds to the end of a PDF, or saves it under another program's name."""
        path = self.folder / name
        try:
            data = path.read_bytes() if path.suffix == ".pdf" else b""
        except OSError:
            return False
        ours = b"/Creator (Estribo)" in data and b"/Producer (ReportLab" in data
        return bool(data) and not (ours and data.count(b"\n%%EOF") == 1 and data.endswith(b"%%EOF\n"))

    def _is_spare_project(self, name: str) -> bool:
        """Edits that a run carried into its own project file give way only to another edited project."""
        if not exists(self.folder / name):
            return True
        text = self.text_of(name) or ""
        ours = is_as_written(text) and not any(_is_edited(self.folder / bars) for bars in _NAMED_BARS.findall(text))
        return ours and not self._is_input(name) and (self.origin.holds_edits or not holds_edits(text))

    def _is_spare_bars(self, name: str) -> bool:
        """A project that stays keeps its bars."""
        if not exists(self.folder / name):
            return True
        projects = (path.name for path in self.folder.iterdir() if is_project(path))
        staying = (one for one in projects if not (_PROJECT.fullmatch(one) and self._is_spare_project(one)))
        named = {Path(bars).name.lower() for one in staying for bars in _NAMED_BARS.findall(self.text_of(one) or "")}
        return name not in named and not _is_edited(self.folder / name) and not self._is_input(name)

    def _is_input(self, name: str) -> bool:
        path = self.folder / name
        return exists(path) and any(exists(given) and path.samefile(given) for given in self.origin.inputs)


def holds_only_record_of_bars(folder: Path, project: Path) -> bool:
    """Whether it is the project's own folder, with a whole design that kept no bars file."""
    try:
        earlier = json.loads(_text(folder / "results.json") or "")
        designed = all(member["steel_kg"] > 0 for member in earlier["members"] if member["kind"] == "beam")
        return designed and folder.samefile(project.parent) and not any(map(_BARS.fullmatch, earlier.get("files", ())))
    except (ValueError, LookupError, TypeError, OSError):
        return False


def _text(path: Path) -> str | None:
    try:
        return read_text(path)
    except InputError:
        return None


def _is_edited(path: Path) -> bool:
    return exists(path) and not is_as_written(_text(path) or "")


def _alternatives(name: str) -> Iterator[str]:
    stem, _, suffix = name.rpartition(".")
    yield from (name, f"{stem}.new.{suffix}")
    yield from (f"{stem}.new{number}.{suffix}" for number in count(2))
