"""Bending across a wall, on a strip one metre wide: wind on a facade, a slab's moment, and a parapet."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from estribo.members.column.blade_sections import strip_utilisation
from estribo.members.wall.cuts import Cuts
from estribo.members.wall.plane import HEAVIER, Mesh
from estribo.members.wall.site import WallSite
from estribo.members.worst import worst
from estribo.model.checks import Check, Clause
from estribo.model.geometry import Array
from estribo.model.wall_parts import LONGEST_FLANGE, Pier
from estribo.nbr import columns, walls
from estribo.nbr.concrete import Values

GAMMA_F = 1.4
FACADE_CP, PARAPET_CP = 1.2, 2.0  # net pressure coefficients, outside and inside together
GUARD_KN_M, GUARD_HEIGHT_M = 1.0, 1.1
PSI_0 = 0.6
OFF_CENTRE_M = 0.005  # the upright wires of a central mesh lie to one side of it


@dataclass(frozen=True, kw_only=True, eq=False)
class Bending:
    name: str
    clause: Clause
    names: tuple[str, ...]
    n_kn_m: Array
    m_knm_m: Array  # a magnitude, with second order
    inputs: dict[str, Values]

    def used(self, site: WallSite, mesh: Mesh) -> Array:
        """The wires count as CA-50."""
        area = round(mesh.cm2_m * walls.CM2 / max(mesh.layers, 1), 9)
        offsets = (-mesh.offset_m, mesh.offset_m) if mesh.layers > 1 else (OFF_CENTRE_M,)
        layers = tuple((0.0, round(y, 4), area) for y in offsets if area)
        loads = np.stack([np.stack([self.n_kn_m, sense * self.m_knm_m], axis=-1) for sense in (1, -1)])
        concrete = replace(site.concrete, gamma_c=walls.GAMMA_C)
        return strip_utilisation(1.0, site.t_m, layers, concrete, loads).max(axis=0)

    def check(self, site: WallSite, mesh: Mesh) -> Check:
        inputs = self.inputs | {"nd_kN_m": self.n_kn_m, "Md_tot_kNm_m": self.m_knm_m, "t_m": site.t_m}
        inputs |= {"As_cm2_m": mesh.cm2_m, "layers": mesh.layers, "fck_mpa": site.fck_mpa}
        return worst(self.name, self.clause, self.used(site, mesh), 1.0, "", self.names, inputs, HEAVIER)


def wind_knm_m(site: WallSite, pier: Pier) -> float:
    """The design moment, with that of half the openings beside it. The wind is taken whole in every combination."""
    if not site.wall.external:
        return 0.0
    b, span = pier.length_m, site.unbraced_m[pier.name]
    width = b + sum(one.to_m - one.from_m for one in site.beside(pier)) / 2
    pressure = GAMMA_F * FACADE_CP * site.wind_kn_m2
    if span > site.height_m:  # beside a void it spans to the walls that hold it, if that is shorter
        span = min(span, {"two-edges": span, "four-edges": b}.get(pier.support, 2 * width))
        return pressure * width / b * span**2 / 8
    return pressure * width / b * span**2 / (12 if site.above_m((pier.from_m + pier.to_m) / 2) else 8)


def pier_bending(site: WallSite, pier: Pier, cuts: Cuts, bent: bool) -> Iterator[Bending]:
    """A pier that lies wholly beside a cross wall hands its wind to that wall."""
    sheltered = pier.support != "two-edges" and pier.length_m <= (LONGEST_FLANGE + 0.5) * site.t_m
    windy = site.wall.external and site.wind_kn_m2 > walls.MOST_WIND_KN_M2 and not sheltered
    if not windy and not bent:
        return
    t, le, n, wind = site.t_m, site.le_m(pier), cuts.mean_kn_m, wind_knm_m(site, pier) * (not sheltered)
    pressed, slab = np.maximum(n, 0.0), abs(cuts.m_out_knm) / cuts.b_m * bent
    first = np.maximum(wind + slab, pressed * walls.least_eccentricity_m(t_m=t))
    nu = pressed / (t * walls.fcd_kn_m2(fck_mpa=site.fck_mpa))
    total = columns.by_curvature_knm(m1_knm=first, nd_kn=pressed, nu=nu, le_m=le, h_m=t)
    inputs: dict[str, Values] = {"from_m": pier.from_m, "b_m": cuts.b_m, "level_m": cuts.at_m, "le_m": le}
    inputs |= {"q_kN_m2": site.wind_kn_m2 * site.wall.external, "M_wind_kNm_m": wind, "M_slab_kNm_m": slab}
    name = f"{'bending across' if bent else 'wind across'} {pier.name}"
    yield Bending(name=name, clause=walls.BENDING, names=cuts.names, n_kn_m=n, m_knm_m=np.asarray(total), inputs=inputs)


def parapet_bending(site: WallSite) -> Iterator[Bending]:
    """Its own weight, which helps, is left out."""
    if h := site.wall.parapet_m:
        wind, guard = PARAPET_CP * site.wind_kn_m2 * h**2 / 2, GUARD_KN_M * min(h, GUARD_HEIGHT_M)
        moment = GAMMA_F * (max(wind, guard) + PSI_0 * min(wind, guard))
        yield Bending(
            name="bending of the parapet",
            clause=walls.PARAPET,
            names=("",),
            n_kn_m=np.zeros((1, 1)),
            m_knm_m=np.full((1, 1), moment),
            inputs={"h_m": h, "q_kN_m2": site.wind_kn_m2, "M_wind_kNm_m": wind, "M_guard_kNm_m": guard},
        )
