"""Published plans, which are not part of this repository, against what was measured on them."""

import json
from pathlib import Path

import numpy as np
import pytest
import shapely

from dxf_plans import assumed, read
from estribo import InputError
from estribo_adapters.dxf.answers import rows

FOLDER = Path(__file__).parents[3] / "shared" / "models" / "dxf"
FACTS = json.loads((FOLDER / "facts.json").read_text("utf-8"))["files"] if FOLDER.is_dir() else {}


@pytest.mark.parametrize("name", FACTS)
def test_with_no_settings(name):
    facts = FACTS[name]
    if facts["kind"] == "formwork":
        with pytest.raises(InputError, match="not architecture"):
            read(FOLDER / name)
        return
    architecture = read(FOLDER / name)
    guesses, unit_m = assumed(architecture), facts["metres_per_unit"]
    assert guesses["unit"] == facts["true_unit"]
    assert guesses["wall_layers"].split(",") == facts["wall_layers"]
    floors = shapely.union_all([x.shape for level in architecture.levels for x in (*level.floor, *level.columns)])
    found = shapely.transform(floors, architecture.placement.to_world).envelope
    true = shapely.box(*np.array(facts["building_bbox_drawing_units"]) * unit_m)
    assert (found & true).area > 0.97 * true.area
    assert found.area < 1.15 * true.area  # the measures leave out porches
    if "plan_offsets_m" in facts:
        origins = rows("origins", guesses["origins"], "x y") * unit_m
        storeys = [at for at, name in zip(facts["plan_offsets_m"], facts["plan_names"], strict=True) if name != "roof"]
        assert origins - origins[0] == pytest.approx(np.array(storeys), abs=0.05)
