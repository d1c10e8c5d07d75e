import csv
import json
import re
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from estribo import check
from estribo_adapters import read_project, write_outputs
from estribo_adapters.cli.main import main

DOCS = (Path(__file__).parents[2] / "docs" / "check.md").read_text(encoding="utf-8")
QUICK = ("--only", "results")


@pytest.fixture
def run(tmp_path, monkeypatch, capsys, small_results):
    """Runs `estribo` beside a folder `out` that holds the designed house, and gives its status, output and errors."""
    monkeypatch.chdir(tmp_path)
    write_outputs(small_results, "out", only=["results"])

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(arguments)
        return stop.value.code, *capsys.readouterr()

    return run


def members(folder):
    return {one["id"]: one for one in json.loads(Path(folder, "results.json").read_text(encoding="utf-8"))["members"]}


def stated(folder="out"):
    return {name: Path(folder, name).read_bytes() for name in ("project.toml", "bars.csv")}


def edit(path, pattern, new):
    text, count = re.subn(pattern, new, Path(path).read_text(encoding="utf-8"), count=1)
    assert count
    Path(path).write_text(text, encoding="utf-8")


def example(language):
    return re.search(rf"```{language}\n(.*?)```", DOCS, re.DOTALL)[1]


def test_a_project_just_designed_gives_the_same_files(run):
    status, out, _ = run("check", "out/project.toml", "-o", "checked", *QUICK)
    assert (status, out[:4], stated("checked"), members("checked")) == (0, "PASS", stated(), members("out"))
    assert Path("checked/schedule.csv").read_bytes() == Path("out/schedule.csv").read_bytes()
    assert check(read_project("out/project.toml")).passed


def test_a_deleted_line_fails_and_no_later_run_overwrites_the_edit(run, small_results):
    edit("out/bars.csv", r"V102@Superior,N\d+,bottom.*\n", "")
    before = stated()
    status, out, _ = run("check", "out/project.toml", "-o", "out", *QUICK)
    assert (status, stated()) == (1, before)
    assert [name for name, one in members("out").items() if one["status"] != "pass"] == ["V102@Superior"]
    assert "V102@Superior" in out
    write_outputs(small_results, "out", only=["results"])
    assert stated() == before
    assert len(read_project("out/project.new.toml").bars) == len(small_results.project.bars) - 1  # it holds the edit
    assert read_project("out/project.new2.toml").bars == small_results.project.bars


def test_a_project_that_stays_keeps_its_bars(run, small_results):
    shutil.copy("out/project.toml", "out/mine.toml")
    fewer = replace(small_results.project, bars=small_results.project.bars[1:])
    write_outputs(replace(small_results, project=fewer), "out", only=["results"])
    assert read_project("out/mine.toml").bars == small_results.project.bars
    assert read_project("out/project.toml").bars == fewer.bars


def test_the_examples_of_the_docs_are_checked_drawn_and_scheduled(run):
    targets = ('"P2"', '"V104"', '"V102"', '"V101"', '"VB1"', '"V103"')
    for mark, line in zip(targets, example("toml").splitlines(), strict=True):
        edit("out/project.toml", f"mark = {mark},", f"mark = {mark}, {line.partition('  #')[0]},")
    assert run("check", "out/project.toml", "-o", "checked", "--lang", "en")[0] in (0, 1)
    assert "unchecked" not in {one["status"] for one in members("checked").values()}
    with Path("checked/schedule.csv").open(encoding="utf-8-sig") as file:
        rows = [row for row in csv.DictReader(file) if (row["member"], row["role"]) == ("V104@Superior", "bottom")]
    assert {row["diameter_mm"] for row in rows} == {"12.5"} and sum(int(row["count"]) for row in rows) == 3
    assert read_project("checked/project.toml") == read_project("out/project.toml")
    assert Path("checked/drawings.pdf").exists() and Path("checked/structure.ifc").exists()
    Path("out/bars.csv").write_text(example("csv"), encoding="utf-8")
    assert len(read_project("out/project.toml").bars) == 1


def test_only_a_check_needs_the_bars_file(run):
    Path("out/bars.csv").write_text("a list of something else")
    assert "bars.csv: this is no bars file" in run("check", "out/project.toml", "-o", "a")[2]
    assert run("design", "out/project.toml", "-o", "b", "--set", "structure.resize=false", *QUICK)[0] == 0
    Path("out/bars.csv").unlink()
    status, _, err = run("check", "out/project.toml", "-o", "a")
    assert (status, "bars.csv: the project names this file" in err, Path("a").exists()) == (2, True, False)
    assert read_project("out/project.toml").bars == ()
    assert "this is no project file" in run("check", "out/schedule.csv", "-o", "a")[2]


def test_a_project_saved_with_no_bars_is_unchecked(run):
    saved = Path(__file__).parents[1] / "project" / "house_format_1.toml"
    status, out, _ = run("check", str(saved), "-o", "out", *QUICK)
    assert (status, {one["status"] for one in members("out").values()}) == (1, {"unchecked"})
    assert "run `estribo design`" in out and not Path("out/bars.csv").exists()


def test_a_check_never_wipes_the_only_record_of_a_design_s_bars(run):
    edit("out/project.toml", r'\nbars = "bars.csv".*', "")
    edit("out/results.json", r'\s*"bars.csv",', "")
    Path("out/bars.csv").unlink()
    schedule = Path("out/schedule.csv").read_bytes()
    status, _, err = run("check", "out/project.toml", "-o", "out", *QUICK)
    assert (status, "only record of its bars" in err, Path("out/schedule.csv").read_bytes()) == (2, True, schedule)


def test_a_signed_pdf_is_neither_replaced_nor_removed(run, small_results):
    write_outputs(small_results, "out", only=["drawings"])
    signed = Path("out/drawings.pdf").read_bytes() + b"<< /ByteRange [0 1 2 3] >>\n%%EOF\n"
    Path("out/drawings.pdf").write_bytes(signed)
    write_outputs(small_results, "out", only=["results"])
    assert "drawings.new.pdf" in [path.name for path in write_outputs(small_results, "out", only=["drawings"]).files]
    assert Path("out/drawings.pdf").read_bytes() == signed


def test_a_check_says_when_it_details_typed_column_bars(run):
    edit("out/project.toml", 'mark = "P2",', 'mark = "P2", bars = { count = 6, diameter_mm = 10 },')
    assert "bars-assumed: The typed bars of P2@" in run("check", "out/project.toml", "-o", "checked", *QUICK)[1]
