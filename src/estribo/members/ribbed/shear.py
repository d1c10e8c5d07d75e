"""Shear in the ribs: by the slab's rule where that is allowed and enough, else with stirrups."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from estribo.members.common.shapes import path_of
from estribo.members.common.worst import rule
from estribo.members.ribbed.lines import Line
from estribo.members.ribbed.placed import STIRRUPS, RibSteel, stirrup_steel
from estribo.members.ribbed.shear_forces import demand_kn
from estribo.members.ribbed.way import Way
from estribo.members.ribbed.zones import by_zone
from estribo.members.slab.levels import top_inset_m
from estribo.model.bars import BarSet, bar_area_m2, grade_of
from estribo.model.checks import Check
from estribo.model.geometry import Array, Mask
from estribo.nbr import anchorage, ribs, shear
from estribo.nbr.concrete import GAMMA_S, Values

STIRRUP_M = 0.0063  # the thickest
NARROWEST_M = 0.05  # that can be bent, over both legs
CHOICES = ((5.0, 0.20), (5.0, 0.15), (5.0, 0.12), (5.0, 0.10), (6.3, 0.12), (6.3, 0.10), (6.3, 0.07))  # bar, pitch
HOLDER_MM = 5.0
REACH_M = 0.26  # of a stretch of stirrups, past the last station that needs them
MORE_STIRRUPS = "Add stirrups to the ribs there"


def takes_stirrups(way: Way) -> bool:
    return not way.ribs.lattice and way.ribs.least_width_m - 2 * way.cover_m >= NARROWEST_M - 1e-6


def needs_stirrups(way: Way, steel: RibSteel, top_m2: Array) -> Mask:
    short = (demand_kn(way) > _unreinforced_kn(way, steel, top_m2)).any(axis=0)
    return np.asarray(short | (way.lines.between_voids & (not ribs.shear_as_slab(way.ribs))))


def shear_checks(way: Way, steel: RibSteel, top_m2: Array, own: Sequence[BarSet]) -> Iterator[Check]:
    concrete, demand, d = way.panel.concrete, demand_kn(way), steel.depth_m(way)
    web = _web_m(way, d)
    asw, pitch = stirrup_steel(way, own)
    counted = (pitch <= _pitch_max_m(way, d) + 1e-6) & (asw >= _least_m2_m(way) - 1e-9)
    plain, reinforced = _unreinforced_kn(way, steel, top_m2), _reinforced_kn(way, asw, d) * counted
    inputs: dict[str, Values] = {
        "bw_m": web,
        "d_m": d,
        "as_cm2": 1e4 * _tension_m2(way, steel, top_m2),
        "asw_cm2_m": 1e4 * asw,
    }
    inputs["fywd_mpa"] = ribs.stirrup_stress_mpa(h_m=way.h_m)
    better = reinforced > plain
    yield from by_zone(way, "rib shear", shear.SLAB_SHEAR, demand * ~better, plain, "kN", inputs)
    if better.any():
        yield from by_zone(
            way, "rib shear with stirrups", ribs.SLAB_STIRRUPS, demand * better, reinforced, "kN", inputs
        )
        strut = shear.v_rd2_kn(concrete=concrete, bw_m=web, d_m=d)
        yield from by_zone(way, "rib strut", shear.STRUT, demand * better, strut, "kN", inputs)


def stirrup_rules(way: Way, steel: RibSteel, own: Sequence[BarSet]) -> Iterator[Check]:
    """Ribs too far apart for the slab's rule are beams, and need a beam's least stirrups all along."""
    if not ribs.shear_as_slab(way.ribs):
        asw, pitch = stirrup_steel(way, own)
        there = asw * (pitch <= _pitch_max_m(way, steel.depth_m(way)) + 1e-6)
        least = _least_m2_m(way) * way.lines.between_voids
        yield rule("least rib stirrups", shear.MINIMUM_STIRRUPS, 1e4 * least, 1e4 * there, "cm2/m", MORE_STIRRUPS)


def stirrups(way: Way, steel: RibSteel) -> Iterator[BarSet]:
    """Open at the top, with a holder in each hook."""
    lines, d = way.lines, steel.depth_m(way)
    needed = needs_stirrups(way, steel, way.least_top_m2) & (lines.web_m < 0.99 * way.ribs.spacing_m)
    demand, widest = demand_kn(way).max(axis=0), _pitch_max_m(way, d)
    steels = [(2 * bar_area_m2(bar) / pitch, pitch) for bar, pitch in CHOICES]
    enough = [
        (_reinforced_kn(way, asw, d) >= demand) & (pitch <= widest + 1e-6) & (asw >= _least_m2_m(way))
        for asw, pitch in steels
    ]
    for number in np.unique(lines.line_of[needed]):
        own = np.flatnonzero(lines.line_of == number)
        near = abs(lines.at_m[own, None] - lines.at_m[own[needed[own]]]).min(axis=1) <= REACH_M
        for low, high in np.flatnonzero(np.diff(np.pad(near, 1))).reshape(-1, 2):
            stretch = own[low:high][needed[own[low:high]]]
            bar, pitch = next((one for one, at in zip(CHOICES, enough, strict=True) if at[stretch].all()), CHOICES[-1])
            yield from _stretch(way, lines.lines[number], *lines.at_m[stretch[[0, -1]]].tolist(), bar=bar, pitch=pitch)


def _stretch(way: Way, line: Line, first: float, last: float, *, bar: float, pitch: float) -> Iterator[BarSet]:
    """They come in pairs, for fewer lengths of holder."""
    size, offset, low, high = bar / 1000, line.offset_m, line.first_m + 0.02, line.last_m - 0.02
    count = min(2 * math.ceil((last - first + 2 * REACH_M) / pitch / 2), int((high - low) / pitch) + 1)
    start = min(max((first + last - (count - 1) * pitch) / 2, low), high - (count - 1) * pitch)
    half = (way.ribs.least_width_m - size) / 2 - way.cover_m
    inset = top_inset_m(way.panel, way.panel.slab.angle_deg + 90 * (1 - way.lines.axis))  # the layer of its hooks
    top, bottom = -inset - size / 2, way.cover_m + size / 2 - way.h_m
    hook = half + 2 * size + anchorage.stirrup_tail_m(bar_mm=bar, angle_deg=90)
    across, levels = np.array([(-hook, top), (-half, top), (-half, bottom), (half, bottom), (half, top), (hook, top)]).T
    (x, y), (u, v) = pitch * way.lines.frame[0], (2 * half + size + HOLDER_MM / 1000) * way.lines.frame[1]
    yield BarSet(
        host="",
        role="shear",
        grade=grade_of(bar),
        diameter_mm=bar,
        path=path_of(np.column_stack([way.lines.plan(start, offset + across), levels])),
        count=count,
        step=(float(x), float(y), 0.0),
        mandrel=anchorage.stirrup_mandrel(bar_mm=bar),
        group=STIRRUPS,
    )
    beside, reach = (size + HOLDER_MM / 1000) / 2, np.array([-0.01, (count - 1) * pitch + 0.01])
    ends = way.lines.plan(start + reach, offset - half - beside)
    if count > 1:
        yield BarSet(
            host="",
            role="shear",
            grade=grade_of(HOLDER_MM),
            diameter_mm=HOLDER_MM,
            path=path_of(np.column_stack([ends, np.full(2, top - beside)])),
            count=2,
            step=(float(u), float(v), 0.0),
            group="rib-holders",
        )


def _web_m(way: Way, d_m: Array) -> Array:
    """The least width over the effective depth (19.4.1): at the bottom bars or, where it hogs, at the soffit."""
    own, web = way.ribs, way.lines.web_m
    above_soffit = np.where(way.hogs, 0.0, way.h_m - d_m)
    lost = (own.width_m - own.least_width_m) * np.clip(1 - 2 * above_soffit / (way.h_m - own.topping_m), 0, 1)
    return np.asarray(web - lost * (web <= 0.99 * own.spacing_m))


def _tension_m2(way: Way, steel: RibSteel, top_m2: Array) -> Array:
    return np.where(way.moment_knm < 0, top_m2, steel.anchored_m2)


def _unreinforced_kn(way: Way, steel: RibSteel, top_m2: Array) -> Values:
    tension, d = _tension_m2(way, steel, top_m2), steel.depth_m(way)
    return shear.v_rd1_kn(concrete=way.panel.concrete, d_m=d, as_m2=tension, bw_m=_web_m(way, d))


def _reinforced_kn(way: Way, asw_m2_m: Values, d_m: Array) -> Values:
    steel = shear.v_sw_kn(asw_m2_m=asw_m2_m, d_m=d_m, fywk_mpa=GAMMA_S * ribs.stirrup_stress_mpa(h_m=way.h_m))
    return shear.v_c_kn(concrete=way.panel.concrete, bw_m=_web_m(way, d_m), d_m=d_m) + steel


def _pitch_max_m(way: Way, d_m: Array) -> Values:
    strut = shear.v_rd2_kn(concrete=way.panel.concrete, bw_m=_web_m(way, d_m), d_m=d_m)
    widest = shear.pitch_max_m(vsd_kn=way.shear_kn.max(axis=0), vrd2_kn=strut, d_m=d_m)
    return np.minimum(widest, ribs.STIRRUP_PITCH_MAX_M)


def _least_m2_m(way: Way) -> float:
    return float(shear.asw_min_m2_m(concrete=way.panel.concrete, bw_m=way.ribs.width_m))
