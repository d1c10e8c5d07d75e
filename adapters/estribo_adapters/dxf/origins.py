"""How the floors lie over one another."""

from collections.abc import Sequence

import numpy as np
from shapely.affinity import translate

from estribo.model.errors import InputError
from estribo.model.geometry import Array
from estribo_adapters.dxf import answers
from estribo_adapters.dxf.align import fits, turn_deg
from estribo_adapters.dxf.plans import Plan
from estribo_adapters.dxf.stairs import find_stairs

CLEAR = 1.04  # how far the best shift must lead


def shifts(plans: Sequence[Plan], origins: str) -> tuple[list[Array], float]:
    """What brings each plan onto the first, and the least part of a plan's walls that then lies on another's."""
    if origins:
        points = answers.rows("origins", origins, "x y")
        if len(points) != len(plans):
            raise InputError(f"dxf.origins has {len(points)} points for {len(plans)} plans. Give one in each.")
        points *= [[plan.sheet.unit_m] for plan in plans]
        return list(points[0] - points), 1.0
    found, least, doubt, turned = [np.zeros(2)], 1.0, None, None
    for index, (below, plan) in enumerate(zip(plans, plans[1:], strict=False), 1):
        options = fits(plan, below)
        close = [fit for fit in options if fit.merit * CLEAR >= options[0].merit]
        # Plans are drawn in rows or columns, or in one place in files of their own.
        close = [fit for fit in close if np.abs(fit.shift).min() < 0.02] or close
        close = [fit for fit in close if np.abs(fit.shift).max() < 0.02] or close
        share = max(close[0].own, close[0].both)
        if angle_deg := turn_deg(plan, below, close[0]):
            turned = turned or (index, angle_deg)
        if len(close) > 1 or (share < 0.2 and not _share_a_stair(plan, below, close[0].shift)):
            doubt = doubt or (index, (close if len(close) > 1 else options)[:3])
        found.append(found[-1] + close[0].shift)
        least = min(least, share)
    if turned:
        index, angle_deg = turned
        raise InputError(
            f"plan {index + 1} ({plans[index].about()}) seems to be drawn turned: it lies over the one below once it "
            f"is rotated {angle_deg:g} degrees anticlockwise. Rotate it in the CAD program. To stack the plans as "
            f"they are drawn, run it again with:\n  {answers.option('origins', origins_text(plans, found))}"
        )
    if doubt:
        index, options = doubt
        moved = ([s + (fit.shift - options[0].shift) * (n >= index) for n, s in enumerate(found)] for fit in options)
        choices = [
            (answers.option("origins", origins_text(plans, each)), f"{fit.own:.0%} of its walls then stand on walls")
            for each, fit in zip(moved, options, strict=True)
        ]
        question = f"how plan {index + 1} ({plans[index].about()}) lies over the one below cannot be told."
        raise answers.undecided(f"{question} dxf.origins takes any one point of the building, in each plan.", choices)
    return found, least


def _share_a_stair(plan: Plan, below: Plan, shift: Array) -> bool:
    """Over a garage few walls stand on walls, but the stair goes through."""
    wells = [translate(stair.well, *shift) for stair in find_stairs(plan)]
    return any((well & one.well).area > 0.85 * (well | one.well).area for one in find_stairs(below) for well in wells)


def origins_text(plans: Sequence[Plan], moves: Sequence[Array]) -> str:
    corner = np.round(plans[0].inside.bounds[:2], 3)
    return "; ".join(answers.rows_text([corner - s], plan.sheet.unit_m) for plan, s in zip(plans, moves, strict=True))
