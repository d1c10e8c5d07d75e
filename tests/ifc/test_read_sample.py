"""The sample is read as it was drawn, whatever its unit, position, rotation and schema."""

import math
import random
from dataclasses import replace
from pathlib import Path

import block_of_flats_plan as plan
import numpy as np
import pytest
import shapely
from make_block_of_flats import wall_body, write_block_of_flats

from estribo.model.architecture import Architecture
from estribo_adapters.ifc.read import read_ifc

FOLDER = Path(__file__).parents[2] / "sample_models"


@pytest.fixture(scope="module")
def block() -> Architecture:
    return read_ifc(FOLDER / "block_of_flats.ifc")


def in_world(block: Architecture, shape: shapely.Geometry) -> shapely.Geometry:
    return shapely.transform(shape, block.placement.to_world)


def test_levels_and_floors(block: Architecture) -> None:
    assert [(level.name, level.elevation_m) for level in block.levels] == [(f.name, f.elevation) for f in plan.FLOORS]
    assert (block.name, block.ground_m, block.roofs, block.warnings) == ("Residencial Ipê", 0.0, (), ())
    assert [assumption.setting for assumption in block.assumptions] == ["architecture.ground_m"]
    for level, floor in zip(block.levels, plan.FLOORS, strict=True):
        drawn = floor.slab.difference(shapely.union_all(floor.voids)) if floor.voids else floor.slab
        assert in_world(block, level.floor_shape).symmetric_difference(drawn).area < 1e-3


def test_walls(block: Architecture) -> None:
    for level, floor in zip(block.levels, plan.FLOORS, strict=True):
        assert len(level.walls) == len(floor.walls)
        for drawn in floor.walls:
            axis = wall_body(floor, drawn)
            (wall,) = (wall for wall in level.walls if in_world(block, wall.line).hausdorff_distance(axis) < 1e-3)
            assert (wall.thickness_m, wall.height_m) == pytest.approx((drawn.thickness, drawn.height))
            assert wall.material == "clay-block"


def test_openings(block: Architecture) -> None:
    for level, floor in zip(block.levels, plan.FLOORS, strict=True):
        assert len(level.openings) == len(floor.openings)
        for drawn in floor.openings:
            centre = shapely.Point(drawn.centre)
            (opening,) = (o for o in level.openings if in_world(block, o.line.centroid).distance(centre) < 1e-3)
            found = (opening.length_m, opening.sill_m, opening.head_m)
            assert found == pytest.approx((drawn.width, drawn.sill, drawn.head))
            assert opening.depth_m in (plan.INNER, plan.OUTER)


def test_rooms_stairs_and_tank(block: Architecture) -> None:
    for level, floor in zip(block.levels, plan.FLOORS, strict=True):
        assert len(level.rooms) == len(floor.rooms)
        for name, shape in floor.rooms:
            within = shape.buffer(1e-3).contains
            assert [room.name for room in level.rooms if within(in_world(block, room.region.shape))] == [name]
        wells = [in_world(block, stair.region.shape).bounds for stair in level.stairs]
        assert wells == [pytest.approx(plan.STAIR_WELL.bounds)] * floor.has_stair
    assert [len(level.tanks) for level in block.levels] == [0, 0, 0, 0, 0, 1]
    assert block.levels[-1].tanks[0].volume_m3 == pytest.approx(plan.TANK.area * plan.TANK_HEIGHT)


@pytest.mark.parametrize(
    ("unit", "rotation_deg", "offset_m", "schema"),
    [
        ("mm", 0.0, (0.0, 0.0), "IFC2X3"),
        ("cm", 180.0, (-40.0, 7.0), "IFC4"),
        ("m", 90.0, (333_222.111, 7_394_555.777), "IFC2X3"),
        ("mm", 217.31, (333_222.1114, 7_394_555.7776), "IFC4"),
    ],
)
def test_unit_position_rotation_and_schema_leave_no_trace(
    block: Architecture, tmp_path: Path, unit: str, rotation_deg: float, offset_m: tuple[float, float], schema: str
) -> None:
    options = {"unit": unit, "rotation_deg": rotation_deg, "offset_m": (*offset_m, 0.0), "schema": schema}
    moved = read_ifc(write_block_of_flats(tmp_path / "moved.ifc", **options))
    assert replace(moved, placement=block.placement) == block

    cos, sin = math.cos(math.radians(rotation_deg)), math.sin(math.radians(rotation_deg))
    corner = np.array(block.levels[0].walls[-1].end)
    x, y = block.placement.to_world(corner)
    expected = (offset_m[0] + x * cos - y * sin, offset_m[1] + x * sin + y * cos)
    assert math.dist(moved.placement.to_world(corner), expected) < 1e-4


def test_elevations_are_the_worlds(tmp_path: Path) -> None:
    raised = read_ifc(write_block_of_flats(tmp_path / "raised.ifc", offset_m=(0.0, 0.0, 760.25)))
    assert [level.elevation_m - 760.25 for level in raised.levels] == pytest.approx([f.elevation for f in plan.FLOORS])
    assert (raised.ground_m, raised.levels[0].name) == (760.25, "Térreo")


def test_the_order_of_the_file_leaves_no_trace(block: Architecture, tmp_path: Path) -> None:
    lines = (FOLDER / "block_of_flats.ifc").read_text(encoding="ascii").splitlines()
    first, last = lines.index("DATA;") + 1, len(lines) - 2
    lines[first:last] = random.Random(1).sample(lines[first:last], last - first)
    (tmp_path / "shuffled.ifc").write_text("\n".join(lines), encoding="ascii")
    assert read_ifc(tmp_path / "shuffled.ifc") == block
