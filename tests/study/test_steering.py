"""What steers a search, with no design but the first."""

from dataclasses import replace
from itertools import pairwise

import pytest

import estribo
from buildings import frame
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
