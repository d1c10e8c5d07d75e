"""Beams against hand calculation, and checks that fail when a bar is taken away."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

from estribo.members.beam import BeamLine, check_beam, detail_beam
from estribo.model.forces import BeamForces, BeamState
from estribo.model.framing import Framing
from estribo.model.settings import Settings
from estribo.model.structure import Beam, Column

ECS = 26.838e6  # C30, granite
NO_WALLS = shapely.Polygon()


def simple_beam(span=5.0, load=20.0, width=0.19, depth=0.5, support=0.19, torque=0.0, settings=None, slabs=(), **own):
    """Simply supported under a uniform load that is all permanent: its forces are closed forms."""
    beam = Beam(mark="V1", start=(0, 0), end=(span, 0), width_m=width, depth_m=depth, **own)
    columns = tuple(Column(mark=f"P{i}", centre=(x, 0), bx_m=support, by_m=0.3) for i, x in enumerate((0, span), 1))
    x, inertia = np.linspace(0, span, 21), width * depth**3 / 12
    ends = np.stack([x[:-1], x[1:]], axis=1)

    def state(q, axis=slice(None)):
        sag = q * x * (span**3 - 2 * span * x**2 + x**3) / (24 * ECS * inertia)
        values = (q * ends * (span - ends) / 2, q * (span / 2 - ends), np.full_like(ends, torque), sag)
        return BeamState(**dict(zip(BeamState.__annotations__, (value[axis] for value in values), strict=True)))

    forces = BeamForces(
        combinations=("1.4 G",),
        stations_m=x,
        inertias_m4=np.full(20, inertia),
        design=state(1.4 * load, None),
        sideways_knm=np.zeros((1, 20, 2)),
        axial_kn=np.zeros((1, 20)),
        frequent_combinations=("G",),
        frequent=state(load, None),
        sustained=state(load),
        self_weight=state(25 * width * depth),
        live=state(0.0),
    )
    framing = Framing(columns, (beam,), slabs)
    line = BeamLine(beam=beam, framing=framing, forces=forces, settings=Settings().updated(settings or {}))
    return line, forces, detail_beam(line, [forces])


def checked(line, forces, bars, walls=NO_WALLS):
    return check_beam(line, bars, 0.0, forces, walls)


def named(design, name):
    return next(check for check in design.checks if check.name == name)


def bottom_steel(bars):
    """Area and depth at midspan."""
    sets = [one for one in bars if one.role == "bottom"]
    areas = np.array([one.count * one.bar_area_m2 for one in sets])
    return areas.sum(), areas @ [-one.points[:, 2].min() for one in sets] / areas.sum()


@pytest.mark.parametrize(("is_fitted", "lever_m"), [(True, 0.125), (False, 0.148)])
def test_sideways_bending_allows_for_sprung_bars_unless_their_places_are_nominal(is_fitted, lever_m):
    """In 19 cm with 3 cm of cover, a corner bar lies 12 mm further in, or 35 when sprung. It takes M / (0.82 d fyd)."""
    line, forces, bars = simple_beam()
    swayed = replace(forces, sideways_knm=np.full((1, 20, 2), 2.0))
    plain, left = (
        named(checked(replace(line, is_fitted=is_fitted), one, bars), "sagging").inputs["as_cm2"]
        for one in (forces, swayed)
    )
    assert plain - left == pytest.approx(2.0 / (0.82 * lever_m * 43.48), rel=1e-3)


def test_steel_matches_the_hand_calculation():
    """Md = 87.5 kN.m on 19 x 50 with d = 45.5 cm needs 4.72 cm2; VRd2 = 0.27 x 0.88 x fcd bw d."""
    line, forces, bars = simple_beam()
    design, (area, _) = checked(line, forces, bars), bottom_steel(bars)
    assert design.status == "pass"
    assert 4.6 <= 1e4 * area <= 1.3 * 4.72
    assert design.forces["Md_sagging_kNm"] == pytest.approx(87.5, rel=1e-3)
    strut = named(design, "shear strut")
    assert strut.capacity == pytest.approx(0.27 * 0.88 * 30000 / 1.4 * 0.19 * strut.inputs["d_m"])


def test_deflection_is_bransons_with_creep():
    line, forces, bars = simple_beam()
    (area, d), n = bottom_steel(bars), 210e6 / ECS
    x = n * area / 0.19 * (np.sqrt(1 + 2 * 0.19 * d / (n * area)) - 1)
    cracked, gross = 0.19 * x**3 / 3 + n * area * (d - x) ** 2, 0.19 * 0.5**3 / 12
    share = (1.5 * 2896.5 * gross / 0.25 / 62.5) ** 3
    immediate = 5 * 20 * 5**4 / (384 * ECS * (share * gross + (1 - share) * cracked))
    hangers = 2 * np.pi * 0.0063**2 / 4
    creep = (2 - 0.68 * 0.996) / (1 + 50 * hangers / (0.19 * d))
    check = named(checked(line, forces, bars), "deflection")
    assert (check.demand, check.capacity) == pytest.approx((1000 * immediate * (1 + creep), 20), rel=0.01)


def test_masonry_tightens_the_deflection_limit():
    line, forces, bars = simple_beam()
    assert not named(checked(line, forces, bars, line.beam.strip(0.3)), "deflection under masonry").passed


def test_each_bottom_bar_and_stirrup_is_needed():
    line, forces, bars = simple_beam(span=4.0, load=60.0, depth=0.6)
    assert checked(line, forces, bars).status == "pass"
    for index, one in enumerate(bars):
        if one.role in ("bottom", "stirrup", "hairpin"):
            fewer = [*bars[:index], replace(one, count=one.count - 1), *bars[index + 1 :]]
            assert checked(line, forces, [b for b in fewer if b.count]).status == "fail", one


def test_bars_that_stop_short_fail():
    line, forces, bars = simple_beam()
    short = [replace(b, path=((1.0, *b.path[1][1:]), (4.0, *b.path[1][1:]))) if b.role == "bottom" else b for b in bars]
    assert {"sagging", "anchorage in P1"} <= {check.name for check in checked(line, forces, short).failures}


def test_a_narrow_support_gets_hairpins():
    line, forces, bars = simple_beam(support=0.14)
    assert named(checked(line, forces, bars), "anchorage in P1").passed
    assert not named(checked(line, forces, [b for b in bars if b.role != "hairpin"]), "anchorage in P1").passed


def with_moments(forces, left_knm, right_knm):
    """Those end moments added to the design forces."""
    ends = np.stack([forces.stations_m[:-1], forces.stations_m[1:]], axis=1)
    slope, state = (right_knm - left_knm) / forces.stations_m[-1], forces.design
    swayed = replace(state, moment_knm=state.moment_knm + left_knm + slope * ends, shear_kn=state.shear_kn + slope)
    return replace(forces, design=swayed)


def test_equal_floors_each_have_the_least_steel_at_their_own_peak():
    line, forces, _ = simple_beam(span=6.0, load=2.0, width=0.25, depth=0.7, support=0.4)
    floors = [with_moments(forces, 45, -45), with_moments(forces, -44, 44)]
    bars = detail_beam(line, floors)
    assert [checked(line, one, bars).status for one in floors] == ["pass", "pass"]


def test_a_long_support_gets_the_bottom_steel_that_hairpins_cannot_make_up():
    """Fsd = V + M / z at the face, of which five hairpins of 8 mm anchor 219 kN at most."""
    line, forces, _ = simple_beam(span=3.0, load=5.0, width=0.3, depth=0.7, support=1.0)
    swayed = with_moments(forces, 600, -600)
    assert named(checked(line, swayed, detail_beam(line, [swayed])), "anchorage in P1").passed


def test_torque_adds_steel_that_the_checks_need():
    line, forces, bars = simple_beam(torque=8.0, width=0.25)
    assert checked(line, forces, bars).status == "pass"
    assert checked(line, forces, simple_beam(width=0.25)[2]).status == "fail"


def test_an_overloaded_beam_fails_with_a_remedy():
    failures = checked(*simple_beam(load=90.0, width=0.14, depth=0.35)).failures
    assert {"sagging", "shear strut"} <= {check.name for check in failures}
    assert all(check.remedy for check in failures)


@pytest.mark.parametrize("seed", range(8))
def test_chosen_bars_resist_and_keep_their_cover(seed):
    rng = np.random.default_rng(seed)
    span = rng.uniform(2, 14)
    depth = round(max(span / 10, 0.3), 1)
    line, forces, bars = simple_beam(span, rng.uniform(8, 20), 0.19 if span < 8 else 0.3, depth, rng.uniform(0.19, 0.5))
    assert [c.name for c in checked(line, forces, bars).failures if "deflection" not in c.name] == []
    for one in (one for one in bars if one.role != "stirrup"):
        points = np.concatenate([one.points, one.points + (one.count - 1) * np.array(one.step)])
        low, high = (line.extent[0], -line.beam.width_m / 2, -depth), (line.extent[1], line.beam.width_m / 2, 0)
        room = np.minimum(points - low, high - points)
        assert room[:, 1].min() >= 0.03 + one.diameter_m / 2 - 1e-4
        assert room.min() >= 0.03 - 1e-4  # a bar's tip has no radius ahead of it
        assert one.length_m <= 12
