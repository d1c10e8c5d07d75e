"""Bring a revised architecture into the project's own axes, whatever became of the model's."""

import math
from collections import Counter, defaultdict
from dataclasses import fields, is_dataclass, replace
from typing import Any

import numpy as np
from shapely import Polygon

from estribo.model.architecture import Architecture
from estribo.model.geometry import Array, Placement, Region, axes, point

POINTS = ("start", "end", "centre")
STEP_M = 0.02
ASIDE = 0.13  # keeps round figures off the borders between steps


def in_axes_of(old: Architecture, new: Architecture) -> Architecture:
    """The two keep their places in the architect's coordinates, unless more walls coincide in another way."""
    turn = new.placement.angle_deg - old.placement.angle_deg
    x, y = old.placement.to_local(np.array(new.placement.origin)).tolist()
    options = [Placement((x, y), turn)]
    walls = _walls(old, Placement())
    for angle in (turn, 0.0, 90.0, 180.0, 270.0):
        turned = _walls(new, Placement(angle_deg=angle))
        shifts = (a - b for run, middles in turned.items() for b in middles[:20] for a in walls.get(run, [])[:20])
        options += [Placement(shift, angle) for shift, _ in Counter(map(point, shifts)).most_common(1)]
    marks = _marks(walls)
    scores = [len(marks & _marks(_walls(new, option))) for option in options]
    # A building that is only widened keeps most of its walls either way.
    into = options[int(np.argmax(scores))] if max(scores) > 2 * scores[0] + 1 else options[0]
    angle = new.placement.angle_deg - into.angle_deg
    x, y = (new.placement.origin - np.array(into.origin) @ axes(angle)).tolist()
    placement = old.placement if into is options[0] else Placement((round(x, 6), round(y, 6)), angle)
    return replace(moved(new, into), placement=placement)


def _walls(architecture: Architecture, into: Placement) -> dict[tuple[int, int], list[Array]]:
    """The middles of its walls, openings and drawn beams, by their length and direction."""
    lines = {
        (x.start, x.end)
        for level in architecture.levels
        for rows in (level.walls, level.openings, level.beams)
        for x in rows
    }
    found = defaultdict[tuple[int, int], list[Array]](list)
    for start, end in into.to_world(np.reshape(sorted(lines), (-1, 2, 2))):
        dx, dy = end - start
        found[round(math.hypot(dx, dy) / STEP_M + ASIDE), round(math.degrees(math.atan2(dy, dx))) % 180] += [
            (start + end) / 2
        ]
    return found


def _marks(walls: dict[tuple[int, int], list[Array]]) -> set[object]:
    return {(run, *np.rint(at / STEP_M + ASIDE).tolist()) for run, middles in walls.items() for at in middles}


def moved(value: Any, into: Placement) -> Any:
    """Any part of an architecture, with all its positions taken through `into`."""
    if isinstance(value, tuple):
        return tuple(moved(item, into) for item in value)
    if isinstance(value, Region):
        outline, *holes = (tuple(map(point, into.to_world(np.array(r)))) for r in (value.outline, *value.holes))
        return Region.of(Polygon(outline, holes)) if into.angle_deg else Region(outline, tuple(holes))
    if not is_dataclass(value) or isinstance(value, type | Placement):
        return value
    changes = {}
    for name, item in ((spec.name, getattr(value, spec.name)) for spec in fields(value)):
        if name in POINTS:
            changes[name] = point(into.to_world(np.array(item)))
        elif name == "angle_deg" and into.angle_deg:
            changes[name] = round((item + into.angle_deg + 90) % 180 - 90, 3)
        else:
            changes[name] = moved(item, into)
    return replace(value, **changes)
