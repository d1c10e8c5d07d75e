"""A link or a slab's bar is slid along its run, and may pull those behind it so that they keep their pitch."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from estribo.members.fitting.freedom import CLEAR_M, SLIDE_M, STIRRUP_SLIDE_M, TIE_SLIDE_M
from estribo.members.fitting.options import Options, Site, Weights, with_nudge
from estribo.members.fitting.segments import distances
from estribo.model.bar_moves import Nudge
from estribo.model.bars import LINKS, BarSet
from estribo.model.geometry import Array

MOST_SLIDES = 2  # that are tried, with each number of bars pulled
STEPS_M = np.array([sign * mm / 1000 for mm in range(3, 161, 3) for sign in (1, -1)])
PROBED_M = 0.1
_ROUND = np.array([(np.cos(turn), np.sin(turn), 0.0) for turn in np.arange(8) * np.pi / 4])


class Slide(NamedTuple):
    bars: BarSet
    moved: Sequence[int]


def slides(options: Options, site: Site, other: int, weights: Weights, most_pulled: int = 0) -> Iterator[Slide]:
    """Those that are allowed and clear the other bar, the best first."""
    (bar, bars, near, _), scene, index = site, options.scene, int(options.steel.number[site.bar])
    way, most_m = options.pitches.ways[:, options.steel.set_of[bar]], _most_m(options, site)
    if not way.any() or most_m <= 0:
        return
    chains = {sign: _chain(options, site, sign, most_pulled) for sign in (1, -1)}
    pulled = np.where(STEPS_M > 0, *(rooms.searchsorted(abs(STEPS_M)) for _, rooms in chains.values()))
    fits = pulled < np.where(STEPS_M > 0, *(len(rooms) for _, rooms in chains.values()))
    fits &= abs(way @ _shifts(bars)[index] + STEPS_M) <= most_m
    if not fits.any():
        return
    steps, pulled = STEPS_M[fits], pulled[fits]
    pieces = scene.pieces(bar) if bars is scene.set_of(bar) else scene.pieces_as(bar, bars)
    own, near_by = near.beside(pieces, abs(way)[:, None] * abs(steps).max())
    first, second = pieces[:, None, own], near.pieces[:, None, near_by]
    apart = distances(first[:3] - second[:3] + way[:, None, None] * steps[:, None], first[3:6], second[3:6])
    hits = apart < near.least_m[near_by]
    order = (hits @ weights(near.bar[near_by])).argsort(kind="stable")
    order = order[~hits[order][:, near.bar[near_by] == other].any(axis=1)]
    for step in steps[[at for count in range(most_pulled + 1) for at in order[pulled[order] == count][:MOST_SLIDES]]]:
        (chain, rooms), shifts = chains[int(np.sign(step))], _shifts(bars)
        by_m = (abs(step) - np.append(0.0, rooms[:-1])).clip(0) * np.sign(step)
        shifts[options.steel.number[chain]] += by_m[:, None] * way
        kept = (shifts.round(5) + 0.0)[: max(np.flatnonzero(shifts.round(5).any(axis=1)), default=-1) + 1]
        found = Slide(bars.moved(shifts=tuple(map(tuple, kept.tolist()))), chain[: np.count_nonzero(by_m)])
        is_near = abs(shifts[options.steel.number[found.moved]] @ way).max() <= most_m + 1e-6
        if is_near and _has_room(options, site, step, way) and _is_allowed(options, found):
            yield found


def _most_m(options: Options, site: Site) -> float:
    """From its even place."""
    bars, kind = site.bars, options.owners[options.steel.set_of[site.bar]].member.kind
    if bars.role in LINKS:
        return STIRRUP_SLIDE_M if bars.role == "stirrup" else TIE_SLIDE_M
    return min(SLIDE_M, bars.pitch_m - bars.diameter_m - CLEAR_M) * (kind == "slab")


def _shifts(bars: BarSet) -> Array:
    return np.array([*(bars.shifts or ()), *[(0.0, 0.0, 0.0)] * bars.count][: bars.count])


def _chain(options: Options, site: Site, sign: int, most_pulled: int) -> tuple[list[int], Array]:
    """The bar and those behind it in its set, and how far it can go that way before the one after each must follow."""
    index, way = options.steel.number[site.bar], options.pitches.ways[:, options.steel.set_of[site.bar]]
    back = -sign if way @ site.bars.step > 0 else sign
    chain = [site.bar + n * back for n in range(most_pulled + 1) if 0 <= index + n * back < site.bars.count]
    return chain, np.cumsum([abs(options.pitches.room_m(one)[2 if sign > 0 else 1]) for one in chain])


def _has_room(options: Options, site: Site, step_m: float, way: Array) -> bool:
    """Within the cover. A link that stays among the others is sure to be, but a slab may have any outline."""
    (bar, bars, _, _), by = site, step_m * way
    if bars.role in LINKS:
        whole = Nudge(int(options.steel.number[bar]), (0.0, 0.0, 99.0, 99.0), tuple(by.tolist()))
        return options.pitches.is_amid(bar, step_m) or options.is_covered(bar, with_nudge(bars, whole))
    line, side = options.scene.plain_line(bar, bars) + by, bars.longest
    points = np.linspace(line[side], line[side + 1], int(bars.sides_m[side] / PROBED_M) + 2)
    probes = np.vstack([points, line])[:, None] + options.covers_m["slab"] * _ROUND
    return bool(options.concrete.holds(probes.reshape(-1, 3)).all())


def _is_allowed(options: Options, slide: Slide) -> bool:
    """The hindmost is moved first, which makes room for the next."""
    is_allowed = True
    for bar in reversed(slide.moved):
        is_allowed = is_allowed and options.allows(bar, slide.bars)
        options.pitches.update(bar, slide.bars)
    for bar in slide.moved:
        options.pitches.update(bar, options.scene.set_of(bar))
    return is_allowed
