"""The sample like Rocha's (2015) building gives that study's pattern."""

from pathlib import Path

import pytest

import estribo
from estribo_adapters import read_project, read_survey
from fixed_bars import assert_no_bars_meet

FOLDER = Path(__file__).parents[2] / "sample_models"


def test_a_column_6_cm_off_takes_part_of_n_delta_and_still_resists():
    designed = estribo.design(read_project(FOLDER / "column_off_axis.toml"))
    built = estribo.check_as_built(designed.project, read_survey(FOLDER / "column_off_axis_survey.csv"))
    assert_no_bars_meet(designed)
    found = built.as_built
    (column,) = found.columns
    assert designed.passed and built.passed and found.passed_as_designed and column.bars == "12 ø16"

    before, after = column.forces
    base, top = (abs(new[2]) - abs(old[2]) for old, new in ((before.base, after.base), (before.top, after.top)))
    assert 0 < top < base < 0.5 * after.base[0] * 0.06  # Rocha: 34 and 76, of 180 kN.m
    assert column.change.before.utilisation == pytest.approx(0.88, abs=0.04)
    assert column.change.before.utilisation + 0.03 < column.change.after.utilisation < 1

    weak_axis = [surveyed.mx_total_knm for _, surveyed in column.methods.values()]
    assert weak_axis == sorted(weak_axis, reverse=True)  # Rocha: 172.6, 119.2, 111 and 102.5
    allowed = {each.name: round(1000 * each.allowed_m) for each in column.allowances if each.axis == "x"}
    assert (allowed["minimum"], allowed["e0"], allowed["ei"]) == (33, 20, 11)
    assert "P7@Pavimento 1" in [change.id for change in found.notable]
