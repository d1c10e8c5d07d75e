from dataclasses import replace

import pytest

from buildings import frame
from estribo.layout.systems import in_floor_system
from estribo.model.framing import Framing
from estribo_adapters.sheets.common.words import Words
from estribo_adapters.sheets.drawing.canvas import Canvas
from estribo_adapters.sheets.plans.floor_systems import label_slabs, member_label, rib_sections


def storeys_in(system):
    settings = {"structure.slab": system, "flat.capitals": "always"}
    return in_floor_system(frame([0, 4, 8], [0, 5, 10], settings=settings)).structure.storeys


def with_depths(slab):
    return replace(slab, thickness_m=0.17, ribs=replace(slab.ribs, topping_m=0.05))


@pytest.mark.parametrize(
    ("lang", "label"),
    [("pt", "L1 h=17 (12+5) rebaixo 5 (+2.95)"), ("en", "L1 h=17 (12+5) drop 5 (+2.95)")],
)
def test_a_slab_is_named_with_its_layers_and_drop(lang, label):
    storey = storeys_in("lattice")[1]
    slab = replace(with_depths(storey.slabs[0]), drop_m=0.05)
    assert member_label(slab, storey, Words(lang)) == label
    assert member_label(slab, None, Words(lang)) == label.removesuffix(" (+2.95)")  # equal floors differ in level


def test_equal_joists_share_one_dimensioned_section():
    storeys = tuple(replace(one, slabs=tuple(map(with_depths, one.slabs))) for one in storeys_in("lattice"))
    (section,) = rib_sections(storeys, Words("pt"))
    assert {"42", "9", "33", "12", "5", "17"} <= {text.text for text in section.drawing.texts}


def test_a_capital_is_labelled_with_its_sides_and_depth():
    canvas, storey = Canvas(), storeys_in("flat")[1]
    label_slabs(canvas, Framing.of(storey), 20, Words("pt"))
    (capital,) = storey.slabs[0].capitals
    sides = f"{100 * capital.size_x_m:.0f}x{100 * capital.size_y_m:.0f}"
    assert [text.text for text in canvas.texts] == [f"capitel {sides} h=24"]
