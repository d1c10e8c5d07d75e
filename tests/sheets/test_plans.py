"""Plans, read as a carpenter and a steel fixer would read them."""

import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
import shapely

from buildings import box, frame
from estribo import design
from estribo.model.checks import Design
from estribo.model.framing import Framing
from estribo.model.geometry import Region, Solid, axes, point
from estribo.model.structure import Beam, Slab
from estribo_adapters.sheets.common.grid import grid_of
from estribo_adapters.sheets.common.grid_lines import gaps_cm
from estribo_adapters.sheets.common.levels import named
from estribo_adapters.sheets.common.paper import PAPERS
from estribo_adapters.sheets.common.words import Words
from estribo_adapters.sheets.drawing.canvas import Canvas
from estribo_adapters.sheets.plans.cambers import cambers_of, draw_cambers
from estribo_adapters.sheets.plans.chains import draw_chains
from estribo_adapters.sheets.plans.formwork import formwork_details
from estribo_adapters.sheets.plans.location import location_details
from estribo_adapters.sheets.plans.slabs import slab_details
from estribo_adapters.sheets.plans.slices import Plane, cut
from sheet_faults import drawing_faults

TURN = 25.0


def turned(at):
    return point(np.array(at) @ axes(TURN) + (7.0, 0.0))


def winged():
    """A bay with a shaft, a bay turned by 25 degrees, and a wedge between them."""
    project = frame([0, 4], [0, 4], settings={"structure.resize": False})
    base, floor = project.structure.storeys
    columns = tuple(
        replace(c, mark=f"P{n}", centre=turned(c.centre), angle_deg=TURN) for n, c in enumerate(floor.columns, 5)
    )
    beams = tuple(
        replace(b, mark=f"V{n}", start=turned(b.start), end=turned(b.end)) for n, b in enumerate(floor.beams, 5)
    )
    beams += tuple(
        Beam(mark=f"V{n}", start=(4, y), end=turned((0, y)), width_m=0.19, depth_m=0.4) for n, y in ((9, 0), (10, 4))
    )
    slabs = (
        replace(floor.slabs[0], region=replace(floor.slabs[0].region, holes=(box(1.0, 1.2, 1.8, 1.7).outline,))),
        Slab(mark="L2", region=Region(((4, 0), turned((0, 0)), turned((0, 4)), (4, 4))), thickness_m=0.12),
        Slab(mark="L3", region=Region(tuple(map(turned, floor.slabs[0].region.outline))), thickness_m=0.1, drop_m=0.05),
    )
    storeys = tuple(
        replace(one, columns=one.columns + columns, beams=one.beams + beams, slabs=own)
        for one, own in ((base, ()), (floor, slabs))
    )
    pads = project.structure.footings
    pads += tuple(replace(pads[0], mark=f"S{c.mark[1:]}", columns=(c.mark,), centre=c.centre) for c in columns)
    return replace(project, structure=replace(project.structure, storeys=storeys, footings=pads))


@cache
def designed():
    return design(winged())


@cache
def drawn(details, size="A1", lang="en"):
    return list(details(designed(), Words(lang, paper=PAPERS[size])))


def cells(detail):
    return [text.text for text in detail.drawing.texts]


def read(reference, grid):
    """`B+45` as a direction and a station along it."""
    name, gap = re.fullmatch(r"(\w+'*)([+-][\d.]+)", reference).groups()
    family, way = next((f, way) for f in grid.families for way in (0, 1) if name in f.stations_m[way])
    return family.frame[way], family.stations_m[way][name] + float(gap) / 100


def place(references, grid):
    return np.linalg.solve(*map(np.array, zip(*(read(one, grid) for one in references), strict=True)))


def test_a_turned_wing_has_axes_of_its_own():
    main, wing = grid_of(winged().structure).families
    assert main.stations_m == ({"1": 0, "2": 4}, {"A": 0, "B": 4})
    assert wing.angle_deg == TURN
    crossing = np.array([wing.stations_m[0]["2'"], wing.stations_m[1]["B'"]]) @ wing.frame
    assert crossing == pytest.approx(turned((4, 4)), abs=0.002)


def test_the_fixed_point_is_on_the_face_that_a_shrinking_column_keeps():
    structure = frame([0, 4], [0, 5], column=(0.4, 0.3)).structure
    base, floor = structure.storeys
    upper = tuple(replace(c, bx_m=0.2, centre=(c.centre[0] - 0.1, c.centre[1])) for c in floor.columns)
    grid = grid_of(replace(structure, storeys=(base, replace(floor, columns=upper))))
    assert grid.fixed["P4"] == pytest.approx((3.8, 5))
    assert grid.origin == pytest.approx((-0.2, 0))


@pytest.mark.parametrize("seed", range(8))
def test_every_face_of_a_beam_can_be_measured_from_an_axis(seed):
    rng = np.random.default_rng(seed)
    xs, ys = (np.cumsum(rng.integers(300, 600, 4)) / 100 for _ in "xy")
    structure = frame(xs.tolist(), ys.tolist()).structure
    floor, more = structure.storeys[1], []
    for number in range(5):
        i, j = rng.integers(0, 3, 2)
        x, y = round(xs[i] + rng.uniform(0.5, 2.5), 2), round(ys[j] + rng.uniform(0.5, 2.5), 2)
        start, end = ((x, ys[j]), (x, ys[j + 1])) if number % 2 else ((xs[i], y), (xs[i + 1], y))
        more.append(Beam(mark=f"V2{number}", start=start, end=end, width_m=0.14, depth_m=0.4))
    canvas, grid, beams = Canvas(), grid_of(structure), floor.beams + tuple(more)
    draw_chains(canvas, Framing.of(replace(floor, beams=beams)), grid, 20)
    for way in (0, 1):
        steps = [
            (*sorted(round(end[way] * 50) for end in one.ends), round(10 * float(canvas.texts[one.figure].text)))
            for one in canvas.dimensions
            if abs(one.along[way]) > 0.99
        ]
        assert all(last - first == figure for first, last, figure in steps)  # in mm
        known = {round(1000 * at) for at in grid.families[0].stations_m[way].values()}
        for _ in steps:
            known |= {end for *ends, _ in steps if known & set(ends) for end in ends}
        across = [beam for beam in beams if abs(beam.along[way]) < 0.01]
        assert {round(1000 * b.start[way] + side * 500 * b.width_m) for b in across for side in (-1, 1)} <= known


def test_a_chain_adds_up_to_its_whole():
    assert sum(map(float, gaps_cm([1.002 * step for step in range(11)]))) == 1002


def test_the_tables_set_out_every_column_and_skew_beam():
    structure, details = designed().project.structure, drawn(formwork_details)
    grid, floor = grid_of(structure), structure.storeys[1]
    table = cells(next(one for one in details if one.name == "Columns: N1"))
    for column in floor.columns:
        row = table[table.index(column.mark) :]
        assert place(row[3:5], grid) == pytest.approx(column.centre, abs=0.005)
        assert row[5] == "ends"
    table = cells(next(one for one in details if one.name == "Points: N1"))
    points = [place(table[at + 1 : at + 3], grid) for at, cell in enumerate(table) if cell.startswith("#")]
    for end in (floor.beams[-1].start, floor.beams[-1].end):
        assert min(np.linalg.norm(np.subtract(points, end), axis=1)) < 0.005


def test_the_quantities_are_those_of_the_floor():
    table = cells(next(one for one in drawn(formwork_details) if one.name == "Quantities of each floor: N1"))
    assert float(table[table.index("Columns") + 1]) == pytest.approx(8 * 0.3 * 0.3 * 3)
    own = sum(one.concrete_m3 for one in designed().members if one.storey == "N1")
    assert float(table[-2]) == pytest.approx(own, abs=0.005)


def test_the_location_table_gives_characteristic_loads():
    table = cells(next(one for one in drawn(location_details) if "characteristic" in one.name))
    for column in designed().project.structure.storeys[0].columns:
        pad = next(one for one in designed().members if getattr(one.member, "columns", ()) == (column.mark,))
        x, y, most, least = map(float, table[table.index(column.mark) :][3:7])
        assert (x / 100, y / 100) == pytest.approx(column.centre, abs=0.003)
        assert (most, least) == pytest.approx((pad.design.forces["Nk_kN"], pad.design.forces["Nk_min_kN"]), abs=0.5)


def test_cuts_through_a_holed_prism_a_frustum_and_a_flight():
    def area(solid, way, at):
        return sum(shape.area for shape in cut([solid], Plane(way, at)))

    holed = Solid(replace(box(0, 0, 4, 3), holes=(box(1, 1, 2, 2).outline,)), 0.0, 0.1)
    assert area(holed, 0, 1.5) == pytest.approx(0.3)
    pad = Solid(box(-1, -1, 1, 1), 0.0, 0.4, top=tuple((0.2 * x, 0.2 * y) for x, y in box(-1, -1, 1, 1).outline))
    assert area(pad, 0, 0.1) == pytest.approx((2 + 0.4) / 2 * 0.4)
    assert area(pad, 1, 0.6) == pytest.approx((2 + 1.2) / 2 * 0.2)
    flight = Solid(Region(((0, 0), (2, 0), (2, 1), (0, 1))), 0.0, 1.0, side=((0, 0), (2, 0), (2, 1)))
    assert (area(flight, 0, 0.5), area(flight, 1, 1.0)) == pytest.approx((1.0, 0.5))


def test_a_section_shows_depths_drops_and_levels():
    (section,) = (one for one in drawn(formwork_details, "A3", "pt") if one.name == "Corte I-I: N1")
    assert {"L1 h=12", "L3 h=10 (-5)", "V3", "50", "300", "+3.00", "+0.00"} <= set(cells(section))


def test_a_camber_stands_where_it_was_checked():
    beam, slab = (next(one for one in designed().members if one.id == name) for name in ("V3@N1", "L1@N1"))
    assert not [*cambers_of(beam), *cambers_of(slab)]
    spans = {"camber_span_1_cm": 0.0, "camber_span_1_at_m": 1.0, "camber_span_2_cm": 1.5, "camber_span_2_at_m": 3.0}
    assert list(cambers_of(replace(beam, design=Design(forces=spans)))) == [((0, 3), 1.5)]
    bays = {"camber_cm": 1.0, "camber_bay_1_cm": 1.0, "camber_bay_1_x_m": 2.0, "camber_bay_1_y_m": 2.5}
    canvas, grid = Canvas(), grid_of(designed().project.structure)
    draw_cambers(canvas, replace(slab, design=Design(forces=bays)), grid, 20, Words("pt"))
    assert [text.text for text in canvas.texts] == ["CF=1 (1+200; B-150)"]


def test_only_floors_that_follow_each_other_are_named_as_a_range():
    storeys = frame([0, 4], [0, 4], storeys=8).structure.storeys
    assert named([*storeys[1:6], storeys[7]], storeys) == "N1 … N5, N7 (x6)"


@pytest.mark.parametrize(("size", "lang"), [("A1", "en"), ("A3", "pt")])
def test_plans_fit_their_paper_are_legible_and_list_what_they_call_out(size, lang):
    field = PAPERS[size].field
    for detail in (
        one for each in (location_details, formwork_details, slab_details) for one in drawn(each, size, lang)
    ):
        assert list(drawing_faults(detail.drawing)) == []
        assert detail.box.width <= field.width
        assert detail.box.height <= field.height
    slabs = drawn(slab_details, size, lang)
    for detail in slabs:
        called = [re.findall(r"(\d+) N\d+", text) for text in cells(detail) if re.match(r"\d+ N\d+.* [ø<+]", text)]
        assert sum(int(count) for counts in called for count in counts) == sum(row.count for row in detail.rows)
    steel = sum(one.steel_kg for one in designed().members if one.member.kind == "slab")
    assert sum(row.mass_kg for detail in slabs for row in detail.rows) == pytest.approx(steel)


def test_the_bars_round_a_shaft_are_enlarged_and_placed_from_the_axes():
    grid = grid_of(designed().project.structure)
    (detail,) = (one for one in drawn(slab_details) if one.name.startswith("Bottom, enlargement 1"))
    assert detail.scales == (25,)
    trim = [bars for one in designed().members if one.id == "L1@N1" for bars in one.design.bars if bars.role == "edge"]
    straight = [bars for bars in trim if len(bars.path) == 2]
    assert {row.bars.mark for row in detail.rows} >= {bars.mark for bars in trim}
    references = [read(text[1:-1], grid) for text in cells(detail) if re.fullmatch(r"\[\w[+-]\d+\]", text)]
    for bars in straight:
        line = shapely.LineString(bars.points[:, :2])
        along = [(way, at) for way, at in references if np.ptp(bars.points[:, :2] @ way) > line.length / 2]
        assert any(abs((bars.points[:, :2] @ way).min() - at) < 0.006 for way, at in along)
    assert len(straight) == 4
