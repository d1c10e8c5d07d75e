"""Compression steel: how much a section needs, and how much of what is placed may count."""

from typing import NamedTuple

import numpy as np

from estribo.members.beam.demand import Demand
from estribo.members.beam.line import Face
from estribo.members.beam.placed import Placed, bond_length_m
from estribo.model.bars import bar_area_m2
from estribo.model.geometry import Array
from estribo.nbr import flexure
from estribo.nbr.concrete import Values

OTHER: dict[Face, Face] = {"bottom": "top", "top": "bottom"}
THINNEST_MM = 10.0


class Compressed(NamedTuple):
    """At each station."""

    area_m2: Array
    d2_m: Array  # from the compressed face
    thinnest_mm: Array
    thickest_mm: Array


def held_steel(placed: Placed, face: Face, tie_mm: Values, legs: Values, pitch_m: Array | None = None) -> Compressed:
    """The bars of that face that are anchored with no hook, and near enough a stirrup's corner not to buckle.

    With no `pitch_m`, the stirrups are yet to be chosen to suit them, and thin bars are not worth tying.
    """
    line, beam = placed.line, placed.line.beam
    (area, moment, thickest), thinnest = np.zeros((3, len(line.stations))), np.full(len(line.stations), np.inf)
    across = beam.width_m - 2 * line.cover_m - tie_mm / 1000
    gap = across / (legs - 1)
    for bars in (bars for bars in placed.of(face) if pitch_m is not None or bars.diameter_mm >= THINNEST_MM):
        (first, last), bar = placed.reach(bars), bars.diameter_mm
        share = np.clip(np.minimum(line.stations - first, last - line.stations) / bond_length_m(line, face, bar), 0, 1)
        offsets = beam.offsets(bars.points[0, :2] + np.outer(np.arange(bars.count), bars.step[:2]))[:, None]
        from_leg = abs((offsets + across / 2 + gap / 2) % gap - gap / 2)
        steel = (from_leg <= flexure.HELD_WITHIN_TIES * tie_mm / 1000).sum(axis=0) * bars.bar_area_m2 * share
        if pitch_m is not None:
            steel *= (pitch_m <= flexure.tie_pitch_max_m(bar_mm=bar) + 1e-4) & (tie_mm >= bar / 4)
        area, moment = area + steel, moment + steel * (beam.depth_m - placed.depth_m(bars))
        thickest, thinnest = (
            np.maximum(thickest, bar * (steel > 0)),
            np.where(steel > 0, np.minimum(thinnest, bar), thinnest),
        )
    most = flexure.HELD_BY_A_CORNER * legs * bar_area_m2(1.0) * thickest**2
    d2 = np.where(area > 0, moment / np.maximum(area, 1e-12), line.cover_m + 0.015)
    return Compressed(np.minimum(area, most), d2, thinnest, thickest)


def needed_steel_m2(demand: Demand, placed: Placed, face: Face, d2_m: Values) -> Array:
    """On that face, for the moments that stretch the other. Nil where steel so near the neutral axis is no help."""
    line, stretched = placed.line, OTHER[face]
    moments, concrete, shallowest = demand.tension_knm(stretched), line.concrete, float(placed.d_m(stretched).min())
    if moments.max() < flexure.ductile_resistance_knm(
        concrete=concrete, as_m2=1.0, bw_m=line.beam.width_m, d_m=shallowest
    ):
        return np.zeros(len(moments))
    steel = flexure.required_steel(
        concrete=concrete,
        md_knm=moments,
        bw_m=line.beam.width_m,
        d_m=np.maximum(placed.d_m(stretched), d2_m + 1e-3),
        d2_m=d2_m,
        **line.flange(stretched),
    )
    return np.where(np.isfinite(steel.as_comp_m2), steel.as_comp_m2, 0.0)
