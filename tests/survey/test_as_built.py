"""A small frame, checked as designed and as surveyed, against statics."""

import json
from dataclasses import replace
from functools import cache
from importlib.resources import files

import ifcopenshell
import jsonschema
import pytest
from ifcopenshell.util.element import get_pset

import estribo
from buildings import frame
from estribo.as_built.run import Run
from estribo.model.arrangements import ColumnBars
from estribo.model.checks import Check, Design
from estribo.model.survey import Offset, Survey
from estribo.nbr import anchorage, flexure
from estribo_adapters import write_outputs
from estribo_adapters.cli.main import main

HEADER = "member;dx_base_cm;dy_base_cm;dx_top_cm;dy_top_cm"


@cache
def designed():
    """Two storeys on four columns of 30 x 25 cm."""
    return estribo.design(frame((0, 5), (0, 5), storeys=2, column=(0.3, 0.25), settings={"wind.v0_m_s": 30}))


@cache
def surveyed(*rows):
    offsets = tuple(Offset(member=member, base_m=base, top_m=top) for member, base, top in rows)
    return estribo.check_as_built(designed().project, Survey(offsets=offsets))


def far_off():
    return surveyed(("P1@N1", (0.28, 0.2), (-0.28, -0.2)))


def run(capsys, *arguments):
    with pytest.raises(SystemExit) as stop:
        main([str(each) for each in arguments])
    return stop.value.code, *capsys.readouterr()


def test_members_with_no_bars_stay_unchecked_beside_columns_whose_bars_are_typed():
    project = designed().project
    storeys = tuple(
        replace(s, columns=tuple(replace(c, bars=ColumnBars(diameter_mm=16, count=4)) for c in s.columns))
        for s in project.structure.storeys
    )
    typed = replace(project, structure=replace(project.structure, storeys=storeys), bars=())
    results = estribo.check_as_built(typed, Survey(offsets=(Offset(member="P1@N1", base_m=(0.01, 0), top_m=(0, 0)),)))
    statuses = {(one.kind, one.before.design.status, one.after.design.status) for one in results.as_built.members}
    assert {x for x in statuses if x[0] != "column"} == {
        (x, "unchecked", "unchecked") for x in ("beam", "slab", "footing")
    }
    assert all(one.design.status != "fail" for one in results.members if one.member.kind != "column")
    assert results.as_built.change_of["P1@N1"].after.utilisation > 0


def test_a_survey_of_zeros_changes_nothing():
    results = surveyed(("P1@N1", (0.0, 0.0), (0.0, 0.0)))
    assert results.passed and results.as_built.notable == []
    for change in results.as_built.members:
        assert change.after.utilisation == pytest.approx(change.before.utilisation)
    assert not any(each.exceeded for each in results.as_built.columns[0].allowances)


def test_steps_and_lean_follow_from_the_offsets_of_the_lifts_that_meet():
    lower, upper = surveyed(("P1@N1", (0.01, 0.0), (0.03, -0.02)), ("P1@N2", (0.05, 0.0), (0.0, 0.0))).as_built.columns
    assert [*lower.step_below_m, *lower.lean_m, *lower.step_above_m] == pytest.approx(
        [0.01, 0, 0.02, -0.02, 0.02, 0.02]
    )
    assert (upper.step_below_m, upper.step_above_m) == (lower.step_above_m, None)
    minimum = [(each.axis, each.measured_m, each.exceeded) for each in lower.allowances if each.name == "minimum"]
    assert minimum == [("x", 0.03, True), ("y", 0.02, False)]  # against 24 and 22.5 mm


def test_the_bars_and_the_project_are_kept_and_the_verdict_is_that_as_built():
    results, change = far_off(), far_off().as_built.change_of["P1@N1"]
    assert results.project == designed().project
    assert [member.design.bars for member in results.members] == [member.design.bars for member in designed().members]
    assert (results.as_built.passed_as_designed, results.passed, change.newly_fails) == (True, False, True)
    assert change.after.load_factor < 1 < change.before.load_factor
    assert {"beam", "column"} <= {other.kind for other in results.as_built.notable}


def test_a_step_is_flagged_only_where_a_crank_in_the_joint_cannot_take_it_up():
    """The beams are 50 cm deep, which takes up 8.3 cm."""
    results = surveyed(("P1@N2", (0.08, 0.0), (0.0, 0.0)), ("P4@N1", (0.0, 0.0), (0.06, 0.06)))
    (notice,) = (each for each in results.warnings if each.code == "step-beyond-crank")
    assert notice.members == ("P4@N2",)


def test_an_anchorage_that_is_nearly_used_up_does_not_hide_the_strength():
    member = next(each for each in designed().members if each.member.kind == "beam")
    bending = Check(name="sagging", clause=flexure.BENDING, demand=70, capacity=100, unit="kN.m")
    anchored = Check(name="anchorage in P1", clause=anchorage.END_SUPPORT, demand=99, capacity=100, unit="kN")
    results = replace(designed(), members=(replace(member, design=Design(limit_states=(bending, anchored))),))
    assert Run(results, {}).states[member.id].utilisation == 0.7


def test_a_step_changes_the_moments_at_its_joint_by_n_times_the_step():
    """With no beam at the joint the two lifts take all of it, whatever their stiffness."""
    project = frame((0, 5), (0, 5), storeys=2, column=(0.4, 0.4), slab=None, settings={"structure.resize": False})
    ground, middle, roof = project.structure.storeys
    middle = replace(middle, beams=tuple(beam for beam in middle.beams if beam.start != (0, 0)))
    project = replace(project, structure=replace(project.structure, storeys=(ground, middle, roof)))
    rows = [("P1@N1", (0.0, 0.0)), ("P1@N2", (0.06, -0.03))]
    survey = Survey(offsets=tuple(Offset(member=name, base_m=off, top_m=off) for name, off in rows))
    lower, upper = estribo.check_as_built(project, survey).as_built.columns
    assert lower.combination == upper.combination
    for state, (dx, dy) in enumerate([(0, 0), (0.06, -0.03)]):
        (_, mx_under, my_under), (n, mx_over, my_over) = lower.forces[state].top, upper.forces[state].base
        assert (mx_under - mx_over, my_under - my_over) == pytest.approx((n * dy, n * dx), abs=0.01 * n * 0.06)


def test_a_stub_on_its_footing_is_compared_with_the_starters_that_run_through_it():
    results = surveyed(("P1@N0", (0.05, 0.0), (0.05, 0.0)))
    (stub,) = results.as_built.columns
    assert "ø" in stub.bars and stub.step_below_m == (0.05, 0.0)
    assert "S1@N0" in [change.id for change in results.as_built.notable]


def test_the_size_offered_to_a_failing_column_is_larger_and_only_failing_columns_get_one():
    needs = {change.id: change for change in far_off().as_built.members if change.strengthening}
    assert all(change.after.design.status == "fail" for change in needs.values())
    need, column = needs["P1@N1"].strengthening, far_off().as_built.columns[0].member
    assert need.extra_steel_m2 > 0 and need.larger.shape.covers(column.shape)
    assert need.larger.shape.area > column.shape.area


@pytest.mark.parametrize("lang", ["pt", "en"])
def test_the_outputs_hold_the_offsets_and_the_verdict(tmp_path, lang):
    project = far_off().project
    named = replace(project, architecture=replace(project.architecture, name="<b>A & B</i> {0}"))
    write_outputs(replace(far_off(), project=named), tmp_path, only=["ifc", "report"], lang=lang)
    document = json.loads((tmp_path / "results.json").read_text(encoding="utf-8"))
    jsonschema.validate(document, json.loads((files("estribo_adapters.tables") / "results.schema.json").read_text()))
    (column,) = document["as_built"]["columns"]
    assert (document["status"], column["verdict"], column["lean_cm"]) == ("fail", "fail", [-56, -40])
    assert (tmp_path / "as-built.pdf").read_bytes().startswith(b"%PDF")
    model = ifcopenshell.open(tmp_path / "structure.ifc")
    found = get_pset(next(each for each in model.by_type("IfcColumn") if each.Tag == "P1@N1"), "Estribo_AsBuilt")
    assert (found["DxBase_cm"], found["DyTop_cm"], found["Verdict"]) == (28, -20, "fail")
    assert found["UtilisationAsBuilt"] == pytest.approx(column["as_built"]["utilisation"])


def test_the_command_refuses_a_bad_row_keeps_its_survey_and_leaves_no_stale_report(tmp_path, capsys):
    write_outputs(designed(), tmp_path, only=["results"])
    out, command = tmp_path / "out", ("check", tmp_path / "project.toml", "-o", tmp_path / "out")
    survey = tmp_path / "survey.csv"
    survey.write_text(f"{HEADER}\nP9@N1;1;0;0;0\n")
    status, _, error = run(capsys, *command, "--survey", survey)
    assert status == 2 and f"Error: {survey}, row 2: there is no member 'P9@N1'" in error and not out.exists()

    out.mkdir()
    survey, text = out / "schedule.csv", f"{HEADER}\nP1@N1;28;20;-28;-20\n"
    survey.write_text(text)
    status, summary, _ = run(capsys, *command, "--survey", survey, "--only", "report")
    assert status == 1 and "pass -> FAIL" in summary and "As designed, it passes" in summary
    assert survey.read_text() == text and (out / "as-built.pdf").exists()

    assert run(capsys, *command, "--only", "results")[0] == 0
    assert not (out / "as-built.pdf").exists() and "as_built" not in json.loads((out / "results.json").read_bytes())
