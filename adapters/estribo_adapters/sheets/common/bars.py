"""How a bar set reads on paper: its legs, its call-out, and its shape once bent."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import groupby, pairwise
from typing import TypeVar

import numpy as np

from estribo.model.bars import RING_SIDES, BarSet
from estribo.model.geometry import Array, Point, Point3
from estribo_adapters.sheets.common.words import cm, whole_cm
from estribo_adapters.sheets.drawing.font import width_mm
from estribo_adapters.sheets.drawing.primitives import SMALL

T = TypeVar("T")

LOOPS = ("stirrup", "tie", "cross-tie")
WIDE_MANDREL = 8.0  # any wider is no ordinary hook, and is called out
MARK = re.compile(r"\bN(\d+)(?:-N(\d+))?\b")
COUNTED = re.compile(r"(?:(\d+)x)?(\d+) (N\d+)(?![\d,-])")  # `2x3 N4`, `12 N3`


def legs_cm(bars: BarSet) -> list[str]:
    """To the outside of the bar. At a hook of over 90 degrees, that is to the crown of its bend."""
    if len(bars.path) == 2:
        return [whole_cm(bars.length_m)]
    return list(_legs_cm(tuple(bars.sides_m.tolist()), tuple(bars.turns.tolist()), bars.bend_radius_m, bars.diameter_m))


@lru_cache(maxsize=2048)  # a bar is sketched, and then listed
def _legs_cm(sides_m: Sequence[float], turns: Sequence[float], radius: float, diameter_m: float) -> list[str]:
    outer = radius + diameter_m / 2
    gains = [0.0, *(outer * math.tan(min(t, math.pi / 2) / 2) - radius * math.tan(t / 2) for t in turns), 0.0]
    return [whole_cm(side + gains[i] + gains[i + 1]) for i, side in enumerate(sides_m)]


def deduction_mm(diameter_mm: float, mandrel: float, turn_deg: float) -> float:
    """By how much one bend makes the sum of the legs longer than the bar."""
    radius, turn = (mandrel + 1) * diameter_mm / 2, math.radians(turn_deg)
    return 2 * (radius + diameter_mm / 2) * math.tan(min(turn, math.pi / 2) / 2) - radius * turn


def ring_cm(bars: BarSet) -> tuple[str, str, str]:
    """A ring's hooks, its outer diameter, and the overlap of its ends."""
    circle = bars.points[1 : RING_SIDES + 1, :2]
    radius = float(np.linalg.norm(circle[0] - circle.mean(axis=0)))
    overlap = ((len(bars.path) - 3) / RING_SIDES - 1) * 2 * math.pi * radius
    return legs_cm(bars)[0], cm(2 * radius + bars.diameter_m), whole_cm(overlap)


def legs_text(bars: BarSet, room_mm: float) -> str:
    """For a table: `19+198`; a ring as `6+ø34+17+6`; a long tie as `2x(6+134+14)`. None for a straight bar."""
    if bars.is_ring:
        return "{0}+ø{1}+{2}+{0}".format(*ring_cm(bars))
    legs = legs_cm(bars) if len(bars.path) > 2 else []
    if len(legs) == 6 and sorted(legs[:3]) == sorted(legs[3:]) and width_mm("+".join(legs), SMALL) > room_mm:
        return f"2x({'+'.join(legs[:3])})"
    return "+".join(legs)


def crank_m(bars: BarSet) -> float:
    """How far the sloping pieces of an upright bar carry it aside."""
    if len(bars.path) == 2:
        return 0.0
    pieces = ((math.dist(a[:2], b[:2]), abs(a[2] - b[2])) for a, b in pairwise(bars.path))
    return sum(aside for aside, rise in pieces if 1e-3 < aside < rise)


def bent(bars: BarSet) -> Array:
    """The centre line with its corners rounded."""
    return _bent(bars.legs, bars.bend_radius_m) + bars.path[0]


@lru_cache(maxsize=2048)
def _bent(legs: tuple[Point3, ...], radius_m: float) -> Array:
    points: list[Point3] = [(0.0, 0.0, 0.0)]
    x = y = z = 0.0
    ways = [(u / side, v / side, w / side) for u, v, w in legs for side in [math.hypot(u, v, w)]]
    for (dx, dy, dz), (a, b, c), (d, e, f) in zip(legs, ways, ways[1:], strict=False):
        x, y, z, cos = x + dx, y + dy, z + dz, max(-1.0, min(a * d + b * e + c * f, 1.0))
        if (turn := math.acos(cos)) > 0.01:
            sin = math.sin(turn)
            u, v, w = (d - a * cos) / sin, (e - b * cos) / sin, (f - c * cos) / sin  # inward
            arc = _arc(round(turn, 3), radius_m)
            points += [(x + on * a + up * u, y + on * b + up * v, z + on * c + up * w) for on, up in arc]
    return np.array([*points, (x + legs[-1][0], y + legs[-1][1], z + legs[-1][2])])


@lru_cache(maxsize=256)
def _arc(turn: float, radius_m: float) -> list[Point]:
    """From its corner: onward, and inward."""
    angles = (turn * step / 4 for step in range(5))
    return [(radius_m * (math.sin(at) - math.tan(turn / 2)), radius_m * (1 - math.cos(at))) for at in angles]


def shifts(bars: BarSet) -> Array:
    """From the first bar to each, at its pitch. `BarSet.offsets` adds the moves that clear other bars."""
    return np.arange(bars.count)[:, None] * np.array(bars.step)


def mark_order(mark: str) -> tuple[int, str]:
    """N2 comes before N10."""
    return len(mark), mark


def callout(sets: Sequence[BarSet], *, pitch: bool = False, marks: str = "") -> str:
    """Such as `12 N3 ø8 c/15 C=345`, for sets of one diameter."""
    first = sets[0]
    length = whole_cm(first.length_m) if len({bars.length_m for bars in sets}) == 1 else "VAR"
    parts = [marks or counted(sets), f"ø{first.diameter_mm:g}"]
    if pitch and sum(bars.count for bars in sets) > 1:
        parts.append(f"c/{cm(first.pitch_m)}")
    parts.append(f"C={length}")
    return " ".join(parts)


def counted(sets: Iterable[BarSet]) -> str:
    """`12 N3`; `2 N3 + 10 N4` for two marks; `12 N3-N7,N9` for more."""
    counts: dict[str, int] = {}
    for bars in sets:
        counts[bars.mark] = counts.get(bars.mark, 0) + bars.count
    if len(counts) <= 2:
        return " + ".join([f"{count} {mark}" for mark, count in counts.items()])
    ranges = []
    numbers = sorted(int(mark[1:]) for mark in counts)
    for _, run in groupby(enumerate(numbers), key=lambda item: item[1] - item[0]):
        first, *rest = (number for _, number in run)
        ranges.append(f"N{first}-N{rest[-1]}" if rest else f"N{first}")
    return f"{sum(counts.values())} {','.join(ranges)}"


def marks_in(text: str) -> list[str]:
    """Those that a call-out names, singly or in ranges."""
    return [f"N{n}" for first, last in MARK.findall(text) for n in range(int(first), int(last or first) + 1)]


def fingerprint(sets: Iterable[BarSet], top_m: float) -> tuple[object, ...]:
    """Equal for the same bars in the same places under another level."""
    return tuple(
        (
            b.mark,
            b.role,
            b.diameter_mm,
            b.count,
            b.step,
            b.mandrel,
            *((x, y, round(z - top_m, 6)) for x, y, z in b.path),
        )
        for b in sets
    )


def in_mm(*groups: Iterable[float]) -> tuple[int, ...]:
    """To compare lengths by. Those that end in half a millimetre round alike."""
    return tuple([round(1000 * value + 0.013) for group in groups for value in group])


def grouped(items: Iterable[T], key: Callable[[T], object]) -> list[list[T]]:
    """In the order in which each group first appears."""
    groups: dict[object, list[T]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return list(groups.values())
