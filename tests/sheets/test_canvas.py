import math
import random

import numpy as np
import pytest
import shapely
from scipy.optimize import isotonic_regression

from estribo_adapters.sheets.drawing.canvas import Canvas, spread
from estribo_adapters.sheets.drawing.drawing import Drawing
from estribo_adapters.sheets.drawing.primitives import Dimension, strokes_of
from sheet_faults import drawing_faults


@pytest.mark.parametrize("seed", range(4))
def test_labels_keep_off_each_other_and_off_bars_at_any_angle(seed):
    dice, canvas = random.Random(seed), Canvas()
    for _ in range(25):
        x, y, turn = dice.uniform(-60, 60), dice.uniform(-60, 60), dice.choice([0, math.pi / 2, dice.uniform(0, 3)])
        canvas.line([(x, y), (x + 50 * math.cos(turn), y + 50 * math.sin(turn))], dice.choice(["bar", "light-bar"]))
    for number in range(50):
        spot = dice.uniform(-50, 50), dice.uniform(-50, 50)
        canvas.label(f"2 N{number} ø10 C=450", [spot], dice.choice([0, 90, dice.uniform(0, 180)]))
    assert len(canvas.texts) == 50
    assert list(drawing_faults(canvas)) == []


def test_a_cost_is_nil_just_where_shapely_finds_no_line():
    dice, canvas = random.Random(1), Canvas()
    for _ in range(30):
        canvas.line([(dice.uniform(-99, 99), dice.uniform(-99, 99)) for _ in range(2)], "outline")
    lines, free = shapely.multilinestrings([line.points for line in canvas.lines]), 0
    for _ in range(300):
        x, y, angle = dice.uniform(-99, 99), dice.uniform(-99, 99), dice.choice([0, 90, dice.uniform(-89, 89)])
        box = shapely.affinity.rotate(shapely.box(x - 9, y - 1.5, x + 9, y + 1.5), angle)
        assert (canvas.costs([(x, y)], 18, 3, angle)[0] == 0) == box.disjoint(lines)
        free += box.disjoint(lines)
    assert 30 < free < 270


def test_the_checker_finds_each_kind_of_fault():
    drawing = Drawing()
    drawing.text("one", 0, 0)
    drawing.text("two", 1, 1)
    drawing.text("small", 0, 20, 1.8)
    drawing.text("struck", 0, 40)
    drawing.line([(0, 35), (0, 45)], "bar")
    assert [what for what, *_ in drawing_faults(drawing)] == [
        "'small' is under 2 mm",
        "'one' overprints 'two'",
        "a bar strikes 'struck'",
    ]


def test_spreading_is_the_isotonic_regression():
    dice = np.random.default_rng(3)
    places, widths = np.sort(dice.uniform(0, 90, 40)), dice.uniform(1, 4, 40)
    steps = np.cumsum(widths) - widths / 2
    assert spread(places, widths) == pytest.approx(isotonic_regression(places - steps).x + steps)


def test_only_a_step_with_a_figure_is_a_dimension():
    canvas = Canvas()
    canvas.chain([(0, 0), (64, 0), (100, 0), (140, 0), (149, 0)], ["320", "", "12 N3 c/15", "lap 45"])
    moved = Drawing()
    moved.text("first", 0, 50)
    moved.add(canvas, 10, 0)
    assert [(moved.texts[one.figure].text, one.x1, one.per_mm) for one in moved.dimensions] == [
        ("320", 10, 5),
        ("lap 45", 150, 5),
    ]


def test_the_pdf_and_the_dxf_stroke_a_dimension_alike():
    dice = np.random.default_rng(2)
    dimensions = [Dimension(*dice.uniform(0, 99, 4), 0, 5.0, tuple(dice.choice([0, -4, 9], 2))) for _ in range(30)]
    for pen, strokes in strokes_of(dimensions).items():
        each = [np.ravel(stroke) for one in dimensions for its, stroke in one.strokes() if its == pen]
        assert np.array(sorted(map(tuple, each))) == pytest.approx(np.array(sorted(map(tuple, strokes.reshape(-1, 4)))))
