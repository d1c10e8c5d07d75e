"""Wind and out-of-plumb, as one force on each storey."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from estribo.loads import wind_site
from estribo.loads.envelope import Envelope, Face, Patch
from estribo.model.geometry import Array, axes, point
from estribo.model.loads import LateralCase, OutOfPlumb, StoreyWind, WindRecord
from estribo.nbr import wall_actions, wind
from estribo.nbr.imperfections import out_of_plumb

DIRECTIONS = (0, 90, 180, 270)
SAME_FRAME_M = 0.5  # columns this near one line stand in one plane frame


@dataclass(frozen=True, kw_only=True)
class Horizontal:
    """The horizontal actions toward one direction."""

    winds: tuple[LateralCase, ...]  # shifted to the left and to the right
    lean: LateralCase
    record: WindRecord


def horizontal_loads(envelope: Envelope, vertical_kn: Array) -> list[Horizontal]:
    """Toward each of `DIRECTIONS`. `vertical_kn` is the characteristic load added at each storey."""
    wind_site.refuse_contradictions(envelope.project.settings)
    ways = {}
    for direction in DIRECTIONS[:2]:
        record, middles = _record(envelope, vertical_kn, direction)
        # From behind the face is the same, with left and right exchanged.
        for turned, sense in ((direction, 1), (direction + 180, -1)):
            ways[turned] = _cases(envelope, vertical_kn, replace(record, direction_deg=turned), sense * middles)
    return [ways[direction] for direction in DIRECTIONS]


def _record(envelope: Envelope, vertical_kn: Array, direction_deg: int) -> tuple[WindRecord, Array]:
    """With it, where across the wind each storey's force acts before it is shifted."""
    project, site, ground = envelope.project, envelope.project.settings.wind, envelope.ground_m
    face = Face(envelope, axes(direction_deg)[1])
    height, given = face.top_m - ground, site.ca_y if direction_deg else site.ca_x
    charted, l1, l2 = max(
        (wind.drag(l1_m=l1, l2_m=l2, height_m=height, turbulence=site.turbulence), l1, l2)
        for l1, l2 in _plan_sides(face, direction_deg)
    )
    size, ca, s3 = wind.building_class(l1_m=face.width_m, height_m=height), given or charted, wind_site.s3(site)
    neighbour, neighbour_top = _neighbour_factor(envelope), ground + site.neighbour_height_m
    eccentricity = wind.NEIGHBOUR_ECCENTRICITY if neighbour > 1 else wind.ECCENTRICITY
    bands = np.array([_band(patches, neighbour, neighbour_top) for patches in face.patches(neighbour_top)])
    areas, factors, middles, widths, centroids = bands.T
    heights = np.where(areas > 0, np.maximum(envelope.elevations_m, centroids), envelope.elevations_m) - ground
    s1 = wind_site.s1(site, np.maximum(heights, 0))
    s2 = wind.s2(z_m=heights, category=site.category, building_class=size)
    q = wind.pressure_kn_m2(v0_m_s=site.v0_m_s, s1=s1, s2=s2, s3=s3)
    forces = ca * factors * q * areas
    storeys = tuple(
        StoreyWind(
            storey=storey.name,
            height_m=float(heights[index]),
            area_m2=float(areas[index]),
            s1=float(s1[index]),
            s2=float(s2[index]),
            q_kn_m2=float(q[index]),
            neighbour_factor=float(factors[index]),
            force_kn=float(forces[index]),
            eccentricity_m=float(eccentricity * widths[index]),
        )
        for index, storey in enumerate(project.structure.storeys)
    )
    record = WindRecord(
        direction_deg=direction_deg,
        building_class=size,
        width_m=face.width_m,
        height_m=height,
        l1_m=l1,
        l2_m=l2,
        ca=ca,
        ca_given=bool(given),
        s3=s3,
        eccentricity=eccentricity,
        storeys=storeys,
        out_of_plumb=_lean(envelope, face.across, vertical_kn, forces),
    )
    return record, middles


def _lean(envelope: Envelope, across: Array, vertical_kn: Array, wind_kn: Array) -> OutOfPlumb:
    structure = envelope.project.structure
    levels = envelope.elevations_m - structure.base_m
    if structure.has_walls:
        return wall_actions.out_of_plumb(levels_m=levels, vertical_kn=vertical_kn, wind_kn=wind_kn)
    columns = _leaning_columns(envelope, across)
    return out_of_plumb(levels_m=levels, vertical_kn=vertical_kn, wind_kn=wind_kn, n_columns=columns)


def _cases(envelope: Envelope, vertical_kn: Array, record: WindRecord, middles: Array) -> Horizontal:
    direction, across = record.direction_deg, axes(record.direction_deg)[1]
    centres = np.array([plan.centre for plan in envelope.plans])
    forces, shifts = np.array([(storey.force_kn, storey.eccentricity_m) for storey in record.storeys]).T
    offsets = np.where(forces > 0, middles - centres @ across, 0)
    winds = tuple(
        LateralCase(
            name=f"W{direction}{side}",
            kind="wind",
            direction_deg=direction,
            forces_kn=tuple(forces.tolist()),
            points=tuple(map(point, centres + np.outer(offsets + sense * shifts, across))),
        )
        for side, sense in (("a", 1), ("b", -1))
    )
    lean = LateralCase(
        name=f"D{direction}",
        kind="out_of_plumb",
        direction_deg=direction,
        forces_kn=tuple((record.out_of_plumb.theta_a * vertical_kn).tolist()),
        points=tuple(map(point, centres)),
    )
    return Horizontal(winds=winds, lean=lean, record=record)


def _plan_sides(face: Face, direction_deg: int) -> Iterator[tuple[float, float]]:
    """l1 and l2 of the whole, then of each block at half the height: a podium must not lower its tower's Ca."""
    envelope, (along, across) = face.envelope, axes(direction_deg)
    yield face.width_m, min(float(np.ptp(block @ along)) for block in envelope.footprint.blocks)
    for block in envelope.plans[envelope.typical].blocks:
        yield float(np.ptp(block @ across)), float(np.ptp(block @ along))


def _neighbour_factor(envelope: Envelope) -> float:
    site = envelope.project.settings.wind
    a, b = np.ptp(np.concatenate(envelope.footprint.blocks), axis=0)
    return wind.neighbour_factor(gap_m=site.neighbour_gap_m, a_m=a, b_m=b) if site.neighbour_height_m else 1.0


def _band(patches: Sequence[Patch], neighbour: float, neighbour_top_m: float) -> tuple[float, ...]:
    """One floor's area and mean neighbour factor, then its middle, width and elevation, weighted by force."""
    if not patches:
        return 0.0, 1.0, 0.0, 0.0, 0.0
    area = sum(patch.area_m2 for patch in patches)
    weights = [patch.area_m2 * (neighbour if patch.elevation_m < neighbour_top_m else 1.0) for patch in patches]
    means = np.array(weights) @ [(patch.middle_m, patch.width_m, patch.elevation_m) for patch in patches] / sum(weights)
    return area, sum(weights) / area, *means


def _leaning_columns(envelope: Envelope, across: Array) -> int:
    """Those of the typical storey or, by the 2014 edition, those of one of its plane frames. Fewer is safer."""
    columns = envelope.project.structure.storeys[envelope.typical].columns
    frames, last = 0, -np.inf
    for place in sorted(float(across @ column.centre) for column in columns):
        if place - last > SAME_FRAME_M:
            frames, last = frames + 1, place
    return len(columns) // frames if envelope.project.settings.edition == "2014" else len(columns)
