"""U-bars and edge bars along free edges and round openings (NBR 6118 20.2)."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from estribo.members.common.shapes import path_of
from estribo.members.common.worst import rule
from estribo.members.slab import plan
from estribo.members.slab.layers import bond_length_m, lapped
from estribo.members.slab.levels import UNDER_BARS_M
from estribo.members.slab.panel import Panel
from estribo.members.slab.passing import Levels, free_level, levels_across, past_bends_m
from estribo.members.slab.placed import Nearby, straight_part
from estribo.model.bars import BarSet, grade_of
from estribo.model.checks import Check
from estribo.model.framing import Framing
from estribo.model.geometry import Array, Segment, polygons, straight_pieces
from estribo.model.plan import grown
from estribo.model.slabs.moulds import RIM_M, laid_out
from estribo.model.structure import Slab
from estribo.nbr import anchorage, slabs

SHORTEST_EDGE_M = 0.3  # the mesh passes round a smaller hole
PITCH_M = 0.2
SHORTEST_TOE_M = 0.07
TAPER_M = 0.015  # a void is this much wider at the soffit
TOP_EDGE = "edge-top-"  # how the groups of the upper bars along a ribbed slab's rim begin
ADD_BARS = "Add bars there"


@dataclass(frozen=True, eq=False)
class FreeEdge:
    line: Segment  # with the slab on its left
    stations_m: Array  # where a U-bar has room
    is_opening: bool


def _leg_m(slab: Slab) -> float:
    return math.ceil(20 * slabs.edge_leg_m(h_m=slab.thickness_m) - 1e-6) / 20


@plan.by_plan
def free_edges(framing: Framing, slab: Slab, cover_m: float) -> tuple[FreeEdge, ...]:
    if plan.supports(framing).covers(slab.region.shape.boundary):
        return ()
    held = [
        framing.supports_shape,
        *(s.region.shape for s in framing.slabs_at(slab.region.shape) if s.mark != slab.mark),
    ]
    held = grown(shapely.union_all([shape & slab.region.shape.envelope.buffer(0.1) for shape in held]), 0.01)
    room, found = plan.within_cover(framing, cover_m + 0.004, slab.drop_m), []
    rings = shapely.get_rings(shapely.orient_polygons(polygons(slab.region.shape)))
    for ring in rings:
        for line in (one for side in straight_pieces(ring) for one in _unheld(side, held)):
            count = math.ceil(line.length_m / PITCH_M - 0.5)
            stations = line.length_m / 2 + (np.arange(count) - (count - 1) / 2) * PITCH_M
            legs = [[line.at(at, cover_m + 0.006 + reach) for reach in (0, _leg_m(slab))] for at in stations]
            fits = stations[shapely.covers(room, shapely.linestrings(legs))]
            found += [FreeEdge(line, fits, not shapely.is_ccw(ring))] * bool(len(fits))
    return tuple(found)


def _unheld(side: Segment, held: shapely.Geometry) -> Iterator[Segment]:
    for piece in straight_pieces(side.line - held):
        if piece.length_m >= SHORTEST_EDGE_M:
            yield piece if piece.along @ side.along > 0 else Segment(start=piece.end, end=piece.start)


def edge_bars(panel: Panel, laid: Nearby) -> Iterator[BarSet]:
    """One bar in each corner of the U-bars. They run an anchorage length past the corners of an opening.

    Each lies as near its face as the floor's other bars allow. Those are `laid`, and these are added to them.
    """
    h = panel.slab.thickness_m
    u_mm = 5.0 if h < 0.16 or panel.slab.ribs else 6.3 if h < 0.22 else 8.0
    for number, edge in enumerate(free_edges(panel.framing, panel.plan.slab, panel.cover_m), 1):
        bar_mm = 6.3 if h < 0.10 or (h < 0.16 and not edge.is_opening) else 8.0 if h < 0.16 else 10.0
        line, lb = edge.line, bond_length_m(panel, bar_mm)
        near = laid.within(line.strip(2 * _leg_m(panel.slab), -lb, line.length_m + lb).bounds)
        hairpins = list(_hairpins(panel, edge, u_mm, near, f"u-{number}"))
        laid.add(added := [*hairpins, *_lengthwise(panel, edge, bar_mm, hairpins[0], near, number)])
        yield from added


def _faces_m(panel: Panel) -> tuple[float, float]:
    """The lowest and the highest level within its cover."""
    return panel.cover_m - panel.slab.soffit_m, -panel.cover_m - panel.slab.drop_m


def _hairpins(panel: Panel, edge: FreeEdge, u_mm: float, near: Sequence[BarSet], group: str) -> Iterator[BarSet]:
    """Beside ribs, their upper legs lie in the topping, and the lower ones end within the solid rim."""
    line, cover, u, leg = edge.line, panel.cover_m, u_mm / 1000, _leg_m(panel.slab)
    ends = [line.at(at, cover + u + reach) for at in edge.stations_m[[0, -1]] for reach in (0.0, leg)]
    (low, high), taken = _faces_m(panel), levels_across(near, np.array(ends), line.left)
    under, over = free_level(taken, low, u, 1), free_level(taken, high, u, -1)
    if over - under < (anchorage.stirrup_mandrel(bar_mm=u_mm) + 1) * u:
        under, over = low + u / 2, high - u / 2
    for run in np.split(edge.stations_m, np.flatnonzero(np.diff(edge.stations_m) > 1.5 * PITCH_M) + 1):
        tip, bend = (line.at(run[0], cover + 0.001 + u / 2 + reach) for reach in (leg, 0.0))
        toe = line.at(run[0], max(RIM_M, cover + SHORTEST_TOE_M)) if panel.slab.ribs else tip
        path = [(*tip, over), (*bend, over), (*bend, under), (*toe, under)]
        yield _bars(u_mm, path, len(run), (*(PITCH_M * line.along), 0.0), group)


def _lengthwise(
    panel: Panel, edge: FreeEdge, bar_mm: float, hairpin: BarSet, near: Sequence[BarSet], number: int
) -> Iterator[BarSet]:
    line, lb = edge.line, bond_length_m(panel, bar_mm)
    inside = past_bends_m([hairpin, *near], line, -lb, line.length_m + lb)
    axis = shapely.LineString([line.at(at, inside) for at in (-lb, line.length_m + lb)])
    room = plan.within_cover(panel.framing, panel.cover_m + hairpin.diameter_m + bar_mm / 2000, panel.slab.drop_m)
    for part in shapely.get_parts(_short_of_thinner(panel, axis & room, hairpin.diameter_m)):
        ends = np.sort(line.stations(points := shapely.get_coordinates(part)))
        if part.length and ((edge.stations_m > ends[0] - 0.1) & (edge.stations_m < ends[-1] + 0.1)).any():
            low, high = _levels_m(panel, bar_mm / 1000, hairpin, levels_across([hairpin, *near], points, line.along))
            for piece in lapped(panel, bar_mm, ends[0], ends[-1]):
                path, rise = [(*line.at(at, inside), low) for at in piece], (0.0, 0.0, high - low)
                if panel.slab.ribs:
                    yield _bars(bar_mm, (np.array(path) + rise).tolist(), 1, rise, f"{TOP_EDGE}{number}")
                    leg = -panel.slab.drop_m - panel.slab.ribs.topping_m - bar_mm / 1000 - low
                    for short in _short_of_voids(panel, bar_mm, path, leg, line):
                        yield _bars(bar_mm, short, 1, rise, f"edge-{number}")
                else:
                    yield _bars(bar_mm, path, 2, rise, f"edge-{number}")


def _short_of_thinner(panel: Panel, axis: shapely.Geometry, spare_m: float) -> shapely.Geometry:
    """The lower bar would come out under a thinner slab. Beside ribs it stops at the voids instead."""
    framing, slab = panel.framing, panel.slab
    thinner = [one.region.shape for one in framing.slabs if one.soffit_m < slab.soffit_m - spare_m]
    if slab.ribs or not thinner:
        return axis
    within = (axis & shapely.union_all(thinner)) - framing.supports_shape
    return axis - within.buffer(panel.cover_m) if within.length > 0.002 else axis


def _levels_m(panel: Panel, bar_m: float, hairpin: BarSet, taken: Sequence[Levels]) -> tuple[float, float]:
    """Within the U-bars. Where a thin slab or topping has no room for that, on them, in the layer that runs its way."""
    (over, under), (low, high) = hairpin.points[1:3, 2].tolist(), _faces_m(panel)
    lower, upper = free_level(taken, under, bar_m, 1), free_level(taken, over, bar_m, -1)
    ribs = panel.slab.ribs
    if upper - lower < bar_m or (ribs and upper - bar_m / 2 < UNDER_BARS_M - panel.slab.drop_m - ribs.topping_m):
        upper = free_level(taken, high, bar_m, -1)
    if upper - lower < bar_m:
        lower = free_level(taken, low, bar_m, 1)
    return (lower, upper) if upper - lower >= bar_m else (under + bar_m / 2, over - bar_m / 2)


def _short_of_voids(
    panel: Panel, bar_mm: float, path: Sequence[Sequence[float]], leg_m: float, edge: Segment
) -> Iterator[list[list[float]]]:
    """A bottom bar that meets a void past a corner stops there, and turns up for its anchorage."""
    whole, level = shapely.LineString(np.array(path)[:, :2]), path[0][2]
    voids = grown(laid_out(panel.framing)[panel.slab.mark].void_shape, panel.cover_m + bar_mm / 2000 + TAPER_M)
    for piece in straight_pieces(whole - voids):
        stations = np.sort(edge.stations(np.array([piece.start, piece.end])))
        if min(stations[1], edge.length_m) - max(stations[0], 0.0) > 0.1:
            first, last = (
                [[*end, level], *[[*end, level + leg_m]] * (not whole.boundary.dwithin(shapely.Point(end), 0.002))]
                for end in (piece.start, piece.end)
            )
            yield first[::-1] + last


def is_hairpin(bars: BarSet) -> bool:
    """A U-bar, which is bent down the edge; a bar along it has its middle level."""
    return bars.role == "edge" and len(bars.path) > 3 and abs(bars.path[1][2] - bars.path[2][2]) > 1e-3


def _bars(bar_mm: float, path: Sequence[Sequence[float]], count: int, step: Sequence[float], group: str) -> BarSet:
    hooked = len(path) > 2 and count == 1 and bool(step[2])
    return BarSet(
        host="",
        role="edge",
        grade=grade_of(bar_mm),
        diameter_mm=bar_mm,
        path=path_of(np.array(path)),
        count=count,
        step=path_of(np.array([step]))[0],
        mandrel=anchorage.hook_mandrel(bar_mm=bar_mm, fyk_mpa=500)
        if hooked
        else anchorage.stirrup_mandrel(bar_mm=bar_mm),
        group=group,
    )


def edge_rules(panel: Panel, own: Sequence[BarSet]) -> Iterator[Check]:
    if not (edges := free_edges(panel.framing, panel.plan.slab, panel.cover_m)):
        return
    places = shapely.points([edge.line.at(at, panel.cover_m + 0.01) for edge in edges for at in edge.stations_m])
    ways = np.array([edge.line.along for edge in edges for _ in edge.stations_m])
    hairpins, lengthwise = np.zeros(len(places)), np.zeros(len(places))
    for bars in (bars for bars in own if bars.role == "edge"):
        ends = straight_part(bars)[:, :2]
        lines = shapely.linestrings(ends + np.arange(bars.count)[:, None, None] * np.array(bars.step[:2]))
        length, near = math.dist(*ends), shapely.dwithin(lines[:, None], places, 0.55 * PITCH_M).sum(axis=0)
        parallel = abs(ways @ (ends[1] - ends[0])) > 0.7 * length
        if not is_hairpin(bars):
            lengthwise += near * parallel
        elif length >= slabs.edge_leg_m(h_m=panel.slab.thickness_m) - 0.005:
            hairpins += near * ~parallel
    for name, lacking in (("U-bars", hairpins < 1), ("edge bars", lengthwise < 2)):
        yield rule(f"free edge with no {name}", slabs.FREE_EDGE, PITCH_M * lacking.sum(), PITCH_M / 2, "m", ADD_BARS)
