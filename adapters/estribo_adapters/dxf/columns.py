"""Drawn columns: any closed shape on a column layer, and on the wall layers what is too stout to be a wall."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from shapely import Polygon, STRtree

from estribo.model.architecture import DrawnColumn
from estribo.model.geometry import Array, Segment, merged, polygons
from estribo.model.plan import grown
from estribo_adapters.dxf import limits, lines
from estribo_adapters.dxf.sheet import Sheet
from estribo_adapters.dxf.strips import Strips

THINNEST_M, LONGEST_M = 0.115, 2.5
STOUT_M = (0.175, 0.85)
PROUD_M = 0.07  # by which a column on the wall layer is thicker than the walls that meet it


def find_columns(sheet: Sheet, strips: Strips, fills: Sequence[Polygon]) -> tuple[list[DrawnColumn], list[Polygon]]:
    """Also gives the shapes on a column layer that are neither rectangles nor circles."""
    faces = _faces(sheet.lines.ends[(sheet.role == "column") & ~sheet.dashed])
    shapes = polygons(merged(Polygon(face.exterior) for face in faces if face.area < 4), THINNEST_M**2)
    found = [(shape, _column(shape)) for shape in shapes]
    columns = [column for _, column in found if column]
    odd = [shape for shape, column in found if not column]
    if columns or sheet.guess.single:
        return columns, odd
    columns = list(_stout(sheet, strips, fills))
    if not sheet.guess.named:  # among fittings, a square is a column only if it is filled or has its like
        sizes = [(round(c.bx_m * c.by_m, 2), c.round) for c in columns]
        solid, tree = STRtree(fills), STRtree([c.shape for c in columns])
        columns = [
            column
            for column, size in zip(columns, sizes, strict=True)
            if len(tree.query(column.shape, "dwithin", 1.2)) == 1
            if len(solid.query(column.shape.centroid, "within")) or (sizes.count(size) >= 4 and not column.round)
        ]
    taken = STRtree([column.shape for column in columns])
    return columns + [c for c in _filled_in_walls(strips, fills) if not len(taken.query(c.shape, "intersects"))], odd


def _filled_in_walls(strips: Strips, fills: Sequence[Polygon]) -> list[DrawnColumn]:
    """Where the walls are hollow, the short pieces that are filled."""
    columns = [c for c in map(_column, fills) if c and 0.185 < max(c.bx_m, c.by_m) < 1.3]
    is_hollow = sum(fill.area for fill in fills) < 0.3 * (strips.length * strips.width).sum()
    return columns if is_hollow and len(columns) >= max(4, 0.7 * len(fills)) else []


def _faces(ends: Array) -> list[Polygon]:
    size = lines.lengths(ends)
    ends = lines.distinct(ends[(size > 0.002) & (size < limits.PLAN_M)])
    drawn = shapely.linestrings(lines.between(ends, lines.lengths(ends)[:, None] * (0, 1) + (-0.002, 0.002)))
    if lines.is_tangle(drawn):
        return []
    return polygons(shapely.polygonize(shapely.get_parts(shapely.union_all(drawn))))


def _stout(sheet: Sheet, strips: Strips, fills: Sequence[Polygon]) -> Iterator[DrawnColumn]:
    walls = strips[strips.length > STOUT_M[1]]
    tree, fronts = STRtree(walls.bodies()), STRtree(lines.bodies(walls.axis, 0.02, 3.0))
    faces = _faces(sheet.lines.ends[(sheet.role == "wall") & ~sheet.filled])
    thin = [face for face in (*faces, *fills) if face.area < 0.22 * face.length]
    usual = float(np.median(walls.width)) if len(walls) else 0.0
    for body in polygons(merged(thin)):
        depth = max(usual + PROUD_M, STOUT_M[0]) / 2
        whole = _column(body)
        for column in [whole] if whole else map(_column, polygons(grown(grown(body, -depth), depth))):
            if column is None:
                continue
            short, long = sorted((column.bx_m, column.by_m))
            met = walls.width[tree.query(column.shape, "dwithin", 0.1)]
            in_line = walls.width[fronts.query(column.shape, "intersects")]  # a pier between two windows
            is_proud = short > met.max(initial=0) + PROUD_M and not (np.abs(in_line - short) < 0.02).any()
            if STOUT_M[0] <= short and long <= min(STOUT_M[1], (3 if whole else 1.5) * short) and is_proud:
                yield column


def _column(shape: Polygon) -> DrawnColumn | None:
    box = shapely.oriented_envelope(shape)
    a, b, c = ((x, y) for x, y in shapely.get_coordinates(box)[:3].tolist())
    side, other = Segment(start=a, end=b), Segment(start=b, end=c)
    if min(side.length_m, other.length_m) < THINNEST_M or max(side.length_m, other.length_m) > LONGEST_M:
        return None
    centre = (box.centroid.x, box.centroid.y)
    if shape.area > 0.97 * shapely.minimum_bounding_circle(shape).area:
        diameter = round(2 * float(shapely.minimum_bounding_radius(shape)), 2)
        return DrawnColumn(centre=centre, bx_m=diameter, by_m=diameter, round=True)
    if shape.area < 0.9 * box.area:
        return None
    bx_m, by_m = round(side.length_m, 2), round(other.length_m, 2)
    return DrawnColumn(centre=centre, bx_m=bx_m, by_m=by_m, angle_deg=side.angle_deg)
