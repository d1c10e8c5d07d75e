"""Find the real floor levels among the flat plates."""

import math
from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely import Geometry

from estribo.model.geometry import merged
from estribo.model.lazy import cached_property
from estribo.model.plan import filled
from estribo_adapters.ifc.read import words
from estribo_adapters.ifc.read.bodies import Body, closed, mm
from estribo_adapters.ifc.read.panels import Panel
from estribo_adapters.ifc.read.plates import Plate
from estribo_adapters.ifc.read.storeys import Storey

STEP_M = 0.55  # floors this close in height are one level
HEADROOM_M = 2.0  # the least height of a storey, and of a full-height wall
FINISH_M = 0.06  # a plate thinner than this is a finish or a ceiling
LARGE_M2 = 20.0  # a plate this large is no landing, canopy or shelf
MEZZANINE_M2 = 8.0


@dataclass(frozen=True, kw_only=True, eq=False)
class Tier:
    """A level before anything is put on it."""

    elevation_m: float
    plates: tuple[Plate, ...] = ()
    next_m: float = math.inf  # elevation of the level above
    floor_above_m: float = 0.0  # thickness of its floor

    @property
    def height_m(self) -> float:
        return self.next_m - self.elevation_m

    @cached_property
    def shape(self) -> Geometry:
        return merged(plate.shape for plate in self.plates)

    @cached_property
    def thickness_m(self) -> float:
        main = [plate for plate in self.plates if abs(plate.top_m - self.elevation_m) < 0.011]
        return max(main, key=lambda plate: plate.shape.area).thickness_m if main else 0.0

    def overlap_m(self, bottom_m: float, top_m: float) -> float:
        return min(top_m, self.next_m) - max(bottom_m, self.elevation_m)


@dataclass(frozen=True)
class Upright:
    """A wall or column, as far as levels care."""

    shape: Geometry
    bottom_m: float
    top_m: float
    is_wall: bool


def find_tiers(
    plates: Sequence[Plate],
    panels: Sequence[Panel],
    bodies: Sequence[Body],
    storeys: Sequence[Storey],
    frame_beams: Sequence[Body] = (),
) -> list[Tier]:
    uprights = [Upright(panel.strip.shape, panel.bottom_m, panel.top_m, True) for panel in panels]
    uprights += [Upright(body.hull, body.bottom_m, body.top_m, False) for body in bodies if body.kind == "column"]
    stairs = [body for body in bodies if body.kind == "stair"]
    tiers: list[Tier] = []
    for tier in _clusters(plates, uprights):
        if _is_floor(tier, tiers, uprights, stairs) or _is_bare_storey(tier, uprights, storeys):
            tiers.append(tier)
    tiers += _floors_from_rooms(tiers, [body for body in bodies if body.kind == "space"], uprights)
    tiers = _from_lowest(sorted(tiers, key=lambda tier: tier.elevation_m), uprights, storeys)
    tiers = _with_beam_levels(tiers, frame_beams, uprights)
    linked = [
        replace(tier, next_m=above.elevation_m, floor_above_m=above.thickness_m)
        for tier, above in zip(tiers, tiers[1:], strict=False)
    ]
    return linked + tiers[-1:]


def tier_under(tiers: Sequence[Tier], elevation_m: float) -> Tier:
    """The level on which something at this elevation stands."""
    return tiers[max(bisect_right(tiers, elevation_m + STEP_M, key=lambda tier: tier.elevation_m) - 1, 0)]


def _clusters(plates: Sequence[Plate], uprights: Sequence[Upright]) -> list[Tier]:
    """The surest first. Each is at the top of its main structural slab, not of the finishes on it."""
    site, ends = _spanned(uprights), np.array([(u.bottom_m, u.top_m) for u in uprights]).reshape(-1, 2)

    def weight(plate: Plate) -> float:
        # Terrain is larger than any floor, but few walls start on it or stop under it.
        low_m, high_m = plate.bottom_m - 0.2, plate.top_m + 0.2
        met = int(((low_m < ends) & (ends < high_m)).any(axis=1).sum())
        area_m2 = (1 + met) * (plate.shape.intersection(site) if uprights else plate.shape).area
        return float(area_m2 * (0.01 if plate.thickness_m < FINISH_M else 2 if plate.is_concrete else 1))

    weights = {plate: weight(plate) for plate in plates}
    left, tiers = list(plates), []
    while left:
        own, weighed = np.array([(plate.top_m, weights[plate]) for plate in left]).T
        top_m = max(np.unique(own).tolist(), key=lambda top: round(weighed[abs(own - top) < 0.002].sum(), 1))
        near = [plate for plate in left if abs(plate.top_m - top_m) <= STEP_M]
        left = [plate for plate in left if abs(plate.top_m - top_m) > STEP_M]
        soffit_m = min(plate.bottom_m for plate in near if plate.top_m == top_m)
        # A thin plate under the slab is a ceiling or a membrane, and would hide the slab's voids.
        near = [plate for plate in near if plate.thickness_m >= FINISH_M or plate.top_m >= min(soffit_m + 0.01, top_m)]
        tiers.append(Tier(elevation_m=top_m, plates=tuple(near)))
    return tiers


def _spanned(uprights: Sequence[Upright]) -> Geometry:
    return shapely.geometrycollections([upright.shape for upright in uprights] or [shapely.Point()]).convex_hull


def _is_floor(tier: Tier, floors: Sequence[Tier], uprights: Sequence[Upright], stairs: Sequence[Body]) -> bool:
    area_m2, z = tier.shape.area, tier.elevation_m
    reach = tier.shape.buffer(0.3)
    under_m = z - tier.thickness_m - 1.0
    touching = [u for u in uprights if u.bottom_m < z + STEP_M and u.top_m > under_m and reach.intersects(u.shape)]
    if area_m2 < 2.0 or (uprights and not touching):
        return False
    if not floors:
        return True
    is_large = area_m2 >= min(LARGE_M2, 0.3 * max(floor.shape.area for floor in floors))
    close = [floor for floor in floors if abs(floor.elevation_m - z) < HEADROOM_M - 0.2]
    is_roof = _share_within(tier, [floor for floor in floors if floor.elevation_m > z]) < 0.5
    carrying = _spanned([u for u in touching if u.bottom_m < z - 1.0 and u.top_m < z + 1.5])
    is_carried = carrying.intersection(tier.shape).area > 0.4 * area_m2
    # The flights on either side of a landing end at its height, as they do at a floor, so size decides.
    on_stair = any(s.bottom_m - 0.3 < z < s.top_m - 0.5 and reach.intersects(s.hull) for s in stairs)
    if on_stair and not is_large:
        return False
    if is_roof and is_carried:
        return True
    # Ceilings, platforms and rafts lie too close over or under a floor to leave a storey between.
    if _share_within(tier, close) > 0.5:
        return False
    # Beside a floor, only what has walls of its own is a split level; the rest are canopies and paving.
    has_walls = any(abs(u.bottom_m - z) < STEP_M and u.top_m > z + HEADROOM_M for u in touching)
    if close and not has_walls and not is_carried:
        return False
    return is_large or (not is_roof and area_m2 >= MEZZANINE_M2)


def _is_bare_storey(tier: Tier, uprights: Sequence[Upright], storeys: Sequence[Storey]) -> bool:
    """Pilotis with nothing drawn on them touch no wall or column: they lie a storey under all of these."""
    z, site = tier.elevation_m, _spanned(uprights)
    is_under = all(upright.bottom_m > z + HEADROOM_M for upright in uprights)
    return is_under and _has_storey(tier, storeys) and tier.shape.intersection(site).area > site.area / 2


def _has_storey(tier: Tier, storeys: Sequence[Storey]) -> bool:
    """Whether the architect gave this height a storey, other than the foundation's."""
    named = [words.plain(s.name) for s in storeys if abs(s.elevation_m - tier.elevation_m) < STEP_M]
    return bool(named) and not any(words.FOUNDATION.search(name) for name in named)


def _share_within(tier: Tier, floors: Sequence[Tier]) -> float:
    return float(tier.shape.intersection(merged(filled(floor.shape) for floor in floors)).area / tier.shape.area)


def _floors_from_rooms(tiers: Sequence[Tier], spaces: Sequence[Body], uprights: Sequence[Upright]) -> list[Tier]:
    """Where rooms and their walls stand a storey away from any slab, the slab was left out of the file."""
    plates = [Plate(shape=space.footprint, top_m=mm(space.bottom_m), bottom_m=space.bottom_m - 0.1) for space in spaces]
    found: list[Tier] = []
    for tier in _clusters(plates, uprights):
        z = tier.elevation_m
        walls = [u.shape for u in uprights if abs(u.bottom_m - z) < STEP_M and u.top_m > z + HEADROOM_M]
        apart = all(abs(other.elevation_m - z) > HEADROOM_M for other in (*tiers, *found))
        if apart and walls and tier.shape.area > LARGE_M2:
            shape = closed(merged([tier.shape, *(wall for wall in walls if wall.distance(tier.shape) < 0.1)]), 0.3)
            found.append(Tier(elevation_m=z, plates=(Plate(shape=shape, top_m=z, bottom_m=z - 0.1),)))
    return found


def _with_beam_levels(tiers: list[Tier], beams: Sequence[Body], uprights: Sequence[Upright]) -> list[Tier]:
    """Ground beams and ring beams are often drawn with no slab. Those of a landing lie too near a floor to count."""
    tops, found = Counter(mm(beam.top_m) for beam in beams), list[Tier]()
    for z in sorted(tops, key=lambda z: (-tops[z], z)):
        # A lowest level with no slab only marks the feet of the columns, which go on below their ground beams.
        on_feet = bool(tiers) and not tiers[0].plates and -STEP_M < z - tiers[0].elevation_m < HEADROOM_M
        others = tiers[1:] if on_feet and tiers[0] not in found else tiers
        if tops[z] < 3 or any(abs(tier.elevation_m - z) < HEADROOM_M for tier in others):
            continue
        columns = [u.shape for u in uprights if not u.is_wall and u.bottom_m < z + 0.1 and u.top_m > z - 1.0]
        hulls = [beam.hull for beam in beams if mm(beam.top_m) == z]
        if len(set(shapely.STRtree(columns).query(hulls, "dwithin", 0.05)[1])) >= 3:
            found.append(Tier(elevation_m=z))
            tiers = sorted([*others, found[-1]], key=lambda tier: tier.elevation_m)
    return tiers


def _from_lowest(tiers: list[Tier], uprights: Sequence[Upright], storeys: Sequence[Storey]) -> list[Tier]:
    """Starts the levels where the lowest full-height walls or columns stand."""
    tall = [upright for upright in uprights if upright.top_m - upright.bottom_m >= HEADROOM_M]

    def stands_on(tier: Tier, above: Tier) -> bool:
        z = tier.elevation_m
        standing = [u for u in tall if u.bottom_m < z + STEP_M and u.top_m > z + HEADROOM_M - 0.2]
        is_pit = tier.shape.area < min(LARGE_M2, 0.1 * above.shape.area) and above.elevation_m - z < HEADROOM_M + 0.3
        # Pilotis whose columns are left to the engineer: a storey of its own, with a floor, under the building.
        is_open = (
            above.elevation_m - z > HEADROOM_M and tier.shape.intersection(above.shape).area > above.shape.area / 2
        )
        if is_open and _has_storey(tier, storeys):
            return True
        return not is_pit and any(u.shape.distance(tier.shape) < 0.5 for u in standing)

    while tall and len(tiers) > 1 and not stands_on(tiers[0], tiers[1]):
        tiers = tiers[1:]
    footings = [s.elevation_m for s in storeys if words.FOUNDATION.search(words.plain(s.name))]
    lower = [
        upright
        for upright in tall
        if upright.bottom_m < (tiers[0].elevation_m - HEADROOM_M - 0.2 if tiers else math.inf)
        and (upright.is_wall or all(abs(upright.bottom_m - z) > STEP_M for z in footings))
    ]
    if len(lower) < 3:
        return tiers
    lowest_m = sorted(upright.bottom_m for upright in lower)[2]  # a stray wall or two make no level
    feet = [mm(upright.bottom_m) for upright in lower if upright.bottom_m < lowest_m + 1.5]
    return [Tier(elevation_m=max(sorted(set(feet)), key=feet.count)), *tiers]
