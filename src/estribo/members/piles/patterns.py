"""The ways to set piles under some columns, and for each the lengths at which the soil would bear them."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import product

import numpy as np
from shapely import Polygon

from estribo.members.foundation.seat import Seat
from estribo.members.foundation.site import Site
from estribo.members.piles.cage import bending_use
from estribo.members.piles.group import Reactions, reactions, weight_kn
from estribo.members.piles.pile_design import TIES_MM, bars_of, layouts
from estribo.members.piles.restraint import untied
from estribo.members.piles.sections import overhang_m, patches
from estribo.members.piles.setback import Room
from estribo.members.piles.ties import blevot_pattern
from estribo.model.foundations.piles import PileCap
from estribo.model.geometry import Array, Point, axes, point, rectangle
from estribo.model.lazy import cached_property
from estribo.model.structure import Footing
from estribo.nbr import footings, pile_caps, piles
from estribo.nbr.concrete import KN_M2_PER_MPA
from estribo.nbr.pile_shaft import Shaft, shafts_at

STEP_M = 0.05
LEAST_HEIGHT_M = 0.6
LEAST_DIAMETERS = 8  # a deep foundation's length (NBR 6122 3.27)
_ROUND_COLUMN_M, _ROUND_WALL_M = 0.15, 0.35  # for the starters' feet
_ONE_PILE_KN, _PAST_PILE_M = 1000.0, 0.101
_GRIDS = sorted(product(range(1, 25), repeat=2), key=math.prod)
_MOST_TRIED = 60  # patterns that fail, before a diameter is given up


@dataclass(frozen=True, eq=False)
class Plan:
    """A cap before it has a level or a length of pile."""

    centre: Point
    angle_deg: float
    a_m: float
    b_m: float
    h_m: float  # the least that it could have
    heads: Array  # in its own axes
    diameter_m: float

    @cached_property
    def shape(self) -> Polygon:
        return rectangle(self.centre, self.a_m, self.b_m, self.angle_deg)

    @cached_property
    def reach_m(self) -> float:
        """To its corners."""
        return math.hypot(self.a_m, self.b_m) / 2

    @cached_property
    def points(self) -> Array:
        return self.heads @ axes(self.angle_deg) + self.centre

    def cost(self, length_m: float) -> float:
        """In m3 of concrete. A pile also costs its boring, cage and trimming, and a cap its bars, forms and pit."""
        metre, cap = self._costs
        return len(self.heads) * (length_m * metre + self.diameter_m) + cap

    @cached_property
    def _costs(self) -> tuple[float, float]:
        metre = 1.2 * piles.area_m2(diameter_m=self.diameter_m) + 0.3 * self.diameter_m
        return metre, self.h_m * (2 * self.a_m * self.b_m + 0.3 * (self.a_m + self.b_m))


@dataclass(frozen=True, eq=False)
class Planner:
    """For the columns of one cap. The seat's centre is where the piles' centroid will be, plot allowing."""

    seat: Seat
    site: Site
    plot: Polygon | None
    depth_m: float  # of the cap's top
    least_h_m: float
    _lengths: dict[Plan, Array] = field(default_factory=dict)

    def bearing(self, diameter_m: float) -> list[tuple[Plan, Array]]:
        """The plans with few enough piles to be worth their cost, each with the lengths that may serve.

        Those that do are its `lengths`, which are slow to find, and wanted for few.
        """
        found: list[tuple[Plan, Array]] = []
        most, failed = math.inf, 0
        for heads in self.patterns(diameter_m):
            if len(heads) > most or failed > _MOST_TRIED:
                break
            plan = self._within_plot(heads, diameter_m)
            if plan and len(lengths := self._likely_lengths(plan) if found else self.lengths(plan)):
                found.append((plan, lengths))
                most = min(most, 1.5 * len(heads) + 3)
            failed += not found
        return found

    def patterns(self, diameter_m: float) -> Iterator[Array]:
        """By their number of piles, from the fewest that the shafts could carry."""
        seat, kind = self.seat, piles.TYPES[self.site.settings.piles.type]
        e = stepped(kind.spacing * diameter_m)
        load = self._load_kn
        fewest = load / (kind.stress_mpa * KN_M2_PER_MPA * piles.area_m2(diameter_m=diameter_m))
        alone = len(seat.columns) == 1 and not seat.under_core
        for heads in sorted([*_standard(e), *self.room.patterns(e)], key=len) if alone else ():
            # One pile takes only a light column that stands nearly within it.
            fits = len(heads) > 1 or (load <= _ONE_PILE_KN and 2 * seat.reach_m.max() <= diameter_m + _PAST_PILE_M)
            if fits and len(heads) >= fewest and not (len(heads) < 3 and self._untied(heads)):
                yield heads
        spans = (2 * seat.reach_m - diameter_m).tolist()  # so that the outer piles stand under the outer columns
        for counts in _GRIDS[bisect_left(_GRIDS, max(fewest, 6 if alone else 2), key=math.prod) :]:
            in_row = min(counts) == 1
            if in_row and (alone or seat.under_core):
                continue
            pitches = [max(e, stepped(span / max(n - 1, 1))) for n, span in zip(counts, spans, strict=True)]
            sides = [max(n * pitch, span) for n, pitch, span in zip(counts, pitches, spans, strict=True)]
            beyond = [side - span for side, span in zip(sides, spans, strict=True)]
            if abs(beyond[0] - beyond[1]) <= max(1.5 * max(pitches), 0.5 * max(beyond)):
                heads = _grid(counts, tuple(pitches))
                if not (in_row and self._untied(heads)):
                    yield heads

    def plan(self, heads: Array, diameter_m: float, cut: bool = False) -> Plan:
        """With `cut`, it ends at the property line."""
        seat = self.seat
        bounds = np.array(self.room.bounds).tobytes() if cut else None
        a, b, rigid, middle, own = _block(
            np.asarray(heads, float).tobytes(), diameter_m, self._boxes, seat.under_core, bounds
        )
        heights = [rigid, *[max(a, b)] * (len(heads) == 1)]
        if pattern := blevot_pattern(heads, seat):
            heights.append(pattern.reach_m + 0.11)
        h = stepped(max(LEAST_HEIGHT_M, self.least_h_m, 1.2 * diameter_m, *heights))
        centre = point((middle @ axes(seat.angle_deg) + seat.centre).tolist())
        return Plan(centre, seat.angle_deg, a, b, h, own, diameter_m)

    def shaft(self, plan: Plan) -> Shaft:
        return self._shafts(self.depth_m + plan.h_m, plan.diameter_m)

    @cached_property
    def _shafts(self) -> Callable[[float, float], Shaft]:
        return shafts_at(self.site.settings, self.seat.centre)

    @cached_property
    def room(self) -> Room:
        return Room(self.seat, self.plot)

    def _within_plot(self, heads: Array, diameter_m: float) -> Plan | None:
        plan = self.plan(heads, diameter_m)
        if self.room.plot is None or self.room.holds(plan.shape):
            return plan
        if (moved := self.room.set_back(heads, _round_pile_m(diameter_m))) is not None:
            plan = self.plan(moved, diameter_m, cut=True)
        return plan if self.room.holds(plan.shape) else None

    @cached_property
    def _boxes(self) -> bytes:
        """The least and the greatest corners: of all the columns together, then of each patch."""
        corners = zip(self.seat.box_m, patches(self.seat), strict=True)
        return np.array([np.vstack(pair) for pair in corners], float).tobytes()

    def _untied(self, heads: Array) -> bool:
        return untied(heads, self.seat.angle_deg, self.seat.columns, self.site.ground.beams)

    def lengths(self, plan: Plan) -> Array:
        """A sieve: the plan that is chosen is then designed in full."""
        if plan not in self._lengths:
            self._lengths[plan] = self._sieved(plan, self._likely_lengths(plan))
        return self._lengths[plan]

    def _longest_m(self, shaft: Shaft) -> int:
        return min(shaft.longest_m, int(self.site.settings.piles.longest_m))

    def _likely_lengths(self, plan: Plan) -> Array:
        """Those that would bear the load if the piles shared it evenly."""
        shaft = self.shaft(plan)
        if (longest := self._longest_m(shaft)) < piles.LEAST_LENGTH_M:
            return np.zeros(0)
        load = self._load_kn + weight_kn(plan.a_m, plan.b_m, plan.h_m, shaft.depth_m)
        lengths, allowable = _allowed(shaft, longest)
        return lengths[allowable >= load / len(plan.heads) - 1e-6]

    @cached_property
    def _load_kn(self) -> float:
        return float(self.seat.characteristic.totals[0].max())

    def _sieved(self, plan: Plan, lengths: Array) -> Array:
        if not len(lengths):
            return lengths
        seat, shaft = self.seat, self.shaft(plan)
        centres = seat.centres - axes(seat.angle_deg) @ np.subtract(plan.centre, seat.centre)
        weight = weight_kn(plan.a_m, plan.b_m, plan.h_m, shaft.depth_m)
        service = reactions(plan.heads, seat.characteristic, centres, plan.h_m, weight, design=False)
        if not len(lengths := lengths[shaft.allowable_kn[lengths.astype(int) - 1] >= service.most_kn.max()]):
            return lengths
        design = reactions(plan.heads, seat.design, centres, plan.h_m, weight, design=True)
        pull = max(-piles.SAFETY * service.least_kn.min(), -piles.DESIGN_SAFETY * design.least_kn.min())
        lengths = lengths[shaft.pull_kn[lengths.astype(int)] >= pull]
        return lengths if len(lengths) and _stands(shaft, self._longest_m(shaft), service, design) else lengths[:0]


@lru_cache(maxsize=8192)  # equal columns try the same patterns, in every pass
def _block(
    head_bytes: bytes, diameter_m: float, box_bytes: bytes, under_core: bool, bound_bytes: bytes | None
) -> tuple[float, float, float, Array, Array]:
    """A cap's sides, the height that makes it rigid, its middle, and the heads from there."""
    heads, (lows, highs) = np.frombuffer(head_bytes).reshape(-1, 2), np.frombuffer(box_bytes).reshape(2, -1, 2)
    round_pile, round_column = _round_pile_m(diameter_m), _ROUND_WALL_M if under_core else _ROUND_COLUMN_M
    least, most = np.frombuffer(bound_bytes).reshape(2, 2) if bound_bytes else np.array([-np.inf, np.inf])
    low = np.maximum(np.minimum(heads.min(axis=0) - round_pile, lows[0] - round_column), least)
    high = np.minimum(np.maximum(heads.max(axis=0) + round_pile, highs[0] + round_column), most)
    a, b = map(stepped, (high - low).round(3).tolist())
    half = np.array([a / 2, b / 2])
    middle = np.clip((low + high) / 2, least + half, most - half)
    overhang = overhang_m((lows[1:] - middle, highs[1:] - middle), half, heads - middle)
    return a, b, float(footings.rigid_height_m(overhang_m=overhang)), middle, heads - middle


@lru_cache(maxsize=4096)
def _grid(counts: tuple[int, ...], pitches_m: tuple[float, ...]) -> Array:
    x, y = np.meshgrid(*((np.arange(n) - (n - 1) / 2) * pitch for n, pitch in zip(counts, pitches_m, strict=True)))
    return np.column_stack([x.ravel(), y.ravel()])


@lru_cache(maxsize=1024)
def _allowed(shaft: Shaft, longest_m: int) -> tuple[Array, Array]:
    """The lengths that it may have, and what each would bear."""
    lengths = np.flatnonzero(shaft.tested_tips[:longest_m]) + 1
    lengths = lengths[lengths >= max(piles.LEAST_LENGTH_M, min(LEAST_DIAMETERS * shaft.diameter_m, longest_m))]
    return lengths.astype(float), shaft.allowable_kn[lengths - 1]


def _round_pile_m(diameter_m: float) -> float:
    return diameter_m / 2 + max(pile_caps.EDGE_M, 0.2 * diameter_m)


def _stands(shaft: Shaft, length_m: float, service: Reactions, design: Reactions) -> bool:
    """Sideways, with a cage a little short of the strongest."""
    sideways, diameter = shaft.sideways(length_m, len(service.h_kn) > 1), shaft.diameter_m
    if 1000 * sideways.sway_m(service.h_kn, service.m_knm).max() > shaft.settings.piles.sway_mm:
        return False
    cages = layouts(diameter, shaft.cover_m)
    bars = bars_of(diameter, shaft.cover_m, cages[3 * len(cages) // 4], TIES_MM[0])
    m = sideways.peak_knm(design.h_kn.max(axis=0), design.m_knm[0])
    n = np.array([design.most_kn.max(axis=0), design.least_kn.min(axis=0)])
    return bool(bending_use(diameter, bars, shaft.concrete, n, np.array([m, m])).max() <= 1)


def _standard(e: float) -> Iterator[Array]:
    square = np.array([(-1, -1), (1, -1), (-1, 1), (1, 1)]) / 2
    triangle = e * np.array([(-0.5, -math.sqrt(3) / 6), (0.5, -math.sqrt(3) / 6), (0, math.sqrt(3) / 3)])
    pair = e * np.array([(-0.5, 0), (0.5, 0)])
    yield from (np.zeros((1, 2)), pair, pair[:, ::-1], triangle, -triangle, triangle[:, ::-1], -triangle[:, ::-1])
    yield e * square
    yield stepped(e * math.sqrt(2)) * np.insert(square, 2, 0.0, axis=0)


def plan_of(one: Footing) -> Plan:
    heads, diameter = (one.heads, one.piles[0].diameter_m) if isinstance(one, PileCap) else (np.empty((0, 2)), 0.0)
    return Plan(one.centre, one.angle_deg, one.a_m, one.b_m, one.h_m, heads, diameter)


def stepped(length_m: float) -> float:
    return round(math.ceil(length_m / STEP_M - 1e-6) * STEP_M, 2)
