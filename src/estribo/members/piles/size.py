"""The caps and piles of a whole building: the cheapest that pass, with level tops and few kinds of pile."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from estribo.members.column.starters import height_for_any_bar_m, mesh_top_m
from estribo.members.foundation.seat import Seat
from estribo.members.foundation.site import Site
from estribo.members.foundation.size import headroom_m, ordered
from estribo.members.piles.arrange import Marks, Option, arrange, clash
from estribo.members.piles.cap_check import TALLER, strut_height_m
from estribo.members.piles.design import failures, group_of, no_height_serves, out_of_range
from estribo.members.piles.kinds import Kinds, cheapest_kinds
from estribo.members.piles.marks import marked
from estribo.members.piles.patterns import LEAST_HEIGHT_M, STEP_M, Plan, Planner, plan_of, stepped
from estribo.members.piles.pile_check import ANCHORED
from estribo.members.piles.sharing import partners
from estribo.members.piles.ties import Demands
from estribo.members.raft.outline import plot_of
from estribo.model.checks import Check
from estribo.model.errors import InputError
from estribo.model.foundations.piles import STEEL_TOP_M, Pile, PileCap
from estribo.model.geometry import point
from estribo.model.settings.foundations import PileSettings
from estribo.model.structure import Footing
from estribo.nbr import piles

_MOST_REFUSALS = 12  # of one cap's options, before its failure is left to be reported
_MOST_RAISES = 12
_NARROWEST_CM = 25  # that holds a cage of six bars


def size_caps(site: Site, current: Sequence[Footing]) -> tuple[Footing, ...]:
    """Locked foundations in `current` stay as they are. Other caps stay while they pass, and never shrink or split."""
    marks, asked = {column.mark for column in site.ground.columns}, site.settings.piles
    if 0 < asked.diameter_cm < _NARROWEST_CM:
        raise InputError(
            f"piles.diameter_cm is {asked.diameter_cm:g}; give {_NARROWEST_CM} or more, or 0 to have it chosen"
        )
    standing = [one for one in current if one.columns and marks >= set(one.columns)]
    locked = [one for one in standing if one.locked]
    free = (one for one in standing if isinstance(one, PileCap) and not one.locked)
    earlier = {ordered(cap.columns): cap for cap in free if all(_as_asked(pile, asked) for pile in cap.piles)}
    taken = {mark for one in (*locked, *earlier.values()) for mark in one.columns}
    groups = [*earlier, *((mark,) for mark in ordered(tuple(marks - taken)))]
    sizer = _Sizer(site, locked, earlier)
    if not earlier and groups:
        groups = list(arrange(groups, sizer.options, sizer.spacing))
        sizer.kinds = sizer.cheapest_kinds(groups)
    while True:
        chosen = arrange(groups, sizer.options, sizer.spacing)
        accepted = [sizer.accept(group, option) for group, option in chosen.items()]
        groups = list(chosen)
        if all(accepted) and (groups := sizer.shared(chosen)) == list(chosen):
            return marked([sizer.built[group, option] for group, option in chosen.items()], locked, earlier)


class _Sizer:
    def __init__(self, site: Site, locked: Sequence[Footing], earlier: Mapping[Marks, PileCap]) -> None:
        self.site, self.earlier, self.plot, settings = site, earlier, plot_of(site), site.settings
        kind = piles.TYPES[settings.piles.type]
        self.spacing, self.obstacles = kind.spacing, [plan_of(one) for one in locked]
        self.diameters = (settings.piles.diameter_cm / 100,) if settings.piles.diameter_cm else kind.diameters_m
        self.highest_m = site.level_m - headroom_m(site.beam_depth_m)
        depth = stepped(max(settings.soil.depth_m - LEAST_HEIGHT_M, site.level_m - self.highest_m))
        self.top_m = min([site.level_m - depth, *(cap.top_m for cap in earlier.values())])
        used = sorted({(pile.diameter_m, pile.length_m) for cap in earlier.values() for pile in cap.piles})
        self.kinds: Kinds = {diameter: [length for own, length in used if own == diameter] for diameter, _ in used}
        self.kept = {group: Option(plan_of(cap), cap.piles[0].length_m) for group, cap in earlier.items()}
        self.built: dict[tuple[Marks, Option], PileCap] = {}
        self.refused: defaultdict[Marks, set[Option]] = defaultdict(set)
        self._planners: dict[Marks, Planner] = {}
        self._bearing: dict[tuple[Marks, float], list[Option]] = {}
        self._sorted: dict[Marks, list[Option]] = {}
        self._last_resorts: dict[Marks, Option] = {}

    def options(self, group: Marks) -> Iterator[Option]:
        """The cap that is there; then the building's kinds of pile; then any kind; and last, one that may fail."""
        refused = self.refused[group]
        if group in self.kept and self.kept[group] not in refused and self._inside(group, self.kept[group]):
            yield self.kept[group]
        if len(refused) < _MOST_REFUSALS:
            usual = [x for d, lengths in self.kinds.items() for x in self.bearing(group, d) if x.length_m in lengths]
            for found in (self._serving(group, sorted(usual, key=lambda one: one.cost)), self._shortest(group)):
                if first := next(found, None):
                    yield first
                    yield from found
                    return
        yield self.last_resort(group)

    def _serving(self, group: Marks, options: Iterable[Option]) -> Iterator[Option]:
        """Each is sieved only when it is reached."""
        planner, refused = self.planner(group), self.refused[group]
        for one in options:
            if one not in refused and one.length_m in planner.lengths(one.plan):
                yield one

    def _shortest(self, group: Marks) -> Iterator[Option]:
        """Of any diameter, each plan with the shortest piles that serve."""
        seen: set[Plan] = set()
        for one in self._serving(group, self._by_cost(group)):
            if one.plan not in seen:
                seen.add(one.plan)
                yield one

    def _by_cost(self, group: Marks) -> list[Option]:
        """Of every diameter."""
        if group not in self._sorted:
            options = (one for diameter in self.diameters for one in self.bearing(group, diameter))
            self._sorted[group] = sorted(options, key=lambda one: one.cost)
        return self._sorted[group]

    def shared(self, chosen: Mapping[Marks, Option]) -> list[Marks]:
        """The groups, after one whose cap crosses the line has joined a neighbour, if their own then passes."""
        for group in (group for group, option in chosen.items() if not self._inside(group, option)):
            for other in partners(self.site, group, list(chosen)):
                if self._passes(both := ordered(group + other)):
                    return [both, *(one for one in chosen if one not in (group, other))]
        return list(chosen)

    def _inside(self, group: Marks, option: Option) -> bool:
        return self.planner(group).room.holds(option.plan.shape)

    def _passes(self, group: Marks) -> bool:
        while (option := next(self.options(group))) is not self._last_resorts.get(group):
            if self.accept(group, option):
                return True
        return False

    def bearing(self, group: Marks, diameter_m: float) -> list[Option]:
        """Those that may serve."""
        if (group, diameter_m) not in self._bearing:
            least = _pile_volume(self.kept[group]) if group in self.kept else 0.0
            options = (
                Option(plan, length)
                for plan, lengths in self.planner(group).bearing(diameter_m)
                if not any(clash(plan, other, self.spacing) for other in self.obstacles)
                for length in lengths.tolist()
            )
            self._bearing[group, diameter_m] = [
                one for one in options if not least or _pile_volume(one) >= least - 1e-9
            ]
        return self._bearing[group, diameter_m]

    def last_resort(self, group: Marks) -> Option:
        """The fewest piles of the widest kind, as long as the log allows. Its checks will say what is wrong."""
        if group not in self._last_resorts:
            planner, diameter = self.planner(group), max(self.kinds or self.diameters[: len(self.diameters) // 2 + 1])
            square = self.spacing * diameter * np.array([(-0.5, -0.5), (0.5, -0.5), (-0.5, 0.5), (0.5, 0.5)])
            plan = planner.plan(next(planner.patterns(diameter), square), diameter)
            length = min(planner.shaft(plan).longest_m, int(self.site.settings.piles.longest_m))
            fresh = Option(plan, float(max(length, piles.LEAST_LENGTH_M)))
            self._last_resorts[group] = (
                Option(plan_of(self.earlier[group]), self.kept[group].length_m) if group in self.kept else fresh
            )
        return self._last_resorts[group]

    def planner(self, group: Marks) -> Planner:
        if group not in self._planners:
            site, by_mark = self.site, {column.mark: column for column in self.site.ground.columns}
            columns, bases = tuple(by_mark[mark] for mark in group), tuple(site.bases[mark] for mark in group)
            loads = np.array([max(base.characteristic[:, 0].mean(), 1.0) for base in bases])
            centre = point(loads @ np.array([column.centre for column in columns]) / loads.sum())
            angle = columns[int(loads.round(3).argmax())].angle_deg
            least = self.earlier[group].h_m if group in self.earlier else 0.0
            self._planners[group] = Planner(
                Seat(columns, bases, centre, angle, site.settings), site, self.plot, site.level_m - self.top_m, least
            )
        return self._planners[group]

    def cheapest_kinds(self, groups: Sequence[Marks]) -> Kinds:
        offers = [self._by_cost(group) for group in groups]
        return cheapest_kinds(offers, lambda index, options: next(self._serving(groups[index], options), None))

    def accept(self, group: Marks, option: Option) -> bool:
        """Design it in full, raising the cap while that is the remedy."""
        if (group, option) in self.built:
            return True
        cap = self._cap(group, option)
        last = self._last_resorts.get(group) is option
        for _ in range(_MOST_RAISES):
            loaded = group_of(cap, self.site)
            if not last and no_height_serves(loaded, replace(loaded, cap=_raised(cap, STEP_M))):
                break
            if (short_m := strut_height_m(Demands(loaded)) - cap.h_m) > 1e-6:
                loaded = group_of(cap := _raised(cap, short_m), self.site)
            beyond, failed = out_of_range(loaded), []
            for check in () if beyond else failures(loaded, self.site):
                failed.append(check)
                if not _wants_height(check):
                    break
            if not failed and (last or not beyond):
                self.built[group, option] = cap
                return True
            if not failed or not _wants_height(failed[-1]):
                break
            excess = min(max(check.utilisation for check in failed), 1.5) - 1
            cap = _raised(cap, max(STEP_M, cap.h_m * excess / 2))
        if last:
            self.built[group, option] = self._cap(group, option)
        else:
            self.refused[group].add(option)
        return last

    def _cap(self, group: Marks, option: Option) -> PileCap:
        plan, settings = option.plan, self.site.settings
        h, raised = plan.h_m, STEEL_TOP_M - mesh_top_m(settings)
        if h < height_for_any_bar_m(settings) + raised:
            h = max(h, stepped(raised + self.planner(group).seat.starter_height_m))
        old = self.earlier.get(group)
        if old and plan.heads is old.heads:
            top = old.top_m if old.top_m <= self.highest_m + 1e-6 else self.top_m
            return replace(old, h_m=h, base_m=round(top - h, 3))
        own = (
            Pile(mark="", centre=point(at), diameter_m=plan.diameter_m, length_m=option.length_m) for at in plan.points
        )
        return PileCap(
            mark="",
            columns=group,
            centre=plan.centre,
            a_m=plan.a_m,
            b_m=plan.b_m,
            h_m=h,
            base_m=round(self.top_m - h, 3),
            angle_deg=plan.angle_deg,
            piles=tuple(own),
        )


def _raised(cap: PileCap, by_m: float) -> PileCap:
    h = stepped(cap.h_m + by_m)
    return replace(cap, h_m=h, base_m=round(cap.top_m - h, 3))


def _wants_height(check: Check) -> bool:
    return TALLER in check.remedy or check.name == ANCHORED


def _as_asked(pile: Pile, asked: PileSettings) -> bool:
    wide = not asked.diameter_cm or abs(100 * pile.diameter_m - asked.diameter_cm) < 0.01
    return wide and pile.length_m <= asked.longest_m


def _pile_volume(option: Option) -> float:
    return len(option.plan.heads) * option.plan.diameter_m**2 * option.length_m
