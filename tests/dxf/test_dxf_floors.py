"""Several plans: which are floors, their order and alignment, and the levels made of them."""

import re
import shlex
from pathlib import Path

import numpy as np
import pytest
import shapely
from make_block_of_flats_dxf import write_block_of_flats_dxf
from scipy.spatial import KDTree
from shapely import box

from dxf_plans import AREA_M2, NAMES, UPSTAIRS, assumed, drawn, fence, house, label, moved, outline, read
from estribo import InputError, Settings
from estribo.layout.infer import infer_structure
from estribo_adapters import read_architecture
from estribo_adapters.dxf import words
from estribo_adapters.dxf.sources import read_drawings
from estribo_adapters.ifc.read import read_ifc

SAMPLES = Path(__file__).parents[2] / "sample_models"


def two_floors(at=(-20, 3.3), titles=("PLANTA BAIXA - TÉRREO", "PAVIMENTO SUPERIOR"), names=NAMES):
    document = drawn(title=titles[0])
    house(document.modelspace(), at=at, axes=UPSTAIRS, title=titles[1], names=names)
    return document


def wall_counts(architecture):
    return [len(level.walls) for level in architecture.levels]


def test_titles_order_the_plans_and_other_views_are_left_out(tmp_path):
    document = two_floors()
    space = document.modelspace()
    outline(space, box(20, 0, 30, 6) - box(20.15, 0.15, 29.85, 2.9) - box(20.15, 3.05, 29.85, 5.85), "PAREDES")
    label(space, "CORTE AA", (23, -2), 0.4)
    outline(space, box(0, 20, 5, 23.5) - box(0.1, 20.1, 4.9, 23.4), "PAREDES")
    label(space, "PLANTA DE COBERTURA", (0, 18), 0.4)  # at half the scale
    house(space, at=(40, 0), title="PLANTA DE LAYOUT")
    outline(space, box(-30, -10, 60, 30) - box(-29.8, -9.8, 59.8, 29.8), "PAREDES")  # the sheet's frame
    architecture = read(document, tmp_path)
    assert [level.name for level in architecture.levels] == ["Térreo", "Pavimento Superior", "Cobertura"]
    assert wall_counts(architecture) == [6, 7, 0]
    assert {level.floor_shape.bounds for level in architecture.levels} == {(0, 0, 10.15, 7.15)}
    assert "it repeats another plan" in next(w.message for w in architecture.warnings if w.code == "plan-left-out")


def test_the_guesses_given_back_as_settings_change_nothing(tmp_path):
    document = two_floors()
    first = read(document, tmp_path)
    again = read(document, tmp_path, **assumed(first))
    assert again.levels == first.levels
    assert again.assumptions == ()


def test_plans_with_no_titles_rise_from_left_to_right(tmp_path):
    assert wall_counts(read(two_floors((20, 0), ("Cobertura em telha cerâmica", "")), tmp_path)) == [6, 7, 0]


def test_an_order_that_cannot_be_told_is_a_question_whose_answers_work(tmp_path):
    document = two_floors((0, 20), ("", ""))
    with pytest.raises(InputError, match="order of its plans") as refusal:
        read(document, tmp_path)
    options = [shlex.split(line)[1] for line in re.findall("--set .*?    ", str(refusal.value))]
    found = [wall_counts(read(document, tmp_path, plans=option.removeprefix("dxf.plans="))) for option in options]
    assert sorted(found) == [[6, 7, 0], [7, 6, 0]]


def test_heights_repeats_and_the_roof(tmp_path):
    document = two_floors(titles=("Térreo", "Pavimento tipo"))
    assert "plan-in-doubt" in [warning.code for warning in read(document, tmp_path).warnings]
    architecture = read(document, tmp_path, repeat=3, heights_m="4; 2,8", roof="no-slab")
    assert [level.elevation_m for level in architecture.levels] == [0, 4, 6.8, 9.6, 12.4]
    assert wall_counts(architecture) == [6, 7, 7, 7, 0]
    assert (architecture.levels[-1].floor, [roof.bottom_m for roof in architecture.roofs]) == ((), [12.4])
    with pytest.raises(InputError, match="more than 200 storeys"):
        read(document, tmp_path, repeat=200)
    with pytest.raises(InputError, match="give 2, each"):
        read(document, tmp_path, heights_m="3")


def test_a_basement_lies_under_the_ground(tmp_path):
    architecture = read(two_floors(titles=("Térreo", "Subsolo")), tmp_path)
    assert [(level.name, level.elevation_m) for level in architecture.levels[:2]] == [("Subsolo", -3), ("Térreo", 0)]


def test_a_void_is_a_hole_in_its_floor_but_not_in_the_roof(tmp_path):
    document = two_floors(names={"Vazio": (5, 5.5), "Quarto": (2, 2)})
    _, upper, roof = read(document, tmp_path).levels
    assert (upper.floor_shape.area, roof.floor_shape.area) == pytest.approx((AREA_M2 - 2.85**2, AREA_M2), rel=0.001)
    assert read(document, tmp_path, voids="none").levels[1].floor_shape.area == pytest.approx(AREA_M2, rel=0.001)


def test_pilotis_under_flats(tmp_path):
    document = drawn(at=(25, 0), title="Pavimento tipo (2x)")
    space = document.modelspace()
    for x, y in [(x, y) for x in (0, 4, 10) for y in (0, 7)]:
        outline(space, box(x - 0.15, y - 0.15, x + 0.15, y + 0.15), "PILAR")
    outline(space, box(-0.075, 2.925, 4.075, 7.075) - box(0.075, 3.075, 3.925, 6.925), "PAREDES")
    label(space, "Térreo", (2, -2), 0.4)
    ground, first, *_ = architecture = read(document, tmp_path).levels
    assert (len(architecture), len(ground.columns)) == (4, 6)
    assert first.floor_shape.area == pytest.approx(AREA_M2, rel=0.04)


def test_a_basements_outer_wall_is_the_buildings(tmp_path):
    document = drawn(title="Subsolo")
    fence(document.modelspace(), gate_m=3.5)
    house(document.modelspace(), at=(30, 0), title="Térreo")
    _, ground, roof = read(document, tmp_path).levels
    assert (ground.floor_shape.area, roof.floor_shape.area) == pytest.approx((17.2**2, AREA_M2), rel=0.005)


def test_a_turned_plan_is_refused_with_an_option_that_works(tmp_path):
    document = moved(drawn(title="1º Pavimento"), turn=np.pi / 2, to=(30, 0))
    house(document.modelspace(), title="Térreo")
    with pytest.raises(InputError, match="rotated 270 degrees") as refusal:
        read(document, tmp_path)
    option = shlex.split(str(refusal.value).splitlines()[-1])[1]
    assert len(read(document, tmp_path, origins=option.removeprefix("dxf.origins=")).levels) == 3


def test_a_typical_floor_fills_the_numbers_that_titles_skip(tmp_path):
    document = two_floors(titles=("Térreo", "4º Pavimento"))
    assert "skip the floors numbered 2, 3" in read(document, tmp_path).warnings[0].message
    house(document.modelspace(), at=(20, 0), title="Pavimento tipo (3x)")
    assert wall_counts(read(document, tmp_path)) == [6, 6, 6, 6, 7, 0]


def test_a_balcony_ends_at_its_railing_and_a_void_at_its_diagonals(tmp_path):
    document = two_floors(at=(20, 0), names={})
    space = document.modelspace()
    for left in (20.5, 26):
        outline(space, box(left, 7.075, left + 3, 8.275), "GUARDA-CORPO")
        label(space, "Sacada", (left + 1, 7.6))
    label(space, "Estar", (24.5, 3))
    label(space, "Vazio", (27.7, 1.9))
    upper = read(document, tmp_path)
    assert "neither walls nor a cross" in upper.warnings[0].message
    for dx, dy in ((-1, -1), (-1, 1), (1, -1), (1, 1)):
        space.add_line((28 + dx * 0.3, 2 + dy * 0.3), (28 + dx * 1.5, 2 + dy * 1.5), dxfattribs={"layer": "X"})
    found = read(document, tmp_path)
    assert read(document, tmp_path, voids=assumed(found)["voids"]).levels == found.levels
    floor = found.levels[1].floor_shape
    assert floor.area == pytest.approx(AREA_M2 + 2 * 3 * 1.2 - 3**2, rel=0.01)


def test_one_file_a_floor(tmp_path):
    drawn(axes=UPSTAIRS, at=(3, 40)).saveas(tmp_path / "a.dxf")
    drawn().saveas(tmp_path / "b.DXF")
    with pytest.raises(InputError, match='--set "dxf.files=b.DXF; a.dxf"'):
        read(tmp_path)
    listed = read(tmp_path / "b.DXF", files="b.DXF; a.dxf")
    assert wall_counts(listed) == [6, 7, 0]
    assert {level.floor_shape.bounds for level in listed.levels} == {(0, 0, 10.15, 7.15)}
    (tmp_path / "a.dxf").rename(tmp_path / "1_pavimento.dxf")
    (tmp_path / "b.DXF").rename(tmp_path / "terreo.DXF")
    assert wall_counts(read_architecture(tmp_path)) == [6, 7, 0]


@pytest.mark.parametrize(
    ("title", "rank", "repeats"),
    [
        ("2º SUBSOLO", -2, None),
        ("Planta baixa térreo esc. 1:50", 0, None),
        ("Segundo andar", 2, None),
        ("3RD FLOOR PLAN", 3, None),
        ("Pavimento tipo - 2º ao 9º pav.", 2, 8),
        ("TIPO (x12)", 500, 12),
        ("1º, 2º e 3º pavimentos", 1, 3),
        ("2º e 3º pav. esc. 1:50", 2, 2),
        ("1º ao 4º pavimentos", 1, 4),
        ("Pavimento tipo - 6 pavimentos", 500, 6),
        ("Planta baixa 1/100", None, None),
        ("Quarto", None, None),
    ],
)
def test_titles(title, rank, repeats):
    assert (words.floor_rank(title), words.repeats(title)) == (rank, repeats)


def test_the_sample_gives_nearly_the_structure_of_its_ifc(tmp_path):
    settings = Settings().updated({"dxf.heights_m": "2.88; 2.88; 2.6"})
    plans, model = read_architecture(SAMPLES / "block_of_flats.dxf", settings), read_ifc(SAMPLES / "block_of_flats.ifc")
    made, kept = (
        read_drawings(x, "")[0] for x in (write_block_of_flats_dxf(tmp_path / "a.dxf"), SAMPLES / "block_of_flats.dxf")
    )
    assert (made.pens, made.texts) == (kept.pens, kept.texts)
    assert np.array_equal(made.lines.ends, kept.lines.ends)
    assert [(x.name, x.elevation_m) for x in plans.levels] == [(x.name, x.elevation_m) for x in model.levels]
    for ours, theirs in zip(plans.levels[1:], model.levels[1:], strict=True):
        a, b = (shapely.transform(x.floor_shape, y.placement.to_world) for x, y in ((ours, plans), (theirs, model)))
        assert (a ^ b).area < 0.005 * b.area
        assert len(ours.openings) == len(theirs.openings)
        assert [[f.risers for f in s.flights] for s in ours.stairs] == [[8, 8]] * len(theirs.stairs)
    ours, theirs = (infer_structure(each, settings).structure.storeys[:-1] for each in (plans, model))
    assert len(ours[1].columns) == pytest.approx(len(theirs[1].columns), abs=2)
    a, b = (sum(beam.length_m for storey in each for beam in storey.beams) for each in (ours, theirs))
    assert a == pytest.approx(b, rel=0.05)
    a, b = (
        y.placement.to_world(np.array([c.centre for c in x[1].columns])) for x, y in ((ours, plans), (theirs, model))
    )
    assert (KDTree(b).query(a)[0] < 0.5).mean() >= 0.75
