"""The statics of a strapped footing. A station runs from the boundary column's centre toward the inner column's.

The inner column holds the strap down just enough to leave the soil no moment along it. So the strap takes all that
the column's base carries that way, and the soil takes what leans across it.
"""

from dataclasses import dataclass

import numpy as np
import shapely

from estribo.members.foundation.seat import BACKFILL_KN_M3, Loads
from estribo.members.foundation.site import OnSite, Site
from estribo.model.foundations.rafts import StrappedFooting
from estribo.model.geometry import Array, Segment, axes
from estribo.model.lazy import cached_property
from estribo.model.structure import Column
from estribo.nbr.combinations import GAMMA_G
from estribo.nbr.concrete import UNIT_WEIGHT_KN_M3, Values
from estribo.nbr.soil_pressure import Pressure, base_pressure

PAST_M = 0.10  # the strap runs this far beyond the inner column
LANE_M = 0.025  # the thickest bar
_CELLS = 24


@dataclass(frozen=True, eq=False)
class Balance:
    """Arrays end in the combination. Any axes before it run over the footings that are being tried."""

    loads: Loads  # in the strap's axes
    relief_kn: Array  # what the inner column holds down, were the strap weightless
    own_kn: Values  # the strap's weight, half of which goes to each end
    reaction_kn: Array  # without the footing's weight
    across_knm: Array  # what is left for the soil, leaning to the strap's left


def balance(loads: Loads, *, span_m: float, e_m: Values, aside_m: Values, h_m: float, own_kn: Values) -> Balance:
    """The footing's centre lies at station `e_m`, `aside_m` to the left. The strap's `own_kn` acts half way beyond."""
    n, (along, across) = loads.n_kn[0], (loads.m_knm[0] + h_m * loads.h_kn[0]).T
    relief = (n * e_m - along) / (span_m - e_m)
    reaction = n + relief + own_kn / 2
    return Balance(loads, relief, own_kn, reaction, across - reaction * aside_m)


def weight_kpa(h_m: float, depth_m: float) -> float:
    """Of concrete that thick, and of the backfill over it up to the lowest floor."""
    return UNIT_WEIGHT_KN_M3 * h_m + BACKFILL_KN_M3 * max(depth_m - h_m, 0.0)


@dataclass(frozen=True, eq=False)
class Lever(OnSite):
    footing: StrappedFooting
    site: Site

    @cached_property
    def columns(self) -> tuple[Column, Column]:
        by_mark = {column.mark: column for column in self.site.ground.columns}
        return by_mark[self.footing.columns[0]], by_mark[self.footing.strap.to]

    @cached_property
    def axis(self) -> Segment:
        return Segment(start=self.columns[0].centre, end=self.columns[1].centre)

    @cached_property
    def lane_m(self) -> float:
        """How far its cage lies inside the usual one, to pass the bars of earlier straps to the same column."""
        straps = (one for one in self.site.structure.footings if isinstance(one, StrappedFooting))
        return LANE_M * sum(
            one.strap.to == self.footing.strap.to and one.columns < self.footing.columns for one in straps
        )

    @property
    def depth_m(self) -> float:
        return self.site.level_m - self.footing.base_m

    @property
    def soffit_m(self) -> float:
        return self.footing.top_m - self.footing.strap.depth_m

    @cached_property
    def e_m(self) -> float:
        return float(self.axis.stations(self.footing.centre))

    @cached_property
    def faces_m(self) -> tuple[float, float, float]:
        """The boundary column's inner face, and the near and far faces of the inner column."""
        outer, inner = (self.axis.stations(shapely.get_coordinates(column.shape)) for column in self.columns)
        return float(outer.max()), float(inner.min()), float(inner.max())

    @property
    def end_m(self) -> float:
        return round(self.faces_m[2] + PAST_M, 3)

    def within_m(self, half_width_m: float, inset_m: float = 0.0) -> tuple[float, float]:
        """The stations between which that much to each side of the axis lies that far inside the footing."""
        room, found = self.footing.shape.buffer(-inset_m, join_style="mitre"), []
        for left in (-half_width_m, half_width_m):
            line = shapely.LineString([self.axis.at(station, left) for station in (-10.0, self.axis.length_m)]) & room
            found.append(np.zeros(1) if line.is_empty else self.axis.stations(shapely.get_coordinates(line)))
        return max(float(one.min()) for one in found), min(float(one.max()) for one in found)

    @property
    def own_kn(self) -> float:
        """The strap and its backfill, which hang between the two footings."""
        strap = self.footing.strap
        return strap.width_m * weight_kpa(strap.depth_m, self.site.level_m - self.soffit_m) * self._arm_m

    @property
    def weight_kn(self) -> float:
        return self.footing.shape.area * weight_kpa(self.footing.h_m, self.depth_m)

    @cached_property
    def design(self) -> Balance:
        base = self.site.bases[self.columns[0].mark]
        return self._balance(Loads.of(base.combinations, [base.design], self.axis.angle_deg), GAMMA_G[0])

    @cached_property
    def characteristic(self) -> Balance:
        base = self.site.bases[self.columns[0].mark]
        return self._balance(Loads.of(base.service_combinations, [base.characteristic], self.axis.angle_deg), 1.0)

    def pressure(self, state: Balance) -> Pressure:
        """With the footing's weight."""
        footing, (x, y) = self.footing, axes(self.footing.angle_deg) @ self.axis.left
        n, lean = state.reaction_kn + self.weight_kn, state.across_knm
        return base_pressure(a_m=footing.a_m, b_m=footing.b_m, n_kn=n, mx_knm=lean * y, my_knm=lean * x)

    @cached_property
    def stations_m(self) -> Array:
        """From face to face, closer in the footing."""
        first, last, _ = self.faces_m
        edge = min(max(self.within_m(0.0)[1], first), last)
        return np.concatenate([np.linspace(first, edge, 20), np.linspace(edge, last, 13)[1:]])

    @cached_property
    def design_forces(self) -> tuple[Array, Array]:
        return self._forces(self.design)

    @cached_property
    def service_moments_knm(self) -> Array:
        return self._forces(self.characteristic)[1]

    def _forces(self, state: Balance) -> tuple[Array, Array]:
        """Shear and hogging moment, shaped (combination, station). The strap's weight counts only where it harms."""
        heavy, bare = self._beyond(state), self._beyond(self._balance(state.loads, 0.0))
        shear, moment = (np.where(np.abs(a) > np.abs(b), a, b) for a, b in zip(heavy, bare, strict=True))
        return shear, moment

    def _beyond(self, state: Balance) -> tuple[Array, Array]:
        """From all that lies beyond each station."""
        footing, steps = self.footing, (np.arange(_CELLS) + 0.5) / _CELLS - 0.5
        shares = np.stack(np.meshgrid(steps, steps), axis=-1).reshape(-1, 2)
        plane = self.pressure(state).plane
        pushes = (np.maximum(plane[:, :1] + plane[:, 1:] @ shares.T, 0.0) * footing.shape.area - self.weight_kn) / len(
            shares
        )
        arms = self.axis.stations(shares * (footing.a_m, footing.b_m) @ axes(footing.angle_deg) + footing.centre)
        arms = arms[:, None] - self.stations_m
        cell = np.abs(axes(footing.angle_deg) @ self.axis.along) @ (footing.a_m, footing.b_m) / _CELLS
        own, held = state.own_kn / self._arm_m, (state.relief_kn - state.own_kn / 2)[:, None]
        hanging, left = self.axis.length_m - np.maximum(self.stations_m, self.e_m), self.axis.length_m - self.stations_m
        shear = held + own * hanging - pushes @ np.clip(arms / cell + 0.5, 0, 1)
        moment = held * left + own * hanging * (left - hanging / 2) - pushes @ np.maximum(arms, 0)
        return shear, moment

    @property
    def _arm_m(self) -> float:
        return self.axis.length_m - self.e_m

    def _balance(self, loads: Loads, factor: float) -> Balance:
        aside, span, own = float(self.axis.offsets(self.footing.centre)), self.axis.length_m, factor * self.own_kn
        return balance(loads, span_m=span, e_m=self.e_m, aside_m=aside, h_m=self.footing.h_m, own_kn=own)
