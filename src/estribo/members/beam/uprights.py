"""The upright bars of columns and posts, as a beam sees them."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise

from estribo.members.beam.lanes import AT_SIDE_M, Band, fine, merged
from estribo.model.bars import BarSet
from estribo.model.geometry import Point, axes

Rod = tuple[Point, Point, float]  # its two ends in plan, and its radius
Post = tuple[Point, float, float]  # of a stair: its place, its radius, and how far under the floor it starts

NEAR_END_M = 0.1


def rods_of(bars: BarSet, top_m: float) -> Iterator[Rod]:
    """Those that rise through the top of that floor's beams."""
    for a, b in pairwise(bars.path):
        if b[2] > a[2] and a[2] < top_m - 0.01 and b[2] > top_m - 0.2:
            places = ((i * bars.step[0], i * bars.step[1]) for i in range(bars.count))
            yield from (((a[0] + x, a[1] + y), (b[0] + x, b[1] + y), bars.diameter_m / 2) for x, y in places)


def posts_of(bars: BarSet, top_m: float) -> Iterator[Post]:
    low_m = fine(top_m - min(z for _, _, z in bars.path))
    return ((head, radius, low_m) for _, head, radius in rods_of(bars, top_m))


def _seen(start: Point, angle_deg: float, rods: frozenset[Rod]) -> list[tuple[float, float, float, float]]:
    """From a beam: the station of each one's head, the offsets of its two ends, and its radius."""
    (x, y), (cos, sin) = start, axes(angle_deg)[0].tolist()
    return [
        ((bx - x) * cos + (by - y) * sin, (ay - y) * cos - (ax - x) * sin, (by - y) * cos - (bx - x) * sin, radius)
        for (ax, ay), (bx, by), radius in rods
    ]


@lru_cache(maxsize=2048)
def offsets_in(
    start: Point, angle_deg: float, from_m: float, to_m: float, rods: frozenset[Rod], parted_m: float
) -> tuple[Band, ...]:
    seen, found = _seen(start, angle_deg, rods), set()
    right, left = min(b for _, _, b, _ in seen) + AT_SIDE_M, max(b for _, _, b, _ in seen) - AT_SIDE_M
    for _, a, b, radius in (one for one in seen if from_m < one[0] < to_m):
        firm = radius - parted_m * (right < b < left)
        found.add((min(a, b) - firm, max(a, b) + firm))
    return merged(found)


@lru_cache(maxsize=1024)
def across_end(start: Point, angle_deg: float, end_m: float, rods: frozenset[Rod]) -> tuple[Band, ...]:
    seen = {(abs(at - end_m), radius) for at, _, _, radius in _seen(start, angle_deg, rods)}
    return merged((at - radius, at + radius) for at, radius in seen if at < 2 * NEAR_END_M)
