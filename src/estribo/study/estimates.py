"""Rough guesses at a group in other sizes, under its present forces. They only steer: every size is designed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from estribo.model.bars import STEEL_KG_M3
from estribo.model.geometry import Array
from estribo.model.structure import Slab
from estribo.nbr.concrete import KN_M2_PER_MPA, UNIT_WEIGHT_KN_M3, Concrete, Values, fyd_mpa
from estribo.nbr.ribs import rib_inertia_m4, self_weight_kn_m2
from estribo.study.groups import Size, Working
from estribo.study.sway import SHIELDING_M

FYD = fyd_mpa() * KN_M2_PER_MPA
CARRIED_KN_M2 = 4.5  # on a usual slab, besides its own weight
UNUSED_M = 0.06  # of a beam's width
MOST_LAYERS = 2.2  # in a beam that is narrowed: more would jam among the columns' bars
LAYER_M = 0.005  # the steel that one layer of a beam holds, for each metre of width within its stirrups


@dataclass(frozen=True, kw_only=True, eq=False)
class Estimates:
    """By size, for each metre of a beam or column, or each square metre of a slab."""

    concrete_m3: Array
    steel_kg: Array
    formwork_m2: Array
    flexibility: Array  # (size, part), in proportion; the parts are those of `sway_shares`
    sag: Array  # in proportion to its deflection
    strains: Array  # (size, way to fail); above 1 it is likely to fail, or to have no room for its bars

    @property
    def amounts(self) -> Array:
        return np.column_stack([self.concrete_m3, self.steel_kg, self.formwork_m2])


def estimates(member: Any, working: Working, sizes: Sequence[Size], concrete: Concrete) -> Estimates:
    rows = np.array(working.demands)
    if isinstance(member, Slab):
        return _slab(rows, member, working.size, sizes, concrete)
    ends = np.reshape(working.ends, (-1, 6)).T[..., None]
    if member.kind == "beam":
        return _beam(rows, ends, member.width_m, np.array(working.size), np.array(sizes), concrete)
    return _column(rows, ends, np.array(working.size), np.array(sizes), concrete)


def _bending(moments: Array, b: Values, d: Array, concrete: Concrete) -> tuple[Array, Array]:
    """The steel's area, and the moment over that at the limit of ductility."""
    mu = moments / (b * d * d * concrete.fcd_mpa * KN_M2_PER_MPA)
    return moments / (d * (0.5 + 0.5 * np.sqrt(1 - np.minimum(mu, 0.3) / 0.425)) * FYD), mu / 0.25


def _mean(areas: Array, peak_share: Values = 0.15) -> Array:
    """Over the rows. The bars of a peak, which is the last, run on well beyond it."""
    return (1 - peak_share) * areas[:-1].mean(axis=0) + peak_share * areas[-1]


def _anchored(concrete: Concrete) -> float:
    """Bars run on past the moments that they resist, the further the weaker the concrete."""
    return 1.1 + 0.6 / concrete.fctm_mpa


def least_rho(concrete: Concrete) -> float:
    return max(0.0015, 0.00051 * concrete.fctm_mpa)


def _anchoring(pulls_kn: Array, side_m: Array, b: Array, h: Array, concrete: Concrete) -> Array:
    """Strains by size, from arrays of (end, size). Bottom bars have hooks and hairpins, and top bars turn down.

    The factors are about the most that the beams of the samples anchor.
    """
    bond = concrete.fctd_mpa * KN_M2_PER_MPA * (b - UNUSED_M)
    bottom, top = pulls_kn[0] / (6.2 * (side_m - 0.03)), pulls_kn[1] / (0.8 + 10 * side_m * h)
    return np.column_stack([(one / bond).max(axis=0, initial=0.0) for one in (bottom, top)])


def _beam(rows: Array, ends: Array, built_width_m: float, was: Array, sizes: Array, concrete: Concrete) -> Estimates:
    (sagging, hogging, shear), (b, h), d = rows.T[..., None], sizes.T, sizes[:, 1] - 0.055
    drawn = np.maximum(b * h**3 / (was[0] * was[1] ** 3), 1.0) ** 0.12  # a stiffer beam draws more moment
    layers = _bending(np.maximum(drawn * hogging[-1], sagging[-1]), b, d, concrete)[0] / (LAYER_M * (b - UNUSED_M))
    d = d - 0.02 * np.clip(layers - 1, 0, 3)
    top, ductility = _bending(drawn * hogging, b, d, concrete)
    bottom = np.maximum(_bending(sagging, b + 0.3, d, concrete)[0], least_rho(concrete) * b * h)
    bottom = np.maximum(bottom, bottom[-1] * np.minimum(0.085 / (b - 0.02), 1.0))  # its corner bars run through
    vc = 0.6 * concrete.fctd_mpa * KN_M2_PER_MPA * b * d
    fewest = np.maximum(0.0004 * concrete.fctm_mpa * b, 4e-5 / np.minimum(0.6 * d, 0.3))
    legs = np.maximum((shear - vc) / (0.9 * d * FYD), fewest)
    area = _anchored(concrete) * (np.maximum(top, 1e-4) + np.maximum(bottom, 1e-4)) + legs * (b + h - 0.07)
    strut = shear[-1] / (0.24 * concrete.alpha_v2 * concrete.fcd_mpa * KN_M2_PER_MPA * b * d)
    crowding = np.maximum(top[-1], bottom[-1]) / (0.02 * (b - UNUSED_M) * h)
    jamming = layers / MOST_LAYERS * (b < built_width_m - 1e-6)
    anchoring = _anchoring(ends[4:] * drawn * (was[1] / h) ** 0.7, ends[1], b, h, concrete)
    peak_share = 0.03 / b + 0.15 * h - 0.07  # a narrow beam has few and thick bars, and a deep one shifts them far
    return Estimates(
        concrete_m3=b * (h - 0.08),  # what it gives up of a slab's depth is filled by that slab
        steel_kg=STEEL_KG_M3 * (_mean(area, peak_share) + 0.002 * b * h * (h > 0.601)),
        formwork_m2=2 * h + b / 2,
        flexibility=1 / (b**0.75 * h**2.8)[:, None],
        sag=1 / (b**0.6 * h**3 * concrete.fck_mpa**0.6),
        strains=np.column_stack([ductility[-1], strut, crowding, jamming, anchoring]),
    )


def _slab_section(slab: Slab, size: Size) -> tuple[float, float, float]:
    """Its depth; and for each metre, its weight and its inertia."""
    if not slab.ribs:
        return size[0], UNIT_WEIGHT_KN_M3 * size[0], size[0] ** 3 / 12
    ribs = replace(slab.ribs, topping_m=size[1], spacing_m=size[2], width_m=size[3])
    return size[0], self_weight_kn_m2(ribs, h_m=size[0]), rib_inertia_m4(ribs, h_m=size[0]) / ribs.spacing_m


def _slab(rows: Array, slab: Slab, was: Size, sizes: Sequence[Size], concrete: Concrete) -> Estimates:
    h, weight, inertia = np.array([_slab_section(slab, size) for size in sizes]).T
    load, volume = weight + CARRIED_KN_M2, weight / UNIT_WEIGHT_KN_M3
    _, had_weight, had_inertia = _slab_section(slab, was)
    drawn = (inertia / had_inertia) ** 0.02  # from its beams
    moments = rows.T[..., None] * drawn * load / (had_weight + CARRIED_KN_M2)
    (bottom, top), ductility = _bending(moments, 1.0, h - 0.037, concrete)
    least = least_rho(concrete) * volume
    area = np.maximum(1.1 * bottom, np.maximum(0.67 * least, 1e-4))
    area += _anchored(concrete) * np.maximum(top, least) * (top > 0.2 * least)
    return Estimates(
        concrete_m3=volume,
        steel_kg=2.4 * STEEL_KG_M3 * _mean(area),
        formwork_m2=-2 * h * slab.region.shape.length / slab.region.shape.area,  # it covers its beams' dear sides
        flexibility=1 / inertia[:, None],
        sag=load / inertia / concrete.fck_mpa**0.6,
        strains=ductility.max(axis=(0, 1))[:, None],
    )


def _column(rows: Array, ends: Array, was: Array, sizes: Array, concrete: Concrete) -> Estimates:
    """Arrays are (row, size, axis of bending)."""
    area, fcd, depths = sizes.prod(axis=1, keepdims=True), concrete.fcd_mpa * KN_M2_PER_MPA, sizes[:, ::-1]
    gamma_n, inertias = np.maximum(1.95 - 5 * sizes.min(axis=1, keepdims=True), 1.0), area * depths**2
    n, lengths = gamma_n * rows[:, None, :1].clip(0), rows[:, None, 3:]
    drawn = (inertias / (was.prod() * was[::-1] ** 2)) ** 0.2  # a stiffer column draws more of the beams' moments
    moments, least, nu = gamma_n * rows[:, None, 1:3] * drawn, n * (0.015 + 0.03 * depths), n / (area * fcd)
    slenderness = 3.46 * lengths / depths
    bowing = n * lengths**2 / 10 * 0.005 / depths / np.maximum(nu + 0.5, 1) * (slenderness > 35)
    cases = np.stack(
        [moments, 0.4 * moments + bowing * (slenderness > 60), *((least + bowing) * way for way in np.eye(2))]
    )
    mu = ((cases / (area * depths * fcd)) ** 1.4).sum(axis=-1).max(axis=0) ** (1 / 1.4)
    nu, area, half_round = nu[..., 0], area[:, 0], sizes.sum(axis=1)
    arm, helping = 0.5 - 0.045 / np.sqrt(area), np.minimum(nu, 0.4)
    omega = np.maximum((mu - 0.5 * helping * (1 - helping / 0.85)) / arm, nu - 0.8 + mu / (0.9 * arm))
    rho = (np.maximum(omega, 0.15 * nu) * fcd / FYD).reshape(-1, 3, len(sizes)).max(axis=1)
    sides_m = sizes.T[ends[0, :, 0].astype(int)]
    anchoring = _anchoring(ends[4:] * (sides_m / ends[1]) ** 0.3, sides_m, ends[2], ends[3], concrete)
    bars = np.maximum(1.1 * rho * area, np.maximum(0.0044 * area, 3.14e-4))
    return Estimates(
        concrete_m3=area,
        steel_kg=STEEL_KG_M3 * (1.2 * bars.mean(axis=0) + 3.2e-4 * half_round),
        formwork_m2=2 * half_round,
        flexibility=np.column_stack([1 / area, 1 / inertias, np.exp(-sizes / SHIELDING_M)]),
        sag=np.ones(len(sizes)),
        strains=np.column_stack([rho.max(axis=0) / 0.022, slenderness.max(axis=(0, 2)) / 90, anchoring]),
    )
