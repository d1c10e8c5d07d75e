"""Wind and out-of-plumb, as one force on each storey."""

import math
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Geometry

from estribo.model.framing import Framing
from estribo.model.geometry import Array, Point, axes, merged, point, polygons
from estribo.model.loads import LateralCase
from estribo.model.plan import filled
from estribo.model.structure import Project
from estribo.nbr import wind
from estribo.nbr.imperfections import Rule, out_of_plumb

DIRECTIONS = (0, 90, 180, 270)


@dataclass(frozen=True, kw_only=True)
class Horizontal:
    """The horizontal actions toward one direction."""

    winds: tuple[LateralCase, ...]  # shifted to the left and to the right
    lean: LateralCase
    rule: Rule
    drag: float
    within_chart: bool


def horizontal_loads(project: Project, vertical_kn: Array, direction_deg: int) -> Horizontal:
    """`vertical_kn` is the characteristic load added at each storey."""
    structure, site = project.structure, project.settings.wind
    along, across = axes(direction_deg)
    elevations = np.array([storey.elevation_m for storey in structure.storeys])
    plans = [Framing.of(storey).concrete_shape for storey in structure.storeys]
    ground = min(project.architecture.ground_m, elevations[-1] - 1.0)
    face = _silhouette(project, plans, across) & shapely.box(-1e6, ground, 1e6, 1e6)
    left, _, right, top = face.bounds
    blocks = [shapely.get_coordinates(block) for block in _blocks(merged(plans))]
    depth = min(np.ptp(block @ along) for block in blocks)
    size = {"l1_m": right - left, "height_m": top - ground}
    cuts = [ground, *np.maximum((elevations[:-1] + elevations[1:]) / 2, ground), top]
    bands = [face & shapely.box(left, low, right, high) for low, high in zip(cuts, cuts[1:], strict=False)]
    heights = np.array([max(z, band.centroid.y) if band.area else z for z, band in zip(elevations, bands, strict=True)])
    s2 = wind.s2(z_m=heights - ground, category=site.category, building_class=wind.building_class(**size))
    drag = wind.drag(l1_m=right - left, l2_m=depth, height_m=top - ground)
    forces = drag * wind.pressure_kn_m2(v0_m_s=site.v0_m_s, s1=site.s1, s2=s2, s3=site.s3) * shapely.area(bands)
    forces *= [_exposure(plan, across) for plan in plans]
    centres = [np.array(plan.centroid.coords[0]) for plan in plans]

    def shifted(band: Geometry, centre: Array, sense: int) -> Point:
        if not band.area:
            return point(centre)
        offset = band.centroid.x + sense * wind.ECCENTRICITY * (band.bounds[2] - band.bounds[0])
        return point(centre + (offset - centre @ across) * across)

    winds = tuple(
        LateralCase(
            name=f"W{direction_deg}{side}",
            kind="wind",
            direction_deg=direction_deg,
            forces_kn=tuple(forces.tolist()),
            points=tuple(shifted(band, centre, sense) for band, centre in zip(bands, centres, strict=True)),
        )
        for side, sense in (("a", 1), ("b", -1))
    )
    count = len(structure.storeys[min(1, len(elevations) - 1)].columns)
    tilt = out_of_plumb(
        levels_m=elevations - structure.base_m,
        vertical_kn=vertical_kn,
        wind_kn=forces,
        n_columns=max(1, math.isqrt(count) if project.settings.edition == "2014" else count),
    )
    lean = LateralCase(
        name=f"D{direction_deg}",
        kind="out_of_plumb",
        direction_deg=direction_deg,
        forces_kn=tuple((tilt.theta_a * vertical_kn).tolist()),
        points=tuple(map(point, centres)),
    )
    charted = wind.within_chart(l2_m=depth, **size)
    return Horizontal(winds=winds, lean=lean, rule=tilt.rule, drag=drag, within_chart=charted)


def _blocks(plan: Geometry) -> list[Geometry]:
    """The separate parts of a plan, less those too small to be buildings of their own."""
    parts = polygons(filled(plan))
    return [part for part in parts if part.area >= 0.1 * max(other.area for other in parts)]


def _exposure(plan: Geometry, across: Array) -> float:
    """Above 1 where one block stands behind another: none is taken to shield the next."""
    spreads = [shapely.get_coordinates(block) @ across for block in _blocks(plan)]
    seen = merged(shapely.box(spread.min(), 0, spread.max(), 1) for spread in spreads).area
    return float(sum(np.ptp(spread) for spread in spreads) / seen)


def _silhouette(project: Project, plans: list[Geometry], across: Array) -> Geometry:
    """The building as the wind sees it, across and up. Every storey counts as closed by walls."""

    def seen(shape: Geometry, bottom_m: float, top_m: float) -> Geometry:
        spread = shapely.get_coordinates(shape) @ across
        return shapely.box(spread.min(), bottom_m, spread.max(), top_m)

    storeys, boxes = project.structure.storeys, []
    bottoms = [project.structure.base_m] + [storey.elevation_m for storey in storeys]
    for storey, plan, bottom in zip(storeys, plans, bottoms, strict=False):
        boxes += [seen(part, bottom, storey.elevation_m) for part in polygons(plan)]
        level = project.architecture.level(storey.name)
        walls = [wall for wall in level.walls if plan.distance(wall.line) < 0.5] if level else []
        boxes += [seen(wall.shape, storey.elevation_m, storey.elevation_m + wall.height_m) for wall in walls]
    boxes += [seen(roof.region.shape, roof.bottom_m, roof.top_m) for roof in project.architecture.roofs]
    return merged(boxes)
