"""The flights of a stair, recovered from the level faces on which one walks."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import groupby, pairwise

import numpy as np
import shapely
from shapely import Geometry

from estribo.model.architecture import Stair
from estribo.model.geometry import GRID_M, Array, Mask, Region, Segment, merged, polygons
from estribo.model.lazy import cached_property
from estribo.model.stairs import TREADS_M, Flight, flight_faults
from estribo_adapters.ifc.read import words
from estribo_adapters.ifc.read.bodies import Body, corner, mm, shadow

FINISH_M = 0.07  # faces this near in height are one tread, and a tread may lie this far from its even share
TRUE_M = 0.03
BUILD_UP_M = 0.2
HIDING_M = 0.6  # a face with a tread this near above it is inside the stair


@dataclass(frozen=True, eq=False)
class Tread:
    """Or a landing."""

    height_m: float
    shape: Geometry

    @cached_property
    def corners(self) -> Array:
        return shapely.get_coordinates(self.shape)

    @cached_property
    def box(self) -> Array:
        return shapely.get_coordinates(shapely.oriented_envelope(self.shape))[:4]

    @cached_property
    def is_landing(self) -> bool:
        return bool(np.linalg.norm(np.diff(self.box[:3], axis=0), axis=1).min() > TREADS_M[1])


def read_stair(parts: Sequence[Body], region: Region, bottom_m: float, top_m: float) -> Stair:
    """`parts` are the flights and landings that share its plan, between floors at those elevations."""
    parts = sorted(parts, key=lambda part: (-round(part.volume_m3, 3), part.name, part.guid))
    name = parts[0].whole or parts[0].name
    if all(words.is_timber_or_metal(part.materials, part.label) for part in parts):
        return Stair(region=region, name=name, left_out="material")
    treads = _treads(parts)
    build_up_m = _build_up_m(treads, bottom_m, top_m)
    bottom_m, top_m = bottom_m + build_up_m, top_m + build_up_m
    treads = [one for one in treads if bottom_m + FINISH_M < one.height_m < top_m - FINISH_M]
    flights = _flights(treads)
    if not flights:
        return Stair(region=region, name=name, left_out="shape")
    heights = np.array([tread.height_m for tread in treads])
    riser = (top_m - bottom_m) / (len(treads) + 1)
    if not np.isfinite(riser) or abs(heights - bottom_m - riser * np.arange(1, len(treads) + 1)).max() > FINISH_M:
        return Stair(region=region, name=name, left_out="levels" if np.ptp(np.diff(heights)) < TRUE_M else "shape")
    if next(flight_faults(flights, top_m - bottom_m), None) or not _landings_match(flights, treads):
        return Stair(region=region, name=name, left_out="shape")
    guids = tuple(sorted({part.guid for part in parts}))
    return Stair(
        region=region, name=name, flights=flights, waist_m=_waist_m(parts, flights, treads), source_guids=guids
    )


def raised_m(parts: Sequence[Body], bottom_m: float, top_m: float) -> float:
    return _build_up_m(_treads(parts), bottom_m, top_m)


def _build_up_m(treads: Sequence[Tread], bottom_m: float, top_m: float) -> float:
    """Where levels are at the concrete, a stair drawn between finished floors lies above both by their build-up."""
    if len(treads) < 3:
        return 0.0
    riser_m = float(np.median(np.diff([tread.height_m for tread in treads])))
    over_m = treads[0].height_m - riser_m - bottom_m
    arrives = any(abs(treads[-1].height_m + step - top_m - over_m) < TRUE_M for step in (0, riser_m))
    # A whole riser is no build-up: the first step is missing.
    return over_m if arrives and FINISH_M < over_m <= BUILD_UP_M and abs(over_m - riser_m) > 0.01 else 0.0


def _treads(parts: Sequence[Body]) -> list[Tread]:
    """Upward. Rails and strings are too narrow to count, and what lies under a finish is hidden."""
    faces = np.concatenate([part.triangles[_is_level(part)] for part in parts])
    faces = faces[(-faces[:, 0, 2]).argsort(kind="stable")]
    found: list[Tread] = []
    for same in np.split(faces, np.flatnonzero(np.diff(faces[:, 0, 2]) < -0.002) + 1) if len(faces) else ():
        height = float(same[0, 0, 2])
        over = merged(tread.shape for tread in found if tread.height_m < height + HIDING_M)
        wide = polygons(_without_strips(shadow(same)), 0.06)
        if seen := [part for part in wide if part.intersection(over, grid_size=GRID_M).area < 0.6 * part.area]:
            if found and found[-1].height_m - height < FINISH_M:
                height, seen = found[-1].height_m, [*seen, found.pop().shape]
            found.append(Tread(height, merged(seen)))
    return found[::-1]


@lru_cache(maxsize=256)  # equal storeys repeat their treads
def _without_strips(shape: Geometry) -> Geometry:
    """Joints are closed first. Buffers alone do it, since an overlay of all but equal shapes can lose one."""
    for by_m in (0.01, -0.07, 0.06):
        shape = shapely.simplify(shape, 5e-4).buffer(by_m, join_style="mitre")
    return shape


def _is_level(part: Body) -> Mask:
    """Which of its triangles face straight up."""
    return np.asarray(part.normals[:, 2] > 0.999 * np.linalg.norm(part.normals, axis=1))


def _flights(treads: Sequence[Tread]) -> tuple[Flight, ...]:
    """None unless equal rectangular treads and single landings take turns."""
    runs = [list(same) for _, same in groupby(treads, key=lambda tread: tread.is_landing)]
    if len(runs) % 2 == 0 or runs[0][0].is_landing or any(len(run) > 1 for run in runs[1::2]):
        return ()
    flights = [flight for run in runs[::2] if (flight := _flight(run))]
    if len(flights) < len(runs[::2]):
        return ()
    for number, ((landing,), following) in enumerate(zip(runs[1::2], flights[1:], strict=True)):
        flight = flights[number]
        if flight.turn_to(following) == "U":
            depth = mm(flight.stations(landing.corners).max() - flight.length_m)
            flights[number] = replace(flight, landing_m=max(depth, TRUE_M))
    return tuple(flights)


def _flight(treads: Sequence[Tread]) -> Flight | None:
    if len(treads) < 2:
        return None
    sides = np.diff(treads[len(treads) // 2].box[:3], axis=0)
    climb = treads[-1].box.mean(axis=0) - treads[0].box.mean(axis=0)
    way = min(sides, key=lambda side: float(np.linalg.norm(side)))
    axis = Segment(start=(0.0, 0.0), end=tuple(100 * way * np.sign(way @ climb)))
    fronts = np.array([axis.stations(tread.corners).min() for tread in treads])
    backs = np.array([axis.stations(tread.corners).max() for tread in treads])
    edges = np.array([(min(offsets := axis.offsets(tread.corners)), max(offsets)) for tread in treads])
    (right, left), going = np.median(edges, axis=0), float(np.median(np.diff(fronts)))
    areas = np.array([tread.shape.area for tread in treads])
    is_even = abs(np.diff(fronts) - going).max() < TRUE_M and abs(edges - (right, left)).max() < 4 * TRUE_M
    if not is_even or going < TRUE_M or left - right < 0.5 or (areas < 0.85 * (backs - fronts) * (left - right)).any():
        return None
    start, end = (corner(axis.at(fronts[0] + n * going, (right + left) / 2)) for n in (0, len(treads)))
    return Flight(start=start, end=end, width_m=mm(left - right), risers=len(treads) + 1)


def _landings_match(flights: Sequence[Flight], treads: Sequence[Tread]) -> bool:
    """A rounded or cut landing would be built square, and so is another shape."""
    landings = (tread.shape for tread in treads if tread.is_landing)
    boxes = (lower.landing_to(upper) for lower, upper in pairwise(flights))
    return all(
        box.intersection(drawn, grid_size=GRID_M).area > 0.85 * box.area
        for box, drawn in zip(boxes, landings, strict=True)
    )


def _waist_m(parts: Sequence[Body], flights: Sequence[Flight], treads: Sequence[Tread]) -> float:
    """From the inner corner of a step in the first flight to the soffit under it, or 0 if it has none."""
    flight, step = flights[0], flights[0].risers // 2
    at = np.append(flight.at(step * flight.tread_m), treads[step - 1].height_m)
    middle = flight.at((step - 0.5) * flight.tread_m)
    for part in parts:  # a finish on the treads is no part of it
        level = part.triangles[_is_level(part) & (abs(part.triangles[:, 0, 2] - treads[step - 1].height_m) < 0.1)]
        at[2] = level[shapely.intersects_xy(shapely.polygons(level[..., :2]), *middle), 0, 2].min(initial=at[2])
    slope = np.append(flight.along * flight.tread_m, treads[1].height_m - treads[0].height_m)
    for part in parts:
        units = part.normals / np.maximum(np.linalg.norm(part.normals, axis=1, keepdims=True), 1e-12)
        under = (units[:, 2] < -0.5) & (abs(units @ slope) < 0.02)
        under &= shapely.intersects_xy(shapely.polygons(part.triangles[..., :2]), *at[:2])
        for unit, triangle in zip(units[under], part.triangles[under], strict=True):
            if 0.05 < (waist := float((triangle[0] - at) @ unit)) < 0.35:
                return round(waist, 2)
    return 0.0
