"""A page for each floor, all to one scale and in one place, so that turning the pages shows what differs."""

import math
from collections.abc import Iterator

import numpy as np
import shapely
from shapely import Geometry, LineString, box

from estribo.loads.gravity import Gravity
from estribo.model.architecture import Level
from estribo.model.loads import FloorLoads
from estribo.model.structure import Project, Storey
from estribo_adapters.preview.page import Page
from estribo_adapters.preview.plan import SYMBOLS, FloorPlan
from estribo_adapters.sheets.common.words import Words, level
from estribo_adapters.sheets.drawing.canvas import Canvas
from estribo_adapters.sheets.drawing.drawing import Drawing, Sheet
from estribo_adapters.sheets.drawing.font import width_mm, wrapped
from estribo_adapters.sheets.drawing.primitives import SMALL, Box

_NONE = Storey(name="", elevation_m=0.0)


def floor_pages(project: Project, gravity: Gravity, say: Words) -> Iterator[Sheet]:
    architecture, storeys = project.architecture, project.structure.storeys
    bounds = Box(*shapely.total_bounds(list(_shapes(project))).tolist())
    page, numbers = Page.holding(bounds.width, bounds.height), {storey.name: n for n, storey in enumerate(storeys)}
    bare = [Level(name=s.name, elevation_m=s.elevation_m) for s in storeys if not architecture.level(s.name)]
    for floor in sorted([*architecture.levels, *bare], key=lambda each: each.elevation_m):
        index = numbers.get(floor.name)
        storey, above = (_NONE, _NONE) if index is None else (*storeys, _NONE)[index : index + 2]
        loads = FloorLoads() if index is None else gravity.floors[index]
        canvas = Canvas()
        FloorPlan(canvas, page.k, project, floor, storey, above, loads, say).draw()
        _rulers(canvas, bounds, page.k)
        drawing, field = _key(page, say, on_ground=index == 0 and not storey.slabs), page.field
        dx = (field.left + field.right - (bounds.left + bounds.right) * page.k) / 2
        drawing.add(canvas, dx, (field.bottom + field.top - (bounds.bottom + bounds.top) * page.k) / 2)
        title = f"{floor.name}  {level(floor.elevation_m)}" + f"  ({say('no-storey')})" * (index is None)
        yield page.sheet(drawing, f"{title}  1:{page.scale}", architecture.name, say)


def _shapes(project: Project) -> Iterator[Geometry]:
    for floor in project.architecture.levels:
        yield from (floor.floor_shape, *(wall.line for wall in floor.walls), *(x.region.shape for x in floor.rooms))
    for storey in project.structure.storeys:
        yield from (*(column.shape for column in storey.columns), *(wall.line for wall in storey.walls))
        yield from (*(beam.line for beam in storey.beams), *(slab.region.shape for slab in storey.slabs))
    yield from (roof.region.shape for roof in project.architecture.roofs)


def _rulers(drawing: Drawing, bounds: Box, k: float) -> None:
    """The building's own axes, from which an engineer reads the positions to type."""
    step = next(step for step in (1, 2, 5, 10, 50, 100, 1000, 10_000) if step * k >= 9)
    for axis in (0, 1):
        low, high, beside = bounds[axis], bounds[axis + 2], bounds[1 - axis] * k - 11
        order = slice(None, None, 1 - 2 * axis)
        drawing.line(np.array([(low * k, beside), (high * k, beside)])[:, order], "context")
        for value in range(math.ceil(low / step) * step, math.floor(high) + 1, step):
            drawing.line(np.array([(value * k, beside), (value * k, beside - 1.2)])[:, order], "context")
            x, y = np.array([value * k, beside - 3.2])[order].tolist()
            drawing.text(str(value), x, y, align=-axis, pen="context")


def _key(page: Page, say: Words, on_ground: bool) -> Drawing:
    drawing, x = Drawing(), page.field.left
    for name, draw in SYMBOLS.items():
        draw(drawing, box(x, 16, x + 5, 18.5), LineString([(x, 17.25), (x + 5, 17.25)]))
        drawing.text(say(f"key-{name}"), x + 6.5, 17.25, align=1)
        x += 10 + width_mm(say(f"key-{name}"), SMALL)
    note = say("key-loads") + f" {say('key-ground')}" * on_ground
    for index, line in enumerate(wrapped(note, page.field.width, SMALL)):
        drawing.text(line, page.field.left, 12 - 3.4 * index, align=1)
    return drawing
