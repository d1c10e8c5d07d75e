"""A closed stirrup or tie whose hooks meet a bar is turned over, so that they lie at a free corner."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from estribo.members.fitting.boxes import Pairs
from estribo.members.fitting.chords import HOOK
from estribo.members.fitting.clashes import overlapping
from estribo.members.fitting.steel import Steel
from estribo.members.fitting.wraps import spare_m, with_longer_tails
from estribo.model.geometry import Array, Mask


def with_hooks_turned(steel: Steel, met: Pairs, movable: Mask, scopes: Sequence[object]) -> Pairs:
    """`met` are the pieces that overlap. Returns those that overlap afterward.

    The others are by set. Within one of the `scopes`, a mark stands for one shape.
    """
    before = steel.hooks
    met = _turn(steel, met, _hooked(steel, met, movable))
    if (longer := _lengthen(steel, _hooked(steel, met, movable), movable, scopes)).any():
        met = _searched_again(steel, met, longer)
        met = _turn(steel, met, _hooked(steel, met, movable) & longer)
    for number in np.unique(steel.set_of[steel.hooks != before]).tolist():
        hooks = np.trim_zeros(steel.hooks[slice(*steel.first_child[1][number : number + 2])].tolist(), "b")
        steel.sets[number] = steel.sets[number].moved(hooks=tuple(hooks))
    return met


def _hooked(steel: Steel, met: Pairs, movable: Mask) -> Mask:
    """The closed links that can be moved, and whose hooks meet a bar."""
    pieces, found = np.concatenate(met[:2]), np.zeros(len(steel.set_of), dtype=bool)
    found[steel.bar_of[pieces[steel.nature[pieces] == HOOK]]] = True
    return np.asarray(found & (movable & steel.is_loop)[steel.set_of])


def _lengthen(steel: Steel, hooked: Mask, movable: Mask, scopes: Sequence[object]) -> Mask:
    """The links of one mark get longer tails if one of them has no free corner. Returns those bars."""
    by_m, together = np.zeros(len(steel.sets)), defaultdict(list)
    for number, scope in enumerate(scopes):
        together[scope].append(number)
    for number in np.unique(steel.set_of[hooked]).tolist():
        own, bars = together[scopes[number]], steel.sets[number]
        if not by_m[number] and movable[alike := [n for n in own if steel.sets[n].shape_key == bars.shape_key]].all():
            by_m[alike] = spare_m(bars, max(steel.sets[n].diameter_mm for n in own))
    for number in np.flatnonzero(by_m).tolist():
        steel.sets[number] = with_longer_tails(steel.sets[number], float(by_m[number]))
    longer = np.flatnonzero(by_m[steel.set_of])
    for pieces, is_first in ((steel.first_child[2][longer], True), (steel.first_child[2][longer + 1] - 1, False)):
        more = steel.run[:, pieces] * by_m[steel.set_of[longer]] / np.linalg.norm(steel.run[:, pieces], axis=0)
        steel.start[:, pieces] -= more * is_first
        steel.run[:, pieces] += more
        steel.hooks_changed(pieces)
    return np.asarray(by_m[steel.set_of] > 0)


def _searched_again(steel: Steel, met: Pairs, changed: Mask) -> Pairs:
    kept = met.where(~changed[steel.bar_of[met.first]] & ~changed[steel.bar_of[met.second]])
    return Pairs.joined([kept, overlapping(steel, changed)])


def _turn(steel: Steel, met: Pairs, left: Mask) -> Pairs:
    """Each of the links `left` is turned to where it meets the fewest bars."""
    if not left.any():
        return met
    first, best, fewest = steel.hooks.copy(), steel.hooks.copy(), _meetings(steel, met)
    for flip in (1, 2, 3):
        steel.turn(np.where(left, first ^ flip, best))
        count = _meetings(steel, overlapping(steel, left))
        better = left & (count < fewest)
        best[better], fewest[better] = steel.hooks[better], count[better]
        left &= fewest > 0
    steel.turn(best)
    return _searched_again(steel, met, best != first)


def _meetings(steel: Steel, met: Pairs) -> Array:
    """For each bar, how many others it meets, in all the equal members that it stands for."""
    bars = len(steel.set_of)
    keys = np.unique((met.meeting * bars + steel.bar_of[met.first]) * bars + steel.bar_of[met.second])
    times = np.bincount(steel.instances.meeting)[keys // bars**2]
    return np.asarray(np.bincount(keys // bars % bars, times, bars) + np.bincount(keys % bars, times, bars))
