"""Load cases and their combinations for a whole building."""

from collections.abc import Iterator, Mapping, Sequence

from estribo.loads.gravity import Gravity
from estribo.loads.lateral import DIRECTIONS, Horizontal, horizontal_loads
from estribo.loads.totals import vertical_totals
from estribo.model.loads import GRAVITY_CASES, LIVE_CASES, SELF_WEIGHT, SUPERIMPOSED, Combination, LateralCase, Loads
from estribo.model.notices import Notice
from estribo.model.structure import Project
from estribo.nbr.combinations import GAMMA_G, GAMMA_Q, Action, State, variable_factors


def building_loads(project: Project, gravity: Gravity) -> Loads:
    totals = vertical_totals(project.structure, gravity.floors)
    ways = [horizontal_loads(project, totals.sum(axis=1), direction) for direction in DIRECTIONS]
    lateral = [
        case for way in ways for case in (*way.winds, way.lean) if case is not way.lean or way.rule != "wind-only"
    ]
    live = {case: str(use) for use, case in LIVE_CASES.items() if totals[:, GRAVITY_CASES.index(case)].any()}
    winds: list[Action] = [{case.name: "wind"} for way in ways for case in way.winds]

    def combine(state: State, permanent: Sequence[float], horizontal: Sequence[Action]) -> tuple[Combination, ...]:
        sets = [factors for _, factors in variable_factors(state=state, groups=[[live], horizontal])]
        if state == "ultimate":
            alone = [factors for _, factors in variable_factors(state=state, groups=[[live]])]
            sets += [f | {way.lean.name: GAMMA_Q} for way in ways if way.rule == "out-of-plumb-only" for f in alone]
        named = (_combination(gamma, factors, lateral) for gamma in permanent for factors in sets)
        return tuple({combination.name: combination for combination in named}.values())

    return Loads(
        floors=gravity.floors,
        lateral=tuple(lateral),
        ultimate=combine("ultimate", GAMMA_G, list(_ultimate_winds(ways))),
        characteristic=combine("characteristic", [1.0], winds),
        frequent=combine("frequent", [1.0], winds),
        quasi_permanent=combine("quasi-permanent", [1.0], [])[-1],
        assumptions=gravity.assumptions,
        warnings=(*gravity.warnings, *_off_chart(ways)),
    )


def _ultimate_winds(ways: Sequence[Horizontal]) -> Iterator[Action]:
    for way in ways:
        lean = {way.lean.name: "wind"} if way.rule == "combined" else {}
        if way.rule != "out-of-plumb-only":
            yield from ({case.name: "wind"} | lean for case in way.winds)


def _combination(gamma_g: float, variable: Mapping[str, float], lateral: Sequence[LateralCase]) -> Combination:
    terms = [f"{gamma_g:g} G", *(f"{factor:g} {case}" for case, factor in variable.items())]
    return Combination(
        name=" + ".join(terms),
        factors={SELF_WEIGHT: gamma_g, SUPERIMPOSED: gamma_g, **variable},
        direction_deg=next((case.direction_deg for case in lateral if case.name in variable), None),
    )


def _off_chart(ways: Sequence[Horizontal]) -> Iterator[Notice]:
    if not all(way.within_chart for way in ways):
        yield Notice(
            code="wind-chart-edge",
            message="The building is lower or longer than the drag chart of NBR 6123 reaches, so the chart's edge is "
            f"used: Ca = {ways[0].drag:.2f} along x and {ways[1].drag:.2f} along y.",
        )
