"""A beam's top and bottom bars: where each starts and stops, and how it is anchored or lapped."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from estribo.members.beam.cage import Cage
from estribo.members.beam.choice import Chooser
from estribo.members.beam.hangers import ALIKE_M, HANGER_MM, hangers, inner_hangers, jams, with_room
from estribo.members.beam.line import Span
from estribo.members.beam.placed import bond_length_m, developed
from estribo.members.beam.rows import Row
from estribo.members.beam.stock import LONGEST_M, Stretch, to_stock
from estribo.model.bars import BarSet, bar_area_m2
from estribo.model.geometry import Array, Mask
from estribo.nbr import anchorage

SHORTEST_GAP_M = 1.2  # bars run through a shorter one
WORTH_CUTTING_M = 0.35
PARTED_M = 0.1  # the least gap between the bars of a row that is parted to save laps


def main_bars_of(chooser: Chooser) -> list[BarSet]:
    """Of its face. If some have no room for their laps, they are chosen again to leave it."""
    cage, lay = chooser.cage, _bottom if chooser.face == "bottom" else _top
    found = to_stock(chooser, lay(chooser))
    if _is_tight(cage, found):
        roomy = replace(chooser, must_lap=True)
        found = found if _is_tight(cage, other := to_stock(roomy, lay(roomy))) else other
    return [one.row.bars(cage, one.from_m, one.to_m) for one in found]


def _is_tight(cage: Cage, stretches: Sequence[Stretch]) -> bool:
    return len(stretches) > 1 and any(cage.tight_layers(stretches[0].row.face, [one.run(cage) for one in stretches]))


def _bottom(chooser: Chooser) -> list[Stretch]:
    """Each span's corner bars run into both supports, and on through the next span if it has the same bars.

    Where those of two spans would meet in a support with no room for both, the spans get the same bars.
    """
    cage, spans = chooser.cage, chooser.cage.line.spans
    rows = _chosen(chooser, [span.stations for span in spans])
    laid = [_in_span(chooser, span, own) for span, own in zip(spans, rows, strict=True)]

    def is_tight(index: int) -> bool:
        """The support before that span."""
        a, b, support = laid[index - 1][0], laid[index][0], spans[index].left
        count, bar_mm = max(rows[index - 1][0].slots, rows[index][0].slots), max(a.row.bar_mm, b.row.bar_mm)
        return bool(support and a.to_m > b.from_m - 0.01 and not cage.laps_in(support, count, bar_mm))

    for index in (*range(1, len(spans)), *range(len(spans) - 1, 0, -1)):
        thin, thick = sorted((index - 1, index), key=lambda one: rows[one][0].bar_mm)
        if rows[thin][0].bar_mm < rows[thick][0].bar_mm and is_tight(index):
            rows[thin] = chooser.choose(spans[thin].stations, rows[thick][0].bar_mm)
            if rows[thin][0].bar_mm != rows[thick][0].bar_mm:  # those find no lanes there
                rows[thick] = chooser.choose(spans[thick].stations, rows[thin][0].bar_mm)
            laid[index - 1 : index + 1] = (_in_span(chooser, spans[one], rows[one]) for one in (index - 1, index))
    corners, extras = list[Stretch](), list[Stretch]()
    for index, (corner, *others) in enumerate(laid):
        before = corners[-1] if corners else None
        same = before and (before.row.bar_mm, before.row.count) == (corner.row.bar_mm, corner.row.count)
        if before and same and (corner.to_m - before.from_m < LONGEST_M - 0.5 or is_tight(index)):
            corner = replace(corner, from_m=min(corners.pop().from_m, corner.from_m))
        corners.append(corner)
        extras += others
    return corners + _joined(cage, _cut_alike(cage, _joined(cage, extras)))


def _joined(cage: Cage, stretches: list[Stretch]) -> list[Stretch]:
    """Bars of one row that would meet end to end over a support are made one, if the stock allows.

    So are those with no room to pass each other there, which are then lapped elsewhere.
    """
    found: list[Stretch] = []
    for one in stretches:
        for index, other in enumerate(found):
            first, last = min(one.from_m, other.from_m), max(one.to_m, other.to_m)
            meet = one.from_m < other.to_m + 0.05 and other.from_m < one.to_m + 0.05
            if one.row == other.row and meet and (last - first < LONGEST_M - 0.5 or _jam(cage, one, other)):
                found[index] = Stretch(one.row, first, last)
                break
        else:
            found.append(one)
    return found


def _jam(cage: Cage, one: Stretch, other: Stretch) -> bool:
    first, last, row = max(one.from_m, other.from_m), min(one.to_m, other.to_m), one.row
    shared = (x for x in cage.line.supports if first < last and first < x.to_m and x.from_m < last)
    return not all(cage.laps_in(support, row.slots, row.bar_mm) for support in shared)


def _in_span(chooser: Chooser, span: Span, rows: list[Row]) -> list[Stretch]:
    """The corner bars come first."""
    spans, into, whole = chooser.cage.line.spans, max(0.01 * rows[0].bar_mm, 0.10), 1
    first = -math.inf if span is spans[0] else span.from_m - into
    last = math.inf if span is spans[-1] else span.to_m + into
    while 3 * sum(row.count for row in rows[:whole]) < sum(row.count for row in rows):
        whole += 1
    return _curtailed(chooser, rows, span.stations, (first, last), whole)


def _top(chooser: Chooser) -> list[Stretch]:
    """Bars over each support and wherever else the beam hogs, with thin hangers between them."""
    line, cage = chooser.cage.line, chooser.cage
    wanted = (chooser.moments > 0.2) | (chooser.demand.reserved_m2 > bar_area_m2(HANGER_MM))
    wanted |= chooser.compressed_m2 > 0
    for span in line.spans:
        at, reach = line.stations[span.stations], 0.15 * span.length_m
        wanted[span.stations] |= span.is_cantilever | (at < span.from_m + reach) | (at > span.to_m - reach)
    groups = _groups(line.stations, wanted, SHORTEST_GAP_M + 0.3)
    while True:
        corners, extras = _over_supports(chooser, groups)
        pairs = enumerate(pairwise(corners))
        lapping = (at for at, (a, b) in pairs if a.to_m > b.from_m and jams(cage, [a, b, *extras], b.from_m, a.to_m))
        if (index := next(lapping, None)) is None:
            break
        groups[index : index + 2] = [slice(groups[index].start, groups[index + 1].stop)]  # the same bars serve both
    highest = min((one.row.levels_m[0] - one.row.bar_mm / 2000 for one in corners), default=0.0)
    gaps = [(a.to_m, b.from_m) for a, b in pairwise(corners) if a.to_m < b.from_m]
    outer, main = [hangers(cage, *gap, highest) for gap in gaps], [*corners, *extras]
    inner = [x for one, gap in zip(outer, gaps, strict=True) for x in inner_hangers(cage, one.row, *gap)]
    if (alike := _cut_alike(cage, outer)) != outer and not _is_tight(cage, [*main, *alike]):
        outer = alike
    return [*main, *outer, *inner]


def _over_supports(chooser: Chooser, groups: list[slice]) -> tuple[list[Stretch], list[Stretch]]:
    """The corner bars of each group of stations, and all the others."""
    line, cage, corners, extras = chooser.cage.line, chooser.cage, [], []
    for stations, rows in zip(groups, _chosen(chooser, groups), strict=True):
        first = -math.inf if stations.start == 0 else float(line.stations[stations.start])
        last = math.inf if stations.stop == len(line.stations) else float(line.stations[stations.stop - 1])
        corner, *others = _curtailed(chooser, rows, stations, (first, last), 1)
        corners.append(corner)
        extras += others
    main = _cut_alike(cage, corners + _joined(cage, extras))
    corners, extras = main[: len(corners)], main[len(corners) :]
    for at in range(len(corners) - 1):
        if corners[at].to_m < corners[at + 1].from_m:
            corners[at] = with_room(cage, corners[at], extras, 1, corners[at + 1].from_m)
            corners[at + 1] = with_room(cage, corners[at + 1], extras, -1, corners[at].to_m)
    return corners, extras


def _chosen(chooser: Chooser, stretches: list[slice]) -> list[list[Row]]:
    """The most loaded first, so that the others may take its diameter."""
    found: dict[int, list[Row]] = {}
    for index in sorted(range(len(stretches)), key=lambda index: -round(chooser.moments[stretches[index]].max(), 1)):
        found[index] = chooser.choose(stretches[index], used_mm={rows[0].bar_mm for rows in found.values()})
    return [found[index] for index in range(len(stretches))]


def _cut_alike(cage: Cage, stretches: list[Stretch]) -> list[Stretch]:
    """For fewer marks, a bar is lengthened to match one of its size and shape that is little longer."""
    found, longest = list(stretches), dict[object, float]()
    for index, one in sorted(enumerate(stretches), key=lambda pair: round(pair[1].from_m - pair[1].to_m, 4)):
        (low, high), length = one.row.limits(cage), one.to_m - one.from_m
        before, after = one.from_m > low + 1e-6, one.to_m < high - 1e-6  # its straight ends
        kind = one.row.bar_mm, before + after, one.row.levels_m[-1] * (before != after)
        more = longest.get(kind, math.inf) - length
        first, last = (
            at + way * more / max(before + after, 1) for at, way in ((one.from_m, -before), (one.to_m, after))
        )
        clear = (not before or first > low + WORTH_CUTTING_M) and (not after or last < high - WORTH_CUTTING_M)
        fits = (before or after) and more <= ALIKE_M + 1e-6 and clear and length + more < LONGEST_M - 1.0
        if fits and _met(longer := Stretch(one.row, first, last), found) == _met(one, found):
            found[index] = longer
        else:
            longest[kind] = length
    return found


def _met(one: Stretch, others: list[Stretch]) -> int:
    """How many of its row it overlaps."""
    return sum(x.from_m < one.to_m and one.from_m < x.to_m and x.row == one.row for x in others)


def _groups(stations: Array, wanted: Mask, gap_m: float) -> list[slice]:
    """Runs of stations that cover the wanted ones, broken only at gaps at least that long."""
    indices, at = wanted.nonzero()[0].tolist(), stations[wanted]
    breaks = [0, *((at[1:] - at[:-1] >= gap_m).nonzero()[0] + 1).tolist(), len(indices)]
    return [slice(indices[first], indices[stop - 1] + 1) for first, stop in pairwise(breaks) if indices]


def _curtailed(
    chooser: Chooser, rows: list[Row], stations: slice, cover: tuple[float, float], whole: int
) -> list[Stretch]:
    """Row by row, each far enough to anchor the force that the rows before it leave (NBR 6118 18.3.2.3).

    The first `whole` rows cover at least the stations `cover`.
    """
    line, cage = chooser.cage.line, chooser.cage
    (need, least), stretches = chooser.needed_m2(rows, stations), list[Stretch]()
    lb = bond_length_m(line, chooser.face, rows[0].bar_mm)
    for index, row in enumerate(rows):
        share = np.minimum(np.maximum(need, least) / row.area_m2, 1)
        used, beyond = share > 1e-6, np.maximum(lb * share, anchorage.lb_min_m(lb_m=lb, bar_mm=row.bar_mm))
        low, high = cover if index < whole else (math.inf, -math.inf)
        for part in [stations] if index < whole else _groups(line.stations, used, SHORTEST_GAP_M + lb):
            at, reach = line.stations[part][used[part]], beyond[part][used[part]]
            stretch = Stretch(row, float((at - reach).min(initial=low)), float((at + reach).max(initial=high)))
            is_long = index >= whole and stretch.to_m - stretch.from_m > LONGEST_M
            for piece in _parted(row, at - reach, at + reach) if is_long else [stretch]:
                stretches.append(rounded(cage, piece))
                if index < len(rows) - 1:
                    anchored = developed(line, [row.anchorage(cage, stretches[-1].from_m, stretches[-1].to_m)])[0]
                    need, least = need - row.area_m2 * anchored, least - row.area_m2 * (anchored > 0)
    return stretches


def _parted(row: Row, firsts: Array, lasts: Array) -> Iterator[Stretch]:
    """Bars that cover all these stretches, and stop at any gap between them, however short: a lap would cost more."""
    firsts, lasts = np.minimum.accumulate(firsts[::-1])[::-1], np.maximum.accumulate(lasts)
    breaks = [0, *((firsts[1:] - lasts[:-1] >= PARTED_M).nonzero()[0] + 1).tolist(), len(firsts)]
    return (Stretch(row, float(firsts[first]), float(lasts[stop - 1])) for first, stop in pairwise(breaks))


def rounded(cage: Cage, stretch: Stretch) -> Stretch:
    """To the beam's end if it comes near; otherwise a multiple of 5 cm long, and never too short to be worth fixing."""
    low, high = stretch.row.limits(cage)
    first = low if stretch.from_m < low + WORTH_CUTTING_M else stretch.from_m
    last = high if stretch.to_m > high - WORTH_CUTTING_M else stretch.to_m
    spare = max(math.ceil((last - first) / 0.05 - 1e-6) * 0.05, 0.7 if first == low or last == high else 1.4) - (
        last - first
    )
    before = 0.0 if first == low else spare if last == high else spare / 2
    return Stretch(stretch.row, max(first - before, low), min(last + spare - before, high))
