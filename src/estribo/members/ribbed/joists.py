"""The trusses of a lattice slab's joists, wire by wire."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np
import shapely

from estribo.members.common.shapes import path_of
from estribo.members.common.worst import rule
from estribo.members.ribbed.lines import Line
from estribo.members.ribbed.placed import Extent, extent_of, in_rib, in_the_bottom, runs_along
from estribo.members.ribbed.way import Way
from estribo.members.ribbed.zones import THICKER_TOPPING
from estribo.members.slab.plan import columns_shape
from estribo.model.bars import BarSet, grade_of
from estribo.model.checks import Check
from estribo.model.geometry import Array, polygons
from estribo.nbr import lattice, ribs
from estribo.nbr.durability import COVER

WHOLE_TRUSS = "Restore the wires of the joists' trusses, or run `estribo design`"
APART_M, IN_COLUMN_M = 0.005, 0.02
SIDES = np.array([-1, -1, 1, 1])


def truss_of(way: Way) -> lattice.Truss:
    return lattice.tallest_truss(room_m=way.h_m - way.cover_m - way.panel.cover_m)


def base_m(way: Way) -> float:
    """The thickness of the precast concrete."""
    return max(0.03, way.cover_m + 0.015)


def prop_spacing_m(way: Way) -> float:
    weight = ribs.self_weight_kn_m2(way.ribs, h_m=way.h_m)
    return lattice.prop_spacing_m(truss_of(way), spacing_m=way.ribs.spacing_m, weight_kn_m2=weight)


def _ends_m(way: Way, line: Line) -> tuple[float, float]:
    """Just short of its supports' axes, where the next joists begin. In a column it stops before the ties."""
    first, last = max(line.first_m, line.from_m + APART_M), min(line.last_m, line.to_m - APART_M)
    half, middle = lattice.CHORDS_APART_M / 2, (first + last) / 2
    joist = shapely.Polygon(way.lines.plan(np.array([first, last, last, first]), line.offset_m + half * SIDES))
    for part in polygons(joist & columns_shape(way.panel.framing)):
        stations = shapely.get_coordinates(part) @ way.lines.frame[0]
        if stations.min() < first + APART_M and stations.max() < middle:
            first = max(first, float(stations.max()) - IN_COLUMN_M)
        elif stations.max() > last - APART_M and stations.min() > middle:
            last = min(last, float(stations.min()) + IN_COLUMN_M)
    return round(first, 3), round(last, 3)


def truss_bars(way: Way) -> Iterator[BarSet]:
    """Five sets for each run of equal joists."""
    spacing, joists = way.ribs.spacing_m, sorted((*_ends_m(way, line), line.offset_m) for line in way.lines.lines)

    def key(number: int) -> object:
        return joists[number][:2], round((joists[number][2] - joists[0][2]) / spacing) - number

    truss, half = truss_of(way), lattice.CHORDS_APART_M / 2
    low = way.cover_m + truss.bottom_mm / 2000 - way.h_m
    high = way.cover_m + truss.height_m - truss.top_mm / 2000 - way.h_m
    x, y = spacing * way.lines.frame[1]
    for _, run in groupby(range(len(joists)), key):
        numbers = list(run)
        first, last, offset = joists[numbers[0]]
        ends = np.array([first, last])
        steps = np.arange(math.floor(2 * (last - first - 0.01) / lattice.NODE_PITCH_M) + 1)
        nodes, up = (first + last) / 2 + (steps - steps.mean()) * lattice.NODE_PITCH_M / 2, steps % 2
        wires: list[tuple[float, Array, Array | float, Array | float]] = [(truss.top_mm, ends, 0.0, high)]
        for side in (-1, 1):
            aside = np.where(up, truss.top_mm + truss.diagonal_mm, 2000 * half - truss.bottom_mm - truss.diagonal_mm)
            wires.append((truss.bottom_mm, ends, side * half, low))
            wires.append((truss.diagonal_mm, nodes, side * aside / 2000, np.where(up, high, low)))
        for bar, stations, aside_m, levels in wires:
            points = np.column_stack([way.lines.plan(stations, offset + aside_m), levels + 0 * stations])
            yield BarSet(
                host="",
                role="lattice",
                grade=grade_of(bar),
                diameter_mm=bar,
                path=path_of(points),
                count=len(numbers),
                step=(float(x), float(y), 0.0),
                mandrel=2.0,
                group=truss.name,
            )


def truss_rules(way: Way, own: Sequence[BarSet], top_m: float) -> Iterator[Check]:
    wires = {name: np.zeros(len(way.lines.at_m)) for name in ("top chord", "diagonals", "bottom chords")}
    for bars in (bars for bars in own if bars.role == "lattice" and runs_along(way, bars)):
        first, last, offsets = extent_of(way, bars)
        name = (
            "diagonals" if len(bars.path) > 2 else "bottom chords" if in_the_bottom(way, bars, top_m) else "top chord"
        )
        reach = lattice.NODE_PITCH_M / 2 * (name == "diagonals")
        wires[name] += in_rib(way, bars, Extent(first - reach, last + reach, offsets)).sum(axis=0)
        cover = top_m - bars.points[:, 2].max() - bars.diameter_m / 2
        yield rule("cover over the truss", COVER, 1000 * way.panel.cover_m - 1, 1000 * cover, "mm", THICKER_TOPPING)
    for (name, there), needed in zip(wires.items(), (1, 2, 2), strict=True):
        yield rule(f"{name} of the truss", lattice.TRUSS, needed * way.lines.between_voids, there, "wires", WHOLE_TRUSS)
