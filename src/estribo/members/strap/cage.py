"""The bars of a strap: top and bottom bars throughout, turned down behind the column, stirrups and skin bars."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from estribo.members.common.shapes import closed_stirrup, path_of
from estribo.members.strap.lever import Lever
from estribo.model.bars import BarSet, Role, bar_area_m2, grade_of
from estribo.model.geometry import Array, Indices
from estribo.nbr import anchorage, flexure, shear

MAIN_MM = (10.0, 12.5, 16.0, 20.0, 25.0)
STIRRUPS_MM = (6.3, 8.0, 10.0, 12.5)
SKIN_MM, SKIN_PITCH_M = (6.3, 8.0, 10.0, 12.5), 0.20
_LEAST_PITCH_M = 0.08
_UP = np.array([0.0, 0.0, 1.0])


class Cage:
    """For one diameter of the top bars. `spare` multiplies their area, where cracks or anchorage ask for it."""

    def __init__(self, lever: Lever, host: str, top_mm: float, spare: float) -> None:
        self.lever, self.host, self.top_mm, self.spare = lever, host, top_mm, spare
        self.width, self.depth = lever.footing.strap.width_m, lever.footing.strap.depth_m
        self.shears, self.moments = lever.design_forces
        self.d = self.depth - lever.lane_m - lever.cover_m - 0.0125 - 0.02 - top_mm / 1000  # with two layers
        heaviest = self._stirrups_m2_m(slice(None))
        self.legs = 2 * math.ceil(self._gaps() / 2 + 0.5)
        enough = (bar for bar in STIRRUPS_MM if self.legs * bar_area_m2(bar) / heaviest >= 1.25 * _LEAST_PITCH_M)
        self.stirrup_mm = next(enough, STIRRUPS_MM[-1])
        self.inset = lever.cover_m + self.stirrup_mm / 1000

    def bars(self) -> list[BarSet]:
        concrete, size = self.lever.concrete, {"bw_m": self.width, "d_m": self.d}
        least = float(flexure.minimum_steel_m2(concrete=concrete, h_m=self.depth, bw_m=self.width, d_m=self.d))
        top, bottom = (
            float(flexure.required_steel(concrete=concrete, md_knm=max(moment, 0.0), **size).as_m2)
            for moment in (self.moments.max(), -self.moments.min())
        )
        # Bottom bars that only hold the stirrups still bind the strap, should the inner footing settle more.
        bottom = max(bottom, least if bottom > 0 else top / 4)
        bottom_mm = next(
            (bar for bar in MAIN_MM if min(self._in_a_layer(bar), 4) * bar_area_m2(bar) >= bottom), MAIN_MM[-1]
        )
        main = [*self._face("top", self.top_mm, self.spare * max(top, least)), *self._face("bottom", bottom_mm, bottom)]
        return [*main, *self._skin(), *self._stirrups()]

    def _gaps(self) -> int:
        """Between the stirrups' legs."""
        vrd2 = shear.v_rd2_kn(concrete=self.lever.concrete, bw_m=self.width, d_m=self.d)
        most = shear.leg_spacing_max_m(vsd_kn=np.abs(self.shears).max(), vrd2_kn=vrd2, d_m=self.d)
        return math.ceil((self.width - 2 * self.lever.cover_m) / most)

    def _in_a_layer(self, bar_mm: float) -> int:
        gap = flexure.gap_across_m(bar_mm=bar_mm, aggregate_mm=self.lever.site.settings.concrete.aggregate_mm)
        return max(math.floor((self.width - 2 * self.inset + gap) / (bar_mm / 1000 + gap)), 2)

    def _face(self, role: Role, bar_mm: float, area_m2: float) -> Iterator[BarSet]:
        lever, bar, full = self.lever, bar_mm / 1000, self._in_a_layer(bar_mm)
        count = min(max(math.ceil(area_m2 / bar_area_m2(bar_mm)), self.legs), 2 * full)
        gap = flexure.gap_upward_m(bar_mm=bar_mm, aggregate_mm=lever.site.settings.concrete.aggregate_mm)
        half = self.width / 2 - self.inset - bar / 2
        for layer, number in enumerate([count] if count <= full else [full, max(count - full, 2)]):
            back = layer * (bar + gap)
            start = lever.within_m(half, lever.cover_m + bar / 2)[0] + back
            end, inward = lever.end_m - lever.cover_m - bar / 2 - back, self.inset + lever.lane_m + bar / 2 + back
            hook = math.ceil(100 * anchorage.hook_leg_m(bar_mm=bar_mm) - 1e-6) / 100
            if role == "top":  # the long leg closes the corner between the column and the strap
                z, legs = (
                    self.depth - inward,
                    (-max(self.depth - inward - self.inset - lever.lane_m - 0.05, hook), -hook),
                )
            else:
                z, legs, start = inward, (hook, hook), start + 2 * (self.top_mm / 1000 + gap)
            path = [(start, -half, z + legs[0]), (start, -half, z), (end, -half, z), (end, -half, z + legs[1])]
            yield self._set(role, bar_mm, np.array(path), number, np.array([0, 2 * half / (number - 1), 0]), layer + 1)

    def _skin(self) -> Iterator[BarSet]:
        if needed := flexure.skin_steel_m2(bw_m=self.width, h_m=self.depth):
            lever, clear = self.lever, self.depth - 2 * self.inset
            count = math.ceil(clear / SKIN_PITCH_M) - 1
            bar = next((one for one in SKIN_MM if count * bar_area_m2(one) >= needed), SKIN_MM[-1])
            half, rise = self.width / 2 - self.inset - bar / 2000, clear / (count + 1)
            ends = lever.within_m(half, lever.cover_m + bar / 2000)[0] + 0.08, lever.end_m - lever.cover_m - 0.05
            for left in (-half, half):
                path = np.array([(station, left, self.inset + rise) for station in ends])
                yield self._set("skin", bar, path, count, np.array([0, 0, rise]))

    def _stirrups_m2_m(self, stations: slice | Indices) -> float:
        concrete, acting = self.lever.concrete, np.abs(self.shears[:, stations]).max()
        vc = shear.v_c_kn(concrete=concrete, bw_m=self.width, d_m=self.d)
        least = shear.asw_min_m2_m(concrete=concrete, bw_m=self.width)
        return float(max(shear.asw_m2_m(vsd_kn=acting, vc_kn=vc, d_m=self.d), least))

    def _stirrups(self) -> Iterator[BarSet]:
        """One pitch in the footing and a depth beyond, and another in the span."""
        lever, outer = self.lever, self.width - 2 * self.lever.cover_m
        first = max(lever.within_m(outer / 2, lever.cover_m + 0.015)[0] + 0.06, 0.0)
        last, stations = lever.faces_m[1] - 0.03, lever.stations_m
        change = min(max(lever.within_m(0.0)[1], first) + self.d, last)
        vrd2 = shear.v_rd2_kn(concrete=lever.concrete, bw_m=self.width, d_m=self.d)
        pitches = []
        for zone in (slice(None), np.flatnonzero(stations >= change - self.d - 1e-3)):
            zone = zone if np.size(stations[zone]) else slice(None)
            most = shear.pitch_max_m(vsd_kn=np.abs(self.shears[:, zone]).max(), vrd2_kn=vrd2, d_m=self.d)
            pitch = min(self.legs * bar_area_m2(self.stirrup_mm) / self._stirrups_m2_m(zone), most, 0.25)
            pitches.append(max(math.floor(100 * pitch + 1e-6) / 100, _LEAST_PITCH_M))
        for pitch, until in (
            zip(pitches, (change, last), strict=True) if pitches[1] > pitches[0] else [(pitches[0], last)]
        ):
            if first > last:
                return
            count = math.floor((min(until + pitch, last) - first) / pitch + 1e-6) + 1
            for loop in range(self.legs // 2):
                centre = np.append(
                    lever.axis.at(first + 2.2 * loop * self.stirrup_mm / 1000), lever.soffit_m + self.depth / 2
                )
                path = closed_stirrup(
                    centre=centre,
                    u=np.append(lever.axis.left, 0.0),
                    v=_UP,
                    size_u_m=round(outer * (1 - 2 * loop / (self.legs - 1)), 3),
                    size_v_m=self.depth - 2 * (lever.cover_m + lever.lane_m),
                    diameter_mm=self.stirrup_mm,
                )
                plain = self._set("stirrup", self.stirrup_mm, np.eye(3), count, np.array([pitch, 0, 0]), loop + 1)
                yield replace(plain, path=path, mandrel=anchorage.stirrup_mandrel(bar_mm=self.stirrup_mm))
            first += (count - 1) * pitch + pitches[1]

    def _set(self, role: Role, bar_mm: float, path: Array, count: int, step: Array, layer: int = 1) -> BarSet:
        """`path` and `step` are along, to the left, and up from the soffit."""
        frame = np.eye(3)
        frame[:2, :2] = self.lever.axis.along, self.lever.axis.left
        dx, dy, dz = ((step @ frame).round(8) + 0.0).tolist()
        return BarSet(
            host=self.host,
            role=role,
            grade=grade_of(bar_mm),
            diameter_mm=bar_mm,
            path=path_of(path @ frame + (*self.lever.axis.start, self.lever.soffit_m)),
            count=count,
            step=(dx, dy, dz),
            mandrel=anchorage.hook_mandrel(bar_mm=bar_mm),
            layer=layer,
        )
