"""The chapter on the building as a whole: gamma-z, alpha, drift, periods and its own checks."""

import math
import re
from collections.abc import Iterator
from typing import Literal

from estribo.model.checks import Check
from estribo.model.results import Results
from estribo.nbr.stability import AMPLIFIER_LIMIT, NON_SWAY_LIMIT, TOP_DRIFT_RATIO
from estribo_adapters.report.blocks import Block, Chart, Charts, Heading, Paragraph, Series, Table, note
from estribo_adapters.report.check_table import checks_table
from estribo_adapters.report.speech import Speech
from estribo_adapters.report.symbols import quantity
from estribo_adapters.tables.results_members import check_entry

_ALPHA = ("height_m", "Nk_kN", "EI_kNm2")
_COLOURS: tuple[Literal["blue", "green"], ...] = ("blue", "green")


def stability(results: Results, say: Speech) -> Iterator[Block]:
    if results.forces is None:
        yield Paragraph(say("unstable"), bold=True, alarm=True)
    else:
        yield Paragraph(say(f"method-{results.second_order}"))
    sways = [sway for sway in results.stability if math.isfinite(sway.alpha)]
    rows = [
        [
            f"{sway.direction_deg}°",
            *(say.number(value, 3) for value in (sway.gamma_z, sway.favt)),
            say.number(max((one.amplifier for one in sway.combinations), default=None), 3)
            if results.second_order == "gamma-z"
            else "-",
            say.number(sway.alpha, 3),
            say.number(sway.alpha_limit, 2),
            *(say.number(1000 * value, 2) for value in (sway.top_drift_m, sway.storey_drift_m)),
        ]
        for sway in sways
    ]
    if rows:
        filled = [cells for cells in zip(say.heads("sway-heads"), *rows, strict=True) if set(cells[1:]) != {"-"}]
        yield Table(list(zip(*filled, strict=True)), [*[1] * (len(filled) - 2), 2, 2.4])
        yield note(say("sway-note"))
        terms = [
            f"{sway.direction_deg}°: "
            + "; ".join(quantity(*pair, say) for pair in zip(_ALPHA, sway.alpha_terms, strict=True))
            for sway in sways
            if sway.alpha_terms and sway.direction_deg < 180
        ]
        yield note([say("alpha-terms"), *terms])
        yield Charts([*_drifts(results, say), *_parameters(results, say)], 58)
    if worst := [max(sway.combinations, key=lambda one: one.gamma_z) for sway in sways if sway.combinations]:
        rows = [
            [
                say.engine(x.combination),
                *map(say.number, (x.m1_knm, x.delta_m_knm, x.gravity_delta_m_knm)),
                say.number(x.gamma_z, 3),
            ]
            for x in worst
        ]
        yield Table([say.heads("gamma-heads"), *rows], (5, 2.2, 2.2, 3.2, 1))
    if results.buckling_factor and math.isfinite(results.buckling_factor):
        yield Paragraph(say("buckling", say.number(results.buckling_factor, 2)))
    if results.modes:
        rows = [
            [
                str(number),
                say.number(mode.period_s, 2),
                say.number(1 / mode.period_s, 2),
                *(say.number(100 * mode.shares[key], 0) for key in ("x", "y", "twist")),
            ]
            for number, mode in enumerate(results.modes, 1)
        ]
        yield Table([say.heads("modes-heads"), *rows], [1] * 6)
    yield Heading(say("building-checks"), 3)
    worse: dict[str, Check] = {}  # of two opposite directions
    for check in sorted(results.checks, key=lambda check: -round(check.utilisation, 9)):
        way = re.sub(r"\d+(?= degrees)", lambda angle: str(int(angle[0]) % 180), check.name)
        worse.setdefault(way if check.passed else f"{check.name}, failed", check)
    checks = [check_entry(check, say.edition) for check in worse.values()]
    yield from checks_table(checks, {"fck_mpa": say.fck_mpa}, say)


def _drifts(results: Results, say: Speech) -> Iterator[Chart]:
    """Along each axis, toward the side that moves more."""
    levels, series = [storey.elevation_m for storey in results.project.structure.storeys], []
    for angle_deg, colour in zip((0, 90), _COLOURS, strict=True):
        if ways := [sway for sway in results.stability if sway.direction_deg % 180 == angle_deg and sway.drifts_m]:
            sway = max(ways, key=lambda sway: sway.top_drift_m)
            points = [(1000 * drift, level) for drift, level in zip(sway.drifts_m, levels, strict=True)]
            series += [Series(points, colour=colour, label=f"{sway.direction_deg}°"), Series(points, "dots", colour)]
    limits = [check.capacity for check in results.checks if check.name.startswith("top drift")]
    if series and limits:
        line = [(min(limits), levels[0]), (min(limits), levels[-1])]
        series.append(Series(line, "dashed", "red", f"H/{TOP_DRIFT_RATIO}"))
        series.append(Series([(0, levels[0]), (0, levels[-1])], colour="grey"))
        yield Chart(say("drift-chart"), series, "mm")


def _parameters(results: Results, say: Speech) -> Iterator[Chart]:
    """Against the wind's direction."""
    sways = results.stability
    edges = (sways[0].direction_deg - 30, sways[-1].direction_deg + 30)
    bands = [(sway.direction_deg - 25, sway.direction_deg + 25, f"{sway.direction_deg}°") for sway in sways]

    def limit(value: float, label: str, colour: Literal["red", "grey"] = "red") -> Series:
        return Series([(edge, value) for edge in edges], "dashed", colour, label)

    if gammas := [(sway.direction_deg, sway.gamma_z) for sway in sways if sway.gamma_z is not None]:
        each = [(sway.direction_deg, one.gamma_z) for sway in sways for one in sway.combinations]
        series = [Series(each, "dots", label=say("each-combination")), Series(gammas, "rings", "black")]
        series += [
            limit(NON_SWAY_LIMIT, say.number(NON_SWAY_LIMIT, 2), "grey"),
            limit(AMPLIFIER_LIMIT, say.number(AMPLIFIER_LIMIT, 2)),
        ]
        labels = [(x, y, say.number(y, 3)) for x, y in gammas]
        yield Chart(say("gamma-chart"), series, labels=labels, bands=bands, from_zero=False, x_ticks=False)
    alphas = [(sway.direction_deg, sway.alpha) for sway in sways]
    series = [Series(alphas, "rings", "black"), limit(sways[0].alpha_limit, say("alpha-limit"))]
    yield Chart(
        say("alpha-chart"), series, labels=[(x, y, say.number(y, 3)) for x, y in alphas], bands=bands, x_ticks=False
    )
