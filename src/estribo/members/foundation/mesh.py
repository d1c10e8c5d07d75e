"""The layers of a footing's bars: what each must do, how it is chosen and placed, and how it is read back."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from estribo.members.foundation.bending import Span
from estribo.members.foundation.solids import rim_m
from estribo.members.shapes import path_of
from estribo.model.bars import BarSet, bar_area_m2, grade_of
from estribo.model.geometry import Array, axes
from estribo.nbr import anchorage, footings
from estribo.nbr.concrete import Concrete

Face = Literal["bottom", "top"]

BARS_MM = (10.0, 12.5, 16.0, 20.0)
PITCH_MAX_M = 0.20
_PITCHES_M = np.arange(20, 7, -1) / 100
_CORNER_M = 0.04  # keeps the outermost bar clear of the other layer's bends


@dataclass(frozen=True, kw_only=True)
class Layer:
    """As read from the bars."""

    as_m2: float
    d_m: float
    bar_mm: float  # the thickest
    gap_m: float  # the widest between bars, or from an edge to the nearest
    reach_m: float  # from the centre to the nearer end of the shortest bar
    hook_m: float  # the shortest leg


def envelope_knm(span: Span, face: Face) -> Array:
    """At each station, the largest moment that stretches that face."""
    return np.maximum((span.moments_knm if face == "bottom" else -span.moments_knm).max(axis=0), 0.0)


def least_steel_m2(span: Span, face: Face, concrete: Concrete) -> float:
    """A top face that would not crack needs none."""
    if face == "top" and envelope_knm(span, face).max() <= span.plain_resistance_knm(concrete):
        return 0.0
    return footings.minimum_steel_m2(concrete=concrete, section_m2=span.section_m2)


def anchorage_m(span: Span, face: Face, concrete: Concrete, bar_mm: float, mrd_knm: Array) -> Array:
    """What a hooked bar needs beyond each station, shaped (resistance, station)."""
    good = face == "bottom" or anchorage.good_bond(h_m=span.height_m, above_soffit_m=span.height_m)
    lb = anchorage.lb_m(concrete=concrete, bar_mm=bar_mm, good=good)
    share = np.minimum(envelope_knm(span, face) / np.maximum(mrd_knm[:, None], 1e-9), 1.0)
    return np.maximum(anchorage.HOOK_FACTOR * lb * share, anchorage.lb_min_m(lb_m=lb, bar_mm=bar_mm))


def place_layer(span: Span, face: Face, concrete: Concrete, host: str, cover_m: float, under_mm: float) -> BarSet:
    """The lightest that works, lying on bars of `under_mm` if there are any."""
    room = max(span.width_m - 2 * (cover_m + _CORNER_M), 0.0)
    counts = np.floor(room / _PITCHES_M + 1e-6).astype(int) + 1
    reach, options = span.length_m / 2 - cover_m, []
    for bar in BARS_MM:
        inset = cover_m + (under_mm + bar / 2) / 1000
        areas = counts * bar_area_m2(bar)
        mrd = span.resistance_knm(concrete, areas, span.height_m - inset)
        short = np.maximum(
            envelope_knm(span, face).max() / np.maximum(mrd, 1e-9), least_steel_m2(span, face, concrete) / areas
        )
        loose = (anchorage_m(span, face, concrete, bar, mrd) + np.abs(span.stations_m)).max(axis=1) > reach - 1e-4
        leg = math.ceil(100 * anchorage.hook_leg_m(bar_mm=bar) - 1e-6) / 100
        fitted = max(min(leg, rim_m(span.footing) - cover_m - inset), leg - anchorage.hook_tail_m(bar_mm=bar))
        for i, pitch in enumerate(_PITCHES_M.tolist()):
            rank = (round(max(short[i] + 1e-4, 1.0), 4), bool(loose[i]), fitted < leg, areas[i] * (reach + leg), pitch)
            options.append((rank, bar, int(counts[i]), pitch, inset, fitted))
    _, bar, count, pitch, inset, leg = min(options)

    footing, frame = span.footing, np.eye(3)
    frame[:2, :2] = axes(footing.angle_deg)[[span.axis, 1 - span.axis]]
    z, leg = (inset, leg) if face == "bottom" else (span.height_m - inset, -leg)
    end, first = reach - bar / 2000, -(count - 1) * pitch / 2
    local = np.array([(-end, first, z + leg), (-end, first, z), (end, first, z), (end, first, z + leg)])
    step_x, step_y, _ = (np.round(pitch * frame[1], 8) + 0.0).tolist()
    return BarSet(
        host=host,
        role=face,
        grade=grade_of(bar),
        diameter_mm=bar,
        path=path_of(local @ frame + (*footing.centre, footing.base_m)),
        count=count,
        step=(step_x, step_y, 0.0),
        mandrel=anchorage.hook_mandrel(bar_mm=bar),
        layer=2 if under_mm else 1,
    )


def read_layer(span: Span, face: Face, bars: Iterable[BarSet]) -> Layer | None:
    rows = list(_rows(span, face, bars))
    if not rows:
        return None
    diameter, across, z, reach, hook = np.array(rows).T
    areas = np.array([bar_area_m2(value) for value in diameter])
    level = float(z @ areas / areas.sum())
    return Layer(
        as_m2=float(areas.sum()),
        d_m=span.height_m - level if face == "bottom" else level,
        bar_mm=float(diameter.max()),
        gap_m=round(float(np.diff(np.sort([-span.width_m / 2, *across, span.width_m / 2])).max()), 4),
        reach_m=float(reach.min()),
        hook_m=round(float(hook.min()), 4),
    )


def _rows(span: Span, face: Face, bars: Iterable[BarSet]) -> Iterator[tuple[float, float, float, float, float]]:
    """For each bar that runs along the span within the footing: diameter, place across, height, reach and hook."""
    footing = span.footing
    turn = axes(footing.angle_deg)[[span.axis, 1 - span.axis]].T
    for one in bars:
        if one.role != face:
            continue
        plan = (one.points[:, :2] - footing.centre) @ turn
        (start, _), (end, _), (length, width) = plan.min(axis=0), plan.max(axis=0), np.ptp(plan, axis=0)
        if length <= width:
            continue
        z = one.points[int(np.abs(np.diff(plan[:, 0])).argmax()), 2]
        hook = min(abs(one.points[0, 2] - z), abs(one.points[-1, 2] - z))
        step = float(np.array(one.step[:2]) @ turn[:, 1])
        for across in plan[0, 1] + step * np.arange(one.count):
            if abs(across) < span.width_m / 2:
                yield one.diameter_mm, across, z - footing.base_m, min(-start, end) + one.diameter_m / 2, hook
