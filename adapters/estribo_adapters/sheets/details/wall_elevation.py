"""The two elevations of a wall: its mesh, and its bars."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from estribo.members.wall.detail.placed import Lap
from estribo.model.bars import JOINT_ROLES, BarSet
from estribo.model.geometry import Array
from estribo_adapters.describe import mesh_label
from estribo_adapters.sheets.common.bars import LOOPS, callout, counted, grouped, legs_text, mark_order, shifts
from estribo_adapters.sheets.common.words import Words, cm, whole_cm
from estribo_adapters.sheets.details.wall_view import WallView, concrete, dimension
from estribo_adapters.sheets.drawing.canvas import BESIDE_MM, Canvas
from estribo_adapters.sheets.drawing.drawing import Drawing
from estribo_adapters.sheets.drawing.font import width_mm
from estribo_adapters.sheets.drawing.primitives import SMALL, Box

FEW = 4  # so many bars of a set are all drawn
BUSY_SETS_M = 2.5  # for each metre of wall and each mesh
LONG_RUN_MM = 30.0  # on a shorter one the pitch would crowd; the list has it
SLIDES = (0.5, 0.35, 0.65, 0.2, 0.8)

_Label = tuple[str, list[Array], float, Array]  # its text, where it may go, its angle, and what it names


def mesh_elevation(view: WallView, others: list[str], k: float, say: Words) -> Canvas:
    canvas, placed = concrete(view, k), view.placed
    alike = grouped(placed.pieces, lambda piece: (piece.mark, *np.round(placed.rect(piece), 2)))
    corners = [np.reshape(placed.rect(same[0]), (2, 2)) * k for same in alike]
    for low, high in corners:
        canvas.rectangle(low[0], low[1], high[0], high[1], "light-bar")
        canvas.line([low, high], "holder")
    dimension(canvas, view, others, k, say)
    for same, (low, high) in sorted(zip(alike, corners, strict=True), key=lambda pair: math.dist(*pair[1])):
        text, run = f"{len(same)}x " * (len(same) > 1) + f"{same[0].mark} {mesh_label(same[0])}", high - low
        spots, angle = _beside(low, high), math.degrees(math.atan2(run[1], run[0]))
        if width_mm(text, SMALL) > math.hypot(*run) or not canvas.label(text, spots, angle, optional=True):
            # The heading gives its size.
            canvas.label(text.partition(f" {same[0].mesh.name}")[0], spots, angle, target=(low + high) / 2)
    for same_laps in grouped(placed.continuity[1], lambda lap: (lap.upright, *np.round(_overlap(lap), 2))):
        _lap(canvas, same_laps[0], k, say)
    return canvas


def _overlap(lap: Lap) -> tuple[float, float, float, float]:
    """From wire to wire, and the stretch over which the two pieces lie on each other."""
    one, other = lap.first.rect, lap.second.rect
    start = other.from_m + lap.second.tip_m
    return start, start + lap.length_m, max(one.low_m, other.low_m), min(one.high_m, other.high_m)


def _lap(canvas: Canvas, lap: Lap, k: float, say: Words) -> None:
    first, last, low, high = np.array(_overlap(lap)) * k
    way = -1 if lap.upright else 1
    places = np.array([((first + last) / 2, low + share * (high - low))[::way] for share in (0.35, 0.2, 0.5, 0.65)])
    at = places[canvas.costs(places, last - first + 2, 7.0, 90 * lap.upright).argmin()][::way][1]
    canvas.chain([(first, at)[::way], (last, at)[::way]], [say("lap", whole_cm(lap.length_m))])


def _beside(start: Array, end: Array, away_mm: float = BESIDE_MM) -> list[Array]:
    run = end - start
    normal = np.array([-run[1], run[0]]) / max(math.hypot(*run), 1e-9)
    return [start + share * run + way * away_mm * normal for share in SLIDES for way in (1, -1)]


def bar_elevations(view: WallView, k: float) -> list[Canvas]:
    """One, or for a busy wall two: its own bars, and its ties."""
    sets = view.result.design.bars
    own, ties = ([bars for bars in sets if (bars.role in JOINT_ROLES) == tie] for tie in (False, True))
    is_busy = own and ties and len(sets) > BUSY_SETS_M * max(view.site.wall.length_m, 3.0) * max(view.placed.layers, 1)
    return [_bars(view, some, k) for some in ((own, ties) if is_busy else (sets,))]


def _bars(view: WallView, sets: Sequence[BarSet], k: float) -> Canvas:
    """Sets that lie behind one another are drawn as one."""

    def place(bars: BarSet) -> object:
        return bars.mark, bars.role, bars.count, *np.round(view.flat(bars.points).min(axis=0) / 0.03 + 0.13)

    canvas, labels = concrete(view, k), list[_Label]()
    holes = [Box(*(side * k for side in hole)) for hole in view.site.holes]
    caged = {cage[0].group for cage in view.cages}
    for cage in (cage for cage in view.cages if cage[0] in sets):
        labels += _cage(canvas, view, cage, k)
    for same in grouped((bars for bars in sets if bars.group not in caged), place):
        bars, text = same[0], f"{len(same)}x" * (len(same) > 1) + f"{same[0].count} {same[0].mark}"
        points, step = view.flat(bars.points) * k, view.step(bars) * k
        main = int(np.linalg.norm(np.diff(points, axis=0), axis=1).argmax())
        if bars.count > FEW or bars.role in (*JOINT_ROLES, "stirrup"):
            shown = view.clearest(bars, 0.3 if bars.group.endswith("left") else 0.6) * step
            text += f" c/{cm(bars.pitch_m)}" * (bars.count > 1 and math.hypot(*step) * bars.count > LONG_RUN_MM)
            if bars.role == "dowel":
                text += f" [{whole_cm(points[:, 1].min() / k)}]"
            labels.append((text, *_run(canvas, bars, points, step, shown, main)))
            continue
        for number in range(bars.count):
            canvas.line(points + number * step, "bar")
        start, end = points[main : main + 2] + (bars.count - 1) / 2 * step
        upright = abs(end - start).argmax()
        tip_m = points[:, upright].min() / k - (0.0 if upright else view.extent[0])
        spots = _beside(start, end, BESIDE_MM + math.hypot(*step) * (bars.count - 1) / 2)
        spots.sort(key=lambda at: any(hole.holds(*at) for hole in holes))
        labels.append((f"{text} [{whole_cm(tip_m)}]", spots, 90.0 * upright, (start + end) / 2))
    for text, spots, angle, target in labels:
        canvas.label(text, spots, angle, target=target)
    return canvas


def _cage(canvas: Canvas, view: WallView, cage: Sequence[BarSet], k: float) -> Iterator[_Label]:
    """The outermost upright bars of each mark, and the runs of closed ties. Its section shows the rest."""
    for same in grouped((bars for bars in cage if bars.role not in LOOPS), lambda bars: (bars.mark, bars.role)):
        each = [view.flat(bars.points + shift) * k for bars in same for shift in shifts(bars)]
        first, last = (pick(each, key=lambda points: points[:, 0].mean()) for pick in (min, max))
        for points in (first, last):
            canvas.line(points, "bar")
        low, high = (np.array([first[:, 0].mean(), z]) for z in (first[:, 1].min(), first[:, 1].max()))
        yield f"{counted(same)} [{whole_cm(low[1] / k)}]", _beside(high, low), 90.0, (low + high) / 2
    for same in grouped((bars for bars in cage if bars.role == "tie"), lambda bars: (bars.path[0][2], bars.count)):
        bars, stations = same[0], np.concatenate([view.flat(one.points)[:, 0] for one in same]) * k
        level = view.flat(bars.points)[0, 1] * k
        points, step = np.array([(stations.max(), level), (stations.min(), level)]), view.step(bars) * k
        yield counted(same), *_run(canvas, bars, points, step, bars.count // 3 * step, 0)


def _run(
    canvas: Canvas, bars: BarSet, points: Array, step: Array, shown: Array, main: int
) -> tuple[list[Array], float, Array]:
    """One bar, and the line along which it repeats. Returns the rest of its label."""
    start, end = points[main : main + 2]
    if bars.group == "parapet":  # the line of starters runs beyond the joint, clear of the bars in the wall
        on = points[points[:, 1].argmax()] - (0, 5.5)
    elif bars.role == "dowel":
        on = points[points[:, 1].argmin()] + (0, 1.5)
    elif bars.role == "slab-tie":  # those of the slabs on either side are told apart
        on = start + (end - start) * (0.3 if bars.group.endswith("left") else 0.6)
    else:
        on = start + (end - start) * 0.3
    span = (bars.count - 1) * step
    canvas.line(points + shown, "bar" if bars.role not in LOOPS else "light-bar")
    if math.hypot(*span) < 0.5:
        return _beside(*points[main : main + 2]), 90.0 * abs(end - start).argmax(), on
    canvas.chain([on, on + span], [])
    canvas.circle(on + shown, 0.6, "dimension")
    upright = abs(span).argmax()
    spots = _beside(on, on + span)
    return spots[1::2] + spots[::2] if on[1] < 0 else spots, 90.0 * upright, on + shown


def bar_list(sets: Sequence[BarSet], room_mm: float, say: Words) -> Drawing:
    """A call-out for each mark and use, in columns."""
    lines = []
    ordered = sorted(sets, key=lambda bars: mark_order(bars.mark))
    for same in grouped(ordered, lambda bars: (bars.mark, bars.role, round(bars.pitch_m, 3) * _is_spaced(bars))):
        first, legs = same[0], legs_text(same[0], math.inf)
        shape = f" ({legs})" * bool(legs)
        lines.append(f"{callout(same, pitch=_is_spaced(first))}{shape} {say(f'role-{first.role}')}")
    drawing, column_mm = Drawing(), max((width_mm(line, SMALL) for line in lines), default=0.0) + 5
    rows = math.ceil(len(lines) / max(int((room_mm + 5) / column_mm), 1))
    for index, line in enumerate(lines):
        drawing.text(line, index // rows * column_mm, -3.5 * (index % rows), align=1)
    return drawing


def _is_spaced(bars: BarSet) -> bool:
    return bars.pitch_m > 0 and bars.role not in ("main", "starter") and (bars.count > 1 or bars.role in JOINT_ROLES)
