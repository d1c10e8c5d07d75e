"""What the forces at a beam's stations ask of its section."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache, reduce

import numpy as np

from estribo.members.beam.actions import Actions, actions_of, reading_of
from estribo.members.beam.line import FACES, BeamLine, Face, Span, upward_force
from estribo.model.forces import BeamForces
from estribo.model.geometry import Array
from estribo.model.lazy import cached_property
from estribo.model.structure import Beam
from estribo.nbr import anchorage, torsion
from estribo.nbr.concrete import KN_M2_PER_MPA, fyd_mpa

ENDS = np.array([0, -1])
SIDEWAYS_ARM = 0.82  # of d, at the ductility limit
SIDEWAYS_INSET_M = 0.035  # from the cover to a corner bar that is sprung inward in a joint
NOMINAL_INSET_M = 0.012  # and to one that lies in the stirrup's corner
NEGLIGIBLE_TORQUE = 0.1  # of TRd2: less is left to compatibility, with the least stirrups


@dataclass(frozen=True, eq=False)
class Demand:
    """Of one beam, or of the same beam on several equal floors.

    Arrays are (combination, station). A force that is nil throughout has a single row.
    """

    line: BeamLine
    forces: Sequence[BeamForces]

    @cached_property
    def combinations(self) -> list[str]:
        return [name for forces in self.forces for name in forces.combinations]

    @cached_property
    def floors(self) -> list[Actions]:
        return [actions_of(self.line, forces) for forces in self.forces]

    @cached_property
    def _nil(self) -> Array:
        return np.zeros((1, len(self.line.stations)))

    @cached_property
    def moment_knm(self) -> Array:
        return _stacked([floor.moment_knm for floor in self.floors])

    @cached_property
    def signed_shear_kn(self) -> Array:
        return _stacked([floor.signed_shear_kn for floor in self.floors])

    @cached_property
    def shear_kn(self) -> Array:
        return _stacked([floor.shear_kn for floor in self.floors])

    @cached_property
    def largest_shear_kn(self) -> Array:
        return self.shear_kn.max(axis=0)

    @property
    def peak_moments(self) -> dict[str, float]:
        sagging, hogging = float(self.moment_knm.max()), -float(self.moment_knm.min())
        return {"Md_sagging_kNm": max(sagging, 0.0), "Md_hogging_kNm": max(hogging, 0.0)}

    def load_kn(self, span: Span) -> Array:
        """All that bears on it between its faces, for each combination."""
        return self.signed_shear_kn[:, span.stations.start] - self.signed_shear_kn[:, span.stations.stop - 1]

    @cached_property
    def tube(self) -> torsion.Tube:
        beam = self.line.beam
        return torsion.tube(
            bw_m=beam.width_m, h_m=beam.depth_m, c1_m=min(self.line.cover_m + 0.012, 0.4 * beam.width_m)
        )

    @cached_property
    def torque_knm(self) -> Array:
        """Zero in each span whose torque is negligible."""
        torque = abs(_stacked([forces.design.torque_knm[..., 0] for forces in self.forces]))
        least = NEGLIGIBLE_TORQUE * torsion.t_rd2_knm(concrete=self.line.concrete, tube=self.tube)
        if torque.max() <= least:
            return self._nil
        torque = torque.take(reading_of(self.line).piece, axis=1)
        return torque * self.line.by_station([torque[:, span.stations].max() > least for span in self.line.spans])

    @cached_property
    def is_twisted(self) -> bool:
        return bool(self.torque_knm.any())

    @cached_property
    def sideways_knm(self) -> Array:
        moments = _stacked([forces.sideways_knm for forces in self.forces])
        return reading_of(self.line).linear(moments) if moments.any() else self._nil

    @cached_property
    def axial_kn(self) -> Array:
        axial = _stacked([forces.axial_kn for forces in self.forces])
        return axial.take(reading_of(self.line).piece, axis=1) if axial.any() else self._nil

    @property
    def sideways_d_m(self) -> float:
        """For the steel that is set aside, before the bars are chosen."""
        return (
            self.line.beam.width_m - self.line.cover_m - (SIDEWAYS_INSET_M if self.line.is_fitted else NOMINAL_INSET_M)
        )

    @cached_property
    def reserved_m2(self) -> Array:
        """The steel, on the top and again on the bottom, that torque, sideways bending and tension take."""
        # Each side needs the force M / z, half from each face; a face has two sides.
        force = self.sideways_knm / (SIDEWAYS_ARM * self.sideways_d_m) + np.maximum(-self.axial_kn, 0) / 2
        steel = force.max(axis=0) / (fyd_mpa() * KN_M2_PER_MPA)
        if self.is_twisted:
            line, torque = self.line, self.torque_knm.max(axis=0)
            least = torsion.asl_min_m2(concrete=line.concrete, tube=self.tube) * (torque > 0)
            steel += np.maximum(torsion.asl_m2(tsd_knm=torque, tube=self.tube, theta_deg=line.strut_deg), least) / 2
        return steel

    def tension_knm(self, face: Face) -> Array:
        """At each station, the largest moment that stretches a face, widened by al."""
        return self._tension_knm[FACES.index(face)]

    @cached_property
    def _tension_knm(self) -> Array:
        return reduce(np.maximum, [floor.tension_knm for floor in self.floors])

    @cached_property
    def hung_kn_m(self) -> Array:
        """What stirrups must lift: dropped slabs, and carried beams over the beam's depth (NBR 6118 18.3.6)."""
        line, depth = self.line, self.line.beam.depth_m
        dropped, carried = [s for s in line.spans if s.hung_share], [b for b in line.bearings if b.kind == "carried"]
        if not dropped and not carried:
            return self._nil
        others = {j.other.mark: j.other for j in line.framing.in_beams[line.beam.mark] if isinstance(j.other, Beam)}
        hung = np.zeros(self.shear_kn.shape)
        for span in dropped:
            hung[:, span.stations] = span.hung_share * np.maximum(self.load_kn(span), 0)[:, None] / span.length_m
        for bearing in carried:
            middle = (bearing.from_m + bearing.to_m) / 2
            node = line.node_at(middle)
            force = -_stacked([upward_force(forces.design, node) for forces in self.forces])
            for column in (one for at, one in line.column_loads if at == node):
                if list(column.combinations) == self.combinations:  # what stands on top needs no lifting
                    force = force - np.maximum(column.n_kn[:, 0], 0)
            ratio = others[bearing.mark].depth_m / depth
            near = slice(*line.stations.searchsorted((middle - depth / 2 - 1e-6, middle + depth / 2 + 1e-6)))
            length = min(depth, middle + depth / 2 - line.extent[0], line.extent[1] - middle + depth / 2)
            hung[:, near] += np.maximum(force, 0)[:, None] * (ratio if ratio <= 1 else 1.5) / length
        return hung

    def end_force_kn(self, end: int) -> Array:
        """What the bottom bars must anchor in an end support, for each combination."""
        return self._end_forces_kn[:, end]

    @property
    def end_d_m(self) -> float:
        return self.line.beam.depth_m - self.line.cover_m - 0.015

    @cached_property
    def end_shifts_m(self) -> Array:
        """al, by combination and end."""
        return self.line.shift_m(self.shear_kn.take(ENDS, axis=1), self.end_d_m)

    @cached_property
    def _end_forces_kn(self) -> Array:
        return anchorage.end_support_force_kn(
            edition=self.line.settings.edition,
            vsd_kn=self.shear_kn.take(ENDS, axis=1),
            al_m=self.end_shifts_m,
            d_m=self.end_d_m,
            msd_knm=self.moment_knm.take(ENDS, axis=1),
            tension_kn=np.maximum(-self.axial_kn.take(ENDS, axis=1), 0),
        )


demand_of = lru_cache(maxsize=2)(Demand)  # on a floor like no other, choosing and checking share it


def _stacked(floors: Sequence[Array]) -> Array:
    return np.concatenate(floors) if len(floors) > 1 else floors[0]
