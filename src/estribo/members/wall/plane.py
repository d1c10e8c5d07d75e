"""A wall's piers and joints in its own plane: compression, shear and level tension."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from estribo.members.common.worst import worst
from estribo.members.wall.cuts import Cuts, middles, snapped, upright_sums
from estribo.members.wall.site import STRONGER, THICKEN, WallSite
from estribo.members.wall.sizes import slenderness
from estribo.model.checks import Check
from estribo.model.geometry import Array, Mask
from estribo.model.meshes import MESH_FYK_MPA
from estribo.model.walls.forces import WallForces
from estribo.model.walls.junctions import Junction, large_openings
from estribo.model.walls.parts import Pier
from estribo.nbr import shear, walls
from estribo.nbr.concrete import KN_M2_PER_MPA

MESH_KN_CM2 = walls.yield_kn_cm2(fyk_mpa=MESH_FYK_MPA)
HEAVIER = f"Use a heavier mesh. If there is none: {THICKEN.lower()}"
DEPTH_SHARE = 0.8  # d, of a length whose steel is spread along it
BANDS = 3  # level tension is averaged over thirds of the height


@dataclass(frozen=True, kw_only=True)
class Mesh:
    """What the checks count of a wall's mesh."""

    cm2_m: float  # each way, all layers together
    layers: int
    pitch_m: float
    offset_m: float  # of each layer from the middle plane


def rho_of(site: WallSite, mesh: Mesh) -> float:
    return walls.rho(as_cm2_m=mesh.cm2_m, t_m=site.t_m, layers=mesh.layers)


def n_rd_kn_m(site: WallSite, pier: Pier, mesh: Mesh) -> float:
    rho = rho_of(site, mesh)
    return walls.n_rd_kn_m(fck_mpa=site.fck_mpa, t_m=site.t_m, rho=rho, slenderness=slenderness(site, pier))


def pier_checks(site: WallSite, pier: Pier, cuts: Cuts, mesh: Mesh) -> Iterator[Check]:
    t, b, names = site.t_m, cuts.b_m, cuts.names
    where = {"from_m": pier.from_m, "b_m": b, "t_m": t, "level_m": cuts.at_m, "fck_mpa": site.fck_mpa}
    most, least = np.maximum(*cuts.ends_kn_m), np.minimum(*cuts.ends_kn_m)
    inputs = where | {
        "l_m": site.unbraced_m[pier.name],
        "held_edges": {"two-edges": 0, "four-edges": 2}.get(pier.support, 1),
        "le_m": site.le_m(pier),
        "lambda": slenderness(site, pier),
        "rho": rho_of(site, mesh),
        "nd_max_kN_m": most,
        "nd_min_kN_m": least,
    }
    n_sd, n_rd = walls.n_sd_kn_m(nd_max_kn_m=most, nd_min_kn_m=least), n_rd_kn_m(site, pier, mesh)
    yield worst(f"compression in {pier.name}", walls.COMPRESSION, n_sd, n_rd, "kN/m", names, inputs, STRONGER)

    b = where["b_m"] = _web_m(pier, cuts)
    wires = mesh.cm2_m * _has_wires(site, pier, cuts)
    v, plain = abs(cuts.v_kn), _plain_kn(site, b, cuts.mean_kn_m)
    steel = b * walls.v_steel_kn_m(
        horizontal_cm2_m=wires, vertical_cm2_m=wires, nd_kn_m=cuts.mean_kn_m, fyk_mpa=MESH_FYK_MPA
    )
    inputs = where | {"nd_kN_m": cuts.mean_kn_m, "Vc_kN": plain, "As_cm2_m": wires}
    remedy = HEAVIER if site.is_meshed(pier) else f"{THICKEN}, or move the opening beside it"
    yield worst(f"shear in {pier.name}", walls.SHEAR, v, np.maximum(plain, steel), "kN", names, inputs, remedy)
    strut = shear.v_rd2_kn(concrete=site.concrete, bw_m=t, d_m=DEPTH_SHARE * b)
    inputs = where | {"d_m": DEPTH_SHARE * b}
    yield worst(f"shear strut in {pier.name}", shear.STRUT, v, strut, "kN", names, inputs, STRONGER)


def shear_need_cm2_m(site: WallSite, pier: Pier, cuts: Cuts) -> tuple[float, float]:
    """Horizontal and vertical."""
    b = _web_m(pier, cuts)
    needed = (abs(cuts.v_kn) > _plain_kn(site, b, cuts.mean_kn_m)) & _has_wires(site, pier, cuts)
    areas = walls.shear_steel_cm2_m(v_kn_m=abs(cuts.v_kn) / b, nd_kn_m=cuts.mean_kn_m, fyk_mpa=MESH_FYK_MPA)
    return float((areas[0] * needed).max()), float((areas[1] * needed).max())


def _has_wires(site: WallSite, pier: Pier, cuts: Cuts) -> Mask:
    """By cut. In a narrow stretch they are anchored only where a lintel or a sill adjoins it."""
    spandrels = (one for one in (*site.parts.lintels, *site.parts.sills) if one.opening in site.beside(pier))
    adjoined = [(one.low_m <= cuts.at_m) & (cuts.at_m <= one.high_m) for one in spandrels]
    return np.asarray(np.any([np.full(len(cuts.at_m), site.is_meshed(pier)), *adjoined], axis=0))


def _web_m(pier: Pier, cuts: Cuts) -> float:
    """A stub shears together with its junction, out to the cross wall's far face."""
    return pier.stretch.length_m if cuts.uniform else cuts.b_m


def _plain_kn(site: WallSite, b_m: float, nd_kn_m: Array | float) -> Array:
    sigma = nd_kn_m / site.t_m / KN_M2_PER_MPA
    return np.asarray(walls.v_rd_kn(fck_mpa=site.fck_mpa, t_m=site.t_m, b_m=b_m, sigma_mpa=sigma))


@dataclass(frozen=True, eq=False)
class Joint:
    """The upright section beside a cross wall."""

    junction: Junction
    v_kn: Array  # (combination, side)
    l_m: float  # over which both walls are solid
    tied: bool  # both have room to anchor steel across it

    def need_cm2_m(self, site: WallSite) -> float:
        v = float(self.v_kn.max())
        needed = self.tied and v > _plain_kn(site, self.l_m, 0.0)
        return v / self.l_m / walls.shear_yield_kn_cm2(fyk_mpa=MESH_FYK_MPA) if needed else 0.0

    def check(self, site: WallSite, mesh: Mesh, names: tuple[str, ...]) -> Check:
        plain, wires = float(_plain_kn(site, self.l_m, 0.0)), mesh.cm2_m * self.tied
        steel = self.l_m * wires * walls.shear_yield_kn_cm2(fyk_mpa=MESH_FYK_MPA)
        strut = shear.v_rd2_kn(concrete=site.concrete, bw_m=site.t_m, d_m=DEPTH_SHARE * self.l_m)
        inputs = {"station_m": self.junction.station_m, "l_m": self.l_m, "t_m": site.t_m, "fck_mpa": site.fck_mpa}
        inputs |= {"Vc_kN": plain, "As_cm2_m": wires, "VRd2_kN": strut}
        name, remedy = f"shear at the joint with {self.junction.other}", HEAVIER if 0 < steel <= strut else STRONGER
        return worst(name, walls.JUNCTION, self.v_kn, min(max(plain, steel), strut), "kN", names, inputs, remedy)


class UprightCuts:
    """Over the whole height of the piers: beside each junction for shear, and away from the openings for tension."""

    def __init__(self, site: WallSite, forces: WallForces) -> None:
        self.site, self.names, height = site, forces.combinations, site.height_m
        stations = np.array(middles(forces.stations_m, 0.0, site.wall.length_m))
        solid = np.array([any(pier.from_m < at < pier.to_m for pier in site.piers) for at in stations])
        self.joints: list[Joint] = []
        for junction in site.parts.junctions:
            after = int(np.searchsorted(stations, snapped(forces.stations_m, junction.station_m)))
            if sides := [stations[i] for i in (after - 1, after) if 0 <= i < len(stations) and solid[i]]:
                shears = np.column_stack([abs(forces.upright(at, 0.0, height).v_kn) for at in sides])
                own = (pier for pier in site.piers if pier.from_m < sides[0] < pier.to_m)
                solid_m, tied = site.joint(junction)
                self.joints.append(Joint(junction, shears, solid_m, tied and all(map(site.is_meshed, own))))
        for one in large_openings(site.wall):  # their own bars serve their zones of influence
            solid &= abs(stations - (one.from_m + one.to_m) / 2) > one.to_m - one.from_m
        bands = [(i * height / BANDS, (i + 1) * height / BANDS) for i in range(BANDS)]
        self.places = np.array([(at, low) for at in stations[solid] for low, _ in bands]).reshape(-1, 2)
        sums = [upright_sums(forces, at, at, *band)[0] for at in stations[solid] for band in bands]
        self.tension_kn_m = np.array([-one.n_kn * BANDS / height for one in sums]).reshape(-1, len(self.names)).T

    @property
    def need_cm2_m(self) -> float:
        joints = (one.need_cm2_m(self.site) for one in self.joints)
        return max([float(self.tension_kn_m.max(initial=0.0)) / MESH_KN_CM2, *joints])

    def checks(self, mesh: Mesh) -> Iterator[Check]:
        """The ties across a junction have rules of their own, which hold them to `need_cm2_m`."""
        height = self.site.height_m
        yield from (one.check(self.site, mesh, self.names) for one in self.joints)
        if len(self.places):
            where = {"station_m": self.places[:, 0], "from_level_m": self.places[:, 1], "band_m": height / BANDS}
            pull, held = np.maximum(self.tension_kn_m, 0.0), mesh.cm2_m * MESH_KN_CM2
            given = where | {"As_cm2_m": mesh.cm2_m}
            yield worst("level tension", walls.TENSION, pull, held, "kN/m", self.names, given, HEAVIER)
