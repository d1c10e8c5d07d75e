import csv
import io
import random
from collections import Counter
from dataclasses import replace
from functools import cache

import openpyxl
import pytest
from openpyxl.utils.escape import unescape

from estribo_adapters.tables.cutting import cutting_lots, cutting_text, least_bars, patterns, waste_of
from estribo_adapters.tables.schedule import schedule_text
from estribo_adapters.tables.workbook import workbook_bytes
from estribo_adapters.tables.xlsx import Sheet, xlsx_bytes


def fewest_bars(lengths):
    """By trying every order of cutting."""

    @cache
    def best(left):
        if not left:
            return 1, 0
        options = ((*best(left[:i] + left[i + 1 :]), length) for i, length in enumerate(left))
        return min((bars, used + cm) if used + cm <= 1200 else (bars + 1, cm) for bars, used, cm in options)

    return best(tuple(sorted(lengths)))[0]


def rows(text):
    return list(csv.DictReader(io.StringIO(text, newline="")))


@pytest.mark.parametrize("seed", range(30))
def test_patterns_cut_every_piece_and_the_bound_holds(seed):
    chance = random.Random(seed)
    lengths = chance.choices([chance.randint(60, 900) for _ in range(5)], k=12)
    pieces = tuple(sorted(Counter(lengths).items(), reverse=True))
    found, cut = patterns(pieces), Counter()
    for one in found:
        assert sum(length * count for length, count in one.pieces) <= 1200
        cut.update({length: count * one.bars for length, count in one.pieces})
    assert cut == Counter(lengths)
    assert least_bars(pieces) <= fewest_bars(lengths) <= sum(one.bars for one in found) <= fewest_bars(lengths) + 1


def test_a_bar_longer_than_stock_is_ordered_to_its_length():
    long, short = patterns(((1250, 2), (400, 3)))
    assert (long.bars, long.stock_cm, long.offcut_cm, short.bars, short.offcut_cm) == (2, 1250, 0, 1, 0)


def test_the_cutting_list_cuts_the_schedule(small_results):
    wanted, cut = Counter(), Counter()
    for row in rows(schedule_text(small_results)):
        wanted[row["storey"], row["diameter_mm"], row["length_cm"]] += int(row["count"])
    listed = rows(cutting_text(small_results))
    for row in listed:
        pieces = [piece.split("x") for piece in row["pieces_cm"].split(" + ")]
        assert sum(int(count) * int(cm) for count, cm in pieces) + int(row["offcut_cm"]) == 1200
        for count, cm in pieces:
            cut[row["storey"], row["diameter_mm"], cm] += int(count) * int(row["bars"])
    assert cut == wanted
    waste = waste_of(cutting_lots(small_results))
    assert waste.bought_kg - waste.waste_kg == pytest.approx(small_results.steel_kg)
    assert sum(float(row["waste_kg"]) for row in listed) == pytest.approx(waste.waste_kg, abs=0.1)


def test_the_workbook_has_the_figures_of_the_results_as_numbers(small_results):
    data = workbook_bytes(small_results, "en")
    assert data == workbook_bytes(small_results, "en")
    book = {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(io.BytesIO(data))}
    assert sum(row[6] for row in book["Bar schedule"][4:]) == pytest.approx(small_results.steel_kg, abs=0.1)
    assert sum(row[4] for row in book["Steel summary"][4:-1]) == pytest.approx(small_results.steel_kg, abs=0.5)
    totals = small_results.concrete_m3, small_results.formwork_m2, small_results.steel_kg
    assert book["Quantities"][-1][3:6] == pytest.approx(totals, abs=0.06)
    assert sum(row[4] for row in book["Cutting list"][4:]) == book["Steel summary"][-1][5]
    loads = book["Foundation loads"]
    assert "Characteristic" in loads[1][0] and loads[3][3] == "Nk,max (kN)"
    footings = {one.member.mark: one.design.forces["Nk_kN"] for one in small_results.members if one.id[0] == "S"}
    assert {row[0]: row[3] for row in loads[4:]} == pytest.approx(footings, abs=0.06)


@pytest.mark.parametrize("name", ["=1+1", "{=A1}", "<r><b></r>", "D'Ávila %%c \\ 東京", "http://a.example", "007"])
def test_a_name_stays_text(small_results, name):
    named = replace(small_results, members=(replace(small_results.members[0], storey=name), *small_results.members))
    book = openpyxl.load_workbook(io.BytesIO(workbook_bytes(named)))
    for cell in (book["Tabela de ferros"]["H5"], book["Quantitativos"]["A5"], book["Plano de corte"]["A5"]):
        assert (cell.value, cell.data_type, cell.hyperlink) == (name, "s", None)
    last = xlsx_bytes([Sheet("A", name, "", ["head"], [[" a\x01_x0041_ "], [name]])])
    _, _, _, coded, same = (row[0] for row in list(openpyxl.load_workbook(io.BytesIO(last))["A"].values)[1:])
    assert (unescape(coded), same) == (" a\x01_x0041_ ", name)
    assert rows(cutting_text(named))[0]["storey"] == "'" * name.startswith("=") + name
