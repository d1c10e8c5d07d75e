"""The pairs of bars that pass through each other."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from estribo.members.fitting.boxes import Pairs, expanded, starts
from estribo.members.fitting.segments import distances, nearest_shares
from estribo.members.fitting.steel import MESHED_M, Steel
from estribo.model.bars import BarSet
from estribo.model.geometry import Array, Mask, Point3

TOUCHING_M = 2 * MESHED_M
SEATED_M = 0.0032  # a bar that lies in the bend of a stirrup or tie is held as if that were a sharp corner


class Clash(NamedTuple):
    """Of the bars of two sets."""

    hosts: tuple[str, str]
    sets: tuple[int, int]  # their places among their members' sets
    pairs: int  # of bars
    overlap_m: float  # the deepest
    at: Point3  # where that is
    nature: int  # BODY if their bodies meet; else BENT_END, or HOOK if only that of a stirrup or tie is in the way


def find_clashes(members: Mapping[str, Sequence[BarSet]]) -> list[Clash]:
    """Among the bars as fixed, bends included, in one member or in two."""
    if not any(members.values()):
        return []
    steel = Steel(members, 0.0)
    return list(clashes_of(steel, overlapping(steel)))


def overlapping(steel: Steel, only: Mask | None = None) -> Pairs:
    """The pieces that do more than touch: all of them, or those of `only` some bars and what they meet."""

    def met(pairs: Pairs) -> Pairs:
        is_seated = steel.is_link[steel.bar_of[pairs.first]] != steel.is_link[steel.bar_of[pairs.second]]
        return pairs.where(_overlaps_m(steel, pairs) > np.where(is_seated, SEATED_M, TOUCHING_M))

    return Pairs.joined(map(met, steel.near(steel.tight, only=only)))


def _overlaps_m(steel: Steel, pairs: Pairs) -> Array:
    return steel.radius[pairs.first] + steel.radius[pairs.second] - distances(*steel.spans(pairs))


def clashes_of(steel: Steel, pairs: Pairs) -> Iterator[Clash]:
    """Of the pieces that overlap."""
    overlaps = _overlaps_m(steel, pairs)
    nature = np.maximum(steel.nature[pairs.first], steel.nature[pairs.second])
    first, second = steel.bar_of[pairs.first], steel.bar_of[pairs.second]
    # One row for two bars, and then for two sets. Bodies come first, and the deepest overlap.
    order = np.lexsort((-overlaps, nature))
    order = order[
        np.sort(np.unique(np.column_stack([pairs.meeting, first, second])[order], axis=0, return_index=True)[1])
    ]
    keys = np.column_stack([pairs.meeting, steel.set_of[first], steel.set_of[second], nature])[order]
    keys, worst, counts = np.unique(keys, axis=0, return_index=True, return_counts=True)
    worst, members = order[worst], steel.instances
    pieces, shares = pairs.first[worst], nearest_shares(*steel.spans(pairs.where(worst)))[0]
    places = (steel.start[:, pieces] + shares * steel.run[:, pieces]).T.tolist()
    numbers = (keys[:, 1:3] - steel.first_child[0][steel.member_of[np.column_stack([first, second])[worst]]]).tolist()
    by_meeting = members.meeting.argsort(kind="stable")
    rows, instances = expanded(starts(np.bincount(members.meeting)), keys[:, 0])
    for row, instance in zip(rows.tolist(), by_meeting[instances].tolist(), strict=True):
        both, (x, y, z) = (members.first[instance], members.second[instance]), places[row]
        yield Clash(
            hosts=(steel.ids[both[0]], steel.ids[both[1]]),
            sets=(numbers[row][0], numbers[row][1]),
            pairs=int(counts[row]),
            overlap_m=float(overlaps[worst[row]]),
            at=(x, y, z + float(steel.rises[both[0]])),
            nature=int(keys[row, 3]),
        )
