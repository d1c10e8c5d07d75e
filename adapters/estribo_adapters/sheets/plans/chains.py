"""The dimension chains of a formwork plan: from face to face, until every beam and free edge is tied to an axis."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from estribo.model.framing import Framing
from estribo.model.geometry import Array, Segment, axes
from estribo_adapters.sheets.common.bars import grouped
from estribo_adapters.sheets.common.grid import SAME_M, Grid
from estribo_adapters.sheets.common.grid_lines import gaps_cm
from estribo_adapters.sheets.drawing.canvas import OVERPRINT, Canvas, readable
from estribo_adapters.sheets.drawing.primitives import PENS
from estribo_adapters.sheets.plans.setting_out import free_edges

SHORTEST_M = 0.3  # of a wall or a blade
LEGIBLE_M = 0.05  # a shorter step of a chain is not seen
CLEAR_M = 0.7  # a cut keeps this far from the end of what it measures


class Edge(NamedTuple):
    """A beam, or a slab's free edge, in axes along and across it."""

    from_m: float
    to_m: float
    faces_m: tuple[float, ...]


class Cut(NamedTuple):
    station_m: float
    faces_m: list[float]


def draw_chains(canvas: Canvas, framing: Framing, grid: Grid, k: float) -> None:
    lines: list[tuple[Segment, float]] = [(beam, beam.width_m) for beam in framing.beams]
    lines += [(one, one.width_m) for one in framing.line_supports[len(framing.beams) :] if one.length_m > SHORTEST_M]
    lines += [(edge, 0.0) for edge in free_edges(framing)]
    chains = []
    for parallel in grouped(lines, lambda line: round(readable(line[0].angle_deg), 1)):
        angle = readable(max(parallel, key=lambda line: line[0].length_m)[0].angle_deg)
        frame, lines_m = axes(angle), list[float]()
        if found := grid.measuring(frame[1]):
            sense = round(found[0].frame[found[1]] @ frame[1])
            lines_m = [sense * at for at in found[0].stations_m[found[1]].values()]
        edges = [_edge(segment, width, frame) for segment, width in parallel]
        cuts = _cuts(canvas, edges, angle, k)
        for station, faces in _tied(cuts, lines_m) if lines_m else [cut for cut in cuts if len(cut.faces_m) > 2]:
            stops = np.unique(faces)
            stops = stops[np.diff(stops, prepend=-np.inf) > SAME_M]
            if len(stops) > 1:
                points = np.column_stack([np.full(len(stops), station), stops]) @ frame * k
                chains.append((points, gaps_cm(stops.tolist())))
    for points, _ in chains:  # so that no figure is put where another chain will cross it
        canvas.ink().add_path(points[[0, -1]].tolist(), PENS["outline"].clutter)
    for points, figures in chains:
        canvas.chain(points, figures)


def _cuts(canvas: Canvas, edges: Sequence[Edge], angle: float, k: float) -> list[Cut]:
    waiting, cuts = set(edges), list[Cut]()
    while waiting:
        crossed, station = _best_cut(canvas, edges, waiting, cuts, angle, k)
        # Only as far as the neighbours of those that it is the first to measure.
        new = [index for index, edge in enumerate(crossed) if edge in waiting]
        cuts.append(Cut(station, [face for edge in crossed[max(new[0] - 1, 0) : new[-1] + 2] for face in edge.faces_m]))
        waiting -= set(crossed)
    return cuts


def _tied(cuts: Sequence[Cut], axes_m: Sequence[float]) -> Iterator[Cut]:
    """The longest first. One that shares no face with an axis or an earlier chain also stops at an axis."""
    waiting, located = sorted(cuts, key=lambda cut: -len(cut.faces_m)), list(axes_m)
    while waiting:
        cut = next((c for c in waiting if abs(np.subtract.outer(c.faces_m, located)).min() < SAME_M), None)
        waiting.remove(untied := cut or waiting[0])
        if cut is None:
            gaps = abs(np.subtract.outer(untied.faces_m, axes_m)).min(axis=0)
            cut = Cut(untied.station_m, [*untied.faces_m, axes_m[int((gaps + 3 * (gaps < LEGIBLE_M)).argmin())]])
        located += cut.faces_m
        yield cut


def _edge(segment: Segment, width_m: float, frame: Array) -> Edge:
    stations, offsets = (np.array([segment.start, segment.end]) @ frame.T).T
    middle = float(offsets.mean())
    return Edge(float(stations.min()), float(stations.max()), (middle - width_m / 2, middle + width_m / 2))


def _best_cut(
    canvas: Canvas, edges: Sequence[Edge], waiting: set[Edge], earlier: Sequence[Cut], angle: float, k: float
) -> tuple[list[Edge], float]:
    """Through the waiting edge that ends first: where it measures most, and there where it covers least ink."""
    first = min(waiting, key=lambda edge: (edge.to_m, edge))
    margin = min(CLEAR_M, (first.to_m - first.from_m) / 6)
    stations = np.linspace(first.to_m - margin, max(first.from_m + margin, first.to_m - 4), 11).tolist()
    cuts = [sorted((e for e in edges if e.from_m <= at <= e.to_m), key=lambda e: e.faces_m) for at in stations]
    faces = [face for crossed in cuts for face in crossed[0].faces_m + crossed[-1].faces_m]
    middles = np.array([(station, (min(faces) + max(faces)) / 2) for station in stations]) @ axes(angle) * k
    costs = canvas.costs(middles, (max(faces) - min(faces)) * k, 8.0, angle + 90)
    ink = costs % OVERPRINT / 2000 + 0.8 * (costs >= OVERPRINT)
    ink += [1.5 * any(abs(cut.station_m - at) * k < 6 for cut in earlier) for at in stations]
    scores = ink + [5 * (len(crossed) < 2) - len(waiting.intersection(crossed)) for crossed in cuts]
    best = int(np.argmin(scores))
    return cuts[best], float(stations[best])
