"""Rough guesses at a group in other sizes, under its present forces. They only steer: every size is designed."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from operator import ge
from typing import Any

import numpy as np

from estribo.layout.ribs import least_topping_m, moulds_for
from estribo.model.bars import STEEL_KG_M3
from estribo.model.geometry import Array
from estribo.model.settings import Settings
from estribo.model.structure import Beam, Column, Slab
from estribo.nbr.columns import LEAST_AREA_M2
from estribo.nbr.concrete import KN_M2_PER_MPA, Concrete, fyd_mpa
from estribo.nbr.ribs import rib_inertia_m4, self_weight_kn_m2
from estribo.resize.columns import LONGEST_SIDE_M, MOST_ELONGATION
from estribo.resize.floors import DEEPEST_BEAM_M, MOST_SLENDER, WIDEST_FOR_HEADROOM_M, WIDTHS_M
from estribo.study.groups import Group, Size

FYD = fyd_mpa() * KN_M2_PER_MPA
CARRIED_KN_M2 = 4.5  # on a usual slab, besides its own weight
SIDES_M = (0.14, 0.19, *(step / 20 for step in range(5, 61)))
DEPTHS_M = tuple(step / 20 for step in range(6, 31))


@dataclass(frozen=True, kw_only=True)
class Estimate:
    """For each metre of a beam or column, or each square metre of a slab."""

    concrete_m3: float
    steel_kg: float
    formwork_m2: float
    stiffness: tuple[float, float]  # against sway along x and along y
    sag: float = 0.0  # in proportion to its deflection
    strain: float = 0.0  # above 1 it is likely to fail, or to have no room for its bars


def other_sizes(group: Group, member: Any, settings: Settings) -> list[Size]:
    """Usual ones near its own, that its place allows."""
    if group.kind == "slab":
        found = (
            _moulds(member, settings) if member.ribs else ((round(group.size[0] + x / 100, 3),) for x in range(-4, 3))
        )
    else:
        found = _column_sizes(member) if group.kind == "column" else _beam_sizes(group)
    least = [min(pair) - 1e-6 for pair in zip(group.least, group.size, strict=False)]
    return [size for size in dict.fromkeys(found) if size != group.size and all(map(ge, size, least))]


def _beam_sizes(group: Group) -> Iterator[Size]:
    width, depth = group.size
    widest, deepest = max(width, WIDEST_FOR_HEADROOM_M), max(depth, min(group.deepest_m, DEEPEST_BEAM_M))
    widths = (width, *(b for b in WIDTHS_M if 0.4 * width <= b <= widest and abs(b - width) > 0.015))
    depths = (depth, *(h for h in DEPTHS_M if abs(h - depth) < 0.21 and h <= deepest + 1e-3))
    return ((b, h) for b, h in product(widths, depths) if h / b <= max(MOST_SLENDER, depth / width) + 1e-6)


def _column_sizes(column: Column) -> Iterator[Size]:
    """The architect's are not turned."""
    bx, by = column.bx_m, column.by_m
    near = (
        [side, *(x for x in SIDES_M if 0.6 * side <= x <= 1.35 * side and abs(x - side) > 0.015)] for side in (bx, by)
    )
    longest, most = max(bx, by, LONGEST_SIDE_M), max(bx / by, by / bx, MOST_ELONGATION)
    for size in product(*near):
        usual = max(size) <= min(longest, most * min(size)) + 1e-6 and math.prod(size) >= LEAST_AREA_M2
        if usual and (size[0] == size[1] or not column.round):
            if column.origin != "architect":
                yield from (size, size[::-1])
            elif (size[0] - size[1]) * (bx - by) >= 0:
                yield size


def _moulds(slab: Slab, settings: Settings) -> Iterator[Size]:
    assert slab.ribs
    least_m = least_topping_m(settings, slab.ribs.lattice)
    for mould in moulds_for(settings, slab.ribs.lattice):
        for topping_m in (max(mould.topping_m, least_m), max(mould.topping_m, slab.ribs.topping_m)):
            if abs((depth_m := round(mould.height_m + topping_m, 4)) - slab.thickness_m) < 0.08:
                yield depth_m, topping_m, mould.spacing_m, mould.width_m


def estimate(group: Group, member: Any, size: Size, concrete: Concrete) -> Estimate:
    rows = np.array(group.demands)
    if group.kind == "beam":
        return _beam(rows, member, size, concrete)
    return _slab(rows, member, size, concrete) if group.kind == "slab" else _column(rows, member, size, concrete)


def _bending(moments: Array, b: float, d: float, concrete: Concrete) -> tuple[Array, Array]:
    """The steel's area, and the moment over that at the limit of ductility."""
    mu = moments / (b * d * d * concrete.fcd_mpa * KN_M2_PER_MPA)
    return moments / (d * (0.5 + 0.5 * np.sqrt(1 - np.minimum(mu, 0.3) / 0.425)) * FYD), mu / 0.25


def _mean(areas: Array) -> float:
    """The bars of a peak, which is the last, run on well beyond it."""
    return float(0.85 * areas[:-1].mean() + 0.15 * areas[-1])


def _anchored(concrete: Concrete) -> float:
    """Bars run on past the moments that they resist, the further the weaker the concrete."""
    return 1.1 + 0.6 / concrete.fctm_mpa


def _least_rho(concrete: Concrete) -> float:
    return max(0.0015, 0.00051 * concrete.fctm_mpa)


def _beam(rows: Array, beam: Beam, size: Size, concrete: Concrete) -> Estimate:
    (sagging, hogging, shear), (b, h), d = rows.T, size, size[1] - 0.055
    drawn = max(b * h**3 / (beam.width_m * beam.depth_m**3), 1.0) ** 0.12  # a stiffer beam draws more moment
    top, ductility = _bending(drawn * hogging, b, d, concrete)
    bottom = np.maximum(_bending(sagging, b + 0.3, d, concrete)[0], _least_rho(concrete) * b * h)
    vc = 0.6 * concrete.fctd_mpa * KN_M2_PER_MPA * b * d
    legs = np.maximum((shear - vc) / (0.9 * d * FYD), max(0.0004 * concrete.fctm_mpa * b, 4e-5 / min(0.6 * d, 0.3)))
    area = _anchored(concrete) * (np.maximum(top, 1e-4) + np.maximum(bottom, 1e-4)) + legs * (b + h - 0.07)
    strut = shear[-1] / (0.24 * concrete.alpha_v2 * concrete.fcd_mpa * KN_M2_PER_MPA * b * d)
    crowding = max(top[-1], bottom[-1]) / (0.023 * (b - 0.06) * h)
    return Estimate(
        concrete_m3=b * (h - 0.08),  # what it gives up of a slab's depth is filled by that slab
        steel_kg=STEEL_KG_M3 * (_mean(area) + 0.002 * b * h * (h > 0.601)),
        formwork_m2=2 * h + b / 2,
        stiffness=(b**0.85 * h**3,) * 2,
        sag=1 / (b**0.6 * h**3 * concrete.fck_mpa**0.6),
        strain=max(ductility[-1], strut, crowding),
    )


def _slab(rows: Array, slab: Slab, size: Size, concrete: Concrete) -> Estimate:
    h, was_kn_m2 = size[0], 25 * slab.thickness_m
    weight, inertia, web = 25 * h, h**3 / 12, 1.0
    if slab.ribs:
        ribs = replace(slab.ribs, topping_m=size[1], spacing_m=size[2], width_m=size[3])
        weight, was_kn_m2 = self_weight_kn_m2(ribs, h_m=h), self_weight_kn_m2(slab.ribs, h_m=slab.thickness_m)
        inertia, web = rib_inertia_m4(ribs, h_m=h) / ribs.spacing_m, weight / 25 / h
    load = (weight + CARRIED_KN_M2) / (was_kn_m2 + CARRIED_KN_M2)
    (bottom, top), ductility = _bending(load * rows.T, 1.0, h - 0.035, concrete)
    least = _least_rho(concrete) * web * h
    area = np.maximum(1.1 * bottom, max(0.67 * least, 1e-4)) + _anchored(concrete) * np.maximum(top, least) * (
        top > 0.2 * least
    )
    return Estimate(
        concrete_m3=weight / 25,
        steel_kg=2.4 * STEEL_KG_M3 * _mean(area),
        formwork_m2=-2 * h * slab.region.shape.length / slab.region.shape.area,  # it covers its beams' dear sides
        stiffness=(inertia, inertia),
        sag=load / inertia / concrete.fck_mpa**0.6,
        strain=ductility.max(),
    )


def _column(rows: Array, column: Column, size: Size, concrete: Concrete) -> Estimate:
    (bx, by), area, fcd = size, math.prod(size), concrete.fcd_mpa * KN_M2_PER_MPA
    gamma_n = max(1.95 - 5 * min(size), 1.0)
    n, depths, lengths = gamma_n * rows[:, :1].clip(0), np.array([by, bx]), rows[:, 3:]
    inertias = area * depths**2
    # A stiffer column draws more of the beams' moments.
    drawn = (inertias / (column.bx_m * column.by_m * np.array([column.by_m, column.bx_m]) ** 2)) ** 0.2
    ends, least, nu = gamma_n * rows[:, 1:3] * drawn, n * (0.015 + 0.03 * depths), n / (area * fcd)
    slenderness = 3.46 * lengths / depths
    bowing = n * lengths**2 / 10 * 0.005 / depths / np.maximum(nu + 0.5, 1) * (slenderness > 35)
    cases = np.stack([ends, 0.4 * ends + bowing * (slenderness > 60), *((least + bowing) * way for way in np.eye(2))])
    mu = ((cases / (area * depths * fcd)) ** 1.4).sum(axis=2).max(axis=0) ** (1 / 1.4)
    nu, arm = nu[:, 0], 0.5 - 0.045 / math.sqrt(area)
    omega = np.maximum(
        (mu - 0.5 * np.minimum(nu, 0.4) * (1 - np.minimum(nu, 0.4) / 0.85)) / arm, nu - 0.8 + mu / (0.9 * arm)
    )
    rho = np.maximum(omega * fcd / FYD, 0.15 * nu * fcd / FYD).reshape(-1, 3).max(axis=1)
    bars = np.maximum(1.1 * rho * area, max(0.0044 * area, 3.14e-4))
    along, across = abs(math.cos(math.radians(column.angle_deg))) > 0.7, (inertias[1], inertias[0])
    return Estimate(
        concrete_m3=area,
        steel_kg=STEEL_KG_M3 * ((_anchored(concrete) - 0.1) * bars.mean() + 3.2e-4 * (bx + by)),
        formwork_m2=2 * (bx + by),
        stiffness=across if along else across[::-1],
        strain=max(rho.max() / 0.022, slenderness.max() / 90),
    )
