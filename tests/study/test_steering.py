"""What steers a search, with no design but the first."""

from dataclasses import replace
from itertools import pairwise

import pytest

import estribo
from buildings import frame
from estribo.members.building.floors import equal_floors
from estribo.model.architecture import Opening
from estribo.resize.apply import sites_of, with_floors
from estribo.resize.columns import enlarged_by_parts
from estribo.study.choice import Forecast
from estribo.study.groups import bands_of
from estribo.study.lessons import Lessons
from estribo.study.options import priced
from estribo.study.prices import Prices
from estribo.study.resizing import Resizer
from estribo.study.standing import Standing, analysed
from estribo.study.steps import Steps
from estribo.study.trial import outcome_of


@pytest.fixture(scope="module")
def tall():
    project = frame((0, 5), (0, 5), storeys=10, column=(0.6, 0.6), beam=(0.25, 0.6), slab=None)
    return outcome_of(estribo.design(project, project.settings.updated({"wind.v0_m_s": 30})), guiding=True)


@pytest.mark.parametrize(("floors", "sizes"), [(1, [1]), (7, [7]), (8, [5, 3]), (22, [5, 5, 5, 7]), (30, [10, 10, 10])])
def test_a_band_has_five_floors_or_a_multiple_and_there_are_four_at_most(floors, sizes):
    ground, *bands = bands_of(floors)
    assert (ground, [bands.count(band) for band in sorted(set(bands))]) == (0, sizes)


@pytest.mark.parametrize(("kind", "size"), [("beam", (0.25, 0.55)), ("column", (0.5, 0.5))])
def test_the_drift_that_other_sizes_add_is_about_what_their_analysis_finds(tall, kind, size):
    menus = Forecast(tall, Prices.of(), None, Standing.of(tall), 30.0).menus
    menus = [menu for menu in menus if menu.group.kind == kind and size in menu.sizes]
    foreseen = sum(menu.sways[menu.sizes.index(size), 0] for menu in menus)
    resizer = Resizer(tall.project, tall.groups)
    found = analysed(resizer.resized(resizer.feasible({menu.group.ids[0]: size for menu in menus})), tall)
    assert foreseen == pytest.approx(found.drift_use[0] / tall.drift_use[0] - 1, rel=0.35)


def test_columns_step_in_with_height_and_the_drift_stays_within_its_limit(tall):
    prices = Prices.of()
    (step,) = Steps(tall, priced(tall, {}, prices, None), Lessons(prices, 0.08), None, True).all_at_once()
    for stack in step.trial.model.structure.stacks.values():
        assert stack[-1].column.shape.area < stack[0].column.shape.area < 0.6 * 0.6
        assert all((upper.column.shape - lower.column.shape).area < 1e-6 for lower, upper in pairwise(stack))
    assert max(analysed(replace(step.trial.model, settings=step.trial.settings), tall).drift_use) <= 1


def test_a_beam_that_a_design_had_to_widen_is_not_narrowed(tall):
    group, lessons = next(one for one in tall.groups if one.kind == "beam"), Lessons(Prices.of(), 0.08)
    lessons.keep_widths(replace(tall, widened=group.ids[:1]))
    assert [lessons.may_hold(group, size, 30.0) for size in ((0.19, 0.8), (0.25, 0.5))] == [False, True]


def with_sides(project, sides_of):
    """`sides_of` gives the bx and by of the columns under the floor of that index."""
    storeys = tuple(
        replace(storey, columns=tuple(replace(x, bx_m=sides_of(n)[0], by_m=sides_of(n)[1]) for x in storey.columns))
        for n, storey in enumerate(project.structure.storeys)
    )
    return replace(project, structure=replace(project.structure, storeys=storeys))


@pytest.fixture(scope="module")
def stepped():
    return with_sides(frame((0, 5), (0, 5), storeys=5), lambda floor: (0.4, 0.6) if floor < 4 else (0.2, 0.3))


@pytest.mark.parametrize(
    ("failing", "size", "expected"),
    [
        ("P1@N5", (0.2, 0.4), [(0.4, 0.6), (0.2, 0.4)]),
        ("P1@N5", (0.2, 0.7), [(0.4, 0.6), (0.4, 0.6)]),
        ("P1@N1", (0.4, 0.7), [(0.4, 0.7), (0.2, 0.3)]),
    ],
)
def test_only_the_failing_part_of_a_stepped_column_grows_and_none_oversails(stepped, failing, size, expected):
    stack = stepped.structure.stacks["P1"]
    columns = enlarged_by_parts(stack, sites_of(stepped), lambda part: [size] * any(x.id == failing for x in part))
    assert [(one.bx_m, one.by_m) for one in columns] == [expected[0]] * 4 + [expected[1]] * 2
    assert all((upper.shape - lower.shape).area < 1e-9 for lower, upper in pairwise(columns))


@pytest.mark.parametrize(("floor", "widened"), [(3, [3]), (4, [4, 5]), (1, [0, 1, 2])])
def test_a_beam_that_widens_where_columns_step_leaves_the_other_floors_alone(stepped, floor, widened):
    wanted = list(stepped.structure.storeys)
    wanted[floor] = replace(wanted[floor], beams=tuple(replace(x, width_m=0.3) for x in wanted[floor].beams))
    storeys = with_floors(stepped.structure, wanted).storeys
    assert [index for index, storey in enumerate(storeys) if storey.beams[0].width_m == 0.3] == widened
    assert list(equal_floors(stepped.structure)) == [[0], [1, 2], [3], [4, 5]]


def test_an_upper_part_does_not_grow_into_a_door_of_its_own_storey(stepped):
    door = Opening(start=(0, 0.2), end=(0, 1.0), depth_m=0.15, sill_m=0, head_m=2.1)
    levels = tuple(replace(x, openings=(door,) * (x.name == "N4")) for x in stepped.architecture.levels)
    outcome = outcome_of(estribo.design(stepped, stepped.settings.updated({"structure.resize": False})), guiding=True)
    resizer = Resizer(replace(stepped, architecture=replace(stepped.architecture, levels=levels)), outcome.groups)
    assert resizer.feasible({"P1@N4": (0.2, 0.5), "P2@N4": (0.2, 0.5)}) == {"P2@N4": (0.2, 0.5)}
    assert resizer.feasible({"P1@N4": (0.2, 0.35)}) == {"P1@N4": (0.2, 0.35)}
