"""What a nudge may not take from a bar: its cover, and its depth where it works. Design and check both read this."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from estribo.members.common.fit import SLACK_M
from estribo.members.fitting.concrete import Concrete
from estribo.model.bar_moves import Nudge, stations_m
from estribo.model.bars import LINKS, BarSet
from estribo.model.geometry import Array, Indices, Mask
from estribo.model.results import MemberResult
from estribo.model.structure import Beam

WORKING_M = 0.3  # a flat side at least so long is no mere leg
JOINT_M = 0.4  # beyond a bearing, a spring or a bar's end, where a beam's bar may be pushed sideways
UP = np.array([0.0, 0.0, 1.0])


class Needs(NamedTuple):
    """Of a bar's nudges. Points are (point, xyz)."""

    covered: Array  # must lie in concrete
    supported: Array  # must lie in a beam, a column or a wall
    weakens: bool  # wherever the concrete is

    def are_met(self, concrete: Concrete, offsets: Array, rises: Array) -> tuple[Mask, Mask]:
        """Whether a bar keeps its cover, and its depth, at each of those offsets on each floor: (offset, floor)."""
        places = offsets[:, None, None] + rises[:, None, None] * UP
        covered, supported = (
            concrete.holds((places + points).reshape(-1, 3), only).reshape(len(offsets), len(rises), -1).all(axis=2)
            for points, only in ((self.covered, False), (self.supported, True))
        )
        return np.asarray(covered), np.asarray(supported & (not self.weakens))


def frame_of(bars: BarSet, member: MemberResult) -> Array:
    """Three axes, to which the faces round the bar are likely square."""
    flat = [leg for leg in (bars.legs[bars.longest], *bars.legs[1:-1]) if math.hypot(*leg[:2]) > 0.3 * abs(leg[2])]
    if flat and bars.role not in ("main", "starter"):
        return axes_of(np.array(flat[0]))
    angle = math.radians(getattr(member.member, "angle_deg", 0.0))
    return axes_of(np.array([math.cos(angle), math.sin(angle), 0.0]))


def axes_of(way: Array) -> Array:
    """Along it, level across it, and square to both."""
    (x, y, z), flat = (way / math.hypot(*way)).tolist(), math.hypot(*way[:2]) / math.hypot(*way)
    return np.array([(x, y, z), (-y / flat, x / flat, 0.0), (-x * z / flat, -y * z / flat, flat)])


def needs_of(bars: BarSet, index: int, line: Array, member: MemberResult, covers_m: Mapping[str, float]) -> Needs:
    """`line` is that bar's entry in `plain_lines`."""
    nudges, corners = [nudge for nudge in bars.nudges if nudge.bar == index], stations_m(line)
    frame, reach = frame_of(bars, member), _reach_m(bars, member, covers_m)
    covered, supported, weakens, spots = [np.zeros((0, 3))], [np.zeros((0, 3))], False, _spots_m(bars, line, corners)
    for nudge in nudges:
        (_, first, last, _), at, parts = nudge.knots_m, _moved_m(spots, corners, nudge), frame @ nudge.move
        ways = (frame * np.sign(parts)[:, None])[abs(parts) > 5e-4]
        points = _points(line, corners, at) + sum(one.shares(at)[:, None] * one.move for one in nudges)
        covered.append((points[:, None] + reach * ways).reshape(-1, 3))
        moves = np.array([nudge.move])
        if len(nudges) > 1 and bars.role in ("main", "starter"):  # its limit is on all of them together
            moves = np.vstack([moves, sum(one.shares(np.array([first, last]))[:, None] * one.move for one in nudges)])
        weak, lifted, worked = weakening(bars, line, nudge.knots_m, moves, member)
        weakens |= bool(weak.any())
        supported += [worked] * bool(lifted[0])
    return Needs(np.vstack(covered), np.vstack(supported), weakens)


def to_cover(
    bars: BarSet, line: Array, nudge: Nudge, moves: Array, member: MemberResult, covers_m: Mapping[str, float]
) -> tuple[Indices, Array]:
    """Were the bar given that nudge too, with each of those moves: the points that must lie in concrete, and whose."""
    corners, frame = stations_m(line), frame_of(bars, member)
    at, parts = _moved_m(_spots_m(bars, line, corners), corners, nudge), moves @ frame.T
    earlier = (one.shares(at)[:, None] * one.move for one in bars.nudges if one.bar == nudge.bar)
    whose, axis = (abs(parts) > 5e-4).nonzero()
    beyond = _reach_m(bars, member, covers_m) * np.sign(parts[whose, axis])[:, None] * frame[axis]
    points = _points(line, corners, at) + sum(earlier) + nudge.shares(at)[:, None] * moves[whose, None]
    return whose.repeat(len(at)), (points + beyond[:, None]).reshape(-1, 3)


def weakening(
    bars: BarSet, line: Array, knots_m: Sequence[float], moves: Array, member: MemberResult
) -> tuple[Mask, Mask, Array]:
    """Which of those moves weaken the bar; which do unless it lies in a support; and the points that would have to."""
    corners, (leaves, first, last, back), none = stations_m(line), knots_m, np.zeros(len(moves), dtype=bool)
    if not (worked := list(_worked_m(bars, corners, leaves, back))):
        return none, none, line[:0]
    points = _points(line, corners, worked[0][0] + (worked[-1][1] - worked[0][0]) * np.arange(4) / 3)
    loses, has_free_end = moves[:, 2] * {"bottom": 1, "top": -1}.get(bars.role, 0) > 1e-4, not first or last == back
    if isinstance(beam := member.member, Beam) and bars.role in ("bottom", "top"):
        (low, high), (start, end) = beam.reach(points.tolist()), beam.reach(bars.path)
        supports = [one for one in member.bearings if one.kind != "carried"]
        is_anchored = has_free_end and any(one.from_m <= low and high <= one.to_m for one in supports)
        in_joint = any(one.from_m - JOINT_M <= low and high <= one.to_m + JOINT_M for one in member.bearings)
        from_m, to_m = leaves - corners[bars.longest] + JOINT_M, back - corners[bars.longest] - JOINT_M
        is_sprung = any(one.from_m - one.ramp_m <= from_m and to_m <= one.to_m + one.ramp_m for one in bars.springs)
        may_stray = in_joint or is_sprung or high <= start + 2 * JOINT_M or low >= end - 2 * JOINT_M
        return (loses & (not is_anchored)) | ((abs(moves[:, :2] @ beam.left) > 5e-4) & (not may_stray)), none, points
    is_loose = (bars.role == "starter" and len(bars.path) == 2) or (member.member.kind == "pile" and has_free_end)
    if bars.role in ("main", "starter") and not is_loose:
        return np.linalg.norm(moves, axis=1) > bars.diameter_m + 1e-4, none, points
    is_anchored = bars.role == "bottom" and member.member.kind in ("slab", "stair")
    return (none, loses, points) if is_anchored else (loses, none, points)


def _reach_m(bars: BarSet, member: MemberResult, covers_m: Mapping[str, float]) -> float:
    return covers_m[member.member.kind] + bars.diameter_m / 2 - SLACK_M


def _moved_m(spots_m: Array, corners: Array, nudge: Nudge) -> Array:
    """The stations at which a nudge is tried against the cover."""
    _, first, last, _ = nudge.knots_m
    at = np.append(spots_m, [at for at in {first, (first + last) / 2, last} if abs(corners - at).min() > 0.02])
    return at[nudge.shares(at) > 0.05]


def _points(line: Array, corners: Array, at_m: Array) -> Array:
    return np.array([np.interp(at_m, corners, one) for one in line.T]).T


def _spots_m(bars: BarSet, line: Array, corners: Array) -> Array:
    """Its tips, and where each bend starts and ends. The hooks of a link lie within it."""
    ways = np.diff(line, axis=0) / np.diff(corners)[:, None]
    cosines = (ways[1:] * ways[:-1]).sum(axis=1).clip(-0.99, 1)
    setbacks = bars.bend_radius_m * np.sqrt((1 - cosines) / (1 + cosines))
    tips = corners[:0] if bars.role in LINKS else corners[[0, -1]]
    return np.concatenate([corners[1:-1] - setbacks, corners[1:-1] + setbacks, tips]).clip(0, corners[-1])


def _worked_m(bars: BarSet, corners: Array, low: float, high: float) -> Iterator[tuple[float, float]]:
    """The parts between those stations of the sides that resist bending."""
    nominal, is_upright = [0.0, *bars.sides_m.cumsum().tolist()], bars.role in ("main", "starter")
    longer = corners[-1] - nominal[-1]  # by its springs
    for side, (leg, length) in enumerate(zip(bars.legs, bars.sides_m.tolist(), strict=True)):
        if side == bars.longest or (length >= WORKING_M and (abs(leg[2]) > 0.8 * length) == is_upright):
            first, last = (nominal[i] + longer * (i > bars.longest) for i in (side, side + 1))
            if min(last, high) - max(first, low) > 0.003:
                yield max(first, low), min(last, high)
