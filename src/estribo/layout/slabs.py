"""The slab panels between a level's beams, as thick as they were drawn or else of a first thickness."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

import numpy as np
import shapely
from shapely import Geometry, Polygon

from estribo.layout.beams import BeamPlan
from estribo.layout.grid import Run
from estribo.layout.members import rounded_up
from estribo.layout.network import cells, lines_of
from estribo.model.architecture import DrawnSlab
from estribo.model.geometry import GRID_M, Region, Segment, merged, polygons
from estribo.model.plan import filled, grown, opened
from estribo.model.settings import Settings
from estribo.model.structure import Slab
from estribo.nbr.durability import cover_m

SMALLEST_HOLE_M2 = 0.1  # bars are only moved aside for a smaller one
WIDEST_MARGIN_M = 0.3  # between the floor's edge and the axis of a beam beyond it
TO_THE_EDGE_M = 0.6  # a beam that ends this near the floor's edge still parts two panels


@dataclass(frozen=True, kw_only=True)
class _Floor:
    """All that decides a level's panels, so that equal levels are divided once."""

    shape: Geometry
    walls: Geometry
    concrete: Geometry  # of the drawn members
    runs: tuple[Run, ...]
    in_frame: bool
    flat_on: tuple[Polygon, ...] | None  # the columns, if it was drawn as a flat slab


def first_slabs(level: BeamPlan, settings: Settings) -> Iterator[Slab]:
    least = 0.10 if cover_m(member="slab", exposure=settings.concrete.exposure) <= 0.025 else 0.12
    plan, given = level.plan, level.plan.given
    floor = _Floor(
        shape=plan.floor,
        walls=plan.walls,
        concrete=merged(given.bodies),
        runs=(*level.runs, *given.links),
        in_frame=given.in_frame,
        flat_on=tuple(column.shape for column in given.columns) if given.flat else None,
    )
    return (_as_drawn(slab, plan.level.slabs) if given.in_frame else slab for slab in _panels(floor, least))


@lru_cache(maxsize=16)
def _panels(floor: _Floor, least_m: float) -> list[Slab]:
    closed_cells = cells(floor.runs)
    outer = (_open_panels if floor.in_frame else _cantilevers)(floor, merged(closed_cells))
    return [
        _slab(shape, max(least_m, thickness_m))
        for shape, thickness_m in (*_closed_panels(floor, closed_cells), *outer)
        if floor.concrete.is_empty or opened(shape - floor.concrete, 0.1).area > 0.15
    ]


def drawn_in(slab: Slab, drawn: Sequence[DrawnSlab]) -> dict[DrawnSlab, float]:
    """The drawn slabs that are a real part of a panel, with the area that each shares with it."""
    return {drawn[index]: area for index, area in _shares(slab.region, tuple(each.region for each in drawn))}


@lru_cache(maxsize=1024)
def _shares(panel: Region, regions: tuple[Region, ...]) -> list[tuple[int, float]]:
    shapes = [region.shape for region in regions]
    areas = shapely.area(shapely.intersection(shapes, panel.shape))
    least = np.minimum(0.15 * panel.shape.area, 0.5 * shapely.area(shapes))
    return [(index, round(areas[index], 4)) for index in np.flatnonzero(areas > least).tolist()]


def _as_drawn(slab: Slab, drawn: Sequence[DrawnSlab]) -> Slab:
    shares = drawn_in(slab, drawn)
    if sum(shares.values()) < 0.4 * slab.region.shape.area:
        return slab
    guids = tuple(sorted({guid for each in shares for guid in each.source_guids}))
    thickness_m = max(shares, key=lambda each: (shares[each], each.thickness_m)).thickness_m
    return replace(slab, thickness_m=thickness_m, origin="architect", source_guids=guids)


def _closed_panels(level: _Floor, closed_cells: Sequence[Polygon]) -> Iterator[tuple[Polygon, float]]:
    """One in each cell that is mostly floor. A drawn frame has no beams round its voids, so there any floor counts."""
    floor, share = level.shape, 0.0 if level.in_frame else 0.5
    for cell in closed_cells:
        if (cell & floor).area > share * cell.area and not grown(cell, -0.1).is_empty:
            gaps = polygons(opened(cell - floor, 0.15), SMALLEST_HOLE_M2)
            holes = merged(gap for gap in gaps if not _is_margin(gap, floor))
            for part in [cell] if holes.is_empty else polygons(opened(cell - holes, 0.45), 0.2):
                yield part, 2 * shapely.maximum_inscribed_circle(part, 0.02).length / 45


def _is_margin(gap: Polygon, floor: Geometry) -> bool:
    """A floor drawn to the inner face of a thick wall stops short of the beam under that wall, yet rests on it."""
    return opened(gap, WIDEST_MARGIN_M).is_empty and not filled(floor).contains(gap.point_on_surface())


def _cantilevers(level: _Floor, inside: Geometry) -> Iterator[tuple[Polygon, float]]:
    for part in polygons(opened(level.shape - inside, 0.3), 0.2):
        if opened(part - level.walls, 0.1).area > 0.15 and part.distance(inside) < 0.01:
            yield part, shapely.distance(inside, shapely.points(shapely.get_coordinates(part))).max() / 11


def _open_panels(level: _Floor, inside: Geometry) -> Iterator[tuple[Polygon, float]]:
    """Floor outside the cells of a drawn frame: cantilevers, and slabs that span one way between its beams."""
    runs, flat = level.runs, level.flat_on is not None
    parts = polygons(opened(level.shape - inside, 0.3), 0.2) if runs or flat else []
    holding = shapely.GeometryCollection([*lines_of(runs), *(level.flat_on or ())])
    lines = lines_of([_run_on(run, runs) for run in runs], 0.02) if parts and not flat else []
    for part in parts:
        cuts = shapely.union_all([part.boundary, *lines], grid_size=GRID_M)
        for piece in polygons(shapely.polygonize([cuts]), 0.2):
            is_floor = part.contains(piece.point_on_surface()) and opened(piece - level.walls, 0.1).area > 0.15
            if is_floor and piece.dwithin(holding, 0.01):
                tips = shapely.points(shapely.get_coordinates(piece))
                width_m = 2 * shapely.maximum_inscribed_circle(piece, 0.02).length
                yield piece, max(shapely.distance(holding, tips).max() / 11, width_m / 35)


def _run_on(run: Run, runs: Sequence[Run]) -> Run:
    """Longer at each end that meets no other beam."""
    others = lines_of([other for other in runs if other is not run])
    first, last = (TO_THE_EDGE_M * (not shapely.dwithin(others, end, 0.03).any()) for end in shapely.points(run.ends))
    return Run(run.axis, run.from_m - first, run.to_m + last)


def _slab(shape: Geometry, thickness_m: float) -> Slab:
    region = Region.of(shapely.simplify(shape, 0.01))
    edges = (Segment(start=a, end=b) for a, b in pairwise(region.outline + region.outline[:1]))
    angle = (max(edges, key=lambda edge: round(edge.length_m, 2)).angle_deg + 45) % 90 - 45
    thickness = rounded_up(thickness_m - 0.003, 0.01)
    return Slab(mark="", region=region, thickness_m=thickness, angle_deg=round(angle, 2) if abs(angle) > 0.3 else 0.0)
