"""A light bottom mesh in capitals and other wide solid zones, where the ribs' bars lie too far apart for a slab."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from shapely import Geometry

from estribo.members.common.worst import rule
from estribo.members.ribbed.placed import SOLID_MESH
from estribo.members.ribbed.topping import mesh_at
from estribo.members.ribbed.way import Way
from estribo.members.slab.choice import Steel
from estribo.members.slab.layers import Layer
from estribo.model.bars import BarSet
from estribo.model.checks import Check
from estribo.model.geometry import polygons
from estribo.model.plan import grown, opened
from estribo.nbr import slabs

MESH = Steel(5.0, 0.20)
LEAST_M2_M = 0.9e-4
NARROWEST_M = 1.2
RIM_M = 0.25  # nearer a zone's edge, a bar may be too short to fix


def _zones(way: Way) -> Geometry:
    """Joists are close enough to need none."""
    whole = shapely.Polygon() if way.ribs.lattice else way.panel.plan.spread - way.lines.moulds.ribbed
    return opened(whole, NARROWEST_M)


def _levels_m(way: Way, rib_bars: Sequence[BarSet]) -> list[float]:
    """Of the underside of each way's wires: that of the ribs' bars beside them, so that they pass those across."""
    ribs = [[bars for bars in rib_bars if bars.group == f"ribs-{axis}"] for axis in "xy"]
    spans = [
        [(b.path[b.longest][2] - b.diameter_m / 2, b.path[b.longest][2] + b.diameter_m / 2) for b in own]
        for own in ribs
    ]
    lowest, wire = way.panel.cover_m - way.h_m, MESH.bar_mm / 1000
    if not any(spans):
        return [lowest, lowest + wire]
    over = max(high for own in spans for _, high in own)
    return [min((low for low, _ in own), default=over) for own in spans]


def solid_mesh(way: Way, rib_bars: Sequence[BarSet]) -> Iterator[BarSet]:
    """`rib_bars` have the slab's top at elevation zero."""
    panel, levels = way.panel, _levels_m(way, rib_bars)
    for number, zone in enumerate(polygons(_zones(way))):
        inner = grown(zone, -panel.cover_m - 0.01)
        for axis in (0, 1):
            layer = Layer(
                panel=panel,
                role="bottom",
                steel=MESH,
                angle_deg=panel.slab.angle_deg + 90 * axis,
                z_m=levels[axis] + MESH.bar_mm / 2000,
                number=1 + (levels[axis] > levels[1 - axis]),
                group=f"{SOLID_MESH}{'xy'[axis]}{number}",
            )
            yield from layer.over(inner, inner)


def solid_mesh_rules(way: Way, own: Sequence[BarSet], top_m: float) -> Iterator[Check]:
    inner, nodes = grown(_zones(way), -RIM_M), way.panel.forces[0].points
    points = nodes[shapely.contains_xy(inner, nodes)]
    mesh = [bars for bars in own if bars.role == "bottom" and bars.group.startswith(SOLID_MESH)]
    if len(points):
        there = np.minimum(*(mesh_at(way.panel, mesh, points, axis, top_m)[0] for axis in (0, 1)))
        yield rule("mesh of solid zones", slabs.DISTRIBUTION, 1e4 * LEAST_M2_M, 1e4 * there, "cm2/m", "Add mesh there")
