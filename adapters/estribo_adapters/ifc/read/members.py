"""The concrete columns and beams that the file already has."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from estribo.model.architecture import DrawnBeam, DrawnColumn
from estribo_adapters.ifc.read import words
from estribo_adapters.ifc.read.bodies import Body, corner, mm
from estribo_adapters.ifc.read.levels import HEADROOM_M, Tier
from estribo_adapters.ifc.read.strips import Strip, narrowest, strips

THINNEST_M = 0.115  # 12 cm, less the tolerance of a drawing
WIDEST_M = 1.0
SHALLOWEST_M = 0.15
LONGEST_SIDE_M = 3.0


@dataclass(frozen=True)
class Members:
    columns: dict[Tier, tuple[DrawnColumn, ...]]
    beams: dict[Tier, tuple[DrawnBeam, ...]]
    left_out: list[str]  # names


def read_members(bodies: Sequence[Body], tiers: Sequence[Tier]) -> Members:
    columns: dict[Tier, list[DrawnColumn]] = {tier: [] for tier in tiers}
    beams: dict[Tier, list[DrawnBeam]] = {tier: [] for tier in tiers}
    left_out = []
    for body in bodies:
        if body.kind not in ("column", "beam"):
            continue
        concrete = not words.is_timber_or_metal(body.materials, body.label)
        lifts = _lifts(body, tiers) if concrete and body.kind == "column" else []
        spans = _spans(body, tiers) if concrete and body.kind == "beam" else []
        for tier, column in lifts:
            columns[tier].append(column)
        for tier, beam in spans:
            beams[tier].append(beam)
        is_foundation = concrete and body.top_m <= tiers[0].elevation_m + 0.05
        if not lifts and not spans and not is_foundation:
            left_out.append(body.name or body.kind)
    return Members(
        {tier: _distinct_columns(found) for tier, found in columns.items()},
        {tier: _distinct_beams(found) for tier, found in beams.items()},
        left_out,
    )


def _lifts(body: Body, tiers: Sequence[Tier]) -> list[tuple[Tier, DrawnColumn]]:
    column = _section(body)
    if column is None:
        return []

    def spans(tier: Tier) -> bool:
        clear_m = tier.height_m - tier.floor_above_m
        needed_m = max(clear_m - 1.0, 0.6 * clear_m) if math.isfinite(clear_m) else HEADROOM_M
        return tier.overlap_m(body.bottom_m, body.top_m) >= needed_m

    return [(tier, column) for tier in tiers if spans(tier)]


def _section(body: Body) -> DrawnColumn | None:
    box, area_m2 = narrowest(body.hull), body.footprint.area
    # Rolled and hollow sections, and leaning posts, fill little of their outline.
    is_solid = area_m2 > 0.6 * body.hull.area and body.volume_m3 > 0.4 * area_m2 * body.height_m
    if not is_solid or box.width_m < THINNEST_M or box.length_m > LONGEST_SIDE_M:
        return None
    bx_m, by_m, angle_deg = box.length_m, box.width_m, round(box.angle_deg, 1)
    if area_m2 < 0.86 * bx_m * by_m and bx_m < 1.1 * by_m:  # round
        bx_m = by_m = math.sqrt(area_m2)
        angle_deg = 0.0
    if not -45 < angle_deg <= 45:
        bx_m, by_m, angle_deg = by_m, bx_m, round(angle_deg - math.copysign(90, angle_deg), 1)
    centre = corner(box.at(box.length_m / 2))
    return DrawnColumn(centre=centre, bx_m=mm(bx_m), by_m=mm(by_m), angle_deg=angle_deg, source_guids=(body.guid,))


def _spans(body: Body, tiers: Sequence[Tier]) -> list[tuple[Tier, DrawnBeam]]:
    def holds(tier: Tier) -> bool:
        soffit_m = tier.elevation_m - max(tier.thickness_m, 0.2)
        return body.bottom_m <= tier.elevation_m - 0.08 and body.top_m >= soffit_m - 0.25

    tier = min(filter(holds, tiers), key=lambda tier: abs(tier.elevation_m - body.top_m), default=None)
    # A rafter or a rolled section fills little of the prism around it.
    is_solid = body.volume_m3 > 0.55 * body.footprint.area * body.height_m
    if tier is None or not is_solid or not SHALLOWEST_M <= body.height_m <= 2.0:
        return []

    def beam(strip: Strip) -> DrawnBeam:
        return DrawnBeam(
            start=corner(strip.start),
            end=corner(strip.end),
            width_m=mm(strip.width_m),
            depth_m=mm(tier.elevation_m - body.bottom_m),
            source_guids=(body.guid,),
        )

    runs = [strip for strip in strips(body) if THINNEST_M <= strip.width_m <= min(WIDEST_M, strip.length_m)]
    # Screens and canopies are exported as beams too; a real one has one width all along.
    is_linear = len({round(strip.width_m, 2) for strip in runs}) == 1
    is_whole = sum(strip.shape.area for strip in runs) > 0.8 * body.footprint.area
    return [(tier, beam(strip)) for strip in runs] if is_linear and is_whole else []


def _distinct_columns(columns: Sequence[DrawnColumn]) -> tuple[DrawnColumn, ...]:
    kept: list[DrawnColumn] = []
    for column in sorted(columns, key=lambda c: (-c.bx_m * c.by_m, c.centre, c.source_guids)):
        for index, other in enumerate(kept):
            near = math.dist(column.centre, other.centre) < LONGEST_SIDE_M
            if near and column.shape.intersection(other.shape).area > column.shape.area / 2:
                kept[index] = replace(other, source_guids=tuple(sorted({*other.source_guids, *column.source_guids})))
                break
        else:
            kept.append(column)
    return tuple(sorted(kept, key=lambda column: column.centre))


def _distinct_beams(beams: Sequence[DrawnBeam]) -> tuple[DrawnBeam, ...]:
    kept: list[DrawnBeam] = []
    for beam in sorted(beams, key=lambda b: (-round(b.length_m, 3), -b.depth_m, b.start, b.end, b.source_guids)):
        for index, other in enumerate(kept):
            near = other.line.distance(beam.line) < other.width_m
            if near and beam.line.intersection(other.strip(other.width_m)).length > 0.8 * beam.length_m:
                kept[index] = replace(other, source_guids=tuple(sorted({*other.source_guids, *beam.source_guids})))
                break
        else:
            kept.append(beam)
    return tuple(sorted(kept, key=lambda beam: (beam.start, beam.end)))
