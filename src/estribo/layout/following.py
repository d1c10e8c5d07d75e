"""How one floor's beams and slabs follow the columns and beams that are moved."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import shapely

from estribo.layout.joints import is_parallel
from estribo.model.framing import Framing
from estribo.model.geometry import Point, Region, Ring, Segment, point
from estribo.model.joints import TOUCH_M
from estribo.model.lazy import cached_property
from estribo.model.line_supports import LineSupport
from estribo.model.structure import Beam, Column, Slab, Storey

INSIDE_M = 0.05  # a beam whose axis stays this far inside a column's face need not turn


def shifted(at: Point, by: Point) -> Point:
    return point(np.add(at, by))


@dataclass(frozen=True)
class Following:
    storey: Storey
    planted: Sequence[Column]  # those that start on its beams
    column_shifts: Mapping[str, Point]
    beam_shifts: Mapping[str, Point]

    @cached_property
    def result(self) -> Storey:
        return replace(
            self.storey,
            columns=tuple(map(self._column, self.storey.columns)),
            beams=tuple(self._beams.values()),
            slabs=tuple(map(self._slab, self.storey.slabs)),
        )

    def faults(self) -> Iterator[str]:
        before, after, name = self._framing, Framing.of(self.result), self.storey.id_of
        for column in self.storey.columns:
            if (beams := before.beams_at(column)) and not after.beams_at(column):
                marks = " and ".join(beam.mark for beam in beams)
                yield f"{name(column)} would leave {marks}, which other columns hold in line; give move_m to the beams"
        for old, new in zip(self.storey.beams, self.result.beams, strict=True):
            if new.length_m < 3 * TOUCH_M or old.along @ new.along < 0.5:
                yield f"{name(old)} would fold on itself; make the move smaller"
            elif any(was and not now for was, now in zip(_held(before, old), _held(after, new), strict=True)):
                yield f"an end of {name(old)} would lose its support; move that too, or edit the positions instead"
        for slab, moved in zip(self.storey.slabs, self.result.slabs, strict=True):
            if moved != slab and not self._is_sound(slab, moved):
                yield f"{name(slab)} cannot follow; make the move smaller, or edit the positions instead"

    def notes(self) -> Iterator[str]:
        """What an engineer might not expect."""
        after = Framing.of(self.result)
        for old, new in zip(self.storey.beams, self.result.beams, strict=True):
            if (turn := math.degrees(math.acos(min(1.0, float(old.along @ new.along))))) > 0.5:
                yield f"{old.mark} turns by {turn:.1f} degrees"
            was, now = ({joint.other.mark for joint in each.in_columns[old.mark]} for each in (self._framing, after))
            yield from (f"{old.mark} stays straight, and no longer meets {mark}" for mark in sorted(was - now))

    @cached_property
    def _framing(self) -> Framing:
        return Framing.of(self.storey)

    def _column(self, column: Column) -> Column:
        if not (by := self.column_shifts.get(column.mark)):
            return column
        blades = tuple(replace(x, start=shifted(x.start, by), end=shifted(x.end, by)) for x in column.blades)
        return replace(column, centre=shifted(column.centre, by), blades=blades)

    def _columns_on(self, beam: Beam) -> list[Column]:
        own = (joint.other for joint in self._framing.in_columns[beam.mark] if isinstance(joint.other, Column))
        return [*own, *(column for column in self.planted if beam.line.dwithin(column.shape, TOUCH_M))]

    def _end_columns(self, beam: Beam) -> list[Column | None]:
        columns = self._columns_on(beam)
        return [next((c for c in columns if c.shape.dwithin(shapely.Point(at), TOUCH_M)), None) for at in _ends(beam)]

    @cached_property
    def _axes(self) -> dict[str, Segment]:
        """The line on which each beam will lie."""
        return {beam.mark: self._axis(beam) for beam in self.storey.beams}

    def _axis(self, beam: Beam) -> Segment:
        """It turns with the columns at its ends only if it must, and if it then still meets all the others."""
        if by := self.beam_shifts.get(beam.mark):
            return Segment(start=shifted(beam.start, by), end=shifted(beam.end, by))

        def meets(axis: Segment, column: Column) -> bool:
            new = self._column(column)
            offsets = axis.offsets(shapely.get_coordinates(new.shape))
            as_before = abs(axis.offsets(new.centre) - beam.offsets(column.centre)) < 0.005
            return bool(as_before or (offsets.min() <= -INSIDE_M and offsets.max() >= INSIDE_M))

        start, end = (
            shifted(at, self.column_shifts[column.mark]) if column and not meets(beam, column) else at
            for at, column in zip(_ends(beam), self._end_columns(beam), strict=True)
        )
        turned = Segment(start=start, end=end)
        return turned if (start, end) != _ends(beam) and all(meets(turned, c) for c in self._columns_on(beam)) else beam

    @cached_property
    def _beams(self) -> dict[str, Beam]:
        found = {}
        for beam in self.storey.beams:
            first, last = self._end_columns(beam)
            found[beam.mark] = replace(beam, start=self._end(beam, 0, first), end=self._end(beam, 1, last))
        return found

    def _end(self, beam: Beam, which: int, column: Column | None) -> Point:
        """On the beam or wall that it met, or else in its column; and no shorter than to reach that column."""
        axis, was = self._axes[beam.mark], _ends(beam)[which]
        at = _ends(axis)[which]
        met = [x for x in self._supports_at(was) if not is_parallel(x, beam)]
        lines = [(x, self._axes.get(x.mark, x)) for x in met]
        stations = [_crossing(axis, new) + float(beam.stations(was)) - _crossing(beam, x) for x, new in lines]
        if column and column.mark in self.column_shifts:
            carried = float(axis.stations(shifted(was, self.column_shifts[column.mark])))
            moved = self._column(column).shape
            reaches = any(moved.contains(shapely.Point(axis.at(station))) for station in stations)
            stations += [carried] * (moved.dwithin(shapely.Point(axis.at(carried)), TOUCH_M) and not reaches)
        end = point(axis.at(max(stations) if which else min(stations))) if stations else at
        return was if math.dist(end, was) < 0.002 else end

    def _supports_at(self, at: Point) -> list[LineSupport]:
        return [x for x in self._framing.line_supports if x.line.dwithin(shapely.Point(at), TOUCH_M)]

    def _slab(self, slab: Slab) -> Slab:
        outline, *holes = map(self._ring, (slab.region.outline, *slab.region.holes))
        return replace(slab, region=Region(outline, tuple(holes)))

    def _ring(self, ring: Ring) -> Ring:
        """Each edge goes with the beam under it, and each corner is where its two edges then meet."""
        edges = [piece for a, b in pairwise((*ring, ring[0])) if a != b for piece in self._pieces(a, b)]
        lines = [(edge, self._edge(edge)) for edge in edges]
        if all(old == new for old, new in lines):
            return ring
        corners: list[Point] = []
        for (before, one), (after, other) in pairwise((lines[-1], *lines)):
            if not is_parallel(before, after):
                corners.append(point(other.at(_crossing(other, one))))
            elif after.start in ring or abs(other.offsets(np.array(_ends(one)))).max() > 0.002:
                corners += dict.fromkeys(self._junction(after.start, one.end, other.start))
        return tuple(corners)

    def _junction(self, was: Point, *ends: Point) -> list[Point]:
        """Where two edges that were in line meet: at the ends of their beams, if those part there."""
        pairs = ((old, self._beams[old.mark]) for old in self.storey.beams)
        tips = [b for old, new in pairs for a, b in zip(_ends(old), _ends(new), strict=True) if a == was != b]
        return tips[:1] or list(ends)

    def _pieces(self, start: Point, end: Point) -> Iterator[Segment]:
        """An edge, cut where one beam under it gives way to another."""
        edge = Segment(start=start, end=end)
        tips = {at for beam in self.storey.beams if is_parallel(beam, edge) for at in _ends(beam)}
        inside = (at for at in tips if TOUCH_M < edge.stations(at) < edge.length_m - TOUCH_M)
        cuts = sorted(
            (at for at in inside if abs(edge.offsets(at)) <= TOUCH_M), key=lambda at: float(edge.stations(at))
        )
        yield from (Segment(start=a, end=b) for a, b in pairwise((start, *cuts, end)))

    def _edge(self, edge: Segment) -> Segment:
        under = (x for x in self._supports_at(point(edge.at(edge.length_m / 2))) if is_parallel(x, edge))
        old = next(under, None)
        if old is None or _ends(new := self._axes.get(old.mark, old)) == _ends(old):
            return edge
        scale = new.length_m / old.length_m
        start, end = (point(new.at(scale * float(old.stations(at)), float(old.offsets(at)))) for at in _ends(edge))
        return Segment(start=start, end=end)

    def _is_sound(self, old: Slab, new: Slab) -> bool:
        """It is not folded, and has no more unsupported edge than its free edges may have stretched by."""
        shapes = [shapely.Polygon(x.region.outline, x.region.holes) for x in (old, new)]
        if not shapes[1].is_valid or shapes[0].exterior.is_ccw != shapes[1].exterior.is_ccw:
            return False
        free = []
        for shape, storey in zip(shapes, (self.storey, self.result), strict=True):
            axes = shapely.MultiLineString([x.line for x in Framing.of(storey).line_supports])
            free.append((shape.boundary - axes.buffer(TOUCH_M)).length)
        return free[1] <= free[0] + (2 * shapes[0].hausdorff_distance(shapes[1]) if free[0] > 0.01 else 0.01) + 0.01


def _ends(line: Segment) -> tuple[Point, Point]:
    return line.start, line.end


def _crossing(line: Segment, other: Segment) -> float:
    """The station where the two meet, however far they must be drawn on."""
    towards = float(other.left @ line.along)
    return -float(other.offsets(line.start)) / towards if abs(towards) > 1e-6 else 0.0


def _held(framing: Framing, beam: Beam) -> list[bool]:
    """Whether each end lies in a column, a wall or another beam."""
    joints = framing.seats(beam) + framing.in_beams[beam.mark]
    return [any(j.holds(at) for j in joints) for at in (0.0, beam.length_m)]
