"""A floor's top bars: a band across every beam or blade with a slab beside it."""

import math
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import count, groupby, pairwise

import numpy as np
import shapely
from shapely import Polygon

from estribo.members.common.usual import percentile
from estribo.members.slab.choice import Need, Steel, choose
from estribo.members.slab.heads import heads_of
from estribo.members.slab.layers import SHIFT, Layer, bond_length_m, top_layer
from estribo.members.slab.levels import THICKEST_BAR
from estribo.members.slab.panel import Panel
from estribo.members.slab.plan import STEP_M, between_beams, by_plan, enters
from estribo.members.slab.rims import EDGE_REACH
from estribo.members.slab.skew import in_free_layer, is_off_grid, is_skew
from estribo.members.slab.spots import Spots
from estribo.model.bars import BarSet
from estribo.model.framing import Framing
from estribo.model.geometry import Array
from estribo.model.joints import TOUCH_M
from estribo.model.lazy import cached_property
from estribo.model.line_supports import LineSupport
from estribo.nbr import slabs
from estribo.nbr.concrete import KN_M2_PER_MPA, fyd_mpa

HOLDERS = Steel(5.0, 0.30)  # they only keep a band's bars in place
HOLDER_CUT_M, SHORTEST_HOLDER_M = 0.5, 1.0  # near its ends, the band that crosses it does that
LONGEST_OVERHANG_M = 10.0

_common = lru_cache(maxsize=1024)(shapely.intersection)


@dataclass(frozen=True, eq=False)
class Band:
    """A stretch of beam or blade with the same panel, or none, on each side."""

    beam: LineSupport
    from_m: float
    to_m: float
    sides: Mapping[int, Panel]  # 1 is the beam's left, -1 its right
    stepped: bool = False  # the slab beyond lies at another level, so these bars end in the beam

    @property
    def host(self) -> Panel:
        return max(self.sides.values(), key=lambda panel: (panel.slab.drop_m, panel.plan.is_cantilever))

    @property
    def overhang_m(self) -> float:
        return max(self.free_m.values())

    @cached_property
    def free_m(self) -> dict[int, float]:
        """On each side, the length of the cantilever that it holds, or zero."""
        found = {side: panel.plan.span_m * panel.plan.is_cantilever for side, panel in self.sides.items()}
        for side, panel in self.sides.items():
            probe = self.beam.xy((self.from_m + self.to_m) / 2, side * (self.beam.width_m / 2 + 0.1))
            for part in (part for part in panel.plan.overhangs if part.shape.intersects(shapely.Point(probe))):
                ahead = shapely.get_coordinates(part.shape & self.strip(0.0, side * LONGEST_OVERHANG_M))
                found[side] = float(abs(self.beam.offsets(ahead)).max())
        return found

    @property
    def is_fixed(self) -> bool:
        """By a slab on the other side, or by a core's wall."""
        return len(self.sides) == 2 or self.stepped or math.isinf(self.beam.depth_m)

    def strip(self, right_m: float, left_m: float) -> Polygon:
        corners = ((self.from_m, right_m), (self.to_m, right_m), (self.to_m, left_m), (self.from_m, left_m))
        return shapely.polygons([self.beam.xy(*corner) for corner in corners])

    def hogging(self, side: int, spots: Spots | None = None) -> tuple[Array, Array]:
        """The distance and the design moment of each place on that side that is this band's to cover."""
        panel = self.sides[side]
        places, moments = panel.plan.places, panel.bar_envelope(True, self.beam.angle_deg)[1]
        places = spots.points if spots else places
        ways = np.array([self.beam.along, side * self.beam.left])
        stations, distances = ways @ places.T - (ways @ self.beam.start)[:, None]
        farthest = (
            math.inf if self.free_m[side] else min(max(0.35 * panel.plan.span_m, 1.0), panel.plan.span_m / 2 + 0.05)
        )
        own = (
            (stations >= self.from_m - 0.01) & (stations <= self.to_m + 0.01) & (distances > 0) & (distances < farthest)
        )
        return distances[own], spots.among(own.nonzero()[0]).between(moments) if spots else moments[own]


def bands(framing: Framing, panels: Mapping[str, Panel], only: Container[str]) -> Iterator[tuple[str, Band]]:
    """Those beside some slabs, each with its name."""
    number = count()
    for index, ends, marks in _stretches(framing):
        beam, sides = framing.line_supports[index], {side: panels[mark] for side, mark in marks.items()}
        drops = [panel.slab.drop_m for panel in sides.values()]
        # A wall is too thin to join two sets of hooks, so a cantilever's bars pass under the step.
        hung = beam.mark in framing.wall_shapes and any(panel.plan.is_cantilever for panel in sides.values())
        under = hung and all(enters(framing, max(drops), panel.slab) for panel in sides.values())
        stepped = not under and max(drops) - min(drops) > STEP_M + 1e-6
        for own in [{side: panel} for side, panel in sides.items()] if stepped else [sides]:
            name = f"{beam.mark}-{next(number)}"
            if any(panel.slab.mark in only for panel in own.values()):
                yield name, Band(beam, *ends, own, stepped)


@by_plan
def _stretches(framing: Framing) -> list[tuple[int, tuple[float, float], dict[int, str]]]:
    """Each with the number of its line support, its ends, and the mark of the slab on each side."""
    columns, found = {head.column.mark for head in heads_of(framing)}, []  # a small L or T has column strips instead
    for index, beam in enumerate(framing.line_supports):
        if math.isinf(beam.depth_m) and beam.mark in columns:
            continue
        beside = framing.slabs_at(beam.strip(2 * TOUCH_M))
        corners = np.array([corner for slab in beside for corner in slab.region.outline]).reshape(-1, 2)
        cuts = np.clip(beam.stations(corners[abs(beam.offsets(corners)) < TOUCH_M]), 0, beam.length_m)
        pieces = []
        for first, last in pairwise(sorted({0.0, beam.length_m, *cuts.round(2).tolist()})):
            probes = {side: shapely.points(beam.xy((first + last) / 2, side * 2 * TOUCH_M)) for side in (-1, 1)}
            sides = {side: slab.mark for side, at in probes.items() for slab in framing.slabs_at(at)}
            pieces += [(first, last, sides)] * bool(last - first > TOUCH_M)
        for sides, run in groupby(pieces, key=lambda piece: piece[2]):
            stretch = list(run)
            if sides and stretch[-1][1] - stretch[0][0] > 0.15:
                found.append((index, (stretch[0][0], stretch[-1][1]), sides))
    return found


def by_right_of_way(framing: Framing, named: list[tuple[str, Band]]) -> list[tuple[str, Band]]:
    """On a skew floor the first laid keep their depth: cantilevers, then bands that fix a slab, on the grid first."""

    def rank(band: Band) -> tuple[bool, bool, bool]:
        return not band.overhang_m, not band.is_fixed, is_off_grid(framing, band.beam.angle_deg)

    return sorted(named, key=lambda one: rank(one[1])) if is_skew(framing) else named


def band_bars(band: Band, name: str, spots: Mapping[str, Spots] | None, laid: Sequence[BarSet] = ()) -> list[BarSet]:
    """Clear of the bars `laid`. With no `spots`, only the main bars, which reach past the nodes that hog."""
    return in_free_layer(band.host, band.beam.angle_deg + 90, laid, partial(_band_at, band, name, spots))


def _band_at(band: Band, name: str, spots: Mapping[str, Spots] | None, inset: float) -> Iterator[BarSet]:
    host, beam, panels = band.host, band.beam, list(band.sides.values())
    thinnest = min(panels, key=lambda panel: panel.slab.thickness_m)
    hogging = {side: band.hogging(side) for side in band.sides}
    role = "hogging" if band.is_fixed or band.overhang_m else "edge"
    wanted = [
        choose(
            panel,
            Need(_band_moment(panel, *hogging[side]), least_m2_m=panel.least_steel_m2_m(role)),
            panel.slab.soffit_m - host.slab.drop_m - inset,
            is_hooked=len(panels) == 1 and math.isfinite(beam.depth_m),
        )
        for side, panel in band.sides.items()
    ]
    steel = max(wanted, key=lambda option: option.area_m2_m / (1 + option.bar_mm / 200))
    if steel.bar_mm > THICKEST_BAR * 1000 * thinnest.slab.thickness_m + 1e-6:
        steel = choose(thinnest, Need(least_m2_m=steel.area_m2_m), thinnest.slab.thickness_m - inset)
    lb = bond_length_m(host, steel.bar_mm)
    to_cover = beam.width_m / 2 - host.cover_m - steel.bar_mm / 2000
    reach = dict.fromkeys((-1, 1), to_cover)
    for side, panel in band.sides.items():
        resisted = 0.85 * steel.area_m2_m * fyd_mpa(fyk_mpa=500) * KN_M2_PER_MPA * (panel.slab.thickness_m - inset)
        moments = band.hogging(side, spots[panel.slab.mark]) if spots and not band.free_m[side] else hogging[side]
        reach[side] = _reach(band, side, *moments, lb, resisted)
    strip = band.strip(-reach[-1], reach[1])
    layer = top_layer(host, strip, steel, beam.angle_deg + 90, inset, name)
    yield from layer.over(band.strip(-0.01, 0.01), strip)
    yield from _across(band, layer, reach, inset) if spots else ()


def _across(band: Band, layer: Layer, reach: Mapping[int, float], inset: float) -> Iterator[BarSet]:
    """Under its bars: a cantilever's distribution steel, or else holders. Over ribs, the topping's mesh holds them."""
    host, beam, steel, name = band.host, band.beam, layer.steel, layer.group
    for side, panel in ((side, panel) for side, panel in band.sides.items() if not panel.slab.ribs):
        holders = HOLDERS
        if band.free_m[side]:
            least = slabs.distribution_steel_m2_m(
                concrete=host.concrete, h_m=host.slab.thickness_m, main_m2_m=steel.area_m2_m
            )
            holders = choose(panel, Need(least_m2_m=least), panel.slab.thickness_m - inset, wire=True)
        half = band.strip(0.0, side * reach[side])
        z = layer.z_m - (steel.bar_mm + holders.bar_mm) / 2000
        group = f"{name}{'+' if side > 0 else '-'}"
        across = Layer(
            panel=host,
            role="distribution",
            steel=holders,
            angle_deg=beam.angle_deg,
            z_m=z,
            number=layer.number + 1,
            group=group,
            cut_m=0.1 if band.free_m[side] else HOLDER_CUT_M,
            shortest_m=0.0 if band.free_m[side] else SHORTEST_HOLDER_M,
        )
        # Mere holders stop at the beams, whose own bars lie at their level.
        bed = panel.slab.region.shape if band.free_m[side] else between_beams(panel.framing, panel.slab.region)
        bed = _common(half, bed)
        is_plain = math.isfinite(beam.depth_m) and not band.free_m[side]
        yield from across.over(bed if is_plain else half & panel.plan.clear, bed)


def _band_moment(panel: Panel, distances: Array, moments: Array) -> float:
    """The largest, unless a peak at a column stands far above the rest of the band: a patch takes that."""
    along = moments[distances < distances.min(initial=np.inf) + 0.1]
    usual = percentile(along, 70) if len(along) > 4 else np.inf
    peak = float(moments.max(initial=0))
    return peak if peak < max(1.5 * usual, 4 * panel.plain_knm_m) else 1.1 * usual


def _reach(band: Band, side: int, distances: Array, moments: Array, lb_m: float, resisted: float) -> float:
    """From the beam's axis: past all the hogging, and at least as far as custom asks."""
    panel = band.sides[side]
    if band.free_m[side]:
        return band.free_m[side] + band.beam.width_m
    if band.overhang_m:
        usual = min(band.overhang_m, panel.plan.span_m)
    elif band.is_fixed:
        usual = min(0.25 * max(other.plan.span_m for other in band.sides.values()), panel.plan.span_m / 2)
    else:
        usual = EDGE_REACH * panel.plan.span_m + band.beam.width_m / 2
    anchored = distances + lb_m * np.clip(1.25 * moments / resisted, 0.3, 1)
    needed = anchored[moments > 0.95 * panel.plain_knm_m].max(initial=lb_m) + SHIFT * panel.slab.thickness_m
    return math.ceil(10 * max(usual, needed) - 1e-6) / 10
