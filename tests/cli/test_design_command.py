import json
import os
import re
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

import estribo
from cli.hut import write_hut
from estribo_adapters import read_ifc, read_project, write_outputs
from estribo_adapters.cli.main import main
from estribo_adapters.ifc import bcf
from estribo_adapters.ifc.topics import Topic
from estribo_adapters.version import version

FILES = [
    "annotated.ifc",
    "bars.csv",
    "estribo.ids",
    "issues.bcf",
    "project.toml",
    "results.json",
    "schedule.csv",
    "structure.ifc",
]
NO_SHEETS = ("--only", "results,ifc")


@pytest.fixture(scope="module")
def hut_results(tmp_path_factory):
    return estribo.design(read_ifc(write_hut(tmp_path_factory.mktemp("hut") / "hut.ifc")))


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs `estribo design` in a folder that holds hut.ifc, and gives its status, output and errors."""
    monkeypatch.chdir(tmp_path)
    write_hut(tmp_path / "hut.ifc")

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(["design", *arguments])
        return stop.value.code, *capsys.readouterr()

    return run


@pytest.fixture
def quick(run, hut_results, monkeypatch):
    """The same without designing again, for tests of the folder, and with a first run in `out`."""

    def design(model, settings, progress):
        project = model if isinstance(model, estribo.Project) else hut_results.project
        return replace(hut_results, project=replace(project, settings=settings, bars=hut_results.project.bars))

    monkeypatch.setattr(estribo, "design", design, raising=False)
    assert run("hut.ifc", "-o", "out", *NO_SHEETS)[0] == 0
    return run


def contents(folder="."):
    return {
        path.relative_to(folder).as_posix(): path.is_file() and path.read_bytes() for path in Path(folder).rglob("*")
    }


def results_in(folder):
    return json.loads(Path(folder, "results.json").read_text(encoding="utf-8"))


def edit(path, pattern, new):
    text, count = re.subn(pattern, new, Path(path).read_text(encoding="utf-8"))
    assert count
    Path(path).write_text(text, encoding="utf-8")
    return Path(path).read_bytes()


def test_a_model_is_designed_and_its_project_alone_gives_the_same(run):
    status, out, err = run("hut.ifc", "-o", "a/out", "--set", "Wind.V0_m_s=35,5")
    others = ["cutting.csv", "drawings.pdf", "dxf", "quantities.xlsx", "report.pdf", "viewer.html"]
    assert (status, sorted(path.name for path in Path("a/out").iterdir())) == (0, sorted([*FILES, *others]))
    assert out.startswith("PASS") and "licensed engineer" in out and "Reading hut.ifc" in err
    assert "--set soil.allowable_kpa=200" in out and "--set wind.v0_m_s" not in out
    first = results_in("a/out")
    assert (first["settings"]["wind.v0_m_s"], first["timings_s"]["read"] > 0) == (35.5, True)

    shutil.copy("a/out/project.toml", "alone.toml")
    status, out, _ = run("alone.toml", "-o", "again", *NO_SHEETS)
    assert (status, "annotated.ifc was not written" in out) == (0, True)
    for key in ("members", "assumptions", "warnings", "quantities", "stability"):
        assert results_in("again")[key] == first[key]
    assert Path("again/structure.ifc").read_bytes() == Path("a/out/structure.ifc").read_bytes()


def test_a_locked_member_fails_and_an_unlocked_one_grows(run, hut_results):
    write_outputs(hut_results, "out", source="hut.ifc", only=["results"])
    edited = edit("out/project.toml", r"thickness_cm = \d+, outline_m", "thickness_cm = 6, locked = true, outline_m")
    status, out, _ = run("out/project.toml", "-o", "out", *NO_SHEETS)
    assert (status, Path("out/project.toml").read_bytes()) == (1, edited)
    assert re.match(r"FAIL.*L101@Terraço \(locked\): .*project\.new\.toml", out, re.DOTALL)
    assert read_project("out/project.new.toml").structure.storeys[1].slabs[0].thickness_m == 0.06
    assert Path("out/annotated.ifc").exists()

    edit("out/project.toml", "6, locked = true", "6")
    status, out, _ = run("out/project.toml", "-o", "out", "--only", "results")
    assert (status, "resized: " in out) == (0, True)
    assert read_project("out/project.new.toml").structure.storeys[1].slabs[0].thickness_m >= 0.08


@pytest.mark.parametrize(
    ("name", "content", "options", "message"),
    [
        ("no.ifc", None, (), "no.ifc: the file does not exist"),
        ("no.toml", None, (), "no.toml: the file does not exist"),
        (".", None, (), "this is a folder"),
        ("[red]a.ifc", lambda model: b"", (), "[red]a.ifc: the file is empty"),
        ("a.ifc", lambda model: model[:3000], (), "a.ifc: the file is truncated"),
        ("a.ifc", lambda model: b"%PDF-1.7", (), "a.ifc: this is not an IFC file"),
        ("a.ifc", lambda model: re.sub(rb"#\d+=IFC(WALL|SLAB|COLUMN|REL).*\n", b"", model), (), "no building"),
        ("a.DXF", lambda model: b"0\nSECTION", (), "a.DXF: this is not a DXF drawing"),
        ("a.dwg", lambda model: b"AC1032", (), "Save it as DXF"),
        ("a.toml", lambda model: b"format = 9", (), "a.toml, line 1: format is 9"),
        ("a.toml", lambda model: b'format=1\n[[storeys]]\nname="T"\nelevation_m=0', (), "a.toml: a structure needs"),
        ("hut.ifc", None, ("--set", "wind.vo=30"), "the nearest is 'wind."),
        ("hut.ifc", None, ("--set", "concrete.fck_mpa=nan"), "from 20 to 90"),
        ("hut.ifc", None, ("--set", "edition"), "KEY=VALUE"),
        ("hut.ifc", None, ("--only", "pdf"), "choose from: results"),
        ("hut.ifc", None, ("--lang", "fr"), "--lang"),
        ("hut.ifc", None, ("-o", "hut.ifc/out"), "hut.ifc: this is a file"),
    ],
)
def test_refused_input_writes_nothing(run, name, content, options, message):
    if content:
        Path(name).write_bytes(content(Path("hut.ifc").read_bytes()))
    before = contents()
    status, out, err = run(name, "-o", "new/out", *options)
    assert (status, out, contents()) == (2, "", before)
    assert message in err and "Traceback" not in err


@pytest.mark.parametrize(("error", "status"), [(KeyboardInterrupt, 130), (ZeroDivisionError, 70), (OSError, 2)])
@pytest.mark.parametrize("folder", ["out", "new/out"])
def test_a_run_that_stops_while_writing_leaves_all_as_it_was(quick, monkeypatch, error, status, folder):
    def stop(*_):
        raise error

    before = contents()
    monkeypatch.setattr("estribo_adapters.outputs.run.results_text", stop)
    assert quick("hut.ifc", "-o", folder, "--set", "wind.v0_m_s=30", *NO_SHEETS)[0] == status
    assert contents() == before


def test_an_output_held_by_another_program_changes_nothing(quick, monkeypatch):
    def rename(path, target):
        if path.name == "structure.ifc":
            raise PermissionError(13, "in use")

    before = contents()
    monkeypatch.setattr(Path, "rename", rename)
    status, _, err = quick("hut.ifc", "-o", "out", "--set", "wind.v0_m_s=30", *NO_SHEETS)
    assert (status, contents()) == (2, before)
    assert "structure.ifc: this file is read-only or open in another program" in err


def test_earlier_outputs_go_but_the_users_files_stay(quick):
    Path("out/drawings.pdf").write_text("the architect's")
    _, out, _ = quick("hut.ifc", "-o", "out", "--only", "Results", "--set", "wind.v0_m_s=30")
    assert sorted(contents("out")) == ["bars.csv", "drawings.pdf", "project.toml", "results.json", "schedule.csv"]
    assert "annotated.ifc, estribo.ids, issues.bcf, structure.ifc" in out
    assert read_project("out/project.toml").settings.wind.v0_m_s == 30


def test_a_file_that_the_team_went_on_working_in_stays(quick):
    Path("out/issues.bcf").write_bytes(answered := Path("out/issues.bcf").read_bytes() + b"a comment")
    for _ in range(2):
        _, out, _ = quick("hut.ifc", "-o", "out", *NO_SHEETS)
        assert (
            sorted(contents("out")) == sorted([*FILES, "issues.new.bcf"]) and "issues.bcf was signed or changed" in out
        )
    quick("hut.ifc", "-o", "out", "--only", "results")
    assert Path("out/issues.bcf").read_bytes() == answered and not Path("out/issues.new.bcf").exists()


def test_a_changed_sheet_that_is_out_of_date_is_named_and_the_others_are_counted(quick):
    _, out, _ = quick("hut.ifc", "-o", "out", "--only", "dxf", "--set", "sheets.size=A3")
    first, *others = sorted(Path("out/dxf").iterdir())
    assert f"dxf/ ({len(others) + 1} sheets)" in out and first.name not in out
    first.write_bytes(first.read_bytes() + b"999\nmine\n")
    _, out, _ = quick("hut.ifc", "-o", "out", "--only", "results")
    assert list(Path("out/dxf").iterdir()) == [first] and f"not of this run: dxf/{first.name}." in out


@pytest.mark.parametrize("killed", [False, True])
def test_a_run_stopped_while_it_moves_its_files_leaves_none_that_passes_for_edited(quick, monkeypatch, killed):
    def move(path, target, really=Path.replace):
        really(path, target)
        if path.name == "issues.bcf":
            if killed:
                shutil.copytree("out", "as left")
            raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", move)
        patch.setattr(bcf, "topics_of", lambda *_: [Topic("key", "Issue", "label", "Low", "title", "", ())])
        assert quick("hut.ifc", "-o", "out", "--set", "wind.v0_m_s=30", *NO_SHEETS)[0] == 130
    assert results_in("out")["settings"]["wind.v0_m_s"] == 30
    folder = "as left" if killed else "out"
    quick("hut.ifc", "-o", folder, *NO_SHEETS)
    assert sorted(contents(folder)) == FILES


def test_annotated_ifc_follows_the_recorded_source(quick):
    before = contents()
    assert quick("out/project.toml", "-o", "out", *NO_SHEETS)[0] == 0
    assert contents() | {"out/results.json": b""} == before | {"out/results.json": b""}
    write_hut(Path("hut.ifc"), rotation_deg=5)
    _, out, _ = quick("out/project.toml", "-o", "out", *NO_SHEETS)
    assert "has moved or changed" in out and sorted(contents("out")) == FILES[1:]


def test_an_input_under_an_outputs_name_is_never_changed(quick):
    before = Path("out/annotated.ifc").read_bytes()
    for source, only in (("annotated.ifc", "ifc"), ("project.toml", "ifc"), ("project.toml", "results")):
        assert quick(f"out/{source}", "-o", "out", "--only", only)[0] == 0
        assert Path("out/annotated.ifc").read_bytes() == before
        assert Path("out/annotated.new.ifc").exists() == (only == "ifc")
    project = Path("out/project.toml").read_bytes()
    quick("out/project.toml", "-o", "out", "--only", "results", "--set", "edition=2014")
    assert Path("out/project.toml").read_bytes() == project
    assert read_project("out/project.new.toml").settings.edition == "2014"


def test_no_edit_is_ever_overwritten(quick):
    first = edit("out/project.toml", "# fck_mpa = 30", "fck_mpa = 35")
    assert "project.new.toml" in quick("hut.ifc", "-o", "out", *NO_SHEETS)[1]
    second = edit("out/project.new.toml", "format = 1", "format = 1  # checked by Ana")
    assert "project.new2.toml" in quick("out/project.toml", "-o", "out", *NO_SHEETS)[1]
    assert (Path("out/project.toml").read_bytes(), Path("out/project.new.toml").read_bytes()) == (first, second)

    Path("out/project.new2.toml").replace("out/project.toml")  # as written, but it holds the edits
    quick("hut.ifc", "-o", "out", *NO_SHEETS)
    assert read_project("out/project.toml").settings.concrete.fck_mpa == 35


def test_a_project_file_that_is_not_ours_is_kept(quick):
    Path("out/project.toml").write_text("[tool]")
    quick("hut.ifc", "-o", "out", *NO_SHEETS)
    assert (Path("out/project.toml").read_text(), Path("out/project.new.toml").exists()) == ("[tool]", True)


def module(*arguments, flags=(), **environment):
    command = [sys.executable, *flags, "-m", "estribo_adapters.cli", *arguments]
    return subprocess.run(command, capture_output=True, env=os.environ | environment, check=False)


def test_an_ascii_console_shows_what_it_can(tmp_path):
    source = write_hut(tmp_path / "hut.ifc")
    done = module("design", source, "-o", tmp_path / "[b]saída", "--only", "results", PYTHONIOENCODING="ascii")
    assert done.returncode == 0
    assert re.search(rb"\[b\]sa.{1,2}da", done.stdout)


def test_help_and_version_load_nothing_heavy():
    done = module("--help", flags=("-X", "importtime"))
    assert done.returncode == 0 and b"design" in done.stdout and b"calc" in done.stdout
    assert not re.search(rb"\| +(scipy|ifcopenshell|reportlab)", done.stderr)
    assert module("--version").stdout.split() == [b"estribo", version().encode()]  # the package's, and the outputs'
