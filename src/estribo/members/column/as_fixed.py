"""A lift's strength with its bars where they are fixed. A section is solved only where a bound cannot vouch for it."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from estribo.members.column.amplified import Amplified
from estribo.members.column.cage import Cage
from estribo.members.column.demand import Demand
from estribo.members.column.moved import Moves, first_moments_m3, moved_sets
from estribo.members.column.strength import as_reported, section_check
from estribo.model.bars import BarSet, bar_area_m2
from estribo.model.checks import Check, governing
from estribo.model.geometry import Array
from estribo.nbr import columns
from estribo.nbr.concrete import KN_M2_PER_MPA, fyd_mpa
from estribo.section.polygon import Bar, Section
from estribo.section.resistance import ceiling, utilisation_near

AS_FIXED = "Axial force and bending with the bars as fixed"
# A bar that is moved takes its force with it, at most at yield; and one short of yield loses up to as much in stress.
LOST_KN_M2 = 2 * fyd_mpa() * KN_M2_PER_MPA
ACROSS_BLADE, ALONG_BLADE = 4.0, 1.0  # the most that a blade's utilisation grows, for a move of its thickness
NEAR_END = 0.25  # of the height, over which local second order builds up: no later than a sine does
_SENSES = np.array([(1, 1, 1), (1, -1, 1), (1, 1, -1), (1, -1, -1)])


@dataclass(frozen=True, eq=False)
class Strength:
    """What is kept of a lift that resists with its bars in their nominal places, to check it once they are moved."""

    demand: Demand
    cage: Cage
    section: Section
    soffit_m: float  # above it, the joint holds the bars
    nominal: tuple[Check, ...]
    _known: dict[tuple[BarSet, ...], tuple[Check, ...]] = field(default_factory=dict)

    @property
    def used(self) -> float:
        return max(check.utilisation for check in self.nominal)

    def as_fixed(self, bars: Iterable[BarSet]) -> tuple[Check, ...]:
        """`bars` are those of its column. There is no check where the bound shows that it would pass."""
        moved = tuple(moved_sets(bars, self.demand.lift.bottom_m, self.soffit_m))
        if moved not in self._known:
            self._known[moved] = governing(self._checks(moved)) if moved else ()
        return self._known[moved]

    def _checks(self, moved: Sequence[BarSet]) -> Iterator[Check]:
        lift, loading = self.demand.lift, self.demand.loading(self.section.symmetric)
        most = self._bound(loading.all_loads(self.section), *first_moments_m3(lift, moved)).max()
        is_doubtful = most > 1 or loading.needs_bars
        if not is_doubtful and not any("blade" in check.inputs for check in self.nominal):
            return
        moves, height = Moves(lift, self.cage, moved), lift.top_m - lift.bottom_m
        knots = {*moves.knots_m, *(lift.bottom_m + share * height for share in (0, NEAR_END, 1 - NEAR_END))}
        levels = np.array([*sorted({round(z, 4) for z in knots if lift.bottom_m <= z < self.soffit_m}), self.soffit_m])
        by_level = moves.at(np.append(levels, lift.bottom_m + height / 2)).T
        yield from self._blade_checks(by_level[:-1])
        if not is_doubtful:
            return
        bending = self.section
        if loading.needs_bars and by_level[-1].any():  # its stiffness too is that of the bars as fixed
            bending = self._moved(by_level[-1])
            loading = self.demand.loading(bending.symmetric)
        found = as_reported(bending, loading)
        if not found.stands:
            yield replace(self.nominal[0], name=AS_FIXED, demand=math.inf, section=None)
            return
        for level, own in zip(levels.tolist(), by_level, strict=False):
            if own.any() or bending is not self.section:
                yield from self._section_check(level, own, found)

    def _bound(self, loads: Array, along_x_m3: float, along_y_m3: float) -> Array:
        """On the utilisation under each: the nominal section's, with the moments that the moves can cost added."""
        lost = LOST_KN_M2 * np.array([0.0, along_y_m3, along_x_m3])
        if self.section.symmetric:
            return ceiling(self.section, loads + np.copysign(lost, loads))
        return np.asarray(np.max([ceiling(self.section, loads + sense * lost) for sense in _SENSES], axis=0))

    def _steel(self, moves: Array) -> tuple[Bar, ...]:
        return tuple(
            (round(rod.x_m + by.real, 4), round(rod.y_m + by.imag, 4), bar_area_m2(rod.diameter_mm))
            for rod, by in zip(self.cage.rods, moves.tolist(), strict=True)
        )

    def _moved(self, moves: Array) -> Section:
        return replace(self.section, bars=self._steel(moves))

    def _section_check(self, level_m: float, moves: Array, found: Amplified) -> Iterator[Check]:
        lift, loading = self.demand.lift, self.demand.loading(self.section.symmetric)
        loads, rows = self._loads((level_m - lift.bottom_m) / (lift.top_m - lift.bottom_m), found)
        areas = np.array([bar_area_m2(rod.diameter_mm) for rod in self.cage.rods])
        doubtful = np.flatnonzero(self._bound(loads, abs(moves.real) @ areas, abs(moves.imag) @ areas) > 1)
        if not len(doubtful):
            return
        tried, rows = loads[doubtful], rows[doubtful]
        if self.section.symmetric:  # only the first-order moments have a sense that can be trusted
            any_sense = doubtful >= len(loading.base)
            tried = np.concatenate([tried, *(tried[any_sense] * sense for sense in _SENSES[1:])])
            rows = np.concatenate([rows, np.tile(rows[any_sense], 3)])
        section = self._moved(moves)
        used = utilisation_near(section, self.section, tried)
        row = int(used.round(6).argmax())
        inputs = {key: self.nominal[0].inputs[key] for key in ("As_cm2", "fck_mpa", "gamma_n")} | {"z_m": level_m}
        name = self.demand.forces.combinations[rows[row]]
        yield section_check(section, AS_FIXED, columns.SECTION, (tried, row, float(used[row])), name, inputs)

    def _loads(self, share: float, found: Amplified) -> tuple[Array, Array]:
        """At that share of the height, each with its combination: of first order, of second, and the least moments."""
        loading = self.demand.loading(self.section.symmetric)
        first, middle, ellipse = loading.base + share * (loading.top - loading.base), found.middle, found.ellipse
        is_held = all(plane.held for plane in loading.planes) and all(one is None for one in loading.unbraced)
        if is_held and self.section.symmetric and (grown := min(share, 1 - share) / NEAR_END) < 1:
            least = columns.minimum_moment_knm(nd_kn=ellipse[:, :1], h_m=np.array(loading.depths_m))
            over = np.hypot(*(ellipse[:, 1:] / np.maximum(least, 1e-9)).T).clip(1)[:, None]
            ellipse = np.hstack([ellipse[:, :1], ellipse[:, 1:] * (grown + (1 - grown) / over)])
            middle = grown * middle + (1 - grown) * np.where(
                (False, True, True), np.copysign(first[:, None], middle), first[:, None]
            )
        each = np.arange(len(first))
        rows = np.concatenate([each, each.repeat(middle.shape[1]), np.full(len(ellipse), loading.heaviest)])
        return np.concatenate([first, middle.reshape(-1, 3), ellipse]), rows

    def _blade_checks(self, by_level: Array) -> Iterator[Check]:
        """Under their forces anywhere in the lift."""
        strips, seen = self.demand.strips, set[bytes]()
        used = {int(check.inputs["blade"]) - 1: check.utilisation for check in self.nominal if "blade" in check.inputs}
        if not strips or not used:
            return
        for moves in by_level:
            if moves.any() and moves.tobytes() not in seen:
                seen.add(moves.tobytes())
                doubtful = [index for index in used if used[index] * (1 + self._blade_loss(index, moves)) > 1]
                checks = strips.checks(self._steel(moves), self.demand.forces.combinations, doubtful)
                yield from (replace(check, name=f"{check.name} with the bars as fixed") for check in checks)

    def _blade_loss(self, index: int, moves: Array) -> float:
        blade = self.cage.cut.outline.blades[index]
        own = moves[abs(blade.offsets(self.cage.cut.points)) < blade.thickness_m / 2] / complex(*blade.left)
        return float((ACROSS_BLADE * abs(own.real) + ALONG_BLADE * abs(own.imag)).max(initial=0)) / blade.thickness_m
