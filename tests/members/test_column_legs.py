"""The ends of a column's bars pass each other, and stay in their ties."""

from dataclasses import replace

import numpy as np
import pytest

from estribo.members.column import design_stack
from estribo.members.common.shapes import closed_stirrup
from estribo.members.fitting.lap_places import TieShape, lap_shifts
from estribo.model.bars import BarSet
from estribo.model.settings import Settings
from estribo.model.structure import Column
from fixed_bars import overlaps
from members.column_samples import forces, shaped


def heads(column, moment_knm, slab_depth_m):
    """The roof lift of a column that a slab with no beams bends."""
    lifts, footing = shaped([column] * 2)
    loads = [forces(300), replace(forces(300, (0, moment_knm), beam_depth_m=0.0), slab_depth_m=slab_depth_m)]
    design = design_stack(lifts, loads, footing, Settings())[-1]
    assert design.status == "pass"
    return design, [one for one in design.bars if one.role == "main"]


@pytest.mark.parametrize(
    ("column", "moment_knm"),
    [
        (Column(mark="P1", centre=(0.0, 0.0), bx_m=0.45, by_m=0.45, round=True), 150),
        (Column(mark="P1", centre=(0.0, 0.0), bx_m=0.55, by_m=0.4), 230),
    ],
)
def test_long_legs_pass_each_other_under_a_flat_slab(column, moment_knm):
    _, main = heads(column, moment_knm, 0.16)
    assert sum(one.count for one in main) >= 12 and min(one.sides_m[-1] for one in main) > column.by_m / 2 - 0.04
    tops = [replace(one, path=((*one.path[0][:2], one.path[1][2] - 0.15), *one.path[1:])) for one in main]
    assert max(overlaps({"P1": tops}).values(), default=0.0) < 0.002


def test_bars_are_anchored_from_the_soffit_of_a_thick_slab():
    design, main = heads(Column(mark="P1", centre=(0.0, 0.0), bx_m=0.55, by_m=0.4), 230, 0.3)
    (check,) = [one for one in design.rules if one.name == "Anchorage at the top"]
    above_m = min(one.length_m - (2.9 - 0.3 - one.path[0][2]) for one in main)
    assert check.capacity / 100 == pytest.approx(above_m, abs=0.006) and check.utilisation > 0.9


def test_a_bar_with_no_room_beside_its_lap_stays_within_its_tie():
    """The bar below is still coming back to this corner from its own lap, so it takes up two places."""
    x, y, _ = np.eye(3)
    path = closed_stirrup(centre=np.zeros(3), u=x, v=y, size_u_m=0.13, size_v_m=0.34, diameter_mm=5)
    tie = BarSet(host="", role="tie", grade="CA-60", diameter_mm=5, path=path, mandrel=3)
    rising, standing = ((0.055 + 0.16j, 0.005),), ((0.0537 + 0.1587j, 0.00625), (0.0495 + 0.1545j, 0.00625))
    (shift,) = lap_shifts(rising, standing, ((TieShape(tie), complex(*path[0][:2])),), 19.0, False)
    at = rising[0][0] + shift
    assert at.real < 0.0625 and at.imag < 0.1675 and min(abs(at - other) for other, _ in standing) > 0.00925
