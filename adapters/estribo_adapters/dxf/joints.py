"""Run the pieces of wall on to one another: into corners, and across doors and windows."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Polygon

from estribo.model.geometry import Array, Indices, Mask
from estribo_adapters.dxf import lines
from estribo_adapters.dxf.arcs import leaves_of
from estribo_adapters.dxf.marks import Marks
from estribo_adapters.dxf.strips import Strips

JOINT_M = 0.36  # a shorter gap is no opening
DOOR_M, PASSAGE_M, WIDEST_M = 1.3, 2.1, 8.0


@dataclass(frozen=True)
class _Hits:
    """What each end of a strip meets first, straight ahead."""

    ray: Array  # one metre long, from that end
    width: Array
    end: Indices  # twice the strip's number, and one more for its far end
    clear: Array  # the distance to the other's face
    reach: Array  # to its axis, or to its far face at a corner
    facing: Mask  # it is the end of a wall in the same line


def jointed(strips: Strips, columns: Sequence[Polygon] = ()) -> Strips:
    hits = _hits(strips, columns, -0.3, 1.0)
    near = hits.clear <= JOINT_M
    axis = strips.axis.copy()
    axis.reshape(-1, 2)[hits.end[near]] = lines.between(hits.ray[near], hits.reach[near, None])[:, 0]
    kept = ((axis[:, 1] - axis[:, 0]) * lines.directions(strips.axis)).sum(axis=1) > 0.05
    return Strips(axis, strips.width)[kept]


def bridges(solid: Strips, columns: Sequence[Polygon], marks: Marks) -> tuple[Strips, Strips]:
    """The gaps that are doors, windows or passages, from jamb to jamb; and wider ones that only part two areas."""
    met = _hits(solid, columns, -0.7, 1.0)
    hits = _hits(solid, columns, 0.02, WIDEST_M)
    free = ~np.isin(hits.end, met.end[met.clear <= JOINT_M])
    gaps = Strips(lines.between(hits.ray, hits.clear[:, None] * (0, 1)), hits.width)
    wide = hits.clear > JOINT_M
    gaps, free, facing, clear = gaps[wide], free[wide], hits.facing[wide], hits.clear[wide]
    long = solid.length[hits.end[wide] // 2] > 0.3
    is_opening = marks.fill(gaps, free) | free & (clear <= np.where(facing, PASSAGE_M, DOOR_M * long))
    found = gaps[is_opening].united(0.0)
    return found + _under_swings(solid, found, marks.swings), gaps[~is_opening & free & facing & (clear < 6)]


def _hits(strips: Strips, columns: Sequence[Polygon], least: float, most: float) -> _Hits:
    along = np.repeat(lines.directions(strips.axis), 2, axis=0) * np.tile([[-1], [1]], (len(strips), 1))
    tips = strips.axis.reshape(-1, 2)
    ray, width = np.stack([tips, tips + along], axis=1), np.repeat(strips.width, 2)
    swept = lines.bodies(lines.between(ray, np.tile((-0.3, most), (len(ray), 1))), width)
    i, j = lines.overlapping(swept, strips.bodies(JOINT_M))
    i, j = i[i // 2 != j], j[i // 2 != j]
    stations, offsets = lines.seen_from(ray[i], strips.axis[j])
    size, half, other_half = strips.length[j], width[i] / 2, strips.width[j] / 2
    sine = np.abs(np.diff(offsets)[:, 0]) / size
    square = sine > 0.34
    # Across the ray: where the axes meet, which may be a little beyond the other's end.
    part = offsets[:, 0] / np.where(square, offsets[:, 0] - offsets[:, 1], 1)
    crossing, beyond = stations[:, 0] + part * np.diff(stations)[:, 0], np.maximum(-part, part - 1) * size
    depth = other_half / np.maximum(sine, 0.34)
    # Along it: the other's nearer end.
    nearer = stations.argmin(axis=1)[:, None]
    ahead, aside = (np.take_along_axis(x, nearer, 1)[:, 0] for x in (stations, np.abs(offsets)))
    clear = np.where(square, crossing - depth, ahead)
    is_corner = (beyond > -half - 0.02) & (sine > 0.9)
    reach = np.where(square, crossing + depth * is_corner, np.maximum(ahead, 0))
    valid = np.where(square, beyond < half + 0.2, (aside < half + other_half) & (stations.max(axis=1) > 0.05))
    valid &= np.where(square & (least < 0), clear + 2 * depth, clear) >= np.where(square, max(least, -0.1), least)
    facing = ~square & (aside < np.maximum(half, other_half)) & (sine < 0.1)
    found = [(i[valid], clear[valid], reach[valid], facing[valid])]
    if columns:
        shapes = np.array(columns, dtype=object)
        paths = shapely.linestrings(lines.between(ray, np.tile((0, most), (len(ray), 1))))
        i, j = shapely.STRtree(shapes).query(paths, "intersects")
        clear = shapely.distance(shapely.points(tips[i]), shapely.intersection(paths[i], shapes[j]))
        centre = lines.seen_from(ray[i], shapely.get_coordinates(shapely.centroid(shapes[j]))[:, None])[0][:, 0]
        valid = clear >= least
        found.append((i[valid], clear[valid], centre[valid], np.zeros(valid.sum(), bool)))
    i, clear, reach, facing = map(np.concatenate, zip(*found, strict=True))
    order = np.lexsort((clear - 0.25 * facing, i))  # a jamb's short nib stands just before a cross wall
    first = order[np.diff(i[order], prepend=-1) > 0]
    first = first[clear[first] <= most]
    return _Hits(ray[i[first]], width[i[first]], i[first], clear[first], reach[first], facing[first])


def _under_swings(solid: Strips, found: Strips, swings: Array) -> Strips:
    """A door across a corridor has no wall in line with it: it closes between two others."""
    leaves = leaves_of(swings)
    walls, gaps = shapely.STRtree(solid.bodies()), shapely.STRtree(found.bodies())

    def near(tree: shapely.STRtree, points: Array, reach: float) -> Mask:
        return np.isin(np.arange(len(points)), tree.query(shapely.points(points), "dwithin", reach)[0])

    middles = leaves.mean(axis=1)
    closes = near(walls, leaves[:, 0], 0.25) & near(walls, leaves[:, 1], 0.25) & ~near(walls, middles, 0.2)
    closes &= ~np.tile(near(gaps, middles, 0.15).reshape(2, -1).any(axis=0), 2)
    width = float(np.median(solid.width)) if len(solid) else 0.0
    return Strips(leaves[closes], np.full(closes.sum(), width)).united(0.0)
