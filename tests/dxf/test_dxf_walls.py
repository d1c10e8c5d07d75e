"""One house gives one architecture, however it is drawn."""

import math

import ezdxf
import numpy as np
import pytest
import shapely
from shapely import box

from dxf_plans import AREA_M2, AXES, NAMES, WALL_M, assumed, drawn, fence, house, label, masonry, moved, outline, read
from estribo import InputError, Settings
from estribo.layout.infer import infer_structure


def assert_is_the_house(architecture):
    ground, roof = architecture.levels
    assert roof.floor_shape.area == pytest.approx(AREA_M2, rel=0.003)
    assert sum(wall.length_m for wall in ground.walls) == pytest.approx(WALL_M, abs=0.3)
    assert [wall.thickness_m for wall in ground.walls] == [0.15] * 6
    assert sorted((o.sill_m, round(o.length_m, 1)) for o in ground.openings) == [(0, 0.8)] * 3 + [(1, 1.5)] * 4
    assert {room.name for room in ground.rooms} == set(NAMES)


@pytest.mark.parametrize("style", ["plaster", "polylines", "hatch", "wide", "single", "mline"])
def test_any_style_of_wall_on_numbered_layers(tmp_path, style):
    assert_is_the_house(read(drawn(style=style, layers=("1", "2", "3")), tmp_path))


@pytest.mark.parametrize("layer", ["0", "PISO"])
def test_all_on_one_layer(tmp_path, layer):
    assert_is_the_house(read(drawn(layers=(layer,) * 3), tmp_path))


@pytest.mark.parametrize(
    ("unit", "scale", "style"), [("mm", 1000, "plaster"), ("in", 1 / 0.0254, "lines"), ("ft", 1 / 0.3048, "single")]
)
def test_the_unit_comes_from_the_geometry(tmp_path, unit, scale, style):
    architecture = read(moved(drawn(style=style), scale), tmp_path)
    assert assumed(architecture)["unit"] == unit
    assert_is_the_house(architecture)


@pytest.mark.parametrize("turn_deg", [45, 118])
def test_turned_and_far_away_it_still_lies_over_the_drawing(tmp_path, turn_deg):
    turn, to = math.radians(turn_deg), (683_000, 7_460_000)
    architecture = read(moved(drawn(), 100, turn, to), tmp_path)
    assert_is_the_house(architecture)
    roof = shapely.transform(architecture.levels[1].floor_shape, architecture.placement.to_world)
    true = shapely.affinity.rotate(box(-0.075, -0.075, 10.075, 7.075), turn_deg, (0, 0))
    assert roof.hausdorff_distance(shapely.affinity.translate(true, *to)) < 0.005


def test_walls_in_nested_mirrored_and_scaled_blocks(tmp_path):
    document = ezdxf.new()
    house(document.blocks.new("inner", base_point=(3, 1)), layers=("0", "PORTAS", "JANELAS"))
    document.blocks.new("outer").add_blockref("inner", (0, 0), dxfattribs={"xscale": -10, "yscale": 10})
    place = {"layer": "A-WALL", "xscale": 10, "yscale": 10, "extrusion": (0, 0, -1)}
    document.modelspace().add_blockref("outer", (-300, 100), dxfattribs=place)
    architecture = read(document, tmp_path)
    assert_is_the_house(architecture)
    assert (assumed(architecture)["wall_layers"], architecture.placement.origin) == ("A-WALL", (-0.075, -0.075))
    kitchen = next(room for room in architecture.levels[0].rooms if room.name == "Cozinha")
    assert kitchen.region.shape.bounds == pytest.approx((0.15, 0.15, 4, 3), abs=0.002)  # mirrored twice


@pytest.mark.parametrize("style", ["arcs", "bulge"])
def test_a_curved_wall(tmp_path, style):
    document = drawn()
    space, walls = document.modelspace(), {"layer": "PAREDES"}
    if style == "arcs":
        for radius in (3.425, 3.575):
            space.add_arc((0, 3.5), radius, 91, 269, dxfattribs=walls)
    else:
        space.add_lwpolyline([(0, 0, -1), (0, 7, 0)], "xyb", dxfattribs=walls | {"const_width": 0.15})
    ground, roof = read(document, tmp_path).levels
    assert roof.floor_shape.area == pytest.approx(AREA_M2 + math.pi * 3.575**2 / 2 - 0.075 * 7.15, rel=0.01)
    assert sum(wall.length_m for wall in ground.walls) == pytest.approx(WALL_M + math.pi * 3.5, abs=0.4)


def test_columns_on_their_layer_arrayed_and_round_make_a_veranda(tmp_path):
    document = drawn()
    document.blocks.new("P").add_solid([(-0.1, -0.2), (0.1, -0.2), (-0.1, 0.2), (0.1, 0.2)])
    document.modelspace().add_blockref("P", (0.1, -3), dxfattribs={"layer": "PILARES"}).grid((1, 2), (1, 4))
    document.modelspace().add_circle((9.9, -3), 0.15, dxfattribs={"layer": "PILARES"})
    ground, roof = read(document, tmp_path).levels
    assert [(c.bx_m, c.by_m, c.round) for c in ground.columns] == [(0.2, 0.4, False)] * 2 + [(0.3, 0.3, True)]
    assert roof.floor_shape.area == pytest.approx(AREA_M2 + 10.05 * 3.1, rel=0.01)
    assert_is_the_house(read(document, tmp_path, column_layers="none"))


def test_drawn_columns_that_nearly_face_each_other_get_a_beam(tmp_path):
    document = ezdxf.new()
    places = [(0, 0), (8, 0), (16, 0), (16, 7), (8.6, 7), (0, 7)]
    outline(document.modelspace(), box(0, 0, 16, 7).exterior.buffer(0.075, join_style="mitre"), "PAREDES")
    for x, y in places:
        outline(document.modelspace(), box(x - 0.2, y - 0.2, x + 0.2, y + 0.2), "PILARES")
    roof = infer_structure(read(document, tmp_path, unit="m"), Settings()).structure.storeys[-1]
    assert (len(roof.columns), len(roof.slabs)) == (6, 2)


def test_columns_filled_in_hollow_walls(tmp_path):
    document = drawn()
    places = [(3.3, 0), (3.3, 7), (7.5, 0), (7.5, 7)]
    for x, y in places:
        hatch = document.modelspace().add_hatch(dxfattribs={"layer": "PAREDES"})
        hatch.paths.add_polyline_path(box(x - 0.15, y - 0.075, x + 0.15, y + 0.075).exterior.coords)
    architecture = read(document, tmp_path)
    assert_is_the_house(architecture)
    assert read(document, tmp_path, column_layers=assumed(architecture)["column_layers"]).levels == architecture.levels
    assert np.array([c.centre for c in architecture.levels[0].columns]) - 0.075 == pytest.approx(np.array(places))


@pytest.mark.parametrize("gate_m", [0, 3.5, 10])
def test_a_boundary_wall_is_not_the_building(tmp_path, gate_m):
    document = drawn()
    fence(document.modelspace(), gate_m)
    outline(document.modelspace(), box(-3.9, 2.925, -0.075, 3.075), "PAREDES")
    assert_is_the_house(read(document, tmp_path))


def test_yards_and_open_areas_can_be_stated(tmp_path):
    document = drawn()
    fence(document.modelspace())
    assert read(document, tmp_path, yards="none").levels[1].floor_shape.area == pytest.approx(17.2**2, rel=0.001)
    covered = read(document, tmp_path, covered="0 -3 5 0")
    assert covered.levels[1].floor_shape.area == pytest.approx(AREA_M2 + 5 * 2.925, rel=0.003)
    with pytest.raises(InputError, match="dxf.yards has '50 50', which no walls"):
        read(document, tmp_path, yards="50 50")


def test_a_named_garage_runs_to_the_edge_of_its_floor(tmp_path):
    document = drawn()
    outline(document.modelspace(), box(-0.075, -5, 5, -0.075), "PISO")
    label(document.modelspace(), "Garagem", (2, -2.5))
    ground, roof = read(document, tmp_path).levels
    assert roof.floor_shape.area == pytest.approx(AREA_M2 + 5.075 * 4.925, rel=0.003)
    assert "Garagem" in [room.name for room in ground.rooms]


def test_a_plotted_sheet_is_refused_with_the_options_to_choose_from(tmp_path):
    document = moved(drawn(), 20)  # paper millimetres at 1:50
    with pytest.raises(InputError, match=r"unit cannot be told(.|\n)*--set dxf.unit=0.05 "):
        read(document, tmp_path)
    assert_is_the_house(read(document, tmp_path, unit="0,05"))


def test_printed_areas_expose_a_wrong_scale(tmp_path):
    document = drawn()
    for at, area in (((2, 4.5), 3.85 * 3.85), ((2, 1), 3.85 * 2.85), ((7, 2), 5.85 * 6.85)):
        label(document.modelspace(), f"A={area:.2f} m²".replace(".", ","), at)
    assert_is_the_house(read(document, tmp_path))
    with pytest.raises(InputError, match=r"0.64 times(.|\n)*--set dxf.unit=0.(8|799)"):
        read(moved(document, 1.25), tmp_path)


@pytest.mark.parametrize(("outer", "inner"), [("MUROS", "TABIQUES"), ("ARQ 4", "DIVISÓRIAS")])
def test_outer_and_inner_walls_on_layers_of_their_own(tmp_path, outer, inner):
    document = drawn(axes=AXES[:4], layers=(outer, "PORTAS", "JANELAS"))
    outline(document.modelspace(), masonry(AXES[4:]) & box(0.075, 0.075, 9, 6.925), inner)
    assert_is_the_house(read(document, tmp_path))


def test_two_layers_that_look_alike_are_a_question(tmp_path):
    document = ezdxf.new()
    outline(document.modelspace(), masonry(), "A")
    outline(document.modelspace(), masonry(), "B 2", (30, 0))
    with pytest.raises(InputError, match=r'wall_layers=A (.|\n)*--set "dxf.wall_layers=B 2"'):
        read(document, tmp_path)
    assert read(document, tmp_path, wall_layers="b 2").placement.origin == (29.925, -0.075)
    with pytest.raises(InputError, match="names 'C', but no layer"):
        read(document, tmp_path, wall_layers="C")
