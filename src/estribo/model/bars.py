"""The one model of reinforcement. Checks, schedule, sheets and IFC all read it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from estribo.model.bar_moves import Nudge, Spring, Wrap, nudged, wrapped
from estribo.model.geometry import Array, Point3
from estribo.model.lazy import cached_property

STEEL_KG_M3 = 7850.0
STOCK_LENGTH_M = 12.0
RING_SIDES = 24  # a round tie is held as this polygon
FLIPS = np.array([(1, 1, 1), (-1, 1, -1), (1, -1, -1), (-1, -1, 1)])  # half turns, in `loop_axes`, by `BarSet.hooks`

Grade = Literal["CA-50", "CA-60"]
Role = Literal[
    "bottom",
    "top",
    "distribution",
    "skin",
    "hairpin",
    "stirrup",
    "main",
    "starter",
    "tie",
    "cross-tie",
    "edge",
    "collapse",
    "shear",
    "topping",
    "lattice",
    "opening",
    "jamb",
    "end",
    "wall-tie",
    "slab-tie",
    "dowel",
]
LINKS = ("stirrup", "tie", "cross-tie")
JOINT_ROLES = ("wall-tie", "slab-tie", "dowel")  # they tie a wall to other walls, to slabs and to what it stands on
CAGE_ROLES = ("main", "starter", "tie", "cross-tie")  # of a pier that is a column
WALL_ROLES = (*JOINT_ROLES, "opening", "jamb", "end", "edge", "bottom", "top", "stirrup", *CAGE_ROLES)


def bar_area_m2(diameter_mm: float) -> float:
    return math.pi * (diameter_mm / 1000) ** 2 / 4


def grade_of(diameter_mm: float) -> Grade:
    """CA-50 bars start at 6.3 mm; thinner steel is CA-60 wire, and so is that of 7 mm."""
    return "CA-50" if diameter_mm > 6 and diameter_mm != 7 else "CA-60"


@dataclass(frozen=True, kw_only=True)
class BarSet:
    """Equal bars: the first lies on `path`, and each next one is `step` further on."""

    host: str  # member id
    role: Role
    grade: Grade
    diameter_mm: float
    path: tuple[Point3, ...]  # centre line with sharp corners; each is bent round the mandrel
    count: int = 1
    step: Point3 = (0.0, 0.0, 0.0)
    mandrel: float = 5.0  # in bar diameters
    layer: int = 1  # counted from the nearest face
    group: str = ""  # sets of one host, role and group are one run of bars whose length varies
    mark: str = ""
    # How far each bar is moved aside, from its even place, to clear another. Bars beyond the last entry stay put.
    # None says that the places are nominal: nothing has fitted them among the other bars.
    shifts: tuple[Point3, ...] | None = None
    springs: tuple[Spring, ...] = ()  # in order along it, and clear of each other
    # Of each closed stirrup or tie, the corner that has its hooks: 0 as in `path`, 1 at the other end of the side that
    # follows the first hook, 2 at that of the side before the last hook, 3 opposite. It is the same bar, turned over.
    hooks: tuple[int, ...] = ()
    nudges: tuple[Nudge, ...] = ()
    wraps: tuple[Wrap, ...] = ()

    @property
    def diameter_m(self) -> float:
        return self.diameter_mm / 1000

    @property
    def bar_area_m2(self) -> float:
        return bar_area_m2(self.diameter_mm)

    @property
    def fyk_mpa(self) -> float:
        return 500.0 if self.grade == "CA-50" else 600.0

    @property
    def is_ring(self) -> bool:
        return self.role == "tie" and len(self.path) > RING_SIDES

    @property
    def pitch_m(self) -> float:
        return math.hypot(*self.step)

    @property
    def bend_radius_m(self) -> float:
        """Of the centre line."""
        return (self.mandrel + 1) * self.diameter_m / 2

    @cached_property
    def points(self) -> Array:
        return np.array(self.path)

    @property
    def offsets(self) -> Array:
        """From `path` to each bar."""
        even = np.arange(self.count)[:, None] * np.array(self.step)
        return even + self._for_each(self.shifts) if self.shifts else even

    @property
    def moves(self) -> tuple[object, ...]:
        return self.shifts, self.springs, self.hooks, self.nudges, self.wraps

    @property
    def is_reshaped(self) -> bool:
        """Some bar of it does not lie as `path` does, a step or a shift away."""
        return bool(self.springs or self.hooks or self.nudges or self.wraps)

    @property
    def eased(self) -> set[int]:
        """The bars that have a nudge or a wrap."""
        return {one.bar for each in (self.nudges, self.wraps) for one in each}

    @property
    def lines(self) -> list[Array]:
        """The centre line of each bar as it is fixed, with sharp corners."""
        eased = self.eased
        return [self.eased_line(bar, line) if bar in eased else line for bar, line in enumerate(self.plain_lines)]

    def eased_line(self, bar: int, line: Array) -> Array:
        """From its entry in `plain_lines`."""
        if nudges := [nudge for nudge in self.nudges if nudge.bar == bar]:
            line = nudged(line, nudges)
        for wrap in (wrap for wrap in self.wraps if wrap.bar == bar):
            line = wrapped(line, wrap, self.bend_radius_m)
        return line

    @property
    def plain_lines(self) -> Array:
        """The same without nudges and wraps: (bar, point, xyz)."""
        if self.hooks:
            return self.turned[[*self.hooks, *[0] * self.count][: self.count]] + self.offsets[:, None]
        if not self.springs:
            return self.points + self.offsets[:, None]
        side, length = self.longest, float(self.sides_m[self.longest])
        knots = [at for spring in self.springs for at in spring.knots_m(length)]
        inner = self.points[side] + np.outer(knots, self.legs[side]) / length
        lines = np.concatenate([self.points[: side + 1], inner, self.points[side + 1 :]]) + self.offsets[:, None]
        along = [0.0] * (side + 1) + knots + [length] * (len(self.path) - side - 1)
        for spring in self.springs:
            lines += np.array(list(map(spring.share, along)))[:, None] * self._for_each(spring.moves)[:, None]
        return lines

    @property
    def is_loop(self) -> bool:
        """A closed rectangle, which takes up the same room whichever corner has its hooks."""
        return self.role in ("stirrup", "tie") and len(self.path) == 7 and loop_axes(self.legs) is not None

    @property
    def turned(self) -> Array:
        """Its points for each value of `hooks`."""
        centre, frame = (self.points[2] + self.points[4]) / 2, loop_axes(self.legs)
        assert frame is not None
        return centre + ((self.points - centre) @ frame.T * FLIPS[:, None]) @ frame

    @property
    def longest(self) -> int:
        """The number of its longest side, or of the first such."""
        return self._shape.longest

    def _for_each(self, moves: tuple[Point3, ...]) -> Array:
        return np.array([*moves[: self.count], *[(0.0, 0.0, 0.0)] * (self.count - len(moves))])

    @property
    def sides_m(self) -> Array:
        """Corner to corner, on the centre line."""
        return self._shape.sides_m

    @property
    def turns(self) -> Array:
        """The change of direction at each corner, in radians."""
        return self._shape.turns

    @cached_property
    def length_m(self) -> float:
        """The cut length, in whole centimetres."""
        return round(self._shape.corner_to_corner_m - self.bend_radius_m * self._shape.saved, 2)

    @cached_property
    def legs(self) -> tuple[Point3, ...]:
        """From each point to the next: equal for bars that lie alike, wherever they are."""
        return tuple(
            (round(1e8 * (b[0] - a[0])) / 1e8, round(1e8 * (b[1] - a[1])) / 1e8, round(1e8 * (b[2] - a[2])) / 1e8)
            for a, b in pairwise(self.path)
        )

    @cached_property
    def _shape(self) -> "_Shape":
        return _shape_of(self.legs)

    @property
    def mass_kg(self) -> float:
        return self.count * self.length_m * self.bar_area_m2 * STEEL_KG_M3

    @cached_property
    def shape_key(self) -> tuple[object, ...]:
        """Equal for bars that are cut and bent alike, wherever they lie."""
        return (self.grade, self.diameter_mm, self.length_m, self._shape.key)

    @property
    def as_laid(self) -> "BarSet":
        """With no mark, and in its nominal places."""
        return replace(self, mark="", shifts=None, springs=(), hooks=(), nudges=(), wraps=())

    def moved(self, **moves: object) -> "BarSet":
        """With other `moves`. The copy keeps what has been worked out of its shape."""
        other = object.__new__(BarSet)
        other.__dict__.update(self.__dict__, **moves)
        return other

    def eased_like(self, model: int, others: Sequence[int]) -> "BarSet":
        """With those bars given the hooks, nudges and wraps of the model."""
        hooks, own = [*self.hooks, *[0] * self.count][: self.count], set(others)
        hooks = [hooks[model] if bar in own else corner for bar, corner in enumerate(hooks)]
        nudges, wraps = (
            [one for one in each if one.bar not in own]
            + [one._replace(bar=bar) for one in each if one.bar == model for bar in own]
            for each in (self.nudges, self.wraps)
        )
        last = max((bar for bar, corner in enumerate(hooks) if corner), default=-1)
        return self.moved(hooks=tuple(hooks[: last + 1]), nudges=tuple(sorted(nudges)), wraps=tuple(sorted(wraps)))

    def marked(self, mark: str) -> "BarSet":
        return self.moved(mark=mark)

    def raised(self, by_m: float, host: str) -> "BarSet":
        """Equal floors share what is worked out of its shape."""
        path = tuple([(x, y, round(1e9 * (z + by_m)) / 1e9) for x, y, z in self.path])  # quicker than round(z, 9)
        other = self.moved(host=host, path=path, legs=self.legs)
        other.__dict__.pop("points", None)
        return other


def are_nominal(stated: Iterable[BarSet]) -> bool:
    """There are some, and none was ever fitted. Such bars are checked where they are stated, and never moved."""
    return {bars.shifts is None for bars in stated} == {True}


@lru_cache(maxsize=4096)
def loop_axes(legs: tuple[Point3, ...]) -> Array | None:
    """Of a link with six legs: along its second, along its fifth, and square to both. None if it is no rectangle."""
    sides = np.array(legs[1:5])
    u, v = (side / (math.hypot(*side) or 1.0) for side in sides[[0, 3]])
    askew_m = max(abs(sides[1] @ u), abs(sides[2] @ v), abs(sides[3] @ u))
    v = v - (v @ u) * u
    return np.array([u, v, np.cross(u, v)]) if askew_m < 2e-4 else None


class _Shape(NamedTuple):
    sides_m: Array
    turns: Array
    corner_to_corner_m: float
    saved: float  # by rounding its corners, in bend radii
    longest: int
    key: object


@lru_cache(maxsize=16384)
def _shape_of(legs: tuple[Point3, ...]) -> _Shape:
    sides = [math.hypot(*leg) for leg in legs]
    dots = (a[0] * b[0] + a[1] * b[1] + a[2] * b[2] for a, b in pairwise(legs))
    turns = [
        math.acos(max(-1.0, min(dot / (a * b or 1.0), 1.0))) for dot, (a, b) in zip(dots, pairwise(sides), strict=True)
    ]
    cm, degrees = tuple(round(side * 100 + 1e-4) for side in sides), tuple(round(math.degrees(turn)) for turn in turns)
    saved = sum(2 * math.tan(turn / 2) - turn for turn in turns)
    return _Shape(
        np.array(sides),
        np.array(turns),
        sum(sides),
        saved,
        sides.index(max(sides)),
        min((cm, degrees), (cm[::-1], degrees[::-1])),
    )
