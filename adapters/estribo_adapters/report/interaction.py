"""A column's section with its interaction curves, and the design loads that were checked against them."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from estribo.model.checks import Check
from estribo.model.forces import ColumnForces
from estribo.model.geometry import Array
from estribo.model.results import MemberResult
from estribo.nbr.columns import MINIMUM_MOMENT
from estribo.section.polygon import Section
from estribo.section.surface import surface_of
from estribo_adapters.report.blocks import Chart, Charts, Series
from estribo_adapters.report.speech import Speech
from estribo_adapters.report.working import working
from estribo_adapters.tables.results_members import check_entry

_LOAD = ("Nd_kN", "Mxd_kNm", "Myd_kNm")


def interaction(one: MemberResult, forces: ColumnForces, say: Speech) -> Iterator[Charts]:
    checks = [check for check in one.design.limit_states if _is_of_whole_section(check)]
    if not checks or not (section := checks[0].section):
        return
    governing = np.array([[check.inputs[key] for key in _LOAD] for check in checks])
    worst = governing[int(np.argmax([check.utilisation for check in checks]))]
    ends = checks[0].inputs["gamma_n"] * np.stack([forces.n_kn, forces.mx_knm, forces.my_knm], axis=2).reshape(-1, 3)
    charts = [_drawing(section, say)]
    for column, name in ((1, "x"), (2, "y")):
        order = [column, 0]
        series = (
            Series(meridian(section, column)[:, order], colour="red"),
            Series(ends[:, order], "dots", "blue", size_mm=0.5),
            Series(governing[:, order], "rings", "black"),
        )
        charts.append(Chart(say(f"axial-moment-{name}"), series, say(f"moment-{name}")))
    around = (Series(contour(section, worst[0])[:, [2, 1]], colour="red"), Series([worst[[2, 1]]], "rings", "black"))
    charts.append(
        Chart(say("biaxial", say.figure(worst[0])), (*around, *_ellipse(checks, worst[0], say)), say("moment-y"))
    )
    yield Charts(charts, 38, (3, 4, 4, 4.6))


def _is_of_whole_section(check: Check) -> bool:
    return all(key in check.inputs for key in (*_LOAD, "gamma_n")) and "blade" not in check.inputs


def _ellipse(checks: list[Check], n_kn: float, say: Speech) -> Iterator[Series]:
    """Of the minimum moments with their second order, if they were checked at that axial force."""
    for check in (check for check in checks if check.clause == MINIMUM_MOMENT and check.inputs["Nd_kN"] == n_kn):
        totals = working(check_entry(check, say.edition), {"fck_mpa": say.fck_mpa}, say).results
        if "ellipse" in totals:
            turn = np.linspace(0, 2 * np.pi, 33)
            points = np.column_stack([totals["Md_tot_yy_kNm"] * np.cos(turn), totals["Md_tot_xx_kNm"] * np.sin(turn)])
            yield Series(points, "dashed", "black")


def _drawing(section: Section, say: Speech) -> Chart:
    rings = [np.array(ring) for ring in (section.outline, *section.holes)]
    series = [Series(rings[0], "area", "grey"), *(Series([*ring, ring[0]], colour="grey") for ring in rings[1:])]
    series.append(
        Series([bar[:2] for bar in section.bars], "dots", "black", size_mm=1.1 if len(section.bars) < 24 else 0.5)
    )
    return Chart(
        say("section-chart"),
        series,
        say("section-bars", len(section.bars), say.figure(1e4 * section.as_m2)),
        to_scale=True,
    )


@lru_cache(maxsize=256)
def _surface(section: Section) -> Array:
    """Ultimate loads, (angle, sweep, 3), all round. A symmetric section's are mirrored from one quadrant."""
    loads = section.from_unit(np.moveaxis(surface_of(section).grid, 0, -1))
    if section.symmetric:
        loads = np.concatenate([loads, loads[-2::-1] * (1, 1, -1)])
        loads = np.concatenate([loads, loads[-2::-1] * (1, -1, 1)])
    return loads


@lru_cache(maxsize=512)
def meridian(section: Section, column: int) -> Array:
    """The surface's outline, as seen along the other moment: (point, 3). No load that it resists lies outside."""
    loads = _surface(section)
    if section.symmetric:
        quadrant = len(loads) // 4
        first = quadrant * (column == 1)
        return np.concatenate([loads[first], loads[first + 2 * quadrant, ::-1]])
    levels = np.linspace(loads[0, 0, 0], loads[0, -1, 0], 40)[1:-1]
    rings = [contour(section, level) for level in levels]
    most, least = ([ring[pick(ring[:, column])] for ring in rings] for pick in (np.argmax, np.argmin))
    return np.array([loads[0, 0], *most, loads[0, -1], *least[::-1], loads[0, 0]])


def contour(section: Section, n_kn: float) -> Array:
    """The resisting loads at that axial force, (angle, 3); none if the section cannot take it."""
    loads = _surface(section)
    if not loads[0, 0, 0] < n_kn < loads[0, -1, 0]:
        return np.zeros((0, 3))
    rows, after = np.arange(len(loads)), (loads[..., 0] >= n_kn).argmax(axis=1)
    low, high = loads[rows, after - 1], loads[rows, after]
    return low + (high - low) * ((n_kn - low[:, 0]) / (high[:, 0] - low[:, 0]))[:, None]
