"""What the passes between the first and the last leave out, the last one makes up for."""

from dataclasses import replace

import pytest

import estribo
from buildings import box, frame, with_rooms
from estribo.members.building.vibration import NAME
from estribo.members.column import design
from estribo.resize import step


def test_a_floor_that_shakes_is_stiffened_even_if_the_passes_between_leave_its_modes_out(monkeypatch):
    project = frame((0, 7), (0, 7), column=(0.4, 0.4), beam=(0.25, 0.6), slab=0.15)
    project = with_rooms(project, "Academia", box(0, 0, 7, 7), {})
    usual = estribo.design(project)
    monkeypatch.setattr(step, "nearly_shakes", lambda _: False)
    spared = estribo.design(project)
    assert spared.passed
    assert spared.project.structure.storeys == usual.project.structure.storeys
    assert max(x.utilisation for one in spared.members for x in one.design.checks if x.name == NAME) > step.NEARLY


def test_heavily_loaded_beams_that_are_not_asked_again_end_as_those_that_are(monkeypatch):
    project, asked = frame((0, 6, 12), (0, 5), column=(0.3, 0.3), beam=(0.14, 0.4), slab=0.12), []
    monkeypatch.setattr(step, "have_moved", lambda *_: True)
    usual = estribo.design(project)
    monkeypatch.setattr(step, "have_moved", lambda *moments: asked.append(moments))
    spared = estribo.design(project)
    assert asked
    assert spared.passed
    assert spared.project.structure.storeys == usual.project.structure.storeys


@pytest.mark.parametrize(("size", "is_plain"), [((0.25, 0.25), True), ((0.14, 0.2), False)])
def test_columns_that_may_be_sketched_in_the_first_pass_end_as_those_that_are_checked(monkeypatch, size, is_plain):
    project, answers = replace(frame((0, 4), (0, 3), column=size), first_sizes=True), []
    is_large_enough = design.is_large_enough
    monkeypatch.setattr(design, "is_large_enough", lambda *x: answers.append(is_large_enough(*x)) or answers[-1])
    spared = estribo.design(project)
    monkeypatch.setattr(design, "is_large_enough", lambda *_: False)
    assert answers[0] == is_plain
    assert spared.passed
    assert spared.project.structure == estribo.design(project).project.structure
