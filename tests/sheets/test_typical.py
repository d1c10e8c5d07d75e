"""The typical details: what they say, and where they stand."""

from dataclasses import replace

import pytest

from estribo_adapters.sheets.common.detail import Detail
from estribo_adapters.sheets.common.words import Words
from estribo_adapters.sheets.drawing.drawing import Drawing
from estribo_adapters.sheets.drawing.primitives import Box
from estribo_adapters.sheets.pages.panel import Panel
from estribo_adapters.sheets.typical.placing import HEIGHT_MM, LARGER, WIDTH_MM, typical_details
from sheet_faults import drawing_faults
from sheets.terrace import terrace, terrace_sheets

SUBJECTS = ("formwork", "footings", "columns", "beams", "bottom")


def placed(subjects, taken, lang="pt"):
    changed = {"concrete.exposure": "III", "concrete.loading_age_months": 2}
    project = replace(terrace().project, settings=terrace().project.settings.updated(changed))
    page = [(Detail(subject=subject, name="", drawing=Drawing()), taken) for subject in subjects]
    return typical_details([page], [[taken]], Panel(replace(terrace(), project=project), Words(lang)))[0]


@pytest.mark.parametrize("lang", ["pt", "en"])
def test_each_keeps_to_its_frame_and_gives_the_projects_figures(lang):
    found = placed(SUBJECTS, Box(20, 10, 100, 100), lang)
    assert len(found) == 6
    for detail, box in found:
        assert (detail.box.width, detail.box.height) == pytest.approx((LARGER * WIDTH_MM, LARGER * HEIGHT_MM))
        assert not list(drawing_faults(detail.drawing))
        assert sum(box.overlaps(other) for _, other in found) == 1
        numbers = [text.text for text in detail.drawing.texts if text.text.isdigit()]
        assert numbers[: len(numbers) // 2] == numbers[len(numbers) // 2 :]  # a key for each balloon
    words = " ".join(text.text for detail, _ in found for text in detail.drawing.texts)
    assert all(figure in words for figure in (" 3.5 cm", " 4 cm", " 60 d"))  # table 7.2, class III


def test_none_is_of_members_that_the_building_lacks_or_lies_on_a_detail():
    assert [one.name for one, _ in placed(["formwork", "walls"], Box(20, 10, 100, 100))] == [
        "Detalhe típico: escoramento e reescoramento"
    ]
    assert placed(SUBJECTS, Box(20, 10, 730, 584)) == []


def test_a_set_has_them_all():
    names = {name for sheet in terrace_sheets("A1", "pt") for name, _ in sheet.bookmarks}
    assert sum(name.startswith("Detalhe típico") for name in names) == 6
