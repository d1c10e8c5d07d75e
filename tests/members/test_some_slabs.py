"""A pass of resizing that asks for one slab of a floor."""

import pytest

from buildings import frame
from estribo.analysis.run import analyse
from estribo.loads.cases import building_loads
from estribo.loads.gravity import gravity_loads
from estribo.members.building.design import design_members
from estribo.members.slab.sketch import BARELY


def test_it_is_judged_as_with_its_whole_floor_and_no_other_passes():
    project = frame((0, 4, 9, 13), (0, 5), 1)
    structure, settings, loads = project.structure, project.settings, building_loads(project, gravity_loads(project))
    forces, top = analyse(structure, loads, settings).forces, structure.storeys[1]
    first, middle, last = ids = [top.id_of(slab) for slab in top.slabs]
    whole, part = (design_members(structure, loads, forces, settings, asked).by_id for asked in (set(ids), {middle}))
    assert part[first].status == part[last].status == "unchecked"
    expected = {check.name: check.utilisation for check in whole[middle].checks}
    assert {check.name: check.utilisation for check in part[middle].checks} == pytest.approx(expected, abs=0.02)


def test_a_sketch_judges_the_depth_as_a_whole_design_does_and_leaves_a_failing_slab_to_that():
    project = frame((0, 3, 6, 13), (0, 7), 1, slab=0.10)
    structure, settings, loads = project.structure, project.settings, building_loads(project, gravity_loads(project))
    forces, top = analyse(structure, loads, settings).forces, structure.storeys[1]
    short, _, long = ids = [top.id_of(slab) for slab in top.slabs]
    whole, sketch = (design_members(structure, loads, forces, settings, set(ids), sizing=x).by_id for x in (0, 1))
    assert whole[long].failures and {x.name for x in sketch[long].failures} == {x.name for x in whole[long].failures}
    used, sketched = ({check.name: check.utilisation for check in one[short].limit_states} for one in (whole, sketch))
    assert "sagging" in used and "sagging" not in sketched
    assert sketched["deflection"] == pytest.approx(used["deflection"], abs=0.02)
    assert used["shear"] < BARELY and "shear" not in sketched
