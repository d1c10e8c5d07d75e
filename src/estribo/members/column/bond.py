"""How long a column's bars must lap or anchor at one of its ends."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np

from estribo.members.column.cut import Cut
from estribo.members.column.loading import Loading
from estribo.members.column.outline import Outline, rectangular_outline
from estribo.members.column.strips import Strips
from estribo.model.geometry import Array
from estribo.nbr import anchorage
from estribo.nbr.columns import minimum_moment_knm
from estribo.nbr.concrete import Concrete
from estribo.section.polygon import Section
from estribo.section.resistance import ceiling

_LEAST_SHARE = 0.3  # below it the least lengths govern

End = Literal["foot", "lap", "top"]  # a base stands on a footing or a beam, or else laps with the lift below
Part = tuple[Outline, Section, Array]  # a whole section or one of its blades, with its loads


@dataclass(frozen=True)
class Bond:
    """Shares are As,calc / As,ef."""

    concrete: Concrete
    share: float
    tension_share: float  # over the combinations that put a bar in tension; 0 if none does

    @staticmethod
    def of(outline: Outline, section: Section, loads: Array) -> "Bond":
        """Under the loads at that end and the first-order minimum moments."""
        nd = max(float(loads[:, 0].max()), 0.0)
        my, mx = minimum_moment_knm(nd_kn=nd, h_m=np.array(outline.sides_m)).tolist()
        shares = steel_share(section, np.concatenate([loads, [(nd, mx, 0), (nd, 0, my), (nd, -mx, 0), (nd, 0, -my)]]))
        outside_kern = (outline.corner_stresses @ loads.T).min(axis=0) < 0
        return Bond(section.concrete, float(shares.max()), float((shares[: len(loads)] * outside_kern).max()))

    @staticmethod
    def at_end(parts: Sequence[Part]) -> "Bond":
        bonds = [Bond.of(*part) for part in parts]
        return Bond(bonds[0].concrete, max(one.share for one in bonds), max(one.tension_share for one in bonds))

    @staticmethod
    def at_yield(parts: Sequence[Part]) -> "Bond":
        """For bars at fyd, which are in tension if any load could pull them."""
        is_pulled = any((outline.corner_stresses @ loads.T).min() < 0 for outline, _, loads in parts)
        return Bond(parts[0][1].concrete, 1.0, float(is_pulled))

    def basic_m(self, bar_mm: float) -> float:
        return anchorage.lb_m(concrete=self.concrete, bar_mm=bar_mm)

    def anchorage_m(self, bar_mm: float) -> float:
        """A hook earns nothing, since the same bar is also compressed."""
        return anchorage.lb_nec_m(lb_m=self.basic_m(bar_mm), bar_mm=bar_mm, as_ratio=self.share)

    def lap_m(self, bar_mm: float) -> float:
        """With every bar lapped at one level."""
        lb = self.basic_m(bar_mm)
        pushed = anchorage.lap_compression_m(lb_m=lb, bar_mm=bar_mm, as_ratio=self.share)
        pulled = anchorage.lap_tension_m(lb_m=lb, bar_mm=bar_mm, as_ratio=self.tension_share)
        return max(pushed, pulled) if self.tension_share else pushed


def parts_at(cut: Cut, section: Section, loading: Loading, strips: Strips | None, end: End) -> Iterator[Part]:
    """With the second order of a length that may peak there, and with the forces in each blade of a core."""
    loads = loading.top if end == "top" else loading.base
    # Between two floors the peak is at a level in between; in a cantilever it is on the foundation.
    free = (
        not plane.held and (end == "lap" or m is None)
        for plane, m in zip(loading.planes, loading.unbraced, strict=True)
    )
    if end != "top" and any(free):
        found = loading.amplified(section)
        loads = np.concatenate([loads, found.middle.reshape(-1, 3), found.ellipse])
    yield cut.outline, section, loads
    for blade, own, forces in strips.blades_at(cut.steel, int(end == "top")) if strips else ():
        yield rectangular_outline(round(blade.length_m, 4), blade.thickness_m), own, forces


def steel_share(section: Section, loads: Array) -> Array:
    """An upper bound, from 0.3 to 1, on the share of the steel that each load needs.

    Resistance grows ever more slowly with the steel, so a straight line between two amounts errs on the safe side.
    """
    shares, thin = np.full(len(loads), _LEAST_SHARE), ceiling(_thinned(section), loads)
    if (short := thin > 1).any():
        least, full = 1 / thin[short], 1 / ceiling(section, loads[short])
        shares[short] += (1 - _LEAST_SHARE) * np.minimum((1 - least) / np.maximum(full - least, 1e-9), 1)
    return shares


@lru_cache(maxsize=1024)
def _thinned(section: Section) -> Section:
    return section.scaled(_LEAST_SHARE)
