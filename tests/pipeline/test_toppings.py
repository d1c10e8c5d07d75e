"""A topping that is thicker than its catalogue says."""

from dataclasses import replace

import pytest

from buildings import frame
from estribo.layout.ribs import with_depth, with_ribs
from estribo.pipeline.assumed import assumed_toppings
from estribo_adapters.sheets.common.words import Words
from estribo_adapters.sheets.plans.floor_systems import rib_sections


def ribbed(system, exposure, topping_m=None):
    project = frame([0, 3], [0, 3.5], settings={"structure.slab": system, "concrete.exposure": exposure})
    ground, floor = project.structure.storeys
    slab = with_ribs(floor.slabs[0], project.settings)
    if topping_m:
        slab = with_depth(slab, replace(slab.ribs, topping_m=topping_m), 0.08 + topping_m)
    return replace(project, structure=replace(project.structure, storeys=(ground, replace(floor, slabs=(slab,)))))


@pytest.mark.parametrize(
    ("system", "exposure", "stated_m", "assumed_cm"),
    [
        ("lattice", "I", None, []),
        ("lattice", "II", None, [6]),
        ("lattice", "III", None, [8]),
        ("lattice", "II", 0.05, []),
        ("ribbed", "II", None, []),
        ("ribbed", "III", None, [6]),
    ],
)
def test_it_is_an_assumption_unless_the_panel_states_another(system, exposure, stated_m, assumed_cm):
    assert [one.value for one in assumed_toppings(ribbed(system, exposure, stated_m))] == assumed_cm


def test_the_sheet_names_the_joist_with_the_topping_that_it_has():
    (section,) = rib_sections(ribbed("lattice", "II").structure.storeys, Words("en"))
    assert "LT 8+6" in " ".join(text.text for text in section.drawing.texts)
