"""Bending across a wall, on a strip one metre wide: wind on a facade, a slab's moment, a flange, a parapet."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from estribo.members.column.blade_sections import strip_utilisation
from estribo.members.common.worst import worst
from estribo.members.wall.cuts import Cuts, strips
from estribo.members.wall.plane import HEAVIER, Mesh
from estribo.members.wall.rods import BAR_KN_CM2
from estribo.members.wall.site import WallSite
from estribo.members.wall.spandrels import is_lintel, title
from estribo.model.checks import Check, Clause
from estribo.model.geometry import Array
from estribo.model.walls.forces import WallForces
from estribo.model.walls.parts import LONGEST_FLANGE, Pier, Spandrel
from estribo.nbr import columns, wall_mesh, walls
from estribo.nbr.concrete import Concrete, Values
from estribo.section.polygon import Bar, rectangular

GAMMA_F = 1.4
FACADE_CP, PARAPET_CP = 1.2, 2.0  # net pressure coefficients, outside and inside together
GUARD_KN_M, GUARD_HEIGHT_M = 1.0, 1.1
PSI_0 = 0.6
USUAL_STOREY_M = 3.0
TIES_LEVER = 0.35  # of the thickness
OFF_CENTRE_M = 0.005  # the upright wires of a central mesh lie to one side of it


@dataclass(frozen=True, kw_only=True, eq=False)
class Bending:
    name: str
    clause: Clause
    names: tuple[str, ...]
    n_kn_m: Array
    m_knm_m: Array  # a magnitude, with second order
    inputs: dict[str, Values]
    level: bool = False  # the level wires resist it

    def used(self, site: WallSite, mesh: Mesh) -> Array:
        loads = np.stack([np.stack([self.n_kn_m, sense * self.m_knm_m], axis=-1) for sense in (1, -1)])
        return strip_utilisation(1.0, site.t_m, _layers(mesh), _concrete(site), loads).max(axis=0)

    def check(self, site: WallSite, mesh: Mesh) -> Check:
        inputs = self.inputs | {"nd_kN_m": self.n_kn_m, "Md_tot_kNm_m": self.m_knm_m, "t_m": site.t_m}
        inputs |= {"As_cm2_m": mesh.cm2_m, "layers": mesh.layers, "fck_mpa": site.fck_mpa}
        found = worst(self.name, self.clause, self.used(site, mesh), 1.0, "", self.names, inputs, HEAVIER)
        layers = _layers(mesh)
        return replace(found, section=rectangular(1.0, site.t_m, layers, _concrete(site))) if layers else found


def _layers(mesh: Mesh) -> tuple[Bar, ...]:
    """The wires count as CA-50."""
    area = round(mesh.cm2_m * walls.CM2 / max(mesh.layers, 1), 9)
    offsets = (-mesh.offset_m, mesh.offset_m) if mesh.layers > 1 else (OFF_CENTRE_M,)
    return tuple((0.0, round(y, 4), area) for y in offsets if area)


def _concrete(site: WallSite) -> Concrete:
    return replace(site.concrete, gamma_c=walls.GAMMA_C)


def wind_knm_m(site: WallSite, pier: Pier) -> float:
    """The design moment, with that of half the openings beside it. The wind is taken whole in every combination."""
    fixed = site.unbraced_m[pier.name] <= site.height_m and site.above_m((pier.from_m + pier.to_m) / 2)
    return (
        _pressure_kn_m2(site) * _width_m(site, pier) / pier.length_m * _span_m(site, pier) ** 2 / (12 if fixed else 8)
    )


def _width_m(site: WallSite, pier: Pier) -> float:
    return pier.length_m + sum(one.to_m - one.from_m for one in site.beside(pier)) / 2


def _span_m(site: WallSite, pier: Pier) -> float:
    """Beside a void it spans to the walls that hold it, if that is shorter."""
    l_m = site.unbraced_m[pier.name]
    level = {"two-edges": l_m, "four-edges": pier.length_m}.get(pier.support, 2 * _width_m(site, pier))
    return min(l_m, level) if l_m > site.height_m else l_m


def pier_bending(site: WallSite, pier: Pier, cuts: Cuts, forces: WallForces) -> Iterator[Bending]:
    """A pier that lies wholly beside a cross wall hands its wind to that wall, by its level wires."""
    b, l_m, windy = pier.length_m, site.unbraced_m[pier.name], _is_windy(site, site.unbraced_m[pier.name])
    sheltered = pier.support != "two-edges" and b <= (LONGEST_FLANGE + 0.5) * site.t_m
    wind = wind_knm_m(site, pier) * (not sheltered)
    if windy and sheltered:
        openings = sum(one.to_m - one.from_m for one in site.beside(pier))
        yield _level(site, f"wind along {pier.name}", _pressure_kn_m2(site) * b * (b + openings) / 2, {"b_m": b})
    elif windy and _span_m(site, pier) < l_m:
        yield _level(site, f"wind along {pier.name}", wind, {"b_m": b, "span_m": _span_m(site, pier)})
    if forces.bent:  # a canopy may load only a part of it
        span, levels = (pier.from_m, pier.to_m), (0.0, site.height_m)
        n, m = (strips(forces, x, span, levels, 1.0) for x in (forces.vertical_kn_m.mean(-1), forces.bending_knm_m))
        yield _strip(site, pier, f"bending across {pier.name}", cuts.names, n.values, wind, abs(m.values), m.where)
    elif windy and not sheltered:
        yield _strip(site, pier, f"wind across {pier.name}", cuts.names, cuts.mean_kn_m, wind, 0.0, _where(pier, cuts))


def flange_bending(site: WallSite, pier: Pier, cuts: Cuts, bent: bool) -> Bending:
    """As the most loaded strip of a wall-column's blade. NBR 6118 stops gamma_n at 14 cm; its line is carried on."""
    gamma_n = max(1.95 - 5 * site.t_m, 1.0)
    n, slab = gamma_n * np.maximum(*cuts.ends_kn_m), gamma_n * abs(cuts.m_out_knm) / cuts.b_m * bent
    where = _where(pier, cuts) | {"gamma_n": gamma_n}
    found = _strip(site, pier, f"{pier.name} as a column's flange", cuts.names, np.maximum(n, 0.0), 0.0, slab, where)
    return replace(found, clause=walls.FLANGE)


def spandrel_bending(site: WallSite, part: Spandrel, forces: WallForces) -> Iterator[Bending]:
    opening, name = part.opening, title(part)
    ah, h = opening.to_m - opening.from_m, part.high_m - part.low_m
    if _is_windy(site, site.height_m):
        glazed = min(ah, opening.head_m - opening.sill_m) / 2  # the depth of window whose wind it takes
        spanning = _pressure_kn_m2(site) * (h + glazed) / h * ah**2 / 12
        standing = _pressure_kn_m2(site) * h * (h / 2 + glazed)
        inputs: dict[str, Values] = {"ah_m": ah, "h_m": h, "window_m": glazed}
        if standing < spanning and _can_stand(site, part, standing):
            yield replace(_level(site, f"wind across {name}", standing, inputs), level=False)
        else:
            yield _level(site, f"wind across {name}", spanning, inputs)
    if forces.bent:  # what it loses of a slab's moment from edge to edge twists it toward its jambs
        found = strips(forces, forces.bending_knm_m, (opening.from_m, opening.to_m), (part.low_m, part.high_m), ah)
        twist = abs(found.values[:, :1] - found.values[:, -1:]) * ah / (4 * h)
        yield Bending(
            name=f"bending across {name}",
            clause=walls.BENDING,
            names=forces.combinations,
            n_kn_m=np.zeros(found.values.shape),
            m_knm_m=abs(found.values) + twist,
            inputs=found.where | {"M_slab_kNm_m": abs(found.values), "M_twist_kNm_m": twist},
        )


def _can_stand(site: WallSite, part: Spandrel, moment_knm_m: float) -> bool:
    """As a cantilever from a floor. A sill has its starters, and a lintel only the least ties to its slab."""
    span, storeys = (part.opening.from_m, part.opening.to_m), len(site.structure.storeys) - 1
    if not is_lintel(part):
        return site.index == 1 or site.is_held(site.index - 1, *span)
    ties = wall_mesh.least_vertical_cm2_m(t_m=site.t_m, storeys=storeys, layers=1)
    return site.is_held(site.index, *span) and moment_knm_m <= ties * BAR_KN_CM2 * TIES_LEVER * site.t_m


def _is_windy(site: WallSite, l_m: float) -> bool:
    """The compression formula is taken to cover the moment of 1 kN/m2 on 3 m, and no more."""
    return site.wall.external and site.wind_kn_m2 * max(l_m / USUAL_STOREY_M, 1.0) ** 2 > walls.MOST_WIND_KN_M2


def _pressure_kn_m2(site: WallSite) -> float:
    return GAMMA_F * FACADE_CP * site.wind_kn_m2 * site.wall.external


def _where(pier: Pier, cuts: Cuts) -> dict[str, Values]:
    return {"from_m": pier.from_m, "b_m": cuts.b_m, "level_m": cuts.at_m}


def _level(site: WallSite, name: str, moment_knm_m: float, inputs: dict[str, Values]) -> Bending:
    n, m, given = np.zeros((1, 1)), np.full((1, 1), moment_knm_m), inputs | {"q_kN_m2": site.wind_kn_m2}
    return Bending(name=name, clause=walls.BENDING, names=("",), n_kn_m=n, m_knm_m=m, inputs=given, level=True)


def _strip(
    site: WallSite,
    pier: Pier,
    name: str,
    names: tuple[str, ...],
    n: Array,
    wind: float,
    slab: Values,
    where: Mapping[str, Values],
) -> Bending:
    t, le, pressed = site.t_m, site.le_m(pier), np.maximum(n, 0.0)
    first = np.maximum(wind + slab, pressed * walls.least_eccentricity_m(t_m=t))
    nu = pressed / (t * walls.fcd_kn_m2(fck_mpa=site.fck_mpa))
    total = columns.by_curvature_knm(m1_knm=first, nd_kn=pressed, nu=nu, le_m=le, h_m=t)
    inputs = {**where, "le_m": le, "q_kN_m2": site.wind_kn_m2 * bool(wind), "M_wind_kNm_m": wind, "M_slab_kNm_m": slab}
    return Bending(name=name, clause=walls.BENDING, names=names, n_kn_m=n, m_knm_m=np.asarray(total), inputs=inputs)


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
