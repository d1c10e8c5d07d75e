"""Columns of every shape, from the architect's file to the IFC and the sheets."""

import math
import re
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
import shapely

from buildings import frame
from estribo import design
from estribo.members.common.shapes import round_tie
from estribo.members.common.solids import floor_bodies
from estribo.model.bars import BarSet
from estribo.model.blades import Blade
from estribo.model.framing import Framing
from estribo.model.structure import Beam, Column
from estribo_adapters.ifc.write.structure import structure_text
from estribo_adapters.project.read import read_project
from estribo_adapters.project.write import project_text
from estribo_adapters.sheets import compose_sheets
from estribo_adapters.sheets.common.bars import LOOPS, crank_m, legs_text
from estribo_adapters.sheets.common.words import Words
from estribo_adapters.sheets.details.columns import column_details
from estribo_adapters.sheets.drawing.canvas import spread
from ifc.test_write import element_of, errors, parsed, triangles, volume
from shaped_columns import SHAPES, shaped_frame
from sheets.test_drawings import overprints, table_mass_kg, words

UPRIGHT = re.compile(r"(\d+) (N\d+) ø[\d.]+ C=\d+")
TIES = re.compile(r"(?:(\d+)x)?(\d+) (N\d+) ø[\d.]+ c/|\+ (?:(\d+)x)?(\d+) (N\d+)")


@pytest.fixture(scope="module")
def drawn(tmp_path_factory):
    drawing = shaped_frame(tmp_path_factory.mktemp("shaped"), storeys=1)
    return drawing, design(drawing.read())


@pytest.fixture(scope="module")
def stepped():
    """A round column, a wall-column, an L and a rectangle, each thinner over the second floor."""

    def column(one, thickness):
        if one.mark == "P1":
            return replace(one, round=True, bx_m=thickness + 0.2, by_m=thickness + 0.2)
        if one.mark == "P3":
            blades = [Blade(start=(0, 4), end=end, thickness_m=thickness) for end in ((1.2, 4), (0, 3))]
            return Column.core(blades, mark=one.mark)
        return replace(one, bx_m=thickness, by_m=1.4 if one.mark == "P2" else 3 * thickness)

    project = frame([0, 4], [0, 4], storeys=4)
    storeys = tuple(
        replace(storey, columns=tuple(column(one, 0.25 if index < 4 else 0.2) for one in storey.columns))
        for index, storey in enumerate(project.structure.storeys)
    )
    footings = tuple(replace(one, a_m=3.0, b_m=3.0) for one in project.structure.footings)
    structure = replace(project.structure, storeys=storeys, footings=footings)
    return design(replace(project, structure=structure), project.settings.updated({"structure.resize": False}))


def texts_of(results, name):
    details = [one for one in column_details(results, Words("en")) if one.name.split()[0] == name]
    return [(one, [text.text for text in one.drawing.texts]) for one in details]


def test_each_column_keeps_its_outline_and_passes(drawn):
    drawing, results = drawn
    lifts = [one for one in results.members if one.member.kind == "column" and one.member.origin == "architect"]
    assert sorted(one.member.bx_m for one in lifts if one.member.round) == [0.4, 0.4, 0.5]
    assert {one.design.status for one in lifts} == {"pass"}
    for at, shape in SHAPES.items():
        shape = shapely.affinity.translate(shape, *at)
        assert min((drawing.world(one.member.shape) ^ shape).area for one in lifts) < 0.03 * shape.area


def test_drawn_columns_come_back_from_the_project_file(drawn, tmp_path):
    project, path = drawn[1].project, tmp_path / "project.toml"
    path.write_text(project_text(project), encoding="utf-8")
    assert read_project(path).architecture.levels[0].columns == project.architecture.levels[0].columns


def test_a_round_column_is_a_circle_in_ifc_and_floors_stay_out_of_it(drawn):
    results = drawn[1]
    file = parsed(structure_text(results))
    lift = next(
        one for one in results.members if one.member.kind == "column" and one.member.bx_m == 0.5 and one.member.round
    )
    element, height = element_of(file, results, lift), lift.solids[0].top_m - lift.solids[0].bottom_m
    profile = element.Representation.Representations[0].Items[0].SweptArea
    assert (profile.is_a(), profile.Radius, element.Description) == ("IfcCircleProfileDef", 0.25, "ø50 cm")
    assert (lift.concrete_m3, lift.formwork_m2) == pytest.approx((math.pi / 16 * height, math.pi / 2 * height))
    floors = [
        solid.region.shape for one in results.members if one.member.kind in ("beam", "slab") for solid in one.solids
    ]
    assert shapely.distance(floors, shapely.Point(lift.member.centre)).min() == pytest.approx(0.25, abs=0.002)


@pytest.mark.parametrize(
    ("width", "aside", "half"), [(0.3, 0, 0.2), (0.5, 0, 0.1768), (0.2, 0.15, 0.1768), (0.2, 0.3, 0.15)]
)
def test_a_beam_bears_on_a_round_column_where_its_width_lies_in_it(width, aside, half):
    column = Column(mark="P1", centre=(0, 0), bx_m=0.5, by_m=0.5, round=True)
    beam = Beam(mark="V1", start=(0, aside), end=(4, aside), width_m=width, depth_m=0.5)
    (joint,) = Framing((column,), (beam,), ()).in_columns["V1"]
    assert (joint.from_m, joint.to_m) == (-half, half)


def test_a_jog_beside_a_column_keeps_a_body():
    column = Column(mark="P1", centre=(0, 0), bx_m=0.4, by_m=0.4, round=True)
    jog = Beam(mark="V1", start=(0, 0), end=(0.25, 0), width_m=0.14, depth_m=0.3)
    edge = Beam(mark="V2", start=(0.25, -1), end=(0.25, 0), width_m=0.14, depth_m=0.3)
    bodies = floor_bodies(Framing((column,), (jog, edge), ()), 3.0, on_ground=False)
    (own,) = bodies["V1"].solids
    assert max((own.region.shape & other.region.shape).area for other in bodies["V2"].solids) < 1e-6


def test_rings_and_cranked_bars_weigh_in_ifc_what_is_stated(stepped):
    lift = next(one for one in stepped.members if one.id == "P1@N3")
    assert any(bars.is_ring for bars in lift.design.bars)
    assert any(crank_m(bars) for bars in lift.design.bars if bars.role == "main")
    file = parsed(structure_text(replace(stepped, members=(lift,))))
    assert errors(file) == []
    for element, bars in zip(file.by_type("IfcReinforcingBar"), lift.design.bars, strict=True):
        assert 7850 * volume(triangles(element)) == pytest.approx(bars.mass_kg, rel=0.03)


@pytest.mark.parametrize("lang", ["pt", "en"])
def test_the_sheets_are_whole_and_legible(drawn, stepped, lang):
    for results in (drawn[1], stepped):
        sheets = compose_sheets(results, lang)
        assert {member.member.mark for member in results.members} <= words(sheets)
        assert table_mass_kg(sheets) == pytest.approx(results.steel_kg)
        assert [pair for sheet in sheets for pair in overprints(sheet)] == []


@pytest.mark.parametrize("mark", ["P1", "P2", "P3", "P4"])
def test_the_call_outs_add_up_to_the_bars(stepped, mark):
    called, placed = Counter(), Counter()
    for detail, texts in texts_of(stepped, mark):
        repeats = int(found[1]) if (found := re.search(r"\(x(\d+)\)", detail.name)) else 1
        for at, text in enumerate(texts):
            # A call-out ends with its length, and then the lifts that it is repeated in.
            lifts = re.search(r"\(x(\d+) lifts\)", next((one for one in texts[at:] if "C=" in one), ""))
            each = repeats * int(lifts[1] if lifts else 1)
            if found := UPRIGHT.search(text):  # or loose ties
                called[found[2]] += each * int(found[1])
            for found in TIES.finditer(text):
                times, count, name = found.groups()[:3] if found[2] else found.groups()[3:]
                called[name] += each * int(times or 1) * int(count)
    for bars in (bars for one in stepped.members if one.member.mark == mark for bars in one.design.bars):
        placed[bars.mark] += bars.count
    assert called == placed != Counter()


@pytest.mark.parametrize("mark", ["P1", "P2", "P3", "P4"])
def test_a_change_of_section_shows_what_becomes_of_each_bar(stepped, mark):
    texts = [text for _, own in texts_of(stepped, mark) for text in own]
    uprights = [b for b in next(m for m in stepped.members if m.id == f"{mark}@N3").design.bars if b.role not in LOOPS]
    assert "Top of lift 4" in texts
    for name in {bars.mark for bars in uprights}:
        same = [bars for bars in uprights if bars.mark == name]
        first, ends = same[0], same[0].path[-1][2] < 9
        fate = (
            "starters" if first.role == "starter" else "end" if ends else "go on" + ", cranked" * bool(crank_m(first))
        )
        assert any(
            text.startswith(f"{sum(b.count for b in same)} {name} ø{first.diameter_mm:g} {fate}") for text in texts
        )
    assert any(text.startswith("offset ") for text in texts) == any(map(crank_m, uprights))


def test_the_spacings_along_a_wall_lead_to_its_bars(stepped):
    detail, texts = next(one for one in texts_of(stepped, "P2") if "Lift 5" in one[0].name)
    row = [t for t in detail.drawing.texts if not t.angle_deg and re.fullmatch(r"(\d+x)?[\d.]+", t.text)]
    chain = max(([t for t in row if abs(t.y - first.y) < 0.1] for first in row), key=len)
    steps = [([1, *map(float, t.text.split("x"))])[-2:] for t in sorted(chain, key=lambda t: t.x)]
    read = np.cumsum([step for count, step in steps for _ in range(int(count))])
    mains = [b for b in next(m for m in stepped.members if m.id == "P2@N4").design.bars if b.role == "main"]
    ys = {round(100 * (b.path[0][1] + i * b.step[1] + 0.7), 1) for b in mains for i in range(b.count)}
    assert read == pytest.approx([*sorted(ys), 140], abs=0.3)


def test_a_ring_is_listed_by_hooks_diameter_and_overlap():
    path = round_tie(centre=np.zeros(3), size_m=0.34, diameter_mm=5)
    ring = BarSet(host="", role="tie", grade="CA-60", diameter_mm=5, path=path, mandrel=3)
    hook, diameter, overlap, _ = legs_text(ring, 27).split("+")
    assert diameter == "ø34"
    assert 2 * float(hook) + math.pi * 33.5 + float(overlap) == pytest.approx(100 * ring.length_m, abs=2.5)


def test_crowded_figures_keep_their_order():
    assert spread(np.array([0.0, 1.0, 2.0, 20.0]), np.full(4, 4.0)) == pytest.approx([-3, 1, 5, 20])
