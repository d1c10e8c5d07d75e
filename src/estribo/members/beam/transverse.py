"""A beam's stirrups, and its skin bars."""

import math
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from estribo.members.beam.cage import Cage
from estribo.members.beam.demand import Demand
from estribo.members.beam.line import STEP_M, BeamLine
from estribo.members.beam.web import longest_pitch_m, stirrup_demand_kn_m, widest_leg_gap_m
from estribo.members.common.shapes import closed_stirrup, path_of
from estribo.members.common.windows import running_max
from estribo.model.bars import BarSet, bar_area_m2, grade_of
from estribo.model.geometry import Array, Mask
from estribo.nbr import anchorage, flexure, shear
from estribo.nbr.concrete import KN_M2_PER_MPA, fywd_mpa

PITCHES_CM = (30, 25, 22, 20, 17, 15, 14, 12, 10, 8, 7, 6, 5)
STIRRUPS = ((5.0, 8), (6.3, 8), (8.0, 7), (10.0, 5))  # each diameter, with the closest pitch worth using
ZONE_MARGIN_M, SHORTEST_ZONE_M = 0.2, 0.8
TORSION_BAR_GAP_M = 0.35
SKIN_RISE_M = 0.007
SKIN_PIECE_M = 11.0
LEAST_LEG_GAP_M = 0.09  # for a vibrator to pass


class Ties(NamedTuple):
    """What laps and compressed bars ask of the stirrups, at each station."""

    leg_m2_m: Array
    pitch_m: Array
    bar_mm: Array


def legs_needed(demand: Demand, d_m: Array) -> int:
    """The fewest that stand near enough together and give the steel, as far as the width has room for them."""
    across = demand.line.beam.width_m - 2 * demand.line.cover_m - STIRRUPS[0][0] / 1000
    (bar, closest_cm), legs = STIRRUPS[-1], 2
    each_kn_m = bar_area_m2(bar) / (closest_cm / 100) * fywd_mpa() * KN_M2_PER_MPA
    while across / (legs + 1) >= LEAST_LEG_GAP_M and (
        across / (legs - 1) > np.min(widest_leg_gap_m(demand, d_m)) + 1e-9
        or stirrup_demand_kn_m(demand, d_m, legs).max() > legs * each_kn_m
    ):
        legs += 2
    return legs


def least_stirrups(demand: Demand) -> tuple[float, int]:
    """The diameter and the legs that the shear asks for, even if the main bars lie as near the faces as they can."""
    line = demand.line
    d_m = np.full(len(line.stations), line.beam.depth_m - line.cover_m - 0.008)
    legs, (bar, closest_cm) = legs_needed(demand, d_m), STIRRUPS[0]
    each_kn_m = legs * fywd_mpa() * KN_M2_PER_MPA
    left = demand.largest_shear_kn.max() - line.v_c_kn(0.0, d_m[0])
    if not demand.is_twisted and left < 0.9 * d_m[0] * each_kn_m * bar_area_m2(bar) / (closest_cm / 100):
        return bar, legs
    need = stirrup_demand_kn_m(demand, d_m, legs).max() * legs / each_kn_m
    return _pick(line, legs, need, float(longest_pitch_m(demand, d_m).max()), 0.0)[0], legs


def stirrups(demand: Demand, d_m: Array, legs: int, ties: Ties) -> Iterator[BarSet]:
    """Each span has its least stirrups, and closer ones over each stretch that needs more."""
    line = demand.line
    need = stirrup_demand_kn_m(demand, d_m, legs).max(axis=0) / (fywd_mpa() * KN_M2_PER_MPA)
    need, longest = np.maximum(need, legs * ties.leg_m2_m), np.minimum(longest_pitch_m(demand, d_m), ties.pitch_m)
    table = np.array([need, -longest, ties.bar_mm])  # the more of each, the more the stirrups must give

    def picked(asked: Array) -> tuple[float, float]:
        steel, limit, thinnest = asked.tolist()
        return _pick(line, legs, steel, -limit, thinnest)

    for span in line.spans:
        at, own, start = line.stations[span.stations].tolist(), table[:, span.stations], 0
        bar, pitch = picked(own.min(axis=1))
        given = np.array([[legs * bar_area_m2(bar) / pitch], [1e-9 - pitch], [bar]])
        for count in _zones(np.asarray((own <= given).all(axis=0))):
            stop = start + count
            first, last = (at[start - 1] + at[start]) / 2 if start else at[0], at[min(stop, len(at) - 1)]
            last = (at[stop - 1] + last) / 2
            yield from stirrup_sets(line, legs, *picked(own[:, start:stop].max(axis=1)), first, last)
            start = stop


def _zones(plain: Mask) -> list[int]:
    """The number of stations in each stretch. Closer stirrups run on a little, and through a short plain stretch."""
    if plain.all():
        return [len(plain)]
    closer = running_max((~plain).astype(float), round(ZONE_MARGIN_M / STEP_M))
    runs = [(not is_closer, len(list(run))) for is_closer, run in groupby(closer.tolist())]
    joined = groupby(runs, key=lambda run: run[0] and run[1] >= round(SHORTEST_ZONE_M / STEP_M))
    return [sum(count for _, count in zone) for _, zone in joined]


def _pick(line: BeamLine, legs: int, need_m2_m: float, longest_m: float, thinnest_mm: float) -> tuple[float, float]:
    for bar, closest in (pair for pair in STIRRUPS if pair[0] >= thinnest_mm):
        least = shear.asw_min_m2_m(concrete=line.concrete, bw_m=line.beam.width_m, fywk_mpa=600 if bar < 6 else 500)
        fitting = min(legs * bar_area_m2(bar) / max(need_m2_m, least), longest_m + 1e-9)
        pitch = next((cm for cm in PITCHES_CM if cm / 100 <= fitting), PITCHES_CM[-1])
        if pitch >= min(closest, math.floor(100 * longest_m)) and pitch / 100 <= fitting:
            break
    return bar, pitch / 100


def stirrup_sets(
    line: BeamLine, legs: int, bar_mm: float, pitch_m: float, from_m: float, to_m: float
) -> Iterator[BarSet]:
    """The outer stirrups, then the inner ones that space the legs evenly."""
    from_m, to_m = max(from_m, line.extent[0] + line.cover_m + 0.01), min(to_m, line.extent[1] - line.cover_m - 0.01)
    beam, bar, count = line.beam, bar_mm / 1000, max(1, math.ceil((to_m - from_m) / pitch_m - 1e-6))
    first, width = (from_m + to_m - (count - 1) * pitch_m) / 2, beam.width_m - 2 * line.cover_m
    gap = (width - bar) / (legs - 1)
    beside = first + math.copysign(2 * bar, sum(line.extent) - from_m - to_m)  # away from the nearer end's cover
    inner = [(beside, (2 * k - legs / 2) * gap, gap + bar, 2) for k in range(1, legs // 2)]
    x, y = (pitch_m * beam.along).tolist()
    for station, left, size, layer in [(first, 0.0, width, 1), *inner]:
        path = closed_stirrup(
            centre=(*beam.xy(station, left), -beam.depth_m / 2),
            u=(*beam.left.tolist(), 0.0),
            v=(0.0, 0.0, 1.0),
            size_u_m=size,
            size_v_m=beam.depth_m - 2 * line.cover_m,
            diameter_mm=bar_mm,
        )
        yield BarSet(
            host="",
            role="stirrup",
            grade=grade_of(bar_mm),
            diameter_mm=bar_mm,
            path=path,
            count=count,
            step=(x, y, 0.0),
            mandrel=anchorage.stirrup_mandrel(bar_mm=bar_mm),
            layer=layer,
        )


def skin_bars(cage: Cage, demand: Demand) -> Iterator[BarSet]:
    """On a beam over 60 cm deep, and on a twisted one whose corner bars are too far apart."""
    beam = cage.line.beam
    area, height = flexure.skin_steel_m2(bw_m=beam.width_m, h_m=beam.depth_m), beam.depth_m - 2 * cage.inset_m
    if not area and not (demand.is_twisted and height > TORSION_BAR_GAP_M):
        return
    count = math.ceil(height / (min(0.2, 0.3 * beam.depth_m) if area else TORSION_BAR_GAP_M)) - 1
    bar = next((bar for bar in (6.3, 8.0, 10.0) if count * bar_area_m2(bar) >= area), 12.5)
    yield from skin_sets(cage, max(count, math.ceil(area / bar_area_m2(bar))), bar)


def skin_sets(cage: Cage, count: int, bar: float) -> Iterator[BarSet]:
    """That many on each side, of that diameter in millimetres. They stop short of the legs that `cage` lies within."""
    beam = cage.line.beam
    pitch, lap = (beam.depth_m - 2 * cage.inset_m) / (count + 1), 0.05 * bar
    # Those of beams along x lie a little higher and the others lower, so that in equal beams they cross clear.
    rise = math.copysign(min(SKIN_RISE_M, max(TORSION_BAR_GAP_M - pitch, 0.0)), abs(beam.along[0]) - 0.7)
    for start, stop in _skin_pieces(cage, bar, lap):
        for side in (-1, 1):
            left = side * (cage.inner_width_m - bar / 1000) / 2
            points = [
                (*beam.xy(station, left), cage.inset_m + pitch + rise - beam.depth_m) for station in (start, stop)
            ]
            path = path_of(points)
            yield BarSet(
                host="", role="skin", grade="CA-50", diameter_mm=bar, path=path, count=count, step=(0, 0, pitch)
            )


def _skin_pieces(cage: Cage, bar_mm: float, lap_m: float) -> Iterator[tuple[float, float]]:
    """They go no more than a lap into a long support: there they do nothing, and stand in the way of other beams."""
    (first, last), runs = cage.legs_m(bar_mm), list[tuple[float, float]]()
    for one in (one for one in cage.line.supports if one.kind == "column"):
        before, after = one.from_m + lap_m, one.to_m - lap_m
        if one.from_m < first:
            first = max(first, after)
        elif one.to_m > last:
            last = min(last, before)
        elif before < after:
            runs, first = [*runs, (first, before)], after
    for start, stop in [*runs, (first, last)]:
        cuts = np.linspace(start, stop - lap_m, math.ceil((stop - start) / SKIN_PIECE_M) + 1).tolist()
        yield from ((a, b + lap_m) for a, b in pairwise(cuts))
