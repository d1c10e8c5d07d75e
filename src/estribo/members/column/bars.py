"""The bar sets of a column, in the building's axes.

Lapped bars are given one axis; on site they are tied side by side, and the gaps are checked for that.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
import shapely

from estribo.members.column.cranks import UNDER_FLOOR_M
from estribo.members.column.cut import Cut
from estribo.members.column.joint import Joint, joint_between
from estribo.members.column.layouts import Layout
from estribo.members.column.legs import Leg, fanned
from estribo.members.column.run import Run
from estribo.members.column.shear import tie_pitch_m
from estribo.members.column.starters import Carrier
from estribo.members.column.ties import tie_sets, ties_at_cranks
from estribo.members.common.shapes import path_of
from estribo.model.bars import BarSet, Role, grade_of
from estribo.model.geometry import Array, Mask, Point, Point3, axes, point
from estribo.model.structure import Column, Footing
from estribo.nbr.anchorage import hook_leg_m, hook_mandrel
from estribo.nbr.column_detailing import RHO_MAX
from estribo.nbr.durability import cover_m

_UNDER_JOINT_M = 0.03  # where the column goes on, its top tie needs no more cover than this
LEVELS = 3  # of the legs at a column's head
WIDE_BEND_MM = 20.0  # the bend of such a bar would sweep across the joint

Shape = tuple[Point3, ...]  # x and y from the bar's own upright, in the column's axes; z is an elevation


@dataclass(frozen=True)
class Above:
    run: Run
    cut: Cut


def run_bars(run: Run, layout: Layout, above: Above | None, base: Footing | Carrier | None) -> list[BarSet]:
    """Only the lowest run has a `base`. Its bars stand in a footing themselves; in a beam, they lap with starters."""
    typed, bar = run.column.bars, layout.bar_mm
    bars: list[BarSet] = []
    cut = layout.cut if typed is None or typed.cross_ties else replace(layout.cut, cross_ties=())
    floor = tied_from = run.bottom_m
    if isinstance(base, Footing):
        floor = run.foot_m(base) + bar / 2000
        tied_from = floor + max(0.05, (hook_mandrel(bar_mm=bar) + 1) * bar / 2000 + 0.02)  # above the feet's bends
    elif base:
        lowest = run.foot_m(base) + bar / 2000
        bars += _beam_starters(run, cut, base, lowest)
        tied_from = lowest + 0.05 if base.holds(shapely.get_coordinates(run.column.shape)) else tied_from

    joint, lap = Joint(ending=cut.positions), 0.0
    if above:
        joint = joint_between(run.column, cut, above.run.column, above.cut, run.crank_rise_m)
        lap = _lap_m(above.run, above.cut, bar)
        bars += loose_starters(run.lifts[0].id, above, joint.starters, floor) if joint.starters else ()
    bend_m, shapes = run.top_m - UNDER_FLOOR_M - run.crank_rise_m, []
    toes = _toes(run, cut, base) if isinstance(base, Footing) else [None] * len(cut.positions)
    needed_m, ends = _leg_needed_m(run, cut, joint), tuple(at not in joint.continuing for at in cut.positions)
    risen_m = needed_m if above and _can_rise(run, cut, above, needed_m) else 0.0
    needed_m -= risen_m
    legs = _legs(cut, ends, needed_m, _passing(run, above, joint) if above and needed_m else ())
    for at, toe, leg in zip(cut.positions, toes, legs, strict=True):
        foot, level = (
            ((*toe.run, floor),) if toe else (),
            run.bend_level_m(cut) - (run.leg_drop_m + bar / 1000 * leg.under if leg else -risen_m),
        )
        head: Shape = ((0.0, 0.0, level), (*leg.run, level)) if leg else ((0.0, 0.0, level),)
        if at in joint.continuing:
            head = ((*joint.continuing[at], run.top_m + lap),)
        if any(offset := joint.continuing.get(at, (0.0, 0.0))):
            head = ((0.0, 0.0, bend_m), (*offset, run.top_m - UNDER_FLOOR_M), *head)
        shapes.append((at, (*foot, (0.0, 0.0, floor), *head)))
    bars += _sets(run.lifts[0].id, "starter" if isinstance(base, Footing) else "main", run.column, bar, shapes)

    goes_on = above and above.cut.outline is cut.outline
    headroom = min(run.cover_m, _UNDER_JOINT_M) if goes_on else run.cover_m
    for lift, webs in zip(run.lifts, run.webs(cut), strict=True):
        pitch = (typed and typed.tie_pitch_m) or tie_pitch_m(layout, webs)
        lowest = tied_from if lift is run.lifts[0] else lift.bottom_m
        ties = tie_sets(lift, cut, headroom, pitch, lowest, isinstance(base, Footing))
        bars += [*ties, *ties_at_cranks(ties, bend_m, joint.tie_levels if lift is run.lifts[-1] else 0)]
    return bars


def loose_starters(host: str, above: Above, places: Iterable[Point], floor_m: float) -> Iterator[BarSet]:
    """Straight bars across the bottom of a run, reaching no lower than `floor_m`."""
    reach, level = _lap_m(above.run, above.cut, above.cut.bar_mm), above.run.bottom_m
    shape = ((0.0, 0.0, max(level - reach, floor_m)), (0.0, 0.0, level + reach))
    return _sets(host, "starter", above.run.column, above.cut.bar_mm, ((at, shape) for at in places))


def _beam_starters(run: Run, cut: Cut, carrier: Carrier, level_m: float) -> Iterator[BarSet]:
    """Their feet lie along the beam, outward where it has room. A bar that stands off the beam gets none."""
    column, turn, leg = run.column, axes(run.column.angle_deg), _in_cm(hook_leg_m(bar_mm=cut.bar_mm))
    along, inset = turn @ carrier.beam.along, run.cover_m + cut.bar_mm / 2000
    upright = ((0.0, 0.0, level_m), (0.0, 0.0, run.bottom_m + _lap_m(run, cut, cut.bar_mm)))
    choices = []
    for at in cut.positions:
        outward = leg * along * (1 if along @ at >= 0 else -1)
        feet = (f for f in (outward, -outward) if carrier.holds(np.array([at, at + f]) @ turn + column.centre, inset))
        choices.append([Leg(point(foot)) for foot in feet])

    def has_room(tips: Array) -> Mask:
        return carrier.has_inside(tips @ turn + column.centre, inset + 0.005)

    toes = zip(cut.positions, fanned(cut, choices, has_room), strict=True)
    shapes = [(at, ((*toe.run, level_m), *upright)) for at, toe in toes if toe]
    return _sets(run.lifts[0].id, "starter", column, cut.bar_mm, shapes)


def _in_cm(length_m: float) -> float:
    return math.ceil(100 * length_m - 1e-6) / 100


def _lap_m(above: Run, upper: Cut, bar_mm: float) -> float:
    """In steps of 5 cm. It serves a bar at fyd, so most lifts share one bar and a small change of forces is safe."""
    return min(math.ceil(20 * above.full_bond(upper).lap_m(bar_mm)) / 20, above.lap_room_m)


def _leg_needed_m(run: Run, cut: Cut, joint: Joint) -> float:
    """Nil if a straight end anchors the bars, which leaves the joint free for those of the beams."""
    bend_m = (hook_mandrel(bar_mm=cut.bar_mm) + 1) * cut.bar_mm / 2000 * (2 - math.pi / 2)
    return _in_cm(needed) if joint.ending and (needed := run.leg_needed_m(cut, bend_m)) > bend_m else 0.0


def _can_rise(run: Run, cut: Cut, above: Above, by_m: float) -> bool:
    """Where a column goes on unchanged, its thick bars that end run straight on into the next lift, with no legs."""
    lower, upper = run.column, above.run.column
    goes_on = above.cut.outline is cut.outline and (lower.centre, lower.angle_deg) == (upper.centre, upper.angle_deg)
    has_room = by_m < above.run.lap_room_m and cut.as_m2 + 2 * above.cut.as_m2 <= RHO_MAX * cut.outline.ac_m2
    return goes_on and has_room and cut.bar_mm >= WIDE_BEND_MM


def _passing(run: Run, above: Above, joint: Joint) -> tuple[Point, ...]:
    """Where starters and cranked bars leave the joint, in the lower column's axes."""
    upper, lower = above.run.column, run.column
    starters = np.reshape(joint.starters, (-1, 2)) @ axes(upper.angle_deg) + upper.centre
    cranked = (np.add(at, by) for at, by in joint.continuing.items() if any(by))
    return tuple(point(at.round(4)) for at in (*(starters - lower.centre) @ axes(lower.angle_deg).T, *cranked))


@lru_cache(maxsize=1024)
def _legs(cut: Cut, ends: tuple[bool, ...], needed_m: float, passing: tuple[Point, ...]) -> Sequence[Leg | None]:
    """A standard hook where there is room; else a shorter leg that anchors the bar, or a lower and longer one."""
    bar, choices = cut.bar_mm / 1000, list[list[Leg]]()
    wanted = _in_cm(max(needed_m, hook_leg_m(bar_mm=cut.bar_mm)))
    least = wanted if needed_m >= wanted else _in_cm(max(needed_m, (hook_mandrel(bar_mm=cut.bar_mm) / 2 + 3) * bar))
    lower = [(max(least, _in_cm(needed_m + under * bar)), under) for under in range(1, LEVELS)]
    for at, ending in zip(cut.positions, ends, strict=True):
        ways = sorted(cut.bends(at), key=lambda way: -min(way[1], wanted)) if ending and needed_m else []
        sizes = [(min(wanted, ways[0][1]), 0), (least, 0), *lower] if ways else []
        choices.append([Leg((x * m, y * m), under) for m, under in sizes for (x, y), room in ways if m <= room + 1e-9])
    inset_m = (cut.tie_mm + cut.bar_mm / 2) / 1000 - 0.001
    return fanned(cut, choices, lambda tips: cut.covers(tips, inset_m), passing, spare_m=bar / 2)


def _toes(run: Run, cut: Cut, footing: Footing) -> Sequence[Leg | None]:
    cover, turn = cover_m(exposure=run.settings.concrete.exposure, member="soil"), axes(run.column.angle_deg)
    leg, cage = _in_cm(hook_leg_m(bar_mm=cut.bar_mm)), shapely.multipoints(cut.points @ turn + run.column.centre)
    if footing.shape.contains(cage) and not footing.shape.boundary.dwithin(cage.convex_hull, cover + 1.01 * leg):
        return _free_toes(cut, leg)
    room = footing.shape.buffer(-cover)

    def has_room(tips: Array) -> Mask:
        return np.asarray(shapely.contains_xy(room, tips @ turn + run.column.centre))

    return fanned(cut, [[Leg(_foot(run, cut, at, footing))] for at in cut.positions], has_room)


@lru_cache(maxsize=256)
def _free_toes(cut: Cut, leg_m: float) -> Sequence[Leg | None]:
    """In a footing that has room for them whichever way they turn."""
    inward = (cut.bends(at)[0][0] for at in cut.positions)
    return fanned(cut, [[Leg((-x * leg_m, -y * leg_m))] for x, y in inward], lambda tips: np.ones(len(tips), bool))


def _foot(run: Run, cut: Cut, at: Point, footing: Footing) -> Point:
    """Outward from the long faces if the footing has room, else whichever way it has."""
    leg = _in_cm(hook_leg_m(bar_mm=cut.bar_mm))
    inward = [direction for direction, _ in cut.bends(at)]
    directions = np.array([*(-np.array(inward)), *inward])
    tips = (at + leg * directions) @ axes(run.column.angle_deg) + run.column.centre
    inside = np.where(shapely.contains_xy(footing.shape, tips), 1, -1)
    spare = (inside * shapely.distance(footing.shape.boundary, shapely.points(tips))).round(6)
    cover = cover_m(exposure=run.settings.concrete.exposure, member="soil")
    dx, dy = leg * directions[np.minimum(spare, cover).argmax()]
    return float(dx), float(dy)


def _sets(
    host: str, role: Role, column: Column, bar_mm: float, bars: Iterable[tuple[Point, Shape]]
) -> Iterator[BarSet]:
    """Bars of one shape that follow each other at even steps make one set."""
    by_shape: dict[Shape, list[complex]] = {}
    for at, shape in bars:
        by_shape.setdefault(shape, []).append(complex(*at))
    turn, centre = complex(*axes(column.angle_deg)[0].tolist()), complex(*column.centre)
    for shape, places in by_shape.items():
        while places:
            count = _in_a_row(places)
            if count == 2 and _in_a_row(places[1:]) > 2:  # the second bar starts a row of its own
                count = 1
            step = (places[1] - places[0]) * turn if count > 1 else 0j
            corners = (((complex(x, y) + places[0]) * turn + centre, z) for x, y, z in shape)
            yield BarSet(
                host=host,
                role=role,
                grade=grade_of(bar_mm),
                diameter_mm=bar_mm,
                path=path_of((at.real, at.imag, z) for at, z in corners),
                count=count,
                step=(round(step.real, 8) + 0.0, round(step.imag, 8) + 0.0, 0.0),
                mandrel=hook_mandrel(bar_mm=bar_mm),
            )
            places = places[count:]


def _in_a_row(places: list[complex]) -> int:
    step = places[1] - places[0] if len(places) > 1 else 0j
    return next((i for i, at in enumerate(places) if abs(at - places[0] - i * step) > 1e-6), len(places))
