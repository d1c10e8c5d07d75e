"""The search for a cheaper structure, as batches of trials. It knows no clock, so it always takes the same path."""

from collections.abc import Generator
from dataclasses import dataclass, field
from itertools import islice

from estribo.study.groups import Size
from estribo.study.lessons import Lessons
from estribo.study.options import Option, priced
from estribo.study.steps import Step, Steps
from estribo.study.trial import Outcome, Trial

PROBES = 4  # in a batch


@dataclass(frozen=True, eq=False)
class Found:
    trial: Trial
    outcome: Outcome
    option: Option
    rank: tuple[float, ...]  # the lower the better: it stands, its faults, its gamma-z over the ceiling, its cost


Batches = Generator[list[Step], list[Found], None]


@dataclass
class Search:
    lessons: Lessons
    gamma_z_max: float | None
    holds_fck: bool
    found: list[Found] = field(default_factory=list)
    origin: Found | None = None  # the design from which the sizes were searched

    @property
    def best(self) -> Found:
        return min(self.found, key=lambda one: one.rank)

    def add(self, step: Step, outcome: Outcome) -> Found:
        option = priced(outcome, step.settings, self.lessons.prices, self.gamma_z_max, step.move)
        above = max(option.gamma_z - self.gamma_z_max, 0.0) if option.gamma_z and self.gamma_z_max else 0.0
        rank = (not outcome.bill, not outcome.project, outcome.faults, above, option.with_masonry)
        self.found.append(Found(step.trial, outcome, option, rank))
        return self.found[-1]

    def batches(self) -> Batches:
        """From the best so far. Bold steps move every group; once they gain nothing, each section is tried alone."""
        base, self.origin = None, self.best
        self.lessons.keep_widths(self.origin.outcome)
        while base is not self.best and self.best.outcome.bill:
            base = self.best
            steps = Steps(base.outcome, base.option, self.lessons, self.gamma_z_max, self.holds_fck)
            # The second bold step has the lessons of the first.
            for bold in (steps.all_at_once, steps.all_at_once, steps.in_next_classes, steps.kind_by_kind):
                if self.best is base:
                    yield from self._tried(bold(), base, steps)
            probes = steps.probes() if self.best is base else iter(())
            while self.best is base and (batch := list(islice(probes, PROBES))):
                yield from self._tried(batch, base, steps)

    def _tried(self, batch: list[Step], base: Found, steps: Steps) -> Batches:
        """Then together, those that gained by changing different things."""
        found = (yield batch) if batch else []
        sizes, classes, gains = dict[str, Size](), set[float](), 0
        for step, one in sorted(zip(batch, found, strict=True), key=lambda pair: pair[1].rank):
            fck_mpa = step.trial.settings.concrete.fck_mpa
            self.lessons.learn(steps.resizer.group_of, step.sizes, fck_mpa, one.outcome)
            others = (classes | {fck_mpa}) - {steps.fck_mpa}
            if one.rank < base.rank and sizes.keys().isdisjoint(step.sizes) and len(others) < 2:
                sizes, classes, gains = {**sizes, **step.sizes}, others, gains + 1
        if gains > 1 and (together := steps.to(sizes, min(classes, default=steps.fck_mpa), "the gains together")):
            yield [together]
