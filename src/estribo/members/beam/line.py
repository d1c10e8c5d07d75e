"""A beam as its designer sees it: supports, spans, flanges, and the stations at which it is checked."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal

import numpy as np

from estribo.members.beam.flange import flange_of
from estribo.model.forces import BeamForces, BeamState, ColumnForces
from estribo.model.framing import Framing
from estribo.model.geometry import Array
from estribo.model.joints import Joint
from estribo.model.lazy import cached_property
from estribo.model.results import Bearing
from estribo.model.settings import Settings
from estribo.model.structure import Beam, Column
from estribo.nbr.concrete import Concrete, Values
from estribo.nbr.durability import cover_m
from estribo.nbr.flexure import RHO_MAX, effective_wing_m
from estribo.nbr.shear import shift_m, v_c_kn

Face = Literal["bottom", "top"]
FACES: tuple[Face, Face] = ("bottom", "top")
STEP_M = 0.05
SHORTEST_SPAN_M = 0.08
SEAT_M = 0.15
CONFINING_M = 0.07
DEEPEST_M = 1.5  # that resizing makes a beam
DRAWN_RATIO = 0.002  # of the section: a drawn beam that needs more compression steel is deepened


@dataclass(frozen=True, kw_only=True, eq=False)
class Span:
    """From face to face. A cantilever has no support on one side."""

    from_m: float
    to_m: float
    left: Bearing | None
    right: Bearing | None
    stations: slice  # of BeamLine.stations
    flange_m: float  # the whole width, web included
    flange_depth_m: float
    is_braced: bool  # sideways, by a slab
    hung_share: float  # of its load, that a dropped slab hangs from its stirrups

    @property
    def is_cantilever(self) -> bool:
        return self.left is None or self.right is None

    @cached_property
    def ends_m(self) -> tuple[float, float]:
        """The effective span: it runs a little into each support."""
        first, last = (min((b.to_m - b.from_m) / 2, 0.15) if b else 0.0 for b in (self.left, self.right))
        return self.from_m - first, self.to_m + last

    @cached_property
    def length_m(self) -> float:
        return self.ends_m[1] - self.ends_m[0]


@dataclass(frozen=True, kw_only=True, eq=False)
class BeamLine:
    beam: Beam
    framing: Framing
    forces: BeamForces  # only to tell which of two crossing beams holds the other
    settings: Settings
    planted: Sequence[tuple[Column, ColumnForces]] = ()  # the columns that start on its floor
    is_fitted: bool = True  # among the other bars; else its bars stay in the nominal places that a project gives them

    @cached_property
    def concrete(self) -> Concrete:
        return Concrete.of(self.settings.with_fck(self.beam.fck_mpa))

    @cached_property
    def cover_m(self) -> float:
        return cover_m(exposure=self.settings.concrete.exposure, member="beam")

    @property
    def strut_deg(self) -> float:
        """For shear and torsion alike."""
        return self.settings.beams.strut_deg if self.settings.beams.shear_model == "2" else 45.0

    def v_c_kn(self, vsd_kn: Values, d_m: Values) -> Values:
        model, width = int(self.settings.beams.shear_model), self.beam.width_m
        return v_c_kn(concrete=self.concrete, bw_m=width, d_m=d_m, vsd_kn=vsd_kn, model=model, theta_deg=self.strut_deg)

    def shift_m(self, vsd_kn: Array, d_m: float) -> Array:
        """al, by the shear model and the edition."""
        model, edition, vc = int(self.settings.beams.shear_model), self.settings.edition, self.v_c_kn(vsd_kn, d_m)
        return shift_m(vsd_kn=vsd_kn, vc_kn=vc, d_m=d_m, model=model, theta_deg=self.strut_deg, edition=edition)

    @property
    def can_grow(self) -> bool:
        return self.settings.structure.resize and not self.beam.keeps_size and self.beam.depth_m < DEEPEST_M - 1e-6

    @cached_property
    def most_compressed_m2(self) -> float:
        """The compression steel that it may get in place of a larger section. A drawn beam can still deepen."""
        beam, choice = self.beam, self.settings.beams.compression_steel
        ratio = RHO_MAX if not self.can_grow or choice == "always" else DRAWN_RATIO * (beam.origin == "architect")
        return ratio * beam.width_m * beam.depth_m * (choice != "never")

    @cached_property
    def extent(self) -> tuple[float, float]:
        return self.framing.extent(self.beam)

    @cached_property
    def bearings(self) -> tuple[Bearing, ...]:
        columns = self.framing.seats(self.beam)
        found = [Bearing(mark=j.other.mark, from_m=j.from_m, to_m=j.to_m, kind="column") for j in columns]
        for joint in self.framing.in_beams[self.beam.mark]:
            if not any(column.from_m - 0.02 <= joint.middle_m <= column.to_m + 0.02 for column in columns):
                kind: Literal["beam", "carried"] = "beam" if self._is_held_by(joint) else "carried"
                found.append(Bearing(mark=joint.other.mark, from_m=joint.from_m, to_m=joint.to_m, kind=kind))
        return tuple(sorted(found, key=lambda bearing: bearing.from_m))

    def _is_held_by(self, joint: Joint) -> bool:
        """A crossing beam is a support if it pushes up, at an end or hard enough to make this one hog."""
        node = self.node_at(joint.middle_m)
        at_end = min(joint.middle_m, self.beam.length_m - joint.middle_m) < 0.2
        hogs = not at_end and self.forces.sustained.moment_knm[node, 0] < 0
        return bool(upward_force(self.forces.sustained, node) > 0 and (at_end or hogs))

    def node_at(self, station_m: float) -> int:
        return int(abs(self.forces.stations_m - station_m).argmin())

    @cached_property
    def column_loads(self) -> list[tuple[int, ColumnForces]]:
        """For each column that starts on it: the node that takes its load, and its lowest lift's forces."""
        own = (pair for pair in self.planted if pair[0].shape.intersects(self.beam.strip(self.beam.width_m)))
        return [(self._node_under(column), forces) for column, forces in own]

    def _node_under(self, column: Column) -> int:
        """The analysis may put the load on a crossing near the column's axis, so the jump in shear tells which."""
        station = float(self.beam.stations(column.centre))
        near = np.flatnonzero(abs(self.forces.stations_m - station) <= SEAT_M).tolist() or [self.node_at(station)]
        return min(near, key=lambda node: float(upward_force(self.forces.sustained, node)))

    @cached_property
    def supports(self) -> list[Bearing]:
        """Those that touch are one, and one at an end reaches the end."""
        joined: list[Bearing] = []
        for bearing in (bearing for bearing in self.bearings if bearing.kind != "carried"):
            first = self.extent[0] if bearing.from_m < SHORTEST_SPAN_M else bearing.from_m
            last = self.extent[1] if bearing.to_m > self.beam.length_m - SHORTEST_SPAN_M else bearing.to_m
            if joined and first < joined[-1].to_m + SHORTEST_SPAN_M:
                before = joined.pop()
                bearing = before if before.kind == "column" else bearing
                first, last = before.from_m, max(last, before.to_m)
            joined.append(Bearing(mark=bearing.mark, from_m=first, to_m=last, kind=bearing.kind))
        return joined

    @cached_property
    def known(self) -> dict[Hashable, Any]:
        """What follows from its shape, supports and concrete alone, which other floors and passes share."""
        seats = tuple((one.from_m, one.to_m, one.kind) for one in self.supports)
        return _known(self.beam.sourceless(), self.extent, seats, self.concrete, self.cover_m, bool(self.planted))

    @cached_property
    def spans(self) -> list[Span]:
        spans, count = [], 0
        for left, right in zip([None, *self.supports], [*self.supports, None], strict=True):
            first, last = left.to_m if left else self.extent[0], right.from_m if right else self.extent[1]
            if last - first > 1e-6:
                size = math.ceil((last - first) / STEP_M - 1e-6) + 1
                wing = effective_wing_m(span_m=last - first, restrained_ends=self._restrained_ends(left, right))
                flange = flange_of(self.beam, self.framing, first, last, wing)
                stations = slice(count, count := count + size)
                spans.append(
                    Span(
                        from_m=first,
                        to_m=last,
                        left=left,
                        right=right,
                        stations=stations,
                        flange_m=flange.width_m,
                        flange_depth_m=flange.depth_m,
                        is_braced=flange.braces,
                        hung_share=flange.hung_share,
                    )
                )
        return spans

    def _restrained_ends(self, left: Bearing | None, right: Bearing | None) -> int:
        """Those that go on into another span, or lie in a column with no hinge. An overhang counts as restrained."""
        if left is None or right is None:
            return 2
        ends = (
            (left, left.from_m > self.extent[0] + 1e-6, "start"),
            (right, right.to_m < self.extent[1] - 1e-6, "end"),
        )
        return sum(on or (at.kind == "column" and self.beam.hinged not in (name, "both")) for at, on, name in ends)

    @cached_property
    def stations(self) -> Array:
        return np.concatenate([np.linspace(s.from_m, s.to_m, s.stations.stop - s.stations.start) for s in self.spans])

    def stations_within(self, margin_m: float) -> Array:
        """Those nearer an end than its cover and that margin count as lying there."""
        inset = self.cover_m + margin_m
        return np.minimum(np.maximum(self.stations, self.extent[0] + inset), self.extent[1] - inset)

    @cached_property
    def bar_stations(self) -> Array:
        """Where bars along it are looked for: inside the legs that they have at a free end."""
        return self.stations_within(0.04)

    def by_station(self, values: Sequence[float] | Array) -> Array:
        """One value for each span, repeated over its stations."""
        return np.array(values).repeat([span.stations.stop - span.stations.start for span in self.spans])

    def flange(self, face: Face) -> dict[str, Values]:
        """The compressed flange, as the clauses take it, when that face is in tension."""
        return self._flange if face == "bottom" else {"bf_m": 0.0, "hf_m": 0.0}

    @cached_property
    def _flange(self) -> dict[str, Values]:
        return {
            "bf_m": self.by_station([span.flange_m for span in self.spans]),
            "hf_m": self.by_station([span.flange_depth_m for span in self.spans]),
        }

    def ends_across_wall(self, end: int) -> bool:
        """The wall at that end runs on 7 cm or more past both sides of its bars, and so confines their hooks."""
        support, beam = self.end_support(end), self.beam
        for wall in (wall for wall in self.framing.walls if support and wall.mark == support.mark):
            station = float(wall.stations((beam.start, beam.end)[end]))
            (first, last), aside = self.framing.wall_extents[wall.mark], beam.width_m / 2 - self.cover_m + CONFINING_M
            return bool(abs(beam.left @ wall.along) > 0.7 and first + aside <= station <= last - aside)
        return False

    def is_framed(self, end: int) -> bool:
        """That end passes moment to a column or wall, or from a column that starts on it."""
        support, hinge = self.end_support(end), "end" if end else "start"
        return bool(self.planted) or bool(
            support and support.kind == "column" and self.beam.hinged not in (hinge, "both")
        )

    def end_support(self, end: int) -> Bearing | None:
        """The support at the start (0) or the end (-1), unless the beam overhangs it."""
        return self.spans[0].left if end == 0 else self.spans[-1].right


@lru_cache(maxsize=256)
def _known(*shape: Hashable) -> dict[Hashable, Any]:
    return {}


def upward_force(state: BeamState, node: int) -> Array:
    """What a node puts on the beam: the jump in its shear."""
    shear = state.shear_kn
    after = shear[..., node, 0] if node < shear.shape[-2] else 0.0
    return np.asarray(after - (shear[..., node - 1, 1] if node else 0.0))
