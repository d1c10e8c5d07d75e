"""The lines along which a wall is tied: to what it meets, what it stands on, its slabs and its parapet."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import shapely

from estribo.members.wall.detail.seam import BAR_M, UP, Arm, Seam, in_plan
from estribo.members.wall.detail.site import Site
from estribo.members.wall.detail.upright_seams import with_columns, with_walls
from estribo.model.bars import Role
from estribo.model.foundations.strip_footings import strips_of
from estribo.model.framing import Framing
from estribo.model.geometry import Segment, merged, polygons
from estribo.model.walls import BearingWall, Stretch, covered, gaps

SHORTEST_LEG_M = 0.1
SHORTEST_SEAM_M = 0.05
OVER_BASE_BARS_M = 0.12  # where a starter stops, above a strip footing's underside
SLAB_ROOMS_M = ((0.25, 0.0), (0.5, 0.2), (0.8, 0.45), (1.2, 0.75))  # a slab narrower than the first leaves the second


def seams(site: Site) -> list[Seam]:
    """Each runs only where both of its arms have room for a leg."""
    found = []
    for seam in (*with_walls(site), *with_columns(site), *_with_slabs(site), *_at_base(site), *_under_parapet(site)):
        if min(arm.room_m for arm in seam.arms) >= SHORTEST_LEG_M:
            shut = [(a, b) for arm in seam.arms for a, b, room in arm.tight if room < SHORTEST_LEG_M]
            spans = gaps(seam.to_m, [(-1.0, seam.from_m), *shut], SHORTEST_SEAM_M)
            found += [replace(seam, from_m=a, to_m=b) for a, b in spans]
    return found


def _down(wall: BearingWall, frame: Segment, level_m: float, margin_m: float) -> Arm:
    """From a level seam along `frame`, that high in `wall`."""
    tight = []
    for one in wall.openings:
        first, last = sorted(float(frame.stations(wall.at(jamb))) for jamb in (one.from_m, one.to_m))
        tight.append((first - margin_m, last + margin_m, level_m - one.head_m - margin_m))
    return Arm(-UP, "lapped", level_m - margin_m, tuple(tight))


def _level_seam(site: Site, role: Role, name: str, level_m: float, span: Stretch, arms: tuple[Arm, Arm]) -> Seam:
    margin = site.cover_m + BAR_M
    return Seam(
        role=role,
        name=name,
        other=f"the {name.split()[0]}",
        origin=site.point(0.0, level_m),
        run=in_plan(site.wall.along),
        from_m=span[0] + margin,
        to_m=span[1] - margin,
        arms=arms,
    )


def _with_slabs(site: Site) -> Iterator[Seam]:
    wall, margin = site.wall, site.cover_m + BAR_M
    ledges = _ledges(wall.sourceless(), site.framing)
    for side, drop_m, spans, tight in ledges:
        slabs = tuple(slab for slab in site.framing.slabs_at(wall.shape) if slab.drop_m == drop_m)
        level = site.height_m - drop_m - min(margin, *(slab.thickness_m / 2 for slab in slabs))
        arms = _down(wall, wall, level, margin), Arm(in_plan(side * wall.left), "in-slab", 1.15, tight)
        across = [span for other, _, spans, _ in ledges if other != side for span in spans]
        bare = gaps(wall.length_m, spans)
        for share, taken in ((1.0, across), (0.5, gaps(wall.length_m, across))):
            for span in gaps(wall.length_m, [*bare, *taken]):
                seam = _level_seam(site, "slab-tie", f"slab {'left' if side > 0 else 'right'}", level, span, arms)
                yield replace(seam, share=share, slabs=slabs)


Ledge = tuple[int, float, list[Stretch], tuple[tuple[float, float, float], ...]]


@lru_cache(maxsize=1024)
def _ledges(wall: BearingWall, framing: Framing) -> list[Ledge]:
    """For each side, and each level of slab there: its drop, where it lies along the wall, and where it is narrow."""
    slabs, found = framing.slabs_at(wall.shape), []
    for drop_m in sorted({slab.drop_m for slab in slabs}):
        floor = merged(s.region.shape for s in framing.slabs_at(wall.strip(2.4)) if s.drop_m == drop_m)
        for side in (1, -1):
            lacking = [_lacking(wall, floor, side * width) for width, _ in SLAB_ROOMS_M]
            rooms = zip(lacking[1:], SLAB_ROOMS_M[1:], strict=True)
            tight = tuple((a - 0.05, b + 0.05, room) for spans, (_, room) in rooms for a, b in spans)
            if spans := gaps(wall.length_m, lacking[0]):
                found.append((side, drop_m, spans, tight))
    return found


def _lacking(wall: BearingWall, floor: shapely.Geometry, left_m: float) -> list[Stretch]:
    near, ends = math.copysign(wall.thickness_m / 2, left_m), (0.0, wall.length_m)
    band = shapely.Polygon([*(wall.at(s, near) for s in ends), *(wall.at(s, left_m) for s in ends[::-1])])
    stations = (wall.stations(shapely.get_coordinates(part)) for part in polygons(band - floor, 2e-3))
    return [(float(one.min()), float(one.max())) for one in stations]


def _at_base(site: Site) -> Iterator[Seam]:
    wall, margin = site.wall, site.cover_m + BAR_M
    sills = tuple((one.from_m - margin, one.to_m + margin, one.sill_m - margin) for one in wall.openings)
    up, served = Arm(UP, "lapped", site.height_m - margin, sills), list[Stretch]()
    for name, mark, line, width_m, down in _seats(site, margin):
        if not (span := covered(wall, line)):
            continue
        shifts = [-float(line.offsets(wall.at(s))) * float(line.left @ wall.left) for s in span]
        aside = max(shifts) - width_m / 2 + site.cover_m, min(shifts) + width_m / 2 - site.cover_m
        for part in gaps(span[1], [(-1.0, span[0]), *served]):
            yield replace(_level_seam(site, "dowel", name, 0.0, part, (up, down)), other=mark, aside_m=aside)
        served.append(span)


def _seats(site: Site, margin_m: float) -> Iterator[tuple[str, str, Segment, float, Arm]]:
    """What a wall may stand on, the first first."""
    strips = strips_of(site.structure.footings) if site.index == 1 else []
    for strip in (strip for strip in strips if site.wall.mark in strip.walls):
        down = Arm(-UP, "anchored", site.base_m - strip.base_m - OVER_BASE_BARS_M)
        yield "footing", strip.mark, strip.axis, strip.stem_m, down
    for lower in (lower for lower in site.below.walls if covered(site.wall, lower)):
        height = site.base_m - site.structure.storeys[site.index - 2].elevation_m
        yield "floor", "the wall below", lower, lower.thickness_m, _down(lower, site.wall, height, margin_m)
    for beam in site.below.beams:
        yield "beam", beam.mark, beam, beam.width_m, Arm(-UP, "anchored", beam.depth_m - site.cover_m - 0.03)


def _under_parapet(site: Site) -> Iterator[Seam]:
    if site.has_own_parapet_mesh:
        wall, margin = site.wall, site.cover_m + BAR_M
        arms = Arm(UP, "lapped", wall.parapet_m - margin), _down(wall, wall, site.height_m, margin)
        yield _level_seam(site, "dowel", "parapet", site.height_m, (0.0, wall.length_m), arms)
