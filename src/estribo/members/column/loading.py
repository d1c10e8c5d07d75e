"""The loads that the sections of one lift must resist: at its ends, along it, and under the minimum moments."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field

import numpy as np

from estribo.members.column.amplified import Amplified, amplified
from estribo.members.column.outline import Outline
from estribo.members.column.planes import planes_of
from estribo.members.column.second_order import Plane
from estribo.model.errors import OutOfRange
from estribo.model.forces import ColumnForces
from estribo.model.geometry import Array
from estribo.model.lazy import cached_property
from estribo.model.settings import Settings
from estribo.nbr import columns
from estribo.section.polygon import Section


@dataclass(frozen=True, kw_only=True, eq=False)
class Loading:
    """Loads are (combination, 3): N, Mx and My, with gamma_n."""

    base: Array
    top: Array
    gamma_n: float
    planes: tuple[Plane, ...]  # for Mx and for My; none if no method applies
    turn_deg: float = 0.0  # from the column's axes to those of the planes
    depths_m: tuple[float, ...] = ()  # for the minimum Mx and My, if not those of the planes
    unbraced: tuple[Array | None, ...] = ()  # for Mx and My, the moment of a length that several lifts make
    n_unbraced_kn: Array | None = None  # the largest axial force in such a length, which bends all of it
    biaxial: bool = True  # the general method couples the planes
    unchecked: str = ""
    found: dict[Section | bool, Amplified] = field(default_factory=dict, init=False, repr=False)

    @staticmethod
    def of(outline: Outline, forces: ColumnForces, settings: Settings, symmetric: bool = True) -> "Loading":
        gamma_n = size_factor(outline.b_m)
        base, top = gamma_n * np.ascontiguousarray(np.array([forces.n_kn, forces.mx_knm, forces.my_knm]).T)
        try:
            turn_deg, planes = planes_of(outline, forces, settings, symmetric)
        except OutOfRange as error:
            return Loading(base=base, top=top, gamma_n=gamma_n, planes=(), unchecked=str(error))
        return Loading(
            base=base,
            top=top,
            gamma_n=gamma_n,
            planes=planes,
            turn_deg=turn_deg,
            depths_m=outline.sides_m[::-1],
            unbraced=tuple(m if m is None else gamma_n * m for m in (forces.mx_unbraced_knm, forces.my_unbraced_knm)),
            n_unbraced_kn=None if forces.n_unbraced_kn is None else gamma_n * forces.n_unbraced_kn,
        )

    @cached_property
    def heaviest(self) -> int:
        return int(np.maximum(self.base[:, 0], self.top[:, 0]).argmax())

    @cached_property
    def nd_max_kn(self) -> float:
        return float(max(self.base[self.heaviest, 0], self.top[self.heaviest, 0]))

    @cached_property
    def needs_bars(self) -> bool:
        """If not, its second order depends only on whether they are symmetric."""
        return any(plane.needs_bars for plane in self.planes)

    def amplified(self, section: Section) -> Amplified:
        key = section if self.needs_bars else section.symmetric
        if key not in self.found:
            turned = (section.turned(self.turn_deg) if self.turn_deg else section) if self.needs_bars else None
            self.found[key] = amplified([self], turned, section.symmetric)[0]
        return self.found[key]

    def all_loads(self, section: Section) -> Array:
        """At both ends, along it and round the ellipse."""
        if not self.planes:
            return np.concatenate([self.base, self.top])
        found = self.amplified(section)
        return np.concatenate([self.base, self.top, found.middle.reshape(-1, 3), found.ellipse])

    def stands(self, section: Section) -> bool:
        return not self.planes or self.amplified(section).stands

    @property
    def couples_planes(self) -> bool:
        return self.biaxial and any(plane.method == "general" for plane in self.planes)


def amplify_together(loadings: Iterable[Loading]) -> None:
    """For symmetric bars, ahead of their choice: the lifts of a column mostly have planes of one kind."""
    alike: dict[Hashable, list[Loading]] = {}
    for one in loadings:
        if one.planes and not one.needs_bars and one.n_unbraced_kn is None:
            alike.setdefault(
                (*(plane.kind for plane in one.planes), one.turn_deg, one.depths_m, len(one.base)), []
            ).append(one)
    for lifts in alike.values():
        for one, found in zip(lifts, amplified(lifts, None, symmetric=True), strict=True):
            one.found[True] = found


def size_factor(b_m: float) -> float:
    """gamma_n. A side under 14 cm fails its own rule, and is otherwise treated as one of 14."""
    return columns.gamma_n(b_m=max(b_m, columns.LEAST_SIDE_M))
