"""What lies at a floor's edges: overhangs, balconies beside joists, the rims of ribbed slabs and edge bands."""

from dataclasses import replace

import numpy as np
import pytest
import shapely

from buildings import box, frame
from estribo.analysis.floor_mesh import FloorMesh
from estribo.layout.ribs import with_ribs
from estribo.members.slab.edges import is_hairpin
from estribo.members.slab.overhangs import overhangs_of
from estribo.model.framing import Framing
from estribo.model.geometry import Region
from estribo.model.slabs.moulds import laid_out
from estribo.model.structure import Slab
from flat_buildings import flat_frame
from members.ribbed_samples import checked, detailed, failed, ribbed, with_slabs


def redrawn(project, region):
    return with_slabs(project, lambda slab: replace(slab, region=region))


def test_a_balcony_within_its_back_slab_is_a_cantilever():
    panels, bars = detailed(redrawn(frame([0, 4], [0, 4], beam=(0.14, 1.2)), box(0, 0, 5.5, 4)))
    panel, design = panels["L1"], checked(panels, bars)
    x = panel.forces[0].points[:, 0]
    assert design.status == "pass"
    assert panel.plan.node_gamma_n[x > 3.99] == pytest.approx(1.95 - 0.05 * 12)
    assert (panel.plan.node_gamma_n[x < 3.5] == 1).all()
    safety = next(check for check in design.checks if check.name == "bottom safety steel")
    assert safety.demand == pytest.approx((25 * 0.12 + 1.8) * 1.5**2 / 2, rel=0.12)
    bare = checked(panels, bars, lambda one: None if one.group == "x" else one)
    assert "bottom safety steel" in failed(bare)
    gone = checked(panels, bars, lambda one: None if one.group.startswith("V3-") else one)
    assert "top steel at an edge" in failed(gone)


@pytest.mark.parametrize("make", [frame, flat_frame])
@pytest.mark.parametrize(("beyond_m", "count"), [(0.4, 0), (1.0, 1)])
def test_a_sliver_is_no_overhang(make, beyond_m, count):
    storey = redrawn(make([0, 5], [0, 5]), box(0, 0, 5 + beyond_m, 5)).structure.storeys[1]
    assert len(overhangs_of(Framing.of(storey))) == count


@pytest.mark.parametrize(("angle_deg", "twisted"), [(0, {"V2"}), (90, set())])
def test_joists_along_a_beam_do_not_hold_its_balcony(angle_deg, twisted):
    project = frame([0, 3.6], [0, 5], settings={"structure.slab": "lattice"})
    storey = project.structure.storeys[1]
    back = replace(with_ribs(storey.slabs[0], project.settings), angle_deg=angle_deg)
    balcony = Slab(mark="L2", region=box(0, 5, 3.6, 6.5), thickness_m=0.12)
    mesh = FloorMesh(Framing(storey.columns, storey.beams, (back, balcony)), 0.6)
    assert {storey.beams[index].mark for index in mesh.beam_of[mesh.twisted]} == twisted


def test_an_opening_in_a_waffle_is_trimmed_within_its_concrete():
    project = frame([0, 6], [0, 6], beam=(0.19, 0.8), settings={"structure.slab": "ribbed", "analysis.mesh_m": 0.6})
    panels, bars = detailed(ribbed(redrawn(project, Region.of(box(0, 0, 6, 6).shape - box(2.3, 2.3, 3.7, 3.7).shape))))
    panel, edge = panels["L1"], [one for one in bars["L1"] if one.role == "edge"]
    assert (sum(map(is_hairpin, edge)), len(edge)) == (4, 12)
    voids = laid_out(panel.framing)["L1"].void_shape
    for one in edge:
        low = one.points[one.points[:, 2] < -panel.slab.ribs.topping_m, :2]
        for shift in np.outer(np.arange(one.count), one.step[:2]) if len(low) else ():
            assert voids.distance(shapely.LineString(low + shift)) >= panel.cover_m
    before = failed(checked(panels, bars))
    for group, name in (("u-1", "U-bars"), ("edge-1", "edge bars"), ("edge-top-1", "edge bars")):
        left = {"L1": [one for one in bars["L1"] if one.group != group]}
        assert failed(checked(panels, left)) - before == {f"free edge with no {name}"}


@pytest.mark.parametrize(("beside_m", "runs_on"), [(0.2, True), (0.1, False)])
def test_the_bars_round_an_opening_stop_short_of_a_thinner_slab(beside_m, runs_on):
    """The opening starts 20 cm from the beam between the two, which is less than the bars' anchorage."""

    def changed(slab):
        if slab.region.shape.centroid.x < 4:
            return replace(slab, thickness_m=beside_m)
        return replace(slab, thickness_m=0.2, region=Region.of(slab.region.shape - shapely.box(4.2, 1.5, 5.2, 2.5)))

    _, bars = detailed(with_slabs(frame([0, 4, 8], [0, 4]), changed))
    reached = min(one.points[:, 0].min() for one in bars["L2"] if one.group.startswith("edge-"))
    assert (reached < 3.9) == runs_on
