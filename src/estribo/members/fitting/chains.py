"""A bar that has left its place in a run pulls its neighbours after it, so that no gap exceeds the greatest pitch."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from estribo.members.fitting.places import FIXED, ZERO, Obstacle, Stretch, bits, free_among

MOST_TIES_PULLED = 8
# In turn, the least weight of what is heeded: by the bar at the gap, and by those that it pulls.
HEEDED = ((0, 0), (0, FIXED), (FIXED, FIXED), (math.inf, math.inf))

Link = tuple[int, int, int]  # a bar, the next one, and how many millimetres further apart they may go


class Chain:
    """Places are in millimetres from where the bars now are. Those that have no room stay there."""

    def __init__(
        self, links: Iterable[Link], rooms: Mapping[int, Stretch], obstacles: Mapping[int, Sequence[Obstacle]]
    ) -> None:
        self.links, self.rooms, self.obstacles, self.moves = list(links), rooms, obstacles, defaultdict[int, int](int)
        self.next: dict[int, dict[int, list[tuple[int, int]]]] = {1: defaultdict(list), -1: defaultdict(list)}
        for first, second, slack in self.links:
            self.next[1][first].append((second, slack))
            self.next[-1][second].append((first, slack))

    def close(self, link: Link, is_tie: bool) -> bool:
        """Whether that gap is now narrow enough.

        Failing a free place, a bar that is no tie goes where there are others that can give way, and last anywhere.
        """
        first, second, slack = link
        if self.moves[second] - self.moves[first] <= slack:
            return True
        most_bars = MOST_TIES_PULLED if is_tie else len(self.rooms)
        for heeded in HEEDED[:1] if is_tie else HEEDED:
            back = self._pulled(second, self.moves[first] + slack, 1, heeded, most_bars)
            if found := self._pulled(first, self.moves[second] - slack, -1, heeded, len(back) or most_bars) or back:
                self.moves |= found
                return True
        return False

    def _pulled(self, bar: int, bound: int, sign: int, heeded: tuple[float, float], most_bars: int) -> dict[int, int]:
        """It may go no further than `bound`, forward if `sign` is 1 and else backward. Empty if that cannot be."""
        found, waiting = dict[int, int](), [(bar, bound)]
        while waiting:
            bar, bound = waiting.pop()
            if sign * found.get(bar, self.moves[bar]) <= sign * bound:
                continue
            within = bits(-ZERO, bound) if sign > 0 else bits(bound, ZERO)
            places = self._places(bar, heeded[bool(found)])
            if not (left := places & within) and heeded[1] and not places >> (ZERO + self.moves[bar]) & 1:
                left = self._places(bar, math.inf) & within  # it has no clear place to lose
            if not left or len(found) >= most_bars:
                return {}
            found[bar] = (left if sign > 0 else left & -left).bit_length() - 1 - ZERO
            waiting += [(other, found[bar] + sign * slack) for other, slack in self.next[sign][bar]]
        return found

    def _places(self, bar: int, least_weight: float) -> int:
        """One that has no free place at all may as well follow the others."""
        if bar not in self.rooms:
            return 0
        places = free_among(self.rooms[bar], self.obstacles.get(bar, ()), self.moves, 1, least_weight)
        return places or bits(*self.rooms[bar]) * (least_weight > 0)
