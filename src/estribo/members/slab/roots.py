"""The sections beside a support where shear is high. The bars in tension there raise VRd1, and more can be added."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import shapely

from estribo.members.slab.bottom import bottom_bed, over_mesh_m
from estribo.members.slab.choice import Need, Steel, choose
from estribo.members.slab.layers import SHIFT, bond_length_m, top_layer
from estribo.members.slab.levels import top_inset_m
from estribo.members.slab.moments import turned
from estribo.members.slab.panel import Panel
from estribo.members.slab.placed import Nearby, placed_face
from estribo.model.bars import BarSet
from estribo.model.geometry import Array, Mask
from estribo.model.lazy import cached_property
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
        return [own for side in sides if len(own := side[shapely.contains_xy(self.panel.plan.clear, side)])]

    def stretched(self, moments: Array) -> Mask:
        """From moments (combination, node, 3), whether any section has each face in tension: (combination, is top)."""
        found = np.zeros((len(moments), 2), dtype=bool)
        for points in self.sections:
            there = self.panel.plan.at_points(moments.swapaxes(0, 1), points).mean(axis=0)
            across = turned(there, self.line.angle_deg)[:, 1]
            found |= ~np.column_stack([across < 0, across >= 0])
        return found

    def steel(self, face: Nearby, top_m: float, is_top: bool) -> tuple[float, float]:
        """That face's anchored area across the weaker section, and its depth outside any capital."""
        found, bars = [], face.within(shapely.multipoints(np.concatenate(self.sections)).bounds)
        for points in self.sections:
            area, d, _ = placed_face(self.panel, bars, top_m, is_top, points).along(self.line.left)
            d -= is_top * (self.panel.plan.depths_m(points) - self.panel.slab.thickness_m)
            found.append((float(area.mean()), float(np.average(d, weights=area + 1e-12))))
        return min(found)

    def bars(self, face: Nearby, is_top: bool, vsd_kn_m: float) -> Iterator[BarSet]:
        """What that shear still asks of that face. None if too many would be needed."""
        panel, line, h = self.panel, self.line, self.panel.slab.thickness_m
        area, d = self.steel(face, 0.0, is_top)
        if shear.v_rd1_kn(concrete=panel.concrete, d_m=d, as_m2=area) >= vsd_kn_m:
            return
        (first, last), near = self.stations_m[[0, -1]] + (-0.1, 0.1), shapely.Point(self.at).buffer(2.0)

        def chosen(inset_m: float) -> Steel | None:
            depth = min(d, h - inset_m - 0.01) if area else h - inset_m - 0.01
            areas = np.linspace(0, MOST_RHO * depth, 61)
            enough = areas[shear.v_rd1_kn(concrete=panel.concrete, d_m=depth, as_m2=areas) >= vsd_kn_m]
            if not len(enough):
                return None
            return choose(panel, Need(least_m2_m=SPARE * enough[0] - area), h - inset_m, into=near, is_top=is_top)

        steel = chosen(inset := top_inset_m(panel, line.angle_deg + 90) if is_top else panel.cover_m)
        for _ in range(2 * (not is_top)):  # between the mesh's bars, or over them if too thick for that
            points = np.concatenate(self.sections)
            if steel and (clear := over_mesh_m(panel, face.bars, points, line.angle_deg + 90, steel.bar_mm)) > inset:
                steel = chosen(inset := clear)
        if not steel:
            return
        reach, name = self.offset_m + SHIFT * h + bond_length_m(panel, steel.bar_mm), f"shear-{len(face.bars)}"
        bed = line.strip(2 * reach, first, last) & (panel.slab.region.shape | line.strip(line.width_m, first, last))
        layer = top_layer(panel, bed, steel, line.angle_deg + 90, inset, name)
        if not is_top:
            z_m = inset + steel.bar_mm / 2000 - h
            layer = replace(layer, role="bottom", z_m=z_m, free_leg_m=0.0, support_leg_m=0.0)
            bed &= bottom_bed(panel, steel)
        yield from layer.over(line.strip(0.02, first, last), bed)
