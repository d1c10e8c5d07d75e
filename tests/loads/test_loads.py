"""Loads against NBR 6120's tables and sums made by hand."""

from dataclasses import replace

import pytest

from buildings import box, frame, ring, wall
from estribo.loads.cases import building_loads
from estribo.loads.gravity import gravity_loads
from estribo.model.architecture import Roof, Room, Stair, Tank
from estribo.nbr.dead_loads import wall_kn_m2
from estribo.nbr.live_loads import USES, use_of
from special_buildings import with_core


@pytest.mark.parametrize(
    ("name", "building", "live"),
    [
        ("DORMITÓRIO 02", "residential", 1.5),
        ("Suite1", "residential", 1.5),
        ("A.S.", "residential", 2.0),
        ("Dorm.Casal", "residential", 1.5),
        ("Cozinha / Área de Serviço", "residential", 2.0),
        ("Sala", "residential", 1.5),
        ("Sala", "commercial", 2.5),
        ("Sala de aula 3", "commercial", 3.0),
        ("Hall íntimo", "residential", 1.5),
        ("Hall dos elevadores", "residential", 3.0),
        ("Varanda da suíte", "residential", 2.5),
        ("Depósito", "residential", 3.0),
        ("Depósito", "commercial", 5.0),
        ("Master Bedroom", "residential", 1.5),
        ("Offices", "commercial", 2.5),
        ("Archive", "commercial", 5.0),
        ("Casa de Máquinas", "residential", 30.0),
        ("Casa de Máq. Elevador", "residential", 30.0),
        ("Sala de Festas", "residential", 3.0),
        ("Cobertura verde", "residential", 3.0),
    ],
)
def test_live_load_by_room_name(name, building, live):
    assert USES[use_of(name, building)].live_kn_m2 == live


def test_names_match_whole_words_only():
    assert use_of("Salamandra", "residential") is None
    assert use_of("Sala de cofres", "residential") is None
    assert use_of("Acesso Elevador", "residential") is None
    assert use_of("Barrilete / Cx. d'água", "residential") == "tank"
    assert use_of("Caixa d’água", "residential") == "tank"


@pytest.mark.parametrize(
    ("material", "thickness", "weight"),
    [("clay-block", 0.13, 1.6), ("clay-block", 0.23, 2.3), ("clay-block", 0.16, 1.5), ("solid-brick", 0.21, 3.8)],
)
def test_wall_weight_is_near_table_2(material, thickness, weight):
    assert wall_kn_m2(material=material, thickness_m=thickness) == pytest.approx(weight, abs=0.15)


def furnished(storeys=2, roofs=(), settings=None, **contents):
    """A 10 x 6 m frame, with `contents` on the levels that its keys name: `walls_1=(...)`."""
    project = frame([0, 5, 10], [0, 6], storeys=storeys, settings=settings)
    levels = list(project.architecture.levels)
    for key, items in contents.items():
        field, index = key.split("_")
        levels[int(index)] = replace(levels[int(index)], **{field: tuple(items)})
    return replace(project, architecture=replace(project.architecture, levels=tuple(levels), roofs=roofs))


def total(loads, what):
    return sum(line.dead_kn_m * line.length_m for line in loads.lines if line.what == what)


def live(floor):
    return sum(area.live_kn_m2 * area.region.shape.area for area in floor.areas)


def test_every_square_metre_is_loaded_once_even_under_overlapping_rooms():
    rooms = [Room(name="Quarto", region=box(0, 0, 4, 6)), Room(name="Xyz", region=box(0, 0, 10, 6))]
    gravity = gravity_loads(furnished(rooms_1=rooms))
    assert live(gravity.floors[1]) == pytest.approx(24 * 1.5 + 36 * 3.0)
    assert live(gravity.floors[2]) == pytest.approx(60 * 1.0)
    assert {area.dead_kn_m2 for area in gravity.floors[2].areas} == {1.8}
    assert any(w.code == "unknown-room" and "Xyz" in w.message for w in gravity.warnings)


def test_a_tank_and_a_lift_machine_load_the_roof():
    project = furnished(
        rooms_1=[Room(name="Elevador", region=box(1, 1, 3, 3))], tanks_2=[Tank(region=box(6, 1, 8, 3), volume_m3=5)]
    )
    roof = gravity_loads(project).floors[2]
    assert live(roof) == pytest.approx(60 + 4 * 30)
    assert sum(a.dead_kn_m2 * a.region.shape.area for a in roof.areas if a.use == "tank") == pytest.approx(50)


def test_a_stated_tank_keeps_its_weight():
    roof = gravity_loads(furnished(settings={"loads.water_tank_m3": 8})).floors[2]
    assert sum(a.dead_kn_m2 * a.region.shape.area for a in roof.areas if a.use == "tank") == pytest.approx(80, rel=1e-3)


def test_a_roof_and_a_stair_keep_their_weight():
    roof = Roof(region=box(-0.5, -0.5, 10.5, 6.5), slope_deg=60, bottom_m=6.0, top_m=8.0)
    floors = gravity_loads(furnished(roofs=(roof,), stairs_0=[Stair(region=box(0, 0, 2, 4))])).floors
    assert total(floors[2], "roof") == pytest.approx(77 * 2 * 0.85)
    slab = gravity_loads(furnished(roofs=(replace(roof, concrete_m=0.1),))).floors
    assert total(slab[2], "roof") == pytest.approx(77 * 2 * (0.85 + 2.5))
    flight = 25 * (0.12 / 0.848 + 0.175 / 2) + 1.0
    assert [total(floor, "stair") for floor in floors] == pytest.approx([0, 8 * flight, 0], rel=1e-3)
    assert {line.start[1] for line in floors[1].lines} == {line.end[1] for line in floors[1].lines} == {0, 4}


def test_no_wall_is_lost():
    """Each is on the structure, or counted in the warning about the ground slab."""
    inner, garden = wall((2, 2), (2, 4), 2.5), wall((20, 0), (24, 0), 2.5)
    gravity = gravity_loads(furnished(walls_0=[inner], walls_1=[inner, garden]))
    each = 2.5 * wall_kn_m2(material="clay-block", thickness_m=0.2)
    assert [total(floor, "wall") for floor in gravity.floors] == pytest.approx([0, 2 * each, 0])
    assert any(f"{6 * each:.0f} kN of walls" in warning.message for warning in gravity.warnings)
    (loose,) = (warning.message for warning in gravity.warnings if warning.code == "wall-not-carried")
    assert f"At N1, {4 * each:.0f} kN" in loose and "(22.0, 0.0)" in loose


def test_wind_on_a_box_with_a_parapet():
    """V0 40, category III, class A; Ca = 1.194 is read from the chart at l1/l2 = 1.63, h/l1 = 0.68 (to 0.03)."""
    project = furnished(walls_2=ring(0, 0, 10, 6, height=1.0))
    loads = building_loads(project, gravity_loads(project))
    first, second = (case for case in loads.lateral if case.name in ("W90a", "W90b"))
    low, high = (0.613e-3 * (40 * 0.94 * (z / 10) ** 0.1) ** 2 for z in (5, 6))
    assert first.forces_kn == pytest.approx(
        [1.194 * 10.3 * force for force in (1.5 * low, 3 * low, 2.5 * high)], rel=0.03
    )
    assert abs(first.points[1][0] - second.points[1][0]) == pytest.approx(2 * 0.075 * 10.3, abs=0.01)


def test_combinations_of_a_home():
    project = furnished(rooms_1=[Room(name="Sala", region=box(0, 0, 10, 6))])
    loads = building_loads(project, gravity_loads(project))
    seen = {(c.factors["G1"], c.factors.get("Qr", 0), c.factors.get("W0a", 0)) for c in loads.ultimate}
    assert {(1.4, 1.4, 0), (1.4, 1.4, 0.84), (1.4, 0.7, 1.4), (1.0, 0, 1.4)} <= seen
    assert all(sum(case.startswith("W") for case in c.factors) <= 1 for c in loads.ultimate)
    assert loads.quasi_permanent.factors == {"G1": 1.0, "G2": 1.0, "Qr": 0.3, "Qs": 0.6}


def test_a_tank_with_no_slab_under_it_loads_the_beams():
    project = frame([0, 4], [0, 4], slab=None, settings={"loads.water_tank_m3": 3})
    assert total(gravity_loads(project).floors[1], "tank") == pytest.approx(30, rel=1e-3)


def test_a_block_gives_no_shelter_to_its_twin():
    def wind(project):
        return sum(building_loads(project, gravity_loads(project)).lateral[0].forces_kn)

    one, other = frame([0, 5], [0, 8]), frame([20, 25], [0, 8])
    storeys = tuple(
        replace(a, beams=a.beams + tuple(replace(x, mark=x.mark + "b") for x in b.beams), slabs=a.slabs + b.slabs)
        for a, b in zip(one.structure.storeys, other.structure.storeys, strict=True)
    )
    assert wind(replace(one, structure=replace(one.structure, storeys=storeys))) == pytest.approx(
        2 * wind(one), rel=0.06
    )


@pytest.mark.parametrize(
    ("level", "line", "thickness", "carried_m"),
    [
        (1, ((3, 2.5), (6, 2.5)), 0.2, 0.0),
        (1, ((3, 0), (3, 6)), 0.15, 3.5),
        (1, ((3, 2.5), (6, 2.5)), 0.3, 1.0),
        (1, ((3, 2.65), (6, 2.65)), 0.1, 3.0),
        (2, ((3, 2.5), (6, 2.5)), 0.2, 3.0),
    ],
    ids=["in a blade", "running on from it", "a third thicker", "lining it", "a parapet on its top"],
)
def test_a_wall_is_weighed_only_where_it_is_no_core(level, line, thickness, carried_m):
    project = with_core(storeys=2)
    levels = list(project.architecture.levels)
    levels[level] = replace(levels[level], walls=(wall(*line, height=2.0, thickness=thickness),))
    floors = gravity_loads(replace(project, architecture=replace(project.architecture, levels=tuple(levels)))).floors
    weight = sum(load.dead_kn_m * load.length_m for floor in floors for load in floor.lines)
    assert weight == pytest.approx(carried_m * 2.0 * wall_kn_m2(material="clay-block", thickness_m=thickness))
