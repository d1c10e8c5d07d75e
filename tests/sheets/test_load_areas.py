import re

import pytest
import shapely

from buildings import frame
from estribo import design
from estribo_adapters.sheets import compose_sheets
from estribo_adapters.sheets.common.words import Words
from estribo_adapters.sheets.plans.load_areas import load_area_details
from loaded import with_rooms


@pytest.fixture(scope="module")
def results():
    return design(with_rooms(frame([0, 6], [0, 4], 3, settings={"structure.resize": False}), ["Quarto"] * 2))


def test_equal_floors_share_a_plan_that_gives_each_beams_load(results):
    """A 6 x 4 m slab under 4.0 + 1.5 kN/m2 puts 8 m2 on each long beam and 4 m2 on each short one."""
    sheets = [sheet for sheet in compose_sheets(results) if "Áreas de" in sheet.title]
    assert [name for sheet in sheets for name, _ in sheet.bookmarks if name.startswith("Áreas")] == [
        "Áreas de carga das lajes: N1, N2 (x2)",
        "Áreas de carga das lajes: N3",
        "Áreas de influência dos pilares: N1, N2, N3 (x3)",
    ]
    texts = [text.text for sheet in sheets for text in sheet.drawing.texts]
    assert (texts.count("8.00 (5.3+2.0)"), texts.count("4.00 (4.0+1.5)")) == (2, 2)
    assert sum(" 6.0 m²" in text for text in texts) == 4


def test_a_label_stands_in_its_own_area_with_no_leader(results):
    plan = next(load_area_details(results, Words("en"))).drawing
    areas = [shapely.Polygon(line.points) for line in plan.lines if line.pen == "dimension" and len(line.points) > 3]
    labels = [text for text in plan.texts if re.match(r"[\d.]+ \(", text.text)]
    assert len(labels) == 4
    assert not any(circle.filled for circle in plan.circles)
    for label in labels:
        (own,) = (area for area in areas if area.covers(shapely.box(*label.box)))
        assert own.area * 0.075**2 == pytest.approx(float(label.text.split()[0]))
