"""What stated bars and meshes must be for a check to mean anything."""

import math
from collections.abc import Iterator
from itertools import pairwise, starmap

import numpy as np

from estribo.model.arrangements import BeamBars
from estribo.model.bar_moves import MOST_NUDGED_M, STEEPEST_SWING, are_in_order, is_bendable
from estribo.model.bars import LINKS, WALL_ROLES, BarSet
from estribo.model.meshes import PANEL_M, MeshPiece
from estribo.model.names import repeated
from estribo.model.structure import Beam, Column, Member

MOST_MOVED_M, MOST_WRAPPED_M = 0.1, 0.05
POINTS = {"stirrup": 7, "tie": 7, "cross-tie": 4}
ROLES = {
    "column": ("main", "starter", "tie", "cross-tie"),
    "beam": ("bottom", "top", "stirrup", "hairpin", "skin"),
    "slab": ("bottom", "top", "distribution", "edge", "collapse", "shear", "topping", "lattice"),
    "stair": ("bottom", "top", "distribution", "stirrup", "main", "tie"),
    "footing": ("bottom", "top", "edge", "skin", "stirrup", "shear"),
    "pile_cap": ("bottom", "top", "distribution", "skin", "stirrup", "shear"),
    "wall": WALL_ROLES,
    "pile": ("main", "tie"),
}


def mesh_faults(piece: MeshPiece, host: Member | None) -> Iterator[str]:
    """A piece whose wall is gone is no fault, as bars whose member is gone are none."""
    long, cross = math.hypot(*piece.long_side), math.hypot(*piece.cross_side)
    if host and host.kind != "wall":
        yield f"is a mesh, but only walls take one and this is a {host.kind}; remove it"
    elif min(long, cross) < 0.01 or abs(np.dot(piece.long_side, piece.cross_side)) > 0.02 * long * cross:
        yield "needs two sides that have a length and are square to each other"
    elif piece.width_m > PANEL_M[0] or piece.length_m > PANEL_M[1]:
        yield "is larger than a panel, of {:.2f} m across by {:.2f} m along; make two pieces of it".format(*PANEL_M)


def bar_set_faults(bars: BarSet, host: Member | None) -> Iterator[str]:
    """What no check could make sense of. Bars that are only in the wrong place are a failing check."""
    kind, sides = host.kind if host else "", list(pairwise(bars.path))
    spread = kind == "slab" and bars.role in ("bottom", "top", "distribution")
    if bars.role not in ROLES.get(kind, [bars.role]):
        yield f"has the role {bars.role}, which no bar of a {kind} has; give one of: {', '.join(ROLES[kind])}"
    elif not sides or min(starmap(math.dist, sides)) < 1e-6:
        yield "needs a path of 2 or more points, each apart from the one before"
    elif len(bars.path) != (points := POINTS.get(bars.role, len(bars.path))) and not bars.is_ring:
        yield f"needs a path of {points} points, as a {bars.role} with its two hooks has"
    elif bars.role in ("main", "starter") and not any(math.dist(a[:2], b[:2]) < 1e-6 for a, b in sides):
        yield "needs an upright side, whose two points have the same x and y"
    elif bars.pitch_m < 1e-3 and (bars.count > 1 or bars.role == "stirrup" or spread):
        yield "needs a step, from one bar to the next"
    elif spread and bars.path[longest := int(bars.sides_m.argmax())][2] != bars.path[longest + 1][2]:
        yield "must have its longest side level"
    elif bars.hooks and (bars.springs or not bars.is_loop):
        yield "has hooks, which only a closed rectangular stirrup or tie with no springs can have; empty that cell"
    elif bars.springs and bars.role not in ("main", "starter") and (kind not in ("", "beam") or bars.role in LINKS):
        yield "has springs, which only upright bars and those along a beam can have; give shifts or nudges instead"
    elif bars.wraps and not bars.is_loop:
        yield "has wraps, which only a closed rectangular stirrup or tie can have; empty that cell"
    elif len({wrap[:2] for wrap in bars.wraps}) < len(bars.wraps):
        yield "has two wraps for one hook; remove one"
    elif any(not 135 <= wrap.angle_deg <= 180 or wrap.run_m > MOST_WRAPPED_M for wrap in bars.wraps):
        yield f"has a wrap that is no hook; give a run of up to {1000 * MOST_WRAPPED_M:.0f} mm, and 135 to 180 degrees"
    elif faults := list(_move_faults(bars)) if bars.shifts or bars.springs else []:
        yield from faults
    elif bars.nudges:
        yield from _nudge_faults(bars)


def _nudge_faults(bars: BarSet) -> Iterator[str]:
    """Whether they lose cover or depth is for the check to say. Those of a bar that is gone are no fault."""
    lines = bars.plain_lines
    for index in sorted({nudge.bar for nudge in bars.nudges if nudge.bar < bars.count}):
        own = [nudge for nudge in bars.nudges if nudge.bar == index]
        if not are_in_order(lines[index], own):
            yield f"has a nudge of bar {index + 1} whose four places are not in order along it; correct or remove it"
        elif not is_bendable(lines[index], own, bars.diameter_m, bars.role in LINKS):
            yield (
                f"has a nudge of bar {index + 1} that is lengthwise, too steep or over {1000 * MOST_NUDGED_M:.0f} mm; "
                "correct or remove it"
            )


def _move_faults(bars: BarSet) -> Iterator[str]:
    """The checks of strength read a set's path and step, so no move may go far, or change a bar's depth."""
    moves = [*(bars.shifts or ()), *(move for spring in bars.springs for move in spring.moves)]
    way, length = bars.legs[bars.longest], float(bars.sides_m[bars.longest])
    knots = [0.0, *(at for spring in bars.springs for at in spring.knots_m(length)), length]
    if max(starmap(math.hypot, moves), default=0.0) > MOST_MOVED_M:
        yield f"has a bar moved by more than {1000 * MOST_MOVED_M:.0f} mm; give that bar a line of its own"
    elif bars.role in ("bottom", "top", "main", "starter") and any(
        move[2] or abs(move[0] * way[0] + move[1] * way[1]) > 0.002 * length for move in moves
    ):
        yield "has a bar moved up, down or lengthwise; such bars can only be moved sideways, so change path_m"
    elif any(a >= b for a, b in pairwise(knots)) or any(one.from_m >= min(one.to_m, length) for one in bars.springs):
        yield "has springs that overlap, or do not fit its longest side; correct or empty them"
    elif any(
        one.knots_m(length) and math.hypot(*move) > STEEPEST_SWING * one.ramp_m + 1e-4
        for one in bars.springs
        for move in one.moves
    ):
        yield "has a spring that is steeper than 1 in 3, which would kink the bar; give it a longer ramp"


def column_bar_faults(column: Column) -> Iterator[str]:
    """Of its typed bars. Those that are only too few or too many are a failing check, not a fault."""
    if not (bars := column.bars):
        return
    by_faces = bool(bars.along_x or bars.along_y)
    if bool(bars.count) + by_faces + bool(bars.pitch_m) != 1:
        yield "need exactly one of: count; along_x with along_y; pitch_cm. Such as { count = 8, diameter_mm = 16 }"
    elif column.blades and not bars.pitch_m:
        yield "of a core are given by their pitch, such as { diameter_mm = 12.5, pitch_cm = 15 }"
    elif by_faces and column.round:
        yield "of a round column have no faces to lie along; give their count"
    elif by_faces and min(bars.along_x, bars.along_y) < 2:
        yield "need both along_x and along_y, each counting the two corner bars of its face"
    elif bars.count and not column.round and (bars.count < 4 or bars.count % 2):
        yield f"number {bars.count}, but a rectangle has one in each corner and equal faces; give an even count from 4"


def beam_bar_faults(beam: Beam) -> Iterator[str]:
    if not (bars := beam.bars):
        return
    if bars == BeamBars():
        yield "are empty; give bottom, top, stirrups or skin, or remove the key"
    for name, places in (
        ("bottom", [one.span and f"span {one.span}" for one in bars.bottom]),
        ("top", [one.support.upper() for one in bars.top]),
        ("stirrups", [one.span and f"span {one.span}" for one in bars.stirrups]),
    ):
        for place in repeated([place or "the whole beam" for place in places]):
            yield f"give {name} twice for {place}; keep one entry, with one diameter"
    for one in (one for one in bars.stirrups if one.legs % 2):
        yield f"give stirrups {one.legs} legs, but each closed stirrup has two; give an even number"
