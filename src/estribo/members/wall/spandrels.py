"""Lintels and sills: the bars along each edge, shear, and the concrete.

Each takes its own share of the shells' forces, so a lintel and the sill over it are checked apart.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from estribo.members.common.worst import rule, worst
from estribo.members.wall.cuts import Cuts
from estribo.members.wall.local import HANGERS
from estribo.members.wall.plane import MESH_KN_CM2, Mesh
from estribo.members.wall.rods import BAR_KN_CM2, PITCH_M, READ_M, Rod, lb_m, rounded_up, sizes
from estribo.members.wall.site import STRONGER, THICKEN, WallSite
from estribo.model.checks import Check
from estribo.model.geometry import Array
from estribo.model.walls.parts import Spandrel
from estribo.nbr import anchorage, shear, walls
from estribo.nbr.concrete import KN_M2_PER_MPA, Values

MESH_SHARE = 1 / 3  # of the level wires count along an edge: about what their least lap can develop
MOST_BARS = 6
SLAB_BARS_M = 0.016  # a lintel's top bars lie under the two top layers of the slab
LINKS = ((6.3, 0.20), (6.3, 0.15), (8.0, 0.20), (6.3, 0.10), (8.0, 0.15), (8.0, 0.10), (10.0, 0.10), (10.0, 0.06))
MORE_BARS = f"Add bars and anchor them. If there is no room: {THICKEN.lower()}, or make the opening smaller"


def is_lintel(spandrel: Spandrel) -> bool:
    return spandrel.low_m >= spandrel.opening.head_m


def title(spandrel: Spandrel) -> str:
    return f"the {'lintel' if is_lintel(spandrel) else 'sill'} of {spandrel.name}"


@dataclass(frozen=True, kw_only=True, eq=False)
class Chord:
    """The level bars along one edge: the lower (0) or the upper (1)."""

    site: WallSite
    spandrel: Spandrel
    cuts: Cuts
    edge: int
    mesh: Mesh
    added_kn: Array  # to its own tension: the tie round the opening, or the pull that the slab takes from a lintel
    tie_terms: Mapping[str, Values]  # those of the tie, for the check's inputs

    @property
    def at_opening(self) -> bool:
        return self.edge != is_lintel(self.spandrel)

    def checks(self, rods: Sequence[Rod]) -> list[Check]:
        (length, force), part = self.cuts.tension(self.edge), self.spandrel
        bars = sum(area * self.cuts.lever(inset) for area, inset in self._bars(rods))
        held = MESH_SHARE * self.mesh.cm2_m * length * MESH_KN_CM2 + bars * BAR_KN_CM2
        inputs = {"station_m": self.cuts.at_m, "h_m": self.cuts.b_m, "ah_m": part.opening.to_m - part.opening.from_m}
        inputs |= {"Nd_kN": self.cuts.n_kn, "Md_kNm": self.cuts.m_knm, "T_kN": force, "added_kN": self.added_kn}
        inputs |= {"tension_length_m": length, "mesh_cm2_m": MESH_SHARE * self.mesh.cm2_m, "bars_cm2": bars}
        inputs |= self.tie_terms if self.at_opening else {}
        name = f"{('bottom', 'top')[self.edge]} steel in {title(part)}"
        return [worst(name, walls.SPANDREL, force + self.added_kn, held, "kN", self.cuts.names, inputs, MORE_BARS)]

    def rules(self, rods: Sequence[Rod]) -> list[Check]:
        opening, over = self.spandrel.opening, is_lintel(self.spandrel)
        if not self.at_opening or opening.to_m - opening.from_m < walls.EDGE_BARS_FROM_M - 1e-6:
            return []
        name, least = f"bars {'over' if over else 'under'} {self.spandrel.name}", (walls.EDGE_CM2, walls.OVER_CM2)[over]
        placed = sum(area for area, _ in self._bars(rods))
        return [rule(name, walls.OPENING_BARS, least, placed, "cm2", "Add bars, and run them past the opening")]

    def options(self, rods: Sequence[Rod]) -> Iterator[list[Rod]]:
        site, opening, inward = self.site, self.spandrel.opening, 1 - 2 * self.edge
        is_in_slab = self.edge and abs(self._edge_m - site.height_m) < READ_M
        for count, bar in sizes(MOST_BARS):
            inset = site.cover_m + bar / 2000 + (SLAB_BARS_M if is_in_slab else READ_M)
            if count > 1 and inset + (count - 1) * PITCH_M > self.cuts.b_m / 2:
                continue
            levels = [self._edge_m + inward * (min(inset, self.cuts.b_m / 2) + i * PITCH_M) for i in range(count)]
            (first, leg), (last, other) = (
                self._end(levels, bar, jamb, way) for jamb, way in ((opening.from_m, -1), (opening.to_m, 1))
            )
            yield [
                Rod(
                    upright=False,
                    at_m=levels[0],
                    from_m=first,
                    to_m=last,
                    bar_mm=bar,
                    legs_m=(leg, other),
                    count=count,
                    step_m=inward * PITCH_M,
                    role="opening" if self.at_opening else "top" if self.edge else "bottom",
                    group=self.spandrel.name,
                )
            ]

    @property
    def _edge_m(self) -> float:
        return (self.spandrel.low_m, self.spandrel.high_m)[self.edge]

    def _run_m(self, bar_mm: float, level_m: float, bent: bool) -> float:
        """Past a jamb. Where the wall ends sooner the bar is bent, and need only be anchored (project rule)."""
        lb, opening = lb_m(self.site, bar_mm, level_m), self.spandrel.opening
        spread = walls.bar_extension_m(ah_m=opening.to_m - opening.from_m, bar_mm=bar_mm, lb_m=lb)
        return spread if self.at_opening and not bent else lb

    def _end(self, levels: Sequence[float], bar_mm: float, jamb_m: float, way: int) -> tuple[float, float]:
        """The station where the bars stop, and their leg."""
        site, middle = self.site, (self.spandrel.opening.from_m + self.spandrel.opening.to_m) / 2
        room = min(way * (site.room(False, z, middle, bar_mm)[way > 0] - jamb_m) for z in levels)
        if (run := rounded_up(self._run_m(bar_mm, max(levels), False))) <= room:
            return jamb_m + way * run, 0.0
        run = math.floor(100 * room + 1e-6) / 100
        low, high = site.room(True, jamb_m + way * run, levels[0], bar_mm)
        down, up = min(levels) - low, high - max(levels)
        hook = anchorage.hook_leg_m(bar_mm=bar_mm)
        wanted = rounded_up(max(self._run_m(bar_mm, max(levels), True) - run + 2 * bar_mm / 1000, hook))
        leg = min(wanted, math.floor(100 * max(down, up)) / 100)
        return jamb_m + way * run, (leg if up >= min(down, wanted) else -leg) * (leg >= hook)

    def _bars(self, rods: Sequence[Rod]) -> Iterator[tuple[float, float]]:
        """The area that each bar in this half can develop, and its distance from the edge."""
        opening = self.spandrel.opening
        for rod in rods:
            inset = (rod.at_m - self._edge_m) * (1 - 2 * self.edge)
            if not rod.upright and 0 < inset <= self.cuts.b_m / 2 + READ_M:
                runs = zip(rod.runs_m(opening.from_m, opening.to_m), rod.legs_m, strict=True)
                share = min(run / self._run_m(rod.bar_mm, rod.at_m, bool(leg)) for run, leg in runs)
                yield rod.cm2 * min(share, 1.0), inset


@dataclass(frozen=True, kw_only=True, eq=False)
class Web:
    """Shear by model I of NBR 6118, with the upright wires and any loose links as stirrups."""

    site: WallSite
    spandrel: Spandrel
    cuts: Cuts
    mesh: Mesh

    @property
    def d_m(self) -> float:
        return max(min(0.9 * self.cuts.b_m, self.cuts.b_m - self.site.cover_m - 0.005), self.cuts.b_m / 2)

    def checks(self, rods: Sequence[Rod]) -> list[Check]:
        site, cuts, d, v = self.site, self.cuts, self.d_m, abs(self.cuts.v_kn)
        concrete, t = site.concrete, site.t_m
        pitch = float(shear.pitch_max_m(vsd_kn=v.max(), vrd2_kn=self._strut_kn, d_m=d))
        steel = self.mesh.cm2_m * (self.mesh.pitch_m <= pitch) + self._links_cm2_m(rods, pitch)
        bare = max(
            walls.v_rd_kn(fck_mpa=site.fck_mpa, t_m=t, b_m=cuts.b_m, sigma_mpa=0.0),
            shear.v_rd1_kn(concrete=concrete, d_m=d, as_m2=0.0, bw_m=t),
        )
        enough = steel * walls.CM2 >= shear.asw_min_m2_m(concrete=concrete, bw_m=t)
        vc = shear.v_c_kn(concrete=concrete, bw_m=t, d_m=d) * (np.maximum(*cuts.ends_kn_m) > 0) * enough
        held = np.maximum(vc + shear.v_sw_kn(asw_m2_m=steel * walls.CM2, d_m=d), bare)
        inputs = self._inputs | {"Vc_kN": vc, "Asw_cm2_m": steel, "without_steel_kN": bare}
        return [worst(f"shear in {title(self.spandrel)}", shear.STIRRUPS, v, held, "kN", cuts.names, inputs, MORE_BARS)]

    def rules(self, rods: Sequence[Rod]) -> list[Check]:
        return []

    def concrete_checks(self) -> Iterator[Check]:
        site, cuts, name = self.site, self.cuts, title(self.spandrel)
        v, inputs = abs(cuts.v_kn), self._inputs
        yield worst(f"shear strut in {name}", shear.STRUT, v, self._strut_kn, "kN", cuts.names, inputs, STRONGER)
        stress = np.maximum(np.maximum(*cuts.ends_kn_m), 0.0) / site.t_m / KN_M2_PER_MPA
        limit = 0.85 * walls.fcd_kn_m2(fck_mpa=site.fck_mpa) / KN_M2_PER_MPA
        inputs |= {"Nd_kN": cuts.n_kn, "Md_kNm": cuts.m_knm}
        yield worst(f"compression in {name}", walls.CRUSHING, stress, limit, "MPa", cuts.names, inputs, STRONGER)

    def options(self, rods: Sequence[Rod]) -> Iterator[list[Rod]]:
        part, width = self.spandrel, self.spandrel.opening.to_m - self.spandrel.opening.from_m
        for bar, pitch in LINKS:
            count, inset = math.ceil(width / pitch - 1e-6), self.site.cover_m + bar / 2000
            leg = rounded_up(anchorage.hook_leg_m(bar_mm=bar))
            if self.cuts.b_m > 2 * inset + leg and width > 2 * leg:
                yield [
                    Rod(
                        upright=True,
                        at_m=part.opening.from_m + width / count * (first + 0.5),
                        from_m=part.low_m + inset,
                        to_m=part.high_m - inset,
                        bar_mm=bar,
                        legs_m=(way * leg, way * leg),
                        count=number,
                        step_m=width / count,
                        role="stirrup",
                        group=part.name,
                    )
                    for first, number, way in ((0, count // 2, 1), (count // 2, count - count // 2, -1))
                    if number
                ]

    @property
    def _strut_kn(self) -> float:
        return shear.v_rd2_kn(concrete=self.site.concrete, bw_m=self.site.t_m, d_m=self.d_m)

    @property
    def _inputs(self) -> dict[str, Array | float]:
        cuts, site = self.cuts, self.site
        return {"station_m": cuts.at_m, "h_m": cuts.b_m, "d_m": self.d_m, "t_m": site.t_m, "fck_mpa": site.fck_mpa}

    def _links_cm2_m(self, rods: Sequence[Rod], most_pitch_m: float) -> float:
        """At their widest gap."""
        part, reach, areas = self.spandrel, self.site.cover_m + 0.02, dict[float, float]()
        for rod in (one for one in rods if one.group != HANGERS):
            spans = rod.from_m <= part.low_m + reach and rod.to_m >= part.high_m - reach and all(rod.legs_m)
            if rod.upright and spans and part.opening.from_m < rod.at_m < part.opening.to_m:
                areas[round(rod.at_m, 3)] = areas.get(round(rod.at_m, 3), 0.0) + rod.cm2
        if not areas:
            return 0.0
        at = sorted(areas)
        gap = float(np.diff([2 * part.opening.from_m - at[0], *at, 2 * part.opening.to_m - at[-1]]).max().round(2))
        return min(areas.values()) / gap * (gap <= most_pitch_m)
