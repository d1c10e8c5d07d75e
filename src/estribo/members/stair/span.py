"""The checks that runs and landing beams share: a simply supported rectangle with its bottom bars as placed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from estribo.loads.areas import occupancy_of
from estribo.members.common.deflection import Sag
from estribo.members.stair.placed import Strand
from estribo.model.checks import Check, Clause
from estribo.model.geometry import Array
from estribo.model.lazy import cached_property
from estribo.model.settings import Settings
from estribo.nbr import anchorage, flexure
from estribo.nbr import serviceability as service
from estribo.nbr.combinations import GAMMA_G, GAMMA_Q, PSI
from estribo.nbr.concrete import ES_MPA, KN_M2_PER_MPA, Concrete, fyd_mpa
from estribo.nbr.durability import crack_limit_mm
from estribo.nbr.stairs import Span, sags_m

ULTIMATE = np.array([GAMMA_G[0], GAMMA_Q])
COMBINATION = f"{GAMMA_G[0]} G + {GAMMA_Q} Q"
STATIONS = 81
MORE_BARS = "Add bars, or run `estribo design`"


@dataclass(frozen=True, kw_only=True, eq=False)
class Bent:
    prefix: str  # of its checks' names
    place: str
    span: Span
    faces_m: tuple[float, float]
    top: Array  # its compressed face, as stations and heights
    width_m: float
    h_m: float
    cover_m: float  # to its main bars
    shift: float  # al over d
    bottom: Sequence[Strand]
    settings: Settings
    remedy: str
    diagrams: dict[str, Array] = field(default_factory=dict)  # what its checks have compared

    @property
    def concrete(self) -> Concrete:
        return Concrete.of(self.settings)

    @cached_property
    def stations(self) -> Array:
        return np.linspace(self.faces_m[0] + 1e-3, self.faces_m[1] - 1e-3, STATIONS)

    @cached_property
    def counted(self) -> tuple[Array, Array]:
        """For each strand and station: whether it lies with the deepest bars, in the lower half; and its depth."""
        depths = np.zeros((len(self.bottom), STATIONS))
        for row, strand in zip(depths, self.bottom, strict=True):
            deepest = self.h_m - self.cover_m - strand.bars.diameter_m / 2
            row += np.minimum(strand.depths_m(self.stations, self.top), deepest) * strand.passes(self.stations)
        return 1.0 * (depths > np.maximum(0.8 * depths.max(axis=0, initial=0.0), 0.4 * self.h_m)), depths

    @cached_property
    def placed_m2(self) -> Array:
        return np.asarray(np.array([strand.area_m2 for strand in self.bottom]) @ self.counted[0])

    @cached_property
    def anchored_m2(self) -> Array:
        areas = np.reshape([strand.anchored_m2(self.stations) for strand in self.bottom], (-1, STATIONS))
        return np.asarray((areas * self.counted[0]).sum(axis=0))

    @cached_property
    def d_m(self) -> Array:
        moment = np.array([strand.area_m2 for strand in self.bottom]) @ (self.counted[0] * self.counted[1])
        return np.where(self.placed_m2 > 0, moment / np.maximum(self.placed_m2, 1e-12), self.h_m / 2)

    @cached_property
    def shears_kn(self) -> Array:
        return np.abs(self.span.forces(self.stations)[0] @ ULTIMATE)

    @cached_property
    def moments_knm(self) -> Array:
        """Shifted toward the supports."""
        fine = np.linspace(*self.span.axes_m, 4 * STATIONS)
        moments, reach = self.span.forces(fine)[1] @ ULTIMATE, self.shift * self.d_m
        nearest = np.clip(fine[moments.argmax()], self.stations - reach, self.stations + reach)
        return np.asarray(np.interp(nearest, fine, moments))

    def worst(
        self,
        name: str,
        clause: Clause,
        demand: ArrayLike,
        capacity: ArrayLike,
        unit: str,
        remedy: str = "",
        **inputs: ArrayLike,
    ) -> Check:
        """Of values that may each vary from station to station."""
        # Rounded, so that noise never decides between equal stations.
        at = int(np.divide(demand, np.maximum(capacity, 1e-12)).round(6).argmax())

        def there(values: ArrayLike) -> float:
            values = np.asarray(values)
            return float(values.item(at % values.size))

        return Check(
            name=self.prefix + name,
            clause=clause,
            demand=there(demand),
            capacity=there(capacity),
            unit=unit,
            inputs={key: there(values) for key, values in inputs.items()},
            combination=f"{COMBINATION}, {self.place}" if unit.startswith("kN") else self.place,
            remedy=remedy or self.remedy,
        )

    def limit_states(self) -> Iterator[Check]:
        area, d = self.anchored_m2, self.d_m
        strength = flexure.resistance(concrete=self.concrete, as_m2=np.maximum(area, 1e-9), bw_m=self.width_m, d_m=d)
        section: dict[str, Any] = {"station_m": self.stations, "b_m": self.width_m, "d_m": d, "as_cm2": 1e4 * area}
        moments, resisted = self.moments_knm, np.asarray(strength.mrd_knm * (area > 0))
        self.diagrams.update(stations_m=self.stations, M_sagging_kNm=moments, MRd_sagging_kNm=resisted)
        yield self.worst("bending", flexure.BENDING, moments, resisted, "kN·m", "", **section)
        yield from self._anchorage()
        if self.placed_m2.all():
            yield from self._service()

    def rules(self) -> Iterator[Check]:
        at = int(self.moments_knm.argmax())
        area, d = max(float(self.placed_m2[at]), 1e-9), float(self.d_m[at])
        need = flexure.required_steel(concrete=self.concrete, md_knm=self.moments_knm[at], bw_m=self.width_m, d_m=d)
        limit = 0.35 if self.concrete.high_strength else 0.45
        depth = flexure.resistance(concrete=self.concrete, as_m2=min(area, need.as_m2), bw_m=self.width_m, d_m=d)
        yield self.worst("ductility", flexure.DUCTILITY, 1.0 if need.as_comp_m2 else depth.x_over_d, limit, "")
        least = flexure.rho_min(concrete=self.concrete) * self.width_m * self.h_m
        yield self.worst("least steel", flexure.MINIMUM_STEEL, 1e4 * least, 1e4 * self.placed_m2, "cm2", MORE_BARS)

    def _anchorage(self) -> Iterator[Check]:
        """Each strand that enters a seat holds the share of its yield force that its length there develops."""
        for end, station in ((0, self.stations[:1]), (-1, self.stations[-1:])):
            held = 0.0
            for strand, counts in zip(self.bottom, self.counted[0][:, end], strict=True):
                bar, length = strand.bars.diameter_mm, float(strand.beyond_m(station)[end, 0])
                level = abs(strand.line[end, 0] - station[0]) + bar / 2000
                long_enough = length >= anchorage.lb_min_m(lb_m=strand.lb_m, bar_mm=bar)
                if counts and long_enough and level >= anchorage.end_anchorage_m(lb_nec_m=0.0, bar_mm=bar):
                    held += strand.area_m2 * min(length / strand.lb_m, 1.0) * fyd_mpa() * KN_M2_PER_MPA
            force = self.shift * abs(float(self.span.forces(np.array(self.span.axes_m))[0][end] @ ULTIMATE))
            remedy = "Use thinner bars, or widen the beam that it bears on"
            yield self.worst("end anchorage", anchorage.END_SUPPORT, force, held, "kN", remedy, station_m=station)

    def _service(self) -> Iterator[Check]:
        concrete, b, h = self.concrete, self.width_m, self.h_m
        _, psi_1, psi_2 = PSI[occupancy_of("stair", self.settings)]
        moments = self.span.forces(self.stations)[1]
        bar = max(strand.bars.diameter_mm for strand in self.bottom)
        crack = service.crack_width(
            concrete=concrete,
            m_knm=moments @ (1, psi_1),
            bw_m=b,
            d_m=self.d_m,
            as_m2=self.placed_m2,
            bar_mm=bar,
            acr_m2=b * np.minimum(h - self.d_m + 0.0075 * bar, h),
        )
        limit = crack_limit_mm(exposure=self.settings.concrete.exposure)
        stress = {"station_m": self.stations, "m_knm": moments @ (1, psi_1), "bar_mm": bar, **crack.inputs}
        yield self.worst("crack width", service.CRACK_WIDTH, crack.wk_mm, limit, "mm", MORE_BARS, **stress)
        # The least steel about the peak, so that bars which only cross there stiffen nothing.
        sustained = moments @ (1, psi_2)
        about = np.flatnonzero(sustained >= 0.8 * sustained.max())
        at = about[self.placed_m2[about].argmin()]
        gross, ratio = b * h**3 / 12, ES_MPA / concrete.ecs_mpa
        cracked = service.cracked_section(modular_ratio=ratio, bw_m=b, d_m=self.d_m[at], as_m2=self.placed_m2[at])
        mr, ma = service.cracking_moment_knm(concrete=concrete, bw_m=b, h_m=h), float(sustained.max())
        inertia = float(service.branson_m4(mr_knm=mr, ma_knm=ma, gross_m4=gross, cracked_m4=cracked.inertia_m4))
        # A slope is longer than its plan, and bends that much more.
        grid = np.linspace(*self.span.axes_m, STATIONS)
        stretch = np.hypot(1.0, np.gradient(np.interp(grid, *self.top.T), grid))[:, None]
        curvatures = self.span.forces(grid)[1] * stretch / (concrete.ecs_mpa * KN_M2_PER_MPA * gross)
        sags = sags_m(stations=grid, curvatures=curvatures)
        sag = Sag(
            length_m=self.span.axes_m[1] - self.span.axes_m[0],
            sustained_m=float((sags @ (1, psi_2)).max()),
            live_m=float(sags[:, 1].max()),
            cracking=gross / inertia,
            creep=float(service.creep_factor(t0_months=self.settings.concrete.loading_age_months)),
            inputs={"mr_knm": mr, "ma_knm": ma},
        )
        for check in sag.checks(self.remedy):
            yield replace(check, name=self.prefix + check.name, combination=f"{check.combination}, {self.place}")
