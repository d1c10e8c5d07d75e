"""A bar that has left its place in a run pulls its neighbours after it, so that no gap exceeds the greatest pitch."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

from estribo.members.fitting.places import ZERO, bits

Link = tuple[int, int, int]  # a bar, the next one, and how many millimetres further apart they may go


class Chain:
    """Places are in millimetres from where the bars now are."""

    def __init__(self, links: Iterable[Link]) -> None:
        self.links, self.moves = list(links), defaultdict[int, int](int)
        self.next: dict[int, dict[int, list[tuple[int, int]]]] = {1: defaultdict(list), -1: defaultdict(list)}
        for first, second, slack in self.links:
            self.next[1][first].append((second, slack))
            self.next[-1][second].append((first, slack))

    def close(self, link: Link, most_bars: int, choices: Sequence[Callable[[int], int]]) -> bool:
        """Whether that gap is now narrow enough. Each of the `choices`, tried in turn, gives the places of a bar."""
        first, second, slack = link
        if self.moves[second] - self.moves[first] <= slack:
            return True
        for places in choices:
            back = self._pulled(second, self.moves[first] + slack, 1, places, most_bars)
            on = self._pulled(first, self.moves[second] - slack, -1, places, len(back) if back else most_bars)
            if found := on or back:
                self.moves |= found
                return True
        return False

    def _pulled(self, bar: int, bound: int, sign: int, places: Callable[[int], int], most_bars: int) -> dict[int, int]:
        """It may go no further than `bound`, forward if `sign` is 1 and else backward. Empty if that cannot be."""
        found, waiting = dict[int, int](), [(bar, bound)]
        while waiting:
            bar, bound = waiting.pop()
            if sign * found.get(bar, self.moves[bar]) <= sign * bound:
                continue
            left = places(bar) & (bits(-ZERO, bound) if sign > 0 else bits(bound, ZERO))
            if not left or len(found) >= most_bars:
                return {}
            found[bar] = (left if sign > 0 else left & -left).bit_length() - 1 - ZERO
            waiting += [(other, found[bar] + sign * slack) for other, slack in self.next[sign][bar]]
        return found
