"""What the bars of columns, slabs and crossing beams leave free in a beam's section."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from estribo.members.beam.crossings import TIE_M, Crossing, Level, behind_m
from estribo.members.beam.lanes import PARTED_M, Band, Bend, Gate, Met, fine, merged
from estribo.members.beam.line import FACES, BeamLine
from estribo.members.beam.slab_levels import STRAIGHT, SlabLevels, bends_of, levels_in, run_of
from estribo.members.beam.uprights import NEAR_END_M, Post, Rod, across_end, offsets_in, posts_of, rods_of
from estribo.model.bars import BarSet
from estribo.model.framing import Joint
from estribo.model.geometry import Point
from estribo.model.structure import Beam, Column

Layouts = tuple[tuple[Band, ...], ...]

USUAL_BAR_M = 0.01  # taken for a column's bars that are not chosen yet
IN_SLAB = ("top", "bottom", "topping", "lattice", "collapse")


class Passage(NamedTuple):
    from_m: float
    to_m: float
    gate: Gate
    hooks: tuple[Band, ...] = ()  # the offsets at which beams that come later are likely to turn up their bars


class Room(NamedTuple):
    crossed: tuple[Level, ...] = ()  # by other beams' bars
    under_slabs: tuple[Level, ...] = ()  # by slabs' bars, and the legs of columns'
    pliant: tuple[Level, ...] = ()  # by slabs' thin bottom bars, which can be pushed past its top bars
    expected: tuple[Level, ...] = ()  # by the bottom bars of beams that come later, and give way to its own
    passages: tuple[Passage, ...] = ()  # its columns, and the beams that end in it
    behind_m: tuple[float, float] = (0.0, 0.0)  # how far from each end its top bars turn, to miss another beam's
    met: tuple[tuple[Met, ...], ...] = ((), ())  # at each end
    ties: tuple[tuple[Band, ...], ...] = ((), ())  # how far from each end the columns' ties cross it

    def passages_in(self, from_m: float, to_m: float) -> list[Passage]:
        return [one for one in self.passages if one.from_m < to_m and from_m < one.to_m]


ALONE = Room()


def bands_in(levels: Iterable[Level], from_m: float, to_m: float) -> tuple[Band, ...]:
    return _merged(frozenset([(low, high) for low, high, first, last in levels if first < to_m and from_m < last]))


_merged = lru_cache(maxsize=1024)(merged)


class Floor:
    """The steel that the beams of equal floors must pass. Each floor's bars come with its elevation."""

    def __init__(
        self,
        columns: Iterable[tuple[str, BarSet, float]],
        slabs: Iterable[tuple[BarSet, float]],
        stairs: Iterable[tuple[BarSet, float]] = (),
    ) -> None:
        """`columns` has the mark of each set's column."""
        self._ties: dict[str, set[tuple[tuple[Point, ...], float]]] = defaultdict(set)
        rods: dict[str, dict[float, set[Rod]]] = defaultdict(lambda: defaultdict(set))  # by column and floor
        runs = [
            run
            for bars, top_m in slabs
            if bars.role in IN_SLAB
            for run in (run_of(bars, top_m), *bends_of(bars, top_m))
        ]
        self._has_slabs, stairs = bool(runs), list(stairs)
        self._cross_ties: dict[str, set[tuple[tuple[Point, ...], float]]] = defaultdict(set)
        self._stair_posts = frozenset(
            rod for bars, top_m in stairs if bars.role == "main" for rod in posts_of(bars, top_m)
        )
        for bars, top_m in (one for one in stairs if one[0].role in FACES):
            level = (side for side, (a, b) in enumerate(pairwise(bars.path)) if a[2] == b[2] and 0 < top_m - a[2] < 1)
            runs += [(*run_of(bars, top_m, side)[:-1], STRAIGHT) for side in level]
        for mark, bars, top_m in columns:
            if (
                bars.role in ("tie", "cross-tie")
                and bars.path[0][2] < top_m < bars.path[0][2] + (bars.count + 2) * bars.step[2]
            ):
                self._ties[mark].add((tuple(at[:2] for at in bars.path[1:-1]), bars.diameter_m / 2))
                if bars.role == "cross-tie":
                    self._cross_ties[mark].add((tuple(at[:2] for at in bars.path), bars.diameter_m / 2))
            if bars.role in ("main", "starter"):
                if own := list(rods_of(bars, top_m)):
                    rods[mark][top_m].update(own)
                legs = (side for side, (a, b) in enumerate(pairwise(bars.path)) if top_m - 0.2 < a[2] == b[2] < top_m)
                runs += [run_of(bars, top_m, side) for side in legs]  # of bars that end here
        self._layouts = {mark: list(dict.fromkeys(map(frozenset, own.values()))) for mark, own in rods.items()}
        self._runs = np.array(runs).reshape(-1, 11)
        self._under: dict[BeamLine, SlabLevels] = {}

    def slab_levels(self, line: BeamLine) -> SlabLevels:
        if line not in self._under:
            self._under[line] = levels_in(line, self._runs, self._has_slabs)
        return self._under[line]

    def room(
        self, line: BeamLine, crossing: Mapping[str, Sequence[BarSet] | None], lines: Mapping[str, BeamLine]
    ) -> Room:
        """`crossing` has the bars of each beam that it meets, with the floor at zero, or None if they come later."""
        crossings = [Crossing(line, lines[mark], sets) for mark, sets in crossing.items()]
        posts = {end: merged(self._posts(line, end)) for end in (0, -1)}
        slabs = self.slab_levels(line)
        return Room(
            crossed=tuple(sorted({level for one in crossings for level in one.levels()})),
            under_slabs=(*slabs.straight, *slabs.legs),
            pliant=slabs.pliant,
            expected=tuple(level for one in crossings for level in one.expected()),
            passages=tuple(self._passages(line, crossings)),
            behind_m=(behind_m(line, 0, crossings, posts[0]), behind_m(line, -1, crossings, posts[-1])),
            met=tuple(tuple(x for one in crossings for x in one.met(end, posts[end])) for end in (0, -1)),
            ties=tuple(merged(self._tied(line, end)) for end in (0, -1)),
        )

    def _passages(self, line: BeamLine, crossings: Sequence[Crossing]) -> Iterator[Passage]:
        """A bar has one lane through a column and all the beams that meet in it."""
        joints = line.framing.in_columns[line.beam.mark]
        places = [(x.from_m, x.to_m, *self._in_column(line, x)) for x in joints]
        places += [
            (*one.stretch, (), ())
            for one in crossings
            if not any(joint.from_m < one.stretch[1] and one.stretch[0] < joint.to_m for joint in joints)
        ]
        under = list(_under_posts(line, self._stair_posts))
        for first, last, layouts, parted in places:
            met = [one for one in crossings if first < one.stretch[1] and one.stretch[0] < last]
            posts = (
                x
                for one in under
                if first < one.to_m + NEAR_END_M and one.from_m < last + NEAR_END_M
                for x in one.gate.bends
            )
            bends = tuple(sorted({*posts, *(bend for one in met for bend in (*one.bends(), *one.knees()))}))
            yield Passage(first, last, Gate(layouts, bends, parted), tuple(band for one in met for band in one.hooks()))
        yield from under

    def _in_column(self, line: BeamLine, joint: Joint) -> tuple[Layouts, Layouts]:
        """What its bars take up, and what they still do once they are pushed aside. Cross-ties hold them in place."""
        column, beam, cross_ties = joint.other, line.beam, self._cross_ties.get(joint.other.mark, ())
        gives = isinstance(column, Column) and not column.blades and not cross_ties
        found = [self._standing(line, joint, by) for by in (0.0, PARTED_M)[: 1 + gives]]
        if joint.from_m < line.extent[0] + NEAR_END_M or joint.to_m > line.extent[1] - NEAR_END_M:
            # There the legs of its bars must also miss the ties outside the outermost bars, and the cross-ties.
            sides = (_offsets_of(beam, path, radius) for path, radius in cross_ties if _runs_along(beam, path))
            found = [_with_ties(found[0], list(sides)), _with_ties(found[-1], ())]
        return found[0], found[-1]

    def _tied(self, line: BeamLine, end: int) -> Iterator[Band]:
        """The sides of ties that run square across the beam. Its bars' legs can move aside for the others."""
        beam, sign = line.beam, 1 if end == 0 else -1
        for joint in line.framing.in_columns[beam.mark]:
            if (face := sign * ((joint.to_m if end else joint.from_m) - line.extent[end])) > NEAR_END_M:
                continue
            if joint.other.mark not in self._ties:
                yield face + line.cover_m, face + line.cover_m + TIE_M
            for corners, radius in self._ties.get(joint.other.mark, ()):
                for side in pairwise(corners):
                    (first, last), (right, left) = beam.reach(side), sorted(map(beam.offset, side))
                    if last - first < 0.2 * (left - right) and right < beam.width_m / 2 and left > -beam.width_m / 2:
                        near, far = sorted(sign * (at - line.extent[end]) for at in (first, last))
                        yield from [(near - radius, far + radius)] * (far - near < 0.02)

    def _posts(self, line: BeamLine, end: int) -> Iterator[Band]:
        """How far from that end the bars of its column stand."""
        support = line.end_support(end)
        for rods in self._layouts.get(support.mark, ()) if support else ():
            yield from across_end(line.beam.start, line.beam.angle_deg, line.extent[end], rods)

    def _standing(self, line: BeamLine, joint: Joint, parted_m: float) -> Layouts:
        """The offsets of that column's bars, in each of the layouts that the floors have, less what they give way."""
        beam, inset = line.beam, line.cover_m + TIE_M + USUAL_BAR_M / 2
        if layouts := self._layouts.get(joint.other.mark):
            return tuple(offsets_in(beam.start, beam.angle_deg, joint.from_m, joint.to_m, x, parted_m) for x in layouts)
        if not isinstance(joint.other, Column):
            return ()
        sides = beam.offsets(shapely.get_coordinates(joint.other.shape))
        return (
            merged((at - USUAL_BAR_M / 2, at + USUAL_BAR_M / 2) for at in (sides.min() + inset, sides.max() - inset)),
        )


def _with_ties(layouts: Layouts, more: Sequence[Band]) -> Layouts:
    return tuple(
        merged([(x[0][0] - TIE_M, x[0][1]), *x, (x[-1][0], x[-1][1] + TIE_M), *more]) if x else x for x in layouts
    )


def _runs_along(beam: Beam, cross_tie: Sequence[Point]) -> bool:
    return abs(beam.offset(cross_tie[1]) - beam.offset(cross_tie[2])) < TIE_M


def _offsets_of(beam: Beam, path: Sequence[Point], radius_m: float) -> Band:
    return min(map(beam.offset, path)) - radius_m, max(map(beam.offset, path)) + radius_m


def _under_posts(line: BeamLine, posts: Iterable[Post]) -> Iterator[Passage]:
    """Where those stand on it. Each bar is in the way as a leg is, down to its tip."""
    beam, (start, end) = line.beam, line.extent
    seen = [
        (beam.reach([one[0]])[0], left, *one[1:])
        for one in posts
        if abs(left := beam.offset(one[0])) < beam.width_m / 2
    ]
    for first, last in merged((at - NEAR_END_M, at + NEAR_END_M) for at, *_ in seen if start < at < end):
        own = {(fine(left), tip, 2 * radius) for at, left, radius, tip in seen if first < at < last}
        bends = (Bend(left, 1, -1.0, min(tip, beam.depth_m), beam.width_m, bar) for left, tip, bar in sorted(own))
        yield Passage(first, last, Gate((), tuple(bends)))
