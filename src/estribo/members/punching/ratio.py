"""More top bars over a joint, where they spare it shear steel or where shear steel alone would not do."""

from collections.abc import Iterator

import numpy as np
import shapely

from estribo.members.punching.joint import Joint
from estribo.members.punching.studs import THINNEST_M
from estribo.members.slab.choice import Need, choose
from estribo.members.slab.layers import SHIFT, bond_length_m, top_layer
from estribo.members.slab.levels import top_inset_m
from estribo.model.bars import BarSet
from estribo.nbr import punching

CHEAP_RHO = 0.005  # up to this, or a third more than bending asked, bars cost less than studs
MOST_RHO = 0.012
MOST_WITH_STEEL = 1.7  # tauSd over tauRd1, beyond which the rows would run too far


def wanted_rho(joint: Joint) -> float:
    ring = joint.rings[0]
    at_one_percent = punching.tau_rd1_mpa(concrete=joint.concrete, d_m=ring.contour.d_m, rho=0.01)
    alone = 0.0105 * float(joint.tau_mpa(ring.contour).max() / at_one_percent) ** 3
    cheap = MOST_RHO if joint.site.hc_m < THINNEST_M else max(CHEAP_RHO, 1.33 * ring.rho)
    if alone <= cheap and not joint.braces:
        return alone
    return min(alone / MOST_WITH_STEEL**3, MOST_RHO)


def extra_top_bars(joint: Joint) -> Iterator[BarSet]:
    site, panel, ring, target = joint.site, joint.panel, joint.rings[0], wanted_rho(joint)
    if ring.round_capital or joint.used(ring) <= 1 or ring.rho >= target:
        return
    wanted = min(target, target**2 / max(ring.rho_xy.max(), 1e-9))
    bounds, half = np.reshape(site.outline.bounds, (2, 2)), punching.RHO_REACH * joint.dc_m + 0.02
    for axis in np.flatnonzero(ring.rho_xy < wanted).tolist():
        inset = top_inset_m(panel, site.angle_deg + 90 * axis)
        lacking = 1.1 * (wanted - ring.rho_xy[axis]) * ring.contour.d_m
        steel = choose(
            panel, Need(least_m2_m=lacking), site.slab.thickness_m - inset, into=site.column.shape.buffer(1.5)
        )
        more = np.eye(2)[axis] * (bond_length_m(panel, steel.bar_mm) + (SHIFT - 1) * joint.dc_m)
        area, bed = (site.in_plan(shapely.box(*(bounds[0] - by), *(bounds[1] + by))) for by in (half, half + more))
        name = f"{site.name}-{'xy'[axis]}-{len(joint.top.bars)}"
        layer = top_layer(panel, bed, steel, site.angle_deg + 90 * axis, inset, name)
        yield from layer.over(area & shapely.union_all([one.plan.spread for one in joint.panels]), bed)
