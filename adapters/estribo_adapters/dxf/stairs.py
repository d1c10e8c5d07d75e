"""Stairs, from their treads: the well that they need, and their flights where the way up can be told."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely import Geometry, Polygon

from estribo.model.geometry import Segment, merged, polygons
from estribo.model.plan import closed, grown, opened
from estribo.model.stairs import Flight
from estribo_adapters.dxf import lines, words
from estribo_adapters.dxf.pairs import find_pairs, ladders
from estribo_adapters.dxf.plans import Plan
from estribo_adapters.dxf.sheet import OPENINGS

TREAD_M, WIDTH_M = (0.22, 0.42), (0.7, 4.5)
FEWEST_RISERS = 6  # fewer are steps


@dataclass(frozen=True)
class Treads:
    well: Polygon
    flights: tuple[Flight, ...]  # upward; none if their way or shape is not clear


def find_stairs(plan: Plan) -> list[Treads]:
    flights = list(_flights(plan))
    shapes = np.array([flight.strip(flight.width_m) for flight in flights], dtype=object)
    near = shapely.STRtree(shapes).query(shapes, "dwithin", 1.3)
    solid = merged(plan.walls.bodies())
    ups = [shapely.Point(text.at) for text in plan.sheet.texts if words.UP.fullmatch(words.plain(text.words))]
    found: list[Treads] = []
    for own in lines.members(lines.groups(len(flights), *near)):
        group = _whole([flights[index] for index in own])
        if FEWEST_RISERS <= sum(flight.risers for flight in group) <= 45:
            found += _stair(group, plan, solid, ups)
    for area in plan.areas:
        if area.kinds == {"stair"} and area.shape.area < 25 and not any(s.well.intersects(area.shape) for s in found):
            found.append(Treads(area.shape, ()))
    return found


def _flights(plan: Plan) -> Iterator[Flight]:
    sheet = plan.sheet
    inside = shapely.contains_xy(grown(plan.footprint, 0.1), *sheet.lines.ends.mean(axis=1).T)
    drawn = sheet.lines.ends[inside & sheet.straight & ~sheet.has_role(*OPENINGS)]
    ends = lines.united(lines.distinct(drawn[lines.lengths(drawn) > 0.3]), 0.035, 0.0)[0]  # a nosing is no tread
    size = lines.lengths(ends)
    pairs = find_pairs(ends[(size > WIDTH_M[0]) & (size < WIDTH_M[1])], *TREAD_M)
    pairs = pairs[lines.lengths(pairs.axis) > WIDTH_M[0]]
    names = (label.at for label in plan.labels if label.kind == "covered" or "deck" in label.name.lower())
    decks = shapely.GeometryCollection(list(names))
    verandas = merged(area.shape for area in plan.areas if area.kinds == {"covered"})
    for own in lines.members(ladders(pairs)[0]):
        if len(own) < 2:
            continue
        width, tread = float(np.median(lines.lengths(pairs.axis[own]))), float(np.median(pairs.gap[own]))
        base = pairs.axis[own[[np.abs(lines.lengths(pairs.axis[own]) - width).argmin()]]]
        offsets = lines.seen_from(base, pairs.axis[own].mean(axis=1)[None])[1]
        left = lines.lefts(base)[0]
        low, high = offsets.min() - tread / 2, offsets.max() + tread / 2
        (x0, y0), (x1, y1) = (base[0].mean(axis=0) + np.outer((low, high), left)).tolist()
        flight = Flight(start=(x0, y0), end=(x1, y1), width_m=round(width, 3), risers=round((high - low) / tread) + 1)
        is_boarded = width > 1.8 and verandas.contains(flight.line.centroid)
        if not is_boarded and not flight.strip(width).dwithin(decks, 0.5):
            yield flight


def _turned(flight: Flight) -> Flight:
    return replace(flight, start=flight.end, end=flight.start)


def _whole(flights: Sequence[Flight]) -> list[Flight]:
    """A flight that the cut line breaks is one."""
    result: list[Flight] = []
    for flight in sorted(flights, key=lambda one: -one.risers):
        ends = np.array([flight.start, flight.end])
        for index, other in enumerate(result):
            stations = other.stations(ends)
            gap = max(stations.min() - other.length_m, -stations.max())
            if np.abs(other.offsets(ends)).max() < 0.3 and gap < 2.2 * other.tread_m:
                low, high = min(stations.min(), 0), max(stations.max(), other.length_m)
                start, end = (tuple(other.at(station).tolist()) for station in (low, high))
                result[index] = replace(other, start=start, end=end, risers=round((high - low) / other.tread_m) + 1)
                break
        else:
            result.append(flight)
    return result


def _stair(flights: list[Flight], plan: Plan, solid: Geometry, ups: Sequence[shapely.Point]) -> Iterator[Treads]:
    first, second = flights[0], flights[-1]
    shape = merged(flight.strip(flight.width_m) for flight in flights)
    if len(flights) == 2 and first.turn_to(second) in ("U", "straight") and abs(first.offsets(second.start)) > 0.6:
        second = second if first.along @ second.along > 0 else _turned(second)
        ways = [(first, second), (_turned(first), _turned(second))]  # both toward the landing
        depths = [_landing_m(a, b, plan, solid) for a, b in ways]
        feet = [min(_foot_m(one, ups) for one in way) for way in ways]
        way = min((0, 1), key=lambda n: (feet[n] > 1, not depths[n], depths[n]))
        lower, upper = sorted(ways[way], key=lambda one: _foot_m(one, ups))
        depth = depths[way] or lower.width_m
        far = max(lower.length_m, float(lower.stations(upper.end))) + depth
        ordered = [replace(lower, landing_m=round(far - lower.length_m, 3)), _turned(upper)]
        shape = merged([shape, ordered[0].landing_to(ordered[1]), lower.strip(lower.width_m, 0, far)])
    elif len(flights) <= 3:
        ends = [one for flight in flights for one in (flight, _turned(flight))]
        ordered = [min(ends, key=lambda one: _foot_m(one, ups))]
        while rest := [one for one in ends if not any({one.start, one.end} == {o.start, o.end} for o in ordered)]:
            ordered.append(min(rest, key=lambda one: float(np.hypot(*np.subtract(one.start, ordered[-1].end)))))
        turns = [(a, b) for a, b in zip(ordered, ordered[1:], strict=False) if a.turn_to(b)]
        shape = merged([shape, *(shapely.make_valid(a.landing_to(b)) & grown(shape, a.width_m) for a, b in turns)])
    else:
        ordered, shape = [], shape.convex_hull
    is_clear = bool(ordered) and _foot_m(ordered[0], ups) <= 1
    for well in polygons(opened(closed(shape, 1.0) - solid, 0.5), 1.5)[:1]:
        yield Treads(well, tuple(ordered) if is_clear else ())


def _foot_m(flight: Flight, ups: Sequence[shapely.Point]) -> float:
    """How far the word that marks the way up is from its start."""
    return min((up.distance(shapely.Point(flight.start)) for up in ups), default=np.inf)


def _landing_m(one: Flight, other: Flight, plan: Plan, solid: Geometry) -> float:
    """The distance to a wall with no door beyond the flights' ends; zero if there is none."""
    far = max(one.length_m, float(one.stations(other.end)))
    start, end = (tuple(one.at(station).tolist()) for station in (far, far + 2.2))
    ray = Segment(start=start, end=end)
    depth = float(np.nan_to_num(shapely.Point(start).distance(ray.line & solid)))
    landing = grown(Polygon([ray.at(s, o) for s, o in ((0, 0), (depth, 0), (depth, 1e-3), (0, 1e-3))]), 0.3)
    landing = shapely.union(landing, shapely.transform(landing, lambda xy: xy + one.offsets(other.end) * one.left))
    doors = (shapely.LineString(gap.ends) for gap in plan.gaps if gap.kind != "window")
    return depth if depth > 0.7 and not any(map(landing.intersects, doors)) else 0.0
