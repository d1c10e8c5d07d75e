"""The load that turns round an opening (NBR 16055 17.8), and the bars beside its jambs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from estribo.members.common.worst import rule, worst
from estribo.members.wall.cuts import level_sums
from estribo.members.wall.plane import MESH_KN_CM2, Mesh, n_rd_kn_m, rho_of
from estribo.members.wall.rods import BAR_KN_CM2, PITCH_M, READ_M, Rod, lb_m, rounded_up, sizes
from estribo.members.wall.site import STRONGER, WallSite
from estribo.members.wall.sizes import is_checked_as_wall
from estribo.members.wall.spandrels import MORE_BARS, is_lintel
from estribo.model.checks import Check
from estribo.model.geometry import Array
from estribo.model.walls import WallOpening
from estribo.model.walls.forces import WallForces
from estribo.model.walls.parts import Pier, Spandrel
from estribo.nbr import walls

MOST_BARS = 6
LEAST_BAND_M = 0.15


def dv_m(site: WallSite, spandrel: Spandrel) -> float:
    """The solid wall between an opening and a support or a free edge, or half of that up to the next opening."""
    opening, depth = spandrel.opening, spandrel.high_m - spandrel.low_m
    middle = (opening.from_m + opening.to_m) / 2
    if not is_lintel(spandrel):
        under, is_wall = site.below(middle)
        return (depth + under) / (2 if under < site.height_m / 2 else 1) if is_wall else depth
    if not any(0 <= one.stations(site.wall.at(middle)) <= one.length_m for one in site.above):
        return depth + site.wall.parapet_m
    over = site.above_m(middle)
    return (depth + over) / (2 if over < site.height_m - 0.1 else 1)


def is_close(site: WallSite, opening: WallOpening) -> bool:
    """Whether dv is under 0.75 ah, where the check is approximate."""
    own = (one for one in (*site.parts.lintels, *site.parts.sills) if one.opening == opening)
    return any(dv_m(site, one) < 0.75 * (opening.to_m - opening.from_m) for one in own)


@dataclass(frozen=True, kw_only=True, eq=False)
class Jamb:
    """The strip ah/2 wide beside an opening, or as much of it as there is."""

    site: WallSite
    name: str  # of the opening
    opening: WallOpening
    way: int  # -1 before the opening, 1 after it
    pier: Pier
    width_m: float
    names: tuple[str, ...]
    rd_kn: Array  # (combination, 1)
    mesh: Mesh

    @property
    def ah_m(self) -> float:
        return self.opening.to_m - self.opening.from_m

    @property
    def at_m(self) -> float:
        return self.opening.to_m if self.way > 0 else self.opening.from_m

    @property
    def title(self) -> str:
        return f"{'after' if self.way > 0 else 'before'} {self.name}"

    @property
    def limit_kn(self) -> float:
        return walls.r_limit_kn(fck_mpa=self.site.fck_mpa, t_m=self.site.t_m, ah_m=self.ah_m)

    def concrete_checks(self) -> Iterator[Check]:
        site, rd = self.site, self.rd_kn
        inputs = {"ah_m": self.ah_m, "t_m": site.t_m, "fck_mpa": site.fck_mpa, "Rd_kN": rd}
        yield worst(f"load {self.title}", walls.OPENING, rd, self.limit_kn, "kN", self.names, inputs, STRONGER)
        if is_close(site, self.opening) and is_checked_as_wall(site, self.pier):
            name, n_rd = f"buckling {self.title}", n_rd_kn_m(site, self.pier, self.mesh)
            inputs |= {"le_m": site.le_m(self.pier), "rho": rho_of(site, self.mesh)}
            yield worst(name, walls.NEAR_OPENING, 2 * rd / self.ah_m, n_rd, "kN/m", self.names, inputs, STRONGER)

    def checks(self, rods: Sequence[Rod]) -> list[Check]:
        """Only where the concrete alone is not enough."""
        if (excess := np.maximum(self.rd_kn - self.limit_kn / 2, 0.0)).max() <= 0:
            return []
        bars = self._cm2(rods)
        held = self.mesh.cm2_m * self.width_m * MESH_KN_CM2 + bars * BAR_KN_CM2
        inputs = {"ah_m": self.ah_m, "Rd_kN": self.rd_kn, "concrete_kN": self.limit_kn / 2, "strip_m": self.width_m}
        inputs |= {"mesh_cm2_m": self.mesh.cm2_m, "bars_cm2": bars}
        return [worst(f"steel {self.title}", walls.JAMB, excess, held, "kN", self.names, inputs, MORE_BARS)]

    def rules(self, rods: Sequence[Rod]) -> list[Check]:
        """A jamb that is the face of a cross wall is no free edge, and a cage has its own bars."""
        flush = self.pier.stretch.length_m < 1.5 * self.site.t_m
        if self.ah_m < walls.EDGE_BARS_FROM_M - 1e-6 or flush or self.pier.role == "column":
            return []
        remedy = "Add a bar, and run it past the opening"
        return [rule(f"bars {self.title}", walls.EDGE_BARS, walls.EDGE_CM2, self._cm2(rods), "cm2", remedy)]

    def options(self, rods: Sequence[Rod]) -> Iterator[list[Rod]]:
        site, stretch = self.site, self.pier.stretch
        for count, bar in sizes(MOST_BARS):
            inset = site.cover_m + bar / 2000 + READ_M
            last = inset + (count - 1) * PITCH_M
            if last <= min(self._band_m, stretch.length_m - inset):
                at = self.at_m + self.way * inset
                low, high = self._ends_m(rounded_up(self._run_m(bar)))
                step = self.way * PITCH_M
                yield [
                    Rod(
                        upright=True,
                        at_m=at,
                        from_m=low,
                        to_m=high,
                        bar_mm=bar,
                        count=count,
                        step_m=step,
                        role="jamb",
                        group=self.name,
                    )
                ]

    @property
    def _band_m(self) -> float:
        return max(min(self.ah_m, self.opening.head_m - self.opening.sill_m) / 2, LEAST_BAND_M)

    def _run_m(self, bar_mm: float) -> float:
        return walls.bar_extension_m(ah_m=self.ah_m, bar_mm=bar_mm, lb_m=lb_m(self.site, bar_mm))

    def _ends_m(self, run_m: float) -> tuple[float, float]:
        """That far past the opening, or as far as this storey goes."""
        top = self.site.height_m - self.site.cover_m - 0.01
        return max(self.opening.sill_m - run_m, 0.0), min(self.opening.head_m + run_m, top)

    def _cm2(self, rods: Sequence[Rod]) -> float:
        total = 0.0
        for rod in rods:
            if rod.upright and 0 < self.way * (rod.at_m - self.at_m) <= self._band_m + READ_M:
                low, high = self._ends_m(self._run_m(rod.bar_mm))
                total += rod.cm2 * (rod.from_m <= low + READ_M and rod.to_m >= high - READ_M)
        return total


def jambs(site: WallSite, name: str, opening: WallOpening, forces: WallForces, mesh: Mesh) -> Iterator[Jamb]:
    for pier in (one for one in site.piers if opening in site.beside(one)):
        way = 1 if pier.to_m > opening.to_m else -1
        width = min((opening.to_m - opening.from_m) / 2, pier.stretch.to_m - pier.stretch.from_m)
        first = opening.to_m if way > 0 else opening.from_m - width
        sums = level_sums(forces, first, first + width, opening.sill_m, opening.head_m)
        rd = np.max([one.n_kn for one in sums], axis=0, initial=0.0)[:, None]
        yield Jamb(
            site=site,
            name=name,
            opening=opening,
            way=way,
            pier=pier,
            width_m=width,
            names=forces.combinations,
            rd_kn=rd,
            mesh=mesh,
        )
