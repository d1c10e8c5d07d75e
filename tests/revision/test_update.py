"""A revision keeps the engineer's work, and changes only what it must."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from shapely import box

import estribo.revision
from estribo import InputError, Settings, design, pipeline, update
from estribo.layout.slips import closed_openings
from estribo.layout.spent import idle_settings
from estribo.loads.gravity import gravity_loads
from estribo.model.architecture import Architecture, DrawnColumn, Level, Opening, Room, Tank, Wall
from estribo.model.geometry import Placement, Region
from estribo.model.validation import validate
from estribo.revision.axes import moved

lay_out = cache(pipeline.lay_out)


@pytest.fixture(autouse=True)
def laid_out_once(monkeypatch):
    for module in (estribo.revision, estribo.revision.structure):
        monkeypatch.setattr(module, "lay_out", lay_out)


def house(*, middle=4.0, length=8.0, door=1.0, names=("Ground", "First", "Roof"), seed="a", material="clay-block"):
    """Two rooms, or a third beyond 8 m, with a door in the front wall."""
    crossings = sorted({0.0, middle, 8.0, length})
    lines = [((0.0, y), (length, y)) for y in (0.0, 4.0)] + [((x, 0.0), (x, 4.0)) for x in crossings]

    def level(index, name):
        floor = (Region.of(box(-0.1, -0.1, length + 0.1, 4.1)),)
        if index == len(names) - 1:
            return Level(name=name, elevation_m=3.0 * index, floor=floor)
        walls = (
            Wall(start=a, end=b, thickness_m=0.2, height_m=2.9, material=material, source_guids=(f"{seed}{index}w{n}",))
            for n, (a, b) in enumerate(lines)
        )
        rooms = (
            Room(name=room, region=Region.of(box(a + 0.1, 0.1, b - 0.1, 3.9)), source_guids=(f"{seed}{index}{room}",))
            for room, a, b in zip(("Sala", "Quarto", "Cozinha"), crossings, crossings[1:], strict=False)
        )
        doors = (Opening(start=(door, 0.0), end=(door + 0.9, 0.0), depth_m=0.2, sill_m=0.0, head_m=2.1),)
        return Level(name=name, elevation_m=3.0 * index, floor=floor, walls=(*walls,), rooms=(*rooms,), openings=doors)

    return Architecture(name="House", key=seed, levels=tuple(map(level, range(len(names)), names)), ground_m=0.0)


@pytest.fixture
def project():
    return lay_out(house(), Settings())


def column_at(project, x, y):
    return min(project.structure.storeys[1].columns, key=lambda c: abs(c.centre[0] - x) + abs(c.centre[1] - y))


def with_column(project, mark, **changes):
    storeys = (
        replace(s, columns=tuple(replace(c, **changes) if c.mark == mark else c for c in s.columns))
        for s in project.structure.storeys
    )
    return replace(project, structure=replace(project.structure, storeys=tuple(storeys)))


def with_first(project, **changes):
    ground, first, *rest = project.architecture.levels
    return replace(
        project, architecture=replace(project.architecture, levels=(ground, replace(first, **changes), *rest))
    )


def edited(project):
    """A use, a material, a wall taken out and a tank put in, all on the first floor."""
    first = project.architecture.levels[1]
    return with_first(
        with_column(project, column_at(project, 8, 4).mark, by_m=0.45),
        rooms=(replace(first.rooms[0], use="archive"), first.rooms[1]),
        walls=(*first.walls[:3], replace(first.walls[3], material="drywall")),
        tanks=(Tank(region=Region.of(box(5, 1, 6, 2)), volume_m3=1.0),),
    )


def test_an_unchanged_file_changes_nothing(project):
    revision = update(mine := edited(project), house())
    assert (revision.project, revision.architecture, revision.structure, revision.conflicts) == (mine, (), (), ())


def test_new_ids_names_and_axes_change_no_member(project):
    turned = moved(house(seed="b", names=("T", "1", "C")), Placement((20.0, 5.0), 90.0))
    revision = update(mine := edited(project), turned)
    assert revision.project.structure == mine.structure
    assert revision.project.architecture.key == "a"
    assert [change.text[:8] for change in revision.architecture] == ["level is"] * 3
    room = revision.project.architecture.level("First").rooms[0]
    assert (room.use, room.source_guids) == ("archive", ("b1Sala",))
    corner = revision.project.architecture.placement.to_world(np.array([8.0, 0.0]))
    assert corner == pytest.approx([20, 13])


def test_a_moved_wall_takes_its_members_along_and_keeps_the_edits(project):
    revision = update(mine := edited(project), house(middle=4.4))
    before, after = mine.structure.members, revision.project.structure.members
    assert before.keys() == after.keys()
    for name, column in ((name, member) for name, member in before.items() if member.kind == "column"):
        on_it = abs(column.centre[0] - 4) < 0.3
        assert after[name].centre == pytest.approx((column.centre[0] + 0.4 * on_it, column.centre[1]))
        assert after[name].by_m == column.by_m
    first = revision.project.architecture.level("First")
    assert (first.rooms[0].use, first.rooms[0].region.shape.area) == ("archive", pytest.approx(4.2 * 3.8))
    assert [(wall.start[0], wall.material) for wall in first.walls[2:]] == [(0, "clay-block"), (4.4, "drywall")]
    assert len(first.tanks) == 1 and not revision.conflicts and not revision.keeps_bars


def test_the_architects_material_is_taken_where_the_engineer_stated_none(project):
    first = update(edited(project), house(material="concrete-block")).project.architecture.level("First")
    assert [wall.material for wall in first.walls[:4]] == ["concrete-block"] * 3 + ["drywall"]


def test_a_project_with_no_record_keeps_uses_materials_and_tanks(project):
    first = update(replace(edited(project), as_read=()), house(middle=4.4)).project.architecture.level("First")
    assert (first.rooms[0].use, first.walls[3].material, len(first.tanks)) == ("archive", "drywall", 1)


@pytest.mark.parametrize(("change", "fault"), [({"door": 3.5}, "in a door"), ({"middle": 5.5}, None)])
def test_a_locked_column_stays(project, change, fault):
    mark = column_at(project, 4, 0).mark
    revision = update(mine := with_column(project, mark, locked=True), house(**change))
    assert column_at(revision.project, 4, 0) == column_at(mine, 4, 0)
    told = [each.text for each in revision.conflicts if each.mark == mark]
    assert told == ([f"(locked) stands {fault} or window"] * 2 if fault else [])
    assert any(mark in each.text for each in revision.conflicts if not each.mark)
    validate(revision.project.structure)


def test_a_free_column_leaves_a_new_door(project):
    revision = update(project, house(door=3.5))
    assert not any(
        c.shape.intersects(box(3.55, -0.1, 4.35, 0.1)) for c in revision.project.structure.storeys[1].columns
    )
    assert revision.structure and not revision.conflicts


def test_a_new_wing_is_carried_and_goes_again(project):
    length = 11.5
    wider = update(project, house(length=length)).project
    validate(wider.structure)
    assert set(project.structure.storeys[1].slabs) < set(wider.structure.storeys[1].slabs)
    assert "floor-not-carried" not in {warning.code for warning in gravity_loads(wider).warnings}
    assert max(column.centre[0] for column in wider.structure.storeys[0].columns) > length - 0.3
    back = update(wider, house()).project.structure
    assert [sum(x.region.shape.area for x in s.slabs) for s in back.storeys] == pytest.approx([0, 32, 32], abs=0.5)


def test_a_storey_is_added_with_its_neighbours_edits_and_removed(project):
    mine = edited(project)
    taller = update(mine, house(names=("Ground", "First", "Second", "Roof"))).project
    _, first, second, roof = taller.structure.storeys
    assert (second.members, second.elevation_m, roof.elevation_m) == (first.members, 6, 9)
    assert taller.architecture.level("Second").rooms[0].use == "archive"
    assert update(taller, house()).project.structure == mine.structure


def test_a_bungalow_gains_a_floor():
    low = lay_out(house(names=("Ground", "Roof")), Settings())
    revision = update(low, house())
    validate(revision.project.structure)
    assert [bool(storey.slabs) for storey in revision.project.structure.storeys] == [False, True, True]
    assert low.structure.members.keys() < revision.project.structure.members.keys()


def test_bearing_walls_follow_a_door():
    walled = lay_out(house(), Settings().updated({"structure.system": "walls"}))
    revision = update(walled, house(door=2.0))
    assert revision.project.structure.members.keys() == walled.structure.members.keys()
    doors = [gap for wall in revision.project.structure.storeys[1].walls for gap in wall.openings]
    assert [(gap.from_m, gap.to_m) for gap in doors] == [pytest.approx((2.0, 2.9))]
    assert not revision.conflicts


def test_a_drawn_column_follows_the_architect():
    def framed(x, seed):
        drawn = house(seed=seed)
        columns = (DrawnColumn(centre=(x, 4.0), bx_m=0.2, by_m=0.4, source_guids=(seed,)),)
        *lower, roof = drawn.levels
        return replace(drawn, levels=(*(replace(level, columns=columns) for level in lower), roof))

    before = lay_out(framed(6.0, "a"), Settings())
    after = column_at(update(before, framed(6.5, "b")).project, 6.5, 4)
    assert (after.mark, after.centre, after.source_guids) == (column_at(before, 6, 4).mark, (6.5, 4), ("b",))


def test_a_setting_of_the_layout_that_changes_later_is_warned_of(project):
    assert not any(idle_settings(replace(project, settings=project.settings.updated({"structure.span_m": 5}))))
    wider = replace(project, settings=project.settings.updated({"structure.span_m": 8}))
    revised = update(wider, house(middle=4.3)).project
    assert revised.structure == update(project, house(middle=4.3)).project.structure
    for one in (wider, revised):
        (notice,) = idle_settings(one)
        assert "structure.span_m (then 5)" in notice.message


def test_a_locked_member_of_a_removed_storey_is_a_conflict():
    tall = lay_out(house(names=("Ground", "First", "Second", "Roof")), Settings())
    mark = column_at(tall, 0, 0).mark
    conflicts = update(with_column(tall, mark, locked=True), house()).conflicts
    assert [(each.mark, each.text) for each in conflicts] == [(mark, "(locked) was removed with its storey")]


def test_a_locked_wall_that_closes_a_new_door_is_warned_of_until_it_is_settled():
    walled = lay_out(house(), Settings().updated({"structure.system": "walls"}))
    storeys = (replace(s, walls=tuple(replace(w, locked=True) for w in s.walls)) for s in walled.structure.storeys)
    locked = replace(walled, structure=replace(walled.structure, storeys=tuple(storeys)))
    assert not any(closed_openings(update(walled, house(door=2.5)).project))
    (notice,) = closed_openings(update(locked, house(door=2.5)).project)
    assert len(notice.members) == 2


def test_another_system_does_not_drop_stated_loads(project):
    ground, first, roof = project.structure.storeys
    first = replace(first, slabs=tuple(replace(slab, live_kn_m2=5.0) for slab in first.slabs))
    loaded = replace(project, structure=replace(project.structure, storeys=(ground, first, roof)))
    with pytest.raises(InputError, match="would lose the loads stated on L101@First"):
        design(loaded, project.settings.updated({"structure.system": "walls"}))
