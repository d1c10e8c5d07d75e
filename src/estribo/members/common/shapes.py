"""Centre lines of the usual bent bars, with sharp corners, as a `BarSet` holds them."""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np

from estribo.model.bars import RING_SIDES
from estribo.model.geometry import Array, Point3
from estribo.nbr.anchorage import stirrup_mandrel, stirrup_tail_m

RING_LAP_M = 0.15
HOOK_CLEAR_M = 0.035  # from a ring's hook to the axis of a bar
Vector = Array | Sequence[float]


def path_of(points: Array | Iterable[Sequence[float]]) -> tuple[Point3, ...]:
    """Rounded to a hundredth of a millimetre, so that equal bars compare equal."""
    rows = points.tolist() if isinstance(points, np.ndarray) else points
    return tuple([(round(x * 1e5) / 1e5, round(y * 1e5) / 1e5, round(z * 1e5) / 1e5) for x, y, z in rows])


def closed_stirrup(
    *, centre: Vector, u: Vector, v: Vector, size_u_m: float, size_v_m: float, diameter_mm: float
) -> tuple[Point3, ...]:
    """A loop of those outer dimensions, with two 135 degree hooks at its (+u, +v) corner.

    Its ends pass each other a diameter apart: half a diameter to each side of the plane through `centre`.
    Bend it on `stirrup_mandrel`. Points 2 to 4 are the three plain corners.
    """
    (ux, uy, uz), (vx, vy, vz) = map(float, u), map(float, v)
    return path_of(centre + _loop(size_u_m, size_v_m, diameter_mm, (ux, uy, uz), (vx, vy, vz)))


@lru_cache(maxsize=512)
def _loop(size_u_m: float, size_v_m: float, diameter_mm: float, u: Point3, v: Point3) -> Array:
    bar = diameter_mm / 1000
    a, b = (size_u_m - bar) / 2, (size_v_m - bar) / 2
    radius = _radius_m(diameter_mm)
    # A hook wraps the corner bar, so its sharp corner lies beyond the loop; once bent it lies within it.
    leg = (radius * math.tan(math.radians(67.5)) + stirrup_tail_m(bar_mm=diameter_mm)) / math.sqrt(2)
    over = radius * (math.tan(math.radians(67.5)) - 1)
    local = np.array(
        [
            (a + over - leg, b - leg, -bar / 2),
            (a + over, b, -bar / 2),
            (-a, b, -bar / 2),
            (-a, -b, 0.0),
            (a, -b, bar / 2),
            (a, b + over, bar / 2),
            (a - leg, b + over - leg, bar / 2),
        ]
    )
    return local @ np.array([u, v, np.cross(u, v)])


def round_tie(*, centre: Array, size_m: float, diameter_mm: float, bars: Sequence[complex] = ()) -> tuple[Point3, ...]:
    """A level ring of that outer diameter, as a polygon. Its ends pass each other by 15 cm or more and hook inward.

    Bend it on `stirrup_mandrel`. Every point but the first and the last lies on the circle. It is turned so that its
    hooks lie between the `bars`, which are given in plan from its centre.
    """
    bar, step = diameter_mm / 1000, 2 * math.pi / RING_SIDES
    radius = (size_m - bar) / 2
    first, lap = _between(tuple(bars), radius, math.ceil(RING_LAP_M / (radius * step)))
    turns = (first + np.arange(RING_SIDES + lap + 1)) * step
    ring = radius * np.exp(1j * turns)
    leg = min(_radius_m(diameter_mm) + stirrup_tail_m(bar_mm=diameter_mm, angle_deg=90), radius)
    flat = np.concatenate([ring[:1] * (1 - leg / radius), ring, ring[-1:] * (1 - leg / radius)])
    rise = bar * (turns - turns.mean()) / (2 * math.pi)
    return path_of(centre + np.column_stack([flat.real, flat.imag, np.pad(rise, 1, mode="edge")]))


@lru_cache(maxsize=256)
def _between(bars: tuple[complex, ...], radius_m: float, least_lap: int) -> tuple[int, int]:
    """The corner at which a ring starts, and the sides by which it laps: one more if that clears its hooks."""
    corners = radius_m * np.exp(2j * np.pi * np.arange(RING_SIDES) / RING_SIDES)
    clear = abs(corners[:, None] - np.array(bars)).min(axis=1, initial=HOOK_CLEAR_M).round(4)
    options = [(first, lap) for lap in (least_lap, least_lap + 1) for first in range(RING_SIDES)]
    return max(options, key=lambda one: min(clear[one[0]], clear[sum(one) % RING_SIDES]))


def cross_tie(*, start: Array, end: Array, side: Array, held_mm: float, diameter_mm: float) -> tuple[Point3, ...]:
    """A tie with a 135 degree hook round each of two bars, whose axes pass through `start` and `end`.

    Its straight part runs beside them, toward the unit vector `side`. Bend it on `stirrup_mandrel`.
    """
    along = (end - start) / np.linalg.norm(end - start)
    radius, reach = _radius_m(diameter_mm), (held_mm + diameter_mm) / 2000
    setback = radius * math.tan(math.radians(67.5))
    leg = (setback + stirrup_tail_m(bar_mm=diameter_mm)) / math.sqrt(2)
    over = reach - radius + setback  # the bend's outermost point touches the far side of the bar
    first, last = start + reach * side - over * along, end + reach * side + over * along
    return path_of(np.array([first + leg * (along - side), first, last, last - leg * (along + side)]))


def _radius_m(diameter_mm: float) -> float:
    return (stirrup_mandrel(bar_mm=diameter_mm) + 1) * diameter_mm / 2000
