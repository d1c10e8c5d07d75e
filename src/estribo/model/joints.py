"""Where two members of a storey meet, in stations along a beam or a wall."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely
from shapely import LineString

from estribo.model.geometry import Point, Segment, polygons
from estribo.model.structure import Beam, Column
from estribo.model.walls import BearingWall

TOUCH_M = 0.03  # lines and points this near each other meet
EMBEDMENT_M = 0.8  # a beam that ends in line with a blade runs on this far into it, to anchor its bars
LONGEST_OVERLAP_M = 0.5  # of two beams that still meet end to end
KINK_COSINE = 0.7  # past 45 degrees two beams make a corner, where each anchors in the other and twists it


@dataclass(frozen=True)
class Joint:
    """The stretch of a beam, in stations, that lies in a column, a wall or another beam."""

    other: Column | Beam | BearingWall
    from_m: float
    to_m: float

    @property
    def middle_m(self) -> float:
        return (self.from_m + self.to_m) / 2

    def holds(self, station_m: float) -> bool:
        return self.from_m - TOUCH_M <= station_m <= self.to_m + TOUCH_M


@dataclass(frozen=True)
class Splice:
    """Where a beam goes on as another, with no column or hinge between them. An end is 0, the start, or -1."""

    other: Beam
    end: int
    other_end: int
    is_straight: bool  # on one axis, with no kink or jog


def crossing_station(segment: Segment, other: Segment) -> float:
    """Where `other`, which touches `segment`, meets it."""
    first, last = segment.offset(other.start), segment.offset(other.end)
    if abs(first - last) > 0.05 * other.length_m:
        meeting = other.xy(other.length_m * first / (first - last))
    else:
        meeting = shapely.get_coordinates(shapely.shortest_line(segment.line, other.line))[0].tolist()
    return min(max(segment.reach([meeting])[0], 0.0), segment.length_m)


def splice_of(beam: Beam, other: Beam) -> Splice | None:
    """If `other` goes on from an end of `beam`, in about its direction and within their widths."""
    cosine = float(beam.along @ other.along)
    if abs(cosine) < KINK_COSINE:
        return None
    for end, outward in ((0, -1), (-1, 1)):
        other_end = 0 if cosine * outward > 0 else -1
        gap = np.subtract((other.start, other.end)[other_end], (beam.start, beam.end)[end])
        mean = beam.along + np.sign(cosine) * other.along  # so that both beams find the same
        mean /= np.linalg.norm(mean)
        ahead, aside = outward * float(gap @ mean), abs(float(gap @ (-mean[1], mean[0])))
        overlap = min(LONGEST_OVERLAP_M, beam.length_m / 2, other.length_m / 2)
        if -overlap <= ahead <= TOUCH_M and aside < (beam.width_m + other.width_m) / 2:
            is_straight = abs(beam.left @ other.along) < 0.05 and beam.line.dwithin(other.line, TOUCH_M)
            return Splice(other, end, other_end, bool(is_straight))
    return None


def column_joint(beam: Beam, column: Column) -> Joint:
    if column.round:
        return _round_joint(beam, column)
    return Joint(column, *_stretch_in(column.shape, column.bx_m + column.by_m, beam.start, beam.end, beam.width_m))


@lru_cache(maxsize=4096)  # equal storeys, and passes of resizing, ask for the same
def _stretch_in(
    shape: shapely.Polygon, reach_m: float, start: Point, end: Point, width_m: float
) -> tuple[float, float]:
    axis = Segment(start=start, end=end)
    inside = shape & LineString([axis.xy(-reach_m), axis.xy(axis.length_m + reach_m)])
    if inside.length < 0.1:
        inside = shape & axis.strip(width_m, -reach_m, axis.length_m + reach_m)
    stations = axis.stations(shapely.get_coordinates(inside))
    return round(float(stations.min()), 4), round(float(stations.max()), 4)


def _round_joint(beam: Beam, column: Column) -> Joint:
    """As far as all the beam's width lies in it. One that is wide or off centre gets the inscribed square."""
    radius, aside = column.bx_m / 2, abs(float(beam.offsets(column.centre)))
    near, far = aside - beam.width_m / 2, aside + beam.width_m / 2
    half = math.sqrt(max(radius**2 - max(min(far, radius / math.sqrt(2)), near) ** 2, 0.0))
    middle = float(beam.stations(column.centre))
    return Joint(column, round(middle - half, 4), round(middle + half, 4))


def core_joints(beam: Beam, core: Column) -> list[Joint]:
    """Along the beam's axis or, where that only grazes a blade, over all the width that they share."""
    reach = -EMBEDMENT_M, beam.length_m + EMBEDMENT_M
    axis, joints = LineString([beam.at(station) for station in reach]), []
    for shared in polygons(core.shape & beam.strip(beam.width_m - TOUCH_M, *reach)):
        crossed = [part for part in shapely.get_parts(shared & axis) if part.length >= 0.1]
        for part in shapely.get_parts(shapely.line_merge(shapely.MultiLineString(crossed))) if crossed else [shared]:
            stations = beam.stations(shapely.get_coordinates(part))
            if stations.max() >= -0.011 and stations.min() <= beam.length_m + 0.011:
                joints.append(Joint(core, round(float(stations.min()), 4), round(float(stations.max()), 4)))
    return joints


def beam_joint(beam: Beam, other: Beam) -> Joint:
    station = crossing_station(beam, other)
    half = other.width_m / 2 / max(abs(float(beam.left @ other.along)), 0.5)
    return Joint(other, round(station - half, 4), round(station + half, 4))


def wall_joint(beam: Beam, wall: BearingWall, extent: tuple[float, float]) -> Joint | None:
    """Across the wall's thickness or, in line with it, over all that they share and the embedment beyond."""
    body = wall.strip(wall.thickness_m, *extent)
    if not body.intersects(beam.strip(beam.width_m - TOUCH_M, -0.01, beam.length_m + 0.01)):
        return None
    sine = abs(float(beam.left @ wall.along))
    if sine > 0.05:
        station = float(-wall.offsets(beam.start) / (beam.along @ wall.left))
        half = wall.thickness_m / 2 / max(sine, 0.5)
        station = min(max(station, -half), beam.length_m + half)
        return Joint(wall, round(station - half, 4), round(station + half, 4))
    ends = beam.stations(np.array([wall.at(station) for station in extent]))
    first, last = max(float(ends.min()), -EMBEDMENT_M), min(float(ends.max()), beam.length_m + EMBEDMENT_M)
    return Joint(wall, round(first, 4), round(last, 4))


def wall_extent(wall: BearingWall, others: Sequence[BearingWall]) -> tuple[float, float]:
    """The stations where its concrete ends: at the far faces of the walls on whose axes it ends."""
    reach = [0.0, 0.0]
    for other in others:
        sine = abs(float(wall.left @ other.along))
        for end, tip in enumerate((wall.start, wall.end)):
            if sine > 0.05 and other.line.dwithin(shapely.Point(tip), TOUCH_M):
                # A square end must not come through the far face of a skew wall.
                cosine = math.sqrt(max(1 - sine**2, 0.0))
                reach[end] = max(reach[end], (other.thickness_m - wall.thickness_m * cosine) / 2 / sine)
    return round(-reach[0], 4) + 0.0, round(wall.length_m + reach[1], 4)
