"""Which of the things drawn are the floors of one building, in what order, and how they lie over one another."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from shapely.affinity import translate

from estribo.model.errors import InputError
from estribo.model.geometry import Array
from estribo_adapters.dxf import answers, titles, words
from estribo_adapters.dxf.align import fits, turn_deg
from estribo_adapters.dxf.plans import Plan
from estribo_adapters.dxf.stairs import find_stairs

SAME, ALIKE, UNLIKE = 0.93, 0.45, 0.33  # parts of a plan's walls that lie on another's
SMALL = 0.3  # of the main plan's area; with no title, a smaller one is an outbuilding
APART = "it does not lie over the other plans"
COPY = "it repeats another plan"
CLEAR = 1.04  # how far the best shift must lead


@dataclass(frozen=True)
class LeftOut:
    plan: Plan
    why: str
    is_building: bool = False


def windows_text(plans: Sequence[Plan]) -> str:
    return "; ".join(answers.rows_text([plan.window], plan.sheet.unit_m) for plan in plans)


def choose(found: Sequence[Plan]) -> tuple[list[Plan], list[LeftOut]]:
    views = [plan for plan in found if titles.is_view(plan.title) and plan.doors < 2]
    views = views if len(views) < len(found) else []
    out = [LeftOut(plan, "by its title it is no floor plan") for plan in views]
    main, *others = sorted((plan for plan in found if plan not in views), key=lambda plan: -_merit(plan))
    kept = [main]
    for plan in others:
        is_small = plan.footprint.area < SMALL * main.footprint.area
        host = min(kept, key=lambda other: other.footprint.distance(plan.footprint))
        if is_small and plan.rank is not None and not host.title and host.footprint.dwithin(plan.footprint, 12):
            kept[kept.index(host)], plan = replace(host, title=plan.title), replace(plan, title="")
        if why := _why_no_floor(plan, kept, is_small):
            out.append(LeftOut(plan, why, _is_lived_in(plan) or (plan.is_closed and (bool(plan.gaps) or not is_small))))
        else:
            kept.append(plan)
    return kept, out


def _why_no_floor(plan: Plan, kept: Sequence[Plan], is_small: bool) -> str:
    is_titled = plan.rank is not None and all(plan.rank != other.rank for other in kept)
    is_roof = (plan.rank or 0) >= words.ROOF
    if is_titled and not is_roof and (plan.doors or len(plan.columns) > 3):
        return ""
    if not is_titled and (is_small or any(y.kinds and y in plan.yards for other in kept for y in other.yards)):
        return APART
    if not (is_titled or plan.is_closed or _is_lived_in(plan) or len(plan.columns) > 3):
        return APART
    bases = dict.fromkeys((kept[0], kept[-1], min(kept, key=lambda other: other.footprint.distance(plan.footprint))))
    best, base = max(((fits(plan, base)[0], base) for base in bases), key=lambda found: found[0].own)
    share = max(best.own, best.both)
    if is_titled:
        over = (translate(plan.footprint, *best.shift) & base.footprint.buffer(1.0)).area / plan.footprint.area
        # One corner always fits, and a roof is often drawn at another scale.
        return "" if (over > 0.85 and best.own > 0.6 if is_roof else share > UNLIKE) else APART
    is_variant = plan.rank is not None or any(words.VARIANT.search(words.plain(x.title)) for x in (plan, base))
    if share > ALIKE if is_variant else min(best.own, best.both) > SAME and not _has_other_rooms(plan, kept):
        return COPY
    if UNLIKE < share <= ALIKE and not is_variant and _is_lived_in(plan):
        options = (([*kept, plan], "it is the floor above"), ([plan, *kept], "the floor below"), (kept, "neither"))
        question = f"the plan at {windows_text([plan])} ({plan.about()}) may or may not be another floor."
        raise answers.undecided(question, ((answers.option("plans", windows_text(p)), why) for p, why in options))
    return "" if share > ALIKE else APART


def _has_other_rooms(plan: Plan, kept: Sequence[Plan]) -> bool:
    """A copy made for the wiring or the furniture has the same names, some of them, or none."""
    own, *others = ({words.plain(x.name) for x in p.labels if x.kind in ("room", "covered")} for p in (plan, *kept))
    return all(len(own & other) >= 2 and own != other for other in others) and bool(find_stairs(plan))


def _is_lived_in(plan: Plan) -> bool:
    return bool(plan.doors or any(area.kinds for area in plan.areas) or len(plan.gaps) > 2)


def _merit(plan: Plan) -> float:
    """Tables, sections and frames have walls too, but few doors and names."""
    named = sum(bool(area.kinds) for area in plan.areas)
    signs = 1 + min(plan.doors, 8) + min(named, 8) / 2 + min(len(plan.gaps), 8) / 4 + 4 * (plan.rank is not None)
    signs /= 4 if (plan.rank or 0) >= words.ROOF else 1.5 if words.VARIANT.search(words.plain(plan.title)) else 1
    return float(plan.walls.length.sum()) * signs * (1 if plan.is_closed else 0.5)


def ordered(plans: Sequence[Plan]) -> tuple[list[Plan], str]:
    """Upward, and the reason."""
    if len(plans) == 1:
        return list(plans), "it is the only floor plan"
    if all(plan.rank is not None for plan in plans):
        return by_title(plans), "they are in the order of their titles"
    rows: list[list[Plan]] = []
    for plan in sorted(plans, key=lambda plan: -plan.window[3]):
        if not rows or plan.footprint.centroid.y < min(other.window[1] for other in rows[-1]):
            rows.append([])
        rows[-1].append(plan)
    rows = [sorted(row, key=lambda plan: plan.window[0]) for row in rows]
    reading, upward = ([plan for row in each for plan in row] for each in (rows, rows[::-1]))
    orders = [list(order) for order in dict.fromkeys(map(tuple, (reading, upward, reading[::-1], upward[::-1])))]
    possible = [order for order in orders if _agrees_with_titles(order)] or orders
    likely = [order for order in possible if _groundedness(order[0]) >= max(_groundedness(o[0]) for o in possible)]
    if len(likely) == 1 or (len(rows) == 1 and reading in likely):
        return likely[0], "not all have titles, so their places on the sheet and their rooms give the order"
    choices = ((answers.option("plans", windows_text(o)), " below ".join(f"[{p.about()}]" for p in o)) for o in likely)
    raise answers.undecided("the order of its plans cannot be told, since not all have titles.", choices)


def by_title(plans: Sequence[Plan]) -> list[Plan]:
    """A typical floor with no number stands for those whose numbers are missing, or else follows the last."""
    missing = missing_floors(plans)
    typical = missing[0] if missing else words.UPPER
    return sorted(plans, key=lambda plan: typical if plan.rank == words.UPPER else plan.rank or 0)


def missing_floors(plans: Sequence[Plan]) -> list[int]:
    """The numbers that the titles skip. The floor over the ground floor may be called the first or the second."""
    numbered = [(int(p.rank), p.title) for p in plans if p.rank is not None and 0 <= p.rank < words.UPPER]
    drawn = {first + step for first, title in numbered for step in range(words.repeats(title) or 1)}
    return [number for number in range(max(min(drawn, default=0), 2), max(drawn, default=0)) if number not in drawn]


def _agrees_with_titles(order: Sequence[Plan]) -> bool:
    ranks = [plan.rank for plan in order if plan.rank is not None]
    return ranks == sorted(ranks) and all((plan.rank or 0) < words.ROOF for plan in order[:1])


def _groundedness(plan: Plan) -> int:
    names = " ".join(words.plain(label.name) for label in plan.labels)
    return (plan.rank == words.GROUND) * 2 + bool(words.ON_GROUND.search(names) or plan.yards)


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


def with_parts(
    plans: Sequence[Plan], moves: Sequence[Array], left_out: Sequence[LeftOut]
) -> tuple[list[Plan], list[LeftOut]]:
    """What stands apart in one plan is part of it if it lies over the plan below, or under the plan above."""
    whole, rest = list(plans), []
    pairs = [(n, m) for n in range(len(plans)) for m in (n - 1, n + 1) if 0 <= m < len(plans)]
    for one in left_out:
        shape = one.plan.footprint
        for n, m in pairs:
            over = translate(shape, *(moves[n] - moves[m])) & plans[m].footprint
            if one.plan.sheet is plans[n].sheet and over.area > 0.7 * shape.area:
                whole[n] = whole[n].with_part(one.plan)
                break
        else:
            rest.append(one)
    return whole, rest


def origins_text(plans: Sequence[Plan], moves: Sequence[Array]) -> str:
    corner = np.round(plans[0].inside.bounds[:2], 3)
    return "; ".join(answers.rows_text([corner - s], plan.sheet.unit_m) for plan, s in zip(plans, moves, strict=True))
