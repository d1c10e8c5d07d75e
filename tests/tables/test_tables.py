import csv
import io
import json
import math
from dataclasses import replace
from importlib.resources import files

import jsonschema
import pytest

from estribo.model.checks import Check, Clause, Design
from estribo_adapters.describe import global_id
from estribo_adapters.tables.results import results_text
from estribo_adapters.tables.schedule import schedule_text

SCHEMA = json.loads(files("estribo_adapters.tables").joinpath("results.schema.json").read_text(encoding="utf-8"))


def closed(schema):
    """The schema with no room for keys that it does not describe."""
    if not isinstance(schema, dict):
        return schema
    return {
        **({"additionalProperties": False} if "required" in schema else {}),
        **{key: closed(value) for key, value in schema.items()},
    }


def document(results):
    found = json.loads(results_text(results), parse_constant=pytest.fail)
    jsonschema.validate(found, closed(SCHEMA))
    return found


def with_first(results, **changes):
    return replace(results, members=(replace(results.members[0], **changes),))


def rows(results):
    return list(csv.DictReader(io.StringIO(schedule_text(results), newline="")))


def test_results_follow_their_schema_and_add_up(small_results):
    found = document(small_results)
    assert found["status"] == "pass"
    for name, total in found["quantities"].items():
        assert sum(member[name] for member in found["members"]) == pytest.approx(total, rel=1e-5)
    for member in found["members"]:
        assert member["utilisation"] == max(check["utilisation"] for check in member["checks"])
        assert member["id"] == f"{member['mark']}@{member['storey']}"
    ground, upper, roof = found["storeys"]
    assert (ground["slab_area_m2"], roof["slab_area_m2"]) == (0, pytest.approx(8.0 * 4.4, rel=0.02))
    assert sum(area["area_m2"] for area in upper["load_areas"]) == pytest.approx(upper["slab_area_m2"], rel=1e-3)


def test_the_loads_listed_are_those_applied(small_results):
    found = document(small_results)
    listed = sum(
        sum(area["live_kn_m2"] * area["area_m2"] for area in storey["load_areas"])
        + sum(line["live_kn"] for line in storey["line_loads"])
        for storey in found["storeys"]
    )
    carried = sum(case["reaction_kn"][2] for case in found["load_cases"] if case["kind"] == "live")
    assert listed == pytest.approx(carried, rel=1e-3)


def test_unbounded_values_are_null_and_a_failure_has_its_remedy(small_results):
    clause = Clause("NBR 6118", "1.2", "a <= b", confirmed=False)
    check = Check(name="x", clause=clause, demand=math.inf, capacity=1, unit="", inputs={"a": math.nan}, remedy="Do")
    found = document(with_first(small_results, design=Design(limit_states=(check,))))
    (member,) = found["members"]
    assert (found["status"], member["status"], member["utilisation"]) == ("fail", "fail", None)
    expected = {"demand": None, "utilisation": None, "inputs": {"a": None}, "remedy": "Do", "clause_confirmed": False}
    assert member["checks"][0].items() >= (expected | {"clause": "NBR 6118:2026 1.2"}).items()


def test_an_unchecked_member_gives_its_reason_and_fails_the_building(small_results):
    found = document(with_first(small_results, design=replace(small_results.members[0].design, unchecked="too deep")))
    (member,) = found["members"]
    assert (found["status"], member["status"]) == ("fail", "unchecked")
    assert (member["reason"], member["utilisation"]) == ("too deep", None)


def test_global_ids_never_change():
    assert global_id("house", "P1@Térreo") == "2Nmnx_6yXNOQyaM4DO62mI"
    assert global_id("other", "P1@Térreo") != global_id("house", "P1@Térreo")


def test_the_schedule_has_a_row_for_each_mark_and_weighs_all_the_steel(small_results):
    found = rows(small_results)
    marks = {(member.id, bars.mark) for member in small_results.members for bars in member.design.bars}
    assert sorted((row["member"], row["mark"]) for row in found) == sorted(marks)
    assert sum(float(row["mass_kg"]) for row in found) == pytest.approx(small_results.steel_kg, rel=1e-4)
    for row in found:
        kg_m = 7850 * math.pi * (float(row["diameter_mm"]) / 2000) ** 2
        assert float(row["mass_kg"]) == pytest.approx(int(row["count"]) * int(row["length_cm"]) / 100 * kg_m, abs=1e-3)
        assert len(row["legs_cm"].split()) == len(row["bends_deg"].split()) + 1


def test_names_that_look_like_formulas_stay_text(small_results):
    row = rows(with_first(small_results, id='=S1@a,"b"', storey="+3.00"))[0]
    assert (row["member"], row["storey"]) == ('\'=S1@a,"b"', "'+3.00")
