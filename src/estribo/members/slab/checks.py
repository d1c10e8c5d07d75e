"""A panel's checks and detailing rules, with the bars as placed."""

from collections.abc import Iterator

import numpy as np
import shapely
from scipy.spatial.distance import cdist
from shapely import Geometry

from estribo.members.deflection import Sag
from estribo.members.slab.bottom import least_bottom_m2_m, main_axis, safety_moments
from estribo.members.slab.layers import crack_width
from estribo.members.slab.panel import Panel, design_moments, turned
from estribo.members.slab.placed import ANGLES_DEG, PlacedFace
from estribo.members.worst import rule, worst
from estribo.model.checks import Check, Clause
from estribo.model.geometry import Array
from estribo.model.plan import grown
from estribo.nbr import serviceability, shear, slabs
from estribo.nbr.concrete import ES_MPA
from estribo.nbr.durability import crack_limit_mm

THICKEN = "Thicken the slab, or divide it with a beam"
BENDING = Clause(
    "NBR 6118", "19.2", "on every section, mx cos2 + my sin2 + mxy sin 2t <= the sum of each layer's mRd cos2"
)
PLAIN = Clause("NBR 6118", "24.5.2", "with no bars, m <= 0.85 fctk,inf / (1.2 gamma_c) h2 / 6", confirmed=False)
SHEAR_OVER_M = 1.5  # reactions are averaged over this length of support
HOGGING_SHARE = 0.3  # of a continuous span's stiffness


def ultimate_checks(panel: Panel, bottom: PlacedFace, top: PlacedFace) -> Iterator[Check]:
    forces, count = panel.forces[0], len(ANGLES_DEG)
    x, y = np.repeat(forces.points, count, axis=0).T
    where = {"x_m": x, "y_m": y, "angle_deg": np.tile(ANGLES_DEG + panel.slab.angle_deg, len(forces.points))}
    where |= {"h_m": np.array(panel.slab.thickness_m), "gamma_n": np.array(panel.gamma_n)}
    for face, name in ((bottom, "sagging"), (top, "hogging")):
        demand, capacity = (
            face.demand_knm_m(panel.moments).reshape(len(forces.combinations), -1),
            face.resistance_knm_m().ravel(),
        )
        bare = capacity <= 1.001 * panel.plain_knm_m
        steel = {f"as_{'xy'[axis]}_cm2_m": 1e4 * np.repeat(face.along_axis(axis)[0], count) for axis in (0, 1)}
        yield worst(name, BENDING, demand * ~bare, capacity, "kN.m/m", forces.combinations, where | steel, THICKEN)
        if bare.any():
            yield worst(
                f"{name} where no bars reach",
                PLAIN,
                demand * bare,
                capacity,
                "kN.m/m",
                forces.combinations,
                where,
                THICKEN,
            )

    held = forces.points[forces.supported]
    nearest = cdist(held, held).argsort(axis=0, kind="stable")
    lengths, window = forces.support_lengths_m[nearest], np.zeros(nearest.shape)
    # The window tapers, so that it cannot part the two forces by which close nodes pass a moment.
    np.put_along_axis(
        window, nearest, np.clip(1.5 - (lengths.cumsum(axis=0) - lengths / 2) / SHEAR_OVER_M, 0, 1), axis=0
    )
    reactions = panel.gamma_n * abs(forces.reactions_kn @ window) / np.maximum(forces.support_lengths_m @ window, 0.5)
    if panel.is_cantilever:
        areas, depths, _ = top.along_axis(int(np.argmax(safety_moments(panel))))
        d, area = float(np.median(depths[forces.supported])), float(np.median(areas[forces.supported]))
    else:
        area, d = (min(float(np.median(bottom.along_axis(axis)[item])) for axis in (0, 1)) for item in (0, 1))
    capacity = shear.v_rd1_kn(concrete=panel.concrete, d_m=d, as_m2=area)
    inputs = {"x_m": held[:, 0], "y_m": held[:, 1], "d_m": d, "as_cm2_m": 1e4 * area}
    yield worst("shear", shear.SLAB_SHEAR, reactions, capacity, "kN/m", forces.combinations, inputs, THICKEN)

    if panel.is_cantilever:
        axis = main_axis(panel)
        there = np.median(turned(bottom.tensor_knm_m, panel.slab.angle_deg)[:, axis])
        moment = safety_moments(panel)[axis]
        yield worst("bottom safety steel", slabs.CANTILEVER_BOTTOM, moment, there, "kN.m/m", ["G"], {}, THICKEN)


def crack_checks(panel: Panel, bottom: PlacedFace, top: PlacedFace) -> Iterator[Check]:
    """Wherever the moment passes half the cracking moment, and at the largest sagging in any case."""
    forces, h = panel.forces[0], panel.slab.thickness_m
    cracking = serviceability.cracking_moment_knm(concrete=panel.concrete, bw_m=1.0, h_m=h)
    limit = crack_limit_mm(exposure=panel.settings.concrete.exposure)
    frequent = panel.frequent_knm_m(panel.slab.angle_deg)
    for face, axis in ((face, axis) for face in (bottom, top) for axis in (0, 1)):
        moments = np.maximum(frequent[..., axis] * (-1 if face.is_top else 1), 0)
        moments *= moments >= (cracking / 2 if face.is_top else min(cracking / 2, moments.max()))
        area, d, bar = face.along_axis(axis)
        crack = crack_width(panel, moments, area, d, bar)
        inputs = {"m_knm_m": moments, "as_cm2_m": 1e4 * area, "bar_mm": bar, "sigma_s_mpa": crack.sigma_s_mpa}
        yield worst(
            "crack width",
            serviceability.CRACK_WIDTH,
            crack.wk_mm,
            limit,
            "mm",
            forces.frequent_combinations,
            inputs,
            THICKEN,
        )


def deflection_checks(panel: Panel, bottom: PlacedFace, top: PlacedFace, masonry: Geometry) -> Iterator[Check]:
    """Measured from the supports round it, whose own deflection is checked with the beams."""
    forces = panel.forces[0]
    weights = np.maximum(cdist(forces.points, forces.points[forces.supported]), 1e-3) ** -3.0
    weights /= weights.sum(axis=1, keepdims=True)

    def relative(deflections: Array) -> Array:
        return deflections - weights @ deflections[forces.supported]

    hogging, sustained = _branson_share(panel, top), relative(forces.sustained_deflection_m)
    sagging = _branson_share(panel, bottom)
    share = hogging if panel.is_cantilever else min(sagging, HOGGING_SHARE * hogging + (1 - HOGGING_SHARE) * sagging)
    sag = Sag(
        length_m=panel.span_m * (2 if panel.is_cantilever else 1),
        sustained_m=sustained.max(),
        live_m=relative(forces.live_deflection_m).max(),
        cracking=1 / share,
        creep=serviceability.creep_factor(t0_months=panel.settings.concrete.loading_age_months),
        inputs={"h_m": panel.slab.thickness_m},
    )
    yield from sag.checks(THICKEN)
    walls = masonry & grown(panel.clear, -0.2)
    if not walls.is_empty:
        at = int((sustained * shapely.dwithin(walls, shapely.points(forces.points), 0.3)).argmax())
        yield sag.under_masonry(sustained[at], relative(forces.self_weight_deflection_m)[at], THICKEN)


def _branson_share(panel: Panel, face: PlacedFace) -> float:
    """Ieq over the gross inertia, where the sustained moment that stretches this face is largest."""
    h, moments = panel.slab.thickness_m, turned(panel.forces[0].sustained_knm_m, panel.slab.angle_deg)[:, :2]
    moments = -moments if face.is_top else moments
    at, axis = np.unravel_index(moments.argmax(), moments.shape)
    area, d, _ = face.along_axis(int(axis))
    ratio = ES_MPA / panel.concrete.ecs_mpa
    cracked = serviceability.cracked_section(modular_ratio=ratio, bw_m=1.0, d_m=d[at], as_m2=max(area[at], 1e-7))
    cracking = serviceability.cracking_moment_knm(concrete=panel.concrete, bw_m=1.0, h_m=h)
    inertia = serviceability.branson_m4(
        mr_knm=cracking, ma_knm=moments[at, axis], gross_m4=h**3 / 12, cracked_m4=cracked.inertia_m4
    )
    return float(inertia / (h**3 / 12))


def rules(panel: Panel, bottom: PlacedFace, top: PlacedFace) -> Iterator[Check]:
    h = panel.slab.thickness_m
    least = slabs.LEAST_THICKNESS_M["cantilever" if panel.is_cantilever else "floor"]
    yield rule("least thickness", slabs.THICKNESS, least, h, "m", THICKEN)
    main, other = (float(np.median(bottom.along_axis(axis)[0])) for axis in (main_axis(panel), 1 - main_axis(panel)))
    for needed, there in ((least_bottom_m2_m(panel, None), main), (least_bottom_m2_m(panel, main), other)):
        yield rule("least bottom steel", slabs.MINIMUM_STEEL, 1e4 * needed, 1e4 * there, "cm2/m", THICKEN)
    hogging = design_moments(panel.moments, panel.slab.angle_deg)
    for axis, moments in enumerate((hogging.top_x.max(axis=0), hogging.top_y.max(axis=0))):
        if moments.max() > 2 * panel.plain_knm_m:
            there = top.along_axis(axis)[0][moments.argmax()]
            yield rule(
                "least top steel",
                slabs.MINIMUM_STEEL,
                1e4 * panel.least_steel_m2_m("edge"),
                1e4 * there,
                "cm2/m",
                THICKEN,
            )
    for face in (bottom, top):
        for bars, areas in zip(face.bars, face.areas_m2_m, strict=True):
            if areas.any() and bars.role != "distribution":
                yield rule("bar size", slabs.BAR_SIZE, bars.diameter_mm, slabs.bar_max_mm(h_m=h), "mm", THICKEN)
                yield rule("bar pitch", slabs.PITCH, round(bars.pitch_m, 6), slabs.pitch_max_m(h_m=h), "m", THICKEN)
