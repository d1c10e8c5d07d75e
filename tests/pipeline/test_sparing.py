"""What the early passes of resizing leave out, the last one makes up for."""

from dataclasses import replace

import estribo
from buildings import analysed, frame
from estribo.members.building.design import member_ids
from estribo.model.added_loads import AddedLine
from estribo.resize import loop
from estribo.resize.samples import spared


def tower():
    return frame((0, 6), (0, 6), storeys=20, column=(0.8, 0.8), beam=(0.25, 0.6))


def test_each_beam_is_first_designed_where_it_is_bent_most():
    project = tower()
    analysis = analysed(project)
    left_out = spared(project, analysis)
    assert {host.partition("@")[0][0] for host in left_out} == {"V", "L"}
    for beam in project.structure.storeys[1].beams:
        hosts = [storey.id_of(beam) for storey in project.structure.storeys[1:]]
        moments = {host: abs(analysis.forces.beams[host].design.moment_knm).max() for host in hosts}
        assert max(moments[host] for host in hosts if host not in left_out) >= 0.98 * max(moments.values())


def test_a_floor_with_loads_of_its_own_is_designed_at_once():
    project = tower()
    left_out, storeys = spared(project, analysed(project)), list(project.structure.storeys)
    index = next(i for i, storey in enumerate(storeys) if storey.slabs and storey.id_of(storey.slabs[0]) in left_out)
    storeys[index] = replace(storeys[index], line_loads=(AddedLine(start=(2, 2), end=(3, 2), dead_kn_m=1.0),))
    project = replace(project, structure=replace(project.structure, storeys=tuple(storeys)))
    assert storeys[index].id_of(storeys[index].slabs[0]) not in spared(project, analysed(project))


def test_members_that_the_first_pass_missed_grow_all_the_same(monkeypatch):
    project = frame((0, 7), (0, 4), beam=(0.14, 0.3), slab=0.10)
    usual = estribo.design(project)
    monkeypatch.setattr(loop, "spared", lambda project, _: {x for x in member_ids(project.structure) if x[0] != "P"})
    missed = estribo.design(project)
    assert missed.passed
    assert missed.project.structure.storeys == usual.project.structure.storeys != project.structure.storeys
