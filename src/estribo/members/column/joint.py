"""What becomes of the bars where one run stands on another."""

import cmath
import math
from dataclasses import dataclass
from functools import lru_cache

from estribo.members.column.cage import same_place
from estribo.members.column.layout import TIES_MM, Layout
from estribo.model.geometry import Point
from estribo.model.structure import Column


@dataclass(frozen=True)
class Joint:
    continuing: tuple[Point, ...]  # lower bars that go on up to lap, in the lower column's axes
    ending: tuple[Point, ...]  # the other lower bars
    starters: tuple[Point, ...]  # for upper bars with none to lap with, in the upper column's axes


def joint_between(below: Column, lower: Layout, above: Column, upper: Layout) -> Joint:
    """An upper bar that stands outside the lower column gets no starter, and so fails its lap."""
    shift = (complex(*above.centre) - complex(*below.centre)) / cmath.rect(1, math.radians(below.angle_deg))
    return _joint(lower, upper, shift, cmath.rect(1, math.radians(above.angle_deg - below.angle_deg)))


@lru_cache(maxsize=4096)
def _joint(lower: Layout, upper: Layout, shift: complex, turn: complex) -> Joint:
    free = [at for at in lower.positions if _covered(upper, (complex(*at) - shift) / turn, lower.bar_mm)]
    continuing, starters = [], []
    for at in upper.positions:
        place = shift + turn * complex(*at)
        twin = next((p for p in free if same_place(abs(complex(*p) - place), lower.bar_mm, upper.bar_mm)), None)
        if twin is not None:
            free.remove(twin)
            continuing.append(twin)
        elif _covered(lower, place, upper.bar_mm):
            starters.append(at)
    return Joint(tuple(continuing), tuple(at for at in lower.positions if at not in continuing), tuple(starters))


def _covered(layout: Layout, place: complex, bar_mm: float) -> bool:
    """Whether a bar there lies within that layout's ties."""
    (size_x, size_y), inset = layout.tie_size_m, (TIES_MM[0] + bar_mm / 2) / 1000 - 1e-4
    return abs(place.real) <= size_x / 2 - inset and abs(place.imag) <= size_y / 2 - inset
