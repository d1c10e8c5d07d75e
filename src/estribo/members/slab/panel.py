"""A slab panel as its designer sees it: its moments at the places that are checked."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from estribo.members.slab.moments import face_envelope, section_envelopes, turned
from estribo.members.slab.panel_plan import PanelPlan, panel_plan
from estribo.model.forces import SlabForces
from estribo.model.framing import Framing
from estribo.model.geometry import Array
from estribo.model.lazy import cached_property
from estribo.model.settings import Settings
from estribo.model.structure import Slab
from estribo.nbr import ribs, slabs
from estribo.nbr.concrete import KN_M2_PER_MPA, Concrete
from estribo.nbr.durability import cover_m

SERVICE_MARGIN = 1.4  # holds the frequent stress to about 320 MPa
RIB_MARGIN = 1.1  # over ribs, only their width is compressed
PLAIN_GAMMA = 1.2  # on gamma_c, for unreinforced concrete (NBR 6118 24.5.2.1)


@dataclass(frozen=True, eq=False)
class Panel:
    """Its envelopes are made of those of its floors, so that choosing and checking the bars share the work."""

    slab: Slab
    framing: Framing
    forces: Sequence[SlabForces]  # on each of the equal floors that share its bars
    settings: Settings
    lintels_m: Mapping[str, float] = field(default_factory=dict)  # by wall, the least depth over its openings
    is_sketch: bool = False  # its bars get no legs, and are not cut to their cover
    _envelopes: dict[tuple[bool, float, bool], Array] = field(default_factory=dict, init=False, repr=False)
    _for_bars: dict[tuple[bool, float], Array] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def concrete(self) -> Concrete:
        return Concrete.of(self.settings)

    @cached_property
    def cover_m(self) -> float:
        return cover_m(exposure=self.settings.concrete.exposure, member="slab")

    @cached_property
    def plan(self) -> PanelPlan:
        nodes = self.forces[0].points.astype(float).tobytes()
        return panel_plan(self.framing, self.slab.sourceless(), nodes, self.settings.analysis.mesh_m)

    @property
    def floors(self) -> list["Panel"]:
        """It on each floor alone."""
        return self._each or [self]

    @cached_property
    def _each(self) -> list["Panel"]:
        return [replace(self, forces=[one]) for one in self.forces if len(self.forces) > 1]

    @cached_property
    def moments(self) -> Array:
        """Design values, shaped (combination, place, 3)."""
        if self._each:
            return np.concatenate([floor.moments for floor in self._each])
        moments = np.ascontiguousarray(self.plan.averaged(self.forces[0].design_knm_m))
        return self.plan.node_gamma_n[:, None] * moments if self.plan.node_gamma_n.max() > 1 else moments

    @cached_property
    def permanent_moments(self) -> Array:
        """Of each floor."""
        return self.plan.averaged(np.array([forces.permanent_knm_m for forces in self.forces]))

    @cached_property
    def frequent_moments(self) -> Array:
        if self._each:
            return np.concatenate([floor.frequent_moments for floor in self._each])
        return np.ascontiguousarray(self.plan.averaged(self.forces[0].frequent_knm_m))

    @cached_property
    def frequent_knm_m(self) -> Array:
        """Those along its own axes, shaped (combination, place, 2)."""
        return turned(self.frequent_moments, self.slab.angle_deg)[..., :2]

    def _envelope(self, is_top: bool, angle_deg: float, frequent: bool = False) -> Array:
        """By Wood and Armer, for bars along the axes at that angle: (axis, place)."""
        quarters, rest = divmod(round(angle_deg - self.slab.angle_deg, 6), 90)
        if (key := (is_top, rest, frequent)) not in self._envelopes:
            angle_deg -= 90 * quarters
            if self._each and not frequent:
                self._envelopes[key] = np.max([floor._envelope(is_top, angle_deg) for floor in self._each], axis=0)
            else:
                self._envelopes[key] = face_envelope(
                    self.frequent_moments if frequent else self.moments, angle_deg, is_top
                )
        return self._envelopes[key][:: -1 if quarters % 2 else 1]

    @cached_property
    def sagging_knm_m(self) -> Array:
        """The envelope of the design moments along its own axes: (axis, place)."""
        return self._envelope(False, self.slab.angle_deg)

    @cached_property
    def hogging_knm_m(self) -> Array:
        return self._envelope(True, self.slab.angle_deg)

    @cached_property
    def on_sections(self) -> Array:
        """The largest design moments that stretch each face: (is top, place, section)."""
        if self._each:
            return np.max([floor.on_sections for floor in self._each], axis=0)
        return section_envelopes(self.moments, self.slab.angle_deg)

    @property
    def _spare(self) -> float:
        return RIB_MARGIN if self.slab.ribs else 1.0

    @cached_property
    def bar_moments(self) -> Array:
        """What bands and patches are chosen for: the design values, and enough more to keep their cracks narrow."""
        return self._spare * np.concatenate([self.moments, SERVICE_MARGIN * self.frequent_moments])

    def bar_envelope(self, is_top: bool, angle_deg: float) -> Array:
        """Of those, for bars along the axes at that angle: (axis, place)."""
        if (key := (is_top, angle_deg)) not in self._for_bars:
            frequent = SERVICE_MARGIN * self._envelope(is_top, angle_deg, frequent=True)
            self._for_bars[key] = self._spare * np.maximum(self._envelope(is_top, angle_deg), frequent)
        return self._for_bars[key]

    @cached_property
    def bars_on_sections(self) -> Array:
        """Likewise, shaped as `on_sections`."""
        frequent = SERVICE_MARGIN * section_envelopes(self.frequent_moments, self.slab.angle_deg)
        return self._spare * np.maximum(self.on_sections, frequent)

    @cached_property
    def plain_knm_m(self) -> float:
        """What the concrete resists with no bars. Over ribs, that is in hogging."""
        h, own = self.slab.thickness_m, self.slab.ribs
        modulus = ribs.rib_inertia_m4(own, h_m=h) / ribs.centroid_m(own, h_m=h) / own.spacing_m if own else h**2 / 6
        return 0.85 * self.concrete.fctd_mpa / PLAIN_GAMMA * KN_M2_PER_MPA * modulus

    def least_steel_m2_m(self, role: str) -> float:
        h, own = self.slab.thickness_m, self.slab.ribs
        mean = ribs.rib_area_m2(own, h_m=h) / own.spacing_m if own else h
        return slabs.minimum_steel_m2_m(concrete=self.concrete, h_m=mean, role=role)
