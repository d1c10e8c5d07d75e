"""A wall's piers and joints in its own plane: compression, shear, level tension and local loads."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from estribo.members.wall.cuts import Cuts, middles, snapped, upright_sums
from estribo.members.wall.site import STRONGER, THICKEN, WallSite
from estribo.members.wall.sizes import slenderness
from estribo.members.worst import worst
from estribo.model.checks import Check
from estribo.model.geometry import Array
from estribo.model.meshes import MESH_FYK_MPA
from estribo.model.wall_forces import WallForces
from estribo.model.wall_junctions import large_openings
from estribo.model.wall_parts import Pier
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


def n_rd_kn_m(site: WallSite, pier: Pier, mesh: Mesh) -> float:
    rho = walls.rho(as_cm2_m=mesh.cm2_m, t_m=site.t_m, layers=mesh.layers)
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
        "rho": walls.rho(as_cm2_m=mesh.cm2_m, t_m=t, layers=mesh.layers),
        "nd_max_kN_m": most,
        "nd_min_kN_m": least,
    }
    n_sd, n_rd = walls.n_sd_kn_m(nd_max_kn_m=most, nd_min_kn_m=least), n_rd_kn_m(site, pier, mesh)
    yield worst(f"compression in {pier.name}", walls.COMPRESSION, n_sd, n_rd, "kN/m", names, inputs, STRONGER)

    b = where["b_m"] = _web_m(pier, cuts)
    v, plain = abs(cuts.v_kn), _plain_kn(site, b, cuts.mean_kn_m)
    steel = b * walls.v_steel_kn_m(
        horizontal_cm2_m=mesh.cm2_m, vertical_cm2_m=mesh.cm2_m, nd_kn_m=cuts.mean_kn_m, fyk_mpa=MESH_FYK_MPA
    )
    inputs = where | {"nd_kN_m": cuts.mean_kn_m, "Vc_kN": plain, "As_cm2_m": mesh.cm2_m}
    yield worst(f"shear in {pier.name}", walls.SHEAR, v, np.maximum(plain, steel), "kN", names, inputs, HEAVIER)
    strut = shear.v_rd2_kn(concrete=site.concrete, bw_m=t, d_m=DEPTH_SHARE * b)
    inputs = where | {"d_m": DEPTH_SHARE * b}
    yield worst(f"shear strut in {pier.name}", shear.STRUT, v, strut, "kN", names, inputs, STRONGER)


def shear_need_cm2_m(site: WallSite, pier: Pier, cuts: Cuts) -> tuple[float, float]:
    """Horizontal and vertical."""
    b = _web_m(pier, cuts)
    needed = abs(cuts.v_kn) > _plain_kn(site, b, cuts.mean_kn_m)
    areas = walls.shear_steel_cm2_m(v_kn_m=abs(cuts.v_kn) / b, nd_kn_m=cuts.mean_kn_m, fyk_mpa=MESH_FYK_MPA)
    return float((areas[0] * needed).max()), float((areas[1] * needed).max())


def _web_m(pier: Pier, cuts: Cuts) -> float:
    """A stub shears together with its junction, out to the cross wall's far face."""
    return pier.stretch.length_m if cuts.uniform else cuts.b_m


def _plain_kn(site: WallSite, b_m: float, nd_kn_m: Array | float) -> Array:
    sigma = nd_kn_m / site.t_m / KN_M2_PER_MPA
    return np.asarray(walls.v_rd_kn(fck_mpa=site.fck_mpa, t_m=site.t_m, b_m=b_m, sigma_mpa=sigma))


class UprightCuts:
    """Over the whole height of the piers: beside each junction for shear, and away from the openings for tension."""

    def __init__(self, site: WallSite, forces: WallForces) -> None:
        self.site, self.names, height = site, forces.combinations, site.height_m
        stations = np.array(middles(forces.stations_m, 0.0, site.wall.length_m))
        solid = np.array([any(pier.from_m < at < pier.to_m for pier in site.piers) for at in stations])
        self.shears: dict[str, tuple[float, Array]] = {}
        for junction in site.parts.junctions:
            after = int(np.searchsorted(stations, snapped(forces.stations_m, junction.station_m)))
            if sides := [stations[i] for i in (after - 1, after) if 0 <= i < len(stations) and solid[i]]:
                shears = np.column_stack([abs(forces.upright(at, 0.0, height).v_kn) for at in sides])
                self.shears[junction.other] = junction.station_m, shears
        for one in large_openings(site.wall):  # their own bars serve their zones of influence
            solid &= abs(stations - (one.from_m + one.to_m) / 2) > one.to_m - one.from_m
        bands = [(i * height / BANDS, (i + 1) * height / BANDS) for i in range(BANDS)]
        self.places = np.array([(at, low) for at in stations[solid] for low, _ in bands]).reshape(-1, 2)
        sums = [upright_sums(forces, at, at, *band)[0] for at in stations[solid] for band in bands]
        self.tension_kn_m = np.array([-one.n_kn * BANDS / height for one in sums]).reshape(-1, len(self.names)).T

    @property
    def need_cm2_m(self) -> float:
        height = self.site.height_m
        v = max((float(shears.max()) for _, shears in self.shears.values()), default=0.0)
        joint = v / height / walls.shear_yield_kn_cm2(fyk_mpa=MESH_FYK_MPA) * (v > _plain_kn(self.site, height, 0.0))
        return max(float(joint), float(self.tension_kn_m.max(initial=0.0)) / MESH_KN_CM2)

    def checks(self, mesh: Mesh) -> Iterator[Check]:
        """The ties across a junction have rules of their own, which hold them to `need_cm2_m`."""
        site, height = self.site, self.site.height_m
        plain = _plain_kn(site, height, 0.0)
        steel = height * mesh.cm2_m * walls.shear_yield_kn_cm2(fyk_mpa=MESH_FYK_MPA)
        strut = shear.v_rd2_kn(concrete=site.concrete, bw_m=site.t_m, d_m=DEPTH_SHARE * height)
        capacity, remedy = min(max(float(plain), steel), strut), STRONGER if strut < steel else HEAVIER
        for other, (station, v) in self.shears.items():
            inputs = {"station_m": station, "l_m": height, "t_m": site.t_m, "fck_mpa": site.fck_mpa}
            inputs |= {"Vc_kN": float(plain), "As_cm2_m": mesh.cm2_m, "VRd2_kN": strut}
            yield worst(
                f"shear at the joint with {other}", walls.JUNCTION, v, capacity, "kN", self.names, inputs, remedy
            )
        if len(self.places):
            where = {"station_m": self.places[:, 0], "from_level_m": self.places[:, 1], "band_m": height / BANDS}
            pull, held = np.maximum(self.tension_kn_m, 0.0), mesh.cm2_m * MESH_KN_CM2
            given = where | {"As_cm2_m": mesh.cm2_m}
            yield worst("level tension", walls.TENSION, pull, held, "kN/m", self.names, given, HEAVIER)


def bearing_checks(site: WallSite, forces: WallForces) -> Iterator[Check]:
    limit = 0.85 * walls.fcd_kn_m2(fck_mpa=site.fck_mpa) / KN_M2_PER_MPA
    for one in forces.bearings:
        n = np.maximum(one.n_kn, 0.0)[:, None]
        stress = n / (one.width_m * site.t_m) / KN_M2_PER_MPA
        inputs = {"station_m": one.station_m, "width_m": one.width_m, "t_m": site.t_m, "fck_mpa": site.fck_mpa}
        name, remedy = f"contact under {one.mark}", f"{STRONGER}, or widen {one.mark}"
        yield worst(name, walls.CONTACT, stress, limit, "MPa", forces.combinations, inputs | {"Nd_kN": n}, remedy)
