"""Strapped footings at a property line, on made-up forces."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

from estribo.members.fitting.chords import BODY
from estribo.members.fitting.clashes import find_clashes
from estribo.members.foundation.pads import pad_designs
from estribo.members.raft.outline import plot_of
from estribo.members.strap import relieved, size_within_plot, strap_designs, strap_misfits, with_plot_checks
from estribo.members.strap.lever import Lever
from estribo.model.errors import InputError
from estribo.model.foundations.rafts import Raft, StrappedFooting
from estribo.model.settings import Settings
from members.footing_samples import base, column, random_base
from members.raft_samples import site_of


def founded(site):
    return replace(site, structure=replace(site.structure, footings=size_within_plot(site, ())))


def strapped(site):
    return [one for one in site.structure.footings if isinstance(one, StrappedFooting)]


def pair(inner_kn=700, **settings):
    columns = [column("P1", 0.1, 0, bx=0.2), column("P2", 5.1, 0)]
    bases = {"P1": base((500,), (400, 0, 0, 0, -30)), "P2": base((inner_kn,), (0.8 * inner_kn,))}
    return founded(site_of(columns, bases, {"plot.sides": "left"} | settings))


@pytest.fixture(scope="module")
def sample():
    site = pair()
    (footing,) = strapped(site)
    return site, footing, strap_designs(footing, site, None)


def test_the_lever_by_hand(sample):
    site, footing, designs = sample
    lever, e = Lever(footing, site), footing.a_m / 2 - 0.1
    assert footing.shape.bounds[0] == pytest.approx(0.0)
    assert {design.status for design in designs.values()} == {"pass"}
    own = lever.own_kn / 2
    assert lever.characteristic.reaction_kn == pytest.approx([500 * 5 / (5 - e) + own, (400 * 5 + 30) / (5 - e) + own])
    # The shear is zero where the soil's push, spread along the base, equals the column's load.
    push = 1.4 * 500 * 5 / (5 - e) / footing.a_m
    assert designs["VE1@T"].forces["Md_kNm"] == pytest.approx(700 * (700 / push / 2 - 0.1), rel=0.01)
    assert designs["VE1@T"].forces["Vd_kN"] == pytest.approx(700 - 0.2 * push, rel=0.02)


def test_the_inner_footing_counts_half_the_relief_and_is_flat(sample):
    site, footing, _ = sample
    pad, relief = site.structure.footing_under["P2"], Lever(footing, site).characteristic.relief_kn[0]
    assert relief > 0
    assert relieved(site, pad).bases["P2"].characteristic[[0, 2], 0] == pytest.approx(
        [700 - relief / 2 + Lever(footing, site).own_kn / 2, 700 - relief]
    )
    assert (pad.edge_m, pad.base_m) == (pad.h_m, footing.base_m)
    assert pad_designs(pad, relieved(site, pad), None)["S2@T"].status == "pass"


def test_it_is_checked_with_the_bars_as_placed(sample):
    site, footing, designs = sample
    stated = {host: design.bars for host, design in designs.items()}
    assert strap_designs(footing, site, stated) == designs
    assert not [
        check for _, checks in strap_misfits(footing, site.structure, stated, site.settings) for check in checks
    ]
    for host, sets in stated.items():
        for gone in sets:
            fewer = stated | {host: [bars for bars in sets if bars is not gone]}
            assert strap_designs(footing, site, fewer)[host].status == "fail", gone.role
    straight = [replace(bars, path=bars.path[1:]) if bars.role == "top" else bars for bars in stated["VE1@T"]]
    failures = strap_designs(footing, site, stated | {"VE1@T": straight})["VE1@T"].failures
    assert "Anchorage at the outer column" in {check.name for check in failures}


def test_a_column_too_light_to_hold_it_down(sample):
    site, footing, _ = sample
    light = replace(site, bases={**site.bases, "P2": base((20,), (15,))})
    assert [check.name for check in strap_designs(footing, light, None)["VE1@T"].failures] == ["Held down by P2"]


def test_a_longer_pad_spares_the_strap():
    site = pair(**{"plot.setback_m": 0.55})
    pad = site.structure.footing_under["P1"]
    assert not strapped(site)
    assert pad.shape.bounds[0] >= -0.551


def test_where_straps_cannot_serve_a_raft_does_or_the_footings_fail():
    columns = [column("P1", 0.1, 0, bx=0.2), column("P2", 3.1, 0, bx=0.2)]
    bases = {one.mark: base((150,)) for one in columns}
    site = founded(site_of(columns, bases, {"plot.sides": "left, right"}))
    (raft,) = site.structure.footings
    assert isinstance(raft, Raft)
    assert plot_of(site).buffer(1e-3).covers(raft.shape)
    site = founded(site_of(columns, bases, {"plot.sides": "left, right", "soil.foundation": "footings"}))
    designs = {k: v for pad in site.structure.footings for k, v in pad_designs(pad, site, None).items()}
    assert [one.name for one in with_plot_checks(designs, site)["S1@T"].failures] == ["Within the property line"]


def test_round_a_corner_all_pass_apart_and_within_the_plot():
    rng = np.random.default_rng(1)
    x, y = rng.uniform(3.5, 5.5, 2).round(2)
    columns = [column("P1", 0, 0), column("P2", x, 0), column("P3", 0, y), column("P4", x + 0.4, y - 0.3)]
    bases = {one.mark: random_base(rng, n, 6) for one, n in zip(columns, (200, 350, 350, 700), strict=True)}
    site = founded(site_of(columns, bases, {"plot.sides": "Left+FRONT", "plot.setback_m": 0.1}))
    shapes = [one.shape for one in site.structure.footings]
    assert len(strapped(site)) == 3
    assert plot_of(site).buffer(1e-3).covers(shapely.union_all(shapes))
    assert shapely.union_all(shapes).area == pytest.approx(shapely.area(shapes).sum())
    for footing in strapped(site):
        designs = strap_designs(footing, site, None)
        assert {design.status for design in designs.values()} == {"pass"}
        stated = {host: design.bars for host, design in designs.items()}
        assert not [
            one for _, checks in strap_misfits(footing, site.structure, stated, site.settings) for one in checks
        ]


@pytest.mark.parametrize("text", ["0 0; 10,5 0; 10,5 20", "0,0; 10.5,0; 10.5,20;", "[[0, 0], [10.5, 0], [10.5, 20]]"])
def test_the_ways_to_write_a_plot(text):
    assert Settings().updated({"plot.outline_m": text}).plot.shape([]).area == 105


@pytest.mark.parametrize(
    ("key", "text"), [("plot.sides", "north"), ("plot.outline_m", "0 0; 5 5"), ("plot.outline_m", "0 0; 5 5; 5 0; 0 5")]
)
def test_a_bad_plot_is_refused(key, text):
    with pytest.raises(InputError, match=f"{key}.*give"):
        Settings().updated({key: text})


def test_two_straps_to_one_column_pass_each_other_there():
    columns = [column("P1", 0.1, 5, bx=0.2), column("P2", 5, 0.1, by=0.2), column("P3", 5, 5)]
    bases = {"P1": base((250,)), "P2": base((250,)), "P3": base((900,))}
    site = founded(site_of(columns, bases, {"plot.sides": "left,front"}))
    assert [one.strap.to for one in strapped(site)] == ["P3", "P3"]
    designs = {host: design for one in strapped(site) for host, design in strap_designs(one, site, None).items()}
    bars = {host: one.bars for host, one in designs.items()}
    assert {one.status for one in designs.values()} == {"pass"}
    assert not [one for one in find_clashes(bars) if one.nature == BODY and len(set(one.hosts)) > 1]
    for one in strapped(site):
        assert not [check for _, checks in strap_misfits(one, site.structure, bars, site.settings) for check in checks]
