"""The layouts of a whole column: the least steel, laps and starters counted."""

from collections.abc import Sequence
from functools import partial

from estribo.members.column.layouts import Layout, lightest, typed_layout
from estribo.members.column.layouts.rectangle import narrow_way
from estribo.members.column.outline import Outline
from estribo.members.column.paths import Test, cheapest_path
from estribo.members.column.rules import buildable
from estribo.members.column.run import Run
from estribo.nbr.columns import LEAST_AREA_M2, LEAST_SIDE_M

CROWDED_RHO, NARROW_RHO = 0.03, 0.02


def choose_layouts(runs: Sequence[Run], foot_m: float) -> list[Layout]:
    """`foot_m` is the elevation of the steel of the footing or beam, which the lowest bars stand on."""
    tests = [
        partial(serves, run, foot_m=foot_m if i == 0 else None, last=run is runs[-1]) for i, run in enumerate(runs)
    ]
    if runs[0].lifts[0].storey and not lightest(runs[0].catalogue.chains, tests[0]):
        # The beam is too shallow for any. It will deepen, so the bars need only be right in themselves.
        tests[0] = partial(serves, runs[0], foot_m=None, last=len(runs) == 1)
    best = [_best(run, test) for run, test in zip(runs, tests, strict=True)]
    return cheapest_path(runs, [_options(run, tests[i], best, i) for i, run in enumerate(runs)], tests, foot_m)


def serves(run: Run, layout: Layout, *, foot_m: float | None, last: bool) -> bool:
    """It resists, and its bars can be lapped or anchored at both ends."""
    if run.outline.blades and not buildable(layout.cut, run.cover_m, layout.stock.aggregate_mm):
        return False  # where walls meet askew, or differ in thickness, not every layout fits
    if not run.resists(layout) or (last and not run.can_end(layout)):
        return False
    bar = layout.bar_mm
    if foot_m is not None:
        if not run.can_anchor(layout.cut, run.bottom_m - foot_m - bar / 2000 - 1e-3):
            return False
        if not run.lifts[0].storey:  # a footing's starters are its main bars, with no lap
            return True
    return run.can_lap(layout, bar)


def crowded_rho(outline: Outline) -> float:
    """Less in a narrow column, whose bars would grow too thick or too many for those of a beam to pass."""
    return CROWDED_RHO if narrow_way(outline) is None else NARROW_RHO


def is_large_enough(runs: Sequence[Run], layouts: Sequence[Layout]) -> bool:
    """Plainly so: it is one prism of a lawful size, and these layouts serve it and do not crowd it."""
    columns, outline = [lift.column for run in runs for lift in run.lifts], runs[0].outline
    if any(one.blades or one.bars or one.fck_mpa or one.section != columns[0].section for one in columns):
        return False
    if outline.b_m < LEAST_SIDE_M or outline.ac_m2 < LEAST_AREA_M2 or any(run.unchecked for run in runs):
        return False
    if any(layout.rho > crowded_rho(outline) for layout in layouts):
        return False
    pairs = zip(runs, layouts, strict=True)
    return all(serves(run, one, foot_m=None, last=run is runs[-1]) and run.takes_shear(one) for run, one in pairs)


def _best(run: Run, test: Test) -> Layout:
    """Failing the test, the lightest that resists; failing that, the strongest."""
    if run.column.bars:
        return typed_layout(run.outline, run.column.bars, run.tie_mm, run.settings)
    chains = run.catalogue.chains
    found = lightest(chains, test) or lightest(chains, run.resists)
    return found or min((chain[-1] for chain in chains), key=run.overload, default=run.catalogue.least)


def _options(run: Run, test: Test, best: Sequence[Layout], index: int) -> list[Layout]:
    """A run's own best, and what it may take from the others' diameters and patterns, if they serve it."""
    own, diameters = best[index], sorted({layout.bar_mm for layout in best})
    if run.column.bars:
        return [own]
    if run.outline.blades:  # its patterns nest, and each is slow to try: only its neighbours' are worth it
        chains = run.catalogue.chains
        others = [lightest((chain for chain in chains if chain[0].bar_mm == bar), test) for bar in diameters]
        others += [run.catalogue.by_bars.get((one.bar_mm, one.pattern)) for one in best[max(index - 1, 0) : index + 2]]
    else:
        patterns = dict.fromkeys(layout.pattern for layout in best)
        others = [run.catalogue.by_bars.get((bar, pattern)) for bar in diameters for pattern in patterns]
    return [own, *(one for one in dict.fromkeys(others) if one and one != own)]
