"""The bar sets of a lift's closed ties and cross-ties."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np

from estribo.members.column.cage import FLOOR_GAP_M
from estribo.members.column.cranks import TIED_ZONE_M
from estribo.members.column.cut import Cut
from estribo.members.column.shear import LEAST_PITCH_M
from estribo.members.common.shapes import closed_stirrup, cross_tie, round_tie
from estribo.model.bars import BarSet, Role, grade_of
from estribo.model.geometry import Array, Point, Point3, axes
from estribo.model.structure import Lift
from estribo.nbr.anchorage import stirrup_mandrel


def tie_sets(lift: Lift, cut: Cut, cover_m: float, pitch_m: float, lowest_m: float, in_footing: bool) -> list[BarSet]:
    """From under the top cover down to `lowest_m`, which for the lowest lift lies in the footing or beam.

    Cross-ties stop at a footing, in which no bar can buckle.
    """
    tie, height = cut.tie_mm / 1000, lift.top_m - lift.bottom_m
    headroom, layers = min(cover_m + tie, height / 2), _layers(cut)
    depth = 2 * max(layers) + (3 if cut.cross_ties else 0.6)  # of one level of ties, in diameters
    count, pitch = _tie_run(
        height, pitch_m, min(headroom + depth * tie, max(FLOOR_GAP_M, headroom + (depth - 0.5) * tie))
    )
    level = lift.top_m - headroom - (count - 1) * pitch
    under = max(int((level - lowest_m) / pitch), 0)
    return [
        BarSet(
            host=lift.id,
            role=role,
            grade=grade_of(cut.tie_mm),
            diameter_mm=cut.tie_mm,
            path=tuple((x, y, round(z + level - buried * pitch, 5) + 0.0) for x, y, z in path),
            count=count + buried,
            step=(0.0, 0.0, pitch),
            mandrel=stirrup_mandrel(bar_mm=cut.tie_mm),
        )
        for role, path in _one_level(cut, lift.column.centre, lift.column.angle_deg)
        for buried in [0 if in_footing and role == "cross-tie" else under]
    ]


def ties_at_cranks(ties: list[BarSet], bend_m: float, levels: int) -> Iterator[BarSet]:
    """More of the same, evenly between them, so that this many levels stand near the bend."""
    for one in ties:
        parts = math.ceil(one.pitch_m * levels / (2 * TIED_ZONE_M) - 1e-9)
        first = one.path[len(one.path) // 2][2]
        for part in range(1, parts):
            rises = [(i + part / parts) * one.pitch_m for i in range(-1, one.count - 1)]
            if near := [rise for rise in rises if abs(first + rise - bend_m) <= TIED_ZONE_M + 1e-3]:
                yield replace(one.raised(round(near[0], 5), one.host), count=len(near))


@lru_cache(maxsize=1024)
def _one_level(cut: Cut, at: Point, angle_deg: float) -> list[tuple[Role, tuple[Point3, ...]]]:
    """At level zero. Closed ties that cross lie one under another, and the cross-ties under them all."""
    tie, turn, layers = cut.tie_mm / 1000, axes(angle_deg), _layers(cut)
    paths: list[tuple[Role, tuple[Point3, ...]]] = []

    def placed(local: Point, under: float) -> Array:
        return np.array([*(local @ turn + at), -under * tie])

    for hoop, layer in zip(cut.hoops, layers, strict=True):
        centre, (size_u, size_v) = placed(hoop.centre, 2 * layer), hoop.size_m
        u, v = axes(hoop.angle_deg) @ turn @ np.eye(2, 3)
        if hoop.round:
            bars = ((cut.points - hoop.centre) @ turn @ (1, 1j)).tolist()
            paths.append(("tie", round_tie(centre=centre, size_m=size_u, diameter_mm=cut.tie_mm, bars=bars)))
        else:
            loop = closed_stirrup(centre=centre, u=u, v=v, size_u_m=size_u, size_v_m=size_v, diameter_mm=cut.tie_mm)
            paths.append(("tie", loop))
    for first, last in cut.cross_ties:
        way = np.subtract(last, first) / math.dist(first, last)
        along_x = bool(abs(way[0]) > abs(way[1]))
        start, end = (placed(bar, 2 * max(layers) + 1.5 + along_x) for bar in (first, last))
        side = np.append((way[::-1] * ((-1, 1) if along_x else (1, -1))) @ turn, 0.0)
        hooked = cross_tie(start=start, end=end, side=side, held_mm=cut.bar_mm, diameter_mm=cut.tie_mm)
        paths.append(("cross-tie", hooked))
    return paths


@lru_cache(maxsize=1024)
def _layers(cut: Cut) -> list[int]:
    layers: list[int] = []
    for hoop in cut.hoops:
        pairs = zip(cut.hoops, layers, strict=False)
        taken = {layer for other, layer in pairs if other.shape().intersects(hoop.shape())}
        layers.append(min(set(range(len(cut.hoops))) - taken))
    return layers


def _tie_run(height_m: float, pitch_m: float, ends_m: float) -> tuple[int, float]:
    """A count and a pitch, round if it can be, that leave at least `ends_m` at the two ends together."""
    for less in (0.0, 0.01, 0.005, 0.02, 0.015):
        pitch = round(max(pitch_m - less, min(LEAST_PITCH_M, pitch_m)), 3)
        count = max(math.ceil(height_m / pitch - 1e-6), 1)
        if height_m - (count - 1) * pitch >= ends_m:
            return count, pitch
    count = max(math.ceil(height_m / pitch_m - 1e-6), 1)
    if height_m / count >= ends_m:
        return count, height_m / count
    gaps = max(math.ceil((height_m - ends_m) / pitch_m), 0)
    return gaps + 1, (height_m - ends_m) / gaps if gaps else pitch_m
