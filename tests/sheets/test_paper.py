"""Every size of paper, plans in parts, the index and the title block."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
import shapely

from estribo.model.bars import BarSet
from estribo.model.notices import Notice
from estribo_adapters.sheets import compose_sheets
from estribo_adapters.sheets.common.detail import Detail, Row
from estribo_adapters.sheets.common.paper import PAPERS
from estribo_adapters.sheets.common.split import Axis, plan_parts
from estribo_adapters.sheets.common.words import Words
from estribo_adapters.sheets.drawing.canvas import Canvas
from estribo_adapters.sheets.drawing.drawing import Drawing
from estribo_adapters.sheets.drawing.font import lettered
from estribo_adapters.sheets.pages.contents import title_of
from estribo_adapters.sheets.pages.packing import pack
from estribo_adapters.sheets.pages.panel import Panel
from estribo_adapters.sheets.pages.parting import in_parts
from estribo_adapters.sheets.pages.title_block import title_block
from sheet_faults import drawing_faults, fill, sheet_faults
from sheets.terrace import terrace, terrace_sheets, with_settings

BAR = BarSet(host="", role="top", grade="CA-50", diameter_mm=8, path=((0, 0, 0), (1, 0, 0)))
ISO_216 = {"A0": (1189, 841), "A1": (841, 594), "A2": (594, 420), "A3": (420, 297)}


def texts(drawing):
    return [text.text for text in drawing.texts]


def blank(subject, storeys, width, height):
    drawing = Drawing()
    drawing.rectangle(0, 0, width, height, "outline")
    return Detail(subject=subject, name="", drawing=drawing, storeys=storeys)


@pytest.mark.parametrize(("size", "lang"), [("A0", "en"), ("A1", "pt"), ("A2", "pt"), ("A3", "en")])
def test_every_size_is_clean_well_filled_and_listed(size, lang):
    sheets = terrace_sheets(size, lang)
    assert {sheet.size_mm for sheet in sheets} == {ISO_216[size]}
    assert sheet_faults(sheets) == []
    assert np.mean([fill(sheet) for sheet in sheets[:-1]]) > 0.5
    index = [text for sheet in sheets if sheet.title == sheets[0].title for text in texts(sheet.drawing)]
    for number, sheet in enumerate(sheets, 1):
        assert f"{number}/{len(sheets)}" in texts(sheet.drawing)
        assert sheet.title == sheets[0].title or sheet.title.startswith(index[index.index(str(number)) + 1])


def test_a_title_names_floors_and_members():
    held = ((("V3",), ("N0",)), (("V1", "V2", "V4"), ("N0",)), (("V10", "V1"), ("N1", "N2")))
    beams = [replace(blank("beams", storeys, 9, 9), marks=marks) for marks, storeys in held]
    page = [(one, None) for one in (replace(blank("columns", (), 9, 9), marks=("P2", "P11")), *beams)]
    title = "Column reinforcement: P2, P11; Beam reinforcement: N0 (V1 to V4), N1, N2 (V1, V10)"
    assert title_of(page, terrace(), Words("en")) == title


def test_a_plan_is_split_and_not_shrunk():
    parts = [sheet for sheet in terrace_sheets("A3", "en") if re.match(r"Formwork plan: N1.*\(part \d/\d", sheet.title)]
    assert len(parts) > 1
    for sheet in parts:
        assert any(text.startswith("Match line") for text in texts(sheet.drawing))
        assert max(one.per_mm for one in sheet.drawing.dimensions) <= 10


@pytest.mark.parametrize("seed", range(3))
def test_parts_hold_every_line_and_each_call_out_once(seed):
    dice, canvas, say, counts = np.random.default_rng(seed), Canvas(), Words("en", paper=PAPERS["A3"]), Counter()
    size = dice.uniform(300, 800, 2)
    for start in (starts := dice.uniform(0, size, (60, 2))):
        canvas.line([start, start + dice.uniform(-70, 70, 2)], "bar")
    for start in starts:
        count, mark = dice.integers(1, 30), f"N{dice.integers(1, 20)}"
        canvas.label(f"{count} {mark} ø8 c/15 C=100", [start], dice.choice([0, 90, 30]))
        counts[mark] += int(count)
    rows = tuple(Row("L1", replace(BAR, mark=mark), 3 * count) for mark, count in counts.items())
    parts = plan_parts(Detail(subject="top", name="Plan", drawing=canvas, rows=rows), [], say)
    assert len(parts) > 1
    assert sorted(text for part in parts for text in texts(part.drawing) if "C=" in text) == sorted(texts(canvas))
    shown = []
    for part in parts:
        assert part.box.width <= say.paper.field.width and part.box.height <= say.paper.field.height
        assert list(drawing_faults(part.drawing)) == []
        called = Counter()
        for count, mark, *_ in (text.split() for text in texts(part.drawing) if "C=" in text):
            called[mark] += 3 * int(count)
        assert {row.bars.mark: row.count for row in part.rows} == called
        shown += [shapely.LineString(line.points) for line in part.drawing.lines if line.pen == "bar"]
    whole = shapely.multilinestrings([line.points for line in canvas.lines if line.pen == "bar"])
    assert shapely.union_all(shown).buffer(0.01).covers(whole)


def test_an_axis_is_named_in_every_part_that_it_crosses():
    canvas = Canvas()
    canvas.rectangle(0, 0, 700, 100, "outline")
    axes, say = [Axis("AB", (0, 50), (700, 50))], Words("pt", paper=PAPERS["A3"])
    parts = plan_parts(Detail(subject="formwork", name="Planta", drawing=canvas), [], say, axes=axes)
    assert [texts(part.drawing).count("AB") for part in parts] == [1, 2, 1]


def test_a_detail_of_several_views_is_parted_between_them():
    drawing, say = Drawing(), Words("en", paper=PAPERS["A3"])
    for number, top in enumerate((0, -100, -210), 1):
        drawing.rectangle(0, top - 90, 160, top, "outline")
        drawing.text(f"2 N{number} ø8 C=100", 60, top - 40)
    rows = tuple(Row("PAR1", replace(BAR, mark=f"N{number}"), 2) for number in (1, 2, 3))
    parts = in_parts(Detail(subject="walls", name="PAR1", drawing=drawing, rows=rows), say)
    assert [[row.bars.mark for row in part.rows] for part in parts] == [["N1", "N2"], ["N3"]]
    assert [[line.closed for line in part.drawing.lines] for part in parts] == [[True, True], [True]]
    assert "PAR1 (continued)" in texts(parts[1].drawing)


def test_a_floors_sections_stay_with_its_plan():
    shown = [" ".join(texts(sheet.drawing)) for sheet in terrace_sheets("A1", "pt")]
    counts = [(text.count("Corte I-I"), text.count("Corte II-II"), text.count("Esquema de níveis")) for text in shown]
    assert any(map(any, counts))
    assert all(len(set(same)) == 1 for same in counts)
    floors = [blank("formwork", (name,), 550, height) for name in "AB" for height in (330, 90, 90)]
    pages = pack([[blank("footings", (), 550, 100)], floors], Panel(terrace(), Words("pt")))
    assert [[detail.storeys for detail, _ in page] for page in pages] == [[()], [("A",)] * 3, [("B",)] * 3]


@pytest.mark.parametrize("seed", range(5))
def test_two_floors_on_one_sheet_do_not_mingle(seed):
    dice = np.random.default_rng(seed)
    floors = [blank("formwork", (name,), *dice.uniform(30, [220, 150])) for name in "ABCD" for _ in range(5)]
    pages = pack([floors], Panel(terrace(), Words("pt")))
    assert len(pages) < 4
    for page in pages:
        for floor in {one.storeys for one, _ in page}:
            own = shapely.multipolygons([shapely.box(*box) for one, box in page if one.storeys == floor]).envelope
            assert not any(own.intersects(shapely.box(*box)) for one, box in page if one.storeys != floor)


@pytest.mark.parametrize("seed", range(5))
def test_sheets_keep_the_order_of_their_details_and_none_is_left_half_empty(seed):
    dice, panel = np.random.default_rng(seed), Panel(terrace(), Words("pt"))
    stages = [
        [blank(subject, (), *dice.uniform(70, [450, 110])) for _ in range(dice.integers(20, 60))]
        for subject in ("columns", "beams")
    ]
    pages = pack(stages, panel)
    assert [one for page in pages for one, _ in page] == [*stages[0], *stages[1]]
    for page in pages:
        boxes = [*(box for _, box in page), *panel.foot([one for one, _ in page]).boxes]
        assert sum(box.width * box.height for box in boxes) > 0.45 * panel.frame.width * panel.frame.height


@pytest.mark.parametrize("size", ISO_216)
def test_any_details_are_packed_apart_with_all_their_rows(size):
    dice, panel, details = np.random.default_rng(5), Panel(terrace(), Words("pt", paper=PAPERS[size])), []
    for number in range(25):
        drawing = Drawing()
        drawing.rectangle(0, 0, *dice.uniform(30, [420, 260]), "outline")
        rows = tuple(
            Row(f"V{number} " * (1 + number % 3 * 20), replace(BAR, mark=f"N{n}"), 1)
            for n in range(dice.choice([0, 3, 9, 30, 400]))
        )
        details.append(Detail(subject="beams", name=f"V{number}", drawing=drawing, rows=rows))
    listed = Counter()
    for page in pack([details[:10], details[10:]], panel):
        shown, boxes, drawing = [one for one, _ in page], [box for _, box in page], Drawing()
        panel.draw(drawing, shown, boxes)
        assert all(panel.frame.covers(box) for box in (*boxes, drawing.bounds()))
        assert not any(a.overlaps(b) for at, a in enumerate(boxes) for b in boxes[:at])
        assert not any(box.overlaps(text.box) for box in boxes for text in drawing.texts)
        listed.update(
            text for one in (drawing, *(x.drawing for x in shown)) for text in texts(one) if re.match(r"N\d", text)
        )
    assert listed == Counter(row.bars.mark for detail in details for row in detail.rows)


def test_warnings_stand_in_the_index_by_grade(small_results):
    site = [Notice(code="column-cover-in-soil", message=f"Mind {n}.", message_pt=f"Atenção {n}.") for n in range(130)]
    others = [Notice(code="long-period", message=f"Other {n}.") for n in range(20)]
    sheets = compose_sheets(with_settings(replace(small_results, warnings=(*site, *others)), size="A3"))
    index = [text for sheet in sheets if sheet.title.startswith("Índice") for text in texts(sheet.drawing)]
    assert index.index("GRAVE (long-period)") < index.index("LEVE (column-cover-in-soil)")
    assert "• E mais 12, listados em results.json." in index
    assert [text for text in index if text.startswith("• Atenção")] == [f"• Atenção {n}." for n in range(130)]
    assert not [fault for fault in sheet_faults(sheets) if "Índice" in fault or "panel" in fault or "frame" in fault]


@pytest.mark.parametrize("repeats", [1, 9])
def test_long_texts_fit_the_title_block_whole(repeats):
    given = {
        key: " ".join([f"{key.upper()} da Conceição"] * repeats) for key in ("client", "project", "address", "engineer")
    }
    given |= {"crea": "5069123456-SP", "art": "28027230191234567", "revision": "R00", "date": "20 de dezembro de 2026"}
    block = title_block(with_settings(terrace(), **given).project, Words("pt"), "Planta " * 90, "1:50", "101/120")
    assert all(value in " ".join(texts(block)) for value in given.values())
    assert list(drawing_faults(block)) == []
    cells = [shapely.Polygon(line.points).buffer(0.01) for line in block.lines if line.pen == "outline"]
    assert all(any(cell.covers(shapely.box(*text.box)) for cell in cells) for text in block.texts)


def test_no_letter_vanishes():
    assert [lettered(text, True)[1] for text in ("ação ø m²", "Łódź Иван γ", "a東\nb", "א")] == [
        "ação ø m²",
        "Łódź Иван γ",
        "a[U+6771] b",
        "[U+05D0]",
    ]
