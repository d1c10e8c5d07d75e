"""The sample shop: unsafe at its published sizes, and sound when it is free to grow."""

from pathlib import Path

from estribo import design
from estribo_adapters import read_project
from fixed_bars import assert_no_bars_meet

SHOP = Path(__file__).parents[2] / "sample_models" / "shop.toml"


def test_the_published_sizes_fail_in_the_slabs_and_on_the_soil():
    project = read_project(SHOP)
    results = design(project, project.settings.updated({"structure.resize": False}))
    failed = {(one.member.kind, check.name) for one in results.members for check in one.design.failures}
    assert ("footing", "Soil pressure") in failed
    assert any(kind == "slab" and name.startswith("deflection") for kind, name in failed)


def test_it_passes_with_waffle_slabs_a_stair_and_footings():
    results = design(read_project(SHOP))
    assert results.passed and {one.member.kind for one in results.members} == {
        "footing",
        "column",
        "beam",
        "slab",
        "stair",
    }
    assert_no_bars_meet(results)
    assert all(slab.ribs and slab.capitals for storey in results.project.structure.storeys for slab in storey.slabs)
