"""The steps that lead on from one design of a search."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial
from operator import attrgetter
from typing import NamedTuple

from estribo.model.settings import Settings
from estribo.model.settings.setting import Value
from estribo.nbr.durability import fck_min_mpa
from estribo.study.choice import Forecast, Sizes
from estribo.study.groups import Group, Size
from estribo.study.lessons import Lessons
from estribo.study.options import Option
from estribo.study.picking import Menu
from estribo.study.resizing import Resizer
from estribo.study.standing import Standing, analysed
from estribo.study.trial import Outcome, Trial

FCK = "concrete.fck_mpa"
CLASSES = (20.0, 25.0, 30.0, 35.0, 40.0, 45.0, 50.0)
KINDS = ("slab", "beam", "column")
WORTH_A_DESIGN = 0.002  # of the cost, by the estimates
NEAR_ENOUGH = 0.002  # another class of concrete is tried, if it should add no more than this
WORTH_A_PROBE = 0.02  # of the cost, for the members of one section together
MOST_RISK = 1.3  # a probe doubts the estimates this far
PLACINGS = 6  # times that the sizes are chosen again because a column has no place
REHEARSALS = 5  # analyses, at most, before a design
SETTLED = 0.0005  # of the cost: a gain that is not worth another analysis
MOST_SWAY = 0.99  # of its limits, since the foundations will be others
_ADDED = attrgetter("added")


@dataclass(frozen=True, kw_only=True)
class Step:
    trial: Trial
    settings: Mapping[str, Value]
    move: str
    sizes: Sizes = field(default_factory=dict)


class Plan(NamedTuple):
    sizes: Sizes
    fck_mpa: float
    added: float  # to the cost, by the estimates


class Steps:
    def __init__(
        self, outcome: Outcome, option: Option, lessons: Lessons, gamma_z_max: float | None, holds_fck: bool
    ) -> None:
        assert outcome.project and option.cost is not None
        self.settings, self.option, self.cost, self.lessons = outcome.project.settings, option, option.cost, lessons
        self.resizer, self.fck_mpa = Resizer(outcome.project, outcome.groups), self.settings.concrete.fck_mpa
        self.outcome, self.gamma_z_max, self.designed = outcome, gamma_z_max, Standing.of(outcome)
        self.forecast = cache(partial(Forecast, outcome, lessons.prices, gamma_z_max))
        self.must_stiffen = bool(gamma_z_max and option.gamma_z and option.gamma_z > gamma_z_max)
        least = fck_min_mpa(exposure=self.settings.concrete.exposure)
        others = [] if holds_fck else [x for x in CLASSES if x >= least and x != self.fck_mpa]
        self.classes = [self.fck_mpa, *others]
        self.next_classes = [x for x in others if x < self.fck_mpa][-1:] + [x for x in others if x > self.fck_mpa][:1]

    def to(self, sizes: Sizes, fck_mpa: float, move: str) -> Step | None:
        """None if it changes nothing, or has been tried."""
        sizes = self.resizer.feasible(sizes)
        key = (fck_mpa, frozenset((x.ids[0], sizes.get(x.ids[0], x.size)) for x in self.resizer.groups))
        if (not sizes and fck_mpa == self.fck_mpa) or key in self.lessons.tried:
            return None
        self.lessons.tried.add(key)
        trial = Trial(model=self.resizer.resized(sizes), settings=self._settings(fck_mpa), guiding=True)
        return Step(trial=trial, settings={**self.option.settings, FCK: fck_mpa}, move=move, sizes=sizes)

    def _settings(self, fck_mpa: float) -> Settings:
        settings = self.settings.updated({"structure.resize": True}, given=False)
        return settings if fck_mpa == self.fck_mpa else settings.updated({FCK: fck_mpa})

    def all_at_once(self) -> list[Step]:
        """In the class of concrete that promises most."""
        return self._worth({"all sizes": self._rehearsed(self.classes, KINDS)})

    def in_next_classes(self) -> list[Step]:
        """The estimates tell classes apart less well than sizes, so these need only come near."""
        plans = {f"all sizes in C{fck:g}": self._rehearsed([fck], KINDS) for fck in self.next_classes}
        return self._worth(plans, NEAR_ENOUGH)

    def kind_by_kind(self) -> list[Step]:
        return self._worth({f"{kind} sizes": self._rehearsed([self.fck_mpa], [kind]) for kind in KINDS})

    def probes(self) -> Iterator[Step]:
        """The concrete alone, and all the members of one section to the next size, the most promising first."""
        moves: list[tuple[float, Callable[[], Step | None]]] = [
            (self.forecast(self.designed, fck).added({}), partial(self.to, {}, fck, "concrete class"))
            for fck in self.next_classes
        ]
        sections: dict[tuple[str, Size], list[Menu]] = {}
        for menu in self.forecast(self.designed, self.fck_mpa).menus:
            sections.setdefault((menu.group.kind, menu.group.size), []).append(menu)
        for (kind, old), menus in sections.items():
            for new in _neighbours(kind, old, {size for menu in menus for size in menu.sizes[1:]}):
                able = [menu for menu in menus if self._may_probe(menu, new)]
                if sum(menu.worth for menu in able) > WORTH_A_PROBE * self.cost:
                    sizes, move = {x.group.ids[0]: new for x in able}, f"{kind}s of {_named(old)} to {_named(new)}"
                    added = sum(menu.costs[menu.sizes.index(new)] for menu in able)
                    moves.append((added, partial(self.to, sizes, self.fck_mpa, move)))
        return filter(None, (make() for _, make in sorted(moves, key=lambda move: move[0])))

    def _may_probe(self, menu: Menu, size: Size) -> bool:
        likely = size in menu.sizes and menu.risks[menu.sizes.index(size)] < MOST_RISK
        return likely and self.lessons.may_hold(menu.group, size, self.fck_mpa)

    def _worth(self, plans: Mapping[str, Plan], most: float = -WORTH_A_DESIGN) -> list[Step]:
        worth = {move: plan for move, plan in plans.items() if self.must_stiffen or plan.added < most * self.cost}
        return list(filter(None, (self.to(plan.sizes, plan.fck_mpa, move) for move, plan in worth.items())))

    def _rehearsed(self, classes: Sequence[float], kinds: Sequence[str]) -> Plan:
        """Sizes are chosen, analysed, and chosen again from those forces. The cheapest whose sway passed wins."""
        plan, passing = self._cheapest(self.designed, classes, kinds), list[Plan]()
        hopeless = plan.added > NEAR_ENOUGH * self.cost and not self.must_stiffen
        if hopeless or plan[:2] == ({}, self.fck_mpa) or self.resizer.project.structure.has_walls:
            return plan
        for _ in range(REHEARSALS):
            project = replace(self.resizer.resized(plan.sizes), settings=self._settings(plan.fck_mpa))
            if not (standing := analysed(project, self.outcome)):
                break
            last = plan._replace(added=self.forecast(standing, plan.fck_mpa).added(plan.sizes))
            passes = bool(standing.uses(self.gamma_z_max).max() <= MOST_SWAY)
            plan, passing = self._cheapest(standing, classes, kinds), passing + [last] * passes
            if plan[:2] == last[:2] or (passes and plan.added > last.added - SETTLED * self.cost):
                break
        return min(passing or [plan], key=_ADDED)

    def _cheapest(self, standing: Standing, classes: Sequence[float], kinds: Sequence[str]) -> Plan:
        """The class is chosen before the columns are placed, which is slow."""

        def plan_in(fck_mpa: float) -> Plan:
            def allowed(group: Group, size: Size) -> bool:
                known = (group.ids[0], size) in self.lessons.dearer or self.resizer.has_no_place(group.ids[0], size)
                return group.kind in kinds and not known and self.lessons.may_hold(group, size, fck_mpa)

            sizes = self.forecast(standing, fck_mpa).cheapest(allowed)
            return Plan(sizes, fck_mpa, self.forecast(standing, fck_mpa).added(sizes))

        plan = min(map(plan_in, classes), key=_ADDED)
        for _ in range(PLACINGS):
            if not self.resizer.placeless(plan.sizes):
                break
            plan = plan_in(plan.fck_mpa)
        sizes = self.resizer.feasible(plan.sizes)
        return Plan(sizes, plan.fck_mpa, self.forecast(standing, plan.fck_mpa).added(sizes))


def _neighbours(kind: str, old: Size, sizes: set[Size]) -> list[Size]:
    """One step each way on each side, a column turned, and every other mould."""
    if len(old) > 2:
        return sorted(sizes)
    found = [old[::-1]] * (kind == "column" and old[::-1] in sizes)
    for side in range(len(old)):
        line = sorted(size for size in sizes if size[:side] + size[side + 1 :] == old[:side] + old[side + 1 :])
        found += [size for size in line if size < old][-1:] + [size for size in line if size > old][:1]
    return found


def _named(size: Size) -> str:
    sides = [f"{round(100 * side, 1):g}" for side in size]
    return "{0} (topping {1}, ribs of {3} at {2})".format(*sides) if len(sides) > 2 else "x".join(sides)
