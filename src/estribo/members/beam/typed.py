"""An engineer's typed bars, put in the place of a beam's own.

Where they start and stop follows from the geometry and the building's concrete alone. Neither a change of the forces
nor a measured fck moves them, and putting them in twice is the same as once.
"""

import math
from bisect import bisect
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

import numpy as np

from estribo.members.beam.cage import Cage
from estribo.members.beam.corners import MOST_CLOSED_M, closed_up, closing_m, holders
from estribo.members.beam.line import FACES, BeamLine, Face
from estribo.members.beam.longitudinal import rounded
from estribo.members.beam.options import most_bars, rows_of
from estribo.members.beam.placed import Placed, bond_length_m
from estribo.members.beam.room import ALONE, Room
from estribo.members.beam.seating import seated
from estribo.members.beam.stock import LONGEST_M, Stretch
from estribo.members.beam.transverse import STIRRUPS, skin_sets, stirrup_sets
from estribo.members.beam.zones import Zone, stirrups_by_span, zones
from estribo.members.common.shapes import path_of
from estribo.members.common.worst import rule
from estribo.model.bars import BarSet
from estribo.model.checks import Check
from estribo.nbr import flexure
from estribo.nbr.concrete import Concrete

CLOSEST_M = 0.05  # between the axes of stirrups' legs, and of skin bars
ORDER = ("top", "bottom", "skin", "hairpin", "stirrup")


def with_typed(
    line: BeamLine, bars: Sequence[BarSet], top_m: float = 0.0, host: str = "", room: Room = ALONE
) -> list[BarSet]:
    if not line.beam.bars or not line.spans:
        return list(bars)
    before = Placed(line, bars, top_m)
    links = with_typed_stirrups(before, host)
    cage = _cage(line, links, room)
    inward_m = (cage.stirrup_mm - _cage(line, bars).stirrup_mm) / 1000
    others = Placed(line, [_inward(cage, one, inward_m) for one in bars if one.role != "stirrup"], top_m)
    found = with_typed_face(cage, others, "bottom", host)
    found += with_typed_face(cage.within(found, top_m, behind=True), others, "top", host)
    cage = cage.within(found, top_m)
    closing = closing_m(cage, Placed(line, found, top_m), {x: min(before.closed_m[x], MOST_CLOSED_M[x]) for x in FACES})
    found += [*others.of("hairpin"), *closed_up(Placed(line, links, top_m), closing)]
    found += list(holders(Placed(line, found, top_m), room))
    if skin := line.beam.bars.skin:
        sets = skin_sets(cage, min(skin.count, max(_most_skin_bars(cage), 1)), skin.diameter_mm)
        found += [one.raised(top_m, host) for one in sets]
    return sorted(found + ([] if skin else others.of("skin")), key=lambda one: ORDER.index(one.role))


def with_typed_stirrups(placed: Placed, host: str = "") -> list[BarSet]:
    line, by_span, new = placed.line, stirrups_by_span(placed.line), list[BarSet]()
    if not any(by_span):
        return placed.of("stirrup")
    between = [(a.to_m + b.from_m) / 2 for a, b in pairwise(line.spans)]
    kept = [one for one in placed.of("stirrup") if not by_span[bisect(between, _middle_m(placed, one))]]
    for span, typed in zip(line.spans, by_span, strict=True):
        if typed:
            legs = min(typed.legs, _most_legs(line))
            new += stirrup_sets(line, legs, typed.diameter_mm, typed.pitch_m, span.from_m, span.to_m)
    return kept + [one.raised(placed.top_m, host) for one in new]


def with_typed_face(cage: Cage, placed: Placed, face: Face, host: str = "") -> list[BarSet]:
    if not cage.line.beam.bars:
        return placed.of(face)
    runs = [list(run) for _, run in groupby(zones(cage.line, face), key=_arrangement)]
    stretches = [list(_stretches(cage, face, run)) for run in runs]
    new = [x.row.bars(cage, x.from_m, x.to_m).raised(placed.top_m, host) for run in stretches for x in run]
    if not (new := seated(cage, new)):
        return placed.of(face)
    old, kept = [one for one in placed.of(face) if one.as_laid not in new], list[BarSet]()
    for index, run in enumerate(runs):
        if not run[0].bars:
            first = max((x.to_m for before in stretches[:index] for x in before), default=-math.inf)
            last = min((x.from_m for after in stretches[index:] for x in after), default=math.inf)
            kept += _kept(placed, old, face, (run[0].from_m, run[-1].to_m), (first, last))
    return kept + new


def typed_rules(placed: Placed, room: Room) -> Iterator[Check]:
    """No more are placed than fit, so these tell of the rest."""
    line, typed = placed.line, placed.line.beam.bars
    if not typed:
        return
    cage, remedy = _cage(line, placed.bars, room), "Type fewer and thicker bars, or enlarge the beam"
    counts = [("bottom bars", one.count, most_bars(cage.section("bottom"), one.diameter_mm)) for one in typed.bottom]
    counts += [("top bars", one.count, most_bars(cage.section("top"), one.diameter_mm)) for one in typed.top]
    counts += [("stirrup legs", one.legs, _most_legs(line)) for one in typed.stirrups]
    counts += [("skin bars", typed.skin.count, _most_skin_bars(cage))] if typed.skin else []
    for name, count, most in counts:
        yield rule(f"room for the typed {name}", flexure.BAR_GAP, count, most, "bars", remedy)


def _cage(line: BeamLine, bars: Sequence[BarSet], room: Room = ALONE) -> Cage:
    thickest = max((one.diameter_mm for one in bars if one.role == "stirrup"), default=STIRRUPS[0][0])
    abreast = Counter(round(line.beam.reach(one.path)[0], 3) for one in bars if one.role == "stirrup" and one.layer > 1)
    return Cage(line, thickest, 2 + 2 * max(abreast.values(), default=0), room)


def typed_legs(line: BeamLine) -> int:
    """The most that any span is given."""
    return min(max((one.legs for one in stirrups_by_span(line) if one), default=2), _most_legs(line))


def _most_legs(line: BeamLine) -> int:
    return max(2, 2 * int(((line.beam.width_m - 2 * line.cover_m) / CLOSEST_M + 1) / 2))


def _most_skin_bars(cage: Cage) -> int:
    return max(0, int((cage.line.beam.depth_m - 2 * cage.inset_m) / CLOSEST_M) - 1)


def _middle_m(placed: Placed, stirrups: BarSet) -> float:
    along = float(np.array(stirrups.step[:2]) @ placed.line.beam.along)
    return sum(placed.reach(stirrups)) / 2 + (stirrups.count - 1) * along / 2


def _arrangement(zone: Zone) -> object:
    return zone.bars and (zone.bars.count, zone.bars.diameter_mm)


def _anchorage_m(line: BeamLine, face: Face, bar_mm: float) -> float:
    return math.ceil(20 * bond_length_m(line, face, bar_mm, Concrete.of(line.settings))) / 20


def _stretches(cage: Cage, face: Face, run: Sequence[Zone]) -> Iterator[Stretch]:
    """Anchored in full beyond their zones. Bars longer than stock are lapped between two zones, or else within one."""
    if not (typed := run[0].bars):
        return
    line, lb = cage.line, _anchorage_m(cage.line, face, typed.diameter_mm)
    longest = max(LONGEST_M - 2 * line.beam.depth_m - 0.75, 4 * lb)  # leaves room for the legs and for rounding
    pieces: list[tuple[float, float]] = []
    for zone in run:
        first, last = max(zone.from_m - lb, line.extent[0]), min(zone.to_m + lb, line.extent[1])
        pieces.append((pieces.pop()[0] if pieces and last - pieces[-1][0] <= longest else first, last))
    count = max(min(typed.count, most_bars(cage.section(face), typed.diameter_mm)), 2)
    for first, last in pieces:
        cuts = np.linspace(first + lb, last - lb, max(math.ceil((last - first - 2 * lb) / (longest - 2 * lb)), 1) + 1)
        for start, stop in pairwise(cuts.tolist()):
            rows = rows_of(cage.section(face), face, typed.diameter_mm, count)
            yield from (rounded(cage, Stretch(row, start - lb, stop + lb)) for row in rows)


def _kept(
    placed: Placed, bars: Sequence[BarSet], face: Face, zone: tuple[float, float], bare: tuple[float, float]
) -> Iterator[BarSet]:
    """Those that serve a zone with no typed bars, cut where they are anchored beyond it.

    `bare` is the part of the zone that no typed bar reaches.
    """
    for one in bars:
        (first, last), lb = placed.reach(one), _anchorage_m(placed.line, face, one.diameter_mm)
        reaches = min(last, bare[1]) - max(first, bare[0]) > 0.01
        only_anchors = face == "bottom" and (last < zone[0] + lb or first > zone[1] - lb)
        if zone[0] <= (first + last) / 2 <= zone[1] or (reaches and not only_anchors):
            yield _cut(placed.line, one, zone[0] - lb, zone[1] + lb)


def _cut(line: BeamLine, bars: BarSet, from_m: float, to_m: float) -> BarSet:
    stations = line.beam.stations(bars.points[:, :2])
    if from_m - 0.01 <= stations.min() and stations.max() <= to_m + 0.01:
        return bars
    order = slice(None, None, 1 if stations[0] <= stations[-1] else -1)
    side, along = int(bars.sides_m.argmax()), np.array([*line.beam.along, 0.0])
    start, end = (
        [bars.points[side] + (at - stations[side]) * along] if math.isfinite(at) else [] for at in (from_m, to_m)
    )
    inside = bars.points[order][((stations > from_m) & (stations < to_m))[order]]
    points = [*start * bool(stations.min() <= from_m), *inside, *end * bool(stations.max() >= to_m)]
    return replace(bars.as_laid, path=path_of(np.array(points)), mark=bars.mark)


def _inward(cage: Cage, bars: BarSet, by_m: float) -> BarSet:
    """To make room for thicker stirrups."""
    if by_m <= 0:
        return bars
    beam, half = cage.line.beam, max(cage.inner_width_m - bars.diameter_m, 0.01) / 2
    squeeze = np.outer([*beam.left, 0.0], [*beam.left, 0.0]) * by_m / (half + by_m)
    points = bars.points - (bars.points - (*beam.start, 0.0)) @ squeeze
    points[:, 2] += by_m * {"bottom": 1, "hairpin": 1, "top": -1}.get(bars.role, 0)
    step = path_of(np.array([bars.step - bars.step @ squeeze]))[0]
    return replace(bars.as_laid, path=path_of(points), step=step, mark=bars.mark)
