from concurrent.futures import Executor, Future
from dataclasses import replace

import pytest

import estribo
from buildings import frame, house
from estribo.resize.apply import sites_of
from estribo.study import running
from estribo.study.placing import centre_for
from estribo_adapters import StudyRecord, read_project, write_study


def stout():
    """One column and one beam are locked, and another column is the architect's."""
    project = frame((0, 5), (0, 4), column=(0.3, 0.4), beam=(0.25, 0.6), slab=0.16)
    edits = {"P1": {"locked": True}, "V1": {"locked": True}, "P4": {"origin": "architect"}}

    def edited(members):
        return tuple(replace(one, **edits.get(one.mark, {})) for one in members)

    storeys = tuple(replace(s, columns=edited(s.columns), beams=edited(s.beams)) for s in project.structure.storeys)
    return replace(project, structure=replace(project.structure, storeys=storeys))


@pytest.fixture(scope="module")
def searched(tmp_path_factory):
    record = StudyRecord(tmp_path_factory.mktemp("record"))
    return estribo.optimise(stout(), designs=4, record=record), record


def test_the_winner_is_cheaper_and_its_file_passes_a_check_and_is_kept_by_a_design(searched, tmp_path):
    study = searched[0]
    assert (study.start.status, study.best.status, study.stopped) == ("pass", "pass", "designs")
    assert study.best.cost < 0.9 * study.start.cost
    write_study(study, tmp_path)
    project = read_project(tmp_path / "project.toml")
    checked = estribo.check(project)
    assert checked.passed
    assert checked.steel_kg == pytest.approx(study.best.steel_kg)
    assert estribo.design(project).project.structure == project.structure


def test_what_is_locked_is_left_alone_and_what_is_drawn_keeps_its_place(searched):
    results = searched[0].results
    before, after = stout().structure.members, results.project.structure.members
    assert all(after[name] == member for name, member in before.items() if member.locked)
    drawn = after["P4@N1"]
    assert (drawn.centre, drawn.shape.area < 0.3 * 0.4) == ((5, 4), True)
    assert "P4@N1" in next(one for one in results.warnings if one.code == "resized").members


class AtOnce(Executor):
    """Its futures are done at once, so they come back in no set order."""

    def submit(self, work, trial):
        future = Future()
        future.set_result(work(trial))
        return future


def test_it_takes_the_same_path_from_its_record_and_on_an_executor(searched, monkeypatch):
    study, record = searched
    monkeypatch.setattr(running, "evaluate", lambda trial: record.get(trial) or pytest.fail("it left its path"))
    monkeypatch.setattr("estribo.study.optimum.design", lambda *_: study.results)
    assert estribo.optimise(stout(), designs=4, executor=AtOnce()).options == study.options
    assert estribo.optimise(stout(), designs=3, record=record).options == study.options[:3]
    hurried = estribo.optimise(stout(), seconds=1e-9)
    assert (hurried.stopped, hurried.options) == ("time", study.options[:1])


def test_a_ceiling_on_gamma_z_stiffens_the_building_by_its_beams():
    project = frame((0, 4), (0, 4), storeys=4, column=(0.3, 0.3), beam=(0.19, 0.3), settings={"wind.v0_m_s": 25})
    study = estribo.optimise(project, designs=2, gamma_z_max=1.05, hold=["concrete.fck_mpa"])
    assert (study.start.status, study.start.reason) == ("fail", "gamma-z is above the ceiling of 1.05")
    assert study.best.status == "pass"
    assert study.best.gamma_z <= 1.05 < study.start.gamma_z
    assert all(beam.depth_m > 0.3 for beam in study.results.project.structure.storeys[1].beams)
    assert study.best.settings == {"concrete.fck_mpa": 30}


def test_a_column_holds_its_beams_and_does_not_grow_into_a_door():
    project = estribo.lay_out(house())
    structure, sites = project.structure, sites_of(project)
    corner = min(structure.storeys[1].columns, key=lambda column: sum(column.centre))  # a door starts 1 m from it
    assert centre_for(structure, corner.mark, (0.19, 0.6), sites)
    assert centre_for(structure, corner.mark, (2.2, 0.19), sites) is None
    assert centre_for(structure, corner.mark, (0.1, 0.6), sites) is None
