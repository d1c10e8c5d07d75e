"""report.pdf and `estribo explain`, read back."""

import io
import json
import re
import shutil
import subprocess
import sys
from dataclasses import replace
from importlib.resources import files

import ifcopenshell
import jsonschema
import pytest
from ifcopenshell.util.element import get_pset
from pypdf import PdfReader

import estribo
from buildings import frame
from estribo_adapters import write_outputs
from estribo_adapters.cli.main import main
from estribo_adapters.report.blocks import Charts, Heading, Paragraph, Table
from estribo_adapters.report.calculation import report_blocks, write_report
from estribo_adapters.report.diagrams import diagrams
from estribo_adapters.report.distinct import distinct_members
from estribo_adapters.report.document import write_document
from estribo_adapters.report.member import family
from estribo_adapters.report.speech import Speech
from estribo_adapters.report.terminal import flattened
from estribo_adapters.sheets import compose_sheets
from reported import flat_slab, founded_on, portal, substitutions, walled

HOSTILE = "=1+1 <b> %%c D'Ávila (\\) {0} ~x~ Щ </script>"
needs_poppler = pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext")


def text_of(path, *options):
    done = subprocess.run(["pdftotext", *options, "-enc", "UTF-8", str(path), "-"], capture_output=True, check=True)
    assert not done.stderr
    return done.stdout.decode()


def blocks_of(results, lang="en"):
    settings = results.project.settings
    return list(report_blocks(results, Speech(lang, settings.edition, settings.concrete.fck_mpa)))


def rows_under(blocks, head):
    return [row for block in blocks if isinstance(block, Table) and head in block.rows[0] for row in block.rows[1:]]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("out")
    write_outputs(portal(), path, only=["ifc", "report"], lang="en")
    return path


def explain(capsys, *arguments):
    with pytest.raises(SystemExit) as stop:
        main(["explain", *map(str, arguments)])
    return stop.value.code, *capsys.readouterr()


@needs_poppler
def test_the_report_gives_the_figures_of_the_results_the_ifc_and_the_sheets(folder):
    document = json.loads((folder / "results.json").read_bytes())
    jsonschema.validate(document, json.loads((files("estribo_adapters.tables") / "results.schema.json").read_text()))
    text, model = text_of(folder / "report.pdf", "-layout"), ifcopenshell.open(folder / "structure.ifc")
    drawn = {one.text for sheet in compose_sheets(portal(), "en") for one in sheet.drawing.texts}
    for member in document["members"]:
        row = re.search(rf"^ *{member['id']} .* passes +(\S+) +(\S+) +(\S+) +\d+\.\d+$", text, re.MULTILINE)
        stated = get_pset(model.by_guid(member["ifc_guid"]), "Estribo_Design")
        assert float(row[1]) == round(member["utilisation"], 3) == round(stated["Utilisation"], 3)
        assert (float(row[2]), float(row[3])) == pytest.approx((member["concrete_m3"], member["steel_kg"]), abs=0.051)
        if member["kind"] == "footing":
            load = float(re.search(rf"^ *{member['mark']} +P\d +\S+ +\S+ +(\S+)", text, re.MULTILINE)[1])
            assert load == round(member["forces"]["Nk_kN"], 1) == round(stated["Nk_kN"], 1)
            assert str(round(load)) in drawn
    totals = [float(each) for each in re.findall(r"Total +(\S+) +(\S+) +(\S+) +\d+$", text, re.MULTILINE)[0]]
    assert totals == pytest.approx(
        [document["quantities"][k] for k in ("concrete_m3", "formwork_m2", "steel_kg")], abs=0.051
    )
    for warning in document["warnings"]:
        assert f"{warning['grade'].capitalize()}: {warning['code']}" in text and warning["remedy"][:30] in text
    assert all(
        words in text for words in ("Characteristic loads on the foundations", "Largest design values", "ø", "γ")
    )


def test_explain_prints_every_check_that_the_report_does_and_its_numbers_can_be_redone(folder, capsys):
    blocks = blocks_of(portal())
    beam = next(group.worst for group in distinct_members(portal()) if group.worst.id.startswith("V1@N1"))
    status, out, _ = explain(capsys, folder, beam.id)
    start = next(at for at, block in enumerate(blocks) if isinstance(block, Heading) and beam.id in block.text)
    table = next(block for block in blocks[start:] if isinstance(block, Table))
    steps = [step for row, runs in table.details.items() if "[" not in table.rows[row][0] for step in runs[-1]]
    assert status == 0 and steps and all(flattened(step) in out for step in steps)
    assert out.count("Used: ") == len(beam.design.checks)
    found = list(substitutions(out + explain(capsys, folder, "P1", "--lang", "PT")[1]))
    assert len(found) > 30 and all(gives == pytest.approx(printed, rel=1e-3) for _, gives, printed in found)


def test_explain_takes_marks_in_any_case_and_refuses_what_is_not_there(folder, capsys, tmp_path):
    assert re.findall(r"^Column (\S+):", explain(capsys, folder, "p2")[1], re.MULTILINE) == ["P2@N0", "P2@N1"]
    assert explain(capsys, folder / "results.json", "p2@n", "1")[1].startswith("Column P2@N1: passes")
    status, out, error = explain(capsys, folder, "P22")
    assert (status, out) == (2, "") and "there is no member 'P22'. The nearest are: P2, " in error
    assert explain(capsys, tmp_path, "P1")[0] == 2
    for damaged in ("[1]", '{"members": [{"id": "P1", "mark": "P1"}]}', "{"):
        (tmp_path / "results.json").write_text(damaged)
        status, _, error = explain(capsys, tmp_path, "P1")
        assert status == 2 and "results.json: these are not" in error


def test_explain_reads_an_earlier_versions_folder_on_a_narrow_console(folder, tmp_path, monkeypatch):
    document = json.loads((folder / "results.json").read_bytes())
    for member in document["members"]:
        del member["bars"]
    document["warnings"] = [{key: one[key] for key in ("code", "message", "members")} for one in document["warnings"]]
    (tmp_path / "results.json").write_text(json.dumps(document))
    shutil.copy(folder / "schedule.csv", tmp_path)
    monkeypatch.setattr(sys, "stdout", console := io.TextIOWrapper(io.BytesIO(), "cp850"))
    with pytest.raises(SystemExit, match="0"):
        main(["explain", str(tmp_path), "V1", "--lang", "pt"])
    console.seek(0)
    out = console.read()
    assert "?" not in out and all(part in out for part in ("sigmacd", "<=", "10^-1", "Armadura: ", "(N1)", "ç"))


def test_explain_loads_nothing_slow(folder):
    code = "import sys, estribo_adapters.cli.main as m; sys.exit(m._status(sys.argv[1:]) or 'numpy' in sys.modules)"
    subprocess.run([sys.executable, "-c", code, "explain", str(folder), "P1"], check=True, capture_output=True)


def test_equal_members_appear_once_with_the_worst_of_each_check(small_results):
    groups, blocks = distinct_members(small_results), blocks_of(small_results)
    assert sorted(one.id for group in groups for one in group.members) == sorted(x.id for x in small_results.members)
    assert len(groups) < len(small_results.members)
    starts = [at for at, block in enumerate(blocks) if isinstance(block, Heading) and block.level == 2]
    for group, start, end in zip(groups, starts, [*starts[1:], None], strict=True):
        said = repr(blocks[start:end])
        assert all(one.id in said for one in group.members)
        if group.worst.member.kind in ("beam", "column", "slab"):
            assert any(isinstance(block, Charts) for block in blocks[start:end])
        for name in ("sagging", "shear", "Minimum moments", "Soil pressure"):
            if used := [x.utilisation for one in group.members for x in one.design.checks if x.name == name]:
                assert f"{max(used):.3f}" in said


def test_what_governs_any_member_of_a_section_is_worked_out_there(small_results):
    blocks = blocks_of(small_results)
    starts = [at for at, block in enumerate(blocks) if isinstance(block, Heading) and block.level == 2]
    for group, start in zip(distinct_members(small_results), starts, strict=True):
        table = next(block for block in blocks[start:] if isinstance(block, Table))
        worked = {family(table.rows[row][0].partition(" [")[0]).lower(): runs for row, runs in table.details.items()}
        for check in (one.design.worst for one in group.members):
            runs = worked[family(check.name).lower()]
            assert runs[-1][-1].startswith("1/k = ") if check.section else runs[1:]


@needs_poppler
def test_the_cover_contents_and_bookmarks_keep_a_users_text(tmp_path):
    project = walled().project
    settings = project.settings.updated({"sheets.client": HOSTILE, "sheets.project": "Obra 東", "sheets.art": "12345"})
    results = replace(walled(), project=replace(project, settings=settings))
    for name in ("a.pdf", "b.pdf"):
        write_report(results, tmp_path / name)
    assert (tmp_path / "a.pdf").read_bytes() == (tmp_path / "b.pdf").read_bytes()
    pages, reader = text_of(tmp_path / "a.pdf", "-layout").split("\f"), PdfReader(tmp_path / "a.pdf")
    assert all(part in pages[0] for part in (HOSTILE, "Obra [U+6771]", "12345", "Memória de cálculo"))
    assert reader.metadata.creator == "Estribo" and reader.pages[0].mediabox.width == pytest.approx(595.3, abs=0.1)
    chapters = [entry for entry in reader.outline if not isinstance(entry, list)]
    for entry in chapters:
        page, title = reader.get_destination_page_number(entry), " +".join(entry.title.split())
        assert re.search(rf"{title} +{page + 1}\n", pages[0]) and re.search(title, pages[page])
    assert len(chapters) == 16 and "NBR 16055" in "".join(pages)
    assert not re.search(r"\d\.\d+ (kN|MPa|m)\b| the | with ", "".join(pages))


def test_the_wind_and_the_floors_loads_can_be_redone_from_the_page():
    blocks = blocks_of(portal())
    data = next(x.text for x in blocks if isinstance(x, Paragraph) and x.text[0].startswith("Class "))
    b, gust, p, lowest = (float(item.split()[2]) for item in data[1:5])
    ca = float(data[-2].split()[2])
    *rows, total = next(x.rows[1:] for x in blocks if isinstance(x, Table) and "Arm (m)" in x.rows[0])
    for z, area, _, s2, _, _, force, _, arm, moment in (map(float, row[1:]) for row in rows):
        assert s2 == pytest.approx(b * gust * (max(z, lowest) / 10) ** p, abs=6e-4)
        assert force == pytest.approx(ca * area * 0.613e-3 * (35 * s2) ** 2, rel=5e-3)
        assert moment == pytest.approx(force * arm, abs=0.1)
    assert total[-1] == rows_under(blocks, "Action taken")[0][-1]
    dead = sum(float(row[4]) for row in rows_under(blocks, "Use or source") if row[0] == "Total")
    assert dead == pytest.approx(
        next(-float(row[3]) for row in rows_under(blocks, "Residue") if row[0] == "G2"), abs=0.2
    )


@pytest.mark.parametrize("kind", ["raft", "strap"])
def test_rafts_and_straps_go_by_their_names_and_have_diagrams(kind):
    blocks = blocks_of(founded_on(kind))
    at = next(i for i, x in enumerate(blocks) if isinstance(x, Heading) and f"  {kind.capitalize()} " in x.text)
    assert isinstance(next(x for x in blocks[at:] if isinstance(x, Charts | Table)), Charts)


def test_a_walls_map_is_scaled_to_its_largest_force_and_not_to_the_cells_that_sample_it():
    say, results = Speech("en", "2026", 30), walled()
    for wall in (one for one in results.members if one.member.kind == "wall"):
        (drawn,) = diagrams(wall, results, say)
        assert drawn.charts[0].map.extremes[1] == results.forces.walls[wall.id].vertical_kn_m.max()


def test_what_fails_is_said_first_with_its_remedy(tmp_path):
    project = flat_slab().project
    bare = replace(project, bars=tuple(bars for bars in project.bars if not bars.host.startswith(("P1@", "L1@"))))
    results = estribo.check(bare)
    write_report(results, tmp_path / "report.pdf")
    rows = {row[0]: row for row in rows_under(blocks_of(results), "Remedy")}
    assert set(rows) == {one.id for one in results.members if one.design.status == "fail"} >= {"P1@N1", "L1@N1"}
    assert (
        all(row[3] for row in rows.values())
        and "NÃO ATENDE" in PdfReader(tmp_path / "report.pdf").pages[0].extract_text()
    )


def test_an_unstable_building_has_no_forces_and_no_member_that_passes(tmp_path):
    results = estribo.check(frame([0, 9], [0, 9], 2, (0.19, 0.19), (0.14, 0.3), 0.3, height=6.0))
    blocks = blocks_of(results)
    write_report(results, tmp_path / "report.pdf")
    assert results.forces is None and not any(isinstance(block, Charts) for block in blocks)
    assert {row[3] for row in rows_under(blocks, "Governing check")} == {"UNCHECKED"}
    assert rows_under(blocks, "Remedy")[0][:2] == ["Building", "Sway buckling"]


@needs_poppler
def test_no_text_leaves_the_page_however_long(tmp_path):
    letters = "".join(map(chr, (*range(0x391, 0x3A2), *range(0x400, 0x460), *range(0x100, 0x180))))  # over one subset
    rows = [["head", "figure"], *([f"{'W' * 30 * number} end{number}", "1.5"] for number in range(40)), [letters, "2"]]
    write_document([Heading("M" * 300), Table(rows, (1, 1))], tmp_path / "a.pdf", "title", "foot " * 99)
    boxes = re.findall(
        r'xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)<', text_of(tmp_path / "a.pdf", "-bbox")
    )
    assert all(float(x0) > 50 and float(x1) < 561 and float(y0) > 25 and float(y1) < 820 for x0, y0, x1, y1, _ in boxes)
    words = [box[4] for box in boxes]
    assert all(f"end{number}" in words for number in range(40)) and words.count("head") > 1
    assert letters[-20:] in "".join(words)
