"""A beam's steel, read back from its bar sets: what is there, and anchored, at each station."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from estribo.members.beam.line import BeamLine, Face
from estribo.model.bars import BarSet
from estribo.model.geometry import Array
from estribo.nbr import anchorage, flexure
from estribo.nbr.concrete import ES_MPA, KN_M2_PER_MPA, Concrete, Values, fyd_mpa, fywd_mpa

ANCHORAGE_SLACK_M = 5e-4  # lengths are compared to the millimetre
FYD_KN_M2 = fyd_mpa() * KN_M2_PER_MPA


def bond_length_m(line: BeamLine, face: Face, bar_mm: float, concrete: Concrete | None = None) -> float:
    good = face == "bottom" or anchorage.good_bond(
        h_m=line.beam.depth_m, above_soffit_m=line.beam.depth_m - line.cover_m
    )
    return anchorage.lb_m(concrete=concrete or line.concrete, bar_mm=bar_mm, good=good)


def ductile_resistance_knm(
    line: BeamLine, area_m2: Values, d_m: Values, bf_m: Values, hf_m: Values, comp_m2: Values = 0.0, d2_m: Values = 0.0
) -> Values:
    """MRd. Steel beyond that which takes the neutral axis to its limit counts only as far as `comp_m2` balances it."""
    concrete, width = line.concrete, line.beam.width_m
    x = concrete.x_over_d_limit * d_m
    block = concrete.block_lambda * x
    compressed = width * block + np.maximum(bf_m - width, 0) * np.minimum(block, hf_m)
    area = np.clip(area_m2, 0, compressed * concrete.block_stress_mpa * KN_M2_PER_MPA / FYD_KN_M2)
    stress = np.clip(ES_MPA * KN_M2_PER_MPA * concrete.eps_cu * (1 - d2_m / x), 0, FYD_KN_M2)
    couple = np.clip((area_m2 - area) * FYD_KN_M2, 0, comp_m2 * stress) * (d_m - d2_m)
    return flexure.resistance(concrete=concrete, as_m2=area, bw_m=width, d_m=d_m, bf_m=bf_m, hf_m=hf_m).mrd_knm + couple


class Stirrups(NamedTuple):
    """At each station."""

    steel_m2_m: Array  # Asw/s of all the legs
    pitch_m: Array
    fyk_mpa: Array
    legs: Array
    leg_gap_m: Array  # the widest
    bar_mm: Array


@dataclass(frozen=True, eq=False)
class Placed:
    line: BeamLine
    bars: Sequence[BarSet]
    top_m: float  # the storey's elevation

    def of(self, *roles: str) -> list[BarSet]:
        return [bars for bars in self.bars if bars.role in roles]

    def reach(self, bars: BarSet) -> tuple[float, float]:
        stations = self.line.beam.stations(bars.points[:, :2])
        return float(stations.min()), float(stations.max())

    def depth_m(self, bars: BarSet) -> float:
        """From the face that is compressed when these bars are stretched. Stated bars may lie outside the beam."""
        heights, whole = bars.points[:, 2] - self.top_m, self.line.beam.depth_m
        return min(max(float(whole + heights.max() if bars.role == "top" else -heights.min()), 1e-3), whole)

    def developed(self, bars: BarSet) -> Array:
        """The share of the bars' yield force that their anchorage gives at each station.

        A top bar's leg counts along its length. A bottom bar in an end support counts in full, and
        `anchored_kn` checks it there; any other hook counts for 0.3 lb.
        """
        face: Face = "top" if bars.role == "top" else "bottom"
        line, lb = self.line, bond_length_m(self.line, face, bars.diameter_mm)
        (first, last), credits = self.reach(bars), []
        for end, tip in ((0, first), (-1, last)):
            support, side = line.end_support(end), bars.sides_m[end]
            bent = len(bars.path) > 2 and abs(bars.path[end][2] - bars.path[1 if end == 0 else -2][2]) > side / 2
            if face == "bottom" and support and support.from_m <= tip <= support.to_m:
                credits.append(lb)
            else:
                credits.append(bent * (side - 0.43 * bars.bend_radius_m if face == "top" else 0.3 * lb))
        stations = np.clip(line.stations, *np.add(line.extent, (line.cover_m + 0.02, -line.cover_m - 0.02)))
        present = (stations >= first - 1e-6) & (stations <= last + 1e-6)
        return np.clip(np.minimum(stations - first + credits[0], last - stations + credits[1]) / lb, 0, 1) * present

    def area_m2(self, face: Face) -> Array:
        return self._faces[face][0]

    def d_m(self, face: Face) -> Array:
        return self._faces[face][1]

    def present_m2(self, face: Face) -> Array:
        """Anchored or not."""
        return self._faces[face][2]

    def largest_mm(self, face: Face) -> Array:
        return self._faces[face][3]

    @cached_property
    def _faces(self) -> dict[str, tuple[Array, Array, Array, Array]]:
        faces = {}
        for face in ("bottom", "top"):
            area, moment, present, largest = np.zeros((4, len(self.line.stations)))
            for bars in self.of(face):
                share, whole = self.developed(bars), bars.count * bars.bar_area_m2
                area += whole * share
                moment += whole * share * self.depth_m(bars)
                present += whole * (share > 0)
                largest = np.maximum(largest, bars.diameter_mm * (share > 0))
            bare = self.line.beam.depth_m - self.line.cover_m - 0.015
            faces[face] = (area, np.where(area > 0, moment / np.maximum(area, 1e-12), bare), present, largest)
        return faces

    @cached_property
    def web_depth_m(self) -> Array:
        """For shear: the least depth of either face's steel anywhere in the span."""
        least = np.minimum(self.d_m("bottom"), self.d_m("top"))
        return self.line.by_station([least[span.stations].min() for span in self.line.spans])

    @cached_property
    def stirrups(self) -> Stirrups:
        """A stirrup serves half a pitch each way."""
        line = self.line
        found = np.tile([[0.0], [np.inf], [500.0], [2.0], [line.beam.width_m], [0.0]], len(line.stations))
        stations = np.clip(line.stations, line.extent[0] + line.cover_m + 0.01, line.extent[1] - line.cover_m - 0.01)
        for bars in (bars for bars in self.of("stirrup") if bars.layer == 1):
            first, step, legs = sum(self.reach(bars)) / 2, bars.pitch_m, self._legs_m(bars)
            steel = len(legs) * bars.bar_area_m2 / step
            served = (stations >= first - step / 2 - 1e-3) & (stations <= first + (bars.count - 0.5) * step + 1e-3)
            own = [steel, step, bars.fyk_mpa, len(legs), np.diff(legs).max(), bars.diameter_mm]
            found[:, served & (steel > found[0])] = np.array(own)[:, None]
        return Stirrups(*found)

    def _legs_m(self, outer: BarSet) -> Array:
        """Where its legs stand across the beam. Inner stirrups count only if each outer one has its like beside it."""
        inner = [
            bars
            for bars in self.of("stirrup")
            if bars.layer > 1
            and (bars.diameter_mm, bars.step, bars.count) == (outer.diameter_mm, outer.step, outer.count)
            and abs(self.reach(bars)[0] - self.reach(outer)[0]) < 3 * outer.diameter_m
        ]
        return np.sort(self.line.beam.offsets(np.concatenate([bars.points[3:5, :2] for bars in (outer, *inner)])))

    @cached_property
    def stirrup_yield_kn_m(self) -> Array:
        return self.stirrups.steel_m2_m * fywd_mpa(fywk_mpa=self.stirrups.fyk_mpa) * KN_M2_PER_MPA

    def anchored_kn(self, end: int) -> float:
        """The force that bottom bars and hairpins can anchor in an end support (NBR 6118 18.3.2.4.1)."""
        line, force = self.line, 0.0
        for bars in self.of("bottom", "hairpin"):
            first, last = self.reach(bars)
            face = line.stations[end]
            inside = (face - first if end == 0 else last - face) + bars.diameter_m / 2
            lb = bond_length_m(line, "bottom", bars.diameter_mm)
            hairpin = bars.role == "hairpin"
            hooked = hairpin or bars.path[end][2] > bars.points[:, 2].min() + 0.01
            # The cover across such a hook waives the least length. What is there still counts only in proportion.
            confined = hooked and line.ends_across_wall(end)
            shortest = 0.0 if confined else anchorage.lb_min_m(lb_m=lb, bar_mm=bars.diameter_mm)
            if (
                first < face < last
                and inside >= anchorage.end_anchorage_m(lb_nec_m=shortest, bar_mm=bars.diameter_mm) - ANCHORAGE_SLACK_M
            ):
                share = min(1.0, inside / (lb * (anchorage.HOOK_FACTOR if hooked else 1.0)))
                force += (2 if hairpin else 1) * bars.count * bars.bar_area_m2 * FYD_KN_M2 * share
        return force
