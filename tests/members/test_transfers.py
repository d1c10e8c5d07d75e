"""A column that starts on a beam, and the beam under it, with forces in closed form."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

from buildings import frame
from estribo.members.beam import BeamLine, check_beam, detail_beam
from estribo.members.beam.demand import Demand
from estribo.members.beam.remedies import DEEPEN, WIDEN
from estribo.members.building.floors import equal_floors
from estribo.members.building.transfer import with_column_on_it
from estribo.members.column import Carrier, check_lift, design_stack, sections_to_try
from estribo.model.checks import Design
from estribo.model.forces import BeamForces, BeamState
from estribo.model.framing import Framing
from estribo.model.settings import Settings
from estribo.model.structure import Beam, Column, Lift
from members.column_samples import bent_points, forces

SETTINGS = Settings()
SPAN, AT = 7.0, 2.63
COLUMN = Column(mark="P9", centre=(AT, 0), bx_m=0.5, by_m=0.25)


def transfer_beam(load_kn, width, depth, couple_knm=0.0, torque_knm=0.0, crossing=()):
    """Hinged on both columns and weightless, under one column's design force and moment."""
    beam = Beam(mark="V1", start=(0, 0), end=(SPAN, 0), width_m=width, depth_m=depth, hinged="both")
    columns = tuple(Column(mark=f"P{i}", centre=(x, 0), bx_m=0.8, by_m=width) for i, x in enumerate((0, SPAN), 1))
    x = np.unique([*np.linspace(0, SPAN, 15), AT])
    ends = np.stack([x[:-1], x[1:]], axis=1)
    past = np.broadcast_to(ends[:, :1] >= AT, ends.shape)
    left = (load_kn * (SPAN - AT) - couple_knm) / SPAN

    def state(share, axis=slice(None)):
        moment = left * ends + past * (couple_knm - load_kn * (ends - AT))
        values = (moment, left - load_kn * past, np.full_like(ends, torque_knm), 0 * x)
        return BeamState(**dict(zip(BeamState.__annotations__, (share * one[axis] for one in values), strict=True)))

    found = BeamForces(
        combinations=("C0",),
        stations_m=x,
        inertias_m4=np.full(len(ends), width * depth**3 / 12),
        design=state(1.0, None),
        sideways_knm=np.zeros((1, *ends.shape)),
        axial_kn=np.zeros((1, len(ends))),
        frequent_combinations=("G",),
        frequent=state(0.6, None),
        sustained=state(0.6),
        self_weight=state(0.0),
        live=state(0.0),
    )
    framing, planted = Framing(columns, (beam, *crossing), ()), [(COLUMN, forces(load_kn - 50 * len(crossing)))]
    line = BeamLine(beam=beam, framing=framing, forces=found, settings=SETTINGS, planted=planted)
    return line, found, detail_beam(line, [found])


def checked(line, found, bars):
    return check_beam(line, bars, 0.0, found, shapely.Polygon())


def named(design, name):
    return next(check for check in (*design.limit_states, *design.rules) if check.name == name)


@pytest.mark.parametrize("couple_knm", [0.0, 90.0, -90.0])
def test_the_beam_reads_the_peak_moment_and_both_shears(couple_knm):
    line, found, bars = transfer_beam(600, 0.3, 0.9, couple_knm)
    design, left = checked(line, found, bars), (600 * (SPAN - AT) - couple_knm) / SPAN
    assert design.status == "pass"
    assert design.forces["Md_sagging_kNm"] == pytest.approx(left * AT + max(couple_knm, 0))
    assert design.forces["Vd_kN"] == pytest.approx(left)
    assert Demand(line, [found]).shear_kn[0] == pytest.approx(np.where(line.stations < AT, left, 600 - left))


@pytest.mark.parametrize(
    ("load_kn", "width", "depth", "legs"),
    [(3600, 0.6, 1.5, 4), (1300, 0.5, 1.0, 4), (430, 0.6, 0.55, 4), (1000, 0.4, 1.0, 2)],
)
def test_a_large_beam_has_the_legs_that_it_needs(load_kn, width, depth, legs):
    line, found, bars = transfer_beam(load_kn, width, depth)
    design = checked(line, found, bars)
    assert [check.name for check in design.failures] == []
    stirrups = [one for one in bars if one.role == "stirrup"]
    assert 2 * len(stirrups) == legs * sum(one.layer == 1 for one in stirrups)
    assert named(design, "stirrup legs").demand == pytest.approx((width - 0.06) / (legs - 1), abs=0.011)
    points = np.vstack([bent_points(one) for one in bars])
    assert (points.min(axis=0) >= (-0.37 - 1e-4, 0.03 - width / 2, 0.03 - depth)).all()
    assert (points.max(axis=0) <= (SPAN + 0.37 + 1e-4, width / 2 - 0.03, -0.03)).all()
    if legs > 2:
        outer = checked(line, found, [one for one in bars if one.role != "stirrup" or one.layer == 1])
        assert not named(outer, "stirrup legs").passed
        assert not named(outer, "shear" if load_kn > 1000 else "least stirrups").passed


def test_only_the_outer_legs_resist_torque():
    """On each leg of the outer stirrup: T / (2 Ae), and a quarter of the shear that the concrete leaves."""
    line, found, bars = transfer_beam(2500, 0.6, 1.4, torque_knm=200)
    design = checked(line, found, bars)
    shear, thickness = named(design, "shear"), 0.6 * 1.4 / 4
    assert design.status == "pass"
    torque = 200 / (2 * (0.6 - thickness) * (1.4 - thickness))
    assert shear.inputs["torque_and_hanging_kn_m"] == pytest.approx(4 * torque)


def test_a_column_on_top_needs_no_hanger_steel_but_a_beam_beside_it_does():
    tie = Beam(mark="V2", start=(AT, 0), end=(AT, 4), width_m=0.19, depth_m=0.45)
    design = checked(*transfer_beam(900, 0.4, 0.9, crossing=(tie,)))
    assert named(design, "hanger and torsion stirrups").demand == pytest.approx(50 * (0.45 / 0.9) / 0.9)


def test_a_hinged_end_keeps_the_least_top_steel_and_anchors_its_shear():
    line, found, bars = transfer_beam(300, 0.25, 0.8)
    design, shear = checked(line, found, bars), 300 * (SPAN - AT) / SPAN
    assert design.forces["Md_hogging_kNm"] == pytest.approx(0, abs=1e-9)
    assert 0.0015 * 25 * 80 <= named(design, "least top steel").capacity < 2 * 0.0015 * 25 * 80
    assert shear <= named(design, "anchorage in P1").demand <= named(design, "anchorage in P1").capacity


def planted(width, depth, n_kn=2200, angle_deg=0.0, end=SPAN):
    beam = Beam(mark="V1", start=(0, 0), end=(end, 0), width_m=width, depth_m=depth)
    carrier, column = Carrier(beam, (0.0, end)), replace(COLUMN, angle_deg=angle_deg)
    lifts = [Lift(id=f"P9@{i}", column=column, storey=i, bottom_m=3.0 * i - 3, top_m=3.0 * i) for i in (2, 3)]
    loads = [forces(n_kn, (20, -15), (40, -30)), forces(n_kn / 2, (10, -10))]
    designs = design_stack(lifts, loads, carrier, SETTINGS)
    return lifts, loads, designs, with_column_on_it(Design(), carrier, column, designs[0])


@pytest.mark.parametrize(
    ("width", "depth", "angle_deg", "remedies"),
    [
        (0.25, 0.8, 0, set()),
        (0.6, 1.5, 30, set()),
        (0.19, 0.8, 0, {WIDEN}),
        (0.3, 0.8, 90, {WIDEN}),
        (0.3, 0.25, 0, {DEEPEN}),
    ],
)
def test_the_beam_is_asked_for_what_the_starters_need(width, depth, angle_deg, remedies):
    lifts, loads, designs, beam = planted(width, depth, angle_deg=angle_deg)
    assert {check.remedy for check in beam.failures} == remedies
    assert [design.status for design in designs] == ["fail" if remedies else "pass", "pass"]
    assert sections_to_try(lifts, loads, designs, SETTINGS) == []
    points = np.vstack([bent_points(one) for one in designs[0].bars])
    buried = points[points[:, 2] < 3.0 - 0.02]
    assert (abs(buried[:, 1]) <= width / 2 - 0.03).all()
    assert (buried[:, 2] >= 3.0 - depth + 0.03).all()


def test_every_starter_is_needed():
    lifts, loads, designs, beam = planted(0.3, 0.8)
    bars = list(designs[0].bars)
    starters = [one for one in bars if one.role == "starter" and one.points[0, 2] < 3.0]
    assert sum(one.count for one in starters) == sum(one.count for one in bars if one.role == "main")
    depth = named(beam, "depth for the starters of P9")
    assert depth.capacity == pytest.approx(100 * (3.0 - starters[0].points[0, 2]), abs=0.01)
    for one in starters:
        fewer = [other for other in bars if other is not one]
        assert check_lift(lifts[0], loads[0], fewer, SETTINGS, planted=True).status == "fail"


def test_a_column_that_overhangs_the_end_leaves_the_beam_unchecked():
    *_, designs, beam = planted(0.3, 0.8, end=AT)
    assert "P9 overhangs its end" in beam.unchecked
    assert designs[0].status == "fail"


def test_a_column_starts_on_the_beam_that_runs_past_it_and_not_on_a_deeper_one_that_ends_there():
    through = Beam(mark="V1", start=(0, 0), end=(SPAN, 0), width_m=0.6, depth_m=0.4)
    ending = Beam(mark="V2", start=(AT, 0), end=(AT, 4), width_m=0.19, depth_m=0.5)
    framing = Framing((), (ending, through), ())
    assert framing.beam_under(COLUMN) == through
    assert framing.beam_under(replace(COLUMN, centre=(5, 2))) is None


def test_a_floor_that_carries_a_column_shares_its_bars_with_no_other():
    structure = frame([0, SPAN], [0, 5], storeys=5).structure
    storeys = (replace(s, columns=s.columns + (COLUMN,) * (i > 3)) for i, s in enumerate(structure.storeys))
    assert list(equal_floors(replace(structure, storeys=tuple(storeys)))) == [[0], [1, 2], [3], [4, 5]]
