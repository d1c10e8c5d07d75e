"""Choosing the diameter and the pitch of a layer of slab bars."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from shapely import Geometry

from estribo.members.slab.levels import DIAMETERS_MM, THICKEST_BAR, THICKEST_IN_TOPPING_MM, upper_mm
from estribo.members.slab.panel import Panel
from estribo.model.bars import bar_area_m2
from estribo.model.geometry import Array
from estribo.nbr import anchorage, flexure, serviceability, slabs
from estribo.nbr.concrete import Concrete, Values
from estribo.nbr.durability import crack_limit_mm
from estribo.nbr.serviceability import Crack

PITCHES_M = (0.20, 0.17, 0.15, 0.12, 0.10, 0.08)
CLOSEST_GAP_M = 0.035  # between top bars that are laid closer still, to keep within their layer
THICKEST_OUTSIDE_MM = 10.0  # the bend of a thicker leg cannot pass between a beam's outer bar and its face
FIXING_M = 0.03  # close bars cost more to fix: their steel counts 1 + this / pitch times


@dataclass(frozen=True)
class Steel:
    bar_mm: float
    pitch_m: float

    @property
    def area_m2_m(self) -> float:
        return bar_area_m2(self.bar_mm) / self.pitch_m


@dataclass(frozen=True)
class Need:
    design_knm_m: float = 0.0
    frequent_knm_m: float = 0.0
    least_m2_m: float = 0.0


def crack_width(
    concrete: Concrete, moment_knm_m: Values, area_m2_m: Values, d_m: Values, bar_mm: Values, h_m: Values
) -> Crack:
    wire, bar = (anchorage.eta1(fyk_mpa=fyk, edition=concrete.edition) for fyk in (600, 500))
    return serviceability.crack_width(
        concrete=concrete,
        m_knm=moment_knm_m,
        bw_m=1.0,
        d_m=d_m,
        as_m2=np.maximum(area_m2_m, 1e-7),
        bar_mm=bar_mm,
        acr_m2=np.minimum(h_m - d_m + 0.0075 * bar_mm, h_m),
        eta_1=np.where(bar_mm < 6, wire, bar),
    )


def choose(
    panel: Panel,
    need: Need,
    depth_m: float,
    wire: bool = False,
    h_m: float | None = None,
    into: Geometry | None = None,
    is_top: bool = True,
    is_hooked: bool = False,
) -> Steel:
    """The lightest that will do, or else the heaviest. `depth_m` reaches the bars' far side; `h_m` is a capital's.

    If it can, it suits the thinnest slab that bars may run `into`, and top bars are no thicker than their layer.
    Those that are hooked into a beam are thin enough to turn outside its bars.
    """
    h, (bars, pitches, areas) = panel.slab.thickness_m, _catalogue(panel.slab.thickness_m, bool(panel.slab.ribs))
    enough = areas >= need.least_m2_m if wire else (areas >= need.least_m2_m) & (bars > 6)
    if need.design_knm_m:
        enough &= _strengths_knm_m(h, bool(panel.slab.ribs), depth_m, panel.concrete) >= need.design_knm_m
    if need.frequent_knm_m:
        section = h, bool(panel.slab.ribs), depth_m, h_m or max(h, depth_m + panel.cover_m)
        enough &= (
            _most_frequent_knm_m(*section, panel.concrete, panel.settings.concrete.exposure) >= need.frequent_knm_m
        )
    thinnest = min(slab.thickness_m for slab in (panel.slab, *(panel.framing.slabs_at(into) if into else ())))
    if thinnest < h and (suited := enough & (bars <= slabs.bar_max_mm(h_m=thinnest) + 1e-6)).any():
        enough = suited
    layer_mm, pick = upper_mm(panel) if is_top else math.inf, enough.argmax() if enough.any() else -1
    for most_mm in (min(layer_mm, THICKEST_OUTSIDE_MM), layer_mm)[not is_hooked :]:
        if (thin := enough & (bars <= most_mm)).any():
            pick = thin.argmax()
        if bars[pick] <= most_mm:
            break
        if (pitch := math.floor(200 * bar_area_m2(most_mm) / areas[pick]) / 200) >= most_mm / 1000 + CLOSEST_GAP_M:
            return Steel(most_mm, pitch)
    return Steel(float(bars[pick]), float(pitches[pick]))


@lru_cache(maxsize=64)
def _catalogue(h_m: float, ribbed: bool) -> Array:
    """The diameters, pitches and areas that such a slab allows, cheapest first."""
    thickest = THICKEST_IN_TOPPING_MM if ribbed else max(THICKEST_BAR * 1000 * h_m + 1e-6, 6.3)
    bars = [bar for bar in DIAMETERS_MM if bar <= min(thickest, max(slabs.bar_max_mm(h_m=h_m), 6.3))]
    pitches = [pitch for pitch in PITCHES_M if pitch <= max(slabs.pitch_max_m(h_m=h_m), 0.08) + 1e-9]
    options = ((bar, pitch, bar_area_m2(bar) / pitch) for bar in bars for pitch in pitches)
    return np.array(sorted(options, key=lambda option: option[2] * (1 + FIXING_M / option[1]))).T.copy()


@lru_cache(maxsize=256)
def _strengths_knm_m(h_m: float, ribbed: bool, depth_m: float, concrete: Concrete) -> Values:
    """Of that catalogue, with a little to spare. Past the ductility limit they still rise, and the check decides."""
    bars, _, areas = _catalogue(h_m, ribbed)
    strong, d = areas * np.where(bars < 6, 1.2, 1.0) / 1.002, depth_m - bars / 2000
    return flexure.ductile_resistance_knm(concrete=concrete, as_m2=strong, bw_m=1.0, d_m=d, as_comp_m2=strong)


@lru_cache(maxsize=256)
def _most_frequent_knm_m(
    h_m: float, ribbed: bool, depth_m: float, whole_m: float, concrete: Concrete, exposure: str
) -> Values:
    """That keep its cracks narrow. The lesser of two widths counts: one grows as the moment, and one as its square."""
    bars, _, areas = _catalogue(h_m, ribbed)
    unit = crack_width(concrete, 1.0, areas, depth_m - bars / 2000, bars, whole_m)
    limit_mm = 0.99 * crack_limit_mm(exposure=exposure)
    return np.maximum(np.sqrt(limit_mm / unit.w1_mm), limit_mm / unit.w2_mm)
