"""U bars for the force that a beam's bottom bars cannot anchor in an end support."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from estribo.members.beam.cage import Cage
from estribo.members.beam.demand import Demand
from estribo.members.beam.lanes import Band, lanes, merged, past
from estribo.members.beam.placed import Placed, bond_length_m
from estribo.members.beam.room import bands_in
from estribo.members.common.shapes import path_of
from estribo.model.bars import BarSet
from estribo.nbr import anchorage

MOST, USUAL = 5, 3
SIZES_MM = (6.3, 8.0)
PITCH_M = 0.03
LOOP_M = 0.06  # the outer height of one that stands upright


def hairpins(cage: Cage, demand: Demand, main: Placed) -> Iterator[BarSet]:
    """They lie flat, inside the legs of the other bars. In too narrow a support they stand upright, beside those."""
    line, bottom = cage.line, Placed(cage.line, main.of("bottom"), 0.0)
    for end in (end for end in (0, -1) if line.end_support(end)):
        if (short := demand.end_force_kn(end).max() - bottom.anchored_kn(end)) <= 0:
            continue
        options: list[tuple[float, bool, bool, int, list[BarSet]]] = []
        for one in (make(cage, main, end, bar_mm) for make in (_flat, _upright) for bar_mm in SIZES_MM):
            if each := Placed(line, [one], 0.0).anchored_kn(end) * _is_bendable(one):
                sets = list(_stacked(cage, one, min(math.ceil(short / each), MOST)))
                count = sum(bars.count for bars in sets)
                options.append((max(short - count * each, 0.0), is_upright(one), count > USUAL, len(options), sets))
                if not any(options[-1][:3]):  # none of the others can be better
                    break
        yield from min(options)[-1] if options else ()


def is_upright(hairpin: BarSet) -> bool:
    return abs(hairpin.path[0][2] - hairpin.path[-1][2]) > 1e-3


def _is_bendable(hairpin: BarSet) -> bool:
    return bool(hairpin.sides_m[1] >= 2 * hairpin.bend_radius_m - 1e-4)


def _flat(cage: Cage, main: Placed, end: int, bar_mm: float) -> BarSet:
    """Its sides pass straight between the column's bars, and inside the hooks of other beams."""
    (tip, bend), level, bar = _stations(cage.within(main.bars), end, bar_mm), _lowest_m(main, end), bar_mm / 1000
    bands: list[Band] = []
    for _, _, gate, hooks in cage.room.passages_in(min(tip, bend), max(tip, bend)):
        upward = (one.band(-level - PITCH_M, bar) for one in gate.bends if one.tip_m < one.level_m)
        bands += [*gate.uprights, *hooks, *filter(None, upward)]
    right, left = (min(lanes(cage.inner_width_m / 2, bar, 0.0, merged(bands), side), default=0.0) for side in (1, -1))
    return _bent(cage, bar_mm, [(tip, right, level), (bend, right, level), (bend, -left, level), (tip, -left, level)])


def _upright(cage: Cage, main: Placed, end: int, bar_mm: float) -> BarSet:
    (tip, bend), low = _stations(cage, end, bar_mm), _lowest_m(main, end)
    right, high = (bar_mm / 1000 - cage.inner_width_m) / 2, low + LOOP_M - bar_mm / 1000
    return _bent(cage, bar_mm, [(tip, right, low), (bend, right, low), (bend, right, high), (tip, right, high)])


def _lowest_m(main: Placed, end: int) -> float:
    """Above the bottom bars that come near that end."""
    face = float(main.line.stations[end])
    near = (bars for bars in main.of("bottom") if main.reach(bars)[0] - 0.6 < face < main.reach(bars)[1] + 0.6)
    return (
        max((-main.depth_m(bars) + bars.diameter_m / 2 for bars in near), default=-main.line.beam.depth_m / 2) + 0.025
    )


def _stations(cage: Cage, end: int, bar_mm: float) -> tuple[float, float]:
    """Of its tips and of its bend."""
    line, inward = cage.line, 1 if end == 0 else -1
    bend = cage.legs_m(bar_mm)[end]
    lap = anchorage.lap_tension_m(lb_m=bond_length_m(line, "bottom", bar_mm), bar_mm=bar_mm)
    length = math.ceil(20 * (abs(line.stations[end] - bend) + lap)) / 20 - bar_mm / 2000
    first, last = (at + way * (line.cover_m + 0.04) for at, way in zip(line.extent, (1, -1), strict=True))
    return min(max(bend + inward * length, first), last), bend


def _bent(cage: Cage, bar_mm: float, corners: Sequence[tuple[float, float, float]]) -> BarSet:
    path = path_of((*cage.line.beam.xy(station, left), level) for station, left, level in corners)
    return BarSet(host="", role="hairpin", grade="CA-50", diameter_mm=bar_mm, path=path, step=(0.0, 0.0, PITCH_M))


def _stacked(cage: Cage, one: BarSet, count: int) -> Iterator[BarSet]:
    """As many of those as stay under the top bars. Upright ones go in pairs, one at each side."""
    reach, bar = cage.line.beam.reach(one.path), one.diameter_m
    headroom = -cage.section("top", *reach).from_face_m(one.diameter_mm, 1) - 0.04 - max(z for _, _, z in one.path)
    if not is_upright(one):
        yield from [replace(one, count=min(count, math.floor(headroom / PITCH_M) + 1))] * (headroom >= 0)
        return
    x, y = ((cage.inner_width_m - bar) * cage.line.beam.left).round(5).tolist()
    crossed = bands_in((*cage.room.crossed, *cage.room.expected), *reach)
    # The rises that would put either of its sides among the bars of a crossing beam.
    barred = sorted((-high - z + bar / 2, -low - z + bar / 2) for low, high in crossed for _, _, z in one.path[1:3])
    tiers = min(math.ceil(count / 2), math.floor(headroom / (LOOP_M + PITCH_M - bar)) + 1)
    rise = 0.0
    for tier in range(tiers):
        clear, spare = past(rise, bar, barred), headroom - (tiers - 1 - tier) * (LOOP_M + PITCH_M - bar)
        rise = clear if clear <= spare else rise
        yield replace(one.raised(round(rise, 5), ""), count=min(count - 2 * tier, 2), step=(x, y, 0.0))
        rise += LOOP_M + PITCH_M - bar
