"""Bars that give way to others still hold their stirrups, and the checks read the stirrups' true size."""

from dataclasses import replace

import pytest

from estribo.members.beam import detail_beam, with_typed
from estribo.members.beam.crossings import Level
from estribo.members.beam.room import Room
from estribo.members.common.fit import beam_fit
from estribo.members.fitting.rules import gap_rule
from estribo.model.arrangements import BeamBars, Stirrups, TopBars
from estribo.model.bars import BarSet
from estribo.model.structure import Storey
from members.test_beam import checked, named, simple_beam

UNDER_CARRIER, UNDER_SLAB = Room(crossed=(Level(0.39, 0.465),)), Room(under_slabs=(Level(0.025, 0.075),))


def laid(room, **own):
    line, forces, _ = simple_beam(**own)
    return line, forces, detail_beam(line, [forces], room)


def sides(bars):
    """The levels of the inside of every stirrup, at the bottom and at the top."""
    links = (one for one in bars if one.role == "stirrup")
    return {(round(x.path[3][2] + x.diameter_m / 2, 4), round(x.path[2][2] - x.diameter_m / 2, 4)) for x in links}


@pytest.mark.parametrize(
    ("room", "face", "own"), [(UNDER_CARRIER, "bottom", {}), (UNDER_SLAB, "top", {"torque": 6.0, "width": 0.25})]
)
def test_stirrups_that_cannot_follow_their_bars_get_holders_and_fail_without(room, face, own):
    line, forces, bars = laid(room, load=12.0, **own)
    holder = bars[-1]
    assert checked(line, forces, bars).status == "pass"
    assert (holder.role, holder.count, holder.length_m) == (face, 2, pytest.approx(4.75, abs=0.06))
    level = 0.03 + max(one.diameter_m for one in bars if one.role == "stirrup") + holder.diameter_m / 2
    assert holder.path[0][2] == pytest.approx(-level if face == "top" else level - 0.5)
    assert f"length with no {face} corner bars" in {one.name for one in checked(line, forces, bars[:-1]).failures}


def test_shear_leaves_out_the_concrete_that_stirrups_do_not_reach():
    """The top is 40 mm lower and the bottom bars 20 mm higher, so the truss loses both."""
    line, forces, bars = laid(UNDER_SLAB._replace(crossed=(Level(0.445, 0.465),)), load=10.0)
    design, bottom = checked(line, forces, bars), max(-x.points[:, 2].min() for x in bars if x.role == "bottom")
    assert design.status == "pass" and sides(bars) == {(-0.45, -0.075)}
    assert named(design, "shear").inputs["d_m"] == pytest.approx(bottom - 0.04)


def test_typed_bars_and_stirrups_keep_to_each_other():
    line, forces, bars = laid(UNDER_SLAB)
    links = replace(line, beam=replace(line.beam, bars=BeamBars(stirrups=(Stirrups(diameter_mm=5, pitch_m=0.15),))))
    assert sides(with_typed(links, bars, room=UNDER_SLAB)) == {(-0.465, -0.075)}
    top = replace(line, beam=replace(line.beam, bars=BeamBars(top=(TopBars(count=2, diameter_mm=10),))))
    assert sides(with_typed(top, bars)) == {(-0.465, -0.035)}


def test_low_stirrups_fail_unless_other_bars_push_them_down():
    line, _, bars = laid(UNDER_SLAB)
    storey = Storey(name="N1", elevation_m=0.0, columns=line.framing.columns, beams=(line.beam,))

    def faults(*depths_m, y=-1.0):
        paths = (((2.0, y, -depth), (2.0, y + 2, -depth)) for depth in depths_m)
        others = [(BarSet(host="L1", role="top", grade="CA-50", diameter_mm=10, path=path), 0.0) for path in paths]
        return [check.name for check in beam_fit(line.beam, storey, bars, line.settings, others)]

    assert faults(0.04, 0.07) == []
    assert faults() == faults(0.03) == faults(0.07) == faults(0.04, 0.07, y=1.0) == ["bars made for a smaller section"]


@pytest.mark.parametrize("deepest_mm", range(45, 76, 5))
def test_a_holder_keeps_its_gap_from_the_main_bars(deepest_mm):
    line, forces, bars = laid(Room(crossed=(Level(0.025, deepest_mm / 1000),)), load=12.0, torque=6.0, width=0.25)
    assert checked(line, forces, bars).status == "pass"
    assert gap_rule(line.beam, bars, 19)[0].passed
