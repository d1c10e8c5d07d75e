"""Caps and piles on made-up forces."""

import math
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from pytest import approx

from estribo.members.fitting.clashes import find_clashes
from estribo.members.piles import cap_designs, cap_misfits, cap_notices, size_caps
from estribo.members.piles.cage import bending_use, ring_of
from estribo.members.piles.design import group_of
from estribo.members.piles.sections import Sections
from estribo.model.blades import Blade
from estribo.model.errors import InputError
from estribo.model.structure import Column
from estribo.nbr.concrete import Concrete
from estribo.nbr.pile_groups import rocking_knm_rad
from members.footing_samples import base, column, random_base
from members.pile_samples import HEADS, boring, cap, checked, failing, named, site

POST = column("P1", bx=0.4, by=0.4)
FEW = {"piles.diameter_cm": 40}


def under(*rows, **more):
    return site([POST], [base(*rows)], **more)


def without(role):
    return lambda bars: [one for one in bars if one.role != role]


def long_cap():
    """15 m long, under three columns."""
    columns = [column(f"P{n}", x, bx=0.5, by=0.5) for n, x in enumerate((-5, 0, 5), 1)]
    heads = [(x, y) for y in (-0.6, 0.6) for x in np.arange(-7.2, 7.3, 1.8)]
    return cap(heads, 1.6, ("P1", "P2", "P3")), site(columns, [base((2000,))] * 3)


@pytest.mark.parametrize("count", HEADS)
def test_a_cap_passes_and_checks_the_same_from_its_bars(count):
    one, place = cap(HEADS[count], 1.2 if count > 4 else 0.85), under((330 * count, 8, 5, 10, 10))
    designs = cap_designs(one, place, None)
    assert {design.status for design in designs.values()} == {"pass"}
    assert checked(one, place, list) == designs
    stated = {key: design.bars for key, design in designs.items()}
    assert not [check for _, found in cap_misfits(one, place.structure, stated, place.settings) for check in found]
    moved = replace(one, centre=(0.2, 0.0), piles=(replace(one.piles[0], centre=(9, 9)),))
    assert all(list(found) for _, found in cap_misfits(moved, place.structure, stated, place.settings))


@pytest.mark.parametrize(
    ("count", "role", "check"),
    [
        (1, "stirrup", "Splitting"),
        (2, "bottom", "Tie along x"),
        (2, "top", "Top bars along x"),
        (3, "bottom", "Tie at 60 degrees"),
        (4, "distribution", "Hangers"),
        (4, "stirrup", "Side bars"),
        (6, "bottom", "Tie along y"),
        (4, "main", "Bending with axial force"),
        (4, "tie", "Tie pitch"),
    ],
)
def test_bars_taken_away_are_missed(count, role, check):
    assert check in failing(checked(cap(HEADS[count], 1.1), under((330 * count,)), without(role)))


def test_a_band_lies_clear_of_the_wide_bends_of_the_one_below():
    one, place = (
        cap(1.75 * np.array(HEADS[4]), 1.4, diameter=0.7),
        site([column("P1", bx=0.7, by=0.7)], [base((6500,))]),
    )
    design = cap_designs(one, place, None)["B1@T"]
    ties = [bars for bars in design.bars if bars.role == "bottom"]
    assert design.status == "pass" and {bars.diameter_mm for bars in ties} == {25}
    assert not find_clashes({"B1@T": ties})


def test_a_band_of_two_layers_takes_a_third_to_clear_those_bends():
    one = cap(1.46 * np.array(HEADS[5]), 1.5, diameter=0.7)
    design = cap_designs(one, site([column("P1", bx=0.7, by=0.7)], [base((17500,))]), None)["B1@T"]
    ties = [bars for bars in design.bars if bars.role == "bottom"]
    assert max(bars.layer for bars in ties) == 3 and not find_clashes({"B1@T": ties})
    assert [check.passed for check in design.limit_states if check.name.startswith("Tie")] == [True, True]


def test_one_band_does_not_make_up_for_another():
    def one_less(bars):
        ties = [one for one in bars if one.role == "bottom"][:1]
        return [replace(one, count=one.count - 2) if one in ties else one for one in bars]

    assert failing(checked(cap(HEADS[4]), under((1900,)), one_less)) == {"Tie along x"}


def test_reactions_and_tie_by_hand():
    designs = cap_designs(cap(HEADS[4]), under((1200, 20, 0, 0, 102)), None)
    weight = 1.9**2 * (25 * 0.9 + 18 * 0.9)
    largest = (1200 + weight) / 4 + (102 + 20 * 0.9) * 0.6 / (4 * 0.36)
    assert designs["E1-2@T"].forces["Nk_kN"] == approx(largest)
    assert designs["E1-1@T"].forces["Nk_kN"] == approx(largest - 100)
    tie = named(designs["B1@T"], "Tie along x")
    assert tie.demand == approx(1.4 * largest * (1.2 - 0.2) / 2 / tie.inputs["d_m"])


def test_a_section_by_hand():
    designs = cap_designs(cap(HEADS[6], 1.1), under((2400,)), None)
    weight, arm = 1.4 * 3.1 * 1.9 * (25 * 1.1 + 18 * 0.9), 1.55 - 0.14
    moment = 2 * (3360 + weight) / 6 * (1.2 - 0.14) - weight / 3.1 * arm**2 / 2
    assert named(designs["B1@T"], "Tie along x").inputs["Md_kNm"] == approx(moment)


def test_a_thin_cap_fails():
    assert failing(cap_designs(cap(HEADS[4], 0.6), under((1500,)), None)) >= {"Strut angle"}
    thin = failing(cap_designs(cap(HEADS[6], 0.45), under((3000,)), None))
    assert thin >= {"Rigidity", "Shear along x", "Punching of a column", "Strut at the column"}


def test_a_row_bends_its_piles_and_needs_a_beam_across():
    one = cap(HEADS[2])
    assert cap_designs(one, under((600, 0, 0, 30, 50)), None)["E1-1@T"].forces["Mk_kNm"] == approx(15)
    assert failing(cap_designs(one, under((600,), tied=0.5), None)) == {"Tied by ground beams"}
    about_x, about_y = rocking_knm_rad(one, 0.0, under((600,)).settings)
    assert math.isfinite(about_x) and math.isinf(about_y)
    (alone,) = size_caps(under((150,), tied=False, **FEW), ())
    assert len(alone.piles) == 3


def test_a_pile_that_pulls_is_reinforced_as_far_as_it_grips():
    one, place = cap(HEADS[4], 1.1, length=20.0), under((300, 0, 0, 0, 1000))
    designs = cap_designs(one, place, None)
    assert not failing(designs)
    mains = [bars for bars in designs["E1-1@T"].bars if bars.role == "main"]
    assert max(bars.length_m for bars in mains) <= 12 < one.base_m - min(bars.path[1][2] for bars in mains)
    assert mains[0].path[0][2] > one.top_m - 0.15
    assert named(designs["B1@T"], "Top bars along x").demand > 0
    upper = checked(one, place, lambda bars: [b for b in bars if b.role != "main" or b.path[0][2] > one.base_m])
    assert "Design uplift" in failing(upper)
    structure = replace(place.structure, footings=(one,))
    assert [notice.code for notice in cap_notices(replace(place, structure=structure), designs)] == ["piles-in-tension"]


def test_a_hard_push_fails():
    soft = (boring(blows=lambda z: 2 if z < 8 else 30, soil="clay"),)
    assert "Head sway" in failing(cap_designs(cap(HEADS[4]), under((400, 300), borings=soft), None))
    assert "Soil sideways" in failing(cap_designs(cap(HEADS[4], length=3.0), under((40, 120), borings=soft), None))


def test_a_cage_resists_its_squash_load_and_its_bars_pull():
    bars, steel = ring_of(6, 16.0, 0.13), 6 * math.pi * 0.007**2
    squash = 0.85 * 30_000 / 2.7 * math.pi * 0.04 + steel * 420_000
    use = bending_use(0.4, bars, Concrete(30, gamma_c=2.7), np.array([squash, -steel * 434_783]), np.zeros(2))
    assert use == approx([1, 1], rel=0.01)


def test_long_bars_are_lapped():
    one, place = long_cap()
    designs = cap_designs(one, place, None)
    assert not failing(designs)
    assert max(bars.length_m for bars in designs["B1@T"].bars) <= 12

    def pulled_apart(bars):
        """Each lapped tie loses 60 cm at its straight end."""
        ends = [b for b in bars if b.role == "bottom" and len(b.path) == 3 and b.path[1][2] == b.path[2][2]]
        return [replace(b, path=(*b.path[:2], (b.path[2][0] - 0.6, *b.path[2][1:]))) if b in ends else b for b in bars]

    before, after = (named(d["B1@T"], "Tie along x").capacity for d in (designs, checked(one, place, pulled_apart)))
    assert after < 0.8 * before


def test_the_weakest_boring_governs_and_a_short_one_is_named():
    borings = (boring(), boring("SP2", blows=lambda z: 3 + z / 2))
    pile = cap_designs(cap(HEADS[4]), under((900,), borings=borings), None)["E1-1@T"]
    assert [check.name for check in pile.limit_states[:2]] == [
        "Bearing by Aoki-Velloso, boring SP2",
        "Bearing by Décourt-Quaresma, boring SP2",
    ]
    designs = cap_designs(cap(HEADS[4]), under((900,), borings=(boring(), boring("SP2", 12))), None)
    assert all(one.unchecked.startswith("boring SP2 ends at 12 m") for one in designs.values())
    assert "down to 17 m" in designs["B1@T"].unchecked


@pytest.mark.parametrize("depth", [2, 6])
def test_a_log_that_cannot_serve_does_not_pass(depth):
    place = under((3000,), borings=(boring(depth=depth, blows=lambda z: 1, soil="clay"),), **FEW)
    (one,) = size_caps(place, ())
    assert {design.status for design in cap_designs(one, place, None).values()} != {"pass"}
    assert size_caps(place, (one,)) == (one,)


@pytest.mark.parametrize(("seed", "kind"), [(0, "cfa"), (1, "bored"), (2, "precast")])
def test_sized_caps_pass_keep_apart_and_settle(seed, kind):
    rng = np.random.default_rng(seed)
    places = [(0, 0), (0.75, 0.2), (7, 0), (0, 7)]
    columns = [column(f"P{n}", *at, 0.3, 0.5, angle_deg=25 * seed) for n, at in enumerate(places, 1)]
    place = site(columns, [random_base(rng, n, 6) for n in (700, 900, 2200, 200)], **FEW, **{"piles.type": kind})
    caps = size_caps(place, ())
    assert [one.columns for one in caps] == [("P1", "P2"), ("P3",), ("P4",)]
    assert {design.status for one in caps for design in cap_designs(one, place, None).values()} == {"pass"}
    assert all(a.shape.distance(b.shape) > 0.04 for a, b in combinations(caps, 2))
    piles = [pile for one in caps for pile in one.piles]
    assert min(math.dist(a.centre, b.centre) for a, b in combinations(piles, 2)) > 0.99
    assert len({pile.length_m for pile in piles}) <= 2 and len({pile.mark for pile in piles}) == len(piles)
    assert size_caps(place, caps) == caps


def test_a_locked_cap_stays_and_an_unlocked_one_grows():
    place, small = under((2500,), **FEW), cap(HEADS[2])
    assert size_caps(place, (replace(small, locked=True),)) == (replace(small, locked=True),)
    (grown,) = size_caps(place, (small,))
    assert grown.mark == "B1" and len(grown.piles) > 2 and not failing(cap_designs(grown, place, None))


def test_a_core_is_held_in_equilibrium():
    lines = (((0, 0), (3, 0)), ((0, 0), (0, 2.5)), ((3, 0), (3, 2.5)))
    core = Column.core([Blade(start=a, end=b, thickness_m=0.2) for a, b in lines], mark="P1")
    place = site([core], [base((5000, 100, 200, 4000, -2000), (3000, 0, -200, -5000, 0))], **{"piles.diameter_cm": 60})
    (one,) = size_caps(place, ())
    assert not failing(cap_designs(one, place, None))
    sections = Sections(group_of(one, place))
    for axis, side in enumerate((one.a_m, one.b_m)):
        assert np.abs(sections.moments_knm(axis, np.array([-side / 2]))).max() < 1e-6


def test_locked_caps_whose_piles_crowd_each_other_fail():
    one, other, place = cap(HEADS[4]), cap(HEADS[4], at=(2.0, 0), mark="B2"), under((900,))
    place = replace(place, structure=replace(place.structure, footings=(one, other)))
    assert failing(cap_designs(one, place, None)) == {"Clear of other foundations"}


def test_the_diameter_asked_for_replaces_one_that_passes():
    (one,) = size_caps(under((900,), **{"piles.diameter_cm": 60}), (cap(HEADS[4]),))
    assert {pile.diameter_m for pile in one.piles} == {0.6}
    with pytest.raises(InputError, match=r"diameter_cm is 0\.4"):
        size_caps(under((900,), **{"piles.diameter_cm": 0.4}), ())


@pytest.mark.parametrize("blows", [lambda z: 2 if z < 10 else 50, lambda z: 50 if z < 10 else 2])
def test_a_tip_takes_the_weaker_of_its_own_soil_and_that_below(blows):
    place = under((100,), borings=(boring(blows=blows, soil="sand"),), **{"piles.type": "precast"})
    for h in (0.4, 0.9):  # tips at 9.3 and 9.8 m
        (aoki, _), (decourt, _) = group_of(cap(HEADS[2], h, length=8.0), place).shaft.bearings(8)
        assert aoki.tip_kn == approx(1000 * 2 * math.pi * 0.2**2 / 1.5)
        assert decourt.tip_kn == approx(400 * (2 + 2 + 50) / 3 * math.pi * 0.2**2)


def test_piles_do_not_end_in_a_gap():
    log = boring()
    log = replace(log, readings=tuple(one for one in log.readings if not 5 < one.depth_m < 12))
    place = under((300,), borings=(log,), **FEW)
    for design in cap_designs(cap(HEADS[2], length=8.0), place, None).values():
        assert "SP1 has no blow count between 5 m and 12 m" in design.unchecked
    (sized,) = size_caps(place, ())
    assert {design.status for design in cap_designs(sized, place, None).values()} == {"pass"}


@pytest.mark.parametrize("sides", ["left", "left,front"])
def test_a_cap_at_the_line_takes_its_eccentricity_on_the_piles(sides):
    place = under((300,), **FEW, **{"plot.sides": sides})
    (sized,) = size_caps(place, ())
    assert sized.shape.bounds[0] == approx(-0.2, abs=1e-3)
    designs = cap_designs(sized, place, None)
    assert {design.status for design in designs.values()} == {"pass"}
    group = group_of(sized, place)
    arms = np.array([pile.centre for pile in sized.piles])
    assert group.service.least_kn[:, 0] @ arms == approx(group.weight_kn * np.array(sized.centre), abs=0.01)
    assert "Top bars along x" in failing(checked(sized, place, without("top")))


def test_a_heavy_column_at_the_line_shares_the_cap_of_an_inner_one():
    columns = [column("P1", bx=0.5, by=0.5), column("P2", 4.5, bx=0.5, by=0.5)]
    place = site(columns, [base((1500,)), base((2500,))], **FEW, **{"plot.sides": "left", "piles.longest_m": 12})
    (sized,) = size_caps(place, ())
    assert sized.shape.bounds[0] >= -0.252
    assert {design.status for design in cap_designs(sized, place, None).values()} == {"pass"}
