"""What a plan covers: its rooms and their walls, and the verandas, garages and pilotis that no walls close."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from shapely import Geometry, Polygon

from estribo.model.architecture import DrawnColumn
from estribo.model.geometry import Array, axes, merged, polygons
from estribo.model.plan import closed, filled, grown, opened
from estribo.nbr.live_loads import use_of
from estribo_adapters.dxf import lines
from estribo_adapters.dxf.areas import Label
from estribo_adapters.dxf.strips import Strips

REACH_M = 6.0  # the furthest that an open area is taken to run from its name, or from the building
MOUTH_M = 7.0


def walled(rooms: Sequence[Polygon], walls: Strips) -> Geometry:
    """The rooms, out to the far faces of their walls."""
    inside = merged(rooms)
    shapes = walls.bodies()
    i, j = shapely.STRtree(rooms).query(shapes, "dwithin", 0.1)
    round_rooms = shapely.buffer(np.array(rooms, dtype=object)[j], walls.width[i] + 0.07, join_style="mitre")
    whole = closed(merged([inside, *shapely.intersection(shapes[i], round_rooms)]), 0.16)
    return filled(opened(whole, 0.7))


def leaks(inside: Geometry, walls: Strips, screens: Strips) -> Iterator[Polygon]:
    """The enclosures whose walls have a gap: those walled nearly all round."""
    solid = merged([inside, *walls.bodies(0.06)])
    found, near = solid, grown(solid, 0.15)
    for sealed in (merged([solid, *screens.bodies(0.06)]), closed(solid, 2.6), closed(solid, MOUTH_M)):
        for pocket in polygons(opened(filled(sealed) - found, 0.8), 2.0):
            if (pocket.exterior & near).length > 0.8 * pocket.exterior.length:
                found = merged([found, pocket])
                yield from polygons(grown(pocket, 0.06))


def spanned(walls: Strips) -> Geometry:
    """For walls that close next to nothing: all that they stand round."""
    solid = merged(walls.bodies())
    near = opened(filled(closed(solid, MOUTH_M)), 0.8)
    return near if near.area > 0.6 * solid.convex_hull.area else solid.convex_hull


def under_columns(inside: Geometry, columns: Sequence[DrawnColumn], walls: Strips) -> Iterator[Geometry]:
    """Between the columns that stand outside, and back to the walls."""
    near = grown(inside, 0.2)
    outside = np.array([column.shape for column in columns if not near.intersects(column.shape)], dtype=object)
    # Those in a long wall are the piers of a boundary wall.
    outside = np.delete(outside, shapely.STRtree(walls[walls.length > 8].bodies()).query(outside, "intersects")[0])
    for own in lines.members(lines.groups(len(outside), *shapely.STRtree(outside).query(outside, "dwithin", 8.5))):
        links = [
            shapely.shortest_line(shapely.points(corner), inside) for corner in shapely.get_coordinates(outside[own])
        ]
        hull = shapely.GeometryCollection([*outside[own], *links]).convex_hull
        yield from polygons(opened(hull - inside, 0.8), 1.0)


def balconies(inside: Geometry, labels: Sequence[Label], edges: Array) -> Iterator[Geometry]:
    """A balcony is what its railing, or the edge of its floor, closes against the building."""
    for label in labels:
        if use_of(label.name, "residential") != "home-balcony" or inside.contains(label.at):
            continue
        drawn = lines.bodies(edges, 0.02, 0.05)
        drawn = drawn[shapely.dwithin(drawn, label.at, 2 * REACH_M) & ~shapely.within(drawn, inside)]
        if lines.is_tangle(drawn):
            continue
        rims = merged([grown(inside, 0.06), *drawn])
        for face in polygons(filled(rims) - rims, 1.0):
            if face.contains(label.at) and face.dwithin(inside, 0.1) and grown(inside, 3.0).contains(face):
                yield from polygons(grown(filled(face), 0.07) - inside, 1.0)


def round_labels(
    inside: Geometry, walls: Strips, labels: Sequence[Label], edges: Array, angle_deg: float
) -> Iterator[Geometry]:
    """A named area that is not closed runs to the next walls, and otherwise as far as the building does."""
    turn = axes(angle_deg)
    solid = merged([inside, *walls.bodies()])
    inner = shapely.get_coordinates(inside) @ turn.T
    tips = walls.axis[walls.length > 0.9].reshape(-1, 2) @ turn.T
    drawn = shapely.multilinestrings(shapely.linestrings(edges))
    found = inside
    for label in labels:
        if label.kind not in ("room", "covered") or found.contains(label.at) or not inside.dwithin(label.at, REACH_M):
            continue
        at = turn @ shapely.get_coordinates(label.at)[0]
        known = np.concatenate([inner, tips[np.hypot(*(tips - at).T) < REACH_M]])
        low, high = known.min(axis=0), known.max(axis=0)
        is_beyond = bool(((at < low + 0.5) | (at > high - 0.5)).any())
        if is_beyond and label.kind == "room":  # the name of a small room, or one in a table
            continue
        box, met = [], 0
        for sign, axis in ((-1, 0), (-1, 1), (1, 0), (1, 1)):
            limit = sign * ((high if sign > 0 else low)[axis] - at[axis])
            ray = shapely.LineString([at @ turn, at @ turn + sign * max(limit, REACH_M) * turn[axis]])
            wall = np.nan_to_num(label.at.distance(ray & solid), nan=np.inf)
            crossed = sorted(x for x in shapely.distance(label.at, shapely.get_parts(ray & drawn)) if x > 0.3)
            if limit > 0.5:  # the last line short of the building's own end is the floor's edge
                limit = limit if wall <= limit else max((x for x in crossed if x <= limit + 0.1), default=limit)
            else:
                limit = min(crossed, default=1.0)
            met += wall < REACH_M
            box.append(at[axis] + sign * min(wall, limit))
        shape = Polygon(shapely.get_coordinates(shapely.box(*box)) @ turn)
        parts = [part for part in polygons(opened(shape - found, 0.8), 1.5) if part.dwithin(label.at, 0.1)]
        if parts and parts[0].dwithin(found, 0.3) and met >= (1 if label.kind == "covered" else 3):
            found = merged([found, *parts])
            yield from parts
