"""The sections beside a support where shear is high. If they hog, their top bars raise VRd1, and more can be added."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from estribo.members.slab.layers import SHIFT, Need, bond_length_m, choose, top_layer
from estribo.members.slab.panel import Panel, turned
from estribo.members.slab.patches import UPPER_LAYER_M
from estribo.members.slab.placed import Nearby, PlacedFace
from estribo.model.bars import BarSet
from estribo.model.geometry import Array, Mask
from estribo.model.line_supports import LineSupport
from estribo.nbr import shear

HALF_M = 0.75  # of the length over which shear is averaged
SAMPLES = 16
MOST_RHO = 0.015
SPARE = 1.1


@dataclass(frozen=True, eq=False)
class Root:
    """About one place on a beam, blade or wall."""

    panel: Panel
    at: Array

    @cached_property
    def line(self) -> LineSupport:
        return min(self.panel.framing.line_supports, key=lambda one: one.line.distance(shapely.Point(self.at)))

    @cached_property
    def stations_m(self) -> Array:
        middle = self.line.stations(self.at[None])[0]
        return np.linspace(max(middle - HALF_M, 0.0), min(middle + HALF_M, self.line.length_m), SAMPLES)

    @property
    def offset_m(self) -> float:
        return self.line.width_m / 2 + self.panel.slab.thickness_m

    @cached_property
    def sections(self) -> list[Array]:
        """Points a depth from the face, on each side that has slab."""
        sides = (np.array([self.line.at(s, way * self.offset_m) for s in self.stations_m]) for way in (-1, 1))
        return [own for side in sides if len(own := side[shapely.contains_xy(self.panel.clear, side)])]

    def hogs(self, moments: Array) -> Mask:
        """On all its sections, in each combination of these moments (combination, node, 3)."""
        found = np.full(len(moments), bool(self.sections))
        for points in self.sections:
            there = self.panel.at_points(moments.swapaxes(0, 1), points).mean(axis=0)
            found &= turned(there, self.line.angle_deg)[:, 1] < 0
        return found

    def top_steel(self, top: Nearby, top_m: float) -> tuple[float, float]:
        """The anchored area across the weaker section, and its depth."""
        found, bars = [], top.within(shapely.multipoints(np.concatenate(self.sections)).bounds)
        for points in self.sections:
            area, d, _ = PlacedFace(self.panel, bars, top_m, True, points).along(self.line.left)
            below = self.panel.depths_m(points) - d
            found.append((area.mean(), self.panel.slab.thickness_m - area @ below / max(area.sum(), 1e-12)))
        area, d = min(found)
        return float(area), float(d)

    def bars(self, top: Nearby, vsd_kn_m: float, name: str) -> Iterator[BarSet]:
        """What that shear still asks for. None if too many would be needed."""
        panel, line, h = self.panel, self.line, self.panel.slab.thickness_m
        inset = panel.cover_m + UPPER_LAYER_M * (abs(line.left[1]) > abs(line.left[0]))
        area, d = self.top_steel(top, 0.0)
        if shear.v_rd1_kn(concrete=panel.concrete, d_m=d, as_m2=area) >= vsd_kn_m:
            return
        d = min(d, h - inset - 0.01)
        areas = np.linspace(0, MOST_RHO * d, 61)
        enough = areas[shear.v_rd1_kn(concrete=panel.concrete, d_m=d, as_m2=areas) >= vsd_kn_m]
        if not len(enough):
            return
        (first, last), near = self.stations_m[[0, -1]] + (-0.1, 0.1), shapely.Point(self.at).buffer(2.0)
        steel = choose(panel, Need(least_m2_m=SPARE * enough[0] - area), h - inset, into=near)
        reach = self.offset_m + SHIFT * h + bond_length_m(panel, steel.bar_mm)
        bed = line.strip(2 * reach, first, last) & (panel.slab.region.shape | line.strip(line.width_m, first, last))
        layer = top_layer(panel, bed, steel, line.angle_deg + 90, inset, name)
        yield from layer.over(line.strip(0.02, first, last), bed)
