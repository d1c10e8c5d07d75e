"""A project checked with the bars that it states."""

from collections import defaultdict
from dataclasses import replace

import pytest

from buildings import frame
from estribo import InputError, check, design
from estribo.members.building.design import design_members, with_footing_designs
from estribo.members.fitting.added_ties import ADDED
from estribo.model.arrangements import BeamBars, BottomBars, ColumnBars, Stirrups, TopBars
from estribo.pipeline import check_with_analysis
from special_buildings import with_transfer

TYPED = BeamBars(
    bottom=(BottomBars(count=3, diameter_mm=16),),
    top=(TopBars(count=3, diameter_mm=16),),
    stirrups=(Stirrups(diameter_mm=6.3, pitch_m=0.12),),
)


def edited(project, changes):
    """`changes` has new fields by member id."""

    def new(storey, members):
        return tuple(replace(one, **changes.get(storey.id_of(one), {})) for one in members)

    old = project.structure
    storeys = (replace(s, columns=new(s, s.columns), beams=new(s, s.beams), slabs=new(s, s.slabs)) for s in old.storeys)
    return replace(project, structure=replace(old, storeys=tuple(storeys), footings=new(old.storeys[0], old.footings)))


def designs(results):
    return {member.id: member.design for member in results.members}


def failed(one):
    return {each.name for each in one.failures}


def assert_same(designed, checked):
    assert (checked.project, checked.passed) == (designed.project, designed.passed)
    for first, second in zip(designed.members, checked.members, strict=True):
        assert (first.id, first.design.bars, first.design.status) == (
            second.id,
            second.design.bars,
            second.design.status,
        )
        before, after = ((*x.design.limit_states, *x.design.rules) for x in (first, second))
        assert [one.name for one in after] == [one.name for one in before]
        assert [one.utilisation for one in after] == pytest.approx([one.utilisation for one in before], rel=1e-9)
    assert [one.utilisation for one in checked.checks] == pytest.approx([x.utilisation for x in designed.checks])


@pytest.fixture(scope="module")
def hut():
    return design(frame([0, 4.5], [0, 4], column=(0.25, 0.25))).project


def test_a_designed_house_checks_alike(small_results):
    assert small_results.passed
    assert_same(small_results, check(small_results.project))


def test_equal_floors_transfers_and_typed_beams_check_alike():
    project = edited(with_transfer(), {"V3@N3": {"bars": TYPED}, "V5@N3": {"fck_mpa": 28.0}})
    results = design(project)
    assert results.passed
    assert_same(results, check(results.project))
    main = {n: {b.diameter_mm for b in designs(results)[f"V3@N{n}"].bars if b.role == "bottom"} for n in (2, 3, 4)}
    assert main[3] == {16} != main[2] == main[4]
    fck = [designs(results)[f"V5@N{n}"].limit_states[0].inputs["fck_mpa"] for n in (2, 3, 4)]
    assert fck == [30, 28, 30]
    assert len({tuple(bars.shape_key for bars in designs(results)[f"V5@N{n}"].bars) for n in (2, 3, 4)}) == 1


def test_removing_any_needed_bar_set_fails_a_member(small_results):
    """Each set of the footings and the first floor in turn, under the forces of one analysis."""
    project = small_results.project
    structure, settings = project.structure, project.settings
    results, analysis = check_with_analysis(project)
    tried = [b for b in project.bars if b.host.endswith("@Superior") or structure.members[b.host].kind == "footing"]
    unnoticed = []
    for gone in (bars for bars in tried if bars.group != ADDED):
        stated = defaultdict(list)
        for bars in (bars for bars in project.bars if bars is not gone):
            stated[bars.host].append(bars)
        found = design_members(structure, results.loads, analysis.forces, settings, {gone.host}, stated)
        if structure.members[gone.host].kind == "footing":
            found = with_footing_designs(found, structure, analysis.forces, settings, stated=stated)
        if any(one.failures for one in found.by_id.values()):
            continue
        if gone.role == "main":  # a column may have bars to spare, as for the laps of the lift below
            before, after = (one[gone.host].limit_states[0] for one in (designs(results), found.by_id))
            assert after.inputs["As_cm2"] == pytest.approx(
                before.inputs["As_cm2"] - 1e4 * gone.count * gone.bar_area_m2
            )
        else:
            unnoticed.append(gone)
    assert {structure.members[bars.host].kind for bars in tried} == {"footing", "column", "beam", "slab"}
    # Wires that only hold top bars in place.
    holders = [bars for bars in unnoticed if (bars.role, bars.pitch_m) == ("distribution", pytest.approx(0.3))]
    assert [(b.host, b.role, b.count) for b in unnoticed if b not in holders] == []


def test_removing_the_ties_added_in_joints_breaks_the_pitch_as_fixed(small_results):
    project = small_results.project
    hosts = {bars.host for bars in project.bars if bars.group == ADDED}
    found = designs(check(replace(project, bars=tuple(bars for bars in project.bars if bars.group != ADDED))))
    assert hosts and all("pitch as fixed" in failed(found[host]) for host in hosts)


OUTSIDE, LOOSE = "bars outside the concrete or its cover", "bars made for a smaller section"


def test_bars_do_not_follow_a_member_that_shrinks_or_moves(hut):
    pad = hut.structure.members["S2@N0"]
    changes = {
        "V1@N1": {"depth_m": 0.48},
        "V2@N1": {"width_m": 0.18},
        "V3@N0": {"start": (0.02, 0), "end": (0.02, 4)},
        "L1@N1": {"thickness_m": 0.11},
        "S1@N0": {"a_m": hut.structure.members["S1@N0"].a_m - 0.05},
        "S2@N0": {"base_m": pad.base_m + 0.1},
        "P3@N1": {"bx_m": 0.14},
    }
    found = designs(check(edited(hut, changes)))
    assert [name for name in (*changes, "P2@N0") if OUTSIDE not in failed(found[name])] == []
    assert OUTSIDE not in failed(found["V4@N1"]) | failed(found["P4@N1"]) | failed(found["S4@N0"])


def test_bars_do_not_follow_a_member_that_grows(hut):
    pad = hut.structure.members["S2@N0"]
    changes = {
        "V1@N1": {"depth_m": 0.55},
        "V2@N1": {"width_m": 0.25},
        "L1@N1": {"thickness_m": 0.14},
        "S2@N0": {"base_m": pad.base_m - 0.1, "h_m": pad.h_m + 0.1},
        "P3@N1": {"bx_m": 0.3},
    }
    found = designs(check(edited(hut, changes)))
    assert {name for name in found if LOOSE in failed(found[name])} == set(changes)


def test_with_no_bars_stated_only_what_is_typed_is_checked(hut):
    changes = {"V1@N1": {"bars": TYPED}, "V2@N1": {"bars": replace(TYPED, top=())}}
    changes |= dict.fromkeys(("P1@N0", "P1@N1", "P2@N1"), {"bars": ColumnBars(count=8, diameter_mm=10)})
    found = designs(check(replace(edited(hut, changes), bars=())))
    assert (found.pop("V1@N1").status, "type the rest" in found.pop("V2@N1").unchecked) == ("pass", True)
    assert (found.pop("P1@N0").status, found.pop("P1@N1").status) == ("pass", "pass")
    assert "it laps with P2@N0" in found.pop("P2@N1").unchecked
    assert all("estribo design" in one.unchecked and not one.bars for one in found.values())


def test_a_member_whose_bars_are_gone_fails(hut):
    gone = ("V1@N1", "L1@N1", "S1@N0", "P4@N1")
    results = check(replace(hut, bars=tuple(replace(b, host="X@N9") if b.host in gone else b for b in hut.bars)))
    assert {name for name, one in designs(results).items() if "bars stated" in failed(one)} == set(gone)
    assert ["X@N9" in one.message for one in results.warnings if one.code == "stray-bars"] == [True]


def test_marks_are_kept_and_none_stands_for_two_shapes(hut):
    bars = [replace(one, mark="A" + one.mark) for one in hut.bars]
    twins = [i for i, one in enumerate(bars) if (one.host, one.role) == ("V1@N1", "top")][:2]
    bars[twins[1]] = replace(bars[twins[0]], diameter_mm=20)
    found = [one for member in check(replace(hut, bars=tuple(bars))).members for one in member.design.bars]
    assert [i for i, pair in enumerate(zip(bars, found, strict=True)) if pair[0] != pair[1]] == twins[1:]
    assert found[twins[1]].mark not in {one.mark for one in bars if one.host == "V1@N1"}


def test_a_measured_fck_weakens_a_member_and_moves_no_bar(hut):
    before = designs(check(hut))
    after = designs(
        check(edited(hut, {"V1@N1": {"fck_mpa": 14.0}, "P1@N1": {"fck_mpa": 5.0}, "P2@N1": {"fck_mpa": 24.0}}))
    )
    for name in ("V1@N1", "P1@N1", "P2@N1"):
        assert "measured concrete class" in failed(after[name]) and after[name].status == "fail"
        assert after[name].bars == before[name].bars
        assert after[name].limit_states[0].utilisation > before[name].limit_states[0].utilisation
    assert after["V2@N1"] == before["V2@N1"]


def test_a_beam_with_typed_bars_or_a_measured_fck_keeps_its_size():
    weak = BeamBars(bottom=(BottomBars(count=2, diameter_mm=8),))
    project = frame([0, 6], [0, 4], beam=(0.14, 0.25))
    results = design(edited(project, {"V1@N1": {"bars": weak}, "V3@N1": {"fck_mpa": 15.0}}))
    members = results.project.structure.members
    assert members["V1@N1"].depth_m == members["V3@N1"].depth_m == 0.25 < members["V2@N1"].depth_m
    assert "sagging" in failed(designs(results)["V1@N1"])


def test_bars_that_make_no_sense_are_refused(hut):
    with pytest.raises(InputError, match=r"S1@N0 N1 has the role tie"):
        check(replace(hut, bars=(replace(hut.bars[0], role="tie"),)))
