"""The vertical load on walls by hand: yield-line areas, taken down each wall alone and then shared by groups."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.sparse.csgraph import connected_components
from shapely import Geometry, STRtree

from estribo.loads.slab_areas import on_bearers
from estribo.model.framing import Framing
from estribo.model.geometry import Array, Segment, point
from estribo.model.joints import TOUCH_M
from estribo.model.loads import ColumnArea, FloorLoads, SlabArea, StoreyAreas, WallArea, WallGroup
from estribo.model.structure import Storey, Structure
from estribo.model.walls import gaps
from estribo.nbr.concrete import UNIT_WEIGHT_KN_M3

STEP_M = 0.1


@dataclass(frozen=True, eq=False)
class Spots:
    """Loads as points in plan, which keep their place on the way down."""

    at: Array
    carried: Array  # (point, 3): slab area, dead load and live load

    @classmethod
    def along(cls, line: Segment, carried: Sequence[float]) -> "Spots":
        count = max(math.ceil(line.length_m / STEP_M), 1)
        return cls(np.linspace(line.start, line.end, 2 * count + 1)[1::2], np.tile(carried, (count, 1)) / count)

    @classmethod
    def joined(cls, parts: Sequence["Spots"]) -> "Spots":
        at, carried = [np.zeros((0, 2)), *(p.at for p in parts)], [np.zeros((0, 3)), *(p.carried for p in parts)]
        return cls(np.concatenate(at), np.concatenate(carried))

    def shared(self, shapes: Sequence[Geometry]) -> Array:
        """Shaped (shape, 3). Each point goes to the nearest, and a tie is halved."""
        totals = np.zeros((len(shapes), 3))
        places, same = np.unique(self.at.round(6) @ (1, 1j), return_inverse=True)  # equal floors repeat them
        carried = np.zeros((len(places), 3))
        np.add.at(carried, same, self.carried)
        spot, nearest = STRtree(shapes).query_nearest(shapely.points(places.real, places.imag))
        np.add.at(totals, nearest, carried[spot] / np.bincount(spot)[spot, None])
        return totals


def taken_down(
    structure: Structure, floors: Sequence[FloorLoads], slabs: Sequence[tuple[SlabArea, ...]]
) -> tuple[StoreyAreas, ...]:
    """One for each storey. The loads of the lowest walls and columns add up to the building's."""
    heights = {lift.id: lift.top_m - lift.bottom_m for stack in structure.stacks.values() for lift in stack}
    found, above = [], Spots.joined([])
    for index, storey in reversed(list(enumerate(structure.storeys))):
        height_m, framing = storey.elevation_m - structure.storeys[index - 1].elevation_m, Framing.of(storey)
        weights = [Spots.along(w, (0, UNIT_WEIGHT_KN_M3 * w.volume_m3(height_m), 0)) for w in storey.walls]
        for column in storey.columns:
            weight = UNIT_WEIGHT_KN_M3 * column.shape.area * heights[storey.id_of(column)]
            weights.append(Spots(np.array([column.centre]), np.array([[0, weight, 0]])))
        own = _seated(Spots.joined(list(_floor_spots(framing, floors[index], slabs[index]))), framing)
        total = Spots.joined([own, _seated(above, framing), *weights])
        # The lowest walls stand on the ground, so only its columns go on below it.
        grounded = [wall.line for wall in structure.storeys[1].walls if not index]
        shapes = [*(wall.line for wall in storey.walls), *(column.shape for column in storey.columns), *grounded]
        rows = iter(np.column_stack([own.shared(shapes)[:, 0], total.shared(shapes)]).tolist())
        walls = tuple(WallArea(wall=wall.mark, **_named(next(rows))) for wall in storey.walls)
        columns = tuple(ColumnArea(column=one.mark, regions=(), **_named(next(rows))) for one in storey.columns)
        found.append(StoreyAreas(slabs=slabs[index], columns=columns, walls=walls, groups=_groups(storey, total)))
        above = total
    return tuple(found[::-1])


def _named(row: Sequence[float]) -> dict[str, float]:
    return dict(zip(("area_m2", "total_area_m2", "dead_kn", "live_kn"), row, strict=True))


def _floor_spots(framing: Framing, floor: FloorLoads, slabs: Sequence[SlabArea]) -> Iterator[Spots]:
    for area in slabs:
        carried = (area.area_m2, area.dead_kn, area.live_kn)
        if area.support:
            yield Spots.along(area.support, carried)
        else:
            shape = next(slab.region.shape for slab in framing.slabs if slab.mark == area.slab)
            at = shapely.get_coordinates(shapely.segmentize(shape.buffer(-0.2) or shape, 0.5))
            yield Spots(at, np.tile(carried, (len(at), 1)) / len(at))
    for beam in framing.beams:
        yield Spots.along(beam, (0, UNIT_WEIGHT_KN_M3 * beam.width_m * beam.depth_m * beam.length_m, 0))
    for line, at, share in on_bearers(framing, floor):
        yield Spots(at, np.tile((0, line.dead_kn_m, line.live_kn_m), (len(at), 1)) * share * line.length_m / len(at))


def _seated(spots: Spots, framing: Framing) -> Spots:
    """What lies on a beam moves to that beam's nearest seat."""
    at = spots.at.copy()
    for beam in framing.beams:
        stations = beam.stations(spots.at)
        on = (abs(beam.offsets(spots.at)) <= TOUCH_M) & (stations > 0) & (stations < beam.length_m)
        if seats := framing.seats(beam):
            places = np.array([np.clip(stations[on], seat.from_m, seat.to_m) for seat in seats])
            nearest = np.take_along_axis(places, abs(places - stations[on]).argmin(axis=0)[None], axis=0)[0]
            at[on] = beam.start + np.outer(nearest, beam.along)
    return Spots(at, spots.carried)


def _groups(storey: Storey, spots: Spots) -> tuple[WallGroup, ...]:
    """Walls joined in plan and cut at their openings. The load over an opening goes half to each side."""
    piers = [
        (wall.mark, Segment(start=point(wall.at(first)), end=point(wall.at(last))))
        for wall in storey.walls
        for first, last in gaps(wall.length_m, [(one.from_m, one.to_m) for one in wall.openings])
    ]
    if not piers:
        return ()
    lines = np.array([pier.line for _, pier in piers])
    count, labels = connected_components(shapely.dwithin(lines[:, None], lines, TOUCH_M))
    members = [np.flatnonzero(labels == group) for group in range(count)]
    shapes = [shapely.multilinestrings(lines[own]) for own in members] + [column.shape for column in storey.columns]
    return tuple(
        WallGroup(
            walls=tuple(dict.fromkeys(piers[index][0] for index in own)),
            piers=tuple(piers[index][1] for index in own),
            dead_kn=dead,
            live_kn=live,
        )
        for own, (_, dead, live) in zip(members, spots.shared(shapes).tolist(), strict=False)
    )
