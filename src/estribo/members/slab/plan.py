"""What all the slab bars of one floor ask of its plan. It is worked out once, since every bar set asks."""

import math
from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Concatenate, ParamSpec, TypeVar, cast

import shapely
from shapely import Geometry, STRtree

from estribo.model.framing import Framing
from estribo.model.geometry import Array, Mask, Region, merged
from estribo.model.plan import grown
from estribo.model.structure import Slab

STEP_M = 0.02  # top bars pass straight between slabs whose tops differ by no more
UNTIED_WALL_M = 0.135  # a thinner wall has one mesh, on its axis
UNDER_STEP_M = 0.08  # among walls they pass under a higher step too, into this much of the slab beyond


Given = ParamSpec("Given")
Found = TypeVar("Found")


def by_plan(find: Callable[Concatenate[Framing, Given], Found]) -> Callable[Concatenate[Framing, Given], Found]:
    """For what no beam's depth changes: it is kept, for the last few plans that were asked about."""

    @wraps(find)
    def kept(framing: Framing, /, *given: Given.args, **named: Given.kwargs) -> Found:
        found = _known(framing.plan).setdefault((find, *given, *named.items()), [])  # hashed only once
        if not found:
            found.append(find(framing.plan, *given, **named))
        return cast(Found, found[0])

    return kept


@lru_cache(maxsize=16)
def _known(plan: Framing) -> dict[object, list[object]]:
    return {}


def bounds_of(points: Array) -> list[float]:
    return [*points.min(axis=0, initial=math.inf).tolist(), *points.max(axis=0, initial=-math.inf).tolist()]


def in_bounds(shape: Geometry, points: Array, margin_m: float) -> Mask:
    (x0, y0, x1, y1), (x, y) = shape.bounds, points.T
    return (x >= x0 - margin_m) & (x <= x1 + margin_m) & (y >= y0 - margin_m) & (y <= y1 + margin_m)


def near(shape: Geometry, points: Array, within_m: float) -> Mask:
    found = in_bounds(shape, points, within_m + 1e-6)
    found[found] = shapely.dwithin(shape, shapely.points(points[found]), within_m)
    return found


def prepared(shape: Geometry) -> Geometry:
    shapely.prepare(shape)
    return shape


def enters(framing: Framing, drop_m: float, other: Slab) -> bool:
    """Whether the top bars of a slab so far down may run straight on into another."""
    step = drop_m - other.drop_m
    deep = bool(framing.walls) and not other.ribs and other.soffit_m - drop_m > UNDER_STEP_M - 1e-6
    return step >= -1e-6 and (step <= STEP_M + 1e-6 or deep)


@by_plan
def level_shape(framing: Framing, drop_m: float) -> Geometry:
    """The concrete that the bars of a slab so far down may enter: no slab lower than it, or much higher."""
    others = [slab.region.shape for slab in framing.slabs if not enters(framing, drop_m, slab)]
    return framing.concrete_shape - (merged(others) - framing.supports_shape) if others else framing.concrete_shape


@by_plan
def within_cover(framing: Framing, cover_m: float, drop_m: float = 0.0) -> Geometry:
    """Where a bar may lie."""
    return prepared(grown(grown(level_shape(framing, drop_m), 0.002), -cover_m - 0.002))


@by_plan
def off_edges(framing: Framing, by_m: float) -> Geometry:
    return prepared(grown(framing.concrete_shape, -by_m))


@by_plan
def supports(framing: Framing) -> Geometry:
    return prepared(framing.supports_shape)


@by_plan
def off_supports(framing: Framing, region: Region) -> Geometry:
    return region.shape - framing.supports_shape


@by_plan
def slabs_shape(framing: Framing) -> Geometry:
    return prepared(merged(slab.region.shape for slab in framing.slabs))


@by_plan
def columns_shape(framing: Framing) -> Geometry:
    return prepared(merged(column.shape for column in framing.columns))


@by_plan
def beams_shape(framing: Framing) -> Geometry:
    return prepared(merged(framing.beam_shapes.values()))


@by_plan
def thick_walls_shape(framing: Framing) -> Geometry:
    return prepared(merged(framing.wall_shapes[x.mark] for x in framing.walls if x.thickness_m > UNTIED_WALL_M))


@by_plan
def bare_shape(framing: Framing) -> Geometry:
    return prepared(merged(column.shape for column in framing.bare_columns))


@by_plan
def support_lines(framing: Framing) -> STRtree:
    return STRtree([support.line for support in framing.line_supports])


@by_plan
def between_beams(framing: Framing, region: Region) -> Geometry:
    """Columns make no notch in it, so bars across it are of one length."""
    shape = region.shape - beams_shape(framing)
    return shape - framing.walls_shape if framing.walls else shape
