"""`move_m`, on the manual's project from nothing: two bays of 3.5 m by 4 m."""

import random
import re

import pytest

from estribo import InputError, check
from estribo.layout.slips import near_misses
from estribo.model.validation import validate
from estribo_adapters import read_project
from estribo_adapters.project.write import project_text
from project.test_edits import TEXT


@pytest.fixture
def moved(tmp_path):
    def moved(text=TEXT, **moves):
        for mark, keys in moves.items():
            keys = keys if isinstance(keys, str) else f"move_m = {keys}"
            text = text.replace(f'mark = "{mark}", ', f'mark = "{mark}", {keys}, ', 1)
        (tmp_path / "p.toml").write_text(text, encoding="utf-8")
        return read_project(tmp_path / "p.toml")

    return moved


def areas(project):
    return pytest.approx([slab.region.shape.area for slab in project.structure.storeys[2].slabs], abs=0.01)


def test_a_column_takes_its_beam_slabs_and_footing_along_on_every_storey(moved):
    project = moved(P2=[0.5, 0])
    members = project.structure.members
    assert {members[f"P2@{name}"].centre for name in ("Ground", "First", "Roof")} == {(4, 4)}
    assert (members["S2@Ground"].centre, members["V4@Roof"].end, members["V4@Roof"].start) == ((4, 4), (4, 4), (3.5, 0))
    assert areas(project) == [15, 13] and members["L2@First"].live_kn_m2 == 4
    assert "V4 turns by 7.1 degrees" in project.moved[0].message
    assert moved(project_text(project)) == project and not moved(project_text(project)).moved
    with pytest.raises(InputError, match="a check moves nothing"):
        check(project)


def test_a_beam_takes_its_columns_along(moved):
    project = moved(V4=[0.5, 0])
    assert project == moved(P2=[0.5, 0], P5=[0.5, 0]) == moved(V4=[0.5, 0], P2=[0.5, 0])
    assert areas(project) == [16, 12]
    assert areas(moved(V1=[0, 1], V5=[1, 0])) == [17.5, 22.5]


def test_a_beam_that_other_columns_hold_stays_straight(moved):
    project = moved(P2=[0, -0.6])
    assert areas(project) == [14, 14] and "V1 stays straight, and no longer meets P2" in project.moved[0].message


@pytest.mark.parametrize(
    ("moves", "words"),
    [
        ({"P2": [0.5, 0], "V4": "locked = true"}, "V4@Ground is locked"),
        ({"V4": [0.5, 0], "P5": "locked = true"}, "P5@Ground is locked"),
        ({"V4": [0, 0.5]}, "only sideways"),
        ({"V4": [4, 0]}, "cannot be carried out"),
        ({"P2": [0.2, 0], "V4": [0.5, 0]}, "two different amounts"),
        ({"L1": [0.5, 0]}, "only for a storey's columns and beams"),
        ({"P2": "move = [1, 0]"}, "the nearest is 'move_m'"),
    ],
)
def test_a_move_that_cannot_be_made_names_its_line(moved, moves, words):
    line = TEXT[: TEXT.index(f'"{next(iter(moves))}"')].count("\n") + 1
    with pytest.raises(InputError, match=f"line {line}: .*{re.escape(words)}"):
        moved(**moves)


def test_after_any_move_the_slabs_still_fill_the_beams(moved):
    chance, done = random.Random(3), 0
    for _ in range(25):
        marks = chance.sample(["P1", "P2", "P3", "P4", "P5", "P6", "V1", "V2", "V3", "V4", "V5"], 2)
        try:
            project = moved(**{mark: [chance.choice([-0.6, 0, 0.1, 0.5]) for _ in "xy"] for mark in marks})
        except InputError:
            continue
        done += 1
        validate(project.structure)
        roof = project.structure.storeys[2]
        for slab in roof.slabs:
            assert sum((slab.region.shape.boundary & beam.line.buffer(0.003)).length for beam in roof.beams) >= (
                slab.region.shape.length - 0.01
            )
        assert not any(near_misses(project))
    assert done > 12
