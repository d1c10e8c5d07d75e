"""The ways in which architects draw things, each on a one-room house of 8 x 5 m."""

import math
from pathlib import Path
from typing import Any

import pytest
import shapely
from ifc_builder import Builder
from shapely import Point, Polygon, affinity, box

from estribo.model.architecture import Architecture, Level, Wall
from estribo.model.errors import InputError
from estribo_adapters.ifc.read import read_ifc, words

PLAN = box(0, 0, 8, 5)
SIDES = {"front": box(0, 0, 8, 0.2), "back": box(0, 4.8, 8, 5), "left": box(0, 0.2, 0.2, 4.8)}
SIDES["right"] = box(7.8, 0.2, 8, 4.8)


class House:
    def __init__(self, folder: Path, *, slabs: tuple[float, ...] = (0, 3), without: str = "", **options: Any) -> None:
        self.path = folder / "house.ifc"
        self.ifc = Builder("Casa", **options)
        self.storey = self.ifc.storey("Térreo", 0)
        self.walls = {side: self.add("IfcWall", shape, 0, 2.85) for side, shape in SIDES.items() if side not in without}
        for top_m in slabs:
            self.add("IfcSlab", PLAN, top_m - 0.15, top_m)

    def add(self, ifc_class: str, shape: Polygon, bottom_m: float, top_m: float, name: str = "", **more: Any) -> Any:
        return self.ifc.element(ifc_class, name, self.storey, [self.ifc.prism(shape, bottom_m, top_m)], **more)

    def upright(self, ifc_class: str, elevation: Polygon, from_y_m: float, to_y_m: float) -> Any:
        return self.ifc.element(ifc_class, "", self.storey, [self.ifc.profile(elevation, from_y_m, to_y_m)])

    def read(self) -> Architecture:
        self.found = read_ifc(self.ifc.write(self.path))
        return self.found

    def wall_at(self, level: Level, x: float, y: float) -> Wall:
        (wall,) = (
            w for w in level.walls if shapely.transform(w.shape, self.found.placement.to_world).covers(Point(x, y))
        )
        return wall


def elevations(architecture: Architecture) -> list[float]:
    return [level.elevation_m for level in architecture.levels]


def test_finishes_ceilings_landings_terrain_and_datums_make_no_level(tmp_path: Path) -> None:
    house = House(tmp_path)
    house.add("IfcSlab", box(0.2, 0.2, 7.8, 4.8), 0, 0.04)
    house.add("IfcSlab", box(0.2, 0.2, 7.8, 4.8), 2.3, 2.32)
    house.add("IfcSlab", box(0.2, 0.2, 2.6, 1.4), 1.4, 1.5)
    house.add("IfcSlab", box(-20, -20, 30, 30), -1.2, -0.9)
    house.add("IfcSlab", box(8, 0, 14, 5), -0.15, -0.02)
    house.ifc.storey("Forro", 1.9)
    found = house.read()
    assert [(level.name, level.elevation_m) for level in found.levels] == [("Térreo", 0), ("Cobertura", 3)]
    assert [level.floor_shape.area for level in found.levels] == pytest.approx([40, 40])


def test_a_walled_yard_is_no_floor(tmp_path: Path) -> None:
    house = House(tmp_path, slabs=(3,))
    plot = box(-5, -5, 15, 10)
    house.add("IfcSlab", plot, -0.15, 0)
    house.add("IfcWall", plot.difference(plot.buffer(-0.15)), 0, 2.4)
    assert house.read().levels[0].floor_shape.area == pytest.approx(40, abs=0.01)


def test_a_dropped_balcony_joins_its_floor_and_a_canopy_is_reported(tmp_path: Path) -> None:
    house = House(tmp_path)
    house.add("IfcSlab", box(2, -1.5, 6, 0), 2.6, 2.7)
    house.add("IfcSlab", box(0, 5, 8, 8), 2.2, 2.3)
    found = house.read()
    assert elevations(found) == [0, 3]
    assert found.levels[1].floor_shape.area == pytest.approx(46)
    assert [(notice.code, "24.0 m2 at 2.30 m" in notice.message) for notice in found.warnings] == [
        ("slab-left-out", True)
    ]


def test_the_lowest_level_needs_no_slab_and_foundation_walls_make_none(tmp_path: Path) -> None:
    house = House(tmp_path, slabs=(3,))
    for shape in SIDES.values():
        house.add("IfcWall", shape, -1.2, 0)
    found = house.read()
    assert elevations(found) == [0, 3]
    assert [wall.height_m for wall in found.levels[0].walls] == [2.85] * 4


@pytest.mark.parametrize(("storey", "levels"), [("Pilotis", [-3, 0, 3]), ("Fundação", [0, 3])])
def test_a_bare_floor_under_the_building_is_a_level_unless_it_is_the_foundation(tmp_path, storey, levels):
    house = House(tmp_path, slabs=(-3, 0, 3))
    house.ifc.storey(storey, -3)
    assert elevations(house.read()) == levels


def test_a_basement_lies_under_the_ground(tmp_path: Path) -> None:
    house = House(tmp_path, slabs=(-3, 0, 3))
    for shape in SIDES.values():
        house.add("IfcWall", shape, -3, -0.15)
    found = house.read()
    assert (elevations(found), found.ground_m, found.levels[0].name) == ([-3, 0, 3], 0, "Nível -3,00")


def test_a_slope_from_the_basement_is_a_ramp_and_no_roof(tmp_path: Path) -> None:
    house = House(tmp_path, slabs=(-3, 0, 3))
    for shape in SIDES.values():
        house.add("IfcWall", shape, -3, -0.15)
    house.upright("IfcSlab", Polygon([(8, -3.15), (23, -0.15), (23, 0), (8, -3)]), 0, 3)
    found = house.read()
    assert (found.roofs, [notice.message[:22] for notice in found.warnings]) == ((), ["Ramps are not designed"])


def test_rooms_stand_in_for_a_missing_slab_and_copies_count_once(tmp_path: Path) -> None:
    house = House(tmp_path, slabs=(0, 6))
    upper = house.ifc.storey("Superior", 3)
    for shape in SIDES.values():
        house.add("IfcWall", shape, 3, 5.85)
    for number in "12":
        house.ifc.space("Quarto", number, upper, box(0.2, 0.2, 7.8, 4.8), 2.7)
    level = house.read().levels[1]
    assert (level.name, level.elevation_m, level.floor_shape.area) == ("Superior", 3, pytest.approx(40))
    assert [(room.name, room.height_m) for room in level.rooms] == [("Quarto", 2.7)]


def test_walls_alone_are_refused(tmp_path: Path) -> None:
    with pytest.raises(InputError, match=r"house\.ifc: no floors can be inferred"):
        House(tmp_path, slabs=()).read()


def test_bare_slabs_are_a_building_only_if_there_are_several(tmp_path: Path) -> None:
    stack = House(tmp_path, slabs=(0, 3, 6), without="front back left right", rotation_deg=25).read()
    assert (elevations(stack), stack.placement.angle_deg) == ([0, 3, 6], pytest.approx(25))
    with pytest.raises(InputError, match="no building"):
        House(tmp_path, slabs=(0,), without="front back left right").read()


def test_the_small_roof_of_a_lift_is_a_level(tmp_path: Path) -> None:
    house = House(tmp_path)
    shaft = box(1, 1, 3, 3)
    house.add("IfcWall", shaft.difference(shaft.buffer(-0.15)), 3, 4.3)
    house.add("IfcSlab", shaft, 4.3, 4.4)
    assert [(level.name, level.elevation_m) for level in house.read().levels][1:] == [
        ("Nível 3,00", 3),
        ("Cobertura", 4.4),
    ]


def test_a_gable_joins_the_wall_under_it_and_a_pitched_roof_makes_no_level(tmp_path: Path) -> None:
    house = House(tmp_path, slabs=(0,))
    house.upright("IfcWall", Polygon([(0, 2.85), (8, 2.85), (4, 4.85)]), 0, 0.2)
    for eave_m in (0, 8):
        for lift_m in (0, 0.1):  # boarding, and tiles on it
            slope = Polygon([(eave_m, 2.85), (4, 4.85), (4, 4.95), (eave_m, 2.95)])
            house.upright("IfcSlab", affinity.translate(slope, 0, lift_m), 0, 5)
    found = house.read()
    (level,) = found.levels
    assert len(level.walls) == 4
    assert house.wall_at(level, 4, 0.1).height_m == pytest.approx(2.85 + 2 / 2)
    assert [roof.slope_deg for roof in found.roofs] == pytest.approx([math.degrees(math.atan(0.5))] * 2, abs=0.1)
    assert sum(roof.region.shape.area for roof in found.roofs) == pytest.approx(40)


def test_a_wall_and_a_window_that_pass_a_floor_are_on_both_levels(tmp_path: Path) -> None:
    house = House(tmp_path, without="front")
    wall = house.add("IfcWall", SIDES["front"], -0.15, 5)
    void = house.ifc.void(wall, house.ifc.prism(box(2, -2, 3, 2), 2, 4))
    house.ifc.filling("IfcWindow", "", house.storey, void, (2.5, 0.05), 0, (1.1, 2, 4, 0.2))
    levels = house.read().levels
    assert [house.wall_at(level, 4, 0.1).height_m for level in levels] == [3, 2]
    openings = [(o.length_m, o.depth_m, o.sill_m, o.head_m) for level in levels for o in level.openings]
    assert openings == [pytest.approx((1.1, 0.25, 2, 3)), pytest.approx((1.1, 0.25, 0, 1))]


def test_leaves_and_parts_are_one_wall(tmp_path: Path) -> None:
    house = House(tmp_path, without="back")
    house.add("IfcWall", box(0, -0.03, 8, 0), 0, 2.85, material="Reboco")
    house.add("IfcWall", box(0.2, 0.2, 7.8, 0.25), 0, 2.85, material="Gesso acartonado")
    layered = house.ifc.element("IfcWall", "", house.storey)
    for part in (box(0, 4.8, 8, 4.94), box(0, 4.94, 8, 5)):
        body = [house.ifc.prism(part, 0, 2.85)]
        house.ifc.element("IfcBuildingElementPart", "", layered, body, material="Bloco de concreto")
    level = house.read().levels[0]
    front, back = house.wall_at(level, 4, 0.1), house.wall_at(level, 4, 4.9)
    assert len(level.walls) == 4
    assert (front.thickness_m, front.material, len(front.source_guids)) == (0.28, "clay-block", 3)
    assert (back.thickness_m, back.material) == (0.2, "concrete-block")


def test_a_ring_of_wall_is_four_walls(tmp_path: Path) -> None:
    house = House(tmp_path, without="front back left right")
    house.add("IfcWall", shapely.union_all(list(SIDES.values())), 0, 2.85)
    walls = house.read().levels[0].walls
    assert sorted(wall.length_m for wall in walls) == pytest.approx([4.6, 4.6, 8, 8], abs=2e-3)
    assert {(wall.thickness_m, wall.height_m) for wall in walls} == {(0.2, 2.85)}


def test_a_curved_wall_is_chords_of_the_same_weight(tmp_path: Path) -> None:
    house = House(tmp_path, without="right")
    arc = Point(8, 2.5).buffer(2.5).difference(Point(8, 2.5).buffer(2.3)).intersection(box(8, 0, 11, 5))
    guid = house.add("IfcWall", arc, 0, 2.85).GlobalId
    chords = [wall for wall in house.read().levels[0].walls if guid in wall.source_guids]
    assert len(chords) >= 4
    assert sum(wall.shape.area for wall in chords) == pytest.approx(arc.area, rel=0.05)


def test_a_wall_with_its_openings_already_cut(tmp_path: Path) -> None:
    house = House(tmp_path, without="front")
    house.upright("IfcWall", box(0, 0, 8, 2.85).difference(box(1, 0, 1.9, 2.1) | box(4, 1, 6, 2.2)), 0, 0.2)
    level = house.read().levels[0]
    wall = house.wall_at(level, 1.5, 0.1)
    assert (wall.length_m, wall.height_m) == (8, 2.85)
    openings = sorted((o.length_m, o.sill_m, o.head_m) for o in level.openings)
    assert openings == [pytest.approx((0.9, 0, 2.1)), pytest.approx((2, 1, 2.2))]


def test_curtain_walls_are_glass_and_railings_and_skylights_are_nothing(tmp_path: Path) -> None:
    house = House(tmp_path, without="front")
    curtain = house.ifc.element("IfcCurtainWall", "", house.storey)
    for x in range(0, 8, 2):
        house.ifc.element("IfcPlate", "", curtain, [house.ifc.prism(box(x, 0.08, x + 2, 0.1), 0, 2.85)])
    house.add("IfcRailing", SIDES["front"], 3, 4.1)
    house.add("IfcWindow", box(3, 2, 4, 3), 3, 3.2)
    ground, roof = house.read().levels
    wall = house.wall_at(ground, 4, 0.09)
    assert (wall.material, wall.length_m) == ("glass", 8)
    assert roof.walls == roof.openings == ()


@pytest.mark.parametrize("without", ["", "front"])
def test_a_revolving_door_is_an_opening_over_its_whole_drum(tmp_path, without):
    house = House(tmp_path, without=without)
    house.add("IfcDoor", Point(4, 0.1).buffer(1.5), 0, 2.4)
    (door,) = house.read().levels[0].openings
    assert (door.length_m, door.depth_m, door.head_m) == pytest.approx((3, 3, 2.4), abs=0.01)


def test_only_concrete_members_are_kept(tmp_path: Path) -> None:
    house = House(tmp_path, slabs=(0, 3, 6))
    for top_m in (6, 5.9):
        house.add("IfcColumn", box(2, 2, 2.2, 2.5), -1, top_m)
    house.add("IfcColumn", Point(6, 2).buffer(0.2), 0, 2.85, material="Concreto")
    house.add("IfcColumn", box(4, 2, 4.2, 2.2), 0, 2.85, "Esteio", material="Madeira")
    house.add("IfcBeam", box(0, 3, 8, 3.2), 2.5, 3)
    house.add("IfcBeam", box(0, 4, 8, 4.06), 2.8, 3, "Caibro")
    found = house.read()
    sizes = [sorted((column.bx_m, column.by_m) for column in level.columns) for level in found.levels]
    assert sizes == [[(0.2, 0.5), (0.4, 0.4)], [(0.2, 0.5)], []]
    assert [(beam.length_m, beam.width_m, beam.depth_m) for beam in found.levels[1].beams] == [(8, 0.2, 0.5)]
    (notice,) = found.warnings
    assert notice.code == "out-of-scope"
    assert all("1 x Caibro; 1 x Esteio" in text for text in (notice.message, notice.message_pt))


def test_a_tank_is_known_by_name_but_a_space_stays_a_room(tmp_path: Path) -> None:
    house = House(tmp_path)
    house.add("IfcBuildingElementProxy", box(1, 1, 3, 2), 3, 4, "CAIXA D’ÁGUA 2000 L")
    house.ifc.space("Reservatório", "1", house.storey, box(1, 1, 3, 3), 2.5)
    ground, roof = house.read().levels
    assert ([room.name for room in ground.rooms], ground.tanks) == (["Reservatório"], ())
    assert [tank.volume_m3 for tank in roof.tanks] == [2]


def test_an_element_without_a_body_is_reported(tmp_path: Path) -> None:
    house = House(tmp_path)
    house.ifc.element("IfcWall", "Parede perdida", house.storey)
    assert [(notice.code, "Parede perdida" in notice.message) for notice in house.read().warnings] == [
        ("unread-element", True)
    ]


@pytest.mark.parametrize(("rotation_deg", "expected_deg"), [(20, 20), (200, 20), (110, -70)])
def test_a_symmetric_building_takes_the_smallest_turn(tmp_path: Path, rotation_deg: float, expected_deg: float) -> None:
    assert House(tmp_path, rotation_deg=rotation_deg).read().placement.angle_deg == pytest.approx(expected_deg)


def test_map_coordinates_in_the_shapes_themselves(tmp_path: Path) -> None:
    def read(angle_deg: float, x: float, y: float) -> tuple[Level, ...]:
        house = House(tmp_path, slabs=(), without="front back left right", unit="mm")
        walls = [("IfcWall", shape, 0, 2.85) for shape in (*SIDES.values(), box(3, 0.2, 3.15, 3))]
        for ifc_class, shape, bottom_m, top_m in (*walls, ("IfcSlab", PLAN, -0.15, 0), ("IfcSlab", PLAN, 2.85, 3)):
            house.add(ifc_class, affinity.translate(affinity.rotate(shape, angle_deg, (0, 0)), x, y), bottom_m, top_m)
        return house.read().levels

    assert read(123.4, 612_345.678, 7_400_000.5) == read(0, 0, 0)


@pytest.mark.parametrize(
    ("materials", "label", "expected"),
    [
        (["Bloco de concreto estrutural", "Argamassa"], "", "concrete-block"),
        (["Concreto celular autoclavado"], "", "aerated-block"),
        (["Tijolo maciço"], "", "solid-brick"),
        (["Concrete, Cast-in-Place"], "", "concrete"),
        (["Lã de vidro", "Gesso acartonado"], "", "drywall"),
        (["Plasterboard", "Bloco cerâmico"], "", "clay-block"),
        (["Vidro temperado"], "", "glass"),
        (["Pintura"], "Parede Drywall 95", "drywall"),
        ([], "Genérica 15 cm", "clay-block"),
    ],
)
def test_wall_materials(materials: list[str], label: str, expected: str) -> None:
    assert words.wall_material([words.plain(name) for name in materials], words.plain(label)) == expected
