"""A footing as a beam along each of its axes: moments and shears on whole cross-sections, by statics."""

from dataclasses import dataclass

import numpy as np

from estribo.members.foundation.seat import Seat
from estribo.members.foundation.solids import flat_top, rim_m
from estribo.model.geometry import Array
from estribo.model.lazy import cached_property
from estribo.model.structure import Footing
from estribo.nbr import footings
from estribo.nbr.concrete import KN_M2_PER_MPA, Concrete, Values, fyd_mpa
from estribo.nbr.soil_pressure import Pressure, base_pressure

_SLICES = 60
_NARROWING = 0.9  # on the stress block of a section that narrows toward its compressed edge


@dataclass(frozen=True, eq=False)
class Span:
    """Along one axis; its bars run that way."""

    footing: Footing
    seat: Seat
    axis: int
    pressure: Pressure  # under each ultimate combination
    weight_kn: float

    @staticmethod
    def both(footing: Footing, seat: Seat, level_m: float) -> tuple["Span", "Span"]:
        # The weight is left unfactored: it only helps, by keeping the base in contact.
        a, b, h = footing.a_m, footing.b_m, footing.h_m
        weight = float(seat.weight_kn(a, b, h, rim_m(footing), level_m - footing.base_m))
        n, mx, my = seat.design.at_base(seat.centres, h)
        pressure = base_pressure(a_m=a, b_m=b, n_kn=n + weight, mx_knm=mx, my_knm=my)
        return Span(footing, seat, 0, pressure, weight), Span(footing, seat, 1, pressure, weight)

    @property
    def name(self) -> str:
        return "xy"[self.axis]

    @property
    def length_m(self) -> float:
        return (self.footing.a_m, self.footing.b_m)[self.axis]

    @property
    def width_m(self) -> float:
        return (self.footing.b_m, self.footing.a_m)[self.axis]

    @property
    def combined(self) -> bool:
        return self.seat.two_faced

    @cached_property
    def height_m(self) -> float:
        """A slope on a combined footing is not counted."""
        return rim_m(self.footing) if self.combined else self.footing.h_m

    @cached_property
    def stations_m(self) -> Array:
        """Inside each column's faces, and all the way between columns."""
        centres, (low, high) = self.seat.centres[:, self.axis], self.seat.bearing_faces
        inside = footings.SECTION_SHARE * (high - low)[:, self.axis]
        stations = np.concatenate([centres - inside, centres + inside])
        if len(centres) > 1:
            between = np.linspace(centres.min(), centres.max(), 24 * (len(centres) - 1))
            stations = np.append(stations, between[(np.abs(between[:, None] - centres) > inside).all(axis=1)])
        if self.seat.under_core:  # the last two are where `_in_hollows_knm` acts
            stations = np.append(
                np.linspace(low.min(0)[self.axis], high.max(0)[self.axis], 97), self._hollow_stations_m
            )
        return np.clip(stations, -self.length_m / 2, self.length_m / 2)

    @cached_property
    def moments_knm(self) -> Array:
        """(combination, station), sagging positive."""
        moments = self.forces_at(self.stations_m)[1]
        if self.seat.under_core:
            moments[:, -2:] = self._in_hollows_knm
        elif self.seat.under_wall and self.axis == self.seat.boxes[1][0].argmin():  # its most pressed metre governs
            cantilevers = np.outer(self.peak_kn_m, (self.length_m / 2 - np.abs(self.stations_m)) ** 2 / 2)
            moments = np.where(moments < 0, moments, np.maximum(moments, cantilevers))
        return moments

    @cached_property
    def envelopes_knm(self) -> tuple[Array, Array]:
        """At each station, the largest that sags and the largest that hogs."""
        return self.moments_knm.max(axis=0, initial=0.0), (-self.moments_knm).max(axis=0, initial=0.0)

    @property
    def _hollow_stations_m(self) -> tuple[float, float]:
        """The face with the longer overhang, and the middle."""
        low, high = (face[:, self.axis] for face in self.seat.bearing_faces)
        return min(low.min(), high.max(), key=abs), (low.min() + high.max()) / 2

    @cached_property
    def overhang_m(self) -> float:
        return float(self.seat.overhang_m(self.length_m, self.axis))

    @cached_property
    def peak_kn_m(self) -> Array:
        """The largest net pressure of each combination, as if it acted over the whole width."""
        return np.maximum(self.pressure.peak_kpa * self.width_m - self.weight_kn / self.length_m, 0.0)

    @property
    def _in_hollows_knm(self) -> Array:
        """A whole section hides a strip that no blade crosses: a cantilever outside, a simple span between blades."""
        outer = self.length_m / 2 - abs(self._hollow_stations_m[0]) + self.seat.hollows.corner_m
        return np.outer(self.peak_kn_m, [outer**2 / 2, -(self.seat.hollows.bay_m**2) / 2])

    def forces_at(self, stations_m: Array) -> tuple[Array, Array]:
        """Shear and moment, times `crowding`. They are zero where the soil gives no equilibrium, which fails anyway."""
        shares, area, (places, loads) = stations_m / self.length_m, self.length_m * self.width_m, self.seat.load_points
        push, turn = self.pressure.beyond(axis=self.axis, shares=shares)
        arms = places[:, self.axis, None] - stations_m
        leaning = (loads.m_knm + loads.h_kn * self.footing.h_m)[..., self.axis]
        shear = area * push - self.weight_kn * (0.5 - shares) - loads.n_kn.T @ (arms > 0)
        moment = self.length_m * (area * turn - self.weight_kn * (0.5 - shares) ** 2 / 2)
        moment -= loads.n_kn.T @ np.maximum(arms, 0.0) + leaning.T @ (arms > 0)
        factor = self.crowding * self.pressure.solved[:, None]
        return shear * factor, moment * factor

    @cached_property
    def crowding(self) -> float:
        """How far the busiest band exceeds the mean across the width. A column draws on 1.5 h to each side."""
        if not self.combined:
            return 1.0
        low, high = (face[:, 1 - self.axis] for face in self.seat.bearing_faces)
        starts = np.maximum(low - 1.5 * self.height_m, -self.width_m / 2)
        ends = np.minimum(high + 1.5 * self.height_m, self.width_m / 2)
        loads = np.maximum(self.seat.design.n_kn.max(axis=1), 1e-9)
        middles, across = (starts + ends) / 2, (low + high) / 2
        abreast = np.abs(across - middles[:, None]) <= np.maximum(ends - starts, 0.0)[:, None] / 2
        density = abreast @ loads / np.maximum(ends - starts, 1e-3)
        return max(float(density.max() * self.width_m / loads.sum()), 1.0)

    @cached_property
    def _slices(self) -> tuple[Array, Array]:
        """Depths from the top and areas, of the cross-section at a column."""
        low, high = flat_top(self.footing, self.seat.columns)
        depths = (np.arange(_SLICES) + 0.5) * self.height_m / _SLICES
        sloped = self.height_m - rim_m(self.footing)
        share = np.minimum(depths / sloped, 1.0) if sloped > 0 else np.ones(_SLICES)
        top = (high - low)[1 - self.axis]
        return depths, (top + share * (self.width_m - top)) * self.height_m / _SLICES

    @cached_property
    def section_m2(self) -> float:
        return float(self._slices[1].sum())

    def plain_resistance_knm(self, concrete: Concrete) -> float:
        """With the top in tension."""
        depths, areas = self._slices
        centroid = depths @ areas / areas.sum()
        modulus = float((depths - centroid) ** 2 @ areas / centroid)
        return footings.plain_tension_mpa(concrete=concrete) * KN_M2_PER_MPA * modulus

    @cached_property
    def _from_top(self) -> Array:
        """Rows: depths, and down to each the area and its moment about the top."""
        (depths, areas), rows = self._slices, np.zeros((3, _SLICES + 1))
        rows[0], rows[1, 1:], rows[2, 1:] = np.arange(_SLICES + 1) * self.height_m / _SLICES, areas, areas * depths
        rows[1:] = rows[1:].cumsum(axis=1)
        return rows

    def resistance_knm(self, concrete: Concrete, as_m2: Array, d_m: Values) -> Array:
        """The lever is 0.85 d, or less where the narrow top of a slope needs a deep block."""
        levels, *sums = self._from_top
        stress = concrete.block_stress_mpa * KN_M2_PER_MPA * (_NARROWING if self.height_m > rim_m(self.footing) else 1)
        forces, moments = (stress * part for part in sums)
        ductile = concrete.block_lambda * concrete.x_over_d_limit * d_m
        most = np.interp(ductile, levels, forces)
        tie = np.minimum(as_m2 * fyd_mpa() * KN_M2_PER_MPA, most)
        # CEB-70 counts no more depth than 1.5 overhangs.
        useful = d_m if self.combined else np.minimum(d_m, 1.5 * self.overhang_m)
        return np.maximum(
            np.minimum(tie * footings.LEVER_SHARE * useful, tie * d_m - np.interp(tie, forces, moments)), 0
        )
