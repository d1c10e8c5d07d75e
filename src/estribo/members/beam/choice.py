"""The lightest bars for one stretch of one face of a beam."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from estribo.members.beam.cage import Cage
from estribo.members.beam.compression import THINNEST_MM
from estribo.members.beam.crossings import TIE_M
from estribo.members.beam.demand import Demand
from estribo.members.beam.line import FACES, BeamLine, Face, Span
from estribo.members.beam.options import DIAMETERS_MM, LAST_RESORT, Options, centroid_m, options
from estribo.members.beam.placed import ANCHORAGE_SLACK_M, Anchorage, bond_length_m, developed
from estribo.members.beam.rows import Row
from estribo.members.beam.section import Section
from estribo.model.geometry import Array, Indices, Mask
from estribo.model.lazy import cached_property
from estribo.nbr import anchorage, flexure
from estribo.nbr.concrete import Concrete, Values

NEAR_PEAK = 0.9
NEARLY = 0.18  # of a moment: what one step of depth adds to a usual beam's strength
HAIRPINS = 1.25  # on the cost of bars that leave all their end anchorage to hairpins
ANOTHER_SIZE, CLOSE_TIES, NO_LAP = 1.08, 1.4, 3.0  # likewise
LENGTHENED_M = 0.4  # the most that a bar gains beyond its anchorage, to reach the beam's end or be cut like another
LAPPED_OVER_M = 9.0  # bars for a longer stretch may pass the stock length, with their anchorage and legs
REAL_HOGGING = 0.1  # of the gross section's cracking moment: less than this does not make the slab a tension flange


def least_steel_m2(line: BeamLine, span: Span, face: Face, moment_knm: float, d_m: float | tuple[float, ...]) -> Values:
    """The slab counts as a flange, also in tension wherever the beam really hogs."""
    width, depth = line.beam.width_m, line.beam.depth_m
    cracking = 1000 * line.concrete.fctm_mpa * width * depth**2 / 4
    flange = (
        (span.flange_m, span.flange_depth_m) if face == "bottom" or moment_knm > REAL_HOGGING * cracking else (0, 0)
    )
    return _least_m2(line.concrete, width, depth, *flange, face, d_m)


@lru_cache(maxsize=1024)
def _least_m2(
    concrete: Concrete, bw_m: float, h_m: float, bf_m: float, hf_m: float, face: Face, d_m: float | tuple[float, ...]
) -> Values:
    return flexure.minimum_steel_m2(
        concrete=concrete,
        bw_m=bw_m,
        h_m=h_m,
        d_m=np.array(d_m)[()],
        bf_m=bf_m,
        hf_m=hf_m,
        flange_in_tension=face == "top",
    )


def critical_stations(line: BeamLine, face: Face, moments: Array) -> list[tuple[Span, int]]:
    """Where the least steel applies: each span's largest sagging, and the face of each support."""
    if face == "bottom":
        held = [span for span in line.spans if not span.is_cantilever]
        peaks = [(own >= own.max() - 1e-9).nonzero()[0] for own in (moments[span.stations] for span in held)]
        return [(span, span.stations.start + int(peak[len(peak) // 2])) for span, peak in zip(held, peaks, strict=True)]
    faces = [(s, s.stations.start) for s in line.spans if s.left]
    return faces + [(s, s.stations.stop - 1) for s in line.spans if s.right]


@dataclass(frozen=True, eq=False)
class Chooser:
    """A stretch of stations is one span, on the bottom, or any run of them on the top."""

    cage: Cage
    demand: Demand
    face: Face
    margin: float  # on the design moments
    ends_m2: tuple[float, float]  # the least steel to run into the first and the last support
    compressed_m2: Array  # the least steel at each station, for the moments that stretch the other face
    d2_m: float  # the depth of the other face's steel, should this face need it compressed
    must_lap: bool = False  # its layers are to leave room for laps

    @cached_property
    def moments(self) -> Array:
        return self.margin * self.demand.tension_knm(self.face)

    @cached_property
    def _by_floor(self) -> list[Array]:
        return [self.margin * floor.tension_knm[FACES.index(self.face)] for floor in self.demand.floors]

    @cached_property
    def _critical(self) -> list[tuple[Span, int]]:
        """Each floor is checked at its own peak, which under wind may lie at the other end of the span."""
        each = [self.moments, *self._by_floor] if len(self.demand.floors) > 1 else [self.moments]
        return list(dict.fromkeys(pair for one in each for pair in critical_stations(self.cage.line, self.face, one)))

    def _critical_in(self, stations: slice) -> list[tuple[Span, int]]:
        return [pair for pair in self._critical if stations.start <= pair[1] < stations.stop]

    @cached_property
    def _wanted_m2(self) -> Array:
        """For other reasons than its own moments."""
        steel = self.compressed_m2.copy()
        steel[0], steel[-1] = max(steel[0], self.ends_m2[0]), max(steel[-1], self.ends_m2[1])
        return steel

    @cached_property
    def _along(self) -> Section:
        return self.cage.section(self.face)

    def _options(self, stations: slice) -> Iterator[Options]:
        """Top bars give way only to what they pass; and then, if that leaves too little depth, push a slab's thin bars.

        Bottom bars keep one level, to run on from span to span.
        """
        line = self.cage.line
        first, last = float(line.stations[stations.start]), float(line.stations[stations.stop - 1])
        if self.face == "bottom":
            # Its inner layers seldom run into the supports.
            gates, inner = (self.cage.gates("bottom", first - by, last + by) for by in (0.1, -0.01))
            yield options(self._along, "bottom", gates, inner)
            return
        beyond = bond_length_m(line, "top", DIAMETERS_MM[-1]) + LENGTHENED_M
        reach = first - beyond, last + beyond
        section, gates = self.cage.section("top", *reach), self.cage.gates("top", *reach)
        yield options(section, "top", gates, gates)
        if section.pliant:
            yield options(section._replace(pushes=True), "top", gates, gates)

    def _anchored(self, found: Options, stations: slice) -> tuple[Indices, Array]:
        """The stations that may govern, and there each option's steel that the beam's own ends let it anchor, less
        what is reserved: (option, station)."""
        line, reserved, peak = self.cage.line, self.demand.reserved_m2, int(self.moments[stations].argmax())
        thickest_mm, layers = found.levels_m[-1]
        at, near = line.stations[stations], bond_length_m(line, self.face, thickest_mm) + 0.05
        first, last = self.cage.legs_m(thickest_mm, len(layers))
        at_start, at_end = at < first + near, at > last - near
        may_govern = at_start | at_end | (reserved[stations] > reserved[stations.start + peak])
        may_govern[peak] = True
        places = stations.start + may_govern.nonzero()[0]
        if not at_start[0] and not at_end[-1]:
            return places, found.areas_m2[:, None] - reserved[places]
        key = self.face, found.levels_m, bool(at_start[0]), bool(at_end[-1])
        if (shares := self.cage.developed.get(key)) is None:
            ends = [self._longest(row, *key[2:]) for row in found.kinds]
            shares = self.cage.developed[key] = developed(line, ends)
        return places, found.kind_areas_m2 @ shares[:, places] - reserved[places]

    def _longest(self, row: Row, to_start: bool, to_end: bool) -> Anchorage:
        first, last = row.limits(self.cage)
        return row.anchorage(self.cage, first if to_start else -math.inf, last if to_end else math.inf)

    def _section(self, stations: slice) -> dict[str, Values]:
        line = self.cage.line
        flange = {name: x[stations.start] for name, x in line.flange("bottom").items() if self.face == "bottom"}
        return {"concrete": line.concrete, "bw_m": line.beam.width_m, "d2_m": self.d2_m, **flange}

    def choose(self, stations: slice, bar_mm: float = 0.0, used_mm: Collection[float] = ()) -> list[Row]:
        """The cheapest option that resists at all these stations, or else the strongest.

        Its bars are `bar_mm` thick if that can be. A diameter that is `used_mm` already is worth a little more steel.
        """
        for found in self._options(stations):
            margin, enough = self._resisting(found, stations)
            if (enough & found.passes).any():
                break
        else:
            # Bars that jam in a joint get the beam widened. A step deeper costs less, if that will let fewer do.
            nearly = found.passes & (margin > -NEARLY * self.moments[stations].max())
            if self.cage.line.can_grow and (margin[found.passes] < 0).all() and nearly.any():
                enough, margin = enough & False, np.where(nearly, margin, -np.inf)
        if not enough.any():
            return found.rows(int(np.lexsort((found.costs, -margin.round(3)))[0]))
        areas = found.areas_m2
        if wanted := self._wanted_m2[stations].max():
            enough &= areas >= min(wanted, areas[enough].max())
        if (alike := enough & found.passes & (found.bars_mm == bar_mm)).any():
            enough = alike
        others = [1.0 if bar in used_mm else ANOTHER_SIZE for bar in found.bars_mm.tolist()]
        return found.rows(int(np.where(enough, self._costs(found, stations) * others, np.inf).argmin()))

    def _resisting(self, found: Options, stations: slice) -> tuple[Array, Mask]:
        """Each option's least spare moment, and whether it will do."""
        line, (places, steel), section = self.cage.line, self._anchored(found, stations), self._section(stations)
        depths = np.array(found.depths_m)[:, None]
        for comp_m2 in sorted({0.0, line.most_compressed_m2}):
            resisted = flexure.ductile_resistance_knm(as_m2=steel, d_m=depths, as_comp_m2=comp_m2, **section)
            if (margin := (resisted - self.moments[places]).min(axis=1)).max() >= 0:
                break
        enough = (margin >= 0) & (steel.min(axis=1) >= 0)
        for span, station in self._critical_in(stations):
            enough &= found.areas_m2 >= least_steel_m2(line, span, self.face, self.moments[station], found.depths_m)
        return margin, enough

    def _costs(self, found: Options, stations: slice) -> Array:
        """Raised for what would break a rule of detailing, crowd the stirrups, or need hairpins."""
        line, bars, costs = self.cage.line, found.bars_mm, found.costs.copy()
        if self.face == "bottom":
            costs[bars >= self._too_thick_mm(stations)] *= HAIRPINS
        if self.cage.stirrup_mm > DIAMETERS_MM[0]:
            costs[bars < self.cage.stirrup_mm] *= LAST_RESORT
        if np.count_nonzero(self.compressed_m2[stations]):
            costs *= np.where(bars < THINNEST_MM, LAST_RESORT, np.where(bars == THINNEST_MM, CLOSE_TIES, 1))
        if line.stations[stations.stop - 1] - line.stations[stations.start] > LAPPED_OVER_M:
            costs[~found.can_stagger] *= LAST_RESORT
        if self.must_lap:
            costs[~found.can_lap] *= NO_LAP
        return costs

    def _too_thick_mm(self, stations: slice) -> float:
        """The thinnest bottom bar that an end support among these stations is too narrow to anchor at all."""
        line = self.cage.line
        reached = ((0, stations.start == 0), (-1, stations.stop == len(line.stations)))
        ends = [line.end_support(end) for end, is_reached in reached if is_reached]
        room = min(
            (end.to_m - end.from_m - line.cover_m - TIE_M * (end.kind == "column") for end in ends if end),
            default=math.inf,
        )
        least = ((bar, anchorage.lb_min_m(lb_m=bond_length_m(line, "bottom", bar), bar_mm=bar)) for bar in DIAMETERS_MM)
        return next((bar for bar, length in least if length > room + ANCHORAGE_SLACK_M), math.inf)

    def needed_m2(self, rows: list[Row], stations: slice) -> tuple[Array, Array]:
        """The steel that must be anchored, and the least that must be there, at every station; zero outside these."""
        line, (need, least) = self.cage.line, np.zeros((2, len(self.moments)))
        depth = line.beam.depth_m - centroid_m(rows)
        steel = flexure.required_steel(md_knm=self.moments[stations], d_m=depth, **self._section(stations)).as_m2
        need[stations] = np.maximum(1.002 * (steel + self.demand.reserved_m2[stations]), self._wanted_m2[stations])
        for span, station in self._critical_in(stations):
            least[station] = least_steel_m2(line, span, self.face, self.moments[station], depth)
            # The least steel runs on as far as a slight change of the forces could move the peak.
            for moments in (one[span.stations] for one in self._by_floor if self.face == "bottom"):
                least[span.stations][moments > NEAR_PEAK * moments.max()] = least[station]
        return need, least
