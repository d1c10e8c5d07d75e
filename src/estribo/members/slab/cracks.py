"""More top bars at the few peaks of a flat slab, such as a wall's end, where strength alone leaves wide cracks."""

from collections.abc import Iterator

import numpy as np

from estribo.members.slab.choice import Need, choose, crack_width
from estribo.members.slab.layers import SHIFT, bond_length_m, top_layer
from estribo.members.slab.levels import top_inset_m
from estribo.members.slab.panel import Panel
from estribo.members.slab.placed import Nearby, placed_face
from estribo.model.bars import BarSet
from estribo.model.geometry import rectangle
from estribo.nbr.durability import crack_limit_mm

SIDE_M = 1.0
SPARE = 1.15


def bars_for_cracks(panel: Panel, top: Nearby) -> Iterator[BarSet]:
    """They are added to `top` too."""
    face, limit = (
        placed_face(panel, top.of(panel), 0.0, True),
        crack_limit_mm(exposure=panel.settings.concrete.exposure),
    )
    hogging = np.maximum(-panel.frequent_knm_m.min(axis=0), 0)
    for axis in (0, 1):
        (area, d, bar), angle = face.on_axes[axis], panel.slab.angle_deg + 90 * axis
        excess = crack_width(panel.concrete, hogging[:, axis], area, d, bar, panel.plan.node_depths_m).wk_mm / limit
        lacking = np.where((excess > 1) & (hogging[:, axis] > panel.plain_knm_m), area * (SPARE * excess - 1), 0.0)
        while lacking.max() > 0:
            at, inset = panel.plan.places[node := lacking.argmax()], top_inset_m(panel, angle)
            over, h = rectangle(at, SIDE_M, SIDE_M, angle), panel.plan.node_depths_m[node]
            steel = choose(panel, Need(least_m2_m=lacking[node]), h - inset, into=over.buffer(1.5))
            bed = rectangle(at, SIDE_M + 2 * (bond_length_m(panel, steel.bar_mm) + SHIFT * h), SIDE_M, angle)
            layer = top_layer(panel, bed, steel, angle, inset, f"crack-{len(top.bars)}")
            top.add(added := list(layer.over(over & panel.plan.spread, bed)))
            yield from added
            lacking[np.linalg.norm(panel.plan.places - at, axis=1) < 0.45 * SIDE_M] = 0
