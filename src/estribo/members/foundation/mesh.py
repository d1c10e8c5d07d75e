"""The layers of a footing's bars: what each must do, and how it is chosen and placed."""

import math
from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from estribo.members.common.shapes import path_of
from estribo.members.foundation.bending import Span
from estribo.members.foundation.solids import rim_m
from estribo.model.bars import STOCK_LENGTH_M, BarSet, bar_area_m2, grade_of
from estribo.model.geometry import Array, axes
from estribo.nbr import anchorage, footings
from estribo.nbr.concrete import Concrete

Face = Literal["bottom", "top"]

BARS_MM = (10.0, 12.5, 16.0, 20.0)
PITCH_MAX_M = 0.20
_PITCHES_M = np.arange(20, 7, -1) / 100
_AREAS_M2 = np.array([[bar_area_m2(bar)] for bar in BARS_MM])
_LEGS_M = [  # of a whole hook, and of its bend alone
    (leg, leg - anchorage.hook_tail_m(bar_mm=bar))
    for bar in BARS_MM
    for leg in [math.ceil(100 * anchorage.hook_leg_m(bar_mm=bar) - 1e-6) / 100]
]
_CORNER_M = 0.04  # keeps the outermost bar clear of the other layer's bends


def envelope_knm(span: Span, face: Face) -> Array:
    """At each station, the largest moment that stretches that face."""
    return span.envelopes_knm[face == "top"]


def least_steel_m2(span: Span, face: Face, concrete: Concrete) -> float:
    """A top face that would not crack needs none."""
    if face == "top" and envelope_knm(span, face).max() <= span.plain_resistance_knm(concrete):
        return 0.0
    return footings.minimum_steel_m2(concrete=concrete, section_m2=span.section_m2)


def anchorage_m(span: Span, face: Face, concrete: Concrete, bar_mm: float, mrd_knm: Array) -> Array:
    """What a hooked bar needs beyond each station, shaped (resistance, station)."""
    lb = _lb_m(span, face, concrete, bar_mm)
    share = np.minimum(envelope_knm(span, face) / np.maximum(mrd_knm[:, None], 1e-9), 1.0)
    return np.maximum(anchorage.HOOK_FACTOR * lb * share, anchorage.lb_min_m(lb_m=lb, bar_mm=bar_mm))


def lap_m(span: Span, face: Face, concrete: Concrete, bar_mm: float) -> float:
    """For the bar's full strength, so that it may lie anywhere."""
    return anchorage.lap_tension_m(lb_m=_lb_m(span, face, concrete, bar_mm), bar_mm=bar_mm)


def _lb_m(span: Span, face: Face, concrete: Concrete, bar_mm: float) -> float:
    good = face == "bottom" or anchorage.good_bond(h_m=span.height_m, above_soffit_m=span.height_m)
    return anchorage.lb_m(concrete=concrete, bar_mm=bar_mm, good=good)


class Choice(NamedTuple):
    bar_mm: float
    number: int
    pitch_m: float
    inset_m: float  # from the face to their axis
    leg_m: float
    serves: bool  # it is enough, anchored and fully hooked


def choose_layer(span: Span, face: Face, concrete: Concrete, cover_m: float, under_mm: float) -> Choice:
    """The lightest that works, lying on bars of `under_mm` if there are any."""
    room = max(span.width_m - 2 * (cover_m + _CORNER_M), 0.0)
    counts = np.floor(room / _PITCHES_M + 1e-6).astype(int) + 1
    reach, moment = span.length_m / 2 - cover_m, envelope_knm(span, face).max()
    # Arrays are (diameter, pitch).
    insets = [cover_m + (under_mm + bar / 2) / 1000 for bar in BARS_MM]
    areas = counts * _AREAS_M2
    mrd = span.resistance_knm(concrete, areas, span.height_m - np.array(insets)[:, None])
    lacking = np.maximum(moment / np.maximum(mrd, 1e-9), least_steel_m2(span, face, concrete) / areas)
    short, room_m = np.maximum(lacking + 1e-4, 1.0).round(4), rim_m(span.footing) - cover_m
    legs = [max(min(leg, room_m - inset), least) for (leg, least), inset in zip(_LEGS_M, insets, strict=True)]
    rows, places = np.nonzero(short == (least_short := short.min()))
    full = np.array(_LEGS_M)[rows, 0]
    order = np.lexsort((rows, -places, areas[rows, places] * (reach + full), np.array(legs)[rows] < full))
    options = list(zip(rows[order].tolist(), places[order].tolist(), strict=True))

    def is_anchored(row: int, at: int) -> bool:
        needed = anchorage_m(span, face, concrete, BARS_MM[row], mrd[row, at, None])
        return bool((needed + np.abs(span.stations_m)).max() <= reach - 1e-4)

    anchored = next((one for one in options if is_anchored(*one)), None)
    row, at = anchored or options[0]
    serves = bool(anchored and least_short == 1 and legs[row] >= _LEGS_M[row][0])
    return Choice(BARS_MM[row], counts.item(at), _PITCHES_M.item(at), insets[row], legs[row], serves)


def place_layer(span: Span, face: Face, concrete: Concrete, host: str, cover_m: float, chosen: Choice) -> list[BarSet]:
    """A set for each length that is lapped."""
    (bar, count, pitch, inset, leg, _), reach = chosen, span.length_m / 2 - cover_m
    footing, frame = span.footing, np.eye(3)
    frame[:2, :2] = axes(footing.angle_deg)[[span.axis, 1 - span.axis]]
    z, leg = (inset, leg) if face == "bottom" else (span.height_m - inset, -leg)
    end, first = reach - bar / 2000, -(count - 1) * pitch / 2
    step_x, step_y, _ = (np.round(pitch * frame[1], 8) + 0.0).tolist()
    return [
        BarSet(
            host=host,
            role=face,
            grade=grade_of(bar),
            diameter_mm=bar,
            path=path_of(
                (piece + (0, first + bar / 1000 * (index % 2), z)) @ frame + (*footing.centre, footing.base_m)
            ),
            count=count,
            step=(step_x, step_y, 0.0),
            mandrel=anchorage.hook_mandrel(bar_mm=bar),
            layer=2 if inset > cover_m + bar / 2000 + 1e-6 else 1,
        )
        for index, piece in enumerate(_pieces(end, leg, math.ceil(20 * lap_m(span, face, concrete, bar) + 0.1) / 20))
    ]


def _pieces(end_m: float, leg_m: float, overlap_m: float) -> Iterator[Array]:
    """A bar with a hook at each end, in the fewest equal lengths that the stock gives."""
    count, length = 1, 2 * end_m
    while length + abs(leg_m) * (2 if count == 1 else 1) > STOCK_LENGTH_M:
        count += 1
        length = (2 * end_m + (count - 1) * overlap_m) / count
    for index in range(count):
        start = -end_m + index * (length - overlap_m)
        points = [(start, 0, leg_m), (start, 0, 0), (start + length, 0, 0), (start + length, 0, leg_m)]
        yield np.array(points[index > 0 : 4 - (index < count - 1)])
