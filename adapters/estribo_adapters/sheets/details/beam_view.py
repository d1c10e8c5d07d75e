"""A beam and its bars in its own axes: along it, to its left, and up from its top. In plain floats, for speed."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from estribo.model.bars import STOCK_LENGTH_M, BarSet
from estribo.model.geometry import Array, Point3
from estribo.model.lazy import cached_property
from estribo.model.results import Bearing, MemberResult
from estribo.model.structure import Beam, Column
from estribo_adapters.sheets.common.bars import in_mm
from estribo_adapters.sheets.details.measures import distinct

MAIN = ("bottom", "top")
LOOSE_M = 0.003  # a bar that lies this much deeper than it might has its depth told


class Laid(NamedTuple):
    """A set of bars, by its first."""

    first: float  # the stations between which that one lies
    last: float
    bars: BarSet
    path: list[Point3]
    main: int  # the side that runs furthest along the beam
    step: Point3

    @property
    def level_m(self) -> float:
        return self.path[self.main][2]

    @property
    def levels_m(self) -> tuple[float, float]:
        """Of a stirrup's bottom and top."""
        levels = [up for _, _, up in self.path[2:-2]]
        return min(levels), max(levels)


class Zone(NamedTuple):
    from_m: float
    to_m: float
    stations: list[float]
    loops: list[Laid]  # its outer stirrups, then the inner ones that stand beside them


@dataclass(frozen=True, kw_only=True, eq=False)
class BeamView:
    result: MemberResult
    beam: Beam
    top_m: float
    extent: tuple[float, float]
    above: frozenset[str] = frozenset()  # the columns of the next storey
    planted: Sequence[Column] = ()  # those that start on it
    footings: Sequence[tuple[float, float, float]] = ()  # of a strap: the two stations of each, and its top

    @cached_property
    def frame(self) -> Array:
        return np.array([(*self.beam.along, 0.0), (*self.beam.left, 0.0), (0.0, 0.0, 1.0)])

    @cached_property
    def _axes(self) -> tuple[float, ...]:
        return (*self.beam.start, *self.beam.along.tolist())

    def local(self, points: Iterable[Sequence[float]]) -> list[Point3]:
        (x0, y0, cos, sin), top = self._axes, self.top_m
        return [((x - x0) * cos + (y - y0) * sin, (y - y0) * cos - (x - x0) * sin, z - top) for x, y, z in points]

    @cached_property
    def laid(self) -> list[Laid]:
        found, (cos, sin) = [], self._axes[2:]
        for bars in self.result.design.bars:
            path, (x, y, z) = self.local(bars.path), bars.step
            stations = [at[0] for at in path]
            runs = [round(1e4 * abs(b - a)) for a, b in pairwise(stations)]
            step = x * cos + y * sin, y * cos - x * sin, z
            found.append(Laid(min(stations), max(stations), bars, path, runs.index(max(runs)), step))
        return found

    @cached_property
    def lengthwise(self) -> list[Laid]:
        return [one for one in self.laid if one.bars.role != "stirrup"]

    @cached_property
    def cambers(self) -> tuple[tuple[float, float], ...]:
        """A station in each cambered span, and the camber in cm."""
        forces = self.result.design.forces
        spans = (key.removesuffix("_at_m") for key in forces if key.startswith("camber_") and key.endswith("_at_m"))
        return tuple((round(forces[f"{span}_at_m"], 2), forces[f"{span}_cm"]) for span in spans)

    @property
    def is_doubly(self) -> bool:
        return "As_compression_cm2" in self.result.design.forces

    @cached_property
    def supports(self) -> list[Bearing]:
        return [bearing for bearing in self.result.bearings if bearing.kind != "carried"]

    @cached_property
    def faces(self) -> list[float]:
        faces = [face for bearing in self.supports for face in (bearing.from_m, bearing.to_m)]
        return distinct([*faces, *(end for end in self.extent if all(abs(end - face) > 0.04 for face in faces))])

    @cached_property
    def feet(self) -> list[tuple[float, float]]:
        """Between which stations each planted column stands."""
        stations = (self.beam.stations(shapely.get_coordinates(column.shape)) for column in self.planted)
        return [(float(at.min()), float(at.max())) for at in stations]

    @cached_property
    def stops(self) -> list[float]:
        """Of its dimension chain."""
        return distinct([*self.faces, *(face for foot in self.feet for face in foot)])

    @cached_property
    def spans(self) -> list[tuple[float, float]]:
        pairs = pairwise(self.faces)
        return [(a, b) for a, b in pairs if not any(s.from_m <= (a + b) / 2 <= s.to_m for s in self.supports)]

    @cached_property
    def zones(self) -> list[Zone]:
        """Each run of stirrups, out to a support's face or halfway to the next run."""
        stirrups = [one for one in self.laid if one.bars.role == "stirrup"]
        inner = [one for one in stirrups if one.bars.layer > 1]
        outer = (one for one in stirrups if one.bars.layer == 1)
        runs = [(sorted(one.path[3][0] + i * one.step[0] for i in range(one.bars.count)), one) for one in outer]
        runs.sort(key=lambda run: run[0][0])
        zones = []
        for index, (stations, one) in enumerate(runs):
            first, last = stations[0], stations[-1]
            low = max((face for face in self.faces if face <= first + 0.005), default=first)
            high = min((face for face in self.faces if face >= last - 0.005), default=last)
            if first - low > one.bars.pitch_m + 0.01 and not index:  # a strap's start within its column
                low = first
            if index and (before := runs[index - 1][0][-1]) > low:
                low = round((before + first) / 2 + 1e-6, 2)
            if index + 1 < len(runs) and (after := runs[index + 1][0][0]) < high:
                high = round((after + last) / 2 + 1e-6, 2)
            beside = (other for other in inner if abs(other.path[3][0] - one.path[3][0]) < 0.03)
            zones.append(Zone(low, high, stations, [one, *beside]))
        return zones

    @cached_property
    def cover_m(self) -> float:
        """As the sides of its stirrups show it. They may be less tall, where a layer gives way."""
        loops = (zone.loops[0] for zone in self.zones)
        reach = (max(abs(at[1]) for at in one.path[2:-2]) + one.bars.diameter_m / 2 for one in loops)
        return self.beam.width_m / 2 - max(reach, default=self.beam.width_m / 2)

    def raised_m(self, one: Laid) -> float:
        """From their face to the axes of main bars that lie deeper than the cover asks. Zero for any others."""
        if one.bars.role not in MAIN:
            return 0.0
        depth = -one.level_m if one.bars.role == "top" else self.beam.depth_m + one.level_m
        stirrup = self.zones[0].loops[0].bars.diameter_m if self.zones else 0.0
        return depth if depth - one.bars.diameter_m / 2 > self.cover_m + stirrup + LOOSE_M else 0.0

    @cached_property
    def _inside_m(self) -> tuple[float, float] | None:
        """The levels of the inner faces of its stirrups, if all have the same."""
        found = {
            (round(low + one.bars.diameter_m / 2, 3), round(high - one.bars.diameter_m / 2, 3))
            for one in (zone.loops[0] for zone in self.zones)
            for low, high in [one.levels_m]
        }
        return found.pop() if len(found) == 1 else None

    def is_on_stirrups(self, one: Laid) -> bool:
        """Then they place it, and the section tells where they stand."""
        if not self._inside_m:
            return False
        gap = self._inside_m[1] - one.level_m if one.bars.role == "top" else one.level_m - self._inside_m[0]
        return gap - one.bars.diameter_m / 2 <= LOOSE_M

    def heights_m(self, one: Laid) -> list[float]:
        """Over the soffit, of each hairpin's lower leg as it is fixed."""
        return (self.beam.depth_m + min(up for _, _, up in one.path) + one.bars.offsets[:, 2]).tolist()

    def lap_after(self, one: Laid) -> tuple[float, float] | None:
        """The stretch over which these main bars lap the next in their line, if the two pass the stock length."""
        bars, (_, left, up) = one.bars, one.path[one.main]
        for start, end, other, path, main, _ in self.lengthwise if bars.role in MAIN else ():
            if one.first < start < one.last < end and bars.length_m + other.length_m > STOCK_LENGTH_M:
                alike = (other.role, other.diameter_mm, other.count) == (bars.role, bars.diameter_mm, bars.count)
                in_line = max(abs(path[main][1] - left), abs(path[main][2] - up)) <= bars.diameter_m + 1e-6
                if alike and in_line and any(a < (start + one.last) / 2 < b for a, b in self.spans):
                    return start, one.last
        return None

    def crossing(self, station_m: float) -> list[Laid]:
        return [one for one in self.lengthwise if one.first < station_m < one.last and one.bars.role != "hairpin"]

    @cached_property
    def appearance(self) -> object:
        """Equal for beams that differ only in the names of what they meet, and in how their bars are eased aside."""
        bars = tuple(
            (b.mark, b.role, b.layer, b.diameter_mm, b.count, b.mandrel, b.length_m, in_mm(step, *path))
            for _, _, b, path, _, step in self.laid
        )
        met = tuple((one.kind, in_mm((one.from_m, one.to_m))) for one in self.result.bearings)
        pins = in_mm(*(self.heights_m(one) for one in self.lengthwise if one.bars.role == "hairpin"))
        sizes = in_mm((self.beam.width_m, self.beam.depth_m), self.extent, *self.feet)
        return sizes, met, bars, pins, self.cambers, self.is_doubly, self.result.design.status
