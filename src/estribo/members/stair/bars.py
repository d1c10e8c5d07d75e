"""The bars of runs and landings, at heights from the storey below."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from estribo.members.common.shapes import path_of
from estribo.model.bars import BarSet, Role, bar_area_m2, grade_of
from estribo.model.geometry import Array
from estribo.model.stairs.runs import HalfTurn, Run, Seat, between
from estribo.nbr.anchorage import hook_leg_m, hook_mandrel, lb_m
from estribo.nbr.concrete import Concrete

END_COVER_M = 0.005  # a beam's cover is this much more than a slab's
TIES_M = 0.01  # a leg in a core turns inside its ties
UNTIED_WALL_M = 0.135  # a wall this thin is no core, and has no anchorage to spare
SHORTEST_SIDE_M = 0.05
TOP_SHARE = 0.25  # of the span, from the face
SHORTEST_TOP_M = 0.1  # a shorter stretch of the top face gets no bars of its own
HOLDER_PITCH_M = 0.30
OVER_BEAM_BARS_M = 0.04  # a leg that turns down stops above the bottom bars of its beam
INSIDE_BAR_M = 0.015  # one that cannot turns inside the outer of them


class Mesh(NamedTuple):
    bar_mm: float
    pitch_m: float

    @property
    def area_m2_m(self) -> float:
        return bar_area_m2(self.bar_mm) / self.pitch_m


class Cage(NamedTuple):
    """How the bars of one run lie."""

    run: Run
    concrete: Concrete
    cover_m: float
    raised_m: float = 0.0  # its bottom bars lie over those of the run that carries it
    sunk_m: float = 0.0  # and its top bars under that run's

    def bottom_m(self, bar_mm: float) -> float:
        """From the top of the waist."""
        return self.run.waist_m - self.cover_m - self.raised_m - bar_mm / 2000

    def top_m(self, bar_mm: float) -> float:
        return self.cover_m + self.sunk_m + bar_mm / 2000


def bottom_bars(cage: Cage, mesh: Mesh) -> Iterator[BarSet]:
    run, bar = cage.run, mesh.bar_mm
    for number, piece in enumerate(_pieces(cage, bar, is_top=False)):
        if piece.own_m[1] > run.free_m[0] + 0.03 and piece.own_m[0] < run.free_m[1] - 0.03:
            yield _across(cage, "bottom", mesh, _ended(cage, piece.line, run.ends_m, bar), lane=number % 2)


def top_bars(cage: Cage, mesh: Mesh) -> Iterator[BarSet]:
    """At each support, for the fixity that the analysis neglects."""
    run, bar = cage.run, mesh.bar_mm
    for first, last in top_reaches_m(run):
        for number, piece in enumerate(_pieces(cage, bar, is_top=True)):
            if min(piece.own_m[1], last, run.faces_m[1]) - max(piece.own_m[0], first, run.faces_m[0]) > SHORTEST_TOP_M:
                # A bar that crosses at a fold keeps all its anchorage.
                limits = (first if piece.own_m[0] < first else -math.inf, last if piece.own_m[1] > last else math.inf)
                limits = max(limits[0], run.ends_m[0]), min(limits[1], run.ends_m[1])
                yield _across(cage, "top", mesh, _ended(cage, piece.line, limits, bar), lane=2 + number % 2)


def top_reaches_m(run: Run) -> list[tuple[float, float]]:
    (near, far), reach = run.faces_m, TOP_SHARE * run.span_m
    first, last = (s.axis_m if s.kind == "landing" else end for s, end in zip(run.seats, run.ends_m, strict=True))
    return [(first, last)] if far - near < 2 * reach + 0.4 else [(first, near + reach), (far - reach, last)]


def distribution_bars(cage: Cage, mesh: Mesh, main: Mesh, top: Mesh) -> Iterator[BarSet]:
    """Over the bottom bars where the run is alone, and under the top bars, to hold them."""
    run, half = cage.run, cage.run.width_m / 2
    over = cage.bottom_m(main.bar_mm) - (main.bar_mm + mesh.bar_mm) / 2000
    yield from _rows(cage, mesh, between(run.under(over), *run.own_m), (-half, half), run.group)
    under, holders = cage.top_m(top.bar_mm) + (top.bar_mm + mesh.bar_mm) / 2000, Mesh(mesh.bar_mm, HOLDER_PITCH_M)
    for first, last in top_reaches_m(run):
        line = between(run.under(under), max(first, run.faces_m[0]), min(last, run.faces_m[1]))
        yield from _rows(cage, holders, line, (-half, half), run.group, layer=1)


def landing_bars(cage: Cage, turn: HalfTurn, mesh: Mesh, main_mm: float) -> Iterator[BarSet]:
    """Across both runs of a U and, where they are well apart, along the gap."""
    run, (right, left) = cage.run, turn.gap_m
    top, bar = run.folds[-1][1], mesh.bar_mm
    level = top - cage.bottom_m(main_mm) + (main_mm + bar) / 2000
    line = np.array([(turn.from_m + cage.cover_m, level), (run.faces_m[1], level)])
    yield from _rows(cage, mesh, line, turn.sides_m, turn.group)
    if count := math.ceil((left - right + 2 * cage.cover_m) / 0.25) - 1:
        pitch = round((left - right) / count, 3)
        line = np.array(
            [(line[0, 0], level - bar / 1000), (run.ends_m[1] - cage.cover_m - END_COVER_M, level - bar / 1000)]
        )
        yield bar_set(
            "distribution", bar, run.in_space(line, right + pitch / 2), count, [*(pitch * run.left), 0], turn.group
        )


def bar_set(role: Role, bar_mm: float, path: Array, count: int, step: object, group: str, layer: int = 1) -> BarSet:
    grade = grade_of(bar_mm)
    return BarSet(
        host="",
        role=role,
        grade=grade,
        diameter_mm=bar_mm,
        path=path_of(path),
        count=count,
        step=path_of(np.array([step]))[0],
        mandrel=hook_mandrel(bar_mm=bar_mm, fyk_mpa=500 if grade == "CA-50" else 600),
        layer=layer,
        group=group,
    )


class _Piece(NamedTuple):
    line: Array
    own_m: tuple[float, float]  # where it lies at its own face


def _pieces(cage: Cage, bar_mm: float, is_top: bool) -> Iterator[_Piece]:
    """One face's bars. At a re-entrant fold each goes straight on to the other face, and is anchored along that."""
    bottom, top = cage.run.under(cage.bottom_m(bar_mm)), cage.run.under(cage.top_m(bar_mm))
    own, other = (top, bottom) if is_top else (bottom, top)
    anchorage, last = lb_m(concrete=cage.concrete, bar_mm=bar_mm) + 0.02, len(own) - 1
    for start, end in pairwise([0, *range(1 if is_top else 2, last, 2), last]):
        before = _tail(own[start + 1], own[start], other[[start, start - 1]], anchorage) if start else [own[0]]
        after = _tail(own[end - 1], own[end], other[[end, end + 1]], anchorage) if end < last else [own[-1]]
        yield _Piece(np.array([*before[::-1], *own[start + 1 : end], *after]), (own[start, 0], own[end, 0]))


def _tail(behind: Array, fold: Array, face: Array, length_m: float) -> list[Array]:
    way, onward = ((b - a) / math.dist(a, b) for a, b in ((behind, fold), face))
    straight = float(np.linalg.solve(np.column_stack([way, -onward]), face[0] - fold)[0])
    if straight >= length_m:
        return [fold + length_m * way]
    return [fold + straight * way, fold + straight * way + max(length_m - straight, 0.1) * onward]


def _ended(cage: Cage, line: Array, limits_m: tuple[float, float], bar_mm: float) -> Array:
    """Cut to those stations, and hooked where it ends in a seat."""
    run = cage.run
    seats = zip(run.seats, run.ends_m, run.faces_m, strict=True)
    tied = (seat.kind == "wall" and abs(end - face) > UNTIED_WALL_M for seat, end, face in seats)
    insets = [cage.cover_m + END_COVER_M + bar_mm / 2000 + TIES_M * has_ties for has_ties in tied]
    for side, (seat, at) in enumerate(zip(run.seats, run.ends_m, strict=True)):
        insets[side] += INSIDE_BAR_M * _reaches_bars(cage, seat, float(np.interp(at, *line.T)), bar_mm)
    first = max(limits_m[0], run.ends_m[0] + insets[0], line[0, 0])
    last = min(limits_m[1], run.ends_m[1] - insets[1], line[-1, 0])
    points = list(between(line, first, last))
    for seat, tip, end, inset in zip(run.seats, (first, last), run.ends_m, insets, strict=True):
        if len(points) > 2 and math.dist(points[0], points[1]) < SHORTEST_SIDE_M:  # too short to bend
            way = (points[1] - points[2]) / abs(points[1][0] - points[2][0])
            points[:2] = [points[1] + way * abs(points[0][0] - points[1][0]) * (way[1] < -1e-6)]
        if abs(tip - end) < inset + 1e-6 and (leg := _leg_m(cage, seat, points[0], bar_mm)):
            points.insert(0, points[0] + (0.0, leg))
        points.reverse()
    return np.array(points)


def _reaches_bars(cage: Cage, seat: Seat, level_m: float, bar_mm: float) -> bool:
    """Even the shortest hook would reach those along a floor beam, whichever way it turned."""
    room = max(seat.high_m - level_m, level_m - seat.low_m) - cage.cover_m - END_COVER_M - bar_mm / 2000
    return seat.kind in ("head", "foot") and room - OVER_BEAM_BARS_M < hook_leg_m(bar_mm=bar_mm) + 0.01


def _leg_m(cage: Cage, seat: Seat, corner: Array, bar_mm: float) -> float:
    """Up or down, whichever has more room; none in a landing, which is long enough."""
    inset = cage.cover_m + END_COVER_M + bar_mm / 2000
    up, down = seat.high_m - inset - corner[1], corner[1] - seat.low_m - inset
    wanted = lb_m(concrete=cage.concrete, bar_mm=bar_mm) * 0.6
    if down > up:
        wanted = min(wanted, max(down - OVER_BEAM_BARS_M, hook_leg_m(bar_mm=bar_mm) + 0.01))
    leg = math.floor(100 * min(max(up, down), wanted)) / 100
    return 0.0 if seat.kind == "landing" or leg < hook_leg_m(bar_mm=bar_mm) else math.copysign(leg, up - down)


def _across(cage: Cage, role: Role, mesh: Mesh, line: Array, lane: int) -> BarSet:
    """Bars that cross each other lie in neighbouring lanes, a diameter apart."""
    run, bar = cage.run, mesh.bar_mm / 1000
    room = run.width_m - 2 * (cage.cover_m + END_COVER_M) - 4 * max(bar, 0.01)
    count = max(math.ceil(run.width_m / mesh.pitch_m - 1e-6), math.ceil(room / mesh.pitch_m - 1e-6) + 1)
    pitch = math.floor(200 * room / (count - 1) + 1e-6) / 200
    first = -pitch * (count - 1) / 2 + (lane - 1.5) * max(bar, 0.01)
    return bar_set(role, mesh.bar_mm, run.in_space(line, first), count, [*(pitch * run.left), 0], run.group)


def _rows(
    cage: Cage, mesh: Mesh, line: Array, sides_m: tuple[float, float], group: str, layer: int = 2
) -> Iterator[BarSet]:
    """Straight bars across the run, centred along each side of a line."""
    run, inset = cage.run, cage.cover_m + END_COVER_M
    for start, end in pairwise(line):
        length = math.dist(start, end)
        if length > 0.08:
            count, step = math.ceil(length / mesh.pitch_m - 1e-6), (end - start) / length * mesh.pitch_m
            first = ((start + end) / 2 - step * (count - 1) / 2)[None]
            path = np.vstack([run.in_space(first, sides_m[0] + inset), run.in_space(first, sides_m[1] - inset)])
            yield bar_set("distribution", mesh.bar_mm, path, count, [*(step[0] * run.along), step[1]], group, layer)
