"""Local loads: under a beam or a column, where a wall arches onto its supports, and where a beam hangs in a lintel."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from estribo.members.common.worst import worst
from estribo.members.wall.cuts import Cuts, strips
from estribo.members.wall.plane import HEAVIER, MESH_KN_CM2, Mesh, n_rd_kn_m, rho_of
from estribo.members.wall.rods import BAR_KN_CM2, PITCH_M, Rod, rounded_up, sizes
from estribo.members.wall.site import STRONGER, THICKEN, WallSite
from estribo.members.wall.sizes import is_checked_as_wall
from estribo.model.checks import Check
from estribo.model.walls.forces import WallBearing, WallForces
from estribo.model.walls.parts import SHORTEST_WALL, Pier, Spandrel
from estribo.nbr import anchorage, walls
from estribo.nbr.concrete import KN_M2_PER_MPA

NARROW, STRIP = 3, 5  # widths, in thicknesses
PEAK = 4 / 3  # times nRd: the most that the compression formula lets one end of a pier carry
HANGERS = "hangers"  # their group. They do not count as stirrups too
MOST_HANGERS = 12


class LocalStrips:
    """One linear law over a long pier spreads a point load, or the feet of an arch, along all of it."""

    def __init__(self, site: WallSite, pier: Pier, forces: WallForces, cuts: Cuts | None) -> None:
        """A column has no `cuts`."""
        self.site, self.pier, self.names = site, pier, forces.combinations
        span, cells = (pier.from_m, pier.to_m), forces.vertical_kn_m.mean(axis=-1)
        self.strips = found = strips(forces, cells, span, (0.0, site.height_m), STRIP * site.t_m)
        self.narrow = strips(forces, cells, span, (0.0, site.height_m), NARROW * site.t_m)
        self.pull_kn_m = np.zeros(found.values.shape)
        if cuts and pier.length_m >= SHORTEST_WALL * site.t_m:
            first, last = (one[:, :1] for one in cuts.ends_kn_m)
            linear = first + (last - first) * (found.station_m - pier.from_m) / pier.length_m
            # Where the linear law has tension, the pier's end has steel for it.
            self.pull_kn_m = np.maximum(-found.values, 0.0) * (linear >= 0) * (found.level_m == 0)

    @property
    def need_cm2_m(self) -> float:
        return float(self.pull_kn_m.max()) / MESH_KN_CM2

    def checks(self, mesh: Mesh) -> Iterator[Check]:
        site, pier, found = self.site, self.pier, self.strips
        given = {"t_m": site.t_m, "fck_mpa": site.fck_mpa}
        limit, pressed = 0.85 * walls.fcd_kn_m2(fck_mpa=site.fck_mpa) * site.t_m, np.maximum(self.narrow.values, 0.0)
        name, inputs = f"local compression in {pier.name}", self.narrow.where | given
        yield worst(name, walls.LOCAL, pressed, limit, "kN/m", self.names, inputs, STRONGER)
        if is_checked_as_wall(site, pier):
            pressed = np.maximum(found.values, 0.0) * (abs(found.level_m - site.height_m / 2) <= site.height_m / 4)
            name, inputs = f"local buckling in {pier.name}", found.where | given
            inputs |= {"le_m": site.le_m(pier), "rho": rho_of(site, mesh)}
            limit = PEAK * n_rd_kn_m(site, pier, mesh)
            yield worst(name, walls.LOCAL_BUCKLING, pressed, limit, "kN/m", self.names, inputs, STRONGER)
        if self.need_cm2_m:
            name, held = f"local tension under {pier.name}", mesh.cm2_m * MESH_KN_CM2
            inputs = found.where | {"As_cm2_m": mesh.cm2_m}
            yield worst(name, walls.TENSION, self.pull_kn_m, held, "kN/m", self.names, inputs, HEAVIER)


def bearing_checks(site: WallSite, forces: WallForces) -> Iterator[Check]:
    limit = 0.85 * walls.fcd_kn_m2(fck_mpa=site.fck_mpa) / KN_M2_PER_MPA
    for one in forces.bearings:
        n = np.maximum(one.n_kn, 0.0)[:, None]
        stress = n / (one.width_m * site.t_m) / KN_M2_PER_MPA
        inputs = {"station_m": one.station_m, "width_m": one.width_m, "t_m": site.t_m, "fck_mpa": site.fck_mpa}
        name, remedy = f"contact under {one.mark}", f"{STRONGER}, or widen {one.mark}"
        yield worst(name, walls.CONTACT, stress, limit, "MPa", forces.combinations, inputs | {"Nd_kN": n}, remedy)


@dataclass(frozen=True, kw_only=True, eq=False)
class Hanger:
    """The links that lift a beam's reaction to the top of the lintel that it meets."""

    site: WallSite
    lintel: Spandrel
    bearing: WallBearing
    beam_depth_m: float
    names: tuple[str, ...]

    @property
    def h_m(self) -> float:
        return self.lintel.high_m - self.lintel.low_m

    @property
    def zone_m(self) -> tuple[float, float]:
        """Half the lintel's depth to each side of the beam's axis, or the beam's width."""
        at, reach, inset = self.bearing.station_m, max(self.h_m, self.bearing.width_m) / 2, self.site.cover_m + 0.01
        return max(at - reach, self.site.extent[0] + inset), min(at + reach, self.site.extent[1] - inset)

    def checks(self, rods: Sequence[Rod]) -> list[Check]:
        (first, last), part, reach = self.zone_m, self.lintel, self.site.cover_m + 0.02
        links = (rod for rod in rods if rod.group == HANGERS and rod.upright and all(rod.legs_m))
        tall = (rod for rod in links if rod.from_m <= part.low_m + reach and rod.to_m >= part.high_m - reach)
        bars = sum(rod.cm2 for rod in tall if first <= rod.at_m <= last)
        n = np.maximum(self.bearing.n_kn, 0.0)[:, None]
        inputs = {"station_m": self.bearing.station_m, "h_m": self.h_m, "beam_h_m": self.beam_depth_m}
        given, lifted = inputs | {"Rd_kN": n, "bars_cm2": bars}, n * min(self.beam_depth_m / self.h_m, 1.0)
        name = f"hangers for {self.bearing.mark}"
        remedy = f"Add links of the group {HANGERS}. If there is no room: {THICKEN.lower()}, or move the opening"
        return [worst(name, walls.HANGERS, lifted, bars * BAR_KN_CM2, "kN", self.names, given, remedy)]

    def rules(self, rods: Sequence[Rod]) -> list[Check]:
        return []

    def options(self, rods: Sequence[Rod]) -> Iterator[list[Rod]]:
        (first, last), part = self.zone_m, self.lintel
        for count, bar in sizes(MOST_HANGERS):
            inset, leg = self.site.cover_m + bar / 2000, rounded_up(anchorage.hook_leg_m(bar_mm=bar))
            if count * PITCH_M <= last - first and self.h_m > 2 * inset + leg:
                leg *= 1 if first + last < sum(self.site.extent) else -1
                start = (first + last - (count - 1) * PITCH_M) / 2
                rod = Rod(upright=True, at_m=start, from_m=part.low_m + inset, to_m=part.high_m - inset, bar_mm=bar)
                yield [replace(rod, legs_m=(leg, leg), count=count, step_m=PITCH_M, role="stirrup", group=HANGERS)]


def hangers(site: WallSite, forces: WallForces) -> Iterator[Hanger]:
    depths = {beam.mark: beam.depth_m for beam in site.structure.storeys[site.index].beams}
    for lintel, one in product(site.parts.lintels, forces.bearings):
        if one.mark in depths and lintel.opening.from_m < one.station_m < lintel.opening.to_m:
            yield Hanger(
                site=site, lintel=lintel, bearing=one, beam_depth_m=depths[one.mark], names=forces.combinations
            )
