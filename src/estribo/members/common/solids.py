"""The concrete of each member, with no overlaps: a joint is the column's, else the deeper beam's, else the wall's."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry, Polygon, STRtree

from estribo.model.framing import Framing
from estribo.model.geometry import GRID_M, Region, Solid, axes, is_square, merged, polygons
from estribo.model.plan import grown, opened
from estribo.model.slabs.moulds import BEARING_M, Moulds, laid_out
from estribo.model.structure import Beam, Column, Lift, Slab

TILE_RIBS = 6
SLIVER_M = 0.004
CHORD_M = 0.001  # the most that a floor's edge departs from the circle of a round column


@dataclass(frozen=True)
class Body:
    solids: tuple[Solid, ...]
    formwork_m2: float


class Block(NamedTuple):
    plan: Geometry
    low_m: float
    high_m: float


def layered_body(own: Sequence[Block], taken: Sequence[Block], beside: Sequence[Block]) -> Body:
    """`own` less `taken`, in level layers. Formwork is the sides that touch no concrete, and the soffits of holes."""
    low, high = min(block.low_m for block in own), max(block.high_m for block in own)
    near = grown(merged(block.plan for block in own), 2 * SLIVER_M)
    taken, beside = ([block for block in blocks if block.plan.intersects(near)] for blocks in (taken, beside))
    levels = {round(min(max(z, low), high), 3) for block in (*own, *taken, *beside) for z in block[1:]}
    layers, formwork, under = list[Block](), 0.0, None
    for bottom, top in pairwise(sorted(levels)):
        mine, others, more = (
            merged(block.plan for block in blocks if block.low_m < (bottom + top) / 2 < block.high_m)
            for blocks in (own, taken, beside)
        )
        shape = _without(mine, others)
        concrete = merged([others, _without(more, shape)])
        formwork += (shape.boundary - grown(concrete, SLIVER_M)).length * (top - bottom) if shape.area else 0.0
        formwork += (shape - under).area if under else 0.0
        under = merged([shape, concrete])
        if layers and (layers[-1].plan ^ shape).area < 1e-5:
            shape, bottom, _ = layers.pop()
        layers.append(Block(shape, bottom, top))
    return Body(tuple(solid for plan, a, b in layers for solid in _prisms(plan, b, b - a)), formwork)


def column_body(lift: Lift) -> Body:
    column, shape = lift.column, lift.column.shape
    # Rounding a circle's corners would change its area.
    region = Region(tuple(shape.exterior.coords[:-1])) if column.round else Region.of(shape)
    girth = math.pi * column.bx_m if column.round else shape.length
    return Body((Solid(region, lift.bottom_m, lift.top_m),), girth * (lift.top_m - lift.bottom_m))


def floor_bodies(framing: Framing, top_m: float, on_ground: bool) -> dict[str, Body]:
    """Beams and slabs, by mark. Formwork is the faces that touch neither concrete nor soil."""
    level = _level_bodies(framing.plan, tuple(beam.depth_m for beam in framing.beams), on_ground)

    def raised(solid: Solid) -> Solid:
        return Solid(
            solid.region, round(top_m + solid.bottom_m, 3), round(top_m + solid.top_m, 3) if solid.top_m else top_m
        )

    return {mark: Body(tuple(map(raised, body.solids)), body.formwork_m2) for mark, body in level.items()}


@lru_cache(maxsize=8)
def _level_bodies(plan: Framing, depths_m: tuple[float, ...], on_ground: bool) -> dict[str, Body]:
    """With the floor's top at zero, so that equal floors share them."""
    beams = [replace(beam, depth_m=depth_m) for beam, depth_m in zip(plan.beams, depths_m, strict=True)]
    bodies = _floor_bodies(plan, beams, on_ground, first=set())
    # A jog that lies wholly in its joints takes them from beams as deep as itself, and so keeps a body.
    swallowed = {beam.mark for beam in beams if not bodies[beam.mark].solids}
    return _floor_bodies(plan, beams, on_ground, first=swallowed) if swallowed else bodies


def _floor_bodies(framing: Framing, beams: Sequence[Beam], on_ground: bool, first: set[str]) -> dict[str, Body]:
    beams = sorted(beams, key=lambda beam: (-beam.depth_m, beam.mark not in first, -beam.length_m))
    taken = [room_for(column) for column in framing.columns] + [framing.beam_shapes[beam.mark] for beam in beams]
    taken += framing.wall_shapes.values()
    tree, bodies = STRtree(taken), {}
    for index, beam in enumerate(beams, len(framing.columns)):
        before = shapely.union_all([taken[other] for other in tree.query(taken[index]).tolist() if other < index])
        shape = _without(taken[index], before)
        in_walls = [framing.wall_shapes[joint.other.mark] for joint in framing.in_walls[beam.mark]]
        sides = shape.boundary - grown(merged([before, *in_walls]) if in_walls else before, SLIVER_M)
        covered = sum((sides & s.region.shape).length * _against_m(s, beam.depth_m) for s in framing.slabs_at(shape))
        formwork = sides.length * beam.depth_m - covered + shape.area * (not on_ground)
        bodies[beam.mark] = Body(_prisms(shape, 0.0, beam.depth_m), formwork)
    around = merged(taken) if any(column.round for column in framing.columns) else framing.supports_shape
    shapely.prepare(held := grown(around, SLIVER_M))
    for slab in framing.slabs:
        shape = _without(slab.region.shape, around)
        free = 0.0 if held.covers(shape.boundary) else (shape.boundary - held).length
        bodies[slab.mark] = _slab_body(framing, slab, shape, free, round(-slab.drop_m, 3))
    return bodies


def _slab_body(framing: Framing, slab: Slab, shape: Geometry, free_m: float, top_m: float) -> Body:
    """In layers: a ribbed slab is its topping, then prisms with a hole for each void; capitals hang under it.

    Moulds stand on a deck, so their faces are not formwork. Lattice joists need one only under solid concrete.
    """
    h, formwork = slab.thickness_m, shape.area + free_m * slab.thickness_m
    solids = _prisms(shape, top_m, h)
    if slab.ribs and (moulds := laid_out(framing)[slab.mark]).voids:
        topping_m, ribs = slab.ribs.topping_m, shapely.difference(shape, moulds.void_shape, grid_size=GRID_M)
        solids = _prisms(shape, top_m, topping_m)
        for tile in _tiles(ribs, moulds):
            solids += _prisms(tile, round(top_m - topping_m, 3), h - topping_m)
        if slab.ribs.lattice:
            formwork -= (grown(moulds.ribbed, BEARING_M + SLIVER_M) & shape).area
    for plan, depth_m in framing.capitals_under(slab):
        capital = opened(shapely.intersection(plan, shape, grid_size=GRID_M), SLIVER_M)
        solids += _prisms(capital, round(top_m - h, 3), depth_m - h)
        formwork += (capital.boundary - grown(framing.supports_shape, SLIVER_M)).length * (depth_m - h)
    return Body(solids, formwork)


def _tiles(ribs: Geometry, moulds: Moulds) -> list[Geometry]:
    """Viewers take the square of a profile's holes to mesh it. Cuts run between ribs, clear of their bars."""
    if len(moulds.voids) <= TILE_RIBS**2:
        return [ribs]
    turn = axes(moulds.slab.angle_deg)
    xs, ys = (
        [along.min() - 1, *np.convolve(lines or [0], [0.5, 0.5])[TILE_RIBS:-1:TILE_RIBS], along.max() + 1]
        for lines, along in zip((moulds.ribs_x, moulds.ribs_y), (shapely.get_coordinates(ribs) @ turn.T).T, strict=True)
    )
    boxes = [shapely.box(x0, y0, x1, y1) for x0, x1 in pairwise(xs) for y0, y1 in pairwise(ys)]
    return list(shapely.intersection(shapely.transform(boxes, lambda at: (at @ turn).round(3)), ribs, grid_size=GRID_M))


def _against_m(slab: Slab, depth_m: float) -> float:
    """How much of the side of a beam that deep the slab covers."""
    return max(min(slab.soffit_m, depth_m) - slab.drop_m, 0.0)


def room_for(column: Column) -> Polygon:
    """Floors meet a round column along chords of its true circle, as in any mesh of it."""
    if not column.round:
        return column.shape
    radius = column.bx_m / 2
    sides = 4 * math.ceil(math.pi / 4 / math.acos(1 - CHORD_M / radius))
    angles = (np.arange(sides) + 0.5) * 2 * np.pi / sides
    return Polygon(radius * np.column_stack([np.cos(angles), np.sin(angles)]) + column.centre)


def _without(shape: Geometry, taken: Geometry) -> Geometry:
    left = shapely.difference(shape, taken, grid_size=GRID_M)
    return left if shapely.minimum_clearance(left) > 2 * SLIVER_M and is_square(left) else opened(left, SLIVER_M)


def _prisms(shape: Geometry, top_m: float, depth_m: float) -> tuple[Solid, ...]:
    return tuple(Solid(Region.of(part), round(top_m - depth_m, 3), top_m) for part in polygons(shape, 1e-4))
