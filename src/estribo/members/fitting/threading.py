"""Places for the bars that lie side by side in one beam, or in one of its joints."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from estribo.members.fitting.gaps import Beside
from estribo.members.fitting.places import GAPS, ZERO, Obstacle, Stretch, among, bits, free, places_together

SHARES = (0.4, 0.7, 0.95, 1.0)  # of a gap, which are wished for in turn

Apart = list[dict[int, list[Stretch]]]
Wish = tuple[int, int, int, int, int]  # two bars, or -1 and one; the first and the last place barred; its weight


class Near(NamedTuple):
    """Two parts of one layer, with distances in millimetres."""

    right: int
    left: int
    apart: float
    touching: float
    gap: float
    in_lap: bool

    def barred(self, share: float) -> Stretch:
        """The moves of the left one, less that of the right, which leave too small a gap or change their order."""
        return -2 * ZERO, math.floor(self.touching + share * self.gap - self.apart - (0.5 if share else 1.5))


def too_near(pairs: Iterable[Beside], parts: Mapping[int, int], at: Mapping[int, float]) -> Iterator[Near]:
    """`parts` is by the number of the bar in its beam, and `at` has how far each part has moved already."""
    for pair in pairs:
        if pair.first in parts and pair.second in parts:
            right, left = (parts[one] for one in (pair[:2] if pair.apart_m > 0 else pair[1::-1]))
            apart = abs(pair.apart_m) + at[left] - at[right]
            yield Near(right, left, 1000 * apart, 1000 * pair.touching_m, 1000 * pair.gap_m, pair.in_lap)


def threaded(
    parts: Sequence[int],
    rooms: Mapping[int, Stretch],
    obstacles: Mapping[int, Sequence[Obstacle]],
    moves: Mapping[int, int],
    gaps: Sequence[Near],
    in_joint: bool,
) -> dict[int, int]:
    """Clear of everything if they can be, and else of the heaviest. A gap gives way only to bodies, and in a joint."""
    place = {part: index for index, part in enumerate(parts)}
    alone = [among(rooms[part], (one for one in obstacles[part] if one[0] not in place), moves) for part in parts]
    mutual = {
        (place[other], place[part], first, last, weight)
        for part in parts
        for other, first, last, weight in obstacles[part]
        if other in place and other != part and (first >= 2 * rooms[part][0] - 50 or last <= 2 * rooms[part][1] + 50)
    }
    kept = [(place[near.right], place[near.left], near) for near in gaps if in_joint or not near.in_lap]
    for squeeze in (0, 1):
        apart = _apart(len(parts), kept, 1.0)
        for other, part, first, last, _ in mutual:
            apart[other][part].append((first + squeeze, last - squeeze))
        if found := places_together([free(one, squeeze) for one in alone], apart):
            return dict(zip(parts, found, strict=True))
    wishes = {(-1, index, a + 1, b - 1, weight) for index, one in enumerate(alone) for a, b, weight in one.barred}
    wishes |= {(one, other, a + 1, b - 1, weight) for one, other, a, b, weight in mutual if one < other}
    for index, share in enumerate(SHARES if in_joint else ()):
        wishes |= {(right, left, *near.barred(share), GAPS - index) for right, left, near in kept}
    found = _with_fewest([bits(*one.room) for one in alone], _apart(len(parts), kept, float(not in_joint)), wishes)
    return dict(zip(parts, found, strict=True)) if found else {}


def _apart(count: int, gaps: Sequence[tuple[int, int, Near]], share: float) -> Apart:
    apart: Apart = [defaultdict(list) for _ in range(count)]
    for right, left, near in gaps:
        _bar(apart, right, left, *near.barred(share))
    return apart


def _bar(apart: Apart, one: int, other: int, first: int, last: int) -> None:
    apart[one][other].append((first, last))
    apart[other][one].append((-last, -first))


def _with_fewest(places: list[int], apart: Apart, wishes: Iterable[Wish]) -> list[int] | None:
    """Each wish is heeded only if the bars still have places with it, the heaviest first."""
    if not (found := places_together(places, apart)):
        return None
    for one, other, first, last, _ in sorted(wishes, key=lambda one: (-one[4], one)):
        fewer, is_met = list(places), first <= found[other] - found[one] * (one >= 0) <= last
        if one < 0:
            fewer[other] &= ~bits(first, last)
        else:
            _bar(apart, one, other, first, last)
        if kept := places_together(fewer, apart) if is_met else found:
            places, found = fewer, kept
        elif one >= 0:
            del apart[one][other][-1], apart[other][one][-1]
    return found
