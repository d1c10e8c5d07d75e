"""The bars of the beams that cross a beam, or end in it: as they are laid, or else as they are expected."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import shapely

from estribo.members.beam.lanes import Band, Bend, Met, fine, past
from estribo.members.beam.line import FACES, BeamLine
from estribo.model.bars import BarSet
from estribo.model.framing import Framing
from estribo.model.structure import Beam

TIE_M, THICK_BAR_M = 0.005, 0.016  # taken for bars that are not chosen yet
CORNER_M, LEAST_SEAT_M = 0.07, 0.1  # the room that two or three bars take, and what must be left of a seat
AMPLE_SEAT_M = 0.35
USUAL_KNEE_M, UNDER_FIRST_M = 0.0125, 0.03  # a later beam's top bar, and its axis below the stirrups
SEAT_M = 0.002  # that a stirrup's bend keeps a bar from its side
BEHIND_POST_M = 0.0125  # where a column's bar takes the far bar's place
IN_HOOKS_M = 0.15  # above the soffit: bars that cross lower than this may lie in the bends of its bottom bars
NARROW_M, UNDER_KNEE_M = 0.17, 0.004  # in a narrower beam, a lane must be that much wider for both bars to pass a knee
ASKEW, SQUARE = 0.1, 0.9  # the sines of the least angle at which beams cross, and of one that is taken as right


class Level(NamedTuple):
    """The depths below a beam's top that other bars take up, between two of its stations."""

    low_m: float
    high_m: float
    from_m: float = -math.inf
    to_m: float = math.inf


@lru_cache(maxsize=32)
def crossing_beams(framing: Framing) -> dict[str, list[str]]:
    """By mark, those whose concrete it shares. Within a core or a long column, their axes may not meet."""
    beams, shapes = framing.beams, [framing.beam_shapes[beam.mark] for beam in framing.beams]
    found: dict[str, list[str]] = {beam.mark: [] for beam in beams}
    for a, b in sorted(shapely.STRtree(shapes).query(shapes, "intersects").T.tolist()) if beams else ():
        if abs(beams[a].along @ beams[b].left) > ASKEW:
            found[beams[a].mark].append(beams[b].mark)
    return found


class Crossing:
    def __init__(self, line: BeamLine, other: BeamLine, sets: Sequence[BarSet] | None) -> None:
        """`sets` are the other's bars with the floor at zero, or None if they come later."""
        self.line, self.other, self.is_laid = line, other, sets is not None
        self.main = [bars for bars in sets or () if bars.role in FACES]
        beam, (start, ahead) = line.beam, (other.beam.xy(at) for at in (0.0, 1.0))
        self.sine = beam.offset(ahead) - beam.offset(start)
        self.at_m = -beam.offset(start) / self.sine  # along the other
        middle = beam.reach([other.beam.xy(self.at_m)])[0]
        half = (other.beam.width_m + beam.width_m * math.sqrt(max(1 - self.sine**2, 0.0))) / 2 / abs(self.sine)
        self.stretch = round(middle - half, 3), round(middle + half, 3)

    @property
    def thickest_m(self) -> float:
        return max((bars.diameter_m for bars in self.main), default=THICK_BAR_M)

    def levels(self) -> Iterator[Level]:
        """Those that its own bars must keep out of."""
        line, other = self.line, self.other.beam
        if not self.is_laid and any(one.mark == other.mark and one.kind == "beam" for one in line.bearings):
            under = other.depth_m - line.cover_m - TIE_M  # its bars are to rest on those of its carrier
            yield self._level(under - min(THICK_BAR_M, other.width_m / 8), under)
        for bars in self.main:
            first, last = line.beam.offset(bars.path[0]), line.beam.offset(bars.path[-1])
            if min(first, last) < line.beam.width_m / 2 and max(first, last) > -line.beam.width_m / 2:
                depth = -bars.path[bars.longest][2]
                yield self._level(depth - bars.diameter_m / 2, depth + bars.diameter_m / 2)

    def expected(self) -> Iterator[Level]:
        """Where the other's bottom bars are likely to lie, on the stirrups or on a third beam's bars."""
        if not self.is_laid:
            under = self.other.beam.depth_m - self.line.cover_m - TIE_M
            yield self._level(under - 2 * THICK_BAR_M, under)

    def _level(self, low_m: float, high_m: float) -> Level:
        return Level(fine(low_m), fine(high_m), *self.stretch)

    def bends(self) -> Iterator[Bend]:
        beam = self.line.beam
        for bars in self.main if abs(self.sine) > SQUARE else ():
            for tip, corner, on in (bars.path[:3], bars.path[:-4:-1]) if len(bars.path) > 2 else ():
                leg, way = beam.offset(corner), 1 if beam.offset(on) > beam.offset(corner) else -1
                if tip[:2] == corner[:2] and -bars.bend_radius_m < way * leg + beam.width_m / 2 < beam.width_m:
                    level, last, radius, bar = map(fine, (-corner[2], -tip[2], bars.bend_radius_m, bars.diameter_m))
                    yield Bend(fine(leg), way, level, last, radius, bar)

    def met(self, end: int, posts: Sequence[Band]) -> Iterator[Met]:
        """If that end of this beam lies in the other. `posts` is how far from it a column's bars stand."""
        line, other = self.line, self.other.beam
        axis = abs(sum(self.stretch) / 2 - line.extent[end])
        layers = {face: Counter[tuple[float, float]]() for face in FACES}
        for bars in self.main if axis < other.width_m and abs(self.sine) > SQUARE else ():
            first, last = other.reach(bars.path)
            if first < self.at_m - line.beam.width_m / 2 < last - line.beam.width_m:
                level = -bars.path[bars.longest][2]
                if bars.role == "top":
                    layers["top"][fine(level), bars.diameter_m] += bars.count
                elif line.cover_m + TIE_M + THICK_BAR_M < (above := line.beam.depth_m - level) < IN_HOOKS_M:
                    layers["bottom"][fine(above), bars.diameter_m] += bars.count
        for face, own in (one for one in layers.items() if one[1]):
            seen = tuple((fine(low - axis), fine(high - axis)) for low, high in posts)
            half = fine(other.width_m / 2 - line.cover_m - TIE_M)
            yield Met(half, fine(-axis), seen, tuple((*key, count) for key, count in sorted(own.items())), face)

    def _ends_here(self) -> Iterator[tuple[int, float, int]]:
        """The other's end in this beam, if its bars come later: which, its station, and the way back from it."""
        for end, inward in ((0, 1), (-1, -1)) if not self.is_laid and abs(self.sine) > SQUARE else ():
            if abs(self.other.extent[end] - self.at_m) < self.line.beam.width_m:
                yield end, self.other.extent[end], inward

    def _offset_m(self, station_m: float) -> float:
        return fine(self.line.beam.offset(self.other.beam.xy(station_m)))

    def hooks(self) -> Iterator[Band]:
        """The offsets at which the other's bottom bars are likely to turn up."""
        cover = self.other.cover_m
        for _, tip, inward in self._ends_here():
            low, high = sorted(self._offset_m(tip + inward * one) for one in (cover, cover + TIE_M + THICK_BAR_M))
            yield low, high

    def knees(self) -> Iterator[Bend]:
        """Where the other's top bars are likely to turn down into a column, just under this one's first layer."""
        level = self.line.cover_m + TIE_M + UNDER_FIRST_M
        for end, tip, inward in (one for one in self._ends_here() if self.other.is_framed(one[0])):
            leg = self._offset_m(tip + inward * (behind_m(self.other, end, (), None) + USUAL_KNEE_M / 2))
            way = 1 if inward * self.sine > 0 else -1
            yield Bend(leg, way, fine(level), fine(self.other.beam.depth_m / 2), 8 * USUAL_KNEE_M, USUAL_KNEE_M, False)


def behind_m(line: BeamLine, end: int, crossings: Sequence[Crossing], posts: Sequence[Band] | None) -> float:
    """How far from that end its top bars turn: inside the far bar of a beam that it meets there.

    Where two narrow beams end in one column, their bends would cross, so the one with the longer seat stops short of
    the other's bars. So does any with an ample seat. `posts` is how far from that end a column's bars stand, if known.
    """
    support, sign, found = line.end_support(end), 1 if end == 0 else -1, 0.0
    for joint in line.framing.in_beams[line.beam.mark] if support else ():
        other, face = joint.other, sign * ((joint.to_m if end else joint.from_m) - line.extent[end])
        if support and isinstance(other, Beam) and face < CORNER_M and abs(other.along @ line.beam.left) > 0.5:
            far_bar = face + line.cover_m + TIE_M
            seat = support.to_m - support.from_m, line.beam.mark
            its = next((one for one in line.framing.in_columns[other.mark] if one.other.mark == support.mark), None)
            its_ends = its and (its.from_m < 0 or its.to_m > other.length_m)
            is_longer = its and (round(seat[0], 3), seat[1]) > (round(its.to_m - its.from_m, 3), other.mark)
            stops_short = its_ends and is_longer and seat[0] - far_bar - CORNER_M >= LEAST_SEAT_M
            thickest = (one.thickest_m for one in crossings if one.other.beam.mark == other.mark)
            lane = max(thickest, default=THICK_BAR_M) + SEAT_M
            aside = BEHIND_POST_M if posts is None else past(far_bar, lane, posts) - far_bar
            if other.width_m < NARROW_M:  # it has no lane to spare
                lane += min(aside, THICK_BAR_M) + UNDER_KNEE_M
            elif aside:
                lane = BEHIND_POST_M
            found = max(found, far_bar + (CORNER_M if stops_short else lane))
            near_bar = face + other.width_m - line.cover_m
            found = max(found, near_bar * (support.kind == "column" and seat[0] - near_bar >= AMPLE_SEAT_M))
    return round(found, 4)
