"""Runs as walls, with their thickness, parapets and marks, and the first sizes of the beams among them."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import shapely
from shapely import Geometry

from estribo.layout.grid import Run
from estribo.layout.marks import line_order, marked_floors
from estribo.layout.members import rounded_up
from estribo.layout.outline import rising_walls
from estribo.layout.walls.axes import segment_of
from estribo.layout.walls.openings import Openings, drawn_stretch
from estribo.model.architecture import FULL_HEIGHT_M, Architecture, Wall
from estribo.model.framing import Framing
from estribo.model.geometry import Segment, merged
from estribo.model.plan import enclosure, grown
from estribo.model.settings import Settings
from estribo.model.structure import Beam, Storey
from estribo.model.walls import BearingWall, gaps, shared_m

DRAWN_THICKNESSES_M = (0.08, 0.30)  # a thicker wall of concrete is drawn with its linings
LOWEST_PARAPET_M = 0.3
TRANSFER_WIDTH_M = 0.2


def first_walls(
    architecture: Architecture, index: int, runs: Sequence[Run], openings: Openings, settings: Settings
) -> Iterator[BearingWall]:
    """Those that reach that level, unmarked."""
    cover = [level.floor_shape for level in architecture.levels[index:]] + [r.region.shape for r in architecture.roofs]
    indoors = enclosure(rising_walls(architecture, index)) & grown(merged(cover), 0.3)
    for run in runs:
        line = segment_of(run)
        drawn = {wall: span[1] - span[0] for wall in openings.walls if (span := drawn_stretch(line, wall))}
        own = [wall for wall in drawn if wall in openings.level.walls]
        yield BearingWall(
            mark="",
            start=line.start,
            end=line.end,
            thickness_m=_thickness_m(drawn, settings),
            openings=openings.along(run, runs),
            external=_is_external(line, indoors),
            origin="architect" if own else "inferred",
            source_guids=tuple(sorted({guid for wall in own if drawn[wall] > 0.1 for guid in wall.source_guids})),
        )


def _thickness_m(drawn: dict[Wall, float], settings: Settings) -> float:
    """That of most of its length. A wall drawn in concrete keeps its own, unless the engineer states one."""
    usual, lengths = round(settings.walls.thickness_cm / 100, 3), Counter[float]()
    for wall, length_m in drawn.items():
        keeps = wall.material == "concrete" and "walls.thickness_cm" not in settings.given
        fits = DRAWN_THICKNESSES_M[0] - 1e-3 <= wall.thickness_m <= DRAWN_THICKNESSES_M[1] + 1e-3
        lengths[round(wall.thickness_m, 2) if keeps and fits else usual] += round(100 * length_m)
    return max(lengths, key=lambda size: (lengths[size], size), default=usual)


def _is_external(line: Segment, indoors: Geometry) -> bool:
    sides = (shapely.LineString([line.at(0, aside), line.at(line.length_m, aside)]) for aside in (-0.5, 0.5))
    return any((side - indoors).length > min(line.length_m / 2, 1.0) for side in sides)


def with_parapets(storey: Storey, above: Sequence[BearingWall], architecture: Architecture) -> Storey:
    """A low wall all along a concrete one is cast with it. Gables, and knee walls under a roof, stay masonry."""
    level = architecture.level(storey.name)
    low = [w for w in (level.walls if level else ()) if LOWEST_PARAPET_M <= w.height_m < FULL_HEIGHT_M]
    roofs = merged(roof.region.shape for roof in architecture.roofs if roof.top_m > storey.elevation_m)
    walls = []
    for wall in storey.walls:
        over = {one: span for one in low if not one.is_light and (span := drawn_stretch(wall, one))}
        free = not any(shared_m(wall, other) > 0.02 for other in above) and (wall.line & roofs).length < 0.5
        held = any(slab.region.shape.dwithin(wall.line.centroid, 0.1) for slab in storey.slabs)
        if over and free and held and not gaps(wall.length_m, over.values(), 0.4):
            guids = tuple(sorted({*wall.source_guids, *(guid for one in over for guid in one.source_guids)}))
            wall = replace(wall, parapet_m=round(min(one.height_m for one in over), 2), source_guids=guids)
        walls.append(wall)
    return replace(storey, walls=tuple(walls))


def with_beams_sized(storey: Storey, above: Sequence[BearingWall], height_m: float) -> Storey:
    """By the spans between walls and columns. One that carries a wall is deeper, and wider than it."""
    storey = marked_floors([storey])[0]  # a framing knows its beams by their marks
    framing, beams = Framing.of(storey), []
    for beam in storey.beams:
        if beam.origin == "inferred":
            stations = sorted([0.0, *(seat.middle_m for seat in framing.seats(beam)), beam.length_m])
            span_m = min(max(b - a for a, b in pairwise(stations)), 8.0)
            carried = [wall.thickness_m for wall in above if shared_m(beam, wall) > 0.1]
            width_m = max([beam.width_m, TRANSFER_WIDTH_M, *carried]) if carried else beam.width_m
            depth_m = rounded_up(span_m / (10 if carried else 13), 0.05)
            depth_m = max(0.3, min([depth_m, *_lintel_depths(beam, storey.walls, height_m)]))
            beam = replace(beam, width_m=width_m, depth_m=depth_m)
        beams.append(beam)
    return replace(storey, beams=tuple(beams))


def _lintel_depths(beam: Beam, walls: Sequence[BearingWall], height_m: float) -> Iterator[float]:
    """Of the lintels that it meets, under which it must not show."""
    for wall in walls:
        for one in wall.openings:
            if wall.strip(wall.thickness_m, one.from_m, one.to_m).dwithin(beam.line, beam.width_m / 2):
                yield -rounded_up(one.head_m - height_m, 0.05)


def marked_walls(storeys: Sequence[Sequence[BearingWall]]) -> list[tuple[BearingWall, ...]]:
    """PAR1, PAR2... along x from the top down, then along y from the left. A wall takes the mark of the one below."""
    stacks: list[dict[int, BearingWall]] = []
    for index, walls in enumerate(storeys):
        for wall in sorted(walls, key=lambda wall: -wall.length_m):
            free = [stack for stack in stacks if index not in stack and shared_m(wall, stack[max(stack)]) > 0.1]
            if free:
                max(free, key=lambda stack: round(shared_m(wall, stack[max(stack)]), 2))[index] = wall
            else:
                stacks.append({index: wall})
    ordered = line_order(stacks, lambda stack: stack[min(stack)])
    return [
        tuple(replace(stack[index], mark=f"PAR{n}") for n, stack in enumerate(ordered, 1) if index in stack)
        for index in range(len(storeys))
    ]
