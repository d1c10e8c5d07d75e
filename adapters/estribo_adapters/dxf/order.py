"""The order of the floors, from their titles or else from their places on the sheet."""

from collections.abc import Sequence

from estribo_adapters.dxf import answers, words
from estribo_adapters.dxf.plans import Plan, windows_text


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
