"""The one model of reinforcement. Checks, schedule, sheets and IFC all read it."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from estribo.model.geometry import Array, Point3

STEEL_KG_M3 = 7850.0
STOCK_LENGTH_M = 12.0
RING_SIDES = 24  # a round tie is held as this polygon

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

    @cached_property
    def sides_m(self) -> Array:
        """Corner to corner, on the centre line."""
        return np.linalg.norm(np.diff(self.points, axis=0).round(8), axis=1)

    @cached_property
    def turns(self) -> Array:
        """The change of direction at each corner, in radians."""
        directions = np.diff(self.points, axis=0).round(8) / self.sides_m[:, None]
        return np.arccos(np.clip((directions[:-1] * directions[1:]).sum(axis=1), -1, 1))

    @cached_property
    def length_m(self) -> float:
        """The cut length, in whole centimetres."""
        saved = self.bend_radius_m * (2 * np.tan(self.turns / 2) - self.turns)
        return round(float(self.sides_m.sum() - saved.sum()), 2)

    @property
    def mass_kg(self) -> float:
        return self.count * self.length_m * self.bar_area_m2 * STEEL_KG_M3

    @cached_property
    def shape_key(self) -> tuple[object, ...]:
        """Equal for bars that are cut and bent alike, wherever they lie."""
        sides = tuple(round(float(side) * 100 + 1e-4) for side in self.sides_m)
        turns = tuple(round(math.degrees(turn)) for turn in self.turns)
        return (self.grade, self.diameter_mm, self.length_m, min((sides, turns), (sides[::-1], turns[::-1])))

    def raised(self, by_m: float, host: str) -> "BarSet":
        return replace(self, host=host, path=tuple((x, y, round(z + by_m, 9)) for x, y, z in self.path))
