"""Where a column's bars stand in its footing or beam, and how deep a footing they need."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from estribo.members.column.bond import Bond
from estribo.members.column.layouts import BARS_MM, TIES_MM, Layout, catalogue, lightest
from estribo.members.column.loading import size_factor
from estribo.members.column.outline import outline_of
from estribo.model.geometry import Array, Mask
from estribo.model.settings import Settings
from estribo.model.structure import Beam, Column
from estribo.nbr.anchorage import lb_m
from estribo.nbr.column_detailing import as_min_m2, bar_max_mm
from estribo.nbr.columns import minimum_moment_knm
from estribo.nbr.concrete import Concrete
from estribo.nbr.durability import cover_m
from estribo.section.resistance import screen

_MESH_M = 0.04  # two layers of the thickest bars that a footing takes
_BEAM_STEEL_M = 0.085  # a stirrup and two layers of the thickest bars that a beam takes


@dataclass(frozen=True)
class Carrier:
    """The beam on which a column starts."""

    beam: Beam
    extent: tuple[float, float]  # the stations where its concrete ends

    def foot_m(self, top_m: float, settings: Settings) -> float:
        """The elevation of its bottom bars, which the starters stand on."""
        cover = cover_m(exposure=settings.concrete.exposure, member="beam")
        return top_m - max(self.beam.depth_m - cover - _BEAM_STEEL_M, 0.0)

    def holds(self, points: Array, inset_m: float = 0.0) -> bool:
        """Whether they all lie at least that far inside it, in plan."""
        return bool(self.has_inside(points, inset_m).all())

    def has_inside(self, points: Array, inset_m: float) -> Mask:
        stations, inset = self.beam.stations(points), inset_m - 1e-3
        between = (self.extent[0] + inset <= stations) & (stations <= self.extent[1] - inset)
        return between & (abs(self.beam.offsets(points)) <= self.beam.width_m / 2 - inset)

    def width_under_m(self, column: Column) -> float:
        """The width that would put all the column over it."""
        return round(2 * float(abs(self.beam.offsets(shapely.get_coordinates(column.shape))).max()), 3)


def mesh_top_m(settings: Settings) -> float:
    """Above the footing's underside."""
    return cover_m(exposure=settings.concrete.exposure, member="soil") + _MESH_M


def height_for_any_bar_m(settings: Settings, b_m: float = 1.0) -> float:
    """The height of a footing that anchors, fully stressed, the thickest bars that a column of that side may have."""
    bar = max(bar for bar in BARS_MM if bar <= max(bar_max_mm(b_m=b_m), BARS_MM[0]))
    return mesh_top_m(settings) + lb_m(concrete=Concrete.of(settings), bar_mm=bar) + bar / 2000 + 1e-3


def footing_heights_m(column: Column, loads: Array, settings: Settings) -> Iterator[float]:
    """The height that anchors the lightest layout of each diameter, the lightest of all first.

    `loads` are N, Mx and My at the column's base, in its own axes and before gamma_n.
    """
    outline = outline_of(column)
    loads = loads * size_factor(outline.b_m)
    nd = max(float(loads[:, 0].max()), 0.0)
    mx, my = (float(minimum_moment_knm(nd_kn=nd, h_m=h)) for h in outline.sides_m[::-1])
    with_minima = np.vstack([loads, [(nd, mx, 0), (nd, 0, my)]])

    def works(layout: Layout) -> bool:
        least = as_min_m2(nd_kn=nd, ac_m2=outline.ac_m2)
        return layout.as_m2 >= least and screen(layout.section, with_minima).max() <= 1

    known = catalogue(outline, TIES_MM[0], loads, settings)
    layouts = [lightest(known.chains, works) or known.least]
    others = (bar for bar in BARS_MM if bar != layouts[0].bar_mm)
    rivals = (lightest((chain for chain in known.chains if chain[0].bar_mm == bar), works) for bar in others)
    for one in itertools.chain(layouts, filter(None, rivals)):
        anchorage_m = Bond.of(outline, one.section, loads).anchorage_m(one.bar_mm)
        yield mesh_top_m(settings) + anchorage_m + one.bar_mm / 2000 + 1e-3
