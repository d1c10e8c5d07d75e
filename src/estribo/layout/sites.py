"""Where a column may stand: in walls, clear of doors, windows, stairs and parking, and not beyond the facade."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import product

import numpy as np
import shapely
from shapely import Geometry

from estribo.model.architecture import Architecture, Level
from estribo.model.geometry import Array, Mask, is_square, merged
from estribo.model.lazy import cached_property
from estribo.model.plan import enclosure, filled, grown

# What each fault costs in one storey. A column lift costs 1.
IN_OPENING = 60.0
IN_PARKING = 25.0
IN_STAIR = 6.0
EXPOSED = 3.5  # for a column wholly outside walls; one that only juts out of a thin wall costs little
OUTSIDE = 3.0  # likewise, beyond the building's outline

BAY = re.compile(r"^vagas?\b|^box\b|parking (space|bay|stall|spot)|parkplatz|stellplatz", re.IGNORECASE)
AISLE = re.compile(r"manobra|\bpista\b|(circula|acesso).* (ve[ií]c|carros)|\brampa?\b|aisle|driveway", re.IGNORECASE)
BAY_M2 = (7.0, 35.0)  # of one bay, or of two in tandem
ON_THE_LINE_M = 0.25  # a column may stand this far into a bay or an aisle
MANY_POINTS = 2000

_CORNERS = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) / 2
_SAMPLES = np.array(list(product((-0.45, -0.15, 0.15, 0.45), repeat=2)))


@lru_cache(maxsize=1024)
def is_for_cars(name: str) -> bool:
    return bool(BAY.search(name) or AISLE.search(name))


def _prepared(shape: Geometry) -> Geometry:
    shapely.prepare(shape)
    return shape


@dataclass(frozen=True, eq=False)
class Site:
    """One storey, as a column that stands on `level` finds it."""

    architecture: Architecture
    level: Level

    @cached_property
    def walls(self) -> Geometry:
        solid = (wall for wall in self.architecture.tall_walls(self.level) if wall.material != "glass")
        return _prepared(merged(grown(wall.shape, 0.002) for wall in solid))

    @cached_property
    def openings(self) -> Geometry:
        """Each is taken a little into the rooms, so that no column stands just in front of one."""
        strips = (o.strip(o.depth_m + 0.02, 0.005, o.length_m - 0.005) for o in self.level.openings)
        return _prepared(merged(strips))

    @cached_property
    def parking(self) -> Geometry:
        """The bays and aisles that are drawn as rooms, without their margins."""
        rooms = [(room.name, room.region.shape) for room in self.level.rooms]
        bays = [shape for name, shape in rooms if BAY.search(name) and BAY_M2[0] < shape.area < BAY_M2[1]]
        aisles = merged(shape for name, shape in rooms if AISLE.search(name))
        return _prepared(merged(grown(shape, -ON_THE_LINE_M) for shape in (*bays, aisles)))

    @cached_property
    def _stairs(self) -> Geometry:
        return _prepared(grown(merged(stair.region.shape for stair in self.level.stairs), -0.12))

    @cached_property
    def _outline(self) -> Geometry:
        indoors = enclosure(self.level.walls)
        return _prepared(grown(filled(self.level.floor_shape) if indoors.is_empty else indoors, 0.002))

    @cached_property
    def _shapes(self) -> tuple[Geometry, ...]:
        return self.openings, self._stairs, self.parking, self.walls, self._outline


def faults(sites: Sequence[Site], centres: Array, sides: Array, together: int = 1) -> Array:
    """The cost of each rectangle on each site. `sides` holds its two side vectors, shaped (rectangle, 2, 2).

    They come in clusters of `together`. Most clusters lie wholly in or out of a shape, which one test then tells.
    """
    corners, samples = centres[:, None] + _CORNERS @ sides, centres[:, None] + _SAMPLES @ sides
    clusters = corners.reshape(-1, 4 * together, 2).transpose(2, 0, 1).copy()
    bounds = shapely.box(*clusters.min(axis=2), *clusters.max(axis=2))
    boxes = np.full(len(centres), None)
    known: dict[tuple[int, bool], Array] = {}  # by identity: equal storeys share their shapes

    def found(shape: Geometry, beyond: bool = False) -> Array:
        """Whether each meets a shape, or else its share `beyond` it."""
        if (key := (id(shape), beyond)) not in known:
            values = known[key] = np.zeros(len(boxes))
            if shape.is_empty:
                return values
            near = shapely.intersects(shape, bounds).repeat(together)
            if beyond:
                values[~near] = 1
                near &= ~shapely.contains_properly(shape, bounds).repeat(together)
                values[near] = 1 - inside(shape, samples[near]).mean(axis=1)
            elif near.any():
                new = near & shapely.is_missing(boxes)
                boxes[new] = shapely.polygons(corners[new])
                values[near] = shapely.intersects(shape, boxes[near])
        return known[key]

    costs = np.zeros((len(sites), len(boxes)))
    for row, (openings, stairs, parking, walls, outline) in zip(costs, (site._shapes for site in sites), strict=True):
        row += IN_OPENING * found(openings) + IN_STAIR * found(stairs) + IN_PARKING * found(parking)
        row += EXPOSED * found(walls, beyond=True) ** 2.5
        row += OUTSIDE * found(outline, beyond=True)
    return costs


def inside(shape: Geometry, points: Array) -> Mask:
    """The lines through a square shape's corners make cells, each wholly in it or not, so one point tells for each."""
    flat = points.reshape(-1, 2)
    lines = [np.unique(each) for each in shapely.get_coordinates(shape).T] if len(flat) > MANY_POINTS else []
    if not lines or len(lines[0]) * len(lines[1]) > 4 * len(flat) or not is_square(shape):
        return shapely.contains_xy(shape, points[..., 0], points[..., 1])
    cells = np.zeros(len(flat), dtype=np.intp)
    for own, places in zip(lines, flat.T, strict=True):
        sides = np.column_stack([own, np.nextafter(own, np.inf)]).ravel()  # each line is a cell too
        cells = cells * (len(sides) + 1) + sides.searchsorted(places, "right")
    one_of, is_in = np.full(cells.max() + 1, -1), np.zeros(cells.max() + 1, dtype=bool)
    one_of[cells] = np.arange(len(cells))
    is_in[one_of >= 0] = shapely.contains_xy(shape, flat[one_of[one_of >= 0]])
    return is_in[cells].reshape(points.shape[:-1])


def shifts(slack_x_m: float, slack_y_m: float) -> Array:
    """The ways to move a rectangle that has this much room each way: centred first, flush, and half way."""
    steps = [
        (0, -1, 1, -0.5, 0.5) if slack > 0.06 else (0, -1, 1) if slack > 1e-6 else (0,)
        for slack in (slack_x_m, slack_y_m)
    ]
    return np.array(list(product(*steps))) * (slack_x_m, slack_y_m)


@dataclass(frozen=True)
class Fit:
    centre: Array
    bx_m: float
    by_m: float
    cost: float


def best_fit(sites: Sequence[Site], core: Array, held: Array, turn: Array, size: tuple[float, float]) -> Fit:
    """The best place for a column of `size` that must contain the rectangle of sides `held` centred on `core`."""
    sides = np.maximum(size, held).round(3)
    moves = shifts(*(sides - held) / 2)
    centres = core + moves @ turn
    vectors = np.broadcast_to(sides[:, None] * turn, (len(moves), 2, 2))
    costs = sum(faults(sites, centres, vectors, len(moves)), 0.05 * abs(moves).sum(axis=1)).round(6)
    return Fit(centres[costs.argmin()], float(sides[0]), float(sides[1]), float(costs.min()))
