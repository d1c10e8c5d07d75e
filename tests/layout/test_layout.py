"""What any inferred structure must be, on seeded buildings and on a few drawn for one rule each."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

from buildings import box, house, opening, ring
from estribo import Architecture, InputError, Settings
from estribo.layout.infer import infer_structure
from estribo.layout.slabs import _closed_panels, _Floor
from estribo.model.architecture import DrawnColumn, Level, Roof
from estribo.model.framing import Framing
from estribo.model.geometry import merged
from estribo.model.validation import validate
from estribo.pipeline.remarks import conflicts
from random_buildings import random_architecture


def infer(architecture):
    return infer_structure(architecture, Settings())


def shed(walls, roofs=(), flat=True, **contents):
    levels = [Level(name="Térreo", elevation_m=0.0, walls=walls, **contents)]
    outline = merged(wall.shape for wall in walls).envelope.bounds
    levels += [Level(name="Laje", elevation_m=2.9, floor=(box(*outline),))] * flat
    return Architecture(name="Shed", levels=tuple(levels), ground_m=0.0, roofs=roofs)


@pytest.mark.parametrize("seed", range(12))
def test_any_building_gets_a_whole_structure(seed):
    project = infer(random_architecture(seed, storeys=1 + seed % 3, largest_m=16))
    validate(project.structure)
    assert "column-in-opening" not in {notice.code for notice in conflicts(project)}
    for storey, level in list(zip(project.structure.storeys, project.architecture.levels, strict=True))[1:]:
        framing = Framing.of(storey)
        assert (level.floor_shape - framing.concrete_shape.buffer(0.25)).area < 0.01
        assert (merged(slab.region.shape for slab in storey.slabs) - level.floor_shape.buffer(0.3)).area < 0.1
        assert all(framing.beams_at(column) for column in storey.columns)
        for beam in storey.beams:
            holds = [joint.middle_m for joint in framing.in_columns[beam.mark] + framing.in_beams[beam.mark]]
            assert np.diff(sorted([0, *holds, beam.length_m])).max() < 8


def test_a_house_has_corner_columns_a_cantilever_and_ground_beams():
    ground, upper, _ = infer(house()).structure.storeys
    corners = [(0.1, 4.5), (3.7, 4.5), (8.1, 4.5), (0.1, 0.1), (3.7, 0.1), (8.1, 0.1)]
    assert [column.mark for column in upper.columns] == ["P1", "P2", "P3", "P4", "P5", "P6"]
    assert all(c.shape.contains(shapely.Point(at)) for c, at in zip(upper.columns, corners, strict=True))
    assert [beam.mark for beam in ground.beams] == ["VB1", "VB2", "VB3", "VB4", "VB5"]
    assert [(beam.mark, beam.start) for beam in upper.beams[:3]] == [
        ("V101", (0.1, 4.5)),
        ("V102", (0.1, 0.1)),
        ("V103", (0.1, 0.1)),
    ]
    assert upper.slabs[-1].region.shape.bounds == pytest.approx((0.6, -1.1, 3.2, 0.1))
    assert not ground.slabs


def test_a_column_slides_to_a_pier():
    windows = (opening((0.6, 0), (5.6, 0), 1.0), opening((6.1, 0), (9.4, 0), 1.0))
    columns = infer(shed(ring(0, 0, 10, 4), openings=windows)).structure.storeys[1].columns
    (middle,) = [c for c in columns if c.centre[1] < 1 and 1 < c.centre[0] < 9]
    assert 5.59 <= middle.shape.bounds[0] < middle.shape.bounds[2] <= 6.11


def test_a_column_that_cannot_avoid_a_ribbon_window_is_reported():
    ribbon = tuple(opening(wall.start, wall.end, 1.0) for wall in ring(0, 0, 4, 4))
    notices = {notice.code: notice for notice in conflicts(infer(shed(ring(0, 0, 4, 4), openings=ribbon)))}
    assert "P1@Laje" in notices["column-in-opening"].members


def test_walls_under_a_pitched_roof_get_ring_beams_and_no_slab():
    roof = Roof(region=box(-0.5, -0.5, 6.5, 4.5), slope_deg=25, bottom_m=2.8, top_m=4)
    top = infer(shed(ring(0, 0, 6, 4), roofs=(roof,), flat=False)).structure.storeys[1]
    assert (top.name, top.elevation_m, len(top.beams), top.slabs) == ("Cobertura", 2.9, 4, ())


def test_the_architects_column_keeps_its_place_and_gets_a_beam():
    drawn = DrawnColumn(centre=(3.3, 2.9), bx_m=0.25, by_m=0.4, source_guids=("column",))
    storey = infer(shed(ring(0, 0, 7, 6), columns=(drawn,))).structure.storeys[1]
    (column,) = [column for column in storey.columns if column.origin == "architect"]
    assert (column.centre, column.bx_m, column.by_m, column.source_guids) == ((3.3, 2.9), 0.25, 0.4, ("column",))
    assert Framing.of(storey).beams_at(column)


def test_an_open_floor_gets_a_regular_grid():
    storey = infer(shed(ring(0, 0, 20, 15))).structure.storeys[1]
    assert 10 <= 300 / len(storey.columns) <= 25
    assert max(slab.region.shape.area for slab in storey.slabs) <= 32


def test_the_order_of_the_walls_does_not_matter():
    architecture = random_architecture(3, storeys=2, largest_m=14)
    reversed_ = tuple(replace(level, walls=level.walls[::-1]) for level in architecture.levels)
    assert infer(replace(architecture, levels=reversed_)).structure == infer(architecture).structure


def test_garden_walls_are_refused():
    with pytest.raises(InputError, match="no structure to infer"):
        infer(shed(ring(0, 0, 5, 5, height=1.0), flat=False))


def test_a_boundary_wall_changes_nothing_but_a_warning():
    plain = house()
    ground = replace(plain.levels[0], walls=plain.levels[0].walls + ring(-3, -5, 12, 9, height=2.3))
    project = infer(replace(plain, levels=(ground, *plain.levels[1:])))
    assert [s.members for s in project.structure.storeys] == [s.members for s in infer(plain).structure.storeys]
    assert "boundary walls" in project.architecture.warnings[0].message


def test_a_hall_under_a_timber_roof_gets_portal_frames():
    roof = Roof(region=box(-0.5, -0.5, 20.5, 8.5), slope_deg=20, bottom_m=4, top_m=5.5)
    storey = infer(shed(ring(0, 0, 20, 8, height=4), roofs=(roof,), flat=False)).structure.storeys[1]
    ties = [beam for beam in storey.beams if 1 < beam.start[0] < 19]
    assert len(ties) >= 2
    assert all(len(Framing.of(storey).in_columns[tie.mark]) == 2 for tie in ties)


def test_a_panel_reaches_beams_just_beyond_the_floor_and_keeps_a_slot_within_it():
    floor = shapely.box(0.22, 0.22, 4, 4) - shapely.box(1, 2, 2, 2.22)
    level = _Floor(shape=floor, walls=merged([]), concrete=merged([]), runs=(), in_frame=False, flat_on=None)
    ((panel, _),) = _closed_panels(level, [shapely.box(0, 0, 4, 4)])
    assert panel.bounds == pytest.approx((0, 0, 4, 4))
    assert panel.area == pytest.approx(16 - 0.22)
