"""What every group would cost in the sizes near its own, and the cheapest of those together."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from estribo.model.geometry import Array
from estribo.model.lazy import cached_property
from estribo.model.structure import Project
from estribo.nbr.concrete import UNIT_WEIGHT_KN_M3, Concrete
from estribo.study.bill import steel_of, summed
from estribo.study.estimates import Estimates, estimates, least_rho
from estribo.study.groups import Group, Size, Working
from estribo.study.near import sizes_near
from estribo.study.picking import Menu, Picker
from estribo.study.prices import Bill, Prices, concrete_item
from estribo.study.standing import Standing
from estribo.study.trial import Outcome

MOST_USE = 0.97  # of a limit, since the estimates are rough
MOST_SOFTENING = 1.6  # in one step
FOLLOWING_THE_LOAD = 0.4  # of the cost of columns, and of the steel of beams
LONGER_SPAN = 1.8  # times the steel of the length that a span gains, for its larger moments
CRACKING = 0.25  # a beam that sags more also cracks more, by this power
JAMMING = 0.15  # of a column's cost: what a beam grows by, when another's bars turn down in its way
SINKING = 0.16  # of the slabs' steel: what they would add if all their beams sagged four times as far

Sizes = Mapping[str, Size]  # by the first id of each group that changes
Allowed = Callable[[Group, Size], bool]


def weight_prices(outcome: Outcome, prices: Prices) -> tuple[float, float]:
    """What a cubic metre of concrete costs in the foundations, and in the members, that carry it."""
    columns, beams = _bill_of(outcome, "column"), steel_of(_bill_of(outcome, "beam"))
    share = UNIT_WEIGHT_KN_M3 / max(outcome.borne_kn, 1.0)
    return share * prices.cost(outcome.foundations), share * FOLLOWING_THE_LOAD * prices.cost(summed([columns, beams]))


@dataclass(frozen=True, eq=False)
class Forecast:
    """From one design to others in the concrete class `fck_mpa`, under the forces of `standing`."""

    outcome: Outcome
    prices: Prices
    gamma_z_max: float | None
    standing: Standing
    fck_mpa: float

    @property
    def project(self) -> Project:
        assert self.outcome.project
        return self.outcome.project

    @cached_property
    def _new(self) -> Concrete:
        return Concrete.of(self.project.settings.with_fck(self.fck_mpa))

    @cached_property
    def menus(self) -> list[Menu]:
        groups, members, old = self.outcome.groups, self.project.structure.members, Concrete.of(self.project.settings)
        built = [estimates(members[group.ids[0]], group.working, [group.size], old) for group in groups]
        # The steel that was placed corrects the guess. Panels share the bars over their supports, so they go together.
        pools = [("slab", len(group.size)) if group.kind == "slab" else group.ids for group in groups]
        placed, guessed = dict.fromkeys(pools, 0.0), dict.fromkeys(pools, 0.0)
        for pool, group, own in zip(pools, groups, built, strict=True):
            placed[pool] += self.prices.cost(steel_of(group.bill))
            guessed[pool] += own.steel_kg[0] * group.extent
        per_kg = [min(placed[pool] / guessed[pool], 2.5 * self._price("steel_thin")) for pool in pools]
        return list(map(self._menu, groups, self.standing.workings, built, per_kg))

    def _menu(self, group: Group, working: Working, built: Estimates, per_kg: float) -> Menu:
        member = self.project.structure.members[group.ids[0]]
        sizes = sizes_near(working.size, group, member, self.project.settings)
        guesses, (below, beside) = estimates(member, working, sizes, self._new), self._weight_prices
        rates = self._price(concrete_item(self.fck_mpa)) + below, per_kg, self._price(f"formwork_{group.kind}")
        costs = group.extent * (guesses.amounts - built.amounts) @ rates
        # What it does to others counts from its size as analysed, since their forces have the rest.
        costs += group.extent * beside * (guesses.concrete_m3 - guesses.concrete_m3[0])
        if group.kind == "column":  # the beams make up what it gives up
            gained_m, (whole, steel) = np.subtract(group.size, sizes) @ group.span_ends / 2, self._per_m_of_beam
            costs += gained_m * whole + LONGER_SPAN * (gained_m - gained_m[0]) * steel
        elif group.holds_slabs:
            costs += self._per_sinking * group.extent * group.deflection * (np.sqrt(guesses.sag / guesses.sag[0]) - 1)
        worth, risks = self.prices.cost(group.bill), _risks(group, guesses, built)
        if any(group.for_knees):
            costs += worth * JAMMING * (np.array(sizes) < group.for_knees).any(axis=1)
        costs += worth * (_regrowth(risks) - _regrowth(_risks(group, built, built)))
        return Menu(
            group=group,
            worth=worth,
            sizes=sizes,
            costs=costs,
            sways=(guesses.flexibility / guesses.flexibility[0] - 1) @ np.array(working.sway),
            risks=risks,
        )

    def _price(self, item: str) -> float:
        return self.prices.rate(item).price

    @cached_property
    def _weight_prices(self) -> tuple[float, float]:
        return weight_prices(self.outcome, self.prices)

    @cached_property
    def _per_m_of_beam(self) -> tuple[float, float]:
        """In all, and of its steel."""
        bill = _bill_of(self.outcome, "beam")
        length_m = max(sum(group.extent for group in self.outcome.groups if group.kind == "beam"), 1.0)
        return self.prices.cost(bill) / length_m, self.prices.cost(steel_of(bill)) / length_m

    @cached_property
    def _per_sinking(self) -> float:
        """The beams answer for it by their lengths and their sags."""
        sunk_m = sum(group.extent * group.deflection for group in self.outcome.groups if group.holds_slabs)
        return SINKING * self.prices.cost(steel_of(_bill_of(self.outcome, "slab"))) / max(sunk_m, 1e-6)

    @cached_property
    def _picker(self) -> Picker:
        used = self.standing.uses(self.gamma_z_max)
        target = np.where(used > 1, MOST_USE, np.maximum(used, MOST_USE))
        stiffer = self._new.ecs_mpa / Concrete.of(self.project.settings.with_fck(self.standing.fck_mpa)).ecs_mpa
        room: Array = np.minimum(target / used.clip(1e-6) * stiffer, MOST_SOFTENING) - 1
        return Picker(self.menus, room, self.prices.cost(self.outcome.bill))

    def cheapest(self, allowed: Allowed) -> Sizes:
        usable = [[size == x.group.size or allowed(x.group, size) for size in x.sizes] for x in self.menus]
        chosen = zip(self.menus, self._picker.picks(usable) if usable else [], strict=True)
        return {x.group.ids[0]: x.sizes[pick] for x, pick in chosen if x.sizes[pick] != x.group.size}

    def added(self, sizes: Sizes) -> float:
        """To the design's cost. A size that is on no menu counts as the one analysed."""
        chosen = ((menu, sizes.get(menu.group.ids[0], menu.group.size)) for menu in self.menus)
        members = sum(menu.costs[menu.sizes.index(size) if size in menu.sizes else 0] for menu, size in chosen)
        return float(members) + self._for_the_class

    @cached_property
    def _for_the_class(self) -> float:
        """Its price, and the least steel of the foundations, which goes with its strength."""
        bill, old = self.outcome.bill, Concrete.of(self.project.settings)
        cast_m3 = sum(amount for item, amount in bill.items() if item.startswith("concrete"))
        cast_m3 -= bill.get("pile_boring", 0.0)  # piles keep their own class
        dearer = self._price(concrete_item(self.fck_mpa)) - self._price(concrete_item(old.fck_mpa))
        steel = self.prices.cost(steel_of(self.outcome.foundations)) * (least_rho(self._new) / least_rho(old) - 1)
        return cast_m3 * dearer + steel / 2


def _risks(group: Group, guesses: Estimates, built: Estimates) -> Array:
    """What passed as it was built is no risk above 1, whatever the estimates say."""
    sags, strains = guesses.sag / built.sag, (guesses.strains / built.strains.clip(1.0)).max(axis=1)
    cracked = sags * sags.clip(1.0) ** (CRACKING * (group.kind == "beam"))
    uses = np.maximum(group.deflection * cracked, group.vibration * np.sqrt(sags))
    return np.maximum(strains, uses / max(MOST_USE, group.deflection))


def _regrowth(risks: Array) -> Array:
    """The share of its cost that the design may be expected to add, in enlarging it again."""
    return 0.1 * (risks - 0.7).clip(0, 0.3) + 0.3 * (risks - 1).clip(0)


def _bill_of(outcome: Outcome, kind: str) -> Bill:
    return summed(group.bill for group in outcome.groups if group.kind == kind)
