"""Which of the things drawn are the floors of one building, and which are left out."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from shapely.affinity import translate

from estribo.model.geometry import Array
from estribo_adapters.dxf import answers, titles, words
from estribo_adapters.dxf.align import fits
from estribo_adapters.dxf.plans import Plan, windows_text
from estribo_adapters.dxf.stairs import find_stairs

SAME, ALIKE, UNLIKE = 0.93, 0.45, 0.33  # parts of a plan's walls that lie on another's
SMALL = 0.3  # of the main plan's area; with no title, a smaller one is an outbuilding
APART = "it does not lie over the other plans"
COPY = "it repeats another plan"


@dataclass(frozen=True)
class LeftOut:
    plan: Plan
    why: str
    is_building: bool = False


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
