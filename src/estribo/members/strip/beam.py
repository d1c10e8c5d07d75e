"""What a strip footing must resist, at stations along it. Arrays are (combination, station)."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from estribo.members.common.windows import running_max
from estribo.members.foundation.site import OnSite, Site
from estribo.members.strip.soil import grids
from estribo.model.bars import STOCK_LENGTH_M
from estribo.model.foundations.strip_footings import StripFooting, stem_extent, strips_of, walls_on
from estribo.model.geometry import Array, Indices, Mask
from estribo.model.lazy import cached_property
from estribo.model.walls.forces import StripFootingForces
from estribo.nbr import flexure, footings
from estribo.nbr.anchorage import lb_m
from estribo.nbr.concrete import KN_M2_PER_MPA

STEP_M = 0.1
TO_BARS_M = 0.025  # from the cover to the axis of the stem's bars, at most
THICKEST_BAR_M = 0.025
END_LEG_M = 0.3  # of the stem's bars, where it has the height
SHORTEST_GAP_M = 0.2
LEAST_RATIO = 0.0015


@dataclass(frozen=True, eq=False)
class StripBeam(OnSite):
    strip: StripFooting  # it may have another height or stem than the site's
    site: Site

    @property
    def forces(self) -> StripFootingForces:
        return self.site.strips[self.strip.mark]

    @property
    def height_m(self) -> float:
        return round(self.site.level_m - self.strip.base_m, 3)

    @property
    def d_m(self) -> float:
        return self.height_m - self.cover_m - TO_BARS_M - self.inset_m

    @cached_property
    def crossing(self) -> list[StripFooting]:
        met = (one for one in strips_of(self.site.structure.footings) if one.shape.intersects(self.strip.shape))
        return [one for one in met if abs(one.axis.along @ self.strip.axis.left) > 0.1]

    @cached_property
    def inset_m(self) -> float:
        """Where strips cross, the cage of the one that runs more along y passes inside the other's bars and laps."""
        outer = [one for one in self.crossing if _slope(one) < _slope(self.strip)]
        return THICKEST_BAR_M * max((1 + (one.a_m > STOCK_LENGTH_M - 2 * END_LEG_M) for one in outer), default=0)

    @cached_property
    def extent(self) -> tuple[float, float]:
        return stem_extent(self.strip, self.site.structure)

    @cached_property
    def stations(self) -> Array:
        first, last = self.extent[0] + self.cover_m + STEP_M, self.extent[1] - self.cover_m - STEP_M
        return np.linspace(first, last, max(round((last - first) / STEP_M), 1) + 1)

    @cached_property
    def _pieces(self) -> Indices:
        edges = self.forces.stations_m
        return np.asarray(np.clip(np.searchsorted(edges, self.stations) - 1, 0, len(edges) - 2))

    def _at_stations(self, values: Array) -> Array:
        """The largest of each piece's, which no station between two nodes can miss."""
        edges, found = self.forces.stations_m, values[:, self._pieces]
        middles = (edges[:-1] + edges[1:]) / 2
        for piece in np.flatnonzero((middles > self.extent[0]) & (middles < self.extent[1])):
            at = abs(self.stations - middles[piece]).argmin()
            found[:, at] = np.maximum(found[:, at], values[:, piece])
        return found

    @cached_property
    def pressure_kpa(self) -> Array:
        """Net and design: (combination, piece)."""
        return np.maximum(grids(self.site)[self.strip.mark].beds[self.strip.mark].net_kpa(True)[1], 0.0)

    @property
    def arm_m(self) -> float:
        """Of the base, from its edge to the section for bending."""
        return self.strip.b_m / 2 - footings.SECTION_SHARE * self.strip.stem_m

    @cached_property
    def shear_kn(self) -> Array:
        return self._at_stations(abs(self.forces.shear_kn).max(axis=2))

    @cached_property
    def tension_kn(self) -> Array:
        return self._at_stations(np.maximum(-self.forces.axial_kn, 0.0))

    @cached_property
    def is_all_stretched(self) -> Array:
        """Then its concrete takes no shear."""
        return np.asarray(
            self.tension_kn * self.height_m / 6 > abs(self.forces.moment_knm).min(axis=2)[:, self._pieces]
        )

    def chord_knm(self, face: str) -> Array:
        """The moment about the other face's bars, shifted by the depth. Compression along the strip is not counted."""
        strip, sign = self.strip, 1 if face == "bottom" else -1
        _, above_base, _ = flexure.gross_section(bw_m=strip.stem_m, h_m=self.height_m, bf_m=strip.b_m, hf_m=strip.h_m)
        arm = (self.height_m - above_base if face == "bottom" else above_base) - self.cover_m
        moments = self._at_stations((sign * self.forces.moment_knm).max(axis=2)) + self.tension_kn * arm
        return running_max(np.maximum(moments, 0.0), round(self.d_m / STEP_M))

    @cached_property
    def gaps(self) -> list[tuple[float, float]]:
        """Doors, and stretches between two walls: there the soil pushes up on the strip alone."""
        solid = []
        for wall in walls_on(self.strip, self.site.structure):
            doors = (edge for one in wall.openings if one.sill_m < 0.05 for edge in (one.from_m, one.to_m))
            edges = [float(self.strip.axis.stations(wall.at(at))) for at in (0.0, *doors, wall.length_m)]
            solid += [sorted(pair) for pair in zip(edges[::2], edges[1::2], strict=True)]
        return [(a[1], b[0]) for a, b in pairwise(sorted(solid)) if b[0] - a[1] > SHORTEST_GAP_M]

    def under_gap(self, first: float, last: float) -> tuple[Mask, Array]:
        """The stations in it, and the greatest line load on it in each combination."""
        edges = self.forces.stations_m
        near = (edges[1:] > first - STEP_M) & (edges[:-1] < last + STEP_M)
        inside = abs(self.stations - (first + last) / 2) <= (last - first) / 2 + STEP_M
        return inside, self.pressure_kpa[:, near].max(axis=1, keepdims=True, initial=0.0) * self.strip.b_m

    def least_m2(self, face: str) -> float:
        """For the moment that cracks the T. The least ratio counts the base only where that is stretched."""
        strip, height = self.strip, self.height_m
        area, above_base, inertia = flexure.gross_section(bw_m=strip.stem_m, h_m=height, bf_m=strip.b_m, hf_m=strip.h_m)
        modulus = inertia / (above_base if face == "bottom" else height - above_base)
        moment = 0.8 * modulus * self.concrete.fctk_sup_mpa * KN_M2_PER_MPA
        width = strip.stem_m if face == "bottom" else strip.b_m
        steel = flexure.required_steel(concrete=self.concrete, md_knm=moment, bw_m=width, d_m=self.d_m)
        return max(float(steel.as_m2), LEAST_RATIO * (area if face == "bottom" else strip.stem_m * height))

    @property
    def skin_m2_m(self) -> float:
        """On each face of the stem."""
        return flexure.skin_steel_m2(bw_m=self.strip.stem_m, h_m=self.height_m) / self.height_m

    def bond_m(self, bar_mm: float, is_top: bool = False) -> float:
        return lb_m(concrete=self.concrete, bar_mm=bar_mm, good=not is_top)


def _slope(strip: StripFooting) -> tuple[float, float]:
    return round(abs(float(strip.axis.along[1])), 3), strip.axis.angle_deg % 180
