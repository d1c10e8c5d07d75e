"""Strip footings, on made-up forces, against closed forms."""

import random
from dataclasses import replace

import numpy as np
import pytest

from estribo.members.building.foundation_choice import size_foundations
from estribo.members.building.foundations import foundation_bodies, foundation_designs
from estribo.members.fitting.chords import BODY
from estribo.members.fitting.clashes import find_clashes
from estribo.members.foundation.site import Site
from estribo.members.strip import strip_designs, strip_misfits
from estribo.model.foundations.soil import Boring, Reading
from estribo.model.foundations.strip_footings import bearing_m2, stem_extent, strips_of, with_strips
from estribo.model.geometry import axes, merged, point
from estribo.model.settings import Settings
from estribo.model.structure import Column, Footing, Storey, Structure
from estribo.model.walls.forces import StripFootingForces
from wall_buildings import bearing, door


def on_strips(walls, depth=1.0, **sizes):
    storeys = (Storey(name="N0", elevation_m=0.0), Storey(name="N1", elevation_m=2.8, walls=tuple(walls)))
    structure = with_strips(Structure(storeys=storeys), depth)
    return replace(structure, footings=tuple(replace(one, **sizes) for one in structure.footings))


def room(x=4.0, y=3.0, angle=0.0):
    corners = [point(np.array(at) @ axes(angle)) for at in ((0, 0), (x, 0), (x, y), (0, y))]
    return [bearing(n + 1, corners[n], corners[(n + 1) % 4]) for n in range(4)]


def site_of(structure, kpa, settings=None, push=0.0, rocking=0.0, moment=0.0, shear=0.0, axial=0.0):
    """An even net pressure. `push` is a share of it, and `rocking` its offset to the left in metres."""
    found = {}
    for strip in strips_of(structure.footings):
        stations = np.linspace(0, strip.a_m, 9)
        areas = bearing_m2(structure, strip, stations)
        loads = (kpa * np.outer(areas, (1.0, push, 0.0, rocking)))[None]
        found[strip.mark] = StripFootingForces(
            stations_m=stations,
            areas_m2=areas,
            combinations=("1.4G",),
            design_kn=1.4 * loads,
            moment_knm=np.full((1, 8, 2), moment),
            shear_kn=np.full((1, 8, 2), shear),
            axial_kn=np.full((1, 8), axial),
            service_combinations=("G",),
            characteristic_kn=loads,
        )
    settings = (
        settings if isinstance(settings, Settings) else Settings().updated({"soil.depth_m": 1.0, **(settings or {})})
    )
    return Site(structure, {}, settings, found)


def design_of(site, bars=None):
    strip = site.structure.footings[0]
    return strip_designs(strip, site, None if bars is None else {"SC1@N0": bars})["SC1@N0"]


def checks_of(design):
    return {check.name: check for check in design.limit_states + design.rules}


LONE = on_strips([bearing(1, (0.0, 0.0), (5.8, 0.0), door(2.0, 3.5))], b_m=1.2, h_m=0.35, edge_m=0.35)


def test_the_soil_and_the_base_match_the_hand_calculation():
    checks = checks_of(design_of(site_of(LONE, 120.0, push=0.1, rocking=0.05)))
    weight = 25 * (0.35 + 0.65 * 0.2 / 1.2) + 18 * 0.65 * 1.0 / 1.2
    peak = 120 * (1 + 6 * 0.05 / 1.2)
    assert checks["Soil pressure"].demand == pytest.approx(peak + weight)
    assert checks["Sliding"].utilisation == pytest.approx(2.35 * 12 / (0.4 * (120 + weight)))
    assert checks["Overturning"].utilisation == pytest.approx(1.68 * 120 * 0.05 / ((120 + weight) * 0.6))
    assert checks["Bending across"].demand == pytest.approx(1.4 * peak * (0.6 - 0.35 * 0.2) ** 2 / 2)
    assert checks["Bending under an opening"].demand == pytest.approx(1.4 * peak * 1.2 * 1.5**2 / 10)
    assert checks["Shear along"].demand == pytest.approx(1.4 * peak * 1.2 * 1.5 / 2)


@pytest.mark.parametrize(
    ("forces", "failing"),
    [
        ({"kpa": 190.0}, "Soil pressure"),
        ({"kpa": -30.0}, "Uplift"),
        ({"kpa": -18.0}, "Contact area under design loads"),
        ({"kpa": 100.0, "push": 0.3}, "Sliding"),
        ({"kpa": 30.0, "rocking": 0.7}, "Overturning"),
        ({"kpa": 100.0, "shear": 1500.0}, "Shear strut along"),
        ({"kpa": 100.0, "moment": -900.0}, "Bending along, top bars"),
    ],
)
def test_each_excess_fails_its_own_check(forces, failing):
    assert failing in {check.name for check in design_of(site_of(LONE, **forces)).failures}


def test_the_worst_of_several_combinations_governs():
    site = site_of(LONE, 50.0, shear=20.0)
    one = site.strips["SC1"]
    both = {name: np.concatenate([getattr(one, name)] * 2) for name in ("design_kn", "moment_knm", "axial_kn")}
    two = replace(one, combinations=("G", "W"), shear_kn=np.concatenate([one.shear_kn, 35 * one.shear_kn]), **both)
    checks = checks_of(design_of(replace(site, strips={"SC1": two})))
    assert (checks["Shear along"].demand, checks["Shear along"].combination) == (700.0, "W")
    assert checks["Stirrup pitch"].capacity == 0.2


def test_the_cracks_match_the_hand_calculation():
    checks = checks_of(design_of(site_of(LONE, 150.0, moment=-200.0)))
    assert checks["Crack width across"].inputs["m_knm"] == pytest.approx(150 * (0.6 - 0.35 * 0.2) ** 2 / 2)
    along, d = checks["Crack width along, top bars"], checks["Bending along, top bars"].inputs["d_m"]
    steel, bar = along.inputs["As_cm2"] / 1e4, along.inputs["bar_mm"]
    ratio = 15 * steel / (0.2 * d)
    x = d * (np.sqrt(ratio**2 + 2 * ratio) - ratio)
    stress = 200 / 1.4 / (steel * (d - x / 3)) / 1000
    spread = min(3 * stress / (0.3 * 30 ** (2 / 3)), 4 * 0.2 * (1 - d + 0.0075 * bar) / steel + 45)
    assert along.demand == pytest.approx(bar / (12.5 * 2.25) * stress / 210_000 * spread)
    assert along.capacity == 0.3


def test_a_tie_force_adds_to_the_steel():
    alone, tied = (design_of(site_of(LONE, 50.0, moment=60.0, axial=axial)) for axial in (0.0, -200.0))
    centroid = (1.2 * 0.35 * 0.175 + 0.2 * 0.65 * 0.675) / (1.2 * 0.35 + 0.2 * 0.65)
    name = "Bending along, bottom bars"
    assert checks_of(tied)[name].demand - checks_of(alone)[name].demand == pytest.approx(200 * (0.97 - centroid))


def test_the_bars_read_back_alike_and_no_set_can_be_spared():
    site = site_of(on_strips([bearing(1, (0.0, 0.0), (20.0, 0.0))], depth=1.5), 150.0, moment=100.0)
    design = design_of(site)
    assert design.status == "pass"
    assert design_of(site, design.bars).limit_states == design.limit_states
    assert {one.group for one in design.bars} == {"across", "base", "stem", "lap"}
    for gone in design.bars:
        assert design_of(site, [one for one in design.bars if one is not gone]).status == "fail", gone


@pytest.mark.parametrize("change", [{"b_m": 1.0}, {"stem_m": 0.3}, {"base_m": -1.2}, {"centre": (2.9, 0.1)}])
def test_bars_no_longer_fit_an_edited_strip(change):
    stated, strip = {"SC1@N0": design_of(site_of(LONE, 100.0)).bars}, LONE.footings[0]
    for one, fits in ((strip, True), (replace(strip, **change), False)):
        ((_, misfits),) = strip_misfits(one, replace(LONE, footings=(one,)), stated, Settings())
        assert (not list(misfits)) == fits


def test_crossings_and_pads_count_once_in_area_and_in_concrete():
    walls = [*room(), bearing(5, (2.0, 0.0), (2.0, 3.0)), bearing(6, (0.0, 1.5), (4.0, 1.5))]
    structure = on_strips(walls)
    column = Column(mark="P1", centre=(1.0, 0.0), bx_m=0.2, by_m=0.2)
    pad = Footing(mark="S1", columns=("P1",), centre=(1.0, 0.0), a_m=0.6, b_m=1.0, h_m=0.4, edge_m=0.4, base_m=-1.0)
    storeys = (replace(structure.storeys[0], columns=(column,)), structure.storeys[1])
    structure = Structure(storeys=storeys, footings=(*structure.footings, pad))
    bases, stems = 4.6 * 3.6 - 4 * 1.4 * 0.9, 4.2 * 3.2 - 4 * 1.8 * 1.3
    strips = strips_of(structure.footings)
    assert sum(bearing_m2(structure, x, np.linspace(0, x.a_m, 7)).sum() for x in strips) == pytest.approx(bases - 0.36)
    volume = sum(solid.volume_m3 for x, body in foundation_bodies(structure) if x is not pad for solid in body.solids)
    assert volume == pytest.approx(0.2 * (bases - 0.36) + 0.8 * stems - 0.6 * 0.2 * 0.2 - 0.04 * 0.6)
    assert stem_extent(strips[0], structure) == (0.2, 4.4)


def test_a_strip_follows_its_wall_unless_it_is_locked():
    structure = on_strips(room())
    moved = replace(structure.storeys[1], walls=tuple(room(y=3.5)))
    followed = with_strips(replace(structure, storeys=(structure.storeys[0], moved)), 1.0)
    assert merged(one.shape for one in followed.footings).bounds == pytest.approx((-0.3, -0.3, 4.3, 3.8))
    locked = tuple(replace(one, locked=True) for one in structure.footings)
    assert with_strips(Structure(storeys=followed.storeys, footings=locked), 1.0).footings == locked


@pytest.mark.parametrize("seed", range(3))
def test_sized_strips_pass_under_the_same_load_and_are_not_wasteful(seed):
    chance = random.Random(seed)
    soil, kpa = chance.uniform(100, 300), chance.uniform(250, 400)
    settings = {"soil.allowable_kpa": soil, "concrete.exposure": chance.choice(["I", "II", "III", "IV"])}
    structure = on_strips(room(chance.uniform(6, 14), chance.uniform(5, 8), chance.uniform(0, 180)))
    total = kpa * merged(one.shape for one in structure.footings).area
    for _ in range(3):
        site = site_of(structure, total / merged(one.shape for one in structure.footings).area, settings)
        structure = replace(structure, footings=size_foundations(site, structure.footings))
    assert structure == site.structure
    for strip, (host, design) in zip(structure.footings, foundation_designs(site).items(), strict=True):
        assert design.status == "pass" and design.limit_states[0].utilisation > 0.85
        ((_, misfits),) = strip_misfits(strip, structure, {host: design.bars}, site.settings)
        assert not list(misfits)


def test_a_boring_log_gives_the_depth_and_the_pressure():
    readings = tuple(Reading(depth_m=float(z), n=2.0 if z < 2 else 9.0, soil="clay") for z in range(1, 12))
    settings = replace(Settings(), borings=(Boring(name="SP1", readings=readings),))
    structure = replace(LONE, footings=size_foundations(site_of(LONE, 60.0, settings), LONE.footings))
    assert structure.footings[0].base_m == -2.0
    design = foundation_designs(site_of(structure, 60.0, settings))["SC1@N0"]
    assert design.forces["allowable_kPa"] == pytest.approx((20 * 9 + 100 * (3 - 1)) / 2)
    assert design.status == "pass" and design.forces["settlement_mm"] > 0


def test_what_strips_cannot_do_is_never_a_pass():
    for asked in ("raft", "piles"):
        assert asked in design_of(site_of(LONE, 100.0, {"soil.foundation": asked})).unchecked
    at_the_line = foundation_designs(site_of(LONE, 100.0, {"plot.sides": "front"}))["SC1@N0"]
    assert "Within the property line" in {check.name for check in at_the_line.failures}
    on_mud = site_of(LONE, 100.0, {"soil.allowable_kpa": 50})
    (widest,) = size_foundations(on_mud, LONE.footings)
    assert widest.b_m == 3.0
    again = site_of(replace(LONE, footings=(widest,)), 40.0, {"soil.allowable_kpa": 50})
    assert [check.name for check in design_of(again).failures] == ["Soil pressure"]


@pytest.mark.parametrize("length_m", [4.0, 15.0])
def test_the_bars_along_two_strips_that_cross_pass_each_other_lapped_or_not(length_m):
    walls = [
        *room(length_m),
        bearing(5, (length_m / 2 + 3 * (length_m > 12), 0), (length_m / 2 + 3 * (length_m > 12), 3)),
    ]
    structure = on_strips(walls, depth=1.2)
    site = site_of(structure, 60, {"soil.depth_m": 1.2})
    designs = foundation_designs(site)
    assert {one.status for one in designs.values()} == {"pass"}
    bars = {host: one.bars for host, one in designs.items()}
    along = {host: [x for x in own if x.role != "stirrup" and x.group != "across"] for host, own in bars.items()}
    assert all(any(x.role == "skin" for x in own) for own in along.values())
    assert not [one for one in find_clashes(along) if one.nature == BODY]
    for strip in structure.footings:
        assert not [check for _, checks in strip_misfits(strip, structure, bars, site.settings) for check in checks]
