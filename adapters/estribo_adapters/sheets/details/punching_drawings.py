"""The plan and the section of a joint between a slab and a column."""

import numpy as np
import shapely

from estribo_adapters.sheets.common.bars import shifts
from estribo_adapters.sheets.common.plan import scaled, trace
from estribo_adapters.sheets.common.words import Words, cm
from estribo_adapters.sheets.details.measures import chain_along, draw_dots
from estribo_adapters.sheets.details.punching_view import JointView
from estribo_adapters.sheets.drawing.canvas import Canvas

STUB_M = 0.2  # of the column under it


def joint_views(view: JointView, k: float, say: Words) -> Canvas:
    axis = _cut_axis(view)
    body, section = _plan(view, axis, k), _section(view, axis, k, say)
    body.add(section, 0.0, body.bounds().bottom - 4 - section.bounds().top)
    return body


def _cut_axis(view: JointView) -> int:
    """Across a free edge, if there is one."""
    return int(not view.site.seat.inward[0] and bool(view.site.seat.inward[1]))


def _plan(view: JointView, axis: int, k: float) -> Canvas:
    """In the site's own axes, which for a column are those nearest the slab's."""
    canvas, site, box = Canvas(), view.site, shapely.box(*view.window.ravel())
    floor = site.near(site.framing.concrete_shape)
    trace(canvas, scaled(site.near(site.framing.supports_shape) & box, k), "tint", filled=True)
    trace(canvas, scaled(site.local(site.column.shape) & box, k), "shade", filled=True)
    trace(canvas, scaled((floor.boundary | site.local(site.column.shape).boundary) & box, k), "outline")
    trace(canvas, scaled(box.exterior & floor, k), "axis")
    for hidden in (site.capital, site.voids):
        if hidden:
            trace(canvas, scaled(hidden.boundary & floor & box, k), "hidden")
    for bars in view.hung:
        for shift in shifts(bars):
            canvas.line(view.local(bars.points + shift) * k, "light-bar")
    for rail in view.rails:
        places = np.concatenate([view.places(bars) for bars in rail]) * k
        canvas.line(places, "holder")
        for at in places:
            canvas.circle(at, 0.6, "bar", filled=True)
    for bars in view.hung:
        ends = view.local(bars.points[[0, -1]] + shifts(bars).mean(axis=0)) * k
        way = (ends[1] - ends[0]) / np.linalg.norm(ends[1] - ends[0])
        aside = np.array([-way[1], way[0]]) * (bars.pitch_m * (bars.count - 1) * k / 2 + 2.3)
        spots = [at + sense * aside for at in (ends[1] - 6 * way, ends[0] + 6 * way) for sense in (1, -1)]
        canvas.label(f"{bars.count} {bars.mark}", spots, float(np.degrees(np.arctan2(way[1], way[0]))))
    _place_collapse_bars(canvas, view, k)
    for end, way in zip(view.window[:, axis] * k, (-1, 1), strict=True):
        end += 8 * (way > 0)  # beyond the dimensions
        canvas.line(np.array([(end, 0), (end + 4 * way, 0)])[:, [axis, 1 - axis]], "cut")
        canvas.label("A", np.array([end + 6.5 * way, 0])[[axis, 1 - axis]], bold=True)
    return canvas


def _place_collapse_bars(canvas: Canvas, view: JointView, k: float) -> None:
    """From the column's faces to their ends, above the plan and on its right."""
    faces = np.reshape(view.site.outline.bounds, (2, 2))
    for axis in (0, 1):
        spans = (view.local(bars.points)[:, axis] for bars in view.hung)
        ends = [end for span in spans if np.ptp(span) > 0.1 for end in (span.min(), span.max())]
        chain_along(canvas, axis, [*faces[:, axis], *ends], view.window[1, 1 - axis] * k + 3, k, 1 - 2 * axis)


def _section(view: JointView, axis: int, k: float, say: Words) -> Canvas:
    """Through the column. One rail is turned into the plane of the cut, on each side that has a slab."""
    canvas, site = Canvas(), view.site
    top, ends, faces = (
        view.top_m - site.slab.drop_m,
        view.window[:, axis],
        np.reshape(site.outline.bounds, (2, 2))[:, axis],
    )
    cut = shapely.LineString(np.outer(ends, np.eye(2)[axis]))

    def blocks(shape: shapely.Geometry, low_m: float, high_m: float) -> list[shapely.Geometry]:
        parts = [shapely.get_coordinates(part)[:, axis] for part in shapely.get_parts(cut & shape) if part.length]
        return [shapely.box(part.min(), low_m, part.max(), high_m) for part in parts]

    floor = site.near(site.framing.concrete_shape)
    capital = blocks(site.capital & floor, -site.hc_m, 0.0) if site.capital else []
    beams = [
        block
        for beam in site.framing.beams_at(site.column)
        for block in blocks(site.local(site.framing.beam_shapes[beam.mark]), site.slab.drop_m - beam.depth_m, 0.0)
    ]
    foot = min([-site.hc_m - STUB_M, *(block.bounds[1] - STUB_M / 2 for block in beams)])
    column = blocks(site.local(site.column.shape), foot, 0.0)
    concrete = shapely.union_all([*blocks(floor, -site.slab.thickness_m, 0.0), *column, *capital, *beams])
    if site.slab.ribs:
        concrete -= shapely.union_all(blocks(site.voids, -1.0, -site.slab.ribs.topping_m))
    shown = shapely.box(ends[0] + 1e-3, foot + 1e-3, ends[1] - 1e-3, 1.0)  # open where it goes on
    trace(canvas, scaled(concrete.boundary & shown, k), "cut")
    for bars in view.hung:
        points = np.column_stack([view.local(bars.points)[:, axis], bars.points[:, 2] - top])
        if np.ptp(points[:, 0]) > 0.1:
            canvas.line(points * k, "light-bar")
            continue
        across = view.local(bars.points[1] + shifts(bars))[:, axis]
        draw_dots(canvas, bars, np.column_stack([across, np.full(bars.count, points[:, 1].min())]), k, 0.35)
    rail = max(view.rails, key=lambda sets: sum(bars.count for bars in sets), default=[])
    sides = [side for side in (0, 1) if rail and site.seat.inward[axis] != 1 - 2 * side]
    for side in sides:
        way = 2 * side - 1
        for bars in rail:
            high, low = sorted(bars.points[[0, -1], 2] - top, reverse=True)
            hook = way * bars.sides_m[0] * (len(bars.path) > 2)
            head = np.array([0, hook] if hook else [-1.5 * bars.diameter_m, 1.5 * bars.diameter_m])
            for at in faces[side] + way * view.offsets_m([bars]):
                for line in ([(at, low), (at, high)], *(np.column_stack([at + head, [z, z]]) for z in (low, high))):
                    canvas.line(np.array(line) * k, "bar")
    for side in sides[-1:]:
        offsets = np.concatenate([[0], np.sort(view.offsets_m(rail))])
        stops = np.column_stack([faces[side] + (2 * side - 1) * offsets, np.full(len(offsets), 3 / k)]) * k
        order = slice(None, None, 2 * side - 1)
        canvas.close_chain(stops[order], [cm(step) for step in np.diff(offsets)][order], np.array([0.0, 1.0]))
    for side in sides[:1]:
        for bars in rail:
            x = (faces[side] + (2 * side - 1) * view.offsets_m([bars]).max()) * k
            foot = (bars.points[:, 2].min() - top) * k
            canvas.line([(x, foot), (x, foot - 4)], "dimension")
            canvas.label(bars.mark, [(x, foot - 5.8)], target=(x, foot))
    left, low_mm, right, _ = np.array(concrete.bounds) * k
    canvas.chain([(right + 4, -site.slab.thickness_m * k), (right + 4, 0)], [cm(site.slab.thickness_m)], -1)
    canvas.text(say("section", "A"), (left + right) / 2, min(low_mm, canvas.bounds().bottom) - 3, bold=True)
    return canvas
