"""The chapters on the actions: loads, wind, combinations and their balance with the reactions."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import zip_longest

from estribo.model.loads import LIVE_CASES, FloorLoads, WindRecord
from estribo.model.results import Results
from estribo.nbr import combinations as factors
from estribo.nbr.dead_loads import wall_kn_m2
from estribo.nbr.wind import s2_terms
from estribo_adapters.report.blocks import Block, Heading, Paragraph, Table, note
from estribo_adapters.report.speech import Speech
from estribo_adapters.report.symbols import quantity


def _floor_rows(floor: FloorLoads, say: Speech) -> tuple[tuple[str, ...], ...]:
    areas: dict[tuple[str, float, float], float] = {}
    for area in floor.areas:
        key = area.use, round(area.dead_kn_m2, 6), round(area.live_kn_m2, 6)
        areas[key] = areas.get(key, 0.0) + area.region.shape.area
    rows = [
        (
            say.engine(use),
            f"{say.number(size)} m²",
            *(f"{say.number(x, 2)} kN/m²" for x in (g, q)),
            say.number(size * g),
            say.number(size * q),
        )
        for (use, g, q), size in areas.items()
    ]
    for what in dict.fromkeys(line.what for line in floor.lines):
        own = [line for line in floor.lines if line.what == what]
        size, pairs = sum(line.length_m for line in own), [(x.dead_kn_m, x.live_kn_m, x.length_m) for x in own]
        totals = [say.number(sum(pair[at] * pair[2] for pair in pairs)) for at in (0, 1)]
        ranges = [_range([pair[at] for pair in pairs], say) + " kN/m" for at in (0, 1)]
        rows.append(
            (say(f"line-{what}"), *(["-"] * 3 if what == "point" else [f"{say.number(size)} m", *ranges]), *totals)
        )
    dead = sum(size * g for (_, g, _), size in areas.items()) + sum(x.dead_kn_m * x.length_m for x in floor.lines)
    live = sum(size * q for (_, _, q), size in areas.items()) + sum(x.live_kn_m * x.length_m for x in floor.lines)
    return (*rows, (say("total"), "", "", "", say.number(dead), say.number(live))) if rows else ()


def _range(values: Sequence[float], say: Speech) -> str:
    return say("to").join(dict.fromkeys(say.number(value, 2) for value in (min(values), max(values))))


def loads(results: Results, say: Speech) -> Iterator[Block]:
    yield note(say("loads-note"), keep=True)
    equal: dict[tuple[tuple[str, ...], ...], list[str]] = {}
    for storey, floor in zip(results.project.structure.storeys, results.loads.floors, strict=True):
        equal.setdefault(_floor_rows(floor, say), []).append(storey.name)
    for rows, names in equal.items():
        if rows:
            yield Heading(", ".join(names) + say("each-floor") * (len(names) > 1), 3)
            yield Table([say.heads("loads-heads"), *rows], (5, 2, 3, 3, 2, 2), bold=[len(rows)])
    walls: dict[tuple[str, float], list[float]] = {}
    for wall in (wall for level in results.project.architecture.levels for wall in level.walls):
        walls.setdefault((wall.material, round(wall.thickness_m, 3)), []).append(wall.height_m)
    if walls and any(line.what == "wall" for floor in results.loads.floors for line in floor.lines):
        yield Heading(say("walls-drawn"), 3)
        weights = [
            [
                say.engine(material),
                say.figure(100 * t),
                _range(heights, say),
                say.number(wall_kn_m2(material=material, thickness_m=t), 2),
            ]
            for (material, t), heights in sorted(walls.items())
        ]
        yield Table([say.heads("walls-heads"), *weights], (5, 3, 3, 4))
        yield note(say("bearing-walls-note" if results.project.structure.has_walls else "walls-note"))


def wind(results: Results, say: Speech) -> Iterator[Block]:
    given, structure = results.project.settings.wind, results.project.structure
    arms = {storey.name: storey.elevation_m - structure.base_m for storey in structure.storeys}
    yield Paragraph(
        say("wind-basis", given.edition, say.figure(given.v0_m_s), given.category, say.number(structure.base_m, 2))
    )
    equal: dict[object, list[WindRecord]] = {}
    for record in results.loads.wind:
        equal.setdefault((record.direction_deg % 180, repr(_wind_rows(record, arms, say))), []).append(record)
    for record, *opposite in equal.values():
        same_way = (record, *opposite)
        yield Heading(say("wind-toward", say("and").join(f"{one.direction_deg}°" for one in same_way)), 3)
        b, gust, p, lowest_m = s2_terms(category=given.category, building_class=record.building_class)
        values = {"b": b, "Fr": gust, "p": p, "z_min_m": lowest_m, "S3": record.s3}
        values |= {"front_m": record.width_m, "h_m": record.height_m, "l1_m": record.l1_m, "l2_m": record.l2_m}
        values["Ca"] = record.ca
        items = [quantity(key, value, say) for key, value in values.items()]
        yield note(
            [say("wind-class", record.building_class), *items, say("ca-given" if record.ca_given else "ca-chart")],
            keep=True,
        )
        force = say.number(sum(one.force_kn for one in record.storeys), 2)
        moment = say.number(sum(one.force_kn * arms[one.storey] for one in record.storeys))
        total = [say("total"), *[""] * 6, force, "", "", moment]
        rows = [say.heads("wind-heads"), *_wind_rows(record, arms, say), total]
        yield Table(rows, (3, *[1.5] * 4, 2, *[1.5] * 4, 2), bold=[len(rows) - 1])
    leans = [
        [
            f"{record.direction_deg}°",
            say(f"lean-{lean.rule}"),
            str(lean.n_columns or "-"),
            *(f"1/{1 / angle:.0f}" if angle else "-" for angle in (lean.theta_1, lean.theta_a)),
            *map(say.number, (lean.moment_knm, lean.wind_moment_knm)),
        ]
        for record, lean in ((record, record.out_of_plumb) for record in results.loads.wind)
    ]
    yield Heading(say("lean"), 3)
    yield Table([say.heads("lean-heads"), *leans], (1.3, 4, 0.8, 1.2, 1.2, 3, 3), left=2)
    yield note(say("lean-note-walls" if structure.has_walls else "lean-note", say.number(max(arms.values()), 2)))


def _wind_rows(record: WindRecord, arms_m: Mapping[str, float], say: Speech) -> list[list[str]]:
    return [
        [
            one.storey,
            *(say.number(value, 2) for value in (one.height_m, one.area_m2)),
            *(say.number(value, 3) for value in (one.s1, one.s2, one.q_kn_m2, one.neighbour_factor)),
            *(say.number(value, 2) for value in (one.force_kn, one.eccentricity_m, arms_m[one.storey])),
            say.number(one.force_kn * arms_m[one.storey]),
        ]
        for one in record.storeys[::-1]
    ]


def combinations(results: Results, say: Speech) -> Iterator[Block]:
    found = results.loads
    kinds, names = (
        {case.kind for case in found.lateral} | {case.kind for case in found.strains},
        {n for one in found.ultimate for n in one.factors},
    )
    rows = [["G = G1 + G2", say("case-dead"), " / ".join(map(say.number, factors.GAMMA_G)), "-", "-", "-"]]
    variable: list[tuple[str, str, float]] = [
        (case, use, factors.GAMMA_Q) for use, case in LIVE_CASES.items() if case in names
    ]
    variable += [("W0a … W270b", "wind", factors.GAMMA_Q)] * ("wind" in kinds)
    variable += [("Tw, Tc", "temperature", factors.GAMMA_TEMPERATURE)] * ("temperature" in kinds)
    rows += [[case, say(f"case-{use}"), *map(say.number, (gamma, *factors.PSI[use]))] for case, use, gamma in variable]
    if any(case.name in names for case in found.lateral if case.kind == "out_of_plumb"):
        rows.append(["D0 … D270", say("case-lean"), say.number(factors.GAMMA_Q), "-", "-", "-"])
    if "shrinkage" in kinds:
        rows.append(["Sh", say("case-shrinkage"), say.number(factors.GAMMA_SHRINKAGE), "-", "-", "-"])
    yield Table([say.heads("cases-heads"), *rows], (2.2, 9, 1.5, 1, 1, 1), left=2)
    if found.reductions:
        yield note(say("reduction-note"))
    if any("pattern" in one.name for one in found.ultimate):
        yield note(say("patterns-note"))
    states = {"ultimate": found.ultimate, "characteristic": found.characteristic, "frequent": found.frequent}
    for state, each in (states | {"quasi-permanent": (found.quasi_permanent,)}).items():
        listed = [say.engine(one.name) for one in each]
        count = 3 if max(map(len, listed), default=0) < 48 else 2
        deep = -(-len(listed) // count)
        columns = [listed[at * deep : (at + 1) * deep] for at in range(count)]
        yield Heading(say(f"state-{state}", len(listed)), 3)
        yield Table([[""] * count, *zip_longest(*columns, fillvalue="")], [1] * count, left=count)


def balance(results: Results, say: Speech) -> Iterator[Block]:
    yield note(say("balance-note"), keep=True)
    rows = [
        [
            say.engine(case.name),
            *(say.number(round(value, 6)) for value in (*case.applied_kn, *case.reaction_kn)),
            say.number(max(abs(a + b) for a, b in zip(case.applied_kn, case.reaction_kn, strict=True)), 3),
        ]
        for case in results.load_cases
    ]
    yield Table([say.heads("balance-heads"), *rows], (3.5, *[1.5] * 7))
