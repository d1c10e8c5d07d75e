"""Cuts through walls at a large scale: the cages of short piers, and one example of each kind of tie."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from estribo.model.bars import BarSet
from estribo.model.geometry import Array, Segment, merged, point
from estribo.model.results import MemberResult
from estribo_adapters.sheets.common.bars import LOOPS, bent, callout, counted, grouped, legs_cm, shifts
from estribo_adapters.sheets.common.detail import Detail, headed, paragraphs, scale_for, stacked
from estribo_adapters.sheets.common.plan import trace
from estribo_adapters.sheets.common.words import Words, cm
from estribo_adapters.sheets.details.measures import draw_dots
from estribo_adapters.sheets.details.wall_view import WallView
from estribo_adapters.sheets.drawing.canvas import Canvas
from estribo_adapters.sheets.drawing.drawing import Drawing
from estribo_adapters.sheets.drawing.primitives import MEDIUM

AROUND_M = 0.2  # of concrete shown beyond a tie
KINDS = ("corner", "tee", "through", "to-column", "to-slab", "on-floor", "on-footing", "on-beam", "on-parapet")


def cage_scale(view: WallView) -> int:
    longest = max(float(np.ptp([view.flat(bars.points)[0, 0] for bars in cage])) for cage in view.cages)
    return scale_for(longest, 0, (250, 1), 20)


def cage_sections(view: WallView, elevation: Canvas, k: float, say: Words) -> Iterator[Drawing]:
    """Each is lettered on `elevation`, whose scale is `k`."""
    wall, scale = view.site.wall, 1000 / cage_scale(view)
    for number, sets in enumerate(view.cages):
        letter, canvas, level_m = chr(ord("A") + number % 26), Canvas(), view.site.height_m / 2
        loops = [bars for bars in sets if bars.role in LOOPS]
        stations = np.concatenate([view.flat(bent(bars))[:, 0] for bars in loops if bars.role == "tie"])
        inset = view.site.cover_m + loops[0].diameter_m / 2
        first, last, half = stations.min() - inset, stations.max() + inset, wall.thickness_m / 2
        canvas.rectangle(first * scale, -half * scale, last * scale, half * scale, "cut")
        frame = np.array([wall.along, wall.left])
        for bars in loops:
            canvas.line((bent(bars)[:, :2] - wall.start) @ frame.T * scale, "light-bar")
        rods = [bars for bars in sets if bars.role == "main"]
        for bars in rods:
            middle = bars.points[bars.longest :][:2].mean(axis=0)
            draw_dots(canvas, bars, ((middle + shifts(bars))[:, :2] - wall.start) @ frame.T, scale, 0.5)
        canvas.chain([(first * scale, -half * scale - 6), (last * scale, -half * scale - 6)], [cm(last - first)])
        canvas.chain([(first * scale - 3, way * half * scale) for way in (-1, 1)], [cm(2 * half)])
        for offset in view.site.mesh_offsets_m(view.placed.meshing) if view.placed.meshing else ():
            canvas.line([(at * scale, offset * scale) for at in (first + inset, last - inset)], "holder")
        lines = [_rods(same) for same in grouped(rods, lambda bars: bars.mark)]
        lines += [callout(same, pitch=True) for same in grouped(loops, lambda bars: (bars.mark, bars.step))]
        for station, way in ((first, -1), (last, 1)):
            at = np.array([station, level_m]) * k
            elevation.line([at, at + (3 * way, 0)], "cut")
            elevation.label(letter, [at + (2.2 * way, 2.2), at + (2.2 * way, -2.2), at + (5 * way, 0)], target=at)
        body = stacked([canvas, paragraphs(lines, 80)], 1.5)
        yield headed(body, say("section", letter), [say("scale", cage_scale(view))], height=MEDIUM)


def _rods(same: Sequence[BarSet]) -> str:
    row = max(same, key=lambda bars: bars.count)
    return f"{counted(same)} ø{row.diameter_mm:g}" + f" c/{cm(row.pitch_m)}" * (row.count > 2)


@dataclass(frozen=True)
class _Plane:
    """Level, or upright along `line`. Its two axes are the rows of `frame`."""

    origin: Array
    frame: Array
    line: Segment | None

    def flat(self, points: Array) -> Array:
        return (points - self.origin) @ self.frame.T


def tie_details(views: Sequence[WallView], members: Sequence[MemberResult], say: Words) -> Iterator[Detail]:
    """Of each kind, the longest bar in the longest run."""
    found = [(_kind(view, bars), view, bars) for view in views for bars in view.result.design.bars]
    for kind in KINDS:
        if own := [(view, bars) for other, view, bars in found if other == kind]:
            view, bars = max(own, key=lambda pair: (pair[1].count > 4, pair[1].length_m, pair[1].count))
            tall_m = np.ptp(bars.points, axis=0).max() + 2 * AROUND_M + view.site.wall.thickness_m
            scale = 10 if 100 * tall_m < say.paper.field.height - 30 else 20
            notes = [f"{say('scale', scale)}. {say('as-at', view.site.wall.mark, view.site.storey.name)}"]
            drawing = headed(_tie(view, bars, members, 1000 / scale, say), say(kind), notes, height=MEDIUM)
            yield Detail(subject="wall-ties", name=say(kind), drawing=drawing, scales=(scale,))


def _kind(view: WallView, bars: BarSet) -> str:
    if bars.role == "wall-tie":
        if any(bars.group == f"to {column.mark}" for column in view.site.storey.columns):
            return "to-column"
        kind = next((one.kind for one in view.site.parts.junctions if bars.group == f"to {one.other}"), "")
        return "through" if len(bars.path) == 2 else {"corner": "corner", "butt": "tee"}.get(kind, "")
    return {"slab-tie": "to-slab", "dowel": f"on-{bars.group}"}.get(bars.role, "")


def _tie(view: WallView, bars: BarSet, members: Sequence[MemberResult], k: float, say: Words) -> Canvas:
    wall, canvas = view.site.wall, Canvas()
    shift = view.clearest(bars) * np.array(bars.step)
    origin, along, left = bars.points[0] + shift, [*wall.along, 0], [*wall.left, 0]
    across = Segment(start=point(origin[:2] - 2 * wall.left), end=point(origin[:2] + 2 * wall.left))
    plane = _Plane(origin, np.array([along, left]), None)
    if bars.role != "wall-tie":
        plane = _Plane(origin, np.array([left, [0, 0, 1]]), across)
    corners = plane.flat(bars.points + shift)
    margin = AROUND_M + wall.thickness_m / 2
    window = shapely.box(*(corners.min(axis=0) - margin), *(corners.max(axis=0) + margin))
    cut = merged(_concrete(members, plane)).buffer(1e-3, join_style="mitre") & window
    trace(canvas, shapely.transform(cut, lambda xy: xy * k), "tint", filled=True)
    for lines, pen in (
        (cut.boundary - window.boundary.buffer(1e-4), "cut"),
        (_mesh(members, plane) & window, "holder"),
    ):
        for line in (line for line in shapely.get_parts(lines) if line.length):
            canvas.line(shapely.get_coordinates(line) * k, pen)
    run = (bars.role, bars.group, bars.count, bars.shape_key)
    for one in view.result.design.bars:  # with two meshes, each has its own
        if (one.role, one.group, one.count, one.shape_key) == run and math.dist(one.path[0], bars.path[0]) < 0.5:
            canvas.line(plane.flat(bent(one) + shift) * k, "bar")
    for leg, start, end in zip(legs_cm(bars), corners * k, corners[1:] * k, strict=False):
        if (length := float(np.linalg.norm(end - start))) > 1:
            normal, angle = (end - start)[::-1] * (1, -1) / length, np.degrees(np.arctan2(*(end - start)[::-1]))
            canvas.label(leg, [(start + end) / 2 + away * normal for away in (2.6, -2.6, 8, -8)], float(angle))
    if bars.role == "dowel":
        joint = (view.site.base_m + view.site.height_m * (bars.group == "parapet") - origin[2]) * k
        ends, x = (corners[:, 1].min() * k, joint, corners[:, 1].max() * k), window.bounds[2] * k - 4
        origins = [(corners[0, 0] * k, z) for z in ends]
        canvas.chain([(x, z) for z in ends], [cm(gap / k) for gap in np.diff(ends)], origins=origins)
    (low_x, low_y, *_), tip = window.bounds, corners[0] * k
    canvas.text(f"{bars.mark} {callout([bars], pitch=True).split(' ', 2)[2]}", low_x * k, low_y * k - 4, align=1)
    if view.placed.meshing:
        canvas.text(say("dashed-mesh", view.placed.meshing.mesh.name), low_x * k, low_y * k - 7.5, align=1)
    axis = plane.flat(np.array([view.site.point(float(wall.stations(origin[:2])), 0.0)]))[0] * k
    way, half = int(plane.line is None), wall.thickness_m / 2 * k
    at = tip[1 - way] + 8 * np.sign(tip[1 - way] - corners[1, 1 - way] * k)
    canvas.chain([(axis[way] + side, at)[:: 1 - 2 * way] for side in (-half, half)], [cm(wall.thickness_m)])
    return canvas


def _concrete(members: Sequence[MemberResult], plane: _Plane) -> Iterator[shapely.Geometry]:
    z, near = plane.origin[2], shapely.Point(plane.origin[:2])
    for solid in (solid for member in members for solid in member.solids if not (solid.top or solid.side)):
        if solid.bottom_m > z + 2 or solid.top_m < z - 2 or not solid.region.shape.dwithin(near, 2):
            continue
        if plane.line is None:
            if solid.bottom_m <= z < solid.top_m:
                yield shapely.transform(solid.region.shape, lambda xy: (xy - plane.origin[:2]) @ plane.frame[:, :2].T)
            continue
        for part in (part for part in shapely.get_parts(solid.region.shape & plane.line.line) if part.length):
            lefts = (shapely.get_coordinates(part) - plane.origin[:2]) @ plane.frame[0, :2]
            yield shapely.box(lefts.min(), solid.bottom_m - z, lefts.max(), solid.top_m - z)


def _mesh(members: Sequence[MemberResult], plane: _Plane) -> shapely.Geometry:
    """Where the plane cuts each piece."""
    normal, lines = np.cross(*plane.frame), []
    for piece in (piece for member in members for piece in member.design.meshes):
        sides = (piece.corners - plane.origin) @ normal
        if sides.min() < 0 < sides.max():
            after = np.roll(np.arange(4), -1)
            crossed = np.flatnonzero((sides < 0) != (sides[after] < 0))
            shares = sides[crossed] / (sides[crossed] - sides[after][crossed])
            runs = (piece.corners[after] - piece.corners)[crossed]
            lines.append(plane.flat(piece.corners[crossed] + shares[:, None] * runs).round(4))
    return shapely.line_merge(shapely.union_all([shapely.LineString(line) for line in lines] or [shapely.LineString()]))
