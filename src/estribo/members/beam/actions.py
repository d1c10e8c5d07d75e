"""The moments and shears of one floor, read at a beam's stations."""

from bisect import bisect, bisect_left
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from estribo.members.beam.line import BeamLine, Face, Span
from estribo.members.common.windows import running_max
from estribo.model.forces import BeamForces
from estribo.model.geometry import Array, Indices
from estribo.model.lazy import cached_property

ROUNDING_M = 0.075  # a support's moment is read a quarter of its width inside its face, and at most this far


class Reading(NamedTuple):
    """Where each station's forces are read: the piece, and the place along it from 0 to 1."""

    piece: Indices
    t: Array

    def linear(self, ends: Array) -> Array:
        """From (..., piece, 2) to (..., station)."""
        rows, starts = ends.reshape(*ends.shape[:-2], -1), 2 * self.piece
        first, last = rows.take(starts, axis=-1), rows.take(starts + 1, axis=-1)
        first *= 1 - self.t
        last *= self.t
        first += last
        return first


@lru_cache(maxsize=4)
def reading_of(line: BeamLine) -> Reading:
    nodes, at = line.forces.stations_m, line.stations.copy()
    piece, listed, most = np.zeros(len(at), dtype=np.intp), nodes.tolist(), len(nodes) - 2
    for span in line.spans:
        own, reads = piece[span.stations], at[span.stations]
        for end, sense, support in ((0, -1, span.left), (-1, 1, span.right)):
            reads[end] += sense * min((support.to_m - support.from_m) / 4, ROUNDING_M) if support else 0
        inner = sorted((span.from_m + 0.035, span.to_m - 0.035))
        first, last = (min(max(bisect_left(listed, station) - 1, 0), most) for station in inner)
        own[:] = np.minimum(np.maximum(nodes.searchsorted(reads) - 1, first), last)
        # Moment and shear both peak and jump under a column, so the stations beside it read its two sides.
        for node in (node for node, _ in line.column_loads if span.from_m < nodes[node] < span.to_m):
            after = int(line.stations[span.stations].searchsorted(nodes[node]))
            for index, side in ((after - 1, node - 1), (after, node)):
                own[index] = min(max(side, 0), most)
                reads[index] = nodes[node] if 0 < index < len(reads) - 1 else reads[index]
    return Reading(piece, ((at - nodes[piece]) / (nodes[piece + 1] - nodes[piece])).clip(0, 1))


@dataclass(frozen=True, eq=False)
class Actions:
    """Arrays are (combination, station)."""

    line: BeamLine
    forces: BeamForces

    @cached_property
    def _moments_knm(self) -> Array:
        """Design, frequent and sustained, read together. A piece carries a uniform load, so they are parabolas."""
        reading, nodes = reading_of(self.line), self.line.forces.stations_m
        design, frequent, sustained = self.forces.design, self.forces.frequent, self.forces.sustained
        ends = np.concatenate([design.moment_knm, frequent.moment_knm, sustained.moment_knm[None]])
        shear = np.concatenate([design.shear_kn, frequent.shear_kn, sustained.shear_kn[None]])
        bulge = (shear[..., 0] - shear[..., 1]) * ((nodes[1:] - nodes[:-1]) / 2)
        return reading.linear(ends) + bulge.take(reading.piece, axis=-1) * (reading.t * (1 - reading.t))

    @cached_property
    def moment_knm(self) -> Array:
        return self._moments_knm[: len(self.forces.design.moment_knm)]

    @cached_property
    def frequent_knm(self) -> Array:
        return self._moments_knm[len(self.moment_knm) : -1]

    @property
    def sustained_knm(self) -> Array:
        return self._moments_knm[-1]

    @cached_property
    def signed_shear_kn(self) -> Array:
        """Positive just past a support that pushes up."""
        return reading_of(self.line).linear(self.forces.design.shear_kn)

    @cached_property
    def shear_kn(self) -> Array:
        return abs(self.signed_shear_kn)

    @cached_property
    def _shifts(self) -> Indices:
        """al in stations, by span and combination. It grows as the shear falls, so a span's quieter half sets it."""
        line = self.line
        starts = [at for s in line.spans for at in (s.stations.start, (s.stations.start + s.stations.stop + 1) // 2)]
        halves = np.maximum.reduceat(self.shear_kn, starts, axis=1).T
        pairs = zip(line.spans, halves[::2], halves[1::2], strict=True)
        peaks = np.array([(np.maximum if span.is_cantilever else np.minimum)(a, b) for span, a, b in pairs])
        steps = np.array([[(s.to_m - s.from_m) / (s.stations.stop - s.stations.start - 1)] for s in line.spans])
        return np.ceil(line.shift_m(peaks, line.beam.depth_m - line.cover_m - 0.01) / steps).astype(np.intp)

    @cached_property
    def tension_knm(self) -> Array:
        """The largest moments that stretch the bottom and the top, widened by al and raised in a short span."""
        found = np.zeros((2, len(self.line.stations)))
        for span, shifts in zip(self.line.spans, self._shifts, strict=True):
            own, moments = found[:, span.stations], self.moment_knm[:, span.stations]
            for steps in (every := set(shifts.tolist())):
                alike = moments[shifts == steps] if len(every) > 1 else moments
                np.maximum(own, running_max(np.array([alike.max(axis=0), -alike.min(axis=0)]), steps), out=own)
            if (factor := _deep_factor(span, self.line.beam.depth_m)) > 1:
                own *= factor
        return found

    def stretching(self, face: Face, station: int) -> int:
        """The combination that gives that moment there."""
        number = bisect([span.stations.stop for span in self.line.spans], station)
        own, shifts = self.line.spans[number].stations, self._shifts[number]
        reach = max(shifts.tolist())
        first, stop = max(own.start, station - reach), min(own.stop, station + reach + 1)
        moments = self.moment_knm[:, first:stop] * (abs(np.arange(first, stop) - station) <= shifts[:, None])
        return int((moments.argmax() if face == "bottom" else moments.argmin()) // (stop - first))


actions_of = lru_cache(maxsize=8)(Actions)  # a beam is checked on each of its floors right after its bars are chosen


def _deep_factor(span: Span, depth_m: float) -> float:
    """A span under three depths works as an arch, with Leonhardt's shorter lever arm."""
    if span.is_cantilever or span.length_m >= 3 * depth_m:
        return 1.0
    arm = 0.45 * span.length_m if span.length_m < depth_m else 0.1 * (2.5 * depth_m + 2 * span.length_m)
    return max(1.0, 0.8 * depth_m / arm)
