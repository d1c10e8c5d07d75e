"""A drawn frame becomes the structure, however it was drawn, and gets only what it lacks."""

from dataclasses import replace
from itertools import product

import pytest
import shapely
from framed_building import rectangle
from shapely import Point, affinity, box

from drawn_frames import Drawing, added
from estribo import Settings, design
from estribo.layout.infer import infer_structure
from estribo.loads.gravity import gravity_loads
from estribo.model.framing import Framing
from estribo.model.geometry import merged
from estribo_adapters import read_project
from estribo_adapters.project.write import project_text

XS, YS = (0, 5, 10, 15), (0, 4, 8)
PLAN = box(-0.1, -0.1, 15.1, 8.1)


def grid_beams(xs, ys):
    along_x = [((xs[0], y), (xs[-1], y), 0.2, 0.5) for y in ys]
    return sorted(along_x + [((x, ys[0]), (x, ys[-1]), 0.2, 0.5) for x in xs])


def slab_area(storey):
    return sum(slab.region.shape.area for slab in storey.slabs)


@pytest.mark.parametrize(("spans", "faces", "under_slab", "panels", "flush"), list(product((False, True), repeat=5)))
def test_every_way_of_drawing_gives_the_same_frame(tmp_path, spans, faces, under_slab, panels, flush):
    drawing = Drawing(tmp_path, PLAN)
    drawing.grid(XS, YS, (1, 2), spans=spans, faces=faces, under_slab=under_slab, panels=panels, flush=flush)
    structure = drawing.infer()
    xs, ys = ((-0.1, 5, 10, 15.1), (-0.1, 4, 8.1)) if flush else (XS, YS)
    assert (added(structure), drawing.warnings) == ([], {})
    for storey in structure.storeys[1:]:
        assert drawing.beams(storey) == grid_beams(xs, ys)
        assert [(c.bx_m, c.by_m) for c in storey.columns] == [(0.4, 0.4)] * 12
        assert [slab.thickness_m for slab in storey.slabs] == [0.12] * 6
        assert slab_area(storey) == pytest.approx((xs[-1] - xs[0]) * (ys[-1] - ys[0]))
    named = {guid for storey in structure.storeys[1:] for member in storey.members for guid in member.source_guids}
    drawn = [e for kind in ("IfcSlab", "IfcBeam", "IfcColumn") for e in drawing.ifc.file.by_type(kind)]
    assert named == {element.GlobalId for element in drawn[1:]}  # the first is the slab on the ground


def test_a_tall_frame_of_long_bays_gets_only_ground_beams_and_stubs(tmp_path):
    xs, ys = (0, 8, 16, 24), (0, 7.5, 15)
    drawing = Drawing(tmp_path)
    drawing.grid(xs, ys, range(1, 13))
    structure = drawing.infer()
    ground = structure.storeys[0]
    assert (len(structure.storeys), added(structure), len(structure.footings)) == (13, [], 12)
    assert {member.origin for member in ground.members} == {"inferred"}
    assert [beam[:2] for beam in drawing.beams(ground)] == [beam[:2] for beam in grid_beams(xs, ys)]


def test_ground_beams_and_stubs_need_no_slab(tmp_path):
    drawing = Drawing(tmp_path)
    drawing.grid(XS, YS, (1, 2))
    for x, y in product(XS, YS):
        drawing.add("IfcColumn", rectangle(x, y, 0.5, 0.5), -1.2, 0)
    for start, end, _, _ in grid_beams(XS, YS):
        drawing.beam(start, end, 0, 0.25, 0.4)
    ground = drawing.infer().storeys[0]
    assert (ground.elevation_m, {member.origin for member in ground.members}) == (0, {"architect"})
    assert [(c.bx_m, c.by_m) for c in ground.columns] == [(0.5, 0.5)] * 12
    assert [(b.width_m, b.depth_m) for b in ground.beams] == [(0.25, 0.4)] * 7


def test_ground_beams_drawn_between_pile_caps_reach_their_columns(tmp_path):
    drawing = Drawing(tmp_path, PLAN)
    drawing.grid(XS, YS, (1,))
    caps = shapely.union_all([rectangle(x, y, 1.4, 1.4) for x, y in product(XS, YS)])
    for start, end, _, _ in grid_beams(XS, YS):
        for span in shapely.get_parts(shapely.LineString([start, end]) - caps):
            drawing.add("IfcBeam", span.buffer(0.1, cap_style="flat"), -1.1, -0.6)
    ground = drawing.infer().storeys[0]
    assert (drawing.beams(ground), len(ground.columns)) == (grid_beams(XS, YS), 12)
    assert set(drawing.warnings) == {"beam-levelled"}


def test_ring_beams_with_no_slab_are_a_level(tmp_path):
    drawing = Drawing(tmp_path, PLAN)
    drawing.grid(XS, YS, (1,))
    drawing.grid(XS, YS, (2,), slabs=False)
    structure = drawing.infer()
    top = structure.storeys[-1]
    assert (top.elevation_m, drawing.beams(top), top.slabs, added(structure)) == (6, grid_beams(XS, YS), (), [])


def test_sizes_differ_by_span_and_by_storey(tmp_path):
    drawing = Drawing(tmp_path, PLAN)
    for level, side, thickness in ((1, 0.6, 0.16), (2, 0.3, 0.11)):
        for x, y in product((0, 5, 12), (0, 5)):
            drawing.column(box(x - 0.15, y - 0.125, x - 0.15 + side, y + 0.125), level - 1, level)
        for y in (0, 5):
            drawing.beam((0, y), (5.15, y), level, 0.15, 0.4)
            drawing.beam((4.85, y), (12, y), level, 0.225, 0.7)
        for x in (0, 5, 12):
            drawing.beam((x, 0), (x, 5), level)
        drawing.slab(box(0, 0, 5, 5), level, 0.1)
        drawing.slab(box(5, 0, 12, 5), level, thickness)
    structure = drawing.infer()
    assert (added(structure), len(structure.stacks)) == ([], 6)
    for storey, side, thickness in zip(structure.storeys[1:], (0.6, 0.3), (0.16, 0.11), strict=True):
        assert {(c.bx_m, c.by_m) for c in storey.columns} == {(side, 0.25)}
        assert {((0, 5), (5, 5), 0.15, 0.4), ((5, 5), (12, 5), 0.225, 0.7)} < set(drawing.beams(storey))
        assert sorted((s.region.shape.area, s.thickness_m) for s in storey.slabs) == [(25, 0.1), (35, thickness)]


def test_without_resizing_even_a_failing_frame_keeps_its_sizes(tmp_path):
    drawing = Drawing(tmp_path, PLAN)
    drawing.grid((0, 9.5), (0, 9.5), (1,))
    results = design(drawing.read(), Settings().updated({"structure.resize": False}))
    storey = results.project.structure.storeys[1]
    assert "fail" in {member.design.status for member in results.members if member.member in storey.members}
    assert drawing.beams(storey) == grid_beams((0, 9.5), (0, 9.5))
    assert [(c.bx_m, c.by_m) for c in storey.columns] == [(0.4, 0.4)] * 4
    assert [slab.thickness_m for slab in storey.slabs] == [0.12]


def test_beams_that_miss_each_other_in_a_column_still_close_their_panels(tmp_path):
    drawing = Drawing(tmp_path, box(0, 0, 10, 5))
    for x, y in product((0, 5, 10), (0, 5)):
        drawing.column(rectangle(x, y, 0.3, 0.8), 0, 1)
    for start, end in (((0, 0.3), (5, 0.3)), ((5, -0.3), (10, -0.3)), ((0, 5), (10, 5))):
        drawing.beam(start, end, 1)
    drawing.beam((0, 0.3), (0, 5), 1)
    drawing.beam((10, -0.3), (10, 5), 1)
    drawing.slab(box(0, 0.3, 5, 5) | box(5, -0.3, 10, 5), 1)
    structure = drawing.infer()
    assert added(structure) == []
    assert [slab.region.shape.area for slab in structure.storeys[1].slabs] == pytest.approx([5 * 4.7 + 5 * 5.3])


def test_secondary_beams_cantilevers_and_a_bare_hole_need_nothing(tmp_path):
    drawing = Drawing(tmp_path, PLAN)
    drawing.grid(XS, YS, (1,), slabs=False)
    for a, b in ((0.1, 3.9), (4.1, 7.9)):
        drawing.beam((7.5, a), (7.5, b), 1, 0.15, 0.35)
    for y in (0, 4):
        drawing.beam((15.2, y), (17.4, y), 1, 0.2, 0.4)
    drawing.beam((17.5, -0.1), (17.5, 4.1), 1, 0.2, 0.4)
    drawing.slab((PLAN | box(15, -0.1, 17.6, 4.1) | box(1, -2, 4, 0)) - box(1, 5, 3, 7), 1)
    structure = drawing.infer()
    storey = structure.storeys[1]
    assert added(structure) == []
    assert {((7.5, 0), (7.5, 8), 0.15, 0.35), ((15, 0), (17.5, 0), 0.2, 0.4)} < set(drawing.beams(storey))
    assert slab_area(storey) == pytest.approx(120 + 2.5 * 4 + 3 * 2 - 4, abs=0.01)
    assert len(Framing.of(storey).cantilevers) == 1


def test_a_slab_may_span_one_way_between_frames(tmp_path):
    drawing = Drawing(tmp_path, PLAN)
    for x in XS:
        for y in YS:
            drawing.column(rectangle(x, y, 0.2, 0.4), 0, 1)
        drawing.beam((x, 0), (x, 8), 1)
    drawing.slab(box(-0.1, -0.2, 15.1, 8.2), 1, 0.18)
    structure = drawing.infer()
    assert added(structure) == []
    assert [slab.region.shape.area for slab in structure.storeys[1].slabs] == pytest.approx([5 * 8.4] * 3)


def test_a_skew_frame_keeps_its_lines(tmp_path):
    drawing, corners = Drawing(tmp_path, PLAN), [(0, 0), (6, 0), (12, 0), (10, 5), (5, 6), (0, 7)]
    lines = [((0, 0), (12, 0)), ((10, 5), (12, 0)), ((0, 7), (10, 5)), ((0, 0), (0, 7)), ((5, 6), (6, 0))]
    columns = [rectangle(x, y, 0.4, 0.4) for x, y in corners]
    for column in columns:
        drawing.column(column, 0, 1)
    for start, end in lines:
        drawing.beam(start, end, 1, cut_by=shapely.union_all(columns))
    drawing.slab(shapely.Polygon(corners), 1)
    structure = drawing.infer()
    found = [shapely.LineString(beam[:2]) for beam in drawing.beams(structure.storeys[1])]
    assert (added(structure), len(found), len(structure.storeys[1].slabs)) == ([], 5, 2)
    assert all(min(shapely.hausdorff_distance(found, shapely.LineString(line))) < 0.003 for line in lines)


def test_a_setback_stops_its_columns(tmp_path):
    drawing = Drawing(tmp_path, PLAN)
    drawing.grid(XS, YS, (1, 2))
    drawing.grid(XS[:3], YS[:2], (3, 4))
    structure = drawing.infer()
    assert (added(structure), [len(storey.columns) for storey in structure.storeys]) == ([], [12, 12, 12, 6, 6])


def test_a_column_that_starts_on_a_beam_stays_there(tmp_path):
    drawing = Drawing(tmp_path, PLAN)
    drawing.grid((0, 8, 15), YS, (1,))
    drawing.grid((0, 4, 8, 15), YS, (2, 3))
    structure = drawing.infer()
    planted = structure.planted(1)
    assert (added(structure), drawing.warnings, len(structure.footings)) == ([], {}, 9)
    assert [drawing.world(column.shape).centroid.x for column in planted] == pytest.approx([4] * 3)
    assert all([lift.storey for lift in structure.stacks[column.mark]] == [2, 3] for column in planted)


def test_a_column_that_stops_under_a_transfer_is_not_carried_on(tmp_path):
    drawing = Drawing(tmp_path, PLAN)
    drawing.grid((0, 4, 8, 15), YS, (1,))
    drawing.grid((0, 8, 15), YS, (2,))
    drawing.grid((0, 4, 8, 15), YS, (3,))
    structure = drawing.infer()
    assert (added(structure), [len(storey.columns) for storey in structure.storeys]) == ([], [12, 12, 9, 12])


def test_a_column_that_starts_on_a_slab_is_continued_and_gets_beams(tmp_path):
    drawing = Drawing(tmp_path, PLAN)
    drawing.grid(XS, YS, (1, 2))
    guid = drawing.column(rectangle(7, 2, 0.3, 0.3), 1, 2)
    structure = drawing.infer()
    (lifts,) = (lifts for lifts in structure.stacks.values() if guid in lifts[-1].column.source_guids)
    assert [lift.column.origin for lift in lifts] == ["inferred", "inferred", "architect"]
    assert drawing.warnings["column-continued"].members == (lifts[1].id,)
    assert sorted(member.kind for member in added(structure)) == ["beam", "beam", "column"]
    assert all(Framing.of(s).beams_at(lift.column) for s, lift in zip(structure.storeys[1:], lifts[1:], strict=True))


def test_floor_beyond_the_frame_gets_members_of_its_own(tmp_path):
    drawing, annex = Drawing(tmp_path, PLAN), box(15, -0.1, 21, 8.1)
    drawing.grid(XS, YS, (1,), slabs=False)
    drawing.slab(PLAN | annex, 1)
    drawing.grid(XS, YS, (2,))
    structure = drawing.infer()
    storey, new = structure.storeys[1], added(structure)
    assert {member.kind for member in new} == {"column", "beam"}
    assert all(annex.buffer(0.2).covers(drawing.world(m.line if m.kind == "beam" else m.shape)) for m in new)
    assert set(grid_beams(XS, YS)) < set(drawing.beams(storey))
    assert ((PLAN | annex) - drawing.world(Framing.of(storey).concrete_shape)).area < 0.5
    assert set(drawing.warnings["frame-completed"].members) == {storey.id_of(member) for member in new}


def test_a_beam_that_ends_on_nothing_gets_a_column(tmp_path):
    drawing = Drawing(tmp_path, PLAN)
    drawing.grid(XS, YS, (1,))
    drawing.beam((15, 4), (21, 4), 1, depth=0.6)
    (column,) = added(drawing.infer())
    assert drawing.world(column.shape).distance(Point(21, 4)) < 1.6


@pytest.mark.parametrize("overhang", [0.2, 0.5, 1.5])
def test_a_flat_slab_stays_as_drawn_unless_beams_are_asked_for(tmp_path, overhang):
    xs, ys = (0, 7, 14, 21), (0, 6, 13.5)
    plan = box(-overhang, -overhang, 21 + overhang, 13.5 + overhang)
    drawing = Drawing(tmp_path, plan)
    for level in (1, 2):
        drawing.slab(plan, level, 0.25)
    for x, y in product(xs, ys):
        drawing.column(rectangle(x, y, 0.4, 0.4), 0, 2)
    flat = drawing.infer()
    assert (added(flat), [slab_area(storey) for storey in flat.storeys[1:]]) == ([], pytest.approx([plan.area] * 2))
    structure = drawing.infer(Settings().updated({"structure.slab": "solid"}))
    assert {member.kind for member in added(structure)} == {"beam"}
    assert [beam[:2] for beam in drawing.beams(structure.storeys[1])] == [beam[:2] for beam in grid_beams(xs, ys)]
    assert {slab.thickness_m for slab in structure.storeys[1].slabs} == {0.25}


def u_core(x0, x1, y0, y1):
    """Open toward y0, with blades 20 cm thick on those lines."""
    return box(x0 - 0.1, y0, x1 + 0.1, y1 + 0.1) - box(x0 + 0.1, y0 - 1, x1 - 0.1, y1 - 0.1)


@pytest.mark.parametrize("through", [False, True])
def test_beams_end_on_a_cores_blades_and_slabs_follow_them(tmp_path, through):
    drawing, core = Drawing(tmp_path, PLAN), u_core(5, 8, 5, 8)
    drawing.column(core, 0, 1)
    for x, y in ((0, 0), (5, 0), (8, 0), (13, 0), (0, 8), (13, 8)):
        drawing.column(rectangle(x, y, 0.3, 0.3), 0, 1)
    for start, end, _, _ in grid_beams((0, 5, 8, 13), (0, 8)):
        drawing.beam(start, end, 1, cut_by=None if through else core)
    drawing.slab(box(0, 0, 13, 8) - box(5.1, 5, 7.9, 7.9), 1)
    structure = drawing.infer()
    storey = structure.storeys[1]
    ends = [((0, 0), (0, 8)), ((0, 0), (13, 0)), ((0, 8), (5, 8)), ((5, 0), (5, 5)), ((8, 0), (8, 5))]
    assert added(structure) == []
    assert [beam[:2] for beam in drawing.beams(storey)] == [*ends, ((8, 8), (13, 8)), ((13, 0), (13, 8))]
    assert sorted(slab.region.shape.area for slab in storey.slabs) == pytest.approx([15, 40, 40], abs=0.01)


@pytest.mark.parametrize("angle_deg", [0, 30])
def test_a_lone_core_is_built_into_an_inferred_structure(tmp_path, angle_deg):
    drawing = Drawing(tmp_path, PLAN)
    core, well = (affinity.rotate(s, angle_deg, (7, 4)) for s in (u_core(6, 8.4, 3, 5.2), box(6.1, 3, 8.3, 5.1)))
    drawing.column(core, 0, 2)
    for level in (1, 2):
        drawing.add("IfcWall", PLAN - PLAN.buffer(-0.2), 3 * level - 3, 3 * level - 0.12, material="Tijolo")
        drawing.slab(PLAN - well, level)
    storey = drawing.infer().storeys[1]
    (found,) = (column for column in storey.columns if column.blades)
    assert drawing.world(found.shape).symmetric_difference(core).area < 0.01
    tips = affinity.rotate(shapely.MultiPoint([(6, 3.05), (8.4, 3.05)]), angle_deg, (7, 4))
    assert any(all(drawing.world(beam.line).dwithin(tip, 0.05) for tip in tips.geoms) for beam in storey.beams)
    assert all((beam.line - found.shape).length > 0.1 for beam in storey.beams)
    assert (PLAN - well - drawing.world(Framing.of(storey).concrete_shape).buffer(0.1)).area < 0.1
    assert (drawing.world(merged(slab.region.shape for slab in storey.slabs)) & well).area < 0.3


def test_a_panel_of_two_thicknesses_is_reported(tmp_path):
    drawing = Drawing(tmp_path, PLAN)
    drawing.grid((0, 6), (0, 5), (1,), slabs=False)
    guids = drawing.slab(box(0, 0, 4, 5), 1, 0.15), drawing.slab(box(4, 0, 6, 5), 1, 0.1)
    (slab,) = drawing.infer().storeys[1].slabs
    assert (slab.thickness_m, set(slab.source_guids)) == (0.15, set(guids))
    assert drawing.warnings["slab-evened"].members == ("L101@Cobertura",)


def test_a_span_that_changes_section_is_not_two_overhangs(tmp_path):
    drawing = Drawing(tmp_path, PLAN)
    drawing.grid((0, 8), (0, 10), (1,))
    for x in (0, 8):
        drawing.column(rectangle(x, 5, 0.4, 0.4), 0, 1)
    drawing.beam((0, 5), (4, 5), 1, 0.25, 0.8)
    drawing.beam((4, 5), (8, 5), 1, 0.25, 0.6)
    assert added(drawing.infer()) == []


def test_an_overhang_that_changes_section_is_judged_whole(tmp_path):
    drawing = Drawing(tmp_path, PLAN)
    drawing.grid(XS, YS, (1,))
    drawing.beam((15, 4), (18, 4), 1, depth=0.7)
    drawing.beam((18, 4), (21, 4), 1, depth=0.6)
    assert {member.kind for member in added(drawing.infer())} == {"column"}


def extra_kn(project):
    areas = (area for floor in gravity_loads(project).floors for area in floor.areas if area.use == "extra-concrete")
    return sum(area.dead_kn_m2 * area.region.shape.area for area in areas)


def with_thickness(project, thickness):
    ground, floor = project.structure.storeys
    floor = replace(floor, slabs=tuple(replace(slab, thickness_m=thickness) for slab in floor.slabs))
    return replace(project, structure=replace(project.structure, storeys=(ground, floor)))


def test_the_thicker_part_of_a_panel_keeps_its_weight(tmp_path):
    drawing = Drawing(tmp_path, PLAN)
    drawing.grid((0, 5), (0, 5), (1,), slabs=False)
    drawing.slab(box(0, 0, 3, 5), 1, 0.12)
    drawing.slab(box(3, 0, 5, 5), 1, 0.3)
    drawing.infer()
    clear_m2 = 1.9 * 4.8 - 2 * 0.1**2  # between the beams, less the columns' corners
    assert extra_kn(drawing.project) == pytest.approx(25 * 0.18 * clear_m2)
    assert extra_kn(with_thickness(drawing.project, 0.2)) == pytest.approx(25 * 0.1 * clear_m2)
    assert "applied as a dead load" in drawing.warnings["slab-evened"].message


@pytest.mark.parametrize(
    ("side", "bottom", "top", "extra"),
    [
        (3, 0, 0.2, 0.2),
        (3, 0, 0.1, 0.1),
        (4, 0, 0.2, 0.2),
        (3, -0.05, 0.2, 0.2),
        (3, -0.12, 0.2, 0.2),
        (3, -0.3, -0.12, 0.18),
    ],
    ids=["plinth", "thinner than the slab", "over most of it", "let in", "through it", "under it"],
)
def test_a_plinth_keeps_its_weight_in_the_project_file_too(tmp_path, side, bottom, top, extra):
    drawing = Drawing(tmp_path, PLAN)
    drawing.grid((0, 5), (0, 5), (1,))
    drawing.add("IfcSlab", box(0.5, 0.5, 0.5 + side, 0.5 + side), 3 + bottom, 3 + top)
    (slab,) = drawing.infer().storeys[1].slabs
    (tmp_path / "project.toml").write_text(project_text(drawing.project), encoding="utf-8")
    assert (slab.thickness_m, drawing.warnings["slab-evened"].members) == (0.12, ("L101@Cobertura",))
    for project in (drawing.project, read_project(tmp_path / "project.toml")):
        assert extra_kn(project) == pytest.approx(25 * extra * side**2)


def test_a_slab_drawn_twice_or_made_thinner_weighs_no_more(tmp_path):
    drawing = Drawing(tmp_path, PLAN)
    drawing.grid((0, 5), (0, 5), (1,))
    drawing.slab(box(0, 0, 5, 5), 1)
    drawing.infer()
    assert (extra_kn(drawing.project), extra_kn(with_thickness(drawing.project, 0.1)), drawing.warnings) == (0, 0, {})


def series(structure):
    return [storey.beams[0].mark for storey in structure.storeys[1:]]


def test_floors_whose_drawn_beams_differ_have_their_own_marks(tmp_path):
    drawing = Drawing(tmp_path, PLAN)
    for level, depth in ((1, 0.8), (2, 0.5), (3, 0.5)):
        for x, y in product((0, 5), (0, 4)):
            drawing.column(rectangle(x, y, 0.4, 0.4), level - 1, level)
        for start, end, _, _ in grid_beams((0, 5), (0, 4)):
            drawing.beam(start, end, level, depth=depth)
        drawing.slab(box(0, 0, 5, 4), level)
    assert series(drawing.infer()) == ["V101", "V201", "V201"]


def test_a_floor_on_which_a_column_starts_has_its_own_marks(tmp_path):
    drawing = Drawing(tmp_path, PLAN)
    drawing.grid((0, 8), (0, 4), (1, 2, 3, 4))
    drawing.column(rectangle(4, 0, 0.2, 0.2), 2, 4)
    assert series(drawing.infer()) == ["V101", "V201", "V301", "V301"]


@pytest.mark.parametrize(("span", "wall"), [(8, 0), (11, 0), (6, 0.4)])
def test_added_ground_beams_pass_with_no_resizing(tmp_path, span, wall):
    drawing = Drawing(tmp_path, PLAN)
    drawing.grid((0, span), (0, 4), (1,))
    if wall:
        drawing.add("IfcWall", box(0, -wall / 2, span, wall / 2), 0, 2.5, material="Concreto")
    results = design(drawing.read(), Settings().updated({"structure.resize": False}))
    ties = [member for member in results.members if member.member in results.project.structure.storeys[0].beams]
    assert [tie.design.status for tie in ties] == ["pass"] * 4


def test_a_long_ground_beam_is_sized_between_the_beams_that_it_rests_on(tmp_path):
    drawing = Drawing(tmp_path, PLAN)
    drawing.grid((0, 7, 14, 21, 28), (0, 5), (1,))
    for y in (0, 2.5, 5):
        drawing.add("IfcWall", box(0, y - 0.1, 28, y + 0.1), 0, 2.5)
    for x in (0, 7, 14, 21, 28):
        drawing.add("IfcWall", box(x - 0.1, 0, x + 0.1, 5), 0, 2.5)
    ground = infer_structure(drawing.read(), Settings()).structure.storeys[0]
    assert sum(beam.length_m > 20 for beam in ground.beams) == 3
    assert max(beam.depth_m for beam in ground.beams) < 0.8
