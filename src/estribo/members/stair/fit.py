"""Whether a stair's bars lie in its concrete and its seats, inside the cover."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from shapely import Geometry

from estribo.members.common.fit import outside
from estribo.members.stair.solids import run_side, trestle_side
from estribo.model.bars import BarSet
from estribo.model.checks import Check
from estribo.model.geometry import Array, Segment, merged
from estribo.model.stairs.runs import Run, Scheme

SLACK_M = 0.003
Room = tuple[Segment, Geometry, tuple[float, float]]  # a side view, and the offsets between which it holds


def stair_fit(scheme: Scheme, bars: Sequence[BarSet], cover_m: float) -> Iterator[Check]:
    """A set is judged in the part that its group names."""
    rooms = {group: (way, side.buffer(SLACK_M - cover_m), sides) for group, (way, side, sides) in _rooms(scheme)}
    astray = [one for one in bars if one.group not in rooms or not _is_in(one, rooms[one.group], cover_m)]
    yield outside(astray, cover_m, "do not fit the part of the stair that their group names")


def _rooms(scheme: Scheme) -> Iterator[tuple[str, Room]]:
    for run in scheme.runs:
        yield run.group, (run, _with_seats(run, run_side(run)), (-run.width_m / 2, run.width_m / 2))
    for turn in scheme.turns:
        run = scheme.runs[turn.run]
        top = run.folds[-1][1]
        yield turn.group, (run, shapely.box(turn.from_m, top - run.waist_m, run.ends_m[1], top), turn.sides_m)
    for one in scheme.trestles:
        side = merged([trestle_side(one), shapely.box(0, -one.base_depth_m, one.length_m, 0)])
        yield one.group, (one, side, (-one.width_m / 2, one.width_m / 2))


def _with_seats(run: Run, side: Geometry) -> Geometry:
    return merged([side, *(shapely.box(seat.from_m, seat.low_m, seat.to_m, seat.high_m) for seat in run.seats)])


def _is_in(bars: BarSet, room: Room, cover_m: float) -> bool:
    way, side, (right, left) = room
    lines = _chamfered(bars) + np.arange(bars.count)[:, None, None] * np.array(bars.step)
    offsets, inset = way.offsets(lines[..., :2]), cover_m - SLACK_M
    views = np.stack([way.stations(lines[..., :2]), lines[..., 2]], axis=-1).round(4)
    seen = [
        shapely.linestrings(one) if np.ptp(one, axis=0).max() > 1e-3 else shapely.points(one[0])
        for one in {view.tobytes(): view for view in views}.values()
    ]
    return bool(right + inset <= offsets.min() and offsets.max() <= left - inset and shapely.covers(side, seen).all())


def _chamfered(bars: BarSet) -> Array:
    """Its centre line with each corner cut where its bend starts and ends."""
    points, ways = bars.points, np.diff(bars.points, axis=0) / bars.sides_m[:, None]
    setbacks = bars.bend_radius_m * np.tan(bars.turns / 2)
    before, after = (np.minimum(setbacks, sides)[:, None] for sides in (bars.sides_m[:-1], bars.sides_m[1:]))
    bends = np.stack([points[1:-1] - before * ways[:-1], points[1:-1] + after * ways[1:]], axis=1)
    return np.vstack([points[:1], bends.reshape(-1, 3), points[-1:]])
