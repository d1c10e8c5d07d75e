"""The numbers on details of beams and columns, against the bars themselves; and what stands round the details."""

import math
import re
from dataclasses import replace

import pytest

from estribo.model.settings.outputs import SheetSettings
from estribo_adapters.sheets.common.bars import deduction_mm, legs_cm
from estribo_adapters.sheets.common.words import Words, cm, level
from estribo_adapters.sheets.details.beams import beam_details
from estribo_adapters.sheets.details.columns import column_details
from estribo_adapters.sheets.details.measures import chain_along
from estribo_adapters.sheets.drawing.canvas import Canvas
from estribo_adapters.sheets.pages.title_block import revision_table
from sheet_faults import drawing_faults
from sheets.terrace import terrace, terrace_sheets

SAY = Words("en")


def texts(drawing):
    return [text.text for text in drawing.texts]


def with_bars(results, member_id, change):
    def changed(one):
        steel = replace(one.design, bars=tuple(map(change, one.design.bars)))
        return replace(one, design=steel) if one.id == member_id else one

    return replace(results, members=tuple(map(changed, results.members)))


def beam_detail(results, mark, storey):
    details = beam_details(results, SAY)
    (found,) = (one for one in details if mark in re.split("[= ]", one.name) and storey in one.storeys)
    return found


def test_a_square_bend_saves_two_outer_radii_less_its_arc():
    assert deduction_mm(10, 5, 90) == pytest.approx(2 * 35 - math.pi / 2 * 30)
    assert deduction_mm(10, 5, 180) == pytest.approx(2 * 35 - math.pi * 30)


def test_the_legs_less_the_deductions_are_the_cut_length():
    bent = [bars for one in terrace().members for bars in one.design.bars if len(bars.path) > 2]
    assert {"stirrup", "tie", "top", "bottom"} <= {bars.role for bars in bent}
    for bars in bent:
        saved = sum(deduction_mm(bars.diameter_mm, bars.mandrel, math.degrees(turn)) for turn in bars.turns) / 10
        legs = list(map(int, legs_cm(bars)))
        assert sum(legs) - saved == pytest.approx(100 * bars.length_m, abs=0.5 * (len(legs) + 1))


def test_equal_beams_share_a_detail_that_names_each_ones_supports():
    detail = beam_detail(terrace(), "V4", "N0")
    first, *others = detail.name.split()[0].split("=")
    assert others
    for mark in others:  # V3 runs from P1 to P6, V4 from P2 to P7, and so on
        left = int(mark[1:]) - 2
        assert any(text.startswith(f"{mark}: at P{left}, P{left + 5}") for text in texts(detail.drawing))
    assert f"P{int(first[1:]) - 2}" in texts(detail.drawing)


def test_a_layer_that_gives_way_has_its_own_detail_and_its_depth():
    results = terrace()
    assert "=" in beam_detail(results, "V4", "N0").name
    tops = [bars for one in results.members if one.id == "V4@N0" for bars in one.design.bars if bars.role == "top"]
    lowered = with_bars(results, "V4@N0", lambda bars: bars.raised(-0.02 * (bars.role == "top"), bars.host))
    detail = beam_detail(lowered, "V4", "N0")
    assert detail.name == "V4 - N0"
    for bars in tops:
        depth_cm = 2 - 100 * bars.points[:, 2].max()
        called = [text for text in texts(detail.drawing) if f" {bars.mark} ø" in text]
        assert called
        assert all(f"axis at {depth_cm:.1f}" in text for text in called)


def test_a_beam_says_whose_bars_pass_over_its_own():
    results = terrace()
    levels = {
        one.id: max(bars.points[:, 2].max() for bars in one.design.bars if bars.role == "top")
        for one in results.members
        if one.id in ("V1@N0", "V4@N0")
    }
    by_m = levels["V4@N0"] - levels["V1@N0"] - 0.015
    lowered = with_bars(results, "V1@N0", lambda bars: bars.raised(by_m * (bars.role == "top"), bars.host))
    assert re.search(r"Top bars under those of [^;.]*V4", " ".join(texts(beam_detail(lowered, "V1", "N0").drawing)))
    assert not re.search(r"(V4:[^.]*t|T)op bars under", " ".join(texts(beam_detail(lowered, "V4", "N0").drawing)))


def test_a_section_shows_a_bar_where_it_is_fixed():
    def dots(results):
        return sorted(dot.x for dot in beam_detail(results, "V1", "N3").drawing.circles if dot.pen == "bar")

    def eased(by_m):
        def change(bars):
            bars = replace(bars, mark=f"{bars.mark}0", springs=())  # so that V1 is not drawn with its twin
            return replace(bars, shifts=((0.0, by_m * (bars.role == "bottom"), 0.0),))

        return with_bars(terrace(), "V1@N3", change)

    moves = [b - a for a, b in zip(dots(eased(0.0)), dots(eased(0.002)), strict=True)]
    assert max(moves) == pytest.approx(0.1)  # mm, at 1:20


def test_equal_lifts_are_drawn_once_and_the_heights_still_add_up():
    results, repeated = terrace(), 0
    for detail in column_details(results, SAY):
        lifts = results.project.structure.stacks[re.match(r"P\d+", detail.name)[0]]
        levels = sorted(float(text) for text in texts(detail.drawing) if re.fullmatch(r"[+-]\d+\.\d\d", text))
        assert (levels[0], levels[-1]) == pytest.approx((lifts[0].bottom_m, lifts[-1].top_m))
        for text in texts(detail.drawing):
            if found := re.fullmatch(r"(\d)x300", text):
                repeated += 1
                assert 3 * int(found[1]) in [round(b - a, 2) for a, b in zip(levels, levels[1:], strict=False)]
                assert len(levels) == len(lifts) + 2 - int(found[1])
    assert repeated


@pytest.mark.parametrize(("size", "lang"), [("A1", "pt"), ("A3", "en")])
def test_the_carpenters_sheets_carry_no_bars(size, lang):
    own = [sheet for sheet in terrace_sheets(size, lang) if Words(lang)("formwork") in sheet.title]
    assert own
    for sheet in own:
        typical = [box for name, box in sheet.bookmarks if name.startswith(("Detalhe típico", "Typical detail"))]
        starts = [line.points[0] for line in sheet.drawing.lines if line.pen == "bar"]
        assert all(any(box.holds(*start) for box in typical) for start in starts)


def test_levels_differ_by_the_height_dimensioned_between_them():
    assert [level(at) for at in (6.12, 9.205, -0.001, -1.5)] == ["+6.12", "+9.205", "+0.00", "-1.50"]
    assert cm(9.205 - 6.12) == "308.5"


def test_a_lift_in_soil_is_cast_large_enough_for_its_cover():
    """NBR 6118 table 7.2: 45 mm in soil, against 30 mm elsewhere in class II."""
    for detail in column_details(terrace(), SAY):
        told = " ".join(texts(detail.drawing))
        drawn = re.search(r"Lift 1: (\d+)x(\d+)", told)
        assert f"Lift 1, in soil: cast it {int(drawn[1]) + 3}x{int(drawn[2]) + 3}." in told


def test_a_stairs_plan_is_dimensioned_up_to_its_support():
    """A landing of 120 cm that is cast 3 cm further, up to its beam."""
    canvas = Canvas()
    chain_along(canvas, 0, [0, 1.96, 3.16, 3.19], -6, 20)
    assert sum(map(float, texts(canvas))) == 319


def test_the_index_has_the_notes_on_execution():
    told = " ".join(text for sheet in terrace_sheets("A3", "en")[:3] for text in texts(sheet.drawing))
    assert all(words in told for words in ("propped for 30 days", "spacers", "Cure", "on site", "DESCRIPTION"))


@pytest.mark.parametrize("width_mm", [88, 176])
def test_the_table_of_revisions_keeps_the_latest_as_they_were_typed(width_mm):
    earlier = "; ".join(f"R{n:02}, 1/{n}/2026, {'word ' * 20}" for n in range(1, 13))
    given = SheetSettings(revision="R14", date="today", revisions=f"{earlier}; R13, , =1+1, <b> {{0}}; no commas;")
    table = revision_table(given, width_mm, SAY)
    assert {"R12", "R13", "=1+1, <b> {0}", "no commas", "R14", "today"} <= set(texts(table))
    assert "R01" not in texts(table)
    assert table.bounds().width == width_mm
    assert not list(drawing_faults(table))
