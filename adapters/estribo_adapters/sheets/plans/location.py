"""The location plan: columns and foundations on their axes, with the tables that set them out."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely import Geometry

from estribo.model.foundations.piles import Pile
from estribo.model.foundations.rafts import Raft, Strap
from estribo.model.foundations.strip_footings import stem_extent, strips_of
from estribo.model.geometry import Array, merged
from estribo.model.results import MemberResult, Results
from estribo.model.structure import Structure
from estribo_adapters.sheets.common.detail import Detail, verdict
from estribo_adapters.sheets.common.grid import Grid, grid_of
from estribo_adapters.sheets.common.grid_lines import chained, draw_grid, scale_with_axes, within
from estribo_adapters.sheets.common.plan import (
    Floor,
    around,
    draw_column,
    fixed_symbol,
    floors_of,
    name_member,
    scaled,
    sides_of,
    trace,
)
from estribo_adapters.sheets.common.split import Axis, plan_parts
from estribo_adapters.sheets.common.tables import lines_in
from estribo_adapters.sheets.common.words import Words, cm
from estribo_adapters.sheets.details.straps import draw_property_line
from estribo_adapters.sheets.drawing.canvas import Canvas, spread
from estribo_adapters.sheets.drawing.font import width_mm
from estribo_adapters.sheets.drawing.primitives import MEDIUM, SMALL, Text
from estribo_adapters.sheets.plans.location_tables import WORDS, listings
from estribo_adapters.sheets.plans.plan_walls import name_line
from estribo_adapters.sheets.plans.setting_out import locate_column
from estribo_adapters.sheets.plans.soil import boring_details

BORINGS_WITHIN_M = 0.5  # one farther out would push the plan off its sheet


def location_details(results: Results, say: Words) -> Iterator[Detail]:
    structure, say = results.project.structure, replace(say, own=WORDS)
    ground, strips = structure.storeys[0], strips_of(structure.footings)
    if not ground.columns and not strips:
        return
    floor, grid = floors_of(results)[ground.name], grid_of(structure)
    shape = merged([footing.shape for footing in structure.footings] + [column.shape for column in ground.columns])
    scale, subject = scale_with_axes(shape, say.paper), "location" if ground.columns else "strip-location"
    canvas, axes = _plan(results, floor, grid, shape, 1000 / scale, say)
    placement = results.project.architecture.placement
    x, y = placement.to_world(grid.origin)
    notes = [say("scale", scale), f"{say('origin-key')} {say('origin-at', x=x, y=y, angle=placement.angle_deg)}"]
    notes += [say("centroids")] * any(column.blades for column in ground.columns)
    notes += [say("strips-key")] * bool(strips)
    whole = Detail(subject=subject, name=say(subject), drawing=canvas, scales=(scale,))
    parts = chained(plan_parts(whole, notes, say, scaled(shape, 1000 / scale), axes), grid, shape, 1000 / scale)
    yield from parts
    # Short tables side by side fit under a wide plan.
    spare = say.paper.field.height - parts[-1].box.height - 12
    for listing in listings(results, floor, grid, say):
        fits = 3 * lines_in(spare - 4) >= len(listing.rows) and spare > 40
        yield from listing.details(subject, spare if fits else say.paper.field.height - 1)
    yield from (replace(one, subject=subject) for one in boring_details(results, say))


def _plan(
    results: Results, floor: Floor, grid: Grid, shape: Geometry, k: float, say: Words
) -> tuple[Canvas, list[Axis]]:
    canvas, structure = Canvas(), results.project.structure
    columns, strips = structure.storeys[0].columns, strips_of(structure.footings)
    pads, bounds = [one for one in structure.footings if one not in strips], np.reshape(shape.bounds, (2, 2))
    _draw_strips(canvas, structure, k)
    for footing in pads:
        trace(canvas, scaled(footing.shape, k), "outline")
        for part in footing.parts:
            _draw_part(canvas, floor[part.mark], k, say)
    for column in columns:
        draw_column(canvas, scaled(column.shape, k), "starts")
        fixed_symbol(canvas, *(grid.fixed[column.mark] * k).tolist())
    axes = draw_grid(canvas, grid, shape, k)
    _ordinates(canvas, grid, bounds, k, say)
    draw_property_line(canvas, results, bounds, k, say)
    for column in columns:
        locate_column(canvas, grid, column, k, grid.fixed[column.mark])
    for column in columns:
        text, under = f"{column.mark} {sides_of(column)}", structure.footing_under[column.mark]
        name_member(canvas, floor[column.mark], text, k, say, under.shape)
    for strip in strips:
        load = floor[strip.mark].design.forces.get("nk_max_kN_m")
        text = f"{strip.mark} {cm(strip.b_m)}x{cm(strip.h_m)}" + ("" if load is None else f" ({load:.0f} kN/m)")
        if width_mm(text, MEDIUM, True) > strip.axis.length_m * k:  # the table has the rest
            text = strip.mark
        name_line(canvas, floor[strip.mark], text, strip.axis, strip.b_m, k, say)
    for footing in pads:
        size = f" h={cm(footing.h_m)}" if isinstance(footing, Raft) else f" {cm(footing.a_m)}x{cm(footing.b_m)}"
        name_member(canvas, floor[footing.mark], footing.mark + size, k, say)
    _name_parts(canvas, [floor[part.mark] for footing in structure.footings for part in footing.parts], k, say)
    near = shapely.box(*bounds.ravel()).buffer(BORINGS_WITHIN_M, join_style="mitre")
    for boring in results.project.settings.borings:
        if boring.place and near.contains(spot := shapely.Point(boring.place)):
            canvas.circle(np.array(boring.place) * k, 1.2, "outline", filled=True)
            canvas.label(boring.name, around(scaled(spot, k).buffer(1.2).bounds, width_mm(boring.name, SMALL), SMALL))
    return canvas, axes


def _draw_strips(canvas: Canvas, structure: Structure, k: float) -> None:
    strips = strips_of(structure.footings)
    stems = [strip.axis.strip(strip.stem_m, *stem_extent(strip, structure)) for strip in strips]
    for stem in stems:
        trace(canvas, scaled(stem, k), "tint", filled=True)
    trace(canvas, scaled(merged(stems), k), "cut")
    trace(canvas, scaled(merged(strip.shape for strip in strips), k), "outline")


def _draw_part(canvas: Canvas, result: MemberResult, k: float, say: Words) -> None:
    pen = "alert" if verdict([result], say) else "hidden" if isinstance(result.member, Pile) else "outline"
    trace(canvas, scaled(_plan_of(result), k), pen)


def _name_parts(canvas: Canvas, parts: Sequence[MemberResult], k: float, say: Words) -> None:
    """A pile's mark only where there is room, since its table sets it out."""
    for result in parts:
        member, shape = result.member, scaled(_plan_of(result), k)
        middle, alert = np.array(shape.centroid.coords[0]), verdict([result], say)
        text = f"{member.mark} {cm(member.width_m)}x{cm(member.depth_m)}" if isinstance(member, Strap) else member.mark
        text = f"{text} {alert}".strip()
        spots = around(
            (shape if isinstance(member, Pile) else shape.centroid.buffer(3)).bounds, width_mm(text, SMALL), SMALL
        )
        optional = isinstance(member, Pile) and not alert
        canvas.label(
            text, spots, pen="alert" if alert else "text", target=None if optional else middle, optional=optional
        )


def _plan_of(result: MemberResult) -> shapely.Geometry:
    return shapely.union_all([solid.region.shape for solid in result.solids])


def _ordinates(canvas: Canvas, grid: Grid, bounds: Array, k: float, say: Words) -> None:
    """Each axis's distance from the origin, at the end that has no bubble."""
    for way, outward in ((0, -1), (1, 1)):
        order, edge = slice(None, None, -1 if way else 1), bounds[way, 1 - way] * k + 3 * outward
        stations = np.array(list(within(grid.families[0], way, *bounds[:, way]).values()))
        for station, written in zip(stations, spread(stations * k, [3.3] * len(stations)), strict=True):
            text, at = cm(station - grid.origin[way]), station * k
            path = [(at, edge), (at, edge + 3 * outward), (written, edge + 5 * outward)]
            canvas.line([point[order] for point in path], "dimension")
            x, y = [written, edge + outward * (6 + width_mm(text, SMALL) / 2)][order]
            canvas.texts.append(Text(text, x, y, angle_deg=0 if way else 90))
        first, last, row = stations[0] * k, stations[-1] * k + 7, edge + 2 * outward
        canvas.line([(first, row)[order], (last, row)[order]], "dimension")
        canvas.line(
            [p[order] for p in ((last, row), (last - 2, row + 0.6), (last - 2, row - 0.6))], "dimension", filled=True
        )
        canvas.label("XY"[way], [(last + 2.5, row)[order]], height=MEDIUM, bold=True)
    origin = grid.origin * k
    canvas.circle(origin, 2.2, "outline")
    spots = origin + np.array([(-9, -7), (-9, 7), (9, -7), (-12, -10)])
    label = canvas.label(say("origin"), spots, target=origin)
    if label and [label.x, label.y] in spots.tolist():  # else it has its leader
        canvas.line([origin, np.clip(origin, label.box[:2], label.box[2:])], "dimension")
