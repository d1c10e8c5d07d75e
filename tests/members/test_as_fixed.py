"""What is checked is the steel as it is fixed: a column's moved bars, and the bars in the corners of stirrups."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from estribo import Settings, check
from estribo.members.beam import detail_beam, with_typed
from estribo.members.column import design_stack
from estribo.members.column.as_fixed import AS_FIXED
from estribo.members.column.slack import with_slack
from estribo.members.fitting.columns import IN_TIES, with_columns_as_fixed
from estribo.members.fitting.laps import with_laps_aside
from estribo.members.fitting.seats import SEATED, corner_rule, rooms_in_corners
from estribo.model.arrangements import BeamBars, Stirrups
from estribo.model.bar_moves import Spring
from estribo.model.bars import bar_area_m2
from estribo.model.results import MemberResult
from estribo.section.resistance import utilisation
from fixed_bars import failures, hut, with_bars
from members.column_samples import all_bars, failed, forces, named, stack
from members.test_beam import simple_beam

SETTINGS = Settings()


def column(size, n_kn, my_knm):
    lifts, footing = stack([size] * 3, centre=(0.0, 0.0), footing_h_m=1.0)
    own = [forces(n_kn, my_knm=(my_knm, my_knm), le_m=one.top_m - one.bottom_m) for one in lifts]
    return lifts, partial(design_stack, lifts, own, footing, SETTINGS)


def as_fixed(lifts, designs, bars):
    members = [
        MemberResult(
            id=lift.id,
            storey="",
            member=lift.column,
            solids=(),
            formwork_m2=0.0,
            design=replace(design, bars=tuple(one for one in bars if one.host == lift.id)),
        )
        for lift, design in zip(lifts, designs, strict=True)
    ]
    return [one.design for one in with_columns_as_fixed(members)]


def sprung(designs):
    return with_laps_aside(bars := all_bars(designs), [True] * len(bars), 19)


def inward(bars, by_m):
    """Across the short side."""
    places = bars.points[bars.longest, 0] + bars.offsets[:, 0]
    return bars.moved(shifts=tuple((-by_m * float(np.sign(x)), 0.0, 0.0) for x in places))


def test_a_column_whose_bars_are_shifted_inward_is_checked_with_them_there():
    lifts, designed = column((0.19, 0.4), 500, 32)
    designs = designed()
    bars = [inward(one, 0.02) if (one.host, one.role) == ("P1@2", "main") else one for one in all_bars(designs)]
    top = as_fixed(lifts, designs, bars)[-1]
    assert designs[-1].status == "pass" and failed(top) == {AS_FIXED}
    middle = named(designs[-1], "Axial force and bending with local second order")
    section = replace(middle.section, bars=tuple((x - 0.02 * np.sign(x), y, a) for x, y, a in middle.section.bars))
    load = np.array([[middle.inputs[key] for key in ("Nd_kN", "Mxd_kNm", "Myd_kNm")]])
    assert named(top, AS_FIXED).demand == pytest.approx(utilisation(section, load)[0], rel=1e-4)


def test_no_bound_lets_a_weakened_column_pass():
    rng, verdicts = np.random.default_rng(3), set()
    for _ in range(12):
        lifts, designed = column((0.19, 0.4), rng.uniform(100, 800), rng.uniform(15, 30))
        designs = designed()
        bars = [
            one.moved(
                shifts=tuple((x, y, 0.0) for x, y in rng.uniform(-0.015, 0.015, (one.count, 2)).round(4).tolist())
            )
            if (one.host, one.role) == ("P1@2", "main")
            else one
            for one in all_bars(designs)
        ]
        steel = tuple(
            (*line[one.longest, :2].tolist(), bar_area_m2(one.diameter_mm))
            for one in bars
            if (one.host, one.role) == ("P1@2", "main")
            for line in one.lines
        )
        section = named(designs[-1], "Minimum moments").section
        loads = designs[-1].strength.demand.loading().all_loads(section)
        senses = [(1, x, y) for x in (1, -1) for y in (1, -1)]
        used = utilisation(replace(section, bars=steel), np.vstack([loads * one for one in senses])).max()
        assert (AS_FIXED in failed(as_fixed(lifts, designs, bars)[-1])) == (used > 1)
        verdicts.add(bool(used > 1))
    assert verdicts == {True, False}


def test_the_strips_of_a_wall_column_are_checked_with_their_bars_as_fixed():
    lifts, designed = column((0.19, 1.2), 1500, 90)
    designs = designed()
    bars = [inward(one, 0.03) if (one.host, one.role) == ("P1@2", "main") else one for one in all_bars(designs)]
    assert designs[-1].status == "pass" and "Localised effects in blade 1 with the bars as fixed" in failed(
        as_fixed(lifts, designs, bars)[-1]
    )


def test_a_column_gets_the_steel_that_its_sprung_laps_need():
    spared = 0
    for moment in np.arange(24, 33, 1.0):
        lifts, designed = column((0.19, 0.3), 300, moment)
        plain = designed()
        slack = with_slack(plain, designed, with_laps_aside)
        assert {one.status for one in (*plain, *as_fixed(lifts, slack, sprung(slack)))} == {"pass"}
        fails = any(one.failures for one in as_fixed(lifts, plain, sprung(plain)))
        assert (all_bars(slack) != all_bars(plain)) == fails
        spared += fails
    assert spared


def test_a_check_fails_a_bar_that_is_shifted_out_of_its_tie_or_its_stirrup():
    project = with_bars(hut().project, "P1@N1", "main", shifts=((0.04, 0.05, 0.0),), springs=(), nudges=())
    project = with_bars(project, "V1@N1", "bottom", shifts=((0.0, 0.045, 0.0),), springs=(), nudges=())
    found = failures(check(project))
    assert IN_TIES in found["P1@N1"] and SEATED in found["V1@N1"]


def beam_with(line, bars):
    design = replace(hut().members[0].design, bars=tuple(bars))
    own = {"solids": (), "formwork_m2": 0.0, "bearings": line.bearings}
    return MemberResult(id="V", storey="", member=line.beam, design=design, **own)


@pytest.mark.parametrize("load", [250.0, 330.0, 400.0])
def test_every_corner_of_an_inner_stirrup_holds_a_bar(load):
    line, own, _ = simple_beam(load=load, width=0.9, depth=0.7)
    bars = detail_beam(line, [own])
    links = [one for one in bars if one.role == "stirrup"]
    assert any(one.layer > 1 for one in links)
    first = [(x[one.longest, 1], one) for one in bars if (one.role, one.layer) == ("bottom", 1) for x in one.lines]
    for link in links:
        right, left = sorted(y for _, y, _ in link.path[3:5])
        for leg, way in ((right, 1), (left, -1)):
            gaps = (way * (y - leg) - (one.diameter_m + link.diameter_m) / 2 for y, one in first)
            assert any(-0.001 < gap < 0.008 for gap in gaps)
    assert next(corner_rule(beam_with(line, bars))).passed


def test_typed_inner_stirrups_get_their_bars_and_fail_without():
    line, own, _ = simple_beam(load=40.0, width=0.45, depth=0.6)
    typed = BeamBars(stirrups=(Stirrups(diameter_mm=6.3, pitch_m=0.15, legs=4),))
    given = replace(line, beam=replace(line.beam, bars=typed))
    assert next(corner_rule(beam_with(given, detail_beam(given, [own])))).passed
    assert not next(corner_rule(beam_with(given, with_typed(given, detail_beam(line, [own]))))).passed


def test_a_corner_bar_leaves_its_corner_only_at_a_joint():
    line, own, _ = simple_beam(load=20.0, width=0.25)
    bars = detail_beam(line, [own])
    corner = next(one for one in bars if one.role == "bottom")
    corner = corner.moved(springs=(Spring(0.0, 0.1, 0.3), Spring(2.0, 3.0, 0.3)))
    whole, (at_joint, in_span, *_) = rooms_in_corners(corner, beam_with(line, bars), (0, 1, 0), [(0, 0.1), (-0.1, 0)])
    assert at_joint == (0, 0.1) and in_span == whole[0] and 0.02 < in_span[1] < 0.031 and whole[1][0] > -0.031
