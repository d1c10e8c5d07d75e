"""Third-party models, against facts measured apart from the reader. They are kept beside the repository."""

import json
from functools import cache
from pathlib import Path

import ifcopenshell.geom
import numpy as np
import pytest
import shapely

from estribo import Settings
from estribo.layout.infer import infer_structure
from estribo.model.architecture import Architecture
from estribo.model.errors import InputError
from estribo.pipeline import lay_out
from estribo_adapters.ifc.file import open_ifc
from estribo_adapters.ifc.read import read_ifc

MODELS = Path(__file__).parents[3] / "shared" / "models" / "ifc"
pytestmark = pytest.mark.skipif(not MODELS.is_dir(), reason="the third-party models are not here")


@cache
def read(name: str) -> Architecture:
    return read_ifc(MODELS / f"{name}.ifc.gz")


def facts(name: str) -> dict:
    return json.loads((MODELS / "facts.json").read_text(encoding="utf-8"))[f"{name}.ifc.gz"]


@pytest.mark.parametrize("name", ["fzk-haus", "kit-institute", "br-casa"])
def test_each_storey_is_a_level(name: str) -> None:
    storeys, levels = facts(name)["storeys"], read(name).levels
    assert [level.name for level in levels] == [storey["name"] for storey in storeys]
    assert [level.elevation_m for level in levels] == pytest.approx([s["elevation_m"] for s in storeys], abs=0.01)
    assert read(name).ground_m == 0


@pytest.mark.parametrize("name", ["fzk-haus", "kit-institute", "homemaker-house"])
def test_rooms_cover_the_spaces(name: str) -> None:
    area_m2 = sum(room.region.shape.area for level in read(name).levels for room in level.rooms)
    assert area_m2 == pytest.approx(facts(name)["space_area_union_m2"], rel=0.01)


def test_paving_is_no_floor_and_a_pergola_no_frame() -> None:
    house = read("br-casa")
    assert house.levels[0].floor_shape.area < np.prod(facts("br-casa")["min_rectangle_m"])
    assert not any(level.columns or level.beams for level in house.levels)
    assert {notice.code for notice in house.warnings} == {"out-of-scope"}


def test_a_drawn_frame_is_kept() -> None:
    levels, counts = read("br-cefet-frame").levels, facts("br-cefet-frame")["counts"]
    assert len(levels[0].columns) == counts["IfcColumn"]
    assert sum(len(level.beams) for level in levels) == counts["IfcBeam"]


def test_a_whole_frame_is_adopted_with_nothing_added() -> None:
    storeys = infer_structure(read("br-cefet-frame"), Settings()).structure.storeys[1:]
    file = open_ifc(MODELS / "br-cefet-frame.ifc.gz")
    drawn = [*file.by_type("IfcColumn"), *file.by_type("IfcBeam"), *file.by_type("IfcSlab")]
    named = {guid for storey in storeys for member in storey.members for guid in member.source_guids}
    assert named == {element.GlobalId for element in drawn if element.PredefinedType != "BASESLAB"}
    assert {member.origin for storey in storeys for member in storey.members} == {"architect"}
    assert {(c.bx_m, c.by_m) for storey in storeys for c in storey.columns} == {(0.2, 0.2)}
    assert {(b.width_m, b.depth_m) for storey in storeys for b in storey.beams} == {(0.2, 0.35)}
    assert {slab.thickness_m for storey in storeys for slab in storey.slabs} == {0.15}


@pytest.mark.parametrize("name", ["br-casa", "homemaker-house"])
def test_openings_cover_every_door_and_window(name: str) -> None:
    file, found = open_ifc(MODELS / f"{name}.ifc.gz"), read(name)
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    uncovered = []
    for shape in ifcopenshell.geom.iterate(settings, file, include=["IfcDoor", "IfcWindow"]):
        points = np.reshape(shape.geometry.verts, (-1, 3))
        level = [level for level in found.levels if level.elevation_m <= points[:, 2].mean()][-1]
        hull = shapely.multipoints(found.placement.to_local(points[:, :2])).convex_hull
        uncovered.append(min(hull.difference(opening.shape.buffer(0.005)).area for opening in level.openings))
    assert len(uncovered) >= facts(name)["counts"]["IfcDoor"] + facts(name)["counts"]["IfcWindow"]
    assert max(uncovered) == 0


def test_a_flat_slab_frame_gets_no_beams_and_keeps_its_walls() -> None:
    storeys = infer_structure(read("hhs-office-structure"), Settings()).structure.storeys[1:]
    assert not any(storey.beams for storey in storeys)
    assert all(any(column.blades for column in storey.columns) for storey in storeys)
    # One corner of the model overhangs 8 m each way.
    assert len({m.mark for storey in storeys for m in storey.members if m.origin != "architect"}) == 1


def test_a_steel_hall_is_refused() -> None:
    with pytest.raises(InputError, match="its frame is of steel or timber"):
        lay_out(read("nl-gym"))


def test_walls_without_floors_are_refused() -> None:
    with pytest.raises(InputError, match="no floors can be inferred"):
        read("schependomlaan-walls")
