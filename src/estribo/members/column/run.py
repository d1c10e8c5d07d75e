"""A run: the lifts that one set of main bars passes through, and what a layout must do to serve them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from estribo.members.column.bond import Bond, End
from estribo.members.column.cage import END_ZONE_M
from estribo.members.column.check import soffit_m
from estribo.members.column.cranks import LEAST_RISE_M, UNDER_FLOOR_M
from estribo.members.column.cut import Cut
from estribo.members.column.demand import Demand
from estribo.members.column.layouts import BARS_MM, TIES_MM, Catalogue, Layout, catalogue, fewest, stock_of
from estribo.members.column.loading import amplify_together
from estribo.members.column.outline import Outline, outline_of
from estribo.members.column.shear import LEAST_PITCH_M, tie_for_shear_mm
from estribo.members.column.starters import Carrier, mesh_top_m
from estribo.members.column.strength import overload, plastic_steel_m2, resists
from estribo.members.column.webs import Web
from estribo.model.forces import ColumnForces
from estribo.model.foundations.piles import STEEL_TOP_M, PileCap
from estribo.model.geometry import Array
from estribo.model.lazy import cached_property
from estribo.model.settings import Settings
from estribo.model.structure import Column, Footing, Lift
from estribo.nbr.anchorage import hook_mandrel, lb_m
from estribo.nbr.column_detailing import as_min_m2
from estribo.nbr.concrete import Concrete
from estribo.nbr.durability import cover_m

SHORT_LIFT_M = 1.2  # too short for a lap of its own: the bars below run through it
CHORD = 0.7  # of a ring's diameter
SLAB_STEEL_M = 0.032  # its two layers


@dataclass(frozen=True, eq=False)
class Run:
    lifts: tuple[Lift, ...]
    forces: tuple[ColumnForces, ...]
    settings: Settings
    kindred: tuple[ColumnForces, ...] = ()  # of every lift of this section: blades add their bars in one order for all
    lowest: bool = False
    too_little_m2: float = 0.0  # of steel, as was found once its bars were sprung at their laps
    _resists: dict[Layout, bool] = field(default_factory=dict)

    @property
    def column(self) -> Column:
        return self.lifts[0].column

    @cached_property
    def outline(self) -> Outline:
        return outline_of(self.column)

    @cached_property
    def concrete(self) -> Concrete:
        return Concrete.of(self.settings)

    @cached_property
    def cover_m(self) -> float:
        return cover_m(exposure=self.settings.concrete.exposure, member="column")

    @property
    def bottom_m(self) -> float:
        return self.lifts[0].bottom_m

    @property
    def top_m(self) -> float:
        return self.lifts[-1].top_m

    @property
    def lap_room_m(self) -> float:
        return max(self.top_m - self.bottom_m - END_ZONE_M - 0.01, 0.01)

    @cached_property
    def crank_rise_m(self) -> float:
        """All the depth of the joint at its top, in whole centimetres; 0 if that is too little."""
        depth = min(self.forces[-1].beam_depth_m, (self.top_m - self.lifts[-1].bottom_m) / 2)
        rise = math.floor(100 * (depth - UNDER_FLOOR_M) + 1e-6) / 100
        return rise if rise >= LEAST_RISE_M else 0.0

    @cached_property
    def demands(self) -> list[Demand]:
        return [Demand(lift, one, self.settings) for lift, one in zip(self.lifts, self.forces, strict=True)]

    @property
    def unchecked(self) -> bool:
        """Whether no method applies, whatever the bars."""
        return any(one.loading().unchecked or (one.strips and one.strips.unchecked) for one in self.demands)

    @cached_property
    def tie_mm(self) -> float:
        """The least that the shear allows."""
        cut = fewest(stock_of(self.outline, BARS_MM[0], TIES_MM[0], self.settings)).cut
        return max(map(tie_for_shear_mm, self.webs(cut)))

    @cached_property
    def catalogue(self) -> Catalogue:
        loads = _end_loads(self.kindred or self.forces) if self.outline.blades else np.empty((0, 3))
        return catalogue(self.outline, self.tie_mm, loads, self.settings)

    def foot_m(self, base: Footing | Carrier) -> float:
        """The elevation of the steel of the footing or beam, which the lowest bars stand on."""
        if isinstance(base, Carrier):
            return base.foot_m(self.bottom_m, self.settings)
        return base.base_m + (STEEL_TOP_M if isinstance(base, PileCap) else mesh_top_m(self.settings))

    def webs(self, cut: Cut) -> list[list[Web]]:
        """Of each lift."""
        return [one.webs(cut) for one in self.demands]

    def takes_shear(self, layout: Layout) -> bool:
        """With a little to spare in the struts, and ties that are not too close."""
        needy = (web for webs in self.webs(layout.cut) for web in webs if web.needs_steel)
        return all(
            web.v_kn.max() <= 0.95 * web.vrd2_kn
            and min(web.pitch_max_m, web.pitch_for_m(layout.stock.tie_mm)) >= LEAST_PITCH_M
            for web in needy
        )

    def resists(self, layout: Layout) -> bool:
        if layout.as_m2 < self._least_m2 or layout.as_m2 < self.too_little_m2 + 1e-9:
            return False
        if (found := self._resists.get(layout)) is None:
            section = layout.section
            found = self._resists[layout] = all(
                resists(section, one.loading(section.symmetric)) for one in self.demands
            ) and all(one.strips.resists(layout.cut.steel) for one in self.demands if one.strips)
        return found

    @cached_property
    def _least_m2(self) -> float:
        """Of steel: by the standard, and by a bound that spares trying what could never do."""
        loadings = [one.loading() for one in self.demands]
        least = as_min_m2(nd_kn=max(one.nd_max_kn for one in loadings), ac_m2=self.outline.ac_m2)
        return max([least, *(plastic_steel_m2(self.outline, self.concrete, one) for one in loadings)])

    def overload(self, layout: Layout) -> tuple[bool, float]:
        return max(overload(layout.section, one.loading(layout.section.symmetric)) for one in self.demands)

    def bond(self, cut: Cut, *, at_top: bool) -> Bond:
        return self.demands[-1].bond(cut, "top") if at_top else self.demands[0].bond(cut, self._base)

    def full_bond(self, cut: Cut) -> Bond:
        """At its base, for bars at fyd."""
        return Bond.at_yield(self.demands[0].parts(cut, self._base))

    @property
    def _base(self) -> End:
        return "foot" if self.lowest else "lap"

    def can_anchor(self, cut: Cut, room_m: float) -> bool:
        """At its base."""
        longest_m = lb_m(concrete=self.concrete, bar_mm=cut.bar_mm)
        return longest_m <= room_m or self.bond(cut, at_top=False).anchorage_m(cut.bar_mm) <= room_m

    def bend_level_m(self, cut: Cut) -> float:
        return self.top_m - self.cover_m - cut.bar_mm / 2000

    def leg_needed_m(self, cut: Cut, enough_m: float) -> float:
        """Of the bend that anchors a bar which ends at the top. It is not worked out finely if under `enough_m`."""
        if (longest_m := self._leg_m(cut, lb_m(concrete=self.concrete, bar_mm=cut.bar_mm))) <= enough_m:
            return longest_m
        return self._leg_m(cut, self.bond(cut, at_top=True).anchorage_m(cut.bar_mm))

    def _leg_m(self, cut: Cut, anchorage_m: float) -> float:
        upright = self.bend_level_m(cut) - soffit_m(self.lifts[-1], self.forces[-1])
        rounding = (hook_mandrel(bar_mm=cut.bar_mm) + 1) * cut.bar_mm / 2000 * (2 - math.pi / 2)
        needed = anchorage_m - upright + rounding + 1e-3
        return needed + self.leg_drop_m * (needed > rounding)

    @cached_property
    def leg_drop_m(self) -> float:
        """Where a slab bears on the column, its thick top bars pass over the legs."""
        if self.forces[-1].beam_depth_m and self.settings.structure.slab not in ("ribbed", "flat"):
            return 0.0
        return max(cover_m(exposure=self.settings.concrete.exposure, member="slab") + SLAB_STEEL_M - self.cover_m, 0.0)

    def can_lap(self, layout: Layout, bar_mm: float) -> bool:
        """With bars of that diameter from below."""
        longest = 2 * lb_m(concrete=self.concrete, bar_mm=bar_mm)
        return longest <= self.lap_room_m or self.bond(layout.cut, at_top=False).lap_m(bar_mm) <= self.lap_room_m

    def can_end(self, layout: Layout) -> bool:
        room_m = _leg_room_m(layout)
        return self.leg_needed_m(layout.cut, room_m) <= room_m


def runs_of(lifts: Sequence[Lift], forces: Sequence[ColumnForces], settings: Settings) -> list[Run]:
    def prism(lift: Lift) -> tuple[object, ...]:
        return outline_of(lift.column), lift.column.centre, lift.column.angle_deg

    def starts(i: int) -> bool:
        lift, below = lifts[i], lifts[i - 1]
        own_bars = lift.column.bars not in (None, below.column.bars)
        return i == 0 or lift.top_m - lift.bottom_m >= SHORT_LIFT_M or prism(lift) != prism(below) or own_bars

    kindred: dict[object, tuple[ColumnForces, ...]] = {}
    for lift, one in zip(lifts, forces, strict=True):
        kindred[prism(lift)] = (*kindred.get(prism(lift), ()), one)
    firsts = list(filter(starts, range(len(lifts))))
    bounds = zip(firsts, [*firsts[1:], len(lifts)], strict=True)
    runs = [Run(tuple(lifts[i:j]), tuple(forces[i:j]), settings, kindred[prism(lifts[i])], i == 0) for i, j in bounds]
    amplify_together(demand.loading() for run in runs for demand in run.demands)
    return runs


def _end_loads(forces: Sequence[ColumnForces]) -> Array:
    return np.vstack([np.column_stack([one.n_kn.ravel(), one.mx_knm.ravel(), one.my_knm.ravel()]) for one in forces])


@lru_cache(maxsize=4096)
def _leg_room_m(layout: Layout) -> float:
    """For the bar that has least. In a ring the legs cannot all pass through the centre, so they lie along chords."""
    across_m = min(max(length for _, length in layout.cut.bends(at)) for at in layout.cut.positions)
    return across_m * (CHORD if layout.cut.hoops[0].round else 1.0)
