"""Resizing that resumes after the fitting, and what one design leaves in the process for the next."""

import gc
import sys
from dataclasses import replace

import pytest

import estribo
from buildings import frame
from estribo.members.column.as_fixed import AS_FIXED
from estribo.members.fitting.rules import CLEAR
from estribo.resize import finish

STUCK = "V2@N1"


def used(results):
    return {(one.id, x.name): x.utilisation for one in results.members for x in one.design.limit_states}


def test_a_beam_whose_bars_clash_is_widened_and_all_is_checked_again(monkeypatch):
    def jammed(members, project):
        """As if its bars found no way through a web under 25 cm."""
        steel = fitted(members, project)
        return steel._replace(members=tuple(map(with_clash, steel.members)))

    def with_clash(one):
        if one.id != STUCK or one.member.width_m >= 0.25:
            return one
        rules = tuple(replace(x, demand=10.0) if x.name == CLEAR else x for x in one.design.rules)
        return replace(one, design=replace(one.design, rules=rules))

    fitted, project = finish.fitted, frame((0, 4, 9), (0, 5), beam=(0.14, 0.5))
    monkeypatch.setattr(finish, "fitted", jammed)
    results = estribo.design(project)
    assert results.passed
    widths = {one.id: one.member.width_m for one in results.members if one.member.kind == "beam"}
    assert (widths[STUCK], widths["V1@N1"]) == (0.25, 0.14)
    assert used(estribo.check(results.project)) == pytest.approx(used(results), abs=1e-6)
    again = estribo.design(results.project)
    assert again.project.structure == results.project.structure
    assert again.project.bars == results.project.bars


def test_a_column_that_fails_with_its_bars_as_fixed_is_thickened(monkeypatch):
    def weakened(members, project):
        """As if its moved bars were too weak in a section under 25 cm thick."""
        steel = fitted(members, project)
        return steel._replace(members=tuple(map(with_failure, steel.members)))

    def with_failure(one):
        if one.id != "P1@N1" or min(one.member.bx_m, one.member.by_m) >= 0.25:
            return one
        failure = replace(one.design.limit_states[0], name=AS_FIXED, demand=2.0, capacity=1.0)
        return replace(one, design=replace(one.design, limit_states=(*one.design.limit_states, failure)))

    fitted, project = finish.fitted, frame((0, 4), (0, 4), column=(0.2, 0.4))
    monkeypatch.setattr(finish, "fitted", weakened)
    results = estribo.design(project)
    sizes = {one.id: (one.member.bx_m, one.member.by_m) for one in results.members if one.member.kind == "column"}
    assert results.passed and (sizes["P1@N1"], sizes["P4@N1"]) == ((0.25, 0.4), (0.2, 0.4))


def forget():
    for name, module in list(sys.modules.items()):
        for value in list(vars(module).values()) if name.startswith("estribo.") else ():
            getattr(value, "cache_clear", lambda: None)()
    gc.collect()


def test_a_design_takes_nothing_from_one_of_the_same_plan_before_it():
    """The first has other depths, hinges, sources, concrete and cover. A column in the middle punches."""

    def building(depth_m, hinged, guid, settings):
        project = frame((0, 4, 8), (0, 4, 8), slab=0.18, settings={"structure.resize": False, **settings})
        ground, floor = project.structure.storeys
        edges = (x for x in floor.beams if x.mark not in ("V2", "V5"))
        beams = tuple(replace(x, depth_m=depth_m, hinged=hinged, source_guids=(guid,)) for x in edges)
        floor = replace(floor, beams=beams, slabs=tuple(replace(x, source_guids=(guid,)) for x in floor.slabs))
        return replace(project, structure=replace(project.structure, storeys=(ground, floor)))

    first = building(0.7, "both", "a", {"concrete.fck_mpa": 40, "concrete.exposure": "III"})
    second = building(0.4, "none", "b", {})
    forget()
    alone = estribo.design(second)
    forget()
    estribo.design(first)
    after = estribo.design(second)
    assert any("punching" in name for _, name in used(alone))
    assert after.members == alone.members
