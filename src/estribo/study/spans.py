"""Other spans for a building whose columns were inferred. Each is laid out and priced roughly, before any design."""

import math
from collections.abc import Iterator

from estribo.layout.spent import SPAN
from estribo.members.building.design import no_designs
from estribo.members.building.results import member_results
from estribo.model.errors import InputError
from estribo.model.structure import Project
from estribo.study.bill import bills_of, steel_of, summed
from estribo.study.prices import Prices
from estribo.study.steps import Step
from estribo.study.trial import ONE_AT_A_TIME, Outcome, Trial, bare_architecture, started
from estribo.study.variants import varied

SHORTEST_M, LONGEST_M, BY_M = 3.0, 9.0, 0.5
DESIGNED = 2
NEAR_ENOUGH = 1.01  # times the rough cost of the present layout
STEEL_POWER = 0.3  # the floors' steel falls with this power of the number of columns


def other_spans(step: Step, outcome: Outcome, prices: Prices) -> list[Step]:
    """`outcome` is the design of `step`."""
    if not (designed := outcome.project) or not _may_lay_out(step.trial, designed):
        return []
    steel = prices.cost(steel_of(summed(group.bill for group in outcome.groups if group.kind != "column")))

    def laid_out(span_m: float) -> tuple[float, Step]:
        own = {**step.settings, SPAN: span_m}
        new = Step(trial=varied(step.trial, own), settings=own, move="new layout")
        try:
            with ONE_AT_A_TIME:
                project = started(new.trial)
                bare = member_results(project.structure, no_designs(project.structure, ""))
                cost = prices.cost(summed(bills_of(bare, project).values()))
        except InputError:
            return math.inf, new
        return cost + steel * (len(designed.structure.stacks) / len(project.structure.stacks)) ** STEEL_POWER, new

    def downhill(by_m: float) -> Iterator[tuple[float, Step]]:
        """Until it has risen twice."""
        costs, length = [present], span_m
        while SHORTEST_M <= (length := round(length + by_m, 1)) <= LONGEST_M and min(costs[-2:]) == min(costs):
            yield (found := laid_out(length))
            costs.append(found[0])

    span_m = designed.settings.structure.span_m
    present = laid_out(span_m)[0]
    by_cost = dict(reversed([*downhill(-BY_M), *downhill(BY_M)]))  # of equal layouts, the nearest
    return [by_cost[cost] for cost in sorted(by_cost) if present != cost < NEAR_ENOUGH * present][:DESIGNED]


def _may_lay_out(trial: Trial, designed: Project) -> bool:
    """Only where columns were inferred, and a new layout would lose nothing that the engineer stated."""
    try:
        if isinstance(trial.model, Project):
            bare_architecture(designed)
    except InputError:
        return False
    typed = any(member.origin == "engineer" for member in designed.structure.members.values())
    inferred = (all(x.column.origin == "inferred" for x in stack) for stack in designed.structure.stacks.values())
    return any(inferred) and not typed and not trial.resizes
