"""Load areas against the closed forms of NBR 6118 14.7.6.1, and tributary areas against half-spans."""

import json
import math
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
import shapely

from buildings import box, frame, wall
from estribo.loads.hand_check import hand_check
from estribo.loads.slab_areas import slab_areas
from estribo.loads.totals import vertical_totals
from estribo.loads.zones import Zones
from estribo.model.blades import Blade
from estribo.model.framing import Framing
from estribo.model.geometry import Region, axes, point
from estribo.model.loads import FloorLoads
from estribo.model.structure import Beam, Column, Slab
from estribo.nbr.dead_loads import wall_kn_m2
from estribo.nbr.slabs import edge_reactions_kn_m
from estribo_adapters.tables.loads import column_area_entry, slab_area_entry, wind_entry
from loaded import loads_of, with_level, with_rooms, with_storey

ROOT_3 = math.sqrt(3)


def sides(corners):
    return list(zip(corners, corners[1:] + corners[:1], strict=True))


def areas_of(regions, lines, columns=()):
    """Of the first slab, by the number of the line that takes them."""
    beams = tuple(Beam(mark=str(n), start=a, end=b, width_m=0.2, depth_m=0.5) for n, (a, b) in enumerate(lines))
    slabs = tuple(Slab(mark=f"L{n}", region=region, thickness_m=0.1) for n, region in enumerate(regions))
    return [area for area in slab_areas(Framing(columns, beams, slabs), FloorLoads()) if area.slab == "L0"]


def sizes(regions, lines, columns=()):
    found = areas_of(regions, lines, columns)
    return [area.area_m2 for area in sorted(found, key=lambda area: (area.support.mark, area.support.fixed))]


PANEL = box(0, 0, 6, 4)
EDGES = sides(PANEL.outline)  # bottom, right, top, left


def test_like_edges_meet_at_45_degrees():
    assert sizes([PANEL], EDGES) == pytest.approx([8, 4, 8, 4])


def test_a_continuous_edge_takes_60_degrees():
    fixed = next(
        area
        for area in areas_of([PANEL, box(6, 0, 9, 4)], EDGES + sides(box(6, 0, 9, 4).outline)[:3])
        if area.support.fixed
    )
    assert set(fixed.regions[0].outline) == {(6, 0), (6, 4), (round(6 - 2 * ROOT_3, 3), 2)}
    assert (fixed.area_m2, fixed.dead_kn) == pytest.approx((4 * ROOT_3, 2.5 * 4 * ROOT_3))


@pytest.mark.parametrize("fixed", list(product((False, True), repeat=4)))
def test_every_rectangle_agrees_with_the_closed_form(fixed):
    around = [box(-3, 0, 0, 4), box(6, 0, 9, 4), box(0, -3, 6, 0), box(0, 4, 6, 7)]
    lines = [((x, -3), (x, 7)) for x in (0, 6, -3, 9)] + [((-3, y), (9, y)) for y in (0, 4, -3, 7)]
    found = sizes([PANEL, *(region for region, there in zip(around, fixed, strict=True) if there)], lines)
    expected = edge_reactions_kn_m(lx_m=6, ly_m=4, p_kn_m2=1, fixed=fixed)
    assert found == pytest.approx(np.multiply(expected, (4, 4, 6, 6)))


def test_a_free_edge_takes_nothing():
    assert sizes([PANEL], [EDGES[0], EDGES[1], EDGES[3]]) == pytest.approx([9, 7.5, 7.5])
    assert sizes([PANEL], [EDGES[0]]) == pytest.approx([24])
    assert sizes([PANEL], [((2, 0), (3, 0))]) == pytest.approx([24])
    assert [(area.support, area.area_m2) for area in areas_of([PANEL], [])] == [(None, 24)]


def test_a_cantilever_fixes_nothing():
    assert sizes([PANEL, box(6, 0, 7.5, 4)], EDGES) == pytest.approx([8, 4, 8, 4])


def test_an_edge_that_is_continuous_over_half_its_length():
    """Along x = 6 the fixed half has a triangle of 2 by 2 root 3, and the simple half one of 2 by 2."""
    other = box(6, 0, 9, 2)
    assert sizes([PANEL, other], EDGES + sides(other.outline)[:3])[1:3] == pytest.approx([2, 2 * ROOT_3])


def test_a_hole_is_taken_from_the_area_that_it_lies_in():
    assert sizes([Region(PANEL.outline, (box(2.5, 0.5, 3.5, 1.5).outline,))], EDGES) == pytest.approx([7, 4, 8, 4])


def test_a_triangle_is_parted_at_its_incentre():
    corners = ((0, 0), (4, 0), (0, 3))  # its inradius is 1
    assert sizes([Region(corners)], sides(corners)) == pytest.approx([2, 2.5, 1.5])


@pytest.mark.parametrize("angle", [0, 27])
def test_an_l_shaped_slab_is_parted_like_a_hipped_roof(angle):
    corners = tuple(map(point, np.array([(0, 0), (6, 0), (6, 2), (2, 2), (2, 6), (0, 6)]) @ axes(angle)))
    assert sizes([Region(corners)], sides(corners)) == pytest.approx([5, 1, 4, 4, 1, 5], abs=0.01)


def test_a_beam_inside_a_slab_takes_both_sides():
    found = sizes([box(0, 0, 12, 4)], [*sides(box(0, 0, 12, 4).outline), ((6, 0), (6, 4))])
    assert found == pytest.approx([20 - 4 * ROOT_3, 4, 20 - 4 * ROOT_3, 4, 4 * ROOT_3, 4 * ROOT_3])


def test_the_wall_of_a_core_is_a_support():
    core = Column.core([Blade(start=(0, 0), end=(0, 4), thickness_m=0.2)], mark="P1")
    assert sizes([PANEL], EDGES[:3], (core,)) == pytest.approx([8, 4, 8, 4])


@pytest.mark.parametrize("seed", range(20))
def test_the_areas_of_any_outline_cover_it_once(seed):
    random = np.random.default_rng(seed)
    turns = (np.arange(9) + random.uniform(0, 0.8, 9)) * 2 * np.pi / 9
    corners = tuple(map(point, np.column_stack([np.cos(turns), np.sin(turns)]) * random.uniform(2, 6, (9, 1))))
    region = Region(corners, (box(-0.4, -0.4, 0.4, 0.4).outline,))
    found = areas_of([region], [side for n, side in enumerate(sides(corners)) if not n or random.random() < 0.7])
    assert sum(area.area_m2 for area in found) == pytest.approx(region.shape.area, rel=1e-6)
    union = shapely.union_all([part.shape for area in found for part in area.regions])
    assert (union ^ region.shape).area < 0.05  # corners are rounded to the millimetre


def checked(project):
    return hand_check(project.structure, loads_of(project))


def test_a_wall_loads_the_area_it_stands_in_unless_it_is_on_a_beam():
    walls = (wall((2, 1), (4, 1), 2.5), wall((0, 4), (6, 4), 2.5))
    floor = checked(with_level(with_rooms(frame([0, 6], [0, 4], 2), ["Quarto"]), 1, walls=walls))[1]
    loads = {area.support.mark: (area.dead_kn, area.live_kn) for area in floor.slabs}
    partition = 2 * 2.5 * wall_kn_m2(material="clay-block", thickness_m=0.2)
    assert loads["V1"] == pytest.approx((8 * 4 + partition, 8 * 1.5))
    assert loads["V2"] == pytest.approx((8 * 4, 8 * 1.5))


def test_a_column_takes_half_of_each_span_on_every_floor():
    project = with_rooms(frame([0, 4, 10], [0, 5, 8], 3), ["Quarto"] * 2)
    storeys = checked(project)
    assert [area.area_m2 for area in storeys[1].columns] == pytest.approx(np.outer((2.5, 4, 1.5), (2, 5, 3)).ravel())
    middle, beams = storeys[1].columns[4], 25 * 0.19 * 0.5 * 9
    dead = 20 * (3 * 3 + 1 + 1 + 1.8) + 3 * beams + 25 * 0.09 * 9
    assert (middle.total_area_m2, middle.dead_kn, middle.live_kn) == pytest.approx((60, dead, 20 * (1.5 + 1.5 + 1)))


def test_a_planted_column_is_shared_by_the_lever_rule():
    project = frame([0, 2, 8], [0, 4], 2)
    for index in (0, 1):
        standing = tuple(column for column in project.structure.storeys[index].columns if column.centre[0] != 2)
        project = with_storey(project, index, columns=standing)
    left, right = checked(project)[1].columns[:2]
    assert (left.total_area_m2, right.total_area_m2) == pytest.approx((8 + 2 + 0.75 * 8, 8 + 6 + 0.25 * 8))


def test_no_load_crosses_a_joint():
    """The long block overhangs toward the short one, whose columns are nearer to its edge."""
    project = frame([0, 5, 8.5, 12], [0, 4])
    long, short = (frame(xs, [0, 4]).structure.storeys[1] for xs in ([0, 8], [8.5, 12]))
    beams = tuple(replace(beam, mark=f"V{n}") for n, beam in enumerate(long.beams + short.beams))
    floor = checked(with_storey(project, 1, beams=beams, slabs=(*long.slabs, replace(short.slabs[0], mark="L2"))))[1]
    assert [area.area_m2 for area in floor.columns[:4]] == pytest.approx([5, 11, 3.5, 3.5])


def test_a_core_draws_load_along_its_walls():
    project = frame([0, 8], [0, 4])
    core = Column.core([Blade(start=(0, 0), end=(0, 4), thickness_m=0.2)], mark="P1")
    for index, storey in enumerate(project.structure.storeys):
        project = with_storey(project, index, columns=(core, *storey.columns[1::2]))
    # Its border is a parabola about each far column: x = 4 + y^2 / 16.
    assert checked(project)[1].columns[0].area_m2 == pytest.approx(16 + 2 * 2**3 / 48, abs=0.02)


def test_the_lowest_lifts_carry_the_whole_house(small_results):
    structure, loads = small_results.project.structure, small_results.loads
    storeys, totals = hand_check(structure, loads), vertical_totals(structure, loads.floors).sum(axis=0)
    found = np.sum([(area.dead_kn, area.live_kn) for area in storeys[0].columns], axis=0)
    assert found == pytest.approx((totals[:2].sum(), totals[2:].sum()))
    for storey, areas in zip(structure.storeys, storeys, strict=True):
        assert sum(a.area_m2 for a in areas.slabs) == pytest.approx(sum(s.region.shape.area for s in storey.slabs))


def test_the_entries_are_plain_values():
    project = frame([0, 6], [0, 4])
    loads = loads_of(project)
    roof = hand_check(project.structure, loads)[1]
    entries = (
        wind_entry(loads.wind[1]),
        list(map(slab_area_entry, roof.slabs)),
        column_area_entry(roof.columns[0], None),
    )
    wind, slabs, column = json.loads(json.dumps(entries, allow_nan=False))
    assert sum(
        wind["ca"] * s["neighbour_factor"] * s["q_kn_m2"] * s["area_m2"] for s in wind["storeys"]
    ) == pytest.approx(wind["base_shear_kn"])
    bottom = next(entry for entry in slabs if entry["support"] == "V1")
    assert (shapely.Polygon(bottom["polygons"][0][0]).area, bottom["length_m"], bottom["live_kn"]) == pytest.approx(
        (8, 6, 8)
    )
    assert (column["column"], column["area_m2"]) == ("P1", pytest.approx(6))


@pytest.mark.parametrize("seed", range(20))
def test_a_room_with_square_corners_is_shared_as_its_overlay_would_share_it(seed):
    dice = np.random.default_rng(seed)
    boxes = [shapely.box(*(2 - dice.integers(1, 5, 2) / 2), *(2 + dice.integers(1, 5, 2) / 2)) for _ in range(3)]
    room = shapely.union_all(boxes) - shapely.box(*(at := dice.integers(0, 8, 2) / 2), *(at + 0.5))
    cells = [shapely.Polygon(dice.uniform(0, 4, (3, 2))) for _ in range(6)]
    assert Zones(cells).areas_in(room) == pytest.approx([(cell & room).area for cell in cells], abs=1e-12)
