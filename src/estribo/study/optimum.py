"""The cheapest structure that passes, as far as a search finds it in the time given."""

import math
import time
from collections.abc import Collection, Mapping
from concurrent.futures import Executor
from dataclasses import replace

from estribo.layout.spent import SPAN
from estribo.model.architecture import Architecture
from estribo.model.errors import InputError
from estribo.model.results import Results
from estribo.model.settings import Settings
from estribo.model.structure import Project
from estribo.pipeline import design
from estribo.pipeline.remarks import size_changes
from estribo.study.lessons import Lessons
from estribo.study.options import Study, check_ceiling, priced
from estribo.study.prices import Prices, Rate
from estribo.study.running import Progress, Record, Runner
from estribo.study.search import Batches, Search
from estribo.study.spans import other_spans
from estribo.study.steps import FCK, Step
from estribo.study.trial import Trial, outcome_of, started
from estribo.study.variants import Reader, Vary, base_trial, combinations, in_full, trials_of


def optimise(
    model: Architecture | Project,
    settings: Settings | None = None,
    *,
    seconds: float = 600.0,
    designs: int | None = None,
    gamma_z_max: float | None = None,
    thinnest_slab_cm: float = 8.0,
    hold: Collection[str] = (),
    vary: Vary | None = None,
    prices: Mapping[str, float | Rate] | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
    record: Record | None = None,
    read_files: Reader | None = None,
) -> Study:
    """Search sizes, the way columns lie, the concrete class and the spans, for at most `seconds` and `designs`.

    The same number of designs gives the same result on any executor. The settings named in `hold` are not
    searched. Nor are the keys of `vary`, whose options are further starting points. The study's `results` are those
    of the best, with its bars. The other arguments are as for `compare`.
    """
    check_ceiling(gamma_z_max)
    if not seconds > 0 or (designs is not None and designs < 1):
        raise InputError("a search needs more than no time, and one design at least")
    deadline, base = time.monotonic() + seconds, replace(base_trial(model, settings), guiding=True)
    options = [changes for changes in combinations(vary or []) if changes]
    starts = [Step(trial=base, settings={}, move="plain design")]
    trials = trials_of(base, options, read_files)
    starts += [Step(trial=t, settings=own, move="varied") for t, own in zip(trials, options, strict=True)]
    held = {key.strip().lower() for keys in (hold, *options) for key in keys}
    measured = isinstance(model, Project) and any(getattr(x, "fck_mpa", 0) for x in model.structure.members.values())
    search = Search(Lessons(Prices.of(prices), thinnest_slab_cm / 100), gamma_z_max, FCK in held or measured)
    runner = Runner(executor, record, progress)
    stopped = _run(_batches(search, starts, SPAN not in held), search, runner, deadline, designs or math.inf)
    start, best = search.found[0], search.best
    if not best.outcome.project:
        raise (RuntimeError if start.outcome.status == "error" else InputError)(start.outcome.reason)
    results = _with_bars(best.outcome.project, (search.origin or best).trial, base.settings)
    keys = dict.fromkeys([FCK, *(key for one in search.found for key in one.option.settings)])
    tried = [
        replace(x.option, settings=in_full(x.option.settings, keys, x.outcome.settings or base.settings))
        for x in search.found
    ]
    won = tried[search.found.index(best)]
    return Study(
        name=results.project.architecture.name,
        options=tuple(tried),
        prices=search.lessons.prices,
        gamma_z_max=gamma_z_max,
        recalled=runner.recalled,
        start=tried[0],
        best=priced(outcome_of(results), won.settings, search.lessons.prices, gamma_z_max, won.move),
        results=results,
        stopped=stopped,
    )


def _run(batches: Batches, search: Search, runner: Runner, deadline: float, most: float) -> str:
    """A design starts only if there is time for it, and for the winner's bars after it."""
    steps, each_s, alone_s = next(batches), 0.0, 0.0

    def room() -> float:
        return min(most - len(search.found), (deadline - time.monotonic() - alone_s) / each_s if each_s else math.inf)

    while True:
        begun, recalled, some = time.monotonic(), runner.recalled, steps[: int(max(min(room(), len(steps)), 0))]
        outcomes = runner.run([step.trial for step in some])
        found = [search.add(step, outcome) for step, outcome in zip(some, outcomes, strict=True)]
        if designed := len(some) - (runner.recalled - recalled):
            each_s = (time.monotonic() - begun) / designed
            alone_s = each_s if designed == 1 else max(alone_s, each_s)
        if len(some) < len(steps) or room() < 1:  # to plan the next steps takes time too
            return "designs" if len(search.found) >= most else "time"
        try:
            steps = batches.send(found)
        except StopIteration:
            return "converged"


def _batches(search: Search, starts: list[Step], spans: bool) -> Batches:
    yield starts[:1]
    if starts[1:]:
        yield starts[1:]
    step = starts[search.found.index(search.best)]
    if search.best.option.status == "fail" and not step.trial.settings.structure.resize:
        settings = step.trial.settings.updated({"structure.resize": True}, given=False)
        step = replace(step, trial=replace(step.trial, settings=settings), move="enlarged until it passes")
        yield [step]
    if spans and (layouts := other_spans(step, search.best.outcome, search.lessons.prices)):
        yield layouts
    yield from search.batches()


def _with_bars(winner: Project, origin: Trial, settings: Settings) -> Results:
    """Designed once more as a user would design it, which also shows that a design keeps it."""
    results = design(winner, winner.settings.updated({"structure.resize": settings.structure.resize}, given=False))
    if all(member.origin == "inferred" for storey in winner.structure.storeys for member in storey.members):
        return results
    given = started(origin)
    changes = size_changes(given.structure, results.project.structure, all_members=not given.first_sizes)
    return replace(results, warnings=(*changes, *results.warnings))
