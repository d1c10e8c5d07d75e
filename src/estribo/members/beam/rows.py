"""Rows of longitudinal bars: how they fit in the section, and their centre lines."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from estribo.members.beam.line import BeamLine, Face
from estribo.members.shapes import path_of
from estribo.model.bars import BarSet, bar_area_m2
from estribo.nbr import anchorage, flexure

MOST_LAYERS = 3
KNEE_MANDREL = 15.0  # of a top bar that turns down into a column (NBR 6118 18.2.2)


@dataclass(frozen=True, eq=False)
class Cage:
    """The room inside the stirrups."""

    line: BeamLine
    stirrup_mm: float

    @cached_property
    def inset_m(self) -> float:
        return self.line.cover_m + self.stirrup_mm / 1000

    @cached_property
    def width_m(self) -> float:
        return self.line.beam.width_m - 2 * self.inset_m

    def per_layer(self, bar_mm: float) -> int:
        gap = flexure.gap_across_m(bar_mm=bar_mm, aggregate_mm=self.line.settings.concrete.aggregate_mm)
        return math.floor((self.width_m + gap) / (bar_mm / 1000 + gap) + 1e-9)

    def from_face_m(self, bar_mm: float, layer: int) -> float:
        """To the bars' axes."""
        gap = flexure.gap_upward_m(bar_mm=bar_mm, aggregate_mm=self.line.settings.concrete.aggregate_mm)
        return self.inset_m + bar_mm / 2000 + (layer - 1) * (bar_mm / 1000 + gap)

    def longest_leg_m(self, bar_mm: float, layer: int) -> float:
        """In whole centimetres to the outside of the bar."""
        room = self.line.beam.depth_m - self.from_face_m(bar_mm, layer) - self.inset_m + bar_mm / 2000
        return math.floor(room * 100 + 1e-6) / 100 - bar_mm / 2000


@dataclass(frozen=True, kw_only=True)
class Row:
    """Equal bars side by side. `slots` is how many the layer holds in all; `inner` ones lie between the corners."""

    face: Face
    bar_mm: float
    count: int
    layer: int
    slots: int
    inner: bool = False

    @property
    def area_m2(self) -> float:
        return self.count * bar_area_m2(self.bar_mm)

    def mandrel(self, cage: Cage) -> float:
        """Wide for the main top bars, where the beam is deep enough for the bend."""
        wide = cage.longest_leg_m(self.bar_mm, self.layer) >= 0.012 * self.bar_mm
        knee = self.face == "top" and self.bar_mm >= 10 and wide
        return KNEE_MANDREL if knee else anchorage.hook_mandrel(bar_mm=self.bar_mm)

    def limits(self, cage: Cage) -> tuple[float, float]:
        """The furthest stations that its centre line can reach. A top layer's leg passes inside the one above."""
        nested = (self.layer - 1) * self.bar_mm / 1000 * (self.face == "top")
        margin = cage.line.cover_m + self.bar_mm / 2000 + nested
        return cage.line.extent[0] + margin, cage.line.extent[1] - margin

    def bars(self, cage: Cage, from_m: float, to_m: float, legs_m: tuple[float, float]) -> BarSet:
        """With the beam's top at elevation zero. A leg of zero is a straight end."""
        beam, bar = cage.line.beam, self.bar_mm / 1000
        inward = 1 if self.face == "bottom" else -1
        z = inward * cage.from_face_m(self.bar_mm, self.layer) - beam.depth_m * (self.face == "bottom")
        span = cage.width_m - bar
        step = span / max(self.slots - 1, 1) if self.inner or self.count != 2 else span
        left = -span / 2 + step * self.inner
        corners = [(from_m, z + inward * legs_m[0]), (from_m, z), (to_m, z), (to_m, z + inward * legs_m[1])]
        corners = corners[0 if legs_m[0] else 1 : 4 if legs_m[1] else 3]
        x, y = step * beam.left
        return BarSet(
            host="",
            role=self.face,
            grade="CA-50",
            diameter_mm=self.bar_mm,
            path=path_of(np.array([(*beam.at(station, left), height) for station, height in corners])),
            count=self.count,
            step=(round(float(x), 5), round(float(y), 5), 0.0),
            mandrel=self.mandrel(cage),
            layer=self.layer,
        )


def rows_of(cage: Cage, face: Face, bar_mm: float, count: int) -> list[Row]:
    """The corner bars, the rest of the first layer, then each further layer."""
    fit = cage.per_layer(bar_mm)
    counts = [min(fit, count - done) for done in range(0, count, fit)]
    rows = [Row(face=face, bar_mm=bar_mm, count=2, layer=1, slots=counts[0])]
    if counts[0] > 2:
        rows.append(Row(face=face, bar_mm=bar_mm, count=counts[0] - 2, layer=1, slots=counts[0], inner=True))
    return rows + [Row(face=face, bar_mm=bar_mm, count=n, layer=k, slots=n) for k, n in enumerate(counts[1:], 2)]
