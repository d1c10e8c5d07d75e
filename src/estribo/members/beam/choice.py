"""The lightest bars for one stretch of one face of a beam."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from estribo.members.beam.demand import Demand
from estribo.members.beam.line import BeamLine, Face, Span
from estribo.members.beam.placed import bond_length_m, ductile_resistance_knm
from estribo.members.beam.rows import MOST_LAYERS, Cage, Row, rows_of
from estribo.model.geometry import Array, Indices
from estribo.nbr import flexure

DIAMETERS_MM = (8.0, 10.0, 12.5, 16.0, 20.0, 25.0)
EACH_BAR, EACH_LAYER = 0.04, 0.06  # what fixing one more costs, as a share of the steel
REAL_HOGGING = 0.1  # of the gross section's cracking moment: less than this does not make the slab a tension flange


def least_steel_m2(line: BeamLine, span: Span, face: Face, moment_knm: float, d_m: Array | float) -> Array:
    """The slab counts as a flange, also in tension wherever the beam really hogs."""
    beam = line.beam
    cracking = 1000 * line.concrete.fctm_mpa * beam.width_m * beam.depth_m**2 / 4
    flanged = face == "bottom" or moment_knm > REAL_HOGGING * cracking
    return flexure.minimum_steel_m2(
        concrete=line.concrete,
        bw_m=beam.width_m,
        h_m=beam.depth_m,
        d_m=d_m,
        bf_m=span.flange_m * flanged,
        hf_m=span.flange_depth_m * flanged,
        flange_in_tension=face == "top",
    )


def critical_stations(line: BeamLine, face: Face, moments: Array) -> list[tuple[Span, int]]:
    """Where the least steel applies: each span's largest sagging, and the face of each support."""
    if face == "bottom":
        held = [span for span in line.spans if not span.is_cantilever]
        peaks = [np.flatnonzero(moments[s.stations] >= moments[s.stations].max() - 1e-9) for s in held]
        return [(span, span.stations.start + int(peak[len(peak) // 2])) for span, peak in zip(held, peaks, strict=True)]
    faces = [(s, s.stations.start) for s in line.spans if s.left]
    return faces + [(s, s.stations.stop - 1) for s in line.spans if s.right]


@dataclass(frozen=True, eq=False)
class Chooser:
    cage: Cage
    demand: Demand
    face: Face

    @cached_property
    def moments(self) -> Array:
        return self.demand.tension_knm(self.face).max(axis=0)

    @cached_property
    def _options(self) -> list[list[Row]]:
        cage, options = self.cage, []
        for bar in DIAMETERS_MM:
            counts = range(2, MOST_LAYERS * cage.per_layer(bar) + 1) if cage.per_layer(bar) >= 2 else ()
            options += [rows_of(cage, self.face, bar, count) for count in counts]
        lumped = [rows for rows in options if self._spread(rows) <= 0.1 * cage.line.beam.depth_m]
        return sorted(lumped, key=_cost) or [[Row(face=self.face, bar_mm=8.0, count=2, layer=1, slots=2)]]

    def _spread(self, rows: list[Row]) -> float:
        """From the steel's centroid to its outermost bars, which lumping it limits (NBR 6118 17.2.4.1)."""
        return self.cage.line.beam.depth_m - self.depth_m(rows) - self.cage.from_face_m(rows[0].bar_mm, 1)

    def depth_m(self, rows: list[Row]) -> float:
        inward = sum(row.count * self.cage.from_face_m(row.bar_mm, row.layer) for row in rows)
        return self.cage.line.beam.depth_m - inward / sum(row.count for row in rows)

    @cached_property
    def _table(self) -> tuple[Array, Array]:
        return np.array([sum(r.area_m2 for r in rows) for rows in self._options]), np.array(
            list(map(self.depth_m, self._options))
        )

    @cached_property
    def _anchored(self) -> Array:
        """Each option's steel that the beam's own ends let it anchor: (option, station)."""
        line, (areas, _) = self.cage.line, self._table
        if self.face == "bottom":
            return np.broadcast_to(areas[:, None], (len(areas), len(line.stations)))
        by_row: dict[tuple[float, int], Array] = {}
        for row in {(row.bar_mm, row.layer): row for rows in self._options for row in rows}.values():
            first, last = row.limits(self.cage)
            leg = (
                self.cage.longest_leg_m(row.bar_mm, row.layer) - 0.43 * (row.mandrel(self.cage) + 1) * row.bar_mm / 2000
            )
            length = np.maximum(np.minimum(line.stations - first, last - line.stations), 0) + leg
            by_row[row.bar_mm, row.layer] = np.minimum(length / bond_length_m(line, "top", row.bar_mm), 1)
        return np.array([sum(r.area_m2 * by_row[r.bar_mm, r.layer] for r in rows) for rows in self._options])

    def choose(self, stations: Indices) -> list[Row]:
        """The cheapest option that resists at all these stations, or else the strongest."""
        line, (areas, depths) = self.cage.line, self._table
        flange = {name: values[stations] for name, values in line.flange(self.face).items()}
        steel = self._anchored[:, stations] - self.demand.torsion_steel_m2[stations]
        margin = (ductile_resistance_knm(line, steel, depths[:, None], **flange) - self.moments[stations]).min(axis=1)
        enough = (margin >= 0) & (steel.min(axis=1) >= 0)
        for span, station in critical_stations(line, self.face, self.moments):
            if station in stations:
                enough &= areas >= least_steel_m2(line, span, self.face, self.moments[station], depths)
        return self._options[int(enough.argmax() if enough.any() else margin.round(3).argmax())]

    def needed_m2(self, rows: list[Row], stations: Indices) -> Array:
        """At every station of the beam; zero outside `stations`. The least steel is needed whole where it applies."""
        line, need = self.cage.line, np.zeros(len(self.moments))
        steel = flexure.required_steel(
            concrete=line.concrete,
            md_knm=self.moments,
            bw_m=line.beam.width_m,
            d_m=self.depth_m(rows),
            **line.flange(self.face),
        )
        need[stations] = 1.002 * (steel.as_m2 + self.demand.torsion_steel_m2)[stations]
        for span, station in critical_stations(line, self.face, self.moments):
            if station in stations:
                least = least_steel_m2(line, span, self.face, self.moments[station], self.depth_m(rows))
                need[station] = max(need[station], float(least))
        return need


def _cost(rows: list[Row]) -> float:
    count = sum(row.count for row in rows)
    return sum(row.area_m2 for row in rows) * (1 + EACH_BAR * count + EACH_LAYER * rows[-1].layer)
