import gzip
import json
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

import estribo
from buildings import analysed, frame, house
from estribo.loads.cases import building_loads
from estribo.loads.gravity import gravity_loads
from estribo.loads.totals import vertical_totals
from estribo.study import running
from estribo.study.bill import masonry_m2
from estribo.study.prices import Prices
from estribo.study.trial import started
from estribo.study.variants import base_trial, combinations, varied
from estribo_adapters import StudyRecord

HUT = frame((0, 4), (0, 3.5), column=(0.2, 0.3), beam=(0.19, 0.4))
DEPTHS = {"beams.depth_cm": [40, 50]}


@pytest.fixture(scope="module")
def recorded(tmp_path_factory):
    record = StudyRecord(tmp_path_factory.mktemp("record"))
    return estribo.compare(HUT, DEPTHS, record=record), record


def with_columns(project, change):
    storeys = (replace(s, columns=tuple(map(change, s.columns))) for s in project.structure.storeys)
    return replace(project, structure=replace(project.structure, storeys=tuple(storeys)))


def start(project, changes):
    (parsed,) = combinations({key: [value] for key, value in changes.items()})
    return started(varied(base_trial(project, None), parsed)).structure


def test_every_combination_comes_once_and_the_last_key_changes_fastest():
    grid = {"Concrete.FCK_MPa": ["25", 30], "columns.size_cm": ["20X40", "25x50cm"]}
    found = combinations([grid, {"concrete.fck_mpa": [25.0, "32,5"], "columns.size_cm": "20x40"}])
    assert [tuple(one.values()) for one in found] == [
        (25, "20x40"),
        (25, "25x50"),
        (30, "20x40"),
        (30, "25x50"),
        (32.5, "20x40"),
    ]


@pytest.mark.parametrize(
    ("vary", "said"),
    [
        ({"concrete.fck": [25]}, "the nearest is 'concrete.fck_mpa'"),
        ({"concrete.fck_mpa": [25, 200]}, "from 20 to 90"),
        ({"concrete.fck_mpa": []}, "no values"),
        ({"beams.depth_cm": [40, 0.5]}, "in centimetres"),
        ({"beams.depth_cm": ["nan"]}, "in centimetres"),
        ({"beams.size_cm": [40]}, "such as 20x50"),
        ({"beams.long_cm": [40]}, "depth_cm, width_cm"),
        ({"columns.P1+P9.long_cm": [40]}, "no column is 'P9'"),
        ({"columns.20x80.long_cm": [40]}, "one of: 20x30"),
        ({"dxf.unit": ["m"]}, "changes no design"),
        ({"beams.depth_cm": range(20, 200), "columns.long_cm": range(20, 200)}, "32400 options"),
    ],
)
def test_a_bad_key_or_value_is_refused_before_any_design(vary, said, monkeypatch):
    monkeypatch.setattr(running, "evaluate", lambda trial: pytest.fail("a design was begun"))
    with pytest.raises(estribo.InputError, match=said):
        estribo.compare(HUT, vary)


def test_a_group_of_columns_grows_each_along_its_own_long_side_and_is_held():
    edits = {"P2": {"bx_m": 0.3, "by_m": 0.2}, "P3": {"locked": True}, "P4": {"bx_m": 0.3}}
    project = with_columns(HUT, lambda c: replace(c, origin="architect", **edits.get(c.mark, {})))
    columns = start(project, {"columns.30x20.long_cm": 45, "columns.20x30.short_cm": 25}).storeys[1].columns
    assert [(c.bx_m, c.by_m, c.locked) for c in columns] == [
        (0.25, 0.45, True),
        (0.45, 0.25, True),
        (0.2, 0.3, True),
        (0.3, 0.3, False),
    ]
    assert [c.centre for c in columns] == [c.centre for c in HUT.structure.storeys[1].columns]
    with pytest.raises(estribo.InputError, match="locked"):
        start(project, {"columns.P3.long_cm": 45})


def test_groups_go_by_mark_and_by_storey():
    structure = start(HUT, {"beams.v1+V2@N1.size_cm": "25x60", "slabs.*@N1.thickness_cm": 15})
    deep = {name for name, one in structure.members.items() if one.kind == "beam" and one.depth_m == 0.6}
    assert deep == {"V1@N0", "V1@N1", "V2@N1"}
    assert structure.members["L1@N1"].thickness_m == 0.15


def test_a_ribbed_slab_takes_the_mould_of_its_depth():
    slab = start(HUT, {"structure.slab": "lattice", "slabs.thickness_cm": 21}).members["L1@N1"]
    assert (slab.ribs.mould, slab.thickness_m) == ("LT 16+5", 0.21)


def test_a_span_or_a_system_lays_a_project_out_anew():
    project = estribo.lay_out(house())
    assert len(start(project, {"structure.span_m": 9}).stacks) < len(start(project, {"structure.span_m": 3}).stacks)
    assert start(project, {"structure.system": "walls"}).has_walls
    with pytest.raises(estribo.InputError, match="locks"):
        start(with_columns(project, lambda c: replace(c, locked=True)), {"structure.span_m": 9})


def test_the_quantities_are_those_of_the_solids(recorded):
    """Ten centimetres more on four beams, 2 x 3.8 + 2 x 3.2 m between the columns, on each of two levels."""
    shallow, deep = recorded[0].options
    assert deep.bill["formwork_beam"] - shallow.bill["formwork_beam"] == pytest.approx(2 * 14 * 2 * 0.1, rel=0.02)
    assert deep.concrete_m3 - shallow.concrete_m3 == pytest.approx(2 * 14 * 0.19 * 0.1, rel=0.02)
    assert (shallow.status, shallow.gamma_z, deep.sections["beams"]) == ("pass", None, {"19x50": 8})
    assert deep.top_drift_m < shallow.top_drift_m


def test_an_option_is_the_design_with_that_setting_and_counts_its_system():
    changes = {"structure.slab": "lattice", "soil.foundation": "piles"}
    (option,) = estribo.compare(HUT, changes).options
    results = estribo.design(HUT, HUT.settings.updated(changes))
    found = option.concrete_m3, option.steel_kg, option.formwork_m2
    assert found == pytest.approx((results.concrete_m3, results.steel_kg, results.formwork_m2))
    slab, clear_m2 = results.project.structure.members["L1@N1"], 3.81 * 3.31
    assert option.bill["props"] == pytest.approx(clear_m2, rel=0.15)
    assert option.bill["joists"] == pytest.approx(clear_m2 / 0.42, rel=0.15)
    assert option.bill["fillers"] == pytest.approx(clear_m2 * 33 / 42 * (slab.thickness_m - 0.05), rel=0.15)
    piles = [one.member for one in results.members if one.member.kind == "pile"]
    assert option.bill["pile_boring"] == pytest.approx(
        sum(0.785 * x.diameter_m**2 * x.length_m for x in piles), rel=0.02
    )


def test_masonry_is_net_of_openings():
    """Two storeys of a ring and a partition, each with two doors and a window, and a parapet."""
    storey_m2 = (24.8 + 4.4) * 2.9 - (1.6 + 0.8) * 2.1 - 2.0 * 1.1
    assert masonry_m2(estribo.lay_out(house())) == pytest.approx(2 * storey_m2 + 24.8 * 0.6)


def test_new_prices_need_no_new_design(recorded, monkeypatch):
    study, record = recorded
    monkeypatch.setattr(running, "evaluate", lambda trial: pytest.fail("a design was begun"))
    prices = dict.fromkeys(study.prices.rates, 0) | {"concrete_c30": 100, "steel": 2, "steel_thin": 2}
    again = estribo.compare(HUT, DEPTHS, prices=prices, record=record)
    assert again.recalled == 2
    for old, new in zip(study.options, again.options, strict=True):
        assert new.cost == pytest.approx(100 * old.concrete_m3 + 2 * old.steel_kg)
        assert replace(new, cost=old.cost) == old


def test_a_class_between_two_is_interpolated():
    assert Prices.of().cost({"concrete_c35": 2}) == pytest.approx(791.07 + 838.29)
    assert Prices.of({"concrete_c35": 900}).cost({"concrete_c32.5": 2}) == pytest.approx(791.07 + 900, abs=0.02)
    with pytest.raises(estribo.InputError, match="the nearest is 'steel'"):
        Prices.of({"stel": 1})


def test_an_interrupted_study_resumes_and_survives_a_torn_file(recorded, tmp_path, monkeypatch):
    designed, record = [], StudyRecord(tmp_path)
    monkeypatch.setattr(running, "evaluate", lambda trial: designed.append(trial) or recorded[1].get(trial))

    def interrupt(done, asked):
        if done == 1:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        estribo.compare(HUT, DEPTHS, record=record, progress=interrupt)
    assert estribo.compare(HUT, DEPTHS, record=record).options == recorded[0].options
    assert len(designed) == 2
    torn, foreign = tmp_path.iterdir()
    torn.write_bytes(torn.read_bytes()[:-9])
    foreign.write_bytes(gzip.compress(json.dumps({"pathlib:Path": {}}).encode()))
    assert estribo.compare(HUT, DEPTHS, record=record).options == recorded[0].options
    assert len(designed) == 4
    trial = designed[0]
    assert record.get(replace(trial, settings=trial.settings.updated({"wind.v0_m_s": 41}))) is None
    assert record.get(replace(trial, model=with_columns(HUT, lambda c: replace(c, bx_m=0.25)))) is None


def test_a_refusal_and_a_bug_are_rows(monkeypatch):
    (refused,) = estribo.compare(HUT, {"structure.system": ["walls"]}).options
    assert (refused.status, refused.cost) == ("refused", None)
    assert "no architecture" in refused.reason
    monkeypatch.setattr("estribo.study.trial.design", lambda project: 1 / 0)
    assert [option.status for option in estribo.compare(HUT, DEPTHS).options] == ["error", "error"]
    with pytest.raises(RuntimeError, match="ZeroDivisionError"):  # and not as if the input were bad
        estribo.optimise(HUT)


def test_threads_design_one_at_a_time(monkeypatch):
    inside, seen = [], []

    def design(project):
        inside.append(project)
        time.sleep(0.05)  # lets the other thread in, if nothing holds it
        seen.append(len(inside))
        inside.pop()
        raise estribo.InputError("no")

    monkeypatch.setattr("estribo.study.trial.design", design)
    with ThreadPoolExecutor(2) as threads:
        estribo.compare(HUT, {"concrete.fck_mpa": [25, 30, 35]}, executor=threads)
    assert seen == [1, 1, 1]


def test_an_option_shows_the_class_that_it_was_designed_in():
    """NBR 6118, Table 7.1: exposure IV needs C40, so an assumed class rises to it."""
    grids = [{"concrete.exposure": "IV"}, {"concrete.fck_mpa": 30, "structure.system": "walls"}]
    option = estribo.compare(HUT, grids).options[0]
    assert (option.settings["concrete.fck_mpa"], "concrete_c40" in option.bill) == (40, True)


def test_a_local_dask_cluster_gives_the_same(recorded):
    distributed = pytest.importorskip("distributed")
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}
    with (
        distributed.LocalCluster(n_workers=1, threads_per_worker=2, **loopback) as cluster,
        distributed.Client(cluster) as client,
    ):
        study = estribo.compare(HUT, DEPTHS, executor=client.get_executor())
    assert study.options == recorded[0].options


def test_a_least_total_tops_each_floor_up_and_takes_nothing_away():
    def totals_kn(least):
        project = replace(HUT, settings=HUT.settings.updated({"loads.least_total_kn_m2": least}))
        return vertical_totals(project.structure, building_loads(project, gravity_loads(project)).floors).sum(axis=1)

    assert totals_kn(20)[1] == pytest.approx(20 * 4.19 * 3.69, rel=0.005)
    assert totals_kn(2).tolist() == totals_kn(0).tolist()


def test_a_slab_that_does_not_bend_with_the_frame_has_the_moments_of_a_simple_plate():
    """0.0368 (1 + nu) q a2 at the middle of a square (Timoshenko), but for what the columns hold at its corners."""
    settings = {"analysis.slab_bending": False, "analysis.rigid_joints": False, "analysis.mesh_m": 0.3}
    analysis = analysed(frame((0, 5), (0, 5), settings=settings))
    forces = analysis.forces.slabs["L1@N1"]
    q_kn_m2 = abs(forces.reactions_kn[0].sum()) / 25
    assert forces.design_knm_m[0, :, 0].max() == pytest.approx(0.0368 * 1.2 * q_kn_m2 * 25, rel=0.07)
