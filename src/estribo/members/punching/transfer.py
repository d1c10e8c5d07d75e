"""The hogging that a slab passes to an edge or corner column, of which the mesh reads only a part at its face."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from estribo.members.common.worst import worst
from estribo.members.punching.joint import IN_LINE, Joint
from estribo.members.slab.checks import DEEPEN, HOGGING_AT
from estribo.members.slab.choice import Need, choose
from estribo.members.slab.columns import SENSES
from estribo.members.slab.heads import Head
from estribo.members.slab.layers import SHIFT, bond_length_m, top_layer
from estribo.members.slab.levels import top_inset_m
from estribo.members.slab.moments import turned
from estribo.members.slab.placed import placed_face
from estribo.model.bars import BarSet
from estribo.model.checks import Check, Clause
from estribo.model.geometry import Array, merged
from estribo.model.lazy import cached_property

TRANSFER = Clause(
    "NBR 6118",
    "19.2",
    "the joint's hogging at the inner face <= MRd of the top bars within 2 h of the column (project rule)",
    confirmed=False,
)
SAMPLE_M = 0.02
SPARES = (1.15, 1.4, 1.8, 2.4, 3.2)  # added bars lose lever arm to those there, and may lack some anchorage


@dataclass(frozen=True, eq=False)
class Transfer:
    """By the bars along one of the head's axes."""

    joint: Joint
    head: Head
    axis: int
    side: int  # on which the slab goes on

    @property
    def inward(self) -> Array:
        return np.asarray(SENSES[self.side] * self.head.frame[self.axis])

    @property
    def face_m(self) -> float:
        return float(self.head.faces_m[self.axis, self.side])

    @cached_property
    def moments_knm(self) -> Array:
        """At the inner face, by combination. The slab's force acts there, and an edge beam's on its own axis."""
        joint, column = self.joint, self.head.column
        beams = self.head.framing.beams_at(column)
        feet = (np.array(beam.at(float(beam.stations(column.centre)))) - column.centre for beam in beams)
        arm = min([self.face_m, *(float(foot @ self.inward) for foot in feet)])
        whole = joint.on_column[:, 0]
        own = np.minimum(joint.force_kn, whole)
        return np.asarray(joint.on_column[:, [2, 1]] @ self.inward - own * self.face_m - (whole - own) * arm)

    @cached_property
    def across_m(self) -> Array:
        """The offsets between which bars count. An edge beam gathers the moment from as far as it is deep."""
        depths = (beam.depth_m for beam in self.joint.panel.framing.beams_at(self.head.column))
        return np.asarray(SENSES * (self.head.faces_m[1 - self.axis] + max([2 * self.joint.site.hc_m, *depths])))

    @cached_property
    def _section(self) -> tuple[list[Array], float]:
        """Points of solid concrete along the face, in each panel, and the width that each stands for."""
        site, head = self.joint.site, self.head
        first, last = self.across_m.tolist()
        edges, step = np.linspace(first, last, round((last - first) / SAMPLE_M) + 1, retstep=True)
        points = np.outer(edges[1:] - step / 2, head.frame[1 - self.axis])
        points += (self.face_m + SAMPLE_M) * self.inward + head.column.centre
        points = points[~shapely.contains_xy(site.in_plan(site.voids), points)]
        return [points[shapely.contains_xy(p.slab.region.shape, points)] for p in self.joint.panels], float(step)

    @property
    def width_m(self) -> float:
        return sum(map(len, self._section[0])) * self._section[1]

    def resisted_knm(self, more: list[BarSet]) -> float:
        """By the bars as placed and those."""
        joint, (lines, step), total = self.joint, self._section, 0.0
        for panel, points in zip(joint.panels, lines, strict=True):
            if len(points):
                bars = joint.top.within(shapely.multipoints(points).bounds) + more
                tensor = placed_face(panel, bars, joint.top_m, True, points).tensor_knm_m
                total += step * float(turned(tensor, self.head.slab.angle_deg)[:, self.axis].sum())
        return total

    def check(self) -> Check:
        (x, y), joint = self.head.column.centre, self.joint
        inputs = {"x_m": x, "y_m": y, "width_m": self.width_m, "h_m": joint.site.hc_m, "face_m": self.face_m}
        name = f"{HOGGING_AT}{joint.site.name}, into the column along {'xy'[self.axis]}"
        demand, capacity = np.maximum(self.moments_knm, 0)[:, None], max(self.resisted_knm([]), 1e-3)
        return worst(name, TRANSFER, demand, capacity, "kN.m", joint.combinations, inputs, DEEPEN)

    def bars(self) -> list[BarSet]:
        """What those placed lack, anchored beyond where the shear has taken that much off the moment."""
        joint, head, axis, panel = self.joint, self.head, self.axis, self.joint.panel
        wanted = 1.005 * float(self.moments_knm.max())
        if (lacking := wanted - self.resisted_knm([])) <= 0 or not self.width_m:
            return []
        shear = max(float(joint.force_kn[self.moments_knm.argmax()]), 1.0)
        needed = self.face_m + SHIFT * joint.site.hc_m + min(lacking / shear, head.spans_m[axis, self.side] / 4)
        inset, h, bars = top_inset_m(panel, head.slab.angle_deg + 90 * axis), joint.site.hc_m, list[BarSet]()
        spread, into = merged(one.plan.spread for one in joint.panels), head.column.shape.buffer(1.5)
        for spare in SPARES:
            steel = choose(panel, Need(spare * lacking / self.width_m), h - inset, h_m=h, into=into)
            reach = np.ceil(10 * (needed + bond_length_m(panel, steel.bar_mm))) / 10
            along = SENSES[self.side] * np.array([-head.spans_m[axis, 1 - self.side] - 0.1, reach])
            bed, name = head.box(axis, along, self.across_m), f"{head.column.mark}-{'xy'[axis]}-edge"
            bars = list(
                top_layer(panel, bed, steel, head.slab.angle_deg + 90 * axis, inset, name).over(bed & spread, bed)
            )
            if self.resisted_knm(bars) >= wanted:
                break
        return bars


def transfers(joint: Joint) -> Iterator[Transfer]:
    """One for each way in which the slab ends at the column, unless a beam runs in from it and takes the moment."""
    if not (head := joint.site.head):
        return
    beams = head.framing.beams_at(head.column)
    for axis, side in np.ndindex(2, 2):
        if head.ends[axis, 1 - side] and not head.ends[axis, side]:
            one = Transfer(joint, head, axis, side)
            ways = (beam for beam in beams if abs(beam.left @ one.inward) < IN_LINE)
            ends = np.reshape([(beam.start, beam.end) for beam in ways], (-1, 2)) - head.column.centre
            if not (ends @ one.inward > one.face_m + 0.5).any():
                yield one
