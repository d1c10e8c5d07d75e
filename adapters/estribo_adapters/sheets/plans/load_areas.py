"""For each distinct floor, a plan of its slabs' load areas and one of its columns' tributary areas."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import starmap

import numpy as np
import shapely
from shapely import Geometry

from estribo.loads.hand_check import hand_check
from estribo.model.framing import Framing
from estribo.model.geometry import Array, Region, axes, merged
from estribo.model.loads import ColumnArea, SlabArea, StoreyAreas, WallArea, WallGroup
from estribo.model.results import Results
from estribo.model.structure import Beam, Storey, Structure
from estribo.model.walls import BearingWall
from estribo_adapters.sheets.common import plan
from estribo_adapters.sheets.common.bars import grouped
from estribo_adapters.sheets.common.detail import Detail, verdict
from estribo_adapters.sheets.common.grid import Grid, grid_of
from estribo_adapters.sheets.common.grid_lines import draw_grid
from estribo_adapters.sheets.common.levels import named
from estribo_adapters.sheets.common.plan import scaled, trace
from estribo_adapters.sheets.common.split import plan_parts, plan_scale
from estribo_adapters.sheets.common.tables import lines_in, table
from estribo_adapters.sheets.common.words import Words
from estribo_adapters.sheets.drawing.canvas import OVERPRINT, Canvas, readable
from estribo_adapters.sheets.drawing.font import width_mm
from estribo_adapters.sheets.drawing.primitives import SMALL, TEXT_BOX, Text
from estribo_adapters.sheets.plans.callouts import Way
from estribo_adapters.sheets.plans.plan_walls import beside, draw_walls

SLABS_SCALES, COLUMNS_SCALES = (75, 100), (100, 200)  # the largest used, and the one at which a plan is split
OFF_AXIS_MM = (3.0, 6.5, 10.0)  # the rows beside a support in which its label may stand
ALONG_SUPPORT = np.array([(share, side) for share in np.linspace(0.1, 0.9, 9) for side in (1, -1)])
BESIDE_SUPPORT = np.array([(share, row) for row in OFF_AXIS_MM for share in (0.5, 0.4, 0.6, 0.3, 0.7)])
OVERHANG_MM = 1.5  # of a label, past its area
SMALLEST_LABELLED_M2 = 0.25
LEADER_ROWS = (-1, 1, -2, 2, -3, 3, -4, 4)
LEADER_TOLL = 15  # in ink, for each place further off


def load_area_details(results: Results, say: Words) -> Iterator[Detail]:
    structure, members, grid = results.project.structure, plan.floors_of(results), grid_of(results.project.structure)
    checked = zip(structure.storeys, hand_check(structure, results.loads), strict=True)
    floors = [(storey, areas) for storey, areas in checked if storey.slabs]

    def alerts(same: Sequence[Storey], marks: Iterable[str]) -> dict[str, str]:
        return {mark: verdict((members[storey.name][mark] for storey in same), say) for mark in marks}

    # A flat slab hands no area to a beam, so its plan would be blank.
    borne = [floor for floor in floors if any(area.support for area in floor[1].slabs)]
    for group in grouped(borne, lambda floor: tuple((a.slab, a.support, a.regions, _text(a)) for a in floor[1].slabs)):
        same, slabs, scale = [storey for storey, _ in group], group[0][1].slabs, _scale(group[0][0], SLABS_SCALES, say)
        canvas = _slab_plan(same[0], slabs, alerts(same, (area.slab for area in slabs)), 1000 / scale)
        totals = np.sum([(area.area_m2, area.dead_kn, area.live_kn) for area in slabs], axis=0)
        yield from _details(
            "slab-areas",
            canvas,
            structure,
            grid,
            same,
            scale,
            [say("slab-areas-key"), say("slab-areas-total", *totals)],
            say,
        )
    # Walls take their share by their lines, so a floor that has any gets no plan of columns' areas.
    framed = [floor for floor in floors if not floor[0].walls]
    for group in grouped(framed, lambda floor: tuple((area.column, area.regions) for area in floor[1].columns)):
        same, columns, scale = (
            [storey for storey, _ in group],
            group[0][1].columns,
            _scale(group[0][0], COLUMNS_SCALES, say),
        )
        canvas = _column_plan(same[0], columns, alerts(same, (area.column for area in columns)), 1000 / scale)
        yield from _details("column-areas", canvas, structure, grid, same, scale, [say("column-areas-key")], say)
    for storey, areas in [floor for floor in floors if floor[0].walls][:1]:
        scale = _scale(storey, SLABS_SCALES, say)
        canvas = _group_plan(storey, areas.groups, 1000 / scale)
        yield from _details("wall-loads", canvas, structure, grid, [storey], scale, [say("wall-loads-key")], say)
        yield from _wall_tables(storey, areas, say)


def _group_plan(storey: Storey, groups: Sequence[WallGroup], k: float) -> Canvas:
    canvas = Canvas(masks=True)  # the axes come later
    draw_walls(canvas, Framing.of(storey), k)
    piers = [(f"G{number}", pier) for number, group in enumerate(groups, 1) for pier in group.piers]
    for name, pier in piers:
        spots, middle = beside(pier, 0.1, k, width_mm(name, SMALL)), pier.at(pier.length_m / 2) * k
        canvas.label(name, spots, pier.angle_deg, bold=True, target=middle, optional=pier.length_m * k < 6)
    for wall in storey.walls:
        canvas.label(
            wall.mark, beside(wall, 0.1, k, width_mm(wall.mark, SMALL)), wall.angle_deg, pen="context", optional=True
        )
    return canvas


def _wall_tables(storey: Storey, areas: StoreyAreas, say: Words) -> Iterator[Detail]:
    lengths, lines = {wall.mark: wall.length_m for wall in storey.walls}, lines_in(say.paper.field.height / 2)
    kinds: dict[str, list[tuple[str, float, WallArea | WallGroup]]] = {
        "wall-table": [(one.wall, lengths[one.wall], one) for one in areas.walls],
        "group-table": [(f"G{number}", one.length_m, one) for number, one in enumerate(areas.groups, 1)],
    }
    for key, found in kinds.items():
        rows = [(name, f"{long:.2f}", f"{x.dead_kn / long:.1f}", f"{x.live_kn / long:.1f}") for name, long, x in found]
        for at in range(0, len(rows), lines):
            drawing = table(say(key), say("wall-heads"), (18, 16, 16, 16), rows[at : at + lines])
            yield Detail(subject="wall-loads", name=say(key), drawing=drawing)


def _scale(storey: Storey, scales: tuple[int, int], say: Words) -> int:
    left, bottom, right, top = Framing.of(storey).concrete_shape.bounds
    return plan_scale(right - left, top - bottom, say.paper, *scales)


def _details(
    subject: str,
    canvas: Canvas,
    structure: Structure,
    grid: Grid,
    same: Sequence[Storey],
    scale: int,
    notes: list[str],
    say: Words,
) -> list[Detail]:
    names, shape, k = tuple(storey.name for storey in same), Framing.of(same[0]).concrete_shape, 1000 / scale
    title, notes = f"{say(subject)}: {named(same, structure.storeys)}", [say("scale", scale), *notes]
    draw_grid(canvas, grid, shape.envelope.buffer(3 / k), k, chains=False, across=False)
    whole = Detail(subject=subject, name=title, drawing=canvas, scales=(scale,), storeys=names)
    return plan_parts(whole, notes, say, scaled(shape, k))


def _lines(storey: Storey) -> list[Beam | BearingWall]:
    return [*storey.beams, *storey.walls]


def _frame(storey: Storey, k: float, pen: str) -> Canvas:
    """Beams and walls are drawn as their axes, from which the areas are measured."""
    canvas = Canvas()
    for beam in _lines(storey):
        canvas.line(np.multiply((beam.start, beam.end), k), pen)
    for column in storey.columns:
        canvas.line(shapely.get_coordinates(column.shape) * k, "cut", filled=True)
    return canvas


def _slab_plan(storey: Storey, areas: Sequence[SlabArea], alerts: Mapping[str, str], k: float) -> Canvas:
    canvas = _frame(storey, k, "cut")
    shapes = [_on_paper(area.regions, k) for area in areas]
    for area, shape in zip(areas, shapes, strict=True):
        first = len(canvas.lines)
        trace(canvas, shape, "dimension")
        if area.support and area.support.fixed:
            if len(canvas.lines) == first + 1:
                canvas.line(canvas.lines[first].points, "tint", filled=True)
            else:
                plan.fill(canvas, shape, "tint")
    plan.cross_voids(canvas, scaled(Framing.of(storey).outline_shape, k))
    for area, shape in sorted(zip(areas, shapes, strict=True), key=lambda pair: -pair[0].area_m2):
        if not shape.is_empty:
            _label(canvas, area, shape, k)
    for slab in storey.slabs:
        _name(canvas, slab.mark, alerts[slab.mark], scaled(slab.region.shape, k))
    for beam in _lines(storey):
        spots = k * beam.at(0) + ALONG_SUPPORT * (k * beam.length_m, 2.4) @ axes(beam.angle_deg)
        canvas.label(beam.mark, spots, beam.angle_deg, pen="context", optional=True)
    for column in storey.columns:
        plan.hint_column(canvas, column, k)
    return canvas


def _text(area: SlabArea) -> str:
    if area.support is None:
        return f"{area.area_m2:.2f} m²"
    length = area.support.length_m
    return f"{area.area_m2:.2f} ({area.dead_kn / length:.1f}+{area.live_kn / length:.1f})"


def _label(canvas: Canvas, area: SlabArea, shape: Geometry, k: float) -> None:
    """Along its support. A label that did not lie in its own area would be misread, so it gets a leader."""
    text, support = _text(area), area.support
    if support is None:
        canvas.label(text, plan.inside(shape, 8.0))
        return
    ends = np.outer((-1, 1), (width_mm(text, SMALL) / 2 - OVERHANG_MM) * support.along)

    def fitting(spots: Array) -> Array:
        return spots[shapely.contains_xy(shape, *(spots[:, None] + ends).T).all(axis=0)]

    spots = fitting(k * support.at(0) + BESIDE_SUPPORT * (k * support.length_m, 1) @ axes(support.angle_deg))
    if len(spots) or len(spots := fitting(inside := plan.inside(shape, 8.0))):
        canvas.label(text, spots, support.angle_deg)
    elif area.area_m2 >= SMALLEST_LABELLED_M2:
        _on_leader(canvas, text, inside[0], support.angle_deg)


def _on_leader(canvas: Canvas, text: str, target: Array, angle_deg: float) -> None:
    (x, y), (a, b) = target.tolist(), (width_mm(text, SMALL) / 2 + 0.4, SMALL * TEXT_BOX / 2)
    way = Way.of(readable(angle_deg))
    steps = sorted(
        ((u * (a + 1), v * 4.5) for u in (0, -1, 1) for v in LEADER_ROWS), key=lambda step: math.hypot(*step)
    )
    spots = [(x + dx, y + dy) for dx, dy in starmap(way.at, steps)]
    best, cost = canvas.clearest(spots, 2 * a, 2 * b, way.angle_deg, LEADER_TOLL)
    if cost < OVERPRINT:
        canvas.texts.append(Text(text, *spots[best], SMALL, way.angle_deg, masks=True))
        u, v = steps[best]
        dx, dy = way.at(u - min(max(u, -a), a), v - min(max(v, -b), b))
        canvas.line([(x, y), (x + dx, y + dy)], "dimension")
        canvas.circle((x, y), 0.4, "dimension", filled=True)


def _column_plan(storey: Storey, areas: Sequence[ColumnArea], alerts: Mapping[str, str], k: float) -> Canvas:
    canvas = _frame(storey, k, "axis")
    drawn = [(area, _on_paper(area.regions, k)) for area in areas if area.regions]
    for _, shape in drawn:
        trace(canvas, shape, "outline")
    for area, shape in drawn:
        _name(canvas, f"{area.column} {area.area_m2:.1f} m²", alerts[area.column], shape)
    return canvas


def _name(canvas: Canvas, text: str, alert: str, shape: Geometry) -> None:
    canvas.label(f"{text} {alert}".strip(), plan.inside(shape, 8.0), bold=True, pen="alert" if alert else "text")


def _on_paper(regions: Sequence[Region], k: float) -> Geometry:
    if len(regions) == 1 and not regions[0].holes:
        return shapely.polygons(np.array(regions[0].outline) * k)
    return scaled(merged(region.shape for region in regions), k)
