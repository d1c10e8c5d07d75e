"""Whether stated bars lie where their member now is. An edit of a size, a place or a bar can part the two."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import compress, pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from estribo.members.beam.corners import MOST_CLOSED_M
from estribo.members.column import Carrier
from estribo.members.slab.placed import straight_part
from estribo.members.slab.plan import within_cover
from estribo.model.bars import BarSet
from estribo.model.checks import Check, Clause
from estribo.model.framing import Framing
from estribo.model.geometry import Array
from estribo.model.settings import Settings
from estribo.model.structure import Beam, Column, Footing, Lift, Slab, Storey
from estribo.nbr.durability import COVER, cover_m

SLACK_M = 0.002
SLIVER_M = 0.25
PRECAST_M = 0.005  # less cover under a precast joist (NBR 6118 7.4.7.4)
SPARE_COVER_M = 0.015  # with more than this over the nominal cover, the bars were made for a smaller section
NO_LANE_M = 0.03  # a gap between crossing bars that a beam's bar may be too thick for
FOLLOWS = Clause(
    "NBR 6118", "7.4.7", "the outermost bars lie within 15 mm of the nominal cover (project rule)", confirmed=False
)
OUTSIDE = "bars outside the concrete or its cover"
REMEDY = "restore the size and place, correct the bars, or run `estribo design` for new ones"


class Prism(NamedTuple):
    plan: Geometry
    low_m: float
    high_m: float


def beam_fit(
    beam: Beam, storey: Storey, bars: Sequence[BarSet], settings: Settings, others: Iterable[tuple[BarSet, float]] = ()
) -> Iterator[Check]:
    """`others` are the bars that it may have given way to, each with the elevation of its floor."""
    cover, (first, last) = _cover_m(settings, "beam"), Framing.of(storey).extent(beam)
    astray, loose, over = [], [0.0], 0.0
    for one in bars:
        points = _bent(one, ends_only=True)
        stations, offsets, below = (
            beam.stations(points[:, :2]),
            beam.offsets(points[:, :2]),
            storey.elevation_m - points[:, 2],
        )
        sides = np.array([offsets.min(), -offsets.max()]) + beam.width_m / 2
        covers = np.array([*sides, below.min(), beam.depth_m - below.max()]) - one.diameter_m / 2
        if min(covers.min(), stations.min() - first, last - stations.max()) < cover - SLACK_M:
            astray.append(one)
        elif one.role == "stirrup" and one.layer == 1:
            loose.append(float(covers[[0, 1, 3]].max()))
            over = max(over, float(covers[2]))
    if over > cover + SPARE_COVER_M:
        loose.append(over - _given_way_m(beam, (first, last), cover, others))
    yield from verdict(astray, max(loose), cover)


def _given_way_m(
    beam: Beam, extent: tuple[float, float], cover: float, others: Iterable[tuple[BarSet, float]]
) -> float:
    """How far the level bars that cross a beam can push its top bars, and stirrups, down."""
    body, bands, reached = beam.strip(beam.width_m, *extent), [], cover
    for one, top_m in others:
        (x, y, _), radius = [(one.count - 1) * step for step in one.step], one.diameter_m / 2
        for a, b in pairwise(one.path):
            if a[2] == b[2] and 0 < (depth := top_m - a[2]) < cover + MOST_CLOSED_M["top"] + NO_LANE_M:
                corners = [a[:2], b[:2], (b[0] + x, b[1] + y), (a[0] + x, a[1] + y)]
                bands.append((depth - radius, depth + radius, corners))
    bands.sort()
    crosses = shapely.intersects(body, shapely.convex_hull(shapely.linestrings([x[2] for x in bands]))) if bands else ()
    for low, high, _ in compress(bands, crosses):
        reached = max(reached, high) if low < reached + NO_LANE_M else reached
    return min(reached - cover, MOST_CLOSED_M["top"])


def slab_fit(slab: Slab, storey: Storey, bars: Sequence[BarSet], settings: Settings) -> Iterator[Check]:
    """Its bars run on into beams and other slabs, so in plan they need only stay within the floor."""
    cover, framing = _cover_m(settings, "slab"), Framing.of(storey)
    floor, top_m = within_cover(framing, cover - SLACK_M, slab.drop_m), storey.elevation_m - slab.drop_m
    precast = PRECAST_M * bool(slab.ribs and slab.ribs.lattice)
    astray, soffits = [], []
    for one in bars:
        if one.role in ("topping", "lattice") or one.group.startswith("rib-") and one.role == "shear":
            continue  # the checks of its ribs place these
        ends, steps = straight_part(one), one.offsets[:, None]
        if one.role == "shear":
            astray += [one] * (not _upright_fits(one.points + steps - (0, 0, top_m), slab, framing, floor, cover))
            continue
        below = top_m - (ends + steps)[..., 2]
        over, under = below.min() - one.diameter_m / 2, slab.thickness_m - below.max() - one.diameter_m / 2
        # Distribution bars hang under the top bars, lower than the bottom cover in the thinnest slabs.
        least = min(over, under + precast + cover * (one.role == "distribution"))
        if least < cover - SLACK_M or not shapely.covers(floor, shapely.linestrings((ends + steps)[..., :2])).all():
            astray.append(one)
        elif one.role == "bottom":
            soffits.append(float(under))
    yield from verdict(astray, min(soffits, default=0.0), cover)


def _upright_fits(points: Array, slab: Slab, framing: Framing, floor: Geometry, cover: float) -> bool:
    """Heights are from the slab's top. A stud may reach down into a capital."""
    x, y, z = points.reshape(-1, 3).T
    depths = np.full(len(z), slab.thickness_m)
    for shape, depth_m in framing.capital_shapes:
        depths = np.maximum(depths, depth_m * shapely.intersects_xy(shape, x, y))
    return bool((shapely.intersects_xy(floor, x, y) & (np.minimum(-z, depths + z) > cover - SLACK_M)).all())


def footing_fit(footing: Footing, bars: Sequence[BarSet], settings: Settings) -> Iterator[Check]:
    cover = _cover_m(settings, "soil")
    room = Prism(footing.shape.buffer(SLACK_M - cover), footing.base_m + cover - SLACK_M, footing.top_m)
    soffits = (one.points[:, 2].min() - one.diameter_m / 2 - footing.base_m for one in bars if one.role == "bottom")
    yield from verdict([one for one in bars if not within(one, [room])], min(soffits, default=0.0), cover)


def lift_fit(
    lift: Lift, stack: Sequence[Lift], base: Footing | Carrier | None, bars: Sequence[BarSet], settings: Settings
) -> Iterator[Check]:
    """Its bars run into the other lifts and its base. The least cover of its ties is one of the column's own rules."""
    rooms = [
        Prism(x.column.shape, x.bottom_m, x.top_m) for x in sorted(stack, key=lambda x: abs(x.storey - lift.storey))
    ]
    cover, floor_m = _cover_m(settings, "column"), stack[0].bottom_m
    if isinstance(base, Footing):
        rooms.append(Prism(base.shape, base.base_m + _cover_m(settings, "soil") - SLACK_M, floor_m))
    elif base:
        rooms.append(
            Prism(base.beam.strip(base.beam.width_m, *base.extent), floor_m - base.beam.depth_m + cover, floor_m)
        )
    astray = [one for one in bars if not within(one, rooms)]
    yield from verdict(astray, _widest_cover_m(lift.column, [one for one in bars if one.role == "tie"]), cover)


def _widest_cover_m(column: Column, ties: Sequence[BarSet]) -> float:
    """At the middle of each face, but for the slivers where a core's blades meet askew."""
    corners = shapely.get_coordinates(column.shape.exterior)
    faces = np.linalg.norm(np.diff(corners, axis=0), axis=1) > SLIVER_M * bool(column.blades)
    if not ties or not faces.any():
        return 0.0
    lines = shapely.MultiLineString([one.points[:, :2] for one in ties])
    middles = shapely.points((corners[:-1] + corners[1:])[faces] / 2)
    return float(shapely.distance(lines, middles).max()) - max(one.diameter_m for one in ties) / 2


def outside(astray: Sequence[BarSet], cover: float, fault: str) -> Check:
    """The remedy is their marks, then `fault`."""
    marks = ", ".join(dict.fromkeys(one.mark or one.role for one in astray))
    return Check(
        name=OUTSIDE,
        clause=COVER,
        demand=len(astray),
        capacity=0,
        unit="sets",
        inputs={"cover_mm": 1000 * cover},
        remedy=f"{marks} {fault}: {REMEDY}",
    )


def verdict(astray: Sequence[BarSet], widest_cover_m: float, cover: float) -> Iterator[Check]:
    if astray:
        yield outside(astray, cover, "no longer fit this member")
    if widest_cover_m > cover + SPARE_COVER_M + 1e-4:
        yield Check(
            name="bars made for a smaller section",
            clause=FOLLOWS,
            demand=1000 * float(widest_cover_m),
            capacity=1000 * (cover + SPARE_COVER_M),
            unit="mm",
            inputs={"cover_mm": 1000 * cover},
            remedy=REMEDY.capitalize(),
        )


def _cover_m(settings: Settings, member: str) -> float:
    return cover_m(exposure=settings.concrete.exposure, member=member)


def within(bars: BarSet, rooms: Sequence[Prism]) -> bool:
    left = _bent(bars, ends_only=False)
    for plan, low, high in rooms:
        x, y, z = left.T
        left = left[~((z >= low - 1e-4) & (z <= high + 1e-4) & shapely.intersects_xy(plan, x, y))]
        if not len(left):
            return True
    return False


def _bent(bars: BarSet, ends_only: bool) -> Array:
    """Points whose radius holds the steel: near the tips, and where each bend starts and ends, not its corner."""
    points, directions = bars.points, np.diff(bars.points, axis=0) / bars.sides_m[:, None]
    setbacks = bars.bend_radius_m * np.tan(bars.turns / 2)
    before, after = (np.minimum(setbacks, sides)[:, None] for sides in (bars.sides_m[:-1], bars.sides_m[1:]))
    tips = points[[0, -1]] + directions[[0, -1]] * [[1], [-1]] * bars.diameter_m / 2
    own = np.vstack([tips, points[1:-1] - before * directions[:-1], points[1:-1] + after * directions[1:]])
    offsets = bars.offsets[[0, -1]] if ends_only and not bars.shifts else bars.offsets
    # The steel of a sprung stretch lies beside that of the rest, so its knots hold it.
    side = bars.longest + 1
    knots = bars.plain_lines[:, side : side - len(bars.path)] if bars.springs else np.zeros((0, 3))
    return np.vstack([(own + offsets[:, None]).reshape(-1, 3), knots.reshape(-1, 3)])
