"""What a fixer reads on the details of rafts, straps and stairs, against the bars and the members themselves."""

import re
from collections import Counter
from dataclasses import replace
from functools import cache

import pytest

from buildings import frame
from estribo import design
from estribo_adapters.project.keys.foundations import RAFT
from estribo_adapters.sheets.common.bars import legs_cm
from estribo_adapters.sheets.common.paper import PAPERS
from estribo_adapters.sheets.common.words import Words
from estribo_adapters.sheets.details.beams import beam_details
from estribo_adapters.sheets.details.columns import column_details
from estribo_adapters.sheets.details.rafts import raft_details
from estribo_adapters.sheets.details.stairs import stair_details
from estribo_adapters.sheets.details.straps import strap_details
from reported import founded_on
from sheet_faults import drawing_faults
from sheets.terrace import terrace
from stair_samples import with_stair

PAPER = pytest.mark.parametrize("say", [Words("pt"), Words("en", paper=PAPERS["A3"])], ids=["A1", "A3"])
AS_DRAWN = {"structure.resize": False}
COUNTED = re.compile(r"(?:(\d+)x)?(\d+) (N\d+) ø")


def texts(detail):
    return [text.text for text in detail.drawing.texts]


@cache
def skew_raft():
    """It has a notch, a hole, a skew edge and rows of over 12 m."""
    project, outline = frame((0, 4, 8), (0, 4), settings=AS_DRAWN), [[-1, -1], [13, -1], [13, 2], [9.5, 5.5], [4, 5.5]]
    keys = {"mark": "R1", "h_cm": 30, "base_m": -1.5, "locked": True, "columns": [f"P{n}" for n in range(1, 7)]}
    hole = [[1.5, 1.5], [2.5, 1.5], [2.5, 2.5], [1.5, 2.5]]
    raft = RAFT.read(keys | {"outline_m": [*outline, [4, 8], [-1, 8]], "holes_m": [hole]}, ())
    return design(replace(project, structure=replace(project.structure, footings=(raft,))))


@PAPER
def test_each_plan_of_a_raft_calls_out_the_bars_of_its_own_table(say):
    results = skew_raft()
    details = list(raft_details(results, say))
    plans = [one for one in details if one.rows]
    assert len(plans) == 4
    for plan in plans:
        bands = {text.partition(":")[0] for text in texts(plan) if re.match(r"F\d+", text)}
        rows = (texts(one) for one in details if one.name == "R1")
        called = [cells[at + 3] for cells in rows for at, cell in enumerate(cells) if cell in bands]
        called += [text for text in texts(plan) if re.match(r"\d+ N\d", text)]
        counts = (int(count) for text in called for count in re.findall(r"(\d+) N\d", text))
        assert sum(counts) == sum(row.count for row in plan.rows)
    assert sum(row.mass_kg for plan in plans for row in plan.rows) == pytest.approx(results.members[0].steel_kg)
    assert [fault for one in details for fault in drawing_faults(one.drawing)] == []


@PAPER
def test_a_strap_has_every_bar_with_its_legs_and_names_its_ends(say):
    results = founded_on("strap")
    straps = {one.member.mark: one for one in results.members if one.member.mark.startswith("VE")}
    details = list(strap_details(results, say))
    assert sorted(mark for one in details for mark in one.marks) == sorted(straps) != []
    for detail in details:
        strap, called, placed = straps[detail.marks[0]], Counter(), Counter()
        for times, count, mark in COUNTED.findall(" ".join(texts(detail))):
            called[mark] += int(times or 1) * int(count)
        for bars in strap.design.bars:
            placed[bars.mark] += bars.count
            assert len(bars.path) == 2 or set(legs_cm(bars)) <= set(texts(detail))
        assert called == placed
        assert strap.member.to in texts(detail)
        assert not list(drawing_faults(detail.drawing))


def test_each_part_of_a_long_beam_lists_the_bars_that_it_draws_out():
    parts = [one for one in beam_details(terrace(), Words("en", paper=PAPERS["A3"])) if one.series]
    assert parts
    for part in parts:
        assert {mark for *_, mark in COUNTED.findall(" ".join(texts(part)))} == {row.bars.mark for row in part.rows}


def test_a_stair_names_the_beams_at_its_foot_and_head():
    """It runs along y from V1, on the line y = 0, to V2."""
    (detail,) = stair_details(design(with_stair("straight", AS_DRAWN)), Words("en"))
    foot, head = ([text for text in detail.drawing.texts if text.text == mark] for mark in ("V1", "V2"))
    assert len(foot) == len(head) == 2  # in the section and in the plan
    assert all(low.y < high.y for low, high in zip(foot, head, strict=True))


def test_columns_on_footings_of_different_heights_share_a_detail_that_gives_both_levels():
    project = frame((0, 4), (0, 4), settings=AS_DRAWN)
    footings = tuple(
        replace(one, base_m=-1.5, h_m=0.6 if one.columns == ("P1",) else 0.65, locked=True)
        for one in project.structure.footings
    )
    (detail,) = column_details(
        design(replace(project, structure=replace(project.structure, footings=footings))), Words("en")
    )
    assert "-0.90 (P1); -0.85 (P2, P3, P4)" in " ".join(texts(detail))
    assert not {"-0.90", "-0.85"} & set(texts(detail))
    assert texts(detail).count("varies") == 2
