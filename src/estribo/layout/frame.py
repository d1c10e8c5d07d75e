"""What the architect drew, as stacks of column lifts and as the beams that are given at each level."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import shapely

from estribo.layout.given import Given, Repeated
from estribo.layout.joints import GAP_M, as_drawn, is_parallel, jointed, stretch
from estribo.layout.ties import LONGEST_TIE_M
from estribo.model.architecture import Architecture, DrawnColumn
from estribo.model.geometry import point
from estribo.model.plan import CAP_M, is_frame
from estribo.model.structure import Beam


@dataclass(frozen=True, eq=False)
class Stack:
    lifts: dict[int, DrawnColumn]  # by the level that each reaches; a stub reaches the lowest
    base: int = 0  # the level that its lowest lift reaches, drawn or not. Above zero, it starts on a beam
    added: bool = False  # to a flat slab that lacked it

    @property
    def top(self) -> int:
        return max(self.lifts)

    def lift(self, level: int) -> DrawnColumn:
        """The drawn lift there, or else the nearest."""
        return (
            self.lifts.get(level) or self.lifts[min(self.lifts, key=lambda reached: (abs(reached - level), -reached))]
        )

    def passes(self, level: int) -> bool:
        return self.base <= level <= self.top


@dataclass(frozen=True)
class DrawnFrame:
    stacks: list[Stack]
    levels: list[Given]
    left_out: list[tuple[str, DrawnColumn]]  # each with the name of the level on which it stands

    @classmethod
    def of(cls, architecture: Architecture) -> "DrawnFrame":
        levels = architecture.levels
        in_frame = is_frame([(level.columns, level.beams, level.floor_shape) for level in levels])
        beams = [[as_drawn(beam) for beam in level.beams if in_frame] for level in levels]
        stacks = [Stack({0: stub}) for stub in levels[0].stubs]
        left_out = [(levels[-1].name, column) for column in levels[-1].columns]
        for index, level in enumerate(levels[:-1]):
            left_out += [(level.name, column) for column in _stack_up(stacks, architecture, index, beams[index])]
        beams[0] = [_across_caps(beam, [stack.lift(0) for stack in stacks if not stack.base]) for beam in beams[0]]
        given = list(_with_repeats(_given(stacks, index, beams[index], in_frame) for index in range(len(levels))))
        if ties := list(_ground_ties(given[0], given[1])):
            given[0] = _given(stacks, 0, beams[0] + ties, in_frame)
        return cls(stacks, given, left_out)


def _given(stacks: Sequence[Stack], level: int, beams: Sequence[Beam], in_frame: bool) -> Given:
    columns = [stack.lift(level) for stack in stacks if stack.passes(level)]
    return Given(columns, jointed(beams, columns), in_frame)


def _with_repeats(levels: Iterable[Given]) -> Iterator[Given]:
    firsts: dict[Hashable, Given] = {}
    for one in levels:
        plan = tuple(column.section for column in one.columns), tuple(beam.sourceless() for beam in one.beams)
        first = firsts.setdefault(plan, one)
        yield one if first is one else Repeated(one.columns, one.beams, one.in_frame, first=first)


def _stack_up(stacks: list[Stack], architecture: Architecture, index: int, beams: Sequence[Beam]) -> list[DrawnColumn]:
    """Puts the columns that stand on a level on the stacks, or starts new ones. Returns those that fit neither way."""
    columns, below = architecture.levels[index].columns, list(stacks)
    tops, left_out, bearers = [stack.lifts[stack.top].shape for stack in below], [], None
    tree = shapely.STRtree(tops)
    for column in sorted(columns, key=lambda column: -round(column.shape.area, 4)):
        shares = {i: _shared_part(tops[i], column.shape) for i in sorted(tree.query(column.shape).tolist())}
        under = sorted((i for i in shares if shares[i] > 1e-3), key=lambda i: (-below[i].top, -shares[i]))
        free = [i for i in under if below[i].top <= index]
        if free and below[free[0]].top == index and shares[free[0]] >= 0.5:
            below[free[0]].lifts[index + 1] = column
            continue
        if bearers is None:
            bearers = _given(below, index, beams, in_frame=True).held if index else []
        if _starts_on(bearers, column, architecture, index):
            stacks.append(Stack({index + 1: column}, base=index + 1))
        elif free:
            below[free[0]].lifts[index + 1] = column
        elif under:
            left_out.append(column)  # on its way down it would run into the column that carries another
        else:
            stacks.append(Stack({index + 1: column}))
    stacks[len(below) :] = sorted(stacks[len(below) :], key=lambda stack: columns.index(stack.lifts[index + 1]))
    return left_out


def _shared_part(one: shapely.Polygon, other: shapely.Polygon) -> float:
    """Of the smaller."""
    return 1.0 if one == other else (one & other).area / min(one.area, other.area)


def _starts_on(beams: Sequence[Beam], column: DrawnColumn, architecture: Architecture, index: int) -> bool:
    """On a ground beam, as beside a partial basement, a column has a footing."""
    if column.blades or not any((beam.line & column.shape).length > 0.02 for beam in beams):
        return False
    lower, level = architecture.levels[index - 1 : index + 1]
    return level.elevation_m > architecture.ground_m or lower.floor_shape.intersects(column.shape)


def _across_caps(beam: Beam, columns: Sequence[DrawnColumn]) -> Beam:
    """A ground beam, run on to a column that stands just beyond either end."""
    ahead = beam.strip(0.02, -CAP_M, beam.length_m + CAP_M)
    seats = [stretch(beam, column.shape & ahead) for column in columns if column.shape.intersects(ahead)]
    first = max((last for first, last in seats if first < GAP_M), default=0.0)
    last = min((first for first, last in seats if last > beam.length_m - GAP_M), default=beam.length_m)
    return replace(beam, start=point(beam.at(min(first, 0.0))), end=point(beam.at(max(last, beam.length_m))))


def _ground_ties(ground: Given, first: Given) -> Iterator[Beam]:
    """Under the first floor's beams, from column to column, wherever either has no ground beam drawn."""
    tied = shapely.STRtree([seat[2].shape for seats in ground.seats.values() for seat in seats])
    for beam in first.beams:
        for (_, start_m, one), (end_m, _, other) in pairwise(first.seats[beam]):
            tie = replace(beam, start=point(beam.at(start_m)), end=point(beam.at(end_m)))
            both_tied = all(len(tied.query(column.shape, "intersects")) for column in (one, other))
            if one is other or both_tied or not 0.1 < tie.length_m <= LONGEST_TIE_M:
                continue
            if not any(is_parallel(tie, b) and b.line.dwithin(tie.line.centroid, 0.5) for b in ground.beams):
                yield Beam(mark="", start=tie.start, end=tie.end, width_m=0.14, depth_m=0.3)
