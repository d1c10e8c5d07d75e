"""Nudges, wrapped hooks and the pitch as fixed: what a design gives, and what a check makes of an edit."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from estribo import InputError, check
from estribo.members.common.shapes import closed_stirrup
from estribo.members.fitting import fitted
from estribo.members.fitting.clashes import find_clashes
from estribo.members.fitting.move_rules import UNCOVERED, WEAKENED
from estribo.members.fitting.sideways import SIDEWAYS, sideways_rule
from estribo.model.bar_moves import Nudge, Wrap, is_bendable, tail_m
from estribo.model.bars import BarSet
from estribo.model.checks import Check
from estribo.nbr import flexure
from estribo_adapters.project.bars import bars_text, read_bars
from fixed_bars import along, failures, hut, overlaps, with_bars

TIGHT_M = 2.64  # a storey of 22 ties at their greatest pitch, with no slack


def bars_of(host, role, group=None):
    return next(b for b in hut().project.bars if (b.host, b.role) == (host, role) and group in (None, b.group))


def edited(bars, **changes):
    project = hut().project
    return replace(project, bars=tuple(replace(one, **changes) if one is bars else one for one in project.bars))


def length_m(bars, line):
    return sum(math.dist(*pair) for pair in pairwise(along(line, bars.bend_radius_m)))


@pytest.mark.parametrize("height", [(), (TIGHT_M,)])
def test_no_two_ties_of_a_column_lie_further_apart_than_twelve_bars(height):
    moved = 0
    for mark in ("P1", "P2", "P3", "P4"):
        own = [bars for bars in hut(*height).project.bars if bars.host.startswith(f"{mark}@")]
        most = min(0.19, 0.012 * min(bars.diameter_mm for bars in own if bars.role != "tie"))
        levels = sorted(line[3, 2] for bars in own if bars.role == "tie" for line in bars.lines)
        assert np.diff(levels).max() <= most + 2e-4
        moved += sum(any(shift) for bars in own if bars.role == "tie" for shift in bars.shifts)
    assert moved


@pytest.mark.parametrize(("host", "role"), [("P1@N1", "tie"), ("V1@N1", "stirrup"), ("L1@N1", "bottom")])
def test_a_bar_slid_beyond_the_greatest_pitch_fails(host, role):
    bars = bars_of(host, role)
    by = tuple(0.05 * part / bars.pitch_m for part in bars.step)
    shifts = ((0.0, 0.0, 0.0),) * 3 + (tuple(-part for part in by), by)
    (member,) = [one for one in check(edited(bars, shifts=shifts)).members if one.id == host]
    (failure,) = [one for one in member.design.failures if one.name == "pitch as fixed"]
    assert failure.demand == pytest.approx(100 * bars.pitch_m + 10, abs=0.02)


def test_the_typed_ties_of_a_column_keep_the_ties_added_in_its_joints():
    added = [bars for bars in hut(TIGHT_M).project.bars if bars.group == "joint"]
    laid = [
        replace(one, design=replace(one.design, bars=tuple(b.as_laid for b in one.design.bars if b not in added)))
        for one in hut(TIGHT_M).members
    ]
    members = fitted(laid, hut(TIGHT_M).project, hut(TIGHT_M).project.bars).members
    assert added and {b.as_laid for one in members for b in one.design.bars} == {
        b.as_laid for b in hut(TIGHT_M).project.bars
    }


@pytest.mark.parametrize("angle", [135, 150, 180])
@pytest.mark.parametrize("end", [0, 1])
def test_a_wrapped_hook_is_as_long_as_it_was_cut(angle, end):
    path = closed_stirrup(
        centre=np.zeros(3), u=np.eye(3)[1], v=np.eye(3)[2], size_u_m=0.14, size_v_m=0.3, diameter_mm=5
    )
    plain = BarSet(host="", role="stirrup", grade="CA-60", diameter_mm=5, path=path, mandrel=3)
    (line,) = replace(plain, wraps=(wrap := Wrap(0, end, 0.012, angle),)).lines
    assert length_m(plain, line) == pytest.approx(length_m(plain, plain.points), abs=2e-4)
    assert tail_m(plain.points, wrap, 0.01) == pytest.approx(0.05 - 0.012 - 0.01 * math.radians(angle - 135), abs=5e-5)
    tail, _, side = np.diff((line[::-1] if end else line)[:4], axis=0)
    assert math.degrees(math.acos(max(tail @ side / math.hypot(*tail) / math.hypot(*side), -1))) == pytest.approx(angle)


def refitted(host, sets):
    """The hut as it is fixed, with these nominal sets for one member."""
    members = [replace(one, design=replace(one.design, bars=sets)) if one.id == host else one for one in hut().members]
    return next(one for one in fitted(members, hut().project).members if one.id == host).design


def test_hooks_are_cut_longer_and_closed_round_bars_too_thick_for_their_bend():
    links = bars_of("V1@N1", "stirrup").as_laid
    links = replace(links.raised(10.0, links.host), count=2)  # clear of everything else
    (x, y0, z0), (_, y1, z1) = links.points[2:5].min(axis=0) + 0.015, links.points[2:5].max(axis=0) - 0.015
    rods = [
        replace(links, role="hairpin", diameter_mm=25, count=1, shifts=(), path=((x - 1, y, z), (x + 1, y, z)))
        for y in (y0, y1)
        for z in (z0, z1)
    ]
    assert find_clashes({"V": [links, *rods]})
    found = refitted("V1@N1", (links, *rods))
    assert max(overlaps({"V": found.bars}).values()) < 0.0032 and len(found.bars[0].wraps) == 4
    assert next(one for one in found.rules if one.name == "tail of a hook").passed


def test_a_slab_bar_is_lifted_over_a_bar_in_its_beam_and_nowhere_else():
    bars, beam = bars_of("L1@N1", "bottom", "y"), next(one for one in hut().members if one.id == "V1@N1")
    (x, y, z), step = min(bars.path, key=lambda at: at[1]), bars.step[0]
    rod = replace(bars, count=1, role="skin", shifts=(), springs=(), nudges=(), diameter_mm=10)
    rod = replace(rod, path=((x + 2.5 * step, y + 0.015, z - 0.003), (x + 4.5 * step, y + 0.015, z - 0.003)))
    members = [replace(one, design=replace(one.design, bars=(rod,))) if one is beam else one for one in hut().members]
    members = [one for one in members if one.id != "L1@N1"] + [
        replace(one, design=replace(one.design, bars=(bars.as_laid,))) for one in hut().members if one.id == "L1@N1"
    ]
    (found,) = fitted(members, hut().project).members[-1].design.bars
    assert found.eased == {3, 4} and max(overlaps({"L": [found], "V": [rod]}).values(), default=0) <= 0.002
    assert all((line[line[:, 1] > 0.095, 2] == z).all() for line in found.lines)


def nudged_in_span(up_m):
    bars = bars_of("L1@N1", "bottom", "x")
    return edited(bars, nudges=(Nudge(3, (0.9, 1.0, 1.2, 1.3), (0.0, 0.0, up_m)),))


def test_an_edit_that_lifts_a_bar_in_its_span_or_sinks_it_into_its_cover_fails():
    assert failures(check(nudged_in_span(0.015))) == {"L1@N1": {WEAKENED}}
    assert failures(check(nudged_in_span(-0.015))) == {"L1@N1": {UNCOVERED}}


def test_the_nudges_of_a_columns_bar_may_not_add_up_to_more_than_its_diameter():
    bars = bars_of("P1@N1", "main")
    nudge = Nudge(0, (1.6, 1.8, 1.9, 2.1), (0.0, 0.7 * bars.diameter_m, 0.0))
    assert not failures(check(edited(bars, nudges=(nudge,))))
    assert failures(check(edited(bars, nudges=(nudge, nudge)))) == {"P1@N1": {WEAKENED}}


def test_lapped_bars_are_sprung_along_the_long_side_of_their_column():
    """Of 19 by 30 cm, the short lever would lose twice the share. Only a bar that a hook keeps out goes that way."""
    sprung = [bars for bars in hut().project.bars if bars.role == "main" and bars.springs]
    across, along_it, _ = abs(np.array([move for bars in sprung for move in bars.springs[0].moves])).sum(axis=0)
    assert along_it > 2 * across


def test_a_wrap_that_leaves_too_short_a_tail_fails():
    project = with_bars(hut().project, "V1@N1", "stirrup", wraps=(Wrap(0, 0, 0.04, 135),))
    assert "tail of a hook" in failures(check(project))["V1@N1"]


def test_nudges_and_wraps_come_back_from_the_bars_file(tmp_path):
    project = with_bars(nudged_in_span(0.0123), "V1@N1", "stirrup", wraps=(Wrap(1, 1, 0.003, 150),))
    (path := tmp_path / "bars.csv").write_text(bars_text(project.bars), "utf-8")
    assert "4:(0.9 1 1.2 1.3)[0 0 12.3]" in path.read_text("utf-8") and "2:[2 3 150]" in path.read_text("utf-8")
    assert read_bars(path, project.structure) == project.bars


@pytest.mark.parametrize(
    ("role", "cells", "fault"),
    [
        ("bottom", "1:(0.5 0.52 0.6 0.9)[0 20 0],", "too steep"),
        ("bottom", "1:(0.5 0.9 1 1.4)[20 0 0],", "lengthwise"),
        ("bottom", "1:(0.5 0.9 1 1.4)[0 20 0] 1:(0.5 0.9 1 1.4)[0 20 0],", "over 30 mm"),
        ("bottom", "1:(0.9 0.5 1 1.4)[0 5 0],", "not in order"),
        ("bottom", "1:(0.5 0.5 1 1.4)[0 5 0],", "not in order"),
        ("bottom", "1:(0.5 0.9 1)[0 5 0],", "give each like"),
        ("bottom", "1:(0.5 0.9 1 1.4)[0 5],", "give each like"),
        ("bottom", ",1:[1 5 135]", "only a closed rectangular"),
        ("stirrup", ",1:[1 5 90]", "135 to 180"),
        ("stirrup", ",1:[1 5 135] 1:[1 9 135]", "two wraps"),
        ("stirrup", ",1:[3 5 135]", "give each like"),
    ],
)
def test_what_no_bar_can_be_bent_to_is_refused(tmp_path, role, cells, fault):
    text = bars_text([replace(bars_of("V1@N1", role).as_laid, shifts=())])
    (path := tmp_path / "bars.csv").write_text(text.replace(",,\n", f",{cells}\n"), "utf-8")
    with pytest.raises(InputError, match=f"line .*V1@N1.*{fault}"):
        read_bars(path, hut().project.structure)


def test_bars_moved_inward_shorten_the_lever_of_sideways_bending():
    """A beam 19 cm wide with its corner bars 5 cm from its axis, and then 2 cm: d is 14.5 cm, and then 11.5."""
    member = next(one for one in hut().members if one.id == "V1@N1")
    laid = Check(name="sideways bending", clause=flexure.BENDING, demand=9, capacity=10, unit="", inputs={"d_m": 0.145})
    diagrams = {f"{what}_{way}_kNm": np.array([0.0]) for what in ("M", "MRd") for way in ("sagging", "hogging")}
    diagrams |= {"stations_m": np.array([1.0]), "M_sideways_kNm": np.array([9.0]), "MRd_sideways_kNm": np.array([10.0])}
    rows = replace(bars_of("V1@N1", "bottom").as_laid, path=((0, -0.05, 0), (2, -0.05, 0)), count=2, step=(0, 0.1, 0))
    for inward, used in ((0.0, 0.0), (0.03, 0.9 * 0.145 / 0.115)):
        sets = tuple(replace(rows, role=role, shifts=((0, inward, 0),)) for role in ("bottom", "top"))
        design_ = replace(member.design, bars=sets, limit_states=(laid,), diagrams=diagrams)
        (rule,) = sideways_rule(replace(member, design=design_), 0.03)
        assert rule.name == SIDEWAYS and (rule.passed if not inward else rule.utilisation == pytest.approx(used))


@pytest.mark.parametrize(("length_m", "serves"), [(3.0, True), (2.996, False), (3.004, False)])
def test_the_swung_end_of_one_bar_serves_only_a_bar_of_its_length(length_m, serves):
    """The bars file refuses knots beyond a bar's end, and a step short of it."""
    swung = Nudge(0, (2.8, 2.95, 3.0, 3.0), (0.0, 0.0, 0.01))
    assert is_bendable(np.array([(0, 0, 0), (length_m, 0, 0)]), [swung], 0.01, is_link=False) == serves
