"""Line loads: walls where they stand, balcony guards, and stairs and pitched roofs on what carries them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely
from shapely import Geometry, STRtree

from estribo.loads.areas import occupancy_of
from estribo.model.architecture import Level, Roof, Wall
from estribo.model.blades import Blade
from estribo.model.framing import Framing
from estribo.model.geometry import Array, Segment, merged, point, straight_pieces
from estribo.model.joints import TOUCH_M
from estribo.model.loads import AreaLoad, LineLoad
from estribo.model.plan import filled, grown
from estribo.model.settings import Settings
from estribo.nbr import dead_loads, live_loads
from estribo.nbr.concrete import UNIT_WEIGHT_KN_M3

WALL_REACH_M = 0.35  # a wall this near a beam or slab stands on it
RAILING_KN_M = 0.5
THINNEST_SLAB_M = 0.1
STAIR_KN_M2 = dead_loads.stair_kn_m2(waist_m=0.12, riser_m=0.175, tread_m=0.28)


def wall_loads(
    level: Level, tall: Sequence[Wall], storey_height_m: float, blades: Sequence[Blade] = ()
) -> Iterator[LineLoad]:
    """Doors and windows are not deducted, as is customary. The `blades` that rise from the level are."""
    for wall in level.walls:
        face = dead_loads.wall_kn_m2(material=wall.material, thickness_m=wall.thickness_m)
        for piece, share in _outside_blades(wall, blades):
            yield LineLoad(
                start=piece.start,
                end=piece.end,
                what="wall",
                dead_kn_m=share * face * min(wall.height_m, storey_height_m - THINNEST_SLAB_M),
                brittle=not wall.is_light and wall in tall,
                source_guids=wall.source_guids,
            )


def _outside_blades(wall: Wall, blades: Sequence[Blade]) -> Iterator[tuple[Segment, float]]:
    """Its stretches, each with the share of its thickness that is not a core's concrete, which has its own weight."""
    rest: list[Segment] = [wall]
    for blade in (blade for blade in blades if abs(wall.left @ blade.along) < 0.05):
        reach_m = (wall.thickness_m + blade.thickness_m) / 2
        band = blade.strip(2 * reach_m)
        for piece in [piece for piece in rest if (piece.line & band).length > TOUCH_M]:
            rest.remove(piece)
            rest += straight_pieces(piece.line - band)
            for part in straight_pieces(piece.line & band):
                apart_m = abs(float(blade.offsets(part.at(part.length_m / 2))))
                left_m = wall.thickness_m - min(reach_m - apart_m, blade.thickness_m)
                if left_m > 1e-3:
                    yield part, left_m / wall.thickness_m
    yield from ((piece, 1.0) for piece in rest)


def bearers_of(framing: Framing) -> tuple[Segment, ...]:
    return (*framing.beams, *framing.walls)


def split_by(load: LineLoad, carrier: Geometry) -> tuple[list[LineLoad], list[LineLoad]]:
    """The parts of a load that stand on `carrier`, and those that do not."""
    if carrier.covers(load.line):
        return [load], []
    on, off = (
        [replace(load, start=piece.start, end=piece.end) for piece in straight_pieces(part)]
        for part in (load.line & carrier, load.line - carrier)
    )
    return on, off


def guard_loads(level: Level, tall: Sequence[Wall], framing: Framing, areas: Sequence[AreaLoad]) -> Iterator[LineLoad]:
    """On a balcony's open edges. The guard's thrust becomes the vertical load of the same root moment."""
    if not any(area.use.endswith("balcony") for area in areas):
        return
    edge = merged(slab.region.shape for slab in framing.slabs).boundary
    facade = merged(grown(wall.shape, 0.15) for wall in tall)
    for area in areas:
        if area.use.endswith("balcony"):
            for piece in straight_pieces((edge & grown(area.region.shape, 0.01)) - facade):
                reach = min((one.line.distance(piece.line.centroid) for one in bearers_of(framing)), default=0.0)
                thrust = live_loads.GUARD_MOMENT_KNM_M / max(reach, 1.0) if reach > 0.2 else 0.0
                live = live_loads.GUARD_VERTICAL_KN_M + thrust
                yield LineLoad(
                    start=piece.start,
                    end=piece.end,
                    what="guard",
                    dead_kn_m=0.0
                    if any(wall.line.dwithin(piece.line.centroid, 0.2) for wall in level.walls)
                    else RAILING_KN_M,
                    live_kn_m=live,
                    occupancy=area.occupancy,
                )


def stair_loads(shape: Geometry, arrival: Level, settings: Settings) -> Iterator[LineLoad]:
    """A stair spans along its run, so half of it bears on each end of its well, at the level where it arrives.

    The run ends at a side that is open to the floor. Where that does not decide, it is the longer way.
    """
    sides = list(straight_pieces(shapely.orient_polygons(shapely.oriented_envelope(shape)).boundary))
    walls = merged(grown(wall.shape, 0.3) for wall in arrival.walls) - merged(
        grown(o.shape, 0.3) for o in arrival.openings if o.sill_m < 0.4
    )
    floor = grown(arrival.floor_shape, 0.01) - walls

    def openness(side: Segment) -> float:
        return round(
            (shapely.LineString([side.at(0, -0.3), side.at(side.length_m, -0.3)]) & floor).length / side.length_m, 1
        )

    ends = max((sides[0::2], sides[1::2]), key=lambda pair: (max(map(openness, pair)) >= 0.5, -pair[0].length_m))
    dead, live = STAIR_KN_M2 + settings.loads.finishes_kn_m2, live_loads.USES["stair"].live_kn_m2
    for end in ends:
        width = shape.area / 2 / end.length_m
        yield LineLoad(
            start=end.start,
            end=end.end,
            what="stair",
            dead_kn_m=dead * width,
            live_kn_m=live * width,
            occupancy=occupancy_of("stair", settings),
        )


def tank_loads(tank: AreaLoad, framing: Framing) -> Iterator[LineLoad]:
    """For a tank that stands on no slab: on the nearest beams."""
    for piece, width in _tributary_widths(tank.region.shape, bearers_of(framing)):
        yield LineLoad(start=piece.start, end=piece.end, what="tank", dead_kn_m=tank.dead_kn_m2 * width)


def roof_loads(roof: Roof, level: Level, framing: Framing, settings: Settings) -> Iterator[LineLoad]:
    """Each part of a roof goes to the nearest outer beam, or wall that stands under it."""
    concrete = framing.outline_shape
    rim = grown(filled(concrete).boundary, 0.3)
    bearers = [piece for one in bearers_of(framing) for piece in straight_pieces(one.line & rim)]
    tall = [wall for wall in level.walls if level.elevation_m + wall.height_m > roof.bottom_m - 0.5]
    bearers += [piece for wall in tall if not wall.is_light for piece in straight_pieces(wall.line & concrete)]
    slope = math.radians(roof.slope_deg)
    dead = (settings.loads.pitched_roof_kn_m2 + UNIT_WEIGHT_KN_M3 * roof.concrete_m) / max(math.cos(slope), 0.2)
    live = live_loads.pitched_roof_kn_m2(slope_percent=100 * math.tan(slope))
    long = [one for one in bearers if one.length_m > 0.5]
    for piece, width in _tributary_widths(roof.region.shape, long or bearers_of(framing)):
        yield LineLoad(start=piece.start, end=piece.end, what="roof", dead_kn_m=dead * width, live_kn_m=live * width)


def _tributary_widths(shape: Geometry, bearers: Sequence[Segment]) -> Iterator[tuple[Segment, float]]:
    """Each metre or so of a bearer, with the width of `shape` that is nearest to it. The areas add up exactly."""
    pieces = [
        Segment(start=point(bearer.at(a)), end=point(bearer.at(b)))
        for bearer in bearers
        for a, b in pairwise(np.linspace(0, bearer.length_m, math.ceil(bearer.length_m / 1.5) + 1))
    ]
    samples = _samples(shape)
    tree = STRtree([piece.line for piece in pieces])
    sample, nearest = tree.query_nearest(shapely.points(samples))
    shares = np.bincount(nearest, 1 / np.bincount(sample)[sample], len(pieces)) / len(samples)
    for piece, share in zip(pieces, shares, strict=True):
        if share:
            yield piece, share * shape.area / piece.length_m


def _samples(shape: Geometry) -> Array:
    x0, y0, x1, y1 = shape.bounds
    count = max(20, math.ceil(max(x1 - x0, y1 - y0) / 0.25))
    x, y = np.meshgrid(*(low + (np.arange(count) + 0.5) / count * (high - low) for low, high in ((x0, x1), (y0, y1))))
    inside = shapely.contains_xy(shape, x, y)
    return np.stack([x[inside], y[inside]], axis=1) if inside.any() else shapely.get_coordinates(shape.centroid)
