"""The deflection limits that beams and slabs share."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from estribo.model.checks import Check, Clause
from estribo.nbr import serviceability as service


@dataclass(frozen=True, kw_only=True)
class Sag:
    """Elastic deflections of gross sections, from the supports, and what cracking and creep make of them."""

    length_m: float  # twice a cantilever's
    sustained_m: float
    live_m: float
    cracking: float  # the inertia analysed, over Branson's
    creep: float  # alpha_f
    inputs: Mapping[str, float]

    def checks(self, remedy: str) -> Iterator[Check]:
        total = self.sustained_m * self.cracking * (1 + self.creep)
        yield self._check("deflection", service.DEFLECTION, total, self.length_m / service.TOTAL_RATIO, remedy)
        live, limit = self.live_m * self.cracking, self.length_m / service.LIVE_RATIO
        yield self._check("live-load deflection", service.LIVE_DEFLECTION, live, limit, remedy, "live load")

    def under_masonry(self, sustained_m: float, self_weight_m: float, remedy: str) -> Check:
        """From the elastic deflections under a wall. All but the member's own, at once, comes after the wall."""
        later = sustained_m * self.cracking * (1 + self.creep) - self_weight_m
        limit = min(self.length_m / service.MASONRY_RATIO, service.MASONRY_LIMIT_M)
        return self._check("deflection under masonry", service.MASONRY_DEFLECTION, later, limit, remedy)

    def _check(
        self, name: str, clause: Clause, sag_m: float, limit_m: float, remedy: str, under: str = "quasi-permanent"
    ) -> Check:
        own = {
            "l_m": self.length_m,
            "elastic_mm": 1000 * self.sustained_m,
            "i_over_ieq": self.cracking,
            "alpha_f": self.creep,
        }
        return Check(
            name=name,
            clause=clause,
            demand=1000 * max(float(sag_m), 0.0),
            capacity=1000 * limit_m,
            unit="mm",
            inputs={key: float(value) for key, value in {**own, **self.inputs}.items()},
            combination=under,
            remedy=remedy,
        )
