"""Runs of slab bars, and the table of those whose length varies."""

import re
from itertools import groupby

import numpy as np
import pytest

from estribo.model.bars import BarSet
from estribo_adapters.sheets.common.paper import PAPERS
from estribo_adapters.sheets.common.words import Words
from estribo_adapters.sheets.plans.runs import runs_of
from estribo_adapters.sheets.plans.varying import varying_tables
from sheet_faults import drawing_faults


@pytest.mark.parametrize(("count", "along_y"), [(9, False), (9, True), (400, False)])
def test_the_table_gives_each_bar_in_the_order_of_laying(count, along_y):
    """From the foot of the plan, or from its left."""
    lengths_cm, say = np.random.default_rng(count).integers(20, 26, count) * 10, Words("en", paper=PAPERS["A3"])

    def bar(at, length_cm):
        ends = [(0.0, 0.2 * at), (length_cm / 100, 0.2 * at)]
        path = tuple((*end[:: -1 if along_y else 1], 0.0) for end in ends)
        step = (0.2, 0.0, 0.0) if along_y else (0.0, 0.2, 0.0)
        known = {"host": "L1", "role": "bottom", "group": "x", "grade": "CA-50", "diameter_mm": 8}
        return BarSet(**known, path=path, step=step, mark=f"N{length_cm}")

    (run,) = runs_of(bar(at, length) for at, length in enumerate(lengths_cm.tolist()))
    tables = list(varying_tables("Bottom - N1", [run], say))
    cells = [re.fullmatch(r"(\d+)xN(\d+) \(\2\)", text.text) for table in tables for text in table.texts]
    read = [(int(cell[2]), int(cell[1])) for cell in cells if cell]
    assert read == [(length, len(list(same))) for length, same in groupby(lengths_cm.tolist())]
    assert run.marks.endswith("<1>")
    for table in tables:
        assert "<1>" in (text.text for text in table.texts)
        assert say.paper.holds(table.bounds())
        assert list(drawing_faults(table)) == []


def test_bars_of_one_group_that_cross_are_runs_of_their_own_ways():
    known = {"host": "L1", "role": "collapse", "group": "P1", "grade": "CA-50", "diameter_mm": 16, "count": 3}
    along_x = BarSet(**known, path=((-2, -0.1, 0), (2, -0.1, 0)), step=(0, 0.1, 0))
    along_y = BarSet(**known, path=((-0.1, -1.5, 0), (-0.1, 1.5, 0)), step=(0.1, 0, 0))
    drawn = [(run.angle_deg, run.typical.to_m - run.typical.from_m) for run in runs_of([along_x, along_y])]
    assert drawn == [(0, pytest.approx(4)), (90, pytest.approx(3))]
