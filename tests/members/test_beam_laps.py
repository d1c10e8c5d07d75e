"""Long beams of a frame that sways, whose bars lie in several layers and pass the stock length."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

from estribo.members.beam import BeamLine, check_beam, detail_beam
from estribo.members.beam.cage import Cage
from estribo.members.beam.cage_rules import through_columns
from estribo.members.beam.room import Floor
from estribo.members.beam.rows import Row
from estribo.model.checks import Check
from estribo.model.forces import BeamForces, BeamState
from estribo.model.framing import Framing
from estribo.model.settings import Settings
from estribo.model.structure import Beam, Column
from estribo.nbr.anchorage import LAPPED_SHARE
from estribo.resize.floors import stronger_beam

BAY, LOAD = 5.0, 35.0


def swaying(bays, width, depth, wind_knm):
    """Each span is fixed at both ends, which the wind turns one way or the other."""
    beam = Beam(mark="V1", start=(0, 0), end=(BAY * bays, 0), width_m=width, depth_m=depth)
    columns = tuple(Column(mark=f"P{n}", centre=(BAY * n, 0), bx_m=0.7, by_m=0.7) for n in range(bays + 1))
    nodes = np.linspace(0, BAY, 11)
    x = np.tile(np.stack([nodes[:-1], nodes[1:]], axis=1), (bays, 1))

    def state(load, winds):
        wind = np.array(winds, dtype=float)[..., None, None]
        moment = load * (x * (BAY - x) / 2 - BAY**2 / 12) + wind * (1 - 2 * x / BAY)
        shear = load * (BAY / 2 - x) - 2 * wind / BAY
        return BeamState(moment_knm=moment, shear_kn=shear, torque_knm=0 * shear, deflection_m=np.zeros(len(x) + 1))

    forces = BeamForces(
        combinations=("G + W", "G - W"),
        stations_m=np.linspace(0, BAY * bays, len(x) + 1),
        inertias_m4=np.full(len(x), width * depth**3 / 12),
        design=state(1.4 * LOAD, [wind_knm, -wind_knm]),
        sideways_knm=np.zeros((2, len(x), 2)),
        axial_kn=np.zeros((2, len(x))),
        frequent_combinations=("G",),
        frequent=state(LOAD, [0]),
        sustained=state(LOAD, 0),
        self_weight=state(0.0, 0),
        live=state(0.0, 0),
    )
    return BeamLine(beam=beam, framing=Framing(columns, (beam,), ()), forces=forces, settings=Settings()), forces


@pytest.mark.parametrize("bays", [4, 6])
@pytest.mark.parametrize(("width", "depth"), [(0.2, 0.7), (0.2, 0.9), (0.25, 0.8), (0.25, 0.9)])
def test_the_laps_of_several_layers_are_staggered(bays, width, depth):
    for wind_knm in np.linspace(1800, 3600, 5) * width * depth**2:
        line, forces = swaying(bays, width, depth, wind_knm)
        bars = detail_beam(line, [forces])
        failing = {check.name for check in check_beam(line, bars, 0.0, forces, shapely.Polygon()).failures}
        assert not {name for name in failing if "lap" in name or name in ("hogging", "sagging", "stock length")}
    assert max(one.layer for one in bars if one.role == "top") > 1


def test_a_beam_is_not_deepened_for_its_laps():
    beam = Beam(mark="V1", start=(0, 0), end=(20, 0), width_m=0.2, depth_m=0.6)
    failure = Check(name="bars lapped at one section", clause=LAPPED_SHARE, demand=80, capacity=50, unit="%")
    for _ in range(12):
        beam = stronger_beam(beam, [failure], room_m=1.5)
    assert (beam.width_m, beam.depth_m) == (0.4, 0.6)


def test_bars_must_pass_the_column_of_each_floor_and_not_of_all_at_once():
    """The stirrups enclose 13 cm. A third bar of 20 mm lies within 12 mm of the axis, where either layout lets it."""
    line, _ = swaying(4, 0.2, 0.7, 0.0)
    three = Row(face="top", bar_mm=20.0, count=3, slots=3, levels_m=(0.045,)).bars(Cage(line, 5.0), 1.0, 9.0)

    def room(*floors):
        rods = (
            ("P1", replace(three, role="main", count=1, path=((BAY - 0.3, y, top - 3), (BAY - 0.3, y, top + 1))), top)
            for top, layout in zip((3.0, 6.0), floors, strict=True)
            for y in layout
        )
        return Floor(rods, ()).room(line, {}, {})

    bars, one, other = [three, replace(three, role="stirrup", diameter_mm=5.0)], (-0.014,), (0.014,)
    assert not through_columns(line, bars, room(one, other))
    (failure,) = through_columns(line, bars, room(one + other, ()))
    assert (failure.demand, failure.capacity) == (3, 2)
