"""The chosen lines and spots as members of a first size. The resize loop enlarges what falls short."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import numpy as np
import shapely
from scipy.spatial import KDTree

from estribo.layout.beams import BeamPlan
from estribo.layout.frame import Stack
from estribo.layout.given import run_of
from estribo.layout.grid import BEAM_WIDTH_M, Run
from estribo.layout.network import crossings, lines_of
from estribo.layout.sites import Site, best_fit
from estribo.layout.spots import Spot
from estribo.layout.ties import LONGEST_TIE_M, tie_section
from estribo.model.geometry import Segment, axes, merged, point
from estribo.model.plan import grown
from estribo.model.settings import Settings
from estribo.model.structure import Beam, Column
from estribo.nbr.durability import cover_m

FLOOR_KN_M2 = 11.0
COLUMN_STRESS = 0.55  # characteristic load over area, as a share of fck


def rounded_up(value_m: float, step_m: float) -> float:
    return round(math.ceil(value_m / step_m - 1e-6) * step_m, 3)


def thinnest_member_m(settings: Settings) -> float:
    """A beam or column must hold two bars side by side within its cover."""
    return BEAM_WIDTH_M if cover_m(member="beam", exposure=settings.concrete.exposure) <= 0.03 else 0.19


def first_columns(
    tops: Mapping[Spot, int],
    levels: Sequence[BeamPlan],
    sites: Sequence[Site],
    settings: Settings,
    loads_kn: Sequence[float] = (),
) -> list[dict[int, Column]]:
    """Each column's lifts by storey, unmarked. Where the walls leave a choice, it stiffens the weaker direction."""
    stacks, inertia = [], np.zeros(2)
    x0, y0, x1, y1 = shapely.total_bounds([level.plan.floor | level.frame for level in levels])
    for (spot, top), load in zip(tops.items(), loads_kn or _column_loads(tops, levels), strict=True):
        if spot.drawn:
            stacks.append({level: _drawn_lift(spot.drawn, level) for level in range(spot.base, top + 1)})
            continue
        turn = axes(spot.angle_deg)
        runs = [(levels[k].runs[run], station) for k in range(top + 1) for run, station in spot.holds[k]]
        held = np.array([run.axis.at(run.from_m + station) for run, station in runs] or [spot.at]) @ turn.T
        core, span = (held.min(axis=0) + held.max(axis=0)) / 2 @ turn, np.ptp(held, axis=0)
        span = np.array([rounded_up(side, 0.01) for side in span]) + thinnest_member_m(settings)
        passed = sites[max(spot.base - 1, 0) : top]
        thin, long = _first_section(load, spot, passed, settings)
        fits = [best_fit(passed, core, span, turn, size) for size in ((long, thin), (thin, long))]
        weaker = int((inertia / (y1 - y0, x1 - x0)).argmin())
        fit = min(fits, key=lambda f: f.cost - 0.1 * top * (f is fits[weaker]))
        inertia += (fit.bx_m**3 * fit.by_m * top, fit.by_m**3 * fit.bx_m * top)
        column = Column(mark="", centre=point(fit.centre), bx_m=fit.bx_m, by_m=fit.by_m, angle_deg=spot.angle_deg)
        stacks.append(dict.fromkeys(range(spot.base, top + 1), column))
    return stacks


def _column_loads(tops: Mapping[Spot, int], levels: Sequence[BeamPlan]) -> list[float]:
    """Each takes the floor that is nearest to it."""
    loads, points = np.zeros(len(tops)), np.array([spot.at for spot in tops])
    for index, level in enumerate(levels):
        present = np.flatnonzero(np.array(list(tops.values())) >= index)
        if not level.plan.floor.is_empty and len(present):
            x0, y0, x1, y1 = level.plan.floor.bounds
            grid = np.mgrid[x0 + 0.253 : x1 : 0.5, y0 + 0.257 : y1 : 0.5].reshape(2, -1).T
            nearest = KDTree(points[present]).query(grid[shapely.contains_xy(level.plan.floor, grid)])[1]
            loads[present] += np.bincount(nearest, minlength=len(present)) * 0.25 * FLOOR_KN_M2
    return loads.tolist()


def _first_section(load_kn: float, spot: Spot, sites: Sequence[Site], settings: Settings) -> tuple[float, float]:
    """14 cm where that hides a lightly loaded column in thin walls; else 19 cm, or thicker when it would be long."""
    area = load_kn / (COLUMN_STRESS * 1000 * settings.concrete.fck_mpa)
    here = shapely.Point(spot.at)
    walls = [wall.thickness_m for site in sites for wall in site.level.walls if wall.shape.distance(here) < 0.05]
    if walls and min(walls) < 0.185 and area < 0.02 and len(sites) <= 3 and thinnest_member_m(settings) < 0.19:
        return 0.14, 0.30
    thin = next((side for side in (0.19, 0.25, 0.30, 0.40) if area <= 3 * side**2), 0.50)
    return thin, max(0.30, rounded_up(area / thin, 0.05))


def _drawn_lift(stack: Stack, level: int) -> Column:
    drawn, own = stack.lift(level), level in stack.lifts and not stack.added
    return Column(
        mark="",
        centre=drawn.centre,
        bx_m=drawn.bx_m,
        by_m=drawn.by_m,
        angle_deg=drawn.angle_deg,
        blades=drawn.blades,
        round=drawn.round,
        origin="architect" if own else "inferred",
        source_guids=drawn.source_guids if own else (),
    )


def first_beams(level: BeamPlan, columns: Sequence[Column], settings: Settings, on_ground: bool) -> Iterator[Beam]:
    shapes = shapely.STRtree([column.shape for column in columns])
    given = level.plan.given
    adopted = [beam for beam in given.beams if beam.origin == "architect"]
    yield from adopted
    taken = {run_of(line) for line in (*adopted, *given.blades)}
    runs, hints = [run for run in level.runs if run not in taken], () if given.in_frame else level.plan.level.beams
    for run, line in zip(runs, lines_of(runs), strict=True):
        axis = Segment(start=point(run.ends[0]), end=point(run.ends[1]))
        crossed = [columns[i] for i in shapes.query(line, "intersects")]
        if any(grown(column.shape, 0.02).covers(line) for column in crossed):
            continue  # a jog that one column takes in
        seats = [shapely.get_coordinates(c.shape & line) if c.blades else [c.centre] for c in crossed]
        stations = sorted(float(axis.stations(at)) for seat in seats for at in seat)
        longest = max(b - a for a, b in pairwise([0.0, *stations, axis.length_m]))
        depth, width = max(0.30, rounded_up(min(longest, 7.0) / 13, 0.05)), thinnest_member_m(settings)
        if on_ground and given.in_frame:
            if longest > LONGEST_TIE_M:  # it rests on the beams that cross it
                stations += [float(axis.stations(at)) for _, at in crossings(run, level.runs)]
                longest = min(max(np.diff(sorted([0.0, *stations, axis.length_m]))), LONGEST_TIE_M)
            least = tie_section(axis, longest, level.plan.level.walls, settings.concrete.fck_mpa)
            width, depth = max(width, rounded_up(least[0], 0.01)), max(depth, rounded_up(least[1], 0.05))
        drawn = [b for b in hints if (line & b.strip(b.width_m)).length > max(0.5, 0.5 * b.length_m)]
        if drawn:
            width, depth = max(0.12, *(b.width_m for b in drawn)), max(b.depth_m for b in drawn)
        yield Beam(
            mark="",
            start=axis.start,
            end=axis.end,
            width_m=round(width, 2),
            depth_m=round(depth, 2),
            origin="architect" if drawn else "inferred",
            source_guids=tuple(guid for beam in drawn for guid in beam.source_guids),
        )


def ground_ties(levels: Sequence[BeamPlan], tops: Mapping[Spot, int]) -> Iterator[Run]:
    """Ground beams that tie each column with no wall beside it to its neighbours, under the beams of the next floor."""
    ground = merged(line.buffer(0.5, quad_segs=2) for line in lines_of(levels[0].runs))
    on_run: dict[int, list[tuple[float, Spot]]] = {}
    for spot in (spot for spot, top in tops.items() if top > 0 and not spot.base):
        for number, station in spot.holds[1]:
            on_run.setdefault(number, []).append((station, spot))
    for number, spots in sorted(on_run.items()):
        run = levels[1].runs[number]
        for (a, first), (b, second) in pairwise(sorted(spots, key=lambda item: item[0])):
            tie = Run(run.axis, run.from_m + a, run.from_m + b)
            beside = (shapely.LineString(tie.ends) & ground).length
            untied = first is not second and not (first.holds[0] and second.holds[0])
            if untied and tie.length_m < 8 and beside < tie.length_m / 2:
                yield tie
