"""Top bars of floors whose beams run more than two ways."""

from dataclasses import replace

import pytest
import shapely

from buildings import frame
from estribo.members.building.slabs import check_floor
from estribo.members.fitting.clashes import find_clashes
from estribo.members.slab.placed import placed_face
from estribo.members.slab.runs import straight_ends
from estribo.model.geometry import Region
from members.ribbed_samples import detailed

THICKNESS_M = 0.12


def with_diagonal(width_m, depth_m):
    """One bay, cut into two triangles by a beam."""
    project = frame([0, width_m], [0, depth_m], slab=THICKNESS_M)
    ground, floor = project.structure.storeys
    start, end = (0, 0), (width_m, depth_m)
    halves = [shapely.Polygon([start, corner, end]) for corner in ((width_m, 0), (0, depth_m))]
    floor = replace(
        floor,
        beams=(*floor.beams, replace(floor.beams[0], mark="V9", start=start, end=end)),
        slabs=tuple(replace(floor.slabs[0], mark=f"L{n}", region=Region.of(x)) for n, x in enumerate(halves, 1)),
    )
    return replace(project, structure=replace(project.structure, storeys=(ground, floor)))


def top_sets(bars):
    return [one for own in bars.values() for one in own if one.role == "top"]


@pytest.mark.parametrize("bay", [(5, 5), (6, 3.5)])
def test_top_bars_that_cross_at_a_skew_beam_lie_in_different_layers(bay):
    panels, bars = detailed(with_diagonal(*bay))
    sets = top_sets(bars)
    met = [[sets[index].group for index in one.sets] for one in find_clashes({"all": sets}) if not one.nature]
    assert not [(a, b) for a, b in met if a != b]
    assert {design.status for _, design in check_floor(panels, bars, 0.0, shapely.Polygon())} == {"pass"}


def test_a_third_layer_lies_under_the_two_and_is_read_at_its_own_depth():
    panels, bars = detailed(with_diagonal(5, 5))
    third = [one for one in top_sets(bars) if one.layer == 3]
    (level,) = {straight_ends(one)[0][2] for one in third}
    assert level < min(straight_ends(one)[0][2] for one in top_sets(bars) if one.layer < 3)
    depths = [d for panel in panels.values() for d in placed_face(panel, third, 0.0, True).served.d_m]
    assert depths
    assert depths == pytest.approx([THICKNESS_M + level] * len(depths))
