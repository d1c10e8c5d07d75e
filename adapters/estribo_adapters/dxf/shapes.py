"""The straight pieces of one entity, seen from above, in the coordinates of the block that holds it."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import shapely
from ezdxf import path
from ezdxf.math import OCS, bulge_to_arc

from estribo.model.geometry import Array, polygons
from estribo_adapters.dxf import limits

STEP = math.radians(7.5)
MOST_POINTS = 500  # of a spline that is worked out, or a polyline that is given its width
FILLS = ("HATCH", "MPOLYGON", "SOLID", "TRACE")
CURVES = ("LINE", "ARC", "CIRCLE", "LWPOLYLINE", "POLYLINE", "ELLIPSE", "SPLINE", "3DFACE")


def outlines(entity: Any) -> Iterator[tuple[Array, bool]]:
    """Chains of points, and whether each is the edge of something filled."""
    kind, dxf = entity.dxftype(), entity.dxf
    if kind == "LINE":
        yield np.array([dxf.start.xyz[:2], dxf.end.xyz[:2]]), False
    elif kind == "CIRCLE":
        yield _seen(entity, _arc(dxf.center, dxf.radius, 0.0, math.tau)), False
    elif kind == "ARC":
        sweep = math.radians((dxf.end_angle - dxf.start_angle) % 360 or 360)
        yield _seen(entity, _arc(dxf.center, dxf.radius, math.radians(dxf.start_angle % 360), sweep)), False
    elif kind == "LWPOLYLINE":
        rows = [(x, y, a or dxf.const_width, b or dxf.const_width, bulge) for x, y, a, b, bulge in entity.get_points()]
        yield from _polyline(entity, rows, entity.closed)
    elif kind == "POLYLINE" and entity.is_2d_polyline:
        a, b = dxf.default_start_width, dxf.default_end_width
        vertices = (vertex.dxf for vertex in entity.vertices if not vertex.dxf.flags & 16)  # not a spline's frame
        rows = [(v.location.x, v.location.y, v.start_width or a, v.end_width or b, v.bulge) for v in vertices]
        yield from _polyline(entity, rows, entity.is_closed)
    elif kind in ("HATCH", "MPOLYGON"):
        for edge in entity.paths:
            if hasattr(edge, "vertices"):
                points = _bulged([(x, y, 0, 0, bulge) for x, y, bulge in edge.vertices], closed=True)
            else:
                points = np.concatenate([_edge(piece) for piece in edge.edges] or [np.empty((0, 2))])
            yield _seen(entity, np.concatenate([points, points[:1]])), True
    elif kind == "SPLINE" and (points := _through(entity, dxf.degree)).size:
        yield points, False
    else:
        yield _flattened(path.make_path(entity)), kind in FILLS


def _arc(centre: Sequence[float], radius: float, start: float, sweep: float) -> Array:
    """Divided at fixed bearings, so that the two faces of a curved wall give parallel pieces."""
    low, high = sorted((start, start + sweep))
    inner = np.arange(math.ceil(low / STEP + 0.05), math.floor(high / STEP - 0.05) + 1) * STEP
    angles = np.concatenate([[low], inner, [high]])[:: 1 if sweep > 0 else -1]
    return abs(radius) * np.column_stack([np.cos(angles), np.sin(angles)]) + (centre[0], centre[1])


def _bulged(rows: Sequence[Sequence[float]], closed: bool) -> Array:
    rows = [*rows, *rows[:1]] if closed else rows
    points = [row[:2] for row in rows[:1]]
    for here, there in zip(rows, rows[1:], strict=False):
        if abs(here[4]) > 1e-3 and here[:2] != there[:2]:
            centre, _, _, radius = bulge_to_arc(here[:2], there[:2], here[4])
            start = math.atan2(here[1] - centre.y, here[0] - centre.x)
            points += _arc((centre.x, centre.y), radius, start, 4 * math.atan(here[4]))[1:-1].tolist()
        points.append(there[:2])
        limits.require(len(points), limits.LINES, "lines once its curves are divided")
    return np.array(points, dtype=float).reshape(-1, 2)


def _polyline(entity: Any, rows: Sequence[Sequence[float]], closed: bool) -> Iterator[tuple[Array, bool]]:
    """A width may be a wall's or only a pen's, so both the line and the band are given."""
    points = _bulged(rows, closed)
    yield _seen(entity, points), False
    widths = np.array([row[2:4] for row in rows]).reshape(-1, 2)[: None if closed else -1]
    if (
        not 2 <= len(points) <= 4 * MOST_POINTS
        or not widths.any()
        or not (np.abs(points) < 1e15).all()
        or not (np.abs(widths) < 1e15).all()
    ):
        return
    if np.ptp(widths) == 0:
        runs = [(points, widths[0, 0])]
    else:  # one that tapers is an arrow
        ends = zip(rows, [*rows[1:], rows[0]], widths, strict=False)
        runs = [(_bulged([here, there], closed=False), a) for here, there, (a, b) in ends if a == b]
    for run, width in runs:
        band = shapely.LineString(run).buffer(width / 2, cap_style="flat", join_style="mitre")
        for ring in shapely.get_rings(polygons(band, 0.0)) if not band.is_empty else ():
            yield _seen(entity, shapely.get_coordinates(ring)), True


def _edge(edge: Any) -> Array:
    if hasattr(edge, "radius"):
        sweep = math.radians((edge.end_angle - edge.start_angle) % 360 or 360)
        points = _arc(tuple(edge.center), edge.radius, math.radians(edge.start_angle % 360), sweep)
        return points if edge.ccw else points[::-1]
    if hasattr(edge, "start"):
        return np.array([tuple(edge.start), tuple(edge.end)])
    curve = path.Path()
    if hasattr(edge, "major_axis"):
        path.add_ellipse(curve, edge.construction_tool())
        return _flattened(curve)[:: 1 if edge.ccw else -1]
    if (points := _through(edge, edge.degree)).size:
        return points
    path.add_spline(curve, edge.construction_tool())
    return _flattened(curve)


def _through(spline: Any, degree: int) -> Array:
    """The points that define a spline that would take too long to work out; otherwise none."""
    points = spline.control_points if len(spline.control_points) else spline.fit_points
    is_heavy = len(points) > MOST_POINTS or not 0 < degree < 12
    return np.array([tuple(point)[:2] for point in points if is_heavy]).reshape(-1, 2)


def _flattened(curve: path.Path) -> Array:
    size = float(np.ptp([point.xyz for point in curve.control_vertices()], axis=0).max()) if len(curve) else 0.0
    if not 0 < size < 1e12 or not abs(curve.start) < 1e9 * size:  # dividing it would never end
        return np.empty((0, 2))
    return np.array([point.xyz[:2] for point in curve.flattening(size / 200, segments=4)])


def _seen(entity: Any, points: Array) -> Array:
    """A mirrored entity keeps its points in a plane of its own."""
    normal = entity.dxf.extrusion
    if normal.x == normal.y == 0 and normal.z >= 0:
        return points
    plane = OCS(normal)
    return points @ np.array([plane.ux.xyz[:2], plane.uy.xyz[:2]])
