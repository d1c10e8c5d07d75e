"""One size from each group's menu: the cheapest together whose sway stays within its room."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from estribo.model.geometry import Array, Indices
from estribo.model.lazy import cached_property
from estribo.study.groups import Group, Size

WORTH_A_CHANGE = 0.005  # of a group's cost
WORTH_A_STEP = 0.02  # of the cost of a column's part, for the bars that crank or start there
WORTH_A_SECTION = 0.0003  # of the building's cost, for each different one
_BARRED = 1e6  # times the building's cost


@dataclass(frozen=True, eq=False)
class Menu:
    """The sizes that one group may take, the one that it was analysed in first."""

    group: Group
    worth: float  # what it cost as designed
    sizes: Sequence[Size]
    costs: Array  # over that
    sways: Array  # (size, measure): what it adds to the building's flexibility as analysed, which is 1
    risks: Array  # above 1 it is likely to fail


@dataclass(frozen=True, eq=False)
class Picker:
    """Tables are (group, size)."""

    menus: Sequence[Menu]
    room: Array  # the flexibility that may be added, by measure. Under nil, that which must go
    total: float  # the building's cost

    def picks(self, allowed: Sequence[Sequence[bool]]) -> list[int]:
        """Where no sizes are stiff enough, the stiffest."""
        costs = self._table([menu.costs for menu in self.menus], np.inf)
        for row, menu in enumerate(self.menus):
            costs[row, 1 : len(menu.sizes)] += _BARRED * self.total * ~(allowed[row] & (menu.risks <= 1))[1:]
            costs[row, 0] -= WORTH_A_CHANGE * menu.worth
        costs += self._for_carriers(costs)
        costs += self._against_rare_sections(costs + self._sways @ self._price_of_sway(costs))
        return self._best(costs + self._sways @ self._price_of_sway(costs)).tolist()

    def _table(self, rows: Sequence[Array], blank: float) -> Array:
        table = np.full((len(rows), max(map(len, rows)), *rows[0].shape[1:]), blank)
        for index, row in enumerate(rows):
            table[index, : len(row)] = row
        return table

    @cached_property
    def _sways(self) -> Array:
        return self._table([menu.sways for menu in self.menus], 0.0)

    @cached_property
    def _row_of(self) -> dict[str, int]:
        return {member_id: row for row, menu in enumerate(self.menus) for member_id in menu.group.ids}

    @cached_property
    def _sides(self) -> Array:
        """Of beams and columns."""
        return self._table([np.array([size[:2] for size in menu.sizes]) * np.ones(2) for menu in self.menus], 0.0)

    def _for_carriers(self, costs: Array) -> Array:
        """What each depth of a beam costs in the beams under it, which must be as deep."""
        found, depths = np.zeros_like(costs), self._sides[..., 1]
        for row in range(len(costs)):
            reached = [row]
            for one in reached:
                under = {self._row_of[x] for x in self.menus[one].group.carriers if x in self._row_of}
                reached += sorted(under - set(reached))
            for carrier in reached[1:]:
                deep_enough = depths[carrier] >= np.minimum(depths[row], depths[carrier].max())[:, None] - 1e-6
                added = np.where(deep_enough, costs[carrier], np.inf).min(axis=1) - costs[carrier].min()
                found[row] += np.minimum(added, self.menus[carrier].worth)
        return found

    @cached_property
    def _tiers(self) -> list[tuple[Indices, Indices, Array]]:
        """Upward: the rows of columns' parts, those of the parts below them, and what a step must save."""
        row_of, depth, found = self._row_of, dict[str, int](), []
        for group in (menu.group for menu in self.menus if menu.group.below):
            depth[group.ids[0]] = depth.get(group.below, 0) + 1
        for level in sorted(set(depth.values())):
            upper = np.array([row_of[first_id] for first_id, own in depth.items() if own == level])
            lower = np.array([row_of[self.menus[row].group.below] for row in upper])
            worths = WORTH_A_STEP * np.array([[self.menus[row].worth] for row in upper])
            found.append((upper, lower, worths))
        return found

    def _best(self, merits: Array) -> Indices:
        """Each part of a column lies within the one below, which chooses first since it has more at stake."""
        picks = merits.argmin(axis=1)
        for upper, lower, worths in self._tiers:
            over = self._sides[upper] - self._sides[lower, picks[lower]][:, None]
            steps = worths * (abs(over) > 1e-6).any(axis=2) + 2 * _BARRED * self.total * (over > 1e-6).any(axis=2)
            picks[upper] = (merits[upper] + steps).argmin(axis=1)
        return picks

    def _price_of_sway(self, costs: Array) -> Array:
        """The least, for each measure, at which the groups' own cheapest choices together stay within the room."""
        rates, rows = np.zeros(len(self.room)), np.arange(len(costs))

        def serves(measure: int, rate: float) -> bool:
            rates[measure] = rate
            return bool(self._sways[rows, self._best(costs + self._sways @ rates), measure].sum() <= self.room[measure])

        for measure in [*range(len(rates))] * 3:
            if not serves(measure, 0.0):
                low, high = 1e-4 * self.total, 30 * self.total
                for _ in range(12):
                    middle = float(np.sqrt(low * high))
                    low, high = (low, middle) if serves(measure, middle) else (middle, high)
                rates[measure] = high
        return rates

    def _against_rare_sections(self, merits: Array) -> Array:
        """What bars each new section that saves too little, and those that no group would take."""
        names = [[(m.group.kind, *(sorted(x) if m.group.kind == "column" else x)) for x in m.sizes] for m in self.menus]
        numbers = {name: number for number, name in enumerate(dict.fromkeys(x for own in names for x in own))}
        sections = self._table([np.array([numbers[name] for name in own]) for own in names], -1.0)
        rows, present = np.arange(len(merits)), set(sections[:, 0].tolist())

        def barring(kept: set[float]) -> Array:
            return np.where(np.isin(sections, list(kept)), 0.0, _BARRED * self.total)

        def cost(kept: set[float]) -> float:
            barred = merits + barring(kept)
            return float(barred[rows, self._best(barred)].sum())

        kept = present | set(sections[rows, self._best(merits)].tolist())
        while kept != present:
            dearer, rarest = min((cost(kept - {one}), one) for one in kept - present)
            if dearer - cost(kept) >= WORTH_A_SECTION * self.total:
                break
            kept.remove(rarest)
        return barring(kept)
