"""Stairs on made-up frames: statics against closed forms, bars against the solids, and checks against removals."""

import math
import random
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from buildings import box
from estribo import InputError, check, design
from estribo.layout.stairs import with_stairs
from estribo.loads.gravity import gravity_loads
from estribo.loads.stairs import StairLoads
from estribo.members.fitting.clashes import find_clashes
from estribo.members.stair import stair_body, stair_designs, with_stairs_sized
from estribo.model.architecture import Stair
from estribo.model.blades import Blade
from estribo.model.geometry import Region
from estribo.model.stairs.scheme import scheme_of
from estribo.model.structure import Column
from estribo.model.validation import validate
from estribo.nbr.stairs import Patch, Span, sags_m
from estribo_adapters.project.read import read_project
from estribo_adapters.project.write import project_text
from estribo_adapters.sheets.common.bars import bent, shifts
from estribo_adapters.sheets.common.words import Words
from estribo_adapters.sheets.details.stairs import stair_details
from stair_samples import SHAPES, flight, frame_solids, in_solids, random_stair, with_stair

ID = "ESC1@N1"


def stair_of(project):
    return project.structure.storeys[1].stairs[0]


def changed(project, index, **values):
    storeys = list(project.structure.storeys)
    storeys[index] = replace(storeys[index], **values)
    return replace(project, structure=replace(project.structure, storeys=tuple(storeys)))


def designed(project, bars=None):
    return stair_designs(project.structure, project.settings, None if bars is None else {ID: bars})[ID]


@cache
def sized(shape):
    return with_stairs_sized(with_stair(shape))


def stair_kn(project):
    """Dead and live, on each storey."""
    floors = [[line for line in floor.lines if line.what == "stair"] for floor in gravity_loads(project).floors]
    return np.array([sum((np.array([x.dead_kn_m, x.live_kn_m]) * x.length_m for x in f), np.zeros(2)) for f in floors])


def drawn(project, **values):
    """As the architect's, with no member."""
    stair, (lower, upper) = stair_of(project), project.architecture.levels
    one = Stair(**{"region": Region.of(stair.shape.envelope), "name": "Social", "flights": stair.flights} | values)
    architecture = replace(project.architecture, levels=(replace(lower, stairs=(one,)), upper))
    return changed(replace(project, architecture=architecture), 1, stairs=())


def test_a_half_loaded_span_has_the_textbook_forces_and_sag():
    span, grid = Span((1.0, 5.0), [Patch(1.0, 3.0, 10.0, 0.0), Patch(5.0, 5.5, 0.0, 2.0)]), np.linspace(1, 5, 161)
    assert span.reactions_kn() == pytest.approx(np.array([[3 * 10 * 4 / 8, 0], [10 * 4 / 8, 1]]))
    moments = span.forces(grid)[1][:, 0]
    assert moments.max() == pytest.approx(9 * 10 * 4**2 / 128)
    assert sags_m(stations=grid, curvatures=moments)[80] == pytest.approx(5 * 10 * 4**4 / 768, rel=1e-3)


def test_a_straight_flight_has_the_moment_and_the_sag_of_a_sloping_beam():
    project = with_stair("straight", waist=0.3)
    project = changed(project, 1, stairs=(replace(stair_of(project), flights=(flight((0.8, 0), (0.8, 4.5), 16),)),))
    stretch = math.hypot(1, 0.18 / 0.3)
    dead = 25 * (0.3 * stretch + 0.09) + 1 + 0.5 / 1.2
    checks = {one.name: one for one in designed(project).checks}
    assert checks["bending"].demand == pytest.approx(1.2 * 1.4 * (dead + 3) * 4.6**2 / 8, rel=1e-3)
    elastic = 5 * (dead + 0.3 * 3) * 4.6**4 * stretch / (384 * 26.84e6 * 0.3**3 / 12)
    assert checks["deflection"].inputs["elastic_mm"] == pytest.approx(1000 * elastic, rel=2e-3)


@pytest.mark.parametrize("shape", SHAPES)
def test_the_frame_takes_the_weight_of_the_concrete_and_the_live_load_of_the_plan(shape):
    project = sized(shape)
    stair = stair_of(project)
    assert designed(project).status == "pass"
    dead, live = stair_kn(project).sum(axis=0)
    assert 1 <= live / 3 / stair.shape.area < 1.12  # it runs on to the axes of its supports
    weight = 25 * sum(solid.volume_m3 for solid in stair_body(project.structure, 1, stair).solids)
    railing = 0.5 * sum(one.risers * one.tread_m for one in stair.flights)
    assert 1 <= (dead - live / 3 - railing) / weight < 1.08


def test_the_reactions_of_a_u_balance_its_live_load_in_moment_too():
    project = sized("U")
    reactions = list(StairLoads(scheme_of(project.structure, 1, stair_of(project)), 1.0).reactions())
    plan = box(0.2, 0, 2.7, 3.3).shape - box(1.4, 0, 1.5, 2.06).shape
    forces, places = np.array([r.live_kn for r in reactions]), [r.line.line.centroid.coords[0] for r in reactions]
    assert forces.sum() == pytest.approx(3 * plan.area)
    assert forces @ places / forces.sum() == pytest.approx(plan.centroid.coords[0], abs=1e-3)
    assert [reaction.above for reaction in reactions] == [False, True, False, False]


@pytest.mark.parametrize("seed", range(4))
def test_any_stair_passes_with_its_bars_in_concrete_that_is_nobody_elses(seed):
    project = with_stairs_sized(random_stair(random.Random(seed)))
    stair, result = stair_of(project), designed(project)
    assert result.status == "pass"
    own, frame = stair_body(project.structure, 1, stair).solids, frame_solids(project.structure)
    points = np.vstack([(bent(bars) + shifts(bars)[:, None]).reshape(-1, 3) for bars in result.bars])
    assert (in_solids(points + 0.0013, [*own, *frame]) | in_solids(points - 0.0017, [*own, *frame])).all()
    low, high = np.reshape(stair.shape.buffer(0.5).bounds, (2, 2))
    cloud = np.random.default_rng(seed).uniform([*low, -0.4], [*high, 4], (10_000, 3))
    assert (in_solids(cloud[in_solids(cloud, own) > 0], [*own, *frame]) > 1).mean() < 0.01


@pytest.mark.parametrize("shape", ["straight", "U", "three"])
def test_no_bar_set_can_be_spared_but_holders(shape):
    project = sized(shape)
    bars = designed(project).bars
    for gone in bars:
        is_spare = gone.role == "distribution" and (gone.layer == 1 or gone.count < 3)
        assert is_spare or designed(project, [one for one in bars if one is not gone]).status == "fail", gone


def test_a_carried_flight_has_bottom_bars_across_both_landings():
    bars = [one for one in designed(sized("three")).bars if (one.role, one.group) == ("bottom", "flight 2")]
    reach = np.vstack([one.points for one in bars])[:, 0]
    assert (reach.min(), reach.max()) == pytest.approx((0.2, 3.44), abs=0.04)


def test_the_top_bars_of_two_flights_cross_their_landing_in_two_layers():
    tops = [one for one in designed(sized("three")).bars if one.role == "top"]
    assert not find_clashes({ID: tops})


def test_a_bar_bent_round_the_reentrant_corner_fails():
    project = sized("U")
    bars = designed(project).bars
    rising, level = (one for one in bars if one.role == "bottom" and one.group == "flight 1")
    x, z = rising.path[0][0], level.path[-2][2]
    knee = (x, float(np.interp(z, rising.points[-3:-1, 2], rising.points[-3:-1, 1])), z)
    whole = replace(rising, path=(*rising.path[:-2], knee, *((x, *at[1:]) for at in level.path[-2:])))
    result = designed(project, [whole, *(one for one in bars if one not in (rising, level))])
    assert [one.name for one in result.failures] == ["bar bent round a re-entrant corner"]


def test_a_locked_stair_keeps_a_waist_that_sags_and_bars_do_not_follow_a_thinner_one():
    locked = with_stairs_sized(with_stair("straight", locked=True))
    assert stair_of(locked).waist_m == 0.12
    assert "deflection" in {one.name for one in designed(locked).failures}
    stale = designed(locked, designed(sized("straight")).bars)
    assert "bars outside the concrete or its cover" in {one.name for one in stale.failures}


def test_a_landing_bears_on_a_core_wall_with_no_posts():
    project = with_stair("U")
    wall = Column.core([Blade(start=(0, 3.3), end=(2.9, 3.3), thickness_m=0.2)], mark="P9")
    project = changed(project, 1, columns=(*project.structure.storeys[1].columns[:4], wall))
    result = designed(project)
    assert result.status == "pass"
    assert "main" not in {bars.role for bars in result.bars}
    below, above = stair_kn(project)[:, 0]
    assert above > 2 * below


def test_a_stair_with_no_beam_is_unchecked_but_still_a_load_and_a_solid():
    project = with_stair("U")
    project = changed(project, 0, beams=project.structure.storeys[0].beams[1:])
    assert "no beam across its foot at 'N0'" in designed(project).unchecked
    assert stair_kn(project)[1, 1] == pytest.approx(3 * stair_of(project).shape.area, rel=1e-3)
    assert len(stair_body(project.structure, 1, stair_of(project)).solids) == 3


def test_the_layout_adds_the_beam_that_a_drawn_stair_lacks():
    project = drawn(with_stair("U"))
    project = changed(project, 0, beams=project.structure.storeys[0].beams[1:])
    laid = with_stairs(project)
    added = laid.structure.storeys[0].beams[-1]
    assert (added.mark, added.start, added.end) == ("V6", (0.0, 0.17), (2.9, 0.17))
    assert designed(with_stairs_sized(laid)).status == "pass"
    assert not [notice for notice in gravity_loads(laid).warnings if "tair" in notice.message]


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"flights": (), "left_out": "material"}, "'Social' (N0) is not designed: it is of timber or metal"),
        ({"flights": (), "name": ""}, "Stairs are not designed"),
        ({"flights": (flight((-2, 0.1), (-2, 3.1), 16),)}, "is not designed: it runs into a slab of 'N1'"),
    ],
)
def test_a_drawn_stair_that_is_no_member_is_a_load_and_a_warning(values, words):
    project = with_stairs(drawn(with_stair("U"), **values))
    assert not project.structure.storeys[1].stairs
    assert stair_kn(project)[:, 1] == pytest.approx([0, 3 * 2.5 * 3.16], rel=1e-3)
    assert any(words in one.message and one.code == "out-of-scope" for one in gravity_loads(project).warnings)


@pytest.mark.parametrize(
    ("flights", "words"),
    [
        ([flight((80, 10), (80, 430), 16)], "treads of 2800 cm in flight 1"),
        ([flight((0.8, 0.1), (0.8, 2.06), 8)], "climbs 2.88 m in 8 risers of 36 cm"),
        ([flight((0.8, 0.1), (0.8, 2.06), 8), flight((2.1, 0.1), (2.1, 2.06), 8)], "list them upward"),
        ([flight((0.8, 0.1), (0.8, 2.06), 8), flight((2.1, 2.06), (3.1, 0.1), 8)], "neither in line, square nor"),
    ],
)
def test_slips_are_refused(flights, words):
    project = with_stair("U")
    project = changed(project, 1, stairs=(replace(stair_of(project), flights=tuple(flights)),))
    with pytest.raises(InputError, match=f"{ID} .*{words}"):
        validate(project.structure)


def test_a_building_with_a_stair_is_checked_as_designed_and_drawn(tmp_path):
    results = design(with_stair("three", {"structure.resize": False, "wind.v0_m_s": 30}))
    (tmp_path / "p.toml").write_text(project_text(results.project), encoding="utf-8")
    again = check(replace(read_project(tmp_path / "p.toml"), bars=results.project.bars))
    first, second = (next(member for member in one.members if member.id == ID) for one in (results, again))
    assert first.design.status == "pass"
    assert first.design.checks == second.design.checks
    details = list(stair_details(results, Words("pt")))
    words = {word for detail in details for text in detail.drawing.texts for word in text.text.split()}
    assert {"ESC1", *(bars.mark for bars in first.design.bars)} <= words
    assert sum(row.mass_kg for detail in details for row in detail.rows) == pytest.approx(first.steel_kg)
