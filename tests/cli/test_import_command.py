import json
from pathlib import Path

import pytest

from cli.hut import write_hut
from estribo_adapters import read_project
from estribo_adapters.cli.main import main


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs `estribo` in a folder that holds hut.ifc and its import, p.toml."""
    monkeypatch.chdir(tmp_path)
    write_hut(tmp_path / "hut.ifc")

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main(arguments)
        return stop.value.code, *capsys.readouterr()

    status, out, _ = run("import", "hut.ifc", "-o", "p.toml", "--set", "wind.v0_m_s=35")
    assert status == 0 and "--set concrete.exposure=II" in out
    return run


def edit(old, new):
    text = Path("p.toml").read_text(encoding="utf-8")
    assert old in text
    Path("p.toml").write_text(text.replace(old, new, 1), encoding="utf-8")
    return Path("p.toml").read_bytes()


def test_an_import_designs_as_its_model_does(run):
    assert Path("p.preview.pdf").read_bytes().count(b"/Type /Page\n") == 3
    assert run("design", "p.toml", "-o", "a", "--only", "ifc")[0] == 0
    assert run("design", "hut.ifc", "-o", "b", "--only", "ifc", "--set", "wind.v0_m_s=35")[0] == 0
    for name in ("project.toml", "bars.csv", "structure.ifc", "annotated.ifc"):
        assert Path("a", name).read_bytes() == Path("b", name).read_bytes()
    first, second = (json.loads(Path(x, "results.json").read_text(encoding="utf-8")) | {"timings_s": 0} for x in "ab")
    assert first == second
    status, out, _ = run("import", "hut.ifc", "--update", "a/project.toml", "-o", "again.toml")
    assert (status, out.splitlines()[0]) == (0, "Nothing has changed.")
    assert read_project("again.toml").bars == read_project("a/project.toml").bars != ()


def test_an_edited_file_is_not_overwritten(run):
    mine = edit("v0_m_s = 35", "v0_m_s = 30")
    assert run("import", "hut.ifc", "-o", "p.toml")[0] == 0
    assert Path("p.toml").read_bytes() == mine and Path("p.new.toml").exists()


def test_an_update_keeps_edits_and_comments_and_the_earlier_file(run):
    edit('{ name = "Varanda", ', '# as the client asked\n  { name = "Varanda", use = "garden", ')
    mine = edit("v0_m_s = 35", "v0_m_s = 30  # from the map")
    assert run("import", "hut.ifc", "--update", "p.toml")[0] == 0
    assert Path("p.toml").read_bytes() == mine and not Path("p.before.toml").exists()

    write_hut(Path("hut.ifc"), unit="mm", rotation_deg=120, offset_m=(50, 20, 0))
    assert run("import", "hut.ifc", "--update", "p.toml")[0] == 0
    before, after = read_project("p.before.toml"), read_project("p.toml")
    assert Path("p.before.toml").read_bytes() == mine
    assert (after.structure, after.settings) == (before.structure, before.settings)
    assert after.architecture.levels[1].rooms[0].use == "garden"
    text = Path("p.toml").read_text(encoding="utf-8")
    assert '# as the client asked\n  { name = "Varanda"' in text and text.count("from the map\n") == 1
    assert text.startswith("# An Estribo project")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("import", "hut.ifc"), "-o project.toml"),
        (("import", "p.toml", "-o", "q.toml"), "a project already"),
        (("import", "hut.ifc", "--update", "none.toml"), "does not exist"),
        (("design", "p.toml", "-o", "out", "--set", "dxf.repeat=3"), "--update"),
    ],
)
def test_what_cannot_work_is_refused(run, arguments, words):
    status, _, errors = run(*arguments)
    assert status == 2 and words in errors


def test_the_engines_refusal_names_the_line(run):
    beam = '{ mark = "V9", width_cm = 14, depth_cm = 30, start_m = [8, 0], end_m = [8, 3] },'
    text = edit("beams = [\n", f"beams = [\n{beam}\n")
    line = text[: text.index(b'"V9"')].count(b"\n") + 1
    status, _, errors = run("design", "p.toml", "-o", "out")
    assert status == 2 and f"line {line}: at Térreo, no column holds up V9" in errors
