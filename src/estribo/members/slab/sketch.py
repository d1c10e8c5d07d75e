"""A quick look at solid slabs on beams, for the passes of resizing that ask only whether they are thick enough.

It leaves out the bars and the checks that more steel would settle, so it is never a slab's last design.
"""

from collections.abc import Iterator, Mapping, Sequence, Set

import numpy as np
from shapely import Geometry

from estribo.members.slab.bottom import bottom_bars
from estribo.members.slab.checks import thickness_rules
from estribo.members.slab.deflection import deflection_checks
from estribo.members.slab.levels import THICKEST_BAR, top_inset_m, upper_mm
from estribo.members.slab.panel import Panel
from estribo.members.slab.placed import Nearby, placed_face
from estribo.members.slab.shear import shear_checks, shears_kn_m
from estribo.members.slab.top import band_bars, bands
from estribo.model.bars import BarSet
from estribo.model.checks import Design, governing
from estribo.model.framing import Framing
from estribo.model.geometry import Array
from estribo.nbr import flexure, shear

BARELY = 0.9


def can_be_reinforced(panel: Panel) -> bool:
    """Its depth lets steel resist its largest moments, with the neutral axis in its limit."""
    bar_m, angle = upper_mm(panel) / 1000, panel.slab.angle_deg
    insets = np.array([top_inset_m(panel, angle), top_inset_m(panel, angle + 90), panel.cover_m + bar_m])
    d = panel.slab.thickness_m - insets - bar_m / 2
    most = flexure.ductile_resistance_knm(concrete=panel.concrete, as_m2=d, bw_m=1.0, d_m=d)
    return bool(np.all(np.append(panel.hogging_knm_m.max(axis=1), panel.sagging_knm_m.max()) < most))


def main_bars(framing: Framing, panels: Mapping[str, Panel], only: Set[str]) -> dict[str, list[BarSet]]:
    """By slab mark: the bottom mesh of those, and the bands round them."""
    bars = {mark: list(bottom_bars(panel)) if mark in only else [] for mark, panel in panels.items()}
    for name, band in bands(framing, panels, only):
        bars[band.host.slab.mark] += band_bars(band, name, None)
    return bars


def depth_checks(
    panel: Panel, own: Sequence[BarSet], tops: Nearby, walls: Sequence[Geometry], punched: Array
) -> Iterator[Design]:
    """On each of its floors. More bars would only improve on these."""
    bottom = placed_face(panel, [bars for bars in own if bars.role == "bottom"], 0.0, is_top=False)
    top = placed_face(panel, tops.of(panel), 0.0, is_top=True)
    for floor, masonry in zip(panel.floors, walls, strict=True):
        found = [] if _is_barely_sheared(floor, punched) else list(shear_checks(floor, bottom, top, punched))
        found += deflection_checks(floor, bottom, top, masonry)
        yield Design(bars=tuple(own), limit_states=governing(found), rules=governing(thickness_rules(floor)))


def _is_barely_sheared(panel: Panel, punched: Array) -> bool:
    """Even with no steel, and at the least depth that its mesh can have."""
    if panel.plan.is_cantilever or panel.plan.overhangs or punched.any():
        return False
    d_m = (1 - 1.5 * THICKEST_BAR) * panel.slab.thickness_m - panel.cover_m
    plain = shear.v_rd1_kn(concrete=panel.concrete, d_m=d_m, as_m2=0.0)
    return bool(shears_kn_m(panel.forces[0], punched)[1].max() < BARELY * plain)
