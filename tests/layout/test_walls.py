"""The layout of a building of concrete walls."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from make_seolin import write_seolin

from buildings import box, house, opening, ring, wall
from estribo.layout.walls.system import in_own_system, to_lay_out_anew
from estribo.loads.gravity import gravity_loads
from estribo.model.architecture import Architecture, DrawnBeam, DrawnColumn, DrawnSlab, Level, Roof
from estribo.model.errors import InputError
from estribo.model.framing import Framing
from estribo.model.geometry import point
from estribo.model.settings import Settings
from estribo.model.validation import validate
from estribo.pipeline import lay_out
from estribo_adapters.ifc.read.building import read_ifc
from random_buildings import random_architecture
from wall_buildings import door, one_room, seolin

WALLS = Settings().updated({"structure.system": "walls"})
BOX = ring(0, 0, 8, 5)


def laid_out(architecture, settings=WALLS):
    project = lay_out(architecture, settings)
    validate(project.structure)
    return project


def stacked(*plans, openings=(), **lowest):
    """Storeys of 3 m and 8 x 5 m under a flat roof."""
    levels = [
        Level(name=f"N{n}", elevation_m=3.0 * n, floor=(box(-0.1, -0.1, 8.1, 5.1),), walls=walls, openings=openings)
        for n, walls in enumerate([*plans, ()])
    ]
    return Architecture(name="", levels=(replace(levels[0], **lowest), *levels[1:]), ground_m=0.0)


def lines(members):
    return sorted((one.start, one.end) for one in members)


def codes(project):
    return [notice.code for notice in project.architecture.warnings]


def test_a_drawn_raft_is_not_dropped_in_silence():
    plain, raft = stacked(BOX), DrawnSlab(region=box(-0.5, -0.5, 8.5, 5.5), thickness_m=0.2)
    assert "raft-left-out" not in codes(laid_out(plain))
    assert "raft-left-out" in codes(laid_out(replace(plain, rafts=(raft,))))


def test_seolins_walls_are_found_whatever_the_files_unit_origin_and_rotation(tmp_path):
    path = write_seolin(tmp_path / "seolin.ifc", unit="mm", rotation_deg=37.0, offset_m=(500.0, -300.0, 0.0))
    structure = laid_out(read_ifc(path)).structure
    for found, stated in zip(structure.storeys, seolin().structure.storeys, strict=True):
        assert [replace(one.sourceless(), origin="inferred", locked=True) for one in found.walls] == list(stated.walls)
        assert all(one.source_guids and one.origin == "architect" for one in found.walls)
        assert [slab.region.shape.area for slab in found.slabs] == pytest.approx([3.94 * 4.88] * len(stated.slabs))
        assert not found.beams + found.columns
    assert sorted(strip.walls for strip in structure.footings) == [(f"PAR{n}",) for n in range(1, 6)]


def test_a_balcony_is_a_cantilever_and_no_cast_wall_is_masonry_too():
    project = laid_out(house(), WALLS.updated({"loads.wall_finish_kn_m2": 0}))
    _, first, roof = project.structure.storeys
    assert (len(first.slabs), len(Framing.of(first).cantilevers)) == (3, 1)
    assert [(one.external, one.parapet_m) for one in roof.walls] == [(True, 0.6)] * 3 + [(False, 0.0), (True, 0.6)]
    assert not [line for floor in gravity_loads(project).floors for line in floor.lines if line.what == "wall"]


def test_walls_a_little_out_of_line_stack_and_a_doorway_gets_a_lintel():
    pieces = (wall((4, 0.1), (4, 2), thickness=0.15), wall((4.02, 2.9), (4.02, 4.9), thickness=0.15))
    _, first, second = laid_out(stacked((*BOX, *pieces), (*BOX, wall((4.08, 0), (4.08, 5))))).structure.storeys
    assert lines(first.walls) == lines(second.walls)
    assert first.walls[3].openings == (door(2.0, 2.9, head=2.4),)
    assert not first.beams


def test_a_wall_over_nothing_gets_a_beam_if_another_stands_on_it_and_else_stays_a_load():
    upper = (*BOX, wall((3, 0), (3, 5)))
    lower = (*BOX, wall((4.5, 0), (4.5, 5)))
    carried = laid_out(stacked(lower, upper, upper))
    assert lines(carried.structure.storeys[1].beams) == [((3.0, 0.0), (3.0, 5.0))]
    assert "wall-on-beam" in codes(carried)
    left = laid_out(stacked(lower, upper))
    assert len(left.structure.storeys[2].walls) == 4
    assert "5.0 m at [3.0, 2.5] on N1" in left.architecture.warnings[codes(left).index("wall-not-bearing")].message
    assert lines(line for line in gravity_loads(left).floors[1].lines if line.brittle) == [((3, 0), (3, 5))]


def test_walls_stand_on_a_drawn_pilotis():
    architecture = stacked((), BOX, columns=tuple(DrawnColumn(centre=w.start, bx_m=0.3, by_m=0.3) for w in BOX))
    ground, first, top = architecture.levels
    beams = tuple(DrawnBeam(start=w.start, end=w.end, width_m=0.2, depth_m=0.7) for w in BOX)
    structure = laid_out(replace(architecture, levels=(ground, replace(first, beams=beams), top))).structure
    assert [(len(s.walls), len(s.columns)) for s in structure.storeys] == [(0, 4), (0, 4), (4, 0)]
    assert sum(beam.origin == "architect" for beam in structure.storeys[1].beams) == 4


def test_walls_drawn_to_a_columns_faces_meet_in_it():
    walls = (wall((0.1, 0), (8, 0)), *BOX[1:3], wall((0, 5), (0, 0.7)), wall((4, 0), (4, 5)))
    column = DrawnColumn(centre=(0.0, 0.3), bx_m=0.2, by_m=0.8)
    first = laid_out(stacked(walls, columns=(column,))).structure.storeys[1]
    assert [one.start for one in first.walls].count((0.0, 0.0)) == 2
    assert (len(first.columns), len(first.beams), sum(len(one.openings) for one in first.walls)) == (1, 0, 0)


def test_glass_and_an_opening_up_to_the_slab_get_beams():
    walls = (replace(BOX[0], material="glass"), *BOX[1:], wall((4, 0), (4, 5)))
    first = laid_out(stacked(walls, openings=(opening((1, 5), (3, 5), head=2.9),))).structure.storeys[1]
    assert lines(first.beams) == [((0.0, 0.0), (8.0, 0.0)), ((1.0, 5.0), (3.0, 5.0))]
    assert not first.columns


def test_a_corner_window_leaves_no_post():
    windows = (opening((0.1, 0), (1.2, 0), sill=1.0), opening((0, 0.1), (0, 1.2), sill=1.0))
    walls = laid_out(stacked((*BOX, wall((4, 0), (4, 5))), openings=windows)).structure.storeys[1].walls
    assert [(one.from_m, one.to_m) for each in walls for one in each.openings] == [(0.0, 1.2)] * 2


def test_a_house_under_a_pitched_roof_gets_a_ceiling_that_holds_its_walls():
    level = Level(name="N0", elevation_m=0.0, floor=(box(0, 0, 8, 5),), walls=(*BOX, wall((4, 0), (4, 5))))
    roof = Roof(region=box(-0.5, -0.5, 8.5, 5.5), slope_deg=20.0, bottom_m=2.9, top_m=4.0)
    project = laid_out(Architecture(name="", levels=(level,), ground_m=0.0, roofs=(roof,)))
    assert [slab.region.shape.area for slab in project.structure.storeys[1].slabs] == [20.0, 20.0]
    assert "ceiling-added" in codes(project)
    on_walls = sum(x.dead_kn_m * x.length_m for x in gravity_loads(project).floors[1].lines if x.what == "roof")
    assert on_walls == pytest.approx(9 * 6 * 0.85 / 0.9397, rel=1e-3)


def test_an_unfit_plan_is_refused_with_the_remedy():
    light = [replace(one, material="drywall") for one in BOX]
    for walls, cause in ((light, "too little"), ((BOX[0], light[1], BOX[2], light[3]), "all run one way")):
        with pytest.raises(InputError, match=f"{cause}.*Set structure.system to frame"):
            lay_out(stacked(tuple(walls)), WALLS)
    with pytest.raises(InputError, match="solid slabs only"):
        lay_out(stacked(BOX), WALLS.updated({"structure.slab": "ribbed"}))


def test_a_project_of_the_other_system_is_laid_out_anew_unless_it_is_locked():
    walls = laid_out(stacked(BOX))
    asked = replace(walls, settings=walls.settings.updated({"structure.system": "frame"}))
    frame = lay_out(to_lay_out_anew(asked), asked.settings)
    assert (frame.structure.has_walls, codes(frame)) == (False, ["system-changed"])
    assert lay_out(to_lay_out_anew(replace(frame, settings=WALLS)), WALLS).structure == walls.structure
    with pytest.raises(InputError, match="run `estribo design`"):
        in_own_system(asked)
    with pytest.raises(InputError, match="locked or typed in L1@N1"):
        to_lay_out_anew(seolin({"structure.system": "frame"}))
    assert in_own_system(replace(one_room(), settings=Settings())).settings.structure.system == "walls"


def faults(project):
    """Floor with no slab, a long cantilever, and a beam that nothing holds."""
    for storey in project.structure.storeys[1:]:
        framing = Framing.of(storey)
        supports = shapely.multilinestrings([support.line for support in framing.line_supports])
        for slab in storey.slabs:
            if not slab.region.shape.within(supports.buffer(2.4 if slab.mark in framing.cantilevers else 3.6)):
                yield storey.id_of(slab)
        for beam in storey.beams:
            if len(framing.seats(beam) + framing.in_beams[beam.mark]) < 2:
                yield storey.id_of(beam)
    yield from (notice.message for notice in gravity_loads(project).warnings if notice.code == "floor-not-carried")


def carelessly_drawn(architecture, seed):
    """Each wall is a little out of place, and one in eight is glass."""
    rng = np.random.default_rng(seed)

    def moved(one):
        aside, (first, last) = rng.uniform(-0.03, 0.03), rng.uniform(-0.08, 0.08, 2)
        ends = {"start": point(one.at(first, aside)), "end": point(one.at(one.length_m + last, aside))}
        return replace(one, **ends, material="glass" if rng.random() < 1 / 8 else one.material)

    return replace(
        architecture, levels=tuple(replace(x, walls=tuple(map(moved, x.walls))) for x in architecture.levels)
    )


@pytest.mark.parametrize("seed", range(5))
def test_every_floor_of_a_random_plan_is_carried(seed):
    assert not list(faults(laid_out(carelessly_drawn(random_architecture(seed, storeys=2, largest_m=14), seed))))


def test_openings_are_joined_across_a_wall_that_is_open_there_too():
    holes = opening((3, 0), (3.92, 0)), opening((4.08, 0), (5, 0)), opening((4, 0.1), (4, 1.0))
    first = laid_out(stacked((*BOX, wall((4, 0), (4, 5))), openings=holes)).structure.storeys[1]
    assert (door(3.0, 5.0),) in [one.openings for one in first.walls]
