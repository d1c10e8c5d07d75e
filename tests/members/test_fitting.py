"""Bars among each other. Distances are measured here by brute force, between points close together on each bar."""

import math
import random
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from scipy.spatial.distance import pdist

import fixed_bars
from buildings import frame
from estribo import InputError, check, design
from estribo.members.common.shapes import closed_stirrup
from estribo.members.fitting.chords import BODY
from estribo.members.fitting.clashes import find_clashes, overlapping
from estribo.members.fitting.concrete import in_concrete
from estribo.members.fitting.hooks import with_hooks_turned
from estribo.members.fitting.rules import CLEAR
from estribo.members.fitting.segments import barred, distances
from estribo.members.fitting.steel import Steel
from estribo.model.bar_moves import Spring
from estribo.model.bars import LINKS, BarSet
from estribo_adapters.project.bars import bars_text, read_bars
from fixed_bars import along, failures, overlaps, steel, with_bars


@pytest.fixture(scope="module")
def hut():
    return fixed_bars.hut()


def assert_agree(members):
    """All that overlap by a millimetre more than is allowed are found, and none that overlap by a millimetre less."""
    measured, found = overlaps(members), {}
    for clash in find_clashes(members):
        key = frozenset(zip(clash.hosts, clash.sets, strict=True))
        found[key] = max(found.get(key, 0.0), clash.overlap_m)
    for key, depth in measured.items():
        allowed = 0.0032 if len({members[host][n].role in LINKS for host, n in key}) == 2 else 0.002
        assert key in found or depth < allowed + 0.001
    for key, depth in found.items():
        assert measured[key] == pytest.approx(depth, abs=0.0012)
    return found, measured


def test_a_designed_frame_has_no_clash(hut):
    found, measured = assert_agree(steel(hut))
    assert hut.passed and not found and len(measured) > 20  # the bars do touch


def test_planted_clashes_are_all_found(hut):
    chance = random.Random(8)

    def astray(bars):
        by = [chance.uniform(-0.02, 0.02) for _ in range(3)]
        return replace(bars.as_laid, path=tuple(map(tuple, (bars.points + by).tolist())))

    members = {host: list(map(astray, sets)) for host, sets in steel(hut).items() if host.endswith("N1")}
    assert len(assert_agree(members)[0]) > 30


def test_a_stirrup_is_turned_until_its_hooks_lie_at_the_one_free_corner():
    loop = closed_stirrup(
        centre=np.zeros(3), u=np.eye(3)[1], v=np.eye(3)[2], size_u_m=0.14, size_v_m=0.3, diameter_mm=5
    )
    links = BarSet(host="", role="stirrup", grade="CA-60", diameter_mm=5, path=loop, count=3, step=(1, 0, 0), mandrel=3)
    corners = [(1, 1), (-1, 1), (1, -1), (-1, -1)]
    for free, (right, up) in enumerate(corners):
        # Beside the second stirrup only, a bar lies 15 mm from each of the other corners.
        paths = [((0.9, 0.045 * y, 0.14 * z), (1.1, 0.045 * y, 0.14 * z)) for y, z in corners if (y, z) != (right, up)]
        members = {"V": [links, *(BarSet(host="", role="top", grade="CA-50", diameter_mm=10, path=p) for p in paths)]}
        assert bool(find_clashes(members)) == bool(free)
        bars = Steel(members, 0.0)
        left, turned = with_hooks_turned(bars, overlapping(bars), np.ones(4, bool), "VVVV"), {"V": bars.sets}
        assert not len(left.first) and not assert_agree(turned)[0] and turned["V"][0].hooks == (0, free) * bool(free)
        line = turned["V"][0].lines[1]
        assert (np.sign(line[[0, -1], 1:]) == (right, up)).all()
        assert pdist(line) == pytest.approx(pdist(links.points), abs=1e-6)


def test_equal_floors_each_have_their_own_clash():
    def rod(host, first, last):
        return BarSet(host=host, role="main", grade="CA-50", diameter_mm=10, path=(first, last))

    members = {f"A{z}": [rod("", (0, 0, z), (2, 0, z))] for z in (0.0, 3.0, 6.0)}
    members |= {f"B{z}": [rod("", (1, -1, z), (1, 1, z))] for z in (0.004, 3.01, 6.004)}
    found = {
        frozenset(clash.hosts): (round(clash.overlap_m, 6), round(clash.at[2], 1)) for clash in find_clashes(members)
    }
    assert found == {frozenset(("A0.0", "B0.004")): (0.006, 0.0), frozenset(("A6.0", "B6.004")): (0.006, 6.0)}


def test_the_stretch_that_a_segment_bars_is_where_it_comes_near():
    chance = np.random.default_rng(3)
    between, first, second, way = chance.normal(size=(4, 3, 300)).round(0) * [[[0.3]], [[1]], [[1]], [[1]]]
    way[0] += ~way.any(axis=0)
    way /= np.linalg.norm(way, axis=0)
    low, high = barred(between, first, second, way, np.full(300, 0.37))
    assert (low < high).sum() > 100
    for move in np.linspace(-4, 4, 81):
        apart = distances(between + move * way, first, second)
        assert ((apart < 0.37) == ((low < move) & (move < high)))[abs(apart - 0.37) > 1e-6].all()


def test_moves_keep_the_cover_to_the_real_faces(hut):
    solids, probes = [solid for one in hut.members for solid in one.solids], []
    for one in hut.members:
        cover = 0.025 if one.member.kind == "slab" else 0.03
        for bars in (bars for bars in one.design.bars if bars.shifts or bars.springs):
            points = np.vstack([along(line, bars.bend_radius_m)[10:-10:25] for line in bars.lines])
            ways = np.vstack([np.eye(3), -np.eye(3)]) * (cover + bars.diameter_m / 2 - 0.0021)
            probes.append((points[:, None] + ways).reshape(-1, 3))
    assert len(probes) > 20 and in_concrete(solids, np.vstack(probes)).all()


def test_bending_uses_the_depth_of_bars_that_give_way(hut):
    beams = {one.member.mark: one for one in hut.members if one.storey == "N1" and one.member.kind == "beam"}
    levels = {}
    for mark in ("V1", "V3"):
        design_ = beams[mark].design
        (levels[mark],) = {round(2.6 - b.points[:, 2].min(), 5) for b in design_.bars if b.role == "bottom"}
        assert next(x for x in design_.limit_states if x.name == "sagging").inputs["d_m"] == pytest.approx(levels[mark])
    assert abs(levels["V1"] - levels["V3"]) >= 0.008


def test_a_beam_that_is_not_sprung_past_the_column_fails_with_it(hut):
    results = check(with_bars(hut.project, "V3@N1", "bottom", springs=(), shifts=()))
    assert failures(results) == dict.fromkeys(("V3@N1", "P1@N1", "P3@N1"), {CLEAR})
    failure = next(one for one in results.members if one.id == "P1@N1").design.failures[0]
    assert (
        "of V3@N1" in failure.remedy and failure.demand >= 8 and failure.inputs["z_m"] == pytest.approx(2.3, abs=0.05)
    )


def test_bars_pushed_together_and_a_tight_bend_fail(hut):
    project = with_bars(hut.project, "V1@N1", "bottom", shifts=((0.0, 0.095, 0.0),), springs=())
    found = failures(check(with_bars(project, "S1@N0", "bottom", mandrel=3.0)))
    assert "gap between bars as fixed" in found["V1@N1"] and "bend diameter" in found["S1@N0"]


def test_a_bars_file_with_nominal_places_keeps_its_verdict_and_is_warned_of(hut, tmp_path):
    (path := tmp_path / "bars.csv").write_text(
        bars_text([replace(b.as_laid, mark=b.mark) for b in hut.project.bars]), "utf-8"
    )
    assert "shifts_mm" not in path.read_text("utf-8")
    results = check(replace(hut.project, bars=read_bars(path, hut.project.structure)))
    assert results.passed and "V3@N1" in next(w for w in results.warnings if w.code == "bars-not-fitted").members
    assert any(clash.nature == BODY for clash in find_clashes(steel(results)))


def test_moves_come_back_from_the_bars_file(hut, tmp_path):
    (path := tmp_path / "bars.csv").write_text(bars_text(hut.project.bars), "utf-8")
    assert read_bars(path, hut.project.structure) == hut.project.bars
    assert any(bars.hooks for bars in hut.project.bars)
    assert any(bars.shifts for bars in hut.project.bars) and any(bars.springs for bars in hut.project.bars)


@pytest.mark.parametrize(
    ("cells", "fault"),
    [
        (",,1:[2]", "only a closed rectangular stirrup"),
        (",,1:[4]", "a corner from 0 to 3"),
        ("1:[0 0 5],", "only be moved sideways"),
        ("1:[0 150 0],", "more than 100 mm"),
        ("[0 5 0],", "such as 2:"),
        ("1:[0 5],", "such as 2:"),
        (",(0.5 0.9 0.3) 1:[0 5 0] (1 1.2 0.3) 1:[0 5 0]", "springs that overlap"),
        (",(0.5 0.9 0.05) 1:[0 20 0]", "steeper than 1 in 3"),
        (",0.5 1:[0 5 0]", "from to ramp"),
    ],
)
def test_a_move_that_no_check_would_see_is_refused(hut, tmp_path, cells, fault):
    bars = next(one for one in hut.project.bars if (one.host, one.role) == ("V1@N1", "bottom"))
    text = bars_text([replace(bars, shifts=(), springs=())])
    (path := tmp_path / "bars.csv").write_text(text.replace(",,,,,,\n", f",,{cells}\n"), "utf-8")
    with pytest.raises(InputError, match=f"line .*V1@N1.*{fault}"):
        read_bars(path, hut.project.structure)


@pytest.mark.parametrize(("host", "role"), [("L1@N1", "bottom"), ("V1@N1", "stirrup")])
def test_springs_are_refused_on_bars_whose_pitch_they_would_widen_unseen(hut, host, role):
    springs = (Spring(0.0, 0.1, 0.1, ((0.02, 0.0, 0.0),)),)
    with pytest.raises(InputError, match="springs, which only"):
        check(with_bars(hut.project, host, role, springs=springs, hooks=()))


def test_a_spring_leaves_the_rest_of_the_bar_where_it_is():
    path, move = ((0, 0, 0.1), (0, 0, 0), (3, 0, 0)), ((0.0, 0.01, 0.0),)
    springs = (Spring(0.0, 0.2, 0.3, move), Spring(1.5, 1.7, 0.3, move))
    bars = BarSet(host="", role="bottom", grade="CA-50", diameter_mm=10, path=path, shifts=(), springs=springs)
    assert bars.lines[0][:, 0] == pytest.approx([0, 0, 0.2, 0.5, 1.2, 1.5, 1.7, 2.0, 3])
    assert bars.lines[0][:, 1] == pytest.approx([0.01, 0.01, 0.01, 0, 0, 0.01, 0.01, 0, 0])
    assert sum(math.dist(*pair) for pair in pairwise(bars.lines[0])) == pytest.approx(3.1, abs=0.001)


def test_the_skin_bars_of_equal_beams_cross_clear_as_they_are_laid():
    results = design(
        frame([0, 2.6], [0, 2.4], column=(0.3, 0.3), beam=(0.2, 0.7), settings={"structure.resize": False})
    )
    skin = {host: [one.as_laid for one in sets if one.role == "skin"] for host, sets in steel(results).items()}
    assert sum(map(bool, skin.values())) >= 4 and not find_clashes(skin)
